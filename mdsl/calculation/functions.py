"""The declaration of a function, and the one table of those that scripts and formulas share."""

import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import reduce
from types import MappingProxyType
from typing import Literal, NamedTuple

import numpy as np

from mdsl.arrays import Condition, Floats, Numbers
from mdsl.calculation import stepwise
from mdsl.calculation.parameters import Declared
from mdsl.calculation.refusals import require
from mdsl.units.registry import Q, Quantity, Unit, unit

_MANY = 1000


@dataclass(frozen=True, kw_only=True)
class Function(Declared):
    """A function that a script can call, as in `disc_area(20 mm)`.

    `evaluate` gets one quantity for each argument, in order, and returns a quantity or a plain number.
    A magnitude is a scalar or an array with one entry for each row of a table or trial of `solve`, so
    use numpy and not `if`. Refuse rows with `require`. A temperature arrives in kelvin.

    With `parameters`, each argument is checked against its parameter's kind and limits, and a bad one
    is a `ScriptError`. The last parameters may be left out of a call if they have defaults. Without
    `parameters`, a call takes from `fewest` to `most` arguments of any kind.

    Any other exception from `evaluate`, or a result that is not a finite real number, is a `PluginError`.
    """

    evaluate: Callable[..., Quantity | Numbers]
    fewest: int = 1
    most: int = 1

    @property
    def argument_counts(self) -> range:
        """How many arguments a call may have."""
        if not self.parameters:
            return range(self.fewest, self.most + 1)
        needed = [place for place, each in enumerate(self.parameters, 1) if each.default is None]
        return range(max(needed, default=0), len(self.parameters) + 1)


class Domain(NamedTuple):
    """The arguments that a function is defined for, and the error for the others."""

    holds: Callable[[Floats], Condition]
    message: str


@dataclass(frozen=True, kw_only=True)
class MathFunction(Function):
    """A function whose arguments share one unit, so that a formula can run it on bare numbers."""

    on_numbers: Callable[..., Floats]
    takes: Literal["any", "angle", "number"]
    result_unit: Callable[[Unit], Unit]


@dataclass(frozen=True, kw_only=True)
class ListFunction(Function):
    """A function that takes lists whole. Its `evaluate` gets bare numbers, once their units agree."""


@dataclass(frozen=True, kw_only=True)
class RoundingFunction(Function):
    """Its `evaluate` gets a count of steps, and gives a whole count."""


def _same(units: Unit) -> Unit:
    return units


def _root(units: Unit) -> Unit:
    return units**0.5


def _number(_: Unit) -> Unit:
    return unit("")


def _angle(_: Unit) -> Unit:
    return unit("rad")


def _hypot(*values: Floats) -> Floats:
    length: Floats = np.sqrt(reduce(operator.add, map(np.square, values)))
    return length


def _least(*values: Floats) -> Floats:
    return reduce(np.minimum, values)


def _largest(*values: Floats) -> Floats:
    return reduce(np.maximum, values)


def _math(
    example: str,
    help: str,
    on_numbers: Callable[..., Floats],
    takes: Literal["any", "angle", "number"],
    result_unit: Callable[[Unit], Unit],
    domain: Domain | None = None,
    counts: tuple[int, int] = (1, 1),
) -> MathFunction:
    def evaluate(*values: Quantity) -> Quantity:
        numbers = [np.asarray(each.magnitude) for each in values]
        if domain:
            require(domain.holds(numbers[0]), domain.message)
        return Q(on_numbers(*numbers)[()], result_unit(values[0].units))

    return MathFunction(
        name=example.partition("(")[0],
        help=help,
        example=example,
        evaluate=evaluate,
        fewest=counts[0],
        most=counts[1],
        on_numbers=on_numbers,
        takes=takes,
        result_unit=result_unit,
    )


_NOT_NEGATIVE = Domain(lambda x: x >= 0, "the square root of a negative value is not real")
_POSITIVE = Domain(lambda x: x > 0, "a logarithm needs a positive number, not zero or a negative one")
_UP_TO_ONE = Domain(lambda x: np.abs(x) <= 1, "asin and acos need a number from -1 to 1")
_NO_RIGHT_ANGLE = Domain(lambda x: np.abs(np.cos(x)) > 1e-15, "the tangent of a right angle is not finite")
_SEVERAL = (2, _MANY)

_FUNCTIONS = (
    _math("sqrt(4 mm^2)", "The square root.", np.sqrt, "any", _root, _NOT_NEGATIVE),
    _math("abs(-3 kN)", "The size, without the sign.", np.abs, "any", _same),
    _math("min(1 in, 20 mm)", "The least value.", _least, "any", _same, counts=_SEVERAL),
    _math("max(1 in, 20 mm)", "The largest value.", _largest, "any", _same, counts=_SEVERAL),
    _math("hypot(3 kN, 4 kN)", "The root of the sum of the squares.", _hypot, "any", _same, counts=_SEVERAL),
    _math("sin(30 deg)", "The sine of an angle.", np.sin, "angle", _number),
    _math("cos(30 deg)", "The cosine of an angle.", np.cos, "angle", _number),
    _math("tan(30 deg)", "The tangent of an angle.", np.tan, "angle", _number, _NO_RIGHT_ANGLE),
    _math("asin(0.5)", "The angle that has this sine.", np.arcsin, "number", _angle, _UP_TO_ONE),
    _math("acos(0.5)", "The angle that has this cosine.", np.arccos, "number", _angle, _UP_TO_ONE),
    _math("atan(0.5)", "The angle that has this tangent.", np.arctan, "number", _angle),
    _math("atan2(3 kN, 4 kN)", "The angle to a point (y, x).", np.arctan2, "any", _angle, counts=(2, 2)),
    _math("exp(2)", "The number e to a power.", np.exp, "number", _number),
    _math("ln(2)", "The natural logarithm.", np.log, "number", _number, _POSITIVE),
    _math("log10(2)", "The logarithm to base 10.", np.log10, "number", _number, _POSITIVE),
)  # fmt: skip
MATH_FUNCTIONS: Mapping[str, MathFunction] = MappingProxyType({each.name: each for each in _FUNCTIONS})


def _declared(
    kind: type[Function], example: str, help: str, evaluate: Callable[..., Floats], *counts: int
) -> Function:
    name = example.partition("(")[0]
    return kind(name=name, help=help, example=example, evaluate=evaluate, fewest=counts[0], most=counts[-1])


# The evaluator works out each branch only for the rows that take it.
IF = _declared(Function, "if(2 > 1, 5 mm, 8 mm)", "One of two values, by a condition.", np.where, 3)
SUM = _declared(
    ListFunction, "sum([2, 3] kN)", "The total of a list, or over the cases.", stepwise.total, 1, _MANY
)
_OF_SCRIPTS_ONLY = (
    IF,
    SUM,
    _declared(
        ListFunction,
        "lookup(25 mm, [22, 30] mm, [6, 8] mm)",
        "The value at the first key that is not below x.",
        stepwise.look_up,
        3,
    ),
    _declared(
        ListFunction,
        "interp(26 mm, [22, 30] mm, [6, 8] mm)",
        "The value at x, on a straight line between keys.",
        stepwise.interpolate,
        3,
    ),
    _declared(
        RoundingFunction, "round(31.2 mm, 5 mm)", "The nearest multiple of a step.", stepwise.nearest, 1, 2
    ),
    _declared(
        RoundingFunction, "ceil(31.2 mm, 5 mm)", "The next multiple of a step, upward.", stepwise.upward, 1, 2
    ),
    _declared(
        RoundingFunction,
        "floor(31.2 mm, 5 mm)",
        "The next multiple of a step, downward.",
        stepwise.downward,
        1,
        2,
    ),
)
BUILT_IN_FUNCTIONS: Mapping[str, Function] = MappingProxyType(
    {**MATH_FUNCTIONS, **{each.name: each for each in _OF_SCRIPTS_ONLY}}
)
