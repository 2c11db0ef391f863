"""A batch of rows in a few lines, and as JSON."""

from collections.abc import Iterator
from typing import Any

from mdsl.errors import Code, Diagnostic, warning
from mdsl.output import json_form
from mdsl.output.cells import safe_side
from mdsl.output.summary import verdict_text
from mdsl.output.terminal import aligned
from mdsl.state.run import record
from mdsl.tables.running.batch import SHORT_TABLE, Batch, Governing, Row, row_name
from mdsl.units.display import format_factor
from mdsl.units.kinds import System
from mdsl.units.registry import Quantity
from mdsl.wording import listing


def _named(row: Row) -> str:
    return row_name(row.number, row.label)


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
    body = [
        [
            str(row.number),
            row.label,
            *(
                safe_side(value, each.at_least, system)
                for each, value in zip(solves, row.solved, strict=True)
            ),
            *(format_factor(*pair, row.ok) for pair in row.factors),
            verdict_text(row.ok),
        ]
        for row in (batch.first_rows if whole else batch.worst)
    ]
    return [
        ["row" if whole else "worst rows", "", *(each.unknown for each in solves), *batch.factor_names, ""],
        *body,
    ]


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
    """A solve makes each row pass, so a sweep with one has a passing value to name only if a row fails."""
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
            yield f"solve on line {each.line}: {_named(each.row)} governs, with {each.unknown} = {value}"
        elif each.is_root:
            yield (
                f"solve on line {each.line}: each row has its own root; "
                f"the largest is {each.unknown} = {value}, in {_named(each.row)}"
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
        f"solve on line {solve.line}: {stated(solve.value)}, the answer of {_named(solve.row)}, "
        f"does not pass in another row; {remedy}"
    )


def unsuited_warnings(batch: Batch) -> Iterator[Diagnostic]:
    system = record(batch.worst_run).system
    for each in batch.governing.values():
        if not (each.suits_all or each.is_root):
            yield warning("size-unsuited", _unsuited_text(each, system), code=Code.UNSOLVED)


def shown_row_text(batch: Batch) -> str:
    return f"Shown in full: {_named(batch.worst_row)}"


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
        "worst": [
            {
                "row": row.number,
                "label": row.label,
                "ok": row.ok,
                "n": {
                    name: json_form.number(n)
                    for name, (n, _) in zip(batch.factor_names, row.factors, strict=True)
                },
            }
            for row in batch.worst
        ],
        "governing": [
            {
                "line": each.line,
                "unknown": each.unknown,
                "row": each.row.number,
                "label": each.row.label,
                "suits_all": each.value_for_all is not None,
                **json_form.quantity(
                    each.value if each.value_for_all is None else each.value_for_all, system
                ),
            }
            for each in batch.governing.values()
        ],
    }
