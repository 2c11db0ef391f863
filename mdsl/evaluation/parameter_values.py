"""Checking a value against the parameter that it is given for."""

import operator
from collections.abc import Sequence
from typing import Any

import numpy as np

from mdsl import limits
from mdsl.calculation.parameters import Parameter
from mdsl.calculation.refusals import require
from mdsl.errors import Code, ScriptError, Span
from mdsl.evaluation.arithmetic import as_angle, as_quantity, is_bare, is_bare_zero, unit_hint
from mdsl.evaluation.lists import ValueList
from mdsl.evaluation.temperatures import WRITE_A_DIFFERENCE
from mdsl.units import kinds
from mdsl.units.display import describe, pretty_unit
from mdsl.units.registry import Q, Quantity, coherent_unit, has_offset, is_angular, is_difference, si, unit
from mdsl.wording import listing, suggestion

_LIMITS = (
    ("above", operator.gt, "greater than"),
    ("least", operator.ge, "at least"),
    ("most", operator.le, "at most"),
    ("below", operator.lt, "less than"),
)
# A parameter of this kind takes a quantity of any dimension.
ANY = kinds.Kind("a step in the unit of the unknown", "", "")
# Parameters of these kinds take a `str`: any text in quotes, and the name of one of the part's supports.
TEXT, SUPPORT = kinds.Kind("a text", "", ""), kinds.Kind("a support's name", "", "")
# This takes `A` or `[A, B]`, and gives a tuple of the names of those load cases.
CASES = kinds.Kind("a load case's name, or a list of them", "", "")


def parameter_named(
    name: str, declared: dict[str, Parameter], title: str, span: Span | None = None
) -> Parameter:
    if name not in declared:
        help = suggestion(name, declared) or (
            f"it takes {listing(declared)}" if declared else "it takes none"
        )
        raise ScriptError(
            f"{title} has no argument {name}", help, span, code=Code.ARGUMENT, topic="unknown-argument"
        )
    return declared[name]


def completed(bound: dict[str, Any], parameters: Sequence[Parameter], title: str) -> dict[str, Any]:
    for each in parameters:
        if each.name in bound:
            continue
        if each.required:
            raise ScriptError(
                f"{title} needs {each.name}, the {each.help}", f"add {each.name}=", code=Code.ARGUMENT
            )
        if each.default is not None:
            default = Q(each.default) if isinstance(each.default, int | float) else each.default
            bound[each.name] = (default,) if each.many and not isinstance(default, str) else default
    return bound


def chosen_word(parameter: Parameter, typed: str, span: Span | None = None) -> str:
    for word in parameter.words:
        if word.casefold() == typed.casefold():
            return word
    choices = listing([*parameter.words, *(kind.name for kind in parameter.kinds)], "or")
    raise ScriptError(
        f"{parameter.name} must be {choices}, not {typed[:40]}",
        suggestion(typed, parameter.words),
        span,
        code=Code.ARGUMENT,
    )


def checked_value(parameter: Parameter, radians_meant: bool, given: Any) -> Any:
    """The quantity, once it suits the parameter; or a tuple of them, if the parameter takes many."""
    if parameter.many:
        items = given.items if isinstance(given, ValueList) else (given,)
        return tuple(_checked_quantity(parameter, radians_meant, each) for each in items)
    if isinstance(given, ValueList):
        help = "pick one with lookup, interp, min or max; for many values in turn, use a sweep"
        raise ScriptError(f"{parameter.name} takes one value, not a list", help, code=Code.ARGUMENT)
    return _checked_quantity(parameter, radians_meant, given)


def _checked_quantity(parameter: Parameter, radians_meant: bool, given: Any) -> Quantity:
    value = _of_the_right_kind(parameter, as_quantity(given), radians_meant)
    name, numbers = parameter.name, np.asarray(value.magnitude)
    largest = limits.LARGEST_ARGUMENT / (1 if has_offset(value.units) else coherent_unit(value.units)[0])
    if not (numbers.min() >= -largest and numbers.max() <= largest):
        require(np.abs(numbers) <= largest, f"{name} is too large, or not finite")
    for attribute, holds, words in _LIMITS:
        if (limit := getattr(parameter, attribute)) is not None:
            rule = "positive" if attribute == "above" and si(limit) == 0 else f"{words} {{limit}}"
            is_share = attribute in ("most", "below") and is_bare(value) and 0.5 < si(limit) <= 1
            if is_share:
                # Four figures would show a limit of 0.999999 as 1.
                rule = f"{words} {si(limit):g}"
            require(
                holds(si(value), si(limit)),
                f"{name} must be {rule}; this is {{value}}",
                _as_percentage(value) if is_share else "",
                limit=limit,
                value=value,
            )
    if parameter.above is not None and si(parameter.above) == 0:
        require(si(value) >= limits.SMALLEST_SIZE, f"{name} is too small to calculate with")
    return value


def _as_percentage(value: Quantity) -> str:
    """The help for a share that may have been typed without its percent sign."""
    largest = float(np.max(value.magnitude))
    return f"for a percentage, write {largest:.10g}%" if 1 < largest < 100 else ""


def _of_the_right_kind(parameter: Parameter, value: Quantity, radians_meant: bool) -> Quantity:
    name, first = parameter.name, parameter.kinds[0]
    if first == ANY:
        return value
    if is_bare_zero(value) and first != kinds.TEMPERATURE:
        return Q(0.0, first.si)
    angular = is_angular(value.units)
    for kind in parameter.kinds:
        if not kind.suits(value):
            continue
        if kind == kinds.TEMPERATURE and is_difference(value.units):
            help = "add it to the temperature that it starts from, such as 20 degC + rise"
            raise ScriptError(f"{name} needs a temperature; this is a temperature difference", help)
        if kind == kinds.TEMPERATURE_DIFFERENCE and has_offset(value.units):
            raise ScriptError(f"{name} needs {kind.name}; this is a temperature", WRITE_A_DIFFERENCE)
        if kind == kinds.ANGLE:
            return as_angle(value, name, radians_meant)
        if kind == kinds.SPEED and not angular:
            help = "if it is in radians per second, as power/torque is, convert it first: w = ... -> rpm"
            raise ScriptError(
                f"{name} needs a speed of rotation, and this could count turns or radians",
                help,
                code=Code.DIMENSION,
            )
        if angular == is_angular(unit(kind.si)) and not (kind == kinds.PERCENT and is_bare(value)):
            return value if first.si or is_bare(value) else Q(si(value))
    wanted = listing((kind.name for kind in parameter.kinds), "or")
    example = f", such as {' or '.join(dict.fromkeys(map(pretty_unit, first[1:])))}" if first.si else ""
    if is_bare(value):
        raise ScriptError(
            f"{name} needs {wanted}, and this number has no unit", f"add a unit{example}", code=Code.DIMENSION
        )
    raise ScriptError(
        f"{name} needs {wanted}{example}; this is {describe(value)}",
        unit_hint(value, unit(first.si)),
        code=Code.DIMENSION,
    )
