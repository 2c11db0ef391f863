"""Lists, look-ups and rounding."""

import numpy as np
import pytest

import mdsl
from helpers import error, value, words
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
    ("script", "expected"),
    [
        (f"x = lookup(39mm, {TABLE})", "past the last key"),
        (f"x = interp(21mm, {TABLE})", "below the first key"),
        (f"x = lookup(30, {TABLE})", "cannot compare"),
        ("x = lookup(1, [2, 1], [3, 4])", "must rise"),
        ("x = lookup(1, [1, 2], [3])", "2 keys but 1"),
        ("x = [1mm, 2kN]", "a length and a force"),
        ("x = [1, 2mm]", "unit"),
        ("x = [1in, 2] mm", "plain numbers"),
        ("x = [1, 2] + [1, 2, 3]", "differ in length"),
        ("x = [[1]]", "cannot hold a list"),
        ("x = [1,000]", "ambiguous"),
        ("x = round(2.5mm)", "needs a step"),
        ("x = ceil(2mm, 0mm)", "positive"),
        ("x = max(3)", "one list"),
        ("shaft d=[20, 30] mm", "not a list"),
        (f"x = [{'1, ' * limits.LIST_ITEMS}1]", "too long"),
    ],
    ids=lambda text: text[:30],
)
def test_errors(script, expected):
    assert expected in words(error(script))


def test_a_list_is_not_rows():
    rows = np.linspace(22, 38, 9)
    run = mdsl.run(f"y = interp(d, {TABLE}); z = max([d, 30mm])", d=Q(rows, "mm"))
    assert run["y"].m_as("mm") == pytest.approx(np.interp(rows, [22, 30, 38], [6, 8, 11]))
    assert run["z"].m_as("mm") == pytest.approx(np.maximum(rows, 30))


def test_a_parameter_that_takes_many():
    sizes = Parameter("sizes", LENGTH, "stock sizes", above=0, many=True)
    assert checked_value(sizes, False, Q(2, "mm")) == (Q(2, "mm"),)
    with pytest.raises(mdsl.MdslError, match="positive"):
        checked_value(sizes, False, ValueList((Q(2, "mm"), Q(-2, "mm"))))
