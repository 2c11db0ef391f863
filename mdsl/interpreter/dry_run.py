"""Checking a script's names, arguments and dimensions, with no verdict given and nothing solved.

The statements run as they always do, so the errors are the same. What cannot be known is left pending: an
answer that waits for `solve`, and the value of a statement that failed. So one mistake gives one error.
"""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any

from mdsl.calculation.refusals import Refusal
from mdsl.commands.bound_command import Call
from mdsl.commands.questions import needs_part
from mdsl.errors import Diagnostic, MdslError, Source, Span
from mdsl.evaluation.cases import each_value
from mdsl.evaluation.pending import Pending, Resolver, Unknown, is_known, never_solved, unknowns_in
from mdsl.interpreter.executor import Executor
from mdsl.interpreter.recovery import Recovery, Unknowable
from mdsl.interpreter.session import Session
from mdsl.language import tree
from mdsl.mechanics.model.criterion import Criterion
from mdsl.parts.description import PartDescription
from mdsl.solve.rounding import stock_for
from mdsl.solve.search_space import SearchSpace
from mdsl.units.registry import Q

# Any value serves to find a dimension. This one is unlikely to make a difference vanish.
_SAMPLE = 1.2345
_FIELDS_OF_A_HISTORY = frozenset({"instant", "time"})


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


def lint_script(session: Session, script: tree.Script, *, quick: bool = False) -> list[Diagnostic]:
    """The same, for a script that the session has parsed leniently.

    Working out the questions and the notches' factors shows whether they suit the part, but is the slowest
    step. A caller that will run the script anyway can leave it out, with `quick`.
    """
    environment = session.environment
    try:
        script = session.begin(script, has_all_settings=False)
    except MdslError as error:
        return [error.diagnostic]
    run = _DryRun(session, script, quick)
    for statement in script.statements:
        run.check(statement)
    run.finish(session)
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
    def __init__(self, session: Session, script: tree.Script, quick: bool):
        super().__init__(session.environment, session.lints)
        self._is_quick = quick
        self._answers_questions = not quick and not _reads_a_history(script)
        # A question that is passed over leaves no requirement for `solve`.
        self._has_all_requirements = True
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
        command, works_out = call.command, not self._recovery.part_is_incomplete
        if command.name == "solve" and command.role == "question":
            self._pass_over_solve(call)
        elif command.asks and self._answers_questions and works_out:
            return self._answer(call)
        elif command.role == "question":
            self._has_all_requirements = False
            if command.name == "check":
                self._note_waiting(_inputs(call), call.span)
        elif command.asks:
            self._has_all_requirements = False
            super().run_command(call._replace(command=replace(command, answer=None)))
        elif command.role == "notch" and not (works_out and (call.kept or not self._is_quick)):
            return super().run_command(_CallWithoutResult(*call))
        else:
            return super().run_command(call)
        return Unknowable(call.span)

    def _answer(self, call: Call) -> Any:
        """Only the answer shows what a question lacks, and which fields it has. Its warnings are a run's."""
        environment = self.environment
        warnings = dict(environment.diagnostics)
        try:
            outcome = super().run_command(call)
        except MdslError:
            # What a fatigue check lacks may be the loads of `--history`.
            if not (isinstance(call.kind, Criterion) and call.kind.assess_history):
                raise
            self._has_all_requirements = False
            return Unknowable(call.span)
        finally:
            environment.diagnostics = warnings
        self._note_waiting([outcome], call.span)
        return Unknowable(call.span) if unknowns_in([outcome]) else outcome

    def _pass_over_solve(self, call: Call) -> None:
        """Note which unknown it would find, and refuse it unless there is one, and `round` suits it."""
        environment = self.environment
        margins = [
            value
            for each in environment.requirements
            if self._still_unknown(each.inputs)
            for value in each.inputs
        ]
        own = _inputs(call)
        has_own_criterion = call.word or not margins or any(each.name.name != "round" for each in call.typed)
        unknowns = self._still_unknown([*margins, *own] if has_own_criterion else margins)
        is_sure = self._has_all_requirements and not self.errors and not _any_unknowable(unknowns)
        environment.requirements, self._has_all_requirements = [], is_sure
        self.unsolved.clear()
        if is_sure:
            unknown, rounding = SearchSpace(unknowns).unknown, call.arguments.get("round")
            self._solved.add(unknown)
            if all(map(is_known, rounding if isinstance(rounding, tuple) else [rounding])):
                stock_for(rounding, unknown, environment.typed_units or "SI")
        else:
            variables = (each.value for each in environment.variables.values())
            self._solved.update(unknowns_in([*margins, *own, *variables]))

    def _still_unknown(self, values: Iterable[Any]) -> list[Unknown]:
        return [each for each in unknowns_in(values) if each not in self._solved]

    def finish(self, session: Session) -> None:
        """Add what is found only at the end, unless a statement that failed may be its cause."""
        if self.errors:
            return
        self.errors += self.unsolved
        if not self.errors:
            session.warn_of_loose_ends(lambda each: isinstance(each, Unknowable) or each in self._solved)

    def note_outcome(self, outcome: Any, span: Span) -> None:
        self._try_samples([outcome])
        self._note_waiting([outcome], span)

    def _note_waiting(self, values: Iterable[Any], span: Span) -> None:
        unknowns = unknowns_in(values)
        if not _any_unknowable(unknowns) and not self.unsolved:
            self.unsolved += [
                never_solved(each, span).diagnostic for each in unknowns if each not in self._solved
            ][:1]

    def _try_samples(self, values: Iterable[Any]) -> None:
        """Work out pending values with a sample for each unknown, which shows a wrong dimension."""
        for value in chain.from_iterable(map(each_value, values)):
            if not isinstance(value, Pending) or _any_unknowable(value.unknowns):
                continue
            for unknown in value.unknowns:
                self._samples.assume(unknown, Q(_SAMPLE, unknown.units))
            # The sample may well be out of range, which says nothing of the script.
            with suppress(Refusal):
                self._samples(value)


def _inputs(call: Call) -> list[Any]:
    """The values that a `check` or `solve` rests on."""
    return [*(call.environment.part.values() if needs_part(call) else ()), *call.arguments.values()]


def _any_unknowable(unknowns: Iterable[Unknown]) -> bool:
    return any(isinstance(each, Unknowable) for each in unknowns)


def _reads_a_history(script: tree.Script) -> bool:
    fields = (each.name.name for each in tree.parts_of(script.statements) if isinstance(each, tree.Field))
    return not _FIELDS_OF_A_HISTORY.isdisjoint(fields)
