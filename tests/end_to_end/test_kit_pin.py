"""The kit's command, criterion and function work wherever built-in ones do."""

import math

import pytest

from expected import assert_fault
from helpers import ROOT, strict_json
from mdsl.interfaces.completion import complete
from mdsl.interpreter.loading import catalog_with

PIN = ROOT / "examples/plugin_kit/mdsl_kit/pin.py"
SCRIPT = "T = 300 Nm; shaft d=40mm; load T=T; p = pin P d={}, Su=shear_of(600MPa); a = {} pin n=1.5"
BREAKS = 402 * math.pi / 4 * 6**2 * 40 / 1000


@pytest.fixture
def kit(cli):
    return lambda *arguments: cli(*arguments, "--plugin", PIN)


def test_it_is_short():
    assert len(PIN.read_text().splitlines()) < 60


def test_in_solve(kit):
    pin, solved = strict_json(kit("-c", SCRIPT.format("?", "solve") + ", round=1mm", "--json").out)["results"]
    assert solved["fields"]["value"]["value"] == pytest.approx(6)
    assert pin["fields"]["breaks"]["value"] == pytest.approx(BREAKS)


def test_a_pin_that_is_never_sized_is_an_error(kit):
    done = kit("-c", "shaft d=40mm; pin d=?, Su=400MPa")
    assert done.status == 2
    assert_fault(done.diagnostics.error, "unsolved", "pin d=?, Su=400MPa", "d")


def test_in_a_table(kit):
    done = kit("-c", SCRIPT.format("6mm", "check"), "--sweep", "T=300Nm:400Nm:100Nm", "--json")
    worst = strict_json(done.out)["table"]["worst"]
    assert [each["n"]["a.n"] for each in worst] == pytest.approx([BREAKS / 400])


def test_in_steps_and_reports(kit, tmp_path):
    done = kit("-c", SCRIPT.format("6mm", "check"), "--steps", "--report", "out.md")
    assert "Tb = Su*pi/4*d^2*D" in done.out and "breaks = 454.7 N·m" in done.out
    assert "torque that shears it" in (tmp_path / "out.md").read_text("utf-8")


def test_in_help(kit):
    assert all(
        each in kit("help", "pin").out for each in ("pin [NAME]", "ultimate shear strength", "check pin")
    )
    assert "shear_of(Sut)" in kit("help", "shear_of").out
    assert "shear_of" in kit("plugins").out


@pytest.mark.parametrize(
    ("typed", "offered"),
    [("pi", "pin"), ("pin d=5mm, S", "Su="), ("check p", "pin"), ("x = she", "shear_of(")],
)
def test_in_completion(typed, offered):
    assert offered in [each.text for each in complete(catalog_with([PIN]), {}, typed)[1]]
