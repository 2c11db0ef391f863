"""Fatigue under one swing of the loads, by the lines of Goodman, Gerber, ASME and Soderberg."""

from collections.abc import Callable, Sequence
from functools import cache, partial

import numpy as np

from mdsl.plugin import (
    Arguments,
    Floats,
    LoadCase,
    Q,
    Quantity,
    Verdict,
    Working,
    is_trial,
    is_zero,
    si,
)
from mdsl_criteria import fatigue_check, fatigue_lines
from mdsl_criteria.fatigue_duty import require_alike
from mdsl_criteria.fatigue_lines import Values
from mdsl_criteria.fatigue_omissions import Omissions
from mdsl_criteria.fatigue_search import Measure
from mdsl_criteria.fatigue_tables import LINES, Line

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
    search = fatigue_check.search_for(name, line.against, cases, work)
    safety = _of_one_swing(partial(fatigue_lines.safety, line), lambda fields: 1 / si(fields["n"]))
    fields, where, _ = fatigue_check.with_yield(search, search.worst(safety, work), work)
    Omissions(search, safety, work).warn(fields)
    lazy: dict[str, Quantity | Callable[[], Quantity]] = {**fields}
    if "Sut" in search.strengths:
        wear = _of_one_swing(partial(fatigue_lines.life, line), lambda fields: si(fields["wear"]))
        lazy["life"] = life = cache(lambda: search.worst(wear, work, brief=True).fields["life"])
        if work.recording:
            life()
        if not is_trial(work):
            warn_of_life(line, cases[0], fields, work)
    idle = {"Sf": "life" not in given, "Kfa": is_zero(fields.get("P", Q(0)))}
    fatigue_check.state_scope(work)
    return Verdict(
        fields["n"],
        lazy,
        tuple(each for each in _SHOWN if not idle.get(each)),
        where,
        ("n_yield",) if "n_yield" in fields else (),
        tables=fatigue_check.critical_places(search, safety, ("Se",)),
        figures=fatigue_check.diagram(search, safety, fields),
    )


def warn_of_life(line: Line, case: LoadCase, fields: Values, work: Working) -> None:
    limited = (si(fields["n"]) < 1) | ("life" in case.arguments)
    if not np.any(limited):
        return
    life = si(fatigue_lines.life(line, fields, case.arguments, Working().scope(**fields))["life"])
    work.warn(
        "the life is under 1000 cycles, outside the range of the S-N line; it is given as 0",
        where=limited & (life == 0),
    )
    fatigue_check.warn_of_estimated_line(case.part.material, case.arguments, limited, work)
