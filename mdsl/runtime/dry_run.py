"""Checking a script's names, arguments and dimensions, with no question answered and nothing solved.

The statements run as they always do, so the errors are the same. What cannot be known is left pending: the
answer to a question, and the value of a statement that failed. So one mistake gives one error.
"""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any

from mdsl.calculation.refusals import Refusal
from mdsl.errors import Diagnostic, MdslError, Source, Span
from mdsl.language import tree
from mdsl.runtime.call import Call
from mdsl.runtime.executor import Executor
from mdsl.runtime.part_description import PartDescription
from mdsl.runtime.recovery import Recovery, Unknowable
from mdsl.runtime.session import Session
from mdsl.runtime.values.cases import each_value
from mdsl.runtime.values.pending import Pending, Resolver, Unknown, never_solved, unknowns_in
from mdsl.units.registry import Q

# Any value serves to find a dimension. This one is unlikely to make a difference vanish.
_SAMPLE = 1.2345


class _CallWithoutResult(Call):
    """Its command changes the part as usual, and works nothing out."""

    __slots__ = ()

    def result(self, about: PartDescription, answer: object) -> Unknowable:
        return Unknowable(self.span)


def lint(session: Session, source: Source, folder: str | Path | None = None) -> list[Diagnostic]:
    """Every error and warning that needs no solving, in the order of the text. The session is used up.

    A value from outside that the script has no use for is no error here, since another script may have.
    """
    try:
        script = session.parse_leniently(source, folder)
    except MdslError as error:
        return [error.diagnostic]
    return lint_script(session, script)


def lint_script(session: Session, script: tree.Script, *, notch_factors: bool = True) -> list[Diagnostic]:
    """The same, for a script that the session has parsed leniently.

    Finding a notch's factors shows whether it fits the shaft, but is the slowest step. A caller that will
    run the script anyway can leave it out, with `notch_factors=False`.
    """
    environment = session.environment
    try:
        script = session.begin(script, has_all_settings=False)
    except MdslError as error:
        return [error.diagnostic]
    run = _DryRun(session, notch_factors)
    for statement in script.statements:
        run.check(statement)
    if not run.errors:
        run.errors += run.unsolved
        session.lints.script_ended(environment)
    found = [*environment.diagnostics.values(), *run.errors]
    used_at = dict(zip(script.used, script.used_at, strict=True))
    return sorted(found, key=lambda each: _place(each, used_at))


def _place(diagnostic: Diagnostic, used_at: Mapping[Source, Span]) -> list[int]:
    """Its offset, after that of each `use` that leads to it. A fault in a function stands at its call."""
    span = diagnostic.related[-1][1] if diagnostic.related else diagnostic.span
    offsets: list[int] = []
    while span is not None:
        offsets.insert(0, span.start)
        span = used_at.get(span.source)
    return offsets


class _DryRun(Executor):
    def __init__(self, session: Session, notch_factors: bool):
        super().__init__(session.environment, session.lints)
        self._notch_factors = notch_factors
        self._recovery = Recovery(session.environment)
        self.errors = self._recovery.errors
        # An error for each statement that waits for a `solve` which has yet to come.
        self.unsolved: list[Diagnostic] = []
        self._solved: set[Unknown] = set()
        self._samples = Resolver()

    def check(self, statement: tree.Statement) -> None:
        try:
            self.execute(statement)
            if isinstance(statement, tree.Assignment):
                self._try_samples([self.environment.variables[statement.name.name].value])
        except MdslError as error:
            error.locate(statement.span)
            self._recovery.failed(statement, error.diagnostic)
        else:
            self._recovery.ran(statement)

    def run_command(self, call: Call) -> Any:
        self._try_samples(call.arguments.values())
        if call.command.role == "notch" and (
            self._recovery.part_is_incomplete or not (self._notch_factors or call.kept)
        ):
            call = _CallWithoutResult(*call)
        if call.command.role != "question":
            outcome = super().run_command(call._replace(command=replace(call.command, answer=None)))
            if not call.command.asks:
                return outcome
        if call.command.name == "solve":
            self.unsolved.clear()
            variables = (each.value for each in call.environment.variables.values())
            self._solved.update(
                unknowns_in([*call.environment.part.values(), *call.arguments.values(), *variables])
            )
        elif call.command.name == "check":
            self._note_waiting([*call.environment.part.values(), *call.arguments.values()], call.span)
        return Unknowable(call.span)

    def note_outcome(self, outcome: Any, span: Span) -> None:
        self._try_samples([outcome])
        self._note_waiting([outcome], span)

    def _note_waiting(self, values: Iterable[Any], span: Span) -> None:
        unknowns = unknowns_in(values)
        if not any(isinstance(each, Unknowable) for each in unknowns) and not self.unsolved:
            self.unsolved += [
                never_solved(each, span).diagnostic for each in unknowns if each not in self._solved
            ][:1]

    def _try_samples(self, values: Iterable[Any]) -> None:
        """Work out pending values with a sample for each unknown, which shows a wrong dimension."""
        for value in chain.from_iterable(map(each_value, values)):
            if not isinstance(value, Pending) or any(isinstance(each, Unknowable) for each in value.unknowns):
                continue
            for unknown in value.unknowns:
                self._samples.assume(unknown, Q(_SAMPLE, unknown.units))
            # The sample may well be out of range, which says nothing of the script.
            with suppress(Refusal):
                self._samples(value)
