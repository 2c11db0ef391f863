"""A part solved along its length: its reactions and its internal loads as exact functions of x."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple, overload

import numpy as np
from numpy.typing import NDArray

from mdsl.arrays import Condition, Floats, Indices, Mask, Numbers
from mdsl.calculation.refusals import pointing_at, require
from mdsl.calculation.rows import is_zero
from mdsl.calculation.worksheet import Working
from mdsl.errors import ScriptError, Span
from mdsl.mechanics.beams.layout import Layout, at_nodes, in_rows, stack, sum_from_left, sum_from_right
from mdsl.mechanics.beams.reactions import Bending, Rod, Spread, bend, bending_reactions, rod_reactions
from mdsl.mechanics.beams.redundancy import Flexibility, redistribution
from mdsl.mechanics.beams.shear_coefficient import modulus_ratio, shear_coefficient, state_shear_coefficients
from mdsl.mechanics.beams.thrust import shares_thrust, thrust_reactions
from mdsl.mechanics.model.loads import (
    GRAVITY,
    AboutShearCentre,
    DistributedLoad,
    PointLoad,
    Resultants,
    Segment,
    Support,
)
from mdsl.mechanics.model.material import Material
from mdsl.units.registry import Q, Quantity, si

_COMPONENTS = ("Fx", "Fy", "Fz", "T", "My", "Mz")
# Torques may miss balance by this share of the largest, as rounded figures do.
_TORQUE_SLACK = 0.01
# Torques that differ by less than this share are equal.
_SAME_TORQUE = 1e-9
# Sums that should cancel leave this share of their terms behind.
_ROUNDING = 1e-13
# A search finds the largest moment's place to about six figures, which leaves this share of a cell's shear.
_AT_A_PEAK = 2e-6
# The share of the loads that the reactions may leave unbalanced.
_EQUILIBRIUM = 1e-8


class _PlaneLoads(NamedTuple):
    """The forces and couples at the nodes, and the load spread on the cells."""

    forces: Floats
    couples: Floats
    spread: Spread

    @property
    def is_unloaded(self) -> bool:
        return all(map(is_zero, (self.forces, self.couples, *self.spread)))


class Beam:
    """A part's reactions and internal loads. Bare numbers are in SI units.

    The rods `x` and `torque` and the planes `y` and `z` hold (cells, rows) arrays on `layout`, with one
    column where all rows agree. They leave out `everywhere`, the resultants at every section; `loads_at` adds
    those. With a `density`, its own weight is a load.
    Raises ScriptError if the part is free to move, a load is off it, or the torques do not balance.
    """

    def __init__(
        self,
        segments: Sequence[Segment],
        supports: Sequence[Support],
        point_loads: Sequence[PointLoad],
        spread: Sequence[DistributedLoad],
        everywhere: Resultants | None,
        marks: Sequence[tuple[Quantity, Span | None]],
        rows: int | None,
        material: Material,
        *,
        density: Quantity | None = None,
        shear_deflection: bool = False,
    ):
        self.material, self.density, self.shear_deflection = material, density, shear_deflection
        self.segments, self.point_loads, self.spread, self.rows = segments, point_loads, spread, rows
        self.built_in = not supports
        self.supports = tuple(supports) or (Support("root", Q(0, "m"), fixed=True),)
        self.everywhere = everywhere or Resultants()
        self.fixed = np.array([each.fixed for each in self.supports])
        if len(self.supports) == 1 and not self.fixed[0]:
            message = "the shaft is free to move: one bearing cannot hold it"
            raise ScriptError(message, "add a second bearing, or make the support fixed", supports[0].origin)
        places = [(each.x, each.origin) for each in point_loads]
        self.layout = Layout(segments, self.supports, [*places, *marks], spread, self.built_in)
        self._require_supports_apart()

        unloaded = [0.0] * len(self.supports)
        applied = {
            name: stack([*unloaded, *(si(getattr(p, name)) for p in point_loads)]) for name in _COMPONENTS
        }
        self.torque_gap: Numbers = 0.0
        if not self.fixed.any():
            applied["T"] = self._balanced(applied["T"])
        nodal = {name: self.layout.in_order(values) for name, values in applied.items()}
        self._reactions: dict[str, Floats] = {}
        self.x = self._solve_axial(nodal["Fx"], self._spread_on_cells("x"))
        self.y, self.z = self._solve_planes(nodal)
        self.torque = self._solve_torque(nodal["T"], self._torque_of_shear())

    @overload
    def plain(self, values: Numbers) -> Floats: ...

    @overload
    def plain(self, values: Condition) -> Mask: ...

    def plain(self, values: Numbers | Condition) -> Floats | Mask:
        """A value for each row, as a scalar if the part has no rows."""
        flat: NDArray[Any] = np.reshape(values, -1)
        return flat[0] if self.rows is None else np.broadcast_to(flat, self.rows)

    @property
    def start(self) -> Quantity:
        return Q(self.plain(self.layout.start), "m")

    @property
    def end(self) -> Quantity:
        return Q(self.plain(self.layout.end), "m")

    @cached_property
    def reactions(self) -> tuple[PointLoad, ...]:
        """What each support puts on the part."""

        def components(index: int) -> dict[str, Any]:
            return {
                name: Q(self.plain(each[index]) + 0.0, "N" if name[0] == "F" else "N*m")
                for name, each in self._reactions.items()
            }

        return tuple(
            PointLoad(each.x, label=each.name, **components(i)) for i, each in enumerate(self.supports)
        )

    @cached_property
    def curved(self) -> Mask:
        """For each cell and row, whether any internal load is not linear in x. None is more than cubic."""
        curved: Mask = self.y.spread.is_loaded | self.z.spread.is_loaded | (self.x.spread.taper != 0)
        return curved

    @cached_property
    def varying(self) -> Mask:
        """For each cell and row, whether any internal load changes along it."""
        varying: Mask = self.curved | (self.y.shear != 0) | (self.z.shear != 0) | self.x.spread.is_loaded
        return varying

    @cached_property
    def axial(self) -> Floats:
        """The least axial force in each cell, which is its largest compression."""
        if is_zero(self.x.spread.is_loaded):
            return self.x.right
        length, (load, taper) = self.layout.length, self.x.spread
        turn = np.clip(-load / np.where(taper == 0, np.inf, taper), 0, length)
        return np.minimum(np.minimum(self.x.right, self.x.at(length)), self.x.at(turn))

    @property
    def redundant(self) -> bool:
        """Whether statics alone does not give the reactions in bending."""
        return bool(len(self.fixed) + self.fixed.sum() > 2)

    @property
    def has_springs(self) -> bool:
        return any(each.stiffness is not None for each in self.supports)

    @property
    def skew(self) -> bool:
        """Whether a section has a product of area, so that a moment in one plane bends both."""
        return any(each.section and not is_zero(each.section.Iyz) for each in self.segments)

    @cached_property
    def flexibility(self) -> Flexibility:
        """Raises ScriptError if a section has no size, or bearings give and the material has no E."""
        about_y, about_z = self._resisting("z", "Iy", "Iz"), self._resisting("y", "Iz", "Iy")
        none = np.zeros((len(self.layout.length), 1))
        bending = ((1 / about_z, none), (none, 1 / about_y))
        if self.skew:
            product = self.section_property("Iyz")
            determinant = about_y * about_z - product**2
            coupling = -product / determinant
            bending = ((about_y / determinant, coupling), (coupling, about_z / determinant))
        shear = (self._shear_strain("y"), self._shear_strain("z")) if self.shear_deflection else (none, none)
        modulus = si(self.material.need("E", "a bearing with k=")) if self.has_springs else 0.0
        springs = [0.0 if each.stiffness is None else modulus / si(each.stiffness) for each in self.supports]
        return Flexibility(bending, shear, stack(springs))

    def _resisting(self, axis: str, inertia: str, other: str) -> Floats:
        """The `inertia` that resists loads along `axis`. With no such load any will do, if it is unknown."""
        if all(each.section.has(inertia) for each in self.segments if each.section):
            return self.section_property(inertia)
        moment = f"M{inertia[1]}"
        loads = [
            *(getattr(each, name) for each in self.point_loads for name in (f"F{axis}", moment)),
            *(load for each in self.spread for load in each.at_ends(axis)),
            *(getattr(self.everywhere, name) for name in (f"V{axis}", moment)),
        ]
        loaded = not all(map(is_zero, loads)) or (axis == "y" and self.density is not None)
        return self.section_property(inertia if loaded else other)

    def _shear_strain(self, axis: str) -> Floats:
        """E/(k G A) in each cell."""
        sections = [each.section for each in self.segments if each.section]
        coefficients = stack([shear_coefficient(each, self.material, axis).value for each in sections])
        area: Floats = at_nodes(coefficients, self.layout.segment) * self.section_property("A")
        strain: Floats = modulus_ratio(self.material) / area
        return strain

    def state_shear_coefficients(self, work: Working) -> None:
        """State on `work` what its shear deflection rests on."""
        state_shear_coefficients(self.segments, self.material, work)

    def support_forces(self, axis: str) -> Floats:
        """The force of each support along "x", "y" or "z", as (supports, rows)."""
        return self._reactions[f"F{axis}"]

    def section_property(self, name: str) -> Floats:
        """A property of the section, such as A or Iz, in each cell."""
        if not self.segments or any(each.section is None for each in self.segments):
            raise ScriptError(
                "this needs the size of the section", "give the shaft, or solve for its size first"
            )
        return at_nodes(
            stack([si(getattr(each.section, name)) for each in self.segments]), self.layout.segment
        )

    def loads_at(self, cells: Indices, rows: Indices, x: Numbers) -> Resultants:
        """The internal loads at `x` in the given cells and rows. All three broadcast together."""
        back = in_rows(self.layout.x, cells + 1, rows) - x

        def picked(values: Floats) -> Floats:
            return in_rows(values, cells, rows)

        def total(name: str, value: Floats, units: str) -> Quantity:
            uniform = si(getattr(self.everywhere, name))
            return Q(value + (uniform[rows] if np.ndim(uniform) else uniform), units)

        def force(at_right: Floats, spread: Spread) -> Floats:
            if is_zero(spread.load) and is_zero(spread.taper):
                return picked(at_right)
            start = picked(at_right)
            return _without_rounding(start + Spread(*map(picked, spread)).force(back), 10 * np.abs(start))

        def moment(plane: Bending) -> Floats:
            at_right = picked(plane.moment)
            value = at_right + back * picked(plane.shear)
            if not (is_zero(plane.spread.load) and is_zero(plane.spread.taper)):
                value = value + Spread(*map(picked, plane.spread)).moment(back)
            return np.where(np.abs(value) > 10 * _ROUNDING * np.abs(at_right), value, 0.0)

        def shear(plane: Bending) -> Floats:
            value = force(plane.shear, plane.spread) + np.zeros(np.shape(back))
            return np.where(np.abs(value) > _AT_A_PEAK * np.abs(picked(plane.shear)), value, 0.0)

        return Resultants(
            total("P", force(*self.x), "N"),
            total("Vy", shear(self.y), "N"),
            total("Vz", shear(self.z), "N"),
            total("T", force(*self.torque), "N*m"),
            total("My", -moment(self.z), "N*m"),
            total("Mz", moment(self.y), "N*m"),
        )

    def _require_supports_apart(self) -> None:
        x = at_nodes(self.layout.x, self.layout.support_nodes)
        for index, support in enumerate(self.supports[1:], 1):
            apart = (x[:index] != x[index]).all(axis=0)
            with pointing_at(support.origin):
                require(np.squeeze(apart), "two supports are at the same place, x = {x}", x=support.x)

    def _balanced(self, torques: Floats) -> Floats:
        """The torques with a small gap in their balance closed. A larger gap is refused."""
        gap, largest = torques.sum(axis=0), np.abs(torques).max(axis=0)
        require(
            np.squeeze(np.abs(gap) <= _TORQUE_SLACK * (1 + _SAME_TORQUE) * largest),
            "the torques do not balance: they sum to {gap}, and bearings take no torque",
            "check their signs, or write T=balance on the one that takes the rest",
            gap=Q(np.squeeze(gap), "N*m"),
        )
        self.torque_gap = self.plain(np.where(np.abs(gap) > _SAME_TORQUE * largest, gap, 0.0))
        # The lesser side is raised to meet the greater, which errs on the safe side.
        torques[np.argmin(torques * np.sign(gap), axis=0), np.arange(torques.shape[1])] -= gap
        return torques

    def _spread_on_cells(self, axis: str) -> Spread:
        layout = self.layout
        load = taper = np.zeros((len(layout.length), 1))
        changes: list[Numbers] = [0.0] * layout.first_spread_item
        for first, last in (each.at_ends(axis) for each in self.spread):
            if not is_zero(last - first):
                nodes = layout.node_of[len(changes) : len(changes) + 2]
                (start, end), inside = at_nodes(layout.x, nodes), layout.cells_between(*nodes)
                gradient = inside * (last - first) / (end - start)
                load, taper = load + gradient * (layout.x[1:] - start), taper - gradient
            changes += [first, -first]
        if self.spread:
            nodal = layout.in_order(stack(changes))
            load = load + _without_rounding(sum_from_left(nodal)[1:-1], np.abs(nodal).max(axis=0))
        if self.density is not None and axis == "y":
            load = load - si(self.density) * si(GRAVITY) * self.section_property("A")
        return Spread(load, taper)

    def _relative(self, name: str, matters: bool) -> Floats:
        """A section property in each cell, where only its changes along the part count."""
        return self.section_property(name) if matters and len(self.segments) > 1 else np.ones((1, 1))

    def _torque_of_shear(self) -> Rod:
        """The torque about the shear centre of forces through the centroid."""
        torque = load = taper = np.zeros((len(self.layout.length), 1))
        if not any(each.loaded_at_centroid for each in self.segments):
            return Rod(torque, Spread(load, taper))
        # A part of one section has added the torque of its resultants already.
        uniform = Resultants() if isinstance(self.everywhere, AboutShearCentre) else self.everywhere
        arms = zip(*(each.torque_arms() for each in self.segments), strict=True)
        for plane, shear, by_segment in zip((self.y, self.z), (uniform.Vy, uniform.Vz), arms, strict=True):
            arm = at_nodes(stack(by_segment), self.layout.segment)
            torque = torque + arm * (plane.shear + si(shear))
            load, taper = load + arm * plane.spread.load, taper + arm * plane.spread.taper
        return Rod(torque, Spread(load, taper))

    def _solve_axial(self, loads: Floats, spread: Spread) -> Rod:
        self._reactions["Fx"] = np.zeros((len(self.supports), 1))
        length = self.layout.length
        added_in_cells: Numbers = 0.0
        if not is_zero(spread.is_loaded):
            # To all that lies left of a cell, its load acts at its left node.
            loads = loads + np.pad(spread.force(length), ((0, 1), (0, 0)))
            added_in_cells = Rod(np.zeros(1), spread).mean(length)
        if not (is_zero(loads) and is_zero(added_in_cells)):
            area = self._relative("A", shares_thrust(self.supports))
            self._reactions["Fx"] = thrust_reactions(self.layout, self.supports, loads, area, added_in_cells)
        return Rod(self._carried(loads, self._reactions["Fx"]), spread)

    def _solve_torque(self, loads: Floats, of_shear: Rod) -> Rod:
        holders = np.flatnonzero(self.fixed).tolist()
        self._reactions["T"] = np.zeros((len(self.supports), 1))
        if holders:
            added_in_cells = of_shear.mean(self.layout.length)
            if not (is_zero(loads) and is_zero(added_in_cells)):
                relative = self._relative("J", len(holders) > 1)
                self._reactions["T"] = rod_reactions(self.layout, loads, holders, relative, added_in_cells)
        return of_shear._replace(right=of_shear.right + self._carried(loads, self._reactions["T"]))

    def _carried(self, loads: Floats, reactions: Floats) -> Floats:
        """The axial force or torque in each cell, from the loads at the nodes and the reactions."""
        if not is_zero(reactions):
            loads = loads + self.layout.in_order(reactions)
        scale = np.abs(loads).sum(axis=0)
        _require_equilibrium(loads.sum(axis=0), scale)
        return _without_rounding(sum_from_right(loads)[:-1], scale)

    def _solve_planes(self, nodal: dict[str, Floats]) -> tuple[Bending, Bending]:
        y = _PlaneLoads(nodal["Fy"], nodal["Mz"], self._spread_on_cells("y"))
        z = _PlaneLoads(nodal["Fz"], -nodal["My"], self._spread_on_cells("z"))
        held = [self._on_rigid_supports(y, "Iz"), self._on_rigid_supports(z, "Iy")]
        # A single section shares its loads in each plane alike, whatever its product of area.
        coupled = len(self.segments) > 1 and self.skew
        gives = self.has_springs or self.shear_deflection or coupled
        if self.redundant and gives and not (y.is_unloaded and z.is_unloaded):
            planes = [
                bend(self.layout, *self._with(each, *on)) for each, on in zip((y, z), held, strict=True)
            ]
            forces, couples = redistribution(
                self.layout, planes, [force for force, _ in held], self.fixed, self.flexibility
            )
            held = [(force + forces[i], couple + couples[i]) for i, (force, couple) in enumerate(held)]
        return self._settled(y, *held[0], "Fy", "Mz", 1), self._settled(z, *held[1], "Fz", "My", -1)

    def _on_rigid_supports(self, loads: _PlaneLoads, inertia: str) -> tuple[Floats, Floats]:
        if loads.is_unloaded:
            return np.zeros((len(self.supports), 1)), np.zeros((len(self.supports), 1))
        return bending_reactions(self.layout, *loads, self.fixed, self._relative(inertia, self.redundant))

    def _with(self, loads: _PlaneLoads, forces: Floats, couples: Floats) -> _PlaneLoads:
        """The loads with the supports' forces and couples."""
        in_order = self.layout.in_order
        return _PlaneLoads(loads.forces + in_order(forces), loads.couples + in_order(couples), loads.spread)

    def _settled(
        self,
        loads: _PlaneLoads,
        support_forces: Floats,
        support_couples: Floats,
        force: str,
        couple: str,
        sign: int,
    ) -> Bending:
        """A plane's internal loads, once its reactions are checked and kept as `force` and `couple`."""
        layout = self.layout
        if loads.is_unloaded and is_zero(support_forces) and is_zero(support_couples):
            self._reactions[force] = self._reactions[couple] = np.zeros((len(self.supports), 1))
            none = np.zeros((len(layout.length), 1))
            return Bending(none, none, Spread(none, none))
        forces, couples, spread = self._with(loads, support_forces, support_couples)
        arm, spread_total = layout.x - layout.x[0], spread.force(layout.length)
        spread_size = Spread(np.abs(spread.load), np.abs(spread.taper)).force(layout.length)
        force_scale = np.abs(forces).sum(axis=0) + spread_size.sum(axis=0)
        moment_scale = force_scale * arm[-1] + np.abs(couples).sum(axis=0)
        spread_moment = (spread_total * arm[:-1] + spread.moment(layout.length)).sum(axis=0)
        _require_equilibrium(forces.sum(axis=0) + spread_total.sum(axis=0), force_scale)
        _require_equilibrium((forces * arm + couples).sum(axis=0) + spread_moment, moment_scale)
        self._reactions[force] = _without_rounding(support_forces, force_scale / 100)
        self._reactions[couple] = sign * _without_rounding(support_couples, moment_scale / 100)
        bending = bend(layout, forces, couples, spread)
        return Bending(
            _without_rounding(bending.shear, force_scale / 100),
            _without_rounding(bending.moment, moment_scale / 100),
            spread,
        )


def _without_rounding(values: Floats, scale: Floats) -> Floats:
    """Zero in place of what rounding leaves from terms of size `scale`."""
    return np.where(np.abs(values) > _ROUNDING * scale, values, 0.0)


def _require_equilibrium(left_over: Floats, scale: Floats) -> None:
    require(
        np.squeeze(np.abs(left_over) <= _EQUILIBRIUM * scale),
        "the reactions fail their equilibrium check",
        "sizes or positions differ too widely to be solved accurately",
    )
