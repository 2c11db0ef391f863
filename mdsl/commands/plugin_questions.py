"""Asking the question of a plugin's command."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from mdsl.calculation.refusals import blaming
from mdsl.calculation.rows import count_rows
from mdsl.calculation.worksheet import Working, trial_sheet
from mdsl.checks.case_inputs import Method
from mdsl.checks.question import Question
from mdsl.commands.bound_command import Call
from mdsl.errors import MdslError, ScriptError
from mdsl.evaluation.pending import Resolver, known_parts, unknowns_in
from mdsl.mechanics.model.answer import Answer
from mdsl.mechanics.model.criterion import LoadCase
from mdsl.mechanics.model.material import MATERIAL_GLOSSARY
from mdsl.mechanics.model.part import Part
from mdsl.mechanics.stress.curved_beam import STRAIGHT_AGAIN, curvature_of
from mdsl.plugin_system.command import Context
from mdsl.plugin_system.guards.answer_contents import checked_answer
from mdsl.plugin_system.guards.answers import guarded_question
from mdsl.results.computed import computed
from mdsl.results.result import has_verdict
from mdsl.units.registry import Q

_SAMPLE_SIZES = (30.0, 1.0, 1000.0, 0.03)


def ask_plugin(call: Call) -> Any:
    """Only an answer shows whether a command reads the part and whether it can fail, so one is tried."""
    questions = call.per_case(_method(call, _straight_part))
    if any(map(_waits_for_another_unknown, questions.values())):
        questions = _without_part(call, questions) or questions
    first = next(iter(questions.values()))
    sample = _sample_answer(first, trial_sheet) if first.is_pending else None
    return call.ask(questions, is_requirement=sample is None or has_verdict(sample))


def _waits_for_another_unknown(question: Question) -> bool:
    """Whether the part has an unknown that the arguments do not."""
    ((_, part, arguments, _),) = question.cases
    return not set(unknowns_in(part.values())) <= set(unknowns_in(arguments.values()))


def _without_part(call: Call, questions: dict[str, Question]) -> dict[str, Question] | None:
    """The questions with no part, unless a whole answer with its working tries to read one."""
    reads = []

    def no_part(name: str, part: Part) -> Part:
        # The plugin may catch the error, so the attempt is noted too.
        reads.append(name)
        help = "solve for the part's unknown first"
        raise ScriptError(f"{name} reads the part only for some values of its own unknown", help)

    method = _method(call, no_part)
    alone = {case: replace(each.without_part(), method=method) for case, each in questions.items()}
    for each in alone.values():
        has_rows = count_rows(tuple(known_parts(each.values()))) is not None
        if (answer := _sample_answer(each, partial(Working, recording=not has_rows))) is None:
            return None
        with suppress(MdslError):
            computed(answer, has_rows)
    return None if reads else alone


def _straight_part(name: str, part: Part) -> Part:
    if curvature_of(part):
        raise ScriptError(f"{name} is for a straight part, and this one is curved", STRAIGHT_AGAIN)
    return part


def _method(call: Call, read_part: Callable[[str, Part], Part]) -> Method:
    method: Method = partial(_answered_by_plugin, call, read_part)
    if call.environment.catalog.commands.is_built_in(call.command):
        return method
    return guarded_question(f"command {call.command.name}", method)


def _sample_answer(question: Question, new_sheet: Callable[[], Working]) -> Answer | None:
    """The answer for some value of each unknown, or None if each value that is tried gives an error."""
    unknowns = unknowns_in(question.values())
    for size in _SAMPLE_SIZES if unknowns else _SAMPLE_SIZES[:1]:
        with suppress(MdslError):
            return question.answer(Resolver({each: Q(size, each.units) for each in unknowns}), new_sheet())
    return None


def _answered_by_plugin(
    call: Call, read_part: Callable[[str, Part], Part], cases: Sequence[LoadCase], work: Working
) -> Answer:
    ((_, part, given),) = cases
    command, system = call.command, call.environment.typed_units or "SI"
    assert command.answer is not None
    notch_kinds = call.environment.catalog.built_in_notch

    context = Context(
        command.name,
        call.word,
        call.span,
        work.scope(**given).defining(MATERIAL_GLOSSARY).owned_by(command),
        system,
        partial(read_part, command.name, part),
        notch_kinds=notch_kinds,
    )
    work.heading("{label}", label=context.label.capitalize())
    with blaming(f"command {command.name}"):
        answer = command.answer(given, context)
    return checked_answer(answer, f"command {command.name}")
