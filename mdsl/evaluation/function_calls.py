"""Calling a function on quantities, with its arguments and its result checked."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from mdsl.calculation.functions import SUM, Function, ListFunction, MathFunction, RoundingFunction
from mdsl.calculation.parameters import Parameter
from mdsl.calculation.refusals import blaming, require
from mdsl.calculation.row_mixing import require_rows_apart
from mdsl.calculation.rows import count_rows, take
from mdsl.calculation.stepwise import equal
from mdsl.errors import Code, PluginError, ScriptError
from mdsl.evaluation import arithmetic, temperatures
from mdsl.evaluation.lists import ValueList, item_by_item
from mdsl.evaluation.parameter_values import checked_value
from mdsl.language import tree
from mdsl.results.copies import unshared
from mdsl.units import kinds
from mdsl.units.display import describe
from mdsl.units.registry import Q, Quantity, coherent, has_offset, is_difference, is_quantity, si, unit


def call(function: Function, radians_meant: bool, *values: object) -> Any:
    """The function's value. With `radians_meant`, a bare number may stand for an angle."""
    with np.errstate(all="ignore"):
        if goes_over_items(function) and len(values) == 1:
            return _call_on_items(function, radians_meant, values[0])
        if isinstance(function, ListFunction) and function is not SUM:
            return _call_look_up(function, radians_meant, *values)
        if any(each.many for each in function.parameters):
            raise PluginError(
                f"the function {function.name} has a parameter with many=True, which is for commands"
            )
        if function is SUM:
            # The sum of two lists could be meant item by item, or as one total.
            return _call_on_values(function, radians_meant, *values)
        return item_by_item(partial(_call_on_values, function, radians_meant), *values)


def wrong_count(node: tree.Call, counts: range, help: str = "") -> ScriptError:
    fewest, most = ({0: "no", 1: "one", 2: "two"}.get(each, str(each)) for each in (counts[0], counts[-1]))
    wanted = most if fewest == most else f"{fewest} to {most}"
    message = f"{node.function.name} takes {wanted} argument{'' if wanted == 'one' else 's'}"
    return ScriptError(message, help, node.span, code=Code.ARGUMENT)


def goes_over_items(function: Function) -> bool:
    """Whether one argument is enough, if it is a list or differs between load cases."""
    return function is SUM or (isinstance(function, MathFunction) and function.name in ("min", "max"))


def over_equal_cases(function: Function, on_list: Callable[[Any], Any], count: int, value: object) -> Any:
    """`min`, `max` or `sum` of a list, or of a value that is the same in each of `count` load cases."""
    if isinstance(value, ValueList):
        return on_list(value)
    if function is SUM and count > 1:
        message = "this value does not differ by load case, so sum cannot tell how often to count it"
        help = f"multiply it by {count} to count it in every case, or leave out sum to count it once"
        raise ScriptError(message, help, code=Code.ARGUMENT)
    return on_list(ValueList((arithmetic.as_quantity(value),)))


def _call_on_items(function: Function, radians_meant: bool, value: object) -> Quantity:
    if not isinstance(value, ValueList):
        message = (
            f"{function.name} takes two or more arguments, one list, or one value that differs by load case"
        )
        raise ScriptError(message, code=Code.ARGUMENT)
    return _call_on_values(function, radians_meant, *value.items)


def _call_on_values(function: Function, radians_meant: bool, *values: object) -> Quantity:
    arguments = [arithmetic.as_quantity(each) for each in values]
    if function is SUM:
        terms = arithmetic.alike(arguments, "add", radians_meant)
        total = arithmetic.finite(Q(function.evaluate(*map(si, terms)), terms[0].units), terms)
        return temperatures.marked_if_difference(total, arguments)
    if isinstance(function, RoundingFunction):
        return _call_rounding(function, radians_meant, *arguments)
    if not isinstance(function, MathFunction):
        return _call_plugin(function, radians_meant, arguments)
    if goes_over_items(function) and any(map(temperatures.is_on_a_scale, arguments)):
        readings = arithmetic.in_one_unit(arguments, f"take {function.name} of", radians_meant)
        return _as_quantity(function.evaluate(*readings))
    return _call_math(function, radians_meant, arguments)


def _call_rounding(
    function: Function, radians_meant: bool, value: Quantity, step: Quantity | None = None
) -> Quantity:
    if step is None and not arithmetic.is_bare(value):
        message = f"{function.name} needs a step for {describe(value)}, since the result depends on the unit"
        raise ScriptError(message, f"give one, as in {function.example}", code=Code.ARGUMENT)
    step = Q(1.0) if step is None else step
    size, interval = arithmetic.alike([value, step], "round with", radians_meant)
    require(np.greater(si(interval), 0), f"the step of {function.name} must be positive")
    count = function.evaluate(np.asarray(si(size) / si(interval)))
    rounded = arithmetic.finite(Q(count * si(interval), size.units), [size])
    return temperatures.marked_if_difference(rounded, [value])


def _call_look_up(function: Function, radians_meant: bool, *arguments: Any) -> Any:
    name, (x, keys, values) = function.name, arguments
    if not (isinstance(keys, ValueList) and isinstance(values, ValueList)):
        message = f"{name} takes a value, a list of keys and a list of values"
        raise ScriptError(message, f"for example {function.example}", code=Code.ARGUMENT)
    if len(keys.items) != len(values.items):
        message = f"{name} has {len(keys.items)} keys but {len(values.items)} values"
        raise ScriptError(message, "give one value for each key", code=Code.ARGUMENT)
    results = arithmetic.in_one_unit(values.items, "list", radians_meant)

    def value_at(place: Quantity) -> Quantity:
        at, *bounds = arithmetic.comparable([place, *keys.items], radians_meant)
        for lower, upper in pairwise(bounds):
            require(np.less(lower, upper), f"the keys of {name} must rise from first to last")
        inside = np.less_equal(at, bounds[-1]) | equal(at, bounds[-1])
        require(
            inside, "{x} is outside the table: it is past the last key, {key}", x=place, key=keys.items[-1]
        )
        if name == "interp":
            inside = np.greater_equal(at, bounds[0]) | equal(at, bounds[0])
            require(
                inside,
                "{x} is outside the table: it is below the first key, {key}",
                x=place,
                key=keys.items[0],
            )
        return Q(function.evaluate(at, bounds, [each.magnitude for each in results]), results[0].units)

    return item_by_item(value_at, x)


def _call_math(function: MathFunction, radians_meant: bool, arguments: Sequence[Quantity]) -> Quantity:
    name = function.name
    operands = arithmetic.alike(arguments, f"take {name} of", radians_meant)
    if function.takes == "angle":
        arithmetic.as_angle(operands[0], name, radians_meant)
    if function.takes == "number" and not kinds.NUMBER.suits(operands[0]):
        message = f"{name} needs a plain number; this is {describe(operands[0])}"
        raise ScriptError(message, code=Code.DIMENSION)
    result = arithmetic.finite(arithmetic.as_quantity(function.evaluate(*operands)), operands)
    # The root of a square may be either a temperature or a difference.
    return result if name == "sqrt" else temperatures.marked_if_difference(result, arguments)


def _call_plugin(function: Function, radians_meant: bool, arguments: Sequence[Quantity]) -> Quantity:
    if function.parameters:
        arguments = _checked(function.parameters, radians_meant, arguments)
    operands = [each.to(unit("kelvin")) if has_offset(each.units) else coherent(each) for each in arguments]
    plugin = f"the function {function.name}"
    with blaming(plugin):
        result = _as_quantity(function.evaluate(*unshared(operands)))
    numbers = np.asarray(result.magnitude)
    if numbers.dtype.kind not in "fiub":
        raise PluginError(f"{plugin} gave a value that is not a real number")
    if numbers.shape not in ((), np.broadcast_shapes(*(np.shape(each.magnitude) for each in operands))):
        raise PluginError(f"{plugin} must give one value for each row")
    if not np.isfinite(numbers).all():
        raise PluginError(f"{plugin} gave {'NaN' if np.isnan(numbers).any() else 'infinity'}")
    result = Q(numbers.astype(float)[()], result.units)
    if not numbers.ndim and count_rows(tuple(operands)):
        _require_rows_apart(function, plugin, tuple(operands), result)
    if not temperatures.is_in_degrees(result):
        return arithmetic.finite(result, operands)
    degrees = [each for each in arguments if temperatures.is_in_degrees(each)]
    only_differences = degrees and all(is_difference(each.units) for each in degrees)
    return temperatures.as_rise(result) if only_differences and temperatures.is_in_kelvin(result) else result


def _require_rows_apart(
    function: Function, plugin: str, operands: tuple[Quantity, ...], result: Quantity
) -> None:
    def alone(row: int) -> Quantity:
        return _as_quantity(function.evaluate(*take(operands, row)))

    with blaming(plugin):
        require_rows_apart(plugin, operands, alone, result, si)


def _as_quantity(value: Any) -> Quantity:
    quantity: Quantity = value if is_quantity(value) else Q(value)
    return quantity


def _checked(
    parameters: Sequence[Parameter], radians_meant: bool, arguments: Sequence[Quantity]
) -> list[Quantity]:
    """The arguments as a command would take them, followed by the defaults of those left out."""
    given = [
        checked_value(parameter, radians_meant, value) if parameter.kinds else value
        for parameter, value in zip(parameters, arguments, strict=False)
    ]
    defaults = [each.default for each in parameters[len(arguments) :]]
    return given + [_as_quantity(each) for each in defaults]
