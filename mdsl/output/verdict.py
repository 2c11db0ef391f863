"""How a script with several checks ends: a table of them, and one verdict."""

from collections import Counter
from collections.abc import Sequence
from pathlib import PurePath
from typing import NamedTuple

import numpy as np

from mdsl.output.cells import TextTable, verdict_text, without_empty_columns
from mdsl.output.load_cases import are_alike, by_statement, worst_case
from mdsl.output.summary import asserted_text, factor_text, heading, one_line, required_texts
from mdsl.results.result import Result, details, tables_of
from mdsl.state.run import Asserted, Entry, Run, is_strict, record
from mdsl.units.registry import si

_COLUMNS = ("requirement", "part", "line", "case", "n", "required", "", "where")


class Closing(NamedTuple):
    """The last lines of a run. `table` is None if a `solve` has just listed every requirement."""

    table: TextTable | None
    verdict: str


def closing(run: Run) -> Closing | None:
    """Return the table and verdict, or None if the script stopped early or has under two requirements."""
    entries = record(run).entries
    if any(each.severity == "error" for each in run.diagnostics) or any(each.waits for each in entries):
        return None
    statements = [cases for cases in by_statement(entries) if is_requirement(cases[0])]
    if len(statements) < 2:
        return None
    failed = sum(not all(map(passes, cases)) for cases in statements)
    verdict = _verdict(run, failed, len(statements))
    if not failed and _are_listed_by_solve(statements, entries):
        return Closing(None, verdict)
    several_parts = len({cases[0].part for cases in statements}) > 1
    several_files = len({cases[0].span.source.name for cases in statements}) > 1
    rows = [_row(cases, several_parts, several_files) for cases in statements]
    lines = [list(_COLUMNS), *([row.get(name, "") for name in _COLUMNS] for row in rows)]
    return Closing(TextTable("Requirements", without_empty_columns(lines)), verdict)


def passes(entry: Entry) -> bool:
    return entry.ok is None or bool(np.all(entry.ok))


def is_requirement(entry: Entry) -> bool:
    """Whether an entry counts in the verdict. A `solve` with no criterion counts only if it fails."""
    if entry.ok is None:
        return False
    solved = details(entry.outcome).answer.solved if isinstance(entry.outcome, Result) else None
    return not (solved and not solved.has_criterion and passes(entry))


def _verdict(run: Run, failed: int, count: int) -> str:
    counted = f"{failed} of {count} requirements not met" if failed else f"all {count} requirements met"
    if warnings := sum(each.severity == "warning" for each in run.diagnostics):
        counted += f", with {warnings} warning{'s' * (warnings > 1)}"
        counted += " under --strict" if is_strict(run) else ""
    return f"verdict: {verdict_text(run.ok)} ({counted})"


def _are_listed_by_solve(statements: Sequence[Sequence[Entry]], entries: Sequence[Entry]) -> bool:
    """Whether the last question is a `solve` whose own table has a row for each of the statements."""
    last = next((each.answer for each in reversed(entries) if each.answer is not None), None)
    if last is None or details(last).answer.solved is None:
        return False
    lines = Counter(str(cases[0].span.line) for cases in statements)
    return any(
        Counter(str(row[table.columns.index("line")]) for row in table.rows) == lines
        for table in tables_of(last)
        if "line" in table.columns
    )


def _row(cases: Sequence[Entry], several_parts: bool, several_files: bool) -> dict[str, str]:
    entry = worst_case(cases) or min(cases, key=passes)
    file = f"{PurePath(entry.span.source.name).name}:" if several_files else ""
    row = {
        "part": entry.part_name if several_parts else "",
        "line": f"{file}{entry.span.line}",
        "case": entry.case,
        "": verdict_text(passes(entry)),
    }
    if isinstance(entry.outcome, Asserted):
        row["requirement"] = one_line(entry.outcome.text or entry.span.text)
        if len(cases) > 1 and passes(entry):
            return row | {"case": "each"}
        failing = ", ".join(each.case for each in cases if not passes(each))
        return row | {"case": failing or entry.case, "where": asserted_text(entry)}
    result = entry.outcome
    assert isinstance(result, Result)
    row["requirement"] = (f"{entry.name} = " if entry.name else "") + heading(result)
    if len(cases) > 1 and are_alike(cases):
        row["case"] = "each"
    return row | _least_margin(result) | {"where": result.where}


def _least_margin(result: Result) -> dict[str, str]:
    """The factor that is nearest to failing, named unless it is n, and what it must reach."""
    answer = details(result).answer
    with np.errstate(all="ignore"):
        shares = {
            name: float(np.min(si(answer.quantity(name)) / si(required)))
            for name, required in answer.requirements.items()
        }
    if not shares:
        return {}
    name = min(shares, key=shares.__getitem__)
    named = "" if name == "n" else f" ({name})"
    return {"n": factor_text(result, name) + named, "required": required_texts(result)[name]}
