"""A table's columns as a script's variables."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import polars as pl

from mdsl.arrays import Indices
from mdsl.errors import Code, Diagnostic, FileError, MdslError, warning
from mdsl.plugin_system.readers import Reader
from mdsl.tables.reading.account import Account
from mdsl.tables.reading.cell_units import unit_or_none, unit_warnings
from mdsl.tables.reading.cells import NumberReader, trimmed
from mdsl.tables.reading.column_units import unit_texts, with_row_of_units
from mdsl.tables.reading.formats import open_table
from mdsl.tables.reading.headings import name_and_unit, short_listing
from mdsl.tables.reading.matching import Matcher
from mdsl.tables.reading.mises import MisesComparison
from mdsl.tables.reading.options import TableOptions
from mdsl.tables.reading.raw_table import Rows
from mdsl.tables.reading.result_files import STEP, ResultTable
from mdsl.tables.reading.row_labels import RowLabels, first_spare_column, place_columns
from mdsl.tables.reading.script_names import ScriptNames
from mdsl.tables.reading.tensor import COMPONENTS, MISES, is_whole
from mdsl.tables.reading.tensor_warnings import tensor_warnings
from mdsl.tables.reading.unused_columns import has_own_unit, is_identifier, unused_column_messages
from mdsl.tables.stored import cell_text, flattened, is_from_sheet, printable
from mdsl.text import Text
from mdsl.units.registry import Q, Quantity, Unit
from mdsl.wording import listing

_TOTAL = re.compile(r"\W*((grand )?totals?|sum|summe|gesamt|mean|average)\W*", re.IGNORECASE)

_FOOTER = r"(?i)^\W*(totals?|sum|mean|average|min(imum)?|max(imum)?)( values?)?\W*$"


class Block(NamedTuple):
    """Some rows: their cells as they were (columns named by number), and the variables they set."""

    cells: pl.DataFrame
    values: dict[str, Quantity]
    progress: float
    # The columns that hold plain numbers only.
    plain: frozenset[str] = frozenset()


def _row_texts(cells: pl.DataFrame, index: int) -> list[str]:
    return [cell_text(column, index) for column in cells]


def _is_blank(column: pl.Series) -> pl.Series:
    column = flattened(column)
    if column.dtype != pl.String:
        return column.is_null()
    return column.is_null() | (column.str.strip_chars() == "")


class Table:
    """A table file, matched to a script. `used` gives the index of the column that feeds each variable.

    `stress` has the variable for each component of the stress that the script lacks; see `with_stress`.
    `results` is set if a plugin read the file. `blocks` can be called once, and `account` after it.
    """

    def __init__(self, path: Path, names: ScriptNames, options: TableOptions, readers: Sequence[Reader]):
        self.path, self._names, self._options = path, names, options
        matcher = Matcher(path, names, options, readers)
        opened = open_table(path, matcher.count, readers, options.sheet)
        self.results = opened if isinstance(opened, ResultTable) else None
        self.grid = opened.grid if isinstance(opened, ResultTable) else opened
        self.headings = [each.strip() for each in self.grid.header]
        self._warnings: list[Diagnostic] = []
        self._doubted_units: set[tuple[int, object]] = set()
        self.numbers = NumberReader(self.grid.separator, options.decimal)
        self.matched = matcher.match(self.headings, self.results.reader if self.results else None)
        self.used, self.stress = self.matched.used, self.matched.stress
        self.defaults = [name for name in names.defaults if name not in self.used]
        is_renamed = any(name != name_and_unit(self.headings[index])[0] for name, index in self.used.items())
        # Another program's file, or one whose columns the user chose, has many that the script does not need.
        self._is_foreign = bool(self.results or self.stress or is_renamed or options.columns)
        self.labels = self._labels()
        self._unit_texts: dict[str, str] = {}
        self._units: dict[str, Unit | None] = {}
        self._mises = MisesComparison(self.matched)
        self._rows = 0
        # How many rows come before the first blank one that follows any.
        self.rows_before_blank: int | None = None

    @property
    def warnings(self) -> list[Diagnostic]:
        own = (each._replace(message=printable(each.message)) for each in self._warnings)
        return [*self.grid.warnings, *own]

    def add_unit_help(self, error: MdslError, noun: str) -> None:
        """Tell of columns with no unit, which may be the cause of an error of dimension."""
        bare = [name for name, text in self._unit_texts.items() if not text]
        if error.diagnostic.code == Code.DIMENSION and bare:
            help = f"the {noun} states no unit for {listing(bare)}; --table-unit gives one"
            error.diagnostic = error.diagnostic.with_more_help(help)

    def _labels(self) -> RowLabels:
        if self.results:
            return RowLabels(
                {index: "" if name == STEP else name for index, name in enumerate(self.results.labels)}
            )
        indices, taken = range(len(self.headings)), set(self.used.values())
        if not (self._is_foreign and self.matched.tensor):
            return first_spare_column(indices, taken)
        if (places := place_columns(self.headings)).columns:
            return places
        # A coordinate or another result would make a poor label.
        return first_spare_column(indices[:1], {*taken, *self.matched.tensor.values()})

    def account(self) -> Account:
        reader, results, tensor = self.matched.reader, self.results, self.matched.tensor
        is_plain = not (self._is_foreign or self.grid.is_spaced or self._mises.is_done or self._options.sheet)
        has_unit_options = bool(self._options.units or self._options.common_unit)
        has_row_of_units = self.headings != [each.strip() for each in self.grid.header]
        zero = {each for each in COMPONENTS if self.stress and each not in tensor}
        spare = [self.headings[index] for index in self._spare_columns() if index not in self.labels.columns]
        return Account(
            reader.name if reader and self._is_foreign else self.grid.format,
            self._rows,
            [printable(each) for each in results.steps] if results else [],
            {name: printable(name_and_unit(self.headings[index])[0]) for name, index in self.used.items()},
            self._unit_texts,
            is_plain and not (has_unit_options or has_row_of_units),
            [each for each in COMPONENTS if each in zero or (results and each in results.filled)],
            self.matched.is_principal,
            printable(name_and_unit(self.headings[tensor[MISES]])[0]) if self._mises.is_done else "",
            list(dict.fromkeys(filter(None, [*spare, *(results.passed_over if results else ())]))),
            results.places if results else None,
        )

    def _spare_columns(self) -> list[int]:
        taken = {*self.used.values(), self._mises.column}
        return [index for index in range(len(self.headings)) if index not in taken]

    def _warn(self, topic: str, message: str, help: str, code: Code = Code.DOUBTFUL_TEXT) -> None:
        self._warnings.append(warning(topic, f"{self.path}: {message}", help, code=code))

    def _warn_of_unused_columns(self, cells: pl.DataFrame) -> None:
        tensor, spare = self.matched.tensor, self._spare_columns()
        if self._is_foreign:
            components = [tensor[each] for each in COMPONENTS if each in tensor]
            left_out = [self.headings[index] for index in components if index in spare]
            if 0 < len(left_out) < len(components):
                message = f"the script uses only a part of the stress, and leaves out {listing(left_out)}"
                help = "with no stress in the script, all of it is checked"
                self._warn("partial-stress", message, help, Code.LEFT_OUT)
            if self.results and left_out and all(is_identifier(self.headings[i]) for i in self.used.values()):
                message = f"none of its stresses is checked, since the script takes only {listing(self.used)}"
                help = "with no section or stress in the script, they are checked"
                self._warn("stresses-unchecked", message, help, Code.LEFT_OUT)
            spare = [index for index in spare if index not in tensor.values()]
        is_complete = is_whole(tensor) or self.matched.is_principal or self.results
        others = [self.headings[index] for index in spare if not is_identifier(self.headings[index])]
        if self.stress and not is_complete and others:
            message = f"the stress is only {listing(self.stress)}, and leaves out {short_listing(others)}"
            help = "if a column is a component, name it with --column"
            self._warn("partial-stress", message, help, Code.LEFT_OUT)
        elif self.stress:
            for message, help in tensor_warnings(self.matched, self.headings, spare, cells):
                self._warn("doubtful-tensor", message, help, Code.LEFT_OUT)
        columns = ((self.headings[index], cells[:, index]) for index in spare)
        help = "a heading is the variable's name and its unit, such as T [N*m]"
        for heading, message in unused_column_messages(columns, self._names, self.used, self._is_foreign):
            text = Text("{file}: {message}", {"file": str(self.path), "message": message, "column": heading})
            self._warnings.append(warning("unused-column", text, help, code=Code.UNUSED))

    def _warn_of_unit(self, unit_text: str, column: int, place: str) -> None:
        """Each warning is given once for a column, at the first `place` where it is met."""
        for each in unit_warnings(unit_text):
            if (column, each.kind) not in self._doubted_units:
                self._doubted_units.add((column, each.kind))
                message = f"{place}, column {self.headings[column]}: {each.message}"
                self._warnings.append(each.amended(message, span=None))

    def _warn_of_hidden_percents(self) -> None:
        for name, units in self._units.items():
            if units is not None and units == unit_or_none("%"):
                self._warn(
                    "hidden-percent",
                    f"cells of {name} that are formatted as percent would be read 100 times too small",
                    "save the workbook as .xlsx, whose formats can be read",
                )

    def _settle_units(self, first_row: list[str]) -> None:
        in_cells = {name for name, index in self.used.items() if has_own_unit(first_row[index])}
        self._unit_texts = unit_texts(
            self.path, self.headings, self.used, in_cells, self._options, partial(self._warn, "table-unit")
        )
        for name, text in self._unit_texts.items():
            self._units[name] = unit_or_none(text) if text else None
            if text:
                self._warn_of_unit(text, self.used[name], str(self.path))
            elif name in self.stress.values() and name not in in_cells:
                raise FileError(
                    f"{self.path} states no unit for its stresses, such as {self.headings[self.used[name]]}",
                    "give it with --table-unit, such as --table-unit MPa for a model in N and mm",
                    code=Code.UNIT,
                )

    def blocks(self) -> Iterator[Block]:
        used, may_have_units = list(self.used.values()), self.results is None
        source = self.results.rows(used, self.matched.tensor) if self.results else self.grid.blocks
        for rows in source:
            plain = self._plain_columns(rows.cells)
            if not plain and not self.results:
                rows = self._without_empty_rows(rows)
            may_start_with_units = may_have_units and not plain and rows.cells.height > 0
            if may_start_with_units and self._takes_units_from(_row_texts(rows.cells, 0)):
                rows = Rows(rows.cells[1:], rows.progress, None if rows.lines is None else rows.lines[1:])
                plain = self._plain_columns(rows.cells)
            if self.stress and not self.results and (footer := self._footer(rows.cells)) is not None:
                rows = rows.without(footer)
                plain = self._plain_columns(rows.cells)
            cells = rows.cells
            if not cells.height:
                continue
            if not self._rows:
                may_have_units = False
                self._settle_units(_row_texts(cells, 0))
                self._warn_of_unused_columns(cells)
                if self.grid.hides_formats:
                    self._warn_of_hidden_percents()
            values = self._values(cells, plain, rows.lines)
            headed = cells.select(map(str, range(len(self.headings))))
            yield Block(headed, values, rows.progress, frozenset(plain))
            self._rows += cells.height
            last = _row_texts(cells, -1)
        if not self._rows:
            raise FileError(f"{self.path} has no rows under its header")
        if label := next((each for each in last if _TOTAL.fullmatch(each)), None):
            message = f"the last row, {label}, looks like a total, but is checked like the others"
            self._warn("total-row", message, "take it out if it is not one")

    def _footer(self, cells: pl.DataFrame) -> pl.Series | None:
        """Find and warn of rows that have a word such as Maximum in place of a node or element."""
        places = place_columns(self.headings).columns
        column = next((index for index, word in places.items() if word in ("node", "element", "elem")), None)
        if column is None or not cells.height:
            return None
        labels = trimmed(cells[:, column])
        is_footer = labels.str.contains(_FOOTER).fill_null(False)
        is_number = labels.str.contains(r"^\d+$").fill_null(False)
        if not (is_footer.any() and is_number.any() and (is_footer | is_number).all()):
            return None
        words = short_listing(labels.filter(is_footer).unique(maintain_order=True))
        message = f"the rows labelled {words} are taken for a footer, and are not checked"
        help = f"take them out, or give each its {places[column]}'s number"
        self._warn("footer", message, help, Code.LEFT_OUT)
        return is_footer

    def _plain_columns(self, cells: pl.DataFrame) -> dict[str, pl.Series]:
        """The columns in use that hold nothing but numbers as programs write them, cast all at once."""
        names = dict.fromkeys(map(str, self.used.values()))
        casts = cells.select(
            pl.col(name).cast(pl.Float64, strict=False)
            for name in names
            if cells[name].dtype == pl.String or cells[name].dtype.is_numeric()
        )
        return {each.name: each for each in casts if not each.null_count() and each.is_finite().all()}

    def _without_empty_rows(self, rows: Rows) -> Rows:
        # One column usually shows that no row is empty.
        empty = _is_blank(rows.cells[:, next(iter(self.used.values()))])
        if not empty.any():
            return rows
        for column in rows.cells:
            empty = empty & _is_blank(column)
        filled_before = self._rows + (~empty).cum_sum().filter(empty)
        if self.rows_before_blank is None and (filled_before > 0).any():
            self.rows_before_blank = int(filled_before.filter(filled_before > 0)[0])
        return rows.without(empty)

    def _takes_units_from(self, row: list[str]) -> bool:
        """Whether the first row holds units. If it does, they are added to the headings."""
        headings = with_row_of_units(self.path, self.headings, list(self.used.values()), row)
        self.headings = headings or self.headings
        return headings is not None

    def _values(
        self, cells: pl.DataFrame, plain: dict[str, pl.Series], lines: Indices | None
    ) -> dict[str, Quantity]:
        def place(index: int) -> str:
            line = f" (line {lines[index]})" if lines is not None else ""
            return f"{self.path}: row {self._rows + index + 1}{line}"

        def fault(column: int, index: int, cause: str, help: str) -> MdslError:
            cell = cell_text(cells[:, column], index)[:40]
            if "**" in cell:
                cause, help = "it overflowed its field", "export the table again with wider fields"
            elif self.results and not cell:
                cause, help = "it has no value", "export only the places that have results"
            if cell:
                cause = f"cannot read {cell!r}: {cause}"
            return FileError(f"{place(index)}, column {self.headings[column]}: {cause}", help)

        def doubt(column: int, index: int, unit_text: str) -> None:
            self._warn_of_unit(unit_text, column, place(index))

        if cells.width > len(self.headings) and cells[:, -1].null_count() < cells.height:
            stray = trimmed(cells[:, -1]).fill_null("") != ""
            if stray.any():
                help = "a decimal comma, or a comma in a label, needs quotes or semicolons between the cells"
                raise FileError(f"{place(stray.arg_true()[0])} has more cells than the header", help)
        self.numbers.look_at(cells[:, index] for index in self.used.values())
        values = {}
        for name, index in self.used.items():
            column, units = cells[:, index], self._units[name]
            report = partial(fault, index), partial(doubt, index)
            if is_from_sheet(column):
                numbers, units = self.numbers.read_sheet_cells(column, units, *report)
            else:
                numbers, units = self.numbers.read(column, plain.get(str(index)), units, *report)
            values[name] = Q(numbers, "" if units is None else units)
            if units is not None and not self._unit_texts[name]:
                self._unit_texts[name] = f"{units:~P}"
        self._mises.compare(cells, self.headings, values, self.numbers.decimal, place)
        return values
