"""Building a part once for all the trials of a round, so that each statement only picks its own from it."""

from collections.abc import Hashable

import numpy as np
from numpy.typing import NDArray

from mdsl.arrays import Floats, Indices
from mdsl.calculation.rows import take
from mdsl.calculation.worksheet import trial_sheet
from mdsl.evaluation.pending import Resolver
from mdsl.mechanics.model.part import Part
from mdsl.parts.building import build_part
from mdsl.parts.description import PartDescription
from mdsl.solve.trials import TrialRunner

# Trials, each as row + value*1j. As complex numbers, they sort by row and then by value.
Pairs = NDArray[np.complex128]


class SharedParts:
    """`trials` are those of the round, sorted."""

    def __init__(self, runner: TrialRunner, trials: Pairs):
        self._runner, self._trials = runner, trials
        self._parts: dict[Hashable, tuple[Pairs, Part | None]] = {}

    def for_trials(self, values: Floats, rows: Indices, description: PartDescription) -> Part | None:
        """The part in these trials, or None if it is refused in any of them."""
        if (key := description.identity()) not in self._parts:
            self._parts[key] = self._built(description)
        (valid, part), wanted = self._parts[key], rows + 1j * values
        if not np.isin(wanted, valid).all():
            return None
        return part if wanted.size == valid.size else take(part, np.searchsorted(valid, wanted))

    def _built(self, description: PartDescription) -> tuple[Pairs, Part | None]:
        parts: list[Part] = []

        def build(resolve: Resolver, count: int) -> float:
            parts.append(build_part(description, resolve, trial_sheet(), count))
            return 1.0

        is_valid = self._runner.run(build, self._trials.imag, self._trials.real.astype(int)) == 1
        return self._trials[is_valid], parts[0] if len(parts) == 1 else None
