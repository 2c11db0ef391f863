"""Calls of a function that a plugin declares."""

import math

import numpy as np
import pytest

from expected import assert_fault, raised
from mdsl.calculation.functions import BUILT_IN_FUNCTIONS
from mdsl.errors import PluginError, ScriptError
from mdsl.evaluation.expressions import Evaluator, Variable
from mdsl.language.parser import parse_expression
from mdsl.plugin import Function, Parameter, Q
from mdsl.units.kinds import LENGTH

RING = Function(
    name="ring",
    help="The area of a ring.",
    parameters=(
        Parameter("d", LENGTH, "diameter", above=0),
        Parameter("di", LENGTH, "bore", default=Q(0, "mm")),
    ),
    evaluate=lambda d, di: np.pi / 4 * (d**2 - di**2),
)


def evaluated(text, function=RING):
    functions = {**BUILT_IN_FUNCTIONS, function.name: function}
    evaluator = Evaluator({"rows": Variable(Q([2, 4], "mm"))}, pytest.fail, functions=functions)
    return evaluator.shown(parse_expression(text, "test")).value


def test_a_function_takes_defaults_mixed_units_and_rows():
    assert evaluated("ring(1 in, 12.7 mm)").m_as("in^2") == pytest.approx(3 * math.pi / 16)
    assert evaluated("ring(rows)").m_as("mm^2") == pytest.approx([math.pi, 4 * math.pi])


@pytest.mark.parametrize(
    ("text", "code", "name"),
    [
        ("ring(2 N)", "dimension", "d"),
        ("ring(-rows)", "out-of-range", "d"),
        ("ring(1m, 1m, 1m)", "argument", "ring"),
    ],
)
def test_arguments_are_checked(text, code, name):
    assert_fault(raised(ScriptError, evaluated, text), code, text, name)


@pytest.mark.parametrize(
    "evaluate", [lambda x: 1 / 0, lambda x: x * np.nan, lambda x: "a", lambda x: None, lambda x: np.ones(3)]
)
def test_a_faulty_function_is_named(evaluate):
    found = raised(PluginError, evaluated, "odd(rows)", Function(name="odd", help="", evaluate=evaluate))
    assert_fault(found, "plugin", "odd(rows)", "odd")


def test_a_function_may_not_drop_rows():
    found = raised(
        PluginError, evaluated, "odd(rows)", Function(name="odd", help="", evaluate=lambda x: x[:1])
    )
    assert_fault(found, "plugin", "odd(rows)", "odd")
    assert len(evaluated("odd(rows)", Function(name="odd", help="", evaluate=lambda x: x[:]))) == 2


def test_a_temperature_arrives_in_kelvin():
    double = Function(name="double", help="", evaluate=lambda t: 2 * t)
    assert evaluated("double(20 degC)", double).m_as("kelvin") == pytest.approx(586.3)
    assert evaluated("double(9 delta_degF) -> degC", double).m_as("delta_degC") == pytest.approx(10)


@pytest.mark.parametrize("function", BUILT_IN_FUNCTIONS.values(), ids=list(BUILT_IN_FUNCTIONS))
def test_each_built_in_example_runs(function):
    assert np.isfinite(evaluated(function.example).magnitude)
