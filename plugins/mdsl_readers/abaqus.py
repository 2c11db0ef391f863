"""Abaqus: reports of field output and of probed values, in fixed columns or with commas."""

import csv
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import polars as pl

from mdsl.plugin import Reader, ReadError, ResultBlock, ResultFile, Results
from mdsl_readers.cuts import footer_warnings, lost_rows_warnings, lost_step_warnings, unended_warnings
from mdsl_readers.listings import CUT_SHORT, Rows, holding, refuse_damaged_row, refuse_repeated, sections
from mdsl_readers.names import MISES, tensor_among

_LABELS = {
    "Part Instance": "part",
    "Part Instance Name": "part",
    "Element Label": "element",
    "Element ID": "element",
    "Attached elements": "element",
    "Node Label": "node",
    "Node ID": "node",
    "Node": "node",
    "Int Pt": "integration point",
    "Int. Pt.": "integration point",
    "IntPt": "integration point",
    "Section Point": "section point",
    "Type": "type",
    "Face": "face",
}
_WORDED_LABELS = ("part", "section point", "type", "face")
_DESCRIPTIONS = ("ODB Name", "Step", "Frame", "Section Name", "Material Name")
# A row starts with its label, or in a probe's report with a part instance such as BRACKET-1.
_ROW = r"^\s*(?:\d+(?:\s|$)|[^\s:]*[^\sa-z:][^\sa-z:]\s+\d+\s+\S)"
_FOOTER = re.compile(r"\s*(?:Minimum|Maximum|Total|At Node|At Element|Int Pt|Part Instance)\b")
_HEADING = re.compile(r"\S+(?: \S+)*")
_FIELD_WIDTH = 16
_REPORT_TITLE = r"^(?:Field Output|Probe Values) Report, written"
_CSV_HEADER = r'\A\s*"?ODB Name"?, *"?Step"?, *"?Frame"?,'


def _tensor(headings: Sequence[str]) -> dict[str, str]:
    prefix = r"(?:S[.:-]|S, )"
    others = {
        "s1": rf"{prefix}Max\. Prin(?:cipal)?",
        "s2": rf"{prefix}Mid\. Prin(?:cipal)?",
        "s3": rf"{prefix}Min\. Prin(?:cipal)?",
        "mises": rf"{prefix}Mises|{MISES}",
    }
    return tensor_among(headings, rf"{prefix}?S(11|22|33|12|13|23)", others)


def _has_stress(headings: Sequence[str]) -> bool:
    return any(re.match(r"S[.,:-]", each) for each in headings)


def _step(step: str, frame: str) -> str:
    """Such as "Step-1, increment 3", from the frame "Increment      3: Step Time =    1.000"."""
    return ", ".join(filter(None, [step, " ".join(frame.partition(":")[0].lower().split())]))


def _mode_warnings(blocks: list[ResultBlock]) -> list[str]:
    if any(re.search(r", mode \d", each.step) for each in blocks):
        return ["it holds mode shapes, in which the stresses have an arbitrary scale"]
    return []


class _Table(NamedTuple):
    """`locations` has the number after @Loc under each heading, or else ""."""

    line: int
    headings: tuple[str, ...]
    locations: tuple[str, ...]
    step: str
    part: str


# Rows between the start of a report and its first header.
_NO_HEADER = _Table(0, (), (), "", "")


def _header(above: list[tuple[int, str]]) -> tuple[int, list[str], list[str]]:
    """The line, headings and locations of a header, whose one or two lines are flush right."""
    line, last = above[-1]
    if len(above) < 2 or above[-2][0] != line - 1 or "@Loc" not in last:
        headings = _HEADING.findall(last)
        return line, headings, [""] * len(headings)
    first = above[-2][1]
    ends = sorted({match.end() for text in (first, last) for match in _HEADING.finditer(text)})
    if all(end % _FIELD_WIDTH == 0 for end in ends):
        ends = list(range(_FIELD_WIDTH, ends[-1] + 1, _FIELD_WIDTH))
    headings, locations = [], []
    for start, end in zip([0, *ends], ends, strict=False):
        upper, lower = first[start:end].strip(), last[start:end].strip()
        is_location = lower.startswith("@Loc")
        headings.append(upper if is_location else f"{upper} {lower}".strip())
        locations.append(lower.removeprefix("@Loc").strip() if is_location else "")
    return line - 1, headings, locations


class _Report:
    def __init__(self) -> None:
        self.others: dict[str, None] = {}
        self.tables: list[_Table] = []
        self.extremes: dict[str, dict[int, str]] = {"node": {}, "element": {}}
        self.last_line = self.footer_line = self.headless_line = 0
        self._above: list[tuple[int, str]] = []
        self._stated = {"Step": "", "Frame": "", "part": ""}
        self._table: _Table | None = None

    def follow(self, line: int, text: str) -> _Table | None:
        self.last_line, stripped = line, text.strip()
        if re.fullmatch(r"-{20,}", stripped) and self._above:
            self._begin_table()
            self.headless_line = 0
        elif re.fullmatch(r"\*{40,}", stripped):
            self._table, self._stated["part"] = _NO_HEADER, ""
            self.headless_line = line
        elif stated := re.match(r"(Step|Frame): *(.*)", stripped) or re.search(r"for (part): *(.*)", text):
            self._stated[stated[1]] = stated[2]
        elif _FOOTER.match(text):
            self.footer_line = line
            if self._table and (at := re.match(r"At (Node|Element)", stripped)):
                self.extremes[at[1].lower()][line] = text
        elif self._table not in (None, _NO_HEADER):
            refuse_damaged_row(line, text)
        self._above = [*self._above[-1:], (line, text)]
        return self._table

    @property
    def step(self) -> str:
        return _step(self._stated["Step"], self._stated["Frame"])

    def _begin_table(self) -> None:
        line, headings, locations = _header(self._above)
        self._table = None
        if _has_stress(headings):
            self._table = _Table(line, tuple(headings), tuple(locations), self.step, self._stated["part"])
            self.tables.append(self._table)
        else:
            self.others |= {re.split(r"[.,]", each)[0]: None for each in headings if each not in _LABELS}


def _block(cells: list[tuple[str, pl.Series]], rows: Rows, step: str, **fixed: str) -> ResultBlock:
    """`fixed` are labels that all rows share."""
    refuse_repeated([heading for heading, _ in cells], rows.lines[0])
    labels = {
        name: pl.repeat(text, len(rows.lines), eager=True).to_numpy() for name, text in fixed.items() if text
    }
    columns = {}
    for heading, column in cells:
        if heading not in _LABELS:
            # The brackets of Max. Principal (Abs) hold no unit.
            columns[re.sub(r" ?\((?:a|Abs)\)$", " absolute", heading)] = rows.floats(column)
        elif _LABELS[heading] not in _WORDED_LABELS:
            labels[_LABELS[heading]] = rows.integers(column)
        elif (column != "").any():
            labels[_LABELS[heading]] = column.to_numpy()
    return ResultBlock(columns, labels, step, rows.lines.to_numpy())


def _by_location(table: _Table, rows: Rows) -> Iterator[ResultBlock]:
    """A shell has its stresses once for each face, in columns of the same headings."""
    cells = rows.split_cells(len(table.headings)) if table.part else _probed_cells(table, rows)
    columns = list(zip(table.headings, table.locations, cells, strict=True))
    locations = dict.fromkeys(location for heading, location, _ in columns if _has_stress([heading]))
    for location in locations:
        own = [
            (heading, column)
            for heading, at, column in columns
            if at == location or not (_has_stress([heading]) or table.headings.count(heading) > 1)
        ]
        yield _block(own, rows, table.step, part=table.part, location=location if len(locations) > 1 else "")


def _probed_cells(table: _Table, rows: Rows) -> list[pl.Series]:
    """The dash in a name such as PART-1-1 is no minus, so a row's first word is set aside."""
    first = rows.texts.str.extract(r"(\S+)")
    rest = Rows(rows.lines, rows.texts.str.replace(r"\S+", "0"))
    return [first, *rest.split_cells(len(table.headings))[1:]]


def _read_report(file: ResultFile) -> Results:
    report, blocks, filled, last_row = _Report(), list[ResultBlock](), set(), 0
    for table, rows in sections(file, _ROW, report.follow, _NO_HEADER):
        if table == _NO_HEADER:
            raise ReadError("this row has no header above it", rows.lines[0])
        blocks += _by_location(table, rows)
        filled.add(table)
        last_row = rows.lines[-1]
    if empty := next((each for each in report.tables if each not in filled), None):
        raise ReadError("this header has no rows under it", empty.line, "the file may be cut short")
    if not blocks:
        help = "report the variable S, with all its components"
        raise ReadError("this is the last heading, and the report holds no stresses", report.last_line, help)
    if report.headless_line:
        raise ReadError("the file is cut short: this report has no table", report.headless_line, CUT_SHORT)
    warnings = _mode_warnings(blocks)
    for label, footer in report.extremes.items():
        warnings += footer_warnings(footer, label, blocks)
    is_probe = "Part Instance" in report.tables[-1].headings
    if report.footer_line < last_row and not is_probe:
        warnings.append(f"no Minimum, Maximum or Total follows line {last_row}, so it may be cut short")
    elif not is_probe:
        # Each part has a footer of its own, so one does not show that the other parts are there.
        warnings += lost_rows_warnings(blocks, by_element=False)
    warnings += lost_step_warnings(report.step, blocks)
    return Results(blocks, list(report.others), warnings)


def _csv_cells(line: int, text: str) -> tuple[str, ...]:
    try:
        return tuple(each.strip() for each in next(csv.reader([text], skipinitialspace=True)))
    except csv.Error as error:
        raise ReadError(f"cannot read this line: {error}", line) from None


def _read_csv(file: ResultFile) -> Results:
    blocks, others = [], dict[str, None]()
    header_lines, last_row, last_step = [0], 0, ""

    def follow(line: int, text: str) -> tuple[str, ...]:
        header_lines.append(line)
        return _csv_cells(line, text)

    # Every line but a header is a row; a header is the only one to start with "ODB Name".
    for headings, rows in sections(file, lambda text: ~text.str.contains(r"^\W*ODB Name"), follow):
        last_row = rows.lines[-1]
        last_cells = dict(zip(headings, _csv_cells(last_row, rows.texts[-1]), strict=False))
        last_step = _step(last_cells.get("Step", ""), last_cells.get("Frame", ""))
        if not _has_stress(headings):
            others |= {each.partition("-")[0]: None for each in headings if "-" in each}
            continue
        cells = rows.comma_cells(len(headings))
        named = dict(zip(headings, cells, strict=True))
        frames = pl.DataFrame({name: named.get(name, named["ODB Name"]) for name in ("Step", "Frame")})
        kept = [(name, each) for name, each in zip(headings, cells, strict=True) if name not in _DESCRIPTIONS]
        start = 0
        for count, frame in frames.to_struct().rle().struct.unnest().iter_rows():
            run = slice(start, start + count)
            own = [(name, each[run]) for name, each in kept]
            step = _step(frame["Step"], frame["Frame"])
            blocks.append(_block(own, Rows(rows.lines[run], rows.texts[run]), step))
            start += count
    if not blocks:
        raise ReadError("the report holds no stresses", 1, "report the variable S, with all its components")
    if header_lines[-1] > last_row:
        raise ReadError("the file is cut short: this header has no rows", header_lines[-1], CUT_SHORT)
    cut = unended_warnings(file) or lost_rows_warnings(blocks) or lost_step_warnings(last_step, blocks)
    return Results(blocks, list(others), [*_mode_warnings(blocks), *cut])


def _tabled_tensor(headings: Sequence[str]) -> dict[str, str]:
    tensor = _tensor(headings)
    return tensor if set(tensor) != {"mises"} else {}


READERS = (
    Reader("an Abaqus report", _tensor, holding(_REPORT_TITLE), _read_report),
    Reader("an Abaqus report in CSV", _tensor, holding(_CSV_HEADER), _read_csv),
    Reader("a table with Abaqus's names", _tabled_tensor),
)
