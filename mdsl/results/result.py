"""What a command gives back."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from mdsl.arrays import Condition
from mdsl.calculation.properties_read import noting_properties
from mdsl.calculation.worksheet import Chart, Log, Note, Step, Working
from mdsl.errors import Code, Diagnostic, ScriptError, Span
from mdsl.mechanics.model.answer import Answer, Table, as_quantity, field_value, value_of
from mdsl.mechanics.model.figures import Figure
from mdsl.mechanics.numerics.tolerances import PASS_TOLERANCE
from mdsl.results.computed import computed
from mdsl.results.copies import unshared, unshared_in_standard_unit
from mdsl.text import as_text
from mdsl.units.kinds import System
from mdsl.units.registry import Q, Quantity, unit
from mdsl.wording import listing, suggestion


class Result:
    """The result of a command. Its fields read as attributes: `result.n`, `result.s1`.

    Quantities come in the run's units. `ok` is a bool, or an array of them, and None where nothing
    is required. Each value is the caller's own copy. `case` is the name of its load case, if it has one.
    """

    case: str | None = None

    def __init__(
        self,
        command: str,
        answer: Answer,
        log: Log,
        system: System,
        span: Span | None = None,
        calculate: Callable[[Working], Answer] | None = None,
    ):
        self.command, self.title = command, answer.title
        self._answer, self._log, self._system, self._span = answer, log, system, span
        self._calculate = calculate
        self._values: dict[str, Any] = {}

    @property
    def fields(self) -> list[str]:
        """The names of the fields."""
        return [*self._answer.fields, *(["ok"] if has_verdict(self._answer) else [])]

    @property
    def ok(self) -> Condition | None:
        return unshared(self._ok)

    @cached_property
    def _ok(self) -> Condition | None:
        return passes(self._answer) if has_verdict(self._answer) else None

    @property
    def required(self) -> Quantity | None:
        """The factor of safety that was asked for."""
        required = self._answer.required
        return None if required is None else unshared(as_quantity(required))

    @property
    def where(self) -> str:
        """The governing place, in words; empty for arrays."""
        return as_text(self._answer.where).render(self._system) if self._answer.where else ""

    @property
    def assumptions(self) -> list[str]:
        return list(dict.fromkeys(each.text.render(self._system) for each in basis_of(self).notes))

    @property
    def warnings(self) -> list[str]:
        return list(dict.fromkeys(each.amended(system=self._system).message for each in self._log.warnings))

    @property
    def sources(self) -> list[str]:
        return list(dict.fromkeys(self._log.sources))

    @property
    def steps(self) -> list[Step]:
        """The working of a result with no arrays. It is written out on first use, and is empty for arrays."""
        return unshared(self._recorded.steps)

    @property
    def charts(self) -> list[Chart]:
        return unshared([each for each in figures_of(self) if isinstance(each, Chart)])

    @cached_property
    def _recorded(self) -> Log:
        work = Working(recording=True)
        if self._calculate is not None and not has_rows(self):
            with np.errstate(all="ignore"):
                self._calculate(work)
        # Fields that are read later would add steps of their own.
        work.log.recording = False
        return work.log

    def field(self, name: str) -> "Quantity | Result":
        """A field as a script sees it: `ok` is 1 or 0."""
        return unshared(self._field(name))

    def _field(self, name: str) -> "Quantity | Result":
        if name not in self._values:
            self._values[name] = self._compute(name)
        value: Quantity | Result = self._values[name]
        return value

    def _compute(self, name: str) -> Any:
        if name == "ok" and self.ok is not None:
            return Q(np.asarray(self.ok, dtype=float)[()])
        if name not in self._answer.fields:
            help = suggestion(name, self.fields) or f"it has {listing(self.fields) or 'none'}"
            help = self._answer.absent.get(name, help)
            raise ScriptError(
                f"the result of {self.command} has no field {name}",
                help,
                code=Code.UNKNOWN_NAME,
                topic="unknown-field",
            )
        with np.errstate(all="ignore"):
            value = field_value(self._answer.fields[name])
        if isinstance(value, Answer):
            return type(self)(self.command, value, Log(False), self._system, self._span)
        if name in self._answer.units:
            return as_quantity(value).to(unit(self._answer.units[name]))
        return as_quantity(value)

    def __bool__(self) -> bool:
        return self.ok is None or bool(np.all(self.ok))

    def __getitem__(self, name: str) -> Any:
        value = self._field(name)
        if isinstance(value, Result):
            return value
        if name in self._answer.units:
            return unshared(value)
        return unshared_in_standard_unit(value, self._system)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        try:
            return self[name]
        except ScriptError as error:
            raise AttributeError(str(error)) from None

    def __getstate__(self) -> dict[str, Any]:
        """Functions cannot be pickled, so every field and step is computed first."""
        return vars(self) | {
            "_answer": computed(self._answer, has_rows(self)),
            "_recorded": self._recorded,
            "_calculate": None,
            "_values": {},
        }

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.fields]


def has_verdict(answer: Answer) -> bool:
    return answer.ok is not None or bool(answer.requirements)


def passes(answer: Answer) -> Condition:
    """For each row, whether the answer meets all that it requires."""
    with np.errstate(all="ignore"):
        passed = np.greater_equal(answer.margin, 1 - PASS_TOLERANCE)
    if answer.ok is not None:
        passed = passed & answer.ok
    return passed if np.ndim(passed) else bool(passed)


class Details(NamedTuple):
    """What the output needs of a result beyond its public face."""

    answer: Answer
    system: System
    span: Span | None


def details(result: Result) -> Details:
    return Details(result._answer, result._system, result._span)


class Basis(NamedTuple):
    """A result's notes, the properties that it read, and the ways of failing that it checked."""

    notes: list[Note]
    properties_read: set[str]
    covers: set[str]


def basis_of(result: Result) -> Basis:
    log = result._log
    own = [Note(as_text(each)) for each in result._answer.notes]
    return Basis([*log.notes, *own], log.properties_read, log.covers)


def field_to_show(result: Result, path: str) -> tuple[Quantity, str | None]:
    """A field, or a nested one such as `A.life`, with the unit that it asks to be shown in."""
    name, _, rest = (path, "", "") if path in result.fields else path.partition(".")
    value = result._field(name)
    if isinstance(value, Result):
        return field_to_show(value, rest)
    return value, result._answer.units.get(name)


def tables_of(result: Result) -> list[Table]:
    with np.errstate(all="ignore"):
        return [value_of(each) for each in result._answer.tables]


def figures_of(result: Result) -> list[Figure]:
    """The answer's own figures, then the charts of its worksheet. A result with rows has none."""
    if has_rows(result):
        return []
    with np.errstate(all="ignore"):
        own: list[Figure] = [each() if callable(each) else each for each in result._answer.figures]
    return [*own, *result._recorded.charts]


def symbols_of(result: Result) -> Mapping[str, str]:
    """How the symbols of the steps are to be typeset."""
    return result._recorded.symbols


def has_rows(result: Result) -> bool:
    """Whether the result holds arrays, with an entry for each row."""
    if (part := result._answer.part) is not None:
        return part.rows is not None
    for name in result.fields:
        with suppress(ScriptError):
            value = result._field(name)
            if has_rows(value) if isinstance(value, Result) else np.ndim(value.magnitude):
                return True
    return False


def calculated(
    command: str, span: Span | None, system: System, calculate: Callable[[Working], Answer], case: str = ""
) -> Result:
    """Run a calculation. The result runs it again if its working is asked for."""
    work = Working()
    with np.errstate(all="ignore"), noting_properties(work.log.properties_read):
        answer = calculate(work)
    if answer.part is not None:
        # A property that the question states is not the material's.
        work.log.properties_read -= answer.part.material.stated
    result = Result(command, answer, work.log, system, span, calculate)
    result.case = case or None
    return result


def warnings_of(result: Result, *, has_arrays: bool) -> list[Diagnostic]:
    """The warnings in the reader's units. One with no place of its own points at the result's statement."""
    return [
        each.amended(
            system=result._system, span=each.span or result._span, row=each.row if has_arrays else None
        )
        for each in result._log.warnings
    ]
