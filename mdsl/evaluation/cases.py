"""Values that differ between a script's named load cases."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True, eq=False)
class ByCase:
    """A value for each case, in the order of the cases: a quantity, a result, or a value that is pending."""

    values: Mapping[str, Any]

    def mapped(self, change: Callable[[Any], Any]) -> "ByCase":
        return ByCase({case: change(value) for case, value in self.values.items()})


@dataclass(frozen=True)
class Unset:
    """What a variable holds in a case that gives it no value. Reading it is an error."""

    case: str


def in_case(value: Any, case: str) -> Any:
    """What a value is in one case. One that does not differ between cases is itself."""
    return value.values[case] if isinstance(value, ByCase) else value


def shared_cases(values: Iterable[Any]) -> list[str]:
    """The cases that all of the values that differ by case have; none if no value differs."""
    varying = [each.values for each in values if isinstance(each, ByCase)]
    return [case for case in varying[0] if all(case in each for each in varying)] if varying else []


def each_value(value: Any) -> Iterable[Any]:
    """A value in each of its cases, or by itself."""
    return value.values.values() if isinstance(value, ByCase) else (value,)


def by_case(value: Any) -> Mapping[str, Any]:
    """A value in each of its cases, or by itself under the empty name."""
    return value.values if isinstance(value, ByCase) else {"": value}
