"""Writing rows of results as CSV, Parquet or a workbook. Text stays text in a spreadsheet."""

import csv
import io
import math
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import polars as pl

from mdsl.errors import FileError
from mdsl.output.files import replacing

_FORMULA_START = r"^\s*[-=+@]|^[\t\r]"
_NEGATIVE_NUMBER = r"^\s*-[0-9.,]+(?:[eE][-+]?[0-9]+)?\s*$"
_SHEET_ROWS = 1_048_576


class Layout(NamedTuple):
    """A text table is written as its input was, so that the same spreadsheet reads both alike.

    `numeric` are the input's columns that the script read as numbers.
    """

    headings: list[str]
    numeric: frozenset[str]
    separator: str = ","
    decimal_comma: bool = False
    byte_order_mark: bool = False
    # Columns known to hold nothing but numbers.
    plain: frozenset[str] = frozenset()


Write = Callable[[pl.DataFrame, Layout], None]


@contextmanager
def writer(target: str | None) -> Iterator[Write]:
    if target is None:
        yield lambda frame, layout: None
        return
    suffix = Path(target).suffix.lower()
    if suffix in (".xls", ".ods", ".html", ".md", ".json", ".mds"):
        raise FileError(f"cannot write a table as {suffix}", "use .csv, .xlsx or .parquet")
    with (
        replacing(target) as draft,
        {".parquet": _parquet, ".xlsx": _workbook}.get(suffix, _text)(draft) as write,
    ):
        yield (
            (lambda frame, layout: write(frame, layout._replace(separator="\t")))
            if suffix == ".tsv"
            else write
        )


def _defused(cells: pl.Series, numeric: bool = False) -> pl.Series:
    """A spreadsheet would run a cell that starts like a formula; after an apostrophe it is text."""
    if cells.dtype in (pl.Categorical, pl.Enum):
        cells = cells.cast(pl.String)
    if cells.dtype.is_nested() or cells.dtype in (pl.Binary, pl.Duration):
        cells = pl.Series(
            cells.name, [None if each is None else str(each) for each in cells.to_list()], dtype=pl.String
        )
    if cells.dtype != pl.String:
        return cells
    risky = cells.str.contains(_FORMULA_START)
    if not risky.any():
        return cells
    number = cells.str.contains(_NEGATIVE_NUMBER.replace("-[", "[-+][", 1) if numeric else _NEGATIVE_NUMBER)
    return ("'" + cells).zip_with((risky & ~number).fill_null(False), cells).alias(cells.name)


@contextmanager
def _text(draft: Path) -> Iterator[Write]:
    with draft.open("wb") as file:

        def write(frame: pl.DataFrame, layout: Layout) -> None:
            if not file.tell():
                head = io.StringIO()
                csv.writer(head, delimiter=layout.separator, lineterminator="\n").writerow(
                    _defused(pl.Series(layout.headings))
                )
                file.write(head.getvalue().encode("utf-8-sig" if layout.byte_order_mark else "utf-8"))
                file.flush()
            safe = pl.DataFrame(
                [
                    each if each.name in layout.plain else _defused(each, each.name in layout.numeric)
                    for each in frame
                ]
            )
            safe.write_csv(
                file, include_header=False, separator=layout.separator, decimal_comma=layout.decimal_comma
            )

        yield write


def _typed(frame: pl.DataFrame, layout: Layout) -> Iterator[pl.Series]:
    """Where the format has types, a column of plain numbers is numbers."""
    for column in frame:
        if column.name in layout.numeric and column.dtype == pl.String:
            text = column.str.strip_chars()
            if layout.decimal_comma:
                text = text.str.replace_all(".", "", literal=True).str.replace(",", ".", literal=True)
            numbers = text.cast(pl.Float64, strict=False)
            column = column if numbers.null_count() else numbers
        yield column


@contextmanager
def _parquet(draft: Path) -> Iterator[Write]:
    with tempfile.TemporaryDirectory() as folder:
        pieces: list[Path] = []

        def write(frame: pl.DataFrame, layout: Layout) -> None:
            pieces.append(Path(folder, f"{len(pieces)}.arrow"))
            pl.DataFrame(dict(zip(layout.headings, _typed(frame, layout), strict=True))).write_ipc(pieces[-1])

        yield write
        pl.concat([pl.scan_ipc(each) for each in pieces], how="vertical_relaxed").sink_parquet(draft)


@contextmanager
def _workbook(draft: Path) -> Iterator[Write]:
    import xlsxwriter

    options = {"constant_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(str(draft), options) as book:
        sheet, written = book.add_worksheet("results"), 0

        def write(frame: pl.DataFrame, layout: Layout) -> None:
            nonlocal written
            rows: list[Any] = [
                *([] if written else [layout.headings]),
                *pl.DataFrame(list(_typed(frame, layout))).rows(),
            ]
            if written + len(rows) > _SHEET_ROWS:
                raise FileError(f"a workbook holds at most {_SHEET_ROWS:,} rows", "write .csv or .parquet")
            for row in rows:
                for index, cell in enumerate(row):
                    if isinstance(cell, int | float) and math.isfinite(cell):
                        sheet.write(written, index, cell)
                    elif cell is not None:
                        sheet.write_string(written, index, str(cell))
                written += 1

        yield write
