"""The worst section under many distributed loads, against the same check at closely spaced places."""

from dataclasses import dataclass

import numpy as np
import pytest

import mdsl
from helpers import last
from mdsl import Q
from mdsl.plugin import CriticalSectionSearch, Part, PointLoad, Segment, Support, Working, si
from mdsl_sections import ROUND


@pytest.mark.parametrize(
    ("section", "criterion"),
    [
        ("shaft d=40mm", "vonmises"),
        ("shaft d=40mm", "coulombmohr Syc=900MPa"),
        ("section rect b=20mm, h=50mm", "tresca"),
        ("shaft d=40mm", "goodman finish=machined"),
    ],
)
@pytest.mark.parametrize("loads", [2, 12])
def test_no_peak_inside_a_span_is_passed_over(section, criterion, loads):
    random = np.random.default_rng([loads, len(criterion)])
    script = f'material "AISI 1045 CD"; {section}, length=1m; bearing x=0; bearing x=1m;'
    for _ in range(loads):
        start, end = np.sort(random.uniform(0, 1, 2))
        wy, wz = random.uniform(-9, 5, 2)
        script += f"distributed wy={wy}kN/m, wz={wz}kN/m, from={start}m, to={end}m;"
    comma = "," if "=" in criterion else ""
    scanned = last(f"{script} check {criterion}{comma} x=place", place=Q(np.linspace(0, 1, 2001), "m"))
    lowest, n = scanned.n.magnitude.min(), last(f"{script} check {criterion}").n.magnitude
    assert lowest * (1 - 1e-5) <= n <= lowest * (1 + 1e-9)


@dataclass(frozen=True)
class CriticalSection:
    from_left: np.ndarray
    from_right: np.ndarray


@pytest.mark.parametrize("at", [0.3, np.array([0.3, 0.8, 0.55])])
def test_a_note_comes_back_with_the_worst_station(at):
    part = Part(
        segments=(Segment(ROUND.sized({"d": Q(40, "mm")}), Q(1, "m")),),
        supports=(Support("A", Q(0, "m")), Support("B", Q(1, "m"))),
        point_loads=(PointLoad(Q(at, "m"), Fy=Q(1, "kN")),),
    )
    survey = CriticalSectionSearch(part, Working())
    (station,) = survey.worst(lambda each: (si(each.loads.M), 2 * si(each.x)))
    assert np.shape(station.note) == np.shape(at)
    assert station.note == pytest.approx(2 * at)
    (station,) = survey.worst(lambda each: (si(each.loads.M), CriticalSection(si(each.x), 1 - si(each.x))))
    assert station.note.from_left == pytest.approx(at)
    assert station.note.from_right == pytest.approx(1 - at)


@pytest.mark.parametrize("overrides", [{"D": "30mm"}, {"D": mdsl.Q([24, 30, 45], "mm")}])
def test_sites_that_are_alike_are_examined_in_one_call(plugins, overrides):
    plugins.add(
        """
from mdsl.calculation.worksheet import trial_sheet

def assess(part, given, work):
    calls = []

    def usage(station):
        calls.append(station)
        Kt = si(station.concentration.Kt) if station.notch else 1.0
        return Kt * si(station.loads.M) / si(station.section.Zz)

    stations = CriticalSectionSearch(part, trial_sheet(), join_sites=bool(si(given["join"]))).worst(usage, convex=True)
    count = len(calls)
    pieces = [(each.rows, {"stress": Q(usage(each), "Pa")}) for each in stations]
    return Verdict(Q(1.0), merge_fields(pieces, part.rows) | {"calls": Q(count)})
""",
        criteria='criterion(assess=assess, parameters=(Parameter("join", NUMBER, "whether to"),))',
    )
    shaft = "shaft d=1in, length=100mm; step d=D, length=100mm; step d=0.02m, length=100mm; bearing x=0; bearing x=300mm"
    script = f"{shaft}; force Fy=1kN, x=150mm; notch x=50mm, Kt=2; notch x=250mm, Kt=2.5; check mine join=0; check mine join=1"
    apart, joined = plugins.run(script, **overrides).results
    assert (apart.calls.m, joined.calls.m) == (5, 2)
    # At the second notch, M = 25 N m.
    assert joined.stress.m_as("MPa") == pytest.approx(2.5 * 25e3 / (np.pi * 20**3 / 32))
    assert joined.stress.m == pytest.approx(apart.stress.m, rel=1e-12)
