"""Listings: runs of rows between lines of text. Only the text is read line by line."""

import re
from collections.abc import Callable, Iterator
from itertools import groupby
from typing import NamedTuple, TypeVar

import numpy as np
import polars as pl

from mdsl.plugin import Floats, Indices, ReadError, ResultFile

Section = TypeVar("Section")

CUT_SHORT = "export or copy the file again"
_NO_VALUE = ["", "NaN", "nan", "NoValue"]


class Rows(NamedTuple):
    """A run of a listing's rows: the line and the text of each."""

    lines: pl.Series
    texts: pl.Series

    def split_cells(self, count: int, *, name_may_follow: bool = False) -> list[pl.Series]:
        """The `count` columns of rows that Fortran wrote, in which a minus may take the place of a space."""
        cells = self.texts.str.extract_all(r"\S+")
        if (cells.list.len() != count).any() or self.texts.str.contains(r"[\d.][-+dD]").any():
            text = self.texts
            if name_may_follow:
                text = text.str.replace(rf"^(\s*(?:\S+\s+){{{count}}})[A-Za-z_].*$", "${1}")
            # An exponent of three digits leaves no room for its E.
            for _ in range(2):
                text = text.str.replace_all(r"(\.\d+)([-+]\d{3})([\s-]|$)", "${1}E${2}${3}")
            text = text.str.replace_all(r"([\d.])[dD]([-+]?\d)", "${1}E${2}")
            cells = text.str.replace_all(r"([\d.*])-", "${1} -").str.extract_all(r"\S+")
        if (misfits := cells.list.len() != count).any():
            index = misfits.arg_true()[0]
            if "**" in self.texts[index]:
                raise unreadable(self.texts[index], self.lines[index])
            message = f"the row has {len(cells[index])} values, where {count} are expected"
            raise ReadError(message, self.lines[index], "the file may be cut short or damaged")
        return [cells.list.get(index) for index in range(count)]

    def floats(self, cells: pl.Series) -> Floats:
        """NaN stands for a cell that holds no value."""
        numbers = cells.cast(pl.Float64, strict=False)
        if numbers.null_count():
            self._refuse(numbers.is_null() & ~cells.fill_null("").is_in(_NO_VALUE), cells)
        return numbers.to_numpy()

    def integers(self, cells: pl.Series) -> Indices:
        numbers = cells.cast(pl.Int64, strict=False)
        self._refuse(numbers.is_null(), cells)
        return numbers.to_numpy()

    def _refuse(self, bad: pl.Series, cells: pl.Series) -> None:
        if bad.any():
            index = bad.arg_true()[0]
            raise unreadable(cells[index] or "", self.lines[index])

    def comma_cells(self, count: int) -> list[pl.Series]:
        """The `count` columns of rows with commas between their cells, which may be in quotes."""
        cells = (self.texts + ",").str.extract_all(r'(?:"[^"]*"|[^,"])*,')
        if (misfits := cells.list.len() != count).any():
            index = misfits.arg_true()[0]
            message = f"the row has {len(cells[index])} cells, and its header has {count}"
            raise ReadError(message, self.lines[index], "the file may be cut short or damaged")
        return [cells.list.get(index).str.strip_chars(' \t",') for index in range(count)]


def holding(pattern: str) -> Callable[[str], bool]:
    """A test for a format whose files have this pattern near their start. ^ and $ match at each line."""
    return lambda start: bool(re.search(pattern, start, re.MULTILINE))


def numbered_lines(file: ResultFile) -> Iterator[pl.DataFrame]:
    """The `line` and `text` of each line that is not blank, a piece of the file at a time."""
    first = 1
    for piece in file.pieces():
        texts = pl.Series("text", [piece.decode(errors="replace")]).str.split("\n")[0].alias("text")
        lines = texts.to_frame().with_row_index("line", first)
        first += len(texts) - 1
        _refuse_cut_line(lines)
        yield lines.filter(pl.col("text").str.contains(r"\S"))


def _refuse_cut_line(lines: pl.DataFrame) -> None:
    """A row of fixed width that is cut within its last number could still be read, with another value."""
    if lines.height < 2:
        return
    (_, before), (line, last) = lines.tail(2).rows()
    is_fixed = all(re.match(r"\s+\d+\s\s*[-\d.]", each) for each in (before, last))
    if is_fixed and len(last) < len(before.rstrip()):
        raise ReadError("the file is cut short within this row", line, CUT_SHORT)


def sections(
    file: ResultFile,
    row: str | Callable[[pl.Series], pl.Series],
    follow: Callable[[int, str], Section | None],
    first: Section | None = None,
) -> Iterator[tuple[Section, Rows]]:
    """The rows of a file, with the section that they belong to.

    `row` is a pattern or a test that picks the rows. `follow` is given each other line in turn. It returns
    the section of the rows that come after that line, or None if they are not wanted. Rows of equal
    sections come together, so pages cost little. `first` is the section of rows at the very start.
    """
    current = first
    for lines in numbered_lines(file):
        is_row = lines["text"].str.contains(row) if isinstance(row, str) else row(lines["text"])
        rows = lines.filter(is_row)
        texts = lines.filter(~is_row)
        ends = [*np.searchsorted(rows["line"].to_numpy(), texts["line"].to_numpy()).tolist(), rows.height]
        runs = [(current, 0, ends[0])]
        for (line, text), start, end in zip(texts.iter_rows(), ends, ends[1:], strict=False):
            current = follow(line, text)
            runs.append((current, start, end))
        for section, group in groupby((run for run in runs if run[2] > run[1]), key=lambda run: run[0]):
            alike = list(group)
            if section is not None:
                yield section, Rows(*rows[alike[0][1] : alike[-1][2]])


def refuse_damaged_row(line: int, text: str) -> None:
    """Refuse a line that is no known heading or footer, if it looks like a row with a damaged label."""
    text = text.replace("NaN", "0.0")
    words = text.split()
    numeric = len(re.findall(r"[-+.\dE]", text))
    if "=" not in text and re.search(r"\d\.", text) and 2 * numeric > len("".join(words).replace("*", "")):
        raise unreadable(words[0], line)


def unreadable(cell: str, line: int) -> ReadError:
    if "**" in cell:
        help = "export the results again with wider fields"
        return ReadError("a value overflowed its field, and was printed as stars", line, help)
    return ReadError(f"cannot read {cell[:40]!r} as a number", line)


def refuse_repeated(headings: list[str], line: int) -> None:
    if twice := next((each for each in headings if headings.count(each) > 1), None):
        raise ReadError(f"two columns are headed {twice}", line)
