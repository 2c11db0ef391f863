"""Named load cases."""

import random

import numpy as np
import pytest

import mdsl
from expected import Fault, Warned, assert_refused, assert_warned, quotes
from helpers import warning_on

CASES = "T = 1kNm; P = 15kN; case run; case start T=2.5*T; case jam T=0, P=400kN"
BAR = "shaft d=50mm; load T=T, P=P"
LINE = """
material "AISI 1045 CD"; shaft d=35mm, length=150mm; step d=d, length=250mm
bearing A x=0; bearing B x=400mm; notch Kt=1.8, Kts=1.4, x=150mm
gear G x=place, d=120mm, T=T, angle=20deg, helix=15deg, hand=right; torque x=400mm, T=balance; force Fz=F, x=G
"""
QUESTIONS = [
    "check",
    "check goodman finish=machined",
    "check slope limit=0.001rad",
    "principal",
    "deflection x=G",
]


def by_hand(torque, pull):
    return 331e6 / np.hypot(pull / (np.pi * 0.025**2), np.sqrt(3) * 16 * torque / (np.pi * 0.05**3))


def test_a_question_is_asked_of_every_case():
    run = mdsl.run(f"{CASES}; {BAR}; a = check Sy=331MPa")
    expected = {"run": by_hand(1e3, 15e3), "start": by_hand(2.5e3, 15e3), "jam": by_hand(0, 400e3)}
    assert {each.case: each.n.magnitude for each in run.results} == pytest.approx(expected)
    assert run["a"].start.n.magnitude == pytest.approx(expected["start"])


@pytest.mark.parametrize(("cases", "ok"), [("", False), ("case=[run, start]", True), ("case=jam", False)])
def test_a_check_passes_if_each_case_that_it_is_asked_of_does(cases, ok):
    assert mdsl.run(f"{CASES}; {BAR}; check Sy=331MPa n=1.7 {cases}").ok is ok


def test_one_name_gives_plain_fields_and_a_list_does_not():
    run = mdsl.run(f"{CASES}; {BAR}; a = check Sy=331MPa, case=run; b = check Sy=331MPa, case=[run]")
    assert run["a"].n.magnitude == run["b"].run.n.magnitude == pytest.approx(by_hand(1e3, 15e3))


def random_case(chance):
    values = {
        "T": f"{chance.choice([-1, 1]) * chance.randint(1, 400)}Nm",
        "d": f"{chance.randint(36, 50)}mm",
        "place": f"{chance.randint(20, 380)}mm",
    }
    return {
        "F": f"{chance.randint(-3000, 3000)}N",
        **dict(chance.sample([*values.items()], chance.randint(0, 3))),
    }


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("question", QUESTIONS)
def test_a_script_with_cases_equals_each_case_run_alone(question, seed):
    chance = random.Random(f"{question} {seed}")
    before = "T = 200Nm; F = 1kN; d = 40mm; place = 100mm\n"
    cases = [random_case(chance) for _ in range(3)]
    table = "".join(
        f"case c{i} " + ", ".join(map("=".join, each.items())) + "\n" for i, each in enumerate(cases)
    )
    together = mdsl.run(before + table + LINE + question).results
    assert len(together) == len(cases)
    for case, result in zip(cases, together, strict=True):
        (alone,) = mdsl.run(before + "; ".join(map("=".join, case.items())) + LINE + question).results
        assert result.fields == alone.fields
        for name in alone.fields:
            assert result.field(name) == alone.field(name), name


def test_cases_multiply_with_rows():
    run = mdsl.run(f"{CASES}; {BAR}; a = check Sy=331MPa", T=mdsl.Q(np.array([0.5, 1.2]), "kN*m"))
    assert run["a"].start.n.magnitude == pytest.approx(by_hand(np.array([1250, 3000]), 15e3))


def test_cases_outlast_a_part():
    run = mdsl.run(f'{CASES}; part "one"; {BAR}; check Sy=331MPa; part "two"; {BAR}; check Sy=331MPa')
    assert [each.case for each in run.results] == ["run", "start", "jam"] * 2


def test_an_assert_holds_only_if_it_does_in_each_case():
    assert not mdsl.run(f"{CASES}; assert T < 2kNm and P > 0").ok
    assert mdsl.run(f"{CASES}; assert T < 3kNm and P > 0").ok


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("T = 1Nm; M = 2*T; case start T=3Nm", Fault("part", "T=3Nm", "T", 1)),
        ("case a T=1Nm; x = 1; case b T=2Nm", Fault("part", "case b T=2Nm", mend=("x = 1; ", ""))),
        ("case a T=1Nm; case a T=2Nm", Fault("part", "case a T=2Nm", "a", mend=("a T=2", "b T=2"))),
        ("case a T=1Nm; case b T=2N", Fault("dimension", "case b T=2N", "T", "a", "b")),
        ("case a T=1Nm; case b P=2N; x = T", Fault("unknown-name", "T", "T", cases=("b",))),
        ("case a T=1Nm, T=2Nm", Fault("argument", "T=2Nm", "T")),
        (f"{CASES}; {BAR}; check Sy=1MPa, case=strat", Fault("unknown-name", "strat", meant=("start",))),
        (f"{CASES}; {BAR}; check Sy=1MPa, case=[run, run]", Fault("argument", "run", "run")),
        (f"{CASES}; {BAR}; check Sy=1MPa, case=2", Fault("argument", "2", mend=("case=2", "case=run"))),
        (
            f"{CASES}; {BAR}; a = check Sy=1MPa, case=[run]; check Sy=1MPa, n=a.n",
            Fault("part", "check Sy=1MPa, n=a.n", "start"),
        ),
        (
            "case a d=5mm; case b d=-5mm; shaft d=d",
            Fault("out-of-range", "d", cases=("b",), limit=0, value="-5 mm"),
        ),
    ],
)
def test_a_faulty_case_is_refused(script, expected):
    assert_refused(script, expected)


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("T = 1kNm; case run; case start Tq=3kNm", Warned("case-value-unread", "Tq")),
        ("case run T=1kNm; case start T=3kNm; T = 1kNm", Warned("case-values-replaced", "T")),
    ],
)
def test_a_case_whose_value_reaches_nothing_gets_a_warning(script, expected):
    assert_warned(f"{script}; shaft d=50mm; load T=T; check Sy=300MPa", expected)


def test_a_warning_that_only_some_cases_have_names_them():
    script = "case pull P=20kN; case push P=-20kN; material E=200GPa; shaft d=20mm, length=2m; load P=P"
    (warning,) = mdsl.run(f"{script}; check Sy=300MPa").diagnostics
    assert (warning.topic, warning.cases) == ("column-buckles-first", ("push",))
    assert quotes(warning.message, "push")


def test_a_gear_with_no_hand_that_reverses_between_cases_gets_a_warning():
    line = LINE.replace(", hand=right", "")
    script = f"F = 0N; d = 40mm; place = 100mm; case ahead T=200Nm; case astern T=-200Nm; {line}; reactions"
    assert warning_on("reversed-helical-gear", script).cases == ("astern",)
