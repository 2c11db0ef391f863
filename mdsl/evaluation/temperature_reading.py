"""Telling a temperature from a rise by the form of an expression, and warning where that is in doubt."""

from contextlib import suppress
from typing import TYPE_CHECKING, Any

from mdsl.errors import Diagnostic, ScriptError, Span
from mdsl.evaluation import temperatures, user_functions
from mdsl.language import tree
from mdsl.units.registry import Quantity, has_offset, is_difference, is_quantity, unit

if TYPE_CHECKING:
    from mdsl.evaluation.expressions import Evaluator


def has_form_of_a_rise(evaluator: "Evaluator", node: tree.Expression) -> bool:
    """As `Evaluator.has_form_of_a_rise`, in one load case."""
    match node:
        case tree.Name():
            return node.name in evaluator.likely_rises
        case tree.Field() if node.name.name in evaluator.cases:
            return evaluator.in_case(node.name.name).has_form_of_a_rise(node.owner)
        case tree.Brackets(inner=inner) | tree.Negation(operand=inner):
            return evaluator.has_form_of_a_rise(inner)
        case tree.Call() if signature := user_functions.signature_of(node, evaluator):
            return user_functions.has_form_of_a_rise(node, signature, evaluator)
        case tree.Call():
            # A branch that is not taken may have no value.
            with suppress(ScriptError):
                return all(map(evaluator.has_form_of_a_rise, tree.passed_on(node)))
        case tree.Chain() if node.operators[0] in "*/":
            factors = evaluator.factors_of(node)
            heating = temperatures.is_heat_over_capacity([value for _, value in factors])
            return heating or any(evaluator.has_form_of_a_rise(factor) for factor, _ in factors)
        case tree.Chain() if node.operators == ("-",):
            if any(isinstance(each, tree.Chain) for each in node.operands):
                # 2*T1 - T2 is a temperature.
                return False
            terms = [(each, evaluator.value_here(each)) for each in node.operands]
            return evaluator.temperature_count(node) != 1 and all(
                temperatures.looks_like_a_temperature(value) and not evaluator.has_form_of_a_rise(term)
                for term, value in terms
            )
    return False


def check_comparison(evaluator: "Evaluator", comparison: tree.Comparison, left: Any, right: Any) -> None:
    """Warn where a likely difference in kelvin is compared with a temperature in °C or °F."""
    for node, value, other in ((comparison.left, left, right), (comparison.right, right, left)):
        if temperatures.is_on_a_scale(other) and evaluator.is_likely_rise(node, value):
            message = f"{node.span.text} is compared as a temperature, though it looks like a difference"
            help = "write a limit on a rise in K or delta_degF, or both temperatures in one unit"
            evaluator.warn(Diagnostic("warning", message, help, node.span))


def temperatures_cancel(evaluator: "Evaluator", node: tree.Chain, values: list[Any]) -> bool:
    """Whether this is a temperature less a temperature, which the unit kelvin alone does not tell."""
    counts = [evaluator.temperature_count(each) for each in node.operands]
    if node.operators[0] in "*/" or not any(counts) or evaluator.is_typed_temperature(node):
        return False
    # Any other term in kelvin may be a temperature, as in T1 - T2 + 300 K.
    return not any(
        temperatures.is_in_kelvin(value) for value, count in zip(values, counts, strict=True) if not count
    )


def with_temperatures_read(evaluator: "Evaluator", node: tree.Chain, values: list[Any]) -> list[Any]:
    """The operands of a chain, with each typed temperature in the form that the others call for."""
    scale = next((each.units for each in values if temperatures.is_on_a_scale(each)), None)
    values = list(values)
    for index, operand in enumerate(node.operands):
        value = values[index]
        if not temperatures.is_in_degrees(value) or is_difference(value.units):
            continue
        if not evaluator.is_typed_temperature(operand):
            if index and node.operators[index - 1] == "-" and scale is not None:
                _check_subtracted(evaluator, operand, value)
            continue
        if scale is not None and node.operators[0] in "+-":
            values[index] = value.to(scale)
        elif has_offset(value.units) and any(map(temperatures.is_per_degree, values)):
            values[index] = temperatures.as_rise(value)
            _not_a_rise(
                evaluator, operand.span, "here its degrees are taken as a rise from zero on its scale"
            )
    return values


def _check_subtracted(evaluator: "Evaluator", node: tree.Expression, value: Quantity) -> None:
    if temperatures.looks_like_a_temperature(value) and not evaluator.has_form_of_a_rise(node):
        message = f"{node.span.text} is subtracted as a difference, though it looks like a temperature"
        help = "convert a temperature with -> degC first, or write a difference in delta_degC"
        evaluator.warn(Diagnostic("warning", message, help, node.span))


def _not_a_rise(evaluator: "Evaluator", span: Span, consequence: str) -> None:
    message = f"{span.text} is a temperature, not a difference; {consequence}"
    evaluator.warn(Diagnostic("warning", message, temperatures.WRITE_A_DIFFERENCE, span))


def check_product(evaluator: "Evaluator", known: list[tuple[tree.Expression, Quantity]]) -> None:
    """Warn where a per-degree coefficient multiplies a temperature that was converted to kelvin."""
    if any(temperatures.is_per_degree(value) for _, value in known):
        for node, value in known:
            if value.units == unit("kelvin") and evaluator.is_typed_temperature(node):
                _not_a_rise(evaluator, node.span, "here it counts as a rise from absolute zero")


def may_be_a_temperature(factors: list[Any]) -> bool:
    if not any(map(temperatures.may_give_a_temperature, factors)):
        return False
    return not any(is_quantity(each) and is_difference(each.units) for each in factors)
