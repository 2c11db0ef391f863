"""The table of a solve's requirements: what each alone needs, its n at the answer, and which governs."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdsl.arrays import Floats, Indices, Mask
from mdsl.checks.question import margin_of
from mdsl.mechanics.model.answer import Answer, Bound, Cell, SafetyFactor, Table
from mdsl.mechanics.numerics.stretches import Stretches
from mdsl.solve.findings import Findings
from mdsl.solve.requirement import Requirement
from mdsl.solve.search_space import SearchSpace
from mdsl.solve.statements import Statement
from mdsl.text import Text
from mdsl.units.registry import si


class Standing(NamedTuple):
    """How a statement stands at the chosen value. Each array has an entry for each row.

    `case` is the index of the case with the least margin, which the rest belong to.
    `factor` names the field that is nearest to failing, such as n or n_yield.
    """

    statement: Statement
    case: Indices
    margin: Floats
    required: Floats
    factor: NDArray[np.object_]

    @staticmethod
    def at(statement: Statement, margins: Floats, answer_to: Callable[[Requirement], Answer]) -> "Standing":
        """`margins` is (cases, rows)."""
        count, case = margins.shape[1], margins.argmin(axis=0)
        required, factor = np.ones(count), np.full(count, "n", dtype=object)
        for index, each in enumerate(statement.cases):
            governs = case == index
            if each.question and governs.any():
                names, wanted = _nearest_to_failing(answer_to(each), count)
                factor[governs], required[governs] = names[governs], wanted[governs]
        return Standing(statement, case, margins.min(axis=0), required, factor)

    @property
    def n(self) -> Floats:
        return self.margin * self.required

    @property
    def passes(self) -> Mask:
        return self.statement.is_met(self.margin)


def _nearest_to_failing(answer: Answer, count: int) -> tuple[NDArray[np.object_], Floats]:
    """For each row, the name of the factor with the least margin, and what it must reach."""
    if not answer.requirements:
        # A plain `ok` stands as a factor.
        answer = Answer(answer.title, {"n": margin_of(answer)}, required=1.0)
    names, rows = list(answer.requirements), np.arange(count)
    values = [*map(answer.quantity, names), *answer.requirements.values()]
    # With a history there is one row, in which each factor has a value for each instant.
    both = np.array(np.broadcast_arrays(*map(si, values), rows)[:-1], dtype=float)
    actual, required = both.reshape(2, -1, count)
    nearest = (actual / required).argmin(axis=0)
    instants = len(actual) // len(names)
    return np.array(names, dtype=object)[nearest // instants], required[nearest, rows]


def requirement_table(standings: Sequence[Standing], space: SearchSpace, findings: Findings) -> Table:
    """With arrays, the table is that of the row that asks most."""
    limit = findings.limit
    row = int(np.argmax(np.where(limit.at_least, limit.exact, -limit.exact)))
    own = [each.stretches.of_row(row) for each in findings.alone]
    governing = _governing(standings, own, limit.exact[row])
    only_n = all(each.factor[row] == "n" for each in standings)
    lines: list[dict[str, Cell]] = []
    for index, (standing, stretches) in enumerate(zip(standings, own, strict=True)):
        statement = standing.statement
        needs, size = _needs(statement, stretches, bool(limit.at_least[row]), space)
        required = standing.required[row]
        lines.append({
            "requirement": statement.label,
            "line": str(statement.line),
            "case": statement.cases[standing.case[row]].case or None,
            "needs": needs,
            "limit": size,
            "factor": None if only_n or statement.is_assert else standing.factor[row],
            "n": None if statement.is_assert else SafetyFactor(standing.n[row], required),
            "required": None if statement.is_assert else required,
            "": "governs" if index == governing else "",
        })  # fmt: skip
    columns = [name for name in lines[0] if any(line[name] is not None for line in lines)]
    title = "In the row that asks most" if space.rows else ""
    return Table(columns, [[line[name] for name in columns] for line in lines], title)


def _governing(standings: Sequence[Standing], own: Sequence[Stretches], exact: float) -> int:
    """The equation if there is one, and else the statement that stops passing at the limit."""
    for index, each in enumerate(standings):
        if each.statement.is_equation:
            return index
    distances = [np.abs(np.append(each.low, each.high) - exact).min() for each in own]
    return int(np.argmin(distances))


def _needs(
    statement: Statement, stretches: Stretches, at_least: bool, space: SearchSpace
) -> tuple[Cell, Cell]:
    """What a statement alone asks of the unknown, in words, and the value that it alone would give."""
    if not stretches.is_limited:
        return "no limit", None
    limit = stretches._replace(row=np.zeros_like(stretches.row)).limit(1, at_least)
    size = space.quantity(limit.exact[0])
    if statement.is_equation:
        return Text("{name} equal to", {"name": space.name}), size
    bound = Bound(size, bool(limit.at_least[0]))
    if limit.several[0] or not np.isnan(limit.other[0]):
        return Text("{name} {stretches}", {"name": space.name, "stretches": space.listed(stretches)}), bound
    return f"{space.name} {'at least' if limit.at_least[0] else 'at most'}", bound
