"""How quantities are shown: the unit by kind, and four significant figures for people."""

import math
import re
from functools import cache

import numpy as np

from mdsl.arrays import Floats
from mdsl.units.kinds import ANGLE, FORCE, STRESS, System, kind_of
from mdsl.units.registry import Quantity, Unit, coherent_unit, is_difference, powers_of, registry, unit

_SUPERSCRIPTS = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
# A value that converting has left this share under a threshold still reaches it.
_ROUNDING = 1e-9
# For people, a larger unit takes over from this many of the standard one.
_LARGER = {
    (FORCE, "SI"): ((1e3, "kN"),),
    (STRESS, "SI"): ((1e4, "GPa"),),
    (STRESS, "US"): ((1e6, "Mpsi"), (1e3, "kpsi")),
}


@cache
def standard_unit(units: Unit, system: System) -> str:
    """The unit for this kind of quantity, whatever its size, as a script would spell it."""
    if kind := kind_of(units):
        per_angle = powers_of(registry.get_root_units(units)[1]).get("radian") == -1 and kind.si
        return kind.shown_in(system) + ("/rad" if per_angle else "")
    powers = powers_of(coherent_unit(units)[1])
    force = powers.get("kilogram", 0)
    length, time = powers.get("meter", 0) - force, powers.get("second", 0) + 2 * force
    names = ("N", "mm") if system == "SI" else ("lbf", "in")
    rest = {"s": time, "rad": powers.get("radian", 0), "kelvin": powers.get("kelvin", 0)}
    factors = {names[0]: force, names[1]: length, **rest}
    return "*".join(
        name if power == 1 else f"{name}^{power:.15g}" for name, power in factors.items() if power
    )


def in_standard_unit(value: Quantity, system: System, shown_in: str | None = None) -> tuple[Floats, str]:
    """Magnitude and unit for programs: the unit never depends on the magnitude.

    A value that the script converted with `->` keeps that unit, which `shown_in` spells.
    """
    if shown_in is not None:
        return value.magnitude, _converted_name(value, shown_in)
    name = standard_unit(value.units, system)
    return value.magnitude if value.units == unit(name) else value.m_as(unit(name)), name


def _converted_name(value: Quantity, shown_in: str) -> str:
    """A difference converted with `-> degF` is still a difference, and its unit says so."""
    if is_difference(value.units) and shown_in not in ("K", "kelvin"):
        return "delta_degF" if value.units == unit("delta_degF") else "delta_degC"
    return shown_in


def in_readable_unit(value: Quantity, system: System) -> tuple[Floats, str]:
    """Magnitude and unit for people: kN in place of thousands of N, and small angles in radians."""
    magnitude, name = in_standard_unit(value, system)
    kind, size = kind_of(value.units), np.max(np.abs(magnitude), initial=0)
    if kind == ANGLE and value.units == unit("rad") and 0 < size < 1:
        return value.magnitude, "rad"
    for threshold, larger in _LARGER.get((kind, system), ()) if kind else ():
        if size >= threshold * (1 - _ROUNDING):
            return value.m_as(unit(larger)), larger
    return magnitude, name


def format_number(number: float, figures: int = 4) -> str:
    if math.isinf(number):
        return "∞" if number > 0 else "-∞"
    text = f"{number + 0.0:.{figures}g}"
    if "e" not in text:
        return text
    if 1 <= abs(float(text)) < 1e6:
        return f"{float(text):.0f}"
    digits, exponent = text.split("e")
    return f"{digits}e{int(exponent)}"


def pretty_unit(name: str) -> str:
    name = re.sub(r"(?:\^|\*\*)(-?\d+)(?![\d.])", lambda power: power[1].translate(_SUPERSCRIPTS), name)
    name = re.sub(r"deg(?=[CF])", "°", name.replace("delta_", "Δ"))
    return "°" if name == "deg" else name.replace("*", "·")


def with_unit(number: str, name: str) -> str:
    pretty = pretty_unit(name)
    return f"{number}{'' if pretty in ('', '°') else ' '}{pretty}"


def format_quantity(value: Quantity, system: System, shown_in: str | None = None, figures: int = 4) -> str:
    """`70.98 MPa`, or the range of an array. With `shown_in`, the value is in that unit already."""
    if shown_in is None:
        magnitude, name = in_readable_unit(value, system)
    else:
        magnitude, name = in_standard_unit(value, system, shown_in)
    low, high = (format_number(float(end(magnitude)), figures) for end in (np.min, np.max))
    return with_unit(low if low == high else f"{low} to {high}", name)


def format_factor(n: float, required: float, ok: bool) -> str:
    """A factor of safety, with more figures where four would round a failing one up to the required."""
    for figures in range(4, 17):
        text = format_number(n, figures)
        if ok or n >= required or float(text) < required:
            break
    return text


def describe(value: Quantity) -> str:
    """`a force`, for messages."""
    kind = kind_of(value.units)
    return kind.name if kind else f"a quantity in {pretty_unit(standard_unit(value.units, 'SI'))}"
