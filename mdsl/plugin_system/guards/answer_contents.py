"""Checking an answer that a plugin gave, so that a fault in it names the plugin and cannot pass."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import TypeVar, cast, get_args

import numpy as np

from mdsl.calculation.parameters import checked
from mdsl.calculation.refusals import blaming
from mdsl.errors import PluginError
from mdsl.mechanics.model.answer import Answer, Field, Group, Lazy, Table, as_quantity, value_of
from mdsl.mechanics.model.criterion import Verdict
from mdsl.mechanics.model.figures import Figure
from mdsl.units import kinds
from mdsl.units.registry import Q, Quantity, is_quantity, si, unit

T = TypeVar("T")


def answer_from(verdict: object, title: str, required: Quantity, plugin: str) -> Answer:
    """A criterion's verdict as an answer, checked as by `checked_answer`."""
    if not isinstance(verdict, Verdict):
        raise PluginError(f"{plugin} must give a Verdict, not {type(verdict).__name__}")
    n = Q(si(checked(verdict.n, kinds.NUMBER, plugin, "n", infinite=True)))
    return checked_answer(replace(verdict, n=n).as_answer(title, required), plugin)


def checked_answer(answer: object, plugin: str) -> Answer:
    """The answer, with whatever is lazy in it checked when it is read.

    `plugin` names its source in errors, such as "command pin". Raises PluginError.
    """
    if not isinstance(answer, Answer):
        raise PluginError(f"{plugin} must give an Answer, not {type(answer).__name__}")
    with blaming(plugin):
        fields = {
            name: _guarded(plugin, each, partial(_field, plugin, name, answer.units.get(name)))
            for name, each in answer.fields.items()
        }
        answer = answer._replace(
            fields=fields,
            shown=tuple(name for name in answer.shown if _is_offered(name, fields)),
            groups=tuple(_with_offered_items(each, fields) for each in answer.groups),
            tables=tuple(_guarded(plugin, each, partial(_table, plugin)) for each in answer.tables),
            figures=tuple(_guarded(plugin, each, partial(_figure, plugin)) for each in answer.figures),
        )
        for name in answer.units.keys() - fields.keys():
            if "." in name:
                raise PluginError(f"{plugin} must give the unit of {name} in the answer that holds it")
        _check_verdict(answer, plugin)
    return answer


def _is_offered(path: str, fields: Mapping[str, Field]) -> bool:
    return path.partition(".")[0] in fields


def _with_offered_items(group: Group, fields: Mapping[str, Field]) -> Group:
    items = [each for each in group.items if not isinstance(each, str) or _is_offered(each, fields)]
    return group._replace(items=items)


def _check_verdict(answer: Answer, plugin: str) -> None:
    if answer.ok is not None and np.asarray(answer.ok).dtype != bool:
        raise PluginError(f"{plugin} must give true or false for ok")
    if "ok" in answer.fields and (answer.ok is not None or answer.requirements):
        raise PluginError(f"{plugin} gave a field named ok, which is the name of its verdict")
    for name, required in answer.requirements.items():
        try:
            actual = answer.quantity(name)
        except KeyError:
            raise PluginError(f"{plugin} requires a value of {name}, but gave no such field") from None
        checked(actual, kinds.NUMBER, plugin, name, infinite=True)
        if not np.all(si(checked(required, kinds.NUMBER, plugin, f"the {name} required")) > 0):
            raise PluginError(f"{plugin} must require a value of {name} that is above 0")


def _guarded(plugin: str, entry: Lazy[T], check: Callable[[object], T]) -> Lazy[T]:
    def value() -> T:
        with blaming(plugin):
            return check(value_of(entry))

    return value if callable(entry) else value()


def _field(plugin: str, name: str, shown_in: str | None, value: object) -> Quantity | Answer:
    if isinstance(value, Answer):
        return checked_answer(value, plugin)
    quantity = as_quantity(cast(Quantity, value))
    if np.isnan(quantity.magnitude).any():
        raise PluginError(f"{plugin} gave NaN for {name}")
    if shown_in is not None and unit(shown_in).dimensionality != quantity.dimensionality:
        raise PluginError(f"{plugin} asks for {name} in {shown_in}, which is a unit of another kind")
    return quantity


def _table(plugin: str, table: object) -> Table:
    if not isinstance(table, Table):
        raise PluginError(f"{plugin} must give a Table, not {type(table).__name__}")
    if table.worst is not None and not 0 <= table.worst < len(table.rows):
        raise PluginError(f"{plugin} marked a row as the worst that its table does not have")
    for row in table.rows:
        if len(row) != len(table.columns):
            raise PluginError(f"{plugin} gave a row of {len(row)} cells for {len(table.columns)} columns")
        for column, cell in zip(table.columns, row, strict=True):
            if is_quantity(cell) or isinstance(cell, float | np.ndarray):
                _field(plugin, column, table.units.get(column), cell)
    return table


def _figure(plugin: str, figure: object) -> Figure:
    if not isinstance(figure, get_args(Figure)):
        raise PluginError(f"{plugin} gave a {type(figure).__name__} as a figure, which cannot be drawn")
    known: Figure = figure
    return known
