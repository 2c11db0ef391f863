"""Choosing a table's reader by the first bytes of its file."""

from collections.abc import Sequence
from pathlib import Path

from mdsl.errors import Code, FileError
from mdsl.language.decoding import marked_encoding, unreadable
from mdsl.plugin_system.readers import Reader
from mdsl.tables.reading.parquet_reader import read_parquet
from mdsl.tables.reading.raw_table import Grid, Matches
from mdsl.tables.reading.result_files import ResultTable, calling
from mdsl.tables.reading.text_reader import read_text
from mdsl.tables.reading.workbook_reader import read_workbook

_START_BYTES = 64 << 10


def open_table(
    path: Path, matches: Matches, readers: Sequence[Reader], sheet: str | None
) -> Grid | ResultTable:
    try:
        with path.open("rb") as file:
            start = file.read(_START_BYTES)
        if not start:
            raise FileError(f"{path} is empty")
        if start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
            return read_workbook(path, matches, sheet)
        if sheet is not None:
            raise FileError(f"--sheet is for a workbook, and {path} is none", code=Code.OPTION)
        if start.startswith(b"PAR1"):
            return read_parquet(path)
        text = start.decode(marked_encoding(start) or "utf-8", errors="replace")
        text = text.replace("\r\n", "\n").replace("\r", "\n")
        for reader in readers:
            with calling(reader, path):
                is_known = reader.recognises is not None and reader.recognises(text)
            if is_known:
                return ResultTable(path, start, reader)
        return read_text(path, start, matches)
    except OSError as error:
        raise unreadable(path, error) from error
