"""Running a script over a table or sweep: once for each block of rows, on arrays."""

import time
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

import numpy as np
import polars as pl

from mdsl.calculation.rows import take
from mdsl.errors import Code, Diagnostic, MdslError, ScriptError, warning
from mdsl.interpreter.history_run import in_row
from mdsl.interpreter.session import Session
from mdsl.language import tree
from mdsl.state.run import Run
from mdsl.tables.reading.options import table_options
from mdsl.tables.reading.row_labels import RowLabels
from mdsl.tables.reading.script_names import names_in, with_stress
from mdsl.tables.reading.table import Block, Table
from mdsl.tables.running.batch import Batch, row_name
from mdsl.tables.running.columns import Column, distinct, in_order_of, result_columns
from mdsl.tables.running.mesh_results import MeshResults
from mdsl.tables.running.progress import ProgressMeter
from mdsl.tables.running.row_warnings import RowWarnings
from mdsl.tables.running.sample_rows import Sample, SampleRows
from mdsl.tables.running.summary import solve_warnings
from mdsl.tables.running.sweep import crossed, grid_size, parse_sweeps
from mdsl.tables.stored import printable
from mdsl.tables.writing.layout import Layout
from mdsl.tables.writing.workbook_writer import refuse_too_many_rows
from mdsl.tables.writing.writer import writer
from mdsl.units.registry import Quantity
from mdsl.wording import listing

_FIRST_ROWS, _FEWEST_ROWS = 2048, 64
# Rows of a block times statements of the script: this bounds the memory.
_BLOCK_BUDGET = 1_000_000
_QUICK_SECONDS = 0.25


def run_rows(base: Session, script: tree.Script, options: Namespace, progress: TextIO) -> Batch:
    job = _Job(base, script, options)
    meter = ProgressMeter(progress)
    try:
        with writer(None if job.on_mesh else options.out) as write:
            for block in job.blocks(for_workbook=Path(options.out or "").suffix.lower() == ".xlsx"):
                write(*job.run(block))
                meter.show(job.batch.rows, block.progress)
            batch = job.finish()
            if job.on_mesh:
                job.on_mesh.writer.write(options.out)
            return batch
    except MdslError as error:
        if job.table:
            job.table.add_unit_help(error, "table")
        for each in job.warnings():
            base.warn(each)
        raise
    finally:
        meter.clear()


@contextmanager
def _naming_the_row(name_of: Callable[[int], str]) -> Iterator[None]:
    try:
        yield
    except MdslError as error:
        error.diagnostic = in_row(error.diagnostic, name_of)
        raise


class _Job:
    def __init__(self, base: Session, script: tree.Script, options: Namespace):
        self._base, self._script = base, script
        self._sweeps = parse_sweeps(options.sweep)
        set_elsewhere = [*(each.name for each in self._sweeps), *base.environment.overrides]
        self.table: Table | None = None
        if options.table is not None:
            names_offered = names_in(script, set_elsewhere, base.catalog)
            self.table = Table(
                Path(options.table), names_offered, table_options(options), base.catalog.readers
            )
            self._script = with_stress(script, self.table.stress, base.catalog)
        used = self.table.used if self.table else {}
        names = [*used, *set_elsewhere]
        if twice := next((name for name in names if names.count(name) > 1), None):
            raise ScriptError(
                f"{twice} is given by more than one of --table, --sweep and --set", code=Code.OPTION
            )
        self._first_columns: list[Column] | None = None
        self._warnings, self._samples = RowWarnings(), SampleRows()
        self.batch = Batch(
            options.table or "the sweep", self.table.labels if self.table else RowLabels({}), self._sweeps
        )
        is_for_mesh = Path(options.out or "").suffix.lower() == ".vtu"
        self.on_mesh = MeshResults(self.table, bool(self._sweeps)) if is_for_mesh else None

    def warnings(self) -> list[Diagnostic]:
        of_sweeps = [warning for each in self._sweeps for warning in each.warnings]
        return [*(self.table.warnings if self.table else ()), *of_sweeps, *self._warnings]

    def _counted(self, source: Iterable[Block]) -> list[Block]:
        """Read all rows before any is worked, so that too many for a workbook are refused at once."""
        blocks, rows = [], 0
        for block in source:
            blocks.append(block)
            rows += max(block.cells.height, 1) * grid_size(self._sweeps)
            refuse_too_many_rows(rows)
        return blocks

    def blocks(self, for_workbook: bool) -> Iterator[Block]:
        """Blocks grow while they are quick, so that slow scripts show progress and fast ones stay fast."""
        source: Iterable[Block] = self.table.blocks() if self.table else [Block(pl.DataFrame(), {}, 1.0)]
        if for_workbook:
            source = self._counted(source)
        most_rows = max(_FEWEST_ROWS, _BLOCK_BUDGET // (len(self._script.statements) + 2))
        size, done = min(_FIRST_ROWS, most_rows), 0.0
        for whole in crossed(source, self._sweeps) if self._sweeps else source:
            start, count = 0, whole.cells.height
            while start < count:
                rows, began = slice(start, min(start + size, count)), time.monotonic()
                yield Block(
                    whole.cells[rows],
                    take(whole.values, rows),
                    done + (whole.progress - done) * rows.stop / count,
                    whole.plain,
                )
                start = rows.stop
                size = min(size * 4, most_rows) if time.monotonic() - began < _QUICK_SECONDS else size
            done = whole.progress

    def _execute(self, values: dict[str, Quantity]) -> Run:
        session = Session(
            self._base.catalog, self._base.environment.forced_units, self._base.environment.overrides | values
        )
        session.run(self._script)
        return session.finish()

    def run(self, block: Block) -> tuple[pl.DataFrame, Layout]:
        def name_of(index: int) -> str:
            return row_name(self.batch.rows + index + 1, self.batch.label(block, index))

        with _naming_the_row(name_of):
            run = self._execute(block.values)
            columns = list(result_columns(run, block.values))
        self._warnings.add(run.diagnostics, lambda each: in_row(each, name_of, "first in"))
        columns = self._lined_up(columns)
        self._samples.add(block.values, name_of)
        count = block.cells.height
        passed = np.broadcast_to(run.passed, count)
        self.batch.add(block, run, columns, passed)
        if self.on_mesh:
            self.on_mesh.add(block, run, columns)
        results = [np.broadcast_to(each.values, count) for each in columns]
        frame = block.cells.hstack(
            [pl.Series(f"r{index}", each) for index, each in enumerate([*results, passed])]
        )
        return frame, self._layout([*(each.heading for each in columns), "ok"], block)

    def _lined_up(self, columns: list[Column]) -> list[Column]:
        """The first block fixes the columns, since the header is written with it."""
        if self._first_columns is None:
            self._first_columns = columns
        keys = {each.key for each in self._first_columns}
        if late := [each.heading for each in columns if each.key not in keys]:
            message = f"there is no column for {listing(late)}, which only later rows have"
            help = "it counts in pass and fail; to see it, put such a row first"
            self._warnings.add([warning("late-columns", message, help)], lambda each: each)
        return in_order_of(self._first_columns, columns)

    def _layout(self, results: list[str], block: Block) -> Layout:
        table, swept = self.table, [each.heading for each in self._sweeps]
        if table is None:
            return Layout(distinct([*swept, *results]), frozenset())
        headings = distinct([*table.headings, *swept, *results])
        needs_byte_order_mark = table.grid.encoding not in ("", "utf-8") or not "".join(headings).isascii()
        numeric = frozenset(map(str, table.used.values()))
        return Layout(
            headings,
            numeric,
            table.grid.separator or ",",
            table.numbers.decimal == ",",
            needs_byte_order_mark,
            block.plain,
            bool(table.grid.encoding),
        )

    def _warn_across_blocks(self, sample: Sample) -> None:
        name_of = sample.row_names.__getitem__
        with _naming_the_row(name_of):
            run = self._execute(sample.values)
        self._warnings.add(run.diagnostics, lambda each: in_row(each, name_of))

    def finish(self) -> Batch:
        """The worst row is run again by itself, for its full working."""
        for sample in self._samples:
            self._warn_across_blocks(sample)
        batch = self.batch
        batch.worst_run = self._execute(batch.worst_row.values)
        worst = f"in row {batch.worst_row.number}"
        self._warnings.add(
            batch.worst_run.diagnostics,
            lambda each: each._replace(message=f"{worst}: {each.message}", row=None),
        )
        if table := self.table:
            batch.from_table = {name: printable(table.headings[index]) for name, index in table.used.items()}
            batch.defaults, batch.encoding = table.defaults, table.grid.encoding
            batch.account = table.account()
        batch.worst_run.diagnostics = [*self.warnings(), *solve_warnings(batch)]
        return batch
