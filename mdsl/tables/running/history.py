"""Running a script over a file whose rows are the instants of one load history."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import polars as pl

from mdsl import limits
from mdsl.arrays import Floats
from mdsl.errors import Code, Diagnostic, FileError, MdslError, ScriptError, warning
from mdsl.interpreter.history_run import instants_of, run_over
from mdsl.interpreter.session import Session
from mdsl.language import tree
from mdsl.state.run import Run
from mdsl.tables.reading.account import Account
from mdsl.tables.reading.cell_units import unit_or_none
from mdsl.tables.reading.headings import name_and_unit
from mdsl.tables.reading.options import TableOptions
from mdsl.tables.reading.result_files import STEP
from mdsl.tables.reading.row_labels import place_columns
from mdsl.tables.reading.script_names import names_in, with_stress
from mdsl.tables.reading.table import Table
from mdsl.tables.running.batch import row_name
from mdsl.tables.stored import cell_text, printable
from mdsl.units.registry import Q, Quantity, unit
from mdsl.wording import listing

_TIME = re.compile(r"t|(?i:(total|elapsed|test)?[ _]?time(stamp)?|zeit)")
_COORDINATE = re.compile(r"(?i:[xyz]( location)?|points[:_][012]|point id)")
# A log is evenly sampled if this share of its steps are, and a step this many times the usual is a gap.
_MOSTLY, _GAP = 0.9, 1.75


class History(NamedTuple):
    """What was read for a run over a history."""

    source: str
    account: Account
    defaults: list[str]

    def lines(self) -> list[str]:
        heading = f"{self.source}: a history of {self.account.rows:,} instants"
        read = list(self.account.lines())
        if self.account.is_plain:
            read = [f"From the history: {listing(self.account.headings)}"]
        kept = [f"From the script: {listing(self.defaults)}"] if self.defaults else []
        return [heading, *read, *kept, ""]

    def as_json(self) -> dict[str, Any]:
        return {
            "instants": self.account.rows,
            "variables": self.account.headings,
            "defaults": self.defaults,
            "read": self.account.as_json(),
        }


def run_history(
    session: Session, script: tree.Script, path: str | Path, options: TableOptions
) -> tuple[Run, History]:
    """The whole history is held in memory, so that no result depends on how it was read."""
    set_elsewhere = list(session.environment.overrides)
    table = Table(
        Path(path), names_in(script, set_elsewhere, session.catalog), options, session.catalog.readers
    )
    if twice := next((name for name in table.used if name in set_elsewhere), None):
        raise ScriptError(f"{twice} is given by the history, and is set from outside too", code=Code.OPTION)
    log = _Log(table)
    for each in log.warnings():
        session.warn(each)
    instants = instants_of(printable(str(path)), log.values, log.name_of, log.time)
    try:
        run = run_over(session, with_stress(script, table.stress, session.catalog), log.values, instants)
    except MdslError as error:
        table.add_unit_help(error, "history")
        raise
    return run, History(instants.source, table.account(), table.defaults)


class _Log:
    """All the rows of a table: its variables, and the cells that say when each row was."""

    def __init__(self, table: Table):
        self._table = table
        names = [name_and_unit(each)[0] for each in table.headings]
        self._clock = next((index for index, name in enumerate(names) if _TIME.fullmatch(name)), None)
        if self._clock is not None and table.used.get("t") == self._clock:
            # A script's t may well be a thickness.
            self._clock = None
        places = self._place_columns()
        coordinates = [i for i, name in enumerate(names) if table.stress and _COORDINATE.fullmatch(name)]
        kept = {*table.labels.columns, *places, *coordinates, *([] if self._clock is None else [self._clock])}
        pieces: dict[str, list[Quantity]] = {name: [] for name in table.used}
        self._cells: list[pl.DataFrame] = []
        self._starts = [0]
        for block in table.blocks():
            for name, value in block.values.items():
                pieces[name].append(value)
            # Labels are read by their column's number, so those not kept stay as empty columns.
            self._cells.append(
                block.cells.with_columns(
                    pl.lit(None).alias(name) for name in block.cells.columns if int(name) not in kept
                )
            )
            self._starts.append(self._starts[-1] + block.cells.height)
            self._require_one_place(places)
            if self._starts[-1] > limits.HISTORY_INSTANTS:
                message = f"{table.path} is too long: a history may have {limits.HISTORY_INSTANTS:,} instants"
                raise FileError(message, "keep only the turning points of the loads", code=Code.LIMIT)
        if self._starts[-1] < 2:
            raise FileError(f"{table.path} has one row, which is no history", "check it with --table")
        self.values = {
            name: Q(np.concatenate([each.m_as(parts[0].units) for each in parts]), parts[0].units)
            for name, parts in pieces.items()
        }
        self._times = self._read_times()
        # One point may move with the part, but it has one row for each time.
        has_steps = "step" in map(str.lower, names)
        if not (has_steps if self._times is None else np.all(np.diff(self._times) != 0)):
            self._require_one_place(dict.fromkeys(coordinates, "point"))

    def _place_columns(self) -> dict[int, str]:
        table = self._table
        if table.results:
            return {index: name for index, name in enumerate(table.results.labels) if name != STEP}
        columns = place_columns(table.headings).columns
        # A logger numbers its samples as points, too.
        return {index: word for index, word in columns.items() if word in ("node", "element", "elem", "cell")}

    def _require_one_place(self, places: dict[int, str]) -> None:
        first, last = self._cells[0], self._cells[-1]
        for index, word in places.items():
            if last[:, index].n_unique() > 1 or cell_text(last[:, index], 0) != cell_text(first[:, index], 0):
                raise FileError(
                    f"{self._table.path} has results for more than one {word}, which are not one history",
                    f"export the steps of a single {word}; --table checks every {word} at every step",
                )

    def _read_times(self) -> Floats | None:
        """None if there is no column of times, or if they are not all plain numbers."""
        if self._clock is None:
            return None
        pieces = []
        for cells in self._cells:
            column = cells[:, self._clock]
            if column.dtype != pl.String and not column.dtype.is_numeric():
                return None
            numbers = column.cast(pl.Float64, strict=False)
            if numbers.null_count() and column.dtype == pl.String:
                numbers = column.str.strip_chars().str.replace(",", ".").cast(pl.Float64, strict=False)
            pieces.append(numbers.to_numpy())
        times: Floats = np.concatenate(pieces)
        return times if np.isfinite(times).all() else None

    @property
    def _time_unit(self) -> str:
        return "" if self._clock is None else name_and_unit(self._table.headings[self._clock])[1]

    @property
    def time(self) -> Quantity | None:
        units = unit_or_none(self._time_unit) if self._time_unit else None
        if self._times is None or units is None or units.dimensionality != unit("s").dimensionality:
            return None
        return Q(self._times, units)

    def name_of(self, index: int) -> str:
        block = int(np.searchsorted(self._starts, index, side="right")) - 1
        cells, row = self._cells[block], index - self._starts[block]
        if self._clock is None:
            return row_name(index + 1, self._table.labels.of(cells, row))
        return row_name(
            index + 1, printable(f"{cell_text(cells[:, self._clock], row).strip()} {self._time_unit}".strip())
        )

    def warnings(self) -> list[Diagnostic]:
        """The table's own and those about its times. The column of times is not one that goes unused."""
        clock = None if self.time is None or self._clock is None else self._table.headings[self._clock]
        own = (each for each in self._table.warnings if not clock or each.values.get("column") != clock)
        return [*own, *self._blank_rows(), *self._warnings_of_times()]

    def _blank_rows(self) -> Iterator[Diagnostic]:
        if (before := self._table.rows_before_blank) is not None and before < self._starts[-1]:
            yield self._warning(
                "blank-row",
                f"there is a blank row before {self.name_of(before)}, which may be a missing sample",
                "a load that is missing is not checked; take the row out if it is only a space",
            )

    def _warnings_of_times(self) -> Iterator[Diagnostic]:
        """Warnings of times that run backwards, and of gaps in a log that is evenly sampled."""
        if self._times is None or (self._time_unit and self.time is None):
            return
        steps = np.diff(self._times)
        usual = np.median(steps)
        if (back := np.flatnonzero(steps < 0)).size:
            yield self._warning(
                "time-runs-backwards",
                f"the time runs backwards at {self.name_of(int(back[0]) + 1)}, and rows count as they stand",
                "sort the rows by time, or give each recording a file of its own",
            )
        is_even = usual > 0 and np.mean(np.abs(steps - usual) < usual / 10) >= _MOSTLY
        if is_even and (gaps := np.flatnonzero(steps > _GAP * usual)).size:
            which = "a gap" if gaps.size == 1 else f"{gaps.size:,} gaps, the first"
            yield self._warning(
                "gap-in-time",
                f"the times have {which} before {self.name_of(int(gaps[0]) + 1)}",
                "any loads in a gap are not checked, and their cycles are not counted",
            )

    def _warning(self, topic: str, message: str, help: str) -> Diagnostic:
        return warning(topic, f"{self._table.path}: {message}", help, code=Code.LEFT_OUT)
