"""Writing rows as a workbook, in which numbers stay numbers, dates stay dates and text stays text."""

import datetime
import math
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from decimal import Decimal
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import polars as pl

from mdsl.errors import Code, FileError
from mdsl.tables.stored import flattened, is_from_sheet
from mdsl.tables.writing.layout import Layout, Write, numbers_in

_MOST_ROWS, _MOST_COLUMNS, _MOST_CHARACTERS = 1_048_576, 16_384, 32_767
# A spreadsheet keeps 15 digits, so a longer serial number must stay text.
_LARGEST_WHOLE = 10**15
_USE_ANOTHER = "write .csv or .parquet"
# Neither 007 nor 1E5 is taken for a number, since they may be names.
_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]{0,14})(?:\.(?P<decimals>[0-9]+))?(?P<exponent>[eE][-+][0-9]{1,2})?")
_ISO_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}(?P<time>[ T][0-9]{2}:[0-9]{2}(:[0-9]{2})?)?")
_DATE_FORMATS = {
    datetime.datetime: "yyyy-mm-dd hh:mm:ss",
    datetime.date: "yyyy-mm-dd",
    datetime.time: "hh:mm:ss",
}

# A value, and its number format if it needs one.
_Cell = tuple[Any, str | None]


def refuse_too_many_rows(rows: int) -> None:
    """`rows` does not count the header."""
    if rows >= _MOST_ROWS:
        raise FileError(f"a workbook holds at most {_MOST_ROWS:,} rows", _USE_ANOTHER, code=Code.LIMIT)


def _from_text(text: str, layout: Layout) -> _Cell:
    """A text table's cell, as a number or date only where that cannot change what it says."""
    bare = text.strip()
    if layout.decimal_comma:
        bare = bare.translate(str.maketrans(".,", ",."))
    may_be_thousands = (
        layout.separator != "," and not layout.decimal_comma and re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", bare)
    )
    if (number := _NUMBER.fullmatch(bare)) and not may_be_thousands:
        decimals = number["decimals"] or ""
        # The label 1.10 must not look like the label 1.1.
        shows_zeros = decimals.endswith("0") and not number["exponent"]
        return float(bare), "0." + "0" * len(decimals) if shows_zeros else None
    if date := _ISO_DATE.fullmatch(bare):
        with suppress(ValueError):
            return (datetime.datetime if date["time"] else datetime.date).fromisoformat(bare), None
    return text, None


def _from_sheet(cell: dict[str, Any]) -> _Cell:
    if cell["number"] is None:
        return cell["text"], None
    return bool(cell["number"]) if cell["kind"] == "flag" else cell["number"], cell["number_format"]


def _cells(column: pl.Series, layout: Layout) -> list[_Cell]:
    if is_from_sheet(column):
        return [_from_sheet(each) for each in column.to_list()]
    column = flattened(column)
    values = column.to_list()
    cells: list[_Cell] = [(each, None) for each in values]
    if column.dtype == pl.String and layout.from_text:
        cells = [_from_text(each, layout) if each else (None, None) for each in values]
    if column.dtype == pl.String and column.name in layout.numeric:
        numbers = numbers_in(column, layout)
        cells = [
            cell if number is None else (number, None) for cell, number in zip(cells, numbers, strict=True)
        ]
    return cells


def _is_sheet_number(value: Any) -> bool:
    if isinstance(value, int):
        return abs(value) < _LARGEST_WHOLE
    return isinstance(value, float | Decimal) and math.isfinite(value)


def _is_sheet_date(value: Any) -> bool:
    """A workbook has no time zones, and no dates before 1900."""
    return (
        type(value) in _DATE_FORMATS
        and not getattr(value, "tzinfo", None)
        and getattr(value, "year", 1900) >= 1900
    )


class _Sheet:
    def __init__(self, book: Any):
        self._sheet, self._row = book.add_worksheet("results"), 0
        self._style = cache(
            lambda number_format: number_format and book.add_format({"num_format": number_format})
        )

    def write(self, frame: pl.DataFrame, layout: Layout) -> None:
        if frame.width > _MOST_COLUMNS:
            message = (
                f"a workbook holds at most {_MOST_COLUMNS:,} columns, and the results have {frame.width:,}"
            )
            raise FileError(message, _USE_ANOTHER, code=Code.LIMIT)
        if not self._row:
            for column, heading in enumerate(layout.headings):
                self._write_text(column, heading)
            self._row = 1
        refuse_too_many_rows(self._row - 1 + frame.height)
        for row in zip(*(_cells(each, layout) for each in frame), strict=True):
            for column, (value, number_format) in enumerate(row):
                self._write_cell(column, value, number_format)
            self._row += 1

    def _write_cell(self, column: int, value: Any, number_format: str | None) -> None:
        if isinstance(value, bool):
            self._sheet.write_boolean(self._row, column, value)
        elif _is_sheet_number(value):
            self._sheet.write_number(self._row, column, value, self._style(number_format))
        elif _is_sheet_date(value):
            self._sheet.write_datetime(self._row, column, value, self._style(_DATE_FORMATS[type(value)]))
        elif value is not None:
            self._write_text(column, str(value))

    def _write_text(self, column: int, text: str) -> None:
        if len(text) > _MOST_CHARACTERS:
            message = f"a workbook's cell holds at most {_MOST_CHARACTERS:,} characters"
            raise FileError(f"{message}, and one in row {self._row} has more", _USE_ANOTHER, code=Code.LIMIT)
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would take this for its own markup, unless it comes in pieces.
            self._sheet.write_rich_string(self._row, column, text[0], text[1], text[2:])
        else:
            self._sheet.write_string(self._row, column, text)


@contextmanager
def workbook(draft: Path) -> Iterator[Write]:
    import xlsxwriter

    try:
        with (
            TemporaryDirectory() as folder,
            xlsxwriter.Workbook(str(draft), {"constant_memory": True, "tmpdir": folder}) as book,
        ):
            yield _Sheet(book).write
    except xlsxwriter.exceptions.FileCreateError as error:
        # It wraps the OSError, which says why.
        raise error.args[0] from None
