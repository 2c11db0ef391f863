"""A part: its sections, material, supports, loads and notches."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, TypeVar

import numpy as np

from mdsl.arrays import Floats, Indices
from mdsl.calculation.refusals import require
from mdsl.calculation.rows import count_rows, is_zero
from mdsl.calculation.worksheet import Working
from mdsl.errors import Code, ScriptError, Span
from mdsl.mechanics.beams.beam import Beam
from mdsl.mechanics.beams.layout import Layout, in_rows
from mdsl.mechanics.beams.sway import warn_of_sway
from mdsl.mechanics.beams.thrust import warn_of_thrust
from mdsl.mechanics.model.cycle import Cycle
from mdsl.mechanics.model.loading import Loading
from mdsl.mechanics.model.loads import (
    AboutShearCentre,
    DistributedLoad,
    Impact,
    PointLoad,
    Pressure,
    Resultants,
    Segment,
    Support,
)
from mdsl.mechanics.model.material import Material
from mdsl.mechanics.model.notch import Notch
from mdsl.mechanics.model.section import Section
from mdsl.mechanics.model.segments import section_by_row, slimmer
from mdsl.mechanics.stress.tensor import Stress
from mdsl.units.registry import Q, Quantity, si
from mdsl.wording import listing, suggestion

Item = TypeVar("Item")


@dataclass(frozen=True, kw_only=True)
class Part:
    """A structure and the loads on it. Each value is a scalar, or has one entry for each row.

    `segments` run from x = 0, and with no `supports` the part is built in there. The fields of the loads
    are those of `Loading`. Where one section takes its forces through the centroid, `resultants.T` reads
    as the torque about the shear centre. `cycle` may be given as a mapping, as for `Cycle.from_names`.
    """

    segments: tuple[Segment, ...] = ()
    material: Material = field(default_factory=Material)
    resultants: Resultants | None = None
    supports: tuple[Support, ...] = ()
    point_loads: tuple[PointLoad, ...] = ()
    distributed_loads: tuple[DistributedLoad, ...] = ()
    notches: tuple[Notch, ...] = ()
    pressure: Pressure | None = None
    stress: Stress | None = None
    cycle: Cycle | None = None
    # Things of a plugin's own types. Each is a frozen dataclass, so that its arrays count as rows.
    items: tuple[object, ...] = ()
    # Any array with an entry for each row. It gives the part rows where none of its own values has them.
    cases: Floats | None = field(default=None, repr=False)
    # Places where nothing stands, but which end a cell, and which a part with no length reaches to.
    reaches: tuple[Quantity, ...] = field(default=(), repr=False)
    # Whether its own weight is a load, in -y. That belongs to the structure, so it acts under each loading.
    own_weight: bool = False
    # For an estimate of that weight, a density to take in place of the material's.
    weighing_density: Quantity | None = field(default=None, repr=False)
    # Whether it bends as Timoshenko's beam, and not as Euler and Bernoulli's.
    shear_deflection: bool = False
    # The labels of the discs and wheels whose masses went with `clear loads`, and have not come back.
    cleared_masses: tuple[str, ...] = field(default=(), repr=False)

    def __post_init__(self) -> None:
        # Criteria read these two fields directly, so each is put in its final form here.
        if self.cycle is not None and not isinstance(self.cycle, Cycle):
            object.__setattr__(self, "cycle", Cycle.from_names(self.cycle))
        if self.resultants and len(self.segments) == 1 and self.segments[0].loaded_at_centroid:
            object.__setattr__(self, "resultants", _about_shear_centre(self.resultants, self.segments[0]))

    @cached_property
    def rows(self) -> int | None:
        """The number of rows, or None if the part holds no arrays."""
        return count_rows(self)

    @property
    def is_line(self) -> bool:
        """Whether supports or loads stand at places along the part."""
        return bool(self.supports or self.point_loads or self.distributed_loads)

    @property
    def has_extent(self) -> bool:
        """Whether anything gives the part a length."""
        return self.is_line or any(s.length is not None for s in self.segments) or bool(self._marks)

    @property
    def has_placed_loads(self) -> bool:
        """Whether any load acts at a place or along a length, as the part's own weight does."""
        return bool(self.point_loads or self.distributed_loads or self.own_weight)

    @property
    def has_section_loads(self) -> bool:
        """Whether there is any load or pressure. A stress or a cycle does not count."""
        return bool(self.resultants or self.has_placed_loads or self.pressure)

    @property
    def _marks(self) -> list[tuple[Quantity, Span | None]]:
        notches = [(x, each.origin) for each in self.notches for x in (each.x, each.end) if x is not None]
        return [*notches, *((x, None) for x in self.reaches)]

    @property
    def loading(self) -> Loading:
        """The loads as they were given, apart from the structure."""
        resultants = self.resultants
        return Loading(
            resultants=resultants.as_given() if isinstance(resultants, AboutShearCentre) else resultants,
            point_loads=self.point_loads,
            distributed_loads=self.distributed_loads,
            pressure=self.pressure,
            stress=self.stress,
            cycle=self.cycle,
        )

    def under(self, loading: Loading) -> "Part":
        """The same structure, with `loading` in place of all its own loads."""
        return replace(self, **vars(loading))

    def under_each(self, loadings: Iterable[Loading]) -> tuple["Part", ...]:
        """The same structure under each loading, all laid over the same places.

        The parts have the same length, rows and cells, so `loads_at` reads each at the same sections.
        With no length of its own, the structure reaches to the farthest load of any loading.
        Raises ScriptError if a load is off the part, or the loadings differ in their number of rows.
        """
        parts = [self.under(each) for each in loadings]
        counts = {each.rows for each in parts if each.rows is not None}
        if len(counts) > 1:
            raise ScriptError("the loadings have different numbers of rows", code=Code.ARGUMENT)
        cases = np.broadcast_to(0.0, counts.pop()) if counts else None
        all_loads = Loading(
            point_loads=tuple(load for each in parts for load in each.point_loads),
            distributed_loads=tuple(load for each in parts for load in each.distributed_loads),
        )
        whole = self.under(all_loads)
        places = [each._load_places(whole) for each in parts]
        laid_out = []
        for index, part in enumerate(parts):
            of_others = [x for group in places[:index] + places[index + 1 :] for x in group]
            laid_out.append(replace(part, reaches=(*self.reaches, *of_others), cases=cases))
        return tuple(laid_out)

    def _load_places(self, whole: "Part") -> list[Quantity]:
        """Where the loads act, start and stop. One with an open end runs to the end of `whole`."""
        if not (self.point_loads or self.distributed_loads):
            return []
        start, end = (Q(np.squeeze(x)[()], "m") for x in (whole._layout.start, whole._layout.end))
        places = [each.x for each in self.point_loads]
        for each in self.distributed_loads:
            places += [start if each.start is None else each.start, end if each.end is None else each.end]
        return places

    @cached_property
    def _layout(self) -> Layout:
        """The places along the part. Unlike `beam`, it does not need the loads to be in balance."""
        places = [(each.x, each.origin) for each in self.point_loads] + self._marks
        return Layout(self.segments, self.supports, places, self.distributed_loads, not self.supports)

    def loads_at(self, x: Quantity, side: Literal["left", "right"] = "right") -> Resultants:
        """The internal loads just to one `side` of `x`; at an end of the part, those just inside it.

        `x` and the result are scalars, or have one entry for each row. Refuses an `x` off the part.
        """
        if not self.has_extent:
            return self.resultants or Resultants()
        cells, rows = self._cells_beside(self.beam.layout, x)
        return self.beam.loads_at(cells[side], rows, si(x))

    def segment_at(self, x: Quantity) -> Indices:
        """The index of the segment under `x`, or of the slimmer one at a step.

        `x` and the result are scalars, or have one entry for each row.
        Refuses an `x` beyond the part's length, and a part whose sections are not all sized.
        """
        sections = self._sized_sections()
        if len(sections) == 1 and self.segments[0].length is None:
            return np.zeros(self.rows or np.shape(si(x)), dtype=np.intp)[()]
        layout = self._layout
        cells, rows = self._cells_beside(layout, x)
        left, right = (in_rows(layout.segment, cells[side], rows) for side in ("left", "right"))
        return slimmer(sections, left, right)[()]

    def section_at(self, x: Quantity) -> Section:
        """The section under `x`, or the slimmer one at a step. Its sizes may differ from row to row.

        Refuses what `segment_at` does, and rows that lie on different kinds of section.
        """
        return section_by_row(self._sized_sections(), np.atleast_1d(self.segment_at(x)))

    def _sized_sections(self) -> list[Section]:
        self.need_section("this")
        sections = [each.section for each in self.segments if each.section]
        if len(sections) < len(self.segments):
            help = "give the shaft, or solve for its size first"
            raise ScriptError("this needs the size of the section", help)
        return sections

    def _cells_beside(self, layout: Layout, x: Quantity) -> tuple[dict[str, Indices], Indices]:
        """The cell on each side of `x`, and the number of each row; scalars for one place in one row."""
        layout.require_inside(si(x))
        shape = (self.rows,) if self.rows else np.shape(si(x))
        touching = layout.cells_touching(np.broadcast_to(si(x), shape))
        first, last = touching.argmax(axis=0), len(touching) - 1 - touching[::-1].argmax(axis=0)
        cells = {"left": first.reshape(shape), "right": last.reshape(shape)}
        return cells, np.arange(first.size).reshape(shape)

    def items_of(self, cls: type[Item]) -> tuple[Item, ...]:
        """The items that are instances of `cls`, in the order they were given."""
        return tuple(each for each in self.items if isinstance(each, cls))

    def support(self, name: str) -> Support:
        """The bearing or fixed support called `name`. Raises ScriptError if there is none."""
        by_name = {each.name: each for each in self.supports}
        if name not in by_name:
            known = f"its supports are {listing(by_name)}" if by_name else "it has no supports"
            help = suggestion(name, by_name) or known
            raise ScriptError(f"the part has no support called {name}", help, code=Code.UNKNOWN_NAME)
        return by_name[name]

    def without_notches(self) -> "Part":
        """The plain part. It is as long as this one, even where a notch set the length."""
        return replace(self, notches=(), reaches=tuple(x for x, _ in self._marks))

    def state_assumptions(self, work: Working) -> None:
        """Say how the part is held where its description leaves that open."""
        if self.supports:
            thrusts = self._thrusts()
            warn_of_thrust(self.supports, thrusts, work)
            if any(each.stiffness is not None for each in self.supports) and not all(map(is_zero, thrusts)):
                warn_of_sway(self.beam, work)
        elif self.has_extent:
            work.assume("with no supports, the part carries its loads as a cantilever, built in at x = 0")
        if self.own_weight:
            work.assume("the part's own weight acts in -y")
        if any(each.loaded_at_centroid for each in self.segments):
            work.assume(
                "forces and reactions act at the centroid, so T includes their torque about the shear centre"
            )

    def _thrusts(self) -> list[Floats]:
        """The axial loads, with each distributed one as two triangles."""
        thrusts = [si(each.Fx) for each in self.point_loads]
        for each in self.distributed_loads:
            if not all(map(is_zero, each.at_ends("x"))):
                ends = (Q(np.squeeze(x)[()], "m") for x in (self._layout.start, self._layout.end))
                start, end = each.reach(*ends)
                thrusts += [load * (end - start) / 2 for load in each.at_ends("x")]
        return thrusts

    def _density_as_load(self) -> Quantity | None:
        if not self.own_weight:
            return None
        if self.weighing_density is not None:
            return self.weighing_density
        return self.material.need("density", "selfweight")

    @cached_property
    def beam(self) -> Beam:
        """The part solved along its length: reactions, internal loads and deflection.

        Raises ScriptError if it has no length, is free to move, has a load off it or unbalanced torques.
        """
        if not self.has_extent:
            raise ScriptError("the part has no length", "give length= on the shaft or section")
        loads = (self.point_loads, self.distributed_loads, self.resultants)
        for each in self.point_loads:
            if isinstance(each, Impact) and each.modulus is not None:
                require(
                    si(each.modulus) == si(self.material.need("E", "impact")),
                    "the impact was worked out with the material's E, so this cannot have another",
                    "give E on the material",
                )
        return Beam(
            self.segments,
            self.supports,
            *loads,
            self._marks,
            self.rows,
            self.material,
            density=self._density_as_load(),
            shear_deflection=self.shear_deflection,
        )

    def need_section(self, purpose: str) -> None:
        """Raise ScriptError, naming `purpose`, if the part has no section."""
        if not self.segments:
            raise ScriptError(f"{purpose} needs a section", "give one first, such as shaft d=50mm")

    def need_length(self, purpose: str) -> None:
        """Refuse a part whose length is not known. The place of a notch says only that it is no shorter."""
        if not self.is_line and all(each.length is None for each in self.segments):
            raise ScriptError(
                f"the part has no length, which {purpose} needs", "give length= on the shaft or section"
            )

    def need_loads(self, purpose: str) -> None:
        """Refuse a part with no loads, or with loads that `purpose` would drop."""
        if self.cycle is not None:
            raise ScriptError(
                f"{purpose} cannot use a cycle, which is for the fatigue criteria",
                "write clear loads, then give the peak loads with load",
            )
        if self.stress is not None:
            raise ScriptError(f"{purpose} needs loads, and cannot use a stress", "write clear loads first")
        if not self.has_section_loads:
            raise ScriptError(f"{purpose} needs a load", "give one first, such as load T=1kN*m")


def _about_shear_centre(loads: Resultants, segment: Segment) -> Resultants:
    """Add the torque of the shear forces, unless `loads` come from a part that has added it already."""
    if isinstance(loads, AboutShearCentre):
        return loads
    arm_y, arm_z = segment.torque_arms()
    torque = Q(si(loads.T) + arm_y * si(loads.Vy) + arm_z * si(loads.Vz), "N*m")
    return AboutShearCentre(loads.P, loads.Vy, loads.Vz, torque, loads.My, loads.Mz, torque - loads.T)
