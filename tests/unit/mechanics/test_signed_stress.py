"""What a theory is handed at a point of a section, and what it must give back."""

import numpy as np
import pytest

import mdsl
from expected import Fault, Warned, assert_warned, raising

WOUND = """
from mdsl.plugin import Theory, hookimpl

def by_formula(name, text):
    return Theory(name=name, help="", needs=("Sy",), equivalent=lambda s, _, work: work.step("seq", text))

@hookimpl
def mdsl_theories():
    return [
        by_formula("wound", "max((sx + sy)/2 + txy, abs(txy)/10)"),
        by_formula("squared", "(s1 - s3)^2/Sy"),
        by_formula("offset", "mises + Sy/100"),
        by_formula("hoopsquared", "mises + sy^2/Sy"),
    ]
"""
BAR_SHEAR = 16 * 1e6 / (np.pi * 50**3)


@pytest.fixture
def run(wound):
    return lambda script, **values: mdsl.run(script, plugins=wound, **values).results[-1]


@pytest.fixture
def wound(tmp_path):
    (tmp_path / "wound.py").write_text(WOUND)
    return [tmp_path / "wound.py"]


@pytest.mark.parametrize(("sense", "share"), [(1, 1), (-1, 0.1)])
@pytest.mark.parametrize(
    ("section", "shear"),
    [
        ("round d=50mm", BAR_SHEAR),
        ("tube d=50mm, di=25mm", BAR_SHEAR * 16 / 15),
        ("ellipse b=30mm, h=50mm", 16e6 / (np.pi * 50 * 30**2)),
        ("rect b=40mm, h=40mm", 1e6 / (0.20817 * 40**3)),
    ],
)
def test_a_theory_sees_the_sense_of_the_torque(run, section, shear, sense, share):
    result = run(f"section {section}; load T={sense}kNm; check wound Sy=400MPa")
    assert result.n.magnitude == pytest.approx(400 / (shear * share), rel=1e-4)


def test_every_face_of_an_open_section_has_one_sense(run):
    script = "section channel b=80mm, h=120mm, tf=10mm, tw=6mm; load T=T; check wound Sy=400MPa"
    forward, reverse = run(script, T=mdsl.Q([100, -100], "Nm")).n.magnitude
    assert reverse == pytest.approx(10 * forward)


def test_the_sense_holds_under_pressure(run):
    script = "shaft d=50mm, di=25mm; pressure inside=6MPa; load T=T; check wound Sy=400MPa, at=outside"
    mean_normal, shear = (2 + 4) / 2, BAR_SHEAR * 16 / 15
    found = run(script, T=mdsl.Q([1, -1], "kNm")).equivalent.m_as("MPa")
    assert found == pytest.approx([mean_normal + shear, shear / 10])


def test_transverse_shear_is_worst_on_the_side_where_it_has_the_weak_sense(run):
    result = run("shaft d=50mm; load Vy=10kN; check wound Sy=400MPa")
    assert result.where == "back"
    assert result.equivalent.m_as("MPa") == pytest.approx(4 / 3 * 1e4 / (np.pi * 25**2))


def test_angles_on_a_section_still_run_toward_the_shear():
    result = mdsl.run("shaft d=50mm; load T=-1kNm; principal plane=45deg").results[0]
    assert (result.theta.m_as("deg"), result.sn.m_as("MPa")) == pytest.approx((45, BAR_SHEAR))


@pytest.mark.parametrize(
    ("part", "asked", "theory"),
    [
        ("stress txy=50MPa", "check", "squared"),
        ("shaft d=?; load T=1kNm", "solve", "offset"),
        ("stress sy=50MPa", "check", "hoopsquared"),
    ],
)
def test_a_theory_out_of_proportion_to_the_load_is_refused(run, part, asked, theory):
    question = f"{asked} {theory} Sy=400MPa"
    with raising(mdsl.PluginError, Fault("plugin", question, theory, advice="sqrt")):
        run(f"{part}; {question}")


def test_check_all_leaves_such_a_theory_out(run, wound):
    script = "stress txy=50MPa; check all Sy=400MPa"
    result = run(script)
    assert "wound" in result.fields and "squared" not in result.fields
    assert_warned(script, Warned("theory-left-out", "squared"), plugins=wound)
