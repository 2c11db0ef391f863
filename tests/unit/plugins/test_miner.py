"""Damage over a duty, against hand sums."""

import math

import numpy as np
import pytest

import mdsl
from expected import Fault, assert_refused
from helpers import last, n_of, strict_json, topics, warnings
from mdsl import Q

STEEL = "material Sut=600MPa, Sy=450MPa"
MINER = "check miner Se=200MPa, knee=1e6, slope=5"
Z = math.pi * 30**3 / 32
MOVING = (
    "case left F=k*8kN, a=100mm, speed=1500rpm, time=2hr; case right F=7kN, a=300mm, speed=600rpm, time=10hr; "
    f"{STEEL}; shaft d=30mm; bearing A x=0; bearing B x=400mm; force Fy=-F, x=a; {MINER}, speed=speed, time=time"
)


def test_damage_is_summed_at_one_place():
    result = last(f"k = 1; {MOVING}, rule=elementary, repeats=2, limit=0.8")
    damage = 2 * (0.18 * (200e3 / Z / 200) ** 5 + 0.36 * (525e3 / Z / 200) ** 5)
    assert result.x.m_as("mm") == pytest.approx(300)
    assert result.damage.magnitude == pytest.approx(damage)
    assert result.life.magnitude == pytest.approx(2 * 0.8 / damage)
    assert result.n.magnitude == pytest.approx((0.8 / damage) ** 0.2)


def test_the_worst_place_may_lie_between_the_loads():
    """By the original rule, only a stretch in the middle is above Se in both cases."""
    script = f"case a at=100mm; case b at=300mm; {STEEL}; shaft d=30mm; bearing x=0; bearing x=400mm"
    force = 202 * Z / 50
    result = last(
        f"{script}; force Fy=-{force}N, x=at; check miner Se=200MPa, knee=1e6, slope=1, cycles=1e5, rule=original"
    )
    assert result.damage.magnitude == pytest.approx(0.2 * 1.01)


@pytest.mark.parametrize("rule", ["haibach", "original", "elementary"])
def test_n_is_a_factor_on_all_the_loads(rule):
    script = (
        f"case a M=500Nm, T=300Nm, count=2e4; case b M=300Nm, T=600Nm, count=3e5; {STEEL}; shaft d=30mm; "
        f"load M=k*M, T=k*T; check miner Se=200MPa, f=0.9, cycles=count, rule={rule}"
    )
    n = n_of(script, k=1)
    below, above = last(script, k=Q(n * np.array([1 - 1e-9, 1 + 1e-9]))).damage.magnitude
    assert below <= 1 <= above


@pytest.mark.parametrize("cycles", [2e3, 1e5, 1e8])
def test_one_case_by_the_original_rule_is_goodman_at_that_life(cycles):
    script = 'material "AISI 1045 CD"; shaft d=30mm; notch keyseat; load M=200Nm, T=150Nm; check {} finish=machined, {}'
    miner = n_of(script.format("miner", f"cycles={cycles}, rule=original"))
    assert miner == pytest.approx(n_of(script.format("goodman", f"life={cycles}")))


def test_each_case_has_its_own_endurance_limit():
    script = f"case a kd=1; case b kd=0.5; {STEEL}; cycle sx_a=320MPa; check miner ka=1, kb=1, kd=kd, f=0.9, cycles=100"
    lives = [1e6 * (limit / 320) ** (3 / math.log10(540 / limit)) for limit in (300, 150)]
    assert last(script).damage.magnitude == pytest.approx(sum(100 / each for each in lives))


def test_a_swing_between_two_cases_can_be_counted():
    script = f"case a s=0; case b s=400MPa; {STEEL}; stress sx=s; {MINER}, between=[a, b], cycles=1e4"
    assert last(script).damage.magnitude == pytest.approx(0.01 * (300 / 200) ** 5)


def test_the_estimated_line_runs_to_sut_at_one_cycle():
    script = f"{STEEL}; cycle sx_a={math.sqrt(600 * 540)}MPa; check miner Se=200MPa, f=0.9, cycles=1"
    assert last(script).life.magnitude == pytest.approx(math.sqrt(1000))
    assert "short-life" in topics(script)


def test_a_mean_stress_of_sut_breaks_the_part_at_once():
    result = last(f"case a s=650MPa; case b s=0; {STEEL}; cycle sx_a=1MPa, sx_m=s; {MINER}, cycles=10")
    assert (result.life.magnitude, result.damage.magnitude) == (0, math.inf)
    assert result.n.magnitude == pytest.approx(600 / 650, rel=0.01)


def test_a_case_with_no_cycles_can_still_yield():
    result = last(
        f"case a s=100MPa, count=1e6; case b s=500MPa, count=0; {STEEL}; cycle sx_a=s; {MINER}, cycles=count"
    )
    assert (result.n.magnitude, result.n_yield.magnitude) == pytest.approx((2, 0.9))
    assert not result.ok


def test_the_change_between_cases_is_estimated():
    script = (
        f"case a s=-300MPa; case b s=300MPa; {STEEL}; cycle sx_a=10MPa, sx_m=s; {MINER}, cycles=10, repeats="
    )
    # The change is a reversed stress of 310 MPa, which lasts 111,800 cycles.
    assert "changes-of-case" in topics(f"{script}1.2e5")
    assert not warnings(f"{script}1e5")


@pytest.mark.parametrize("rule", ["haibach", "original", "elementary"])
def test_rows_are_as_if_alone_and_more_load_is_never_better(rule):
    script, factors = f"{MOVING}, rule={rule}", np.linspace(0, 2, 6)
    together = last(script, k=Q(factors))
    alone = [last(script, k=Q(each)) for each in factors]
    for name in ("n", "damage"):
        assert together.field(name).magnitude == pytest.approx([each.field(name).magnitude for each in alone])
    assert np.all(np.diff(together.n.magnitude) <= 1e-9)


def test_it_waits_for_solve():
    script = f"k = 1; d = ? mm; {MOVING.replace('d=30mm', 'd=d')}, rule=elementary, n=1.5; s = solve"
    damage = 0.18 * (200e3 / Z / 200) ** 5 + 0.36 * (525e3 / Z / 200) ** 5
    assert mdsl.run(script)["s"].exact.m_as("mm") == pytest.approx(
        30 * (1.5 * damage**0.2) ** (1 / 3), rel=1e-6
    )


@pytest.mark.parametrize(
    ("arguments", "quoted", "mended"),
    [
        ("", ["cycles", "speed", "time"], ", cycles=5"),
        (", speed=900rpm", ["speed", "time"], ", speed=900rpm, time=1hr"),
        (", speed=900rpm, time=0", ["time"], ", speed=900rpm, time=1hr"),
        (", cycles=0", ["cycles"], ", cycles=5"),
        (", cycles=5, time=1hr", ["cycles", "time"], ", cycles=5"),
        (", cycles=5, knee=1e6", ["knee", "slope"], ", cycles=5, knee=1e6, slope=5"),
        (", cycles=5, knee=1e6, slope=5, f=0.9", ["f"], ", cycles=5, knee=1e6, slope=5"),
        (", cycles=5, limit=k", ["limit", "a", "b"], ", cycles=5, limit=1"),
    ],
)
def test_a_duty_that_has_no_meaning_is_refused(arguments, quoted, mended):
    check = "check miner Se=200MPa"
    expected = Fault("out-of-range", check + arguments, *quoted, mend=(check + arguments, check + mended))
    assert_refused(f"case a k=1; case b k=2; {STEEL}; cycle sx_a=k*100MPa; {check}{arguments}", expected)


def test_each_share_is_listed_and_the_spectrum_is_drawn(cli, tmp_path):
    script = f"case a s=400MPa, count=3e3; case b s=200MPa, count=3.2e4; {STEEL}; cycle sx_a=s; {MINER}, cycles=count"
    out = cli("-c", script, "--report", "duty.html").out
    assert "75 %" in out
    assert "25 %" in out
    assert "Spectrum and S-N line" in (tmp_path / "duty.html").read_text()
    assert "Damage by case" in str(strict_json(cli("-c", script, "--json").out))
