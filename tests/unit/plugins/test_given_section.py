import pickle

import numpy as np
import pytest

import mdsl
from expected import Fault, assert_refused
from helpers import last, n_of, topics, value
from mdsl.report.writer import write_report

STEEL = "material E=200GPa, nu=0.3, Sy=300MPa, Sut=500MPa, density=7850kg/m^3"
# Those of a rectangle 20 mm wide and 60 mm high, with Roark's coefficients for torsion.
BAR = {"A": "1200mm^2", "Iy": "40000mm^4", "Iz": "360000mm^4", "J": "126400mm^4"}
BAR |= {"cy": "30mm", "cz": "10mm", "Zt": "6408mm^3"}
LINE = "bearing x=0; bearing x=1m; force Fy=-1kN, x=0.5m"
EULER = np.pi**2 * 200e3 / 2000**2 / 1000


def given(names):
    return f"{STEEL}; section given " + ", ".join(f"{name}={BAR[name]}" for name in names)


@pytest.mark.parametrize(
    ("needs", "question", "n"),
    [
        ("A", "load P=12kN; check", 30),
        ("Iz cy", "load M=1.2kNm; check", 3),
        ("Iz cy", "load M=1.2kNm; check at=bottom", 3),
        ("Iz cy", "notch Kt=2; load M=1.2kNm; check notch=apply", 1.5),
        ("Iy cz", "load My=400Nm; check", 3),
        ("A Iy Iz cy cz", "load P=-120kN, M=1.2kNm, My=400Nm; check", 1),
        ("Zt", "load T=640.8Nm; check tresca", 1.5),
        ("A Zt", "load T=-640.8Nm, Vy=36kN, Vz=-48kN; check tresca shear=average", 1),
        ("Iz cy", f"{LINE}; check shear=none", 14.4),
        (
            "Iz cy",
            "case a M=1.2kNm; case b M=-1.2kNm; load M=M; check goodman Se=200MPa, between=[a, b], rotating=no",
            2,
        ),
        ("Iz cy Iy cz", f"{LINE}; check goodman Se=100MPa, rotating=yes", 100 / np.hypot(250 / 12, 250 / 4)),
        ("Iz", f"{LINE}; check deflection limit=1mm", 48 * 200e3 * 360e3 / 1e12),
        ("Iz", "fixed x=0; fixed x=1m; force Fy=-1kN, x=0.5m; check deflection limit=1mm", 13.824),
        ("Iy", "force Fz=1kN, x=1m; check deflection limit=1mm", 0.024),
        ("J", "load T=10Nm; check twist limit=1rad/m", 200e9 / 2.6 * 126400e-12 / 10),
        ("A Iy Iz", "load P=-1kN; check buckling length=2m, C=1", EULER * 40e3),
        ("A Iy", "load P=-1kN; check buckling length=2m, C=1, axis=y", EULER * 40e3),
        ("Iz cy", "cycle Ma=1.2kNm; check goodman Se=200MPa", 2),
        ("A", "cycle Pa=120kN; check goodman Se=200MPa", 2),
        ("Zt", "cycle Ta=640.8Nm; check goodman Se=200MPa", 2 / np.sqrt(3)),
    ],
)
def test_a_question_needs_just_these_and_names_each(needs, question, n):
    names = needs.split()
    assert n_of(f"{given(names)}; {question}") == pytest.approx(n)
    for name in names:
        expected = Fault("part", question.rpartition("; ")[2], name)
        assert_refused(f"{given(BAR.keys() - {name})}; {question}", expected)


@pytest.mark.parametrize(
    ("names", "question", "expected"),
    [
        (BAR, "load V=1kN; check", Fault("out-of-range", "check", advice="shear=average")),
        (BAR, "load M=1kNm; principal y=10mm", Fault("part", "principal y=10mm", "y")),
        (BAR, "load V=1kN; principal y=10mm, z=0", Fault("part", "principal y=10mm, z=0", "y")),
        (BAR, "curved ri=50mm; load M=1kNm; principal", Fault("part", "curved ri=50mm")),
        (BAR, "load V=1kN; check shear=exact", Fault("part", "check shear=exact", "shear=exact")),
        (
            BAR,
            f"{LINE}; bending timoshenko; deflection",
            Fault("part", "deflection", mend=("bending timoshenko; ", "")),
        ),
        (
            ["Iz", "cy"],
            "cycle Ma=1kNm; check goodman finish=machined",
            Fault("out-of-range", "check ...", "cz", advice="kb="),
        ),
        (["A", "Iz"], f"{LINE}; check critical speed=900rpm", Fault("part", "check ...", "Iy")),
    ],
)
def test_nothing_is_guessed(names, question, expected):
    assert_refused(f"{given(names)}; {question}", expected)
    assert mdsl.run(f"{STEEL}; section rect b=20mm, h=60mm; {question}").results


def test_properties_that_no_section_has_are_refused():
    expected = Fault("out-of-range", "section ...", A="28.5 mm^2", Iz="1943 cm^4", cy="100 mm")
    assert_refused("section given A=28.5mm^2, Iz=1943cm^4, cy=100mm", expected)


def test_its_fields_are_those_that_follow():
    assert value("s = section given Iz=36cm^4, cy=30mm; s.Zz", "mm^3") == pytest.approx(12000)
    expected = Fault("unknown-name", "Zy", topic="unknown-field", advice="Iy")
    assert_refused("s = section given Iz=36cm^4, cy=30mm; a = s.Zy", expected)


def test_an_estimate_that_cannot_be_made_is_stated_and_the_rest_are_made():
    strut = f"{given(['A', 'Iz'])}, length=9m; load P=-12kN; check"
    assert "column-buckles-first" in topics(strut)
    assert any("not estimated" in each and "Iy" in each for each in last(strut).assumptions)


def test_solve_finds_a_property():
    script = "section given Iz=? cm^4, cy=30mm; load M=1.2kNm; s = solve Sy=100MPa; s.exact"
    assert value(script, "cm^4") == pytest.approx(36)


def test_a_report_and_a_pickle_need_no_outline(tmp_path):
    run = mdsl.run(f"{given(['Iz'])}; {LINE}; deflection; {given(['Iz', 'cy'])}; check shear=none")
    write_report(run, tmp_path / "beam.html")
    assert "Cross-section, looking" not in (tmp_path / "beam.html").read_text("utf-8")
    assert pickle.loads(pickle.dumps(run.results[-1])).n.magnitude == pytest.approx(14.4)
