"""Signs that a text table, though it can be read, is not read as its author meant."""

import re
from pathlib import Path

import numpy as np
import polars as pl

from mdsl.arrays import Indices
from mdsl.errors import Code, Diagnostic, FileError, warning
from mdsl.tables.reading.raw_table import STARTS_AS_NUMBER, lines_of

# A last column of remarks is often left off rows that have none.
_REMARKS = re.compile(
    r"\W*(notes?|comments?|remarks?|description|bemerkung(en)?|kommentar)?\W*", re.IGNORECASE
)
# Runs of characters that appear when another code page is read as Windows-1252, and not in western text.
_GARBLED = "|".join(
    (
        r"[À-ÿ]{4}|\b[À-ÿ]{3}\b",
        r"[À-ÿ][¡-¬¯±¶¸-¿][À-ÿ]|[ƒ†‡ˆ‰‹›˜¤¦¨¬¯¸][@-~]?[^\x00-\x7f]",
        r"[A-Za-z][‚„ƒ†‡ˆ‰‹›˜¡-¦¨¬¯±¶¸¹³¼-¿][a-z]",
        r"[a-z][À-ÖØ-ÞŠŒŽŸ][a-z]",
    )
)

_TAIL_BYTES = 65_536


class TextChecks:
    """Looks at each chunk of a file in turn, and gives each kind of warning once."""

    def __init__(self, path: Path, header: list[str], header_line: int, separator: str, encoding: str):
        self._path, self._separator, self._encoding = path, separator, encoding
        self._next_line = header_line + 1
        self._headed = max((index + 1 for index, each in enumerate(header) if each.strip()), default=0)
        self._needed = max(
            (index + 1 for index, each in enumerate(header) if not _REMARKS.fullmatch(each)), default=0
        )
        self.warnings: list[Diagnostic] = []
        for heading in header:
            if "\n" in heading:
                self._check_quoted_cell(heading, header_line - heading.count("\n"))
        self._check_code_page(pl.DataFrame([pl.Series([" ".join(header)])]), np.array([header_line]))

    def look_at(self, chunk: bytes, cells: pl.DataFrame) -> Indices:
        """Check `cells`, which were read from `chunk`, and return the line on which each row starts."""
        heights = np.ones(cells.height, dtype=np.int64)
        if b'"' in chunk:
            line_ends = cells.select(pl.sum_horizontal(pl.all().str.count_matches("\n", literal=True)))
            heights += line_ends.to_series().fill_null(0).to_numpy()
        lines = self._next_line + np.cumsum(heights) - heights
        self._next_line += int(heights.sum())
        tall = heights > 1
        if tall.any():
            for line, row in zip(lines[tall], cells.filter(tall).iter_rows(), strict=True):
                for cell in row:
                    if cell and "\n" in cell:
                        self._check_quoted_cell(cell, line)
        self._check_short_rows(chunk, cells, lines)
        self._check_unheaded_numbers(cells, lines)
        self._check_code_page(cells, lines)
        return lines

    def _warn(self, topic: str, line: int, message: str, help: str) -> None:
        if all(each.topic != topic for each in self.warnings):
            self.warnings.append(
                warning(topic, f"{self._path}: line {line} {message}", help, code=Code.DOUBTFUL_TEXT)
            )

    def _check_quoted_cell(self, cell: str, line: int) -> None:
        """Two ditto or inch marks make one quoted cell of all that lies between them."""
        pieces = re.split(f"[\n{self._separator}]", cell)
        if cell.count(self._separator) < self._headed - 1 or not any(map(STARTS_AS_NUMBER.match, pieces)):
            return
        message = "opens a quote that runs on to a later line, and takes in what looks like a row"
        help = 'write the text out in place of a ditto mark ("), and close each quote on its own line'
        if not pieces[0].strip():
            raise FileError(f"{self._path}: line {line} {message}", help)
        self._warn("open-quote", line, message, help)

    def _check_short_rows(self, chunk: bytes, cells: pl.DataFrame, lines: Indices) -> None:
        if self._needed < 2 or not cells[:, self._needed - 1].null_count():
            return
        # A missing cell and an empty one are read alike, so the separators must be counted.
        texts = lines_of(re.sub(rb'"[^"]*"', b"x", chunk)).head(cells.height)
        counts = texts.str.count_matches(self._separator, literal=True) + 1
        short = (counts < self._needed) & texts.str.contains(rf"[^\s{self._separator}]")
        if short.any():
            row = short.arg_true()[0]
            self._warn(
                "short-row",
                lines[row],
                f"has {counts[row]} of the header's {self._headed} cells, "
                "so its values may be in the wrong columns",
                "give each row a cell for every heading, even an empty one",
            )

    def _check_unheaded_numbers(self, cells: pl.DataFrame, lines: Indices) -> None:
        """A header that ends in a separator leaves room for a row that is one cell too long."""
        for index in range(self._headed, cells.width - 1):
            numeric = cells[:, index].str.contains(r"^\s*[-+]?[0-9][0-9.,]*\s*$")
            if numeric.any():
                self._warn(
                    "unheaded-number",
                    lines[numeric.arg_true()[0]],
                    "has a number past the last heading, so its values may be in the wrong columns",
                    "give that column a heading, or put quotes round a cell that holds a comma",
                )

    def _check_code_page(self, cells: pl.DataFrame, lines: Indices) -> None:
        if self._encoding != "cp1252":
            return
        for column in cells:
            garbled = column.str.contains(_GARBLED)
            if garbled.any():
                row = garbled.arg_true()[0]
                self._warn(
                    "code-page",
                    lines[row],
                    f"reads {column[row][:40]!r} in Windows-1252, so the file may be in another code page",
                    "save it in UTF-8",
                )


def warnings_of_cut_number(path: Path, chunk: bytes) -> list[Diagnostic]:
    """Warn if the last line has no end, and its last number lacks the exponent that those above have."""
    *above, last = chunk[-_TAIL_BYTES:].split(b"\n")[-3:]
    exponent = re.compile(rb"\d[EeDd][-+]\d{2,}$")
    if len(above) < 2 or not all(map(exponent.search, above)) or exponent.search(last):
        return []
    if not re.search(rb"\.\d*(?:[EeDd][-+]\d)?$", last):
        return []
    message = f"{path}: its last number lacks the exponent of those above, so the file may be cut short"
    return [warning("cut-short", message, "export or copy the file again", code=Code.DOUBTFUL_TEXT)]
