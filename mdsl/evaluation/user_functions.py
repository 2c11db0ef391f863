"""A script's own functions: defining one, and calling it."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from operator import attrgetter
from typing import TYPE_CHECKING, Any

from mdsl import limits
from mdsl.errors import Code, MdslError, ScriptError
from mdsl.evaluation import fields, function_calls
from mdsl.evaluation.case_reading import DiffersByCase
from mdsl.evaluation.cases import ByCase, each_value
from mdsl.evaluation.lists import ValueList
from mdsl.evaluation.origin import Evaluated, Origin, joined, of_variable, reduces
from mdsl.evaluation.pending import Pending, Unknown, apply
from mdsl.evaluation.scope import FunctionCall, Scope, Signature, Variable
from mdsl.language import tree
from mdsl.language.call_steps import steps_in
from mdsl.language.scanner import plain_unit_text

if TYPE_CHECKING:
    from mdsl.evaluation.expressions import Evaluator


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
    origins = {
        name: each._replace(value=None, origin=of_variable(each.origin, each.value))
        for name, each in scope.variables().items()
    }
    reads = Scope(dict.fromkeys(origins), origins)
    of_formula = evaluator.within(scope).not_worked_out(body.expression).origin
    longest = max([_longest_list(scope), *(each.longest_list for each in _callees(body, evaluator))])
    signature = Signature(
        definition, steps, depth, cases, looks_across_cases(body, evaluator), longest, reads
    )
    shown_in = plain_unit_text(body.target.span.text) if body.target else None
    origin = Origin(from_pi=of_formula.from_pi, cases=of_formula.cases)
    return Variable(scope.when_known(lambda known: known), shown_in, origin, signature=signature)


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


def called(node: tree.Call, signature: Signature, evaluator: "Evaluator") -> tuple[Any, Origin]:
    """The call's value and origin. The formula itself tells whether it is a list, a temperature or a rise."""
    function, formula = evaluator.variable(node.function.name), signature.definition.body
    assert function is not None
    if not evaluator.is_dry:
        _check_count(node, signature)
    read = evaluator.in_all_cases if signature.looks_across_cases else evaluator.here
    given = dict(
        zip((each.name for each in signature.definition.parameters), map(read, node.arguments), strict=False)
    )
    result = None if evaluator.is_dry else _worked_out(node, signature, function, _scope(given), evaluator)
    if not isinstance(result, Evaluated):
        closure = function.value if isinstance(function.value, Scope) else signature.reads
        inside = evaluator.within(closure.joined(_scope(given)))
        result = inside.not_worked_out(formula.expression)._replace(
            value=result and apply(attrgetter("value"), result)
        )
    outer = joined([of_variable(function.origin, None), *(each.origin for each in given.values())])
    inner = result.origin
    return result.value, outer._replace(
        from_pi=outer.mentions_pi,
        temperatures=inner.temperatures,
        is_rise=inner.is_rise,
        is_list=inner.is_list,
    )


def _scope(arguments: Mapping[str, Evaluated]) -> Scope:
    values = {name: each.value for name, each in arguments.items()}
    return Scope(values, {name: Variable(None, origin=each.origin) for name, each in arguments.items()})


def _worked_out(
    node: tree.Call, signature: Signature, function: Variable, arguments: Scope, evaluator: "Evaluator"
) -> Evaluated | Pending:
    definition = signature.definition

    def run(given: Scope, closure: Scope) -> Evaluated:
        _check_work(node, signature, given)
        scope = closure.joined(given)
        with _showing_both_places(node, signature):
            result = evaluator.within(scope).shown_here(definition.body)
        if evaluator.calls is not None:
            values = tuple(given.values.values())
            evaluator.calls.append(
                FunctionCall(node, definition, values, scope.variables(), result.value, evaluator.case)
            )
        return result

    values = [each for value in (function.value, *arguments.values.values()) for each in each_value(value)]
    cases = signature.cases or cases_read(definition.body, evaluator.within(arguments))
    if cases and evaluator.case is None and any(isinstance(each, Pending) for each in values):
        # The formula is worked out later, too late to find that it differs by case.
        raise DiffersByCase(cases)
    result: Evaluated | Pending = arguments.when_known(run, function.value)
    return result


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


def _goes_over_cases(node: object) -> bool:
    return isinstance(node, tree.Call) and reduces(node) and not isinstance(node.arguments[0], tree.ListOf)


def looks_across_cases(node: object, evaluator: "Evaluator") -> bool:
    """Whether an expression may pick one load case, or go over them all."""
    return any(isinstance(each, tree.Field) or _goes_over_cases(each) for each in tree.parts_of(node)) or any(
        each.looks_across_cases for each in _callees(node, evaluator)
    )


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
        case tree.Call() if (
            _goes_over_cases(node) and not evaluator.not_worked_out(node.arguments[0]).origin.is_list
        ):
            return ()
        case tree.Call():
            return cases_read(node.arguments, evaluator)
        case tuple() if not isinstance(node, tree.Literal):
            return next(filter(None, (cases_read(each, evaluator) for each in node)), ())
    return ()
