"""In text parted by spaces, a label such as `run 2` can pass for two cells, and so hide a missing one."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import polars as pl

from mdsl.arrays import Indices, Mask
from mdsl.errors import Code, Diagnostic, warning

# A word starts otherwise than a number, a unit in brackets or a text in quotes does.
_WORD = r'[^\s\d.,+−"(\[-]'
_NUMBER = r"(?:^|\s)[-+−]?[.,]?\d"
# Two pieces that could be one label: a word and an unsigned number or word, or anything and a word or time.
_LABEL = rf'(?:^|\s){_WORD}\S* [^\s+−"-]|[^\s"] (?:{_WORD}|\d+:\d)'
_WIDE_GAP = r"\S(?:\s\s+|\t)\S"
# The first rows of a block are enough to show where its columns lie.
_MODEL_ROWS = 200


class _Column(NamedTuple):
    """Where the cell of each row starts, and where it ends."""

    starts: Indices
    ends: Indices


class SplitLabels:
    """Looks at each block of rows in turn, and warns of the first row that may hold such a label.

    One space between two cells is no sign by itself, since a long label may fill its column. So a row is
    doubted only if wider gaps are the file's habit, and its cells are not where the columns are.
    """

    def __init__(self, path: Path, header: Sequence[str], header_text: str):
        self._path, self._header = path, header
        self._headings = list(_spans(header, header_text))
        self._has_warned = False

    def warnings(self, text: pl.Series, cells: pl.DataFrame, lines: Indices) -> list[Diagnostic]:
        """`text` has the line of each row of `cells`, which are as they stand in it."""
        if self._has_warned:
            return []
        may_hold_label = text.str.contains(_LABEL).to_numpy()
        # Where single spaces part all the columns, nothing shows which of them lies within a label.
        if not may_hold_label.any() or (cells.width > 2 and not text.str.contains(_WIDE_GAP).any()):
            return []
        rows = np.flatnonzero(may_hold_label | (np.arange(len(text)) < _MODEL_ROWS))
        text, cells = text.gather(rows), cells[rows]
        columns, found = list(_columns(text, cells)), []
        for index in range(cells.width - 1):
            doubted = may_hold_label[rows] & self._is_misplaced(index, columns[index], columns[index + 1])
            if doubted.any():
                pairs = cells[:, index] + " " + cells[:, index + 1]
                doubted &= (pairs.str.contains(_LABEL) & text.str.contains(_NUMBER)).to_numpy()
                found += [(row, index, pairs[row]) for row in np.flatnonzero(doubted)[:1].tolist()]
        if not found:
            return []
        row, index, label = min(found)
        self._has_warned = True
        message = (
            f"{self._path}: line {lines[rows[row]]} may lack a cell: {label[:40]!r} looks like one label, "
            f"but is read as two cells, under {self._header[index]} and {self._header[index + 1]}"
        )
        help = "give the row a value under every heading, with two or more spaces between the columns"
        return [warning("split-label", message, help, code=Code.DOUBTFUL_TEXT)]

    def _is_misplaced(self, index: int, left: _Column, right: _Column) -> Mask:
        """The rows in which these neighbours are one space apart, and do not lie in two columns."""
        (_, left_heading_end), (start, end) = self._headings[index : index + 2]
        gaps = right.starts - left.ends
        is_wide = gaps > 1
        if not is_wide.any() and (start - left_heading_end < 2 or len(self._headings) == 2):
            return np.zeros_like(is_wide)
        is_under_heading = (left.ends <= start) & (right.starts < end) & (right.ends > start)
        is_in_line = np.isin(right.starts, right.starts[is_wide]) | np.isin(right.ends, right.ends[is_wide])
        is_in_line &= np.isin(left.starts, left.starts[is_wide]) | np.isin(left.ends, left.ends[is_wide])
        misplaced: Mask = (gaps == 1) & ~is_under_heading & ~is_in_line
        return misplaced


def _spans(header: Sequence[str], text: str) -> Iterator[tuple[int, int]]:
    end = 0
    for heading in header:
        start = text.index(heading, end)
        end = start + len(heading)
        yield start, end


def _columns(text: pl.Series, cells: pl.DataFrame) -> Iterator[_Column]:
    """Only spaces lie between the cells, so each starts where the rest of its line does."""
    lengths, rest = text.str.len_chars().cast(pl.Int64), text
    for column in cells:
        rest, widths = rest.str.strip_chars_start(), column.str.len_chars()
        starts = lengths - rest.str.len_chars()
        yield _Column(starts.to_numpy(), (starts + widths).to_numpy())
        rest = pl.select(pl.lit(rest).str.slice(pl.lit(widths))).to_series()
