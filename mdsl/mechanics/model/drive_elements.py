"""The loads that forces, discs, pulleys, sprockets and gears put on a shaft's axis."""

from collections.abc import Callable, Sequence
from contextlib import suppress

import numpy as np

from mdsl.arrays import Condition, Numbers
from mdsl.calculation.parameters import Arguments
from mdsl.calculation.refusals import require
from mdsl.calculation.rows import is_zero
from mdsl.calculation.worksheet import Working
from mdsl.mechanics.model.loads import GRAVITY
from mdsl.mechanics.model.not_given import MissingProperty
from mdsl.mechanics.model.section import Section
from mdsl.units.registry import Quantity, like, si

Components = dict[str, Quantity]
# From an element's arguments and its torque (named T on `work`), the rest of its loads.
Pull = Callable[[Arguments, Working], Components]

# A component under this share of its force is only the rounding of a sine or cosine.
_ROUNDING = 1e-14
_THRUST = {"right": "-Ft*tan(helix)", "left": "Ft*tan(helix)", None: "abs(Ft)*tan(helix)"}
# The terms of each moment of an offset force: sign, arm and force.
_OFFSET_MOMENTS = {
    "T": (("", "y", "Fz"), ("-", "z", "Fy")),
    "My": (("", "z", "Fx"),),
    "Mz": (("-", "y", "Fx"),),
}


def own_torque(given: Arguments, work: Working) -> Quantity:
    """The torque of a `torque`, pulley, sprocket or gear that is not left to balance the rest."""
    if "F1" in given or "F2" in given:
        if "F2" not in given:
            work.step("F2", "F1/ratio", "slack side")
        elif "F1" not in given:
            work.step("F1", "ratio*F2", "tight side")
        return work.step("T", "(F1 - F2)*d/2", "torque")
    if "power" in given:
        return work.step("T", "power/speed", "torque")
    return work.given("T", given["T"], "torque")


def force(given: Arguments, work: Working) -> Components:
    """A force, moved to the axis with the moments of its offset."""
    parts = {name: given[name] for name in ("Fx", "Fy", "Fz") if name in given}
    if "F" in given:
        parts["Fx"] = _clean_step("Fx", "F*cos(incline)", given["F"], work)
        parts["Fy"] = _clean_step("Fy", "F*sin(incline)", given["F"], work)
    for symbol, terms in _OFFSET_MOMENTS.items():
        present = [f"{sign}{arm}*{name}" for sign, arm, name in terms if arm in given and name in parts]
        if present:
            parts[symbol] = work.step(symbol, " ".join(present).replace(" -", " - "), "from the offset")
    if "x" not in given:
        return parts
    return parts | {f"offset_{arm}": given[arm] for arm in "yz" if arm in given}


def warn_of_idle_offsets(
    given: Arguments, parts: Components, sections: Sequence[Section], work: Working
) -> None:
    """An offset along its force gives no moment, so it may be a slip, unless it is the height of a load."""
    for arm, across in (("y", {"Fx", "Fz"}), ("z", {"Fx", "Fy"})):
        if arm in given and not across & parts.keys():
            offset = si(given[arm])
            is_idle = offset != 0
            for section in sections:
                with suppress(MissingProperty):
                    is_idle = is_idle & np.logical_not(_is_height_of_load(section, arm, offset))
            work.warn(
                f"the offset {arm} lies along the force, so it counts only in lateral buckling",
                "x is the place along the part; an offset across the force gives a moment",
                where=is_idle,
                topic="offset-along-force",
            )


def _is_height_of_load(section: Section, arm: str, offset: Numbers) -> Condition:
    """Whether the section is deep enough along `arm` to buckle sideways, and the offset within its depth."""
    strong, weak = (section.Iz, section.Iy) if arm == "y" else (section.Iy, section.Iz)
    return (si(strong) > si(weak)) & (np.abs(offset) <= 2 * si(getattr(section, f"c{arm}")))


def disc(given: Arguments, work: Working) -> Components:
    return own_weight(given, work) | {"Fy": work.step("Fy", "-weight")}


def pulley(given: Arguments, work: Working) -> Components:
    if "F1" not in given and "F2" not in given:
        work.step("F2", "2*abs(T)/(d*(ratio - 1))", "slack side")
        work.step("F1", "ratio*F2", "tight side")
    return _pull(work.step("F", "F1 + F2", "belt pull"), given, work)


def sprocket(given: Arguments, work: Working) -> Components:
    return _pull(work.step("F", "2*abs(T)/d", "chain pull"), given, work)


def gear(given: Arguments, work: Working) -> Components:
    helical = not is_zero(given["helix"])
    if "hand" in given:
        require(si(given["helix"]) >= 0, "with hand, helix must be positive", "the hand gives the direction")
        work.warn(
            "hand changes nothing on a gear with no helix",
            "add helix=",
            where=si(given["helix"]) == 0,
            topic="hand-unused",
        )
    size = work.step("Ft", "2*T/d", "tangential force")
    radial = work.step("Fr", "abs(Ft)*tan(pressure)" + ("/cos(helix)" if helical else ""), "radial force")
    parts = _across("-Fr*cos(angle) - Ft*sin(angle)", "Ft*cos(angle) - Fr*sin(angle)", size, given, work)
    parts["radial"] = radial
    if helical:
        parts["Fx"] = work.step("Fx", _THRUST[given.get("hand")], "thrust")
        moment_size = parts["Fx"] * given["d"]
        for symbol, text in (("My", "Fx*d/2*sin(angle)"), ("Mz", "-Fx*d/2*cos(angle)")):
            parts[symbol] = _clean_step(symbol, text, moment_size, work, "thrust at the pitch radius")
    return parts


def own_weight(given: Arguments, work: Working) -> Components:
    if "mass" in given:
        return {"weight": work.step("weight", "mass*g", g=GRAVITY)}
    return {"weight": given["weight"]} if "weight" in given else {}


def _pull(size: Quantity, given: Arguments, work: Working) -> Components:
    return _across("F*cos(angle)", "F*sin(angle)", size, given, work) | {"radial": size}


def _across(along_y: str, along_z: str, size: Quantity, given: Arguments, work: Working) -> Components:
    weight = own_weight(given, work)
    texts = {"Fy": along_y + (" - weight" if weight else ""), "Fz": along_z}
    return {symbol: _clean_step(symbol, text, size, work) for symbol, text in texts.items()} | weight


def _clean_step(symbol: str, text: str, size: Quantity, work: Working, note: str = "") -> Quantity:
    """A step whose value is made zero where it is only rounding beside `size`, as in sin(180°)."""
    value = work.step(symbol, text, note)
    is_real = np.abs(si(value)) > _ROUNDING * np.abs(si(size))
    cleaned = like(value, np.where(is_real, value.magnitude, 0.0)[()])
    work.let(**{symbol: cleaned})
    if work.recording:
        work.log.steps[-1] = work.log.steps[-1]._replace(value=cleaned)
    return cleaned
