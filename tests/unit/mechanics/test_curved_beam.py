"""Winkler's curved beam, against the closed forms for its neutral radius."""

import re

import numpy as np
import pytest

from expected import Fault, assert_refused
from helpers import error, last, topics, value, warning_on, warnings

HOOK = "section rect b=20mm, h=60mm; curved ri=30mm"
TEE_AREA = 60 * 10 + 8 * 50


@pytest.mark.parametrize(
    ("section", "area", "rc", "rn"),
    [
        ("rect b=20mm, h=60mm", 1200, 60, 60 / np.log(3)),
        ("polygon y=[0, 0, 60, 60] mm, z=[0, 20, 20, 0] mm", 1200, 60, 60 / np.log(3)),
        ("round d=60mm", 900 * np.pi, 60, (60 + 2700**0.5) / 2),
        ("ellipse b=20mm, h=60mm", 300 * np.pi, 60, (60 + 2700**0.5) / 2),
        ("tube d=60mm, di=20mm", 800 * np.pi, 60, (3500**0.5 + 2700**0.5) / 2),
        ("trapezoid b1=40mm, b2=20mm, h=60mm", 1800, 30 + 80 / 3, 1800 / (50 * np.log(3) - 20)),
        (
            "tee b=60mm, h=60mm, tf=10mm, tw=8mm",
            TEE_AREA,
            47,
            TEE_AREA / (60 * np.log(4 / 3) + 8 * np.log(9 / 4)),
        ),
        ("box b=30mm, h=60mm, t=5mm", 800, 60, 800 / (30 * np.log(3) - 20 * np.log(85 / 35))),
    ],
)
def test_the_stress_at_each_fibre(section, area, rc, rn):
    for point, r in (("at=top", 30), ("at=bottom", 90), (f"y={rc - 50}mm", 50)):
        found = last(f"section {section}; curved ri=30mm; load P=5kN, M=400Nm; principal {point}")
        stress = 5e3 / area + 4e5 * (rn - r) / (area * (rc - rn) * r)
        assert found.sx.m_as("MPa") == pytest.approx(stress, rel=2e-5)
        assert found.rn.m_as("mm") == pytest.approx(rn, rel=1e-6)


def test_from_a_sharp_curve_to_a_straight_bar_as_rows():
    found = last("section rect b=20mm, h=60mm; curved ri=ri; load M=120Nm; principal", ri=["0.6mm", "1e6m"])
    rn = 60 / np.log(101)
    assert found.sx.m_as("MPa") == pytest.approx([100 * (rn - 0.6) / ((30.6 - rn) * 0.6), 10], rel=1e-6)


def test_an_unsymmetric_section_is_in_equilibrium():
    """Gauss's rule over the two legs of an angle, whose centroid is at y = 35 mm, z = 15 mm."""
    nodes, weights = np.polynomial.legendre.leggauss(10)
    y, z, area = [], [], []
    for (middle_y, middle_z), (half_y, half_z) in (((15, -10), (50, 5)), ((-30, 20), (5, 25))):
        y += [*np.repeat(middle_y + half_y * nodes, 10)]
        z += [*np.tile(middle_z + half_z * nodes, 10)]
        area += [*np.outer(weights, weights).ravel() * half_y * half_z]
    script = "section angle b=60mm, h=100mm, t=10mm; curved ri=50mm; load P=2kN, Mz=300Nm, My=70Nm; principal y=y, z=z"
    force = last(script, y=[f"{each}mm" for each in y], z=[f"{each}mm" for each in z]).sx.m_as("MPa") * area
    assert [force.sum(), -force @ y, force @ z] == pytest.approx([2e3, 3e5, 7e4], rel=1e-5)


def test_solving_for_the_size_or_the_radius():
    rn = 60 / np.log(3)
    asked = f"load M=400Nm; s = solve rankine allow={4e5 * (rn - 30) / (1200 * (60 - rn) * 30)}MPa; s.exact"
    assert value(f"section rect b=20mm, h=?; curved ri=30mm; {asked}", "mm") == pytest.approx(60, rel=1e-5)
    assert value(f"section rect b=20mm, h=60mm; curved ri=?; {asked}", "mm") == pytest.approx(30, rel=1e-5)


def test_an_offset_force_is_its_resultants_and_a_second_radius_replaces_the_first():
    direct = last(f"{HOOK}; load P=5kN, M=400Nm; principal").sx
    offset = last(f"curved ri=1m; {HOOK}; force Fx=5kN, y=80mm; principal").sx
    assert offset.m_as("MPa") == pytest.approx(direct.m_as("MPa"))


@pytest.mark.parametrize(
    ("rest", "code", "place"),
    [
        ("load T=1Nm; principal", "out-of-range", "principal"),
        ("force Fy=1kN, x=1m; principal", "out-of-range", "curved ri=30mm"),
        ("force Fy=1kN, x=1m; deflection", "part", "deflection"),
        ("bearing x=0; bearing x=1m; force Fy=1kN, x=0.5m; reactions", "part", "reactions"),
        ("load P=-1kN; check buckling length=1m, C=1", "part", "check buckling ..."),
        ("cycle Ma=9Nm; check goodman Se=100MPa", "part", "check goodman ..."),
        ("cycle Ma=9Nm; check miner Se=100MPa, cycles=1e5", "part", "check miner ..."),
        ("section given A=9cm^2; load P=1kN; check", "part", "curved ri=30mm"),
        ("bearing x=0; bearing x=1m; check critical speed=900rpm", "part", "check critical ..."),
        ("notch hole a=5mm; load M=9Nm; check", "part", "curved ri=30mm"),
        ("shaft d=40mm, di=30mm; pressure inside=1MPa; check", "part", "curved ri=30mm"),
    ],
)
def test_what_holds_only_for_a_straight_bar_is_refused(rest, code, place):
    expected = Fault(code, place, mend=("; curved ri=30mm", ""))
    assert_refused(f'material "AISI 1045 CD"; {HOOK}; {rest}', expected)


def test_a_cycle_of_stresses_needs_no_shape():
    assert last(
        f"{HOOK}; cycle sx_a=50MPa; check goodman Se=100MPa, Sut=400MPa"
    ).n.magnitude == pytest.approx(2)


@pytest.mark.parametrize(
    ("section", "topic"),
    [
        ("stack b=[60, 4, 60] mm, h=[20, 40, 20] mm", "radial-stress"),
        ("tube d=60mm, di=54mm", "curved-distortion"),
        ("ibeam b=120mm, h=80mm, tf=5mm, tw=8mm", "curved-distortion"),
    ],
)
def test_what_the_theory_leaves_out_warns_only_near_failure(section, topic):
    script = f"section {section}; curved ri=40mm; load M=1kNm; a = principal; check rankine allow=k*a.s1"
    assert topic in topics(script, k=1.05)
    assert warning_on(topic, script, k=[20, 1.05]).row == 1
    assert not topics(script, k=20)


def test_a_solid_hook_has_no_warning():
    assert not warnings(f"{HOOK}; load P=5kN, M=400Nm; a = principal; check vonmises Sy=1.001*a.s1")


def test_only_a_refused_fatigue_check_is_told_about_cycles():
    hook = f'material "AISI 1045 CD"; {HOOK}; load P=-1kN'
    assert "cycle" in error(f"{hook}; check goodman Se=100MPa").help
    assert "straight" in error(f"{hook}; check buckling length=1m").help


TRAPEZOID = "trapezoid b1=80mm, b2=40mm, h=120mm"
TEE = "tee b=60mm, h=60mm, tf=10mm, tw=8mm"


def notes(section, rest):
    return " | ".join(last(f"section {section}; {rest}; check Sy=400MPa").assumptions)


@pytest.mark.parametrize(
    "section",
    [
        TRAPEZOID,
        TEE,
        "ellipse b=30mm, h=60mm",
        "box b=40mm, h=60mm, t=8mm",
        "polygon y=[0, 0, 10, 10, 60, 60, 10, 10] mm, z=[-30, 30, 30, 4, 4, -4, -4, -30] mm",
    ],
)
def test_only_a_straight_part_has_notes_on_torsion(section):
    loads = "load P=5kN, M=100Nm, V=1kN"
    assert "warping" in notes(section, loads)
    assert not re.search(r"torsion|warping|shear centre", notes(section, f"curved ri=60mm; {loads}"))


def test_a_hook_keeps_the_notes_that_bear_on_it():
    assert "stress concentration at corners" in notes(TEE, "curved ri=60mm; load M=100Nm")
    assert "through the shear centre" in notes(TRAPEZOID, "curved ri=60mm; load Vz=1kN")
