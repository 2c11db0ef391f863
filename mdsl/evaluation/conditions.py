"""Comparisons, `and`, `or`, `not` and `if`. What a row does not need is not worked out for that row."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from mdsl.arrays import Condition, Mask
from mdsl.calculation.refusals import among, pointing_at, require
from mdsl.calculation.rows import is_one_value, take
from mdsl.errors import Code, ScriptError
from mdsl.evaluation import arithmetic
from mdsl.evaluation.lists import item_by_item
from mdsl.evaluation.origin import Evaluated, of_operands
from mdsl.evaluation.scope import Scope, located
from mdsl.language import tree
from mdsl.units.display import describe
from mdsl.units.registry import Q, Quantity

if TYPE_CHECKING:
    from mdsl.evaluation.expressions import Evaluator

_COMPARE = "compare it with something, as in a.n >= 2"


def truth(value: Any) -> Mask:
    """Only 1 and 0 are conditions. Otherwise `assert a.n` would pass with any factor of safety."""
    quantity = arithmetic.as_quantity(value)
    if not arithmetic.is_bare(quantity):
        raise ScriptError(
            f"a condition is needed here; this is {describe(quantity)}", _COMPARE, code=Code.DIMENSION
        )
    number = np.asarray(quantity.magnitude)
    require((number == 0) | (number == 1), "a condition is 1 or 0; this is {value}", _COMPARE, value=quantity)
    return np.asarray(number == 1)


def as_number(holds: Condition) -> Quantity:
    return Q(np.asarray(holds, dtype=float)[()])


def compared(symbol: str, radians_meant: bool, left: Any, right: Any) -> Quantity:
    return as_number(arithmetic.compare(symbol, radians_meant, left, right))


def denied(value: Any) -> Quantity:
    return as_number(~truth(value))


def for_rows(evaluator: "Evaluator", scope: Scope, wanted: Mask, work: Callable[["Evaluator"], Any]) -> Any:
    """What `work` gives from only the wanted rows of the variables. There must be at least one."""
    rows = None if wanted.all() else np.flatnonzero(wanted)
    with among(rows):
        return work(evaluator.within(take(scope, rows)))


def joined(node: tree.Logic, evaluator: "Evaluator") -> Any:
    """`and` and `or` go from the left, so `z != 0 and 1/z > 2` never divides by zero."""
    settles = node.word == "or"

    def condition(operand: tree.Expression, inside: "Evaluator") -> Any:
        return located(operand.span, lambda value: as_number(truth(value)), inside.here(operand).value)

    def next_operand(operand: tree.Expression, scope: Scope, so_far: Quantity) -> Quantity:
        holds = truth(so_far)
        undecided = holds != settles
        if not undecided.any():
            return so_far
        rest: Quantity = for_rows(evaluator, scope, undecided, partial(condition, operand))
        if undecided.all():
            return rest
        holds[undecided] = truth(rest)
        return as_number(holds)

    total = condition(node.operands[0], evaluator)
    for operand in node.operands[1:]:
        if not is_one_value(total):
            total = evaluator.later(operand, partial(next_operand, operand), total)
        elif truth(total) != settles:
            total = condition(operand, evaluator)
    return total


def chosen(node: tree.Call, evaluator: "Evaluator") -> tuple[Any, list[Evaluated]]:
    """The value of `if(condition, a, b)`, and its three arguments."""
    test, first, second = node.arguments

    def holds(condition: Any) -> Mask:
        with pointing_at(test.span):
            return truth(condition)

    def row_by_row(scope: Scope, condition: Any) -> Any:
        takes_first = holds(condition)
        values = [
            for_rows(evaluator, scope, wanted, partial(_value_of, branch))
            for branch, wanted in ((first, takes_first), (second, ~takes_first))
            if wanted.any()
        ]
        if len(values) == 1:
            return values[0]
        with pointing_at(node.span):
            return item_by_item(partial(_merged, takes_first, of_operands(branches).from_pi), *values)

    condition = evaluator.here(test)
    taken = (first if holds(condition.value) else second) if is_one_value(condition.value) else None
    branches = [
        (evaluator.here if each is taken else evaluator.not_worked_out)(each) for each in (first, second)
    ]
    if taken is None:
        return evaluator.later((first, second), row_by_row, condition.value), [condition, *branches]
    return branches[taken is second].value, [condition, *branches]


def _value_of(node: tree.Expression, evaluator: "Evaluator") -> Any:
    return evaluator.here(node).value


def _merged(takes_first: Mask, radians_meant: bool, *branches: Any) -> Quantity:
    first, second = arithmetic.in_one_unit(branches, "choose between", radians_meant)
    whole = np.empty(len(takes_first))
    whole[takes_first], whole[~takes_first] = first.magnitude, second.magnitude
    return Q(whole, first.units)
