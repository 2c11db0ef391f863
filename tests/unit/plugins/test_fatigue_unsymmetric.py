"""Fatigue of a right triangle, whose y and z are not principal axes, against its stresses at the corners."""

import numpy as np
import pytest

from helpers import n_of, topics
from mdsl import Q

STEEL = "material Sut=600MPa, Sy=450MPa"
TRIANGLE = f"{STEEL}; section polygon y=[0, 0, 60] mm, z=[0, 30, 0] mm"
CHECK = "check goodman Se=200MPa"
IY, IZ, IYZ = 60 * 30**3 / 36, 30 * 60**3 / 36, -(30**2) * 60**2 / 72
Y, Z = np.array([-20, -20, 40]), np.array([-10, 20, -10])


def at_corners(My, Mz):
    """In MPa, for moments in N·m."""
    return 1e3 * ((My * IZ + Mz * IYZ) * Z - (Mz * IY + My * IYZ) * Y) / (IY * IZ - IYZ**2)


def test_a_cycle_of_bending():
    n = 200 / np.abs(at_corners(0, 300)).max()
    assert n_of(f"{TRIANGLE}; cycle Ma=300Nm; {CHECK}") == pytest.approx(n)


def test_a_rotating_bar_meets_the_moment_at_every_angle():
    largest = max(
        np.abs(at_corners(300 * np.cos(a), 300 * np.sin(a))).max() for a in np.linspace(0, np.pi, 2001)
    )
    assert n_of(f"{TRIANGLE}; load M=300Nm; {CHECK}") == pytest.approx(200 / largest, rel=1e-5)


def test_a_swing_between_two_directions():
    script = f"case a My=k*100Nm, Mz=0; case b My=0, Mz=400Nm; {TRIANGLE}; load My=My, Mz=Mz"
    factors, expected = np.array([-2.0, 0.5, 3.0]), []
    for k in factors:
        first, second = at_corners(k * 100, 0), at_corners(0, 400)
        expected.append(1 / (np.abs(second - first) / 400 + np.abs(second + first) / 1200).max())
    assert n_of(f"{script}; {CHECK}, between=[a, b], rotating=no", k=Q(factors)) == pytest.approx(expected)


@pytest.mark.parametrize("how", ["", ", between=[a, b]", ", between=[a, b], rotating=no"])
def test_a_sharp_inner_corner_under_torque_is_named(how):
    script = f"case a k=0; case b k=1; {STEEL}; section angle b=40mm, h=60mm, t=8mm; load M=9Nm, T=k*{{}}; {CHECK}{how}"
    assert "sharp-corner" in topics(script.format("5Nm"))
    assert "sharp-corner" not in topics(script.format("0Nm"))
