"""Checking that an outside plugin's verdict has one value for each row, and that its answer can be shown."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any, TypeVar

import numpy as np

from mdsl.arrays import Numbers
from mdsl.calculation.row_mixing import require_rows_apart
from mdsl.calculation.rows import take
from mdsl.calculation.worksheet import Working, is_trial, trial_sheet
from mdsl.errors import PluginError
from mdsl.mechanics.model.answer import Answer, Field, FieldValue, as_quantity, field_value
from mdsl.mechanics.model.criterion import LoadCase, Verdict, in_rows
from mdsl.plugin_system.guards.answer_contents import answer_from
from mdsl.plugin_system.guards.showing import fit_to_show
from mdsl.units.registry import Quantity, si

T = TypeVar("T")
# What a command or a criterion does with some load cases.
OnCases = Callable[[Sequence[LoadCase], Working], T]

# Beyond these, two factors say the same of a part, and may differ by rounding alone.
_LEAST_FACTOR, _LARGEST_FACTOR = 1e-6, 1e6


def guarded_question(plugin: str, question: OnCases[Answer]) -> OnCases[Answer]:
    def checked_question(cases: Sequence[LoadCase], work: Working) -> Answer:
        def alone(row: int) -> Answer:
            return question(in_rows(cases, row), trial_sheet())

        answer = _with_fields_in_rows(plugin, question(cases, work), cases[0].part.rows)
        _check_verdict(plugin, answer, cases, alone, work)
        return answer

    return checked_question


def guarded_criterion(plugin: str, assess: OnCases[Verdict], *, over_history: bool) -> OnCases[Verdict]:
    assess = fit_to_show(plugin, assess)

    def checked_assess(cases: Sequence[LoadCase], work: Working) -> Verdict:
        def alone(row: int) -> Answer:
            own = in_rows(cases, row)
            given = own[0].arguments
            return answer_from(assess(own, trial_sheet().scope(**given)), plugin, given["n"], plugin)

        verdict = assess(cases, work)
        answer = answer_from(verdict, plugin, cases[0].arguments["n"], plugin)
        if not over_history:
            _check_verdict(plugin, answer, cases, alone, work)
        elif np.size(answer.margin) != 1:
            raise PluginError(f"{plugin} must give one n for the whole history, not one for each instant")
        return replace(verdict, n=_without_spare_axis(verdict.n, cases[0].part.rows))

    return checked_assess


def _check_verdict(
    plugin: str, answer: Answer, cases: Sequence[LoadCase], alone: Callable[[int], Answer], work: Working
) -> None:
    if work.recording:
        return
    rows, inputs = cases[0].part.rows, tuple((each.arguments, each.part) for each in cases)
    for name, required in answer.requirements.items():
        _require_rows(plugin, name, answer.quantity(name).magnitude, rows)
        _require_rows(plugin, f"the {name} required", required.magnitude, rows)
    _require_rows(plugin, "ok", answer.ok, rows)
    if rows is None:
        return
    alone = cache(alone)
    # A trial is looked into only if one value stands for all of its rows.
    if not (is_trial(work) and np.size(answer.margin) > 1):
        for name in answer.requirements:
            require_rows_apart(plugin, inputs, alone, answer, partial(_factor, name))
    # An ok for each row is not compared: at the size that solve finds, rounding alone may turn it.
    if answer.ok is not None and np.size(answer.ok) == 1:
        require_rows_apart(plugin, inputs, alone, answer, _ok)


def _factor(name: str, answer: Answer) -> Numbers | None:
    """A plugin may require a margin only where some row needs it."""
    if name not in answer.requirements:
        return None
    return np.clip(si(answer.quantity(name)), _LEAST_FACTOR, _LARGEST_FACTOR)


def _ok(answer: Answer) -> Numbers | None:
    return None if answer.ok is None else np.asarray(answer.ok, dtype=float)


def _require_rows(plugin: str, name: str, value: Any, rows: int | None) -> None:
    if np.shape(value) not in ((), (1,), (rows,)):
        wanted = "one value" if rows is None else f"one value, or one for each of the {rows} rows,"
        raise PluginError(f"{plugin} must give {wanted} for {name}, not the shape {np.shape(value)}")


def _without_spare_axis(value: Quantity, rows: int | None) -> Quantity:
    """An array of one value is that value, where there are no rows."""
    is_spare = rows is None and np.shape(as_quantity(value).magnitude) == (1,)
    return take(value, 0) if is_spare else value


def _with_fields_in_rows(plugin: str, answer: Answer, rows: int | None) -> Answer:
    def in_rows(name: str, field: Field) -> FieldValue:
        value = field_value(field)
        if isinstance(value, Answer):
            return _with_fields_in_rows(plugin, value, rows)
        _require_rows(plugin, name, as_quantity(value).magnitude, rows)
        return _without_spare_axis(as_quantity(value), rows)

    fields: dict[str, Field] = {
        name: partial(in_rows, name, each) if callable(each) else in_rows(name, each)
        for name, each in answer.fields.items()
    }
    return answer._replace(fields=fields)
