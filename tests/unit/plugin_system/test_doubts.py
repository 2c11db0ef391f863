"""A plugin's doubts are put to every check by the one driver."""

import pytest

import mdsl
from expected import assert_fault
from mdsl.plugin import Doubt

BAR = "section rect b=10mm, h=10mm"  # 100 mm^2, so 10 kN gives 100 MPa
DEFINITIONS = """
from dataclasses import replace

doubt = partial(Doubt, name="mine", what="something worse", help="avoid it")

def weaker(case, check):
    material = case.part.material
    values = {name: 0.8 * value for name, value in material.values.items()}
    return case._replace(part=replace(case.part, material=replace(material, values=values)))
"""
BY_CHANGE = "doubt(change=weaker)"
BY_ESTIMATE = "doubt(estimate=lambda check: [Estimate(0.8 * check.margin * check.required)])"


@pytest.fixture(params=[BY_CHANGE, BY_ESTIMATE])
def warned(request, plugins):
    plugins.add(DEFINITIONS, doubts=request.param)
    return lambda script, **overrides: plugins.run(script, **overrides).diagnostics


def test_only_a_pass_that_would_fail_is_warned_of(warned):
    script = f"{BAR}; load P=10kN; check Sy={{}}MPa"
    (warning,) = warned(script.format(110))
    assert (warning.code, warning.topic) == ("left-out", "mine")
    assert warning.values["n"] == pytest.approx(0.8 * 1.1)
    assert not warned(script.format(90)) and not warned(script.format(130))


def test_the_warning_names_the_row_and_the_case(warned):
    (in_row,) = warned(f"{BAR}; load P=F; check Sy=110MPa", F=mdsl.Q([1, 20, 10], "kN"))
    assert in_row.row == 2
    (in_case,) = warned(f"F = 1kN; case idle; case peak F=10kN; {BAR}; load P=F; check Sy=110MPa")
    assert in_case.cases == ("peak",)


def test_a_doubt_is_put_to_a_criterion_at_its_solved_size(warned):
    script = "material E=200GPa; shaft d=?, length=1m; force Fy=-9kN, x=1m; solve deflection limit=50mm"
    (warning,) = warned(script)
    assert warning.values["n"] == pytest.approx(0.8, rel=1e-4)


def test_a_doubt_that_raises_is_named(plugins):
    plugins.add(DEFINITIONS, doubts="doubt(estimate=lambda check: [1 / 0])")
    found = plugins.diagnostic(f"{BAR}; load P=10kN; check Sy=110MPa")
    assert_fault(found, "plugin", "check Sy=110MPa", "mine", "ZeroDivisionError")


def test_a_doubt_needs_one_worse_reading():
    with pytest.raises(TypeError):
        Doubt(name="empty", what="x", help="y")
