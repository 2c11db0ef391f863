"""Fatigue warns of what it leaves out, refuses what the static check does, and keeps rows apart."""

import math

import numpy as np
import pytest

import mdsl
from expected import Fault, Warned, assert_refused, assert_warned
from helpers import last, n_of, topics, warning_on, warnings
from mdsl import Q

STEEL = "material Sut=700MPa, Sy=560MPa"
CHECK = "check goodman Se=200MPa"
LIBRARY = 'material "AISI 1045 CD"'
TUBE = f"{STEEL}; shaft d=60mm, di=40mm"


def test_reversed_shear_is_not_hidden_by_steady_torque():
    shear = 4 * 14e3 / (3 * math.pi * 15**2)
    twist = 16 * 300e3 / (math.pi * 30**3)
    n = 1 / (math.sqrt(3) * (shear / 200 + twist / 700))
    script = f"{STEEL}; shaft d=30mm; load V=14kN, T=300Nm; {CHECK}"
    assert warning_on("shear-in-fatigue", f"{script}, n={n * 1.01}").values["n"] == pytest.approx(n)
    assert not warnings(f"{script}, n={n * 0.99}")
    assert "shear-in-fatigue" not in topics(f"{script}, n={n * 1.01}, shear=none")


def test_reversed_shear_in_a_section_that_is_not_round():
    n = 200 / (math.sqrt(3) * 1.5 * 20e3 / 600)
    script = f"{STEEL}; section rect b=20mm, h=30mm; load V=20kN, P=1kN; {CHECK}"
    assert "shear-in-fatigue" in topics(f"{script}, n={n * 1.01}")
    assert not warnings(f"{script}, n={n * 0.98}")


@pytest.mark.parametrize("loads", ["load P={}kN", "cycle Pm={}kN", "force Fx={}kN, x=0.1m"])
def test_nothing_alternates(loads):
    # 35.3 kN gives 200 MPa.
    script = f"{STEEL}; shaft d=15mm; {loads}; {CHECK}"
    assert "steady-load" in topics(script.format(36))
    assert not warnings(script.format(35))
    assert "steady load" in " ".join(last(script.format(35)).assumptions)


def test_a_steady_section_of_a_bent_shaft_is_quiet():
    shaft = "shaft d=15mm; bearing x=0; bearing x=0.1m; force Fy=10N, x=50mm"
    torques = "torque x=0.15m, T=100Nm; torque x=0.2m, T=balance"
    assert not warnings(f"{STEEL}; {shaft}; {torques}; {CHECK}")


def test_pressure_at_a_notch():
    # Von Mises stress from 60 MPa in this closed tube is sqrt(3) times 108 MPa at the bore, and 48 outside.
    script = f"{TUBE}; pressure inside=60MPa; load M=1Nm; notch Kf=4, Kfs=4; {CHECK}"
    assert n_of(script) == pytest.approx(700 / (math.sqrt(3) * 108), rel=0.01)
    n_yield = 560 / (4 * math.sqrt(3) * 48)
    assert "pressure-at-notch" in topics(f"{script}, n={n_yield * 1.01}")
    assert not warnings(f"{script}, n={n_yield * 0.99}")


@pytest.mark.parametrize("check", ["check vonmises", CHECK])
def test_what_the_static_check_refuses_or_warns_of(check):
    holed = f"{TUBE}; pressure inside=6MPa; load M=100Nm; notch hole a=5mm; {check}"
    assert_refused(holed, Fault("out-of-range", check, mend=("pressure inside=6MPa; ", "")))
    bent = f"shaft d=50mm; load M=100Nm; {check}"
    assert_warned(f"{STEEL}, Syc=300MPa; {bent}", Warned("compressive-strength-unused", "Syc"))
    assert_warned(f"{STEEL}, Ss=200MPa; {bent}", Warned("shear-strength-unused", Ss="200 MPa"))


@pytest.mark.parametrize(
    ("script", "topic"),
    [
        (f"{TUBE}; notch Kf=2, Kta=4; cycle Pa=1kN; {CHECK}", "axial-factor-unused"),
        (f"{STEEL}; notch Kt=2, Kta=4; cycle sx_a=1MPa; {CHECK}", "axial-factor-unused"),
        ("cycle sx_a=1MPa; check asme Sy=400MPa, Se=200MPa, f=0.8", "f-unused"),
        (f"{STEEL}; cycle sx_a=1MPa; {CHECK}, f=0.8, edition=9", "edition-unused"),
    ],
)
def test_what_is_given_and_not_used(script, topic):
    assert topic in topics(script)


def test_a_shaped_notch_needs_a_section_under_a_cycle_of_stresses():
    expected = Fault("part", CHECK, "keyseat", mend=("notch", "shaft d=30mm; notch"))
    assert_refused(f"{STEEL}; notch keyseat; cycle sx_a=10MPa; {CHECK}", expected)


def test_a_cycle_of_stresses_meets_the_worst_notch_at_its_place():
    script = f"{STEEL}; shaft d=30mm; notch keyseat{{}}; notch Kf=K{{}}; cycle sx_a=50MPa; {CHECK}"
    # One notch is everywhere, so it meets the other.
    n = n_of(script.format("", ", x=10mm"), K=Q(np.array([1.5, 4.0])))
    assert n == pytest.approx([4 / 2.14, 1])
    apart = script.format(", x=5mm", ", x=10mm")
    assert_refused(apart, Fault("out-of-range", CHECK, mend=("x=5mm", "x=10mm")), K=2)


@pytest.mark.parametrize(
    "script",
    [
        "shaft d=d; load M=a*30Nm, T=b*30Nm, V=c*9kN",
        "shaft d=d; notch keyseat r=r; cycle Ma=a*30Nm, Pa=b*9kN, Tm=c*30Nm",
        "shaft d=d; notch shoulder D=1.2*d, r=r; cycle Ta=a*30Nm, Pa=b*9kN, Pm=c*9kN",
        "shaft d=d; notch Kt=2, r=r; cycle sx_a=a*200MPa, txy_a=b*90MPa, sx_m=c*90MPa",
        "section rect b=d, h=d; load M=a*30Nm, P=b*90kN, V=c*9kN",
    ],
)
def test_a_table_equals_its_rows_run_alone(script):
    random, count = np.random.default_rng(7), 12
    columns = {name: Q(random.choice([0.0, 1.0], count)) for name in "abc"} | {
        "d": Q(random.choice([2.5, 6.0, 20, 60], count), "mm"),
        "e": Q(random.choice([9.0, 11.0], count)),
        "S": Q(random.choice([320.0, 600, 1600], count), "MPa"),
    }
    script = (
        f"r = 0.5mm; {LIBRARY}, Sut=S, Sy=0.8*S; {script}; "
        "check goodman finish=hotrolled, edition=e, temperature=200degC, life=1e5"
    )
    table = mdsl.run(script, **columns)
    warned = set()
    for row in range(count):
        alone = mdsl.run(script, **{name: column[row] for name, column in columns.items()})
        warned |= {each.kind for each in alone.diagnostics}
        for name in ("n", "n_yield", "Se", "Kf", "Kfs", "life"):
            together = np.broadcast_to(table.results[-1][name].magnitude, count)[row]
            assert together == pytest.approx(alone.results[-1][name].magnitude), (name, row)
    assert {each.kind for each in table.diagnostics} == warned
