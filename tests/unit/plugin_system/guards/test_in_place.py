"""An array that a plugin is given is the script's own, so `a *= 2` must not reach the script."""

import pytest

import mdsl
from expected import assert_fault

SIZES = mdsl.Q([1, 2], "m")
DEFINITIONS = """
SIZE = (Parameter("gap", LENGTH, "size", required=True),)

def doubled(value):
    value *= 2
    return value

def converted(value):
    value.ito("mm")
    return value

def load(given, context):
    return PointLoad(MIDDLE, Fy=doubled(given["gap"]) * Q(1, "N/m"))

def scratch(size, *_):
    return Concentration(Kt=1 + doubled(size["gap"]) / MIDDLE)
"""


@pytest.fixture
def plugins(plugins):
    return plugins.add(
        DEFINITIONS,
        commands='command(role="load", parameters=SIZE, place=load)',
        functions="function(evaluate=doubled)",
        notches='NotchType(name="mine", help="", parameters=SIZE, concentration=scratch)',
        criteria="""
            criterion(parameters=SIZE, assess=lambda part, given, work: Verdict(si(doubled(given["gap"])))),
            criterion(name="twist", assess=lambda part, *_: Verdict(si(doubled(part.resultants.T)))),
            criterion(name="inmm", parameters=SIZE, assess=lambda _, given, work: Verdict(si(converted(given["gap"])))),
        """,
    )


@pytest.mark.parametrize(
    ("script", "marked", "name"),
    [
        ("mine gap=a; reactions", "mine gap=a", "gap"),
        ("check mine gap=a", "check mine gap=a", "gap"),
        ("solve mine gap=?, n=a/(1 m)", "solve mine gap=?, n=a/(1 m)", "gap"),
        ("load T=a*1N; check twist", "load T=a*1N", "T"),
        ("shaft d=9mm; notch mine gap=a; load P=1N; check rankine Sut=1GPa", "notch mine gap=a", "gap"),
    ],
)
def test_a_change_in_place_is_an_error(plugins, script, marked, name):
    assert_fault(plugins.diagnostic(script, a=SIZES), "plugin", marked, name)


def test_a_change_of_unit_is_none(plugins):
    assert plugins.run("r = check inmm gap=a", a=SIZES)["r"].n.magnitude == pytest.approx([1, 2])


def test_a_function_gets_its_own_copy(plugins):
    assert plugins.run("b = mine(a) + a", a=SIZES)["b"].m_as("m") == pytest.approx([3, 6])
