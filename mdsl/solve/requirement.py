"""What `solve` must meet."""

from collections.abc import Callable
from typing import Any, NamedTuple

from mdsl.calculation.worksheet import Working
from mdsl.errors import Span
from mdsl.evaluation.pending import Resolver
from mdsl.mechanics.model.answer import Answer
from mdsl.parts.description import PartDescription


class Requirement(NamedTuple):
    """A check or an assert, in one load case. Those of one statement share their `span`.

    `margin` is at least 1 where the requirement is met, and never negative. It is pending, unless in this
    case it does not depend on the unknown. For an equation, it is 1 where the two sides are equal, and
    crosses 1 at a root. An assert has no `arguments`, and its margin is below 1 wherever it does not hold.
    """

    label: str
    span: Span
    case: str
    margin: Any
    # The part and the arguments of a check, from which `solve` learns where n may have a step.
    part: PartDescription = PartDescription()
    arguments: dict[str, Any] | None = None
    is_equation: bool = False
    # A check's bare verdict, once the unknown is resolved. It tells which of its factors sets the margin.
    verdict: Callable[[Resolver, Working], Answer] | None = None
    # For the criterion that `solve` itself names: its full answer, once the unknown is resolved.
    answer: Callable[[Resolver, Working], Answer] | None = None
