"""Lists, look-ups and rounding."""

import numpy as np
import pytest

import mdsl
from expected import assert_fault, raised
from helpers import error, value
from mdsl import Q, limits
from mdsl.calculation.parameters import Parameter
from mdsl.evaluation.lists import ValueList
from mdsl.evaluation.parameter_values import checked_value
from mdsl.units.kinds import LENGTH

TABLE = "[22, 30, 38] mm, [6, 8, 11] mm"


@pytest.mark.parametrize(
    ("script", "unit", "expected"),
    [
        (f"lookup(30mm, {TABLE})", "mm", 8),
        (f"lookup(0.1*3*100mm, {TABLE})", "mm", 8),
        (f"lookup(1mm, {TABLE})", "mm", 6),
        (f"lookup(1.25in, {TABLE})", "mm", 11),
        ("interp(122degF, [0, 100] degC, [1, 0.8])", "", 0.9),
        ("interp(1.5, [1, 2], [20, 40] degC)", "degC", 30),
        ("max([20degC, 86degF])", "degC", 30),
        ("sum(-[1,2,3] kN*[1, 2, 3]^2)", "kN", -36),
        ("sum(sqrt([4, 9]) + 1)", "", 7),
        ("sum([1, 2, 3] > 1)", "", 2),
        ("min([20mm, 1/2in, 0])", "mm", 0),
        ("ceil(0.1*3*100mm, 5mm)", "mm", 30),
        ("floor(0.3, 0.1)", "", 0.3),
        ("floor(1.3in, 1/16in)", "in", 1.25),
        ("round(-2.5)", "", -3),
        ("round(0.15, 0.1)", "", 0.2),
    ],
)
def test_values(script, unit, expected):
    assert value(script, unit) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "code", "quoted"),
    [
        (f"lookup(39mm, {TABLE})", "out-of-range", ["39 mm", "38 mm"]),
        (f"interp(21mm, {TABLE})", "out-of-range", ["21 mm", "22 mm"]),
        (f"lookup(30, {TABLE})", "dimension", []),
        ("lookup(1, [2, 1], [3, 4])", "out-of-range", ["lookup"]),
        ("lookup(1, [1, 2], [3])", "argument", [2, 1]),
        ("[1mm, 2kN]", "dimension", []),
        ("[1, 2mm]", "dimension", []),
        ("[1in, 2] mm", "dimension", []),
        ("[1, 2] + [1, 2, 3]", "dimension", [2, 3]),
        ("[[1]]", "dimension", []),
        ("round(2.5mm)", "argument", ["round"]),
        ("ceil(2mm, 0mm)", "out-of-range", ["ceil"]),
        ("max(3)", "argument", ["max"]),
        (f"[{'1, ' * limits.LIST_ITEMS}1]", "limit", [f"{limits.LIST_ITEMS:,}"]),
    ],
    ids=lambda each: str(each)[:30],
)
def test_errors(text, code, quoted):
    assert_fault(error(f"x = {text}"), code, text, *quoted)


def test_a_comma_between_digits_is_ambiguous():
    assert_fault(error("x = [1,000]"), "syntax", "1,000", topic="ambiguous")


def test_a_list_is_not_one_value():
    assert_fault(error("shaft d=[20, 30] mm"), "argument", "[20, 30] mm", "d")


def test_a_list_is_not_rows():
    rows = np.linspace(22, 38, 9)
    run = mdsl.run(f"y = interp(d, {TABLE}); z = max([d, 30mm])", d=Q(rows, "mm"))
    assert run["y"].m_as("mm") == pytest.approx(np.interp(rows, [22, 30, 38], [6, 8, 11]))
    assert run["z"].m_as("mm") == pytest.approx(np.maximum(rows, 30))


def test_a_parameter_that_takes_many():
    sizes = Parameter("sizes", LENGTH, "stock sizes", above=0, many=True)
    assert checked_value(sizes, False, Q(2, "mm")) == (Q(2, "mm"),)
    found = raised(mdsl.MdslError, checked_value, sizes, False, ValueList((Q(2, "mm"), Q(-2, "mm"))))
    assert (found.code, found.values["value"]) == ("out-of-range", Q(-2, "mm"))
