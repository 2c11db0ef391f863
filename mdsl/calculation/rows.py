"""Rows. Every value is one number, or a 1-D array with one number for each load case."""

import operator
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any, TypeAlias, TypeVar, cast

import numpy as np

from mdsl.arrays import Condition, Floats, Indices, Mask, Numbers
from mdsl.calculation.parameters import Declared
from mdsl.calculation.properties_read import PropertyValues
from mdsl.units.registry import Q, Quantity, is_quantity, like

T = TypeVar("T")

# An index array, a slice, one row (which gives scalars), or None for all rows as they are.
Rows: TypeAlias = Indices | slice | int | None

# Arrays of this length stay in the processor's cache through a chain of numpy operations.
CACHE_BLOCK = 16_000
_DICTS = (dict, PropertyValues)


def take(value: T, rows: Rows | Mask) -> T:
    """The given rows of every array inside a quantity, tuple, dict or frozen dataclass.

    `rows` is an array of indices, a slice, one index (which gives single values), or None for all rows.
    The result has the type of `value`. Single values stay as they are. Raises IndexError past the last row.
    """
    return value if rows is None else cast(T, _take(value, rows))


def _take(value: Any, rows: Rows | Mask) -> Any:
    """Whatever holds no array is returned itself."""
    if is_quantity(value):
        return like(value, value.magnitude[rows]) if getattr(value.magnitude, "ndim", 0) else value
    if isinstance(value, np.ndarray):
        return value[rows] if value.ndim else value
    if not (items := _items(value)):
        return value
    taken = [item if item is None else _take(item, rows) for item in items]
    if all(map(operator.is_, taken, items)):
        return value
    if type(value) is tuple:
        return tuple(taken)
    if type(value) in _DICTS:
        return dict(zip(value, taken, strict=True))
    return type(value)(**dict(zip(value.__dataclass_fields__, taken, strict=True)))


def _items(value: Any) -> Sequence[Any]:
    if type(value) is tuple:
        return value
    if type(value) in _DICTS:
        # Picking rows is no use of a material's property, so its own values() is passed by.
        return list(dict.values(value))
    kind: type = type(value)
    return _fields_reader(kind)(value)


@cache
def _fields_reader(kind: Any) -> Callable[[Any], Sequence[Any]]:
    """What reads the fields of a dataclass. It gives none for a declaration, or for any other type."""
    names = () if issubclass(kind, Declared) else tuple(getattr(kind, "__dataclass_fields__", ()))
    if len(names) > 1:
        return operator.attrgetter(*names)
    return lambda value: [getattr(value, name) for name in names]


def count_rows(value: Any) -> int | None:
    """The length of the arrays inside a quantity, tuple, dict or dataclass; None if it holds no array."""
    if is_quantity(value):
        value = value.magnitude
    if isinstance(value, np.ndarray):
        return len(value) if value.ndim else None
    for item in _items(value):
        if item is not None and (count := count_rows(item)) is not None:
            return count
    return None


def blocks(count: int, size: int = CACHE_BLOCK) -> Iterator[slice]:
    return (slice(start, min(start + size, count)) for start in range(0, count, size))


def join_rows(parts: Sequence[T]) -> T:
    """Arrays, or dataclasses of arrays, joined end to end."""
    first: Any = parts[0]
    if len(parts) == 1:
        return parts[0]
    if isinstance(first, np.ndarray):
        return cast(T, np.concatenate(cast(Sequence[Floats], parts)))
    joined = {name: join_rows([getattr(each, name) for each in parts]) for name in first.__dataclass_fields__}
    return cast(T, type(first)(**joined))


def scatter(pieces: Sequence[tuple[Rows, Quantity]], count: int) -> Quantity:
    """One array from values that each hold some of its rows."""
    units = pieces[0][1].units
    whole = np.empty(count)
    for rows, value in pieces:
        whole[rows] = value.m_as(units)
    return Q(whole, units)


def is_zero(value: Quantity | Numbers | Condition) -> bool:
    """Whether a quantity or a bare number is zero in every row."""
    numbers = getattr(value, "magnitude", value)
    if not isinstance(numbers, np.ndarray):
        return not numbers
    return not numbers.any()


def is_one_value(value: object) -> bool:
    """Whether it is a quantity with no rows."""
    return is_quantity(value) and not np.ndim(cast(Quantity, value).magnitude)
