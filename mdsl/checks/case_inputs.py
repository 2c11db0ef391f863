"""The inputs of a question for one load case, and the part that is built from them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from mdsl.calculation.refusals import naming_case
from mdsl.calculation.rows import Rows, count_rows
from mdsl.calculation.worksheet import Working
from mdsl.evaluation.pending import Resolver, Unknown
from mdsl.mechanics.model.answer import Answer
from mdsl.mechanics.model.criterion import LoadCase
from mdsl.mechanics.model.part import Part
from mdsl.parts.building import build_part
from mdsl.parts.description import PartDescription
from mdsl.units.registry import Quantity

# What works out a question's answer from its load cases, such as a `Check`.
Method = Callable[[Sequence[LoadCase], Working], Answer]


class CaseInputs(NamedTuple):
    """The part's description and the question's arguments. `case` is empty where nothing differs by case.

    A part that is `built` already stands in for the description.
    """

    case: str
    part: PartDescription
    arguments: dict[str, Any]
    built: Part | None = None

    def values(self) -> Iterator[Any]:
        yield from (self.built.cases,) if self.built else self.part.values()
        yield from self.arguments.values()

    def mapped(self, change: Callable[[Any], Any]) -> "CaseInputs":
        """The same, with `change` made to each value of the description and each argument."""
        part = self.part if self.built else self.part.mapped(change)
        return self._replace(
            part=part, arguments={name: change(each) for name, each in self.arguments.items()}
        )


def rows_in(cases: Sequence[CaseInputs]) -> int | None:
    return count_rows(tuple(value for each in cases for value in each.values()))


def load_cases(cases: Sequence[CaseInputs], work: Working) -> list[LoadCase]:
    """Build the part in each case. The values must be known. All parts get rows, if any case has rows."""
    rows, built = rows_in(cases), []
    for each in cases:
        if len(cases) > 1:
            work.heading("Case {name}", name=each.case)
        with naming_case(each.case):
            part = each.built or build_part(each.part, Resolver(), work, rows)
            built.append(LoadCase(each.case, part, each.arguments))
    return built


class SharingResolver(Resolver):
    """A resolver whose parts may be built already, since other questions are put to the same values."""

    def __init__(
        self, values: Mapping[Unknown, Quantity], rows: Rows, built: Callable[[PartDescription], Part | None]
    ):
        super().__init__(values, rows)
        self.built = built
