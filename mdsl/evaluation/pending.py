"""Values that wait for an unknown: kept as operations, to be worked out for each trial of `solve`."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, Protocol, Self, TypeVar

from mdsl.calculation.refusals import naming_case
from mdsl.calculation.rows import Rows, take
from mdsl.errors import Code, ScriptError, Span
from mdsl.evaluation.cases import ByCase, each_value, in_case, shared_cases
from mdsl.units.registry import Quantity, Unit


class Pending:
    def __init__(self, operation: Callable[..., Any], operands: tuple[Any, ...]):
        self.operation, self.operands = operation, operands
        self.unknowns: frozenset[Unknown] = frozenset().union(
            *(each.unknowns for each in operands if isinstance(each, Pending))
        )


class Unknown(Pending):
    """A `?`. `name` is that of its variable or argument."""

    def __init__(self, name: str, units: Unit, span: Span):
        super().__init__(tuple, ())
        self.name, self.units, self.span = name, units, span
        self.unknowns = frozenset([self])


def is_known(value: Any) -> bool:
    """Whether a value neither waits for an unknown nor differs by load case."""
    return not isinstance(value, Pending | ByCase)


def apply(operation: Callable[..., Any], *operands: Any) -> Any:
    """The operation's value, now if it can be had, and in each load case if an operand differs by case."""
    if all(map(is_known, operands)):
        return operation(*operands)
    if any(isinstance(each, ByCase) for each in operands):
        if not (cases := shared_cases(operands)):
            raise ScriptError("these values belong to different load cases, and have none in common")
        return ByCase({case: _apply_in(case, operation, operands) for case in cases})
    return Pending(operation, operands)


def _apply_in(case: str, operation: Callable[..., Any], operands: Iterable[Any]) -> Any:
    with naming_case(case):
        return apply(operation, *(in_case(each, case) for each in operands))


class HoldsValues(Protocol):
    def values(self) -> Iterator[Any]: ...

    def mapped(self, change: Callable[[Any], Any]) -> Self: ...


Holder = TypeVar("Holder", bound=HoldsValues)


def when_known(holder: Holder, work_out: Callable[[Holder], Any]) -> Any:
    """What `work_out` gives from the holder, now or once none of its values waits for an unknown."""
    values = list(holder.values())

    def finish(*known: Any) -> Any:
        by_identity = dict(zip(map(id, values), known, strict=True))
        return work_out(holder.mapped(lambda value: by_identity[id(value)]))

    return apply(finish, *values)


def unknowns_in(values: Iterable[Any]) -> list[Unknown]:
    single = (each for value in values for each in each_value(value))
    unknowns = {unknown for each in single if isinstance(each, Pending) for unknown in each.unknowns}
    return sorted(unknowns, key=lambda unknown: (unknown.span.line, unknown.span.start))


def known_parts(values: Iterable[Any]) -> Iterator[Any]:
    """The values that are known, among these and inside those that are pending."""
    seen, stack = set(), list(values)
    while stack:
        value = stack.pop()
        if not isinstance(value, Pending):
            yield value
        elif value not in seen:
            seen.add(value)
            stack += value.operands


def not_yet(unknown: Unknown, span: Span | None = None) -> ScriptError:
    help = f"find it with solve first, or give {unknown.name} a value"
    return ScriptError(
        f"{unknown.name} is still unknown (the ? on line {unknown.span.line})", help, span, code=Code.UNSOLVED
    )


def never_solved(waiting: Pending, span: Span) -> ScriptError:
    """The error for a statement that still waits when the script ends."""
    unknown = unknowns_in([waiting])[0]
    message = f"{unknown.name} is still unknown (the ? on line {unknown.span.line}), and no solve follows"
    return ScriptError(
        message, f"add solve after this, or give {unknown.name} a value", span, code=Code.UNSOLVED
    )


class Resolver:
    """Works out pending values from those of the unknowns, for some rows of the known arrays."""

    def __init__(self, values: Mapping[Unknown, Quantity] | None = None, rows: Rows = None):
        self._known: dict[Pending, Any] = dict((values or {}).items())
        self._rows = rows

    def assume(self, unknown: Unknown, value: Quantity) -> None:
        self._known.setdefault(unknown, value)

    def __call__(self, value: Any) -> Any:
        if not isinstance(value, Pending):
            return take(value, self._rows)
        # A script can chain thousands of operations, too many for recursion.
        stack = [value]
        while stack:
            top = stack.pop()
            if top in self._known:
                continue
            if isinstance(top, Unknown):
                raise not_yet(top)
            waiting = [each for each in top.operands if isinstance(each, Pending) and each not in self._known]
            if waiting:
                stack += [top, *waiting]
            else:
                self._known[top] = top.operation(*map(self, top.operands))
        return self._known[value]


class Substitution:
    """Puts in the value of one unknown, and leaves pending what waits for others.

    Each pending value is worked out once, however often it is asked for.
    """

    def __init__(self, unknown: Unknown, value: Quantity):
        self._known: dict[Pending, Any] = {unknown: value}
        self.unknown = unknown

    def __call__(self, value: Any) -> Any:
        if isinstance(value, ByCase):
            return value.mapped(self)
        stack = [value] if self._affected(value) else []
        while stack:
            top = stack.pop()
            waiting = [each for each in top.operands if self._affected(each) and each not in self._known]
            if waiting:
                stack += [top, *waiting]
            elif top not in self._known:
                self._known[top] = apply(top.operation, *map(self._current, top.operands))
        return self._current(value)

    def _affected(self, value: Any) -> bool:
        return isinstance(value, Pending) and self.unknown in value.unknowns

    def _current(self, value: Any) -> Any:
        return self._known[value] if self._affected(value) else value
