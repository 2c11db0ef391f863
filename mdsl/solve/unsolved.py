"""Saying why `solve` has no answer."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

import numpy as np

from mdsl.arrays import Floats, Mask
from mdsl.calculation.refusals import Refusal
from mdsl.calculation.rows import take
from mdsl.errors import Code
from mdsl.evaluation.pending import Pending, Resolver
from mdsl.mechanics.numerics.stock import Stock
from mdsl.mechanics.numerics.stretches import Stretches
from mdsl.solve.findings import Findings
from mdsl.solve.joint_search import Alone
from mdsl.solve.requirement import Requirement
from mdsl.solve.search_space import SearchSpace
from mdsl.solve.statements import Statement
from mdsl.text import Text
from mdsl.units.registry import Q

_CHANGE_SOMETHING = "change another size, the material or the loads"
_PAST_AN_EDGE = 1.001


class _Unsolved(Refusal):
    _CODE = Code.UNSOLVED


class Obstacles:
    """Each error concerns the rows that have no answer, and shows the values of the first."""

    def __init__(self, statements: Sequence[Statement], space: SearchSpace, findings: Findings):
        self._statements, self._space, self._findings = statements, space, findings
        first = statements[0].cases[0]
        # A solve that has only its own criterion need not name it.
        self._is_plain = len(statements) == 1 and first.is_own

    def require_an_answer(self, stock: Stock | None) -> None:
        findings = self._findings
        for statement, alone in zip(self._statements, findings.alone, strict=True):
            self._require_a_valid_value(statement, alone)
            if (unmet := self._has_none(alone.stretches)).any():
                raise self._unmet(statement, alone, unmet)
        if (unmet := self._has_none(findings.stretches)).any():
            raise self._conflict(unmet)
        if (unlimited := np.isnan(findings.limit.exact)).any():
            raise self._unlimited(unlimited)
        if (unrounded := np.isnan(findings.value)).any():
            raise self._no_size(unrounded, stock)

    def _has_none(self, stretches: Stretches) -> Mask:
        return ~np.isin(np.arange(self._findings.value.size), stretches.row)

    def _error(self, rows: Mask, message: str, help: str, /, **values: Any) -> _Unsolved:
        space = self._space
        values |= {
            "name": space.name,
            "low": space.quantity(space.range.low),
            "high": space.quantity(space.range.high),
        }
        return _Unsolved(
            Text(message, values), Text(help, values), np.flatnonzero(rows) if space.rows else None
        )

    def _require_a_valid_value(self, statement: Statement, alone: Alone) -> None:
        nowhere_valid = np.isnan(alone.best)
        if not (nowhere_valid.any() and alone.refusals):
            return
        # The last refusal is the real obstacle: it stopped the values that passed every earlier check.
        cause = [*alone.refusals.values()][-1]
        for_what = "" if self._is_plain else f" for {statement.name}"
        values = {"name": self._space.name, "for_what": for_what, "cause": cause.diagnostic.text}
        message = Text("no value of {name} that was tried is valid{for_what}: {cause}", values)
        if cause.rows is None and self._is_plain:
            message = cause.diagnostic.text
        rows = np.flatnonzero(nowhere_valid) if self._space.rows else None
        raise _Unsolved(message, cause.diagnostic.advice, rows, cause.diagnostic.span)

    def _unmet(self, statement: Statement, alone: Alone, rows: Mask) -> _Unsolved:
        row = int(rows.argmax())
        refused = (each.diagnostic.text for each in alone.refusals.values())
        limits = "; ".join(dict.fromkeys(each.template for each in refused if not each.has_places))
        if statement.is_assert or np.isnan(alone.best[row]):
            return self._error(
                rows,
                "no value of {name} was found that meets {statement}: those from {low} to {high} were tried",
                limits or "only positive values are sought, and the assert must change with {name}",
                statement=statement.name,
            )
        at = self._space.quantity(alone.best_at[row])
        case = statement.cases[0]
        if len(statement.cases) > 1:
            margins = statement.margins(Resolver({self._space.unknown: at}, row), 1)
            case = statement.cases[int(margins.argmin())]
        required = _required(case, row)
        return self._error(
            rows,
            "no value of {name} was found that gives n = {n}{for_what}{in_case}: "
            "the best of those tried, from {low} to {high}, is n = {best}, at {name} = {at}",
            _CHANGE_SOMETHING + (f" ({limits})" if limits else ""),
            n=required,
            for_what="" if self._is_plain else f" for {statement.name}",
            in_case=f" in case {case.case}" if case.case else "",
            best=alone.best[row] * required,
            at=at,
        )

    def _conflict(self, rows: Mask) -> _Unsolved:
        own = [each.stretches.of_row(int(rows.argmax())) for each in self._findings.alone]
        gaps = {pair: _gap(*(own[index] for index in pair)) for pair in combinations(range(len(own)), 2)}
        at_fault: Sequence[int] = max(gaps, key=gaps.__getitem__)
        if max(gaps.values()) < 1:
            # Every two share some value, so it takes more than two to leave none.
            at_fault = range(len(own))
        return self._error(
            rows,
            "no value of {name} meets every requirement, because these conflict: {allowed}",
            f"relax one of them, or {_CHANGE_SOMETHING}",
            allowed=self._allowed(at_fault, int(rows.argmax())),
        )

    def _allowed(self, indices: Sequence[int], row: int) -> Text:
        """What each of these statements allows, in words."""
        phrases = {}
        for index in indices:
            statement = self._statements[index]
            case = statement.cases[0].case if len(statement.cases) == 1 else ""
            words = {
                "statement": statement.name + (f" in case {case}" if case else ""),
                "stretches": self._space.listed(self._findings.alone[index].stretches.of_row(row)),
            }
            phrases[f"statement{index}"] = Text("{statement} passes {stretches}", words)
        return Text("; ".join(f"{{{key}}}" for key in phrases), phrases)

    def _unlimited(self, rows: Mask) -> _Unsolved:
        if refused := self._refused_beyond(rows):
            return refused
        start = "no limit on {name} was found: every valid value that was tried, from {low} to {high}, "
        if self._is_plain:
            return self._error(
                rows,
                start + "gives at least n = {n}",
                "check that the loads are there, and that the criterion depends on {name}",
                n=_required(self._statements[0].cases[0], int(rows.argmax())),
            )
        return self._error(
            rows,
            start + "meets every requirement",
            "check that the loads are there, and that a check or assert depends on {name}",
        )

    def _refused_beyond(self, rows: Mask) -> _Unsolved | None:
        """Where every valid value passes but the valid values end, this names what ends them."""
        row, space = int(rows.argmax()), self._space
        valid = self._findings.stretches.of_row(row)
        causes: dict[str, Text] = {}
        for side, beyond in (
            ("below", valid.low[0] / _PAST_AN_EDGE),
            ("above", valid.high[-1] * _PAST_AN_EDGE),
        ):
            if not space.range.low < beyond < space.range.high:
                continue
            try:
                for statement in self._statements:
                    statement.margins(Resolver({space.unknown: space.as_tried(beyond)}, row), 1)
            except Refusal as refusal:
                causes[side] = refusal.diagnostic.text
        if not causes:
            return None
        return self._error(
            rows,
            "no limit on {name} was found: every valid value passes, but {name} is valid only {valid}"
            + "".join(f"; {side} that, {{{side}}}" for side in causes),
            "to take an end of the valid values, add an assert that bounds {name} there",
            valid=space.listed(valid),
            **causes,
        )

    def _no_size(self, rows: Mask, stock: Stock | None) -> _Unsolved:
        row, findings = int(rows.argmax()), self._findings
        message = "no size to round to passes on the safe side of {name} = {exact}"
        limiting = [
            index for index, each in enumerate(findings.alone) if each.stretches.of_row(row).is_limited
        ]
        help = "use a finer step or another series"
        exact, up = findings.limit.exact[row], findings.limit.at_least[row]
        if stock and stock.series is not None:
            if up and exact > stock.series[-1]:
                help = "even the largest size in round= is too small; list a larger one, or round to a step"
            elif not up and exact < stock.series[0]:
                help = "even the smallest size in round= is too large; list a smaller one, or round to a step"
            else:
                help = "list a size that passes in round=, or round to a fine step"
        return self._error(
            rows,
            message if self._is_plain else message + ": {allowed}",
            help,
            exact=self._space.quantity(exact),
            allowed=self._allowed(limiting, row),
        )


def _required(requirement: Requirement, row: int) -> Any:
    required = requirement.question.cases[0].arguments.get("n", Q(1.0)) if requirement.question else Q(1.0)
    return Q(1.0) if isinstance(required, Pending) else take(required, row)


def _gap(first: Stretches, second: Stretches) -> float:
    """The least ratio between a value of one and a value of the other; below 1 if they overlap."""
    ratios: Floats = np.maximum(first.low[:, None] / second.high, second.low / first.high[:, None])
    return float(ratios.min())
