"""The stresses through a history at one point: of a section, or where the stress is given."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mdsl.plugin import (
    Factors,
    Floats,
    Numbers,
    Points,
    Pressure,
    Q,
    Quantity,
    Resultants,
    Section,
    Working,
    is_zero,
    lame,
    si,
    torsion_modulus,
)
from mdsl_fatigue.doubts import LeftOut
from mdsl_fatigue.history.rainflow import Cycles, closed_cycles
from mdsl_fatigue.history.signed_stress import Signed, Tensor, signed_mises
from mdsl_fatigue.strength.at_site import SiteStrength
from mdsl_fatigue.strength.mean_stress import Values
from mdsl_fatigue.strength.notch_factors import NotchEffect
from mdsl_fatigue.stress.components import NORMAL, require_bar_stresses
from mdsl_fatigue.stress.unit_loads import per_moment, per_shear_force, per_torque, raised_by_notch

# A component under this share of the largest is only rounding.
_ROUNDING = 1e-12
# A point is on an axis if it is within this share of the section's size.
_NEAR_AXIS = 1e-9


@dataclass(frozen=True)
class PointHistory:
    """One point. `values` holds its strengths, notch factors and place.

    Cycles are counted on `tensor`. Their means come from `for_means`, where that has other factors.
    """

    values: Values
    tensor: Tensor
    for_means: Tensor | None = None
    hole_edge: bool = False

    @cached_property
    def signed(self) -> Signed:
        return signed_mises(self.tensor, self.hole_edge)

    @cached_property
    def _signed_for_means(self) -> Signed:
        return self.signed if self.for_means is None else signed_mises(self.for_means, self.hole_edge)

    def amplitudes_and_means(self, cycles: Cycles) -> tuple[Floats, Floats]:
        """A compressive mean counts as zero. A shear has the same effect in either sense."""
        values, by_sense = self._signed_for_means
        means = cycles.means(values)
        return cycles.amplitudes(self.signed.values), np.abs(means) if by_sense else np.maximum(means, 0)

    @cached_property
    def counted(self) -> tuple[Floats, Floats]:
        """The amplitude and mean of each closed cycle. A steady stress is one cycle of no amplitude."""
        cycles = closed_cycles(self.signed.values)
        return self.amplitudes_and_means(cycles if cycles.one.size else self._largest)

    @cached_property
    def _largest(self) -> Cycles:
        values = self.signed.values
        return Cycles(np.array([values.argmax()]), np.array([values.argmin()]))

    @cached_property
    def largest_cycle(self) -> Values:
        """With the `peak` stress of the whole history."""
        (amplitude,), (mean,) = self.amplitudes_and_means(self._largest)
        for_means = self._signed_for_means.values
        peak = max(amplitude + abs(self._largest.means(for_means)[0]), np.abs(for_means).max())
        return {"alternating": Q(amplitude, "Pa"), "mean": Q(mean, "Pa"), "peak": Q(peak, "Pa")}


def without_zeros(components: Mapping[str, Numbers], length: int) -> Tensor:
    """Those that are not zero, each with a value for every instant. With none, sx stands for them."""
    sizes = {name: max(np.max(each), -np.min(each)) for name, each in components.items()}
    kept = {name: each for name, each in components.items() if sizes[name] > _ROUNDING * max(sizes.values())}
    return {name: np.broadcast_to(each, length) for name, each in (kept or {"sx": 0.0}).items()}


def given_stresses(stresses: Tensor, effect: NotchEffect, values: Values) -> PointHistory:
    """Kf acts on the normal stresses, and Kfs on the shears."""
    if effect.hole_edge:
        require_bar_stresses(stresses)

    def raised(k: Factors) -> Tensor:
        return {
            name: each * (k.bending_z if name in NORMAL else k.torsion) for name, each in stresses.items()
        }

    for_means = None if effect.mean is effect.amplitude else raised(effect.mean.factors)
    return PointHistory(values, raised(effect.amplitude.factors), for_means, effect.hole_edge)


class PerUnit(NamedTuple):
    """The stress at a point for a unit of each load, or zero for a load that the section never has.

    `Vy` and `Vz` are shares of the section's peak of transverse shear.
    """

    at_bore: bool
    My: float = 0.0
    Mz: float = 0.0
    T: float = 0.0
    Vy: float = 0.0
    Vz: float = 0.0


@dataclass(frozen=True)
class SectionHistory:
    """A section with its loads at each of `length` instants."""

    section: Section
    loads: Resultants
    pressure: Pressure | None
    length: int
    strength: SiteStrength
    puts_in: LeftOut | None = None

    @property
    def with_shear(self) -> bool:
        """Transverse shear peaks where the bending stress passes zero, so it comes in place of that."""
        return self.puts_in is LeftOut.TRANSVERSE_SHEAR

    @cached_property
    def _present(self) -> dict[str, Floats]:
        names = ("P", "T", *(("Vy", "Vz") if self.with_shear else ("My", "Mz")))
        return {name: si(load) for name in names if not is_zero(load := getattr(self.loads, name))}

    @property
    def is_bent_both_ways(self) -> bool:
        return bool(self._present.keys() & {"My", "Vz"} and self._present.keys() & {"Mz", "Vy"})

    def per_unit(self, edge: int, t: float) -> PerUnit:
        """At `t` along an edge. Points that are alike in this have the same history.

        With transverse shear, `t` is instead the share of a turn from y to the direction of the force.
        """
        section, work = self.section, Working()
        if self.with_shear:
            stresses: dict[str, Callable[[], Numbers]] = {
                "T": lambda: self._largest_per_torque,
                "Vy": lambda: round(np.cos(2 * np.pi * t), 12),
                "Vz": lambda: round(np.sin(2 * np.pi * t), 12),
            }
        else:
            point, (about_y, about_z) = section.points(edge, np.float64(t)), per_moment(section)
            work = work.scope(section, **coordinates(section, point))
            stresses = {
                "My": lambda: si(work.step("stress", about_y)),
                "Mz": lambda: -si(work.step("stress", about_z)),
                "T": lambda: per_torque(section, point),
            }
        # A section that is given by its properties may lack those that its loads do not need.
        # The stresses are rounded, so that points which differ only in the last digits are counted once.
        needed = {name: float(f"{each():.12g}") for name, each in stresses.items() if name in self._present}
        return PerUnit(self.pressure is not None and edge == 1, **needed)

    @cached_property
    def _largest_per_torque(self) -> Numbers:
        return 1 / si(torsion_modulus(self.section))

    def at(self, unit: PerUnit) -> PointHistory:
        effect, axial_factor = self.strength.effect, self.strength.axial_factor
        tensor = self._tensor(unit, effect.amplitude.factors, axial_factor)
        is_alike = effect.mean is effect.amplitude and axial_factor == 1
        for_means = None if is_alike else self._tensor(unit, effect.mean.factors, 1.0)
        return PointHistory(self.strength.values, tensor, for_means, effect.hole_edge)

    def _tensor(self, unit: PerUnit, k: Factors, axial_factor: Numbers) -> Tensor:
        loads = self._present

        def total(**per_unit: Numbers) -> Numbers:
            return sum(each * loads[name] for name, each in per_unit.items() if each and name in loads)

        axial = total(P=k.axial / si(self.section.A)) if "P" in loads else 0.0
        if axial_factor != 1:
            middle = (np.max(axial) + np.min(axial)) / 2
            axial = middle + (axial - middle) / axial_factor
        across = per_shear_force(self.section, k) if unit.Vy or unit.Vz else 0.0
        stresses = {
            "sx": axial + total(My=k.bending_y * unit.My, Mz=k.bending_z * unit.Mz),
            "txy": total(T=k.torsion * unit.T, Vy=across * unit.Vy, Vz=across * unit.Vz),
        }
        pressure = self.pressure
        if self.puts_in is LeftOut.PRESSURE_AT_NOTCH:
            pressure = raised_by_notch(pressure, self.strength.effect.amplitude.factors)
        if pressure is not None:
            ends, hoop, radial = map(si, lame(self.section, pressure, unit.at_bore, Working()))
            stresses |= {"sx": stresses["sx"] + ends * pressure.closed, "sy": hoop, "sz": radial}
        return without_zeros(stresses, self.length)


def coordinates(section: Section, point: Points) -> dict[str, Quantity]:
    """The y and z of one point, with zero for a value that is only rounding."""
    lengths = {"y": float(si(point.y)), "z": float(si(point.z))}
    return {
        axis: Q(length if abs(length) > _NEAR_AXIS * section.scale_along(axis) else 0.0, "m")
        for axis, length in lengths.items()
    }
