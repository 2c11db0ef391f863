"""The arguments of a check, and how they and the material's properties stand in for one another."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypeAlias

from mdsl.calculation.parameters import Arguments, Declared, Parameter
from mdsl.calculation.worksheet import Working
from mdsl.evaluation.parameter_values import checked_value, completed
from mdsl.mechanics.model.criterion import Criterion, LoadCase
from mdsl.mechanics.model.material import MEANING, PROPERTIES
from mdsl.mechanics.model.part import Part
from mdsl.mechanics.stress.static_options import REQUIRED, STATIC_PARAMETERS, StaticOptions
from mdsl.mechanics.stress.strain import Strained
from mdsl.mechanics.stress.theory import Theory
from mdsl.plugin_system.catalog import Catalog

Rule: TypeAlias = Theory | Criterion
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
    return (*own, *(each for each in common if all(each.name != other.name for other in own)))


def static_options(given: Arguments, theory: Theory | None) -> StaticOptions:
    extra = {
        each.name: given[each.name] for each in (theory.parameters if theory else ()) if each.name in given
    }
    # A theory's own y or z is not a point of the section.
    names = {each.name for each in STATIC_PARAMETERS} - (extra.keys() & {"y", "z"})
    return StaticOptions(**{name: given[name] for name in names & given.keys()}, extra=extra)


def left_to_material(rule: Declared, properties: Sequence[Parameter]) -> list[Parameter]:
    """The rule's own parameters that have the name and kind of a property that a plugin added.

    A built-in property never stands in: a rule that wants one reads it from the material itself.
    """
    added = {each.name: set(each.kinds) for each in properties if each.name not in MEANING}
    return [each for each in rule.parameters if added.get(each.name, set()) & set(each.kinds)]


def with_material_arguments(
    rule: Declared, part: Part, given: Arguments, properties: Sequence[Parameter], work: Working
) -> dict[str, Any]:
    """The question's value comes first, then the material's, then the parameter's default."""
    parameters, filled = left_to_material(rule, properties), dict(given)
    for each in parameters:
        if each.name not in given and (value := part.material.get(each.name)) is not None:
            filled[each.name] = checked_value(each, False, value)
            work.assume("{name} = {value} is taken from the material", name=each.name, value=value)
    return completed(filled, parameters, rule.name)


def with_stated_material(
    part: Part, given: Arguments, work: Working, added: Sequence[Parameter] = ()
) -> Part:
    """The part with the properties that the question states: the built-in ones, and those in `added`."""
    stated = {name: given[name] for name in (*MEANING, *(each.name for each in added)) if name in given}
    if stated:
        material = part.material
        if undeclared := [each for each in added if each not in material.extra]:
            material = replace(material, extra=(*material.extra, *undeclared))
        part = replace(part, material=material.overridden(stated, work))
    if isinstance(part.stress, Strained):
        part = replace(part, stress=part.stress.in_material(part.material, work))
    return part


def with_own_material(catalog: Catalog, rule: Rule | None, case: LoadCase, work: Working) -> LoadCase:
    """The part with the properties that the check states, and the arguments that the material fills in."""
    own = {each.name for each in rule.parameters} if rule else set()
    added = [each for each in catalog.added_properties if each.name not in own]
    part, given = with_stated_material(case.part, case.arguments, work, added), case.arguments
    if rule:
        given = with_material_arguments(rule, part, given, catalog.properties, work)
    return LoadCase(case.name, part, given)
