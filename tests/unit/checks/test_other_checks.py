"""A warning asks for a check of buckling only where the script lacks it."""

import pytest

import mdsl
from helpers import warnings

STEEL = "material E=207GPa, Sy=300MPa, density=7850kg/m^3; "
SPAN = "bearing x=0; bearing x=1m; force Fx=-F, x=1m; "
# Euler's load is 16 kN, and the bar would yield at 94 kN.
COLUMN = f"F = 10kN; {STEEL}shaft d=20mm, length=1m; {SPAN}"
CASES = COLUMN.replace("F = 10kN", "case run F=8kN; case jam F=10kN")
SIZED = COLUMN.replace("shaft d=20mm", "d = ? mm; shaft d=d")


@pytest.mark.parametrize(
    "script",
    [
        COLUMN + "check vonmises; check buckling",
        COLUMN + "b = check buckling; reactions; k = 2; a = check vonmises",
        CASES + "check vonmises; check buckling",
        CASES + "check vonmises case=jam; check buckling case=jam",
        CASES + "check buckling case=[run]; check vonmises; check buckling case=jam",
        SIZED + "check vonmises; check buckling n=2; solve",
        SIZED + "check vonmises; solve buckling n=2",
    ],
)
def test_a_column_that_is_checked_gets_no_warning(script):
    assert not warnings(script)


@pytest.mark.parametrize(
    "script",
    [
        COLUMN + "check vonmises; check tresca",
        COLUMN + "check buckling; force Fx=-20kN, x=1m; check vonmises",
        COLUMN + "check vonmises; clear loads; force Fx=-1kN, x=1m; check buckling",
        COLUMN + f'check vonmises; part "other"; {STEEL}shaft d=50mm, length=1m; {SPAN}check buckling',
        COLUMN + "check buckling; selfweight; check vonmises",
    ],
)
def test_a_check_of_other_loads_or_another_part_does_not_serve(script):
    asked = {(each.topic, each.asks_for_check) for each in mdsl.run(script).diagnostics}
    assert ("column-buckles-first", "buckling") in asked


def test_the_case_that_is_not_checked_keeps_its_warning():
    (found,) = mdsl.run(CASES + "check vonmises; check buckling case=run").diagnostics
    assert (found.topic, found.cases) == ("column-buckles-first", ("jam",))


def test_the_growth_of_deflection_is_told_without_asking_for_the_check():
    found = mdsl.run(COLUMN + "force Fy=10N, x=0.5m; deflection; check buckling").diagnostics
    assert "deflection-under-compression" in [each.topic for each in found]
    assert not any(each.asks_for_check for each in found)
