"""Asking the question of a plugin's command."""

from collections.abc import Sequence
from contextlib import suppress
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
    method: Method = partial(_answered_by_plugin, call)
    if not call.environment.catalog.commands.is_built_in(call.command):
        method = guarded_question(f"command {call.command.name}", method)
    questions = call.per_case(method)
    if _may_give_a_verdict(next(iter(questions.values()))):
        call.wait_for_solve(questions)
    return call.ask(questions)


def _may_give_a_verdict(question: Question) -> bool:
    """Only an answer shows whether a plugin's command can fail, so one is worked out for a sample size."""
    unknowns = unknowns_in(question.values())
    for size in _SAMPLE_SIZES if unknowns else ():
        samples = Resolver({each: Q(size, each.units) for each in unknowns})
        with suppress(MdslError):
            return has_verdict(question.answer(samples, trial_sheet()))
    return True


def _answered_by_plugin(call: Call, cases: Sequence[LoadCase], work: Working) -> Answer:
    ((_, part, given),) = cases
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
