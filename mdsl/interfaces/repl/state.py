"""`:show`: the part, the variables and the load cases as they stand."""

from collections.abc import Iterator, Mapping
from typing import Any

from mdsl.commands.openings import OPENING, Opening
from mdsl.errors import Span
from mdsl.evaluation.cases import ByCase
from mdsl.evaluation.expressions import Variable
from mdsl.evaluation.pending import Pending
from mdsl.language import tree
from mdsl.output.load_cases import waiting_lines
from mdsl.output.summary import assignment_text, one_line, value_text
from mdsl.parts.description import Declaration
from mdsl.state.environment import Environment
from mdsl.state.run import variables_in_case
from mdsl.units.kinds import System
from mdsl.units.registry import is_quantity


def state_lines(environment: Environment) -> Iterator[str]:
    part, system = environment.part, environment.system
    if part.name:
        yield f'part "{part.name}"'
    for declaration in part.declarations():
        yield from _declaration_lines(declaration, environment)
    if part.own_weight:
        yield "selfweight"
    if part.shear_deflection:
        yield "bending timoshenko"
    for name, variable in environment.variables.items():
        if not isinstance(variable.value, ByCase):
            yield assignment_text(name, variable, system)
    for case in environment.cases:
        variables = variables_in_case(environment.variables, case)
        yield _command("case", case, {name: value_text(each, system) for name, each in variables.items()})
    yield from waiting_lines(environment.entries)


def _declaration_lines(declaration: Declaration, environment: Environment) -> Iterator[str]:
    word = "" if declaration.command in ("load", "shaft", "step") else declaration.name
    if word and declaration.command == "material":
        word = f'"{word}"'
    texts = {
        name: _value_text(value, environment.system) or _as_typed(name, declaration.span, environment)
        for name, value in declaration.arguments.items()
    }
    # A section holds the arguments of its openings among its own.
    openings = [Opening(number, span) for number, span in enumerate(declaration.amendments, 1)]
    opening_lines = [_command("opening", "", each.arguments_in(texts)) for each in openings]
    of_openings = {opening.key(parameter.name) for opening in openings for parameter in OPENING}
    own = {name: text for name, text in texts.items() if text and name not in of_openings}
    yield _command(declaration.command, word, own)
    yield from opening_lines


def _command(name: str, word: str, arguments: Mapping[str, str]) -> str:
    listed = ", ".join(f"{key}={text}" for key, text in arguments.items())
    return " ".join(filter(None, [name, word, listed]))


def _value_text(value: Any, system: System) -> str:
    """Empty for what is no value of the language, such as the entry of a catalogue."""
    if isinstance(value, ByCase):
        return ", ".join(f"{_value_text(each, system)} ({case})" for case, each in value.values.items())
    if isinstance(value, tuple) and all(map(_is_plain, value)):
        items = ", ".join(_value_text(each, system) for each in value)
        return items if len(value) == 1 else f"[{items}]"
    return value_text(Variable(value), system) if _is_plain(value) else ""


def _is_plain(value: Any) -> bool:
    return is_quantity(value) or isinstance(value, str | Pending)


def _as_typed(name: str, command: Span, environment: Environment) -> str:
    for entry in reversed(environment.entries):
        node = tree.command_in(entry.statement)
        if node and node.span == command:
            return next(
                (one_line(each.value.span.text) for each in node.arguments if each.name.name == name), ""
            )
    return ""
