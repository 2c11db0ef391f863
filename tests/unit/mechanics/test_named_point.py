"""Points named by y and z, and Saint-Venant's shear, against closed forms."""

import numpy as np
import pytest

import mdsl
from expected import Fault, assert_refused
from helpers import last, n_of, topics, value, warnings

BEAM = "section ibeam b=300mm, h=240mm, tf=20mm, tw=15mm"
BEAM_IZ = (300 * 240**3 - 285 * 200**3) / 12


def field(script, name, unit="MPa", **values):
    return last(script, **values).field(name).m_as(unit)


@pytest.mark.parametrize(
    ("where", "first_moment", "width"),
    [
        ("y=100mm", 660e3, 15),
        ("y=-100mm", 660e3, 15),
        ("y=100mm, z=7.5mm", 660e3, 15),
        ("y=100mm, z=90mm", 660e3, 300),
        ("y=110mm", 345e3, 300),
        ("y=0", 735e3, 15),
        ("y=120mm", 0, 300),
    ],
)
def test_shear_across_a_level_of_an_i(where, first_moment, width):
    found = last(f"{BEAM}; load V=80kN; principal {where}")
    assert found.Q.m_as("mm^3") == pytest.approx(first_moment)
    assert found.q.m_as("N/mm") == pytest.approx(80e3 * first_moment / BEAM_IZ)
    assert found.tau.m_as("MPa") == pytest.approx(80e3 * first_moment / BEAM_IZ / width, abs=1e-6)


@pytest.mark.parametrize(
    ("section", "first_moment"),
    [
        ("round d=40mm", 2 / 3 * 375**1.5),
        ("tube d=40mm, di=20mm", 2 / 3 * (375**1.5 - 75**1.5)),
        ("ellipse b=20mm, h=40mm", 375**1.5 / 3),
        ("box b=30mm, h=40mm, t=4mm", 15 * 375 - 11 * (256 - 25)),
        ("polygon y=[0, 0, 40, 40] mm, z=[0, 30, 30, 0] mm", 15 * 375),
    ],
)
def test_the_first_moment_above_a_level(section, first_moment):
    assert field(f"section {section}; load V=1kN; principal y=5mm", "Q", "mm^3") == pytest.approx(
        first_moment, rel=1e-5
    )


@pytest.mark.parametrize(
    "section", ["round d=40mm", "tube d=40mm, di=20mm", "rect b=40mm, h=30mm", "ellipse b=40mm, h=30mm"]
)
@pytest.mark.parametrize("shear", ["beam", "exact", "average"])
def test_a_point_on_the_outline_is_the_same_by_either_name(section, shear):
    script = f"section {section}; load P=9kN, Vy=8kN, Vz=3kN, T=90Nm, My=40Nm, Mz=70Nm; check Sy=300MPa, shear={shear}"
    assert n_of(f"{script}, y=0, z=20mm") == pytest.approx(n_of(f"{script}, at=front"), rel=2e-3)


def test_the_worst_across_a_junction_may_be_the_tip_of_the_flange():
    found = last(f"{BEAM}; load My=9kNm; principal y=100mm")
    assert found.z.m_as("mm") == pytest.approx(150)


@pytest.mark.parametrize(("y", "width"), [(100, 35), (98, 23), (-96, 35 - 2 * 64**0.5)])
def test_beam_shear_across_a_fillet_is_the_flow_over_the_width(y, width):
    found = last(f"{BEAM}, r=10mm; load V=80kN; principal y={y}mm, shear=beam")
    assert found.tau.m_as("MPa") == pytest.approx(found.q.m_as("N/mm") / width, rel=1e-3)


def test_beam_shear_runs_along_the_side_of_an_ellipse():
    script = "section ellipse b=20mm, h=40mm; load V=1kN; principal y=12mm"
    assert field(script, "tau") == pytest.approx(4e3 / (600 * np.pi) * np.hypot(0.64, 0.24), rel=1e-3)


def test_torsion_inside_an_ellipse():
    tau = 2e5 / (np.pi * 20 * 10) * np.hypot(4 / 10**2, 6 / 20**2)
    script = "section ellipse b=20mm, h=40mm; load T=100Nm; principal y=6mm, z=4mm"
    assert field(script, "tau") == pytest.approx(tau, rel=1e-3)


def test_pressure_in_the_wall():
    found = last("shaft d=100mm, di=60mm; pressure inside=32MPa; principal y=24mm, z=32mm")
    assert [found.field(name).m_as("MPa") for name in ("sx", "hoop", "radial")] == pytest.approx(
        [18, 18 * (1 + 2500 / 1600), 18 * (1 - 2500 / 1600)]
    )


def test_shear_flow_into_the_leg_of_an_angle_is_the_change_of_its_force():
    angle = "section angle b=60mm, h=100mm, t=10mm"
    # The 30 mm at the tip of the leg has its centre at y = 50 mm, z = -10 mm.
    stress = field(f"{angle}; load M=1kN*1mm; principal y=50mm, z=-10mm", "sx")
    assert field(f"{angle}; load V=1kN; principal y=35mm", "q", "N/mm") == pytest.approx(stress * 300)


def test_levels_and_sizes_as_rows_and_as_the_unknown():
    script = "section rect b=20mm, h=h; load V=6kN, T=0Nm; principal y=y"
    y, h = np.array([0.0, 10, -25]), np.array([40.0, 50, 60])
    found = field(script, "tau", y=[f"{each}mm" for each in y], h=[f"{each}mm" for each in h])
    assert found == pytest.approx(1.5 * 6000 / (20 * h) * (1 - (2 * y / h) ** 2))
    solved = "section rect b=20mm, h=?; load V=6kN; s = solve tresca Ss=10MPa, y=0; s.exact"
    assert value(solved, "mm") == pytest.approx(45)


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        (
            f"{BEAM}; load V=1kN; principal y=121mm",
            Fault("out-of-range", "principal ...", y="121 mm", top="120 mm", bottom="-120 mm"),
        ),
        (
            f"{BEAM}; load V=1kN; principal y=0, z=9mm",
            Fault("out-of-range", "principal ...", y="0 mm", z="9 mm"),
        ),
        (
            "shaft d=40mm, di=20mm; load V=1kN; principal y=0, z=0",
            Fault("out-of-range", "principal ...", y="0 mm", z="0 mm"),
        ),
        (f"{BEAM}; load V=1kN; principal z=0", Fault("argument", "principal z=0", "z", "y")),
        (
            f"{BEAM}; load V=1kN; principal y=0, at=top",
            Fault("argument", "principal ...", "at", "y", mend=(", at=top", "")),
        ),
        (
            "section given Iz=9cm^4, cy=2cm; load M=1Nm; principal y=0",
            Fault("part", "principal y=0", "y", mend=(" y=0", "")),
        ),
        (
            "section given A=9cm^2; load V=1N; principal shear=exact",
            Fault("part", "principal ...", "shear=exact", mend=("exact", "average")),
        ),
        ("stress sx=1MPa; principal y=0", Fault("part", "principal y=0", "y", mend=(" y=0", ""))),
        (
            f"{BEAM}, r=9mm; load V=1kN; principal shear=beam",
            Fault("out-of-range", "principal ...", "ibeam", mend=(", r=9mm", "")),
        ),
    ],
)
def test_refusals(script, expected):
    assert_refused(script, expected)


@pytest.mark.parametrize("nu", [0.0, 0.3, 0.45])
@pytest.mark.parametrize(
    "section", ["shaft d=20mm", "section tube d=20mm, di=0mm", "section ellipse b=20mm, h=20mm"]
)
def test_exact_shear_peaks_at_the_centre_of_a_round_bar(section, nu):
    script = f"material nu={nu}; {section}; load Vy=600N, Vz=800N; principal shear=exact"
    assert field(script, "tau") == pytest.approx((3 + 2 * nu) / (2 + 2 * nu) * 10 / np.pi, rel=1e-3)


def test_a_wide_rectangle_by_each_word():
    """Timoshenko and Goodier: with nu = 1/4 and a width of twice the depth, the edge has 1.396 VQ/(Ib)."""
    polygon = "section polygon y=[0, 0, 20, 20] mm, z=[0, 40, 40, 0] mm"
    asked = "material nu=0.25; load V=8kN; principal"
    assert field(f"section rect b=40mm, h=20mm; {asked} shear=exact", "tau") == pytest.approx(
        15 * 1.396, rel=2e-3
    )
    assert field(f"{polygon}; {asked}", "tau") == pytest.approx(15 * 1.396, rel=2e-3)
    assert field(f"{polygon}; {asked} shear=beam", "tau") == pytest.approx(15)


def test_a_pass_that_rests_on_the_beam_formula_warns():
    script = "section rect b=40mm, h=20mm; load V=V; check tresca Ss=16MPa"
    assert "exact-shear" in topics(script, V="8kN")
    assert not warnings(script, V="5kN")
    assert not warnings("section rect b=10mm, h=80mm; load V=8kN; check tresca Ss=15.1MPa")
    assert "exact-shear" in topics("section rect b=20mm, h=40mm; force Fz=8kN, x=1mm; check tresca Ss=16MPa")
    (warning,) = mdsl.run(script, V=["1kN", "5kN", "8kN"]).diagnostics
    assert warning.row == 2
