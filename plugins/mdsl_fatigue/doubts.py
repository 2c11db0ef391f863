"""The doubts of every fatigue check, whether of a cycle, of load cases or of a history."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from mdsl.plugin import Assessment, Condition, Doubt, Estimate, Numbers, Quantity, si

_HOW_TO_SETTLE_SHEAR = "check the shear separately, then write shear=none"


class LeftOut(Enum):
    """A stress that fatigue leaves out, and that a search can be asked to put in."""

    TRANSVERSE_SHEAR = auto()
    PRESSURE_AT_NOTCH = auto()


@dataclass(frozen=True)
class FatigueDetails(ABC):
    """What the verdict of a fatigue check tells its doubts. `n` is that in fatigue, without yield."""

    n: Quantity

    @property
    @abstractmethod
    def has_sections(self) -> bool:
        """Whether the stresses come from the loads on the part, and not from a `cycle` or `stress`."""

    @abstractmethod
    def bears(self, load: str) -> Condition:
        """The rows in which some section has this field of `Resultants`."""

    @abstractmethod
    def n_with(self, left_out: LeftOut) -> Numbers:
        """The lesser of n and n_yield, with that stress put in."""


def _transverse_shear(check: Assessment) -> Iterator[Estimate]:
    details: FatigueDetails = check.details
    is_unlimited, passes = np.isinf(si(details.n)), np.any(check.passes)
    if "shear" in check.arguments or not details.has_sections or not (passes or np.any(is_unlimited)):
        return
    sheared = details.bears("V")
    check.work.warn_of_omission(
        "n is infinite only because fatigue leaves out transverse shear",
        _HOW_TO_SETTLE_SHEAR,
        where=is_unlimited & sheared,
        topic="only-sheared",
    )
    if passes and np.any(sheared):
        yield Estimate(details.n_with(LeftOut.TRANSVERSE_SHEAR))
        if not all(each.section and each.section.has_shape for each in check.part.segments):
            check.work.assume(
                "with no outline, transverse shear is estimated as 2 V/A, which is low for a thin web"
            )


def _pressure_at_notch(check: Assessment) -> Iterator[Estimate]:
    details: FatigueDetails = check.details
    if details.has_sections and check.part.pressure and check.part.notches:
        check.work.assume("Kf is not applied to the stresses from pressure")
        if np.any(check.passes):
            yield Estimate(details.n_with(LeftOut.PRESSURE_AT_NOTCH))


DOUBTS = (
    Doubt(
        name="shear-in-fatigue",
        what="transverse shear, which fatigue leaves out",
        help=_HOW_TO_SETTLE_SHEAR,
        estimate=_transverse_shear,
        about=FatigueDetails,
    ),
    Doubt(
        name="pressure-at-notch",
        what="the notch's factor on the stresses from pressure too",
        help="move the notch off the part under pressure, or thicken the wall",
        estimate=_pressure_at_notch,
        about=FatigueDetails,
    ),
)
