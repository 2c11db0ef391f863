"""CalculiX's .frd file: a mesh, then blocks of results at its nodes, all in fields of fixed width."""

import re
from collections import Counter
from functools import partial
from typing import NamedTuple

import numpy as np
import polars as pl

from mdsl.plugin import Floats, Indices, Mesh, Reader, ReadError, ResultBlock, ResultFile, Results
from mdsl_readers.listings import CUT_SHORT, Rows, sections
from mdsl_readers.names import common_tensor

_ROW = r"^ -[12]"
_KEY_WIDTH, _VALUE_WIDTH = 3, 12
# By CalculiX's number for an element: meshio's name, and the order in which meshio wants its nodes.
_CELLS = {
    1: ("hexahedron", range(8)),
    2: ("wedge", range(6)),
    3: ("tetra", range(4)),
    4: ("hexahedron20", (*range(12), *range(16, 20), *range(12, 16))),
    5: ("wedge15", (*range(9), *range(12, 15), *range(9, 12))),
    6: ("tetra10", range(10)),
    7: ("triangle", range(3)),
    8: ("triangle6", range(6)),
    9: ("quad", range(4)),
    10: ("quad8", range(8)),
    11: ("line", range(2)),
    12: ("line3", range(3)),
}
_MODE_SHAPES = {"2": "a frequency step", "4": "a buckling step"}


class _Block(NamedTuple):
    """`name` is "nodes", "elements" or a result's. `size` is the rows that the line `line` announces."""

    name: str
    line: int
    size: int
    label_width: int
    step: str = ""
    headings: tuple[str, ...] = ()


class _Structure:
    """Follows the lines that open and close blocks."""

    def __init__(self) -> None:
        self.blocks: list[_Block] = []
        self.warnings: dict[str, None] = {}
        self.last_line, self.is_ended = 1, False
        self._open: _Block | None = None
        self._step = self._mode = ""

    def follow(self, line: int, text: str) -> _Block:
        self.last_line, key = line, text[:6].strip()
        self.is_ended = key == "9999"
        if self._open is None:
            self._outside_block(line, text, key)
        elif key == "-3":
            self.blocks.append(self._open)
            self._open = None
        elif text.startswith(" -4"):
            self._open = self._open._replace(name=text[5:13].strip())
        elif text.startswith(" -5"):
            self._open = self._open._replace(headings=(*self._open.headings, text[5:13].strip()))
        else:
            raise ReadError(f"this is no row of the block that starts on line {self._open.line}", line)
        return self._open or _Block("", line, 0, 0)

    def _outside_block(self, line: int, text: str, key: str) -> None:
        words = text.split()
        if words[0] == "1PSTEP" and len(words) == 4:
            self._step = f"step {words[3]}" + (f", increment {words[2]}" if words[2] != "1" else "")
        elif words[0] == "1PMODE":
            self._mode = f"mode {words[-1]}"
        elif key in ("2C", "3C", "100C"):
            count, form = text[24:36].strip(), text[73:75].strip()
            if not count.isdecimal() or form not in ("", "0", "1"):
                raise ReadError("cannot read this heading of a block", line)
            step = ", ".join(filter(None, [self._step or f"time {text[12:24].strip()}", self._mode]))
            name = {"2C": "nodes", "3C": "elements"}.get(key, "")
            self._open = _Block(name, line, int(count), 10 if form == "1" else 5, step)
            if kind := _MODE_SHAPES.get(text[56:58].strip()):
                self.warnings[f"it holds {kind}, in whose modes the stresses have an arbitrary scale"] = None
            self._step = self._mode = ""


def _labelled_values(block: _Block, rows: Rows, count: int) -> tuple[Indices, list[Floats]]:
    text, start = rows.texts, _KEY_WIDTH + block.label_width
    labels = rows.integers(text.str.slice(_KEY_WIDTH, block.label_width).str.strip_chars())
    if (text.str.len_bytes() == start + count * _VALUE_WIDTH).all():
        fields = (
            pl.col("text").str.slice(start + index * _VALUE_WIDTH, _VALUE_WIDTH).alias(str(index))
            for index in range(count)
        )
        numbers = (each.str.strip_chars_start().cast(pl.Float64, strict=False) for each in fields)
        values = text.to_frame().select(numbers)
        if not any(each.null_count() for each in values):
            return labels, [each.to_numpy() for each in values]
    # Some builds for Windows write exponents of three digits, which widen the fields.
    spaced = Rows(rows.lines, text.str.slice(start).str.replace_all(r"(E[-+]\d{3})", "${1} "))
    if (cut := spaced.texts.str.contains(r"\.\d*(?:E[-+]?\d?)?\s*$")).any():
        raise ReadError("the row is cut short", rows.lines[cut.arg_true()[0]], CUT_SHORT)
    return labels, [rows.floats(each) for each in spaced.split_cells(count)]


def _read(file: ResultFile) -> Results:
    structure, blocks, counts = _Structure(), [], Counter[int]()
    for block, rows in sections(file, _ROW, structure.follow):
        structure.last_line = max(structure.last_line, rows.lines[-1])
        if not block.name:
            raise ReadError("this row belongs to no block of results", rows.lines[0])
        if block.name == "STRESS":
            if len(common_tensor(block.headings)) != 6 or len(block.headings) != 6:
                raise ReadError("this block does not name the six components of stress", block.line)
            nodes, values = _labelled_values(block, rows, 6)
            columns = dict(zip(block.headings, values, strict=True))
            blocks.append(ResultBlock(columns, {"node": nodes}, block.step, rows.lines.to_numpy()))
            counts[block.line] += len(rows.lines)
    if not structure.is_ended:
        help = "see whether CalculiX finished the job"
        raise ReadError(
            "the file is cut short: it ends without its last line, 9999", structure.last_line, help
        )
    for block in structure.blocks:
        if block.name == "STRESS" and counts[block.line] != block.size:
            raise ReadError(
                f"the block announces {block.size} nodes, but has {counts[block.line]}", block.line
            )
    others = dict.fromkeys(each.name for each in structure.blocks if each.name.isupper())
    if not blocks:
        help = "ask for S under *EL FILE, and run the job again"
        raise ReadError("the file ends, and holds no stresses", structure.last_line, help)
    del others["STRESS"]
    if "STRESSI" in others:
        structure.warnings["its stresses are complex, and only their real part is checked"] = None
    return Results(blocks, list(others), list(structure.warnings), partial(_mesh, file))


def _mesh(file: ResultFile) -> Mesh:
    numbers, points, element_rows, label_width = [], [], [], 0
    for block, rows in sections(file, _ROW, _Structure().follow):
        if block.name == "nodes":
            labels, coordinates = _labelled_values(block, rows, 3)
            numbers.append(labels)
            points.append(np.column_stack(coordinates))
        elif block.name == "elements":
            element_rows.append(pl.DataFrame([rows.lines, rows.texts]))
            label_width = block.label_width
        else:
            break
    if not numbers:
        raise ReadError("it lists no nodes, so it has no mesh")
    nodes = np.concatenate(numbers)
    cells = _cells(pl.concat(element_rows), label_width, nodes) if element_rows else []
    return Mesh(np.concatenate(points), cells, nodes)


def _cells(rows: pl.DataFrame, width: int, nodes: Indices) -> list[tuple[str, Indices]]:
    """Each element has a line with its number and type, and then lines of nodes."""
    text, opens = pl.col("text"), pl.col("text").str.starts_with(" -1")
    kind = text.str.slice(_KEY_WIDTH + width, 5).str.strip_chars().cast(pl.Int64, strict=False)
    members = (
        rows.with_columns(kind=pl.when(opens).then(kind.fill_null(0)).forward_fill(), element=opens.cum_sum())
        .filter(~opens)
        .with_columns(text.str.slice(_KEY_WIDTH).str.strip_chars_end().str.extract_all(f".{{{width}}}"))
        .explode("text")
    )
    cells, by_number = [], np.argsort(nodes)
    for (number,), alike in members.group_by("kind", maintain_order=True):
        if number not in _CELLS:
            raise ReadError(f"the element is of type {number}, which is not known", alike["line"][0])
        name, order = _CELLS[number]
        wanted = Rows(alike["line"], alike["text"]).integers(alike["text"].str.strip_chars())
        points = by_number[np.searchsorted(nodes, wanted, sorter=by_number).clip(max=len(nodes) - 1)]
        sizes = alike.select(pl.len().over("element")).to_series().to_numpy()
        if (bad := (nodes[points] != wanted) | (sizes != len(order))).any():
            raise ReadError("the element's nodes do not fit the mesh", alike["line"][int(bad.argmax())])
        cells.append((name, points.reshape(-1, len(order))[:, list(order)]))
    return cells


def _is_frd(start: str) -> bool:
    return bool(re.match(r"\s*1C", start) and re.search(r"^ +(?:1U|1P|2C|100C)", start, re.MULTILINE))


def is_binary_frd(start: str) -> bool:
    return _is_frd(start) and bool(re.search(r"^(?:    2C|  100C).{67} ?[23]\s", start, re.MULTILINE))


READER = Reader(
    "CalculiX .frd", common_tensor, lambda start: _is_frd(start) and not is_binary_frd(start), _read
)
