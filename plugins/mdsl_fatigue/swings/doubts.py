"""The doubts of a check of swings, and its part in those of every fatigue check."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from mdsl.plugin import (
    Arguments,
    Assessment,
    Condition,
    Doubt,
    Estimate,
    Floats,
    Mask,
    Numbers,
    Q,
    Station,
    Working,
    merge_fields,
    si,
)
from mdsl_fatigue.doubts import FatigueDetails, LeftOut
from mdsl_fatigue.strength.mean_stress import Values
from mdsl_fatigue.stress.components import largest_loads
from mdsl_fatigue.swings.miner_sum import safety_fields
from mdsl_fatigue.swings.search import Measure, Search, usage_of
from mdsl_fatigue.swings.verdict import FIRST_CYCLE

# An alternating stress under this share of the mean counts as none.
_NEGLIGIBLE = 1e-9


@dataclass(frozen=True)
class SwingDetails(FatigueDetails):
    """`safety` gives n, and `fields` are those of the place where n is least."""

    search: Search
    safety: Measure
    fields: Values

    @property
    def has_sections(self) -> bool:
        return self.search.section_search is not None and not self.search.duty.stated

    def bears(self, load: str) -> Condition:
        def size(station: Station) -> Floats:
            return si(largest_loads(station)[load])

        section_search = self.search.section_search
        assert section_search is not None
        pieces = [(each.rows, {load: Q(size(each))}) for each in section_search.worst(size, convex=True)]
        most = merge_fields(pieces, section_search.part.rows)[load]
        is_loaded: Mask = si(most() if callable(most) else most) != 0
        return is_loaded

    def n_with(self, left_out: LeftOut) -> Numbers:
        def with_yield(swings: Sequence[Values], arguments: Sequence[Arguments], work: Working) -> Values:
            yielding = FIRST_CYCLE.finish(swings, arguments, work) if "Sy" in swings[0] else {}
            return self.safety.finish(swings, arguments, work) | yielding

        either = Measure(with_yield, lambda fields: 1 / _least_n(fields))
        return _least_n(replace(self.search, puts_in=left_out).worst(either, Working()).fields)


def _least_n(values: Values) -> Floats:
    return np.minimum(si(values["n"]), si(values.get("n_yield", values["n"])))


def _steady_load(check: Assessment) -> Iterator[Estimate]:
    """A steady stress gives a static answer, which misleads if the load is in truth repeated."""
    details: SwingDetails = check.details
    fields, cycle = details.fields, check.part.cycle
    if cycle is not None and cycle.states_amplitude:
        return
    steady = si(fields["alternating"]) <= _NEGLIGIBLE * si(fields["mean"])
    if details.has_sections and details.search.duty.rotating and np.any(steady):
        for load in ("M",) if "shear" in check.arguments else ("M", "V"):
            steady = steady & np.logical_not(details.bears(load))
    if np.any(steady):
        check.work.assume("where no stress alternates, n is for a steady load")
        with np.errstate(divide="ignore"):
            yield Estimate(np.where(steady, np.divide(si(fields["Sf"]), si(fields["mean"])), np.inf))


def _changes_of_case(check: Assessment) -> Iterator[Estimate]:
    """Going from case to case is a cycle too, once in each duty."""
    search: Search = check.details.search
    if len(search.duty.arguments) > 1:
        check.work.assume("the change from one case to the next is not counted as a cycle")
        if np.any(check.passes):
            changing = replace(search, duty=replace(search.duty, with_changes=True))
            measure = Measure(partial(safety_fields, with_changes=True), usage_of)
            yield Estimate(si(changing.worst(measure, Working()).fields["n"]))


DOUBTS = (
    Doubt(
        name="steady-load",
        what="the load reversed: nothing alternates here, so n is for a steady load",
        help="give the loads that vary with cycle or between=; for a steady load, use a static check",
        estimate=_steady_load,
        about=SwingDetails,
    ),
    Doubt(
        name="changes-of-case",
        what="the change from case to case, which is a cycle too in each repeat",
        help="check that swing by itself, with between=[A, B]",
        estimate=_changes_of_case,
        about=SwingDetails,
    ),
)
