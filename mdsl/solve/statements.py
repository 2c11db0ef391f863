"""Requirements gathered by the statement that made them."""

from collections.abc import Hashable, Iterable
from typing import NamedTuple

import numpy as np

from mdsl.arrays import Floats, Mask
from mdsl.evaluation.pending import Resolver
from mdsl.mechanics.numerics.roots import AT_A_ROOT
from mdsl.mechanics.numerics.tolerances import PASS_TOLERANCE
from mdsl.solve.requirement import Requirement


class Statement(NamedTuple):
    """A check or an assert, with a requirement for each of its load cases."""

    cases: tuple[Requirement, ...]

    @property
    def label(self) -> str:
        return self.cases[0].label

    @property
    def line(self) -> int:
        return self.cases[0].span.line

    @property
    def name(self) -> str:
        return f"{self.label} (line {self.line})"

    @property
    def is_assert(self) -> bool:
        return self.cases[0].question is None

    @property
    def is_equation(self) -> bool:
        return self.cases[0].is_equation

    def is_met(self, margin: Floats) -> Mask:
        """A check forgives rounding, and an assert's margin is exact."""
        if self.is_equation:
            return np.abs(margin - 1) <= AT_A_ROOT
        return margin >= (1.0 if self.is_assert else 1 - PASS_TOLERANCE)

    def margins(self, resolve: Resolver, count: int) -> Floats:
        """(cases, count), for `count` trials or rows. Cases that are alike are worked out once."""
        keys = [each.question.identity() if each.question else each.case for each in self.cases]
        margins: dict[Hashable, Floats] = {}
        for key, each in zip(keys, self.cases, strict=True):
            if key not in margins:
                margins[key] = np.broadcast_to(each.margin(resolve), count)
        return np.array([margins[key] for key in keys], dtype=float)


def sole_criterion(statements: Iterable[Statement]) -> Requirement | None:
    """The criterion that `solve` itself names, if it has one case and nothing else is required."""
    first, *others = (case for each in statements for case in each.cases)
    return first if first.is_own and not others else None


def statements_of(requirements: Iterable[Requirement]) -> list[Statement]:
    """An equation is a statement in each case by itself, since a root must suit every case."""
    groups: dict[object, list[Requirement]] = {}
    for each in requirements:
        key = (id(each.span.source), each.span.start, each.label, each.case if each.is_equation else "")
        groups.setdefault(key, []).append(each)
    return [Statement(tuple(cases)) for cases in groups.values()]
