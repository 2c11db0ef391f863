"""Fatigue, buckling and critical speed."""

import math

import numpy as np
import pytest

from expected import Fault, Warned, assert_refused, assert_warned
from helpers import last, n_of, topics, warning_on, warnings

STEEL = "material Sut=700MPa, Sy=560MPa"


@pytest.mark.parametrize(
    ("criterion", "diameter"), [("goodman", 27.27), ("gerber", 25.85), ("asme", 25.77), ("soderberg", 27.70)]
)
def test_the_shaft_equations(criterion, diameter):
    script = (
        f"{STEEL}; cycle Ma=70Nm, Mm=55Nm, Tmin=-10Nm, Tmax=80Nm; shaft d=?; notch Kf=2.2, Kfs=1.8; "
        f"solve {criterion} Se=210MPa, n=2"
    )
    assert last(script).exact.m_as("mm") == pytest.approx(diameter, abs=0.006)


def test_shigley_example_7_2():
    result = last(
        "material Sut=68kpsi, Sy=57kpsi; shaft d=1.625in; notch Kf=1.49, Kfs=1.30; "
        "load M=3651 in-lb, T=3240 in-lb; check goodman finish=machined"
    )
    assert [result.ka.m, result.kb.m, result.Se.m_as("ksi"), result.n.m] == pytest.approx(
        [0.801, 0.835, 22.7, 1.44], rel=4e-3
    )


def test_an_axial_cycle_has_the_load_factor_and_no_size_factor():
    result = last(
        "material Sut=49kpsi, Sy=30kpsi; shaft d=3in; cycle Pa=1kip; check goodman finish=machined, "
        "reliability=99%, edition=9"
    )
    assert [result.ka.m, result.Se.m_as("ksi")] == pytest.approx([0.963, 16.3], rel=3e-3)


@pytest.mark.parametrize(
    ("options", "field", "expected"),
    [
        *(
            (f"finish={finish}", "ka", ka)
            for finish, ka in {
                "ground": 0.899,
                "machined": 0.759,
                "hotrolled": 0.604,
                "forged": 0.430,
            }.items()
        ),
        *(
            (f"finish={finish}, edition=9", "ka", ka)
            for finish, ka in {"ground": 0.917, "hotrolled": 0.584, "forged": 0.468}.items()
        ),
        ("ka=1", "kb", 1.51 * 100**-0.157),
        ("ka=1, reliability=0.999", "ke", 0.753),
        ("ka=1, temperature=400degC", "kd", 0.890),
        ("ka=1, temperature=392degF, edition=9", "kd", 1.016),
    ],
)
def test_endurance_factors(options, field, expected):
    assert last(f"material Sut=600MPa, Sy=400MPa; shaft d=100mm; load M=1Nm; check goodman {options}")[
        field
    ].m == pytest.approx(expected, abs=1e-3)


def test_notch_sensitivity_by_neuber():
    result = last(
        "material Sut=100kpsi, Sy=80kpsi; shaft d=1in; notch Kt=2, Kts=2, r=0.04in; load M=1Nm, "
        "T=1Nm; check goodman ka=1"
    )
    assert [result.Kf.m, result.Kfs.m] == pytest.approx(
        [1 + 1 / (1 + root / 0.2) for root in (0.0623, 0.0473)], rel=1e-3
    )


def test_a_required_life():
    # With f = 0.9 the line runs from 360 MPa at 1e3 cycles to 160 MPa at 1e6; midway it is at 240.
    script = "material Sut=400MPa, Sy=350MPa; cycle sx_a=120MPa, sx_m=200MPa; check goodman Se=160MPa"
    assert last(script).life.m == pytest.approx(10**4.5)
    assert n_of(f"{script}, life=10^4.5") == pytest.approx(1)
    assert n_of(f"{script}, life=1e8") == pytest.approx(1 / (120 / 160 + 0.5))
    assert last(script.replace("120", "60")).life.m == math.inf


def test_yield_on_the_first_cycle_fails_the_check_and_sizes_the_shaft():
    part = "material Sut=900MPa, Sy=200MPa; cycle Pa=1kN, Pm=30kN"
    result = last(f"{part}; shaft d=13mm; check goodman Se=300MPa")
    assert (result.n.m > 1, result.ok) == (True, False)
    assert last(f"{part}; shaft d=?; solve goodman Se=300MPa").exact.m_as("mm") == pytest.approx(
        math.sqrt(4 * 31e3 / (200 * math.pi))
    )


def test_on_a_line_the_worst_notch_is_named():
    result = last(
        f"{STEEL}; shaft d=30mm; bearing x=0; bearing x=1m; force Fy=1kN, x=0.5m; notch Kf=1.5, "
        "x=0.4m; notch ringgroove x=0.8m; check goodman Se=200MPa"
    )
    assert "ringgroove" in result.where
    assert result.n.m == pytest.approx(200 / (5 * 32e5 / (math.pi * 30**3)))


@pytest.mark.parametrize(("bore", "modulus"), [(28, 30**3), (39, (40**4 - 39**4) / 40)])
def test_given_factors_at_a_step_act_on_the_weaker_side(bore, modulus):
    shaft = f"{STEEL}; step d=40mm, di={bore}mm, length=0.1m; step d=30mm, length=0.1m; force Fy=1kN, x=0.2m"
    result = last(f"{shaft}; notch Kt=5, x=0.1m; check goodman Se=200MPa")
    assert result.alternating.m_as("MPa") == pytest.approx(5 * 32e5 / (math.pi * modulus))
    assert last(f"{shaft}; notch shoulder r=2mm, x=0.1m; check goodman Se=200MPa").n.m > 0


def test_steady_pressure_is_mean_stress():
    result = last(
        f"{STEEL}; shaft d=100mm, di=50mm; pressure inside=30MPa; load M=0; check goodman Se=200MPa"
    )
    assert result.mean.m_as("MPa") == pytest.approx(math.sqrt(3) * 40)


COLUMN = "material E=200GPa, Sy=300MPa; section rect b=20mm, h=40mm; load P=-10kN"


@pytest.mark.parametrize(
    ("ends", "constant"),
    [
        ("ends=pinned", 1),
        ("ends=cantilever", 0.25),
        ("ends=fixedpinned", 2.046),
        ("ends=fixed", 4),
        ("C=1.2", 1.2),
    ],
)
def test_euler_about_the_weak_axis(ends, constant):
    assert last(f"{COLUMN}; check buckling length=3m, {ends}").Pcr.m_as("N") == pytest.approx(
        constant * math.pi**2 * 2e5 * 40 * 20**3 / 12 / 3000**2
    )


def test_johnson_meets_euler_at_half_the_yield_load():
    length = math.sqrt(2 * math.pi**2 * 2e5 / 300) * 20 / math.sqrt(12)
    for share, load in ((1, 0.5), (0.5, 0.875)):
        assert last(f"{COLUMN}; check buckling length={share * length}mm, ends=pinned").Pcr.m_as(
            "N"
        ) == pytest.approx(load * 300 * 800)


BEAM = "material E=207GPa, density=7800kg/m^3; shaft d=25mm, length=1m"


@pytest.mark.parametrize(
    ("supports", "root"),
    [("bearing x=0; bearing x=1m", math.pi), ("fixed x=0", 1.875104), ("fixed x=0; fixed x=1m", 4.730041),
     ("fixed x=0; bearing x=1m", 3.926602), ("bearing x=0; bearing x=0.5m; bearing x=1m", 2 * math.pi)],
)  # fmt: skip
def test_critical_speeds_of_uniform_beams(supports, root):
    first = last(f"{BEAM}; {supports}; check critical speed=1rpm").first.m_as("rad/s")
    assert first == pytest.approx(root**2 * 0.025 / 4 * math.sqrt(207e9 / 7800), rel=1e-3)


def test_the_critical_speed_of_a_stepped_shaft_with_an_overhung_wheel():
    """Against consistent-mass finite elements, 25 mm long."""
    h, count = 0.025, 40
    stiff = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]) / h**3
    heavy = np.array([[156, 22, 54, -13], [22, 4, 13, -3], [54, 13, 156, -22], [-13, -3, -22, 4]]) * h / 420
    K, M = np.zeros((2, 2 * count + 2, 2 * count + 2))
    for index in range(count):
        d, block = 0.04 if index < 20 else 0.025, np.s_[2 * index : 2 * index + 4, 2 * index : 2 * index + 4]
        K[block] += 207e9 * math.pi * d**4 / 64 * stiff
        M[block] += 7800 * math.pi * d**2 / 4 * heavy
    M[-2, -2] += 60 / 9.80665
    free = np.ix_(*[np.delete(np.arange(len(K)), [0, 60])] * 2)
    expected = np.linalg.eigvals(np.linalg.solve(K[free], M[free])).real.max() ** -0.5
    script = """material E=207GPa, density=7800kg/m^3; shaft d=40mm, length=0.5m; step d=25mm, length=0.5m
        bearing x=0; bearing x=0.75m; pulley x=1m, d=0.1m, F1=1N, F2=1N, angle=0, weight=60N; check critical speed=1rpm"""
    assert last(script).first.m_as("rad/s") == pytest.approx(expected, rel=1e-3)


ROTATING = "shaft d=20mm; load M=10Nm"


@pytest.mark.parametrize(
    ("script", "topic"),
    [
        (f"{STEEL}; {ROTATING}; check goodman finish=machined", "steel-assumed"),
        (f'material "6061-T6"; {ROTATING}; check goodman Se=90MPa', "no-endurance-limit"),
        (f"material Sut=700MPa; {ROTATING}; check goodman Se=200MPa", "yield-unchecked"),
        (f"{STEEL}; cycle sx_a=650MPa; check goodman Se=200MPa", "short-life"),
        (f"{STEEL}; shaft d=20mm; load V=5kN; check goodman Se=200MPa", "only-sheared"),
        (
            f"material Sut=1900MPa, Sy=1GPa; {ROTATING}; notch Kt=2, r=1mm; check goodman ka=1",
            "beyond-neuber-range",
        ),
        (
            "material E=200GPa; shaft d=20mm; load P=-1kN; check buckling length=1m, ends=pinned",
            "euler-without-yield",
        ),
        (f"{COLUMN}; load M=5Nm; check buckling length=1m, ends=pinned", "column-with-bending"),
        (f"{COLUMN}; load P=5kN; check buckling length=1m, ends=pinned", "no-compression"),
        (
            "material Sy=300MPa, E=207GPa; shaft d=10mm, length=2m; load P=-10kN; check",
            "column-buckles-first",
        ),
        (f"{STEEL}; shaft d=12mm, length=1m; cycle Pa=10kN; check goodman Se=200MPa", "column-buckles-first"),
        (f"{STEEL}; shaft d=10mm, length=2m; load P=-10kN; check goodman Se=200MPa", "column-buckles-first"),
        (
            f"{COLUMN}; shaft d=100mm, di=98mm; pressure outside=2MPa; check buckling length=2m, C=1",
            "shell-buckles-first",
        ),
        (f"{COLUMN}; notch groove d=20mm, r=2mm; check buckling length=2m, C=1", "notches-in-buckling"),
        (
            "shaft d=200mm, di=198mm; pressure outside=1MPa; check vonmises Sy=300MPa, E=200GPa",
            "shell-buckles-first",
        ),
    ],
)
def test_warnings(script, topic):
    assert topic in topics(script)


def test_a_column_with_no_modulus_is_judged_as_steel():
    euler = math.pi**2 * 207e3 * (math.pi * 10**4 / 64) / (2 * 2000) ** 2
    script = "shaft d=10mm; force Fx=-10kN, x=2m; check vonmises Sy=300MPa"
    assert_warned(script, Warned("column-buckles-first", n=euler / 10e3))


def test_a_stocky_strut_is_quiet():
    assert not warnings("material Sy=300MPa, E=207GPa; shaft d=50mm, length=0.1m; load P=-10kN; check")


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        (
            f"{STEEL}; {ROTATING}; cycle Ma=50Nm; check goodman Se=200MPa",
            Fault("out-of-range", "check ...", mend=("load M=10Nm; ", "")),
        ),
        (
            f"{STEEL}; shaft d=20mm; cycle Ma=50Nm; check vonmises",
            Fault("part", "check vonmises", mend=("vonmises", "goodman Se=200MPa")),
        ),
        (
            f'material "6061-T6"; {ROTATING}; check goodman finish=machined',
            Fault("out-of-range", "check ...", name="6061-T6", family="aluminium"),
        ),
        (f"{STEEL}; {ROTATING}; check goodman", Fault("out-of-range", "check goodman", "Se", "finish")),
        (
            f"{STEEL}; {ROTATING}; check goodman Se=200MPa, reliability=99%",
            Fault("out-of-range", "check ...", "Se", "reliability"),
        ),
        (
            f"{STEEL}; shaft d=300mm; load M=1Nm; check goodman ka=1",
            Fault("out-of-range", "check ...", 254, d="300 mm"),
        ),
        (
            f"{STEEL}; {ROTATING}; check goodman ka=1, temperature=600degC",
            Fault("out-of-range", "check ...", 540, T="600 degC"),
        ),
        (
            f"{STEEL}; {ROTATING}; check goodman ka=1, life=10",
            Fault("out-of-range", "10", limit=1000, value=10),
        ),
        (
            f"{STEEL}; {ROTATING}; check goodman ka=1, edition=10",
            Fault("out-of-range", "check ...", "edition", 9, 11),
        ),
        ("cycle Mmin=5Nm, Mmax=1Nm", Fault("out-of-range", "cycle ...", "Mmin", "Mmax")),
        ("cycle Ma=5Nm, sx_m=1MPa", Fault("argument", "cycle ...", mend=("sx_m=1MPa", "Mm=1Nm"))),
        (
            f"{COLUMN}; check buckling length=1m",
            Fault("out-of-range", "check ...", mend=("length=1m", "length=1m, ends=pinned")),
        ),
        (
            "material E=200GPa; shaft d=9mm; bearing x=0; bearing x=1m; check critical speed=1rpm",
            Fault("part", "check ...", "density"),
        ),
    ],
)
def test_refusals(script, expected):
    assert_refused(script, expected)


@pytest.mark.parametrize(
    ("script", "topic"),
    [
        ("shaft d=10mm, length=2m; load P=-5kN; check", "column-buckles-first"),
        ("shaft d=20mm; load T=200Nm; check goodman Se=100MPa", "steady-load"),
    ],
)
def test_an_estimate_of_what_is_left_out_has_its_code(script, topic):
    assert warning_on(topic, f"material Sy=400MPa, Sut=600MPa, E=200GPa; {script}").code == "left-out"
