"""Reading a command's arguments as they were typed."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from mdsl.calculation.parameters import Parameter
from mdsl.calculation.refusals import blaming, pointing_at
from mdsl.errors import Code, ScriptError
from mdsl.evaluation.expressions import Evaluator, located
from mdsl.evaluation.parameter_values import (
    ANY,
    CASES,
    SUPPORT,
    TEXT,
    checked_value,
    chosen_word,
    completed,
    parameter_named,
)
from mdsl.evaluation.pending import Unknown
from mdsl.language import tree
from mdsl.plugin_system.lookups import Entries, Lookup
from mdsl.state.environment import Environment
from mdsl.units.registry import unit
from mdsl.wording import listing, suggestion

# In these, the name of a support or element stands for its place.
_PLACES = ("x", "from", "to")


def bind(
    command: tree.Command,
    title: str,
    parameters: Sequence[Parameter],
    environment: Environment,
) -> dict[str, Any]:
    """The arguments by name, with defaults filled in. Those that wait for an unknown are pending."""
    declared = {each.name: each for each in parameters}
    bound: dict[str, Any] = {}
    for argument in command.arguments:
        name = argument.name.name
        if name in bound:
            raise ScriptError(f"{name} is given twice", span=argument.span, code=Code.ARGUMENT)
        parameter = parameter_named(name, declared, title, argument.name.span)
        evaluator = environment.evaluator(command.span, with_places=name in _PLACES)
        bound[name] = _value(argument, parameter, evaluator, environment)
    return completed(bound, parameters, title)


def _value(
    argument: tree.Argument, parameter: Parameter, evaluator: Evaluator, environment: Environment
) -> Any:
    node, variables = argument.value, environment.variables
    if isinstance(parameter, Lookup):
        return _looked_up(node, parameter, environment)
    if parameter.kind in (TEXT, SUPPORT):
        return _text(node, parameter, environment)
    if parameter.kind == CASES:
        return _case_names(argument, environment.cases)
    if isinstance(node, tree.String) or (not parameter.kinds and not isinstance(node, tree.Unknown)):
        return chosen_word(
            parameter, node.text if isinstance(node, tree.String) else node.span.text, node.span
        )
    if isinstance(node, tree.Name) and parameter.words:
        is_value = node.name in variables or node.name in tree.PI_NAMES
        if node.name in parameter.words or not is_value:
            return chosen_word(parameter, node.name, node.span)
    if isinstance(node, tree.Unknown):
        if not parameter.kinds or parameter.kind == ANY:
            raise ScriptError(f"{parameter.name} cannot be the unknown", span=node.span, code=Code.ARGUMENT)
        typed = node.units.unit if node.units else unit(parameter.kinds[0].si)
        value, radians_meant = Unknown(parameter.name, typed, node.span), False
    else:
        _, value, origin = evaluator.evaluated(node)
        radians_meant = origin.from_pi
    return located(node.span, partial(checked_value, parameter, radians_meant), value)


def _text(
    node: tree.Expression | tree.String | tree.Unknown, parameter: Parameter, environment: Environment
) -> str:
    text = node.text if isinstance(node, tree.String) else node.span.text
    if parameter.kind == SUPPORT:
        supports = environment.part.support_names()
        if text not in supports:
            help = f"the supports are {listing(supports)}" if supports else "give the supports first"
            raise ScriptError(
                f"there is no support called {text[:40]}", help, node.span, code=Code.UNKNOWN_NAME
            )
    elif not isinstance(node, tree.String) and not text.isdigit():
        message = f"{parameter.name} needs a text"
        raise ScriptError(message, f'put it in quotes: {parameter.name}="..."', node.span, code=Code.ARGUMENT)
    return text


def _looked_up(
    node: tree.Expression | tree.String | tree.Unknown, parameter: Lookup, environment: Environment
) -> object:
    text = _text(node, parameter, environment)
    with pointing_at(node.span), blaming(f"the look-up of {parameter.name}"):
        entries = Entries(environment.catalog.entries(parameter.catalogue))
        value = parameter.find(text, entries)
    # One warning makes the point, where a text names a whole family of entries.
    for warning in entries.warnings[:1]:
        environment.warn(warning._replace(span=node.span))
    return value


def _case_names(argument: tree.Argument, cases: Sequence[str]) -> tuple[str, ...]:
    key, node = argument.name.name, argument.value
    names = (tree.Name(node.span, node.text),) if isinstance(node, tree.String) else tree.names_in(node)
    if not names:
        help = f"write {key}=run, or {key}=[run, start]"
        raise ScriptError(f"{key} needs the names of load cases", help, node.span, code=Code.ARGUMENT)
    for index, each in enumerate(names):
        if each.name not in cases:
            help = f"the cases are {listing(cases)}" if cases else f"declare it first: case {each.name} T=..."
            message = f"there is no case {each.name[:40]}"
            raise ScriptError(
                message, suggestion(each.name, cases) or help, each.span, code=Code.UNKNOWN_NAME
            )
        if any(each.name == earlier.name for earlier in names[:index]):
            raise ScriptError(f"case {each.name} is named twice", span=each.span, code=Code.ARGUMENT)
    return tuple(each.name for each in names)
