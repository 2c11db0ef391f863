"""The declaration of a doubt, and what it is given."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from mdsl.arrays import Condition, Floats, Indices, Numbers
from mdsl.calculation.parameters import Arguments
from mdsl.calculation.worksheet import Working
from mdsl.errors import Span
from mdsl.mechanics.model.criterion import Criterion, LoadCase, in_rows
from mdsl.mechanics.model.instants import Instants
from mdsl.mechanics.model.part import Part
from mdsl.mechanics.stress.theory import Theory
from mdsl.text import Text
from mdsl.units.registry import si

# No estimate is closer than this, so a smaller loss is no evidence that a part fails.
_ESTIMATE_NOISE = 0.02


def turns_to_fail(margin: Numbers, estimate: Numbers) -> Condition:
    """The rows that pass as checked, and would fail by an estimate of what the check leaves out.

    Both are n over the n required, as scalars or with one entry for each row.
    A loss of under 2 % does not count.
    """
    return np.greater_equal(margin, 1 - 1e-8) & (estimate < 1) & (estimate < (1 - _ESTIMATE_NOISE) * margin)


@dataclass(frozen=True, eq=False)
class Assessment:
    """A check that has been run. `margin` is its n over the n required, and `details` are its verdict's.

    It has several `cases` only if the rule judges them together. With `instants`, the part's rows are those
    of a history. `margin_of(cases)` runs the check again. `work` takes any note about an estimate.
    """

    rule: Theory | Criterion
    cases: Sequence[LoadCase]
    margin: Numbers
    details: Any
    instants: Instants | None
    margin_of: Callable[[Sequence[LoadCase]], Numbers]
    work: Working

    @property
    def part(self) -> Part:
        """The part in the first case."""
        return self.cases[0].part

    @property
    def arguments(self) -> Arguments:
        """The arguments in the first case."""
        return self.cases[0].arguments

    @cached_property
    def required(self) -> Floats:
        return si(self.arguments["n"])

    @cached_property
    def passes(self) -> Condition:
        return turns_to_fail(self.margin, 0.0)

    def n_with(self, change: Callable[[LoadCase], LoadCase], rows: Indices | None = None) -> Numbers:
        """The n of the check with a `change` made to each case, in these rows or else in those that pass.

        The other rows cannot turn from a pass to a fail, and keep their n.
        """
        if rows is None and not np.all(self.passes):
            rows = np.flatnonzero(self.passes)
        if rows is None or not np.ndim(self.margin):
            return self.margin_of([change(each) for each in self.cases]) * self.required
        margin: Floats = np.array(self.margin, dtype=float)
        margin[rows] = self.margin_of([change(each) for each in in_rows(self.cases, rows)])
        return margin * self.required


class Estimate(NamedTuple):
    """The factor of safety `n` under a doubt's worse reading. `detail` follows the doubt's `what`.

    Where the doubt is about one piece of the check, such as one key, `span` is that piece's statement and
    `checked_n` is its n as checked. `required` is what that must reach, if not the check's own n.
    """

    n: Numbers
    detail: Text | str = ""
    span: Span | None = None
    checked_n: Numbers | None = None
    required: Numbers | None = None


@dataclass(frozen=True, kw_only=True)
class Doubt:
    """Something that a check leaves out or assumes. The check warns if it passes, and would fail with that.

    `name` is the warning's topic. `what` ends the sentence "this passes, but would fail at about n = 0.9
    with ...", and `help` gives the words that settle the doubt. The worse reading is one of these two:

    `change(case, assessment)` gives the load case as it would then be, or None where the doubt does not
    arise. The check is run again on it, alone and with the other changes, so this serves every criterion.

    `estimate(assessment)` yields an `Estimate` for each place where the doubt arises.

    A doubt is put to every check that passes. One with `about` is put instead to each check whose verdict
    has `details` of that type, whether it passes or not, since a piece of it may.
    """

    name: str
    what: str
    help: str
    change: Callable[[LoadCase, Assessment], LoadCase | None] | None = None
    estimate: Callable[[Assessment], Iterable[Estimate]] | None = None
    about: type | None = None

    def __post_init__(self) -> None:
        if (self.change is None) == (self.estimate is None):
            raise TypeError(f"the doubt {self.name} needs one of change and estimate")
