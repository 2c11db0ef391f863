"""A table's columns as a script's variables."""

import re
import unicodedata
from collections.abc import Collection, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import polars as pl

from mdsl.errors import Diagnostic, FileError, MdslError, listing
from mdsl.syntax.parser import parse_units
from mdsl.tables.cells import NumberReader, trimmed, unit_or_none
from mdsl.tables.grid import open_grid
from mdsl.units.registry import Numbers, Q, Quantity, Unit

_HEADING = re.compile(r"(?P<name>[^\[(]*?)\s*(?:\[(?P<square>.*)\]|\((?P<round>.*)\))?", re.DOTALL)
_TOTAL = re.compile(r"\W*((grand )?totals?|sum|summe|gesamt|mean|average)\W*", re.IGNORECASE)
_NO_UNIT = ("", "-", "–", "1")


class Block(NamedTuple):
    """Some rows: their cells as they were (columns named by number), and the variables they set."""

    cells: pl.DataFrame
    values: dict[str, Quantity]
    progress: float
    # The columns that hold plain numbers only.
    plain: frozenset[str] = frozenset()


def _name_and_unit(heading: str) -> tuple[str, str]:
    text = " ".join(unicodedata.normalize("NFC", heading).replace("\ufeff", "").replace("\u200b", "").split())
    found = _HEADING.fullmatch(text)
    return (found["name"], (found["square"] or found["round"] or "").strip()) if found else (text, "")


class Table:
    def __init__(
        self, path: Path, variables: Collection[str], arguments: Collection[str], decimal: str | None
    ):
        """`arguments` are the names of those that the script's commands are given."""
        self.path, self._variables, self._arguments = path, variables, arguments
        self._folded = {name.casefold(): name for name in variables}
        self.grid = open_grid(path, self._matches)
        self.headings = [each.strip() for each in self.grid.header]
        self.warnings = [Diagnostic("warning", f"{path}: {self.grid.remark}")] if self.grid.remark else []
        self.numbers = NumberReader(self.grid.separator, decimal)
        self.used = self._columns_used()
        self._units: dict[str, Unit | None] = {
            name: self._unit_of(index) for name, index in self.used.items()
        }

    def _matches(self, row: list[str]) -> int:
        return sum(_name_and_unit(cell)[0].casefold() in self._folded for cell in row)

    def _columns_used(self) -> dict[str, int]:
        names = [_name_and_unit(each)[0] for each in self.headings]
        used = {name: names.index(name) for name in names if name in self._variables}
        for name in names:
            twin = self._folded.get(name.casefold())
            if name in used and names.count(name) > 1:
                raise FileError(f"{self.path} has two columns named {name}")
            if name in used:
                continue
            if twin is not None and twin not in used:
                message = f"{self.path}: column {name} differs from the variable {twin} only by letter case"
                raise FileError(
                    message, f"rename it to {twin}, or to something else if it is not meant for {twin}"
                )
        if not used:
            columns, variables = (
                listing(filter(None, self.headings[:12])) or "none",
                listing(sorted(self._variables)[:20]) or "none",
            )
            raise FileError(
                f"no column of {self.path} matches a variable of the script",
                f"the columns are {columns}; the variables are {variables}",
            )
        return used

    def _warn_of_unused_columns(self, first_row: tuple[object, ...]) -> None:
        """Those that look meant for the script, unlike a label or a row number."""
        for heading, cell in zip(self.headings, first_row, strict=False):
            name, unit_text = _name_and_unit(heading)
            twin, first_word = self._folded.get(name.casefold()), re.split(r"[\W_]+", name)[0]
            in_cell = re.fullmatch(r"\s*[-+−]?[\d.,]+\s*(\D.*)", str(cell))
            has_unit = unit_or_none(unit_text) or (in_cell and unit_or_none(in_cell[1]))
            near_miss = name in self._arguments or (
                first_word in self._variables and first_word not in self.used
            )
            if name not in self.used and (twin or has_unit or near_miss):
                why = (
                    f"differs from {twin} only by letter case"
                    if twin
                    else "matches no variable of the script"
                )
                help = "a heading is the variable's name and its unit, such as T [N*m]"
                self.warnings.append(
                    Diagnostic("warning", f"{self.path}: column {heading} {why}, and is not used", help)
                )

    def _unit_of(self, index: int) -> Unit | None:
        text = _name_and_unit(self.headings[index])[1]
        try:
            return None if text in _NO_UNIT else parse_units(text, "header").unit
        except MdslError as error:
            raise FileError(
                f"{self.path}: column {self.headings[index]}: {error.diagnostic.message}",
                error.diagnostic.help,
            ) from None

    def blocks(self) -> Iterator[Block]:
        line, rows = self.grid.line + 1, 0
        for cells, progress in self.grid.blocks:
            lines = np.arange(line, line + cells.height)
            line += cells.height
            plain = self._plain_columns(cells)
            if not plain:
                cells, lines = self._without_empty_rows(cells, lines)
            if not rows and not plain and cells.height and self._takes_units_from(cells.row(0)):
                cells, lines = cells.slice(1), lines[1:]
            if cells.height and not rows:
                self._warn_of_unused_columns(cells.row(0))
            if cells.height:
                yield Block(
                    cells.select(map(str, range(len(self.headings)))),
                    self._values(cells, plain, rows, lines),
                    progress,
                    frozenset(plain),
                )
                rows += cells.height
                last = cells.row(-1)
        if not rows:
            raise FileError(f"{self.path} has no rows under its header")
        if label := next((each for each in last if isinstance(each, str) and _TOTAL.fullmatch(each)), None):
            message = (
                f"{self.path}: the last row, {label.strip()}, looks like a total, "
                "but is checked as a load case"
            )
            self.warnings.append(Diagnostic("warning", message, "take it out if it is not one"))

    def _plain_columns(self, cells: pl.DataFrame) -> dict[str, pl.Series]:
        """The columns in use that hold nothing but numbers as programs write them, cast all at once."""
        names = [str(index) for index in self.used.values()]
        casts = cells.select(
            pl.col(name).cast(pl.Float64, strict=False)
            for name in names
            if cells[name].dtype == pl.String or cells[name].dtype.is_numeric()
        )
        return {each.name: each for each in casts if not each.null_count() and each.is_finite().all()}

    def _without_empty_rows(self, cells: pl.DataFrame, lines: Numbers) -> tuple[pl.DataFrame, Numbers]:
        def blank(column: pl.Series) -> pl.Series:
            return (
                column.is_null() | (column.str.strip_chars() == "")
                if column.dtype == pl.String
                else column.is_null()
            )

        empty = blank(cells[:, next(iter(self.used.values()))])
        for column in cells if empty.any() else ():
            empty = empty & blank(column)
        return (cells.filter(~empty), lines[~empty.to_numpy()]) if empty.any() else (cells, lines)

    def _takes_units_from(self, row: tuple[object, ...]) -> bool:
        """Whether the first row is one of units; if so they join the headings."""
        texts = [
            re.sub(r"^[\[(](.*)[\])]$", r"\1", str("" if cell is None else cell).strip()).strip()
            for cell in row
        ]
        mine = [texts[index] for index in self.used.values()]
        found = [text for text in mine if text not in _NO_UNIT]
        if not (found or "-" in mine) or any(
            re.match(r"[-+−.,\d]", text) and not text.startswith("1/") for text in found
        ):
            return False
        if any(self._units.values()) and not all(map(unit_or_none, found)):
            return False
        if not any(map(unit_or_none, found)) and found:
            return False
        for index, heading in enumerate(self.headings):
            own = _name_and_unit(heading)[1]
            if texts[index] not in _NO_UNIT and not own:
                self.headings[index] = f"{heading} [{texts[index]}]"
            elif (
                texts[index] not in _NO_UNIT
                and index in self.used.values()
                and unit_or_none(own) != unit_or_none(texts[index])
            ):
                raise FileError(
                    f"{self.path}: column {heading} has another unit, {texts[index]}, under its heading"
                )
        self._units = {name: self._unit_of(index) for name, index in self.used.items()}
        return True

    def _values(
        self, cells: pl.DataFrame, plain: dict[str, pl.Series], before: int, lines: Numbers
    ) -> dict[str, Quantity]:
        def place(index: int) -> str:
            line = f" (line {lines[index]})" if self.grid.line else ""
            return f"{self.path}: row {before + index + 1}{line}"

        def fault(column: int, index: int, cause: str, help: str) -> MdslError:
            cell = str(cells[index, column] or "").strip()[:40]
            return FileError(
                f"{place(index)}, column {self.headings[column]}: "
                f"{f'cannot read {cell!r}: ' if cell else ''}{cause}",
                help,
            )

        if cells.width > len(self.headings) and cells[:, -1].null_count() < cells.height:
            stray = trimmed(cells[:, -1]).fill_null("") != ""
            if stray.any():
                help = "a decimal comma, or a comma in a label, needs quotes or semicolons between the cells"
                raise FileError(f"{place(stray.arg_true()[0])} has more cells than the header", help)
        self.numbers.look_at(cells[:, index] for index in self.used.values())
        values = {}
        for name, index in self.used.items():
            numbers, units = self.numbers.read(
                cells[:, index], plain.get(str(index)), self._units[name], partial(fault, index)
            )
            values[name] = Q(numbers, "" if units is None else units)
        return values
