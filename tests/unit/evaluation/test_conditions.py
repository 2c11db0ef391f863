"""Comparisons, and, or, not, if and assert."""

import math

import numpy as np
import pytest

import mdsl
from expected import assert_fault, quotes
from helpers import error, fault, value
from mdsl import Q
from mdsl.errors import Source
from mdsl.evaluation.expressions import Evaluator, Variable
from mdsl.language.parser import read


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("1in == 25.4mm", 1),
        ("1in != 25.4mm", 0),
        ("1in < 25.4mm", 0),
        ("32degF >= 0degC", 1),
        ("1 > 2 and 1 > 2 or 3 > 2", 1),
        ("not 1 > 2 and 1 > 2", 0),
        ("a = 1; b = 0; a and not b", 1),
        ("z = 0; z != 0 and 1/z > 2", 0),
        ("z = 0; if(z == 0, 7, 1/z)", 7),
        ("and = 4; or = 1; not = 2; if = 3; and + or + not - if", 4),
        ("not = 5; not - 1", 4),
        ("(1 < 2\n and 2 < 3)", 1),
    ],
)
def test_values(script, expected):
    assert value(script) == expected


@pytest.mark.parametrize(
    ("script", "code", "marked"),
    [
        ("assert 0.4", "out-of-range", "0.4"),
        ("x = if(2mm, 1, 2)", "dimension", "2mm"),
        ("assert [1, 2] > 0", "dimension", "assert [1, 2] > 0"),
    ],
)
def test_errors(script, code, marked):
    assert fault(script) == (code, marked)


@pytest.mark.parametrize(
    ("script", "marked", "advice"), [("x = 1 < 2 < 3", "<", "x < b"), ("x = 1; assert x = 1", "x", "==")]
)
def test_a_comparison_that_cannot_be_read_gets_an_example(script, marked, advice):
    found = error(script)
    assert_fault(found, "syntax", marked, topic="unexpected")
    assert quotes(found.help, advice)


def test_each_row_takes_its_own_branch():
    script = "f(x) = 1mm/x; y = if(z == 0, 1in, if(z < 0, 0, f(sqrt(z)))); c = z != 0 and 1/z > 0.3"
    run = mdsl.run(script, z=Q([4, 0, -1, 1]))
    assert run["y"].m_as("mm") == pytest.approx([0.5, 25.4, 0, 1])
    assert list(run["c"].magnitude) == [0, 0, 0, 1]
    assert error("y = if(z > 0, 1/(z - 1), 0)", z=Q([4, 0, -1, 1])).row == 3


def test_a_branch_reads_the_rows_of_a_result():
    script = "stress sx=s; a = check Sy=100MPa; n(r) = r.n; y = if(s > 30MPa, a.n + n(a), 0)"
    assert mdsl.run(script, s=Q([50, 10, 100], "MPa"))["y"].magnitude == pytest.approx([4, 0, 2])


def test_a_branch_on_the_unknown():
    script = """d = ? mm; shaft d=d; load T=T*if(d > 40mm, 2*sqrt(d - 40mm)/sqrt(d - 40mm), 1)
    solve tresca Ss=50MPa"""
    found = mdsl.run(script, T=Q([100, 2000], "N*m"))["d"].m_as("mm")
    assert found == pytest.approx([(16 * torque / (math.pi * 50)) ** (1 / 3) for torque in (1e5, 4e6)])


def asserted(text, **variables):
    (statement,) = read(Source("", text), variables).statements
    return Evaluator(variables, pytest.fail).asserted(statement)


@pytest.mark.parametrize(
    "condition",
    ["x > 2", "x >= 2", "x != 2", "not x <= 2", "x > 1 and x < 3", "x == 0 or 1/x > 0.4", "x - 2 >= 0"],
)
def test_the_margin_reaches_one_just_where_the_condition_holds(condition):
    rows = [-1, 0, 1, 2, 2.5, 3]
    found = asserted(f"assert {condition}", x=Variable(Q(rows)))
    expected = [eval(condition, {"x": x}) for x in rows]
    assert list(found.ok) == list(found.margin >= 1) == expected
    assert np.all(found.margin >= 0)


def test_the_margin_of_an_equation_passes_through_one():
    x = Variable(Q([1, 3, 5]))
    assert asserted("assert x == 3", x=x).margin == pytest.approx([0.5, 1, 1.25])
    assert asserted("assert x - 3 == 0", x=x).margin == pytest.approx([0.5, 1, 1.25])


@pytest.mark.parametrize("text", ["t >= 60 min -> hr", "t -> hr >= 60 min", "t >= 1 hr"])
def test_the_units_to_show(text):
    found = asserted(f'assert {text}, "long enough"', t=Variable(Q(7200, "s")))
    assert (found.left_in, found.right_in, found.text) == ("hr", "hr", "long enough")
    assert (found.left.magnitude, found.right.magnitude) == pytest.approx((2, 1))


def test_pi_in_a_condition_makes_no_radians():
    assert fault("A = pi*4mm^2; a = if(A > 9mm^2, 20, 30); y = cos(a)") == ("dimension", "cos(a)")
    assert value("cos(if(2 > 1, pi, 0))") == -1
