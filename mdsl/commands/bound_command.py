"""One use of a command, with its word looked up and its arguments checked."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from mdsl.calculation.refusals import naming_case, pointing_at
from mdsl.calculation.worksheet import Working
from mdsl.checks.case_inputs import CaseInputs, Method
from mdsl.checks.question import Question
from mdsl.errors import ScriptError, Span
from mdsl.evaluation.cases import ByCase, in_case, shared_cases
from mdsl.evaluation.pending import Resolver, when_known
from mdsl.language import tree
from mdsl.mechanics.model.answer import Answer
from mdsl.parts.description import Declaration, PartDescription
from mdsl.plugin_system.command import Command, Extension, PlaceFunction
from mdsl.results.result import Result, calculated
from mdsl.solve.requirement import Requirement
from mdsl.state.environment import Environment
from mdsl.units.kinds import System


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

    def declaration(self, place: PlaceFunction, name: str | None = None) -> Declaration:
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

    def per_case(self, method: Method, part: PartDescription | None = None) -> dict[str, Question]:
        """A question for each load case. Where nothing differs between cases there is one, with no name."""
        inputs = self._in_each_case(self.environment.part if part is None else part, self.cases)
        return {each.case: self._question(method, (each,)) for each in inputs}

    def all_cases(self, method: Method, cases: Sequence[str] = ()) -> dict[str, Question]:
        """One question on these cases together, or else on all that the statement is for."""
        inputs = self._in_each_case(self.environment.part, cases or self.cases or self.environment.cases)
        return {"": self._question(method, tuple(inputs))}

    def ask(self, questions: Mapping[str, Question], *, is_requirement: bool = False) -> Any:
        """The result in each case. One that rests on an unknown is pending until `solve` has found that.

        The next `solve` must then meet it, if it `is_requirement`.
        """
        outcomes, system = {}, self.environment.system
        for case, question in questions.items():
            answered = partial(self._answered, case, system)
            outcomes[case] = when_known(question, answered) if question.is_pending else answered(question)
        if is_requirement and any(each.is_pending for each in questions.values()):
            self.environment.requirements += [
                each._replace(result=outcomes[each.case]) for each in self.requirements(questions)
            ]
        return self._outcome(outcomes)

    def requirements(self, questions: Mapping[str, Question]) -> list[Requirement]:
        # The default theory follows from the material, which may itself wait for the unknown.
        label = f"{self.label} by the default theory" if self.label in ("check", "solve") else self.label
        return [Requirement.of_question(label, case, each) for case, each in questions.items()]

    def result(self, part: PartDescription, answer: Callable[[PartDescription, Working], Answer]) -> Any:
        """As `ask`, for a statement such as `shaft` whose fields need no whole part."""
        name, system = self.command.name, self.environment.system

        def result(inputs: CaseInputs) -> Result:
            with pointing_at(self.span), naming_case(inputs.case):
                return calculated(name, self.span, system, partial(answer, inputs.part), inputs.case)

        return self._outcome({each.case: when_known(each, result) for each in self._in_each_case(part, ())})

    def _question(self, method: Method, cases: tuple[CaseInputs, ...]) -> Question:
        environment = self.environment
        return Question(
            method, cases, self.span, environment.history, environment.catalog.has_outside_plugins
        )

    def _in_each_case(self, part: PartDescription, named: Sequence[str]) -> list[CaseInputs]:
        inputs = CaseInputs("", part, self.arguments)
        if not any(isinstance(each, ByCase) for each in inputs.values()):
            return [inputs._replace(case=case) for case in named or ("",)]
        shared = shared_cases(inputs.values())
        if lacking := [case for case in named or self.environment.cases if case not in shared]:
            help = "ask only of the cases that it has, with case=" if shared else ""
            raise ScriptError(f"a value that this rests on was not worked out for case {lacking[0]}", help)
        return [inputs.mapped(partial(in_case, case=case))._replace(case=case) for case in named or shared]

    def _answered(self, case: str, system: System, question: Question) -> Result:
        return calculated(self.command.name, self.span, system, partial(question.answer, Resolver()), case)

    def _outcome(self, by_case: dict[str, Any]) -> Any:
        self.environment.take_warnings(by_case)
        return by_case[""] if "" in by_case else ByCase(by_case)
