"""Every question sees one shaft, and says where small deflections no longer hold."""

import math

import numpy as np
import pytest

import mdsl
from expected import Fault, assert_refused
from helpers import last, n_of, topics, warnings
from mdsl import Q

STEEL = "material E=200GPa, G=80GPa, Sy=300MPa, density=7800kg/m^3"
OVERHUNG = "bearing A x=0; bearing B x=400mm; distributed wy=-10N/mm; notch x=700mm, Kt=1"
WHIP = f"{STEEL}; shaft d=6mm; force Fy=-10N, x=1m"
STRUT = f"{STEEL}; shaft d=25mm; bearing x=0; bearing x=1m; force Fy=-100N, x=0.5m"
STIFFNESS = 200e3 * math.pi * 25**4 / 64


@pytest.mark.parametrize(
    ("question", "field"),
    [
        ("reactions", "B.Fy"),
        ("deflection", "total"),
        ("check", "n"),
        ("check deflection limit=1mm", "n"),
        ("check slope limit=1deg", "n"),
        ("check twist limit=1deg/m, x=600mm", "twist"),
        ("check critical speed=1rpm", "first"),
    ],
)
def test_a_notch_lengthens_the_shaft_for_every_question(question, field):
    implied, stated = (
        mdsl.run(f"{STEEL}; shaft d=30mm{length}; {OVERHUNG}; a = {question}; v = a.{field}")["v"].magnitude
        for length in ("", ", length=700mm")
    )
    assert implied == pytest.approx(stated)


def test_an_unknown_notch_holds_up_only_what_depends_on_it():
    line = f"{STEEL}; shaft d=30mm; bearing A x=0; bearing B x=1m"
    assert last(f"{line}; force Fy=-2N, x=0.5m; notch x=?, Kt=2; reactions").A.Fy.m_as("N") == 1
    assert last(f"{line}; distributed wy=-2N/m; notch x=0.5m, Kt=?; reactions").A.Fy.m_as("N") == 1
    waiting = f"{line}; distributed wy=-2N/m; notch x=?, Kt=2; reactions"
    assert_refused(waiting, Fault("unsolved", "reactions", "x"))


def test_the_twist_of_the_right_end_is_labelled_so():
    script = f"{STRUT}; torque x=0, T=-T; torque x=1m, T=T; deflection"
    result = last(script, T=Q(10, "N*m"))
    assert result.twist.m_as("rad") == pytest.approx(1e4 * 1000 / (80e3 * math.pi * 25**4 / 32))
    assert result.where == "x = 500 mm, where it is largest; twist at the right end, x = 1000 mm"
    assert "right end" in str(last(script, T=Q(np.array([1.0, 2.0]), "N*m")).assumptions)
    assert "right end" not in last(f"{script} x=0.5m", T=Q(10, "N*m")).where


@pytest.mark.parametrize(
    ("script", "warned"),
    [
        (f"{WHIP}; deflection", True),
        (f"{WHIP}; deflection x=10mm", True),
        (f"{WHIP}; shaft d=10mm; deflection", False),
        (f"{WHIP}; check deflection limit=270mm", True),
        (f"{WHIP}; check slope limit=0.4rad", True),
        (f"{WHIP}; check deflection limit=500mm", False),
        (f"{WHIP}; check deflection limit=5mm", False),
        (f"{WHIP}; shaft d=4mm; check deflection limit=10m", True),
        (f"{WHIP}; shaft d=?; solve deflection limit=5mm", False),
    ],
)
def test_a_large_deflection_is_flagged_where_it_matters(script, warned):
    assert bool({"large-slope", "large-deflection"} & set(topics(script))) == warned


def test_compression_that_would_break_a_limit_is_flagged():
    # Timoshenko's beam-column under a central load, at half its Euler load.
    thrust, u = math.pi**2 * STIFFNESS / 1000**2 / 2, math.pi / 2 * math.sqrt(0.5)
    sag, growth = 100 * 1000**3 / (48 * STIFFNESS), 3 * (math.tan(u) - u) / u**3
    pushed = f"{STRUT.replace('7800', '0')}; force Fx=-{thrust}N, x=1m"
    assert "bending-by-compression" in topics(f"{pushed}; check deflection limit={0.98 * growth * sag}mm")
    assert not topics(f"{pushed}; check deflection limit={1.02 * growth * sag}mm")
    assert "deflection-under-compression" in topics(f"{pushed}; deflection")
    assert not warnings(f"{STRUT}; force Fx={thrust}N, x=1m; deflection")


@pytest.mark.slow
@pytest.mark.parametrize(
    "question",
    [
        "check",
        "check deflection limit=1mm",
        "check slope limit=1deg",
        "check twist limit=1deg",
        "check twist limit=1deg/m",
        "check critical speed=4000rpm",
    ],
)
def test_a_row_does_not_depend_on_its_neighbours(question):
    script = f"""{STEEL}; shaft d=30mm, length=0.3m; step d=40mm, length=0.7m
        bearing x=0.1m*a; bearing x=0.6m; bearing x=1m - 0.2m*b, thrust=yes
        gear x=0.4m + 0.5m*c, d=0.2m, T=200Nm*(e - 0.25), angle=90deg*a, helix=20deg*b, hand=left, mass=9kg*c
        torque x=0, T=balance; disc x=0.3m, mass=20kg*e; distributed wz=1N/mm*a, to=0.5m + 0.5m*e
        force Fx=-1kN*c, Fy=-1kN*b, x=0.7m; {question}"""
    random = np.random.default_rng(3)
    columns = {name: random.choice([0.0, 0.5, 1.0], 8) for name in "abce"}
    alone = [n_of(script, **{name: Q(each[row]) for name, each in columns.items()}) for row in range(8)]
    together = n_of(script, **{name: Q(each) for name, each in columns.items()})
    np.testing.assert_allclose(together, alone, rtol=1e-7)


@pytest.mark.parametrize("asked", ["check twist limit=2deg", "check deflection limit=1mm", "deflection"])
def test_the_place_of_a_notch_is_not_the_length(asked):
    script = f'material "1045 CD"; shaft d=20mm; load T=100Nm, M=9Nm; notch keyseat x=20mm; {asked}'
    assert_refused(script, Fault("part", asked, mend=("d=20mm", "d=20mm, length=1m")))
