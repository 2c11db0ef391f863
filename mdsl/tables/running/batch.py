"""What is kept of many rows as they go by: the counts, and the rows that govern."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from mdsl.arrays import Floats, Mask
from mdsl.calculation.rows import take
from mdsl.mechanics.model.answer import Solved
from mdsl.mechanics.numerics.stock import Stock
from mdsl.results.result import details
from mdsl.state.run import Run, record
from mdsl.tables.reading.account import Account
from mdsl.tables.reading.row_labels import RowLabels
from mdsl.tables.reading.table import Block
from mdsl.tables.running.columns import Column, distinct
from mdsl.tables.running.common_values import CommonValues
from mdsl.tables.running.sweep import Sweep, grid_size
from mdsl.units.registry import Q, Quantity, coherent_unit, si

WORST_ROWS = 10
# A table this short is shown whole.
SHORT_TABLE = 40


class Row(NamedTuple):
    """`number` counts from 1. `factors` has n and the n required, for each check.

    Rows sort by `rank`: failures first, then by margin, then by number.
    """

    rank: tuple[bool, float, int]
    number: int
    label: str
    ok: bool
    factors: list[tuple[float, float]]
    solved: list[Quantity]
    values: dict[str, Quantity]

    @property
    def name(self) -> str:
        return row_name(self.number, self.label)


def row_name(number: int, label: str) -> str:
    return f"row {number} ({label})" if label else f"row {number}"


class Governing(NamedTuple):
    """The row that asks most of a solve's unknown, and the values that pass in every row."""

    line: int
    unknown: str
    at_least: bool
    demand: float
    value: Quantity
    row: Row
    common: CommonValues
    stock: Stock | None
    # Whether the value is a root of an equation, which has no safe side and suits only its own row.
    is_root: bool

    @property
    def suits_all(self) -> bool:
        return self.common.holds(float(si(self.value)))

    @property
    def value_for_all(self) -> Quantity | None:
        """The row's own value if it passes in every row, or else the next on its safe side that does."""
        if self.suits_all:
            return self.value
        if self.is_root:
            return None
        nearest = self.common.nearest(float(si(self.value)), self.at_least, self.stock)
        return (
            None if nearest is None else Q(nearest, coherent_unit(self.value.units)[1]).to(self.value.units)
        )


class FirstPassing(NamedTuple):
    """The first value of a sweep at which everything passes, in every row of a table if there is one."""

    value: Quantity
    fails_later: bool


class _Solve(NamedTuple):
    """A solve over a block of rows. The larger its `demand`, the more a row governs."""

    line: int
    demand: Floats
    value: Quantity
    solved: Solved


def _solves(run: Run, count: int) -> Iterator[_Solve]:
    for entry in record(run).entries:
        if entry.answer is not None and (solved := details(entry.answer).answer.solved):
            sign = 1 if np.ravel(solved.at_least)[0] else -1
            demand = np.broadcast_to(si(entry.answer.exact), count) * sign
            yield _Solve(entry.span.line, demand, entry.answer.value, solved)


class Batch:
    """The summary of a table or sweep. `add` takes each block in turn, and keeps only a few of its rows."""

    worst_run: Run

    def __init__(self, source: str, labels: RowLabels, sweeps: list[Sweep]):
        self.source, self.sweeps = source, sweeps
        self._labels = labels
        # The heading that feeds each variable, and the variables that keep the script's own value.
        self.from_table: dict[str, str] = {}
        self.defaults: list[str] = []
        self.encoding = ""
        self.account: Account | None = None
        self.rows = self.failures = 0
        self.factor_names: list[str] = []
        self.worst: list[Row] = []
        self.first_rows: list[Row] = []
        self.governing: dict[int, Governing] = {}
        self.conflicts: set[str] = set()
        # For each check, the n required and the lowest n at each point of the sweep's grid.
        self.curves: list[tuple[float, Floats]] = []
        # With one swept variable, whether every row so far passes at each of its values.
        self._passes_at = np.ones(grid_size(sweeps), dtype=bool) if len(sweeps) == 1 else None

    def add(self, block: Block, run: Run, columns: list[Column], passed: Mask) -> None:
        count = len(passed)
        factors = [
            (np.broadcast_to(each.values, count), np.broadcast_to(each.required, count))
            for each in columns
            if each.required is not None
        ]
        margin = np.min([n / required for n, required in factors] or [np.ones(count)], axis=0)
        self.factor_names = distinct([each.heading for each in columns if each.required is not None])
        solves = list(_solves(run, count))
        if solves:
            # Solving leaves every n near the one required, so passing rows rank by their demand.
            margin = np.where(passed, -solves[0].demand, margin)

        def row(index: int | np.intp) -> Row:
            index, ok = int(index), bool(passed[index])
            pairs = [(float(n[index]), float(required[index])) for n, required in factors]
            number = self.rows + index + 1
            return Row(
                (ok, float(margin[index]), number),
                number,
                self.label(block, index),
                ok,
                pairs,
                [take(each.value, index) for each in solves],
                take(block.values, index),
            )

        candidates = np.flatnonzero(~passed) if not passed.all() else np.arange(count)
        if candidates.size > WORST_ROWS:
            threshold = np.partition(margin[candidates], WORST_ROWS - 1)[WORST_ROWS - 1]
            candidates = candidates[margin[candidates] <= threshold]
        candidates = candidates[np.argsort(margin[candidates], kind="stable")[:WORST_ROWS]]
        self.worst = sorted([*self.worst, *map(row, candidates)])[:WORST_ROWS]
        self.first_rows += map(row, range(min(count, SHORT_TABLE - len(self.first_rows))))
        self._note_solves(solves, row)
        if self.sweeps:
            self._note_curves(factors, count)
        if self._passes_at is not None:
            self._passes_at[(self.rows + np.flatnonzero(~passed)) % self._passes_at.size] = False
        self.rows += count
        self.failures += int(count - passed.sum())

    @property
    def worst_row(self) -> Row:
        """A failing row if there is one; else that which governs the first solve; else the lowest n."""
        return self.worst[0]

    @property
    def first_passing(self) -> FirstPassing | None:
        """None unless just one variable is swept, and some value of it passes."""
        if self._passes_at is None or not self._passes_at.any():
            return None
        index = int(self._passes_at.argmax())
        return FirstPassing(take(self.sweeps[0].values, index), not self._passes_at[index:].all())

    def label(self, block: Block, index: int) -> str:
        label = self._labels.of(block.cells, index)
        swept = (each.stated(take(block.values[each.name], index)) for each in self.sweeps)
        return ", ".join(filter(None, [label, *swept]))

    def _note_solves(self, solves: list[_Solve], row: Callable[[int], Row]) -> None:
        for position, (line, demand, value, solved) in enumerate(solves):
            earlier, directions = self.governing.get(position), np.ravel(solved.at_least)
            at_least, index = bool(directions[0]), int(np.argmax(demand))
            if np.any(directions != at_least) or (earlier and earlier.at_least != at_least):
                self.conflicts.add(solved.name)
            common = CommonValues.among(solved.passing.low, solved.passing.high, directions.size)
            if earlier is not None:
                common = common.shared_with(earlier.common)
            if earlier is None or demand[index] > earlier.demand:
                stock = solved.stock and solved.stock.in_rows(index)
                own = take(value, index)
                self.governing[position] = Governing(
                    line, solved.name, at_least, demand[index], own, row(index), common, stock, solved.is_root
                )
            else:
                self.governing[position] = earlier._replace(common=common)

    def _note_curves(self, factors: list[tuple[Floats, Floats]], count: int) -> None:
        size = grid_size(self.sweeps)
        self.curves = self.curves or [
            (float(required.max()), np.full(size, np.inf)) for _, required in factors
        ]
        for (_, lowest), (n, _) in zip(self.curves, factors, strict=True):
            np.minimum.at(lowest, np.arange(self.rows, self.rows + count) % size, n)
