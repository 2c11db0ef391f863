"""Shear deflection, springs, own weight, linear loads and impact, against closed forms. In N and mm."""

import math
from dataclasses import replace

import numpy as np
import pytest

import mdsl
from expected import Fault, Warned, assert_refused, assert_warned
from helpers import last, n_of
from mdsl import Q
from mdsl.mechanics.beams.shear_coefficient import shear_coefficient
from mdsl.plugin import Material

pytestmark = pytest.mark.slow

E, NU = 200e3, 0.3
G = E / (2 * (1 + NU))
STEEL = "material E=200GPa, nu=0.3, Sy=300MPa, density=7850kg/m^3"
AREA, INERTIA = math.pi * 50**2 / 4, math.pi * 50**4 / 64
EI, KGA = E * INERTIA, 6 * (1 + NU) / (7 + 6 * NU) * G * AREA
BAR = f"{STEEL}; shaft d=50mm"
STUBBY = f"{BAR}; bending timoshenko"
WEIGHT_DENSITY = 7850e-9 * 9.80665


def test_a_cantilever_shears_but_its_sections_do_not_turn_more():
    tip = last(f"{STUBBY}; force Fz=5kN, x=100mm; deflection")
    assert tip.z.m_as("mm") == pytest.approx(5e3 * (100**3 / (3 * EI) + 100 / KGA))
    assert tip.slope.m_as("rad") == pytest.approx(5e3 * 100**2 / (2 * EI))


def test_shear_deflection_under_even_and_triangular_loads():
    line = f"{STUBBY}; bearing x=0; bearing x=200mm"
    sag = 5 * 40 * 200**4 / (384 * EI) + 40 * 200**2 / (8 * KGA)
    assert last(f"{line}; distributed wy=-40N/mm; deflection").y.m_as("mm") == pytest.approx(-sag)
    assert last(f"{line}; distributed wy=[0, -80] N/mm; deflection x=100mm").y.m_as("mm") == pytest.approx(
        -sag
    )


def test_a_propped_cantilever_with_shear_and_a_spring_in_each_row():
    lengths, k = np.array([80.0, 200, 900]), np.array([1e5, 1e6, 3e3])
    script = (
        f"{STUBBY}; fixed W x=0; bearing P x=L, k=k; distributed wy=-40N/mm; r = reactions; deflection x=L"
    )
    run = mdsl.run(script, L=Q(lengths, "mm"), k=Q(k, "N/mm"))
    sag = 40 * (lengths**4 / (8 * EI) + lengths**2 / (2 * KGA))
    prop = sag / (lengths**3 / (3 * EI) + lengths / KGA + 1 / k)
    assert run["r"].P.Fy.m_as("N") == pytest.approx(prop)
    assert run.results[-1].y.m_as("mm") == pytest.approx(-prop / k)


def test_rows_that_differ_only_in_their_loads():
    script = f"{STUBBY}; fixed x=0; bearing P x=200mm, k=1MN/mm; force Fz=F, x=200mm; reactions"
    share = 1 - 1e-6 / (200**3 / (3 * EI) + 200 / KGA + 1e-6)
    assert last(script, F=["1kN", "0N", "-3kN"]).P.Fz.m_as("kN") == pytest.approx([-share, 0, 3 * share])


def test_supports_that_change_order_between_rows():
    script = f"{STUBBY}; fixed W x=w; bearing A x=100mm, k=50kN/mm; bearing B x=400mm; force Fy=-9kN, x=250mm; reactions"
    places = ["0mm", "200mm", "500mm"]
    together = last(script, w=places).A.Fy.m_as("N")
    assert together == pytest.approx([last(script, w=each).A.Fy.m_as("N") for each in places], abs=1e-6)


def coefficient(section, axis, nu=0):
    part = last(f"material E=1GPa, nu={nu}; section {section}; force Fy=1N, x=1m; deflection")._answer.part
    return shear_coefficient(part.segments[0].section, part.material, axis).value


@pytest.mark.parametrize(
    ("section", "expected"),
    [
        ("rect b=10mm, h=30mm", 13 / 15.3),
        ("ellipse b=10mm, h=10mm", 7.8 / 8.8),
        ("tube d=100mm, di=99.9mm", 2 * 1.3 / 4.9),
        ("box b=100mm, h=100mm, t=1mm", 20 * 1.3 / (48 + 39 * 0.3)),
    ],
)
def test_cowpers_own_limits(section, expected):
    assert coefficient(section, "y", 0.3) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("kind", ["ibeam", "channel", "tee"])
def test_flanged_sections_shear_as_finite_elements_say(kind):
    from sectionproperties.analysis import Section
    from sectionproperties.pre import library

    make = {"ibeam": library.i_section, "channel": library.channel_section, "tee": library.tee_section}[kind]
    judge = Section(make(d=120, b=80, t_f=4, t_w=3, r=0, n_r=1).create_mesh(12))
    judge.calculate_geometric_properties()
    judge.calculate_warping_properties()
    found = [coefficient(f"{kind} b=80mm, h=120mm, tf=4mm, tw=3mm", axis) for axis in "zy"]
    assert found == pytest.approx(np.array(judge.get_as()) / judge.get_area(), rel=0.05)


def test_critical_speed_with_springs_and_shear():
    disc = "bearing x=0, k=80kN/mm; bearing x=200mm, k=80kN/mm; disc x=100mm, mass=30kg"
    first = last(f"{STUBBY}; {disc}; check critical speed=1rpm, density=0").first
    give = 200**3 / (48 * EI) + 200 / (4 * KGA) + 1 / 160e3
    assert first.m_as("rad/s") == pytest.approx((30 * give / 1e3) ** -0.5)


def test_a_mass_on_a_soft_bearing_whirls():
    script = f"{BAR}; bearing x=0; bearing x=1m, k=1kN/mm; disc x=1m, mass=10kg; check critical speed=1rpm, density=0"
    assert last(script).first.m_as("rad/s") == pytest.approx((1e6 / 10) ** 0.5)


@pytest.mark.parametrize("weight", ["", "selfweight;"])
def test_critical_speed_of_a_bare_shaft_with_shear(weight):
    first = last(f"{STUBBY}; bearing x=0; bearing x=250mm; {weight} check critical speed=1rpm").first
    wave = math.pi / 250
    euler = wave**2 * math.sqrt(EI / (7850e-12 * AREA))
    assert first.m_as("rad/s") == pytest.approx(euler / math.sqrt(1 + EI * wave**2 / KGA), rel=1e-3)


def test_a_stepped_shaft_weighs_by_its_steps_after_clear_loads_too():
    script = (
        f"{BAR}, length=1m; step d=25mm, length=1m; selfweight; force Fy=1kN, x=1m; clear loads; reactions"
    )
    thick = WEIGHT_DENSITY * AREA * 1000
    root = last(script).root
    assert [root.Fy.m_as("N"), root.Mz.m_as("N*m")] == pytest.approx([1.25 * thick, (0.5 + 1.5 / 4) * thick])


def test_a_size_for_its_own_weight_and_reactions_that_wait_for_it():
    run = mdsl.run(
        f"{STEEL}; shaft d=?; bearing A x=0; bearing B x=10m; selfweight; r = reactions; s = solve vonmises n=2"
    )
    d = WEIGHT_DENSITY * 10e3**2 / 150
    assert run["s"].exact.m_as("mm") == pytest.approx(d)
    assert run["r"].A.Fy.m_as("N") == pytest.approx(WEIGHT_DENSITY * math.pi * d**2 / 4 * 5e3)


def test_reactions_on_a_spring_wait_for_the_size():
    run = mdsl.run(
        f"{STEEL}; shaft d=?; bearing x=0; bearing B x=1m, k=1kN/mm; bearing x=2m; force Fy=-5kN, x=1m\n"
        "r = reactions; s = solve deflection limit=2mm"
    )
    assert run["r"].B.Fy.m_as("N") == pytest.approx(2000)
    assert run["s"].exact.m_as("mm") == pytest.approx((3000 * 2000**3 / (48 * E * 2) * 64 / math.pi) ** 0.25)


def test_a_triangular_load_in_each_case_and_in_us_units():
    run = mdsl.run(
        "case light w=10lbf/in; case heavy w=30lbf/in; shaft d=2in; bearing x=0; bearing x=90in\n"
        "distributed wy=[0lbf/in, -w]; a = principal shear=none, case=heavy"
    )
    worst = run.results[-1]
    assert worst.M.m_as("lbf*in") == pytest.approx(30 * 90**2 / (9 * math.sqrt(3)))
    assert worst.x.m_as("in") == pytest.approx(90 / math.sqrt(3), rel=1e-5)


def test_an_axial_load_that_peaks_inside_a_cell():
    script = f"{BAR}, length=1m; distributed wx=[40, -40] N/mm"
    assert last(f"{script}; principal").P.m_as("N") == pytest.approx(-40 * 500 / 2)
    assert last(f"{script}; deflection").stretch.m_as("mm") == pytest.approx(-2 / 3 * 1e4 * 1000 / (E * AREA))
    pushed = n_of(f"{BAR}, length=1m; load P=-10kN; check buckling ends=pinned")
    assert n_of(f"{script}; check buckling ends=pinned") == pytest.approx(pushed)


def test_the_working_sums_triangles_and_weights():
    held = last(f"{BAR}; bearing A x=0; bearing B x=3m; selfweight; distributed wy=[-1, -4] kN/m; reactions")
    (step,) = (each for each in held.steps if each.symbol == "Fy_B")
    assert step.value.m_as("N") == pytest.approx(1500 + 3000 + WEIGHT_DENSITY * AREA * 1500)
    assert sum(symbol.startswith("Fy_") for symbol in step.inputs) == 3


def test_reactions_by_element():
    held = last(
        "bearing x=0; bearing x=1m; gear G x=0.3m, d=100mm, T=50Nm, angle=40deg, helix=30deg, mass=9kg\n"
        "pulley P x=1m, d=200mm, T=balance, ratio=3, angle=0; reactions"
    )
    radial = 1000 * math.tan(math.radians(20)) / math.cos(math.radians(30))
    assert [held.G[name].m_as("N") for name in ("Ft", "Fr", "Fa")] == pytest.approx(
        [1000, radial, 1000 / 3**0.5]
    )
    assert [held.P.Ft.m_as("N"), held.P.Fr.m_as("N"), held.P.T.m_as("N*m")] == pytest.approx(
        [-500, 1000, -50]
    )


def test_impact_on_springs_whatever_else_is_on_the_part():
    heights = np.array([0, 5, 80.0])
    script = (
        f"{STUBBY}; force Fy=-1kN, x=0; impact hit weight=200N, height=h, x=300mm; selfweight\n"
        "bearing x=0, k=1kN/mm; bearing x=600mm, k=1kN/mm; reactions"
    )
    at_rest = 200 * (600**3 / (48 * EI) + 600 / (4 * KGA) + 1 / 2000)
    peak = last(script, h=Q(heights, "mm")).hit.Fr
    assert peak.m_as("N") == pytest.approx(200 * (1 + np.sqrt(1 + 2 * heights / at_rest)))


def test_the_height_that_a_stepped_rod_can_bear():
    rod = f"{BAR}, length=1m; step d=25mm, length=500mm; impact mass=20kg, height=?, x=1.5m, along=x"
    weight, peak = 20 * 9.80665, 300 * AREA / 4
    give = (1000 + 4 * 500) / (E * AREA)
    height = peak**2 * give / (2 * weight) - peak * give
    assert last(f"{rod}; solve vonmises").exact.m_as("mm") == pytest.approx(height)


SHORT = f"{BAR}; bearing x=0; bearing x=150mm; force Fy=-20kN, x=75mm"
LONG = "shaft d=50mm; bearing x=0; bearing x=4m; force Fy=-1kN, x=2m"


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        (f"{SHORT}; check deflection limit=0.025mm", Warned("shear-deflection")),
        (f"{SHORT}; check deflection limit=0.03mm", None),
        (f"{SHORT}; bending timoshenko; check deflection limit=0.029mm", None),
        (
            f"{BAR}; bearing x=0; bearing x=150mm; disc x=75mm, mass=90kg; check critical speed=28000rpm",
            Warned("shear-deflection"),
        ),
        (
            f"{BAR}; fixed x=0; bearing x=100mm; force Fy=-20kN, x=50mm; check x=50mm, shear=none, n=11.5",
            Warned("shear-deflection"),
        ),
        (f"{STEEL}; {LONG}; check n=3.5", Warned("own-weight")),
        (f"material E=207GPa, Sy=300MPa; {LONG}; check n=3.5", Warned("own-weight")),
        (f"{STEEL}; {LONG}; check n=2.5", None),
        (f"material Sy=300MPa; {LONG}; check n=3.5", None),
        (f"{STEEL}; {LONG}; selfweight; check n=2.8", None),
        (f"{STEEL}; {LONG}; distributed wy=-150N/m; check n=2.8", None),
        (f"{BAR}; bearing x=0; bearing x=1m, k=20N/mm; force Fx=-30kN, x=1m; check buckling", Warned("sway")),
        (f"{BAR}; bearing x=0; bearing x=1m, k=20N/mm; force Fx=30kN, x=1m; check", None),
        (f"{BAR}; bearing x=0; bearing x=1m, k=20kN/mm; force Fx=-30kN, x=1m; check buckling", None),
        (f"{BAR}; force Fx=90kN, x=4m; check n=6.5", None),
        (
            f"{SHORT}; disc D x=75mm, mass=9kg; clear loads; check critical speed=9rpm",
            Warned("cleared-masses", "D"),
        ),
        (
            f"{SHORT}; disc x=75mm, mass=9kg; clear loads; disc x=70mm, mass=5kg; check critical speed=9rpm",
            None,
        ),
    ],
)
def test_a_pass_warns_only_where_what_is_left_out_would_fail_it(script, expected):
    assert last(script).ok
    assert_warned(script, expected)


@pytest.mark.parametrize(
    ("script", "line", "expected"),
    [
        ("bearing x=0\ndistributed wy=[1, 2, 3] N/m", 2, Fault("argument", "distributed ...", "wy", 3)),
        ("shaft d=9mm, length=1m; selfweight\nreactions", 2, Fault("part", "reactions", "density")),
        (
            f"{BAR}\nselfweight\nload T=1Nm; check",
            2,
            Fault("part", "selfweight", mend=("d=50mm", "d=50mm, length=1m")),
        ),
        (
            f"{BAR}, length=1m\nselfweight\ncycle Ma=1Nm; check goodman Se=1MPa",
            2,
            Fault("part", "selfweight", mend=("cycle Ma=1Nm; check goodman Se=1MPa", "check")),
        ),
        (
            "shaft d=9mm; bearing x=0; bearing x=1m, k=1N/m; bearing x=2m; force Fy=1N, x=1m\nreactions",
            2,
            Fault("part", "reactions", "E"),
        ),
        (
            f"{BAR}; bearing x=0; bearing x=1m\nimpact mass=1kg, height=1m, x=1m\ncheck",
            2,
            Fault("out-of-range", "impact ...", mend=("height=1m, x=1m", "height=1m, x=0.5m")),
        ),
        ("shaft d=9mm\nimpact mass=1kg, height=1m, x=1m\nprincipal", 2, Fault("part", "impact ...", "E")),
        (
            f"{BAR}; impact mass=1kg, height=1m, x=1m\ncheck E=70GPa",
            2,
            Fault("out-of-range", "check E=70GPa", "E", mend=(" E=70GPa", "")),
        ),
    ],
)
def test_bad_input_is_an_error_on_its_line(script, line, expected):
    assert assert_refused(script, expected).line == line


@pytest.mark.parametrize(("own", "expected"), [(None, 5 / 6), (lambda size, axis, nu: 0.5 + nu, 0.8)])
def test_a_kind_of_section_gives_its_own_shear_coefficient_whatever_its_name(own, expected):
    section = mdsl.section("rect", b="10 mm", h="30 mm")
    section = replace(section, kind=replace(section.kind, shear_coefficient=own))
    found = shear_coefficient(section, Material({"nu": Q(0.3)}), "y")
    assert found.value == pytest.approx(expected, rel=1e-3)
