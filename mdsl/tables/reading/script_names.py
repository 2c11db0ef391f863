"""The names in a script that a table's headings are matched against."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from mdsl.errors import Source
from mdsl.interpreter.variables import script_variables
from mdsl.language import tree
from mdsl.language.parser import parse, resolve
from mdsl.plugin_system.catalog import Catalog


class ScriptNames(NamedTuple):
    """What a script offers to a table's columns.

    `arguments` are those that its commands are given. `defaults` are the variables with a fixed value.
    """

    variables: Collection[str]
    arguments: Collection[str]
    defaults: Collection[str]
    # Whether it checks a stress that it does not give, so that a table's tensor can be that stress.
    lacks_stress: bool


def names_in(script: tree.Script, set_elsewhere: Collection[str], catalog: Catalog) -> ScriptNames:
    """`set_elsewhere` are the variables that a sweep or `--set` gives."""
    assigned, read = script_variables(
        script._replace(statements=tuple(_without_words(each, catalog) for each in script.statements))
    )
    assignments = [each for each in script.statements if isinstance(each, tree.Assignment)]
    last_values = {each.name.name: each.value for each in assignments}
    results = {
        name for name, value in last_values.items() if isinstance(value, tree.Command | tree.Definition)
    }
    commands = [
        each for each in (*script.statements, *last_values.values()) if isinstance(each, tree.Command)
    ]
    arguments = {argument.name.name for each in commands for argument in each.arguments}
    fixed = dict.fromkeys(each.name.name for each in assignments if _is_fixed(each))
    defaults = [name for name in fixed if name in read - results and name not in set_elsewhere]
    return ScriptNames(
        (assigned | read) - results, arguments, defaults, _stress_is_due_at(script, catalog) is not None
    )


def _stress_is_due_at(script: tree.Script, catalog: Catalog) -> int | None:
    """The first statement that asks about a stress, if the script has neither a section nor a `stress`."""
    due = []
    for index, statement in enumerate(script.statements):
        node = tree.command_in(statement)
        if node and (command := catalog.commands.get(node.name.name)):
            if command.role in ("section", "state"):
                return None
            # A solve that names no criterion may be for an equation alone.
            is_for_equation = command.name == "solve" and not node.words
            if command.name in ("check", "principal", "solve") and not is_for_equation:
                due.append(index)
    return min(due, default=None)


def with_stress(script: tree.Script, variables: Mapping[str, str], catalog: Catalog) -> tree.Script:
    """The script with the `stress` that it lacks. `variables` has the one that holds each component."""
    if not variables:
        return script
    text = f"stress {', '.join(f'{component}={name}' for component, name in variables.items())}"
    added = resolve(parse(Source("<the table>", text)), variables.values())
    at = _stress_is_due_at(script, catalog)
    return script._replace(statements=(*script.statements[:at], *added.statements, *script.statements[at:]))


def _without_words(statement: tree.Statement, catalog: Catalog) -> tree.Statement:
    """The words of `case=run` and `finish=machined` are not variables, so no column is theirs."""
    match statement:
        case tree.Command():
            return _without_word_arguments(statement, catalog)
        case tree.Assignment(value=tree.Command() as command):
            return statement._replace(value=_without_word_arguments(command, catalog))
    return statement


def _without_word_arguments(command: tree.Command, catalog: Catalog) -> tree.Command:
    declared = catalog.commands.get(command.name.name)
    kind = command.words[0].span.text if command.words else ""
    parameters = declared.parameters_for(kind, catalog) if declared else ()
    words = {(each.name, word) for each in parameters for word in each.words}
    kept = (
        each
        for each in command.arguments
        if each.name.name != "case" and (each.name.name, each.value.span.text) not in words
    )
    return command._replace(arguments=tuple(kept))


def _is_fixed(assignment: tree.Assignment) -> bool:
    read = set(tree.variables_read(assignment)) - tree.PI_NAMES
    return not read and not isinstance(assignment.value, tree.Unknown | tree.Definition)
