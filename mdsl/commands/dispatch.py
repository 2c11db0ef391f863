"""From a command as it was typed to what it does: its word, its arguments, and the run."""

from collections.abc import Collection
from contextlib import suppress
from functools import partial
from typing import Any

from mdsl.calculation.refusals import blaming
from mdsl.calculation.worksheet import Working
from mdsl.checks.history import at_worst_instant
from mdsl.checks.question import Group, JointQuestion
from mdsl.checks.row_groups import Question
from mdsl.commands.arguments import bind
from mdsl.commands.bound_command import AnyQuestion, Call, answered_at, one_case
from mdsl.commands.core import CoreCommand
from mdsl.commands.shaft_line import require_room_for_supports
from mdsl.errors import Code, MdslError, ScriptError, Span
from mdsl.evaluation.pending import Resolver, unknowns_in
from mdsl.language import tree
from mdsl.language.scanner import CONVERTING_WORDS, HOW_TO_CONVERT
from mdsl.language.statements import NAME_THE_ARGUMENTS
from mdsl.mechanics.model.answer import Answer
from mdsl.mechanics.model.material import MATERIAL_GLOSSARY
from mdsl.mechanics.model.part import Part
from mdsl.mechanics.stress.curved_beam import STRAIGHT_AGAIN, curvature_of
from mdsl.plugin_system.command import WHICH_CASES, Command, Context, Extension, Word, blamed
from mdsl.plugin_system.guards.answer_contents import checked_answer
from mdsl.plugin_system.guards.answers import guarded_question
from mdsl.plugin_system.guards.extensions import without_outranked
from mdsl.results.result import has_verdict
from mdsl.state.environment import Environment
from mdsl.units.registry import Q
from mdsl.wording import listing, suggestion

_GROUP_FOR_ROLE = {"item": "items", "load": "placed", "support": "supports"}
_SAMPLE_SIZES = (30.0, 1.0, 1000.0, 0.03)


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
    if command.answer is None:
        return None
    groups, question = call.apart(), one_case(_question_of(call))
    asked: AnyQuestion = question
    if environment.history:
        asked = at_worst_instant(environment.history, question)
    if _may_give_a_verdict(question, groups):
        call.wait_for_solve(groups, asked)
    return call.answers(groups, asked)


def _question_of(call: Call) -> Question:
    question = partial(_answered_by_plugin, call)
    if call.environment.catalog.commands.is_built_in(call.command):
        return question
    return guarded_question(f"command {call.command.name}", question)


def _may_give_a_verdict(question: JointQuestion, groups: dict[str, Group]) -> bool:
    """Only an answer shows whether a plugin's command can fail, so one is worked out for a sample size."""
    group = next(iter(groups.values()))
    unknowns = unknowns_in(value for each in group for value in each.values())
    for size in _SAMPLE_SIZES if unknowns else ():
        samples = Resolver({each: Q(size, each.units) for each in unknowns})
        with suppress(MdslError):
            return has_verdict(answered_at(question, group, samples, Working()))
    return True


def _answered_by_plugin(call: Call, part: Part, given: dict[str, Any], work: Working) -> Answer:
    command, system = call.command, call.environment.typed_units or "SI"
    assert command.answer is not None
    notch_kinds = call.environment.catalog.built_in_notch

    def straight_part() -> Part:
        if curvature_of(part):
            raise ScriptError(
                f"{command.name} is for a straight part, and this one is curved", STRAIGHT_AGAIN
            )
        return part

    context = Context(
        command.name,
        call.word,
        call.span,
        work.scope(**given).defining(MATERIAL_GLOSSARY).owned_by(command),
        system,
        straight_part,
        notch_kinds=notch_kinds,
    )
    work.heading("{label}", label=context.label.capitalize())
    with blaming(f"command {command.name}"):
        answer = command.answer(given, context)
    return checked_answer(answer, f"command {command.name}")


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
    if rule.shelf:
        shelf = environment.catalog.shelf(rule.shelf)
        if word.casefold() == "all":
            raise ScriptError(
                f"{command.name} needs one {shelf.sort}, not all", rule.help, code=Code.ARGUMENT
            )
        return word, shelf.find(word, typed.span, environment.warn)
    if rule.choices:
        raise _word_missing(command, rule, environment)
    if rule.names_it and not word.isidentifier():
        raise ScriptError("a name must be one word, such as A or left", span=typed.span, code=Code.SYNTAX)
    if rule.names_it and any(each.name == word for each in environment.part.named()):
        help = f'to change it, first write remove {word}; to start afresh, write part "name"'
        raise ScriptError(f"the name {word} is already used on this part", help, typed.span)
    return word, None


def _word_missing(command: Command, rule: Word, environment: Environment) -> ScriptError:
    if rule.shelf:
        kinds = listing((each.name for each in environment.catalog.shelf(rule.shelf)), "or")
        return ScriptError(f"{command.name} needs a kind", f"choose from {kinds}", code=Code.ARGUMENT)
    message = f"{command.name} must be followed by {listing(rule.choices, 'or') or rule.label}"
    return ScriptError(message, rule.help, code=Code.ARGUMENT)
