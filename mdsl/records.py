"""Frozen dataclasses that are quicker to define.

`dataclass` compiles an `==`, a hash and a repr for each class, which would add a twentieth to the start-up.
A record has the same three, as ordinary functions.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from reprlib import recursive_repr
from typing import Any, TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def record(*, kw_only: bool = False, eq: bool = True) -> Callable[[type[T]], type[T]]:
    """As `dataclass(frozen=True)`, for a class that defines none of the three itself."""

    def made_a_record(plain: type[T]) -> type[T]:
        made: Any = dataclass(frozen=True, kw_only=kw_only, eq=False, repr=False)(plain)
        made.__repr__ = _repr_of([each.name for each in fields(made) if each.repr])
        if eq:
            _compare_by([each.name for each in fields(made) if each.compare], made)
        return plain

    return made_a_record


@dataclass_transform(frozen_default=True, eq_default=False, field_specifiers=(field,))
def bundle(*, kw_only: bool = False) -> Callable[[type[T]], type[T]]:
    """For values that stay inside one calculation. Only mypy holds them frozen, which is quicker."""
    return dataclass(kw_only=kw_only, eq=False, repr=False)


def _repr_of(names: list[str]) -> Callable[[object], str]:
    @recursive_repr()
    def shown(self: object) -> str:
        values = ", ".join(f"{name}={getattr(self, name)!r}" for name in names)
        return f"{type(self).__qualname__}({values})"

    return shown


def _compare_by(names: list[str], made: Any) -> None:
    def values(self: object) -> tuple[object, ...]:
        return tuple([getattr(self, name) for name in names])

    def equals(self: object, other: object) -> Any:
        return values(self) == values(other) if type(other) is type(self) else NotImplemented

    made.__eq__, made.__hash__ = equals, lambda self: hash(values(self))
