import numpy as np
import pytest

import mdsl
from expected import Fault, assert_refused
from helpers import n_of, topics, warning_on, warnings

FLAT = "section rect b=10mm, h=30mm, length=1m; load P=-10kN"
STEEL = "material E=200GPa, nu=0.3"


def test_gordon_follows_its_formula():
    script = f"material Sy=320MPa; {FLAT}; check buckling method=gordon, a=1/7500, ends=fixed"
    assert n_of(script) == pytest.approx(320 * 300 / (1 + 120_000 / 7500 / 4) / 10e3)


def test_gordon_with_no_constant_joins_the_crushing_and_euler_loads():
    script = f"{STEEL}, Sy=320MPa; {FLAT}; check buckling method=gordon, ends=pinned"
    assert 1 / n_of(script) == pytest.approx(10e3 / (320 * 300) + 10e3 / (np.pi**2 * 200e3 * 2500 / 1e6))


def test_gordon_above_euler_gets_a_warning():
    assert "euler-load" in topics(
        f"{STEEL}, Sy=320MPa; {FLAT}; check buckling method=gordon, a=1/75000, ends=pinned"
    )


def test_a_constant_with_no_method_is_refused():
    expected = Fault("out-of-range", "check ...", advice="method=gordon", mend=("a=1/7500, ", ""))
    assert_refused(f"{STEEL}; {FLAT}; check buckling a=1/7500, C=1", expected)


def test_a_pass_about_one_axis_does_not_hide_the_other():
    script = f"{STEEL}, Sy=300MPa; {FLAT}; check buckling axis=z, C=1"
    assert n_of(script) == pytest.approx(np.pi**2 * 200e3 * 22_500 / 1e6 / 10e3)
    weakest = np.pi**2 * 200e3 * 2500 / 1e6 / 10e3
    assert warning_on("weakest-axis", script).values["n"] == pytest.approx(weakest)
    assert warnings(f"{script}, n=0.4") == ""


def test_an_angle_buckles_about_its_least_principal_axis():
    least = np.linalg.eigvalsh([[1_512_500, -450_000], [-450_000, 412_500]])[0]
    script = f"{STEEL}; section angle b=60mm, h=100mm, t=10mm; load P=-10kN; check buckling length=3m, C=1"
    assert n_of(script) == pytest.approx(np.pi**2 * 200e3 * least / 9e6 / 10e3)


def test_an_unequal_angle_twists_at_the_least_root_of_the_determinant():
    section = "section angle b=60mm, h=100mm, t=3mm"
    s = mdsl.run(f"s = {section}")["s"]
    A, Iy, Iz, Iyz, J, ys, zs = (
        s.field(name).to_base_units().m for name in ["A", "Iy", "Iz", "Iyz", "J", "ys", "zs"]
    )
    bending = 200e9 * np.pi**2
    stiffness = np.array(
        [[bending * Iz, bending * Iyz, 0], [bending * Iyz, bending * Iy, 0], [0, 0, 200e9 / 2.6 * J]]
    )
    load = np.array([[1, 0, zs], [0, 1, -ys], [zs, -ys, (Iy + Iz) / A + ys**2 + zs**2]])
    least = np.linalg.eigvals(np.linalg.solve(load, stiffness)).min()
    said = warning_on(
        "torsional-buckling", f"{STEEL}, Sy=355MPa; {section}; load P=-60kN; check buckling length=1m, C=1"
    )
    # Warping adds a little, which this leaves out.
    assert said.values["n"] == pytest.approx(least / 60e3, rel=0.03)


def test_the_leg_of_an_angle_buckles_as_an_outstand():
    said = warning_on(
        "local-buckling", f"{STEEL}, Sy=355MPa; section angle b=100mm, h=100mm, t=2mm; load P=-39.6kN; check"
    )
    critical = 0.43 * np.pi**2 * 200e3 / (12 * 0.91) * (2 / 99) ** 2
    assert said.values["n"] == pytest.approx(critical / 100, rel=0.01)
