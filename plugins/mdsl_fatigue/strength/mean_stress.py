"""The n and the life that a line between alternating and mean stress gives at one section."""

from typing import NamedTuple

import numpy as np

from mdsl.plugin import Arguments, Q, Quantity, Working, require, si
from mdsl_fatigue import charts
from mdsl_fatigue.strength import endurance

Values = dict[str, Quantity]
# Divided by a life, it puts any section with a finite life ahead of those whose life is unlimited.
_FINITE_LIFE_RANK = 1e9


class Line(NamedTuple):
    """`usage` is 1/n. `room` is the share of the fatigue strength that the mean stress leaves."""

    title: str
    against: str
    usage: str
    room: str


LINES = {
    "goodman": Line("Goodman", "Sut", "alternating/Sf + mean/Sut", "1 - mean/Sut"),
    "gerber": Line(
        "Gerber", "Sut", "(alternating/Sf + sqrt((alternating/Sf)^2 + (2*mean/Sut)^2))/2", "1 - (mean/Sut)^2"
    ),
    "asme": Line(
        "ASME elliptic", "Sy", "sqrt((alternating/Sf)^2 + (mean/Sy)^2)", "sqrt(max(1 - (mean/Sy)^2, 0))"
    ),
    "soderberg": Line("Soderberg", "Sy", "alternating/Sf + mean/Sy", "1 - mean/Sy"),
}


def safety(line: Line, values: Values, given: Arguments, work: Working) -> Values:
    work.heading("Fatigue: {title}", title=line.title)
    strength, usage = values["Se"], line.usage.replace("Sf", "Se")
    if "life" in given:
        short = endurance.line_constants(values["Sut"], values["Se"], given, work)
        require(
            si(short) > si(values["Se"]),
            "Se is above the strength at 1000 cycles, so there is no S-N line",
        )
        work.given("N", given["life"], "cycles required")
        note = "fatigue strength at the life required"
        strength, usage = work.either("Sf", si(given["life"]) < 1e6, "a*N^b", "Se", note), line.usage
    fields = {"Sf": strength, "n": work.step("n", f"1/({usage})", "factor of safety in fatigue")}
    if work.recording:
        work.chart(charts.mean_alternating(line.title, line.usage, values | fields))
    return fields


def life(line: Line, values: Values, given: Arguments, work: Working) -> Values:
    work.heading("Life, where it is shortest")
    note = "share of the fatigue strength that the mean stress leaves"
    room = si(work.step("room", f"max({line.room}, 0)", note))
    work.let(unbounded=Q(np.inf, "Pa"))
    stress = work.either("Srev", room > 0, "alternating/room", "unbounded", "equivalent reversed stress")
    unlimited = si(stress) <= si(values["Se"])
    sheet = Working() if np.all(unlimited) else work
    short = endurance.line_constants(values["Sut"], values["Se"], given, sheet)
    on_line = ~unlimited & (si(stress) <= si(short))
    cycles = si(work.step("life", "(Srev/a)^(1/b)", "cycles")) if np.any(on_line) else 0.0
    cycles_to_failure = Q(np.where(on_line, cycles, np.where(unlimited, np.inf, 0.0))[()])
    if not np.any(on_line):
        why = "at or below Se" if np.all(unlimited) else "under 1000 cycles, off the S-N line"
        work.given("life", cycles_to_failure, why)
    if work.recording and si(short) > si(values["Se"]):
        work.chart(charts.stress_life(short, values["Se"], stress, cycles_to_failure))
    # Ranks sections: by life, and among unlimited lives by how near they come to Se.
    wear = np.minimum(si(stress) / si(values["Se"]), 1) + _FINITE_LIFE_RANK / np.maximum(
        si(cycles_to_failure), 1
    )
    return {"life": cycles_to_failure, "wear": Q(wear)}
