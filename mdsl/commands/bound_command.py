"""One use of a command, with its word looked up and its arguments checked."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from mdsl.arrays import Numbers
from mdsl.calculation.worksheet import Working, trial_sheet
from mdsl.checks.changed_arguments import left_unchanged
from mdsl.checks.question import Asked, Group, JointQuestion, Unbuilt, built, when_known
from mdsl.checks.row_groups import Question
from mdsl.errors import ScriptError, Span
from mdsl.evaluation.cases import ByCase, in_case, shared_cases
from mdsl.evaluation.pending import Resolver
from mdsl.language import tree
from mdsl.mechanics.model.answer import Answer
from mdsl.parts.description import Declaration, PartDescription
from mdsl.plugin_system.command import Command, Extension, Place
from mdsl.results.result import Result, calculated
from mdsl.solve.requirement import Requirement
from mdsl.state.environment import Environment

AnyQuestion = JointQuestion | Unbuilt


class Call(NamedTuple):
    """`kind` is what the word names in the catalog. `kept` says that the script assigns the result."""

    command: Command
    word: str
    kind: Any
    arguments: dict[str, Any]
    extensions: tuple[Extension, ...]
    span: Span
    kept: bool
    environment: Environment
    # The arguments as the script typed them, without defaults.
    typed: tuple[tree.Argument, ...] = ()
    # The load cases that `case=` names.
    cases: tuple[str, ...] = ()

    @property
    def label(self) -> str:
        return f"{self.command.name} {self.kind.name if self.kind else self.word}".strip()

    def declaration(self, place: Place, name: str | None = None) -> Declaration:
        """This statement as a part of the description."""
        own_name = self.word if name is None else name
        notch_kinds = self.environment.catalog.built_in_notch
        return Declaration(
            self.command.name,
            own_name,
            self.arguments,
            self.span,
            place,
            notch_kinds,
            self.command.glossary,
            self.extensions,
        )

    def result(self, about: PartDescription, answer: Callable[[PartDescription, Working], Answer]) -> Any:
        """A result that is worked out from `about`: for each case, and once `solve` has found its values."""
        return self._results(self.apart(about), lambda group, work: answer(group[0].about, work))

    def ask(self, question: Question, about: PartDescription | None = None) -> Any:
        """The answer to a question on the part, or on `about` where only some of the part bears on it."""
        part, catalog = self.environment.part, self.environment.catalog
        # What an outside command reads and places is not known until it runs, so nothing is left out.
        if about and any(
            catalog.is_from_outside(each.command, each.arguments) for each in part.declarations()
        ):
            about = part
        return self.answers(self.apart(about), one_case(question))

    def apart(self, about: PartDescription | None = None) -> dict[str, Group]:
        """Each load case by itself. Where nothing differs between cases, there is one, with no name."""
        about = self.environment.part if about is None else about
        return {each.case: (each,) for each in self._in_each_case(about, self.cases)}

    def together(self, cases: Sequence[str] = ()) -> dict[str, Group]:
        """These cases, or else all that the question is for, as one group."""
        environment = self.environment
        return {"": tuple(self._in_each_case(environment.part, cases or self.cases or environment.cases))}

    def answers(self, groups: dict[str, Group], question: AnyQuestion) -> Any:
        return self._results(groups, partial(_answered, question))

    def requirements(self, groups: dict[str, Group], trial: AnyQuestion) -> list[Requirement]:
        """What `solve` must meet, if it is to make `trial` pass in each group."""
        if self.environment.catalog.has_outside_plugins:
            trial = Unbuilt(partial(_with_arguments_watched, partial(_answered, trial)))

        def margin(group: Group) -> Numbers:
            return _verdict_margin(_answered(trial, group, trial_sheet()))

        # The default theory follows from the material, which may itself wait for the unknown.
        label = f"{self.label} by the default theory" if self.label in ("check", "solve") else self.label
        return [
            Requirement(
                label,
                self.span,
                case,
                when_known(group, self.span, margin),
                group[0].about,
                group[0].arguments,
                verdict=partial(_verdict_at, trial, group),
            )
            for case, group in groups.items()
        ]

    def wait_for_solve(self, groups: dict[str, Group], trial: AnyQuestion) -> None:
        """If the verdict depends on an unknown, the next `solve` must meet it."""
        if any(each.is_pending for group in groups.values() for each in group):
            self.environment.requirements += self.requirements(groups, trial)

    def _in_each_case(self, about: PartDescription, named: Sequence[str]) -> Iterator[Asked]:
        values = [*about.values(), *self.arguments.values()]
        if not any(isinstance(each, ByCase) for each in values):
            yield from (Asked(case, about, self.arguments) for case in named or ("",))
            return
        shared = shared_cases(values)
        if lacking := [case for case in named or self.environment.cases if case not in shared]:
            help = "ask only of the cases that it has, with case=" if shared else ""
            raise ScriptError(f"a value that this rests on was not worked out for case {lacking[0]}", help)
        for case in named or shared:
            own = about.mapped(partial(in_case, case=case))
            yield Asked(case, own, {name: in_case(value, case) for name, value in self.arguments.items()})

    def _results(self, groups: dict[str, Group], answer: Callable[[Group, Working], Answer]) -> Any:
        name, span, system = self.command.name, self.span, self.environment.system
        if self.environment.catalog.has_outside_plugins:
            answer = partial(_with_arguments_watched, answer)

        def result(case: str, group: Group) -> Result:
            made = calculated(name, span, system, partial(answer, group))
            made.case = case or None
            return made

        outcomes = {case: when_known(group, span, partial(result, case)) for case, group in groups.items()}
        self.environment.take_warnings(outcomes)
        return outcomes[""] if "" in outcomes else ByCase(outcomes)


def one_case(question: Question) -> JointQuestion:
    return lambda cases, work: question(cases[0].part, dict(cases[0].arguments), work)


def answered_at(question: AnyQuestion, group: Group, resolve: Resolver, work: Working) -> Answer:
    """The answer for the value that `resolve` gives the unknown."""
    return _answered(question, tuple(each.mapped(resolve) for each in group), work)


def _verdict_at(question: AnyQuestion, group: Group, resolve: Resolver, work: Working) -> Answer:
    """The table of requirements needs a factor, so a plain `ok` stands as one."""
    answer = answered_at(question, group, resolve, work)
    if answer.requirements:
        return answer
    return Answer(answer.title, {"n": _verdict_margin(answer)}, required=1.0)


def _answered(question: AnyQuestion, group: Group, work: Working) -> Answer:
    if isinstance(question, Unbuilt):
        return question.answer(group, work)
    return question(built(group, work), work)


def _with_arguments_watched(
    answer: Callable[[Group, Working], Answer], group: Group, work: Working
) -> Answer:
    with left_unchanged(group):
        return answer(group, work)


def _verdict_margin(answer: Answer) -> Numbers:
    """At least 1 where the answer passes. A plain `ok` that is false makes it 0."""
    return answer.margin if answer.ok is None else np.minimum(answer.margin, np.where(answer.ok, np.inf, 0.0))
