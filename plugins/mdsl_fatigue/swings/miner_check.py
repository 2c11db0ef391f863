"""Fatigue over a duty: each case's damage is summed at every place, and the worst place governs."""

from collections.abc import Sequence
from functools import partial

from mdsl.plugin import LoadCase, Text, Verdict, Working, refusal, require, si
from mdsl_fatigue.strength.at_site import SETS_ENDURANCE
from mdsl_fatigue.strength.material import state_scope
from mdsl_fatigue.strength.miner_line import require_one_line, state_rule
from mdsl_fatigue.swings.doubts import SwingDetails
from mdsl_fatigue.swings.duty import require_alike
from mdsl_fatigue.swings.miner_sum import cycles_of, damage_fields, safety_fields, shares_table
from mdsl_fatigue.swings.search import Measure, WorstPlace, usage_of
from mdsl_fatigue.swings.verdict import critical_places, diagram, lies_elsewhere, search_for, with_yield

_BY_CASE = ("cycles", "speed", "time", *SETS_ENDURANCE)
_SHOWN = ("M", "T", "y", "z", "Se", "Kf", "Kfs", "damage", "life")


def _require_arguments(cases: Sequence[LoadCase]) -> None:
    given = cases[0].arguments
    timed = [name for name in ("speed", "time") if name in given]
    if "cycles" in given and timed:
        raise refusal("give cycles, or speed and time, not both")
    if "cycles" not in given and len(timed) < 2:
        if timed:
            missing = "time" if timed == ["speed"] else "speed"
            raise refusal(f"{timed[0]} needs {missing}, to count the cycles", f"add {missing}=")
        help = "add cycles=; or speed= and time=; or give loads that vary with --history"
        raise refusal("miner needs cycles, or speed and time", help)
    require_one_line(given)
    if "between" in given:
        require_alike(cases, (), "the two cases make one swing, which has one value of it")
    require_alike(cases, _BY_CASE, "give one value for the whole duty")
    require(
        sum(si(cycles_of(each.arguments, Working())) for each in cases) > 0,
        "the duty has no cycles" if "cycles" in given else "the duty has no time in which the shaft turns",
        "give at least one case some cycles, or a speed and a time",
    )


def assess_duty(cases: Sequence[LoadCase], work: Working) -> Verdict:
    _require_arguments(cases)
    part, given = cases[0].part, cases[0].arguments
    search = search_for("miner", "Sut", cases, work)
    names = (
        [" to ".join(each.name for each in cases)] if search.duty.between else [each.name for each in cases]
    )
    # The S-N line bends at its knee, so the sum for several cases can peak between two loads.
    safety = Measure(safety_fields, usage_of, convex=len(names) == 1)
    wear = Measure(partial(damage_fields, names), lambda fields: si(fields["rank"]), safety.convex)
    worn, weakest = search.worst(wear, work), search.worst(safety, work, brief=True)
    fields = {name: value for name, value in worn.fields.items() if name != "rank"}
    fields["n"] = weakest.fields["n"]
    worst = with_yield(search, WorstPlace(fields, worn.where, worn.swings), work)
    fields, notes = worst.fields, []
    if lies_elsewhere(weakest, worn):
        notes.append(
            Text("the damage is greatest at the place named, but n is least at {x}", {"x": weakest.where})
        )
    state_rule(part.material, given, "duties", work)
    state_scope(work)
    shares = (
        [partial(shares_table, names, worn.swings, search.duty.arguments)]
        if len(names) > 1 and not part.rows
        else []
    )
    return Verdict(
        fields["n"],
        fields,
        _SHOWN,
        worst.where,
        ("n_yield",) if "n_yield" in fields else (),
        tables=[*shares, *critical_places(search, safety, ("Se", "damage"))],
        notes=notes,
        figures=diagram(search, safety, fields),
        details=SwingDetails(fields["n"], search, safety, weakest.fields),
    )
