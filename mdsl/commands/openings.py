"""A polygon's openings. Their arguments join the section's own, so they vary and wait as its sizes do."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from mdsl.calculation.parameters import Arguments, Parameter
from mdsl.calculation.refusals import pointing_at
from mdsl.calculation.worksheet import Working
from mdsl.errors import ScriptError, Span
from mdsl.mechanics.model.section import Section, SectionType
from mdsl.units import kinds

OPENING = (
    Parameter("d", kinds.LENGTH, "diameter of a round opening", above=0),
    Parameter("y", kinds.LENGTH, "height of its centre, or of each corner", required=True, many=True),
    Parameter("z", kinds.LENGTH, "place across of its centre, or of each corner", required=True, many=True),
    Parameter("r", kinds.LENGTH, "one radius for all corners, or a list", least=0, many=True),
)


class Opening(NamedTuple):
    """The section's opening of this `number`, from the statement at `span`."""

    number: int
    span: Span

    def key(self, name: str) -> str:
        """What one of its arguments is called among the section's."""
        return f"{name} of opening {self.number}"

    def arguments_in(self, given: Arguments) -> dict[str, Any]:
        return {each.name: given[key] for each in OPENING if (key := self.key(each.name)) in given}


def sized_with_openings(
    kind: SectionType, size: Arguments, openings: Sequence[Opening], given: Arguments, work: Working
) -> Section:
    """The section less its openings. An error points at the first statement that brings it about."""
    if not openings:
        return kind.sized(size, work)
    holes = tuple(each.arguments_in(given) for each in openings)
    try:
        with pointing_at(openings[-1].span):
            return kind.sized({**size, "openings": holes}, work)
    except ScriptError:
        sized_with_openings(kind, size, openings[:-1], given, Working())
        raise
