"""Timoshenko's shear coefficient: the share of a section's area that resists shear deflection.

A kind of section may give its own. Otherwise a circular one gets Cowper's (J. Appl. Mech. 33, 1966), and any
other gets the one that stores the energy of the shear stress VQ/(Ib), which is 5/6 for a rectangle.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mdsl.arrays import Floats, Numbers
from mdsl.calculation.refusals import blaming, require
from mdsl.calculation.rows import is_zero
from mdsl.calculation.worksheet import Working
from mdsl.mechanics.model.loads import Segment
from mdsl.mechanics.model.material import Material
from mdsl.mechanics.model.section import Section
from mdsl.units.registry import Q, Quantity, si

_USUAL_POISSON = 0.3
_COWPER, _BY_ENERGY = "by Cowper's formula", "from the energy of VQ/(Ib)"
_POINTS_ON_AN_EDGE, _LEVELS = 17, 128
# A section that fills less of its bounding box has thin walls, and the shear stress follows those.
_THIN_WALLED = 0.3


class Coefficient(NamedTuple):
    """One value or one for each row, and how it was found."""

    value: Numbers
    source: str


def stated_modulus_ratio(material: Material) -> Numbers | None:
    """E/G, if the material gives it."""
    modulus, shear_modulus, nu = (material.get(name) for name in ("E", "G", "nu"))
    if modulus is not None and shear_modulus is not None:
        return si(modulus) / si(shear_modulus)
    return None if nu is None else 2 * (1 + si(nu))


def modulus_ratio(material: Material) -> Numbers:
    """E/G, with the usual Poisson's ratio where the material does not give it."""
    ratio = stated_modulus_ratio(material)
    return 2 * (1 + _USUAL_POISSON) if ratio is None else ratio


def shear_coefficient(section: Section, material: Material, axis: str) -> Coefficient:
    """For a shear force along `axis`, which is "y" or "z"."""
    # Wood and composites have an E/G that no Poisson's ratio gives.
    nu = np.clip(modulus_ratio(material) / 2 - 1, 0, 0.5)
    if (own := _of_its_kind(section, axis, nu)) is not None:
        return Coefficient(own, section.kind.shear_source)
    if section.diameter is not None:
        return Coefficient(_circular(section, section.diameter, nu), _COWPER)
    return Coefficient(_by_energy(section, axis), _BY_ENERGY)


def state_shear_coefficients(segments: Sequence[Segment], material: Material, work: Working) -> None:
    """State on `work` what the shear deflection of these segments rests on."""
    if stated_modulus_ratio(material) is None:
        work.assume(f"the material gives no G or nu, so shear deflection takes nu = {_USUAL_POISSON}")
    for section in (each.section for each in segments if each.section):
        for axis in ("y", "z"):
            value, source = shear_coefficient(section, material, axis)
            along = "" if section.diameter is not None else f" along {axis}"
            size = "" if np.ndim(value) else "{k}, "
            work.assume(f"the shear coefficient{along} is {size}{source}", k=Q(np.max(value)))
        if source == _BY_ENERGY:
            work.warn(
                "the shear coefficient of a thin-walled outline is rough, and its shear deflection may be "
                "several times too small",
                "that matters for a short span; an ibeam or a box has Cowper's coefficient",
                where=si(section.A) < _THIN_WALLED * 4 * si(section.cy) * si(section.cz),
                topic="rough-shear-coefficient",
            )
        if not is_zero(section.Iyz):
            work.assume("a shear force along y or z is taken to shear the section in that direction alone")


def _circular(section: Section, diameter: Quantity, nu: Numbers) -> Numbers:
    m2 = 0.0 if section.bore is None else (si(section.bore) / si(diameter)) ** 2
    return 6 * (1 + nu) * (1 + m2) ** 2 / ((7 + 6 * nu) * (1 + m2) ** 2 + (20 + 12 * nu) * m2)


def _of_its_kind(section: Section, axis: str, nu: Numbers) -> Numbers | None:
    if section.kind.shear_coefficient is None:
        return None
    plugin = f"section {section.kind.name}"
    with blaming(plugin):
        value = section.kind.shear_coefficient(section.size, axis, nu)
        if value is not None:
            require(np.greater(value, 0), f"{plugin} gave a shear coefficient that is not positive")
    return value


def _by_energy(section: Section, axis: str) -> Numbers:
    """1/(k A) is the integral of q²/b over the depth, with q the shear flow from a unit force."""
    along, across = _outline(section, axis)
    other = si(section.Iy if axis == "y" else section.Iz)
    product = si(section.Iyz)
    determinant = si(section.Iy) * si(section.Iz) - product**2
    (start, end), (start_across, end_across) = ((each[:, :-1], each[:, 1:]) for each in (along, across))
    lean = (end_across - start_across) / np.where(end == start, np.inf, end - start)
    low, high = along.min(axis=(0, 1)), along.max(axis=(0, 1))
    step = (high - low) / _LEVELS

    def place_across(level: Floats) -> Floats:
        return start_across + lean * (level - start)

    def stress_across(level: Floats) -> Floats:
        """The bending stress from a unit moment, summed from the axis across to the outline."""
        place = place_across(level)
        return (other * level - product * place / 2) * place / determinant

    flexibility: Numbers = 0.0
    for index in range(_LEVELS):
        level = low + (index + 0.5) * step
        # By Green's theorem, round the outline above the level. Simpson's rule is exact on each side.
        first, last = np.maximum(start, level), np.maximum(end, level)
        mean = (stress_across(first) + 4 * stress_across((first + last) / 2) + stress_across(last)) / 6
        flow = (mean * (last - first)).sum(axis=(0, 1))
        crossing = (end > level) * 1.0 - (start > level)
        width = np.abs((crossing * place_across(level)).sum(axis=(0, 1)))
        flexibility = flexibility + flow**2 * step / np.where(width > 0, width, np.inf)
    return np.squeeze(1 / (si(section.A) * flexibility))[()]


def _outline(section: Section, axis: str) -> tuple[Floats, Floats]:
    """Places along and across the force, as (edges, points, rows)."""
    t = np.linspace(0, 1, _POINTS_ON_AN_EDGE)[:, None]
    shape = np.broadcast_shapes(t.shape, np.shape(si(section.A)))
    edges = [section.points(edge, t) for edge in range(section.edges)]
    y, z = (np.array([np.broadcast_to(si(getattr(each, name)), shape) for each in edges]) for name in "yz")
    return (y, z) if axis == "y" else (z, y)
