"""Putting a load history to a check: at its worst instant, or as a whole to a criterion that counts."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from mdsl import limits
from mdsl.calculation.refusals import among
from mdsl.calculation.rows import Rows, blocks, count_rows, take
from mdsl.calculation.worksheet import Working, is_trial, trial_sheet
from mdsl.checks.case_inputs import CaseInputs, Method, load_cases
from mdsl.checks.run import Check
from mdsl.errors import Code, Diagnostic, ScriptError, Span
from mdsl.mechanics.model.answer import Answer
from mdsl.mechanics.model.criterion import Criterion
from mdsl.mechanics.model.instants import Instants
from mdsl.results.result import has_verdict
from mdsl.text import Text, as_text
from mdsl.units.registry import Q, Quantity, si

# The instants worked at once, times the statements that describe the part: this bounds the memory.
_BLOCK_BUDGET = 1_000_000
_FEWEST_INSTANTS = 64
_THE_WORST = "this is the worst of the {count} instants of {source}, each checked by itself"
_ONLY_OK = (
    "each of the {count} instants of {source} was checked; this is the first that fails, or else the first"
)
_PLACES = ("x", "length", "from", "to")


def answer_over_history(
    method: Method, cases: Sequence[CaseInputs], instants: Instants, work: Working
) -> Answer:
    """The answer of a criterion that counts cycles, or else that at the worst instant."""
    if isinstance(method, Check):
        rule = method.rule
        if count_rows(cases[0].arguments["n"]):
            raise ScriptError("the n required cannot vary over a history", code=Code.ARGUMENT)
        if isinstance(rule, Criterion) and rule.assess_history:
            _require_one_part(rule, cases, instants)
            return _counted(replace(method, instants=instants), cases[0], work)
        if isinstance(rule, Criterion) and rule.assess_duty:
            raise ScriptError(
                f"{rule.name} judges a whole duty, and cannot take one from a history",
                "give the duty as load cases, each with its time; the worst instant alone gives no life",
                code=Code.ARGUMENT,
            )
    return _at_worst_instant(method, cases[0], instants, work)


def _at_worst_instant(method: Method, case: CaseInputs, instants: Instants, work: Working) -> Answer:
    """The answer at the instant that comes nearest to failing. One with no verdict keeps every instant."""

    def answer_in(rows: Rows, sheet: Working) -> Answer:
        return method(load_cases([case.mapped(partial(take, rows=rows))], sheet), sheet)

    size = max(_FEWEST_INSTANTS, _BLOCK_BUDGET // (4 + len(list(case.part.declarations()))))
    worst, least, warnings = 0, np.inf, list[Diagnostic]()
    is_loaded = np.ones(instants.length, dtype=bool)
    for rows in blocks(instants.length, size):
        sheet = trial_sheet() if is_trial(work) else Working()
        with among(rows):
            answer = answer_in(rows, sheet)
        if not has_verdict(answer):
            return answer_in(None, work)
        margin = np.broadcast_to(answer.margin, rows.stop - rows.start)
        if answer.ok is not None:
            # An instant that fails outranks every one that passes.
            margin = np.where(answer.ok, margin, np.arctan(margin) - np.pi)
        if margin.min() < least:
            worst, least = rows.start + int(margin.argmin()), margin.min()
        warnings += (
            each if each.row is None else each._replace(row=each.row + rows.start)
            for each in sheet.log.warnings
        )
        is_loaded[rows] = np.isfinite(margin)
    if is_trial(work):
        return Answer(answer.title, {"n": Q(max(least, 0.0))}, required=1.0)
    answer = answer_in(worst, work)
    # A warning names the first instant that it concerns, and an extreme of a load is likely to be worse.
    for index in instants.extremes.tolist() if warnings else ():
        sheet = Working()
        answer_in(slice(index, index + 1), sheet)
        warnings += (each._replace(row=index) for each in sheet.log.warnings)
    # That a load is absent at some instants is no news in a history that has it at others.
    work.log.warnings += [
        each for each in warnings if each.code != Code.CAUTION or each.row is None or is_loaded[each.row]
    ]
    _keep_worst_of_each_kind(work)
    work.assume(
        _THE_WORST if answer.requirements else _ONLY_OK, count=f"{instants.length:,}", source=instants.source
    )
    place = as_text(answer.where or "")
    words = "{place}, in {instant}" if place.template else "in {instant}"
    time = {} if instants.time is None else {"time": take(instants.time, worst)}
    return answer._replace(
        fields={**time, "instant": Q(worst + 1), **answer.fields},
        where=Text(words, {"place": place, "instant": instants.name_of(worst)}),
    )


def _keep_worst_of_each_kind(work: Working) -> None:
    """Many instants may have one warning. That with the least n is kept, or else the first."""

    def factor(warning: Diagnostic) -> float:
        n = warning.values.get("n")
        return float(si(n)) if isinstance(n, float | Quantity) else np.inf

    kept: dict[object, Diagnostic] = {}
    for each in work.log.warnings:
        if factor(each) < factor(kept.setdefault((each.kind, each.span), each)):
            kept[each.kind, each.span] = each
    work.log.warnings = list(kept.values())


def _counted(check: Check, case: CaseInputs, work: Working) -> Answer:
    if work.recording:
        # Steps hold single values, so of the part's own working only that of its sections is shown.
        unloaded = case.part._replace(loads=(), placed=(), states=(), items=(), own_weight=None)
        load_cases([case._replace(part=unloaded)], work)
    sheet = Working()
    cases = load_cases([case], sheet)
    work.log.warnings += sheet.log.warnings
    work.log.notes += (each for each in sheet.log.notes if not count_rows(each.text.values))
    work.log.sources += sheet.log.sources
    answer = check(cases, work)
    _keep_worst_of_each_kind(work)
    return answer


def _require_one_part(criterion: Criterion, cases: Sequence[CaseInputs], instants: Instants) -> None:
    case = cases[0]
    if "between" in case.arguments:
        message = "the history says how the loads vary, so between would not be used"
        raise ScriptError(message, "leave it out", code=Code.ARGUMENT)
    if len(cases) > 1:
        raise ScriptError(
            f"{criterion.name} counts one history, and cannot add up several load cases of it",
            f"ask of one case at a time, with case={case.case}, and add their damage",
            code=Code.ARGUMENT,
        )
    for name, span in _varying_besides_loads(case):
        raise ScriptError(
            f"{name} varies over the history, but {criterion.name} follows the stress at points of one part",
            "only the sizes of the loads may vary",
            span,
            code=Code.ARGUMENT,
        )
    placed = len(case.part.sections) + len(case.part.supports) + len(case.part.placed)
    if instants.length * (placed + len(case.part.notches)) > limits.HISTORY_VALUES:
        raise ScriptError(
            "the history is too long for this part: its instants times the part's sections, supports, "
            f"loads and notches may be {limits.HISTORY_VALUES:,}",
            "keep only the turning points of the loads, or check the section that governs by itself",
            code=Code.LIMIT,
        )


def _varying_besides_loads(case: CaseInputs) -> Iterator[tuple[str, Span | None]]:
    part, arguments = case.part, case.arguments
    yield from ((name, None) for name, value in arguments.items() if count_rows(value))
    for each in (*part.sections, *part.material, *part.supports, *part.notches):
        yield from ((name, each.span) for name, value in each.arguments.items() if count_rows(value))
    for each in (*part.placed, *part.items):
        yield from ((name, each.span) for name in _PLACES if count_rows(each.arguments.get(name)))
