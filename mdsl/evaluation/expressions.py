"""Evaluating expressions."""

import copy
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from mdsl.calculation.functions import BUILT_IN_FUNCTIONS, IF, Function
from mdsl.errors import Code, Diagnostic, ScriptError, Span, warning
from mdsl.evaluation import (
    arithmetic,
    asserts,
    conditions,
    fields,
    function_calls,
    handbook_conversions,
    origin,
    temperature_reading,
    temperatures,
    user_functions,
)
from mdsl.evaluation.case_reading import DiffersByCase, case_value, in_each_case
from mdsl.evaluation.cases import ByCase
from mdsl.evaluation.lists import ValueList, item_by_item
from mdsl.evaluation.origin import Evaluated, Origin
from mdsl.evaluation.scope import FunctionCall, Scope
from mdsl.evaluation.scope import Variable as Variable
from mdsl.evaluation.scope import located as located
from mdsl.language import tree
from mdsl.language.scanner import plain_unit_text
from mdsl.language.vocabulary import LATER_UNITS, is_unit
from mdsl.units import kinds
from mdsl.units.registry import Q, Unit, has_offset, is_angular, is_quantity, unit
from mdsl.wording import listing, suggestion


class Evaluator:
    """Works out expressions. Each operator gives its value, and combines the `Origin` of its operands.

    `places` is asked for a name that is no variable. An evaluator with a `case` sees that load case alone;
    one without works an expression out once for each case, if it reads a value that differs between them.
    `cases` are all that the script has.
    """

    def __init__(
        self,
        variables: Mapping[str, Variable],
        warn: Callable[[Diagnostic], None],
        functions: Mapping[str, Function] = BUILT_IN_FUNCTIONS,
        places: Callable[[str], Any] | None = None,
        case: str | None = None,
        cases: Sequence[str] = (),
    ):
        self.cases = cases
        self.functions, self._places, self.case = functions, places, case
        # The calls of the script's functions, while `calls_in` gathers them.
        self.calls: list[FunctionCall] | None = None
        self._variables, self.warn = variables, warn
        # Set where only the origin is wanted: see `not_worked_out`.
        self.is_dry = False

    def evaluated(self, node: tree.Expression) -> Evaluated:
        """Its value is a quantity, a list or a result; or one that is pending; or a `ByCase` of those."""
        return _as_one(node, self._in_each_case(lambda evaluator: evaluator.here(node)))

    def value(self, node: tree.Expression) -> Any:
        return self.evaluated(node).value

    def not_worked_out(self, node: tree.Expression) -> Evaluated:
        """The origin of an expression whose value is not wanted now, such as a branch that is not taken.

        Numbers and variables are read, but no operator is run, so this gives no error or warning.
        """
        twin = copy.copy(self)
        twin.is_dry = True
        return twin.here(node)

    def shown(self, node: tree.Shown) -> Evaluated:
        """With the value in the unit after its `->`."""
        return _as_one(node.expression, self._in_each_case(lambda evaluator: evaluator.shown_here(node)))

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
        return twin

    def variable(self, name: str) -> Variable | None:
        """The variable of this name, or else the place."""
        if name in self._variables:
            return self._variables[name]
        place = self._places(name) if self._places else None
        return None if place is None else Variable(place)

    def scope_of(self, node: object) -> Scope:
        """All that a node reads, to work it out later or for some rows only."""
        values, rest = {}, {}
        only_this_case = self.case is not None and not user_functions.looks_across_cases(node, self)
        for name in dict.fromkeys(tree.variables_read(node)):
            if (variable := self.variable(name)) is not None:
                values[name] = self.narrowed(variable.value) if only_this_case else variable.value
                rest[name] = variable._replace(value=None)
        return Scope(values, rest)

    def narrowed(self, value: Any) -> Any:
        """The value in this evaluator's case, if it has one there."""
        return value.values.get(self.case, value) if self.case and isinstance(value, ByCase) else value

    def later(self, node: object, work: Callable[..., Any], *operands: Any) -> Any:
        """`work(scope, *operands)`, once the operands and all that the node reads are known."""
        if self.case is None and (cases := user_functions.cases_read(node, self)):
            raise DiffersByCase(cases)
        return self.scope_of(node).when_known(work, *operands)

    def _in_each_case(self, work: Callable[["Evaluator"], Any]) -> Any:
        try:
            if self.case is not None:
                return work(self)
            return in_each_case(lambda case: work(self if case is None else self.in_case(case)))
        except RecursionError:
            raise ScriptError("brackets and calls nest too deep here", code=Code.LIMIT) from None

    def shown_here(self, node: tree.Shown) -> Evaluated:
        """As `here`, in the unit after the `->`."""
        result = self.here(node.expression)
        if node.target is None or self.is_dry:
            return result
        value, target = result.value, node.target.unit
        if has_offset(target) and result.is_likely_rise:
            message = "this value in kelvin is converted as a temperature, though it looks like a difference"
            help = "for a difference, write -> delta_degC or -> delta_degF"
            self.warn(warning("rise-as-temperature", message, help, node.span))
        counts_turns = kinds.kind_of(target) == kinds.SPEED and is_quantity(value)
        if counts_turns and not is_angular(value.units) and result.origin.from_pi:
            message = "the units already turn radians into turns, so pi counts 2π twice"
            self.warn(handbook_conversions.converted_twice(node.span, message))
        return result._replace(value=self._on_items(node.span, partial(arithmetic.convert, target), value))

    def here(self, node: tree.Expression, factors: list[Evaluated] | None = None) -> Evaluated:
        """A part of the expression that is being worked out, in the same load case.

        `factors` gathers those of the product that the node is a part of, through any brackets.
        """
        match node:
            case tree.Brackets():
                return self.here(node.inner, factors)._replace(node=node)
            case tree.Negation():
                _, value, inner = self.here(node.operand, factors)
                value = self._on_items(node.span, arithmetic.negate, value)
                return Evaluated(node, value, inner._replace(temperatures=-inner.temperatures))
            case tree.Chain() if node.operators[0] in "*/":
                return self._product(node, factors)
        result = Evaluated(node, *self._value_and_origin(node))
        if factors is not None:
            factors.append(result)
        return result

    def in_all_cases(self, node: tree.Expression) -> Evaluated:
        if isinstance(node, tree.Name):
            return Evaluated(node, *self._variable(node, in_all_cases=True))
        return self.here(node) if self.is_dry else self.in_case(None).evaluated(node)

    def _applied(self, span: Span, operation: Callable[..., Any], *operands: Any) -> Any:
        return None if self.is_dry else located(span, operation, *operands)

    def _on_items(self, span: Span, operation: Callable[..., Any], *operands: Any) -> Any:
        return self._applied(span, partial(item_by_item, operation), *operands)

    def _value_and_origin(self, node: tree.Expression) -> tuple[Any, Origin]:
        match node:
            case tree.Literal():
                return self._literal(node), origin.of_literal(node)
            case tree.Name():
                return self._variable(node)
            case tree.Field():
                return self._field(node)
            case tree.ListOf():
                items = [*map(self.here, node.items)]
                made = origin.of_list([*items, self.not_worked_out(node.each_in)] if node.each_in else items)
                units = node.each_in.units.unit if node.each_in and node.each_in.units else None
                return self._applied(node.span, partial(_list_of, units, made.from_pi), *_values(items)), made
            case tree.Comparison():
                sides = self.here(node.left), self.here(node.right)
                if not self.is_dry:
                    temperature_reading.check_comparison(*sides, self.warn)
                compare = partial(conditions.compared, node.symbol, origin.of_operands(sides).from_pi)
                return self._on_items(node.span, compare, *_values(sides)), origin.of_condition(sides)
            case tree.Not():
                operand = self.here(node.operand)
                value = self._on_items(node.operand.span, conditions.denied, operand.value)
                return value, origin.of_condition([operand])
            case tree.Logic():
                value = None if self.is_dry else conditions.joined(node, self)
                return value, origin.of_condition(map(self.not_worked_out, node.operands))
            case tree.Power():
                sides = self.here(node.base), self.here(node.exponent)
                return self._on_items(node.span, arithmetic.power, *_values(sides)), origin.of_operands(sides)
            case tree.Call():
                return self._call(node)
        assert isinstance(node, tree.Chain)
        return self._sum(node)

    def _literal(self, node: tree.Literal) -> Any:
        units = node.units.unit if node.units else unit("")
        if self.is_dry:
            return Q(node.number, units)
        return located(node.span, arithmetic.literal, node.number, units)

    def _sum(self, node: tree.Chain) -> tuple[Any, Origin]:
        terms = [*map(self.here, node.operands)]
        made = origin.of_sum(node.operators, terms)
        total = self._chained(node, terms, made.from_pi)
        if temperatures.is_in_degrees(total) and temperature_reading.temperatures_cancel(terms, made):
            total = temperatures.as_rise(total)
        return total, made

    def _product(self, node: tree.Chain, outer_factors: list[Evaluated] | None) -> Evaluated:
        factors = [] if outer_factors is None else outer_factors
        operands = [self.here(each, factors) for each in node.operands]
        value, made = self._chained(node, operands, False), origin.of_product(node.operators, operands)
        if outer_factors is not None:
            return Evaluated(node, value, made)
        if not self.is_dry:
            self._check_product(node.span, factors, value)
        if temperature_reading.may_be_a_temperature(_values(factors)):
            value = self._on_items(node.span, temperatures.unmarked, value)
        may_be_degrees = not is_quantity(value) or temperatures.is_in_degrees(value)
        return Evaluated(
            node, value, made._replace(is_rise=may_be_degrees and origin.is_rise_by_factors(factors))
        )

    def _chained(self, node: tree.Chain, operands: Sequence[Evaluated], radians_meant: bool) -> Any:
        if self.is_dry:
            return None
        total, *values = temperature_reading.with_temperatures_read(node.operators, operands, self.warn)
        for symbol, operand, value in zip(node.operators, node.operands[1:], values, strict=True):
            combine = partial(arithmetic.combine, symbol, radians_meant)
            total = self._on_items(node.span.through(operand.span), combine, total, value)
        return total

    def _check_product(self, span: Span, factors: Sequence[Evaluated], product: Any) -> None:
        single = (
            each._replace(value=each.value.items[0]) if isinstance(each.value, ValueList) else each
            for each in factors
        )
        known = [each for each in single if is_quantity(each.value)]
        temperature_reading.check_product(known, self.warn)
        handbook_conversions.check_product(span, known, len(factors), product, self.warn)

    def _variable(self, node: tree.Name, *, in_all_cases: bool = False) -> tuple[Any, Origin]:
        if node.name in tree.PI_NAMES:
            return Q(np.pi), Origin(from_pi=True, mentions_pi=True)
        variable = self.variable(node.name)
        if self.is_dry:
            variable = variable or Variable(None)
        elif variable is None:
            raise self.not_defined(node)
        elif variable.signature:
            help = f"call it with its arguments: {variable.signature.heading}"
            raise ScriptError(f"{node.name} is a function, not a value", help, node.span, code=Code.ARGUMENT)
        value = variable.value
        if not in_all_cases:
            value = self.narrowed(value) if self.is_dry else case_value(value, self.case, node)
        kept = variable.origin
        if isinstance(variable.value, ByCase):
            # A value that differs by case belongs to no one case.
            kept = kept._replace(cases=frozenset())
        return value, origin.of_variable(kept, value)

    def _field(self, node: tree.Field) -> tuple[Any, Origin]:
        root, names = fields.path_of(node)
        _, owner, of_root = self.in_all_cases(root)
        is_variable = isinstance(root, tree.Name) and owner is not None
        cases = (each.name for each in names if each.name in self.cases)
        picked = {each for each in cases if not is_variable or fields.names_a_case(owner, each)}
        made = of_root._replace(from_pi=of_root.mentions_pi, cases=of_root.cases | picked)
        if node.owner is not root or node.name.name not in self.cases:
            made = made._replace(temperatures=0.0, is_rise=False)
        elif isinstance(owner, ByCase):
            in_case = self.in_case(node.name.name).not_worked_out(root).origin
            made = made._replace(temperatures=in_case.temperatures, is_rise=in_case.is_rise)
        if self.is_dry:
            return None, made
        if isinstance(owner, ByCase):
            return fields.followed(owner, names, self.case, root), made
        return fields.followed_in_any_case(owner, names, self.cases, of_root.cases), made

    def _call(self, node: tree.Call) -> tuple[Any, Origin]:
        if signature := user_functions.signature_of(node, self):
            return user_functions.called(node, signature, self)
        if self.is_dry:
            return None, origin.of_built_in_call(node, [*map(self.here, node.arguments)])
        if stand_in := user_functions.failed_definition(node, self):
            return stand_in, Origin()
        function = self.built_in(node)
        if function is IF:
            value, arguments = conditions.chosen(node, self)
            return value, origin.of_built_in_call(node, arguments)
        over_all = function_calls.goes_over_items(function) and len(node.arguments) == 1
        arguments = [*map(self.in_all_cases if over_all else self.here, node.arguments)]
        call = partial(function_calls.call, function, origin.of_operands(arguments).from_pi)
        made = origin.of_built_in_call(node, arguments)
        if over_all:
            return self._over_all(node, function, call, *arguments), made
        return located(node.span, call, *_values(arguments)), made

    def _over_all(
        self, node: tree.Call, function: Function, call: Callable[..., Any], argument: Evaluated
    ) -> Any:
        """`min`, `max` or `sum` over a list, or else over the load cases."""
        whole = argument.value
        if self.cases and not isinstance(whole, ByCase):
            over_cases = partial(function_calls.over_equal_cases, function, call, len(self.cases))
            return located(node.span, over_cases, whole)
        if isinstance(whole, ByCase) and not argument.origin.is_list:
            values = [case_value(whole, case, argument.node) for case in whole.values]
            if not any(isinstance(each, ValueList) for each in values):
                return located(node.span, call, located(node.span, partial(_list_of, None, True), *values))
        return located(node.span, call, case_value(whole, self.case, argument.node))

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


def _values(operands: Iterable[Evaluated]) -> list[Any]:
    return [each.value for each in operands]


def _as_one(node: tree.Expression, result: Evaluated | ByCase) -> Evaluated:
    """What was worked out in each load case, as one value that differs by case."""
    if not isinstance(result, ByCase):
        return result
    made = origin.across_cases([each.origin for each in result.values.values()])
    return Evaluated(node, result.mapped(lambda each: each.value), made)


def _list_of(units: Unit | None, radians_meant: bool, *items: Any) -> ValueList:
    if any(isinstance(each, ValueList) for each in items):
        raise ScriptError("a list cannot hold a list", code=Code.DIMENSION)
    if units is not None:
        if not all(arithmetic.is_bare(arithmetic.as_quantity(each)) for each in items):
            message = "a unit after a list is for plain numbers, and an item here has its own"
            raise ScriptError(message, "write [20, 25] mm or [20 mm, 1 in]", code=Code.DIMENSION)
        items = tuple(arithmetic.literal(each.magnitude, units) for each in items)
    return ValueList(tuple(arithmetic.in_one_unit(items, "make one list of", radians_meant)))
