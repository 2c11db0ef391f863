"""All that a running script has made so far: its variables, its part, and what it has said."""

import copy
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, fields
from functools import partial
from typing import Any

from mdsl.calculation.functions import Function
from mdsl.calculation.worksheet import Working
from mdsl.checks.other_checks import is_checked
from mdsl.errors import Code, Diagnostic, Span
from mdsl.evaluation.expressions import Evaluator, Variable
from mdsl.evaluation.pending import Pending, Substitution, Unknown, is_known, unknowns_in
from mdsl.language import tree
from mdsl.mechanics.model.answer import Answer
from mdsl.mechanics.model.instants import Instants
from mdsl.parts.description import PartDescription
from mdsl.plugin_system.catalog import Catalog
from mdsl.results.result import Result, calculated, details, warnings_of
from mdsl.solve.requirement import Requirement
from mdsl.state.run import Entry
from mdsl.units.kinds import System
from mdsl.units.registry import Quantity


@dataclass(eq=False)
class Environment:
    """The containers hold only frozen values, so a copy of each container is a copy of the whole."""

    catalog: Catalog
    # The command line outranks a `units` statement, which outranks what was typed first.
    forced_units: System | None = None
    stated_units: System | None = None
    typed_units: System | None = None
    # Values from outside the script, and those of them whose variable the script has yet to set.
    overrides: dict[str, Quantity] = field(default_factory=dict)
    unused_overrides: dict[str, Quantity] = field(default_factory=dict)
    has_arrays: bool = False
    # Set where the arrays are the instants of one load history, and not independent rows.
    history: Instants | None = None
    variables: dict[str, Variable] = field(default_factory=dict)
    # The load cases, the variables that they set, and all variables as they were before the first case.
    cases: tuple[str, ...] = ()
    case_variables: tuple[str, ...] = ()
    before_cases: dict[str, Variable] = field(default_factory=dict)
    # Every part so far, in order. Statements describe the last one.
    parts: list[PartDescription] = field(default_factory=lambda: [PartDescription()])
    # The value that `solve` found for each unknown.
    solved: dict[Unknown, Quantity] = field(default_factory=dict)
    # Statements about the part that no question has seen yet, and whose result was not kept.
    unexamined: frozenset[Span] = frozenset()
    # The title block's name and fields.
    title: dict[str, str] = field(default_factory=dict)
    scripts: list[tree.Script] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)
    # The outcomes that wait for an unknown, by the index of their entry, and what `solve` must meet for them.
    waiting: dict[int, Pending] = field(default_factory=dict)
    requirements: list[Requirement] = field(default_factory=list)
    diagnostics: dict[object, Diagnostic] = field(default_factory=dict)

    def copy(self) -> "Environment":
        twin = copy.copy(self)
        for each in fields(self):
            if isinstance(value := getattr(self, each.name), dict | list):
                setattr(twin, each.name, value.copy())
        return twin

    @property
    def part(self) -> PartDescription:
        return self.parts[-1]

    @part.setter
    def part(self, description: PartDescription) -> None:
        self.parts[-1] = description

    @property
    def part_number(self) -> int:
        return len(self.parts) - 1

    def part_named(self, name: str) -> PartDescription | None:
        """The latest part of this name, as the script has left it."""
        return next((each for each in reversed(self.parts) if each.name == name), None)

    @property
    def system(self) -> System:
        return self.forced_units or self.stated_units or self.typed_units or "SI"

    def evaluator(
        self,
        span: Span | None = None,
        *,
        variables: Mapping[str, Variable] | None = None,
        with_places: bool = False,
    ) -> Evaluator:
        """`span` is the statement's, for a warning about a function that it calls."""
        find = partial(self.catalog.functions.find, span=span, warn=self.warn)
        return Evaluator(
            self.variables if variables is None else variables,
            self.warn,
            _FunctionsInUse(self.catalog, find),
            self.part.place_of if with_places else None,
            cases=self.cases,
        )

    def warn(self, diagnostic: Diagnostic) -> None:
        """Each warning is given once for its place, however many questions meet it.

        That of a stale value is renewed, so that a prompt shows it with each answer that it spoils.
        """
        span = diagnostic.span
        key = diagnostic.message, span and (id(span.source), span.start)
        if key not in self.diagnostics or diagnostic.code == Code.STALE_VALUE:
            self.diagnostics[key] = diagnostic

    def result(self, command: str, span: Span | None, calculate: Callable[[Working], Answer]) -> Result:
        """Run a calculation now, and take its warnings."""
        result = calculated(command, span, self.system, calculate)
        self.take_warnings({"": result})
        return result

    def take_warnings(self, outcomes: Mapping[str, Any]) -> None:
        """Take the warnings of one statement's results, which `outcomes` holds by load case.

        A warning that only some cases have names those. One that suggests a check which the script
        already has is dropped.
        """
        results = {case: each for case, each in outcomes.items() if isinstance(each, Result)}
        cases_with: dict[Diagnostic, list[str]] = {}
        for case, result in results.items():
            for each in dict.fromkeys(warnings_of(result, has_arrays=self.has_arrays)):
                if not (each.asks_for_check and self._is_checked(result, each.asks_for_check)):
                    cases_with.setdefault(each, []).append(case)
        for each, cases in cases_with.items():
            self.warn(each.in_cases(cases) if len(cases) < len(results) else each)

    def _is_checked(self, result: Result, way: str) -> bool:
        return is_checked(way, details(result).span, result.case, self.scripts, self.cases, self.catalog)

    def settle(self, substitute: Substitution) -> None:
        """Give an unknown its value: in every part, in all that waits for it, and in every variable."""
        unknown = substitute.unknown
        self.solved[unknown] = substitute(unknown)
        self.parts = [
            each.mapped(substitute) if unknown in unknowns_in(each.values()) else each for each in self.parts
        ]
        answered: dict[Span, dict[str, Any]] = {}
        for index, waiting in list(self.waiting.items()):
            self.waiting[index] = outcome = substitute(waiting)
            if not isinstance(outcome, Pending):
                del self.waiting[index]
                entry = self.entries[index] = self.entries[index]._replace(outcome=outcome)
                answered.setdefault(entry.span, {})[entry.case] = outcome
        for outcomes in answered.values():
            self.take_warnings(outcomes)
        self.requirements = []
        for name, variable in self.variables.items():
            if not is_known(variable.value):
                self.variables[name] = variable._replace(value=substitute(variable.value))


class _FunctionsInUse(Mapping[str, Function]):
    """The catalog's functions. Taking one counts as a use of its name."""

    def __init__(self, catalog: Catalog, find: Callable[[str], Function]):
        self._registry, self._find = catalog.functions, find

    def __getitem__(self, name: str) -> Function:
        if self._registry.get(name) is None:
            raise KeyError(name)
        return self._find(name)

    def __iter__(self) -> Iterator[str]:
        return iter(self._registry.names)

    def __len__(self) -> int:
        return len(self._registry.names)
