"""The results that go on the mesh for `--out FILE.vtu`."""

import numpy as np
import polars as pl

from mdsl.arrays import Floats
from mdsl.errors import Code, FileError, ScriptError
from mdsl.results.result import field_to_show
from mdsl.state.run import Run, record
from mdsl.tables.reading.result_files import STEP
from mdsl.tables.reading.table import Block, Table
from mdsl.tables.running.columns import Column, column_heading, question_name
from mdsl.tables.writing.mesh_writer import MOST_STEPS, MeshWriter
from mdsl.units.display import in_standard_unit


class MeshResults:
    """`n`, `equivalent` and `ok` over all checks and steps; then n for each step, and for each check."""

    def __init__(self, table: Table | None, has_sweeps: bool):
        if has_sweeps:
            raise ScriptError("a sweep cannot be written as .vtu", "use .csv, or --set", code=Code.OPTION)
        if table is None or table.results is None or (mesh := table.results.mesh()) is None:
            help = "a mesh comes with .frd and .vtu files; for other tables use .csv, .xlsx or .parquet"
            raise FileError("cannot write a table as .vtu, since the input has no mesh", help)
        self._results, self.writer = table.results, MeshWriter(table.path, mesh)

    def add(self, block: Block, run: Run, columns: list[Column]) -> None:
        count = block.cells.height
        names = enumerate(self._results.labels)
        labels = block.cells.select(pl.col(str(index)).alias(name) for index, name in names)
        margins = [each for each in columns if each.required is not None]
        if not margins:
            raise ScriptError(
                "the script checks nothing, so there is no n to write", "add a check", code=Code.OPTION
            )
        factors = {each.heading: np.broadcast_to(each.values, count) for each in margins}
        n = np.min(list(factors.values()), axis=0)
        least = {"n": n, "ok": np.broadcast_to(run.passed, count).astype(float)}
        self.writer.add(labels, least | (factors if len(factors) > 1 else {}), _equivalents(run, count))
        if 1 < len(self._results.steps) <= MOST_STEPS:
            for step in labels[STEP].drop_nulls().unique(maintain_order=True):
                rows = (labels[STEP] == step).fill_null(False)
                self.writer.add(labels.filter(rows), {f"n ({step})": n[rows.to_numpy()]}, {})


def _equivalents(run: Run, count: int) -> dict[str, Floats]:
    """The equivalent stress of each check, or the von Mises stress where a theory has none."""
    stresses = []
    for entry in record(run).entries:
        if (result := entry.answer) is None:
            continue
        if name := next((each for each in ("equivalent", "mises") if each in result.fields), None):
            values, unit_text = in_standard_unit(field_to_show(result, name)[0], record(run).system)
            stresses.append((name, question_name(entry, name), unit_text, np.broadcast_to(values, count)))
    return {
        column_heading(name if len(stresses) == 1 else full_name, unit_text): values
        for name, full_name, unit_text, values in stresses
    }
