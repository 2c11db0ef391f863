"""Working an expression out once for each load case.

It is first tried in no case. Reading a value that differs by case ends that try, and names the cases.
"""

from collections.abc import Callable, Iterable
from typing import Any

from mdsl.calculation.refusals import Refusal
from mdsl.errors import Code, MdslError, ScriptError
from mdsl.language import tree
from mdsl.runtime.values.cases import ByCase, Unset
from mdsl.text import Text
from mdsl.wording import listing

_IN_CASE = "this is in case "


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
            values[case] = work(case)
        except _NotInCase:
            continue
        except MdslError as error:
            # An error inside max(x) already names the case that it arose in.
            is_named = f"case {case}" in error.diagnostic.message or _IN_CASE in error.diagnostic.help
            if not is_named:
                add_to_help(error, _IN_CASE + case)
            raise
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
        raise ScriptError(
            f"{name} has no value in case {value.case}", help, node.span, code=Code.UNKNOWN_NAME
        )
    return value


def add_to_help(error: MdslError, note: str) -> None:
    joint = "; " if error.diagnostic.help else ""
    error.diagnostic = error.diagnostic._replace(help=error.diagnostic.help + joint + note)
    if isinstance(error, Refusal):
        # A refusal writes its help anew for the reader's units.
        error.help = Text("{help}{note}", {"help": error.help, "note": joint + note})
