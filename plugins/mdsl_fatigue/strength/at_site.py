"""The endurance limit and the effect of the notch at one site, for whatever alternates there."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mdsl.plugin import (
    Arguments,
    Condition,
    Mask,
    Numbers,
    Resultants,
    Section,
    Site,
    Station,
    Stress,
    Working,
    is_zero,
    si,
)
from mdsl_fatigue.strength import endurance
from mdsl_fatigue.strength.mean_stress import Values
from mdsl_fatigue.strength.notch_factors import NotchEffect, notch_effect
from mdsl_fatigue.stress.components import NORMAL, SHEAR

AXIAL_NOTE = "load factor of the axial amplitude, since Se is for bending"
# The arguments of the endurance limit that may differ from case to case.
SETS_ENDURANCE = ("Se", "temperature", "kd", "kc")


class Alternation(NamedTuple):
    """Which loads alternate: `sizes` is by field of `Factors`, and is zero for a steady load."""

    sizes: Mapping[str, Numbers]
    axial_only: Condition = np.False_

    @staticmethod
    def of_loads(amplitude: Resultants, pressure: Numbers) -> "Alternation":
        bending, torsion, axial = si(amplitude.M), np.abs(si(amplitude.T)), si(amplitude.P)
        axial_only: Mask = (axial != 0) & (bending + torsion + np.abs(pressure) == 0)
        sizes = {"bending_z": bending, "torsion": torsion, "axial": axial}
        return Alternation(sizes, axial_only if np.any(axial_only) else np.False_)

    @staticmethod
    def of_stresses(amplitude: Stress) -> "Alternation":
        normal, shear = (
            sum(np.abs(si(getattr(amplitude, name))) for name in names) for names in (NORMAL, SHEAR)
        )
        return Alternation({"bending_z": normal, "torsion": shear})


@dataclass(frozen=True)
class SiteStrength:
    """`values` has the strengths, Se and its factors. `axial_factor` divides the axial amplitude."""

    values: Values
    effect: NotchEffect
    axial_factor: Numbers


@dataclass(frozen=True)
class Strengths:
    """A material's Sut and Sy, as far as it has them. The estimates of notch sensitivity are for steel."""

    values: Values
    is_steel: bool

    def at(
        self,
        site: Site | Station,
        alternations: Sequence[Alternation],
        arguments: Sequence[Arguments],
        work: Working,
        case_names: Sequence[str] = (),
    ) -> Iterator[SiteStrength]:
        """The strength under each alternation in turn, so that the caller's steps can follow each one's."""
        limits = self._limits(site.section, alternations, arguments, case_names, work)
        work.heading("Fatigue stresses")
        steel = self.values.get("Sut") if self.is_steel else None
        method = str(arguments[0].get("notch", "both"))
        effect = notch_effect(site.notch, site.concentration, steel, method, work)
        for index, (alternation, limit, given) in enumerate(
            zip(alternations, limits, arguments, strict=True)
        ):
            if work.recording and len(limits) > 1:
                work.heading("Fatigue stresses in case {case}", case=case_names[index])
            lowered = {"Se": effect.lowered(limit["Se"], alternation.sizes, work)}
            values = {**self.values, **limit, **lowered, **effect.amplitude.named}
            yield SiteStrength(values, effect, _axial_factor(alternation, limit, given))

    def _limits(
        self,
        section: Section | None,
        alternations: Sequence[Alternation],
        arguments: Sequence[Arguments],
        case_names: Sequence[str],
        work: Working,
    ) -> list[Values]:
        """Each endurance limit with its factors. A repeat of the last limit is not worked out again."""
        limits: list[Values] = []
        before: Sequence[Numbers | Condition] = []
        for index, ((_, axial_only), given) in enumerate(zip(alternations, arguments, strict=True)):
            inputs = [axial_only, *(si(given[name]) for name in SETS_ENDURANCE if name in given)]
            if before and all(map(np.array_equal, inputs, before)):
                limits.append(limits[-1])
                continue
            before = inputs
            if index and work.recording:
                work.heading("Endurance limit from case {case} on", case=case_names[index])
            else:
                work.heading("Endurance limit")
            limits.append(endurance.endurance_limit(self.values.get("Sut"), section, axial_only, given, work))
        return limits


def _axial_factor(alternation: Alternation, limit: Values, given: Arguments) -> Numbers:
    """Se is estimated for bending, so the axial part of a mixed cycle is divided by this instead."""
    if "Se" in given or "kc" in given or is_zero(alternation.sizes.get("axial", 0.0)):
        return 1.0
    # That part gains nothing from the size factor of a thin wire, which is above 1.
    gain = 1.0 if "kb" in given else np.maximum(si(limit["kb"]), 1)
    return np.where(alternation.axial_only, 1.0, endurance.AXIAL_LOAD_FACTOR / gain)[()]
