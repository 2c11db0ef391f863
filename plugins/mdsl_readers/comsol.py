"""COMSOL's export of data as a spreadsheet, in which each step has columns of its own."""

import re
from collections.abc import Sequence

import numpy as np

from mdsl.plugin import Floats, Reader, ReadError, ResultBlock, ResultFile, Results
from mdsl_readers.cuts import unended_warnings
from mdsl_readers.listings import CUT_SHORT, holding, refuse_repeated, sections
from mdsl_readers.names import tensor_among

# With spaces between names: a name, its unit, and its step, such as "@ t=0.1" or "@ 2: F=10 N, d=2".
_SETTING = r"[^\s=]+=[^\s,;]+(?: (?:[A-Za-z]{1,3}|N\*m|rad/s)(?=[,;]|\s\s|\s\S+\.\S|\s*$))?"
_SPACED_HEADING = re.compile(rf"\S+(?: \(\S*\))?(?: @ (?:\d+: )?{_SETTING}(?:[,;] {_SETTING})*)?")
# With commas between names: a comma that a space follows is within a step.
_COMMA_HEADING = re.compile(r'(?:"[^"]*"|, |[^,"])+')
_INTERFACE = r"(?:\w+\.)+"


def _tensor(headings: Sequence[str]) -> dict[str, str]:
    others = {f"s{index}": rf"{_INTERFACE}sp{index}(?:Gp)?" for index in (1, 2, 3)}
    others["mises"] = rf"{_INTERFACE}mises(?:Gp)?"
    if any(re.fullmatch(rf"{_INTERFACE}s(?:Gp)?(?:r|rr)", each) for each in headings):
        # An axisymmetric model: r, z and phi become x, y and z.
        axes = {"sx": "rr?", "sy": "zz?", "sz": "phi(?:phi)?", "txy": "rz", "tyz": "phiz", "tzx": "rphi"}
        others |= {name: rf"{_INTERFACE}s(?:Gp)?{each}" for name, each in axes.items()}
        return tensor_among(headings, "()", others)
    # Capitals, as in solid.SX, mark the second Piola-Kirchhoff stress.
    return tensor_among(headings, rf"{_INTERFACE}(?-i:s(?:Gp)?([xyz]{{1,2}}))", others)


def _read(file: ResultFile) -> Results:
    count, last_line = 0, 1
    stated: dict[str, str] = {}
    by_step: dict[str, list[ResultBlock]] = {}

    def follow(line: int, text: str) -> tuple[int, str]:
        """The last line before the rows is their header."""
        if setting := re.match(r"% (Nodes|Length unit|Dimension)[:,]\s*(\S+)", text):
            stated[setting[1]] = setting[2].strip(",")
        if re.match(r"% (?:Grid|Coordinates|Elements \(.*\))\s*$", text):
            raise ReadError("this form of export is not read", line, "choose the data format Spreadsheet")
        return line, text.lstrip("% ").rstrip()

    for (line, header), rows in sections(file, r"^\s*[^%\s]", follow):
        if "," in rows.texts[0]:
            headings = [each.strip(' "') for each in _COMMA_HEADING.findall(header)]
            cells = rows.comma_cells(len(headings))
        else:
            # A table's headings are descriptions of several words, with wider gaps between them.
            headings = re.split(r"\s{2,}|\t", header)
            if len(headings) != len(rows.texts[0].split()):
                headings = _SPACED_HEADING.findall(header)
            cells = rows.split_cells(len(headings))
        refuse_repeated(headings, line)
        columns: dict[str, dict[str, Floats]] = {}
        for heading, column in zip(headings, cells, strict=True):
            name, _, step = (each.strip() for each in heading.partition("@"))
            if (is_complex := column.str.ends_with("i")).any():
                help = "export the stresses at one phase angle, as real numbers"
                raise ReadError(f"{name} is complex", rows.lines[is_complex.arg_true()[0]], help)
            if name.lower() in ("x", "y", "z", "r") and "Length unit" in stated:
                name = f"{name} ({stated['Length unit']})"
            columns.setdefault(step, {})[name] = rows.floats(column)
        shared = columns.pop("", {})
        # The rows of a table of times are instants, not places.
        is_timed = headings[0].startswith("Time")
        labels = {} if is_timed else {"point": np.arange(count + 1, count + len(rows.lines) + 1)}
        lines = rows.lines.to_numpy()
        for step, own in (columns or {"": {}}).items():
            by_step.setdefault(step, []).append(ResultBlock(shared | own, labels, step, lines))
        count, last_line = count + len(rows.lines), rows.lines[-1]
    if (nodes := stated.get("Nodes", str(count))) != str(count):
        raise ReadError(
            f"the file ends after {count} rows, but announces {nodes} nodes", last_line, CUT_SHORT
        )
    return Results([block for blocks in by_step.values() for block in blocks], (), unended_warnings(file))


READER = Reader("an export from COMSOL", _tensor, holding(r'^% Version[:,]\s*"?COMSOL'), _read)
