"""A table file as a grid of cells, a block at a time, so that any size fits in memory."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import polars as pl

from mdsl.errors import FileError
from mdsl.syntax.decoding import marked_encoding, unreadable

# How many of the script's variables the cells of a row name.
Matches = Callable[[list[str]], int]

_CHUNK_BYTES = 8 << 20
_PARQUET_ROWS = 250_000
_HEAD_ROWS = 100
_SEPARATORS = ",;\t"
_UNENDED = 4 * _CHUNK_BYTES


class Grid(NamedTuple):
    """`blocks` hold the rows under `header`, each with the share of the file read so far.

    Columns are named by number; a text file has one more than its header, to catch stray cells.
    `separator` is empty where the file has none. `line` is that of the header, counted from 1.
    """

    header: list[str]
    line: int
    blocks: Iterator[tuple[pl.DataFrame, float]]
    separator: str = ""
    plain_utf8: bool = True
    remark: str = ""


def open_grid(path: Path, matches: Matches) -> Grid:
    try:
        with path.open("rb") as file:
            start = file.read(400)
        if not start:
            raise FileError(f"{path} is empty")
        if start.startswith(b"PAR1"):
            return _parquet(path)
        if start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
            return _workbook(path, matches)
        return _delimited(path, marked_encoding(start) or _unmarked_encoding(path), matches)
    except OSError as error:
        raise unreadable(path, error) from error


def _header_among(rows: list[list[str]], matches: Matches) -> tuple[tuple[int, int], int]:
    """The first row that names most variables: its score and its index.

    One name alone could be a title, so among such rows the widest is taken.
    """
    named = [matches(row) for row in rows]
    scores = [
        (n, sum(bool(cell.strip()) for cell in row) * (n < 2)) for n, row in zip(named, rows, strict=True)
    ] or [(0, 0)]
    return max(scores), scores.index(max(scores))


def _refuse_table_above(path: Path, above: list[list[str]], matches: Matches) -> None:
    """What is above the header is passed over as a title, so it must hold no load cases."""
    for index, row in enumerate(above):
        columns = [column for column, cell in enumerate(row) if matches([cell])]
        below = (each[column] for each in above[index + 1 :] for column in columns if column < len(each))
        if any(re.match(r"\s*[-+−]?[.,]?\d", cell) for cell in below):
            raise FileError(f"{path} has two headers, each with rows under it", "keep one table to a file")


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


def _delimited(path: Path, encoding: str, matches: Matches) -> Grid:
    chunks = _chunks(path, encoding)
    first, done = next(chunks, (b"", 1.0))
    lines = [each.decode() + "\n" for each in first.split(b"\n", _HEAD_ROWS)[:_HEAD_ROWS]]
    if any("\x00" in line for line in lines):
        raise FileError(f"{path} is not a table", "use a text table (.csv), .xlsx or .parquet")
    options = []
    for separator in _SEPARATORS:
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
        try:
            rows = [(row, reader.line_num) for row in reader]
        except csv.Error as error:
            raise FileError(f"cannot read {path} as a table: {error}") from error
        score, index = _header_among([row for row, _ in rows], matches)
        options.append((score, *rows[index], separator, [row for row, _ in rows[:index]]))
    _, header, line, separator, above = max(options, key=lambda option: option[0])
    _refuse_table_above(path, above, matches)
    # With one column there is no separator, and a comma can only be part of a number.
    separator = separator if len(header) > 1 else "\t"
    names = separator.join(map(str, range(len(header) + 1))).encode() + b"\n"

    def blocks() -> Iterator[tuple[pl.DataFrame, float]]:
        yield _parsed(path, names, b"".join(first.split(b"\n", line)[line:]), separator), done
        for chunk, share in chunks:
            yield _parsed(path, names, chunk, separator), share

    return Grid(header, line, blocks(), separator if len(header) > 1 else "", encoding == "utf-8")


def _chunks(path: Path, encoding: str) -> Iterator[tuple[bytes, float]]:
    """UTF-8 with plain line ends, cut between rows."""
    size, rest = path.stat().st_size, b""
    decoder = codecs.getincrementaldecoder(encoding)()
    with path.open("rb") as file:
        while data := file.read(_CHUNK_BYTES):
            try:
                rest += data if encoding == "utf-8" else decoder.decode(data).encode()
            except UnicodeError as error:
                raise FileError(f"{path} is not a table in UTF-8, UTF-16 or Windows-1252") from error
            if file.tell() >= size:
                break
            if b"\r" in rest:
                rest = (
                    _plain_line_ends(rest[:-1]) + rest[-1:]
                    if not rest.endswith(b"\r\n")
                    else _plain_line_ends(rest)
                )
            cut = rest.rfind(b"\n") + 1
            # A line end inside quotes is part of a cell. Past a point, the odd quote is an inch mark.
            if cut and (b'"' not in rest or rest.count(b'"', 0, cut) % 2 == 0 or len(rest) > _UNENDED):
                yield rest[:cut], file.tell() / size
                rest = rest[cut:]
    yield _plain_line_ends(rest), 1.0


def _plain_line_ends(data: bytes) -> bytes:
    return data.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in data else data


def _parsed(path: Path, names: bytes, chunk: bytes, separator: str) -> pl.DataFrame:
    if b'"' in chunk:
        chunk = _requoted(path, chunk, separator)
    try:
        return pl.read_csv(names + chunk, separator=separator, infer_schema=False, truncate_ragged_lines=True)
    except pl.exceptions.PolarsError as error:
        raise FileError(f"cannot read {path} as a table: {str(error).splitlines()[0]}") from error


def _requoted(path: Path, chunk: bytes, separator: str) -> bytes:
    """Quotes that do not wrap a whole cell, such as inch marks, would make polars join rows."""
    lines = pl.Series([chunk], dtype=pl.Binary).cast(pl.String).str.split("\n")[0]
    cell = rf'(?:"(?:[^"]|"")*"|[^"{separator}]*)'
    if lines.str.contains(f"^{cell}(?:{separator}{cell})*$").all():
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


def _parquet(path: Path) -> Grid:
    try:
        scan = pl.scan_parquet(path, glob=False)
        header, count = scan.collect_schema().names(), scan.select(pl.len()).collect().item()
    except pl.exceptions.PolarsError as error:
        raise FileError(f"cannot read {path} as Parquet: {error}") from error
    numbered = scan.select(pl.nth(index).alias(str(index)) for index in range(len(header)))
    starts = range(0, count, _PARQUET_ROWS)
    return Grid(
        header,
        0,
        (
            (numbered.slice(at, _PARQUET_ROWS).collect(), min(1, (at + _PARQUET_ROWS) / count))
            for at in starts
        ),
    )


def _workbook(path: Path, matches: Matches) -> Grid:
    import fastexcel

    try:
        book = fastexcel.read_excel(path.read_bytes())
        loaded = (
            book.load_sheet(name, header_row=None, skip_rows=0, dtypes="string") for name in book.sheet_names
        )
        visible = {each.name: each.to_polars() for each in loaded if each.visible == "visible"}
        names, sheets = list(visible), list(visible.values())
        heads = [[[cell or "" for cell in row] for row in sheet.head(_HEAD_ROWS).rows()] for sheet in sheets]
        found = [_header_among(head, matches) for head in heads]
        chosen = max(range(len(found)), key=lambda index: found[index][0][0])
        numbers = book.load_sheet(names[chosen], header_row=None, skip_rows=0, dtypes="float").to_polars()
    except fastexcel.FastExcelError as error:
        raise FileError(f"cannot read {path} as a workbook: {str(error).splitlines()[0]}") from error
    if not heads[chosen]:
        raise FileError(f"{path} is empty")
    # Read as text, a number loses digits; so number cells are taken from a second reading.
    cells = pl.DataFrame(
        {str(index): _with_all_digits(text, numbers[:, index]) for index, text in enumerate(sheets[chosen])}
    )
    others = [name for index, name in enumerate(names) if index != chosen and found[index][0][0]]
    remark = f"only sheet {names[chosen]} is checked, not {', '.join(others)}" if others else ""
    row = found[chosen][1]
    _refuse_table_above(path, heads[chosen][:row], matches)
    return Grid(heads[chosen][row], row + 1, iter([(cells.slice(row + 1), 1.0)]), remark=remark)


def _with_all_digits(text: pl.Series, numbers: pl.Series) -> pl.Series:
    shown = text.cast(pl.Float64, strict=False)
    return numbers.cast(pl.String).zip_with((shown.is_not_null() & (shown != numbers)).fill_null(False), text)
