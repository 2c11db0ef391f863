"""All six stresses, a test bar's limit, the three ways with Kf, and a working that defines its symbols."""

import math
import re

import numpy as np
import pytest

from expected import Fault, assert_refused
from helpers import last, n_of, warnings

STEEL = "material Sut=600MPa, Sy=450MPa"
NAMES = ("sx", "sy", "sz", "txy", "tyz", "tzx")


def von_mises(sx, sy, sz, txy, tyz, tzx):
    a, b, c = np.linalg.eigvalsh([[sx, txy, tzx], [txy, sy, tyz], [tzx, tyz, sz]])
    return math.sqrt(((a - b) ** 2 + (b - c) ** 2 + (c - a) ** 2) / 2)


@pytest.mark.parametrize("seed", range(5))
def test_all_six_stresses(seed):
    random = np.random.default_rng(seed)
    amplitude, mean = random.uniform(0, 60, 6), random.uniform([-90] * 3 + [0] * 3, 90)
    cycle = ", ".join(f"{n}_a={a}MPa, {n}_m={m}MPa" for n, a, m in zip(NAMES, amplitude, mean, strict=True))
    result = last(f"{STEEL}; notch Kf=2, Kfs=1.5; cycle {cycle}; check goodman Se=200MPa")
    k = np.repeat([2, 1.5], 3)
    assert 1 / result.n.magnitude == pytest.approx(
        von_mises(*k * amplitude) / 200 + von_mises(*k * mean) / 600
    )
    peak = max(von_mises(*k * (mean + sign * amplitude)) for sign in (1, -1))
    assert result.peak.m_as("MPa") >= peak * (1 - 1e-12)


def test_the_peak_of_two_stresses_may_be_at_the_low_end():
    result = last(f"{STEEL}; cycle sx_min=-200MPa, sx_max=0, sy_min=0, sy_max=10MPa; check goodman Se=200MPa")
    assert result.peak.m_as("MPa") == pytest.approx(200)


def test_a_test_bars_limit_takes_the_factors_and_needs_no_sut():
    script = "material Sy=500MPa; cycle sx_a=100MPa; check soderberg Se0=350MPa, ka=0.9, kb=0.85"
    assert n_of(script) == pytest.approx(3.5 * 0.9 * 0.85)
    assert not warnings(script)


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("Se0=300MPa", Fault("out-of-range", "check ...", "Se0", "finish")),
        ("Se0=300MPa, Se=200MPa", Fault("out-of-range", "check ...", "Se0", "Se")),
        ("Se0=700MPa, ka=1", Fault("out-of-range", "check ...", "Se0", "Sut", limit="700 MPa")),
    ],
)
def test_a_test_bars_limit_is_checked(arguments, expected):
    assert_refused(f"{STEEL}; shaft d=30mm; load M=50Nm; check goodman {arguments}", expected)


@pytest.mark.parametrize(
    ("method", "usage", "peak", "limit"),
    [("both", 0.5 + 0.2, 220, 200), ("alternating", 0.5 + 0.1, 160, 200), ("endurance", 0.5 + 0.1, 110, 100)],
)
def test_what_kf_acts_on(method, usage, peak, limit):
    result = last(
        f"{STEEL}; notch Kf=2; cycle sx_a=50MPa, sx_m=60MPa; check goodman Se=200MPa, notch={method}"
    )
    assert (1 / result.n.magnitude, result.peak.m_as("MPa"), result.Se.m_as("MPa")) == pytest.approx(
        (usage, peak, limit)
    )


@pytest.mark.parametrize(("cycle", "factor"), [("Ta=50Nm, Mm=9Nm", 1.5), ("Ta=50Nm, Ma=9Nm", 2)])
def test_se_is_divided_by_the_largest_factor_of_what_alternates(cycle, factor):
    script = (
        f"{STEEL}; shaft d=30mm; notch Kf=2, Kfs=1.5; cycle {cycle}; check goodman Se=200MPa, notch=endurance"
    )
    assert last(script).Se.m_as("MPa") == pytest.approx(200 / factor)


@pytest.mark.parametrize(
    "script",
    [
        "notch Kt=2, Kts=1.5, q=0.8; load M=90Nm, T=50Nm, P=2kN; check goodman {}, life=1e5, temperature=80degC",
        "notch hole a=4mm; cycle Ma=90Nm, Mm=9Nm, Ta=50Nm, Pa=2kN; check gerber {}, notch=alternating",
        "notch groove d=26mm, r=2mm; cycle sx_a=90MPa, sy_m=9MPa, tyz_a=5MPa; check asme {}, notch=endurance",
        "notch Kf=2, Kfs=2; load M=k*90Nm, My=20Nm, T=k*50Nm, P=k*1kN; check goodman {}, between=[a, b], rotating=no",
        "load M=k*90Nm, T=k*50Nm; check soderberg {}, between=[a, b]",
        "load M=k*300Nm, T=50Nm; check miner {}, cycles=1e5",
    ],
)
def test_each_symbol_is_defined_before_it_is_used(script, cli):
    cases = "case a k=1; case b k=2; " if "k*" in script else ""
    out = cli(
        "--steps", "-c", f'{cases}material "AISI 1045 CD"; shaft d=30mm; {script.format("finish=machined")}'
    ).out
    # The script's own values, the section's sizes, units and functions.
    known = {
        *[
            "Sut",
            "Sy",
            "d",
            "a",
            "repeats",
            "limit",
            "cy",
            "Iy",
            "MPa",
            "kpsi",
            "mm",
            "inch",
            "pi",
            "sqrt",
            "min",
            "max",
            "abs",
            "log10",
        ]
    }
    in_fatigue, used = False, set()
    for line in out.split("\n\n")[0].splitlines():
        in_fatigue = in_fatigue or bool(re.match("  (The swing|Endurance limit)", line))
        if step := re.match(r"    (\w+) = ([^[]*)", line):
            is_value = re.fullmatch(r"(-?[\d.e-]+|∞)( \S+)?", step[2].strip())
            names = set() if is_value or not in_fatigue else set(re.findall(r"\b[A-Za-z]\w*", step[2]))
            assert names <= known, line
            known.add(step[1])
            used |= names
    assert {"alternating", "Se"} <= used
