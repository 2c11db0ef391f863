"""Evaluating expressions."""

import copy
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from mdsl.calculation.functions import BUILT_IN_FUNCTIONS, IF, Function
from mdsl.errors import Code, Diagnostic, ScriptError, Span
from mdsl.evaluation import (
    arithmetic,
    asserts,
    case_origins,
    conditions,
    fields,
    function_calls,
    handbook_conversions,
    temperature_counts,
    temperature_reading,
    temperatures,
    user_functions,
)
from mdsl.evaluation.case_reading import DiffersByCase, case_value, in_each_case
from mdsl.evaluation.cases import ByCase, each_value
from mdsl.evaluation.lists import ValueList, item_by_item
from mdsl.evaluation.scope import FunctionCall, Notes, Scope
from mdsl.evaluation.scope import Variable as Variable
from mdsl.evaluation.scope import located as located
from mdsl.language import tree
from mdsl.language.scanner import plain_unit_text
from mdsl.language.vocabulary import LATER_UNITS, is_unit
from mdsl.units import kinds
from mdsl.units.registry import (
    Q,
    Unit,
    has_offset,
    is_angular,
    is_quantity,
    unit,
)
from mdsl.wording import listing, suggestion


def _on_items(span: Span, operation: Callable[..., Any], *operands: Any) -> Any:
    return located(span, partial(item_by_item, operation), *operands)


class Evaluator:
    """Works out expressions.

    A value in kelvin may be a temperature or a difference, and two records help to tell which.
    `converted_temperatures` counts the temperatures in °C or °F that went into each variable in kelvin.
    `likely_rises` names the variables in kelvin whose expression had the form of a rise.

    `places` is asked for a name that is no variable. An evaluator with a `case` sees that load case alone;
    one without works an expression out once for each case, if it reads a value that differs between them.
    `cases` are all that the script has.
    """

    def __init__(
        self,
        variables: Mapping[str, Variable],
        warn: Callable[[Diagnostic], None],
        converted_temperatures: Mapping[str, float] | None = None,
        likely_rises: Container[str] = (),
        functions: Mapping[str, Function] = BUILT_IN_FUNCTIONS,
        places: Callable[[str], Any] | None = None,
        case: str | None = None,
        cases: Sequence[str] = (),
    ):
        self.cases = cases
        self.functions, self._places, self.case = functions, places, case
        # The calls of the script's functions, while `calls_in` gathers them.
        self.calls: list[FunctionCall] | None = None
        # The calls made so far in one expression, by node and case. Telling a rise from a temperature
        # reads a call again, which would otherwise double the work at each level of nesting.
        self.worked_calls: dict[tuple[int, str | None], user_functions.WorkedCall] | None = None
        self._variables, self.warn = variables, warn
        self.converted_temperatures = converted_temperatures or {}
        self.likely_rises = likely_rises

    def value(self, node: tree.Expression) -> Any:
        """A quantity, a list or a result; or one that is pending; or a `ByCase` of those."""
        return self._in_each_case(lambda evaluator: evaluator._value(node))

    def shown(self, node: tree.Shown) -> Any:
        """The value, in the unit after its `->`."""
        return self._in_each_case(lambda evaluator: evaluator.shown_here(node))

    def shown_in(self, node: tree.Shown) -> str | None:
        """The unit after the `->` of a value; or of the script's function, if the value is one call of it."""
        if node.target:
            return plain_unit_text(node.target.span.text)
        call = tree.without_brackets(node.expression)
        if isinstance(call, tree.Call) and user_functions.signature_of(call, self):
            return self._variables[call.function.name].shown_in
        return None

    def asserted(self, statement: tree.Assert) -> Any:
        """An `Asserted`, or one that is pending, or a `ByCase` of those."""
        return self._in_each_case(lambda evaluator: asserts.asserted(statement, evaluator))

    def function_from(self, definition: tree.Definition) -> Variable:
        """The script's function, holding the variables and functions that it reads as they are now."""
        return user_functions.defined(definition, self)

    def calls_in(self, node: tree.Shown) -> tuple[FunctionCall, ...]:
        """The calls of the script's functions that go into a known value, each after those inside it."""
        recorder = self.in_case(self.case)
        calls_made: list[FunctionCall] = []
        recorder.calls = calls_made
        recorder.shown(node)
        return tuple(calls_made)

    def in_case(self, case: str | None) -> "Evaluator":
        twin = copy.copy(self)
        twin.case = case
        return twin

    def within(self, scope: Scope) -> "Evaluator":
        """An evaluator that sees only these variables."""
        twin = copy.copy(self)
        twin._variables, twin._places = scope.variables(), None
        twin.worked_calls = {}
        twin.converted_temperatures = {name: each.temperatures for name, each in scope.notes.items()}
        twin.likely_rises = {name for name, each in scope.notes.items() if each.is_likely_rise}
        return twin

    def variable(self, name: str) -> Variable | None:
        """The variable of this name, or else the place."""
        if name in self._variables:
            return self._variables[name]
        place = self._places(name) if self._places else None
        return None if place is None else Variable(place)

    def scope_of(self, node: object) -> Scope:
        """All that a node reads, to work it out later or for some rows only."""
        values, notes = {}, {}
        only_this_case = self.case is not None and not user_functions.looks_across_cases(node, self)
        for name in dict.fromkeys(tree.variables_read(node)):
            if (variable := self.variable(name)) is not None:
                value = variable.value
                values[name] = self.narrowed(value) if only_this_case else value
                count = self.converted_temperatures.get(name, 0.0)
                notes[name] = Notes(variable._replace(value=None), count, name in self.likely_rises)
        return Scope(values, notes)

    def narrowed(self, value: Any) -> Any:
        """The value in this evaluator's case, if it has one there."""
        return value.values.get(self.case, value) if self.case and isinstance(value, ByCase) else value

    def later(self, node: object, work: Callable[..., Any], *operands: Any) -> Any:
        """`work(scope, *operands)`, once the operands and all that the node reads are known."""
        if self.case is None and (cases := user_functions.cases_read(node, self)):
            raise DiffersByCase(cases)
        return self.scope_of(node).when_known(work, *operands)

    def _in_each_case(self, work: Callable[["Evaluator"], Any]) -> Any:
        evaluator = self
        if self.worked_calls is None:
            evaluator = copy.copy(self)
            evaluator.worked_calls = {}
        try:
            if self.case is not None:
                return work(evaluator)
            return in_each_case(lambda case: work(evaluator if case is None else evaluator.in_case(case)))
        except RecursionError:
            raise ScriptError("brackets and calls nest too deep here", code=Code.LIMIT) from None

    def shown_here(self, node: tree.Shown) -> Any:
        """As `value_here`, in the unit after the `->`."""
        value = self._value(node.expression)
        if node.target is None:
            return value
        if has_offset(node.target.unit) and self.is_likely_rise(node.expression, value):
            message = "this value in kelvin is converted as a temperature, though it looks like a difference"
            help = "for a difference, write -> delta_degC or -> delta_degF"
            self.warn(Diagnostic("warning", message, help, node.span))
        counts_turns = kinds.kind_of(node.target.unit) == kinds.SPEED and is_quantity(value)
        if counts_turns and not is_angular(value.units) and self.from_pi(node.expression):
            handbook_conversions.warn_twice(
                self, node.span, "the units already turn radians into turns, so pi counts 2π twice"
            )
        return _on_items(node.span, partial(arithmetic.convert, node.target.unit), value)

    def from_pi(self, node: object) -> bool:
        """Whether pi went into a value, so that a bare number can be taken as radians."""
        return any(
            name in tree.PI_NAMES or (name in self._variables and self._variables[name].from_pi)
            for name in _names_passed_on(node)
        )

    def is_typed_temperature(self, node: tree.Expression) -> bool:
        """Whether a temperature in °C or °F went into a value, with no other subtracted from it."""
        return self.temperature_count(node) != 0

    def temperature_count(self, node: tree.Expression) -> float:
        """How many temperatures in °C or °F a value holds: 1 in 2*T1 - T2, 0 in T1 - T2, NaN if unclear."""
        return temperature_counts.temperature_count(self, node)

    def is_likely_rise(self, node: tree.Expression, value: Any) -> bool:
        """Whether a value in kelvin, which may be either, is more likely a difference than a temperature."""
        if not temperatures.is_in_kelvin(value) or self.temperature_count(node) == 1:
            return False
        return temperatures.looks_like_a_rise(value) or self.has_form_of_a_rise(node)

    def has_form_of_a_rise(self, node: tree.Expression) -> bool:
        """Whether an expression has the form of a rise: 700 K - 300 K, or heat over a heat capacity."""
        return all(
            each_value(
                self._in_each_case(lambda evaluator: temperature_reading.has_form_of_a_rise(evaluator, node))
            )
        )

    def _value(self, node: tree.Expression, factors: list[tuple[tree.Expression, Any]] | None = None) -> Any:
        """`factors` gathers those of the product that this node is a part of."""
        match node:
            case tree.Brackets():
                return self._value(node.inner, factors)
            case tree.Negation():
                return _on_items(node.span, arithmetic.negate, self._value(node.operand, factors))
            case tree.Chain() if node.operators[0] in "*/":
                gathered = [] if factors is None else factors
                value = self._chain(node, gathered)
                if factors is None:
                    self._check_product(node.span, gathered, value)
                    if temperature_reading.may_be_a_temperature([factor for _, factor in gathered]):
                        return _on_items(node.span, temperatures.unmarked, value)
                return value
        value = self._factor(node)
        if factors is not None:
            factors.append((node, value))
        return value

    def _factor(self, node: tree.Expression) -> Any:
        match node:
            case tree.Literal():
                return located(
                    node.span, arithmetic.literal, node.number, node.units.unit if node.units else unit("")
                )
            case tree.Name():
                return self._variable(node)
            case tree.Field():
                return self._field(node)
            case tree.ListOf():
                units = node.each_in.units.unit if node.each_in and node.each_in.units else None
                return located(
                    node.span, partial(_list_of, units, self.from_pi(node)), *map(self._value, node.items)
                )
            case tree.Comparison():
                left, right = self._value(node.left), self._value(node.right)
                temperature_reading.check_comparison(self, node, left, right)
                return _on_items(
                    node.span,
                    partial(conditions.compared, node.symbol, self.from_pi((node.left, node.right))),
                    left,
                    right,
                )
            case tree.Not():
                return _on_items(node.operand.span, conditions.denied, self._value(node.operand))
            case tree.Logic():
                return conditions.joined(node, self)
            case tree.Power():
                return _on_items(
                    node.span, arithmetic.power, self._value(node.base), self._value(node.exponent)
                )
            case tree.Call():
                return self._call(node)
        assert isinstance(node, tree.Chain)
        return self._chain(node, None)

    def _chain(self, node: tree.Chain, factors: list[tuple[tree.Expression, Any]] | None) -> Any:
        radians_meant = factors is None and self.from_pi(node)
        values = [self._value(each, factors) for each in node.operands]
        if any(map(temperatures.is_in_degrees, values)):
            values = temperature_reading.with_temperatures_read(self, node, values)
        total = values[0]
        for symbol, operand, value in zip(node.operators, node.operands[1:], values[1:], strict=True):
            combine = partial(arithmetic.combine, symbol, radians_meant)
            total = _on_items(node.span.through(operand.span), combine, total, value)
        if temperatures.is_in_degrees(total) and temperature_reading.temperatures_cancel(self, node, values):
            return temperatures.as_rise(total)
        return total

    def _variable(self, node: tree.Name) -> Any:
        if node.name in tree.PI_NAMES:
            return Q(np.pi)
        return case_value(self._in_all_cases(node), self.case, node)

    def _in_all_cases(self, node: tree.Expression) -> Any:
        if not isinstance(node, tree.Name) or node.name in tree.PI_NAMES:
            return self.in_case(None).value(node)
        variable = self.variable(node.name)
        if variable is None:
            raise self.not_defined(node)
        if variable.signature:
            help = f"call it with its arguments: {variable.signature.heading}"
            raise ScriptError(f"{node.name} is a function, not a value", help, node.span, code=Code.ARGUMENT)
        return variable.value

    def argument(self, node: tree.Expression, *, in_all_cases: bool) -> Any:
        """A value for a function's parameter."""
        return self._in_all_cases(node) if in_all_cases else self._value(node)

    def value_here(self, node: tree.Expression) -> Any:
        """A part of the expression that is being worked out, in the same load case."""
        return self._value(node)

    def factors_of(self, node: tree.Chain) -> list[tuple[tree.Expression, Any]]:
        """Each factor of a product with its value, through any brackets."""
        factors: list[tuple[tree.Expression, Any]] = []
        self._value(node, factors)
        return factors

    def not_defined(self, node: tree.Name) -> ScriptError:
        help = suggestion(node.name, self._variables)
        if is_unit(node.name) and not help and node.name not in LATER_UNITS:
            help = f"a unit needs a number before it: 1 {node.name}"
        return ScriptError(
            f"{node.name} is not defined",
            help or f"set it first: {node.name} = ...",
            node.span,
            code=Code.UNKNOWN_NAME,
            topic="unknown-variable",
        )

    def _field(self, node: tree.Field) -> Any:
        root, names = fields.path_of(node)
        value = self._in_all_cases(root)
        if isinstance(value, ByCase):
            return fields.followed(value, names, self.case, root)
        return fields.followed_in_any_case(value, names, self.cases, case_origins.origins(root, self))

    def built_in(self, node: tree.Call) -> Function:
        """The function, built in or a plugin's, that a call names, once its arguments are counted."""
        name = node.function.name
        if name not in self.functions:
            own = [each for each, variable in self._variables.items() if variable.signature]
            help = suggestion(name, [*self.functions, *own]) or f"there are {listing(self.functions)}"
            if name in self._variables or name in tree.PI_NAMES:
                help = f"multiplication is always written: {name}*(...)"
            elif name == "log":
                help = "write ln or log10"
            raise ScriptError(f"{name} is not a function", help, node.function.span, code=Code.UNKNOWN_NAME)
        function = self.functions[name]
        if len(node.arguments) not in function.argument_counts and not function_calls.goes_over_items(
            function
        ):
            raise function_calls.wrong_count(node, function.argument_counts)
        return function

    def _call(self, node: tree.Call) -> Any:
        if signature := user_functions.signature_of(node, self):
            return user_functions.called(node, signature, self).value
        if stand_in := user_functions.failed_definition(node, self):
            return stand_in
        function = self.built_in(node)
        if function is IF:
            return conditions.chosen(node, self)
        call = partial(function_calls.call, function, self.from_pi(node.arguments))
        if not function_calls.goes_over_items(function) or len(node.arguments) > 1:
            return located(node.span, call, *map(self._value, node.arguments))
        (argument,) = node.arguments
        whole = self._in_all_cases(argument)
        if self.cases and not isinstance(whole, ByCase):
            return located(
                node.span, partial(function_calls.over_equal_cases, function, call, len(self.cases)), whole
            )
        if not isinstance(whole, ByCase) or user_functions.is_list(argument, self):
            return located(node.span, call, case_value(whole, self.case, argument))
        values = [case_value(whole, case, argument) for case in whole.values]
        if any(isinstance(each, ValueList) for each in values):
            return located(node.span, call, case_value(whole, self.case, argument))
        return located(node.span, call, located(node.span, partial(_list_of, None, True), *values))

    def _check_product(self, span: Span, factors: list[tuple[tree.Expression, Any]], product: Any) -> None:
        factors = [
            (node, value.items[0] if isinstance(value, ValueList) else value) for node, value in factors
        ]
        known = [(node, value) for node, value in factors if is_quantity(value)]
        temperature_reading.check_product(self, known)
        handbook_conversions.check_product(self, span, known, len(factors), product)


def _names_passed_on(node: object) -> Iterator[str]:
    """The names that a value is made of, without those that only choose it."""
    match node:
        case tree.Comparison() | tree.Logic() | tree.Not():
            return
        case tree.Call(is_own=False):
            yield from _names_passed_on(tree.passed_on(node))
        case tree.Definition():
            yield from set(_names_passed_on(node.body)) - {each.name for each in node.parameters}
        case tree.Name() | tree.Field() | tree.Call() | tree.Literal() | tree.Argument() | Span():
            yield from tree.variables_read(node)
        case tuple():
            for child in node:
                yield from _names_passed_on(child)


def _list_of(units: Unit | None, radians_meant: bool, *items: Any) -> ValueList:
    if any(isinstance(each, ValueList) for each in items):
        raise ScriptError("a list cannot hold a list", code=Code.DIMENSION)
    if units is not None:
        if not all(arithmetic.is_bare(arithmetic.as_quantity(each)) for each in items):
            message = "a unit after a list is for plain numbers, and an item here has its own"
            raise ScriptError(message, "write [20, 25] mm or [20 mm, 1 in]", code=Code.DIMENSION)
        items = tuple(arithmetic.literal(each.magnitude, units) for each in items)
    return ValueList(tuple(arithmetic.in_one_unit(items, "make one list of", radians_meant)))
