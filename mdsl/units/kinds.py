"""Kinds of quantity, by the names that engineers give them."""

from functools import cache
from typing import Literal, NamedTuple

from mdsl.units.registry import Quantity, Unit, has_dimension_of, has_offset, is_angular, is_difference, unit

System = Literal["SI", "US"]


class Kind(NamedTuple):
    """A kind of quantity, such as `Kind("a flow", "m^3/s", "in^3/s")`.

    `name` is the phrase that messages use, with its article. `si` and `us` are its usual units, and must
    have the same dimension. To show a field in the unit of a kind of your own, name that in `Answer.units`.
    """

    name: str
    si: str
    us: str

    def shown_in(self, system: System) -> str:
        """The unit for "SI" or "US"."""
        return self.si if system == "SI" else self.us

    def suits(self, value: Quantity) -> bool:
        """Whether the value has this kind's dimension."""
        return has_dimension_of(value, self.si)


NUMBER = Kind("a plain number", "", "")
PERCENT = Kind("a percentage", "%", "%")
ANGLE = Kind("an angle", "deg", "deg")
LENGTH = Kind("a length", "mm", "in")
AREA = Kind("an area", "mm^2", "in^2")
SECOND_MOMENT = Kind("a second moment of area", "mm^4", "in^4")
FORCE = Kind("a force", "N", "lbf")
MOMENT = Kind("a moment", "N*m", "lbf*in")
STRESS = Kind("a stress", "MPa", "psi")
LINE_LOAD = Kind("a force per length", "N/mm", "lbf/in")
POWER = Kind("a power", "kW", "hp")
SPEED = Kind("a speed of rotation", "rpm", "rpm")
TWIST_RATE = Kind("an angle per length", "deg/m", "deg/ft")
MASS = Kind("a mass", "kg", "lbm")
DENSITY = Kind("a density", "kg/m^3", "lbm/in^3")
TEMPERATURE = Kind("a temperature", "degC", "degF")
TEMPERATURE_DIFFERENCE = Kind("a temperature difference", "K", "delta_degF")
# A value in kelvin may be a rise, so it stays in kelvin: in °C a rise would be wrong by 273 degrees.
IN_KELVIN = Kind("a temperature or a rise in kelvin", "K", "K")
ENERGY = Kind("an energy", "J", "ft*lbf")
VOLUME = Kind("a volume or section modulus", "mm^3", "in^3")
TIME = Kind("a time", "s", "s")
RATE = Kind("a rate", "1/s", "1/s")
VELOCITY = Kind("a velocity", "m/s", "ft/s")
ACCELERATION = Kind("an acceleration", "m/s^2", "ft/s^2")
BENDING_STIFFNESS = Kind("a bending stiffness", "N*m^2", "lbf*in^2")
WEIGHT_PER_VOLUME = Kind("a weight per volume", "kN/m^3", "lbf/in^3")
MASS_PER_LENGTH = Kind("a mass per length", "kg/m", "lbm/in")
MOMENT_OF_INERTIA = Kind("a moment of inertia", "kg*m^2", "lbm*in^2")

_ANGULAR = (ANGLE, SPEED, TWIST_RATE)
_PLAIN = (
    NUMBER, LENGTH, FORCE, STRESS, MOMENT, AREA, SECOND_MOMENT, LINE_LOAD, POWER, MASS, DENSITY, TEMPERATURE,
    VOLUME, TIME, RATE, VELOCITY, ACCELERATION, BENDING_STIFFNESS, WEIGHT_PER_VOLUME,
    MASS_PER_LENGTH, MOMENT_OF_INERTIA,
)  # fmt: skip


@cache
def kind_of(units: Unit) -> Kind | None:
    if units == unit("%"):
        return PERCENT
    if units in (unit("J"), unit("kJ"), unit("MJ")):
        return ENERGY
    if is_difference(units):
        return TEMPERATURE_DIFFERENCE
    if unit("K").dimensionality == units.dimensionality and not has_offset(units):
        return IN_KELVIN
    kinds = _ANGULAR if is_angular(units) else _PLAIN
    return next((kind for kind in kinds if unit(kind.si).dimensionality == units.dimensionality), None)


def system_of(units: Unit) -> System | None:
    """The system that a length, force, moment or stress was typed in."""
    if kind_of(units) not in (LENGTH, FORCE, STRESS, MOMENT):
        return None
    customary = ("inch", "foot", "thou", "pound", "kip", "psi", "ksi", "psf", "ounce")
    return "US" if any(name in str(units) for name in customary) else "SI"
