"""All that running a script produced."""

from collections.abc import Iterable, Mapping
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np

from mdsl.arrays import Condition
from mdsl.errors import Diagnostic, Span
from mdsl.evaluation.asserts import Asserted as Asserted
from mdsl.evaluation.cases import ByCase, Unset
from mdsl.evaluation.expressions import Variable
from mdsl.evaluation.lists import ValueList
from mdsl.language import tree
from mdsl.plugin_system.registry import Provider
from mdsl.results.case_values import CaseValues
from mdsl.results.copies import unshared, unshared_in_standard_unit
from mdsl.results.result import Result
from mdsl.units.kinds import System
from mdsl.units.registry import Quantity, is_quantity

_NO_TITLE: Mapping[str, str] = MappingProxyType({})


class Printed(NamedTuple):
    """Each item is a text, or a value with the unit it is to be shown in."""

    items: tuple[str | Variable, ...]


class Entry(NamedTuple):
    """A statement that ran. `inputs` are the variables that it read, as they stood then."""

    statement: tree.Statement
    part: int
    part_name: str
    system: System
    outcome: Result | Printed | Asserted | Variable | None
    inputs: Mapping[str, Variable]
    overridden: bool = False
    # Whether the statement was a question, whose result is shown without being printed.
    asks: bool = False
    # A question, assert or print that differs by load case has an entry for each case, one after another.
    case: str = ""

    @property
    def span(self) -> Span:
        return self.statement.span

    @property
    def name(self) -> str | None:
        """The variable that the statement set."""
        return self.statement.name.name if isinstance(self.statement, tree.Assignment) else None

    @property
    def answer(self) -> Result | None:
        """The result, if the statement was a question."""
        return self.outcome if self.asks and isinstance(self.outcome, Result) else None

    @property
    def waits(self) -> bool:
        """Whether it is a question, assert or print that `solve` has yet to answer."""
        return self.outcome is None and (self.asks or isinstance(self.statement, tree.Assert | tree.Print))

    @property
    def ok(self) -> Condition | None:
        """Whether its requirement is met; None if it has none."""
        return self.outcome.ok if isinstance(self.outcome, Result | Asserted) else None


class Run:
    """A script's outcome. `run["name"]` is a variable: a quantity, a list of them, or a command's result."""

    def __init__(
        self,
        scripts: list[tree.Script],
        entries: list[Entry],
        variables: Mapping[str, Variable],
        diagnostics: list[Diagnostic],
        system: System,
        plugins: list[Provider],
        cases: Iterable[str] = (),
        title: Mapping[str, str] = _NO_TITLE,
    ):
        self._record = Record(scripts, entries, variables, system, plugins, tuple(cases), dict(title))
        self._strict = False
        self.diagnostics = diagnostics

    @property
    def results(self) -> list[Result]:
        """The result of each question, in order."""
        return [entry.answer for entry in self._record.entries if entry.answer is not None]

    @property
    def cases(self) -> list[str]:
        """The names of the script's load cases, in order."""
        return list(self._record.cases)

    @property
    def title(self) -> dict[str, str]:
        """What the script's `title` gave: its `name`, and fields such as `revision`."""
        return dict(self._record.title)

    @property
    def passed(self) -> Condition:
        """For each row, whether every check and assert passes in every load case."""
        passed: Condition = True
        for entry in self._record.entries:
            passed = passed if entry.ok is None else passed & entry.ok
        return passed if np.ndim(passed) else bool(passed)

    @property
    def ok(self) -> bool:
        """Whether everything passes, in every row and load case."""
        if any(self._strict or each.severity == "error" for each in self.diagnostics):
            return False
        return not any(each.waits for each in self._record.entries) and bool(np.all(self.passed))

    @property
    def variables(self) -> dict[str, Quantity]:
        """Every variable that is a number."""
        return {name: self[name] for name, each in self._record.variables.items() if is_quantity(each.value)}

    def __bool__(self) -> bool:
        return self.ok

    def __getitem__(self, name: str) -> Any:
        variable = self._record.variables[name]
        if variable.signature:
            raise KeyError(f"{name} is a function; call it in the script, and read that value")
        if isinstance(variable.value, ByCase):
            by_case = _given(variable.value).items()
            return CaseValues({case: self._handed_out(name, each, case) for case, each in by_case})
        return self._handed_out(name, variable.value, "")

    def _handed_out(self, name: str, value: Any, case: str) -> Any:
        """A variable's value in one case, as the caller gets it."""
        if isinstance(value, Result):
            return value
        if isinstance(value, ValueList):
            return [self._handed_out(name, each, case) for each in value.items]
        if not is_quantity(value):
            raise KeyError(f"{name} waits for an unknown that was never solved")
        if self._record.variables[name].shown_in:
            return unshared(value)
        return unshared_in_standard_unit(value, self._record.system)


class Record(NamedTuple):
    """What the output needs of a run beyond its public face."""

    scripts: list[tree.Script]
    entries: list[Entry]
    variables: Mapping[str, Variable]
    system: System
    plugins: list[Provider]
    cases: tuple[str, ...] = ()
    # What `title` gave: its `name`, and its fields.
    title: Mapping[str, str] = _NO_TITLE


def record(run: Run) -> Record:
    return run._record


def _given(value: ByCase) -> dict[str, Any]:
    return {case: each for case, each in value.values.items() if not isinstance(each, Unset)}


def variables_in_case(variables: Mapping[str, Variable], case: str) -> dict[str, Variable]:
    """The variables that differ by load case, as they are in one case."""
    return {
        name: each._replace(value=each.value.values[case])
        for name, each in variables.items()
        if isinstance(each.value, ByCase) and case in _given(each.value)
    }


def make_strict(run: Run) -> None:
    """From now on, a warning makes `run.ok` false."""
    run._strict = True


def is_strict(run: Run) -> bool:
    return run._strict
