"""Checking the words, tables and charts of an outside plugin's answer, before the output meets them."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from numbers import Real
from typing import Any, TypeVar

import numpy as np

from mdsl.calculation.worksheet import Chart
from mdsl.errors import PluginError
from mdsl.mechanics.model.answer import Answer, Bound, Margin, SafetyFactor, Table
from mdsl.mechanics.model.criterion import Verdict
from mdsl.mechanics.model.part import Part
from mdsl.plugin_system.command import Context
from mdsl.text import Text
from mdsl.units.registry import is_quantity

T = TypeVar("T")

_CELLS = (str, Text, SafetyFactor, Bound, Real, np.bool_, np.ndarray, type(None))
_NUMBERS = (Real, np.bool_, np.ndarray, list, tuple)


def fit_to_show(plugin: str, function: Callable[..., T]) -> Callable[..., T]:
    """The same function, whose last argument is a `Context` or a `Working`.

    What is lazy in its `Answer` or `Verdict` is checked when it is read.
    """

    def checked_function(*arguments: Any) -> Any:
        result: Any = function(*arguments)
        work = arguments[-1].work if isinstance(arguments[-1], Context) else arguments[-1]
        for chart in work.log.charts if work.recording else ():
            _figure(plugin, chart)
        if isinstance(result, Answer):
            return _answer(plugin, result)
        if isinstance(result, Verdict):
            return replace(result, also=_several(result.also), **_shared_parts(plugin, result))
        return result

    return checked_function


def _answer(plugin: str, answer: Answer) -> Answer:
    if not isinstance(answer.title, str):
        raise PluginError(f"{plugin} must give a text as the title of its answer")
    if not isinstance(answer.part, Part | None):
        raise PluginError(f"{plugin} must give a Part as the part of its answer, or none")
    if "ok" in answer.fields:
        message = f"{plugin} gave a field named ok, which is the name of its verdict"
        raise PluginError(message, "give it as Answer(..., ok=)")
    return answer._replace(**_shared_parts(plugin, answer))


def _shared_parts(plugin: str, result: Answer | Verdict) -> dict[str, Any]:
    margins = _several(result.margins)
    if not all(isinstance(each, tuple) for each in margins):
        raise PluginError(f"{plugin} must give Margin objects as its margins")
    return {
        "fields": {name: _later(partial(_field, plugin, name), each) for name, each in result.fields.items()},
        "shown": _several(result.shown),
        "notes": _several(result.notes),
        "margins": margins,
        "groups": [each._replace(items=_several(each.items)) for each in result.groups],
        "tables": [_later(partial(_table, plugin), each) for each in _several(result.tables)],
        "figures": [_later(partial(_figure, plugin), each) for each in _several(result.figures)],
    }


def _several(given: Any) -> tuple[Any, ...]:
    """`("tau")`, with no comma, means one name and not three letters."""
    return (given,) if isinstance(given, str | Text | Margin | Table | Chart) else tuple(given)


def _later(check: Callable[[Any], Any], entry: Any) -> Any:
    return (lambda: check(entry())) if callable(entry) else check(entry)


def _field(plugin: str, name: str, value: Any) -> Any:
    if isinstance(value, Answer):
        return _answer(plugin, value)
    numbers: Any = getattr(value, "magnitude", value)
    if not isinstance(numbers, _NUMBERS) or np.iscomplexobj(np.asarray(numbers)):
        message = f"{plugin} must give a quantity or a real number for {name}, not {type(numbers).__name__}"
        raise PluginError(message, "words go in where, notes or a table")
    return value


def _table(plugin: str, table: Any) -> Any:
    if isinstance(table, Table):
        if not all(isinstance(each, str) for each in table.columns):
            raise PluginError(f"{plugin} must give texts as the columns of its table")
        for cell in (cell for row in table.rows for cell in row):
            if not (is_quantity(cell) or isinstance(cell, _CELLS)):
                raise PluginError(f"{plugin} cannot put an object of type {type(cell).__name__} in a table")
    return table


def _figure(plugin: str, figure: Any) -> Any:
    for curve in figure.curves if isinstance(figure, Chart) else ():
        if not (is_quantity(curve.x) and is_quantity(curve.y)):
            raise PluginError(f"{plugin} must give quantities for x and y of a curve", "make them with Q")
        if np.size(curve.x.magnitude) != np.size(curve.y.magnitude):
            raise PluginError(f"{plugin} gave a curve whose x and y differ in length")
    return figure
