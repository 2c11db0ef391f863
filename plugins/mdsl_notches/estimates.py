"""Keyseats and retaining ring grooves: first estimates for a typical radius, raised for a sharper one.

A radius above the typical one is taken as the typical one, for the factors and the notch sensitivity.
"""

from typing import Any

import numpy as np

from mdsl.plugin import (
    SAME_SIZE,
    Arguments,
    Concentration,
    NotchType,
    Parameter,
    Q,
    Quantity,
    Section,
    Working,
    require,
    si,
)
from mdsl_notches.bars import LOADS, cut_to, depth_of, size
from mdsl_notches.walls import in_wall, keyseat_depth

_SOURCE = (
    "Kt of keyseats and ring grooves: Shigley's Mechanical Engineering Design, Table 7-1 (first estimates)"
)
_RADIUS = size("r", "root radius; a sharper one than is typical raises the factors", required=False)
_END_MILLED = {"Kt": 2.14, "Kts": 3.0}
_SLED_RUNNER = {"Kt": 1.7}
_RING_GROOVE = {"Kt": 5.0, "Kts": 3.0, "Kta": 5.0}
# The fits for an end-milled keyseat end at r/d = 0.005, where u = 0.1 d/r is 20.
_FIT_END = 20
# The depth of a ring groove with no root diameter, over the shaft's diameter.
_RING_DEPTH = 0.03


def _as_tabled(factors: dict[str, float], work: Working) -> dict[str, Any]:
    return {name: work.given(name, value, LOADS[name]) for name, value in factors.items()}


def _by_root_of_radius(factors: dict[str, float], work: Working) -> dict[str, Any]:
    """K - 1 of a sharp notch grows as the inverse root of its radius."""
    return {
        name: work.step(name, f"1 + ({value} - 1)*sqrt(max(rtypical/r, 1))", LOADS[name])
        for name, value in factors.items()
    }


def _end_milled(work: Working) -> dict[str, Any]:
    work.cite("Kt of a sharp end-milled keyseat: Pilkey's fits to Peterson's Stress Concentration Factors")
    work.step("u", "0.1*D/min(r, rtypical)")
    work.step("v", f"min(u, {_FIT_END})", "u, within the range of the fit")
    # At the typical radius, u = 5, the fit gives 2.2. The second term joins it to the table's value.
    work.step("Kfit", f"min(1.426 + 0.1643*v - 0.0019*v^2, {_END_MILLED['Kt']}*v/5)")
    work.step("Ksfit", f"max(1.953 + 0.1434*v - 0.0021*v^2, {_END_MILLED['Kts']})")
    return {
        "Kt": work.step("Kt", "1 + (Kfit - 1)*sqrt(u/v)", "bending"),
        "Kts": work.step("Kts", "1 + (Ksfit - 1)*sqrt(u/v)", "torsion"),
    }


def _held_at(typical: Quantity, radius: Quantity) -> dict[str, Quantity]:
    return dict.fromkeys(LOADS, Q(np.minimum(si(radius), si(typical)), "m"))


def _keyseat(given: Arguments, section: Section, _: Section | None, work: Working) -> Concentration:
    diameter = depth_of(section, "keyseat", flat_too=False)
    concentration = _keyseat_factors(given, diameter, work)
    if "depth" not in given:
        help = "that is the depth in DIN 6885; thicken the wall, or for a shallower keyseat give depth="
        return in_wall(concentration, section, "keyseat", keyseat_depth(diameter), help, work)
    depth = given["depth"]
    require(2 * si(depth) < si(diameter), "the keyseat, {depth} deep, reaches the shaft's axis", depth=depth)
    work.warn(
        "the keyseat, {depth} deep, takes over a quarter of d = {d}; its factors are for a standard key",
        "use a lower key",
        where=4 * si(depth) > si(diameter) * (1 + SAME_SIZE),
        topic="deep-keyseat",
        depth=depth,
        d=diameter,
    )
    return in_wall(concentration, section, "keyseat", depth, "thicken the wall, or use a lower key", work)


def _keyseat_factors(given: Arguments, diameter: Quantity, work: Working) -> Concentration:
    work.cite(_SOURCE)
    work.assume(
        "the keyseat's factors are on the full diameter; none is published for axial load, so Kt stands in"
    )
    milled = given["cutter"] == "endmill"
    tabled = _END_MILLED if milled else _SLED_RUNNER
    if "r" not in given:
        factors = _as_tabled(tabled, work)
        return Concentration(**factors, Kta=factors["Kt"])
    typical = work.step("rtypical", "0.02*D", "radius that the first estimates hold for", D=diameter)
    factors = _end_milled(work) if milled else _by_root_of_radius(tabled, work)
    # Kts stays at the table's value for a while as r falls, and the notch sensitivity must not fall with it.
    typical_kts = Q(np.where(si(given["r"]) < si(typical), _END_MILLED["Kts"], 1.0)[()])
    return Concentration(
        **factors,
        Kta=factors["Kt"],
        radius=given["r"],
        held_radius=_held_at(typical, given["r"]),
        blunter=(Concentration(Kts=typical_kts, radius=typical),) if milled else (),
    ).doubting(
        "the keyseat's r = {r} is under 0.005 d, where the fit ends; its factors are extrapolated",
        "use a larger radius r, or give the factors yourself: notch keyseat Kt=, Kts=",
        where=milled & (0.1 * si(diameter) / si(given["r"]) > _FIT_END * (1 + SAME_SIZE)),
        topic="sharp-keyseat",
        r=given["r"],
    )


def _ring_groove(given: Arguments, section: Section, _: Section | None, work: Working) -> Concentration:
    diameter = depth_of(section, "ring groove", flat_too=False)
    work.cite(_SOURCE)
    root = cut_to(section, given["d"], work) if "d" in given else None
    if root is None:
        work.assume("the ring groove has no root diameter d, so its stresses are on the full diameter")
    if "r" in given:
        work.step("h", f"{_RING_DEPTH}*D" if root is None else "(D - d)/2", "depth of the groove", D=diameter)
        # A U-groove on a shaft reaches Kt = 5 at about this radius.
        typical = work.step("rtypical", "h/5", "radius that the first estimates hold for")
        factors, held = _by_root_of_radius(_RING_GROOVE, work), _held_at(typical, given["r"])
    else:
        factors, held = _as_tabled(_RING_GROOVE, work), {}
    concentration = Concentration(**factors, radius=given.get("r"), held_radius=held, section=root)
    if root is None:
        depth = _RING_DEPTH * diameter
        help = "that is a typical depth; give the root diameter d, or thicken the wall"
    else:
        depth, help = (diameter - given["d"]) / 2, "thicken the wall"
    return in_wall(concentration, section, "ring groove", depth, help, work)


KEYSEAT = NotchType(
    name="keyseat",
    aliases=("keyway",),
    concentration=_keyseat,
    covers_step=False,
    example="shaft d=40mm; notch keyseat",
    help="A keyseat: end-milled (Kt 2.14, Kts 3.0), or sled-runner (Kt 1.7, and no Kts is known).",
    parameters=(
        Parameter("cutter", None, "how it is cut", "endmill", words=("endmill", "sledrunner")),
        _RADIUS,
        size("depth", "to set against a tube's wall; its key's or DIN 6885's if left out", required=False),
    ),
)
RING_GROOVE = NotchType(
    name="ringgroove", concentration=_ring_groove, example="shaft d=40mm; notch ringgroove d=37.5mm",
    help="A retaining ring groove (Kt 5, Kts 3).",
    parameters=(size("d", "root diameter; the shaft's if left out", required=False), _RADIUS),
)  # fmt: skip
