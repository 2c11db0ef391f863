"""The stresses through a history at one point: of a section, or where the stress is given."""

from collections.abc import Callable
from dataclasses import dataclass, replace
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
    refusal,
    si,
)
from mdsl_fatigue.history.rainflow import Cycles, closed_cycles
from mdsl_fatigue.history.signed_stress import Signed, Tensor, signed_mises
from mdsl_fatigue.strength.at_site import SiteStrength
from mdsl_fatigue.strength.mean_stress import Values
from mdsl_fatigue.strength.notch_factors import NotchEffect
from mdsl_fatigue.stress.components import NORMAL

# A component under this share of the largest is only rounding.
_ROUNDING = 1e-12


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


def without_zeros(components: dict[str, Numbers], length: int) -> Tensor:
    """Those that are not zero, each with a value for every instant. With none, sx stands for them."""
    sizes = {name: max(np.max(each), -np.min(each)) for name, each in components.items()}
    kept = {name: each for name, each in components.items() if sizes[name] > _ROUNDING * max(sizes.values())}
    return {name: np.broadcast_to(each, length) for name, each in (kept or {"sx": 0.0}).items()}


def given_stresses(stresses: Tensor, effect: NotchEffect, values: Values) -> PointHistory:
    """Kf acts on the normal stresses, and Kfs on the shears."""
    if effect.hole_edge and (beyond := [name for name in stresses if name not in ("sx", "txy")]):
        raise refusal(f"the factors of a hole are for sx and txy, and not for {beyond[0]}")

    def raised(k: Factors) -> Tensor:
        return {
            name: each * (k.bending_z if name in NORMAL else k.torsion) for name, each in stresses.items()
        }

    for_means = None if effect.mean is effect.amplitude else raised(effect.mean.factors)
    return PointHistory(values, raised(effect.amplitude.factors), for_means, effect.hole_edge)


class PerUnit(NamedTuple):
    """The stress at a point for a unit of each load, or zero for a load that the section never has."""

    My: float
    Mz: float
    T: float
    Vy: float
    Vz: float
    at_bore: bool


# What puts an estimate of something that is left out into a section's history.
Estimate = Callable[["SectionHistory"], "SectionHistory"]


@dataclass(frozen=True)
class SectionHistory:
    """A section with its loads at each of `length` instants."""

    section: Section
    loads: Resultants
    pressure: Pressure | None
    length: int
    strength: SiteStrength
    with_shear: bool = False

    @cached_property
    def _present(self) -> dict[str, Floats]:
        names = ("P", "My", "Mz", "T", *(("Vy", "Vz") if self.with_shear else ()))
        return {name: si(load) for name in names if not is_zero(load := getattr(self.loads, name))}

    @property
    def is_bent_both_ways(self) -> bool:
        return bool(self._present.keys() & {"My", "Vz"} and self._present.keys() & {"Mz", "Vy"})

    def per_unit(self, edge: int, point: Points) -> PerUnit:
        """Points that are alike in this have the same history."""
        section, present = self.section, self._present
        if "T" in present and point.torsion is None:
            raise refusal(f"section {section.kind.name} gives no stress for torsion")
        torsion, along_y, along_z = (
            0j if pair is None else complex(float(si(pair[0])), float(si(pair[1])))
            for pair in (point.torsion, point.shear_y, point.shear_z)
        )
        # At a free edge all shear runs along the edge, and so in one line.
        tangent = torsion or along_y or along_z or 1

        def signed(shear: complex) -> float:
            return float(np.copysign(abs(shear), (shear / tangent).real))

        def across(shear: complex, is_given: bool) -> float:
            return signed(shear) if is_given else 2 / float(si(section.A))

        # A section that is given by its properties may lack those that its loads do not need.
        stresses: dict[str, Callable[[], float]] = {
            "My": lambda: _per_moment(section, point.z, point.y, "z", "Iy", "Iz"),
            "Mz": lambda: -_per_moment(section, point.y, point.z, "y", "Iz", "Iy"),
            "T": lambda: abs(torsion),
            "Vy": lambda: across(along_y, point.shear_y is not None),
            "Vz": lambda: across(along_z, point.shear_z is not None),
        }
        # Rounded, so that points which differ only in the last digits are counted once.
        My, Mz, T, Vy, Vz = (
            float(f"{each():.12g}") if name in present else 0.0 for name, each in stresses.items()
        )
        return PerUnit(My, Mz, T, Vy, Vz, at_bore=self.pressure is not None and edge == 1)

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
        across = np.maximum(k.torsion, k.shear)
        stresses = {
            "sx": axial + total(My=k.bending_y * unit.My, Mz=k.bending_z * unit.Mz),
            "txy": total(T=k.torsion * unit.T, Vy=across * unit.Vy, Vz=across * unit.Vz),
        }
        if self.pressure is not None:
            ends, hoop, radial = map(si, lame(self.section, self.pressure, unit.at_bore, Working()))
            stresses |= {"sx": stresses["sx"] + ends * self.pressure.closed, "sy": hoop, "sz": radial}
        return without_zeros(stresses, self.length)


def _per_moment(
    section: Section, arm: Quantity, other_arm: Quantity, axis: str, own: str, other: str
) -> float:
    """The stress for a unit moment, at `arm` along `axis`. `own` names the second moment that resists it."""
    lever, inertia = float(si(arm)), float(si(getattr(section, own)))
    if not is_zero(section.Iyz):
        share = float(si(section.Iyz) / si(getattr(section, other)))
        lever, inertia = lever - share * float(si(other_arm)), inertia - share * float(si(section.Iyz))
    return lever / inertia if abs(lever) > _ROUNDING * section.scale_along(axis) else 0.0


def with_transverse_shear(history: SectionHistory) -> SectionHistory:
    """Transverse shear peaks where the bending stress passes zero, so it is estimated without that."""
    loads = history.loads
    return replace(history, loads=Resultants(loads.P, loads.Vy, loads.Vz, loads.T), with_shear=True)


def with_pressure_at_notch(history: SectionHistory) -> SectionHistory:
    """The notch's largest factor acts on all the stresses from pressure, which is on the safe side."""
    k, pressure = history.strength.effect.amplitude.factors, history.pressure
    factor = max(float(k.axial), float(k.bending_z), float(k.torsion))
    raised = pressure and replace(
        pressure, inside=pressure.inside * factor, outside=pressure.outside * factor
    )
    return replace(history, pressure=raised)
