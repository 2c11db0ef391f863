"""Cells to numbers: decimal marks and grouped thousands."""

from collections.abc import Iterable
from typing import NamedTuple

import polars as pl

from mdsl.arrays import Floats
from mdsl.tables.reading.cell_units import (
    Doubt,
    Fault,
    in_one_unit,
    refuse_cells,
    refuse_other_unit_in_format,
)
from mdsl.tables.stored import NUMBER_KINDS, flattened, is_from_sheet
from mdsl.units.registry import Unit

_NUMBER_THEN_UNIT = (
    r"^(?P<number>[-+]?(?:[0-9]+(?:[.,][0-9]+)*[.,]?|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?)\s*(?P<unit>.*)$"
)
_WHICH_MARK = "say which with --decimal point or --decimal comma, or save the table without thousands marks"


class _Patterns(NamedTuple):
    """Regular expressions for numbers, given a decimal mark. With a point: 1.400, 0.25 and 1,400.5."""

    could_be_thousands: str
    decimal: str
    grouped: str


def _patterns(decimal: str) -> _Patterns:
    mark, other = (r"\.", ",") if decimal == "." else (",", r"\.")
    return _Patterns(
        could_be_thousands=rf"^[-+]?[1-9][0-9]{{0,2}}{mark}[0-9]{{3}}$",
        decimal=rf"^[-+]?[0-9]*{mark}[0-9]*(?:[eE][-+]?[0-9]+)?$",
        grouped=rf"^[-+]?[1-9][0-9]{{0,2}}(?:{other}[0-9]{{3}})+(?:{mark}[0-9]*)?$",
    )


def _has_both_marks(numbers: pl.Series, decimal: str) -> bool:
    """Whether some cell has both marks, as 1,400.5 has, and so shows what each means."""
    grouped = numbers.str.contains(_patterns(decimal).grouped)
    return bool((grouped & numbers.str.contains(decimal, literal=True)).any())


def _shows_decimal_mark(numbers: pl.Series, mark: str) -> bool:
    patterns = _patterns(mark)
    plain = numbers.str.contains(patterns.decimal) & ~numbers.str.contains(patterns.could_be_thousands)
    return bool(plain.any()) or _has_both_marks(numbers, mark)


def trimmed(cells: pl.Series) -> pl.Series:
    return (
        flattened(cells)
        .cast(pl.String)
        .str.replace_all(r"[\s\u200b\ufeff]+", " ")
        .str.strip_chars()
        .str.strip_prefix("'")
    )


def _split(cells: pl.Series) -> pl.DataFrame:
    """Each cell as its `number`, its `unit` and its whole `text`."""
    text = trimmed(cells).str.replace_all("[−–]", "-")
    # Spaces and apostrophes between groups of three digits can only mark thousands.
    grouped = text.str.contains(r"^[-+]?[0-9]{1,3}(?:[ '’][0-9]{3})+(?:$|[^0-9/])").fill_null(False)
    if grouped.any():
        joined = text
        for _ in range(2):
            joined = joined.str.replace_all(r"([0-9])[ '’]([0-9]{3})", "${1}${2}")
        text = joined.zip_with(grouped, text)
    return text.str.extract_groups(_NUMBER_THEN_UNIT).struct.unnest().with_columns(text=text)


class NumberReader:
    """Reads the numbers of one file, which must keep to one decimal mark."""

    def __init__(self, separator: str, stated: str | None):
        self.decimal, self._settled = stated, stated is not None
        # A file with semicolons or tabs may be European, where 1.400 is fourteen hundred.
        self._point_in_doubt = separator in (";", "\t")

    def look_at(self, columns: Iterable[pl.Series]) -> None:
        """Settle the decimal mark from the first cells that show it."""
        for column in columns:
            if self.decimal is not None:
                return
            column = texts_in(column) if is_from_sheet(column) else column
            if column.dtype != pl.String or not column.str.contains("[.,]").any():
                continue
            for cells in (column.head(200), column):
                numbers = _split(cells)["number"]
                shown = [mark for mark in ".," if _shows_decimal_mark(numbers, mark)]
                if shown:
                    self.decimal = shown[0]
                    break

    def read(
        self, cells: pl.Series, plain: pl.Series | None, units: Unit | None, fault: Fault, doubt: Doubt
    ) -> tuple[Floats, Unit | None]:
        """A column's numbers and their unit: that of the header, or else of its first cell.

        `plain` is the column as a program would read it, if all of it can be read so.
        """
        points_are_decimal = self.decimal == "." or (self.decimal is None and not self._point_in_doubt)
        if plain is not None and (points_are_decimal or cells.dtype != pl.String):
            return plain.to_numpy(), units
        parts = _split(cells)
        _refuse_empty(parts["text"], fault)
        values = self._numbers(parts["number"], fault).to_numpy().copy()
        return in_one_unit(values, parts, units, fault, doubt)

    def read_sheet_cells(
        self, cells: pl.Series, units: Unit | None, fault: Fault, doubt: Doubt
    ) -> tuple[Floats, Unit | None]:
        """As `read`, for a workbook's column. The decimal mark matters only to cells that hold text."""
        kind, stored = cells.struct.field("kind"), cells.struct.field("number")
        help = "open the workbook in a spreadsheet program, recalculate it, and save it"
        refuse_cells(kind == "uncalculated", fault, "it is a formula that was never calculated", help)
        refuse_cells(kind == "error", fault, "the cell holds an error", "mend it in the workbook")
        help = "a spreadsheet can turn 1.5 or 1/2 into a date; format the cell as a number and type it again"
        refuse_cells(kind.is_in(["date", "time"]), fault, "it is a date or a time", help)
        refuse_other_unit_in_format(cells.struct.field("number_format"), units, fault)
        _refuse_empty(trimmed(cells), fault)
        typed = _split(texts_in(cells))
        is_number = kind.is_in(NUMBER_KINDS)
        # A cell that shows 50% stores 0.5, which is right as it stands only where the column has no unit.
        in_percent = (kind == "percent") & (units is not None)
        values = (
            (stored * 100)
            .zip_with(in_percent, stored)
            .zip_with(is_number, self._numbers(typed["number"], fault))
        )
        unit_texts = pl.when(in_percent).then(pl.lit("%")).when(is_number).then(pl.lit("")).otherwise("unit")
        return in_one_unit(values.to_numpy().copy(), typed.with_columns(unit=unit_texts), units, fault, doubt)

    def _numbers(self, numbers: pl.Series, fault: Fault) -> pl.Series:
        mark = self.decimal or "."
        other = "," if mark == "." else "."
        self._settled |= _has_both_marks(numbers, mark)
        if not self._settled:
            is_mark_in_doubt = self.decimal is None and self._point_in_doubt
            for each in (other, mark) if is_mark_in_doubt else (other,):
                unclear = numbers.str.contains(_patterns(each).could_be_thousands)
                refuse_cells(unclear, fault, f"its {each} could mark decimals or thousands", _WHICH_MARK)
        odd = numbers.str.contains(other, literal=True) & ~numbers.str.contains(_patterns(mark).grouped)
        cause = f"the decimal mark of this table is {'a point' if mark == '.' else 'a comma'}"
        refuse_cells(odd, fault, cause, "keep to one")
        return (
            numbers.str.replace_all(other, "", literal=True)
            .str.replace(mark, ".", literal=True)
            .cast(pl.Float64, strict=False)
        )


def _refuse_empty(texts: pl.Series, fault: Fault) -> None:
    refuse_cells(texts.fill_null("") == "", fault, "it is empty", "fill it in; write 0 for no load")


def texts_in(cells: pl.Series) -> pl.Series:
    """The cells of a workbook's column that are not stored as numbers; the others are null."""
    is_number = cells.struct.field("kind").is_in(NUMBER_KINDS)
    return pl.select(pl.when(~is_number).then(flattened(cells))).to_series()
