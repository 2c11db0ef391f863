"""Criteria that give one verdict for several load cases."""

import numpy as np
import pytest

import mdsl
from expected import Fault, assert_refused, quotes

PLUGIN = """
from mdsl.plugin import CASES, Criterion, Parameter, Q, Survey, Verdict, hookimpl, si

def summed(cases, work):
    def moments(station):
        return sum(si(each.M) for each in (station.loads, *station.also))
    (worst,) = Survey(cases[0].part, work, also=[each.part for each in cases[1:]]).worst(moments, convex=True)
    return Verdict(Q(1e6 * si(worst.section.Zz) / moments(worst)), {"x": worst.x, "M": Q(moments(worst), "N*m")})

@hookimpl
def mdsl_criteria():
    pair = Parameter("pair", CASES, "two cases")
    return [
        Criterion(name="summed", help="", assess_duty=summed),
        Criterion(name="paired", help="", assess=lambda *_: Verdict(Q(7.0)), assess_duty=summed, parameters=(pair,)),
    ]
"""
SPAN = "bearing x=0; bearing x=1m; force Fy=-F, x=a; distributed wy=-w"
DUTY = "w = 0 N/m; case left F=100N, a=200mm; case right F=300N, a=700mm; case even F=0, a=0, w=800N/m"


@pytest.fixture(scope="module")
def plugins(tmp_path_factory):
    path = tmp_path_factory.mktemp("duty") / "summed.py"
    path.write_text(PLUGIN)
    return [path]


@pytest.mark.parametrize(
    ("question", "x", "moment"),
    [
        # Between the forces the sum is 20 (1 - x) + 90 x + 400 x (1 - x).
        ("summed", 0.5875, 20 + 470**2 / 1600),
        ("summed case=[left, right]", 0.7, 6 + 63),
        ("paired pair=[left, right]", 0.7, 6 + 63),
    ],
)
def test_the_cases_are_summed_at_each_place(plugins, question, x, moment):
    (result,) = mdsl.run(f"{DUTY}; shaft d=50mm; {SPAN}; check {question}", plugins=plugins).results
    assert (result.x.m_as("m"), result.M.m_as("N*m")) == pytest.approx((x, moment), rel=1e-5)


def test_a_criterion_that_names_its_cases_judges_each_alone_without_them(plugins):
    results = mdsl.run(f"{DUTY}; shaft d=50mm; {SPAN}; check paired", plugins=plugins).results
    assert [each.n.magnitude for each in results] == [7, 7, 7]


@pytest.mark.parametrize(
    "ending", ["check summed case=[left, right]; s = solve", "s = solve paired pair=[left, right]"]
)
def test_a_duty_can_be_sized(plugins, ending):
    run = mdsl.run(f"{DUTY}; shaft d=?; {SPAN}; {ending}", plugins=plugins)
    assert run["s"].exact.m_as("m") == pytest.approx((32 * 69 / (np.pi * 1e6)) ** (1 / 3))


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        (f"shaft d=50mm+a; {SPAN}; check summed", Fault("part", "shaft d=50mm+a", "d", "left", "right")),
        (
            f"shaft d=50mm; {SPAN}; check summed n=1+a/1m",
            Fault("part", "check summed ...", "n", "left", "right"),
        ),
        (
            f"shaft d=50mm; {SPAN}; check paired pair=[left, right], case=left",
            Fault("argument", "check paired ...", mend=(", case=left", "")),
        ),
    ],
)
def test_a_duty_is_that_of_one_part(plugins, script, expected):
    assert_refused(f"{DUTY}; {script}", expected, plugins=plugins)


@pytest.mark.parametrize(
    ("question", "cases"),
    [("summed", ["left", "right", "even"]), ("paired pair=[left, right]", ["left", "right"])],
)
def test_the_answer_for_a_duty_is_not_that_of_one_case(plugins, question, cases):
    script = f"{DUTY}; shaft d=50mm; {SPAN}; r = check {question}; print r.n.left"
    found = assert_refused(script, Fault("unknown-name", "left"), plugins=plugins)
    assert [each for each in ("left", "right", "even") if quotes(found.message, each)] == cases
