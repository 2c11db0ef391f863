"""Values that come from outside a script: the command line, and Python callers."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from mdsl.errors import ScriptError
from mdsl.runtime.expressions import Evaluator
from mdsl.syntax.parser import parse_expression
from mdsl.units.registry import Q, Quantity, is_quantity, unit
from mdsl.working.refusal import pointing_at

_ROOT_UNITS = {
    "meter": "m",
    "second": "s",
    "kilogram": "kg",
    "gram": "gram",
    "kelvin": "kelvin",
    "radian": "rad",
}


def from_text(text: str, name: str) -> Quantity:
    """A value in the script's own notation, such as `50mm`."""
    node = parse_expression(text, name)

    def refuse(warning: Any) -> None:
        raise ScriptError(warning.message, warning.help, warning.span)

    evaluator = Evaluator({}, refuse)
    with pointing_at(node.span):
        value: Quantity = evaluator.shown(node)
    return value


def from_python(value: Any, name: str) -> Quantity:
    """A text, number, array, or quantity of any pint registry. Arrays are copied, as results read them later."""
    if isinstance(value, str):
        return from_text(value, name)
    if isinstance(value, list | tuple) and any(
        hasattr(each, "units") or isinstance(each, str) for each in value
    ):
        first, *_ = items = [from_python(each, name) for each in value]
        if any(each.dimensionality != first.dimensionality or np.ndim(each.magnitude) for each in items):
            raise ScriptError(f"the values of {name} must be single values of one kind")
        return Q(np.array([each.m_as(first.units) for each in items]), first.units)
    if not hasattr(value, "to_root_units"):
        if hasattr(value, "unit") or "pint" in str(getattr(value, "dtype", "")):
            raise ScriptError(
                f"{name} carries units in a form that mdsl does not read", "pass a pint quantity"
            )
        return Q(_numbers(value, name, 1.0))
    if is_quantity(value):
        return Q(_numbers(value.magnitude, name, 1.0), value.units)
    if value.dimensionality == {"[temperature]": 1}:
        return Q(_numbers(value.to("kelvin").magnitude, name, 1.0), "kelvin")
    return _from_other_registry(value, name)


def _from_other_registry(value: Any, name: str) -> Quantity:
    one = type(value)(1.0, value.units)
    root = one.to_root_units()
    # Elsewhere a hertz is 1/s; here it counts turns.
    turns = sum(power for each, power in one.unit_items() if each.endswith("hertz"))
    units = unit("turn") ** turns if turns else unit("")
    for each, power in root.unit_items():
        if each not in _ROOT_UNITS:
            raise ScriptError(f"{name} is in {value.units}, which has no place in machine design")
        units = units * unit(_ROOT_UNITS[each]) ** power
    if str(value.units) == "percent":
        return Q(_numbers(value.magnitude, name, 1.0), "%")
    return Q(_numbers(value.magnitude, name, float(root.magnitude)), units)


def _numbers(value: Any, name: str, factor: float) -> Any:
    if np.ma.is_masked(value) if type(value).__name__ == "MaskedArray" else False:
        raise ScriptError(f"{name} has masked entries")
    try:
        numbers = np.asarray(value)
    except ValueError:
        numbers = np.asarray(None)
    if numbers.dtype.kind not in "fiu" or numbers.ndim > 1 or not numbers.size:
        raise ScriptError(f"{name} must be a number, a quantity, or a 1-D array of them that is not empty")
    numbers = np.multiply(numbers, factor, dtype=float)
    with np.errstate(all="ignore"):
        if not np.isfinite(np.sum(numbers)) and not np.isfinite(numbers).all():
            row = int(np.argmin(np.isfinite(numbers))) if numbers.ndim else None
            raise ScriptError(f"{name} is not a finite number", row=row)
    return numbers


def all_from_python(values: Mapping[str, Any]) -> dict[str, Quantity]:
    converted = {name: from_python(value, name) for name, value in values.items()}
    lengths = {name: len(value.magnitude) for name, value in converted.items() if np.ndim(value.magnitude)}
    if len(set(lengths.values())) > 1:
        raise ScriptError(
            "the arrays differ in length: "
            + ", ".join(f"{name} has {count}" for name, count in lengths.items())
        )
    return converted
