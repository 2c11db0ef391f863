"""Bearings that take thrust one way only."""

import pytest

import mdsl
from expected import assert_fault
from helpers import error

OPPOSED = "shaft d=30mm; bearing A x=0, thrust=left; bearing B x=400mm, thrust=right"


def test_each_row_pushes_on_its_own_bearing():
    run = mdsl.run(f"{OPPOSED}; force Fx=F, Fy=-1kN, x=100mm; r = reactions", F=["-2kN", "0N", "3kN"])
    assert run["r"].A.Fx.m_as("N") == pytest.approx([2000, 0, 0])
    assert run["r"].B.Fx.m_as("N") == pytest.approx([0, 0, -3000])
    assert not run.diagnostics


def test_thrust_that_no_bearing_takes_is_an_error_on_the_bearing():
    script = "bearing A x=0, thrust=left\nbearing B x=1m\nforce Fx=1kN, x=0.2m\nreactions"
    found = error(script)
    assert_fault(found, "out-of-range", "bearing A x=0, thrust=left", "right")
    assert (found.line, found.values["thrust"].m_as("kN")) == (1, pytest.approx(1))
    assert mdsl.run(script.replace("left", "right")).ok


def test_it_shares_with_a_locating_bearing_only_when_pushed():
    script = "bearing A x=0, thrust=yes; bearing B x=1m, thrust=right; force Fx=F, x=0.25m; r = reactions"
    away, toward = mdsl.run(script, F="-4kN"), mdsl.run(script, F="4kN")
    assert away["r"].A.Fx.m_as("N") == pytest.approx(4000)
    assert not away.diagnostics
    assert toward["r"].B.Fx.m_as("N") == pytest.approx(-1000)
    assert toward.diagnostics[0].topic == "shared-thrust"
