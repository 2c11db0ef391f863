"""A batch of rows in a few lines, and as JSON."""

from collections.abc import Iterator
from typing import Any

from mdsl.errors import Code, Diagnostic, warning
from mdsl.output import json_form
from mdsl.output.cells import safe_side
from mdsl.output.summary import verdict_text
from mdsl.output.terminal import aligned
from mdsl.state.run import record
from mdsl.tables.running.batch import SHORT_TABLE, Batch, Governing, Row
from mdsl.units.display import format_factor
from mdsl.units.kinds import System
from mdsl.units.registry import Quantity
from mdsl.wording import listing


def _checks_something(batch: Batch) -> bool:
    return any(entry.ok is not None for entry in record(batch.worst_run).entries)


def count_text(batch: Batch) -> str:
    rows = f"{batch.rows:,} row{'s' * (batch.rows != 1)}"
    if not _checks_something(batch):
        return f"{rows} of {batch.source}; the script checks nothing"
    return f"{batch.source}: {batch.failures:,} of {rows} fail{'s' * (batch.failures == 1)}"


def row_table(batch: Batch) -> list[list[str]]:
    """A short sweep whole and in order; otherwise the worst rows, worst first."""
    whole = batch.sweeps and batch.rows <= SHORT_TABLE
    solves, system = batch.governing.values(), record(batch.worst_run).system
    unknowns = [each.unknown for each in solves]
    table = [["row" if whole else "worst rows", "", *unknowns, *batch.factor_names, ""]]
    for row in batch.first_rows if whole else batch.worst:
        solved = zip(solves, row.solved, strict=True)
        sizes = [safe_side(value, each.at_least, system) for each, value in solved]
        factors = [format_factor(*pair, row.ok) for pair in row.factors]
        table.append([str(row.number), row.label, *sizes, *factors, verdict_text(row.ok)])
    return table


def _source_lines(batch: Batch) -> Iterator[str]:
    if batch.account and not batch.account.is_plain:
        yield from batch.account.lines()
        if batch.defaults:
            yield f"From the script: {listing(batch.defaults)}"
    elif batch.from_table:
        kept = f"; from the script: {listing(batch.defaults)}" if batch.defaults else ""
        yield f"From the table: {listing(batch.from_table)}{kept}"
    if batch.encoding == "cp1252":
        yield "The table is not in UTF-8, so its text is read as Windows-1252"


def _seeks_a_passing_value(batch: Batch) -> bool:
    """Whether to name a sweep's first passing value. With a solve, that is only where a row fails."""
    return len(batch.sweeps) == 1 and _checks_something(batch) and bool(batch.failures or not batch.governing)


def _first_passing_text(batch: Batch) -> str:
    (sweep,), first = batch.sweeps, batch.first_passing
    if first is None:
        return f"No value of {sweep.name} in the sweep passes everything"
    later = "; some later values fail" if first.fails_later else ""
    return f"The first value at which all pass is {sweep.stated(first.value)}{later}"


def _first_passing_json(batch: Batch, system: System) -> dict[str, Any] | None:
    if (first := batch.first_passing) is None or not _checks_something(batch):
        return None
    value = json_form.quantity(first.value, system)
    return {"variable": batch.sweeps[0].name, **value, "fails_later": first.fails_later}


def governing_lines(batch: Batch) -> Iterator[str]:
    """Where the variables came from, where a sweep first passes, and the row that governs each solve."""
    yield from _source_lines(batch)
    if _seeks_a_passing_value(batch):
        yield _first_passing_text(batch)
    system = record(batch.worst_run).system
    for each in batch.governing.values():
        value = safe_side(each.value, each.at_least, system)
        if each.suits_all:
            yield f"solve on line {each.line}: {each.row.name} governs, with {each.unknown} = {value}"
        elif each.is_root:
            yield (
                f"solve on line {each.line}: each row has its own root; "
                f"the largest is {each.unknown} = {value}, in {each.row.name}"
            )
        else:
            yield _unsuited_text(each, system)


def _unsuited_text(solve: Governing, system: System) -> str:
    def stated(value: Quantity) -> str:
        return f"{solve.unknown} = {safe_side(value, solve.at_least, system)}"

    remedy = f"no {'larger' if solve.at_least else 'smaller'} value was found that suits every row"
    if (for_all := solve.value_for_all) is not None:
        remedy = f"{stated(for_all)} suits every row"
    return (
        f"solve on line {solve.line}: {stated(solve.value)}, the answer of {solve.row.name}, "
        f"does not pass in another row; {remedy}"
    )


def solve_warnings(batch: Batch) -> Iterator[Diagnostic]:
    for name in batch.conflicts:
        message = f"{name} has a lower limit in some rows and an upper one in others, so no one row governs"
        yield warning("no-governing-row", message, code=Code.UNSOLVED)
    system = record(batch.worst_run).system
    for each in batch.governing.values():
        if not (each.suits_all or each.is_root):
            yield warning("size-unsuited", _unsuited_text(each, system), code=Code.UNSOLVED)


def shown_row_text(batch: Batch) -> str:
    return f"Shown in full: {batch.worst_row.name}"


def lines(batch: Batch) -> list[str]:
    table = [f"  {line}" for line in aligned(row_table(batch))] if _checks_something(batch) else []
    return [count_text(batch), *table, *governing_lines(batch), "", shown_row_text(batch)]


def as_json(batch: Batch) -> dict[str, Any]:
    system = record(batch.worst_run).system
    return {
        "rows": batch.rows,
        "failures": batch.failures,
        "variables": batch.from_table,
        "defaults": batch.defaults,
        "read": batch.account.as_json() if batch.account else None,
        "shown": batch.worst_row.number,
        "first_passing": _first_passing_json(batch, system),
        "worst": [_row_json(row, batch.factor_names) for row in batch.worst],
        "governing": [_governing_json(each, system) for each in batch.governing.values()],
    }


def _row_json(row: Row, factor_names: list[str]) -> dict[str, Any]:
    factors = {name: json_form.number(n) for name, (n, _) in zip(factor_names, row.factors, strict=True)}
    return {"row": row.number, "label": row.label, "ok": row.ok, "n": factors}


def _governing_json(solve: Governing, system: System) -> dict[str, Any]:
    for_all = solve.value_for_all
    return {
        "line": solve.line,
        "unknown": solve.unknown,
        "row": solve.row.number,
        "label": solve.row.label,
        "suits_all": for_all is not None,
        **json_form.quantity(solve.value if for_all is None else for_all, system),
    }
