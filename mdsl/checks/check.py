"""Putting a part to a theory or criterion, with the cautions that go with the choice."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from mdsl.arrays import Numbers
from mdsl.calculation.parameters import Arguments, Parameter, checked
from mdsl.calculation.properties_read import noting_properties
from mdsl.calculation.refusals import blaming
from mdsl.calculation.worksheet import Working, trial_sheet
from mdsl.checks.estimates import warn_of_omissions
from mdsl.checks.properties import left_to_material, with_material_arguments, with_stated_material
from mdsl.checks.refined_stress_estimates import warn_of_curved_beam, warn_of_exact_shear
from mdsl.checks.row_groups import Question as Question
from mdsl.checks.row_groups import asked_apart
from mdsl.checks.suitability import is_ductile, warn_if_unsuited
from mdsl.errors import PluginError, ScriptError
from mdsl.evaluation.parameter_values import completed
from mdsl.mechanics.model.answer import Answer, Cell, SafetyFactor, Table
from mdsl.mechanics.model.criterion import Criterion, Verdict
from mdsl.mechanics.model.figures import Envelope, PartDiagram
from mdsl.mechanics.model.material import MATERIAL_GLOSSARY, PROPERTIES
from mdsl.mechanics.model.not_given import unless_missing
from mdsl.mechanics.model.part import Part
from mdsl.mechanics.numerics.tolerances import PASS_TOLERANCE
from mdsl.mechanics.omissions import Check
from mdsl.mechanics.stress.curved_beam import STRAIGHT_AGAIN, curvature_of
from mdsl.mechanics.stress.static_check import Found, assess_static
from mdsl.mechanics.stress.static_options import REQUIRED, STATIC_PARAMETERS, StaticOptions
from mdsl.mechanics.stress.theory import Theory, at_fracture, require_proportion, strengths_for
from mdsl.plugin_system.catalog import Catalog
from mdsl.plugin_system.guards.answer_contents import checked_answer
from mdsl.results.result import passes
from mdsl.units import kinds
from mdsl.units.registry import Q, Quantity, si

Rule: TypeAlias = Theory | Criterion

_FOR_DUCTILE, _FOR_BRITTLE = "vonmises", "modifiedmohr"
PRINCIPAL = (*STATIC_PARAMETERS, *PROPERTIES)


def parameters_for(rule: Rule | None, properties: Sequence[Parameter] = PROPERTIES) -> tuple[Parameter, ...]:
    """The arguments of a check by this rule. `properties` are those that a material can have."""
    own: list[Parameter] = []
    if rule:
        # Whether these are missing is known only once the material is.
        later = {each.name for each in left_to_material(rule, properties)}
        own = [
            replace(each, default=None, required=False) if each.name in later else each
            for each in rule.parameters
        ]
    common = (REQUIRED, *(() if isinstance(rule, Criterion) else STATIC_PARAMETERS), *properties)
    return (*own, *(each for each in common if all(each.name != mine.name for mine in own)))


def _options(given: dict[str, Any], theory: Theory | None) -> StaticOptions:
    extra = {
        each.name: given[each.name] for each in (theory.parameters if theory else ()) if each.name in given
    }
    # A theory's own y or z is not a point of the section.
    names = {each.name for each in STATIC_PARAMETERS} - (extra.keys() & {"y", "z"})
    return StaticOptions(**{name: given[name] for name in names & given.keys()}, extra=extra)


def _by_ductility(question: Question, part: Part, given: dict[str, Any], work: Working) -> Answer:
    """Ductility picks the theory, the strengths and whether Kt counts, so brittle rows are asked apart."""
    return asked_apart(question, part.material.brittle, part, given, work)


def principal(part: Part, given: dict[str, Any], work: Working) -> Answer:
    return _by_ductility(_principal, with_stated_material(part, given, work), given, work)


def _principal(part: Part, given: dict[str, Any], work: Working) -> Answer:
    if "allow" in given:
        message = "principal gives no verdict, so nothing is checked against allow = {allow}"
        work.warn(message, "write check in place of principal", allow=given["allow"])
    verdict, _ = assess_static(part, None, _options(given, None), work)
    return verdict.as_answer("principal", None)._replace(part=part)


class Judge:
    """A `rule` of None is the default theory for the material."""

    def __init__(self, catalog: Catalog, rule: Rule | None):
        self._catalog, self._rule = catalog, rule

    def assess(self, part: Part, given: dict[str, Any], work: Working) -> Answer:
        """The verdict alone, as `solve` needs it for its trials."""
        return self._ask(self._assess, part, given, work)

    def check(self, part: Part, given: dict[str, Any], work: Working) -> Answer:
        """The verdict, with the warnings that go with it."""
        return self._ask(self._check, part, given, work)

    def compare(self, part: Part, given: dict[str, Any], work: Working) -> Answer:
        """`check all`: the default theory's answer, with each other theory's as a field."""
        answer = self._ask(self._compare, part, given, work)
        return answer._replace(heading="{command} all, by {title}", tables=[partial(_comparison, answer)])

    def _ask(self, question: Question, part: Part, given: dict[str, Any], work: Working) -> Answer:
        return _by_ductility(question, *with_own_material(self._catalog, self._rule, part, given, work), work)

    def _assess(self, part: Part, given: dict[str, Any], work: Working) -> Answer:
        return _judged(self._rule or self._default(part), part, given, work)[0]

    def _margin(self, part: Part, given: dict[str, Any]) -> Numbers:
        return self._assess(part, given, trial_sheet()).margin

    def _check(self, part: Part, given: dict[str, Any], work: Working) -> Answer:
        return self._checked(part, given, work)[0]

    def _checked(self, part: Part, given: dict[str, Any], work: Working) -> tuple[Answer, Found | None]:
        rule = self._rule or self._default(part)
        answer, found = _judged(rule, part, given, work)
        # Only a static n is a factor on the loads, which another way of failing can be compared with.
        n = given["n"]
        if isinstance(rule, Theory) and found is not None:
            n = answer.quantity("n")
            self._caution(rule, found, part, given, work)
            for warn in (warn_of_exact_shear, warn_of_curved_beam):
                warn(part, given, rule, found, answer, self._margin, work)
        check = Check(part, given, isinstance(rule, Criterion) and rule.of_stiffness)
        warn_of_omissions([check], answer.margin, lambda one: self._margin(one[0].part, one[0].given), work)
        run_watchers(self._catalog, rule, part, n, given["n"], work)
        return answer, found

    def _compare(self, part: Part, given: dict[str, Any], work: Working) -> Answer:
        main, main_found = self._checked(part, given, work)
        others, envelopes = {}, []
        for theory in self._catalog.theories:
            try:
                own = with_material_arguments(theory, part, given, self._catalog.properties, Working())
                own = completed(own, theory.parameters, theory.name)
                strengths_for(theory, part.material, given.get("allow"), Working())
            except ScriptError:
                continue
            answer, found = main, main_found
            if theory.name != main.title:
                answer, found = _judged(theory, part, own, Working())
            assert found is not None
            try:
                require_proportion(theory, found.strengths, found.stress)
            except PluginError as error:
                work.warn("{why}; it is left out", why=error.diagnostic.message)
            else:
                others[theory.name] = answer
                envelopes.append(Envelope(found.stress, theory, found.strengths))
        figures = [
            each._replace(among=envelopes) if isinstance(each, Envelope) else each for each in main.figures
        ]
        return main._replace(fields={**others, **main.fields}, figures=figures)

    def _default(self, part: Part) -> Rule:
        brittle = np.any(part.material.brittle) or at_fracture(part.material)
        return self._catalog.rules.built_in(_FOR_BRITTLE if brittle else _FOR_DUCTILE)

    def _caution(
        self, theory: Theory, found: Found, part: Part, given: dict[str, Any], work: Working
    ) -> None:
        ductile = is_ductile(part.material)
        require_proportion(theory, found.strengths, found.stress)
        warn_if_unsuited(theory, part.material, found.strengths, "allow" in given, work)
        if theory.brittle_only and np.any(ductile):
            n = _judged(self._catalog.rules.built_in(_FOR_DUCTILE), part, given, Working())[0].margin
            work.warn(
                f"{theory.name} is unsafe for a ductile material: von Mises gives n = {{n}}, which fails",
                f"use {_FOR_DUCTILE}", where=ductile & (n < 1 - PASS_TOLERANCE), n=n * si(given["n"]),
            )  # fmt: skip
        work.assume(
            "static strength only: fatigue, buckling and stiffness need their own checks",
            unchecked=("fatigue", "buckling", "stiffness"),
        )


def with_own_material(
    catalog: Catalog, rule: Rule | None, part: Part, given: dict[str, Any], work: Working
) -> tuple[Part, dict[str, Any]]:
    """The part with the properties that the question states, and the arguments that the material fills in."""
    own = {each.name for each in rule.parameters} if rule else set()
    added = [each for each in catalog.added_properties if each.name not in own]
    part = with_stated_material(part, given, work, added)
    return part, with_material_arguments(rule, part, given, catalog.properties, work) if rule else given


def run_watchers(
    catalog: Catalog, rule: Rule, part: Part, n: Quantity, required: Quantity, work: Working
) -> None:
    """Let each other criterion warn where its way of failing would come first."""
    for other in catalog.rules:
        if isinstance(other, Criterion) and other.watch and other is not rule:
            with (
                blaming(f"criterion {other.name}"),
                unless_missing(other.name, work),
                noting_properties(None),
            ):
                other.watch(part, n, required, work.scope())


def _judged(rule: Rule, part: Part, given: dict[str, Any], work: Working) -> tuple[Answer, Found | None]:
    """The rule's answer, and for a theory the stress and strengths behind it."""
    if isinstance(rule, Theory):
        verdict, found = assess_static(part, rule, _options(given, rule), work, given["n"])
        return _as_check(verdict.as_answer(rule.name, given["n"]), part, given["n"]), found
    assert rule.assess is not None
    return answer_of(
        rule, partial(rule.assess, part, given, sheet_for(rule, given, work)), part, given["n"], work
    ), None


def sheet_for(criterion: Criterion, given: Arguments, work: Working) -> Working:
    return work.scope(**given).defining(MATERIAL_GLOSSARY).owned_by(criterion)


def answer_of(
    criterion: Criterion, assess: Callable[[], Verdict], part: Part, required: Quantity, work: Working
) -> Answer:
    """The verdict that a plugin's `assess` gives, once it has been checked."""
    if curvature_of(part):
        help = STRAIGHT_AGAIN
        if "fatigue" in criterion.covers:
            help = "find the stresses with principal, then clear loads and give cycle sx_min=, sx_max="
        raise ScriptError(f"{criterion.name} is for a straight part, and this one is curved", help)
    plugin = f"criterion {criterion.name}"
    work.log.covers.update(criterion.covers)
    with blaming(plugin):
        verdict = assess()
        if not isinstance(verdict, Verdict):
            raise PluginError(f"{plugin} must give a Verdict, not {type(verdict).__name__}")
        n = Q(si(checked(verdict.n, kinds.NUMBER, plugin, "n", infinite=True)))
        answer = checked_answer(replace(verdict, n=n).as_answer(criterion.name, required), plugin)
    figures = answer.figures
    if "x" in answer.fields and not any(isinstance(each, PartDiagram) for each in figures):
        figures = [lambda: PartDiagram(part, answer.quantity("x")), *figures]
    return _as_check(answer._replace(figures=figures), part, required)


def _as_check(answer: Answer, part: Part, required: Quantity) -> Answer:
    figures = [
        each._replace(required=required) if isinstance(each, PartDiagram) and each.required is None else each
        for each in answer.figures
    ]
    return answer._replace(heading="{command} {title}", figures=figures, part=part)


def _comparison(answer: Answer) -> Table:
    """A row for each theory, whose answers are the nested fields."""
    rows: list[list[Cell]] = []
    for each in answer.fields.values():
        if isinstance(each, Answer):
            factor = SafetyFactor(each.quantity("n"), each.requirements["n"])
            rows.append([each.title, each.quantity("equivalent"), factor, passes(each), each.where])
    return Table(["theory", "equivalent", "n", "", "where" if answer.where else ""], rows)
