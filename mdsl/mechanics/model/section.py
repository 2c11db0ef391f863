"""Cross-sections: what a section plugin provides, and a section of a given size."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import zip_longest
from typing import TYPE_CHECKING, Any, NamedTuple, cast

import numpy as np

from mdsl.arrays import Condition, Floats, Numbers, Vectors
from mdsl.calculation.parameters import Arguments, Declared, checked
from mdsl.calculation.refusals import blaming, require
from mdsl.calculation.rows import count_rows, is_zero
from mdsl.calculation.worksheet import Note, Working
from mdsl.errors import PluginError
from mdsl.mechanics.model.meanings import PART_MEANINGS
from mdsl.mechanics.model.not_given import NotGiven
from mdsl.mechanics.outlines.saint_venant import POISSON
from mdsl.mechanics.outlines.scaled import Shears, SolvedOutline
from mdsl.units import kinds
from mdsl.units.registry import Q, Quantity, si

if TYPE_CHECKING:
    from mdsl.mechanics.model.loads import Resultants
# The y and z components of a shear stress, for a load of one.
Shear = tuple[Quantity, Quantity]

_PER_MOMENT = kinds.Kind("a stress per unit torque (1/length³)", "1/mm^3", "1/in^3")
_PER_FORCE = kinds.Kind("a stress per unit force (1/length²)", "1/mm^2", "1/in^2")
_AT_CENTROID = Q(0, "m")
_NO_PRODUCT = Q(0, "m^4")
# An Iyz below this share of sqrt(Iy Iz) is only rounding.
_NEGLIGIBLE_PRODUCT = 1e-9
_FIBRE_SAMPLES = 129


class Points(NamedTuple):
    """Points of a section, with their shear stress per unit of T, Vy and Vz.

    `y` and `z` are lengths from the centroid. Each shear is a pair of its y and z components, in 1/length³
    for `torsion` and 1/length² for the others. All broadcast to one shape, whose last axis is the rows.
    A section that leaves a shear out refuses that load.
    """

    y: Quantity
    z: Quantity
    torsion: Shear | None = None
    shear_y: Shear | None = None
    shear_z: Shear | None = None


def points_from(place: Vectors, shears: Shears) -> Points:
    """From complex numbers y + iz, in SI."""
    units = ("1/m^3", "1/m^2", "1/m^2")
    pairs = [(Q(each.real, unit), Q(each.imag, unit)) for each, unit in zip(shears, units, strict=True)]
    return Points(Q(place.real, "m"), Q(place.imag, "m"), *pairs)


class Outline(NamedTuple):
    """The lines of a section along which its worst point is sought, numbered from 0.

    The `edges` are smooth, and trace the outside from +y toward +z, then any hole the other way.
    `inner_lines` more follow them, for places inside the section that can govern.

    `points(size, line, t)` gives the `Points` at `t`, from 0 to 1, along one line. `size` holds the
    arguments and the properties by name, each one value or an array of rows. `t` broadcasts against those:
    it is one value, (rows,), (samples, 1) or (samples, rows). mdsl may ask for only some of the rows, so
    take whatever differs between rows from `size`. The counts of lines hold for all rows.
    """

    points: Callable[[Arguments, int, Floats], Points]
    edges: int
    inner_lines: int = 0


@dataclass(frozen=True, kw_only=True)
class Properties:
    """A section's properties, about axes through the centroid. Each is one value or (rows,).

    `A`, `Iy`, `Iz`, the torsion constant `J`, and the distances `cy` and `cz` to the farthest fibres must
    be positive. One that is not known is `not_given(...)`. `Iyz` is the product of area,
    the integral of y z dA.

    `thickness` picks a library material's size band. `diameter` and `bore` mark a circular section,
    whose edge 0 is the outside from the top toward +z, and edge 1 the bore the other way round.
    `ys` and `zs` place the shear centre, from the centroid. `Cw` is the warping constant, which only
    the estimates of buckling use. `outline` is for a section whose lines depend on its size, and takes the
    place of its kind's `points`, `edges` and `inner_lines`. `yc` and `zc` are the centroid in the coordinates
    that the section was given in. Only `outline_properties` sets `solved`.
    """

    A: Quantity
    Iy: Quantity
    Iz: Quantity
    J: Quantity
    cy: Quantity
    cz: Quantity
    thickness: Quantity | None = None
    diameter: Quantity | None = None
    bore: Quantity | None = None
    ys: Quantity = _AT_CENTROID
    zs: Quantity = _AT_CENTROID
    Cw: Quantity | None = None
    Iyz: Quantity = _NO_PRODUCT
    outline: Outline | None = None
    yc: Quantity = _AT_CENTROID
    zc: Quantity = _AT_CENTROID
    solved: SolvedOutline | None = None


class Wall(NamedTuple):
    """A flat wall, in metres, from `start` to `end` (y, z) along its middle line.

    Other walls hold both edges, or only `start` if it is an `outstand`. `torsion` is the shear stress
    that a unit torque sends round a closed section, in 1/m³. Each number is one value or (rows,).
    """

    start: tuple[Numbers, Numbers]
    end: tuple[Numbers, Numbers]
    thickness: Numbers
    outstand: bool = False
    torsion: Numbers = 0.0


def _walls_of(solved: SolvedOutline, outstand: bool) -> list[Wall]:
    """The outstands, or the other walls. A row with fewer than the rest is given walls of no width."""
    by_shape = [
        [(each.start, each.end, each.thickness, torsion) for each, torsion in shape.walls
         if each.outstand == outstand]
        for shape in solved.shapes.each
    ]  # fmt: skip
    walls = []
    for of_each_shape in zip_longest(*by_shape, fillvalue=(0j, 0j, 1.0, 0.0)):
        start, end, thickness, torsion = (
            np.array(each)[solved.index] for each in zip(*of_each_shape, strict=True)
        )
        ends = [(each.real * solved.scale, each.imag * solved.scale) for each in (start, end)]
        walls.append(Wall(ends[0], ends[1], thickness * solved.scale, outstand, torsion / solved.scale**3))
    return walls


def _no_points(size: Arguments, line: int, t: Floats) -> Points:
    raise NotImplementedError("it has no points")


@dataclass(frozen=True, kw_only=True)
class SectionType(Declared):
    """A kind of section.

    `properties(size, work)` gives the `Properties` for the arguments in `size`, and may `require` that they
    fit together. `points`, `edges` and `inner_lines` are as in `Outline`; leave them out if the properties
    hold an outline. `walls(size)`, if given, lists the flat walls for the estimate of local buckling;
    without it, they are found from the outline that `outline_properties` was given.
    The `assumptions` are stated with each result. A kind that `takes_openings` finds them in
    `size["openings"]`, as a tuple with the arguments of each `opening` command.

    A kind whose shape is not known has `points` that raise MissingProperty. Its `bounded(section, loadings)`
    gives the section with an outline on which the stresses from those loads are at least the true ones.

    `shear_coefficient(size, axis, nu)` gives Timoshenko's coefficient for a force along `axis`, "y" or "z",
    as a bare number or (rows,). `shear_source` says in a note where it comes from. Where the function is left
    out or gives None, the coefficient is worked out from the outline.
    """

    properties: Callable[[Arguments, Working], Properties]
    points: Callable[[Arguments, int, Floats], Points] = _no_points
    edges: int = 0
    inner_lines: int = 0
    assumptions: tuple[Note | str, ...] = ()
    walls: Callable[[Arguments], Sequence[Wall]] | None = None
    takes_openings: bool = False
    bounded: "Callable[[Section, Sequence[Resultants]], Section] | None" = None
    shear_coefficient: Callable[[Arguments, str, Numbers], Numbers | None] | None = None
    shear_source: str = "by the section's own formula"

    def sized(self, size: Arguments, work: Working | None = None) -> "Section":
        """The section of this size, such as `{"d": Q(50, "mm")}`, with its formulas written on `work`.

        Raises ScriptError for a size that is refused, and PluginError if the plugin fails or gives a value
        of the wrong kind.
        """
        plugin, work = f"section {self.name}", work or Working()
        with blaming(plugin):
            properties = self.properties(size, work.scope(**size).defining(PART_MEANINGS).owned_by(self))
            for name, dimension in _PROPERTY_KINDS.items():
                if isinstance(getattr(properties, name), NotGiven):
                    continue
                value = checked(getattr(properties, name), dimension, plugin, name)
                require(value.magnitude > 0, f"{plugin} gave a value for {name} that is not positive")
            for name in ("ys", "zs", "yc", "zc"):
                checked(getattr(properties, name), kinds.LENGTH, plugin, name)
            product = _checked_product(properties, plugin)
            kind = self._with_outline(properties.outline, plugin)
        for assumption in self.assumptions:
            work.assume(assumption)
        if properties.solved is not None:
            # The outline now holds the lists of corners, and the rest of the size become a result's fields.
            size = {name: value for name, value in size.items() if not isinstance(value, tuple)}
        return Section(kind=kind, size=dict(size), **vars(replace(properties, Iyz=product)))

    def _with_outline(self, outline: Outline | None, plugin: str) -> "SectionType":
        """The kind as a sized section holds it, so that `section.kind.edges` is that section's own count."""
        if outline is None:
            if self.points is _no_points:
                raise PluginError(
                    f"{plugin} has no outline", "give points and edges, or an Outline in its properties"
                )
            return self
        if outline.edges < 1 or outline.inner_lines < 0:
            raise PluginError(f"{plugin} gave an outline with no edges, or a negative count of inner lines")
        return replace(self, **outline._asdict())


def _checked_product(properties: Properties, plugin: str) -> Quantity:
    """Iyz, with zero in place of rounding."""
    if properties.Iyz is _NO_PRODUCT:
        return _NO_PRODUCT
    product = si(checked(properties.Iyz, kinds.SECOND_MOMENT, plugin, "Iyz"))
    share = np.abs(product) / np.sqrt(si(properties.Iy) * si(properties.Iz))
    require(share < 1, f"{plugin} gave an Iyz whose square is not below Iy Iz")
    return Q(product * (share > _NEGLIGIBLE_PRODUCT) + 0.0, "m^4")


_PROPERTY_KINDS = {"A": kinds.AREA, "cy": kinds.LENGTH, "cz": kinds.LENGTH} | dict.fromkeys(
    ("Iy", "Iz", "J"), kinds.SECOND_MOMENT
)


@dataclass(frozen=True, kw_only=True)
class Section(Properties):
    """A section of a given size: its properties, its outline, and the arguments `size` of its `kind`.

    `through` says where a transverse force with no offset acts: "centroid" or "shearcentre". None means
    that the script does not say, and the shear centre is taken.
    """

    kind: SectionType
    size: dict[str, Quantity]
    through: str | None = None

    @property
    def has_shape(self) -> bool:
        """False for a section that is known only by its properties."""
        return self.kind.bounded is None

    def has(self, name: str) -> bool:
        """Whether a property, such as "Iy", is known. Using one that is not raises MissingProperty."""
        return not isinstance(getattr(self, name), NotGiven)

    def scale_along(self, axis: str) -> Numbers:
        """A length to compare coordinates along "y" or "z" with: cy or cz, or one metre if it is unknown."""
        return si(getattr(self, f"c{axis}")) if self.has(f"c{axis}") else 1.0

    def for_each_row(self, value: Numbers) -> Floats:
        """`value` as (rows,) if any size has rows. The outer sizes may be single while a wall has rows."""
        values: Floats = value + np.zeros(count_rows(self) or ())
        return values

    def carrying(self, *loadings: "Resultants") -> "Section":
        """The section on whose lines to seek the worst point under these loads; itself if it has a shape.

        Raises MissingProperty if the loads need a property that it was not given.
        """
        return self if self.kind.bounded is None else self.kind.bounded(self, loadings)

    @property
    def Zy(self) -> Quantity:
        """The section modulus for My."""
        return Q(si(self.Iy) / si(self.cz), "m^3")

    @property
    def Zz(self) -> Quantity:
        """The section modulus for Mz."""
        return Q(si(self.Iz) / si(self.cy), "m^3")

    @property
    def I1(self) -> Quantity:
        """The larger principal second moment of area."""
        about_y, about_z = si(self.Iy), si(self.Iz)
        return Q((about_y + about_z) / 2 + np.hypot((about_y - about_z) / 2, si(self.Iyz)), "m^4")

    @property
    def I2(self) -> Quantity:
        """The smaller principal second moment of area."""
        return Q((si(self.Iy) * si(self.Iz) - si(self.Iyz) ** 2) / si(self.I1), "m^4")

    @property
    def top(self) -> Quantity:
        """From the centroid to the top fibre."""
        return self._to_fibre(1)

    @property
    def bottom(self) -> Quantity:
        """From the centroid to the bottom fibre, as a positive length."""
        return self._to_fibre(-1)

    def _to_fibre(self, sign: int) -> Quantity:
        if self.solved is not None:
            return Q(self.solved.by_row(lambda shape: shape.reach[1 - sign], 1), "m")
        t, farthest = np.linspace(0, 1, _FIBRE_SAMPLES)[:, None], self.for_each_row(self.scale_along("y"))
        levels = [sign * si(self.points(edge, t).y) + 0 * t * farthest for edge in range(self.edges)]
        return Q(np.max(levels, axis=(0, 1)).reshape(np.shape(farthest))[()], "m")

    def require_principal_axes(self, purpose: str) -> None:
        """Refuse the rows with a product of area, for a `purpose` that takes y and z as principal axes."""
        if not is_zero(self.Iyz):
            require(
                si(self.Iyz) == 0,
                f"section {self.kind.name} has Iyz = {{Iyz}}, and unsymmetric bending is not worked out "
                f"for {purpose}",
                "describe the section about its principal axes, and turn the loads with it",
                Iyz=self.Iyz,
            )

    def warn_of_sharp_corners(self, work: Working, where: Condition, slight: Condition = False) -> None:
        """Warn, for the rows `where` it is sheared, if a solved outline has a sharp inner corner.

        In the rows where the shear is `slight`, it is only a note.
        """
        solved = self.solved
        if solved is None:
            return
        sharp = solved.by_row(lambda shape: len(shape.drawing.sharp)) * where
        if not np.any(sharp):
            return
        corner = np.array([np.append(each.drawing.sharp, 0)[0] for each in solved.shapes.each])[solved.index]
        centroid = np.array([each.centroid for each in solved.shapes.each])[solved.index]
        place = (corner - centroid) * solved.scale
        message = (
            "the shear stress at a sharp inner corner is infinite; a radius of {r} was used for the corner "
            "at y = {y}, z = {z} from the centroid"
            + (", and likewise for the others" if np.max(sharp) > 1 else "")
        )
        values: dict[str, Any] = {
            "r": Q(solved.by_row(lambda shape: np.append(shape.drawing.stand_in, 0)[0], 1), "m"),
            "y": Q(place.real, "m"),
            "z": Q(place.imag, "m"),
        }
        help = "give the radius that the part has there, with r= on a polygon, angle, ibeam, channel or tee"
        work.warn(message, help, where=(sharp > 0) & np.logical_not(slight), topic="sharp-corner", **values)
        if np.any((sharp > 0) & slight):
            work.assume(message, **values)

    @property
    def edges(self) -> int:
        """How many smooth edges the outline has. They are the first of the `lines`."""
        return (self.outline or self.kind).edges

    @property
    def inner_lines(self) -> int:
        """How many lines inside the section follow the edges."""
        return (self.outline or self.kind).inner_lines

    @property
    def lines(self) -> int:
        """How many lines `points` can be asked for."""
        return self.edges + self.inner_lines

    @cached_property
    def _named(self) -> Arguments:
        return {name: getattr(self, name) for name in (*_PROPERTY_KINDS, "yc", "zc")} | self.size

    @property
    def walls(self) -> Sequence[Wall]:
        """The flat walls that the kind lists, or else those of a solved outline.

        Raises PluginError if the plugin fails.
        """
        if self.kind.walls is None and self.solved is not None:
            return [*_walls_of(self.solved, outstand=True), *_walls_of(self.solved, outstand=False)]
        with blaming(f"section {self.kind.name}"):
            return self.kind.walls(self._named) if self.kind.walls else ()

    def points(self, edge: int, t: Numbers, nu: Numbers = POISSON) -> Points:
        """The points at `t`, from 0 to 1, along line `edge`. See `Outline` for the shapes.

        Poisson's ratio `nu` bears only on the flexure of a solved outline.
        Raises PluginError if the plugin fails, or gives a value of the wrong kind.
        """
        plugin = f"section {self.kind.name}"
        size = self._named
        if self.solved is not None:
            size = {**size, "solved outline": self.solved, "Poisson's ratio": nu}
        with blaming(plugin):
            points = (self.outline or self.kind).points(size, edge, cast(Floats, t))
            checked(points.y, kinds.LENGTH, plugin, "y")
            checked(points.z, kinds.LENGTH, plugin, "z")
            for name, kind in (("torsion", _PER_MOMENT), ("shear_y", _PER_FORCE), ("shear_z", _PER_FORCE)):
                if (pair := getattr(points, name)) is not None:
                    along_y, along_z = pair
                    checked(along_y, kind, plugin, name)
                    checked(along_z, kind, plugin, name)
        return points
