"""What a question rests on in one load case, and how that becomes a part once its values are known."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

from mdsl.calculation.refusals import naming_case, pointing_at
from mdsl.calculation.rows import count_rows
from mdsl.calculation.worksheet import Working
from mdsl.errors import Span
from mdsl.evaluation.pending import Pending, Resolver, apply
from mdsl.mechanics.model.answer import Answer
from mdsl.mechanics.model.criterion import LoadCase
from mdsl.parts.building import build_part
from mdsl.parts.description import PartDescription

T = TypeVar("T")


class Asked(NamedTuple):
    """The part's description and the question's arguments. `case` is empty where there is only one."""

    case: str
    about: PartDescription
    arguments: dict[str, Any]

    def values(self) -> Iterator[Any]:
        yield from self.about.values()
        yield from self.arguments.values()

    @property
    def is_pending(self) -> bool:
        return any(isinstance(each, Pending) for each in self.values())

    def mapped(self, change: Callable[[Any], Any]) -> "Asked":
        """The same, with `change` made to each of its `values`, in their order."""
        about = self.about.mapped(change)
        return Asked(self.case, about, {name: change(value) for name, value in self.arguments.items()})


def when_known(group: Sequence[Asked], span: Span, work_out: Callable[[tuple[Asked, ...]], T]) -> T | Pending:
    """What `work_out` gives, now or once the unknown that the values wait for is resolved."""

    def finish(*values: Any) -> T:
        remaining = iter(values)
        known = tuple(each.mapped(lambda _: next(remaining)) for each in group)
        with pointing_at(span), naming_case(group[0].case if len(group) == 1 else ""):
            return work_out(known)

    outcome: T | Pending = apply(finish, *(value for each in group for value in each.values()))
    return outcome


def built(group: Sequence[Asked], work: Working) -> list[LoadCase]:
    """The part in each case. All have the same number of rows, if any has rows."""
    rows = count_rows(tuple(value for each in group for value in each.values()))
    cases = []
    for each in group:
        if len(group) > 1:
            work.heading("Case {name}", name=each.case)
        with naming_case(each.case if len(group) > 1 else ""):
            cases.append(LoadCase(each.case, build_part(each.about, Resolver(), work, rows), each.arguments))
    return cases


# A question with one answer for several load cases, as a sum of fatigue damage has.
JointQuestion = Callable[[Sequence[LoadCase], Working], Answer]


# What one answer rests on: a single load case, or all that a joint question takes.
Group = tuple[Asked, ...]


class Unbuilt(NamedTuple):
    """A question that builds the part for itself, as one on a history does for some of its instants."""

    answer: Callable[[Group, Working], Answer]
