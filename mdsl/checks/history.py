"""Putting a load history to a check: at its worst instant, or as a whole to a criterion that counts."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from mdsl import limits
from mdsl.arrays import Mask
from mdsl.calculation.refusals import among
from mdsl.calculation.rows import blocks, count_rows, take
from mdsl.calculation.worksheet import Working, is_trial, trial_sheet
from mdsl.checks.check import Rule, answer_of, run_watchers, sheet_for, with_own_material
from mdsl.checks.estimates import warn_of_omissions
from mdsl.checks.question import Group, JointQuestion, Unbuilt, built
from mdsl.errors import Code, Diagnostic, ScriptError, Span
from mdsl.mechanics.model.answer import Answer
from mdsl.mechanics.model.criterion import Criterion
from mdsl.mechanics.model.instants import Instants
from mdsl.mechanics.omissions import Check
from mdsl.plugin_system.catalog import Catalog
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


def at_worst_instant(instants: Instants, question: JointQuestion) -> Unbuilt:
    """The answer at the instant that comes nearest to failing. One with no verdict keeps every instant."""
    return Unbuilt(partial(_at_worst_instant, instants, question))


def over_history(instants: Instants, catalog: Catalog, rule: Rule | None, question: JointQuestion) -> Unbuilt:
    """A check by `rule`. `question` is that check without a history."""

    def answer(group: Group, work: Working) -> Answer:
        if not _varies(group):
            return question(built(group, work), work)
        if count_rows(group[0].arguments["n"]):
            raise ScriptError("the n required cannot vary over a history", code=Code.ARGUMENT)
        if isinstance(rule, Criterion) and rule.assess_history:
            return _counted(instants, catalog, rule, group, work)
        if isinstance(rule, Criterion) and rule.assess_duty:
            raise ScriptError(
                f"{rule.name} judges a whole duty, and cannot take one from a history",
                "give the duty as load cases, each with its time; the worst instant alone gives no life",
                code=Code.ARGUMENT,
            )
        return _at_worst_instant(instants, question, group, work)

    return Unbuilt(answer)


def _varies(group: Group) -> bool:
    return count_rows(tuple(value for each in group for value in each.values())) is not None


def _at(group: Group, rows: int | slice) -> Group:
    return tuple(each.mapped(partial(take, rows=rows)) for each in group)


def _at_worst_instant(instants: Instants, question: JointQuestion, group: Group, work: Working) -> Answer:
    if not _varies(group):
        return question(built(group, work), work)
    size = max(_FEWEST_INSTANTS, _BLOCK_BUDGET // (4 + len(list(group[0].about.declarations()))))
    worst, least, cautions = 0, np.inf, list[Diagnostic]()
    is_loaded = np.ones(instants.length, dtype=bool)
    for rows in blocks(instants.length, size):
        sheet = trial_sheet() if is_trial(work) else Working()
        with among(rows):
            answer = question(built(_at(group, rows), sheet), sheet)
        if not has_verdict(answer):
            return question(built(group, work), work)
        margin = np.broadcast_to(answer.margin, rows.stop - rows.start)
        if answer.ok is not None:
            # An instant that fails outranks every one that passes.
            margin = np.where(answer.ok, margin, np.arctan(margin) - np.pi)
        if margin.min() < least:
            worst, least = rows.start + int(margin.argmin()), margin.min()
        cautions += (
            each if each.row is None else each._replace(row=each.row + rows.start)
            for each in sheet.log.warnings
        )
        is_loaded[rows] = np.isfinite(margin)
    if is_trial(work):
        return Answer(answer.title, {"n": Q(max(least, 0.0))}, required=1.0)
    answer = question(built(_at(group, worst), work), work)
    if cautions:
        # A warning names the first instant that it concerns, and an extreme of a load is likely to be worse.
        for index in instants.extremes.tolist():
            sheet = Working()
            question(built(_at(group, slice(index, index + 1)), sheet), sheet)
            cautions += (each._replace(row=index) for each in sheet.log.warnings)
    # That a load is absent at some instants is no news in a history that has it at others.
    _add_new([each for each in cautions if not _is_of_idle_instant(each, is_loaded)], work)
    work.assume(
        _THE_WORST if answer.requirements else _ONLY_OK,
        count=f"{instants.length:,}",
        source=instants.source,
    )
    place = as_text(answer.where or "")
    words = "{place}, in {instant}" if place.template else "in {instant}"
    time = {} if instants.time is None else {"time": take(instants.time, worst)}
    return answer._replace(
        fields={**time, "instant": Q(worst + 1), **answer.fields},
        where=Text(words, {"place": place, "instant": instants.name_of(worst)}),
    )


def _is_of_idle_instant(caution: Diagnostic, is_loaded: Mask) -> bool:
    return caution.code == Code.CAUTION and caution.row is not None and not is_loaded[caution.row]


def _add_new(cautions: list[Diagnostic], work: Working) -> None:
    """Each kind of warning is given once, though many instants may have it: that with the least n, if any."""
    said = work.log.warnings
    places = {(each.kind, each.span): index for index, each in enumerate(said)}
    for each in cautions:
        index = places.setdefault((each.kind, each.span), len(said))
        if index == len(said):
            said.append(each)
        elif _factor_in(each) < _factor_in(said[index]):
            said[index] = each


def _factor_in(caution: Diagnostic) -> float:
    factor = caution.values.get("n")
    return float(si(factor)) if isinstance(factor, float | Quantity) else np.inf


def _counted(
    instants: Instants, catalog: Catalog, criterion: Criterion, group: Group, work: Working
) -> Answer:
    _require_one_part(criterion, group, instants)
    if work.recording:
        # Steps hold single values, so of the part's own working only that of its sections is shown.
        stock = group[0].about._replace(loads=(), placed=(), states=(), items=(), own_weight=None)
        built((group[0]._replace(about=stock),), work)
    sheet = Working()
    ((_, part, arguments),) = built(group, sheet)
    work.log.warnings += sheet.log.warnings
    work.log.notes += (each for each in sheet.log.notes if not count_rows(each.text.values))
    work.log.sources += sheet.log.sources
    part, given = with_own_material(catalog, criterion, part, dict(arguments), work)

    def assessed(check: Check, work: Working) -> Answer:
        part, given = check.part, check.given
        assert criterion.assess_history is not None
        assess = partial(criterion.assess_history, part, given, instants, sheet_for(criterion, given, work))
        return answer_of(criterion, assess, take(part, int(instants.extremes[0])), arguments["n"], work)

    check = Check(part, given, criterion.of_stiffness)
    answer = assessed(check, work)
    if not (is_trial(work) or work.recording):
        sheet = Working()
        warn_of_omissions([check], answer.margin, lambda one: assessed(one[0], trial_sheet()).margin, sheet)
        # A warning names the first instant that it concerns, and an extreme of a load is likely to be worse.
        extremes = (slice(index, index + 1) for index in instants.extremes.tolist())
        for rows in (*blocks(instants.length), *extremes):
            run_watchers(
                catalog, criterion, take(part, rows), given["n"], given["n"],
                sheet.about(np.arange(rows.start, rows.stop)),
            )  # fmt: skip
        _add_new(sheet.log.warnings, work)
    return answer


def _require_one_part(criterion: Criterion, group: Group, instants: Instants) -> None:
    asked = group[0]
    if "between" in asked.arguments:
        message = "the history says how the loads vary, so between would not be used"
        raise ScriptError(message, "leave it out", code=Code.ARGUMENT)
    if len(group) > 1:
        raise ScriptError(
            f"{criterion.name} counts one history, and cannot add up several load cases of it",
            f"ask of one case at a time, with case={asked.case}, and add their damage",
            code=Code.ARGUMENT,
        )
    for name, span in _varying_besides_loads(group):
        raise ScriptError(
            f"{name} varies over the history, but {criterion.name} follows the stress at points of one part",
            "only the sizes of the loads may vary",
            span,
            code=Code.ARGUMENT,
        )
    placed = len(asked.about.sections) + len(asked.about.supports) + len(asked.about.placed)
    if instants.length * (placed + len(asked.about.notches)) > limits.HISTORY_VALUES:
        raise ScriptError(
            "the history is too long for this part: its instants times the part's sections, supports, "
            f"loads and notches may be {limits.HISTORY_VALUES:,}",
            "keep only the turning points of the loads, or check the section that governs by itself",
            code=Code.LIMIT,
        )


def _varying_besides_loads(group: Group) -> Iterator[tuple[str, Span | None]]:
    _, about, arguments = group[0]
    yield from ((name, None) for name, value in arguments.items() if count_rows(value))
    for each in (*about.sections, *about.material, *about.supports, *about.notches):
        yield from ((name, each.span) for name, value in each.arguments.items() if count_rows(value))
    for each in (*about.placed, *about.items):
        yield from ((name, each.span) for name in _PLACES if count_rows(each.arguments.get(name)))
