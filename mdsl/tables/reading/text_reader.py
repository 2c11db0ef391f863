"""Reading a text table, a chunk at a time, so that any size fits in memory."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

import polars as pl

from mdsl.errors import FileError
from mdsl.language.decoding import marked_encoding
from mdsl.tables.reading.raw_table import (
    HEAD_ROWS,
    Grid,
    Matches,
    Rows,
    header_among,
    lines_of,
    refuse_table_above,
    warnings_of_row_above,
)
from mdsl.tables.reading.spaced_text import spaced_blocks, spaced_rows
from mdsl.tables.reading.text_checks import TextChecks, warnings_of_cut_number

_CHUNK_BYTES = 8 << 20
_SEPARATORS = ",;\t"
_SPACED = "text in columns parted by spaces"
_LONGEST_OPEN_QUOTE = 4 * _CHUNK_BYTES


def _unmarked_encoding(path: Path) -> str:
    decoder, chunk = codecs.getincrementaldecoder("utf-8")(), b""
    with path.open("rb") as file:
        try:
            while chunk := file.read(_CHUNK_BYTES):
                if not chunk.isascii() or decoder.getstate()[0]:
                    decoder.decode(chunk)
            decoder.decode(b"", final=True)
        except UnicodeDecodeError as error:
            readable = chunk.decode(errors="replace")
            if len(re.findall("[\x80-\ufffc]", readable)) > readable.count("\ufffd"):
                near = error.object[max(0, error.start - 20) : error.end + 20].decode(errors="replace")
                raise FileError(
                    f"{path} is UTF-8 but has a stray byte, near {near!r}", "save it again"
                ) from error
            return "cp1252"
    return "utf-8"


def text_pieces(path: Path, start: bytes) -> Iterator[bytes]:
    """The whole file in UTF-8, cut between lines."""
    for chunk, _ in _chunks(path, marked_encoding(start) or _unmarked_encoding(path)):
        yield chunk


def _head_lines(first: bytes) -> list[str]:
    """The lines that could be the header. A preamble of comments may be of any length."""
    preamble = re.match(rb"(?:[ \t]*(?:[#!%]|//).*\n|\n)*", first)
    count = HEAD_ROWS + (preamble[0].count(b"\n") if preamble else 0)
    return [each.decode() + "\n" for each in first.split(b"\n", count)[:count]]


def _with_labview_units(header: list[str], above: list[list[str]]) -> list[str]:
    """LabVIEW gives the units in a row of its preamble, each over its channel."""
    units = next((row for row in above if row[:1] == ["Y_Unit_Label"]), [])
    stated = {index: text.strip() for index, text in enumerate(units) if index and text.strip()}
    return [f"{each} [{stated[index]}]" if index in stated else each for index, each in enumerate(header)]


def read_text(path: Path, start: bytes, matches: Matches) -> Grid:
    """`start` is the first bytes of the file."""
    encoding = marked_encoding(start) or _unmarked_encoding(path)
    chunks = _chunks(path, encoding)
    first, done = next(chunks, (b"", 1.0))
    lines = _head_lines(first)
    if any("\x00" in line for line in lines):
        raise FileError(f"{path} is not a table", "use a text table (.csv), .xlsx or .parquet")
    headers = []
    for separator in _SEPARATORS:
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
        try:
            rows = [(row, reader.line_num) for row in reader]
        except csv.Error as error:
            raise FileError(f"cannot read {path} as a table: {error}") from error
        score, index = header_among([row for row, _ in rows], matches)
        headers.append((score, *rows[index], separator, [row for row, _ in rows[:index]]))
    score, header, line, separator, above = max(headers, key=lambda candidate: candidate[0])

    def chunks_after(line: int) -> Iterator[tuple[bytes, float]]:
        return chain([(b"".join(first.split(b"\n", line)[line:]), done)], chunks)

    # Spaces part the columns only where no separator would do as well.
    if len(header) < 2 or not score[0]:
        spaced = spaced_rows(lines)
        spaced_score, index = header_among(spaced, matches)
        is_better = spaced_score[0] > score[0] or (not score[0] and len(header) < 2)
        if is_better and len(spaced[index]) > 1:
            header, above, line = spaced[index], spaced[:index], index + 1
            refuse_table_above(path, above, matches)
            warnings = warnings_of_row_above(path, header, above)
            spaced_body = spaced_blocks(path, header, lines[index], line, chunks_after(line), warnings)
            return Grid(header, spaced_body, warnings, "", encoding, format=_SPACED, is_spaced=True)
    refuse_table_above(path, above, matches)
    header = _with_labview_units(header, above)
    # With one column there is no separator, and a comma can only be part of a number.
    separator = separator if len(header) > 1 else "\t"
    names = separator.join(map(str, range(len(header) + 1))).encode() + b"\n"

    checks = TextChecks(path, header, line, separator, encoding)
    checks.warnings += warnings_of_row_above(path, header, above)

    def blocks() -> Iterator[Rows]:
        for chunk, share in chunks_after(line):
            checks.warnings += warnings_of_cut_number(path, chunk)
            if b'"' in chunk:
                chunk = _requoted(path, chunk, separator)
            cells = _parsed(path, names, chunk, separator)
            yield Rows(cells, share, checks.look_at(chunk, cells))

    return Grid(header, blocks(), checks.warnings, separator if len(header) > 1 else "", encoding)


def _chunks(path: Path, encoding: str) -> Iterator[tuple[bytes, float]]:
    """UTF-8 with plain line ends, cut between rows."""
    size, rest = path.stat().st_size, b""
    decoder = codecs.getincrementaldecoder(encoding)()
    with path.open("rb") as file:
        while data := file.read(_CHUNK_BYTES):
            try:
                rest += data if encoding == "utf-8" else decoder.decode(data).encode()
            except UnicodeError as error:
                raise FileError(
                    f"{path} is not a table in UTF-8, UTF-16 or Windows-1252", "save it in UTF-8"
                ) from error
            if file.tell() >= size:
                break
            # A \r at the very end may be half of a \r\n, so it waits for the next chunk.
            rest = _plain_line_ends(rest[:-1]) + b"\r" if rest.endswith(b"\r") else _plain_line_ends(rest)
            cut = rest.rfind(b"\n") + 1
            # A line end inside quotes is part of a cell. A quote left open very long is an inch mark.
            if cut and (
                b'"' not in rest or rest.count(b'"', 0, cut) % 2 == 0 or len(rest) > _LONGEST_OPEN_QUOTE
            ):
                yield rest[:cut], file.tell() / size
                rest = rest[cut:]
    yield _plain_line_ends(rest), 1.0


def _plain_line_ends(data: bytes) -> bytes:
    return data.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in data else data


def _parsed(path: Path, names: bytes, chunk: bytes, separator: str) -> pl.DataFrame:
    try:
        return pl.read_csv(names + chunk, separator=separator, infer_schema=False, truncate_ragged_lines=True)
    except pl.exceptions.PolarsError as error:
        raise FileError(f"cannot read {path} as a table: {str(error).splitlines()[0]}") from error


def _requoted(path: Path, chunk: bytes, separator: str) -> bytes:
    """Quotes that do not wrap a whole cell, such as inch marks, would make polars join rows."""
    cell = rf'(?:"(?:[^"]|"")*"|[^"{separator}]*)'
    if lines_of(chunk).str.contains(f"^{cell}(?:{separator}{cell})*$").all():
        return chunk
    out, text = io.StringIO(), io.StringIO(chunk.decode().replace(f'" {separator}', f'"{separator}'))
    try:
        rows = csv.reader(text, delimiter=separator, skipinitialspace=True, strict=True)
        csv.writer(out, delimiter=separator, lineterminator="\n").writerows(rows)
    except csv.Error as error:
        raise FileError(
            f"cannot read {path} as a table: a quote is misplaced or never closed ({error})"
        ) from error
    return out.getvalue().encode()
