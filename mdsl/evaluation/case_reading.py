"""Working an expression out once for each load case.

It is first tried in no case. Reading a value that differs by case ends that try, and names the cases.
"""

from collections.abc import Callable, Iterable
from typing import Any

from mdsl.calculation.refusals import naming_case
from mdsl.errors import Code, ScriptError
from mdsl.evaluation.cases import ByCase, Unset
from mdsl.language import tree
from mdsl.wording import listing


class DiffersByCase(Exception):
    def __init__(self, cases: Iterable[str]):
        self.cases = tuple(cases)


class _NotInCase(ScriptError):
    """A value is read in a case that its question was not asked of."""


def in_each_case(work: Callable[[str | None], Any]) -> Any:
    """`work(None)`, or else a `ByCase` for the cases that all the values which it reads have."""
    try:
        return work(None)
    except DiffersByCase as found:
        cases = found.cases
    values = {}
    for case in cases:
        try:
            with naming_case(case):
                values[case] = work(case)
        except _NotInCase:
            continue
    if not values:
        raise ScriptError("these values belong to different load cases, and have none in common")
    return ByCase(values)


def case_value(value: Any, case: str | None, node: tree.Expression) -> Any:
    """The value that `node` gave, as it is in one case."""
    if isinstance(value, ByCase):
        if case is None:
            raise DiffersByCase(value.values)
        if case not in value.values:
            message = f"{node.span.text} has no value in case {case}"
            raise _NotInCase(message, f"it has one in {listing(value.values)}", node.span)
        value = value.values[case]
    if isinstance(value, Unset):
        name = node.span.text
        help = f"give {name} in that case too, or set it before the first case"
        with naming_case(value.case):
            raise ScriptError(f"{name} has no value", help, node.span, code=Code.UNKNOWN_NAME)
    return value
