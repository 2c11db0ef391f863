"""The values of a solve's unknown that pass in every row. All are in SI."""

from typing import NamedTuple

import numpy as np

from mdsl.arrays import Floats
from mdsl.mechanics.numerics.stock import Stock
from mdsl.mechanics.numerics.stock_sizes import ON_A_SIZE

# A rounded value may lie just outside the stretch that it passes in.
_SLACK = 10 * ON_A_SIZE


class CommonValues(NamedTuple):
    """The ends of the stretches that pass in all rows so far, rising."""

    low: Floats
    high: Floats

    @classmethod
    def among(cls, low: Floats, high: Floats, rows: int) -> "CommonValues":
        """Where the stretches of all `rows` rows overlap. The stretches of any one row must be apart."""
        ends = np.concatenate([low, high])
        order = np.argsort(ends, kind="stable")
        rows_passing = np.cumsum(np.where(order < len(low), 1, -1))
        starts = np.flatnonzero(rows_passing >= rows)
        return cls(ends[order[starts]], ends[order[starts + 1]])

    def shared_with(self, other: "CommonValues") -> "CommonValues":
        return self.among(np.append(self.low, other.low), np.append(self.high, other.high), 2)

    def holds(self, value: float) -> bool:
        return bool(np.any((self.low * (1 - _SLACK) <= value) & (value <= self.high * (1 + _SLACK))))

    def nearest(self, value: float, up: bool, stock: Stock | None) -> float | None:
        """The next value that passes going up, or down, which is a size of the stock if there is one."""
        ends = self.low[self.low > value] if up else self.high[self.high < value][::-1]
        sizes = ends if stock is None else stock.next_size(ends, slice(None), up)
        return next((float(size) for size in sizes if self.holds(size)), None)
