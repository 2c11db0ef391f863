"""Asking the question of a plugin's command."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from mdsl.calculation.refusals import blaming
from mdsl.calculation.worksheet import Working, trial_sheet
from mdsl.checks.case_inputs import Method
from mdsl.checks.question import Question
from mdsl.commands.bound_command import Call
from mdsl.errors import MdslError, ScriptError
from mdsl.evaluation.pending import Resolver, unknowns_in
from mdsl.mechanics.model.answer import Answer
from mdsl.mechanics.model.criterion import LoadCase
from mdsl.mechanics.model.material import MATERIAL_GLOSSARY
from mdsl.mechanics.model.part import Part
from mdsl.mechanics.stress.curved_beam import STRAIGHT_AGAIN, curvature_of
from mdsl.plugin_system.command import Context
from mdsl.plugin_system.guards.answer_contents import checked_answer
from mdsl.plugin_system.guards.answers import guarded_question
from mdsl.results.result import has_verdict
from mdsl.units.registry import Q

_SAMPLE_SIZES = (30.0, 1.0, 1000.0, 0.03)


def ask_plugin(call: Call) -> Any:
    """Only an answer shows whether a command reads the part and whether it can fail, so one is tried."""
    questions = call.per_case(_method(call, has_part=True))
    if any(each.waits_for_part for each in questions.values()):
        method = _method(call, has_part=False)
        alone = {case: replace(each.without_part(), method=method) for case, each in questions.items()}
        if all(_sample_answer(each) is not None for each in alone.values()):
            questions = alone
    first = next(iter(questions.values()))
    sample = _sample_answer(first) if first.is_pending else None
    return call.ask(questions, is_requirement=sample is None or has_verdict(sample))


def _method(call: Call, *, has_part: bool) -> Method:
    method: Method = partial(_answered_by_plugin, call, has_part)
    if call.environment.catalog.commands.is_built_in(call.command):
        return method
    return guarded_question(f"command {call.command.name}", method)


def _sample_answer(question: Question) -> Answer | None:
    """The answer for some value of each unknown, or None if each value that is tried gives an error."""
    unknowns = unknowns_in(question.values())
    for size in _SAMPLE_SIZES if unknowns else _SAMPLE_SIZES[:1]:
        with suppress(MdslError):
            return question.answer(Resolver({each: Q(size, each.units) for each in unknowns}), trial_sheet())
    return None


def _answered_by_plugin(call: Call, has_part: bool, cases: Sequence[LoadCase], work: Working) -> Answer:
    ((_, part, given),) = cases
    command, system = call.command, call.environment.typed_units or "SI"
    assert command.answer is not None
    notch_kinds = call.environment.catalog.built_in_notch

    def straight_part() -> Part:
        if not has_part:
            help = "read context.part for every value of the arguments, or for none"
            raise ScriptError(f"{command.name} reads the part only for some values of the unknown", help)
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
