"""Discs, helical gears, thrust bearings, and how a part is held."""

import math

import numpy as np
import pytest

import mdsl
from expected import Fault, Warned, assert_refused, assert_warned
from helpers import ONE_LINER, last, topics, warnings
from mdsl import Q

LINE = "material E=200GPa, G=80GPa, Sy=500MPa; shaft d=35mm, length=260mm; bearing A x=0; bearing B x=200mm"
DRIVE = "torque x=0, T=balance; gear x=260mm, d=250mm, angle=0"
THRUST = 2 * 400 / 0.25 * math.tan(math.radians(25))
BOTH_WAYS = Q(np.array([400.0, -400.0]), "N*m")


@pytest.mark.parametrize(
    "element",
    [
        "disc x=100mm",
        "gear x=100mm, d=0.1m, T=0, angle=0",
        "sprocket x=100mm, d=0.1m, T=0, angle=0",
        "pulley x=100mm, d=0.1m, F1=0, F2=0, angle=0",
    ],
)
@pytest.mark.parametrize("amount", ["mass=10kg", "weight=98.0665N", "mass=22.0462262lbm"])
def test_a_mass_weighs_on_the_shaft(element, amount):
    assert last(f"{LINE}; {element}, {amount}; reactions").A.Fy.m_as("N") == pytest.approx(98.0665 / 2)


@pytest.mark.parametrize(("hand", "sign"), [("right", -1), ("left", 1)])
def test_thrust_follows_the_torque_and_the_hand(hand, sign):
    run = mdsl.run(f"{LINE}; {DRIVE}, T=T, helix=25deg, hand={hand}; r = reactions", T=BOTH_WAYS)
    thrust = sign * np.array([THRUST, -THRUST])
    np.testing.assert_allclose(run["r"].A.Fx.m_as("N"), -thrust)
    radial = 3200 * math.tan(math.radians(20)) / math.cos(math.radians(25))
    np.testing.assert_allclose(run["r"].B.Fy.m_as("N"), (radial * 260 + thrust * 125) / 200)
    assert not run.diagnostics


def test_a_gear_that_reverses_between_rows_needs_its_hand():
    script = f"{LINE}; {DRIVE}, T=T, helix=lean; reactions"
    assert "reversed-helical-gear" in topics(script, T=BOTH_WAYS, lean=Q(25, "deg"))
    assert not warnings(script, T=-abs(BOTH_WAYS), lean=Q(25, "deg"))
    assert not warnings(script, T=BOTH_WAYS, lean=Q(0, "deg"))
    assert not warnings(script, T=BOTH_WAYS, lean=Q(np.array([25.0, -25.0]), "deg"))


@pytest.mark.parametrize("question", ["reactions", "check", "shaft d=?, length=260mm; solve"])
@pytest.mark.parametrize(
    ("torque", "helix", "warned"), [(-400, 25, True), (300, 25, False), (-400, -25, False)]
)
def test_a_gear_that_comes_back_reversed_needs_its_hand(question, torque, helix, warned):
    gear = "gear x=260mm, d=250mm, angle=0, T=balance"
    script = f"""{LINE}; torque x=0, T=400Nm; {gear}, helix=25deg; reactions
        clear loads; torque x=0, T={torque}Nm; {gear}, helix={helix}deg; {question}"""
    assert ("reversed-helical-gear" in topics(script)) == warned


def test_two_thrust_bearings_are_flagged_only_under_thrust():
    line = "shaft d=30mm; bearing A x=0, thrust=yes; bearing B x=400mm, thrust=yes"
    assert_warned(f"{line}; force Fx=5kN, x=200mm; reactions", Warned("shared-thrust", "A", "B"))
    assert not warnings(f"{line}; force Fy=5kN, x=200mm; reactions")
    assert not warnings("shaft d=30mm; fixed x=0; fixed x=1m; force Fx=5kN, x=200mm; reactions")


def test_a_bearing_that_takes_no_thrust_is_passed_over():
    script = "bearing A x=0, thrust=no; bearing B x=1m{}; force Fx=5kN, x=200mm; reactions"
    held = last(script.format(""))
    assert [held.A.Fx.m_as("N"), held.B.Fx.m_as("N")] == [0, -5000]
    assert not held.warnings
    assert_warned(script.format(", thrust=no"), Warned("no-thrust-bearing", name="A"))


@pytest.mark.parametrize(
    ("load", "expected"),
    [
        ("force Fy=1kN, x=0.1m, y=50mm", Warned("offset-along-force", "y")),
        ("force Fz=1kN, x=0.1m, z=50mm", Warned("offset-along-force", "z")),
        (f"{DRIVE}, T=1Nm, hand=left", Warned("hand-unused")),
    ],
)
def test_an_argument_that_changes_nothing_is_flagged(load, expected):
    assert_warned(f"{LINE}; {load}; reactions", expected)


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("disc x=0", Fault("argument", "disc x=0", "mass", "weight", mend=("x=0", "x=0, mass=1kg"))),
        (
            "disc x=0, mass=1kg, weight=1N",
            Fault("argument", "disc ...", "mass", "weight", mend=(", weight=1N", "")),
        ),
        ("disc x=0, mass=1lb", Fault("dimension", "1lb", "mass")),
        (
            "gear x=0, d=1m, T=1Nm, angle=0, mass=1kg, weight=1N",
            Fault("argument", "gear ...", "mass", "weight"),
        ),
        (
            "gear x=0, d=1m, T=1Nm, angle=0, helix=-5deg, hand=left",
            Fault("out-of-range", "gear ...", "helix", "hand", mend=("-5deg", "5deg")),
        ),
        ("torque x=0, T=1Nm, speed=1rpm", Fault("argument", "torque ...", "T", "speed")),
        ("load P=1N, speed=1rpm", Fault("argument", "load ...", "power", "speed")),
        ("force Fz=1N, incline=1deg, x=0", Fault("argument", "force ...", "F", "incline")),
    ],
)
def test_arguments_that_do_not_go_together_are_refused(script, expected):
    assert_refused(script, expected)


@pytest.mark.parametrize(
    "question",
    [
        "check",
        "principal",
        "reactions",
        "deflection",
        "check slope limit=1deg",
        "check twist limit=1deg",
        "check twist limit=1deg/m",
        "check critical speed=1rpm",
        "check goodman Se=100MPa",
        "shaft d=?; solve",
    ],
)
def test_a_part_with_no_supports_is_said_to_be_built_in(question):
    part = 'material "AISI 1045 CD"; shaft d=30mm; force Fy=-1kN, x=0.2m'
    assert sum("built in at x = 0" in each for each in last(f"{part}; {question}").assumptions) == 1
    assert "built in" not in str(last(f"{part}; fixed x=0; {question}").assumptions)


def test_a_section_alone_is_not_said_to_be_built_in():
    assert "built in" not in str(last(ONE_LINER).assumptions)


I_BEAM = "ibeam b=100mm, h=200mm, tf=8mm, tw=6mm"


@pytest.mark.parametrize(
    ("section", "load", "is_doubted"),
    [
        (I_BEAM, "Fy=-1kN, y=100mm", False),
        (I_BEAM, "Fy=-1kN, y=-120mm", False),
        ("rect b=200mm, h=20mm", "Fz=1kN, z=100mm", False),
        (I_BEAM, "Fy=-1kN, y=1m", True),
        (I_BEAM, "Fz=1kN, z=50mm", True),
        ("rect b=50mm, h=50mm", "Fy=1kN, y=25mm", True),
        ("given A=2000mm^2, Iz=1e7mm^4, cy=100mm", "Fy=1kN, y=25mm", True),
    ],
)
def test_the_height_of_a_load_on_a_deep_beam_is_no_slip(section, load, is_doubted):
    script = f"bearing x=0; bearing x=2m; force x=1m, {load}; section {section}; reactions"
    assert ("offset-along-force" in topics(script)) == is_doubted
