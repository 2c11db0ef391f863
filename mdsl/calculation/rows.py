"""Rows. Every value is one number, or a 1-D array with one number for each row of a table or sweep."""

import operator
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any, TypeAlias, TypeVar, cast

import numpy as np

from mdsl.arrays import Condition, Indices, Mask, Numbers
from mdsl.calculation.parameters import Declared
from mdsl.calculation.properties_read import PropertyValues
from mdsl.units.registry import Q, Quantity, coherent, is_quantity, like, si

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
    return _rebuilt(value, taken)


def _rebuilt(model: Any, items: Sequence[Any]) -> Any:
    if type(model) is tuple:
        return tuple(items)
    if type(model) in _DICTS:
        return dict(zip(model, items, strict=True))
    return type(model)(**dict(zip(model.__dataclass_fields__, items, strict=True)))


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


class UnlikeValues(ValueError):
    """Values cannot be joined, since they differ in more than their numbers."""


def join_rows(parts: Sequence[T], counts: Sequence[int] = ()) -> T:
    """The rows of several values, end to end, in whatever `take` looks into. Raises UnlikeValues.

    `counts` are their numbers of rows, which are needed where single numbers differ between them.
    """
    return parts[0] if len(parts) == 1 else cast(T, _joined(parts, counts))


def _joined(parts: Sequence[Any], counts: Sequence[int]) -> Any:
    first = parts[0]
    if all(each is first for each in parts) and count_rows(first) is None:
        return first
    if all(map(is_quantity, parts)):
        return Q(
            _joined([np.asarray(si(each), dtype=float) for each in parts], counts), coherent(first).units
        )
    if all(isinstance(each, np.ndarray | float) for each in parts):
        if counts:
            parts = [
                each if np.ndim(each) else np.full(count, each)
                for each, count in zip(parts, counts, strict=True)
            ]
        return np.concatenate(parts)
    items = [*map(_items, parts)]
    forms = {
        (type(each), len(own), *(each if type(each) in _DICTS else ()))
        for each, own in zip(parts, items, strict=True)
    }
    if len(forms) == 1 and items[0]:
        return _rebuilt(first, [_joined(each, counts) for each in zip(*items, strict=True)])
    if len(forms) == 1 and type(first) in (str, int, tuple, dict) and all(each == first for each in parts):
        return first
    raise UnlikeValues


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
