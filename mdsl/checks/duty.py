"""Putting several load cases to a criterion that gives one verdict for them all."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from mdsl.arrays import Numbers
from mdsl.calculation.worksheet import Working, trial_sheet
from mdsl.checks.check import Rule, answer_of, run_watchers, sheet_for, with_own_material
from mdsl.checks.estimates import warn_of_omissions
from mdsl.checks.question import Asked
from mdsl.checks.row_groups import asked_apart
from mdsl.errors import ScriptError, Span
from mdsl.evaluation.parameter_values import CASES
from mdsl.mechanics.model.answer import Answer
from mdsl.mechanics.model.criterion import Criterion, LoadCase
from mdsl.mechanics.model.part import Part
from mdsl.mechanics.omissions import Check
from mdsl.plugin_system.catalog import Catalog
from mdsl.units.registry import is_quantity

# Of an item such as a key, these say where it is. Its other arguments may be loads.
_PLACE_OF_AN_ITEM = ("x", "length")


def cases_of_duty(rule: Rule | None, arguments: Mapping[str, Any]) -> tuple[str, ...] | None:
    """The cases that the rule judges together: none named means all. None if it judges each by itself."""
    if not isinstance(rule, Criterion) or rule.assess_duty is None:
        return None
    naming = [each.name for each in rule.parameters if each.kind == CASES]
    named = tuple(case for name in naming for case in arguments.get(name, ()))
    return None if naming and not named and rule.assess else named


class DutyJudge:
    def __init__(self, catalog: Catalog, criterion: Criterion):
        self._catalog, self._criterion = catalog, criterion

    def require_one_part(self, group: Sequence[Asked]) -> None:
        """Only the loads, and the criterion's own arguments, may differ between the cases."""
        first, *others = group
        shared = ("n", *(each.name for each in self._catalog.properties))
        own = {each.name for each in self._criterion.parameters}
        for other in others:
            pairs = [(first.arguments, other.arguments, [name for name in shared if name not in own], None)]
            for name in ("sections", "material", "supports", "notches", "items"):
                for mine, theirs in zip(getattr(first.about, name), getattr(other.about, name), strict=True):
                    names = _PLACE_OF_AN_ITEM if name == "items" else mine.arguments
                    pairs.append((mine.arguments, theirs.arguments, list(names), mine.span))
            for mine, theirs, names, span in pairs:
                if differing := [name for name in names if not _same(mine.get(name), theirs.get(name))]:
                    raise self._two_parts(differing[0], first.case, other.case, span)

    def _require_same_notches(self, cases: Sequence[LoadCase]) -> None:
        """An item such as a fit brings notches of its own, and the first case's stand for all."""
        first, *others = cases
        for other in others:
            for notch, counterpart in zip(first.part.notches, other.part.notches, strict=False):
                for name, factor in notch.given.items():
                    if not _same(factor, counterpart.given.get(name)):
                        raise self._two_parts(name, first.name, other.name, notch.origin)

    def _two_parts(self, name: str, one: str, other: str, span: Span | None) -> ScriptError:
        return ScriptError(
            f"{name} differs between cases {one} and {other}, but "
            f"{self._criterion.name} gives one verdict for one part",
            "only the loads may differ between the cases of a duty",
            span,
        )

    def assess(self, cases: Sequence[LoadCase], work: Working) -> Answer:
        """The verdict alone, as `solve` needs it for its trials."""
        return self._ask(self._assess, cases, work)

    def check(self, cases: Sequence[LoadCase], work: Working) -> Answer:
        """The verdict, with the warnings that go with it."""
        return self._ask(self._check, cases, work)

    def _ask(
        self,
        question: Callable[[Sequence[LoadCase], Working], Answer],
        cases: Sequence[LoadCase],
        work: Working,
    ) -> Answer:
        self._require_same_notches(cases)
        names = [each.name for each in cases]
        parts, arguments = zip(
            *(
                with_own_material(self._catalog, self._criterion, each.part, dict(each.arguments), work)
                for each in cases
            ),
            strict=True,
        )

        def in_some_rows(_: Part, own: dict[str, Any], work: Working) -> Answer:
            return question([*map(LoadCase, names, _laid_together(own["parts"]), own["arguments"])], work)

        every_row = {"parts": parts, "arguments": arguments}
        return asked_apart(in_some_rows, parts[0].material.brittle, parts[0], every_row, work)

    def _assess(self, cases: Sequence[LoadCase], work: Working) -> Answer:
        criterion, (_, part, given) = self._criterion, cases[0]
        assert criterion.assess_duty is not None
        assess = partial(criterion.assess_duty, cases, sheet_for(criterion, given, work))
        return answer_of(criterion, assess, part, given["n"], work)

    def _check(self, cases: Sequence[LoadCase], work: Working) -> Answer:
        def margin_of(changed: Sequence[Check]) -> Numbers:
            return self._assess(
                [
                    LoadCase(case.name, each.part, each.given)
                    for case, each in zip(cases, changed, strict=True)
                ],
                trial_sheet(),
            ).margin

        answer, required = self._assess(cases, work), cases[0].arguments["n"]
        warn_of_omissions(
            [Check(each.part, dict(each.arguments), self._criterion.of_stiffness) for each in cases],
            answer.margin,
            margin_of,
            work,
        )
        for each in cases:
            run_watchers(self._catalog, self._criterion, each.part, required, required, work)
        return answer


def _laid_together(parts: Sequence[Part]) -> Sequence[Part]:
    """The parts with the same cells, each with its own loads and items."""
    if len(parts) == 1:
        return parts
    laid = parts[0].under_each(each.loading for each in parts)
    return [replace(each, items=own.items) for each, own in zip(laid, parts, strict=True)]


def _same(one: Any, other: Any) -> bool:
    if is_quantity(one) and is_quantity(other):
        return bool(np.all(one == other))
    return one is other or (isinstance(one, str) and one == other)
