"""The name under the cursor, and the statements that gave it its meaning."""

from typing import NamedTuple

from mdsl.errors import Span
from mdsl.evaluation.parameter_values import CASES
from mdsl.interfaces.lsp.document import Document
from mdsl.language import tree


class Reference(NamedTuple):
    """A name in a statement. `path` is the variable and its fields up to that name, such as ("a", "n")."""

    span: Span
    path: tuple[str, ...]
    statement: tree.Statement


def reference_at(document: Document, offset: int) -> Reference | None:
    """None for the name of a command, of an argument or of a built-in function."""
    statement = document.statement_at(offset)
    if statement is None:
        return None
    paths: dict[Span, tuple[str, ...]] = {each.span: (each.name,) for each in _names_set(statement)}
    for node in tree.parts_of(statement):
        if isinstance(node, tree.Field):
            paths[node.name.span] = _path(node)
        elif isinstance(node, tree.Call) and not node.is_own:
            paths[node.function.span] = ()
        elif isinstance(node, tree.Name) and node not in _words_of_command(statement):
            paths.setdefault(node.span, (node.name,))
    here = (
        Reference(span, path, statement) for span, path in paths.items() if span.start <= offset <= span.end
    )
    return next((each for each in here if each.path), None)


def setters(document: Document, reference: Reference) -> list[tuple[tree.Statement, tree.Name]]:
    """The statement that last set the variable, or each `case` that did, with the name as it stands there."""
    if own := [each for each in _names_set(reference.statement) if each.span == reference.span]:
        return [(reference.statement, own[0])]
    found: list[tuple[tree.Statement, tree.Name]] = []
    if parameter_of(reference) is None and not _is_argument_word(document, reference):
        # An expression in a case sees the values from before the first case.
        in_a_case = tree.is_case(reference.statement)
        for statement in document.statements_before(reference.statement.span.start):
            if in_a_case and tree.is_case(statement):
                break
            for name in _names_set(statement):
                if name.name == reference.path[0]:
                    earlier = found if isinstance(statement, tree.Command) else []
                    found = [*earlier, (statement, name)]
    return found


def parameter_of(reference: Reference) -> tree.Name | None:
    """The parameter that the name stands for, inside the definition of a function."""
    match reference.statement:
        case tree.Assignment(value=tree.Definition(parameters=parameters)):
            return next((each for each in parameters if each.name == reference.path[0]), None)
    return None


def definitions(document: Document, offset: int) -> list[Span]:
    """Where a variable, function, load case or named item comes from; on a `use`, the start of its file."""
    for file, use in zip(document.script.used, document.script.used_at, strict=True):
        if document.owns(use) and use.start <= offset <= use.end:
            return [Span(file, 0, 0, 1)]
    reference = reference_at(document, offset)
    if reference is None:
        return []
    if parameter := parameter_of(reference):
        return [parameter.span]
    if variable := setters(document, reference):
        return [name.span for _, name in variable]
    commands = filter(None, map(tree.command_in, document.statements_before(offset)))
    words = [word.span for each in commands for word in each.words[:1] if _gives_a_name(document, each)]
    return [each for each in words if each.text == reference.path[0]][-1:]


def _gives_a_name(document: Document, command: tree.Command) -> bool:
    declared = document.catalog.commands.get(command.name.name)
    return bool(declared and declared.word and (declared.word.names_it or declared.name == "case"))


def _is_argument_word(document: Document, reference: Reference) -> bool:
    """Whether the name is one of an argument's own words, or a load case. These outrank variables."""
    command = tree.command_in(reference.statement)
    declared = document.catalog.commands.get(command.name.name) if command else None
    if command is None or declared is None:
        return False
    word = command.words[0].span.text if command.words else ""
    parameters = {each.name: each for each in declared.parameters_for(word, document.catalog)}
    for argument in command.arguments:
        parameter, span = parameters.get(argument.name.name), argument.value.span
        if parameter and span.start <= reference.span.start < span.end:
            return parameter.kind == CASES or span.text in parameter.words
    return False


def _words_of_command(statement: tree.Statement) -> list[tree.Name | tree.String]:
    command = tree.command_in(statement)
    return [command.name, *command.words, *(each.name for each in command.arguments)] if command else []


def _names_set(statement: tree.Statement) -> list[tree.Name]:
    if isinstance(statement, tree.Assignment):
        return [statement.name]
    if isinstance(statement, tree.Command) and tree.variables_set(statement):
        return [each.name for each in statement.arguments]
    if isinstance(statement, tree.Broken) and statement.assigns:
        span = statement.span
        return [tree.Name(span._replace(end=span.start + len(statement.assigns)), statement.assigns)]
    return []


def _path(node: tree.Expression) -> tuple[str, ...]:
    if isinstance(node, tree.Field) and (owner := _path(node.owner)):
        return (*owner, node.name.name)
    return (node.name,) if isinstance(node, tree.Name) else ()
