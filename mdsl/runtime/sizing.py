"""`solve`: trying values of the unknown on the script's part, and rounding the answer to the safe side."""

from functools import partial
from typing import Any

import numpy as np

from mdsl.errors import ScriptError, listing
from mdsl.mechanics import sizes, solver
from mdsl.runtime.arithmetic import is_bare
from mdsl.runtime.judging import Judge
from mdsl.runtime.part_state import PartState
from mdsl.runtime.pending import Pending, Resolver, known_parts, unknowns_in
from mdsl.runtime.results import PASS_TOLERANCE, Answer, Solved
from mdsl.units import kinds
from mdsl.units.display import describe, standard_unit
from mdsl.units.registry import Numbers, Q, Quantity, coherent_unit, si, unit
from mdsl.working.refusal import Refusal, Text, require
from mdsl.working.rows import blocks, count_rows
from mdsl.working.sheet import Working

# In SI: the lowest and highest value sought, and the samples to a decade.
_RANGES = {kinds.LENGTH: (1e-7, 1e3, 5), kinds.NUMBER: (1e-6, 1e9, 5), kinds.ANGLE: (1e-7, 2 * np.pi, 10)}
_ANY_RANGE = (1e-9, 1e15, 3)
_ROWS_AT_ONCE = 4096
# Trial rows times the statements that describe the part.
_TRIAL_BUDGET = 200_000
_FURTHER_SIZES = 100


class Sizing:
    """Solves when it is made; `answer` then checks the part at the value found."""

    def __init__(self, part: PartState, given: dict[str, Any], judge: Judge, typed_units: kinds.System):
        self._part, self._judge = part, judge
        self._given = {name: value for name, value in given.items() if name != "round"}
        values = [*part.values(), *given.values()]
        unknowns = unknowns_in(values)
        if not unknowns:
            raise ScriptError("solve has no unknown to find", "write ? for one argument, such as shaft d=?")
        if len(unknowns) > 1:
            names = listing(f"{each.name} on line {each.span.line}" for each in unknowns[:5])
            raise ScriptError(f"solve finds one unknown, and here there are {len(unknowns)}: {names}")
        self.unknown = unknowns[0]
        self._units = coherent_unit(self.unknown.units)[1]
        self._rows = count_rows(tuple(known_parts(values)))
        self._refusals: dict[str, Refusal] = {}
        self._rounding = self._checked_rounding(given.get("round"), typed_units)

        low, high, density = _RANGES.get(kinds.kind_of(self._units) or kinds.FORCE, _ANY_RANGE)
        prefer_least = kinds.kind_of(self._units) == kinds.LENGTH
        pieces = [
            solver.solve(
                partial(self._margin, first_row=some.start),
                some.stop - some.start,
                low,
                high,
                density,
                prefer_least,
            )
            for some in blocks(self._rows or 1, _ROWS_AT_ONCE)
        ]
        self._found = solver.Solution(*(np.concatenate(each) for each in zip(*pieces, strict=True)))
        self._require_an_answer()
        self.value = self._quantity(self._found.exact if self._rounding is None else self._rounded())

    def answer(self, work: Working) -> Answer:
        name, found, exact = self.unknown.name, self._found, self._quantity(self._found.exact)
        work.heading("Solving for {name}", name=name)
        work.scope().given(f"{name}_exact", exact, "just meets the requirement; found numerically")
        work.scope().given(
            name,
            self.value,
            "used below" if self._rounding is None else "rounded to the safe side, and used below",
        )
        work.warn(
            "{name} = {exact} is the limit of the valid values, so n there is more than required",
            where=self._plain(found.on_edge), name=name, exact=exact,
        )  # fmt: skip
        work.warn(
            "only values of {name} between {exact} and {other} pass",
            where=self._plain(~np.isnan(found.other)),
            name=name,
            exact=exact,
            other=self._quantity(found.other),
        )
        resolve = Resolver({self.unknown: self.value})
        given = {key: resolve(value) for key, value in self._given.items()}
        answer = self._judge.check(self._part.build(resolve, work, self._rows), given, work)
        fields = {"exact": exact, "value": self.value, **answer.fields}
        return answer._replace(fields=fields, solved=Solved(name, self._plain(found.at_least)))

    def _plain(self, values: Numbers) -> Numbers:
        return values if self._rows else values[0]

    def _quantity(self, values: Numbers) -> Quantity:
        return Q(self._plain(values), self._units).to(self.unknown.units)

    def _margin(self, values: Numbers, rows: Numbers, first_row: int = 0) -> Numbers:
        margins, rows = np.full(values.size, np.nan), rows + first_row
        at_once = max(64, _TRIAL_BUDGET // (4 + sum(1 for _ in self._part.declarations())))
        for some in blocks(values.size, at_once):
            trials = np.arange(some.start, some.stop)
            while trials.size:
                resolve = Resolver(
                    {self.unknown: Q(values[trials], self._units).to(self.unknown.units)}, rows[trials]
                )
                try:
                    given = {name: resolve(value) for name, value in self._given.items()}
                    part = self._part.build(resolve, Working(), trials.size)
                    margins[trials] = self._judge.assess(part, given, Working()).margin
                    break
                except Refusal as refused:
                    trials = (
                        trials[:0]
                        if refused.rows is None or refused.rows.max() >= trials.size
                        else np.delete(trials, refused.rows)
                    )
                    self._refusals.setdefault(refused.message.template, refused)
        return margins

    def _require_an_answer(self) -> None:
        found, name = self._found, self.unknown.name
        nowhere_valid = np.isnan(found.best)
        if nowhere_valid.any() and self._refusals:
            # The last refusal met is the one that stopped the values that all earlier checks let through.
            cause = [*self._refusals.values()][-1]
            message = Text("no value of {name} is valid: {cause}", {"name": name, "cause": cause.message})
            rows = np.flatnonzero(nowhere_valid) if self._rows else None
            raise Refusal(
                message if cause.rows is not None else cause.message, cause.help, rows, cause.diagnostic.span
            )
        required = self._given["n"]
        required = Q(1.0) if isinstance(required, Pending) else required
        shown = {
            "name": name,
            "n": required,
            "best": self._plain(found.best) * required,
            "at": self._quantity(found.best_at),
        }
        limits = "; ".join(template for template in self._refusals if "{" not in template)
        require(
            self._plain(found.best >= 1),
            "no value of {name} gives n = {n}: the best that can be reached is n = {best}, at {name} = {at}",
            "change another size, the material or the loads" + (f" ({limits})" if limits else ""),
            **shown,
        )
        require(
            self._plain(~np.isnan(found.exact)),
            "there is no limit on {name} to find: every valid value gives at least n = {n}",
            "check that the loads are there, and that the criterion depends on {name}",
            **shown,
        )

    def _checked_rounding(self, rounding: Any, typed_units: kinds.System) -> Any:
        """A step in SI, a series of sizes in SI as a tuple of one, or None."""
        model = Q(1.0, self._units)
        if isinstance(rounding, Pending):
            raise ScriptError("round cannot depend on the unknown")
        if isinstance(rounding, str):
            if rounding in sizes.RENARD:
                return (
                    sizes.series(rounding) * coherent_unit(unit(standard_unit(self._units, typed_units)))[0],
                )
            if not kinds.LENGTH.suits(model):
                raise ScriptError(
                    f"the {rounding} series holds lengths, and {self.unknown.name} is {describe(model)}"
                )
            return (sizes.series(rounding),)
        if rounding is not None and (
            rounding.dimensionality != model.dimensionality or is_bare(rounding) != is_bare(model)
        ):
            help = "give the step a unit" if is_bare(rounding) else ""
            raise ScriptError(
                f"round needs {describe(model)}, as {self.unknown.name} is; this is {describe(rounding)}",
                help,
            )
        return None if rounding is None else si(rounding)

    def _sizes(self, rows: Numbers, further: Numbers) -> tuple[Numbers, Numbers]:
        """The sizes that many beyond the nearest on the safe side, and whether each passes."""
        exact, up = self._found.exact, self._found.at_least[rows]
        if isinstance(self._rounding, tuple):
            trials = sizes.to_series(exact[rows], self._rounding[0], up, further[:, None])
        else:
            step = np.broadcast_to(self._rounding, exact.shape)[rows]
            trials = sizes.to_step(exact[rows], step, up, further[:, None])
        real, passes = trials > 0, np.zeros(trials.shape, dtype=bool)
        passes[real] = (
            self._margin(trials[real], np.broadcast_to(rows, real.shape)[real]) >= 1 - PASS_TOLERANCE
        )
        return trials, passes

    def _rounded(self) -> Numbers:
        """The nearest size that passes. Where n has a step, that may lie to either side of the crossing."""
        exact, rows = self._found.exact, np.arange(self._found.exact.size)
        (short, value), (short_passes, passes) = self._sizes(rows, np.array([-1, 0]))
        if short_passes.any():
            early = rows[short_passes]
            crossing = solver.crossing_beside(self._margin, short[early], early, self._found.at_least[early])
            early, crossing = early[~np.isnan(crossing)], crossing[~np.isnan(crossing)]
            exact[early], value[early], passes[early] = crossing, short[early], True
        if not passes.all():
            rows = rows[~passes]
            trials, further = self._sizes(rows, np.arange(1, _FURTHER_SIZES))
            value[rows], passes[rows] = (
                trials[further.argmax(axis=0), np.arange(rows.size)],
                further.any(axis=0),
            )
        require(
            self._plain(passes),
            "no size to round to passes on the safe side of {name} = {exact}",
            "use a finer step or another series",
            name=self.unknown.name,
            exact=self._quantity(exact),
        )
        return value
