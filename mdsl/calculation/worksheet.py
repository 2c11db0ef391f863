"""The sheet that a calculation is worked on: its steps, warnings, assumptions, sources and charts."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple, cast

import numpy as np

from mdsl.arrays import Condition, Indices, Numbers
from mdsl.calculation.formulas import formula
from mdsl.calculation.refusals import first_case
from mdsl.calculation.rows import Rows
from mdsl.errors import Code, Diagnostic, Span
from mdsl.text import Text
from mdsl.units.kinds import System
from mdsl.units.registry import Q, Quantity, is_quantity


class Step(NamedTuple):
    """One line of working. A value that was looked up or found numerically has no formula."""

    symbol: str
    formula: str
    inputs: dict[str, Quantity]
    value: Quantity
    note: str
    heading: Text


class Caution(NamedTuple):
    message: Text
    help: Text
    row: int | None
    span: Span | None
    code: Code = Code.CAUTION

    def diagnostic(self, system: System, span: Span | None, *, has_arrays: bool) -> Diagnostic:
        """The warning in the reader's units. It points at `span` unless it has a place of its own."""
        message, help = self.message.render(system), self.help.render(system)
        row = self.row if has_arrays else None
        return Diagnostic("warning", message, help, self.span or span, row, self.code)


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

    def __init__(self, recording: bool):
        self.recording = recording
        self.heading = Text("", {})
        self.steps: list[Step] = []
        self.cautions: list[Caution] = []
        self.assumptions: list[Text] = []
        self.properties_read: set[str] = set()
        # The ways of failing that were checked, such as "fatigue".
        self.covers: set[str] = set()
        self.sources: list[str] = []
        self.charts: list[Chart] = []
        self.symbols: dict[str, str] = {}


class Working:
    """Evaluates formulas and, when `recording`, keeps them as the steps that a reader sees.

    Every value is a scalar, or a 1-D array with one entry for each load case. A calculation is run
    again with `recording` on when its steps are asked for, and only for a single load case.
    """

    def __init__(self, recording: bool = False):
        self.log = Log(recording)
        self._values: dict[str, Any] = {}
        self._holders: tuple[object, ...] = ()
        self._rows: Indices | None = None
        self._span: Span | None = None

    @property
    def recording(self) -> bool:
        return self.log.recording

    def scope(self, *holders: object, **values: Any) -> "Working":
        """The same sheet with fresh names: `values`, then the attributes of `holders`."""
        child = Working.__new__(Working)
        child.log, child._rows, child._span = self.log, self._rows, self._span
        child._values, child._holders = values, holders
        return child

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
            self.log.steps.append(Step(symbol, text, shown, value, note, self.log.heading))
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
            self.log.steps.append(Step(symbol, "", {}, quantity, note, self.log.heading))
        return quantity

    def let(self, **values: Any) -> None:
        """Name values for later formulas, without showing them."""
        self._values.update(values)

    def write_as(self, symbols: Mapping[str, str]) -> None:
        """Say how a report typesets these symbols, as in `{"Srev": "S_rev", "alternating": "sigma'_a"}`.

        Each is a letter, a Greek letter's name or a word; then a prime, if any; then `_` and a subscript.
        """
        self.log.symbols.update(symbols)

    def heading(self, text: str, /, **values: Any) -> None:
        """Put the steps that follow under this heading. `{name}` in it shows that value.

        Two values are marks, which a report of normal detail reads. Steps under `only_for=mark` are about one
        of several places, and are left out unless another heading, or a `Text` in it, has `governs=mark`.
        A mark is a number or a text. Where no heading says what governs, every place is shown.
        """
        self.log.heading = Text(text, values)

    def warn(self, message: str, help: str = "", /, where: Condition = True, **values: Any) -> None:
        """Warn about the rows `where` a condition holds. `{name}` in the texts shows that value."""
        self._warn(Code.CAUTION, message, help, where, values)

    def warn_of_omission(
        self, message: str, help: str = "", /, where: Condition = True, **values: Any
    ) -> None:
        """As `warn`, for an estimate that something left out would turn a pass into a fail.

        With `asks_for_check=way`, a script that puts the same part and loads to a criterion that `covers`
        that way of failing does not get the warning.
        """
        self._warn(Code.LEFT_OUT, message, help, where, values)

    def _warn(self, code: Code, message: str, help: str, where: Condition, values: dict[str, Any]) -> None:
        if not np.any(where):
            return
        rows, shown = first_case(where, values)
        row = None if rows is None else int(rows[0])
        if self._rows is not None:
            row = int(self._rows[row or 0])
        self.log.cautions.append(Caution(Text(message, shown), Text(help, shown), row, self._span, code))

    def assume(self, text: str, /, **values: Any) -> None:
        """State something that the answer rests on. `{name}` in it shows that value.

        Two values are marks, which decide where a reader sees the note. With `about_properties=names` it is
        shown only if the calculation reads one of those properties of the material. With `unchecked=ways`,
        a way of failing is left out of it once a criterion that `covers` that way is checked on the part.
        """
        self.log.assumptions.append(Text(text, values))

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
