"""An outline's corners made into arcs: its fillets, its faults, and its moments of area.

Lengths are shares of the outline's size, so that one figure serves every scale.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mdsl.arrays import Floats, Indices, Mask, Vectors
from mdsl.mechanics.outlines.arcs import Arcs, even_parts

# A sharp inner corner is given a radius of this share of the wall there.
STAND_IN_RADIUS = 1 / 20

# A turn below this is no corner: the stress beside it changes by under 3 % in a hundredfold approach.
SMOOTH_TURN = np.radians(0.99)
# No part of an arc turns by more than this, which keeps Gauss's rule exact to nine digits.
WIDEST_SWEEP = np.radians(46)
_NO_LENGTH = 1e-7
_AT_AN_END = 1e-4
# The thinnest wall, as a share of its length or of the outline's size. Rounding spoils a thinner one.
_THINNEST = 5e-4
# The shares of an arc's length at which the wall behind it and the gap before it are measured.
_GAUGED_AT = np.array([[0.25], [0.5], [0.75]])
# A line of this length leaves any figure.
RAY_LENGTH = 4.0


class Loop(NamedTuple):
    """Corners in order, the radius at each, and the sweep of the side that leaves each."""

    corners: Vectors
    radii: Floats
    sweeps: Floats


class OutlineError(Exception):
    """An outline that cannot be solved. `{y}` and `{z}` in the message stand for `place`."""

    def __init__(self, message: str, help: str = "", place: complex = 0j):
        super().__init__(message)
        self.message, self.help, self.place = message, help, place


class Moments(NamedTuple):
    """The area, the centroid, and the second moments about it."""

    area: float
    centroid: complex
    Iy: float
    Iz: float
    Iyz: float

    def gradient(self, shear: complex) -> complex:
        """The slope across the section of the bending stress that a shear force adds in a unit length."""
        along_y = shear.real * self.Iy - shear.imag * self.Iyz
        along_z = shear.imag * self.Iz - shear.real * self.Iyz
        return complex(along_y, along_z) / (self.Iy * self.Iz - self.Iyz**2)


class Figure:
    """Closed loops of arcs, with the material on their left. The first loop is the outside.

    Each corner has two `slots`: its fillet, and the side that leaves it. `arcs` are those with a length.
    """

    def __init__(self, loops: Sequence[Arcs]):
        self.slots = Arcs.joined(list(loops))
        self.slot = np.flatnonzero(self.slots.length > _NO_LENGTH)
        self.arcs = self.slots[self.slot]
        self.loop = np.repeat(np.arange(len(loops)), [len(each) for each in loops])[self.slot]
        first, after = (np.searchsorted(self.loop, self.loop, side) for side in ("left", "right"))
        own = np.arange(len(self.arcs))
        self.previous: Indices = np.where(own == first, after, own) - 1
        # At the start of each arc: the turn, and the distance to the nearest arc that does not end there.
        self.turn = np.angle(self.arcs.heading(0.0) / self.arcs.heading(1.0)[self.previous])
        distance = self.arcs.nearest(self.arcs.start)[1]
        distance[own, own], distance[own, self.previous] = self.arcs.length, self.arcs.length[self.previous]
        self.clearance: Floats = distance.min(axis=1)
        self.closest: Indices = distance.argmin(axis=1)

    @cached_property
    def walls_and_gaps(self) -> tuple[Floats, Floats]:
        """How far it is from each arc, square to it, through the material and through the air: (3, arcs).

        A gap is infinite where nothing faces the arc.
        """
        points = self.arcs.at(_GAUGED_AT).ravel()
        inward = 1j * RAY_LENGTH * self.arcs.heading(_GAUGED_AT).ravel()
        rays = Arcs(points - inward, points + inward, np.zeros(len(points)))
        depths = RAY_LENGTH * rays.meetings(self.arcs)
        walls = np.where(depths > _NO_LENGTH / 10, depths, np.inf).min(axis=(0, 2))
        gaps = np.where(depths < -_NO_LENGTH / 10, -depths, np.inf).min(axis=(0, 2))
        return walls.reshape(-1, len(self.arcs)), gaps.reshape(-1, len(self.arcs))

    @cached_property
    def slit_ratio(self) -> float:
        """How many times narrower a slit is than both its length and the wall beside it. At least one."""
        walls, gaps = self.walls_and_gaps
        return max(1.0, float((np.minimum(self.arcs.length, walls) / gaps).max()))

    @cached_property
    def moments(self) -> Moments:
        owner, low, high = even_parts(1 + (np.abs(self.arcs.sweep) / WIDEST_SWEEP).astype(np.intp))
        points, steps = self.arcs[owner].between(low, high).quadrature
        area = float(np.sum(points.real * steps.imag))
        centroid = (
            complex(np.sum(points.real**2 * steps.imag), -np.sum(points.imag**2 * steps.real)) / 2 / area
        )
        y, z = (points - centroid).real, (points - centroid).imag
        about_y, about_z = -np.sum(z**3 * steps.real) / 3, np.sum(y**3 * steps.imag) / 3
        return Moments(area, centroid, about_y, about_z, np.sum(y * y * z * steps.imag) / 2)


class Drawing(NamedTuple):
    """The figure as it was given, and with a radius in each sharp inner corner.

    `sharp` holds those corners, and `stand_in` the radius that each was given.
    """

    given: Figure
    smoothed: Figure
    sharp: Vectors
    stand_in: Floats


def draw(loops: Sequence[Loop]) -> Drawing:
    """The first loop is the outside, and the rest are openings. Raises OutlineError for a bad outline."""
    sides = [_Sides(loop, is_opening=index > 0) for index, loop in enumerate(loops)]
    given = Figure([each.filleted(each.setback) for each in sides])
    _require_apart(given)
    _require_thick_enough(given)
    walls = np.full(len(given.slots), np.inf)
    walls[given.slot] = given.clearance
    offsets = np.cumsum([2 * len(each.turn) for each in sides])[:-1]
    if not any(each.sharp.any() for each in sides):
        return Drawing(given, given, np.zeros(0, complex), np.zeros(0))
    setbacks = [each.eased(wall[1::2]) for each, wall in zip(sides, np.split(walls, offsets), strict=True)]
    pairs = list(zip(sides, setbacks, strict=True))
    return Drawing(
        given,
        Figure([each.filleted(setback) for each, setback in pairs]),
        np.concatenate([each.arcs.start[each.sharp] for each in sides]),
        np.concatenate([setback[each.sharp] / each.slope[each.sharp] for each, setback in pairs]),
    )


class _Sides:
    """One loop before its corners are rounded. A fillet's setback is how much of each side it takes."""

    def __init__(self, loop: Loop, is_opening: bool):
        corners, radii, sweeps = loop
        self.name = "an opening" if is_opening else "the outline"
        self.before, self.after = ((np.arange(len(corners)) + shift) % len(corners) for shift in (-1, 1))
        self._require_distinct(corners, sweeps)
        arcs = Arcs(corners, corners[self.after], sweeps)
        points, steps = arcs.quadrature
        if (np.sum(points.real * steps.imag) > 0) == is_opening:
            corners, radii = corners[::-1], radii[::-1]
            arcs = Arcs(corners, corners[self.after], -sweeps[::-1][self.after])
        self.arcs = arcs
        self.turn = np.angle(arcs.heading(0.0) / arcs.heading(1.0)[self.before])
        self._refuse(np.abs(self.turn) > np.pi - _AT_AN_END, f"{self.name} doubles back on itself")
        self.slope = np.tan(np.abs(self.turn) / 2)
        # A fillet too short to be an arc of the figure leaves a sharp corner.
        rounded = radii * np.abs(self.turn) > 2 * _NO_LENGTH
        self.setback = radii * self.slope * rounded
        self.sharp = (self.turn < -SMOOTH_TURN) & ~rounded
        curved = (arcs.sweep != 0) | (arcs.sweep[self.before] != 0)
        self._refuse(rounded & curved, "a fillet needs two straight sides, and has a curved one")
        overrun = self.setback + self.setback[self.after] > arcs.length + _NO_LENGTH
        larger = self.setback >= self.setback[self.after]
        self._refuse(
            (overrun & larger) | (overrun & ~larger)[self.before],
            "a fillet does not fit its sides",
            "use a smaller radius there",
        )

    def _require_distinct(self, corners: Vectors, sweeps: Floats) -> None:
        repeated = np.tril(np.abs(corners[:, None] - corners) < _NO_LENGTH, -1).any(axis=1)
        if repeated.any():
            raise OutlineError(
                f"{self.name} repeats the corner at y = {{y}}, z = {{z}}",
                "give each corner once: the last is joined to the first",
                corners[repeated][0],
            )
        offsets = corners - corners[0]
        if not sweeps.any() and np.abs((offsets / offsets[np.abs(offsets).argmax()]).imag).max() < _NO_LENGTH:
            raise OutlineError(f"{self.name} has no area, as its corners lie on one line")

    def _refuse(self, faulty: Mask, message: str, help: str = "") -> None:
        if faulty.any():
            raise OutlineError(message + " at y = {y}, z = {z}", help, self.arcs.start[faulty][0])

    def eased(self, walls: Floats) -> Floats:
        """The setbacks once each sharp inner corner has a radius. A fillet beside it gives way if it must."""
        length = self.arcs.length
        shorter = np.minimum(length, length[self.before])
        small = np.minimum(STAND_IN_RADIUS * np.minimum(walls, shorter) * self.slope, shorter / 4)
        setback = np.where(self.sharp, small, self.setback)
        room = np.minimum(length - setback[self.after], (length - setback)[self.before])
        return np.where(self.sharp, small, np.clip(room, 0, setback))

    def filleted(self, setback: Floats) -> Arcs:
        """For each corner its fillet, which may have no length, and then what is left of its side."""
        low, high = setback / self.arcs.length, 1 - setback[self.after] / self.arcs.length
        sides = self.arcs.between(low, high)
        turn = np.angle(self.arcs.heading(low) / self.arcs.heading(high)[self.before])
        fillets = Arcs(sides.end[self.before], sides.start, turn)
        return Arcs.joined([fillets, sides])[np.arange(2 * len(turn)).reshape(2, -1).T.ravel()]


def _require_apart(figure: Figure) -> None:
    arcs, loop = figure.arcs, figure.loop
    own = np.arange(len(arcs))
    x = arcs.meetings(arcs)
    # An arc meets its neighbours at its ends. Any other arc that comes there leaves no clearance.
    crossed = (np.abs(x) < 1 - _AT_AN_END) & (np.abs(x.transpose(0, 2, 1)) < 1 - _AT_AN_END).any(axis=0)
    crossed[:, own, own] = False
    for root, one, other in np.argwhere(crossed)[:1]:
        along = x[root, one, other]
        place = arcs.middle[one] + arcs.half[one] * along / (1 - 1j * arcs.bend[one] * along)
        raise _meeting(loop[one], loop[other], place)
    for one in np.flatnonzero(figure.clearance < _NO_LENGTH / 2)[:1]:
        raise _meeting(loop[one], loop[figure.closest[one]], arcs.start[one])
    for opening in range(1, loop[-1] + 1):
        point = arcs.start[loop == opening][:1]
        if not arcs[loop == 0].encloses(point)[0]:
            raise OutlineError("an opening lies outside the outline, at y = {y}, z = {z}", "", point[0])
        if not arcs[loop != opening].encloses(point)[0]:
            raise OutlineError("an opening lies inside another, at y = {y}, z = {z}", "", point[0])


def _require_thick_enough(figure: Figure) -> None:
    arcs, share = figure.arcs, f"1/{1 / _THINNEST:.0f}"
    if 2 * figure.moments.area / arcs.length.sum() < _THINNEST:
        raise OutlineError(f"the outline is too slender: its walls are under {share} of its size")
    thin = figure.walls_and_gaps[0].max(axis=0) < _THINNEST * np.minimum(arcs.length, 1)
    if thin.any():
        raise OutlineError(
            f"the outline is too slender: the wall at y = {{y}}, z = {{z}} is under {share} of its length",
            place=arcs.middle[thin][0],
        )


def _meeting(one: int, other: int, place: complex) -> OutlineError:
    where = " at y = {y}, z = {z}"
    if one == other:
        name = "an opening" if one else "the outline"
        return OutlineError(f"{name} crosses or touches itself{where}", "list the corners in order", place)
    if one and other:
        return OutlineError(f"an opening meets another{where}", "draw the two as one opening", place)
    return OutlineError(
        f"an opening breaks out through the outline{where}",
        "keep it inside, or draw the gap as part of the outline",
        place,
    )
