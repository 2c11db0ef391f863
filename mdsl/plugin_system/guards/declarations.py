"""Mistakes in what a plugin declares, which would otherwise show as a wrong value or a puzzling error."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

import pint

from mdsl.calculation.functions import Function
from mdsl.calculation.parameters import Declared, Parameter
from mdsl.errors import MdslError
from mdsl.evaluation.parameter_values import CASES, SUPPORT, TEXT, checked_value
from mdsl.mechanics.model.criterion import Criterion
from mdsl.mechanics.model.material import PROPERTIES
from mdsl.mechanics.stress.static_options import REQUIRED, STATIC_PARAMETERS
from mdsl.plugin_system.command import Command, Extension, Form
from mdsl.plugin_system.lookups import Lookup
from mdsl.units.kinds import NUMBER, PERCENT, Kind
from mdsl.units.registry import Q, is_quantity, unit

_NOT_QUANTITIES = (TEXT, SUPPORT, CASES)
_WAYS_OF_FAILING = {"fatigue", "buckling", "stiffness"}


def faults_of(item: Declared) -> Iterator[str]:
    """Each is a sentence that names the item."""
    if not isinstance(item.help, str):
        yield f"the help of {item.name} must be a text"
    for each in item.parameters:
        yield from (f"parameter {each.name} of {item.name} {fault}" for fault in _of_parameter(item, each))
    for name, count in Counter(each.name for each in item.parameters).items():
        if count > 1:
            yield f"{item.name} has two parameters called {name}"
    if isinstance(item, Command | Extension):
        yield from _of_forms(item)
    if isinstance(item, Function) and not item.argument_counts:
        yield f"most of {item.name} is below its fewest"
    if isinstance(item, Criterion) and not set(item.covers) <= _WAYS_OF_FAILING:
        yield f'covers of {item.name} must be a tuple of "fatigue", "buckling" or "stiffness"'


def faults_of_property(added: Parameter) -> Iterator[str]:
    """A property can be given on a check, so it shares its names with that."""
    taken = {"St", "Sc", "case", "round", *(each.name for each in (REQUIRED, *STATIC_PARAMETERS))}
    if added.name in taken:
        yield f"the property {added.name} has a name that check or solve uses already"
    if _is_no_quantity(added) or added.words or added.many:
        yield f"the property {added.name} must be one quantity"
    yield from (f"the property {added.name} {fault}" for fault in _of_any_parameter(added))


def _is_no_quantity(parameter: Parameter) -> bool:
    return not parameter.kinds or parameter.kind in _NOT_QUANTITIES


def _of_parameter(item: Declared, parameter: Parameter) -> Iterator[str]:
    yield from _of_any_parameter(parameter)
    always_given = parameter.required or parameter.default is not None
    if isinstance(item, Extension) and always_given:
        yield f"cannot be required or have a default, since every {item.name} would then have it"
    if isinstance(item, Function) and (parameter.words or parameter.kind in _NOT_QUANTITIES):
        yield "must be a quantity"
    if isinstance(item, Criterion):
        if parameter.name == "n" and not (parameter.kinds == (NUMBER,) and always_given):
            yield "is the factor of safety required, so it must be a NUMBER with a default"
        if parameter.name == "round":
            yield "has a name that solve keeps for itself"
        if any(each.name == parameter.name and each.kinds != parameter.kinds for each in PROPERTIES):
            yield "has the name of a material's property, but another kind"
    if not (parameter.kinds or parameter.words or isinstance(item, Function)):
        yield "needs a kind or words"


def _of_any_parameter(parameter: Parameter) -> Iterator[str]:
    if not parameter.name.isidentifier() or parameter.name == "self":
        yield "has a name that cannot be used"
    if isinstance(parameter.words, str):
        yield "must have a tuple as its words"
    if not all(isinstance(each, Kind) and _has_units(each) for each in parameter.kinds):
        yield 'needs a kind such as LENGTH, or Kind("a flow", "m^3/s", "ft^3/s") with units of one dimension'
        return
    limits = {name: getattr(parameter, name) for name in ("above", "least", "most", "below")}
    unsuited = [name for name, limit in limits.items() if not _suits(parameter, limit)]
    if unsuited:
        yield f"must have {parameter.kinds[0].name} for {unsuited[0]}, made with Q"
    elif parameter.default is not None:
        yield from _of_default(parameter, parameter.default)


def _has_units(kind: Kind) -> bool:
    try:
        return unit(kind.si).dimensionality == unit(kind.us).dimensionality
    except pint.PintError:
        return False


def _suits(parameter: Parameter, limit: Any) -> bool:
    """A bare limit is read in SI base units, so that 10 would be 10 m, or 10 radians."""
    if limit is None or not parameter.kinds:
        return True
    if is_quantity(limit):
        return any(kind.suits(limit) for kind in parameter.kinds)
    return bool(limit == 0 or NUMBER in parameter.kinds or PERCENT in parameter.kinds)


def _of_default(parameter: Parameter, default: Any) -> Iterator[str]:
    if isinstance(parameter, Lookup):
        yield "is a Lookup, and cannot have a default"
    elif isinstance(default, str):
        if default not in parameter.words and parameter.kind not in _NOT_QUANTITIES:
            yield f'has the default "{default}", which is neither one of its words nor made with Q'
    elif not _is_no_quantity(parameter):
        try:
            checked_value(parameter, False, default if is_quantity(default) else Q(default))
        except MdslError as error:
            yield f"has a default that a script could not give: {error.diagnostic.message}"


def _of_forms(command: Command | Extension) -> Iterator[str]:
    if not all(isinstance(each, Form) for each in command.forms):
        yield f"the forms of {command.name} must be a tuple of one_of(...) and any_of(...)"
        return
    declared = {each.name: each for each in command.parameters}
    for name in (name for form in command.forms for way in form.ways for name in way.split()):
        if name not in declared:
            # An extension's form may name the arguments of the command that it adds to.
            if isinstance(command, Command):
                yield f"a form of {command.name} names {name}, which is not one of its parameters"
        elif declared[name].default is not None:
            yield f"a form of {command.name} names {name}, whose default would count as given"
