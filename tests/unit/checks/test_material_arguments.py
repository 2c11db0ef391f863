"""A property that a plugin adds to materials stands for a rule's own argument of that name."""

import pytest

import mdsl
from expected import Fault, assert_refused
from helpers import last
from mdsl import Q
from mdsl.plugin import Part

PLUGIN = """
from mdsl.plugin import *

@hookimpl
def mdsl_properties():
    return [Parameter(name, STRESS, "strength", above=0) for name in ("Se", "Sa", "Sb", "Sd", "k")]

def assess(part, given, work):
    fields = {name: given[name] for name in ("Sa", "Sb", "k")}
    return Verdict(Q(2), fields | {"Sd": lambda: part.material.need("Sd", "probe")})

@hookimpl
def mdsl_criteria():
    parameters = (
        Parameter("Sa", STRESS, "first strength", required=True, most=Q(500, "MPa")),
        Parameter("Sb", STRESS, "second strength", Q(7, "MPa")),
        Parameter("k", NUMBER, "a factor that only shares its name with a property", 3),
    )
    return [Criterion(name="probe", help="", parameters=parameters, assess=assess)]
"""


@pytest.fixture(scope="module")
def plugins(tmp_path_factory):
    path = tmp_path_factory.mktemp("plugin") / "strengths.py"
    path.write_text(PLUGIN)
    return [path]


@pytest.mark.parametrize(("stated", "limit"), [("", 150), ("Se=100MPa", 100)])
def test_an_endurance_limit_reaches_goodman(plugins, stated, limit):
    script = f"material Sut=600MPa, Se=150MPa; cycle sx_a=50MPa, sx_m=60MPa; check goodman {stated}"
    result = last(script, plugins=plugins)
    assert result.n.magnitude == pytest.approx(1 / (50 / limit + 60 / 600))
    assert ("Se = 150 MPa is taken from the material" in result.assumptions) == (not stated)


def test_the_material_comes_before_a_default_and_meets_a_required_argument(plugins):
    result = last("material Sa=5MPa, Sb=6MPa, k=9MPa; check probe", plugins=plugins)
    assert (result.Sa, result.Sb, result.k) == (Q(5, "MPa"), Q(6, "MPa"), 3)
    result = last("check probe Sa=4MPa, k=2, Sd=8MPa", plugins=plugins)
    assert (result.Sa, result.Sb, result.k, result.Sd) == (Q(4, "MPa"), Q(7, "MPa"), 2, Q(8, "MPa"))
    assert mdsl.check(Part(), "probe", plugins=plugins, Sa="4 MPa", Sd="8 MPa").Sd == Q(8, "MPa")


def test_the_argument_is_still_required_and_held_to_its_limits(plugins):
    assert_refused("check probe", Fault("argument", "check probe", "Sa"), plugins=plugins)
    too_high = Fault("out-of-range", "check probe", "Sa", limit="500 MPa", value="600 MPa")
    assert_refused("material Sa=600MPa; check probe", too_high, plugins=plugins)
