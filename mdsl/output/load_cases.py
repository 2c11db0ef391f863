"""The entries that one statement has for its load cases: which is the worst, and a line for each."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

import numpy as np

from mdsl.output.cells import TextTable, without_empty_columns
from mdsl.output.summary import Summary, factor_text, one_line, required_texts, summarise, verdict_text
from mdsl.results.result import Result, details
from mdsl.state.run import Entry
from mdsl.wording import listing


def by_statement(entries: Iterable[Entry]) -> Iterator[list[Entry]]:
    for _, group in groupby(entries, key=lambda entry: (id(entry.span.source), entry.span.start)):
        yield list(group)


def answered_since(before: Sequence[Entry], after: Sequence[Entry]) -> list[Entry]:
    """The entries of each statement that waited for `solve` before, and no longer does."""
    answered = []
    for earlier, later in zip(by_statement(before), by_statement(after), strict=False):
        if any(each.waits for each in earlier) and not any(each.waits for each in later):
            answered += later
    return answered


def waiting_lines(entries: Iterable[Entry]) -> Iterator[str]:
    for first, *_ in by_statement(each for each in entries if each.waits):
        yield f"waits for solve: {one_line(first.span.text)}"


def worst_case(entries: Sequence[Entry]) -> Entry | None:
    """Return the load case in which a check fails, or else the one that is nearest to failing.

    A question that requires nothing has no worst case.
    """
    if len(entries) < 2 or any(each.answer is None or each.ok is None for each in entries):
        return None
    return min(entries, key=_rank)


def _rank(entry: Entry) -> tuple[bool, float]:
    assert entry.answer is not None
    with np.errstate(all="ignore"):
        return bool(entry.answer), float(np.min(details(entry.answer).answer.margin))


def are_alike(entries: Sequence[Entry]) -> bool:
    """Whether a check has the same factors, verdict and place in all these cases."""
    results = {each.case: each.answer for each in entries if each.answer is not None}
    return len({tuple(line[1:]) for line in _case_table(results, None).lines[1:]}) == 1


def worst_summary(entries: Sequence[Entry], worst: Entry) -> Summary:
    """The worst case in full, with a line for each case, or one line for all if they are alike."""
    assert worst.answer is not None
    results = {each.case: each.answer for each in entries if each.answer is not None}
    summary = summarise(worst.answer, worst.case)
    if are_alike(entries):
        unnamed = summarise(worst.answer)
        if all(summarise(each) == unnamed for each in results.values()):
            summary = unnamed
        alike = ("cases", [f"the same result in {listing(list(results))}"])
        return summary._replace(rows=[*summary.rows, alike])
    return summary._replace(
        heading=f"{summary.heading} (the worst of {len(entries)})", cases=_case_table(results, worst.case)
    )


def _case_table(results: dict[str, Result], worst: str | None) -> TextTable:
    margins = list(dict.fromkeys(name for each in results.values() for name in required_texts(each)))
    lines = [["case", *margins, "required", "", "where", ""]]
    for case, result in results.items():
        required = required_texts(result)
        values = list(required.values())
        lines.append(
            [
                case,
                *(factor_text(result, name) if name in required else "" for name in margins),
                ", ".join(values[:1] if len(set(values)) == 1 else values),
                verdict_text(result.ok),
                result.where,
                "worst" if case == worst else "",
            ]
        )
    return TextTable("Load cases", without_empty_columns(lines))
