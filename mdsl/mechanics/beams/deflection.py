"""The elastic line of a part: deflection, slope, twist and stretch."""

from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np

from mdsl.arrays import Floats, Indices, Numbers
from mdsl.calculation.refusals import require
from mdsl.calculation.rows import CACHE_BLOCK, blocks, is_zero
from mdsl.calculation.worksheet import Working
from mdsl.errors import ScriptError
from mdsl.mechanics.beams.cell_polynomials import (
    Polynomial,
    added,
    derivative,
    force_terms,
    integral,
    roots,
    scaled,
    value_at,
    value_in_rows,
)
from mdsl.mechanics.beams.layout import at_nodes, in_rows
from mdsl.mechanics.beams.reactions import Rod
from mdsl.mechanics.doubts.doubt import Doubt, Estimate, turns_to_fail
from mdsl.mechanics.doubts.driver import warn_of_estimate
from mdsl.mechanics.model.meanings import PART_MEANINGS
from mdsl.mechanics.model.part import Part
from mdsl.mechanics.numerics.maxima import best_of, find_peaks
from mdsl.text import Text
from mdsl.units.registry import Q, Quantity, si

# Linear theory is out by up to about the square of the slope. Past an extreme slope, that estimate fails too.
_LARGE_SLOPE, _EXTREME_SLOPE = 0.2, 0.5
# With no limit to judge by, `deflection` warns where compression would multiply it by more than this.
_NOTABLE_GROWTH = 1.1
# The share of the largest deflection that rounding may leave where there should be none.
_ROUNDING = 1e-13
# The share of the slopes that is left at a peak, whose place a search finds only to about six figures.
_PEAK_ERROR = 1e-6
# The share of its movement by which the elastic line may miss a support.
_ON_SUPPORT = 1e-5
_CURVATURES = {"y": "Mz/(E Iz)", "z": "-My/(E Iy)"}
_SKEW_CURVATURES = {
    "y": "(Mz Iy + My Iyz)/(E (Iy Iz - Iyz²))",
    "z": "-(My Iz + Mz Iyz)/(E (Iy Iz - Iyz²))",
}
_LARGE = "the deflection is large (a slope of {slope}), and the theory holds only for small ones"
_LARGE_HELP = "stiffen the part, or use a large-deflection analysis"


class _Curve(NamedTuple):
    """A plane's elastic line. The sections' `rotation` is its slope less the shear strain."""

    deflection: Polynomial
    rotation: Polynomial
    moment: Polynomial
    shear: Polynomial


class Elastic:
    """A part's deformation. A modulus is asked for only where the answer depends on it.

    Each `x` is one place, or one for each row. For a part with no rows it may be any array of places.
    Results have the shape of `x`, or one entry for each row. An `x` off the part is refused.
    Raises ScriptError, naming `purpose`, if the part lacks a section, loads, a length or a modulus it needs.
    """

    def __init__(self, part: Part, purpose: str = "deflection"):
        part.need_section(purpose)
        part.need_loads(purpose)
        part.need_length(purpose)
        self.part, self.purpose = part, purpose
        self.beam, self.layout = part.beam, part.beam.layout

    def bending(self, x: Quantity, *, at_peak: bool = False) -> dict[str, Quantity]:
        """The deflections `y`, `z` and `total`, and `slope`, the resultant rotation of the section.

        `at_peak` says that `x` came from `largest`, so a slope within the error of that search is zero.
        """
        place = self._locate(x)
        y, z = (value_in_rows(curve.deflection, *place) for curve in self._curves)
        slope_y, slope_z = (value_in_rows(curve.rotation, *place) for curve in self._curves)
        y, z = (np.where(np.abs(each) > self._rounding_error[place[1]], each, 0.0) for each in (y, z))
        slope = np.hypot(slope_y, slope_z)
        noise = (_PEAK_ERROR if at_peak else _ROUNDING) * self._size_of_slopes[place[1]]
        slope = np.where(slope > noise, slope, 0.0)
        values = {"y": y, "z": z, "total": np.hypot(y, z), "slope": slope}
        return {name: Q(self._shaped(v, x), "rad" if name == "slope" else "m") for name, v in values.items()}

    def show(self, x: Quantity, work: Working) -> None:
        """Write the deflection at `x` into the working."""
        beam = self.beam
        supports = "bearings that give" if beam.has_springs else "rigid supports"
        if beam.shear_deflection:
            work.assume(f"Timoshenko beam on {supports}: the slope is the rotation of the section")
            beam.state_shear_coefficients(work)
        else:
            work.assume(f"Euler-Bernoulli beam on {supports}: shear deflection is left out")
        if not work.recording:
            return
        scope, values = work.scope().defining(PART_MEANINGS), self.bending(x)
        scope.given("x", x, "place")
        if (modulus := self.part.material.get("E")) is not None:
            scope.given("E", modulus, "modulus of elasticity")
        for axis, curvature in (_SKEW_CURVATURES if beam.skew else _CURVATURES).items():
            note = f"{curvature}, integrated twice"
            note += f", with V{axis}/(k G A) integrated once" if beam.shear_deflection else ""
            note += ", and the bearings' F/k" if beam.has_springs else ""
            scope.given(axis, values[axis], note)
        scope.step("total", "sqrt(y^2 + z^2)", "deflection")
        scope.given("slope", values["slope"], "resultant of both planes")

    def warn_if_inaccurate(self, work: Working) -> None:
        """Warn where large deflection or axial compression would change the answer notably."""
        slope, growth = self._steepest(), self._growth_by_compression()
        work.warn(_LARGE, _LARGE_HELP, where=slope > _LARGE_SLOPE, topic="large-slope", slope=Q(slope, "rad"))
        work.warn_of_omission(
            "axial compression is left out of the deflection, and would multiply it by about {growth}",
            "allow for that growth, which has no bound at the buckling load, or stiffen the part",
            where=growth > _NOTABLE_GROWTH,
            topic="deflection-under-compression",
            growth=growth,
        )

    def warn_if_verdict_turns(self, n: Quantity, required: Quantity, work: Working) -> None:
        """Warn where a limit on bending is met, but not once the deflection is taken as large.

        A verdict whose `details` are this object gets that warning without a call.
        """
        estimate = self._as_large(si(n), work)
        fails = turns_to_fail(si(n) / si(required), estimate.n / si(required))
        warn_of_estimate([LARGE_DEFLECTION], estimate, fails, work)

    def _as_large(self, n: Numbers, work: Working) -> Estimate:
        slope = self._steepest()
        if np.any(slope > _LARGE_SLOPE):
            work.assume("the deflection is large, so the theory of small deflections gives only an estimate")
        detail = Text(
            " (a slope of {slope}), as the theory holds only for small ones", {"slope": Q(slope, "rad")}
        )
        return Estimate(np.where(slope > _EXTREME_SLOPE, 0.0, n / (1 + slope**2)), detail)

    def _steepest(self) -> Floats:
        """The largest slope, from five places in each cell."""
        steepest: Numbers = 0.0
        for share in np.linspace(0, 1, 5):
            y, z = (value_at(curve.rotation, share * self.layout.length) for curve in self._curves)
            steepest = np.maximum(steepest, (y * y + z * z).max(axis=0))
        return self.beam.plain(np.sqrt(steepest))

    def _growth_by_compression(self) -> Floats:
        """1/(1 - P/Pcr) in the worse plane, with Pcr by Rayleigh's quotient on the deflected shape."""
        beam, length, modulus = self.beam, self.layout.length, self.part.material.get("E")
        if modulus is None or not np.any(beam.axial + si(beam.everywhere.P) < 0):
            return beam.plain(1.0)
        nodes, weights = np.polynomial.legendre.leggauss(4)
        points = [(length * (t + 1) / 2, length * w / 2) for t, w in zip(nodes, weights, strict=True)]
        gives, energies = beam.flexibility, []
        for plane, curve in enumerate(self._curves):
            released: Numbers = 0.0
            stored = (gives.supports * beam.support_forces("yz"[plane]) ** 2).sum(axis=0) / si(modulus)
            for x, dx in points:
                compression = -(beam.x.at(length - x) + si(beam.everywhere.P))
                slope = value_at(derivative(curve.deflection), x)
                bent = value_at(curve.moment, x) * value_at(derivative(curve.rotation), x)
                sheared = value_at(curve.shear, x) ** 2 * gives.shear[plane] / si(modulus)
                released = released + (dx * compression * slope**2).sum(axis=0)
                stored = stored + (dx * (bent + sheared)).sum(axis=0)
            energies.append((released, stored))
        if beam.skew:
            energies = [(energies[0][0] + energies[1][0], energies[0][1] + energies[1][1])]
        shares = (released / np.where(stored > 0, stored, np.inf) for released, stored in energies)
        share_of_buckling = reduce(np.maximum, shares, np.zeros(1))
        with np.errstate(divide="ignore"):
            return beam.plain(1 / np.maximum(1 - share_of_buckling, 0.0))

    def largest(self, *, slope: bool = False) -> Quantity:
        """Where the total deflection, or the slope, is largest."""
        layout, count = self.layout, self.part.rows or 1
        cells, rows = np.nonzero(np.broadcast_to(layout.live, (len(layout.live), count)))
        start, length = in_rows(layout.x, cells, rows), in_rows(layout.length, cells, rows)

        def size(_: int, t: Floats, owners: Indices) -> Floats:
            place = cells[owners], rows[owners], t * length[owners]
            y, z = (
                value_in_rows(each.rotation if slope else each.deflection, *place) for each in self._curves
            )
            return np.hypot(y, z)

        owner, _, t, value = find_peaks(size, range(1), cells.size, samples=16)
        x = start[owner] + t * length[owner]
        return Q(self.beam.plain(x[best_of(rows[owner], value, x, count)]), "m")

    def twist(self, x: Quantity) -> Quantity:
        """The angle of the section at `x` from that at the left end, by the right-hand rule."""
        return Q(self._from_left(self._twist_rate, x), "rad")

    def largest_twist(self) -> Quantity:
        """The largest angle between any two sections."""
        length, rate = self.layout.length, self._twist_rate
        angles, higher = integral(rate, length)
        low, high = angles.min(axis=0), angles.max(axis=0)
        # The twist turns back where the torque passes through zero inside a cell.
        for root in roots(*rate) if len(rate) > 1 else ():
            inside = value_at((angles[:-1], *higher), np.clip(root, 0, length))
            low, high = np.minimum(low, inside.min(axis=0)), np.maximum(high, inside.max(axis=0))
        return Q(self.beam.plain(high - low), "rad")

    def stretch(self, x: Quantity) -> Quantity:
        """How much longer the part is from its left end to `x`. Raises ScriptError under pressure."""
        if self.part.pressure:
            raise ScriptError("stretch under pressure is not covered")
        strain = self._strain(self.beam.x, self.beam.everywhere.P, "E", "A", "stretch")
        return Q(self._from_left(strain, x), "m")

    @cached_property
    def twist_rates(self) -> Floats:
        """Radians per metre at the middle of each cell, as (cells, rows), or one column if all rows agree."""
        return value_at(self._twist_rate, self.layout.length / 2)

    @cached_property
    def _twist_rate(self) -> Polynomial:
        return self._strain(self.beam.torque, self.beam.everywhere.T, "G", "J", "twist")

    def _strain(self, rod: Rod, uniform: Quantity, modulus: str, of_section: str, purpose: str) -> Polynomial:
        load = force_terms(rod.right + si(uniform), rod.spread, self.layout.length)
        load = tuple(term * self.layout.live for term in load)
        if all(map(is_zero, load)):
            return (np.zeros((len(self.layout.length), 1)),)
        stiffness = si(self.part.material.need(modulus, purpose)) * self.beam.section_property(of_section)
        return tuple(term / stiffness for term in load)

    def _from_left(self, rate: Polynomial, x: Quantity) -> Floats:
        at_left, higher = integral(rate, self.layout.length)
        return self._shaped(value_in_rows((at_left, *higher), *self._locate(x)), x)

    def _locate(self, x: Quantity) -> tuple[Indices, Indices, Floats]:
        """The cell and row of each place, and its distance from the left end of that cell."""
        layout = self.layout
        layout.require_inside(si(x))
        places = np.broadcast_to(si(x), self.part.rows) if self.part.rows else np.atleast_1d(si(x))
        rows = np.arange(places.size) if self.part.rows else np.zeros(places.size, dtype=int)
        cells = (layout.x[1:-1] < places).sum(axis=0)
        return cells, rows, places - in_rows(layout.x, cells, rows)

    def _shaped(self, values: Floats, x: Quantity) -> Floats:
        return values if self.part.rows or np.ndim(x.magnitude) else values[0]

    @cached_property
    def _rounding_error(self) -> Floats:
        """What rounding leaves of a deflection that should be zero, as at a support."""
        reach = sum(
            np.abs(c.deflection[0]).max(axis=0) + np.abs(c.deflection[1] * self.layout.length).max(axis=0)
            for c in self._curves
        )
        return np.broadcast_to(_ROUNDING * reach, self.part.rows or 1)

    @cached_property
    def _size_of_slopes(self) -> Floats:
        """For each row, the size of the terms that a slope is summed from."""
        size = sum(
            np.abs(term * self.layout.length**power).max(axis=0)
            for curve in self._curves
            for power, term in enumerate(curve.rotation[:2])
        )
        return np.broadcast_to(size, self.part.rows or 1)

    @cached_property
    def _curves(self) -> tuple[_Curve, _Curve]:
        beam, uniform = self.beam, self.beam.everywhere
        require(
            si(uniform.V) == 0,
            "a shear force from load has no place along the part, so its deflection is not defined",
            "place it with force Fy=, x=",
        )
        length, planes = self.layout.length, (beam.y, beam.z)
        shears = [force_terms(each.shear, each.spread, length) for each in planes]
        moments = [
            (plane.moment_at(length) + extra, *(-term / power for power, term in enumerate(shear, 1)))
            for plane, shear, extra in zip(planes, shears, (si(uniform.Mz), -si(uniform.My)), strict=True)
        ]
        pressed = beam.has_springs and not all(is_zero(beam.support_forces(axis)) for axis in "yz")
        if not pressed and all(is_zero(term) for each in moments for term in each):
            straight = (np.zeros((len(length), 1)),) * 2
            return (_Curve(straight, straight, straight, straight),) * 2
        compliance, gives = 1 / si(self.part.material.need("E", self.purpose)), beam.flexibility
        curves = []
        for plane, axis in enumerate("yz"):
            from_y, from_z = (compliance * each for each in gives.bending[plane])
            curvature = added(scaled(moments[0], from_y), scaled(moments[1], from_z))
            strain = scaled(shears[plane], compliance * gives.shear[plane])
            turned, rotation = integral(curvature, length)
            moved, deflection = integral(added((turned[:-1], *rotation), strain), length)
            sunk = -compliance * gives.supports * beam.support_forces(axis)
            moved, tilt = self._onto_supports(moved, turned, sunk)
            deflection = (moved[:-1], deflection[0] - tilt, *deflection[1:])
            curves.append(_Curve(deflection, (turned[:-1] - tilt, *rotation), moments[plane], shears[plane]))
        return curves[0], curves[1]

    def _onto_supports(self, moved: Floats, turned: Floats, sunk: Floats) -> tuple[Floats, Floats]:
        """Add the rigid movement that puts the curve on its supports, which have `sunk` under their loads.

        Gives the deflection at each node, and the tilt that was taken off.
        """
        x, nodes = self.layout.x, self.layout.support_nodes
        gap, places = at_nodes(moved, nodes) - sunk, at_nodes(x, nodes)
        if self.beam.fixed.any():
            first = np.array([[self.beam.fixed.argmax()]])
            tilt = at_nodes(turned, at_nodes(nodes, first))
        else:
            first, last = nodes.argmin(axis=0)[None], nodes.argmax(axis=0)[None]
            rise = at_nodes(gap, last) - at_nodes(gap, first)
            tilt = rise / (at_nodes(places, last) - at_nodes(places, first))
        moved = moved - at_nodes(gap, first) - tilt * (x - at_nodes(places, first))
        if self.beam.has_springs and self.beam.redundant:
            # The moments of a hair-thin shaft are lost in the rounding of a load that stands on a bearing.
            missed = np.abs(at_nodes(moved, nodes) - sunk).max(axis=0)
            reach = np.abs(moved).max(axis=0) + np.abs(turned).max(axis=0) * (x[-1] - x[0])
            require(
                np.squeeze(missed <= _ON_SUPPORT * reach),
                "the stiffnesses of the part and its bearings differ too widely to be solved accurately",
                "check the size and k=",
            )
        return moved, tilt

    def at_stations(self, x: Quantity) -> tuple[Quantity, Quantity]:
        """The y and z deflections at many places in every row: `x` is a (places, rows) quantity."""
        places, rows = np.atleast_2d(si(x)), np.arange(self.part.rows or 1)
        y, z = np.empty((2, *np.broadcast_shapes(places.shape, rows.shape)))
        # A few places at a time, so that the partial results stay in the processor's cache.
        for block in blocks(len(y), max(1, CACHE_BLOCK // y.shape[1])):
            y[block], z[block] = self._at_places(places[block], rows)
        shape = np.broadcast_shapes(np.shape(si(x)), rows.shape)
        return Q(y.reshape(shape), "m"), Q(z.reshape(shape), "m")

    def _at_places(self, places: Floats, rows: Indices) -> list[Floats]:
        cells = np.zeros(np.broadcast_shapes(places.shape, rows.shape), dtype=int)
        for node in self.layout.x[1:-1]:
            cells += node < places
        entries = cells * rows.size + rows

        def picked(values: Floats) -> Floats:
            """As `in_rows`, but quicker where the same entries are taken from many arrays."""
            return values.take(entries if values.shape[1] > 1 else cells)

        ahead = places - picked(self.layout.x)

        def deflection(terms: Polynomial) -> Floats:
            if all(map(is_zero, terms)):
                return np.zeros(cells.shape)
            return value_at(tuple(map(picked, terms)), ahead)

        return [deflection(curve.deflection) for curve in self._curves]


LARGE_DEFLECTION = Doubt(
    name="large-deflection",
    what="the effects of a large deflection",
    help=_LARGE_HELP,
    estimate=lambda check: [check.details._as_large(check.margin * check.required, check.work)],
    about=Elastic,
)
