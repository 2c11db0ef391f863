"""What a value was made from, which its number and unit do not tell, and how each operator combines that."""

import math
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any, NamedTuple

from mdsl.calculation.rows import is_one_value
from mdsl.evaluation import temperatures
from mdsl.evaluation.cases import each_value
from mdsl.evaluation.lists import ValueList
from mdsl.evaluation.pending import Unknown
from mdsl.language import tree
from mdsl.units.kinds import LENGTH, System, kind_of, system_of
from mdsl.units.registry import Unit, has_offset, is_quantity, si, unit

# These functions give one of their arguments, or a value between two.
_PICK_ONE = ("abs", "min", "max", "if", "lookup", "interp", "round", "ceil", "floor")
_LOOK_UPS = ("lookup", "interp")
# The arguments that a function's value is made of, where the others only choose among them.
_PASSED_ON = {
    "if": slice(1, None),
    **dict.fromkeys(_LOOK_UPS, slice(2, None)),
    **dict.fromkeys(("round", "ceil", "floor"), slice(1)),
}


class Origin(NamedTuple):
    # How many temperatures in °C or °F the value holds: 1 in 2*T1 - T2, 0 in T1 - T2, NaN if that is unclear.
    temperatures: float = 0.0
    # Whether its expression has the form of a rise, as 700 K - 300 K or heat over a heat capacity has.
    is_rise: bool = False
    # Whether pi went into it, so that a bare number can be taken as radians.
    from_pi: bool = False
    # Whether pi stands anywhere in its expression, even where it only chooses, as in a condition.
    mentions_pi: bool = False
    # Whether it is a list, which a pending value does not show.
    is_list: bool = False
    # The system of units of the first length that went into it.
    lengths_in: System | None = None
    # The load cases that it was taken from, so that it cannot be read as another case's.
    cases: frozenset[str] = frozenset()

    def kept_with(self, value: Any) -> "Origin":
        """What a variable keeps. Only a value in kelvin can be either a temperature or a rise."""
        in_kelvin = any(map(temperatures.is_in_kelvin, each_value(value)))
        return self if in_kelvin else self._replace(temperatures=0.0, is_rise=False)


class Evaluated(NamedTuple):
    """An expression with its value and origin. The value is None if it was not worked out."""

    node: tree.Expression
    value: Any
    origin: Origin

    @property
    def is_typed_temperature(self) -> bool:
        """Whether a temperature in °C or °F went into it, with no other subtracted from it."""
        return self.origin.temperatures != 0

    @property
    def is_likely_rise(self) -> bool:
        """Whether a value in kelvin, which may be either, is more likely a difference than a temperature."""
        if not temperatures.is_in_kelvin(self.value) or self.origin.temperatures == 1:
            return False
        return temperatures.looks_like_a_rise(self.value) or self.origin.is_rise


@cache
def _system_of_length(units: Unit) -> System | None:
    return system_of(units) if kind_of(units) == LENGTH else None


def of_literal(node: tree.Literal) -> Origin:
    if node.units is None:
        return Origin()
    return Origin(float(has_offset(node.units.unit)), lengths_in=_system_of_length(node.units.unit))


def of_variable(kept: Origin, value: Any) -> Origin:
    """The origin that a variable kept, with what its value shows."""
    kept = kept._replace(mentions_pi=kept.from_pi)
    for each in reversed([*each_value(value)]):
        if isinstance(each, ValueList):
            kept, each = kept._replace(is_list=True), each.items[0]
        # A length that was computed is in metres, whatever went into it.
        elif (is_quantity(each) or isinstance(each, Unknown)) and each.units != unit("m"):
            kept = kept._replace(lengths_in=_system_of_length(each.units) or kept.lengths_in)
        if temperatures.is_on_a_scale(each):
            kept = kept._replace(temperatures=1.0)
    return kept


def joined(origins: Sequence[Origin]) -> Origin:
    """For a value that is made of others, by an operator that has no rule for temperatures."""
    return Origin(
        from_pi=any(each.from_pi for each in origins),
        mentions_pi=any(each.mentions_pi for each in origins),
        is_list=any(each.is_list for each in origins),
        lengths_in=next((each.lengths_in for each in origins if each.lengths_in), None),
        cases=frozenset().union(*(each.cases for each in origins)),
    )


def of_operands(operands: Iterable[Evaluated]) -> Origin:
    return joined([each.origin for each in operands])


def across_cases(origins: Sequence[Origin]) -> Origin:
    """For a value that was worked out once in each load case."""
    counts = {each.temperatures for each in origins}
    return joined(origins)._replace(
        temperatures=counts.pop() if len(counts) == 1 else math.nan,
        is_rise=all(each.is_rise for each in origins),
    )


def of_condition(operands: Iterable[Evaluated]) -> Origin:
    return of_operands(operands)._replace(from_pi=False, is_list=False)


def of_list(items: Sequence[Evaluated]) -> Origin:
    return of_operands(items)._replace(temperatures=_shared_count(items), is_list=True)


def of_sum(operators: Sequence[str], terms: Sequence[Evaluated]) -> Origin:
    signed = zip(("+", *operators), (each.origin.temperatures for each in terms), strict=True)
    count = round(sum(each if sign == "+" else -each for sign, each in signed), 12)
    # A rise is one plain temperature less another: 2*T1 - T2 is a temperature.
    is_rise = tuple(operators) == ("-",) and count != 1 and all(map(_is_plain_temperature, terms))
    return of_operands(terms)._replace(temperatures=count, is_rise=is_rise)


def _is_plain_temperature(term: Evaluated) -> bool:
    if isinstance(term.node, tree.Chain) or term.origin.is_rise:
        return False
    return temperatures.looks_like_a_temperature(term.value)


def of_product(operators: Sequence[str], operands: Sequence[Evaluated]) -> Origin:
    origin = of_operands(operands)
    if not any(each.is_typed_temperature for each in operands):
        return origin
    count = 1.0 if sum(each.is_typed_temperature for each in operands) == 1 else math.nan
    for symbol, each in zip(("*", *operators), operands, strict=True):
        factor = each.origin.temperatures or _plain_number(each)
        if symbol == "/":
            factor = math.nan if each.is_typed_temperature or not factor else 1 / factor
        count *= factor
    return origin._replace(temperatures=count)


def _plain_number(factor: Evaluated) -> float:
    """The value of a number or a variable that has no unit. Anything else gives NaN."""
    is_plain = isinstance(factor.node, tree.Literal | tree.Name) and is_one_value(factor.value)
    return float(si(factor.value)) if is_plain and factor.value.dimensionless else math.nan


def is_rise_by_factors(factors: Sequence[Evaluated]) -> bool:
    """`factors` are all those of a product, through any brackets."""
    values = [each.value for each in factors]
    return any(each.origin.is_rise for each in factors) or temperatures.is_heat_over_capacity(values)


def of_built_in_call(node: tree.Call, arguments: Sequence[Evaluated]) -> Origin:
    name, origin = node.function.name, of_operands(arguments)
    passed_on = arguments[_PASSED_ON.get(name, slice(None))]
    item_by_item = arguments[:1] if name in _LOOK_UPS else arguments
    count = _shared_count(passed_on)
    return origin._replace(
        temperatures=count if name in _PICK_ONE or count == 0 else math.nan,
        is_rise=all(each.origin.is_rise for each in passed_on),
        from_pi=any(each.origin.from_pi for each in passed_on),
        is_list=of_operands(item_by_item).is_list and not reduces(node),
    )


def reduces(node: tree.Call) -> bool:
    """Whether the call gives one value for a whole list, or for all the load cases."""
    return node.function.name in ("min", "max", "sum") and len(node.arguments) == 1


def _shared_count(operands: Iterable[Evaluated]) -> float:
    counts = {each.origin.temperatures for each in operands} - {0.0} or {0.0}
    return counts.pop() if len(counts) == 1 else math.nan
