"""What each reader makes of its file: a header, and rows of cells a block at a time."""

import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import polars as pl

from mdsl.arrays import Indices
from mdsl.errors import Code, Diagnostic, FileError, warning

# How many of the script's variables the cells of a row name.
Matches = Callable[[list[str]], int]

# The header must be among the first rows of a file.
HEAD_ROWS = 100
# A title may hold a number or two, such as a date.
_FEWEST_NUMBERS = 3
COMMENT_MARK = re.compile(r"^\s*(?:#+|//|!)\s*")
STARTS_AS_NUMBER = re.compile(r"\s*[-+−]?[.,]?\d")


class Rows(NamedTuple):
    """Cells in columns named by number, the share of the file read so far, and each row's line."""

    cells: pl.DataFrame
    progress: float
    lines: Indices | None = None

    def without(self, is_dropped: pl.Series) -> "Rows":
        lines = None if self.lines is None else self.lines[~is_dropped.to_numpy()]
        return Rows(self.cells.filter(~is_dropped), self.progress, lines)


class Grid(NamedTuple):
    """A table file. `warnings` may grow as `blocks` are read.

    A text file with separators has one more column than its header, to catch stray cells.
    Only text has an `encoding`. `separator` is empty where the file has none.
    `hides_formats` is set if percent cells look like others.
    """

    header: list[str]
    blocks: Iterator[Rows]
    warnings: list[Diagnostic]
    separator: str = ""
    encoding: str = ""
    hides_formats: bool = False
    format: str = "a text table"
    # Whether its columns are parted by spaces.
    is_spaced: bool = False


def lines_of(chunk: bytes) -> pl.Series:
    lines: pl.Series = pl.Series([chunk], dtype=pl.Binary).cast(pl.String).str.split("\n")[0]
    return lines


def header_among(rows: list[list[str]], matches: Matches) -> tuple[tuple[int, ...], int]:
    """The first row that names most variables: its score, which starts with that count, and its index.

    A plain row beats a comment that names as many. A row that names only one variable could be a title,
    so among such rows the one with most cells wins.
    """

    def score(row: list[str]) -> tuple[int, ...]:
        named, commented = matches(row), bool(row and COMMENT_MARK.match(row[0]) and row[0].strip() != "#")
        width = sum(bool(cell.strip()) for cell in row) if named < 2 else 0
        return named, not commented, width

    scores = [score(row) for row in rows] or [(0, 0, 0)]
    return max(scores), scores.index(max(scores))


def warnings_of_row_above(path: Path, header: list[str], above: list[list[str]]) -> list[Diagnostic]:
    """Warn if the line above the header looks like a row, as when only a repeated header is left."""
    row = above[-1] if above else []
    if len(row) != len(header) or sum(bool(STARTS_AS_NUMBER.match(cell)) for cell in row) < _FEWEST_NUMBERS:
        return []
    message = f"{path}: the line above the header looks like a row of the table, but is not checked"
    return [warning("row-above-header", message, "put the header above all rows", code=Code.DOUBTFUL_TEXT)]


def refuse_table_above(path: Path, above: list[list[str]], matches: Matches) -> None:
    """Refuse a second table above the header, since the lines there are skipped as a title."""
    for index, row in enumerate(above):
        columns = [column for column, cell in enumerate(row) if matches([cell])]
        if not columns and matches(row):
            # The components of a stress may be known only by their company.
            columns = list(range(len(row)))
        below = (each[column] for each in above[index + 1 :] for column in columns if column < len(each))
        if any(STARTS_AS_NUMBER.match(cell) for cell in below):
            raise FileError(f"{path} has two headers, each with rows under it", "keep one table to a file")
