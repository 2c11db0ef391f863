"""CalculiX's .dat file: stresses at integration points, among blocks of other results."""

import re
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from mdsl.plugin import Reader, ReadError, ResultBlock, ResultFile, Results
from mdsl_readers.cuts import is_last_element_short, rows_of_each_element, short_element_warning
from mdsl_readers.listings import CUT_SHORT, holding, sections
from mdsl_readers.names import common_tensor

_TITLE = re.compile(r" *([a-z][a-z ]*?) *(?:\((.*)\))? *for .*?set (\S+) and time +(\S+)")
_SIGNATURE = r"^ [a-z][a-z ]+ \(.*\) *for set \S+ and time +\S+\s*$|^ +E I G E N V A L U E   O U T P U T"
_SPACED_TITLE = re.compile(r" *(?:[A-Z] +){4,}")
# The numbers of integration points in CalculiX's solids and beams, and in each layer of a composite shell.
_POINTS_OF_AN_ELEMENT = (1, 2, 4, 8, 9, 16, 27, 32, 50)
_POINTS_OF_A_LAYER = (6, 8)


class _Title(NamedTuple):
    """The title of a block. Only one of stresses has `headings`."""

    line: int
    result: str
    set_name: str
    step: str
    is_at_points: bool
    headings: tuple[str, ...] = ()

    @property
    def request(self) -> str:
        return f"{self.result} for set {self.set_name}"

    @property
    def places(self) -> tuple[str, str]:
        """Blocks with equal places have the same rows, unless elements were added or removed."""
        return "integration points" if self.is_at_points else self.result, self.set_name


class _Extent(NamedTuple):
    """How many rows a block has, and the node, or the element and point, of its last."""

    rows: int = 0
    end: tuple[str, ...] = ()


class _Titles:
    def __init__(self) -> None:
        # The titles of each increment or mode.
        self.increments: list[list[_Title]] = []
        self.last_line, self.has_modes = 1, False
        # The last line that opens a step, an increment or a mode.
        self.opening_line = 0
        self._step = self._mode = ""
        self._in_stresses = False

    def follow(self, line: int, text: str) -> _Title | None:
        self.last_line, was_in_stresses, self._in_stresses = line, self._in_stresses, False
        squeezed = text.replace(" ", "")
        if re.fullmatch(r"(?:STEP|INCREMENT|EIGENVALUENUMBER)\d+", squeezed):
            self.opening_line = line
        if match := re.fullmatch(r"STEP(\d+)", squeezed):
            self._step, self._mode = f"step {match[1]}", ""
        elif match := re.fullmatch(r"EIGENVALUENUMBER(\d+)", squeezed):
            self._mode, self.has_modes = f"mode {match[1]}", True
        elif match := _TITLE.match(text):
            title = self._title(line, match)
            self._add(title)
            self._in_stresses = bool(title.headings)
            return title
        elif "integ.pnt.,sxx" in squeezed or (was_in_stresses and not _is_other_title(text)):
            raise ReadError("this is neither a row of stresses nor a title", line)
        return None

    def _title(self, line: int, match: re.Match[str]) -> _Title:
        result, columns, set_name, time = match.groups("")
        step = ", ".join(filter(None, [self._step, self._mode or f"time {_time(time, line)}"]))
        title = _Title(line, result, set_name, step, "integ.pnt." in columns)
        if result != "stresses":
            return title
        headings = tuple(each.strip() for each in columns.split(",")[2:])
        if len(headings) != 6 or len(common_tensor(headings)) != 6:
            raise ReadError("this title does not name the six components of stress", line)
        return title._replace(headings=headings)

    def _add(self, title: _Title) -> None:
        """Not every version marks its increments, and two of them can have the same time."""
        current = self.increments[-1] if self.increments else []
        requests = (each.request for each in current)
        if current and current[0].step == title.step and title.request not in requests:
            current.append(title)
        else:
            self.increments.append([title])


def _is_other_title(text: str) -> bool:
    return bool(
        _SPACED_TITLE.match(text) or re.match(r" *(?:INCREMENT|[a-z]+ [a-z (].* (?:for|time) )", text)
    )


def _time(text: str, line: int) -> str:
    try:
        return f"{float(text):.7g}"
    except ValueError:
        raise ReadError(f"cannot read the time {text[:40]!r}", line) from None


def _read(file: ResultFile) -> Results:
    titles, blocks, extents = _Titles(), [], dict[_Title, _Extent]()
    for title, rows in sections(file, r"^\s*\d", titles.follow):
        end = rows.texts[-1].split()[: 2 if title.is_at_points else 1]
        extents[title] = _Extent(extents.get(title, _Extent()).rows + len(rows.lines), tuple(end))
        if not title.headings:
            continue
        element, point, *cells = rows.split_cells(8, name_may_follow=True)
        labels = {"element": rows.integers(element), "integration point": rows.integers(point)}
        columns = {name: rows.floats(each) for name, each in zip(title.headings, cells, strict=True)}
        blocks.append(ResultBlock(columns, labels, title.step, rows.lines.to_numpy()))
    in_order = [title for increment in titles.increments for title in increment]
    stresses = [each for each in in_order if each.headings]
    if not stresses:
        help = "ask for S under *EL PRINT, and run the job again"
        raise ReadError("this is the last title, and the file holds no stresses", titles.last_line, help)
    if stresses[-1] not in extents:
        raise ReadError("the file is cut short: this title has no rows", stresses[-1].line, CUT_SHORT)
    warnings = []
    if titles.has_modes:
        warnings.append("it holds mode shapes, in which the stresses have an arbitrary scale")
    # The format has no end mark, so only what comes earlier in the file can show a loss.
    last = in_order[-1]
    in_block = _short_block_warnings(last, extents, blocks) if titles.last_line == last.line else []
    warnings += _short_increment_warnings(titles, stresses[-1]) or in_block
    others = dict.fromkeys(each.result for each in in_order if not each.headings)
    return Results(blocks, list(others), warnings)


def _short_increment_warnings(titles: _Titles, last_stresses: _Title) -> list[str]:
    *earlier, last = titles.increments
    if (start := max(titles.opening_line, last[0].line)) > last_stresses.line:
        return [
            f"the step or increment from line {start} has no stresses and is not checked, "
            "so the file may be cut short"
        ]
    requests = [each.request for each in last]
    before = [each.request for each in earlier[-1]] if earlier else []
    if len(requests) < len(before) and requests == before[: len(requests)]:
        return [
            f"the step or increment from line {last[0].line} lacks the {before[len(requests)]} "
            "that the one before has, so the file may be cut short"
        ]
    return []


def _short_block_warnings(
    last: _Title, extents: Mapping[_Title, _Extent], blocks: list[ResultBlock]
) -> list[str]:
    """For the block in which the file ends. One of stresses that lacks rows is an error."""
    own = extents.get(last, _Extent())
    alike = [extent for title, extent in extents.items() if title.places == last.places and title != last]
    if any(each.end == own.end for each in alike):
        return []
    expected = min((each.rows for each in alike), default=1)
    if own.rows < expected and last.headings:
        message = f"the file is cut short: this block has {own.rows} rows of {expected}"
        raise ReadError(message, last.line, CUT_SHORT)
    if own.rows < expected:
        return [f"its last block, from line {last.line}, lacks rows, so later steps may be missing"]
    if not last.headings:
        return []
    pieces = [each.labels["element"] for each in blocks if each.step == last.step]
    elements = np.concatenate(pieces, dtype=np.int64)[-own.rows :]
    sizes = rows_of_each_element(elements)
    if is_last_element_short(sizes) or not _is_whole_element(int(sizes[-1])):
        return [short_element_warning(elements[-1], int(sizes[-1]))]
    return []


def _is_whole_element(points: int) -> bool:
    return points in _POINTS_OF_AN_ELEMENT or any(points % each == 0 for each in _POINTS_OF_A_LAYER)


READER = Reader("CalculiX .dat", common_tensor, holding(_SIGNATURE), _read)
