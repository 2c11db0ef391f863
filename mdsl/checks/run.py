"""Running a check: the verdict of a theory or criterion on some load cases, with its warnings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from mdsl.arrays import Numbers
from mdsl.calculation.properties_read import noting_properties
from mdsl.calculation.refusals import among, blaming
from mdsl.calculation.rows import blocks, take
from mdsl.calculation.worksheet import Working, is_trial, trial_sheet
from mdsl.checks.arguments import Rule, static_options, with_own_material, with_stated_material
from mdsl.checks.comparison import with_other_theories, with_table_of_theories
from mdsl.checks.duty import laid_together, require_same_notches
from mdsl.checks.row_groups import joined, split_rows_by
from mdsl.checks.suitability import FOR_BRITTLE, FOR_DUCTILE, warn_if_unsuited
from mdsl.errors import ScriptError
from mdsl.mechanics.doubts.doubt import Assessment
from mdsl.mechanics.doubts.driver import warn_of_doubts
from mdsl.mechanics.model.answer import Answer, as_quantity
from mdsl.mechanics.model.criterion import Criterion, LoadCase, in_rows
from mdsl.mechanics.model.figures import PartDiagram
from mdsl.mechanics.model.instants import Instants
from mdsl.mechanics.model.material import MATERIAL_GLOSSARY
from mdsl.mechanics.model.not_given import unless_missing
from mdsl.mechanics.model.part import Part
from mdsl.mechanics.stress.curved_beam import STRAIGHT_AGAIN, curvature_of
from mdsl.mechanics.stress.static_check import assess_static
from mdsl.mechanics.stress.theory import Theory, at_fracture, require_proportion
from mdsl.plugin_system.catalog import Catalog
from mdsl.plugin_system.guards.answer_contents import answer_from
from mdsl.plugin_system.guards.answers import guarded_criterion


@dataclass(frozen=True)
class Check:
    """A check by one `rule`, or with None, by the default theory for the material.

    It takes one load case, unless the rule judges several `together`. With `instants`, the rows of its part
    are those of a history. `compares` is for `check all`, which adds each other theory's answer as a field.
    """

    catalog: Catalog
    rule: Rule | None
    together: bool = False
    instants: Instants | None = None
    compares: bool = False

    def __call__(self, cases: Sequence[LoadCase], work: Working) -> Answer:
        if self.rule and self.together:
            require_same_notches(self.rule, cases)
        cases = [with_own_material(self.catalog, self.rule, each, work) for each in cases]
        # Ductility picks the theory, the strengths and whether Kt counts, so brittle rows are checked apart.
        answers = []
        for rows in split_rows_by(cases[0].part.material.brittle):
            with among(rows):
                own, sheet = laid_together(in_rows(cases, rows)), work.about(rows)
                rule = self.rule or self._default_theory(own[0].part)
                answer, details = self._assess(rule, own, sheet)
                # Neither a trial of `solve` nor the run that writes out the steps shows its warnings.
                if not (is_trial(work) or work.recording):
                    self._warn(rule, own, answer, details, sheet)
                    if self.compares:
                        answer = with_other_theories(self.catalog, own[0], answer, self._assess, sheet)
            answers.append((rows, answer))
        answer = joined(answers, cases[0].part)
        return with_table_of_theories(answer) if self.compares else answer

    def _default_theory(self, part: Part) -> Rule:
        brittle = np.any(part.material.brittle) or at_fracture(part.material)
        return self.catalog.rules.built_in(FOR_BRITTLE if brittle else FOR_DUCTILE)

    def _assess(self, rule: Rule, cases: Sequence[LoadCase], work: Working) -> tuple[Answer, Any]:
        """The rule's answer with no warnings of ours, and the `details` of its verdict."""
        _, part, given = cases[0]
        if isinstance(rule, Theory):
            verdict = assess_static(part, rule, static_options(given, rule), work, given["n"])
            answer = verdict.as_answer(rule.name, given["n"])
        else:
            _require_straight(part, rule)
            work.log.covers.update(rule.covers)
            plugin = f"criterion {rule.name}"
            assess: Any = partial(rule.verdict_on, together=self.together, instants=self.instants)
            if not self.catalog.rules.is_built_in(rule):
                assess = guarded_criterion(plugin, assess, over_history=self.instants is not None)
            with blaming(plugin):
                verdict = assess(cases, work.scope(**given).defining(MATERIAL_GLOSSARY).owned_by(rule))
                answer = answer_from(verdict, rule.name, given["n"], plugin)
        if self.instants:
            part = take(part, int(self.instants.extremes[0]))
        return _with_part(answer, part), verdict.details

    def _margin(self, rule: Rule, cases: Sequence[LoadCase]) -> Numbers:
        return self._assess(rule, cases, trial_sheet())[0].margin

    def _warn(
        self, rule: Rule, cases: Sequence[LoadCase], answer: Answer, details: Any, work: Working
    ) -> None:
        required = cases[0].arguments["n"]
        if isinstance(rule, Theory):
            require_proportion(rule, details.strengths, details.stress)
            by_von_mises = partial(self._margin, self.catalog.rules.built_in(FOR_DUCTILE), cases)
            warn_if_unsuited(rule, cases[0], details.strengths, by_von_mises, work)
        margin_of = partial(self._margin, rule)
        assessment = Assessment(rule, cases, answer.margin, details, self.instants, margin_of, work)
        warn_of_doubts(self.catalog.doubts, assessment)
        # Only a static n is a factor on the loads, which another failure mode can be compared with.
        n = answer.quantity("n") if isinstance(rule, Theory) else required
        for other in self.catalog.rules:
            if isinstance(other, Criterion) and other.watch and other is not rule:
                with blaming(f"criterion {other.name}"), noting_properties(None):
                    for part, sheet in self._parts_to_watch(cases, work):
                        with unless_missing(other.name, sheet):
                            other.watch(part, n, required, sheet)

    def _parts_to_watch(self, cases: Sequence[LoadCase], work: Working) -> Iterator[tuple[Part, Working]]:
        """Each case's part. A history comes in blocks, and then the extremes of its loads one by one."""
        if self.instants is None:
            yield from ((each.part, work.scope()) for each in cases)
            return
        extremes = (slice(index, index + 1) for index in self.instants.extremes.tolist())
        for rows in (*blocks(self.instants.length), *extremes):
            yield take(cases[0].part, rows), work.about(np.arange(rows.start, rows.stop))


def principal(cases: Sequence[LoadCase], work: Working) -> Answer:
    """The stresses at the point of largest shear."""
    ((name, part, given),) = cases
    part = with_stated_material(part, given, work)
    if "allow" in given:
        message = "principal gives no verdict, so nothing is checked against allow = {allow}"
        work.warn(message, "write check in place of principal", topic="allow-unused", allow=given["allow"])
    answers = []
    for rows in split_rows_by(part.material.brittle):
        (own,) = in_rows([LoadCase(name, part, given)], rows)
        with among(rows):
            verdict = assess_static(own.part, None, static_options(own.arguments, None), work.about(rows))
        answers.append((rows, verdict.as_answer("principal", None)._replace(part=own.part)))
    return joined(answers, part)


def _require_straight(part: Part, criterion: Criterion) -> None:
    if curvature_of(part):
        help = STRAIGHT_AGAIN
        if "fatigue" in criterion.covers:
            help = "find the stresses with principal, then clear loads and give cycle sx_min=, sx_max="
        raise ScriptError(f"{criterion.name} is for a straight part, and this one is curved", help)


def _with_part(answer: Answer, part: Part) -> Answer:
    """The answer with its part, and a diagram of that which shows the n required. See `Verdict`."""
    required = None if answer.required is None else as_quantity(answer.required)
    figures = [
        each._replace(required=required) if isinstance(each, PartDiagram) and each.required is None else each
        for each in answer.figures
    ]
    if "x" in answer.fields and not any(isinstance(each, PartDiagram) for each in figures):
        figures.insert(0, lambda: PartDiagram(part, answer.quantity("x")))
    return answer._replace(heading="{command} {title}", figures=figures, part=part)
