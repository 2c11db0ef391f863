"""Arithmetic on quantities, with the checks that keep a wrong number from passing."""

import operator
from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np

from mdsl.arrays import Condition, Floats
from mdsl.calculation.refusals import require
from mdsl.calculation.stepwise import equal
from mdsl.errors import Code, ScriptError
from mdsl.evaluation import temperatures
from mdsl.evaluation.lists import ValueList
from mdsl.evaluation.unit_facts import once_per_unit
from mdsl.units import kinds
from mdsl.units.display import describe
from mdsl.units.registry import (
    Q,
    Quantity,
    Unit,
    coherent_unit,
    has_offset,
    is_angular,
    is_difference,
    is_quantity,
    like,
    powers_of,
    si,
    unit,
    unit_key,
)

_OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_LARGEST_POWER = 24
# Well below the largest float, so that converting a value to any unit cannot overflow.
_LARGEST = 1e200


def as_quantity(value: Any) -> Quantity:
    if isinstance(value, ValueList):
        help = "pick one with lookup, interp, min, max or sum; for many values in turn, use a sweep"
        raise ScriptError("this is a list, and one value is needed here", help, code=Code.DIMENSION)
    if not is_quantity(value):
        raise ScriptError(
            "this is a result, not a number", "pick one of its fields, such as .n", code=Code.DIMENSION
        )
    quantity: Quantity = value
    return quantity


def is_bare(value: Quantity) -> bool:
    return unit_key(value) == unit_key(unit(""))


def is_bare_zero(value: Quantity) -> bool:
    return is_bare(value) and np.ndim(value.magnitude) == 0 and value.magnitude == 0


def unit_hint(value: Quantity, wanted: Unit) -> str:
    """Advice for the usual mix-ups between two units, or nothing."""
    is_on_a_scale = has_offset(wanted) or has_offset(value.units)
    ratio = None if is_on_a_scale else (wanted / value.units).dimensionality
    if ratio == unit("m/s^2").dimensionality:
        return "this has a mass in place of a force: write kgf or N for kg, and lbf for a pound"
    if ratio == unit("s^2/m").dimensionality:
        return "lb and kgf are forces; for a mass write lbm or kg"
    if wanted == unit("") and kinds.kind_of(value.units) == kinds.ANGLE:
        return "to count turns, divide by 1 rev"
    return "nm is the nanometre; write Nm" if value.units == unit("nm") else ""


@once_per_unit
def _si_unit(units: Unit) -> Unit:
    return coherent_unit(units)[1]


def _in_si(value: Quantity) -> Quantity:
    return Q(si(value), _si_unit(value))


def _operand(value: Any) -> Quantity:
    if temperatures.is_on_a_scale(as_quantity(value)):
        help = f"{temperatures.WRITE_A_DIFFERENCE}; for an absolute temperature, convert with -> kelvin first"
        raise ScriptError(
            "a temperature in °C or °F can only be raised, lowered or subtracted", help, code=Code.DIMENSION
        )
    return _in_si(value)


def finite(result: Quantity, operands: Sequence[Quantity]) -> Quantity:
    """The result in SI. Rows that overflow are refused, unless an operand was already infinite."""
    if not (np.abs(result.magnitude) < _LARGEST).all():
        require(~np.isnan(result.magnitude), "this has no value, as infinity less infinity has none")
        infinite_in = sum(np.isinf(each.magnitude) for each in operands) > 0
        require((np.abs(result.magnitude) < _LARGEST) | infinite_in, "the result is too large: it overflows")
    _require_modest_powers(result)
    return _in_si(result)


@once_per_unit
def _total_power(units: Unit) -> float:
    return sum(map(abs, powers_of(units).values()))


def _require_modest_powers(value: Quantity) -> None:
    if _total_power(value) > _LARGEST_POWER:
        raise ScriptError("the unit has too large a power", code=Code.LIMIT)


def literal(number: float | Floats, units: Unit) -> Quantity:
    value = Q(np.asarray(number, dtype=float)[()], units)
    _require_modest_powers(value)
    require(abs(si(value)) < _LARGEST, "this number is too large")
    refuse_bare_rate(units, "this")
    return value


@cache
def _is_bare_rate(units: Unit) -> bool:
    return units.dimensionality == unit("1/s").dimensionality and not is_angular(units)


def refuse_bare_rate(units: Unit, what: str) -> None:
    """1/min does not say what it counts, and the two readings are 2π apart."""
    if _is_bare_rate(units):
        raise ScriptError(f"{what} could count turns or radians", "write rpm, Hz or rad/s", code=Code.UNIT)


@once_per_unit
def _dimension(units: Unit) -> object:
    return units.dimensionality


def alike(values: Sequence[Any], verb: str, radians_meant: bool) -> list[Quantity]:
    """The values in one unit. A bare 0 suits any, and a number computed from pi suits an angle."""
    operands = [_operand(each) for each in values]
    sized = [each for each in operands if not is_bare_zero(each)] or operands
    first = next((each for each in sized if is_angular(each.units)), sized[0])
    for each in sized:
        bare_beside_angle = is_bare(each) and first.units == unit("rad") and not radians_meant
        if _dimension(each) != _dimension(first) or bare_beside_angle:
            help = (
                "give the number a unit" if is_bare(each) or is_bare(first) else unit_hint(each, first.units)
            )
            raise ScriptError(
                f"cannot {verb} {describe(first)} and {describe(each)}", help, code=Code.DIMENSION
            )
    return [like(first, each.magnitude) for each in operands]


@cache
def _combined_unit(symbol: str, left: Unit, right: Unit) -> Unit:
    units: Unit = left if symbol in "+-" else _OPERATORS[symbol](left, right)
    return units


def combine(symbol: str, radians_meant: bool, left: Any, right: Any) -> Quantity:
    on_a_scale = temperatures.is_on_a_scale(left) or temperatures.is_on_a_scale(right)
    if on_a_scale and symbol in "+-" and all(map(temperatures.is_in_degrees, (left, right))):
        return temperatures.sum_on_a_scale(symbol, left, right)
    if symbol in "+-":
        operands = alike([left, right], "add" if symbol == "+" else "subtract", radians_meant)
    else:
        operands = [_operand(left), _operand(right)]
    first, second = operands
    if symbol == "/":
        require(np.asarray(second.magnitude) != 0, "division by zero")
    # Both are in SI by now, so pint has nothing to convert, and its own operators are slow.
    units = _combined_unit(symbol, first.units, second.units)
    with np.errstate(all="ignore"):
        result = finite(Q(_OPERATORS[symbol](first.magnitude, second.magnitude), units), operands)
    return temperatures.marked_if_difference(result, [left, right])


def negate(value: Any) -> Quantity:
    return Q(-as_quantity(value).magnitude, value.units)


def power(base: Any, exponent: Any) -> Quantity:
    base, exponent = _operand(base), _operand(exponent)
    if not is_bare(exponent):
        raise ScriptError(
            f"a power must be a plain number; this is {describe(exponent)}", code=Code.DIMENSION
        )
    x, n = np.asarray(base.magnitude), np.asarray(exponent.magnitude)
    require((x >= 0) | (n == np.round(n)), "a fractional power of a negative value is not real")
    require((x != 0) | (n >= 0), "division by zero: a negative power of 0")
    units = unit("")
    if not is_bare(base):
        require(n == n.flat[0], "a value with a unit must be raised to the same power in every row")
        require(np.abs(n) <= _LARGEST_POWER, "the unit of the result has too large a power")
        units = base.units ** float(n.flat[0])
    with np.errstate(all="ignore"):
        return finite(Q((x**n)[()], units), [base, exponent])


def as_angle(value: Quantity, wanted_by: str, radians_meant: bool) -> Quantity:
    if is_bare(value) and (radians_meant or is_bare_zero(value)):
        return Q(value.magnitude, "rad")
    if is_bare(value):
        message = f"{wanted_by} needs an angle, and a bare number could be degrees or radians"
        raise ScriptError(
            message,
            "write 30 deg or 0.5 rad, and a slope of 0.001 in/in as 0.001 rad; "
            "turn a computed number into radians with -> rad",
            code=Code.DIMENSION,
        )
    if kinds.kind_of(value.units) != kinds.ANGLE:
        raise ScriptError(
            f"{wanted_by} needs an angle, such as 30 deg; this is {describe(value)}", code=Code.DIMENSION
        )
    return value


def convert(units: Unit, value: Any) -> Quantity:
    quantity = as_quantity(value)
    if is_bare_zero(quantity):
        return Q(0.0, units)
    _require_modest_powers(Q(1, units))
    if quantity.dimensionality != units.dimensionality:
        message = f"cannot show {describe(quantity)} as {describe(Q(1, units))}"
        raise ScriptError(
            message,
            "give the number a unit" if is_bare(quantity) else unit_hint(quantity, units),
            code=Code.DIMENSION,
        )
    with np.errstate(all="ignore"):
        converted: Quantity = quantity.to(temperatures.conversion_target(quantity, units))
    require(
        np.isfinite(converted.magnitude) | np.isinf(quantity.magnitude),
        "the result is too large: it overflows",
    )
    return converted


def in_one_unit(values: Sequence[Any], verb: str, radians_meant: bool) -> list[Quantity]:
    """Values that stand side by side, as in a list. They keep the first one's unit where they can."""
    quantities = [as_quantity(each) for each in values]
    units = [each.units for each in quantities]
    if all(each == units[0] for each in units):
        return quantities
    if any(map(has_offset, units)):
        if not all(temperatures.is_in_degrees(each) and not is_difference(each.units) for each in quantities):
            other = next(each for each in quantities if not has_offset(each.units))
            raise ScriptError(f"cannot {verb} a temperature and {describe(other)}", code=Code.DIMENSION)
        return [each.to(next(filter(has_offset, units))) for each in quantities]
    matched = alike(quantities, verb, radians_meant)
    sized = [each for each in quantities if not is_bare_zero(each)] or quantities
    if temperatures.is_in_degrees(matched[0]):
        return [temperatures.marked_if_difference(each, sized) for each in matched]
    if is_angular(sized[0].units) != is_angular(matched[0].units):
        return matched
    return [each.to(sized[0].units) for each in matched]


def comparable(values: Sequence[Any], radians_meant: bool) -> list[Floats]:
    """Values of one dimension as bare numbers in SI, with temperatures in kelvin."""
    units = [as_quantity(each).units for each in values]
    if any(map(has_offset, units)) and any(map(is_difference, units)):
        raise ScriptError(
            "cannot compare a temperature and a difference",
            temperatures.WRITE_A_DIFFERENCE,
            code=Code.DIMENSION,
        )
    in_kelvin = [each.to(unit("kelvin")) if has_offset(each.units) else each for each in values]
    return [si(each) for each in alike(in_kelvin, "compare", radians_meant)]


def compare(symbol: str, radians_meant: bool, left: Any, right: Any) -> Condition:
    a, b = comparable([left, right], radians_meant)
    same = equal(a, b)
    if symbol in ("==", "!="):
        return same if symbol == "==" else ~same
    beyond = np.less(a, b) if symbol[0] == "<" else np.greater(a, b)
    holds: Condition = beyond | same if symbol.endswith("=") else beyond & ~same
    return holds
