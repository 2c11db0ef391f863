"""The pint registry, and the way between quantities and bare SI numbers."""

from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import pint

if TYPE_CHECKING:
    from pint.facets.plain import PlainQuantity, PlainUnit

    Quantity: TypeAlias = PlainQuantity[Any]
    Unit: TypeAlias = PlainUnit
else:
    Quantity, Unit = pint.Quantity, pint.Unit

# A float or a numpy array: numpy's own types cannot say "either, as it broadcasts".
Numbers: TypeAlias = Any

registry: Any = pint.UnitRegistry(str(Path(__file__).with_name("definitions.txt")))


@cache
def unit(name: str) -> Unit:
    """The unit of this name. For names in code only: a script's text goes through the vocabulary."""
    found: Unit = registry.Unit(name)
    return found


def Q(magnitude: Numbers, units: str | Unit = "") -> Quantity:
    """A quantity, such as `Q(50, "mm")`."""
    if isinstance(magnitude, int):
        magnitude = float(magnitude)
    made: Quantity = registry.Quantity(magnitude, unit(units) if isinstance(units, str) else units)
    return made


def is_quantity(value: object) -> bool:
    return isinstance(value, registry.Quantity)


@cache
def has_offset(units: Unit) -> bool:
    return units in (unit("degC"), unit("degF"))


@cache
def coherent_unit(units: Unit) -> tuple[float, Unit]:
    """The factor to SI, and the SI unit.

    The radian stays only where it tells an angle, a speed of rotation or a twist per length from a
    plain ratio, so that torque times speed is a power and radius times angle a length.
    """
    factor, root = registry.get_root_units(units)
    powers = dict(Q(1.0, root).unit_items())
    radians = powers.pop("radian", 0)
    keep = radians > 0 and (not powers or powers in ({"second": -radians}, {"meter": -radians}))
    root = unit("rad") ** radians if keep else unit("")
    for name, power in powers.items():
        # Cube roots leave powers such as 0.9999999999999999.
        power = round(power) if abs(power - round(power)) < 1e-9 else power
        root = root * unit(name) ** power if power else root
    return float(factor), root


def si(value: Quantity | Numbers) -> Numbers:
    """The bare number in SI base units, with angles in radians."""
    if not isinstance(value, registry.Quantity):
        return value
    units = value.units
    if has_offset(units):
        return value.to(unit("kelvin")).magnitude
    factor = coherent_unit(units)[0]
    return value.magnitude if factor == 1 else value.magnitude * factor


def coherent(value: Quantity) -> Quantity:
    return Q(si(value), coherent_unit(value.units)[1])


@cache
def is_angular(units: Unit) -> bool:
    """Whether the unit counts an angle: deg, rpm, deg/m."""
    return "radian" in dict(Q(1.0, coherent_unit(units)[1]).unit_items())
