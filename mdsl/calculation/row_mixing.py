"""Noticing a plugin that mixes rows, as `np.max` does where `np.maximum` was meant."""

from collections.abc import Callable, Iterator
from typing import Any, TypeVar

import numpy as np

from mdsl.arrays import Floats, Numbers
from mdsl.errors import PluginError
from mdsl.units.registry import is_quantity

T = TypeVar("T")

_MOST_ROWS_TRIED = 6
# A search over one row and over many may stop at slightly different places.
_SAME_RESULT = 1e-3


def require_rows_apart(
    plugin: str, inputs: object, alone: Callable[[int], T], together: T, read: Callable[[T], Numbers | None]
) -> None:
    """Work a few rows `alone`, those where the `inputs` are least and largest, and compare.

    `read` gives the numbers to compare in a result, or None if it has none.
    """
    if (all_rows := read(together)) is None:
        return
    ends = (int(end(each)) for each in _arrays_in(inputs) for end in (np.argmin, np.argmax))
    for row in list(dict.fromkeys(ends))[:_MOST_ROWS_TRIED]:
        own, among_others = read(alone(row)), np.ravel(all_rows)[row if np.size(all_rows) > 1 else 0]
        if own is not None and not np.allclose(own, among_others, rtol=_SAME_RESULT, atol=0):
            raise PluginError(
                f"{plugin} gives another result for a row by itself than among other rows",
                "work row by row, with np.maximum and np.minimum in place of np.max and np.min",
            )


def _arrays_in(value: Any) -> Iterator[Floats]:
    """Those that differ between rows."""
    numbers = value.magnitude if is_quantity(value) else value
    if isinstance(numbers, np.ndarray):
        if numbers.ndim == 1 and numbers.dtype.kind == "f" and numbers.min() < numbers.max():
            yield numbers
    elif isinstance(value, tuple | dict):
        for each in dict.values(value) if isinstance(value, dict) else value:
            yield from _arrays_in(each)
    else:
        for name in getattr(type(value), "__dataclass_fields__", ()):
            yield from _arrays_in(getattr(value, name))
