"""Values that come from outside a script: the command line, and Python callers."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from mdsl import limits
from mdsl.arrays import Floats
from mdsl.calculation.refusals import pointing_at
from mdsl.errors import Code, Diagnostic, ScriptError, Source
from mdsl.evaluation.expressions import Evaluator
from mdsl.language.parser import parse_expression, read
from mdsl.language.vocabulary import find_unit
from mdsl.units.registry import Q, Quantity, is_angular, is_difference, is_quantity, like, unit

_ROOT_UNITS = ("meter", "second", "kilogram", "gram", "kelvin", "radian")
# These are matched by name, since no factor converts a temperature on a scale with an offset.
_TEMPERATURE_SCALES = {
    "degree_Celsius": "degC",
    "degree_Fahrenheit": "degF",
    "delta_degree_Celsius": "delta_degC",
    "delta_degree_Fahrenheit": "delta_degF",
}
_LARGEST = limits.LARGEST_ARGUMENT


def from_text(text: str, name: str) -> Quantity:
    """A value in the script's own notation, such as `50mm`."""
    node = parse_expression(text, name)

    def refuse(warning: Diagnostic) -> None:
        raise ScriptError.of(warning)

    with pointing_at(node.span):
        value: Quantity = Evaluator({}, refuse).shown(node).value
    return value


def text_warnings(value: Any, name: str) -> list[Diagnostic]:
    """What a script would be warned of in a text such as `100nm`, or in a list of texts."""
    texts = dict.fromkeys(each for each in _objects_in(value) or [value] if isinstance(each, str))
    return [warning for text in texts for warning in read(Source(name, text)).warnings]


def all_from_python(values: Mapping[str, Any]) -> dict[str, Quantity]:
    """Texts, numbers, arrays, or quantities of any pint registry, as our own finite quantities.

    Arrays are copied, since results compute their fields later, when the caller may have changed them.
    """
    converted = {name: _from_python(value, name) for name, value in values.items()}
    lengths = {name: len(value.magnitude) for name, value in converted.items() if np.ndim(value.magnitude)}
    if len(set(lengths.values())) > 1:
        raise ScriptError(
            "the arrays differ in length: "
            + ", ".join(f"{name} has {count}" for name, count in lengths.items()),
            code=Code.ARGUMENT,
        )
    return converted | {name: _checked_copy(converted[name], name) for name in lengths}


def _checked_copy(value: Quantity, name: str) -> Quantity:
    numbers = np.array(value.magnitude, dtype=float)
    # A NaN fails both comparisons.
    if not (numbers.min() >= -_LARGEST and numbers.max() <= _LARGEST):
        row = int(np.argmin(np.abs(numbers) <= _LARGEST))
        raise ScriptError(f"{name} is not a finite number, or is too large", row=row, code=Code.OUT_OF_RANGE)
    return like(value, numbers)


def _from_python(value: Any, name: str) -> Quantity:
    if isinstance(value, str):
        return from_text(value, name)
    if any(isinstance(each, str) for each in _objects_in(value)):
        return _from_items(_objects_in(value), name)
    own = with_own_units(value, name) if carries_units(value) else None
    return Q(_numbers(value, name)) if own is None else Q(_numbers(own.magnitude, name), own.units)


def carries_units(value: Any) -> bool:
    """Whether a value has a unit, in any library's form. numpy would drop that unit in silence."""
    if type(value) in (int, float, str):
        return False
    if items := _objects_in(value):
        return any(map(carries_units, items))
    if "pint[" in str(getattr(value, "dtypes", "")) or _dtype_kind(value) == "m":
        return True
    # An xarray keeps its quantity in `data`. A `units` that is plain text is only a label.
    labels = (getattr(holder, name, "") for holder in (value, _wrapped(value)) for name in ("units", "unit"))
    return not all(isinstance(each, str) for each in labels)


def with_own_units(value: Any, name: str) -> Quantity:
    """A value that `carries_units`, as a quantity of our registry."""
    if items := _objects_in(value):
        return _from_items(items, name)
    if _is_pint_column(value):
        value = getattr(value, "array", value).quantity
    elif (inside := _wrapped(value)) is not None:
        value = inside
    if is_quantity(value):
        return like(value, value.magnitude)
    if hasattr(value, "to_root_units"):
        return _from_other_registry(value, name)
    raise ScriptError(
        f"{name} carries units in a form that mdsl does not read", "pass a pint quantity", code=Code.UNIT
    )


def _dtype_kind(value: Any) -> str:
    return getattr(getattr(value, "dtype", None), "kind", "")


def _is_pint_column(value: Any) -> bool:
    return str(getattr(value, "dtype", "")).startswith("pint[")


def _wrapped(value: Any) -> Any:
    """The pint quantity inside a labelled array, if there is one."""
    inside = value.data if hasattr(value, "dims") and hasattr(value, "data") else None
    return inside if hasattr(inside, "to_root_units") else None


def _objects_in(value: Any) -> Sequence[Any]:
    """The items of a list, or of an array of Python objects. Any other value has none."""
    if isinstance(value, list | tuple):
        return value
    if hasattr(value, "to_root_units") or _is_pint_column(value) or _dtype_kind(value) != "O":
        return ()
    return list(np.atleast_1d(value))


def _from_items(values: Sequence[Any], name: str) -> Quantity:
    first, *_ = items = [_from_python(each, name) for each in values]
    if any(not _same_kind(each, first) or np.ndim(each.magnitude) for each in items):
        raise ScriptError(f"the values of {name} must be single values of one kind", code=Code.DIMENSION)
    return Q(np.array([each.m_as(first.units) for each in items]), first.units)


def _same_kind(one: Quantity, other: Quantity) -> bool:
    return one.dimensionality == other.dimensionality and all(
        is_so(one.units) == is_so(other.units) for is_so in (is_angular, is_difference)
    )


def _from_other_registry(value: Any, name: str) -> Quantity:
    one, numbers = type(value)(1.0, value.units), _numbers(value.magnitude, name)
    if (scale := _TEMPERATURE_SCALES.get(f"{value.units:D}")) is not None:
        return Q(numbers, scale)
    if type(value)(0.0, value.units).to_root_units().magnitude != 0:
        raise ScriptError(f"{name} is in {value.units}, which has no place in machine design", code=Code.UNIT)
    root = one.to_root_units()
    # Elsewhere a hertz is 1/s; here it counts turns.
    turns = sum(power for each, power in one.unit_items() if each.endswith("hertz"))
    units = unit("turn") ** turns if turns else unit("")
    for each, power in root.unit_items():
        if each not in _ROOT_UNITS:
            raise ScriptError(
                f"{name} is in {value.units}, which has no place in machine design", code=Code.UNIT
            )
        units = units * unit(each) ** power
    # A unit that means the same here is kept: 5 % stays a percentage, and MPa needs no converting.
    same = find_unit(f"{value.units:~C}")
    if same is not None and same.dimensionality == units.dimensionality:
        factor = Q(float(root.magnitude), units).m_as(same)
        if abs(factor - 1) < 1e-14:
            return Q(numbers, same)
    return Q(numbers * np.float64(root.magnitude), units)


def _numbers(value: Any, name: str) -> Floats | np.float64:
    if np.any(getattr(value, "_mask", False)):
        raise ScriptError(f"{name} has masked entries", code=Code.ARGUMENT)
    try:
        numbers = np.asarray(value)
    except ValueError:
        numbers = np.asarray(None)
    if numbers.dtype.kind not in "fiu" or numbers.ndim > 1 or not numbers.size:
        raise ScriptError(
            f"{name} must be a number, a quantity, or a 1-D array of them that is not empty",
            code=Code.ARGUMENT,
        )
    if not numbers.ndim and not np.isfinite(numbers):
        raise ScriptError(f"{name} is not a finite number", code=Code.OUT_OF_RANGE)
    return numbers if numbers.ndim else np.float64(numbers)
