import math

import numpy as np
import pytest

import mdsl
from expected import Fault, Warned, assert_refused, assert_warned
from helpers import last, n_of
from mdsl import Q

STEEL = 'material "AISI 1045 CD"'
LINE = "bearing x=0; bearing x=500mm; force Fy=F, Fx=-F, x=180mm; torque x=180mm, T=F*0.1m; torque x=500mm, T=balance"
PROBLEMS = [
    ("shaft d=u; load T=F*0.1m, P=F, V=F", "vonmises", "mm", "0.5mm"),
    ("section rect b=u, h=2*u; force Fy=F, x=200mm, z=30mm", "tresca", "mm", "R10"),
    ("shaft d=90mm, di=u; load M=F*0.1m", "vonmises", "mm", "1mm"),
    ("shaft d=30mm; load T=u, P=F", "coulombmohr Syc=900MPa,", "Nm", "10Nm"),
    ("shaft d=30mm; load power=u, speed=900rpm, M=F*0.01m", "tresca", "kW", "R20"),
    ("material Sy=u; shaft d=30mm; load M=F*0.1m", "vonmises", "MPa", "5MPa"),
    (f"shaft d=u; {LINE}", "deflection limit=0.3mm,", "mm", "metric"),
    (f"shaft d=u; {LINE}", "critical speed=3000rpm,", "mm", "bearing"),
    (f"shaft d=u; {LINE}", "buckling", "mm", "inch"),
    (
        f"D = u; shaft d=D; {LINE}; notch groove x=250mm, d=0.9*D, r=2mm",
        "goodman finish=ground,",
        "mm",
        "1mm",
    ),
]


@pytest.mark.slow
@pytest.mark.parametrize(("part", "criterion", "unit", "step"), PROBLEMS)
def test_exact_gives_the_n_asked_for_and_the_rounded_value_passes(part, criterion, unit, step):
    random = np.random.default_rng(8)
    given = {"F": Q(random.uniform(0.5, 6, 12), "kN"), "wanted": random.uniform(1, 4, 12)}
    solved = last(f"{STEEL}; u = ? {unit}; {part}; solve {criterion} n=wanted, round={step}", **given)
    check = f"{STEEL}; {part}; check {criterion} n=wanted"
    np.testing.assert_allclose(n_of(check, u=solved.exact, **given), given["wanted"], rtol=1e-8)
    assert mdsl.run(check, u=solved.value, **given).ok
    assert solved.ok.all()


@pytest.mark.parametrize("diameter", [2e-6, 0.05, 40.0])
def test_it_needs_no_guess(diameter):
    result = last(f"shaft d=?; load T={1e8 * math.pi * diameter**3 / 16!r}Nm; solve tresca Ss=100MPa")
    assert result.exact.m_as("m") == pytest.approx(diameter, rel=1e-10)


def test_a_bore_close_to_the_diameter():
    result = last("shaft d=50mm, di=?; load T=1Nm; solve tresca Ss=100MPa")
    assert result.exact.m_as("mm") == pytest.approx((50**4 - 16e3 * 50 / (100 * math.pi)) ** 0.25, rel=1e-10)


def test_a_value_within_a_billionth_of_a_size_is_that_size():
    for excess, size in ((5e-10, 20), (5e-9, 21)):
        result = last(
            f"shaft d=?; load P={100 * math.pi * (10 * (1 + excess)) ** 2!r}N; "
            "solve vonmises Sy=100MPa, round=1mm"
        )
        assert (result.value.m_as("mm"), result.ok) == (pytest.approx(size), True)


def test_a_strength_that_steps_with_size():
    # S355 gives 355 MPa up to 16 mm and 345 above: 15.95 mm passes, but 16.1 mm does not.
    script = f'material "S355"; shaft d=?; load P={355 * math.pi * 15.95**2 / 4}N; solve round=0.7mm'
    result = last(script)
    assert result.exact.m_as("mm") == pytest.approx(15.95)
    stretches = {"low0": "15.95 mm", "high0": "16 mm", "low1": f"{15.95 * math.sqrt(355 / 345)} mm"}
    assert_warned(script, Warned("separate-stretches", stretches=stretches))
    assert result.value.m_as("mm") == pytest.approx(16.8)


def test_the_size_at_the_edge_of_a_strength_band_is_not_missed():
    result = last('material "S355"; shaft d=?; load M=1.08kNm; solve n=2, round=1mm')
    assert [result.exact.m_as("mm"), result.value.m_as("mm")] == pytest.approx(
        [(64 * 1.08e6 / (345 * math.pi)) ** (1 / 3), 40]
    )


def test_a_narrow_window_is_found_and_named():
    # P at 10 mm off the axis must all but cancel the moment.
    script = "p = ? N; section rect b=60mm, h=10mm; load Mz=p*1m - 1000Nm; solve vonmises Sy=20MPa"
    assert last(script).exact.m_as("N") == pytest.approx(1020)
    assert_warned(script, Warned("passes-between-limits", name="p", low="980 N", high="1020 N"))


def test_all_that_depends_on_the_unknown_follows():
    run = mdsl.run(
        "t = ? mm; w = 2*t; s = section rect b=t, h=w; area = s.A; load P=20kN; "
        "solve vonmises Sy=100MPa; b = check vonmises Sy=100MPa"
    )
    assert [run["w"].m_as("mm"), run["area"].m_as("mm^2"), run["b"].n.magnitude] == pytest.approx(
        [20, 200, 1]
    )


def test_the_output_units_do_not_change_a_rounded_size():
    script = "shaft d=?; load T=1kNm; solve tresca Ss=100MPa, round=R20"
    assert mdsl.run(script, units="US").results[0].value.m_as("mm") == pytest.approx(40)


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("shaft d=?; load T=?; solve vonmises Sy=300MPa", Fault("unsolved", "solve ...", 2, "d", "T")),
        (
            "shaft d=5mm; load T=1Nm; solve vonmises Sy=300MPa",
            Fault("unsolved", "solve ...", mend=("5mm", "?")),
        ),
        (
            "shaft d=?; load T=1Nm; check vonmises Sy=300MPa",
            Fault("unsolved", "check ...", "d", advice="solve"),
        ),
        ("t = ? mm; print t", Fault("unsolved", "print t", "t")),
        # A solid bar gives 100 pi 10³/16 over 1e6.
        (
            "shaft d=10mm, di=?; load T=1kNm; solve tresca Ss=100MPa",
            Fault("unsolved", "solve ...", name="di", best=0.019635),
        ),
        (
            "shaft d=?; load T=0; solve vonmises Sy=300MPa",
            Fault("unsolved", "solve ...", name="d", n=1, mend=("T=0", "T=1Nm")),
        ),
        ("shaft d=?; load T=1Nm; solve vonmises", Fault("argument", "solve vonmises", "Sy")),
        ("t = ? N; shaft d=t; load T=1Nm; solve vonmises Sy=1MPa", Fault("dimension", "t", "d")),
        ("shaft d=?; load T=1Nm; solve vonmises Sy=1MPa, round=1N", Fault("dimension", "solve ...", "round")),
        # The cube root of 16 sqrt(3) T/(pi Sy).
        (
            "shaft d=?; load T=900kNm; solve vonmises Sy=300MPa, round=bearing",
            Fault("unsolved", "solve ...", exact="298 mm"),
        ),
        (
            "shaft d=?; bearing x=0; bearing x=1m; torque x=0, T=1Nm; solve vonmises Sy=1MPa",
            Fault("unsolved", "solve ...", gap="1 N*m"),
        ),
    ],
)
def test_no_solution_says_why(script, expected):
    assert_refused(script, expected)


def test_an_unknown_left_unsolved_warns():
    assert_warned("shaft d=?; load T=1Nm", Warned("never-solved", "d"))
