"""The masses in a critical speed, and what it leaves out."""

import math

import numpy as np
import pytest

import mdsl
from expected import Fault, assert_refused
from helpers import last, warnings
from mdsl import Q

LINE = "shaft d=25mm; bearing x=0; bearing x=800mm"
MASSLESS = f"material E=200GPa, density=0; {LINE}"
STEEL = f"material E=200GPa, density=7800kg/m^3; {LINE}"
STIFFNESS = 200e9 * math.pi * 0.025**4 / 64
SPRING = 48 * STIFFNESS / 0.8**3
MASS_PER_LENGTH = 7800 * math.pi * 0.025**2 / 4
BARE = (math.pi / 0.8) ** 2 * math.sqrt(STIFFNESS / MASS_PER_LENGTH)


def test_a_disc_on_a_massless_shaft():
    first = last(f"{MASSLESS}; disc x=400mm, mass=25kg; check critical speed=1rpm").first
    assert first.m_as("rad/s") == pytest.approx(math.sqrt(SPRING / 25))


def test_the_heaviest_disc_is_solved_for():
    found = last(f"{MASSLESS}; disc x=400mm, mass=?; solve critical speed=100rad/s, n=2")
    assert found.exact.m_as("kg") == pytest.approx(SPRING / 200**2)


@pytest.mark.parametrize("load", ["force Fy=-1N, x=0.4m", "disc x=0, mass=1kg", "disc x=0.4m, mass=0"])
def test_a_shaft_with_nothing_to_whirl_is_refused(load):
    expected = Fault("out-of-range", "check ...", mend=(load, "disc x=0.4m, mass=1kg"))
    assert_refused(f"{MASSLESS}; {load}; check critical speed=1rpm", expected)


def with_central(mass):
    """Rayleigh's estimate, which is good to a tenth of a percent here."""
    return math.sqrt(SPRING / (mass + 17 / 35 * MASS_PER_LENGTH * 0.8))


@pytest.mark.parametrize(
    ("load", "speed"),
    [
        ("force Fy=-25kgf, x=400mm", with_central(25)),
        ("gear x=400mm, d=300mm, T=0, angle=0", with_central(7850 * math.pi / 4 * 0.3**2 * 0.05)),
        (f"distributed wy=-{4 * MASS_PER_LENGTH}kgf/m", BARE / 2),
        (f"force Fx=-{0.36 * math.pi**2 * STIFFNESS / 0.8**2}N, x=800mm", BARE * 0.8),
    ],
)
def test_what_is_left_out_is_flagged_only_where_it_would_fail(load, speed):
    script = f"{STEEL}; {load}; check critical speed={{}}rad/s"
    (warning,) = mdsl.run(script.format(speed * 1.01)).diagnostics
    assert warning.values["n"] == pytest.approx(1 / 1.01, rel=0.005)
    assert not warnings(script.format(speed * 0.99))
    assert not warnings(script.format(BARE * 1.01))


@pytest.mark.parametrize(
    "load",
    [
        "force Fz=-1kN, x=400mm",
        "force Fy=-1kN, x=0",
        "force Fy=-1kN, x=400mm; disc x=400mm, mass=0",
        "gear x=400mm, d=300mm, T=0, angle=0, mass=0",
        f"distributed wy=-{MASS_PER_LENGTH}kgf/m",
    ],
)
def test_a_load_that_adds_no_mass_is_not_flagged(load):
    assert not warnings(f"{STEEL}; {load}; check critical speed={BARE * 0.99}rad/s")


@pytest.mark.parametrize(
    "column",
    [
        {"F": Q(np.array([1.0, 250.0]), "N")},
        {"place": Q(np.array([1.0, 400.0]), "mm")},
        {"w": Q(np.array([50.0, 200.0]), "rad/s")},
        {"d": Q(np.array([60.0, 25.0]), "mm")},
    ],
)
def test_the_warning_names_the_row_that_would_fail(column):
    script = f"""F = 250N; place = 400mm; w = 200rad/s; d = 25mm
        {STEEL}; shaft d=d; force Fy=-F, x=place; check critical speed=w"""
    assert [each.row for each in mdsl.run(script, **column).diagnostics] == [1]
