"""The warnings of a script that is run once for each block of rows."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator

from mdsl.errors import Diagnostic


class RowWarnings:
    """Keeps each warning once, though it comes with other figures in each block."""

    def __init__(self) -> None:
        self._first: dict[object, Diagnostic] = {}

    def add(self, of_one_run: Iterable[Diagnostic], placed: Callable[[Diagnostic], Diagnostic]) -> None:
        """`placed` names the row of a warning."""
        # Warnings of the same run that differ only in their figures are separate, so each kind is counted.
        seen: Counter[object] = Counter()
        for each in of_one_run:
            kind = (each.span, each.kind, each.cases)
            seen[kind] += 1
            if (kind, seen[kind]) not in self._first:
                self._first[kind, seen[kind]] = placed(each)

    def __iter__(self) -> Iterator[Diagnostic]:
        return iter(self._first.values())
