"""Finding the table in a workbook."""

import warnings
from collections.abc import Iterable
from itertools import islice
from pathlib import Path

import numpy as np
import polars as pl

from mdsl.errors import Code, FileError, MdslError, warning
from mdsl.tables.reading.headings import short_listing
from mdsl.tables.reading.raw_table import HEAD_ROWS, Grid, Matches, Rows, header_among, refuse_table_above
from mdsl.tables.reading.sheets import Book, SheetRow, open_book
from mdsl.tables.stored import SHEET_CELL, SheetCell, printable

_MOST_CELLS = 50_000_000
_NO_CELL = (None,) * len(SheetCell._fields)


def read_workbook(path: Path, matches: Matches, sheet: str | None) -> Grid:
    data = path.read_bytes()
    try:
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions that it would lose on saving.
            warnings.filterwarnings("ignore", module="openpyxl")
            return _table_in(path, _with_only(path, open_book(data), sheet), matches)
    except (MdslError, MemoryError):
        raise
    except Exception as error:
        # A damaged workbook can fail in the zip, XML or spreadsheet library, with any kind of error.
        cause = str(error).partition("\n")[0]
        raise FileError(f"cannot read {path} as a workbook: {cause}") from error


def _with_only(path: Path, book: Book, sheet: str | None) -> Book:
    if sheet is None:
        return book
    # No two sheets of a workbook differ only by letter case.
    chosen = {name: rows for name, rows in book.sheets.items() if name.casefold() == sheet.casefold()}
    if not chosen:
        raise FileError(
            f"{path} has no visible sheet {sheet}", f"its sheets are {short_listing(book.sheets)}"
        )
    return book._replace(sheets=chosen)


def _head(rows: Iterable[SheetRow]) -> list[list[str]]:
    """The texts of the rows that could be the header."""
    return [_texts(cells, range(max(cells) + 1)) for _, cells in islice(rows, HEAD_ROWS)]


def _texts(cells: dict[int, SheetCell], columns: Iterable[int]) -> list[str]:
    return [cells[column].text if column in cells else "" for column in columns]


def _table_in(path: Path, book: Book, matches: Matches) -> Grid:
    heads = {name: head for name, rows in book.sheets.items() if (head := _head(rows()))}
    if not heads:
        raise FileError(f"{path} is empty")
    headers = {name: header_among(head, matches) for name, head in heads.items()}
    named = {name: score[0] for name, (score, _) in headers.items()}
    chosen = max(named, key=named.__getitem__)
    header_index = headers[chosen][1]
    refuse_table_above(path, heads[chosen][:header_index], matches)
    (_, header), *rows = islice(book.sheets[chosen](), header_index, None)

    remarks = []
    if others := [name for name in named if name != chosen and named[name]]:
        remarks.append(f"only sheet {chosen} is checked, not {', '.join(others)}; --sheet chooses one")
    if book.may_be_stale:
        remarks.append("it was saved without calculating its formulas, so their values may be out of date")
    # An empty column after the last heading separates the table from whatever else is on the sheet.
    edge = max(header) + 1
    if stray := next(((line, min(cells)) for line, cells in rows if min(cells) > edge), None):
        remarks.append(f"cell {_address(*stray)} lies outside the table, and is not read")
        rows = [(line, cells) for line, cells in rows if min(cells) <= edge]
    lines = np.array([line for line, _ in rows], dtype=np.int64)
    if book.hides_formats and (gaps := np.flatnonzero(np.diff(lines) > 1)).size:
        remarks.append(f"line {lines[gaps[0]] + 1} is empty or holds only errors, and is not checked")

    columns = sorted(set(range(min(header), edge)).union(*(cells for _, cells in rows)))
    if len(columns) * len(rows) > _MOST_CELLS:
        raise FileError(
            f"{path} has more than {_MOST_CELLS:,} cells", "save it as .csv or .parquet", code=Code.LIMIT
        )
    table = pl.DataFrame([_column(rows, column).alias(str(index)) for index, column in enumerate(columns)])
    return Grid(
        _texts(header, columns),
        iter([Rows(table, 1.0, lines)]),
        [
            warning("workbook-fault", f"{path}: {printable(each)}", code=Code.DOUBTFUL_TEXT)
            for each in remarks
        ],
        hides_formats=book.hides_formats,
        format=f"sheet {printable(chosen)} of a workbook",
    )


def _column(rows: list[SheetRow], column: int) -> pl.Series:
    cells = [cells.get(column, _NO_CELL) for _, cells in rows]
    fields = [
        pl.Series(field.name, [cell[index] for cell in cells], dtype=field.dtype)
        for index, field in enumerate(SHEET_CELL.fields)
    ]
    return pl.DataFrame(fields).to_struct()


def _address(line: int, column: int) -> str:
    from openpyxl.utils import get_column_letter

    return f"{get_column_letter(column + 1)}{line}"
