"""The elastic line of a part: deflection, slope, twist and stretch (Euler-Bernoulli)."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from mdsl.errors import ScriptError
from mdsl.mechanics.beam import in_rows
from mdsl.mechanics.layout import at_nodes, sum_from_left
from mdsl.mechanics.part import Part
from mdsl.mechanics.search import best_of, find_peaks
from mdsl.units.registry import Numbers, Q, Quantity, si
from mdsl.working.rows import is_zero
from mdsl.working.sheet import Working


class _Curve(NamedTuple):
    """In each cell, the deflection as a polynomial in the distance from its left end, lowest power first."""

    terms: tuple[Numbers, ...]

    def at(self, cells: Numbers, rows: Numbers, ahead: Numbers) -> tuple[Numbers, Numbers]:
        value: Numbers = 0.0
        slope: Numbers = 0.0
        for term in reversed(self.terms):
            slope = slope * ahead + value
            value = value * ahead + in_rows(term, cells, rows)
        return value, slope


class Elastic:
    """A part's deformation. A modulus is asked for only where the answer depends on it.

    Each `x` is one place, or one for each row. For a single load case it may be any array of places.
    """

    def __init__(self, part: Part, purpose: str = "deflection"):
        part.need_section(purpose)
        part.need_loads(purpose)
        self.part, self.purpose = part, purpose
        self.beam, self.layout = part.beam, part.beam.layout

    def bending(self, x: Quantity) -> dict[str, Quantity]:
        """The deflections `y`, `z` and `total`, and the resultant `slope`."""
        place = self._locate(x)
        (y, slope_y), (z, slope_z) = (curve.at(*place) for curve in self._curves)
        y, z = (np.where(np.abs(each) > self._dust[place[1]], each, 0.0) for each in (y, z))
        values = {"y": y, "z": z, "total": np.hypot(y, z), "slope": np.hypot(slope_y, slope_z)}
        return {name: Q(self._shaped(v, x), "rad" if name == "slope" else "m") for name, v in values.items()}

    def show(self, x: Quantity, work: Working) -> None:
        """Write the deflection at `x` into the working."""
        work.assume("Euler-Bernoulli beam on rigid supports: shear deflection is left out")
        if not work.recording:
            return
        scope, values = work.scope(), self.bending(x)
        scope.given("x", x, "place")
        if (modulus := self.part.material.get("E")) is not None:
            scope.given("E", modulus, "modulus of elasticity")
        scope.given("y", values["y"], "Mz/(E Iz), integrated twice")
        scope.given("z", values["z"], "-My/(E Iy), integrated twice")
        scope.step("total", "sqrt(y^2 + z^2)", "deflection")
        scope.given("slope", values["slope"], "resultant of both planes")

    def largest(self, *, slope: bool = False) -> Quantity:
        """Where the total deflection, or the slope, is largest."""
        layout, count = self.layout, self.part.rows or 1
        cells, rows = np.nonzero(np.broadcast_to(layout.live, (len(layout.live), count)))
        start, length = in_rows(layout.x, cells, rows), in_rows(layout.length, cells, rows)

        def size(_: int, t: Numbers, owners: Numbers) -> Numbers:
            y, z = (
                curve.at(cells[owners], rows[owners], t * length[owners])[slope] for curve in self._curves
            )
            return np.hypot(y, z)

        owner, _, t, value = find_peaks(size, range(1), cells.size, samples=16)
        x = start[owner] + t * length[owner]
        return Q(self.beam.plain(x[best_of(rows[owner], value, x, count)]), "m")

    def twist(self, x: Quantity) -> Quantity:
        return Q(self._from_left(self.twist_rates, x), "rad")

    def largest_twist(self) -> Quantity:
        """The largest angle between any two sections."""
        angles = sum_from_left(self.twist_rates * self.layout.length)
        return Q(self.beam.plain(angles.max(axis=0) - angles.min(axis=0)), "rad")

    def stretch(self, x: Quantity) -> Quantity:
        if self.part.pressure:
            raise ScriptError("stretch under pressure is not covered")
        return Q(self._from_left(self._rate(self.beam.axial + si(self.beam.everywhere.P), "E", "A"), x), "m")

    @cached_property
    def twist_rates(self) -> Numbers:
        """Radians per metre in each cell."""
        return self._rate((self.beam.torque + si(self.beam.everywhere.T)) * self.layout.live, "G", "J")

    def _rate(self, load: Numbers, modulus: str, section_property: str) -> Numbers:
        if is_zero(load):
            return np.zeros((len(self.layout.length), 1))
        purpose = {"J": "twist", "A": "stretch"}.get(section_property, self.purpose)
        return load / (
            si(self.part.material.need(modulus, purpose)) * self.beam.section_property(section_property)
        )

    def _from_left(self, rate: Numbers, x: Quantity) -> Numbers:
        cells, rows, ahead = self._locate(x)
        at_left = sum_from_left(rate * self.layout.length)
        return self._shaped(in_rows(at_left, cells, rows) + in_rows(rate, cells, rows) * ahead, x)

    def _locate(self, x: Quantity) -> tuple[Numbers, Numbers, Numbers]:
        layout = self.layout
        layout.require_inside(si(x))
        places = np.broadcast_to(si(x), self.part.rows) if self.part.rows else np.atleast_1d(si(x))
        rows = np.arange(places.size) if self.part.rows else np.zeros(places.size, dtype=int)
        cells = (layout.x[1:-1] < places).sum(axis=0)
        return cells, rows, places - in_rows(layout.x, cells, rows)

    def _shaped(self, values: Numbers, x: Quantity) -> Numbers:
        return values if self.part.rows or np.ndim(x.magnitude) else values[0]

    @cached_property
    def _dust(self) -> Numbers:
        """What rounding leaves of a deflection that should be zero, as at a support."""
        reach = sum(
            np.abs(c.terms[0]).max(axis=0) + np.abs(c.terms[1] * self.layout.length).max(axis=0)
            for c in self._curves
        )
        return np.broadcast_to(1e-13 * reach, self.part.rows or 1)

    @cached_property
    def _curves(self) -> tuple[_Curve, _Curve]:
        beam, uniform = self.beam, self.beam.everywhere
        if not is_zero(uniform.V):
            raise ScriptError(
                "a shear force from load has no place along the part, so its deflection is not defined",
                "place it with force Fy=, x=",
            )
        length = self.layout.length
        curves = []
        for plane, extra, inertia in ((beam.y, si(uniform.Mz), "Iz"), (beam.z, -si(uniform.My), "Iy")):
            at_left = (plane.moment_at(length) + extra, -plane.shear - plane.spread * length, plane.spread)
            c2, c3, c4 = (
                self._rate(each, "E", inertia) / k for each, k in zip(at_left, (2, 6, 24), strict=True)
            )
            slope = sum_from_left(length * (2 * c2 + length * (3 * c3 + length * 4 * c4)))
            value = sum_from_left(length * (slope[:-1] + length * (c2 + length * (c3 + length * c4))))
            value, slope = self._onto_supports(value, slope)
            curves.append(_Curve((value[:-1], slope[:-1], c2, c3, c4)))
        return curves[0], curves[1]

    def _onto_supports(self, value: Numbers, slope: Numbers) -> tuple[Numbers, Numbers]:
        """Add the rigid movement that puts the curve on its supports."""
        x, nodes = self.layout.x, self.layout.node_of[: len(self.beam.supports)]
        if self.beam.fixed.any():
            first = nodes[self.beam.fixed][:1]
            tilt = at_nodes(slope, first)
        else:
            first, last = nodes.min(axis=0, keepdims=True), nodes.max(axis=0, keepdims=True)
            tilt = (at_nodes(value, last) - at_nodes(value, first)) / (at_nodes(x, last) - at_nodes(x, first))
        return value - at_nodes(value, first) - tilt * (x - at_nodes(x, first)), slope - tilt

    def at_stations(self, x: Numbers) -> tuple[Quantity, Quantity]:
        """The y and z deflections at many places in every row: `x` is a (places, rows) quantity."""
        places, rows = si(x), np.arange(self.part.rows or 1)
        cells = np.zeros(np.broadcast_shapes(places.shape, rows.shape), dtype=int)
        for node in self.layout.x[1:-1]:
            cells += node < places
        y, z = (
            curve.at(cells, rows, places - in_rows(self.layout.x, cells, rows))[0] for curve in self._curves
        )
        return Q(y, "m"), Q(z, "m")
