"""What the trials so far tell of one statement, so that it need not be worked out where it is in no doubt."""

import numpy as np

from mdsl.arrays import Floats, Indices, Numbers
from mdsl.mechanics.numerics.root_search import STEEPEST_POWER
from mdsl.mechanics.numerics.tolerances import PASS_TOLERANCE

# Each pair is a distance from the nearer trial, as a share, and the margin that leaves no doubt there.
# The distances are half the nearest that a jump is looked for, and half a ladder's widest step.
_CLEAR_PASSES = ((1e-4, 1.05), (0.055, 1.5))


class KnownMargins:
    """While the search closes in on one statement's limit, the others barely change from trial to trial."""

    def __init__(self) -> None:
        # As complex numbers, pairs of a row and a value sort by row and then by value.
        self._trials = np.zeros(0, dtype=complex)
        self._margins: Floats = np.zeros(0)

    def add(self, values: Floats, rows: Indices, margins: Floats) -> None:
        trials = np.append(self._trials, rows + 1j * values)
        order = np.argsort(trials, kind="stable")
        self._trials, self._margins = trials[order], np.append(self._margins, margins)[order]

    def clear_passes(self, values: Floats, rows: Indices, lowest: Numbers = np.inf) -> Floats:
        """The margin of each value between two clear passes, and near one of them; NaN for the rest.

        `lowest` is the least margin of the other statements so far. Where that fails, the value fails anyway,
        so any two trials will do whose margins are no lower.
        """
        distance, least, most = self._either_side(values, rows)
        is_clear = np.less(lowest, 1 - PASS_TOLERANCE) & (least >= lowest)
        for farthest, margin in _CLEAR_PASSES:
            is_smooth = most <= least * (1 + 2 * STEEPEST_POWER * farthest)
            is_clear |= (distance <= farthest) & (least >= margin) & is_smooth
        return np.where(is_clear, least, np.nan)

    def likely_failures(self, values: Floats, rows: Indices) -> int:
        """How many of the values lie beside a trial that fails."""
        return int(np.count_nonzero(self._either_side(values, rows)[1] < 1))

    def _either_side(self, values: Floats, rows: Indices) -> tuple[Floats, Floats, Floats]:
        """Of the two trials around each value: how far off the nearer is, and the lower and higher margin.

        The margins are NaN if there are not two, or if one was refused.
        """
        if self._trials.size < 2:
            unknown = np.full(values.size, np.nan)
            return unknown, unknown, unknown
        above = np.clip(np.searchsorted(self._trials, rows + 1j * values), 1, self._trials.size - 1)
        low, high = self._trials[above - 1], self._trials[above]
        between = (low.real == rows) & (high.real == rows) & (low.imag <= values) & (values <= high.imag)
        margins = np.where(between, self._margins[[above - 1, above]], np.nan)
        return np.minimum(values / low.imag, high.imag / values) - 1, margins.min(axis=0), margins.max(axis=0)
