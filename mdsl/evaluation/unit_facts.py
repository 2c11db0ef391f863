"""Remembering what depends on a value's unit alone. Asking pint each time takes longer than the sums."""

from collections.abc import Callable, Hashable
from typing import TypeVar

from mdsl.units.registry import Quantity, Unit, unit_key

_Fact = TypeVar("_Fact")


def once_per_unit(fact_of: Callable[[Unit], _Fact]) -> Callable[[Quantity], _Fact]:
    """Turn a function of a unit into one of a quantity, which is worked out once for each unit."""
    facts: dict[Hashable, _Fact] = {}

    def remembered(value: Quantity) -> _Fact:
        key = unit_key(value)
        if key not in facts:
            facts[key] = fact_of(value.units)
        return facts[key]

    return remembered
