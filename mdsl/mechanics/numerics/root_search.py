"""Finding every stretch of an unknown's values that meets a requirement, in every row at once.

The margin may jump, turn back, and be undefined in places. The search starts from a scan of the whole
range and the caller's hints. Each round then tries more values wherever the trials so far leave a doubt.
Arrays are (rows, trials), rising along each row and padded with NaN. A cell lies between two trials, and
its width is the logarithm of their ratio.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from mdsl.arrays import Floats, Indices, Mask
from mdsl.mechanics.numerics.stretches import Stretches

# margin(values, rows): at least 1 where the value passes in that row, from 0 to 1 where it fails,
# and NaN where it is not valid.
Margin = Callable[[Floats, Indices], Floats]
# nearby(values, rows): for each value, a row of others that the caller will ask about, such as stock sizes.
Nearby = Callable[[Floats, Indices], Floats]

# A margin that stays at 1 must not flicker between pass and fail with rounding.
_PASSES = 1 - 1e-10
CLEARLY_FAILS = 1 - 2e-10
_SAME_VALUE = 1e-14
_MOST_ROUNDS = 60
_MOST_ADDED_TRIALS = 5000
# Where nothing is valid, the scan is made this many times denser before giving up.
_DENSER = 32

# Widths of cells. A cell where the margin crosses 1 is narrowed to _EXACT, or to _STRAIGHT if it is smooth.
_EXACT = 1e-12
_STRAIGHT = 1e-7
_NARROWEST_DIP = 3e-7
_ROUGH_EDGE = 5e-3
_WELL_PLACED = 0.03
# Where the margin is below this and still falling, the edge of the valid values is not sought.
_HOPELESS = 0.01
# A margin that changes faster than this power of the unknown is taken to jump.
STEEPEST_POWER = 20
# Beyond this power it is no steep curve either, so a secant says nothing of where it crosses.
_SURELY_A_JUMP = 1000

# Where new trials go, as shares of a cell's width.
_QUARTERS = np.array([0.25, 0.5, 0.75])
_FIFTHS = np.arange(1, 5) / 5
_TWELFTHS = np.arange(1, 12) / 12
_ROUND_A_GUESS = np.array([-2e-2, -1e-3, -2e-5, -1e-7, 0, 1e-7, 2e-5, 1e-3, 2e-2])
_ACROSS_A_JUMP = np.arange(1, 40) / 40

# A ladder is a set of trials at these distances from a crossing, positive on the side that passes.
# Each distance is at most twice the one before. So if the margin jumps back across 1 nearby, the trials
# show a dip, even where the stretch beyond the jump is narrow.
# On the side that passes they go on to a factor of four, since a designer may pick any value there.
_FIRST_RUNG = 2e-4
_DOUBLING = _FIRST_RUNG * 2.0 ** np.arange(12)
_LADDER = np.concatenate([-_DOUBLING, _DOUBLING[:10], np.arange(2, 15) / 10])


class Range(NamedTuple):
    """The positive values that are searched, and how densely they are first scanned."""

    low: float
    high: float
    per_decade: int

    def scan(self, denser: int = 1) -> Floats:
        cells = round(np.log10(self.high / self.low) * self.per_decade) * denser
        return np.geomspace(self.low, self.high, cells + 1)


class Trials(NamedTuple):
    """Values to try, each with its row."""

    rows: Indices
    values: Floats

    @staticmethod
    def from_table(rows: Indices, table: Floats) -> "Trials":
        """`table` has a line of values for each of `rows`."""
        return Trials(np.repeat(rows, table.shape[1]), table.ravel())

    @staticmethod
    def joined(*groups: "Trials") -> "Trials":
        return Trials(*(np.concatenate(column) for column in zip(*groups, strict=True)))

    def by_row(self, count: int) -> Floats:
        """A (rows, trials) array, padded with NaN."""
        order = np.argsort(self.rows, kind="stable")
        rows = self.rows[order]
        columns = np.arange(rows.size) - np.searchsorted(rows, rows)
        table = np.full((count, columns.max(initial=-1) + 1), np.nan)
        table[rows, columns] = self.values[order]
        return table


NO_TRIALS = Trials(np.zeros(0, dtype=int), np.zeros(0))


class Search:
    """The search runs in the constructor. `unsettled` marks the rows that ran out of trials or rounds."""

    def __init__(
        self,
        margin: Margin,
        count: int,
        searched: Range,
        hints: Trials = NO_TRIALS,
        nearby: Nearby | None = None,
    ):
        self._margin, self._range, self._nearby = margin, searched, nearby
        self._rows = np.arange(count)
        self._values = self._margins = self._ladder_centres = np.zeros((count, 0))
        self.unsettled = np.zeros(count, dtype=bool)
        scan = searched.scan()
        first = Trials.from_table(self._rows, np.broadcast_to(scan, (count, scan.size)))
        self._try(Trials.joined(first, self._in_range(hints)))
        self._most_trials = self._trial_counts() + _MOST_ADDED_TRIALS
        self._refine()

    def stretches(self) -> Stretches:
        """Every run of values that pass."""
        passing = np.pad(self._passing, ((0, 0), (1, 1)))
        rows, first = np.nonzero(self._passing & ~passing[:, :-2])
        last = np.nonzero(self._passing & ~passing[:, 2:])[1]
        failures = np.cumsum(self._failing, axis=1)
        low, low_crosses = self._end(rows, first, first - 1)
        high, high_crosses = self._end(rows, last, last + 1)
        below = failures[rows, first]
        return Stretches(rows, low, high, low_crosses, high_crosses, below, failures[rows, -1] - below)

    def best(self) -> tuple[Floats, Floats]:
        """For each row, the highest margin met (NaN if no value was valid), and the value that gave it."""
        columns = np.where(np.isnan(self._margins), -np.inf, self._margins).argmax(axis=1)
        return self._margins[self._rows, columns], self._values[self._rows, columns]

    def tried(self, rows: slice) -> tuple[Floats, Floats]:
        """The values that were tried in these rows, and their margins."""
        return self._values[rows], self._margins[rows]

    def add(self, trials: Trials) -> None:
        """Try these values too, and follow up any doubt that they raise."""
        if self._try(trials):
            self._refine()

    def margin_at(self, values: Floats, rows: Indices) -> Floats:
        """The margin of one value in each of these rows. What it shows is added to the search."""
        self.add(Trials(rows, values))
        columns = np.nanargmin(np.abs(self._values[rows] - values[:, None]), axis=1)
        margins: Floats = self._margins[rows, columns]
        return margins

    def _refine(self) -> None:
        for _ in range(_MOST_ROUNDS):
            with np.errstate(all="ignore"):
                wanted = Trials.joined(
                    self._at_crossings(), self._at_dips(), self._at_edges(), self._where_none_is_valid()
                )
            rows, values = self._in_range(wanted)
            allowed = (self._trial_counts() < self._most_trials)[rows]
            self.unsettled[rows[~allowed]] = True
            if not self._try(Trials(rows[allowed], values[allowed])):
                return
        self.unsettled[rows] = True

    def _trial_counts(self) -> Indices:
        counts: Indices = np.count_nonzero(~np.isnan(self._values), axis=1)
        return counts

    def _in_range(self, trials: Trials) -> Trials:
        inside = (trials.values >= self._range.low) & (trials.values <= self._range.high)
        return Trials(trials.rows[inside], trials.values[inside])

    def _try(self, trials: Trials) -> bool:
        """Measure those values that are new, in one call, and say whether there were any."""
        if not trials.rows.size:
            return False
        added = trials.by_row(self._rows.size)
        values = np.hstack([self._values, added])
        margins = np.hstack([self._margins, np.full(added.shape, np.nan)])
        order = np.argsort(values, axis=1, kind="stable")
        values, margins = (np.take_along_axis(each, order, axis=1) for each in (values, margins))
        new = (order >= self._values.shape[1]) & ~np.isnan(values)
        same = values[:, 1:] <= values[:, :-1] * (1 + _SAME_VALUE)
        repeated = np.zeros_like(new)
        repeated[:, 1:] = same & new[:, 1:]
        repeated[:, :-1] |= same & new[:, :-1] & ~new[:, 1:]
        new &= ~repeated
        if not new.any():
            return False
        margins[new] = self._margin(values[new], np.nonzero(new)[0])
        if repeated.any():
            values[repeated] = np.nan
            order = np.argsort(values, axis=1, kind="stable")
            values, margins = (np.take_along_axis(each, order, axis=1) for each in (values, margins))
        used = np.count_nonzero(~np.isnan(values).all(axis=0))
        self._values, self._margins = values[:, :used], np.clip(margins[:, :used], 1e-100, 1e100)
        self._passing, self._failing = self._margins >= _PASSES, self._margins < _PASSES
        self._widths = np.log(self._values[:, 1:] / self._values[:, :-1])
        return True

    def _inside(self, rows: Indices, cells: Indices, shares: Floats) -> Trials:
        """Trials at these shares of each cell's width."""
        steps = shares * self._widths[rows, cells, None]
        return Trials.from_table(rows, self._values[rows, cells, None] * np.exp(steps))

    def _crossed(self) -> Mask:
        """The cells with a pass at one end and a failure at the other."""
        passing: Mask = self._passing
        failing: Mask = self._failing
        return (passing[:, :-1] & failing[:, 1:]) | (failing[:, :-1] & passing[:, 1:])

    def _at_crossings(self) -> Trials:
        """Close in on each crossing, and look on both sides of it once its place is known."""
        rows, cells = np.nonzero(self._crossed())
        width = self._widths[rows, cells]
        # Stress follows a power of most unknowns, so on logarithms a secant lands close.
        left, right = np.log(self._margins[rows, cells]), np.log(self._margins[rows, cells + 1])
        share, change = np.clip(left / (left - right), 0, 1), np.abs(left - right)
        is_open = (width > _EXACT) & ~_is_straight(width, change)
        jumps = change > STEEPEST_POWER * width
        smooth, jumping = is_open & ~jumps, is_open & jumps
        guessed = is_open & (change < _SURELY_A_JUMP * width)
        shares = np.clip(share[guessed, None] + _ROUND_A_GUESS, 0, 1)
        placed = width < np.where(jumps, _FIRST_RUNG / 2, _WELL_PLACED)
        guess = self._values[rows, cells] * np.exp(share * width)
        return Trials.joined(
            self._inside(rows[guessed], cells[guessed], shares),
            self._inside(rows[smooth], cells[smooth], _QUARTERS),
            self._inside(rows[jumping], cells[jumping], _ACROSS_A_JUMP),
            self._ladders(rows[placed], guess[placed], np.sign(right - left)[placed]),
        )

    def _ladders(self, rows: Indices, centres: Floats, passing_side: Floats) -> Trials:
        """Trials at growing distances from each crossing that has had none yet."""
        done = np.abs(np.log(self._ladder_centres[rows] / centres[:, None])) < _FIRST_RUNG / 2
        due = ~done.any(axis=1)
        rows, centres, passing_side = rows[due], centres[due], passing_side[due]
        if not rows.size:
            return NO_TRIALS
        added = Trials(rows, centres).by_row(self._rows.size)
        self._ladder_centres = np.hstack([self._ladder_centres, added])
        table = centres[:, None] * np.exp(passing_side[:, None] * _LADDER)
        if self._nearby:
            table = np.hstack([table, self._nearby(centres, rows)])
        return Trials.from_table(rows, table)

    def _at_dips(self) -> Trials:
        """Look on both sides of each trial where the margin turns back, if it could reach 1 there."""
        # The distance from 1 is measured so that a dip is V-shaped, and its slopes tell how deep it can go.
        distance = np.maximum(self._margins, 1 / self._margins) - 1
        rise = np.diff(distance, axis=1)
        level = self._passing[:, :-1] == self._passing[:, 1:]
        turns = (rise[:, :-1] < 0) & (rise[:, 1:] >= 0) & level[:, :-1] & level[:, 1:]
        rows, before = np.nonzero(turns & (distance[:, 1:-1] > _STRAIGHT))
        rows, cells = rows[:, None], before[:, None] + np.arange(2)
        widths, lowest = self._widths[rows, cells], distance[rows, cells[:, 1:]]
        wide = widths > _NARROWEST_DIP
        slope = np.where(wide, np.abs(rise[rows, cells]) / widths, 0).max(axis=1, keepdims=True)
        within_reach = lowest < 2 * slope * widths
        # Before saying that all values pass, or that none does, follow the nearest miss to its end.
        one_sided = ~(self._passing.any(axis=1) & self._failing.any(axis=1))
        nearest = one_sided[rows] & (lowest == np.fmin.reduce(distance, axis=1)[rows])
        split = wide & (within_reach | (nearest & (slope * widths > _STRAIGHT * lowest)))
        return self._inside(np.broadcast_to(rows, cells.shape)[split], cells[split], _TWELFTHS)

    def _at_edges(self) -> Trials:
        """Close in on where values stop being valid, since a crossing may hide just before it."""
        valid = self._passing | self._failing
        rows, cells = np.nonzero((valid[:, :-1] != valid[:, 1:]) & (self._widths > _EXACT))
        if not rows.size:
            return NO_TRIALS
        inward = np.where(valid[rows, cells], -1, 1)
        last = cells + (inward > 0)
        previous = np.clip(last + inward, 0, valid.shape[1] - 1)
        here, further_in = (np.abs(np.log(self._margins[rows, each])) for each in (last, previous))
        heads_for_one = further_in - here > np.minimum(0.1, here / 2)

        # An edge can be the answer only if it ends a passing stretch, and values beyond it fail.
        failures = np.cumsum(self._failing, axis=1)
        beyond = np.where(inward > 0, failures[rows, last], failures[rows, -1] - failures[rows, last])
        may_be_answer = self._passing[rows, last] & (beyond > 0)
        one_crossing = self._crossed().sum(axis=1)[rows] == 1
        too_wide = self._widths[rows, cells] > np.where(one_crossing, _ROUGH_EDGE, _NARROWEST_DIP)
        split = (too_wide & ~one_crossing) | heads_for_one | may_be_answer
        # An edge that is in no doubt gets fewer trials, as a slender outline there is slow to solve.
        rough = too_wide & ~split & ~((self._margins[rows, last] < _HOPELESS) & (here > further_in))
        return Trials.joined(
            self._inside(rows[split], cells[split], _TWELFTHS),
            self._inside(rows[rough], cells[rough], _FIFTHS),
        )

    def _where_none_is_valid(self) -> Trials:
        finest = 1.5 * np.log(10) / (self._range.per_decade * _DENSER)
        none_valid = ~(self._passing | self._failing).any(axis=1, keepdims=True)
        rows, cells = np.nonzero(none_valid & (self._widths > finest))
        return self._inside(rows, cells, np.array([0.5]))

    def _end(self, rows: Indices, inside: Indices, outside: Indices) -> tuple[Floats, Mask]:
        """The last value that passes at one end of each stretch, and whether the next one fails."""
        outside = np.clip(outside, 0, self._values.shape[1] - 1)
        value, margin = self._values[rows, inside], self._margins[rows, inside]
        step, drop = self._values[rows, outside] - value, margin - self._margins[rows, outside]
        crosses = self._failing[rows, outside]
        straight = crosses & _is_straight(np.abs(step) / value, drop)
        share = np.maximum(margin - 1 - _EXACT / 10, 0) / np.where(straight, drop, 1)
        return np.where(straight, value + share * step, value), crosses


def _is_straight(width: Floats, change: Floats) -> Mask:
    """Whether a cell is so short, and so free of jumps, that the margin is a straight line over it."""
    return (width < _STRAIGHT) & (change < 10 * _STRAIGHT)
