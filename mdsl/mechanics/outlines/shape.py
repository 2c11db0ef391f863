"""One solved shape, at a size of one: its properties, and its stresses along the lines that are searched."""

from collections.abc import Sequence
from functools import cache, cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from mdsl.arrays import Floats, Indices, Vectors
from mdsl.mechanics.outlines.arcs import ORDER, Arcs
from mdsl.mechanics.outlines.elements import TO_HIGHEST_TERM, TO_POWERS
from mdsl.mechanics.outlines.figure import RAY_LENGTH, Loop, draw
from mdsl.mechanics.outlines.flat_walls import FlatWall, flat_walls
from mdsl.mechanics.outlines.saint_venant import solve

# Chords through the centroid, at even angles, along which a peak inside the section is sought.
CHORDS = 4
_CHORD_REACH = 0.75
_CHORD_ERROR = 0.005
# Below these shares of the size, or of the second moments, a value is only rounding.
_NO_OFFSET = 1e-6
_NO_PRODUCT = 1e-6
_SAME_MOMENTS = 1e-6
# A point this close to the outline is on it.
_ON_THE_OUTLINE = 1e-6
# The coefficients of a polynomial that is 0 at x = -1 and 1 at x = 1.
_FADING = np.polynomial.polynomial.polypow([0.5, 0.5], ORDER - 1)
_SHAPES_KEPT = 1024


class Lines(NamedTuple):
    """Elements in order along numbered lines. Each covers `t` from `low` to `low + width` of its `line`.

    `middle`, `half` and `bend` are as in `Arcs`, from the centroid. `powers` is (elements, ORDER, 5): the
    coefficients of the polynomials in x of the five fields of a `Solution`.
    """

    line: Indices
    low: Floats
    width: Floats
    middle: Vectors
    half: Vectors
    bend: Floats
    powers: Vectors


class Shape:
    """Its lines are the figure's slots, and then the chords. Raises OutlineError for a bad outline."""

    def __init__(self, loops: Sequence[Loop]):
        self.drawing = draw(loops)
        self.solution = solution = solve(self.drawing.smoothed)
        given = self.drawing.given
        self.area, self.centroid, self.Iy, self.Iz, product = given.moments
        self.Iyz = product * (abs(product) > _NO_PRODUCT * np.sqrt(self.Iy * self.Iz))
        # From the centroid to the top, front, bottom and back.
        directions = np.array([1, 1j, -1, -1j])
        self.reach: Floats = given.arcs.reach(directions) - (self.centroid * directions.conj()).real
        centre = solution.shear_centre + solution.moments.centroid - self.centroid
        self.shear_centre = complex(*(each * (abs(each) > _NO_OFFSET) for each in (centre.real, centre.imag)))
        self.J, self.Cw, self.error = solution.J, solution.warping_constant(), float(solution.errors.max())
        self.thickness = _thickest(solution.elements.arcs)
        self.slots = len(given.slots)
        self.lines = self._lines()

    @cached_property
    def walls(self) -> list[tuple[FlatWall, float]]:
        """Each flat wall, from the centroid, with the shear stress that a unit torque sends along it."""
        walls = []
        for wall in flat_walls(self.drawing.given):
            start, end = wall.start - self.centroid, wall.end - self.centroid
            is_closed = self.drawing.given.loop[-1] > 0 and not wall.outstand
            torsion = abs(self.fields_at(np.array([(start + end) / 2]))[0, 0]) if is_closed else 0.0
            walls.append((wall._replace(start=start, end=end), float(np.nan_to_num(torsion))))
        return walls

    def _lines(self) -> Lines:
        elements = self.solution.elements
        along_chords, chords, inside = self._smooth_chords()
        arcs = Arcs.joined([elements.arcs, chords])
        powers = TO_POWERS @ np.concatenate([self.solution.on_outline, inside])
        # There is no shear at a sharp outer corner, so what the polynomial leaves there is faded out.
        for end, at_corner in zip((-1.0, 1.0), elements.at_outer_corners(), strict=True):
            chosen, terms = np.flatnonzero(at_corner), end ** np.arange(ORDER)
            powers[chosen] -= (_FADING * terms)[:, None] * (terms @ powers[chosen])[:, None]
        line = np.concatenate([elements.figure.slot[elements.owner], self.slots + along_chords // 2])
        second_half = np.concatenate([elements.low + elements.high > 1, along_chords % 2 == 1])
        # Each half of a line shares its t evenly among its elements, so samples crowd where they do.
        half_line = 2 * line + second_half
        width = 0.5 / np.bincount(half_line)[half_line]
        low = second_half / 2 + width * (np.arange(len(line)) - np.searchsorted(half_line, half_line))
        lines = Lines(line, low, width, arcs.middle - self.centroid, arcs.half, arcs.bend, powers)
        return _with_empty_lines(lines, self.slots + CHORDS)

    def _smooth_chords(self) -> tuple[Indices, Arcs, Vectors]:
        """The numbers of the halves of chords, those halves, and the fields at their Gauss points.

        A chord that no polynomial fits passes a fillet or an opening, where the outline has the peak.
        """
        chords, solution = self._chords(), self.solution
        if not len(chords):
            return np.arange(0), chords, solution.on_outline[:0]
        points = chords.quadrature[0].ravel() - solution.moments.centroid
        inside = solution.inside(points).reshape(-1, ORDER, 5)
        peaks = np.abs(solution.on_outline[..., :3]).max(axis=(0, 1))
        fitted = np.abs(TO_HIGHEST_TERM @ inside[..., :3]) < _CHORD_ERROR * peaks
        kept = np.flatnonzero(np.repeat(fitted.reshape(CHORDS, -1).all(axis=1), 2))
        return kept, chords[kept], inside[kept]

    def _chords(self) -> Arcs:
        """Each in two halves. There are none if the centroid lies outside the material."""
        arcs, centre = self.drawing.smoothed.arcs, np.array([self.centroid])
        if not arcs.encloses(centre)[0] or arcs.nearest(centre)[1].min() < _ON_THE_OUTLINE:
            return arcs[:0]
        skew = complex(self.Iz - self.Iy, 2 * self.Iyz)
        has_axes = abs(skew) > _SAME_MOMENTS * self.Iz
        first = np.angle(skew) / 2 if has_axes else np.angle(arcs.start[0] - self.centroid)
        directions = np.outer(np.exp(1j * (first + np.pi * np.arange(CHORDS) / CHORDS)), [-1, 1]).ravel()
        starts, straight = np.repeat(centre, 2 * CHORDS), np.zeros(2 * CHORDS)
        # x is -1 at the start of a ray.
        hits = Arcs(starts, starts + RAY_LENGTH * directions, straight).meetings(arcs)
        distance = RAY_LENGTH / 2 * (np.fmin.reduce(hits, axis=(0, 2)) + 1)
        ends = starts + _CHORD_REACH * np.fmax(distance, _ON_THE_OUTLINE) * directions
        inward = np.arange(2 * CHORDS) % 2 == 0
        return Arcs(np.where(inward, ends, starts), np.where(inward, starts, ends), straight)

    def fields_at(self, points: Vectors) -> Vectors:
        """The five fields at points given from the centroid, as (points, 5). NaN outside the material."""
        solution, points = self.solution, points + self.centroid
        arcs = solution.elements.arcs
        share, distance = arcs.nearest(points)
        nearest, on_outline = distance.argmin(axis=1), distance.min(axis=1) < _ON_THE_OUTLINE
        fields = np.full((len(points), 5), np.nan, complex)
        within = arcs.encloses(points) & ~on_outline
        if within.any():
            fields[within] = solution.inside(points[within] - solution.moments.centroid)
        local = (arcs.at(share)[np.arange(len(points)), nearest] - arcs.middle[nearest]) / arcs.half[nearest]
        x = (local / (1 + 1j * arcs.bend[nearest] * local)).real
        weights = np.vander(x, ORDER, increasing=True) @ TO_POWERS
        fields[on_outline] = np.einsum("pn,pnf->pf", weights, solution.on_outline[nearest])[on_outline]
        return fields


def _with_empty_lines(lines: Lines, count: int) -> Lines:
    """A line with no length, such as the fillet of a sharp corner, stays at the start of the next element."""
    empty = np.flatnonzero(np.bincount(lines.line, minlength=count) == 0)
    after = np.searchsorted(lines.line, empty) % len(lines.line)
    powers = np.zeros((len(empty), ORDER, 5), complex)
    powers[:, 0] = (-1.0) ** np.arange(ORDER) @ lines.powers[after]
    start = (lines.middle - lines.half / (1 + 1j * lines.bend))[after]
    zeros = np.zeros(len(empty))
    added = Lines(empty, zeros, zeros + 1, start, np.zeros_like(start), zeros, powers)
    order = np.argsort(np.concatenate([lines.line, empty]), kind="stable")
    return Lines(*(np.concatenate(pair)[order] for pair in zip(lines, added, strict=True)))


def _thickest(arcs: Arcs) -> float:
    """The diameter of the largest circle within the material that touches it at the end of an element."""
    offsets = arcs.quadrature[0].ravel() - arcs.start[:, None]
    inward = (offsets * arcs.heading(0.0).conj()[:, None]).imag
    return float(1 / (inward / np.abs(offsets) ** 2).max(axis=1).min())


@lru_cache(maxsize=_SHAPES_KEPT)
def shape_of(counts: tuple[int, ...], numbers: bytes) -> Shape:
    """`numbers` holds y, z, radius and sweep for each corner, and `counts` the corners of each loop."""
    corners = np.split(np.frombuffer(numbers).reshape(-1, 4), np.cumsum(counts)[:-1])
    # Threads gain little on matrices this small, and cost tenfold when the processor is busy.
    with _thread_pools().limit(limits=1):
        return Shape([Loop(each[:, 0] + 1j * each[:, 1], each[:, 2], each[:, 3]) for each in corners])


@cache
def _thread_pools() -> Any:
    from threadpoolctl import ThreadpoolController  # type: ignore[import-untyped]

    return ThreadpoolController()
