"""Fatigue under one swing of the loads, by the lines of Goodman, Gerber, ASME and Soderberg."""

from collections.abc import Callable, Sequence
from functools import cache, partial

from mdsl.plugin import Arguments, Floats, LoadCase, Q, Quantity, Verdict, Working, is_trial, is_zero, si
from mdsl_fatigue.strength import mean_stress
from mdsl_fatigue.strength.material import state_scope, warn_of_life
from mdsl_fatigue.strength.mean_stress import LINES, Values
from mdsl_fatigue.swings.doubts import SwingDetails
from mdsl_fatigue.swings.duty import require_alike
from mdsl_fatigue.swings.search import Measure, usage_of
from mdsl_fatigue.swings.verdict import critical_places, diagram, search_for, with_yield

_SHOWN = ("M", "T", "y", "z", "alternating", "mean", "Se", "Sf", "Kf", "Kfs", "Kfa", "life")


def _of_one_swing(
    finish: Callable[[Values, Arguments, Working], Values], severity: Callable[[Values], Floats]
) -> Measure:
    def finished(swings: Sequence[Values], arguments: Sequence[Arguments], work: Working) -> Values:
        return swings[0] | finish(swings[0], arguments[0], work.scope(**swings[0]))

    return Measure(finished, severity)


def assess_duty(name: str, cases: Sequence[LoadCase], work: Working) -> Verdict:
    line, given = LINES[name], cases[0].arguments
    require_alike(cases, (), "give the worse of the two values")
    search = search_for(name, line.against, cases, work)
    safety = _of_one_swing(partial(mean_stress.safety, line), usage_of)
    fields, where, _ = with_yield(search, search.worst(safety, work), work)
    lazy: dict[str, Quantity | Callable[[], Quantity]] = {**fields}
    if "Sut" in search.strengths.values:
        wear = _of_one_swing(partial(mean_stress.life, line), lambda fields: si(fields["wear"]))
        lazy["life"] = life = cache(lambda: search.worst(wear, work, brief=True).fields["life"])
        if work.recording:
            life()
        if not is_trial(work):
            warn_of_life(line, cases[0], fields, work)
    idle = {"Sf": "life" not in given, "Kfa": is_zero(fields.get("P", Q(0)))}
    state_scope(work)
    return Verdict(
        fields["n"],
        lazy,
        tuple(each for each in _SHOWN if not idle.get(each)),
        where,
        ("n_yield",) if "n_yield" in fields else (),
        tables=critical_places(search, safety, ("Se",)),
        figures=diagram(search, safety, fields),
        details=SwingDetails(fields["n"], search, safety, fields),
    )
