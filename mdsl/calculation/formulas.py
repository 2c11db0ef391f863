"""A worksheet's formulas: parsed once, checked for dimensions once, then run on bare SI arrays.

The text comes from mdsl's and its plugins' code, never from a script.
"""

import operator
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple, cast

import numpy as np

from mdsl.arrays import Floats, Numbers
from mdsl.calculation.functions import MATH_FUNCTIONS, MathFunction
from mdsl.calculation.rows import CACHE_BLOCK, blocks
from mdsl.errors import ScriptError
from mdsl.language import tree
from mdsl.language.parser import parse_formula
from mdsl.units.registry import Q, Quantity, Unit, coherent_unit, has_offset, is_quantity, unit, unit_key

Kernel = Callable[[Sequence[Floats]], Floats]

# They work on numbers and on units alike.
_OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
}


class _Plan(NamedTuple):
    factors_to_si: list[float]
    result_unit: Unit


class Formula:
    """An expression of names, numbers, `pi` and the built-in functions. No name in it is a unit.

    `names` are its inputs, in the order of their first use. Other text raises `ValueError`.
    """

    def __init__(self, text: str):
        self.text = text
        try:
            self.expression = parse_formula(text)
        except ScriptError as error:
            raise ValueError(f"cannot read the formula {text}: {error.diagnostic.message}") from None
        self.names = list(dict.fromkeys(_inputs(self.expression)))
        self._kernel = self._compile(self.expression)
        self._plans: dict[tuple[Hashable, ...], _Plan] = {}

    def evaluate(self, inputs: Sequence[Quantity | Numbers]) -> Quantity:
        """The value for `inputs`, which are in the order of `names` and broadcast as numpy's arrays do.

        Raises `ValueError` if the dimensions disagree, or for a temperature in °C or °F.
        """
        quantities = [_as_quantity(value) for value in inputs]
        key = tuple(map(unit_key, quantities))
        if (plan := self._plans.get(key)) is None:
            plan = self._plans[key] = self._plan([value.units for value in quantities])
        factors, result_unit = plan
        numbers = [np.asarray(value.magnitude, dtype=np.float64) for value in quantities]
        count = max([number.size for number in numbers], default=1)
        with np.errstate(all="ignore"):
            if count <= 2 * CACHE_BLOCK or any(number.ndim > 1 for number in numbers):
                return Q(self._kernel(_scaled(numbers, factors))[()], result_unit)
            first = quantities[0].units
            if len(set(key)) == 1 and first.dimensionality and result_unit == coherent_unit(first)[1]:
                # The inputs and the result share one unit, so the long arrays need no conversion.
                factors, result_unit = [1.0] * len(key), first
            return Q(self._in_blocks(numbers, factors, count), result_unit)

    def _in_blocks(self, numbers: Sequence[Floats], factors: Sequence[float], count: int) -> Floats:
        """A block of rows at a time, so that partial results take little memory and stay in the cache."""
        result = np.empty(count)
        for rows in blocks(count):
            block = [number[rows] if number.size > 1 else number.reshape(()) for number in numbers]
            result[rows] = self._kernel(_scaled(block, factors))
        return result

    def _plan(self, units: Sequence[Unit]) -> _Plan:
        if any(map(has_offset, units)):
            raise ValueError(f"{self.text} needs its temperatures in kelvin or as plain numbers")
        in_si = [coherent_unit(each) for each in units]
        si_units = {name: si_unit for name, (_, si_unit) in zip(self.names, in_si, strict=True)}
        return _Plan([factor for factor, _ in in_si], coherent_unit(self._unit(self.expression, si_units))[1])

    def _compile(self, node: tree.Expression) -> Kernel:
        match node:
            case tree.Literal():
                return _constant(node.number)
            case tree.Name(name="pi"):
                return _constant(np.pi)
            case tree.Name():
                return operator.itemgetter(self.names.index(node.name))
            case tree.Brackets():
                return self._compile(node.inner)
            case tree.Negation():
                operand = self._compile(node.operand)
                return lambda values: -operand(values)
            case tree.Power() if _is_number(node.exponent, 2):
                base = self._compile(node.base)
                return lambda values: np.square(base(values))
            case tree.Power():
                base, exponent = self._compile(node.base), self._compile(node.exponent)
                return lambda values: base(values) ** exponent(values)
            case tree.Chain():
                return _chain(node.operators, [self._compile(each) for each in node.operands])
            case tree.Call():
                function, arguments = _function(node).on_numbers, [*map(self._compile, node.arguments)]
                return lambda values: function(*(argument(values) for argument in arguments))
        raise ValueError(f"a formula cannot hold {node.span.text}")

    def _unit(self, node: tree.Expression, units: Mapping[str, Unit]) -> Unit:
        match node:
            case tree.Name() if node.name != "pi":
                return units[node.name]
            case tree.Brackets(inner=inner) | tree.Negation(operand=inner):
                return self._unit(inner, units)
            case tree.Chain() if node.operators[0] in "+-":
                return self._shared_unit(node.operands, units)
            case tree.Chain():
                product = self._unit(node.operands[0], units)
                for symbol, operand in zip(node.operators, node.operands[1:], strict=True):
                    product = coherent_unit(_OPERATORS[symbol](product, self._unit(operand, units)))[1]
                return product
            case tree.Power():
                return self._unit_of_power(node, units)
            case tree.Call():
                function = _function(node)
                wanted = None if function.takes == "any" else unit("")
                return function.result_unit(self._shared_unit(node.arguments, units, wanted))
        return unit("")

    def _unit_of_power(self, node: tree.Power, units: Mapping[str, Unit]) -> Unit:
        base = self._unit(node.base, units)
        self._shared_unit([node.exponent], units, unit(""))
        if base == unit(""):
            return base
        if any(_inputs(node.exponent)):
            raise ValueError(f"in {self.text}, a value with a unit needs a fixed number as its power")
        return base ** float(self._compile(node.exponent)([]))

    def _shared_unit(
        self, nodes: Sequence[tree.Expression], units: Mapping[str, Unit], wanted: Unit | None = None
    ) -> Unit:
        """The unit of values that must have one dimension. A 0 suits any."""
        given = [] if wanted is None else [wanted]
        given += [self._unit(each, units) for each in nodes if not _is_number(each, 0)]
        if any(each.dimensionality != given[0].dimensionality for each in given):
            raise ValueError(f"the dimensions in {self.text} do not agree")
        return given[0] if given else unit("")


formula = cache(Formula)


def with_values(text: str, texts_by_name: Mapping[str, str]) -> str:
    """A formula with these texts in place of its names, in brackets where a sign or a unit needs them."""
    pieces, done = [], 0
    for name, stands_alone in _names(formula(text).expression, stands_alone=True):
        if (value := texts_by_name.get(name.name)) is not None:
            is_plain = value.replace(".", "").isdigit()
            pieces += [text[done : name.span.start], value if stands_alone or is_plain else f"({value})"]
            done = name.span.end
    return "".join(pieces) + text[done:]


def _names(node: tree.Expression, stands_alone: bool = False) -> Iterator[tuple[tree.Name, bool]]:
    """Each name from left to right, and whether it stands alone, with no operator beside it."""
    match node:
        case tree.Name():
            yield node, stands_alone
        case tree.Brackets():
            yield from _names(node.inner, stands_alone=True)
        case tree.Call():
            for argument in node.arguments:
                yield from _names(argument, stands_alone=True)
        case tree.Negation():
            yield from _names(node.operand)
        case tree.Power():
            yield from _names(node.base)
            yield from _names(node.exponent)
        case tree.Chain():
            for operand in node.operands:
                yield from _names(operand)


def _as_quantity(value: Quantity | Numbers) -> Quantity:
    return cast("Quantity", value) if is_quantity(value) else Q(value)


def _inputs(node: tree.Expression) -> Iterator[str]:
    return (name for name in tree.variables_read(node) if name != "pi")


def _is_number(node: tree.Expression, number: float) -> bool:
    while isinstance(node, tree.Brackets):
        node = node.inner
    return isinstance(node, tree.Literal) and node.number == number


def _function(node: tree.Call) -> MathFunction:
    function = MATH_FUNCTIONS.get(node.function.name)
    # A plugin may join a list of any length into min, max or hypot, so one argument will do there.
    if function is None or (function.fewest == function.most != len(node.arguments)):
        raise ValueError(f"a formula cannot hold {node.span.text}")
    return function


def _constant(number: float) -> Kernel:
    value = np.asarray(number, dtype=float)[()]
    return lambda _: value


def _chain(symbols: Sequence[str], operands: Sequence[Kernel]) -> Kernel:
    first = operands[0]
    rest = [(_OPERATORS[symbol], operand) for symbol, operand in zip(symbols, operands[1:], strict=True)]

    def run(values: Sequence[Floats]) -> Floats:
        total = first(values)
        for combine, operand in rest:
            total = combine(total, operand(values))
        return total

    return run


def _scaled(numbers: Sequence[Floats], factors: Sequence[float]) -> list[Floats]:
    return [each if factor == 1 else each * factor for each, factor in zip(numbers, factors, strict=True)]
