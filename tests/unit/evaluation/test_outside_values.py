"""Values that cross between mdsl and a Python caller keep their meaning, and are not shared."""

import math
from contextlib import suppress

import numpy as np
import pandas as pd
import pint
import pint_pandas  # noqa: F401
import pytest

import mdsl
from expected import raised
from mdsl import Q
from mdsl.plugin import Material, Part, PointLoad, Segment, Support
from mdsl.results.result import has_rows

THEIRS = pint.UnitRegistry()
INCHES = {
    "ours": Q([5, 10], "in"),
    "theirs": THEIRS.Quantity([5, 10], "inch"),
    "list": [Q(5, "in"), THEIRS.Quantity(254, "mm")],
    "column": pd.Series([5.0, 10.0], dtype="pint[inch]"),
    "column's array": pd.Series([5, 10], dtype="pint[inch]").array,
    "column of objects": pd.Series([Q(5, "in"), Q(10, "in")], dtype=object),
}


@pytest.mark.parametrize("form", INCHES)
def test_a_value_with_a_unit_is_converted_and_never_relabelled(form):
    value = INCHES[form]
    assert Q(value, "mm").magnitude == pytest.approx([127, 254])
    assert Q(value).m_as("mm") == pytest.approx([127, 254])
    assert mdsl.run("y = x", x=value)["y"].m_as("mm") == pytest.approx([127, 254])
    assert raised(mdsl.ScriptError, Q, value, "N").code == "dimension"


def test_single_values_and_plain_columns():
    assert Q(Q(5, "in"), "mm").magnitude == pytest.approx(127)
    assert Q(THEIRS.Quantity(25, "Hz"), "rpm").magnitude == pytest.approx(1500)
    assert Q(pd.Series([5, 10]), "mm").magnitude.tolist() == [5, 10]


class OtherLibrarysArray(np.ndarray):
    units = object()


@pytest.mark.parametrize(
    "value",
    [
        np.ones(2).view(OtherLibrarysArray),
        pd.Series(pd.to_timedelta([1, 2], unit="h")),
        pd.DataFrame({"d": INCHES["column"]}),
        pd.Series([5.0, None], dtype="pint[inch]"),
        THEIRS.Quantity(20, "dB"),
        [Q(30, "deg"), 45],
        [Q(20, "degC"), THEIRS.Quantity(20, "delta_degC")],
        [[Q(5, "in")], [Q(6, "in")]],
    ],
    ids=range(8),
)
def test_a_unit_that_cannot_be_read_is_refused(value):
    with pytest.raises(mdsl.ScriptError):
        mdsl.run("y = x", x=Q(value))
    with pytest.raises(mdsl.ScriptError):
        mdsl.run("y = x", x=value)


@pytest.mark.parametrize(("rise", "name"), [(20, "delta_degC"), (36, "delta_degF"), (20, "K"), (36, "degR")])
def test_another_registrys_temperature_difference_stays_a_difference(rise, name):
    run = mdsl.run("strain = rise * 12e-6 / (1 kelvin)", rise=THEIRS.Quantity(rise, name))
    assert run["strain"].magnitude == pytest.approx(240e-6)
    assert run["rise"].m_as("kelvin") == pytest.approx(20)


def working(result):
    return [] if has_rows(result) else [result.steps, result.charts]


def spoil(value):
    """Change in place whatever can be changed."""
    if isinstance(value, mdsl.Result):
        for name in value.fields:
            spoil([value[name], value.field(name)])
        spoil([value.ok, value.required, working(value)])
    elif isinstance(value, pint.Quantity):
        value.ito_root_units()
        value *= -3
        value += type(value)(1.0, value.units)
    elif isinstance(value, np.ndarray):
        value[...] = 1
    elif isinstance(value, list | tuple | dict):
        for each in value.values() if isinstance(value, dict) else value:
            spoil(each)
        with suppress(AttributeError):
            value.clear()


def everything(run):
    fields = [{name: each[name] for name in each.fields} for each in run.results]
    return repr([run, run.passed, run.variables, fields, [(r.ok, working(r)) for r in run.results]])


@pytest.mark.parametrize("torque", [Q(500, "N*m"), Q([500, 5000], "N*m")], ids=["one", "rows"])
def test_a_caller_cannot_change_a_run_or_a_later_one(torque):
    script = """
        material "AISI 1045 CD"; shaft d=50mm; load T=T; a = check tresca n=2; s = a.tau -> ksi
        clear loads; cycle Ma=T; check goodman finish=machined
    """
    run = mdsl.run(script, T=torque)
    before = everything(run)
    spoil([run["s"], run["T"], run.variables, run.passed, run.results])
    assert everything(run) == before
    assert everything(mdsl.run(script, T=torque)) == before


def test_a_check_reads_the_part_as_it_stands_then():
    forces = np.array([-400.0, -800.0])
    part = Part(
        segments=(Segment(mdsl.section("round", d="20 mm")),),
        material=Material({"Sy": Q(300, "MPa")}),
        supports=(Support("A", Q(0, "m")), Support("B", Q(1, "m"))),
        point_loads=(PointLoad(Q(0.5, "m"), Fy=Q(forces, "N")),),
    )
    first = mdsl.check(part, "vonmises")
    forces *= 10
    second = mdsl.check(part, "vonmises")
    n = 300 * math.pi * 20**3 / 32 / np.array([1e5, 2e5])
    assert first.n.magnitude == pytest.approx(n)
    assert first.M.m_as("N*m") == pytest.approx([100, 200])
    assert second.n.magnitude == pytest.approx(n / 10)
