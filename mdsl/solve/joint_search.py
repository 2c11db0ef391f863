"""One search for the values that meet every statement, and for those that meet each alone.

The search has a band of rows for all the statements together, and then a band for each. The bands go
through their rounds in step, so a statement is worked out once in a round, for all the trials that need it.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from mdsl.arrays import Floats, Indices, Mask
from mdsl.calculation.refusals import Refusal
from mdsl.mechanics.numerics.root_search import CLEARLY_FAILS, Range, Search, Trials
from mdsl.mechanics.numerics.roots import roots_among
from mdsl.mechanics.numerics.stock import Stock
from mdsl.mechanics.numerics.stretches import Stretches
from mdsl.mechanics.numerics.tolerances import PASS_TOLERANCE
from mdsl.solve.hints import hints_for
from mdsl.solve.known_margins import KnownMargins
from mdsl.solve.search_space import SearchSpace
from mdsl.solve.shared_parts import Pairs, SharedParts
from mdsl.solve.statements import Statement
from mdsl.solve.trials import PartsOfTrials, TrialRunner

# An equation is scanned this many times more densely than the range asks.
FINER_FOR_ROOTS = 20
# How far to either side of a statement's own limit the joint search must agree with it.
_BESIDE = np.array([1 - 1e-6, 1, 1 + 1e-6])
# A round of more trials spends its time on their arithmetic, and a shared part would only take memory.
_MOST_SHARED = 2000


class Alone(NamedTuple):
    """What one statement allows by itself. An equation's stretches are its roots, and have no length.

    For each row, `best` is the highest margin, met at `best_at`; it is NaN if no value was valid.
    """

    stretches: Stretches
    best: Floats
    best_at: Floats
    refusals: dict[object, Refusal]


class JointSearch:
    """Searches the script's rows in `block` when it is made. Rows are counted from the block's start."""

    def __init__(
        self, statements: Sequence[Statement], space: SearchSpace, block: slice, stock: Stock | None
    ):
        self._statements, self._stock = statements, stock
        self._count = count = block.stop - block.start
        checked = [case.question.cases[0] for each in statements for case in each.cases if case.question]
        part_size = max((len(list(each.part.declarations())) for each in checked), default=0)
        self._new_runner = new_runner = partial(TrialRunner, space.unknown, part_size, block.start)
        self._runners = [new_runner() for _ in statements]
        # Each statement's trials with their margins, among which a rounded answer will be.
        self._measured: list[list[tuple[Trials, Floats]]] = [[] for _ in statements]
        self._known = [KnownMargins() for _ in statements]
        # The stock sizes among the trials. One of them is the answer, so no statement is spared there.
        self._sizes: Floats = np.zeros(0)
        # A single statement's own band is the joint one.
        self._own_bands = range(1, len(statements) + 1) if len(statements) > 1 else range(1)
        self._bands = bands = self._own_bands.stop

        hints = Trials.joined(hints_for(checked, new_runner(), count, space.range), space.even_steps(count))
        hints = Trials.joined(*(Trials(hints.rows + band * count, hints.values) for band in range(bands)))
        hints = Trials.joined(hints, *self._fine_scans(space.range))
        nearby = self._sizes_near if stock else None
        self._search = Search(self._margin, bands * count, space.range, hints, nearby)
        self._roots = {
            index: self._roots_of(index) for index, each in enumerate(statements) if each.is_equation
        }
        if self._roots:
            self._common_roots = self._roots_that_pass()
        elif bands > 1:
            self._reconcile()

    def stretches(self) -> Stretches:
        """The values that meet every statement."""
        return self._common_roots if self._roots else self._search.stretches().in_rows(0, self._count)

    @property
    def unsettled(self) -> Mask:
        return np.asarray(self._search.unsettled.reshape(self._bands, -1).any(axis=0))

    def alone(self) -> list[Alone]:
        stretches, (best, best_at) = self._search.stretches(), self._search.best()
        by_statement = []
        for index, runner in enumerate(self._runners):
            rows = self._rows_of(index)
            own = self._roots[index] if index in self._roots else stretches.in_rows(rows.start, self._count)
            by_statement.append(Alone(own, best[rows], best_at[rows], runner.refusals))
        return by_statement

    def passes_at(self, values: Floats, rows: Indices) -> Mask:
        """Whether one value in each of these rows meets every statement. The search learns from it."""
        self._sizes = np.union1d(self._sizes, values)
        return (self._search.margin_at(values, rows) >= 1 - PASS_TOLERANCE) & self.asserts_hold(values, rows)

    def margins_at(self, values: Floats) -> list[Floats]:
        """Each statement's (cases, rows) margins, at one value for each row; NaN where that is NaN."""
        rows = np.flatnonzero(~np.isnan(values))
        by_statement, shared = [], self._shared_parts(rows + 1j * values[rows])
        for index, statement in enumerate(self._statements):
            margins = np.full((len(statement.cases), self._count), np.nan)
            for trials, measured in self._measured[index]:
                same = trials.values == values[trials.rows]
                margins[:, trials.rows[same]] = measured[:, same]
            untried = np.flatnonzero(np.isnan(margins[0]) & ~np.isnan(values))
            margins[:, untried] = self._case_margins(index, values[untried], untried, shared)
            by_statement.append(margins)
        return by_statement

    def asserts_hold(self, values: Floats, rows: Indices) -> Mask:
        """A limit is interpolated and a check forgives rounding, so asserts are put to the value itself."""
        holds = np.ones(values.size, dtype=bool)
        for index, each in enumerate(self._statements):
            if each.is_assert:
                holds &= self._meets(index, values, rows)
        return holds

    def _shared_parts(self, pairs: Pairs) -> PartsOfTrials | None:
        """For trials that several statements need."""
        is_worth_it = len(self._statements) > 1 and pairs.size <= _MOST_SHARED
        return SharedParts(self._new_runner(), np.unique(pairs)).for_trials if is_worth_it else None

    def _meets(self, index: int, values: Floats, rows: Indices) -> Mask:
        return self._statements[index].is_met(self._own_margin(index, values, rows))

    def _rows_of(self, index: int) -> slice:
        first = self._own_bands[index] * self._count
        return slice(first, first + self._count)

    def _fine_scans(self, searched: Range) -> Iterator[Trials]:
        """A product that is compared with 0 shows only its sign, so nothing hints at two roots close by."""
        scan = searched.scan(FINER_FOR_ROOTS)
        for index, each in enumerate(self._statements):
            if each.is_equation:
                rows = self._rows_of(index).start + np.arange(self._count)
                yield Trials.from_table(rows, np.tile(scan, (self._count, 1)))

    def _own_margin(
        self, index: int, values: Floats, rows: Indices, shared: PartsOfTrials | None = None
    ) -> Floats:
        least: Floats = self._case_margins(index, values, rows, shared).min(axis=0)
        return least

    def _case_margins(
        self, index: int, values: Floats, rows: Indices, shared: PartsOfTrials | None = None
    ) -> Floats:
        statement = self._statements[index]
        margins = self._runners[index].run(statement.margins, values, rows, (len(statement.cases),), shared)
        if self._stock:
            self._measured[index].append((Trials(rows, values), margins))
        return margins

    def _searched_margin(
        self, index: int, values: Floats, rows: Indices, shared: PartsOfTrials | None = None
    ) -> Floats:
        """The search forgives a margin a hair below 1, so an assert that fails must fail by more."""
        statement, margin = self._statements[index], self._own_margin(index, values, rows, shared)
        if statement.is_assert and not statement.is_equation:
            return np.where(margin < 1, np.minimum(margin, CLEARLY_FAILS), margin)
        return margin

    def _margin(self, values: Floats, search_rows: Indices) -> Floats:
        if self._bands == 1:
            return self._searched_margin(0, values, search_rows)
        bands, rows = np.divmod(search_rows, self._count)
        is_joint = bands == 0
        margins, least, any_refused = np.empty(values.size), np.inf, np.False_
        may_be_chosen = np.isin(values, self._sizes)
        joint = values[is_joint], rows[is_joint]
        pairs = rows + 1j * values
        shared = self._shared_parts(pairs)
        # The statement that is likeliest to fail goes first, since its failures spare the others.
        failures = [each.likely_failures(*joint) for each in self._known]
        for index, band in sorted(enumerate(self._own_bands), key=lambda pair: -failures[pair[0]]):
            margins[is_joint] = self._known[index].clear_passes(*joint, least)
            needed = (is_joint & (np.isnan(margins) | may_be_chosen)) | (bands == band)
            trials, places = np.unique(pairs[needed], return_inverse=True)
            measured = self._searched_margin(index, trials.imag, trials.real.astype(int), shared)
            self._known[index].add(trials.imag, trials.real.astype(int), measured)
            margins[needed] = measured[places]
            least, any_refused = np.fmin(least, margins[is_joint]), any_refused | np.isnan(margins[is_joint])
        # A value that one statement fails is a failure, even if another refuses it.
        margins[is_joint] = np.where(any_refused & (least >= 1 - PASS_TOLERANCE), np.nan, least)
        return margins

    def _sizes_near(self, values: Floats, search_rows: Indices) -> Floats:
        assert self._stock is not None
        sizes = self._stock.either_side(values, search_rows % self._count)
        sizes = np.where(search_rows[:, None] < self._count, sizes, np.nan)
        self._sizes = np.union1d(self._sizes, sizes)
        return sizes

    def _reconcile(self) -> None:
        """Try again wherever the joint search and a statement's own disagree.

        So a narrow stretch between two statements' limits is found, and so is a narrow gap that one has.
        """
        own = [each.stretches for each in self.alone()]
        ends = ((each.row, end) for each in own for end in (each.low, each.high))
        rows, values = Trials.joined(*(Trials.from_table(row, end[:, None] * _BESIDE) for row, end in ends))
        expected = np.all([each.hold(values, rows) for each in own], axis=0)
        joint = self.stretches()
        missed_pass = expected & ~joint.hold(values, rows, slack=1e-8)
        missed_failure = ~expected & joint.hold(values, rows, slack=-1e-8)
        doubtful = missed_pass | missed_failure
        again, middles = [Trials(rows[doubtful], values[doubtful])], np.sqrt(joint.low * joint.high)
        for index, stretches in enumerate(own):
            missed = ~stretches.hold(middles, joint.row)
            again.append(Trials(joint.row[missed] + self._rows_of(index).start, middles[missed]))
        self._search.add(Trials.joined(*again))

    def _roots_of(self, index: int) -> Stretches:
        rows, roots = roots_among(partial(self._own_margin, index), *self._search.tried(self._rows_of(index)))
        return _as_stretches(rows, roots)

    def _roots_that_pass(self) -> Stretches:
        first, *_ = self._roots
        rows, roots = self._roots[first].row, self._roots[first].low
        passes = np.all([self._meets(index, roots, rows) for index in range(len(self._statements))], axis=0)
        return _as_stretches(rows[passes], roots[passes])


def _as_stretches(rows: Indices, roots: Floats) -> Stretches:
    """Each root is a stretch of no length, with values that fail on both sides."""
    crosses, failures = np.ones(rows.size, dtype=bool), np.ones(rows.size, dtype=int)
    return Stretches(rows, roots, roots, crosses, crosses, failures, failures)
