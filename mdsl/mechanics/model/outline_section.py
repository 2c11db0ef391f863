"""A section from its outline alone."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from mdsl.arrays import Condition, Floats, Numbers
from mdsl.calculation.parameters import Arguments
from mdsl.calculation.refusals import require
from mdsl.calculation.worksheet import Working
from mdsl.errors import Code, ScriptError
from mdsl.limits import OUTLINE_CORNERS
from mdsl.mechanics.model.section import Outline, Points, Properties, Section, points_from
from mdsl.mechanics.outlines.figure import STAND_IN_RADIUS
from mdsl.mechanics.outlines.scaled import Shapes, SolvedOutline, solve_rows
from mdsl.mechanics.outlines.sides import Sides
from mdsl.units.registry import Q, Quantity, si

Value = Quantity | Numbers

# An estimated error above this share of the peak stress gets a warning.
_DOUBTFUL_ERROR = 0.01
# The arcs that trace the curved edges of a section with formulas of its own, in all and for one edge.
_TRACING_ARCS, _FEWEST_ARCS = 64, 8
# As a share of the section's size, or an angle in radians.
_ROUNDING = 1e-7


class Boundary(NamedTuple):
    """A closed line through corners in order, either way round, with the last joined to the first.

    `y` and `z` list the corners. `r` is one radius for all of them, or a list; a fillet needs straight sides.
    `sweep` lists the angle through which the side that leaves each corner curves, positive from +y toward +z;
    with none, the sides are straight. Each entry is a quantity or a number in SI, as one value or (rows,).
    """

    y: Sequence[Value]
    z: Sequence[Value]
    r: Value | Sequence[Value] = 0.0
    sweep: Value | Sequence[Value] = 0.0

    @staticmethod
    def circle(d: Value, y: Value = 0.0, z: Value = 0.0) -> "Boundary":
        """A circle of diameter `d`, with its centre at `y`, `z`."""
        return Boundary([si(y) + si(d) / 2, si(y) - si(d) / 2], [z, z], sweep=np.pi)


def outline_properties(
    outside: Boundary, work: Working, openings: Sequence[Boundary] = (), *, beam_shear: bool = False
) -> Properties:
    """All of a section's properties and stresses, for a `SectionType` whose `properties` returns them.

    They come from Saint-Venant's torsion and flexure, solved once for each shape and scaled to each row.
    With `beam_shear`, which needs straight sides and no Iyz, transverse shear is VQ/(Ib) unless a check asks
    for the exact one. The values and their assumptions go on `work`. Raises ScriptError for a bad outline.
    """
    loops = [_corners(each) for each in (outside, *openings)]
    solved = replace(_solved(loops), beam_shear=beam_shear)
    by_row = solved.by_row
    if beam_shear:
        plain = all(not np.any(value) for loop in loops for corner in loop for value in corner[2:])
        require(
            plain & (by_row(lambda shape: shape.Iyz) == 0),
            "beam shear needs an outline with straight sides, sharp corners and no Iyz",
        )

    def length(symbol: str, values: Floats, note: str) -> Quantity:
        return work.given(symbol, Q(values, "m"), note) if np.any(values) else Q(values, "m")

    def moment(symbol: str, note: str) -> Quantity:
        values = by_row(lambda shape: getattr(shape, symbol), 4)
        return work.given(symbol, Q(values, "m^4"), note) if np.any(values) else Q(values, "m^4")

    def centroid(values: Floats) -> Floats:
        return values * (np.abs(values) > _ROUNDING * solved.scale) + 0.0

    error = by_row(lambda shape: shape.error)
    work.warn(
        "the stresses on this outline could be found only to about {error}",
        "leave out its smallest features",
        where=error > _DOUBTFUL_ERROR,
        topic="rough-outline",
        error=Q(100 * error, "%"),
    )
    work.assume("torsion is Saint-Venant's, by boundary elements: warping is free", topic="torsion")
    if np.any(by_row(lambda shape: len(shape.drawing.sharp))):
        share = f"1/{1 / STAND_IN_RADIUS:.0f}"
        work.assume(f"for J and the shear stresses, a sharp inner corner has a radius of {share} of its wall")
    top, bottom = by_row(lambda shape: shape.reach[0], 1), by_row(lambda shape: shape.reach[2], 1)
    return Properties(
        A=work.given("A", Q(by_row(lambda shape: shape.area, 2), "m^2"), "area within the outline"),
        yc=length("yc", centroid(solved.origin.real + by_row(lambda s: s.centroid.real, 1)), "centroid"),
        zc=length("zc", centroid(solved.origin.imag + by_row(lambda s: s.centroid.imag, 1)), "centroid"),
        Iz=moment("Iz", "second moment of area"),
        Iy=moment("Iy", "second moment of area"),
        Iyz=moment("Iyz", "product of area"),
        J=moment("J", "torsion constant, by boundary elements"),
        ys=length("ys", by_row(lambda shape: shape.shear_centre.real, 1), "shear centre, from the centroid"),
        zs=length("zs", by_row(lambda shape: shape.shear_centre.imag, 1), "shear centre, from the centroid"),
        Cw=None if openings else Q(by_row(lambda shape: shape.Cw, 6), "m^6"),
        cy=Q(np.maximum(top, bottom), "m"),
        cz=Q(by_row(lambda shape: shape.reach[1::2].max(), 1), "m"),
        thickness=Q(by_row(lambda shape: shape.thickness, 1), "m"),
        outline=_outline(solved.shapes),
        solved=solved,
    )


def _corners(boundary: Boundary) -> list[list[Floats]]:
    """For each corner: y, z, the radius and the sweep, in SI."""
    count = len(boundary.y)
    columns = []
    for name, values in boundary._asdict().items():
        listed = values if isinstance(values, list | tuple) else [values] * count
        if len(listed) != count:
            message = f"the lists are of unequal length: y has {count} values, and {name} has {len(listed)}"
            raise ScriptError(message, "give one for each corner", code=Code.ARGUMENT)
        columns.append([si(each) for each in listed])
    if count < (2 if any(np.any(each) for each in columns[3]) else 3):
        raise ScriptError(f"an outline needs at least 3 corners, and this has {count}", code=Code.ARGUMENT)
    for radius, sweep in zip(*columns[2:], strict=True):
        require(radius >= 0, "a corner's radius cannot be negative")
        require(np.abs(sweep) < 2 * np.pi, "a side cannot curve through a whole turn")
    return [list(corner) for corner in zip(*columns, strict=True)]


def _solved(loops: Sequence[Sequence[Sequence[Numbers]]]) -> SolvedOutline:
    counts = [len(loop) for loop in loops]
    if sum(counts) > OUTLINE_CORNERS:
        raise ScriptError(
            f"an outline and its openings may have {OUTLINE_CORNERS} corners, and these have {sum(counts)}",
            "draw a curve as a corner with a radius",
            code=Code.LIMIT,
        )
    values = np.broadcast_arrays(*(value for loop in loops for corner in loop for value in corner))
    return solve_rows(counts, np.stack(values, axis=-1, dtype=float).reshape(*values[0].shape, -1, 4))


def _outline(shapes: Shapes) -> Outline:
    # A function of its own keeps this outline unequal to that of any other section.
    return Outline(partial(_points), shapes.edges, len(shapes.lines) - shapes.edges)


def _points(size: Arguments, line: int, t: Floats) -> Points:
    return points_from(*size["solved outline"].along(line, t, size["Poisson's ratio"]))


def with_exact_shear(section: Section) -> Section:
    """The section with Saint-Venant's stresses. One with formulas of its own is traced and solved."""
    if section.solved is not None:
        if not section.solved.beam_shear:
            return section
        return replace(section, solved=replace(section.solved, beam_shear=False))
    solved = _solved(_traced(section))
    return replace(section, solved=solved, outline=_outline(solved.shapes))


def _traced(section: Section) -> list[list[list[Numbers]]]:
    """The edges as loops of corners, with a chain of arcs through each curved edge."""
    count = max(_FEWEST_ARCS, _TRACING_ARCS // section.edges)
    t = np.linspace(0, 1, 2 * count + 1)[:, None]
    size = section.for_each_row(si(section.cy) + si(section.cz))
    loops: list[list[list[Numbers]]] = [[]]
    for edge in range(section.edges):
        points = section.points(edge, t)
        line = si(points.y) + 1j * si(points.z) + 0 * t * size
        if not np.ndim(size):
            line = line[:, 0]
        sweeps = 2 * np.angle((line[2::2] - line[1::2]) * np.conj(line[1::2] - line[:-1:2]))
        sweeps = np.where(np.abs(sweeps) > _ROUNDING, sweeps, 0.0)
        starts = line[:-1:2] if sweeps.any() else line[:1]
        loops[-1].extend(
            [each.real, each.imag, 0.0, sweep] for each, sweep in zip(starts, sweeps, strict=False)
        )
        first_y, first_z = loops[-1][0][:2]
        if np.all(np.abs(line[-1] - (first_y + 1j * first_z)) < _ROUNDING * size):
            loops.append([])
    require(not loops[-1], f"the edges of section {section.kind.name} do not close, so it has no outline")
    return loops[:-1]


def with_beam_shear(section: Section, where: Condition) -> Section:
    """The section with VQ/(Ib) along its outline. Refuses the rows `where` it is sheared and has none."""
    solved = section.solved
    if solved is None or solved.beam_shear:
        return section
    curved = solved.by_row(lambda shape: np.abs(shape.drawing.given.arcs.sweep).max()) > 0
    require(
        np.logical_not(where & (curved | (si(section.Iyz) != 0))),
        f"VQ/(Ib) cannot find the worst point of this {section.kind.name}, as it has a radius or an Iyz",
        "leave out shear= for Saint-Venant's flexure, or name a level with y=",
    )
    return replace(section, solved=replace(solved, beam_shear=True))


def require_shape(section: Section, purpose: str) -> None:
    """Refuse a section that is known only by its properties."""
    if not section.has_shape:
        raise ScriptError(
            f"{purpose} needs the section's outline, and section {section.kind.name} has none",
            "describe its shape, as with section polygon",
        )


def sides_of(section: Section) -> Sides:
    """The outline as it was given, without solving it. Raises ScriptError if the edges do not close."""
    solved = section.solved
    if solved is None:
        starts, ends, sweeps = [], [], []
        for loop in _traced(section):
            corners = [y + 1j * z for y, z, _, _ in loop]
            starts += corners
            ends += [*corners[1:], corners[0]]
            sweeps += [corner[3] for corner in loop]
        return Sides.between(*(np.stack(each, axis=-1) for each in (starts, ends, sweeps)))
    slots, scale = [each.drawing.given.slots for each in solved.shapes.each], solved.scale[..., None]
    centroid = np.array([[each.centroid] for each in solved.shapes.each])
    start, end, sweep = (np.array([vars(each)[name] for each in slots]) for name in ("start", "end", "sweep"))
    index = solved.index
    return Sides.between((start - centroid)[index] * scale, (end - centroid)[index] * scale, sweep[index])


def points_at(section: Section, y: Quantity, z: Quantity, nu: Numbers) -> Points:
    """Saint-Venant's stresses at a point from the centroid, one for each row. Refuses a point outside."""
    solved = with_exact_shear(section).solved
    assert solved is not None
    point = np.asarray(si(y) + 1j * si(z))[()]
    return points_from(point, solved.at(point, nu))
