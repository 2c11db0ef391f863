"""Points that a question names by y and z, on the outline of a section or inside it."""

from dataclasses import dataclass

import numpy as np

from mdsl.arrays import Condition, Floats, Mask, Numbers, Vectors
from mdsl.calculation.refusals import require
from mdsl.mechanics.model.outline_section import sides_of
from mdsl.mechanics.model.section import Section
from mdsl.mechanics.outlines.scaled import Shears
from mdsl.mechanics.outlines.sides import Crossings, Sides
from mdsl.units.registry import Q, Quantity, si

# A cut is made this share of the section's size to either side of a level, so that a junction has two widths.
_BESIDE = 1e-9
# A point this share of the size beyond the outline is on it.
_ON_THE_OUTLINE = 1e-7


@dataclass(frozen=True, eq=False)
class NamedPoint:
    """A level `y` from the centroid, and the place `z` on it, or None for the worst."""

    y: Quantity
    z: Quantity | None = None

    @property
    def lines(self) -> int:
        """At a junction, the material just above a level and that just below it are each searched."""
        return 2 if self.z is None else 1

    def place(self, section: Section, line: int, t: Numbers) -> Vectors:
        """y + iz at the share `t` of the width. Refuses a point that is off the section."""
        y = si(self.y)
        above, below = _cuts_beside(sides_of(section), y, _size(section))
        require(
            (above.width > 0) | (below.width > 0),
            "the level y = {y} lies outside the section, which runs from y = {bottom} to {top}",
            "measure y from the centroid",
            **self._reach(section, above.width + below.width),
        )
        if self.z is None:
            near, far = (below, above) if line else (above, below)
            z = np.where(near.width > 0, _across(near, t), _across(far, t))
        else:
            z = si(self.z)
            require(
                _holding(above, z, _size(section)).any(-1) | _holding(below, z, _size(section)).any(-1),
                "the point y = {y}, z = {z} lies outside the section",
                "measure y and z from the centroid, or leave out z for the worst point of that level",
                y=self.y,
                z=self.z,
            )
        return np.asarray(y + 1j * z + 0 * t)[()]

    def _reach(self, section: Section, width: Floats) -> dict[str, Quantity]:
        """The values for a refusal, which are slow to find and so are found only for one."""
        return {} if np.all(width > 0) else {"y": self.y, "top": section.top, "bottom": -section.bottom}


def _size(section: Section) -> Floats:
    return si(section.cy) + si(section.cz)


def _cuts_beside(sides: Sides, level: Numbers, size: Numbers) -> tuple[Crossings, Crossings]:
    return sides.crossings(level + _BESIDE * size), sides.crossings(level - _BESIDE * size)


def _across(cut: Crossings, share: Numbers) -> Floats:
    """The z that has this share of the cut's material before it."""
    lengths = np.nan_to_num(cut.end - cut.start)
    left = np.asarray(share * cut.width)[..., None] - (np.cumsum(lengths, axis=-1) - lengths)
    reached = (left >= 0) & (lengths > 0)
    z: Floats = np.where(reached, cut.start + np.minimum(left, lengths), -np.inf).max(axis=-1)
    return z


def _holding(cut: Crossings, z: Numbers, size: Numbers) -> Mask:
    """Which stretch of the cut holds z."""
    place, slack = np.asarray(z)[..., None], _ON_THE_OUTLINE * np.asarray(size)[..., None]
    holds: Mask = (place >= cut.start - slack) & (place <= cut.end + slack)
    return holds


def width_and_slope(sides: Sides, point: Vectors, size: Numbers) -> tuple[Floats, Floats]:
    """The width of the level cut through each point, and the slope dz/dy of the shear stress there.

    At a junction the narrower side counts, if it holds the point. Across a solid section the stress turns
    evenly from the slope of one side to that of the other.
    """
    widths, slopes = [], []
    for cut in _cuts_beside(sides, point.real, size):
        widths.append(np.where(_holding(cut, point.imag, size).any(axis=-1), cut.width, np.inf))
        start, end, start_slope, end_slope = (each[..., 0] for each in cut)
        with np.errstate(all="ignore"):
            slope = start_slope + (end_slope - start_slope) * (point.imag - start) / (end - start)
        is_solid = np.isfinite(cut.start).sum(axis=-1) == 1
        slopes.append(np.where(is_solid & np.isfinite(slope), slope, 0.0))
    return np.minimum(*widths), np.where(widths[0] < widths[1], *slopes)


def width_at(section: Section, point: Vectors) -> Quantity:
    return Q(width_and_slope(sides_of(section), point, _size(section))[0][()], "m")


def first_moments(section: Section, y: Quantity) -> tuple[Quantity, Quantity]:
    """The integrals of y dA and z dA above a level, with zero in place of rounding."""
    least = _BESIDE * si(section.A) * _size(section)
    about_z, about_y = (
        Q(each * (np.abs(each) > least) + 0.0, "m^3") for each in sides_of(section).first_moments(si(y))
    )
    return about_z, about_y


def beam_shear(section: Section, point: Vectors, axis: int) -> Vectors:
    """VQ/(Ib) for a unit force along y (`axis` 0) or z (1), on a cut across that force at the point."""
    sides, force = sides_of(section), (1, 1j)[axis]
    inertia, other, product = si(section.Iz), si(section.Iy), si(section.Iyz)
    if axis:
        sides, inertia, other, product = sides.turned(), other, inertia, -product
    width, slope = width_and_slope(sides, point / force, _size(section))
    along, across = sides.first_moments((point / force).real)
    flow = (along * other - across * product) / (inertia * other - product**2)
    return np.asarray(flow / width * (1 + 1j * slope) * force, complex)


def shears_in_a_circle(section: Section, point: Vectors, nu: Numbers, *, exact: bool) -> Shears:
    """The stresses anywhere in a round bar or tube, by Saint-Venant with Poisson's ratio `nu`, or VQ/(Ib).

    In a bar, VQ/(Ib) is his solution for nu = 1/2. In a tube it is that, averaged across the wall.
    """
    outer, inner = si(section.cy), 0.0 if section.bore is None else si(section.bore) / 2
    square = np.abs(point) ** 2
    at_centre: Condition = square == 0
    outward = np.where(at_centre, 1.0, point) / np.where(at_centre, 1.0, np.abs(point))
    from_bore = (outer * inner) ** 2 / np.where(at_centre, 1.0, square)
    if exact:
        share = (3 + 2 * nu) / (8 * (1 + nu))
        around = share * (outer**2 + inner**2 + from_bore) - (1 - 2 * nu) / (8 * (1 + nu)) * square
    else:
        share, around = 1 / 3, (outer**2 + outer * inner + inner**2) / 3
    radial = share * (outer**2 + inner**2 - square - from_bore)
    along_y, along_z = (
        (radial * turn.real - 1j * around * turn.imag) * outward / si(section.Iz)
        for turn in (outward, outward / 1j)
    )
    return 1j * point / si(section.J), along_y, along_z
