"""The work that `solve` saves changes no answer."""

import numpy as np
import pytest

import mdsl
from helpers import error
from mdsl.calculation.worksheet import trial_sheet
from mdsl.plugin import Working, is_trial
from mdsl.solve.known_margins import KnownMargins


def test_every_scope_of_a_trial_is_a_trial():
    assert is_trial(trial_sheet().scope().about(np.arange(2)))
    assert not is_trial(Working())


@pytest.mark.parametrize(
    ("value", "rows", "margins", "expected"),
    [
        (1.00005, [0, 0], [1.101, 1.1], 1.1),
        (1.05, [0, 0], [2, 3], 2),
        (1.1, [0, 0], [2, 2], np.nan),
        (1.001, [0, 0], [1.4, 1.4], np.nan),
        (1.00005, [0, 0], [1.01, 1.01], np.nan),
        (1.00005, [0, 0], [1.2, 1.3], np.nan),
        (1.00005, [0, 0], [2, np.nan], np.nan),
        (1.00005, [0, 1], [2, 2], np.nan),
        (1.21, [0, 0], [2, 2], np.nan),
    ],
    ids=["close", "clear", "far", "not clear", "nearly fails", "jumps", "refused", "another row", "outside"],
)
def test_only_a_value_near_a_clear_pass_is_taken_to_pass(value, rows, margins, expected):
    known = KnownMargins()
    known.add(np.array([1, 1.2]), np.array(rows), np.array(margins, dtype=float))
    np.testing.assert_equal(known.clear_passes(np.array([value]), np.array([0])), [expected])


@pytest.mark.parametrize(("lowest", "expected"), [(1.0, np.nan), (0.95, np.nan), (0.5, 0.9)])
def test_a_value_that_fails_another_statement_by_more_needs_no_trial(lowest, expected):
    known = KnownMargins()
    known.add(np.array([1.0, 2.0]), np.array([0, 0]), np.array([0.9, 8.0]))
    np.testing.assert_equal(
        known.clear_passes(np.array([1.5]), np.array([0]), np.array([lowest])), [expected]
    )


SHAFT = """
T = 100 Nm; m = 3 kg; case run; case start {}; d = {}
material "AISI 1045 CD"
shaft d=d-5mm, length=60mm; step d=d, length=100mm; step d=d-2mm, length=400mm
bearing x=30mm; bearing x=500mm; torque x=0, T=T; gear x=100mm, d=70mm, T=balance, angle=0; disc x=300mm, mass=m
notch shoulder x=60mm, r=1mm; notch shoulder x=160mm, r=0.5mm
"""
CHECKS = ["check vonmises n=2", "check goodman finish=machined, n=1.5", "check critical speed=6000rpm"]


@pytest.mark.slow
@pytest.mark.parametrize("start", ["T=2*T", "T=5*T", "m=9*m"])
def test_a_size_from_shared_trials_just_passes_when_it_is_checked_alone(start):
    run = mdsl.run(SHAFT.format(start, "? mm") + "; ".join(CHECKS) + "; s = solve")
    size = run["s"].exact.m_as("mm")
    for factor, passes in ((1 + 1e-6, True), (1 - 1e-6, False)):
        assert mdsl.run(SHAFT.format(start, f"{size * factor} mm") + "; ".join(CHECKS)).ok == passes


def test_more_checks_build_the_part_no_more_often_in_a_round(plugins, capsys):
    plugins.add(
        commands="command(place=lambda given, context: print('trial' * is_trial(context.work), end=' '))"
    )

    def builds(checks):
        plugins.run(f"shaft d=?; load P=10kN; mine; {'check Sy=100MPa; ' * checks} solve")
        return capsys.readouterr().out.split().count("trial")

    assert 0 < builds(2) == builds(6)


def test_a_refusal_in_a_trial_names_its_own_notch():
    script = "shaft d=20mm, length=1m; notch groove x=0.2m, r=1mm, d=18mm\nnotch groove x=0.5m, r=1mm, d=30mm\nload P=?; solve Sy=100MPa"
    assert error(script).line == 2


@pytest.mark.parametrize(
    ("first", "second", "size"),
    [
        ("force Fx=F, x=L", "force Fy=F, x=L", (32 * 1e6 / (np.pi * 150)) ** (1 / 3)),
        ("load P=F", "load V=F", (16 * 3**0.5 * 2e3 / (3 * np.pi * 150)) ** 0.5),
    ],
)
def test_parts_that_differ_only_in_an_arguments_name_are_not_shared(first, second, size):
    script = f"F = 2kN; L = 500mm; material Sy=300MPa; shaft d=?; {first}; check n=2; clear loads; {second}; s = solve n=2"
    assert mdsl.run(script)["s"].exact.m_as("mm") == pytest.approx(size)


def test_cases_are_not_taken_as_alike_where_a_plugin_makes_a_weight_of_a_load(plugins):
    weight = "Q(si(given['T']), 'N')"
    load = f"PointLoad(MIDDLE, Fy=-{weight}, weight={weight})"
    plugins.add(
        commands=f"command(role='load', parameters=(Parameter('T', MOMENT, 'torque'),), place=lambda given, _: {load})"
    )
    shaft = "material E=200GPa, density=1e-6kg/m^3; shaft d=?; bearing x=0; bearing x=1m"
    run = plugins.run(
        f"case small T=10Nm; case big T=1kNm; {shaft}; mine T=T; s = solve critical speed=100rad/s"
    )
    # A central mass on a weightless shaft whirls at sqrt(48 E I/(m L^3)).
    inertia = 100**2 * 1000 / 9.80665 / (48 * 200e9)
    assert run["s"].exact.m_as("m") == pytest.approx((64 * inertia / np.pi) ** 0.25)
