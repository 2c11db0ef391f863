"""What `solve` must meet."""

from collections.abc import Callable
from typing import Any, NamedTuple

from mdsl.arrays import Numbers
from mdsl.checks.question import Question
from mdsl.errors import Span
from mdsl.evaluation.pending import Resolver


class Requirement(NamedTuple):
    """A check or an assert, in one load case. Those of one statement share their `span`.

    `margin(resolve)` is at least 1 where the requirement is met, and never negative. For an equation, it
    crosses 1 at a root. `inputs` are the values that the margin rests on, and any of them may be pending.
    """

    label: str
    span: Span
    case: str
    margin: Callable[[Resolver], Numbers]
    inputs: tuple[Any, ...]
    # An assert has none.
    question: Question | None = None
    is_equation: bool = False
    # Whether it is the criterion that `solve` itself names, whose full answer is that of the solve.
    is_own: bool = False
    # The result of a check that waits, which is pending until the unknown is found.
    result: Any = None

    @staticmethod
    def of_value(label: str, span: Span, case: str, margin: Any, **fields: Any) -> "Requirement":
        """One whose margin is a number or a pending value."""
        return Requirement(label, span, case, lambda resolve: resolve(margin), (margin,), **fields)

    @staticmethod
    def of_question(label: str, case: str, question: Question) -> "Requirement":
        if question.is_pending:
            return Requirement(
                label, question.span, case, question.margin, tuple(question.values()), question
            )
        return Requirement.of_value(
            label, question.span, case, question.margin(Resolver()), question=question
        )
