"""How material properties and a question's arguments stand for one another."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from mdsl.calculation.parameters import Declared, Parameter
from mdsl.calculation.worksheet import Working
from mdsl.evaluation.parameter_values import checked_value, completed
from mdsl.mechanics.model.material import MEANING
from mdsl.mechanics.model.part import Part
from mdsl.mechanics.stress.strain import Strained


def left_to_material(rule: Declared, properties: Sequence[Parameter]) -> list[Parameter]:
    """The rule's own parameters that have the name and kind of a property that a plugin added.

    A built-in property never stands in: a rule that wants one reads it from the material itself.
    """
    added = {each.name: set(each.kinds) for each in properties if each.name not in MEANING}
    return [each for each in rule.parameters if added.get(each.name, set()) & set(each.kinds)]


def with_material_arguments(
    rule: Declared, part: Part, given: dict[str, Any], properties: Sequence[Parameter], work: Working
) -> dict[str, Any]:
    """The question's value comes first, then the material's, then the parameter's default."""
    parameters, filled = left_to_material(rule, properties), dict(given)
    for each in parameters:
        if each.name not in given and (value := part.material.get(each.name)) is not None:
            filled[each.name] = checked_value(each, False, value)
            work.assume("{name} = {value} is taken from the material", name=each.name, value=value)
    return completed(filled, parameters, rule.name)


def with_stated_material(
    part: Part, given: dict[str, Any], work: Working, added: Sequence[Parameter] = ()
) -> Part:
    """The part with the properties that the question states: the built-in ones, and those in `added`."""
    stated = {name: given[name] for name in (*MEANING, *(each.name for each in added)) if name in given}
    if stated:
        material = part.material
        if undeclared := [each for each in added if each not in material.extra]:
            material = replace(material, extra=(*material.extra, *undeclared))
        part = replace(part, material=material.overridden(stated, work))
    if part.stress is None:
        return part
    if isinstance(part.stress, Strained):
        part = replace(part, stress=part.stress.in_material(part.material, work))
    return part
