"""Rounding a limit to the nearest stock size that passes."""

from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from mdsl.arrays import Condition, Floats, Indices, Mask
from mdsl.calculation.rows import Rows, take
from mdsl.mechanics.numerics import stock_sizes as sizes
from mdsl.mechanics.numerics.stretches import Limit, Stretches

_MOST_SIZES_TRIED = 100
# A value must be this far past a size, relatively, not to be rounded back to it.
_PAST_A_SIZE = 3 * sizes.ON_A_SIZE


class Searched(Protocol):
    """What rounding asks of a search."""

    def stretches(self) -> Stretches: ...

    def passes_at(self, values: Floats, rows: Indices) -> Mask: ...


@dataclass(frozen=True, eq=False)
class Stock:
    """The sizes to round to, in SI: multiples of a `step`, which may differ by row, or a rising `series`.

    Steps count from `zero`, which for °C and °F is that of the scale.
    """

    step: Floats | None = None
    series: Floats | None = None
    zero: float = 0.0

    def in_rows(self, rows: Rows) -> "Stock":
        return replace(self, step=take(self.step, rows))

    def next_size(self, values: Floats, rows: slice | Indices, up: Condition) -> Floats:
        """The size at or next to each value, going up or down; NaN if there is none."""
        if self.series is not None:
            return np.asarray(sizes.to_series(values, self.series, up))
        step = self.in_rows(rows).step
        assert step is not None
        first = self.zero % step
        size = first + sizes.to_step(values - first, step, up)
        return np.where(size > 0, size, np.nan)

    def either_side(self, values: Floats, rows: Indices) -> Floats:
        return np.column_stack([self.next_size(values, rows, up) for up in (False, True)])

    def nearest_passing(self, search: Searched, limit: Limit) -> Floats:
        """For each row, the first size on the safe side of the limit that passes; NaN if there is none."""
        up, start = limit.at_least, limit.exact
        all_rows, chosen = np.arange(start.size), np.full(start.size, np.nan)
        for _ in range(_MOST_SIZES_TRIED):
            size = np.where(np.isnan(start), np.nan, self.next_size(start, all_rows, up))
            rows = np.flatnonzero(~np.isnan(size))
            passed = rows[search.passes_at(size[rows], rows)]
            chosen[passed], size[passed] = size[passed], np.nan
            if np.isnan(size).all():
                break
            # A size that fails lies in a gap, so go on from the next stretch, and past that size.
            # One that a strict inequality just excludes lies at the very end of its stretch.
            stretches = search.stretches()
            start = np.where(stretches.hold(size, all_rows), size, stretches.next_start(size, up))
            start = np.where(
                up, np.maximum(start, size * (1 + _PAST_A_SIZE)), np.minimum(start, size * (1 - _PAST_A_SIZE))
            )
        return chosen
