"""A question: one check, or any other command with an answer, as it is asked of some load cases."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import nullcontext
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from mdsl.arrays import Numbers
from mdsl.calculation.refusals import naming_case, pointing_at
from mdsl.calculation.worksheet import Working, trial_sheet
from mdsl.checks.case_inputs import CaseInputs, Method, SharingResolver, load_cases, rows_in
from mdsl.checks.changed_arguments import left_unchanged
from mdsl.checks.history import answer_over_history
from mdsl.checks.run import Check
from mdsl.errors import Span
from mdsl.evaluation.pending import Pending, Resolver
from mdsl.mechanics.model.answer import Answer
from mdsl.mechanics.model.criterion import Criterion
from mdsl.mechanics.model.instants import Instants
from mdsl.parts.description import PartDescription


@dataclass(frozen=True, eq=False)
class Question:
    """`cases` has one entry, unless the `method` gives one verdict for several, as a sum of damage does.

    With `instants`, the arrays among its values are those of a load history. `has_outside_plugins` says that
    it may run code which changes those arrays in place.
    """

    method: Method
    cases: tuple[CaseInputs, ...]
    span: Span
    instants: Instants | None = None
    has_outside_plugins: bool = False

    def values(self) -> Iterator[Any]:
        return (value for each in self.cases for value in each.values())

    def mapped(self, change: Callable[[Any], Any]) -> "Question":
        return replace(self, cases=tuple(each.mapped(change) for each in self.cases))

    @property
    def is_pending(self) -> bool:
        return any(isinstance(each, Pending) for each in self.values())

    @property
    def waits_for_part(self) -> bool:
        return any(isinstance(value, Pending) for each in self.cases for value in each.part.values())

    def without_part(self, *, keep_material: bool = False) -> "Question":
        """The same question of an empty part, so that it waits only for the unknowns in its arguments."""
        cases = (
            each._replace(part=PartDescription(material=each.part.material if keep_material else ()))
            for each in self.cases
        )
        return replace(self, cases=tuple(cases))

    def identity(self) -> Hashable:
        """A key that is equal for those questions of one statement which must have the same margin."""
        rule = self.method.rule if isinstance(self.method, Check) else None
        unread = rule.unread_loads if isinstance(rule, Criterion) else ()
        return tuple((each.part.identity(unread), *map(id, each.arguments.values())) for each in self.cases)

    def answer(self, resolve: Resolver, work: Working) -> Answer:
        """The answer, with the value that `resolve` gives any unknown."""
        cases = self.mapped(resolve).cases
        with (
            pointing_at(self.span),
            naming_case(cases[0].case if len(cases) == 1 else ""),
            left_unchanged(cases) if self.has_outside_plugins else nullcontext(),
        ):
            if self.instants and rows_in(cases):
                return answer_over_history(self.method, cases, self.instants, work)
            return self.method(load_cases(cases, work), work)

    def margin(self, resolve: Resolver) -> Numbers:
        """For `solve`: at least 1 where the answer passes, found with no warnings or working."""
        question = self
        if isinstance(resolve, SharingResolver):
            question = replace(
                self, cases=tuple(each._replace(built=resolve.built(each.part)) for each in self.cases)
            )
        return margin_of(question.answer(resolve, trial_sheet()))


def margin_of(answer: Answer) -> Numbers:
    """The answer's margin, or 0 where it has a plain `ok` that is false."""
    return answer.margin if answer.ok is None else np.minimum(answer.margin, np.where(answer.ok, np.inf, 0.0))
