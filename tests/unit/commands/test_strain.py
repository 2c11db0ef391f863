import numpy as np
import pytest

from expected import Fault, Warned, assert_refused, assert_warned
from helpers import last, value

STEEL = "material E=200GPa, nu=0.25"
# The strains of sx = 100, sy = -40 and txy = 32 MPa in that steel.
EX, EY, GXY = 550e-6, -325e-6, 400e-6
PRINCIPAL = [30 + np.hypot(70, 32), 30 - np.hypot(70, 32), np.arctan2(32, 70) / 2]


def gauges(*angles):
    def reading(turn):
        return EX * np.cos(turn) ** 2 + EY * np.sin(turn) ** 2 + GXY * np.sin(turn) * np.cos(turn)

    return ", ".join(f"e{angle}={reading(np.radians(angle))}" for angle in angles)


@pytest.mark.parametrize(
    "strains", ["ex=550 microstrain, ey=-325 µε, gxy=400με", gauges(0, 45, 90), gauges(0, 60, 120)]
)
@pytest.mark.parametrize(
    ("material", "stated"),
    [(STEEL, ""), ("", "E=200GPa, nu=0.25"), ("material E=70GPa, nu=0.25", "E=200GPa")],
)
def test_strains_give_back_their_stresses(strains, material, stated):
    found = last(f"{material}\nstrain {strains}; principal {stated}")
    assert [found.sA.m_as("MPa"), found.sB.m_as("MPa"), found.theta.m_as("rad")] == pytest.approx(PRINCIPAL)


def test_stress_and_strain_replace_each_other():
    assert last(f"{STEEL}; stress sx=9MPa; strain gxy=400e-6; principal").s1.m_as("MPa") == pytest.approx(32)
    assert last(f"{STEEL}; strain gxy=400e-6; stress sx=9MPa; principal").s1.m_as("MPa") == pytest.approx(9)


def test_solve_finds_a_strain():
    script = f"{STEEL}; g = ? microstrain; strain gxy=g; s = solve tresca Sy=64MPa; s.exact"
    assert value(script) == pytest.approx(400e-6)


def test_fatigue_between_two_strains():
    script = f"{STEEL}; case a g=400e-6; case b g=-400e-6; strain gxy=g; "
    found = last(script + "check goodman Sut=600MPa, Se=200MPa, between=[a, b]")
    assert found.n.magnitude == pytest.approx(200 / (32 * np.sqrt(3)))


def test_one_normal_strain_alone_gets_a_warning():
    assert_warned(f"{STEEL}; strain ex=5e-4; principal", Warned("strain-taken-as-zero", "ey"))


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("material E=200GPa; strain gxy=1e-4; principal", Fault("part", "principal", "nu")),
        ("strain ex=720, ey=0", Fault("out-of-range", "strain ...", "ex", advice="microstrain", value=720)),
        ("strain e0=1e-4, e45=0", Fault("argument", "strain ...", mend=("e45=0", "e45=0, e90=0"))),
        ("strain ex=1e-4, e45=0, e90=0", Fault("argument", "strain ...", "ex", mend=("ex=", "e0="))),
    ],
)
def test_what_is_refused(script, expected):
    assert_refused(script, expected)
