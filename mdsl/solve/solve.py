"""`solve`: finding one value of the unknown that meets every requirement, and saying what was found."""

from collections.abc import Sequence

import numpy as np

from mdsl.arrays import Mask
from mdsl.calculation.worksheet import Working, trial_sheet
from mdsl.errors import Code, ScriptError
from mdsl.evaluation.pending import Resolver, Substitution
from mdsl.mechanics.model.answer import Answer, Solved
from mdsl.results.result import details
from mdsl.solve.findings import find
from mdsl.solve.own_answer import in_case, own_answer
from mdsl.solve.requirement import Requirement
from mdsl.solve.requirement_table import Standing, requirement_table
from mdsl.solve.rounding import Rounding, stock_for
from mdsl.solve.search_space import SearchSpace
from mdsl.solve.statements import sole_criterion, statements_of
from mdsl.solve.unsolved import Obstacles
from mdsl.text import Text
from mdsl.units import kinds
from mdsl.units.registry import Q


class Sizing:
    """Solves when it is made; `answer` then says how each requirement stands at the `value` found."""

    def __init__(self, requirements: Sequence[Requirement], rounding: Rounding, typed_units: kinds.System):
        self._space = space = SearchSpace(
            [*(value for each in requirements for value in each.inputs), rounding]
        )
        self.unknown = space.unknown
        self._statements = statements_of(requirements)
        self._equation = next((each for each in self._statements if each.is_equation), None)
        if self._equation and rounding is not None:
            raise ScriptError(
                f"{self._equation.name} is an equation, which a rounded value of {space.name} would not meet",
                "leave out round=, or write >= or <= in place of ==",
                code=Code.ARGUMENT,
            )
        self._stock = stock_for(rounding, self.unknown, typed_units)
        self._findings = findings = find(self._statements, space, self._stock)
        Obstacles(self._statements, space, findings).require_an_answer(self._stock)
        # An assert may hold by the last digit of an unrounded value, so that is kept as it was tried.
        keeps_every_digit = self._stock is None and any(each.is_assert for each in self._statements)
        in_own_units = space.as_tried if keeps_every_digit else space.quantity
        self._exact = in_own_units(space.per_row(findings.limit.exact))
        self.value = in_own_units(space.per_row(findings.value))
        self.substitution = Substitution(self.unknown, self.value)

    def answer(self, work: Working) -> Answer:
        space, findings, limit = self._space, self._findings, self._findings.limit
        name, is_single = space.name, len(self._statements) == 1
        work.heading("Solving for {name}", name=name)
        what = "the requirement" if is_single else "the requirement that governs"
        work.scope().given(f"{name}_exact", self._exact, f"just meets {what}; found numerically")
        note = "used below" if self._stock is None else "rounded to the safe side, and used below"
        work.scope().given(name, self.value, note)
        if self._equation:
            self._warn_of_other_roots(work)
        else:
            self._warn_of_failing_values(work)
        work.warn(
            "n crosses the requirement too often for every stretch of {name} that passes to be found",
            "check any other value before you use it",
            where=space.per_row(findings.unsettled), topic="too-many-crossings",
            name=name,
        )  # fmt: skip
        answer, factor = self._at_the_value(work)
        in_part = limit.several | ~np.isnan(limit.other) | findings.unsettled
        has_two_ends = not (space.rows or limit.several[0] or findings.unsettled[0]) and in_part[0]
        solved = Solved(
            name,
            space.per_row(limit.at_least),
            bool(in_part.any()),
            findings.stretches,
            self._stock,
            space.quantity(limit.other[0]) if has_two_ends else None,
            factor,
            any(each.cases[0].is_own for each in self._statements),
        )
        sizes = {"exact": self._exact, "value": self.value}
        others = {name: each for name, each in answer.fields.items() if name not in sizes}
        return answer._replace(fields={**sizes, **others}, solved=solved)

    def _at_the_value(self, work: Working) -> tuple[Answer, str]:
        """With the name of the factor that the answer's n stands for."""
        resolve = Resolver({self.unknown: self.value})
        if (only := sole_criterion(self._statements)) and only.question:
            return in_case(only.question.answer(resolve, work), only.case), "n"
        standings = [
            Standing.at(statement, margins, self._answer_to)
            for statement, margins in zip(self._statements, self._findings.margins, strict=True)
        ]
        own = next((each for each in standings if each.statement.cases[0].is_own), None)
        if own:
            answer, factor = own_answer(own.statement, own.case, resolve, work), "n"
        else:
            answer, factor = self._least_n(standings)
        ok = self._space.per_row(np.all([each.passes for each in standings], axis=0))
        table = requirement_table(standings, self._space, self._findings)
        ok = ok if answer.ok is None else ok & answer.ok
        return answer._replace(ok=ok, tables=[table, *answer.tables]), factor

    def _answer_to(self, requirement: Requirement) -> Answer:
        """A check that waited has a result of its own to show, which serves here too."""
        assert requirement.question is not None
        if requirement.result is None:
            return requirement.question.answer(Resolver({self.unknown: self.value}), trial_sheet())
        return details(self.substitution(requirement.result)).answer

    def _least_n(self, standings: list[Standing]) -> tuple[Answer, str]:
        """Where solve names no criterion, its n is that of the check that is nearest to failing."""
        answer = Answer("every requirement", {}, heading="{command} for {title}")
        checks = [each for each in standings if not each.statement.is_assert]
        if not checks:
            return answer._replace(
                absent={"n": "only a check has an n, and this solve met only asserts"}
            ), "n"
        nearest = np.argmin([each.margin for each in checks], axis=0)
        rows = np.arange(nearest.size)
        n = np.array([each.n for each in checks])[nearest, rows]
        required = np.array([each.required for each in checks])[nearest, rows]
        per_row = self._space.per_row
        answer = answer._replace(fields={"n": Q(per_row(n))}, required=Q(per_row(required)))
        shown = np.argmin(n / required)
        factor = checks[nearest[shown]].factor[shown]
        if self._space.rows:
            return answer, factor
        statement, case = checks[nearest[0]].statement, checks[nearest[0]].case[0]
        named = statement.cases[case].case
        return answer._replace(where=statement.name + (f", case {named}" if named else "")), factor

    def _warn_of_other_roots(self, work: Working) -> None:
        roots = self._findings.stretches
        if (several := np.bincount(roots.row) > 1).any():
            work.warn(
                "the equation has more than one root, and the least is taken: it holds {roots}",
                "to pick another, add an assert that bounds {name}",
                where=self._space.per_row(several), topic="several-roots",
                name=self._space.name, roots=self._listed(several),
            )  # fmt: skip

    def _warn_of_failing_values(self, work: Working) -> None:
        space, limit = self._space, self._findings.limit
        work.warn(
            "{name} = {exact} is the limit of the valid values, so n there is more than required",
            where=space.per_row(limit.on_edge), topic="limit-of-valid-values",
            name=space.name, exact=self._exact,
        )  # fmt: skip
        work.warn(
            "only values of {name} between {low} and {high} pass",
            where=space.per_row(~np.isnan(limit.other) & ~limit.several & self._one_check_has_two_limits()),
            topic="passes-between-limits",
            name=space.name, low=space.quantity(space.per_row(np.minimum(limit.exact, limit.other))),
            high=space.quantity(space.per_row(np.maximum(limit.exact, limit.other))),
        )  # fmt: skip
        if limit.several.any():
            work.warn(
                "{name} passes in separate stretches, with values that fail between them: {stretches}",
                "the answer is an end of the lowest stretch; check any other value before you use it",
                where=space.per_row(limit.several), topic="separate-stretches",
                name=space.name, stretches=self._listed(limit.several),
            )  # fmt: skip

    def _one_check_has_two_limits(self) -> Mask:
        """Limits on both sides are no surprise where the script asks for each, and the table shows them."""
        count = self._space.rows or 1
        has_two = np.zeros(count, dtype=bool)
        for statement, alone in zip(self._statements, self._findings.alone, strict=True):
            if not statement.is_assert:
                has_two |= ~np.isnan(alone.stretches.limit(count, True).other)
        return has_two

    def _listed(self, rows: Mask) -> Text:
        """The stretches of the first of these rows, in words."""
        return self._space.listed(self._findings.stretches.of_row(int(rows.argmax())))
