"""A script's own functions."""

import math

import pytest

import mdsl
from expected import assert_fault
from helpers import error, topics, value, warning_on, warnings
from mdsl import Q, limits
from mdsl.errors import Source
from mdsl.evaluation.expressions import Evaluator
from mdsl.interpreter.dry_run import lint
from mdsl.interpreter.loading import installed
from mdsl.interpreter.session import Session
from mdsl.language.parser import read


@pytest.mark.parametrize(
    ("script", "unit", "expected"),
    [
        ("area(d) = pi/4*d^2; area(2in)", "in^2", math.pi),
        ("k = 2; f(x) = k*x; k = 3; f(5)", "", 10),
        ("f(x) = 2*x; g(x) = f(x) + 1; f(x) = 10*x; g(3)", "", 7),
        ("f(x) = 2*x; f(x) = f(x) + 1; f(3)", "", 7),
        ("x = 100; f(x) = x; f(1) + x", "", 101),
        ("f(N) = 6 kW / N; f(100 rad/s)", "N*m", 60),
        ("f(h) = 2 mm*h; f(3 mm)", "mm^2", 6),
        ("round = 7; round(2.5) + round", "", 10),
        ("round(x) = 42; round(2.5)", "", 42),
        ("f(x) = 2*x; sum(f([1, 2] mm))", "mm", 6),
        ("spare(r) = r.n - 1; stress sx=50MPa; a = check Sy=200MPa; spare(a)", "", 3),
        ("rise(a, b) = a - b; rise(80degC, 30degC)", "delta_degC", 50),
    ],
)
def test_values(script, unit, expected):
    assert value(script, unit) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("script", "code", "marked", "topic"),
    [
        ("f(x) = f(x) + 1", "unknown-name", "f(x)", None),
        ("f(x) = g(x); g(x) = f(x)", "unknown-name", "g", None),
        ("f(x) = k*x; k = 2", "unknown-name", "k", "unknown-variable"),
        ("f(x, y) = x*y; z = f(1)", "argument", "f(1)", None),
        ("f(x, x) = x", "syntax", "x", None),
        ("f(x) = x; y = 2*f", "argument", "f", None),
        ("f(x) = x -> MPa; y = f(2mm)", "dimension", "x -> MPa", None),
    ],
)
def test_errors(script, code, marked, topic):
    assert_fault(error(script), code, marked, topic=topic)


def test_an_error_shows_the_formula_and_each_call():
    found = error("f(x) = 1/x\ng(x) = f(x - 1)\ny = g(1)")
    assert (found.line, [span.line for _, span in found.related]) == (1, [2, 3])


def test_an_error_names_its_row():
    assert error("f(x) = 1/x; y = f(z)", z=Q([1, 2, 0])).row == 2


@pytest.mark.parametrize("head", ["d = ? mm; bore(x) = 0.6*x", "d = ? mm; bore(x) = 0.3*x + 0.3*d"])
def test_a_function_of_the_unknown(head):
    run = mdsl.run(f"{head}; shaft d=d, di=bore(d); load T=1kNm; solve tresca Ss=50MPa; b = bore(d)")
    d = (16e6 / (math.pi * 50 * (1 - 0.6**4))) ** (1 / 3)
    assert run["b"].m_as("mm") == pytest.approx(0.6 * d)


def chain(count, body):
    return "f0(x) = x\n" + "".join(f"f{n + 1}(x) = {body.format(f'f{n}(x)')}\n" for n in range(count))


def test_limits():
    wide = error(chain(40, "{0} + {0}"))
    assert_fault(wide, "limit", "f11(x) = f10(x) + f10(x)", "f11", f"{limits.FUNCTION_STEPS:,}")
    deep = error(chain(limits.CALL_DEPTH, "{0} + 1"))
    assert_fault(deep, "limit", "f50(x) = f49(x) + 1", limits.CALL_DEPTH)
    assert value(chain(limits.CALL_DEPTH - 1, "{0} + 1") + ";f49(1)") == 50
    many = error(chain(10, "{0} + {0}") + "y = f10(1)\n" * 100)
    assert_fault(many, "limit", "y = f10(1)", f"{limits.SCRIPT_CALL_STEPS:,}")


def test_warnings_reach_through_a_function():
    assert "converted-twice" in topics("rim(d, w) = pi*d*w; v = rim(1m, 100rpm)")
    assert "temperature-as-rise" in topics("grow(t) = 12e-6/K*t; t = 80degC -> K; e = grow(t)")
    stale = warning_on("stale-value", "k = 1; f(x) = k*x; k = 2; stress sx=f(5MPa); check Sy=9MPa")
    assert stale.span.text == "k = 2"
    assert not warnings("x = 1; f(x) = 2*x; x = 2; stress sx=f(2MPa); check Sy=9MPa")


def test_nested_calls_on_kelvin_are_worked_out_once():
    assert value("f(t) = t + 1 K; " + "f(" * 40 + "300 K" + ")" * 40, "K") == 340
    assert value("same(t) = t\n" + chain(30, "same({0})") + ";f30(300 K)", "K") == 300


def test_the_unit_and_the_calls_for_the_working():
    script = read(Source("", "f(x) = 2*x -> in; g(x) = f(x) + f(1in) -> ft; g(2in)"))
    variables = {}
    evaluator = Evaluator(variables, pytest.fail)
    for each in script.statements[:2]:
        variables[each.name.name] = evaluator.function_from(each.value)
    (shown,) = script.statements[2].items
    assert evaluator.shown_in(shown) == "ft"
    assert [each.value.m_as("in") for each in evaluator.calls_in(shown)] == pytest.approx([4, 2, 6])


def test_lint_gives_one_error_for_one_mistake():
    script = "g(x) = x + zz\nk(x) = g(x)\nw = g(1) + k(1)\nf(x) = 2*x\nd = ? mm\ny = f(d) + 1kN"
    assert [each.line for each in lint(Session(installed()), Source("", script))] == [1, 6]
