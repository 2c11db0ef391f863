"""A run as JSON. docs/command-line.md gives the layout, which programs rely on."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from mdsl.arrays import Numbers
from mdsl.errors import Diagnostic, Span
from mdsl.evaluation.expressions import Variable
from mdsl.evaluation.lists import ValueList
from mdsl.mechanics.model.answer import Bound, Cell, SafetyFactor, Table, as_quantity
from mdsl.output.cells import cell_quantity, is_verdict
from mdsl.output.steps import sections_of, with_numbers
from mdsl.output.summary import printed_parts
from mdsl.results.result import Result, details, field_to_show, tables_of
from mdsl.state.run import Asserted, Entry, Printed, Record, Run, record, variables_in_case
from mdsl.text import Text
from mdsl.units.display import in_standard_unit
from mdsl.units.kinds import System
from mdsl.units.registry import Quantity, is_quantity, si

FORMAT = 1
_NOTHING_RUN = Record(scripts=[], entries=[], variables={}, system="SI", plugins=[])


def number(value: Numbers) -> float | str:
    """Return a float, or "inf" or "-inf", since strict JSON has no infinity."""
    if math.isfinite(value):
        return float(value) + 0.0
    return "inf" if value > 0 else "-inf"


def quantity(value: Quantity, system: System, shown_in: str | None = None) -> dict[str, Any]:
    """A value that varies over a history is given by its ends, with the one that is larger in size."""
    magnitude, name = in_standard_unit(value, system, shown_in)
    if np.ndim(magnitude):
        low, high = float(np.min(magnitude)), float(np.max(magnitude))
        peak = max(high, low, key=abs)
        return {"value": number(peak), "unit": name, "min": number(low), "max": number(high)}
    return {"value": number(magnitude), "unit": name}


def document(run: Run | None, errors: Iterable[Diagnostic] = ()) -> dict[str, Any]:
    """Return the JSON object of a run. With no run, only the diagnostics are filled in."""
    diagnostics = [*(run.diagnostics if run is not None else ()), *errors]
    _, entries, variables, system, _, cases, title = _NOTHING_RUN if run is None else record(run)
    return {
        "format": FORMAT,
        "ok": run is not None and run.ok and all(each.severity != "error" for each in diagnostics),
        "variables": _variables(variables, system),
        "cases": {
            case: {"variables": _variables(variables_in_case(variables, case), system)} for case in cases
        },
        "title": dict(title),
        "results": [_result(entry, entry.answer) for entry in entries if entry.answer is not None],
        "asserts": [_assert(each, each.outcome) for each in entries if isinstance(each.outcome, Asserted)],
        "printed": [printed_parts(each)[0] for each in entries if isinstance(each.outcome, Printed)],
        "diagnostics": [_diagnostic(each) for each in diagnostics],
    }


def _variables(variables: Mapping[str, Variable], system: System) -> dict[str, Any]:
    form = {}
    for name, each in variables.items():
        if is_quantity(each.value):
            form[name] = quantity(each.value, system, each.shown_in)
        elif isinstance(each.value, ValueList):
            items = [quantity(item, system, each.shown_in) for item in each.value.items]
            form[name] = {"value": [item["value"] for item in items], "unit": items[0]["unit"]}
    return form


def _assert(entry: Entry, asserted: Asserted) -> dict[str, Any]:
    return {
        "line": entry.span.line,
        "text": entry.span.text,
        "ok": bool(np.all(asserted.ok)),
        "name": asserted.text or None,
        "case": entry.case or None,
    }


def _diagnostic(each: Diagnostic) -> dict[str, Any]:
    return {
        "severity": each.severity,
        "code": str(each.code),
        **_place(each.span),
        "message": each.message,
        "help": each.help,
        "related": [{"message": words, **_place(span)} for words, span in each.related],
    }


def _place(span: Span | None) -> dict[str, Any]:
    if span is None:
        return dict.fromkeys(("file", "line", "column"))
    return {"file": span.source.name, "line": span.line, "column": span.column}


def _fields(result: Result, system: System) -> dict[str, Any]:
    answer, form = details(result).answer, {}
    for name in answer.fields:
        value = result.field(name)
        if isinstance(value, Result):
            form[name] = _fields(value, system)
        else:
            form[name] = quantity(value, system, answer.units.get(name))
    return form


def _cell(cell: Cell, system: System, shown_in: str | None) -> object:
    if cell is None or isinstance(cell, str):
        return cell
    if isinstance(cell, Text):
        return cell.render(system)
    if isinstance(cell, Bound):
        return quantity(cell.value, system)
    if isinstance(cell, SafetyFactor):
        return quantity(as_quantity(cell.n), system)
    if is_verdict(cell):
        return bool(cell)
    return quantity(cell_quantity(cell, shown_in), system, shown_in)


def _table(table: Table, system: System) -> dict[str, Any]:
    units = [table.units.get(each) for each in table.columns]
    return {
        "title": table.title,
        "columns": list(table.columns),
        "rows": [
            [_cell(cell, system, shown_in) for cell, shown_in in zip(row, units, strict=True)]
            for row in table.rows
        ],
        "worst": None if table.worst is None else int(table.worst),
    }


def _result(entry: Entry, result: Result) -> dict[str, Any]:
    answer, system, _ = details(result)
    return {
        "command": result.command,
        "criterion": None if result.required is None else result.title,
        "name": entry.name,
        "part": entry.part_name,
        "case": entry.case or None,
        "line": entry.span.line,
        "ok": result.ok,
        "required": None if result.required is None else number(si(result.required)),
        "unknown": answer.solved.name if answer.solved else None,
        "where": result.where,
        "fields": _fields(result, system),
        "margins": [
            {"field": name, "value": number(si(field_to_show(result, name)[0])), "required": number(si(each))}
            for name, each in answer.requirements.items()
        ],
        "tables": [_table(each, system) for each in tables_of(result)],
        "assumptions": result.assumptions,
        "sources": result.sources,
        "steps": [
            {
                "heading": title,
                "symbol": step.symbol,
                "formula": step.formula,
                "inputs": {name: quantity(value, system) for name, value in step.inputs.items()},
                "numbers": with_numbers(step, system),
                **quantity(step.value, system),
                "note": step.note,
            }
            for title, steps in sections_of(result)
            for step in steps
        ],
    }
