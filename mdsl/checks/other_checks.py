"""Whether a script checks a way of failing, so that a warning need not ask for that check."""

from collections.abc import Iterable, Iterator, Sequence

from mdsl.errors import Span
from mdsl.language import tree
from mdsl.mechanics.model.criterion import Criterion
from mdsl.plugin_system.catalog import Catalog


def is_checked(
    way: str,
    span: Span | None,
    case: str | None,
    scripts: Iterable[tree.Script],
    cases: tuple[str, ...],
    catalog: Catalog,
) -> bool:
    """Whether the part, as the question at `span` finds it, is checked for `way` in `case`, or else in all.

    The check may come later, so the script's text is read, and not its results.
    """
    statements = (statement for script in scripts for statement in script.statements)
    commands = [command for each in statements if (command := _command_in(each, catalog))]
    index = next((index for index, each in enumerate(commands) if each.span == span), None)
    if index is None:
        return False
    unchecked = {case} if case else set(cases)
    for side in (commands[:index][::-1], commands[index + 1 :]):
        for question in _until_the_part_changes(side, catalog):
            if _covers(question, way, catalog):
                unchecked -= tree.cases_named(question, cases) or set(cases)
                if not unchecked:
                    return True
    return False


def _command_in(statement: tree.Statement, catalog: Catalog) -> tree.Command | None:
    match statement:
        case tree.Print(items=(tree.Shown(span, tree.Name() as word, None),)) if span == statement.span:
            # A command with no arguments, such as selfweight, is parsed as a variable.
            return tree.Command(span, word, (), ()) if catalog.commands.get(word.name) else None
    return tree.command_in(statement)


def _until_the_part_changes(commands: Sequence[tree.Command], catalog: Catalog) -> Iterator[tree.Command]:
    for each in commands:
        command = catalog.commands.get(each.name.name)
        if command is None or command.role != "question":
            return
        yield each


def _covers(question: tree.Command, way: str, catalog: Catalog) -> bool:
    rules = (catalog.rules.get(word.name) for word in question.words if isinstance(word, tree.Name))
    return any(isinstance(rule, Criterion) and way in rule.covers for rule in rules)
