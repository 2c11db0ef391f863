"""Counting the temperatures in °C or °F that went into a value, which its unit no longer tells."""

import math
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from mdsl.evaluation import temperatures, user_functions
from mdsl.evaluation.cases import each_value
from mdsl.evaluation.lists import ValueList
from mdsl.language import tree
from mdsl.units.registry import has_offset, is_quantity, si

if TYPE_CHECKING:
    from mdsl.evaluation.expressions import Evaluator

# These give one of their arguments, or a value between two.
_PICK_ONE = ("abs", "min", "max", "if", "lookup", "interp", "round", "ceil", "floor")


def temperature_count(evaluator: "Evaluator", node: tree.Expression) -> float:
    """As `Evaluator.temperature_count`."""
    match node:
        case tree.Literal(units=tree.Units(unit=units)):
            return float(has_offset(units))
        case tree.Name(name=name) if variable := evaluator.variable(name):
            on_a_scale = any(
                map(temperatures.is_on_a_scale, _quantities_in(evaluator.narrowed(variable.value)))
            )
            return 1.0 if on_a_scale else evaluator.converted_temperatures.get(name, 0.0)
        case tree.Field() if node.name.name in evaluator.cases:
            return evaluator.in_case(node.name.name).temperature_count(node.owner)
        case tree.Brackets(inner=inner):
            return evaluator.temperature_count(inner)
        case tree.Negation(operand=inner):
            return -evaluator.temperature_count(inner)
        case tree.ListOf():
            return _shared_count(evaluator, (node.each_in,) if node.each_in else node.items)
        case tree.Call() if user_functions.signature_of(node, evaluator):
            return user_functions.temperature_count(node, evaluator)
        case tree.Call():
            count = _shared_count(evaluator, tree.passed_on(node))
            return count if node.function.name in _PICK_ONE or count == 0 else math.nan
        case tree.Chain() if node.operators[0] in "*/":
            return _count_in_product(evaluator, node)
        case tree.Chain():
            terms = zip(("+", *node.operators), map(evaluator.temperature_count, node.operands), strict=True)
            return round(sum(count if sign == "+" else -count for sign, count in terms), 12)
    return 0.0


def _shared_count(evaluator: "Evaluator", nodes: Iterable[tree.Expression]) -> float:
    counts = {evaluator.temperature_count(each) for each in nodes} - {0.0} or {0.0}
    return counts.pop() if len(counts) == 1 else math.nan


def _quantities_in(value: Any) -> Iterator[Any]:
    for each in each_value(value):
        yield from each.items if isinstance(each, ValueList) else (each,)


def _count_in_product(evaluator: "Evaluator", node: tree.Chain) -> float:
    counts = [evaluator.temperature_count(each) for each in node.operands]
    if not any(counts):
        return 0.0
    if sum(map(bool, counts)) > 1:
        return math.nan
    total = 1.0
    for symbol, operand, count in zip(("*", *node.operators), node.operands, counts, strict=True):
        factor = count or _plain_number(evaluator, operand)
        if symbol == "/" and (count or not factor):
            return math.nan
        total = total * factor if symbol == "*" else total / factor
    return total


def _plain_number(evaluator: "Evaluator", node: tree.Expression) -> float:
    """The value of a number or a variable that has no unit. Anything else gives NaN."""
    is_known = isinstance(node, tree.Literal) or (
        isinstance(node, tree.Name) and evaluator.variable(node.name)
    )
    value = evaluator.value(node) if is_known else None
    if value is not None and is_quantity(value) and value.dimensionless and not np.ndim(value.magnitude):
        return float(si(value))
    return math.nan
