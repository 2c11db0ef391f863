"""Working something out for trial values of an unknown, passing over the values that are refused."""

from collections.abc import Callable
from functools import partial

import numpy as np

from mdsl.arrays import Floats, Indices, Numbers
from mdsl.calculation.refusals import Refusal
from mdsl.calculation.rows import blocks
from mdsl.checks.case_inputs import SharingResolver
from mdsl.evaluation.pending import Resolver, Unknown
from mdsl.mechanics.model.part import Part
from mdsl.parts.description import PartDescription
from mdsl.units.registry import Q, coherent_unit

# measure(resolve, count): an array whose last axis has an entry for each of `count` trials.
Measure = Callable[[Resolver, int], Numbers]
# shared(values, rows, description): the part in those trials, if it is built already.
PartsOfTrials = Callable[[Floats, Indices, PartDescription], Part | None]

# The trials worked at once, times the statements that describe the part: this bounds the memory.
_TRIAL_BUDGET = 200_000
_FEWEST_TRIALS = 64


class TrialRunner:
    """Trial values are in SI, and their rows are counted from `first_row` of the script's arrays.

    `refusals` keeps the first refusal of each kind, in the order met.
    """

    def __init__(self, unknown: Unknown, statements: int, first_row: int = 0):
        self._unknown, self._first_row = unknown, first_row
        self._units = coherent_unit(unknown.units)[1]
        self._at_once = max(_FEWEST_TRIALS, _TRIAL_BUDGET // (4 + statements))
        self.refusals: dict[object, Refusal] = {}

    def run(
        self,
        measure: Measure,
        values: Floats,
        rows: Indices,
        shape: tuple[int, ...] = (),
        shared: PartsOfTrials | None = None,
    ) -> Floats:
        """What `measure` gives for each trial, which has this `shape`; NaN where it is refused."""
        measured = np.full((*shape, values.size), np.nan)
        for block in blocks(values.size, self._at_once):
            trials = np.arange(block.start, block.stop)
            while trials.size:
                value = Q(values[trials], self._units).to(self._unknown.units)
                known = {self._unknown: value}, rows[trials] + self._first_row
                built = shared and partial(shared, values[trials], rows[trials])
                resolve = SharingResolver(*known, built) if built else Resolver(*known)
                try:
                    measured[..., trials] = measure(resolve, trials.size)
                    break
                except Refusal as refused:
                    self.refusals.setdefault(refused.diagnostic.kind, refused)
                    if refused.rows is None or refused.rows.max() >= trials.size:
                        break
                    trials = np.delete(trials, refused.rows)
        return measured
