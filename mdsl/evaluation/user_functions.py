"""A script's own functions: defining one, and calling it."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from operator import attrgetter
from typing import TYPE_CHECKING, Any, NamedTuple

from mdsl import limits
from mdsl.errors import Code, MdslError, ScriptError
from mdsl.evaluation import case_origins, fields, function_calls, temperatures
from mdsl.evaluation.case_reading import DiffersByCase
from mdsl.evaluation.cases import ByCase, each_value
from mdsl.evaluation.lists import ValueList
from mdsl.evaluation.pending import Pending, Unknown, apply
from mdsl.evaluation.scope import FunctionCall, Notes, Scope, Signature, Variable
from mdsl.language import tree
from mdsl.language.call_steps import steps_in
from mdsl.language.scanner import plain_unit_text

if TYPE_CHECKING:
    from mdsl.evaluation.expressions import Evaluator

_OVER_CASES = ("min", "max", "sum")
_LOOK_UPS = ("lookup", "interp")


class WorkedCall(NamedTuple):
    """A call's value, and the evaluator of the function's formula, unless the value is pending."""

    value: Any
    inside: "Evaluator | None"


def signature_of(node: tree.Call, evaluator: "Evaluator") -> Signature | None:
    """That of the script's function which the call names, if it names one."""
    variable = evaluator.variable(node.function.name) if node.is_own else None
    return variable.signature if variable else None


def failed_definition(node: tree.Call, evaluator: "Evaluator") -> Unknown | None:
    """The nameless unknown that `mdsl lint` leaves for a function whose definition was an error."""
    variable = evaluator.variable(node.function.name) if node.is_own else None
    value = variable.value if variable else None
    return value if isinstance(value, Unknown) and not value.name else None


def defined(definition: tree.Definition, evaluator: "Evaluator") -> Variable:
    name, body = definition.name.name, definition.body
    _check_names(definition, evaluator)

    def steps_of(call: tree.Call) -> int:
        callee = signature_of(call, evaluator)
        return callee.steps if callee else 0

    steps = steps_in(body, steps_of)
    if steps > limits.FUNCTION_STEPS:
        message = (
            f"{name} makes too much work: the limit is {limits.FUNCTION_STEPS:,} steps, with all its calls"
        )
        raise ScriptError(message, "call a function once, and pass its value on", code=Code.LIMIT)
    depth = 1 + max((each.depth for each in _callees(body, evaluator)), default=0)
    if depth > limits.CALL_DEPTH:
        raise ScriptError(f"calls nest too deep in {name}: the limit is {limits.CALL_DEPTH}", code=Code.LIMIT)
    scope = evaluator.scope_of(definition)
    cases = cases_read(body, evaluator.within(scope))
    longest = max([_longest_list(scope), *(each.longest_list for each in _callees(body, evaluator))])
    return Variable(
        scope.when_known(lambda known: known),
        plain_unit_text(body.target.span.text) if body.target else None,
        evaluator.from_pi(definition),
        signature=Signature(
            definition,
            steps,
            depth,
            cases,
            looks_across_cases(body, evaluator),
            makes_list=_gives_list(definition, scope, evaluator, given_lists=False),
            passes_list=_gives_list(definition, scope, evaluator, given_lists=True),
            longest_list=longest,
        ),
        from_cases=case_origins.origins(definition, evaluator),
    )


def _gives_list(
    definition: tree.Definition, scope: Scope, evaluator: "Evaluator", *, given_lists: bool
) -> bool:
    notes = {each.name: Notes(Variable(None, is_list=given_lists)) for each in definition.parameters}
    inside = evaluator.within(scope.joined(Scope(dict.fromkeys(notes), notes)))
    return is_list(definition.body.expression, inside)


def _longest_list(scope: Scope) -> int:
    values = (each for value in scope.values.values() for each in each_value(value))
    return max((len(each.items) for each in values if isinstance(each, ValueList)), default=1)


def _check_work(node: tree.Call, signature: Signature, arguments: Scope) -> None:
    """Arithmetic on a list goes item by item, so each step may be taken once for every item."""
    items = max(signature.longest_list, _longest_list(arguments))
    if signature.steps * items > limits.SCRIPT_CALL_STEPS:
        message = (
            f"{node.function.name} makes too much work: {signature.steps:,} steps for each of "
            f"{items:,} items of a list, and the limit is {limits.SCRIPT_CALL_STEPS:,} in all"
        )
        raise ScriptError(message, "for many values in turn, use a sweep", node.span, code=Code.LIMIT)


def _check_names(definition: tree.Definition, evaluator: "Evaluator") -> None:
    """A function sees only what was defined before it, so a name that is missing now always will be."""
    parameters = {each.name for each in definition.parameters}
    free = set(tree.variables_read(definition)) - tree.PI_NAMES
    parts = list(tree.parts_of(definition.body))
    for call in (each for each in parts if isinstance(each, tree.Call)):
        name = call.function.name
        if name not in parameters and (callee := signature_of(call, evaluator)):
            _check_count(call, callee)
        elif name == definition.name.name and name not in evaluator.functions:
            help = "a function sees only what was defined before it"
            raise ScriptError(f"{name} cannot call itself", help, call.span, code=Code.UNKNOWN_NAME)
        elif name in parameters and name not in evaluator.functions:
            help = f"multiplication is always written: {name}*(...)"
            raise ScriptError(f"{name} is not a function", help, call.function.span, code=Code.UNKNOWN_NAME)
        elif failed_definition(call, evaluator) is None:
            evaluator.built_in(call)
    for each in parts:
        if isinstance(each, tree.Name) and each.name in free and evaluator.variable(each.name) is None:
            error = evaluator.not_defined(each)
            sees = "a function sees its parameters, and what was set before it"
            error.diagnostic = error.diagnostic.with_more_help(sees)
            raise error


def _check_count(node: tree.Call, signature: Signature) -> None:
    count = len(signature.definition.parameters)
    if len(node.arguments) != count:
        raise function_calls.wrong_count(
            node, range(count, count + 1), f"it is {signature.heading}, {_place(signature)}"
        )


def _callees(node: object, evaluator: "Evaluator") -> Iterator[Signature]:
    for each in tree.parts_of(node):
        if isinstance(each, tree.Call) and (signature := signature_of(each, evaluator)):
            yield signature


def called(node: tree.Call, signature: Signature, evaluator: "Evaluator") -> WorkedCall:
    worked, key = evaluator.worked_calls, (id(node), evaluator.case)
    assert worked is not None
    if key not in worked:
        worked[key] = _worked_out(node, signature, evaluator)
    return worked[key]


def _worked_out(node: tree.Call, signature: Signature, evaluator: "Evaluator") -> WorkedCall:
    _check_count(node, signature)
    definition, function = signature.definition, evaluator.variable(node.function.name)
    assert function is not None
    arguments = _arguments(node, signature, evaluator)

    def run(given: Scope, closure: Scope) -> WorkedCall:
        _check_work(node, signature, given)
        scope = closure.joined(given)
        inside = evaluator.within(scope)
        with _showing_both_places(node, signature):
            value = inside.shown_here(definition.body)
        if evaluator.calls is not None:
            values = tuple(given.values.values())
            evaluator.calls.append(
                FunctionCall(node, definition, values, scope.variables(), value, evaluator.case)
            )
        return WorkedCall(value, inside)

    values = [each for value in (function.value, *arguments.values.values()) for each in each_value(value)]
    cases = signature.cases or cases_read(definition.body, evaluator.within(arguments))
    if cases and evaluator.case is None and any(isinstance(each, Pending) for each in values):
        # The formula is worked out later, too late to find that it differs by case.
        raise DiffersByCase(cases)
    call: WorkedCall | Pending = arguments.when_known(run, function.value)
    return WorkedCall(apply(attrgetter("value"), call), None) if isinstance(call, Pending) else call


def _arguments(node: tree.Call, signature: Signature, evaluator: "Evaluator") -> Scope:
    values, notes = {}, {}
    for parameter, argument in zip(signature.definition.parameters, node.arguments, strict=True):
        value = values[parameter.name] = evaluator.argument(
            argument, in_all_cases=signature.looks_across_cases
        )
        variable = Variable(None, from_pi=evaluator.from_pi(argument), is_list=is_list(argument, evaluator))
        variable = variable._replace(from_cases=case_origins.origins(argument, evaluator))
        notes[parameter.name] = Notes(variable)
        if any(map(temperatures.is_in_kelvin, each_value(value))):
            count, is_rise = evaluator.temperature_count(argument), evaluator.has_form_of_a_rise(argument)
            notes[parameter.name] = Notes(variable, count, is_rise)
    return Scope(values, notes)


@contextmanager
def _showing_both_places(node: tree.Call, signature: Signature) -> Iterator[None]:
    """An error points into the function's formula, and at each call that led there."""
    try:
        yield
    except MdslError as error:
        error.locate(signature.definition.body.span)
        related = (*error.diagnostic.related, (f"{node.function.name} is called here", node.span))
        error.diagnostic = error.diagnostic._replace(related=related)
        raise


def _place(signature: Signature) -> str:
    span = signature.definition.span
    return f"defined at {span.source.name}:{span.line}"


def temperature_count(node: tree.Call, evaluator: "Evaluator") -> float:
    """As `Evaluator.temperature_count`, for the function's formula with these arguments."""
    function = evaluator.variable(node.function.name)
    assert function is not None and function.signature is not None
    definition, counts = (
        function.signature.definition,
        [evaluator.temperature_count(each) for each in node.arguments],
    )
    if not isinstance(function.value, Scope):
        return math.nan if any(counts) else 0.0
    pairs = zip(definition.parameters, counts, strict=False)
    notes = {each.name: Notes(Variable(None), count) for each, count in pairs}
    inside = evaluator.within(function.value.joined(Scope(dict.fromkeys(notes), notes)))
    return inside.temperature_count(definition.body.expression)


def has_form_of_a_rise(node: tree.Call, signature: Signature, evaluator: "Evaluator") -> bool:
    inside = called(node, signature, evaluator).inside
    return inside is not None and inside.has_form_of_a_rise(signature.definition.body.expression)


def _goes_over_cases(node: object) -> bool:
    if not (isinstance(node, tree.Call) and node.function.name in _OVER_CASES and len(node.arguments) == 1):
        return False
    return not isinstance(node.arguments[0], tree.ListOf)


def looks_across_cases(node: object, evaluator: "Evaluator") -> bool:
    """Whether an expression may pick one load case, or go over them all."""
    return any(isinstance(each, tree.Field) or _goes_over_cases(each) for each in tree.parts_of(node)) or any(
        each.looks_across_cases for each in _callees(node, evaluator)
    )


def is_list(node: tree.Expression, evaluator: "Evaluator") -> bool:
    """Whether an expression can be seen to give a list, though its value may be pending."""
    match node:
        case tree.ListOf():
            return True
        case tree.Name() if variable := evaluator.variable(node.name):
            return variable.is_list or any(isinstance(each, ValueList) for each in each_value(variable.value))
        case tree.Field():
            return is_list(node.owner, evaluator)
        case tree.Call() if signature := signature_of(node, evaluator):
            is_given_list = signature.passes_list and any(is_list(each, evaluator) for each in node.arguments)
            return signature.makes_list or is_given_list
        case tree.Call() if node.function.name in _LOOK_UPS:
            return any(is_list(each, evaluator) for each in node.arguments[:1])
        case tree.Call() if node.function.name not in _OVER_CASES or len(node.arguments) > 1:
            return any(is_list(each, evaluator) for each in node.arguments)
        case tree.Brackets(inner=inner) | tree.Negation(operand=inner) | tree.Power(base=inner):
            return is_list(inner, evaluator)
        case tree.Chain():
            return any(is_list(each, evaluator) for each in node.operands)
    return False


def cases_read(node: object, evaluator: "Evaluator") -> tuple[str, ...]:
    """The load cases between which an expression may differ, found without working it out."""
    match node:
        case tree.Name():
            variable = evaluator.variable(node.name)
            return tuple(variable.value.values) if variable and isinstance(variable.value, ByCase) else ()
        case tree.Field():
            root, names = fields.path_of(node)
            cases = cases_read(root, evaluator)
            return () if any(each.name in cases for each in names) else cases
        case tree.Call() if signature := signature_of(node, evaluator):
            return signature.cases or cases_read(node.arguments, evaluator)
        case tree.Call() if _goes_over_cases(node) and not is_list(node.arguments[0], evaluator):
            return ()
        case tree.Call():
            return cases_read(node.arguments, evaluator)
        case tuple() if not isinstance(node, tree.Literal):
            return next(filter(None, (cases_read(each, evaluator) for each in node)), ())
    return ()
