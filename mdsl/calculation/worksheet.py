"""The sheet that a calculation is worked on: its steps, warnings, assumptions, sources and charts."""

import copy
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any, Literal, NamedTuple, cast

import numpy as np

from mdsl.arrays import Condition, Indices, Numbers
from mdsl.calculation.formulas import formula
from mdsl.calculation.parameters import Declared, Glossary
from mdsl.calculation.refusals import first_row
from mdsl.calculation.rows import Rows
from mdsl.errors import Code, Diagnostic, Span, warning
from mdsl.text import Text
from mdsl.units.registry import Q, Quantity, is_quantity


class Stage(NamedTuple):
    """What a report of normal detail needs to know of the steps under one heading. See `Working.heading`."""

    only_for: Hashable = None
    governs: tuple[Hashable, ...] = ()
    is_nominal: bool = False


class Step(NamedTuple):
    """One line of working. A value that was looked up or found numerically has no formula.

    `meanings` says what its symbol and its inputs stand for, as far as the step's owner has declared them.
    """

    symbol: str
    formula: str
    inputs: dict[str, Quantity]
    value: Quantity
    note: str
    heading: Text
    stage: Stage
    meanings: dict[str, str]


class Note(NamedTuple):
    """Something that an answer rests on. `topic` says what it is about, where other code needs to know.

    With `about_properties`, a reader sees it only if the calculation reads one of those properties of the
    material. `unchecked` are the failure modes that it says need their own checks. `other_properties` are
    a library material's values that the text leaves out, each to be cited if it is read.
    """

    text: Text
    topic: str = ""
    about_properties: tuple[str, ...] | None = None
    unchecked: tuple[str, ...] = ()
    other_properties: dict[str, Quantity] | None = None


class Curve(NamedTuple):
    """A line through the points of two 1-D arrays of one length, or with the style "point", their marks."""

    label: str
    x: Quantity
    y: Quantity
    style: Literal["line", "dashed", "point"] = "line"


class Chart(NamedTuple):
    """A figure for the report. The axis labels get their units from the curves."""

    title: str
    x_label: str
    y_label: str
    curves: Sequence[Curve]
    logarithmic: bool = False


class Log:
    """All that was written down during one calculation."""

    def __init__(self, recording: bool = False):
        self.recording, self.is_trial = recording, False
        self.heading, self.stage = Text("", {}), Stage()
        self.steps: list[Step] = []
        self.warnings: list[Diagnostic] = []
        self.notes: list[Note] = []
        self.properties_read: set[str] = set()
        # The ways of failing that were checked, such as "fatigue".
        self.covers: set[str] = set()
        self.sources: list[str] = []
        self.charts: list[Chart] = []
        self.symbols: dict[str, str] = {}


class Working:
    """Evaluates formulas and, when `recording`, keeps them as the steps that a reader sees.

    Every value is a scalar, or a 1-D array with one entry for each row. A calculation is run
    again with `recording` on when its steps are asked for, and only where there are no arrays.
    """

    def __init__(self, recording: bool = False):
        self.log = Log(recording)
        self._values: dict[str, Any] = {}
        self._holders: tuple[object, ...] = ()
        self._rows: Indices | None = None
        self._span: Span | None = None
        self._glossary: Glossary = {}

    @property
    def recording(self) -> bool:
        return self.log.recording

    def scope(self, *holders: object, **values: Any) -> "Working":
        """The same sheet with fresh names: `values`, then the attributes of `holders`."""
        child = Working.__new__(Working)
        child.log, child._rows, child._span = self.log, self._rows, self._span
        child._values, child._holders, child._glossary = values, holders, self._glossary
        return child

    def defining(self, glossary: Glossary) -> "Working":
        """The same scope, with what these symbols stand for in its steps and in those of its own scopes."""
        if not self.recording:
            return self
        twin = copy.copy(self)
        twin._glossary = {**self._glossary, **glossary}
        return twin

    def owned_by(self, declared: Declared) -> "Working":
        """The same scope, for the steps of a command, criterion, theory, section or notch."""
        self.write_as(declared.symbols)
        return self.defining(declared.glossary)

    def about(self, rows: Rows = None, span: Span | None = None) -> "Working":
        """A fresh scope whose warnings concern these rows, and this place in the script."""
        child = self.scope()
        if isinstance(rows, np.ndarray):
            child._rows = rows if self._rows is None else self._rows[rows]
        child._span = span or self._span
        return child

    def step(self, symbol: str, text: str, note: str = "", /, **inputs: Any) -> Quantity:
        """Evaluate a formula, such as `"P/A"`, and keep its value under `symbol` for later ones.

        Its names are looked up in `inputs`, which are kept too, and then in the scope. The result is in
        SI units. Raises NameError for a name with no value, and ValueError for a formula that cannot be
        read or whose dimensions disagree.
        """
        self._values.update(inputs)
        compiled = formula(text)
        values = [self._look_up(name) for name in compiled.names]
        value = self._values[symbol] = compiled.evaluate(values)
        if self.recording:
            shown = {n: v if is_quantity(v) else Q(v) for n, v in zip(compiled.names, values, strict=True)}
            self._record(symbol, text, shown, value, note)
        return value

    def either(
        self, symbol: str, condition: Condition, then: str, otherwise: str, note: str = ""
    ) -> Quantity:
        """The formula `then` in the rows where `condition` holds, and `otherwise` in the rest."""
        if np.all(condition):
            return self.step(symbol, then, note)
        if not np.any(condition):
            return self.step(symbol, otherwise, note)
        first, second = (
            formula(text).evaluate([self._look_up(name) for name in formula(text).names])
            for text in (then, otherwise)
        )
        return self.given(
            symbol, Q(np.where(condition, first.magnitude, second.m_as(first.units)), first.units)
        )

    def given(self, symbol: str, value: Quantity | Numbers, note: str = "") -> Quantity:
        """Show a value that no formula gives, and keep it under `symbol`."""
        quantity = cast(Quantity, value) if is_quantity(value) else Q(value)
        self._values[symbol] = quantity
        if self.recording:
            self._record(symbol, "", {}, quantity, note)
        return quantity

    def _record(
        self, symbol: str, text: str, inputs: dict[str, Quantity], value: Quantity, note: str
    ) -> None:
        meanings = {}
        for name, each in (*inputs.items(), (symbol, value)):
            entry = self._glossary.get(name, "")
            if isinstance(entry, str):
                meanings[name] = entry
            else:
                meanings[name] = entry.meaning if any(kind.suits(each) for kind in entry.kinds) else ""
        self.log.steps.append(
            Step(symbol, text, inputs, value, note, self.log.heading, self.log.stage, meanings)
        )

    def let(self, **values: Any) -> None:
        """Name values for later formulas, without showing them."""
        self._values.update(values)

    def write_as(self, symbols: Mapping[str, str]) -> None:
        """Say how a report typesets these symbols, as in `{"Srev": "S_rev", "alternating": "sigma'_a"}`.

        Each is a letter, a Greek letter's name or a word; then a prime, if any; then `_` and a subscript.
        """
        self.log.symbols.update(symbols)

    def heading(
        self, text: str, /, *, only_for: Hashable = None, is_nominal: bool = False, **values: Any
    ) -> None:
        """Put the steps that follow under this heading. `{name}` in it shows that value.

        Steps with a mark `only_for` are about one of several places. A report of normal detail leaves them
        out, unless no heading says what governs, or one has that mark as `governs`, itself or in a `Text`.
        `is_nominal` says that no notch factor acts on the stresses here, so their working is left out too.
        """
        heading = self.log.heading = Text(text, values)
        self.log.stage = Stage(only_for, tuple(_governing_marks(heading)), is_nominal)

    def warn(
        self, message: str, help: str = "", /, where: Condition = True, *, topic: Any = "", **values: Any
    ) -> None:
        """Warn about the rows `where` a condition holds. `{name}` in the texts shows that value.

        `topic` is a short name for the warning, such as "bare-step", by which a program can tell it.
        """
        self._warn(topic, message, help, where, values)

    def warn_of_omission(
        self,
        message: str,
        help: str = "",
        /,
        where: Condition = True,
        *,
        topic: str = "",
        asks_for_check: str = "",
        **values: Any,
    ) -> None:
        """As `warn`, about something that the check leaves out.

        `asks_for_check` is a failure mode. A script that puts the same part and loads to a criterion that
        `covers` that mode does not get the warning.
        """
        self._warn(topic, message, help, where, values, code=Code.LEFT_OUT, asks_for_check=asks_for_check)

    def _warn(
        self, topic: str, message: str, help: str, where: Condition, values: dict[str, Any], **fields: Any
    ) -> None:
        if self.log.is_trial or not np.any(where):
            return
        rows, shown = first_row(where, values)
        row = None if rows is None else int(rows[0])
        if self._rows is not None:
            row = int(self._rows[row or 0])
        texts = Text(message, shown), Text(help, shown)
        self.log.warnings.append(warning(topic, *texts, self._span)._replace(row=row, **fields))

    def assume(
        self,
        text: Note | str,
        /,
        *,
        topic: str = "",
        about_properties: Sequence[str] | None = None,
        unchecked: Sequence[str] = (),
        **values: Any,
    ) -> None:
        """State something that the answer rests on. `{name}` in it shows that value. See `Note`."""
        if not isinstance(text, Note):
            properties = None if about_properties is None else tuple(about_properties)
            text = Note(Text(text, values), topic, properties, tuple(unchecked))
        self.log.notes.append(text)

    def cite(self, source: str) -> None:
        """Name a book or standard that the answer draws on."""
        self.log.sources.append(source)

    def chart(self, chart: Chart) -> None:
        """Add a chart to the report. Only those added while `recording` are drawn."""
        self.log.charts.append(chart)

    def _look_up(self, name: str) -> Any:
        if name in self._values:
            return self._values[name]
        for holder in self._holders:
            if (value := getattr(holder, name, None)) is not None:
                return value
        raise NameError(f"the formula uses {name}, which has no value")


def _governing_marks(text: Text) -> Iterator[Hashable]:
    for name, value in text.values.items():
        if isinstance(value, Text):
            yield from _governing_marks(value)
        elif name == "governs":
            yield value


def trial_sheet() -> Working:
    """The sheet of a calculation that is run only for its verdict. It keeps no warnings."""
    work = Working()
    work.log.is_trial = True
    return work


def is_trial(work: Working) -> bool:
    """Whether only the verdict of this calculation is used, as for a value that `solve` tries.

    A criterion may then skip whatever serves only a warning or a note. Its verdict must not change.
    """
    return work.log.is_trial
