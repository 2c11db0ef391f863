"""Temperatures and their differences.

A value in °C or °F is a temperature, and one in Δ°C or Δ°F is a difference. One in kelvin may be either.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from mdsl.calculation.refusals import require
from mdsl.errors import Code, ScriptError
from mdsl.evaluation.unit_facts import once_per_unit
from mdsl.units.registry import (
    Q,
    Quantity,
    Unit,
    as_difference,
    has_dimension_of,
    has_offset,
    is_difference,
    is_quantity,
    powers_of,
    si,
    unit,
    unit_key,
)

WRITE_A_DIFFERENCE = "for a rise, subtract two temperatures, or write it as 50 K or 90 delta_degF"
# Few machines run colder than this, and few rises are larger.
_COLDEST_USUAL_KELVIN = 200
# A gas constant, alone or times a mass or a density.
_GAS_CONSTANT_UNITS = ("J/kg/kelvin", "J/kelvin", "Pa/kelvin")

_has_offset = once_per_unit(has_offset)


@once_per_unit
def _divides_by_temperature(units: Unit) -> bool:
    power: Any = units.dimensionality.get("[temperature]", 0)
    return bool(power < 0)


@once_per_unit
def _power_of_kelvin(units: Unit) -> float:
    return powers_of(units).get("kelvin", 0)


def is_on_a_scale(value: Any) -> bool:
    """Whether the value is in °C or °F."""
    return is_quantity(value) and _has_offset(value)


def is_in_degrees(value: Any) -> bool:
    """Whether the value is a temperature or a difference, in any unit."""
    return is_quantity(value) and has_dimension_of(value, "kelvin")


def is_in_kelvin(value: Any) -> bool:
    return is_quantity(value) and unit_key(value) == unit_key(unit("kelvin"))


def is_per_degree(value: Any) -> bool:
    return is_quantity(value) and _divides_by_temperature(value)


def looks_like_a_rise(value: Any) -> bool:
    """Whether a value in kelvin is too small to be a likely temperature."""
    return is_in_kelvin(value) and bool(np.any(value.magnitude < _COLDEST_USUAL_KELVIN))


def looks_like_a_temperature(value: Any) -> bool:
    """Whether a value in kelvin is too large to be a likely rise."""
    return is_in_kelvin(value) and bool(np.any(value.magnitude >= _COLDEST_USUAL_KELVIN))


def as_rise(value: Quantity) -> Quantity:
    """The same number of degrees, as a difference."""
    return Q(value.magnitude, as_difference(value.units))


def sum_on_a_scale(symbol: str, left: Quantity, right: Quantity) -> Quantity:
    """A sum or difference of two values in degrees, of which one or both are in °C or °F."""
    if symbol == "-" and is_on_a_scale(right):
        if is_difference(left.units):
            raise ScriptError(
                "cannot subtract a temperature from a difference", WRITE_A_DIFFERENCE, code=Code.DIMENSION
            )
        return Q(left.m_as(right.units) - right.magnitude, as_difference(right.units))
    start, change = (left, right) if is_on_a_scale(left) else (right, left)
    if is_on_a_scale(change):
        raise ScriptError("cannot add two temperatures", WRITE_A_DIFFERENCE, code=Code.DIMENSION)
    degrees = change.m_as(as_difference(start.units))
    end = Q(start.magnitude + (degrees if symbol == "+" else -degrees), start.units)
    require(si(end) >= 0, "this temperature is below absolute zero")
    return end


def marked_if_difference(result: Quantity, operands: Sequence[Quantity]) -> Quantity:
    """A result in kelvin is a difference, unless an operand may have been a temperature."""
    if is_in_degrees(result) and all(each.units != unit("kelvin") for each in operands):
        return as_rise(result)
    return result


def may_give_a_temperature(factor: Any) -> bool:
    """Whether a product with this factor may be a temperature, as T1*p2/p1 and p*V/(m*R) are."""
    if not is_quantity(factor):
        return False
    power = _power_of_kelvin(factor)
    return power > 0 or (power < 0 and any(has_dimension_of(factor, each) for each in _GAS_CONSTANT_UNITS))


def is_heat_over_capacity(factors: Sequence[Any]) -> bool:
    """Whether the factors are those of Q/(m*c). Those of the gas law have a pressure in place of the heat."""

    def has_any(*unit_names: str) -> bool:
        return any(
            is_quantity(each) and has_dimension_of(each, name) for each in factors for name in unit_names
        )

    return has_any("J", "W") and has_any("J/kg/kelvin", "J/kelvin") and not has_any("kelvin")


def unmarked(product: Quantity) -> Quantity:
    """A difference as plain kelvin, which may be a temperature too."""
    return Q(si(product), "kelvin") if is_difference(product.units) else product


def overriding(name: str, own: Quantity, given: Quantity, is_temperature: bool) -> Quantity:
    """A value from outside, as the temperature or the difference that the script's own value is."""
    if is_difference(own.units):
        if is_on_a_scale(given):
            message = f"{name} is a temperature difference in the script, but is given a temperature"
            raise ScriptError(message, "write a rise in K, delta_degC or delta_degF", code=Code.DIMENSION)
        return as_rise(given)
    if (is_temperature or is_on_a_scale(own)) and is_difference(given.units):
        message = f"{name} is a temperature in the script, but is given a temperature difference"
        raise ScriptError(message, "write a temperature in degC, degF or K", code=Code.DIMENSION)
    return given.to(own.units) if is_on_a_scale(own) and is_in_kelvin(given) else given


def conversion_target(value: Quantity, units: Unit) -> Unit:
    """The unit that `-> units` gives. Converting never turns a difference into a temperature, or back."""
    if has_offset(value.units) and is_difference(units):
        raise ScriptError(
            "cannot show a temperature as a difference", WRITE_A_DIFFERENCE, code=Code.DIMENSION
        )
    return as_difference(units) if is_difference(value.units) else units
