"""Text tables whose columns are parted by spaces, as loggers and Fortran programs write them."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import polars as pl

from mdsl.arrays import Indices
from mdsl.errors import Diagnostic, FileError
from mdsl.tables.reading.raw_table import STARTS_AS_NUMBER, Rows, lines_of
from mdsl.tables.reading.split_labels import SplitLabels
from mdsl.tables.reading.text_checks import warnings_of_cut_number

_COMMENT = r"^\s*(?:#+|//|!|%)"
_RULE = r"^[\s#=+|_-]*(?:--|==|__)[\s=+|_-]*$"
# A word may hold spaces within brackets or quotes. A phrase is words with single spaces between them.
_WORD = r'(?:\([^()]*\)|\[[^\[\]]*\]|"[^"]*"|\S)+'
_PHRASE = r"\S+(?: \S+)*"
_WORD_AND_UNIT = rf"{_WORD}(?: [\[(]{_WORD})*"
_FORTRAN_EXPONENT = r"^([-+]?\d*\.\d*)[dD]([-+]\d+)$"
_LINES_TO_FIRST_ROW = 5


def _parted(text: str) -> str:
    return re.sub(r"(\.\d+(?:[EeDd][-+]\d+)?)-(\d*\.)", r"\1 -\2", text)


def spaced_rows(lines: list[str]) -> list[list[str]]:
    """Split each line as a possible header, into as many headings as a row of numbers below has cells."""
    counts = []
    for line in lines:
        words = re.findall(_WORD, _parted(_parted(line)))
        is_row = any(map(STARTS_AS_NUMBER.match, words)) and not re.match(_COMMENT, line)
        counts.append((len(words), len(re.findall(_PHRASE, line))) if is_row else ())
    rows = []
    for index, line in enumerate(lines):
        below = [count for each in counts[index + 1 : index + 1 + _LINES_TO_FIRST_ROW] for count in each]
        bare = re.sub(_COMMENT, "", line)
        readings = [re.findall(each, bare) for each in (_WORD_AND_UNIT, _PHRASE)]
        fitting = (each for count in below for each in readings if len(each) == count)
        rows.append([cell.strip('"') for cell in next(fitting, bare.split() if counts[index] else [])])
    return rows


def spaced_blocks(
    path: Path,
    header: list[str],
    header_text: str,
    header_line: int,
    chunks: Iterator[tuple[bytes, float]],
    warnings: list[Diagnostic],
) -> Iterator[Rows]:
    """The rows in `chunks`, which start under the header. Their warnings are added to `warnings`."""
    labels, first_line = SplitLabels(path, header, header_text), header_line + 1
    for chunk, share in chunks:
        text, cells, lines = _split_rows(path, lines_of(chunk), len(header), first_line)
        warnings += [*labels.warnings(text, cells, lines), *warnings_of_cut_number(path, chunk)]
        if re.search(rb'"|[dD][-+]\d', chunk):
            cells = cells.select(pl.all().str.strip_chars('"').str.replace(_FORTRAN_EXPONENT, "${1}E${2}"))
        first_line += chunk.count(b"\n")
        yield Rows(cells, share, lines)


def _split_rows(
    path: Path, text: pl.Series, width: int, first_line: int
) -> tuple[pl.Series, pl.DataFrame, Indices]:
    """The text, cells and line of each row. No cell can be empty, since nothing would show which one is."""
    lines = np.arange(len(text)) + first_line
    cells = text.str.extract_all(r"\S+")
    is_row = (cells.list.len() > 0) & ~text.str.contains(_RULE)
    # A comment that holds a row of units is kept, and so is one that could be a row with a label such as #1.
    is_comment = text.str.contains(rf"{_COMMENT}(?:\s|$)")
    if is_comment.any():
        bare = text.str.replace(_COMMENT, "")
        is_units = (bare.str.count_matches(_WORD) == width) & bare.str.contains(r"^\s*[\[(]")
        text, is_row = bare.zip_with(is_comment, text), is_row & (~is_comment | is_units)
        cells = text.str.extract_all(r"\S+")
    text, cells, lines = text.filter(is_row), cells.filter(is_row), lines[is_row.to_numpy()]
    for pattern in (_WORD, _PHRASE):
        if not (fits := cells.list.len() == width).all():
            cells = cells.zip_with(fits, text.str.extract_all(pattern))
    if not (fits := cells.list.len() == width).all():
        cells = cells.zip_with(fits, _run_together(text))
    if (misfits := cells.list.len() != width).any():
        index = misfits.arg_true()[0]
        raise FileError(
            f"{path}: line {lines[index]} has {len(cells[index])} cells, and the header has {width}",
            "with spaces between the columns, each row needs a value under every heading",
        )
    return text, pl.DataFrame([cells.list.get(index).alias(str(index)) for index in range(width)]), lines


def _run_together(text: pl.Series) -> pl.Series:
    """In fixed columns a minus can fill the space before a number."""
    for _ in range(2):
        text = text.str.replace_all(r"(\d)-(\d*\.)", "${1} -${2}")
    return text.str.extract_all(r"\S+")
