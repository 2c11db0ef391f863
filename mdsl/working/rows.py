"""Rows. Every value is one number, or a 1-D array with one number for each load case."""

from collections.abc import Iterator, Sequence
from dataclasses import fields, is_dataclass
from typing import Any, TypeVar, cast

import numpy as np

from mdsl.units.registry import Numbers, Q, Quantity, is_quantity

T = TypeVar("T")

# An index array, a slice, one row (which gives scalars), or None for all rows as they are.
Rows = Any

# Arrays of this length stay in the processor's cache through a chain of numpy operations.
CACHE_BLOCK = 8192


def take(value: T, rows: Rows) -> T:
    """The given rows of every array inside a quantity, tuple, dict or frozen dataclass."""
    return value if rows is None else cast(T, _take(value, rows))


def _take(value: Any, rows: Rows) -> Any:
    if isinstance(value, np.ndarray):
        return value[rows] if value.ndim else value
    if is_quantity(value):
        return Q(value.magnitude[rows], value.units) if np.ndim(value.magnitude) else value
    if type(value) is tuple:
        return tuple(_take(item, rows) for item in value)
    if type(value) is dict:
        return {name: _take(item, rows) for name, item in value.items()}
    if is_dataclass(value) and not isinstance(value, type) and count_rows(value) is not None:
        return type(value)(**{each.name: _take(getattr(value, each.name), rows) for each in fields(value)})
    return value


def count_rows(value: Any) -> int | None:
    """The length of the arrays inside `value`, or None if it holds only scalars."""
    if is_quantity(value):
        value = value.magnitude
    if isinstance(value, np.ndarray):
        return len(value) if value.ndim else None
    if type(value) is tuple:
        items = value
    elif type(value) is dict:
        items = tuple(value.values())
    elif is_dataclass(value):
        items = tuple(getattr(value, name) for name in value.__dataclass_fields__)
    else:
        return None
    for item in items:
        if item is not None and (count := count_rows(item)) is not None:
            return count
    return None


def blocks(count: int, size: int = CACHE_BLOCK) -> Iterator[slice]:
    return (slice(start, min(start + size, count)) for start in range(0, count, size))


def scatter(pieces: Sequence[tuple[Rows, Quantity]], count: int) -> Quantity:
    """One array from values that each hold some of its rows."""
    units = pieces[0][1].units
    whole = np.empty(count)
    for rows, value in pieces:
        whole[rows] = value.m_as(units)
    return Q(whole, units)


def is_zero(value: Quantity | Numbers) -> bool:
    """Whether the value is zero in every row."""
    return not np.any(getattr(value, "magnitude", value))
