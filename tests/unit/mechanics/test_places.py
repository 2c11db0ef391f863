"""The table of critical places, and notches that run along a length."""

from dataclasses import replace

import numpy as np
import pytest

from expected import Fault, raising
from helpers import last
from mdsl import ScriptError
from mdsl.plugin import Notch, Q, Survey, Working, si
from mdsl.results.result import details, tables_of

SHAFT = "shaft d=30mm, length=100mm; step d=40mm, length=300mm; bearing A x=0; bearing B x=400mm"


def bending_n(moment, d, factor=1):
    return 300e6 * np.pi * d**3 / (32 * moment * factor)


def test_each_notch_step_load_and_support_has_a_row():
    result = last(
        f"{SHAFT}; notch Kt=2, x=100mm; force F Fy=-4kN, x=200mm; check Sy=300MPa, notch=apply, shear=none"
    )
    (table,) = tables_of(result)
    assert [row[0] for row in table.rows] == ["bearing A", "notch", "force F", "bearing B"]
    assert [row[-1].n for row in table.rows[1:3]] == pytest.approx(
        [bending_n(200, 0.03, 2), bending_n(400, 0.04)]
    )
    assert table.worst == 1


def test_a_worst_place_between_the_loads_has_a_row():
    (table,) = tables_of(
        last("shaft d=40mm; bearing x=0; bearing x=1m; distributed wy=-8kN/m; check Sy=300MPa")
    )
    worst = table.rows[table.worst]
    assert (si(worst[1]), worst[-1].n) == pytest.approx((0.5, bending_n(1000, 0.04)))


def along(start, end, x=None):
    part = details(last(f"{SHAFT}; force Fy=-4kN, x=200mm; principal")).answer.part
    part = replace(part, notches=(Notch(given={"Kt": Q(3.0)}, x=Q(start, "mm"), end=Q(end, "mm")),))
    (worst,) = Survey(part, Working(), x).worst(
        lambda station: si(station.loads.M) * (3 if station.notch else 1)
    )
    return worst.x.m_as("mm"), worst.notch is not None


@pytest.mark.parametrize(("start", "end", "x"), [(100, 150, 150), (150, 300, 200), (250, 350, 250)])
def test_a_notch_with_a_length_is_examined_all_along(start, end, x):
    assert along(start, end) == (pytest.approx(x), True)


@pytest.mark.parametrize(("x", "is_notched"), [(170, True), (320, False)])
def test_a_named_section_has_the_notch_only_within_its_length(x, is_notched):
    assert along(150, 300, Q(x, "mm")) == (pytest.approx(x), is_notched)


def test_a_notch_cannot_run_across_a_step():
    with raising(ScriptError, Fault("out-of-range", None)):
        along(50, 150)
    assert along(110, 150) == (pytest.approx(150), True)
