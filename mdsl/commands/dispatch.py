"""From a command as it was typed to what it does: its word, its arguments, and the run."""

from collections.abc import Collection
from typing import Any

from mdsl.commands.arguments import bind
from mdsl.commands.bound_command import Call
from mdsl.commands.core import CoreCommand
from mdsl.commands.plugin_questions import ask_plugin
from mdsl.commands.shaft_line import require_room_for_supports
from mdsl.errors import Code, ScriptError, Span
from mdsl.language import tree
from mdsl.language.scanner import CONVERTING_WORDS, HOW_TO_CONVERT
from mdsl.language.statements import NAME_THE_ARGUMENTS
from mdsl.plugin_system.command import WHICH_CASES, Command, Extension, PositionalArgument, blamed
from mdsl.plugin_system.guards.extensions import without_outranked
from mdsl.state.environment import Environment
from mdsl.wording import listing, suggestion

_GROUP_FOR_ROLE = {"item": "items", "load": "placed", "support": "supports"}


def bound_call(node: tree.Command, environment: Environment, *, kept: bool) -> Call:
    """Look up a command and its word, and check its arguments. Nothing is changed yet."""
    catalog, command = environment.catalog, _command(node, environment)
    if kept and not command.gives_result:
        raise ScriptError(f"{command.name} gives no result to keep", span=node.span, code=Code.SYNTAX)
    word, kind = _word(node, command, environment)
    title = f"{command.name} {kind.name}" if kind and command.role != "material" else command.name
    parameters = command.parameters_for(word, catalog)
    is_free = isinstance(command, CoreCommand) and command.has_free_arguments
    arguments = {} if is_free else bind(node, title, parameters, environment)
    cases = arguments.pop(WHICH_CASES.name, ()) if any(each is WHICH_CASES for each in parameters) else ()
    extensions = _extensions_used(command, arguments, node.span, environment)
    for form in (*command.forms, *(form for each in extensions for form in each.forms)):
        form.enforce(arguments, command.name)
    extensions = tuple(each.blamed() for each in extensions)
    return Call(
        command, word, kind, arguments, extensions, node.span, kept, environment, node.arguments, cases
    )


def _extensions_used(
    command: Command, arguments: Collection[str], span: Span, environment: Environment
) -> tuple[Extension, ...]:
    catalog = environment.catalog
    used = [
        (extension, origin)
        for extension, origin in catalog.provided_extensions(command)
        if any(each.name in arguments for each in extension.parameters)
    ]
    if all(origin.is_built_in for _, origin in used):
        return tuple(each for each, _ in used)
    return without_outranked(command, used, arguments, span, environment.warn)


def run_call(call: Call) -> Any:
    """Do what the command does, and give its result if it has one."""
    command, environment = call.command, call.environment
    if isinstance(command, CoreCommand):
        assert command.run is not None
        return command.run(call)
    if command.place is not None:
        if command.role == "support":
            require_room_for_supports(environment.part)
        declaration = call.declaration(blamed(command, command.place))
        environment.part = environment.part.added(
            _GROUP_FOR_ROLE[command.role], declaration._replace(reads_part=True)
        )
    return None if command.answer is None else ask_plugin(call)


def _command(node: tree.Command, environment: Environment) -> Command:
    name, commands = node.name.name, environment.catalog.commands
    if commands.get(name) is not None:
        return commands.find(name, node.name.span, environment.warn)
    help = suggestion(name, [*commands.names, "print", "assert"]) or "mdsl help lists the commands"
    if name in environment.variables:
        converts = node.words and node.words[0].span.text in CONVERTING_WORDS
        help = (
            HOW_TO_CONVERT
            if converts
            else "multiplication is always written, with *; a unit can only follow a number"
        )
    raise ScriptError(
        f"unknown command {name}", help, node.name.span, code=Code.UNKNOWN_NAME, topic="unknown-command"
    )


def _word(node: tree.Command, command: Command, environment: Environment) -> tuple[str, Any]:
    """The word after the command's name, and what it names in the catalog, if anything."""
    rule = command.word
    if extra := node.words[1 if rule else 0 :]:
        quoted = rule is not None and '"' in rule.label
        help = 'put the name in quotes: "..."' if quoted else NAME_THE_ARGUMENTS
        topic = "unexpected" if quoted else "unnamed-argument"
        raise ScriptError(
            f"unexpected {extra[0].span.text}", help, extra[0].span, code=Code.SYNTAX, topic=topic
        )
    if rule is None:
        return "", None
    if not node.words:
        if rule.required:
            raise _word_missing(command, rule, environment)
        return "", None
    (typed,) = node.words
    word = typed.name if isinstance(typed, tree.Name) else typed.text
    if choice := next((each for each in rule.choices if each.casefold() == word.casefold()), None):
        return choice, None
    if rule.registry:
        registry = environment.catalog.registry(rule.registry)
        if word.casefold() == "all":
            raise ScriptError(
                f"{command.name} needs one {registry.sort}, not all", rule.help, code=Code.ARGUMENT
            )
        return word, registry.find(word, typed.span, environment.warn)
    if rule.choices:
        raise _word_missing(command, rule, environment)
    if rule.names_it and not word.isidentifier():
        raise ScriptError("a name must be one word, such as A or left", span=typed.span, code=Code.SYNTAX)
    if rule.names_it and any(each.name == word for each in environment.part.named()):
        help = f'to change it, first write remove {word}; to start afresh, write part "name"'
        raise ScriptError(f"the name {word} is already used on this part", help, typed.span)
    return word, None


def _word_missing(command: Command, rule: PositionalArgument, environment: Environment) -> ScriptError:
    if rule.registry:
        kinds = listing((each.name for each in environment.catalog.registry(rule.registry)), "or")
        return ScriptError(f"{command.name} needs a kind", f"choose from {kinds}", code=Code.ARGUMENT)
    message = f"{command.name} must be followed by {listing(rule.choices, 'or') or rule.label}"
    return ScriptError(message, rule.help, code=Code.ARGUMENT)
