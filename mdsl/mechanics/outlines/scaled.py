"""Rows of outlines. Each row is a shape and a scale, and rows of one shape share its solution."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mdsl.arrays import Floats, Indices, Numbers, Vectors
from mdsl.calculation.refusals import require
from mdsl.mechanics.outlines.arcs import ORDER
from mdsl.mechanics.outlines.figure import OutlineError
from mdsl.mechanics.outlines.shape import Lines, Shape, shape_of
from mdsl.units.registry import Q

# Rows whose proportions agree to this many places are one shape.
_PLACES = 11
# A point where two widths meet is moved by this share toward the middle of its element.
_NUDGE = 1e-7
_PARALLEL = 1e-9
# Rounding may move a corner by this share of the outline's size.
_BLURRED = 1e-7

# The shear stress for a unit of T, of Vy and of Vz.
Shears = tuple[Vectors, Vectors, Vectors]


class Shapes:
    """Several shapes with the same corners, in one table, so that all rows are looked up at once."""

    def __init__(self, shapes: Sequence[Shape]):
        self.each = shapes
        self.table = table = Lines(*map(np.concatenate, zip(*(each.lines for each in shapes), strict=True)))
        self._stride = table.line.max() + 1
        owner = np.repeat(np.arange(len(shapes)), [len(each.lines.line) for each in shapes])
        self._keys = 2 * (owner * self._stride + table.line) + table.low
        # A line that has no length in any shape is not searched.
        self.lines = np.flatnonzero(np.bincount(table.line[table.half != 0]))
        self.edges = int(np.count_nonzero(self.lines < shapes[0].slots))

    def element_at(self, shape: Indices, line: int | Indices, t: Floats) -> Indices:
        key = 2 * (shape * self._stride + self.lines[line]) + t
        element: Indices = np.searchsorted(self._keys, key, "right") - 1
        return element

    @cached_property
    def sides(self) -> tuple[Vectors, Vectors]:
        """The starts and ends of the sides as they were given, from the centroid: (shapes, sides)."""
        slots = [(each.drawing.given.slots, each.centroid) for each in self.each]
        return (
            np.array([arcs.start[1::2] - centroid for arcs, centroid in slots]),
            np.array([arcs.end[1::2] - centroid for arcs, centroid in slots]),
        )

    @cached_property
    def second_moments(self) -> Floats:
        return np.array([(each.Iz, each.Iy) for each in self.each]).T


@dataclass(frozen=True)
class SolvedOutline:
    """Each row's shape, its scale in metres, and the place (y, z) of its first corner.

    With `beam_shear`, the stresses from Vy and Vz are VQ/(Ib) in place of Saint-Venant's.
    """

    shapes: Shapes
    index: Indices
    scale: Floats
    origin: Vectors
    beam_shear: bool = False

    def by_row(self, read: Callable[[Shape], float], power: int = 0) -> Floats:
        """A number of each row's shape, which is a length to this power."""
        values: Floats = np.array([read(each) for each in self.shapes.each])[self.index] * self.scale**power
        return values

    def most_shear(self, Vy: Numbers, Vz: Numbers, nu: Numbers) -> Floats:
        """A bound on Saint-Venant's shear stress from these forces, anywhere on the outline."""
        peaks = np.array([np.abs(each.solution.on_outline).max(axis=(0, 1)) for each in self.shapes.each])
        _, per_Vy, per_Vz = self._scaled(peaks[self.index], np.abs(nu))
        bound: Floats = np.abs(Vy * per_Vy) + np.abs(Vz * per_Vz)
        return bound

    def along(self, line: int | Indices, t: Floats, nu: Numbers) -> tuple[Vectors, Shears]:
        """The points at `t` on a line, from the centroid, and their stresses. Lines broadcast against `t`."""
        table = self.shapes.table
        element = self.shapes.element_at(self.index, line, np.clip(t, 0, 1))
        x = 2 * (t - table.low[element]) / table.width[element] - 1
        point = table.middle[element] + table.half[element] * x / (1 - 1j * table.bend[element] * x)
        fields = table.powers[element, -1]
        for power in reversed(range(ORDER - 1)):
            fields = fields * x[..., None] + table.powers[element, power]
        torsion, *flexure = self._scaled(fields, nu)
        if self.beam_shear:
            nudged = point + _NUDGE * (table.middle[element] - point)
            on_face = (table.bend[element] == 0) & (line < self.shapes.edges)
            flexure = [self._by_beam_formula(nudged, table.half[element] * on_face, axis) for axis in (0, 1)]
        return point * self.scale, (torsion, flexure[0], flexure[1])

    def _scaled(self, fields: Vectors, nu: Numbers) -> Shears:
        share, area = nu / (1 + nu), self.scale**2
        return (
            fields[..., 0] / (area * self.scale),
            (fields[..., 1] + share * fields[..., 3]) / area,
            (fields[..., 2] + share * fields[..., 4]) / area,
        )

    def _by_beam_formula(self, point: Vectors, face: Vectors, axis: int) -> Vectors:
        """VQ/(Ib) is the part along V. On a straight `face` the stress itself runs along that face."""
        force = (1, 1j)[axis]
        starts, ends = (each[self.index] / force for each in self.shapes.sides)
        stress = _moment_over_width(starts, ends, (point / force).real)
        along_force = (face / force).real
        direction = face / np.where(np.abs(along_force) > _PARALLEL * np.abs(face), along_force, np.inf)
        inertia = self.shapes.second_moments[axis, self.index]
        shear: Vectors = stress * np.where(face == 0, force, direction) / (inertia * self.scale**2)
        return shear

    def at(self, point: Vectors, nu: Numbers) -> Shears:
        """Saint-Venant's stresses at one point for each row, from the centroid. Refuses a point outside."""
        index, unscaled = np.broadcast_arrays(self.index, point / self.scale)
        fields = np.empty((*index.shape, 5), complex)
        for each in np.unique(index):
            fields[index == each] = self.shapes.each[each].fields_at(unscaled[index == each])
        require(
            ~np.isnan(fields[..., 0]),
            "the point y = {y}, z = {z} lies outside the section",
            "measure y and z from the centroid",
            y=Q(point.real, "m"),
            z=Q(point.imag, "m"),
        )
        return self._scaled(fields, nu)


def _moment_over_width(starts: Vectors, ends: Vectors, level: Floats) -> Floats:
    """Q/b across a cut at y = `level`, or zero beyond the section. The straight sides are the last axis."""
    level = level[..., None]
    rise = ends.real - starts.real
    slope = (ends.imag - starts.imag) / np.where(rise == 0, 1.0, rise)
    low, high = np.maximum(starts.real, level), np.maximum(ends.real, level)
    z_at_zero = starts.imag - slope * starts.real
    first_moment = -np.sum(z_at_zero * (high**2 - low**2) / 2 + slope * (high**3 - low**3) / 3, axis=-1)
    sense = (starts.real > level).astype(float) - (ends.real > level)
    width = np.sum(sense * (z_at_zero + slope * level), axis=-1)
    ratio: Floats = first_moment / np.where(width > 0, width, np.inf)
    return ratio


def solve_rows(counts: Sequence[int], corners: Floats) -> SolvedOutline:
    """Solve each shape among the rows once. Refuses the rows that are no outline.

    `corners` is (corners, 4) or (rows, corners, 4): y, z and the radius in metres, and the sweep of the next
    side. `counts` has the number of corners of each loop.
    """
    points = corners[..., 0] + 1j * corners[..., 1]
    origin = points[..., 0][()]
    points = points - points[..., :1]
    scale = np.abs(points).max(axis=-1)
    require(scale > 0, "the outline has no area, as its corners are all at one place")
    require(
        np.spacing(np.abs(origin)) < _BLURRED * scale,
        "the outline lies so far from y = 0, z = 0 that rounding has changed its shape",
        "measure its corners from a point near it",
    )
    lengths = np.stack([points.real, points.imag, corners[..., 2]], axis=-1) / scale[..., None, None]
    # Adding zero makes -0.0 the same bytes as 0.0.
    proportions = np.round(np.concatenate([lengths, corners[..., 3:]], axis=-1), _PLACES) + 0.0
    numbers: dict[bytes, int] = {}
    rows = proportions.reshape(np.size(scale), -1)
    index = np.array([numbers.setdefault(row.tobytes(), len(numbers)) for row in rows])
    index = index.reshape(np.shape(scale))[()]
    shapes, faults = [], {}
    for key, number in numbers.items():
        try:
            shapes.append(shape_of(tuple(counts), key))
        except OutlineError as error:
            faults[number] = error
    if faults:
        first = next(iter(faults.values()))
        alike = [number for number, error in faults.items() if error.message == first.message]
        place = origin + scale * first.place
        y, z = (np.where(np.abs(each) > _PARALLEL * scale, each, 0.0) for each in (place.real, place.imag))
        require(~np.isin(index, alike), first.message, first.help, y=Q(y[()], "m"), z=Q(z[()], "m"))
    return SolvedOutline(Shapes(shapes), index, scale, origin)
