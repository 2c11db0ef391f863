"""Writing rows of results as CSV, Parquet or a workbook. Text stays text in a spreadsheet."""

import csv
import io
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import polars as pl

from mdsl.errors import FileError
from mdsl.output.files import replacing
from mdsl.tables.stored import NUMBER_KINDS, flattened, is_from_sheet
from mdsl.tables.writing.layout import Layout, Write, numbers_in
from mdsl.tables.writing.workbook_writer import workbook

_FORMULA_START = r"^\s*[-=+@]|^[\t\r]"
_NEGATIVE_NUMBER = r"^\s*-[0-9.,]+(?:[eE][-+]?[0-9]+)?\s*$"
_SIGNED_NUMBER = r"^\s*[-+][0-9.,]+(?:[eE][-+]?[0-9]+)?\s*$"
# Other programs would not open a text table under these names.
_OTHER_FORMATS = re.compile(
    r"\.(xl[st][xmb]?|xla|xlam|f?od[st]|numbers|docx?|pdf|html?|md|mds|py|xml|jsonl?|ndjson|ya?ml|toml"
    r"|zip|gz|bz2|xz|zst|7z|tar|arrow|feather|ipc|pq|parq|orc|avro|h5|hdf5?|mat|np[yz]|pkl|pickle|db|sqlite3?"
    r"|vt[ukp]|png|svg|jpe?g)"
)


@contextmanager
def writer(target: str | None) -> Iterator[Write]:
    if target is None:
        yield lambda frame, layout: None
        return
    suffix = Path(target).suffix.lower()
    if suffix != ".xlsx" and _OTHER_FORMATS.fullmatch(suffix):
        raise FileError(f"cannot write a table as {suffix}", "use .csv, .xlsx or .parquet")
    open_format = {".parquet": _parquet, ".xlsx": workbook}.get(suffix, _text)
    with replacing(target) as draft, open_format(draft) as write:
        if suffix == ".tsv":
            yield lambda frame, layout: write(frame, layout._replace(separator="\t"))
        else:
            yield write


def _safe_from_formulas(cells: pl.Series, numeric: bool = False) -> pl.Series:
    """A spreadsheet would run a cell that starts like a formula; after an apostrophe it is text."""
    cells = flattened(cells)
    if cells.dtype != pl.String:
        return cells
    risky = cells.str.contains(_FORMULA_START)
    if not risky.any():
        return cells
    number = cells.str.contains(_SIGNED_NUMBER if numeric else _NEGATIVE_NUMBER)
    return ("'" + cells).zip_with((risky & ~number).fill_null(False), cells).alias(cells.name)


def _with_decimal_commas(column: pl.Series) -> pl.Series:
    text, is_number = flattened(column), column.struct.field("kind").is_in(NUMBER_KINDS).fill_null(False)
    return text.str.replace(".", ",", literal=True).zip_with(is_number, text)


@contextmanager
def _text(draft: Path) -> Iterator[Write]:
    with draft.open("wb") as file:

        def write(frame: pl.DataFrame, layout: Layout) -> None:
            if not file.tell():
                head = io.StringIO()
                csv.writer(head, delimiter=layout.separator, lineterminator="\n").writerow(
                    _safe_from_formulas(pl.Series(layout.headings))
                )
                file.write(head.getvalue().encode("utf-8-sig" if layout.byte_order_mark else "utf-8"))
                file.flush()
            if layout.decimal_comma:
                frame = frame.with_columns(
                    _with_decimal_commas(each) for each in frame if is_from_sheet(each)
                )
            rest = (each for each in frame if each.name not in layout.plain)
            safe = frame.with_columns(_safe_from_formulas(each, each.name in layout.numeric) for each in rest)
            safe.write_csv(
                file, include_header=False, separator=layout.separator, decimal_comma=layout.decimal_comma
            )

        yield write


def _of_one_type(column: pl.Series, layout: Layout) -> pl.Series:
    """A workbook's column as numbers, dates or flags if all its cells are such, and otherwise as text."""
    kinds, text = set(column.struct.field("kind").drop_nulls()), flattened(column)
    if not kinds:
        return pl.Series(column.name, [None] * len(column))
    if kinds == {"number"}:
        return column.struct.field("number").alias(column.name)
    if kinds == {"date"}:
        return text.str.to_datetime()
    if kinds == {"flag"}:
        return text == "true"
    return _with_decimal_commas(column) if layout.decimal_comma else text


def _typed(frame: pl.DataFrame, layout: Layout) -> Iterator[pl.Series]:
    """Where the format has types, a column of plain numbers is numbers."""
    for column in frame:
        if is_from_sheet(column):
            column = _of_one_type(column, layout)
        if column.name in layout.numeric and column.dtype == pl.String:
            numbers = numbers_in(column, layout)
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
