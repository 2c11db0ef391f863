"""Miner's sum against an S-N line, on bare arrays in SI units.

The first axis of an array runs over the blocks of a spectrum: its load cases, or the cycles counted in a
history. Any further axes are places or rows, and all arrays broadcast together.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mdsl.plugin import Floats, Numbers

# How the S-N line may go on below the endurance limit.
RULES = ("haibach", "original", "elementary")


# The S-N line holds from this many cycles on.
SHORTEST_LIFE = 1e3

# Each halves the bracket of the load factor, whose ends differ by a few times at most.
_BISECTIONS = 44
# The search at a single place ends when the ends of its bracket differ by this share.
_CLOSE = 1e-11
# Keeps the low-cycle line from lying level where the whole of Sut lasts 1000 cycles.
_LEAST_FALL = 1e-9


class SNLine(NamedTuple):
    """N = knee (limit/S)^slope above the endurance `limit`. `rule`, one of RULES, says what holds below it.

    With an `ultimate` strength, a second line runs from that at one cycle to the first line at 1000 cycles.
    """

    limit: Numbers
    knee: Numbers
    slope: Numbers
    rule: str = "haibach"
    ultimate: Numbers | None = None

    @property
    def slope_below(self) -> Numbers:
        """The exponent below the limit, which is infinite where no damage is done there."""
        return {"haibach": 2 * self.slope - 1, "original": np.inf, "elementary": self.slope}[self.rule]

    def life(self, stress: Numbers) -> Floats:
        """The cycles to failure at a fully reversed stress."""
        with np.errstate(divide="ignore", over="ignore"):
            ratio = np.divide(self.limit, stress)
            below = np.inf if self.rule == "original" else ratio**self.slope_below
            cycles: Floats = self.knee * np.where(ratio < 1, ratio**self.slope, below)
            if self.ultimate is not None and np.any(cycles < SHORTEST_LIFE):
                low_cycle = np.divide(self.ultimate, stress) ** self._low_cycle_slope(self.ultimate)
                cycles = np.where(cycles < SHORTEST_LIFE, np.minimum(cycles, low_cycle), cycles)
        return cycles

    def strength(self, cycles: Numbers) -> Floats:
        """The largest fully reversed stress that lasts this many cycles."""
        with np.errstate(divide="ignore"):
            ratio = np.divide(self.knee, cycles)
            stress: Floats = self.limit * ratio ** np.where(ratio > 1, 1 / self.slope, 1 / self.slope_below)
            if self.ultimate is not None:
                low_cycle = self.ultimate / np.power(cycles, 1 / self._low_cycle_slope(self.ultimate))
                stress = np.where(np.less(cycles, SHORTEST_LIFE), np.minimum(stress, low_cycle), stress)
        return stress

    def _low_cycle_slope(self, ultimate: Numbers) -> Floats:
        start = self.limit * (self.knee / SHORTEST_LIFE) ** (1 / self.slope)
        slope: Floats = np.log(SHORTEST_LIFE) / np.maximum(np.log(ultimate / start), _LEAST_FALL)
        return slope


@dataclass(frozen=True)
class Spectrum:
    """Blocks of `count` cycles, each of a stress `amplitude` about a `mean`. None of them is negative."""

    amplitude: Floats
    mean: Floats
    count: Floats

    def reversed_stress(self, ultimate: Numbers, factor: Numbers = 1.0) -> Floats:
        """The fully reversed stress that Goodman's line equates to each block, with the loads times `factor`.

        It is infinite where the mean alone reaches the `ultimate` strength.
        """
        room = 1 - factor * self.mean / ultimate
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.where(room > 0, factor * self.amplitude / room, np.inf)


def damages(spectrum: Spectrum, line: SNLine, ultimate: Numbers, factor: Numbers = 1.0) -> Floats:
    """Each block's cycles over its life, with the loads times `factor`. Miner's sum is that over axis 0."""
    life = line.life(spectrum.reversed_stress(ultimate, factor))
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        return np.where(spectrum.count > 0, spectrum.count / life, 0.0)


def load_factor(spectrum: Spectrum, line: SNLine, ultimate: Numbers, allowed: Numbers = 1.0) -> Floats:
    """The largest factor on all the loads at which the sum is within the damage `allowed`.

    The result has no axis of blocks. It is infinite where there is no stress.
    """

    def factor_for_each(share: Numbers) -> Floats:
        """The factor at which the first block comes to do this much damage by itself."""
        strength = line.strength(np.where(spectrum.count > 0, spectrum.count / share, line.knee))
        usage = np.where(spectrum.count > 0, spectrum.amplitude / strength + spectrum.mean / ultimate, 0.0)
        with np.errstate(divide="ignore"):
            factor: Floats = 1 / usage.max(axis=0)
        return factor

    high = factor_for_each(allowed)
    blocks = len(spectrum.amplitude)
    if blocks == 1:
        return high
    stressed = np.isfinite(high)
    low = factor_for_each(allowed / blocks)
    if spectrum.amplitude.ndim == 1 and stressed:
        return np.asarray(_by_secants(spectrum, line, ultimate, float(allowed), float(low), float(high)))
    factor = _bisected(
        lambda factor: damages(spectrum, line, ultimate, factor).sum(axis=0) - allowed,
        np.where(stressed, low, 1.0),
        np.where(stressed, high, 1.0),
    )
    return np.where(stressed, factor, np.inf)


def _by_secants(
    spectrum: Spectrum, line: SNLine, ultimate: Numbers, allowed: float, low: float, high: float
) -> float:
    """The load factor at a single place. On logarithmic scales the damage is nearly a straight line."""

    def excess(log_factor: float) -> float:
        with np.errstate(divide="ignore"):
            return float(np.log(damages(spectrum, line, ultimate, np.exp(log_factor)).sum() / allowed))

    low, high = np.log(low), np.log(high)
    trial, slope = high, float(np.min(line.slope))
    at_trial, stride = excess(trial), np.inf
    while at_trial and high - low > _CLOSE:
        step = -at_trial / slope if slope > 0 else np.nan
        if abs(step) < _CLOSE / 2:
            # A last small step past the root closes the bracket.
            step = np.copysign(_CLOSE / 2, step)
        elif not (low < trial + step < high and abs(step) < stride / 2):
            step = (low + high) / 2 - trial
        before, trial, stride = at_trial, trial + step, abs(step)
        at_trial = excess(trial)
        slope = (at_trial - before) / step if np.isfinite(at_trial - before) else np.nan
        low, high = (trial, high) if at_trial <= 0 else (low, trial)
    return float(np.exp(low if at_trial else trial))


def _bisected(excess: Callable[[Floats], Floats], low: Floats, high: Floats) -> Floats:
    """Where a rising `excess` passes zero. It may jump, as damage does at the limit by the original rule."""
    for _ in range(_BISECTIONS):
        middle = np.sqrt(low * high)
        within = excess(middle) <= 0
        low, high = np.where(within, middle, low), np.where(within, high, middle)
    return low
