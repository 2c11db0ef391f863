"""Reading a value in kelvin as a temperature or as a rise, and warning where that is in doubt."""

from collections.abc import Callable, Sequence
from typing import Any

from mdsl.errors import Diagnostic, Span, warning
from mdsl.evaluation import temperatures
from mdsl.evaluation.origin import Evaluated, Origin
from mdsl.units.registry import has_offset, is_difference, is_quantity, unit

Warn = Callable[[Diagnostic], None]


def check_comparison(left: Evaluated, right: Evaluated, warn: Warn) -> None:
    """Warn where a likely difference in kelvin is compared with a temperature in °C or °F."""
    for side, other in ((left, right), (right, left)):
        if temperatures.is_on_a_scale(other.value) and side.is_likely_rise:
            message = "{text} is compared as a temperature, though it looks like a difference"
            help = "write a limit on a rise in K or delta_degF, or both temperatures in one unit"
            warn(warning("rise-as-temperature", message, help, side.node.span, text=side.node.span.text))


def temperatures_cancel(terms: Sequence[Evaluated], total: Origin) -> bool:
    """Whether a sum is a temperature less a temperature, which the unit kelvin alone does not tell."""
    if total.temperatures != 0 or not any(each.is_typed_temperature for each in terms):
        return False
    # Any other term in kelvin may be a temperature, as in T1 - T2 + 300 K.
    return not any(temperatures.is_in_kelvin(each.value) for each in terms if not each.is_typed_temperature)


def with_temperatures_read(operators: Sequence[str], operands: Sequence[Evaluated], warn: Warn) -> list[Any]:
    """The values of a sum or product, with each typed temperature in the form that the others call for."""
    values = [each.value for each in operands]
    scale = next((each.units for each in values if temperatures.is_on_a_scale(each)), None)
    for index, operand in enumerate(operands):
        value = operand.value
        if not temperatures.is_in_degrees(value) or is_difference(value.units):
            continue
        if not operand.is_typed_temperature:
            if index and operators[index - 1] == "-" and scale is not None:
                _check_subtracted(operand, warn)
        elif scale is not None and operators[0] in "+-":
            values[index] = value.to(scale)
        elif has_offset(value.units) and any(map(temperatures.is_per_degree, values)):
            values[index] = temperatures.as_rise(value)
            warn(
                _not_a_rise(operand.node.span, "here its degrees are taken as a rise from zero on its scale")
            )
    return values


def _check_subtracted(term: Evaluated, warn: Warn) -> None:
    if temperatures.looks_like_a_temperature(term.value) and not term.origin.is_rise:
        message = "{text} is subtracted as a difference, though it looks like a temperature"
        help = "convert a temperature with -> degC first, or write a difference in delta_degC"
        warn(warning("temperature-as-rise", message, help, term.node.span, text=term.node.span.text))


def _not_a_rise(span: Span, consequence: str) -> Diagnostic:
    message = f"{{text}} is a temperature, not a difference; {consequence}"
    return warning("temperature-as-rise", message, temperatures.WRITE_A_DIFFERENCE, span, text=span.text)


def check_product(known: Sequence[Evaluated], warn: Warn) -> None:
    """Warn where a per-degree coefficient multiplies a temperature that was converted to kelvin."""
    if any(temperatures.is_per_degree(each.value) for each in known):
        for each in known:
            if each.value.units == unit("kelvin") and each.is_typed_temperature:
                warn(_not_a_rise(each.node.span, "here it counts as a rise from absolute zero"))


def may_be_a_temperature(factors: list[Any]) -> bool:
    if not any(map(temperatures.may_give_a_temperature, factors)):
        return False
    return not any(is_quantity(each) and is_difference(each.units) for each in factors)
