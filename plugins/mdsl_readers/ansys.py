"""ANSYS: the listings of PRNSOL and PRESOL, and the tables that Mechanical exports."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mdsl.plugin import Reader, ReadError, ResultBlock, ResultFile, Results
from mdsl_readers.cuts import footer_warnings, lost_rows_warnings, lost_step_warnings
from mdsl_readers.listings import CUT_SHORT, holding, refuse_damaged_row, refuse_repeated, sections
from mdsl_readers.names import tensor_among

_COMPONENTS = ("SX", "SY", "SZ", "SXY", "SYZ", "SXZ")
_PRINCIPALS = ("S1", "S2", "S3", "SINT", "SEQV")
# A row starts with its node. So does the line of a page's banner that has a licence number and then VERSION.
_ROW = r"^\s*\d+(?:\s*$|[^\s\d]|\s+(?:[^V\s]|V[^E]))"
_HEADER = re.compile(r" *NODE((?: +[A-Z][A-Z0-9]*)+) *")
_BANNER = re.compile(r"\*\*\*\*\* +POST1 (.*?) LISTING")
_REQUEST = re.compile(r" *PRINT (\S+) +(?:NODAL|ELEMENT) SOLUTION")
_STEP = re.compile(r"LOAD STEP= *(\d+) +SUBSTEP= *(\d+)")
_ELEMENT = re.compile(r" *ELEMENT= *(\d{1,15})")
_FOOTER = re.compile(r" *(?:(?:MINIMUM|MAXIMUM)(?: ABSOLUTE)? VALUES|(?:VALUE|NODE) +[-\d*])")
_STRESS_HEADER = r"^ *NODE +(?:SX +SY +SZ +SXY|S1 +S2 +S3 +SINT)[A-Z ]*\r?$"
_SIGNATURE = rf"{_BANNER.pattern}|^{_REQUEST.pattern}|{_STRESS_HEADER}"


class _Table(NamedTuple):
    """`headings` is empty where the listing has no header."""

    headings: tuple[str, ...]
    step: str
    by_element: bool


# Rows before the first title or header.
_UNTITLED = _Table((), "untitled", False)


class _Pages:
    def __init__(self) -> None:
        self.others: dict[str, None] = {}
        self.element_lines: list[int] = []
        self.elements: list[int] = []
        self.extremes: dict[int, str] = {}
        self.last_line = self.footer_line = self.opening_line = 0
        self.has_imaginary_part = self._has_begun = False
        self._table, self._is_stress, self._title = _Table((), "", False), False, ""

    def follow(self, line: int, text: str) -> _Table | None:
        self.last_line = line
        if header := _HEADER.fullmatch(text):
            headings = header[1].split()
            refuse_repeated(headings, line)
            self._table = self._table._replace(headings=tuple(headings))
            self._is_stress = not {*_COMPONENTS, *_PRINCIPALS}.isdisjoint(headings)
            if not self._is_stress:
                self.others[" ".join(headings)] = None
        elif step := _STEP.search(text):
            substep = f", substep {step[2]}" if step[2] != "1" else ""
            self._table = self._table._replace(step=f"load step {step[1]}{substep}")
        elif element := _ELEMENT.match(text):
            self.element_lines.append(line)
            self.elements.append(int(element[1]))
            self._table = self._table._replace(by_element=True)
        elif request := _REQUEST.match(text):
            self._begin(request[1] == "S")
        elif banner := _BANNER.search(text):
            if banner[1] != self._title:
                self._begin("STRESS" in banner[1])
            self._title = banner[1]
        elif _FOOTER.match(text):
            self.footer_line = line
            if self._is_stress and text.split()[0] == "NODE":
                self.extremes[line] = text
        elif "IMAGINARY" in text:
            self.has_imaginary_part = True
        elif self._is_stress:
            refuse_damaged_row(line, text)
        if self._is_stress:
            if header or _REQUEST.match(text) or _BANNER.search(text) or _ELEMENT.match(text):
                self.opening_line = line
            return self._table
        return None if self._has_begun or self.others else _UNTITLED

    @property
    def step(self) -> str:
        return self._table.step

    def _begin(self, is_stress: bool) -> None:
        self._table, self._is_stress = _Table((), self._table.step, False), is_stress
        self._has_begun = True


def _read(file: ResultFile) -> Results:
    pages, blocks, last_row, expects_footer = _Pages(), [], 0, False
    warnings: list[str] = []
    for table, rows in sections(file, _ROW, pages.follow, _UNTITLED):
        if table == _UNTITLED:
            if rows.texts[-1].count(".") in (len(_COMPONENTS), len(_PRINCIPALS)):
                warnings.append(f"the rows from line {rows.lines[0]} have no title, and are not checked")
            continue
        headings, lines = table.headings or _usual_headings(rows.texts[0]), rows.lines.to_numpy()
        nodes, *cells = rows.split_cells(1 + len(headings))
        labels = {"node": rows.integers(nodes)}
        if table.by_element:
            owners = np.searchsorted(pages.element_lines, lines) - 1
            labels = {"element": np.array(pages.elements[owners[0] :])[owners - owners[0]], **labels}
        columns = {name: rows.floats(each) for name, each in zip(headings, cells, strict=True)}
        blocks.append(ResultBlock(columns, labels, table.step, lines))
        last_row, expects_footer = int(lines[-1]), not table.by_element
    if not blocks:
        help = "list them with PRNSOL,S,COMP"
        raise ReadError("this is the last heading, and the listing holds no stresses", pages.last_line, help)
    if pages.opening_line > max(last_row, pages.footer_line):
        raise ReadError("the file is cut short: this heading has no rows", pages.opening_line, CUT_SHORT)
    warnings += footer_warnings(pages.extremes, "node", blocks)
    if expects_footer and pages.footer_line < last_row:
        warnings.append(f"no MINIMUM or MAXIMUM VALUES follow line {last_row}, so it may be cut short")
    elif pages.footer_line < last_row:
        warnings += lost_rows_warnings(blocks)
    warnings += lost_step_warnings(pages.step, blocks)
    if pages.has_imaginary_part:
        warnings.append("its stresses are complex, and each part is checked by itself")
    return Results(blocks, list(pages.others), warnings)


def _usual_headings(row: str) -> tuple[str, ...]:
    """A listing of stresses with no header has one of two sets of columns, which differ in number."""
    return _PRINCIPALS if row.count(".") == len(_PRINCIPALS) else _COMPONENTS


def _listed_tensor(headings: Sequence[str]) -> dict[str, str]:
    return tensor_among(headings, r"S([XYZ]{1,2})", {"s1": "S1", "s2": "S2", "s3": "S3", "mises": "SEQV"})


def _exported_tensor(headings: Sequence[str]) -> dict[str, str]:
    if not any(
        re.fullmatch(r"(Node|Element) Number|Equivalent \(von-Mises\) Stress", each) for each in headings
    ):
        return {}
    others = {
        "s1": "Maximum Principal Stress",
        "s2": "Middle Principal Stress",
        "s3": "Minimum Principal Stress",
        "mises": r"Equivalent \(von-Mises\) Stress|SEQV",
    }
    return tensor_among(headings, r"(?:S|Normal Stress |Shear Stress )([XYZ]{1,2})", others)


READERS = (
    Reader("an ANSYS listing", _listed_tensor, holding(_SIGNATURE), _read),
    Reader("an export from ANSYS Mechanical", _exported_tensor),
)
