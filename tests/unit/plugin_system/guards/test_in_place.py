"""An array that a plugin is given is the script's own, so `a *= 2` must not reach the script."""

import pytest

import mdsl

SIZES = mdsl.Q([1, 2], "m")
DEFINITIONS = """
def doubled(value):
    value *= 2
    return value

def converted(value):
    value.ito("mm")
    return value

def load(given, context):
    return PointLoad(MIDDLE, Fy=doubled(given["a"]) * Q(1, "N/m"))

def scratch(size, *_):
    return Concentration(Kt=1 + doubled(size["a"]) / MIDDLE)
"""


@pytest.fixture
def plugins(plugins):
    return plugins.add(
        DEFINITIONS,
        commands='command(role="load", parameters=SIZE, place=load)',
        functions="function(evaluate=doubled)",
        notches='NotchType(name="mine", help="", parameters=SIZE, concentration=scratch)',
        criteria="""
            criterion(parameters=SIZE, assess=lambda part, given, work: Verdict(si(doubled(given["a"])))),
            criterion(name="twist", assess=lambda part, *_: Verdict(si(doubled(part.resultants.T)))),
            criterion(name="inmm", parameters=SIZE, assess=lambda _, given, work: Verdict(si(converted(given["a"])))),
        """,
    )


@pytest.mark.parametrize(
    ("script", "name"),
    [
        ("mine a=a; reactions", "a"),
        ("check mine a=a", "a"),
        ("solve mine a=?, n=a/(1 m)", "a"),
        ("load T=a*1N; check twist", "T"),
        ("shaft d=9mm; notch mine a=a; load P=1N; check rankine Sut=1GPa", "a"),
    ],
)
def test_a_change_in_place_is_an_error(plugins, script, name):
    assert f"changed the value of {name}" in plugins.error(script, a=SIZES)


def test_a_change_of_unit_is_none(plugins):
    assert plugins.run("r = check inmm a=a", a=SIZES)["r"].n.magnitude == pytest.approx([1, 2])


def test_a_function_gets_its_own_copy(plugins):
    assert plugins.run("b = mine(a) + a", a=SIZES)["b"].m_as("m") == pytest.approx([3, 6])
