"""Refusing values, row by row, so that `solve` can tell a size that is out of range from a fault."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from mdsl.arrays import Condition, Indices
from mdsl.calculation.rows import Rows
from mdsl.errors import Code, MdslError, PluginError, ScriptError, Span
from mdsl.text import Text
from mdsl.units.kinds import System


def first_row(mask: Condition, values: dict[str, Any]) -> tuple[Indices | None, dict[str, Any]]:
    """The rows where `mask` holds (None if it is a scalar), and `values` in the first of them."""
    mask = np.asarray(mask)
    rows = np.flatnonzero(mask.reshape(-1, mask.shape[-1]).any(axis=0)) if mask.ndim else None
    row = 0 if rows is None else rows[0]

    def pick(value: Any) -> Any:
        if isinstance(value, Text):
            return Text(value.template, {name: pick(each) for name, each in value.values.items()})
        has_rows = getattr(getattr(value, "magnitude", value), "ndim", 0)
        return value[..., row].flatten()[0] if has_rows else value

    return rows, {name: pick(value) for name, value in values.items()}


class Refusal(ScriptError):
    """Values that no sound answer can be given for. `rows` are those at fault; None means all."""

    _CODE = Code.OUT_OF_RANGE

    def __init__(
        self,
        message: Text,
        help: Text,
        rows: Indices | None = None,
        span: Span | None = None,
        topic: str = "",
    ):
        super().__init__(message, help, span, None if rows is None else int(rows[0]), topic=topic)
        self.rows = rows

    def show_in(self, system: System, *, arrays: bool = True) -> None:
        row = int(self.rows[0]) if arrays and self.rows is not None else None
        self.diagnostic = self.diagnostic.amended(system=system, row=row)
        self.args = (self.diagnostic.message,)


def require(condition: Condition, message: str, help: str = "", /, *, topic: Any = "", **values: Any) -> None:
    """Refuse the rows where `condition` is false, by raising a ScriptError that knows those rows.

    `condition` is one truth value, or an array whose last axis is the rows. `{name}` in `message` and
    `help` shows that one of `values`, as it is in the first refused row and in the reader's units.
    `solve` takes a refused size as out of range, and goes on with the others.
    `topic` is as in a `Diagnostic`.
    """
    if not (condition is True or np.all(condition)):
        rows, shown = first_row(np.logical_not(condition), values)
        raise Refusal(Text(message, shown), Text(help, shown), rows, topic=topic)


def refusal(message: str, help: str = "", /, *, topic: Any = "", **values: Any) -> Refusal:
    """An error for the caller to raise when no row can be answered. The texts are as in `require`."""
    return Refusal(Text(message, values), Text(help, values), topic=topic)


@contextmanager
def among(rows: Rows) -> Iterator[None]:
    """Use in a `with` around work on `take(value, rows)`, so that a refusal names the original rows."""
    try:
        yield
    except Refusal as refused:
        if isinstance(rows, slice):
            rows = np.arange(rows.start, rows.stop)
        if isinstance(rows, np.ndarray):
            refused.rows = np.unique(rows if refused.rows is None else rows[refused.rows])
        raise


@contextmanager
def pointing_at(span: Span | None) -> Iterator[None]:
    """Use in a `with`, so that an error with no place of its own points at `span`, a statement's origin."""
    try:
        yield
    except MdslError as error:
        error.locate(span)
        raise


@contextmanager
def naming_case(case: str) -> Iterator[None]:
    """Mark an error with the load case that it is about, if there is one."""
    try:
        yield
    except MdslError as error:
        if case:
            error.diagnostic = error.diagnostic.in_cases([case])
        raise


@contextmanager
def blaming(plugin: str) -> Iterator[None]:
    """Turn whatever a plugin's code raises into an error that names the plugin."""
    try:
        yield
    except MdslError:
        raise
    except (Exception, SystemExit) as error:
        raise PluginError(
            f"{plugin} failed: {type(error).__name__}: {error}", _where_raised(error)
        ) from error


def _where_raised(error: BaseException) -> str:
    """The last line that ran in the plugin's file, which is the first file entered that is not mdsl's."""
    from traceback import walk_tb

    entered = [
        (frame.f_code.co_filename, line)
        for frame, line in walk_tb(error.__traceback__)
        if frame.f_globals.get("__name__", "").partition(".")[0] not in ("mdsl", "contextlib")
    ]
    hints = [f"see line {line} of {file}" for file, line in entered if file == entered[0][0]][-1:]
    if "truth value of an array" in str(error):
        hints.append("a value may be an array of rows, so use np.where or require in place of if")
    return "; ".join(hints)
