"""Loads and stresses that swing between two cases, against hand formulas and dense sampling."""

import math

import numpy as np
import pytest

import mdsl
from expected import Fault, assert_refused
from helpers import last, n_of, topics
from mdsl import Q

STEEL = "material Sut=600MPa, Sy=450MPa"
CHECK = "check goodman Se=200MPa, between=[a, b]"
LINE = "shaft d=30mm; bearing A x=0; bearing B x=400mm; force Fy=-F, x=200mm; torque x=0, T=T; torque x=400mm, T=balance"
IDLE_AND_PEAK = f"case a F=0.5kN, T=50Nm; case b F=2kN, T=350Nm; {STEEL}; {LINE}"
Z, AREA = math.pi * 30**3 / 32, math.pi * 30**2 / 4


def goodman(sa, ta, sm, tm):
    return 1 / (np.sqrt(sa**2 + 3 * ta**2) / 200 + np.sqrt(sm**2 + 3 * tm**2) / 600)


def test_a_rotating_shaft_reverses_the_larger_moment():
    assert n_of(f"{IDLE_AND_PEAK}; {CHECK}") == pytest.approx(goodman(200e3 / Z, 75e3 / Z, 0, 100e3 / Z))


def test_bending_swings_in_a_shaft_that_does_not_rotate():
    expected = goodman(75e3 / Z, 75e3 / Z, 125e3 / Z, 100e3 / Z)
    assert n_of(f"{IDLE_AND_PEAK}; {CHECK}, rotating=no") == pytest.approx(expected)


@pytest.mark.parametrize("line", ["goodman", "gerber", "asme", "soderberg"])
@pytest.mark.parametrize("notch", ["both", "alternating", "endurance"])
def test_it_agrees_with_the_same_cycle_stated(line, notch):
    part, check = (
        f"{STEEL}; shaft d=30mm; notch Kf=1.7, Kfs=1.3",
        f"check {line} finish=machined, notch={notch}",
    )
    swung = last(
        f"case a M=20Nm, T=10Nm, P=1kN; case b M=90Nm, T=70Nm, P=9kN; {part}; load M=M, T=T, P=P; "
        f"{check}, between=[a, b], rotating=no"
    )
    stated = last(f"{part}; cycle Mmin=20Nm, Mmax=90Nm, Tmin=10Nm, Tmax=70Nm, Pmin=1kN, Pmax=9kN; {check}")
    assert swung.n.magnitude == pytest.approx(stated.n.magnitude)
    assert swung.n_yield.magnitude == pytest.approx(stated.n_yield.magnitude)


@pytest.mark.parametrize("seed", range(8))
def test_the_worst_point_of_a_round_bar(seed):
    loads = np.random.default_rng(seed).uniform(-200, 200, (2, 4))
    cases = "".join(
        f"case {c} My={a}Nm, Mz={b}Nm, T={t}Nm, P={p / 10}kN; "
        for c, (a, b, t, p) in zip("ab", loads, strict=True)
    )
    result = last(f"{cases}{STEEL}; shaft d=30mm; load My=My, Mz=Mz, T=T, P=P; {CHECK}, rotating=no")
    angle = np.linspace(0, 2 * np.pi, 20001)
    s1, s2 = (1e3 * (a * np.sin(angle) - b * np.cos(angle)) / Z + 100 * p / AREA for a, b, _, p in loads)
    t1, t2 = 1e3 * loads[:, 2] / (2 * Z)
    n = goodman((s2 - s1) / 2, (t2 - t1) / 2, (s2 + s1) / 2, (t2 + t1) / 2)
    peak = max(np.sqrt(s**2 + 3 * t**2).max() for s, t in ((s1, t1), (s2, t2)))
    assert result.n.magnitude == pytest.approx(n.min(), rel=1e-6)
    assert result.n_yield.magnitude == pytest.approx(450 / peak, rel=1e-6)


def test_the_corner_of_a_rectangle_takes_both_moments():
    script = f"case a k=-1; case b k=1; {STEEL}; section rect b=20mm, h=30mm; load My=k*100Nm, Mz=k*150Nm"
    assert n_of(f"{script}; {CHECK}, rotating=no") == pytest.approx(200 / (100e3 / 2000 + 150e3 / 3000))


def test_stresses_keep_their_signs():
    result = last(f"case a p=100MPa, q=0; case b p=0, q=100MPa; {STEEL}; stress sx=p, sy=q; {CHECK}")
    assert result.n.magnitude == pytest.approx(1 / (50 * math.sqrt(3) / 200 + 50 / 600))
    assert result.n_yield.magnitude == pytest.approx(4.5)


@pytest.mark.parametrize("rotating", ["yes", "no"])
def test_pressure_swings(rotating):
    script = f"case a p=0; case b p=40MPa; {STEEL}; shaft d=60mm, di=40mm; pressure inside=p"
    half = math.sqrt(3) * 20 * 60**2 / (60**2 - 40**2)
    assert n_of(f"{script}; {CHECK}, rotating={rotating}") == pytest.approx(goodman(half, 0, half, 0))


def test_each_section_has_its_own_swing():
    """A load that moves from one side to the other leaves the middle steady."""
    script = f"case a at=100mm; case b at=300mm; {STEEL}; shaft d=30mm; bearing x=0; bearing x=400mm"
    result = last(f"{script}; force Fy=-4kN, x=at; {CHECK}, rotating=no")
    assert result.n.magnitude == pytest.approx(goodman(100e3 / Z, 0, 200e3 / Z, 0))


def test_a_swinging_shear_is_estimated():
    script = f"case a V=-40kN; case b V=40kN; {STEEL}; shaft d=30mm; load V=V, P=1kN; {CHECK}, rotating=no"
    n = goodman(0, 4 * 40e3 / (3 * AREA), 1e3 / AREA, 0)
    assert "shear-in-fatigue" in topics(f"{script}, n={n * 1.01}")
    assert "shear-in-fatigue" not in topics(f"{script}, n={n * 0.99}")


@pytest.mark.parametrize("options", ["", ", rotating=no"])
def test_rows_are_as_if_alone_and_more_load_is_never_better(options):
    script = f"case a F=0.5kN, T=-50Nm; case b F=k*2kN, T=k*350Nm; {STEEL}; {LINE}; distributed wz=3N/mm; {CHECK}{options}"
    factors = np.linspace(1, 3, 5)
    together = n_of(script, k=Q(factors))
    assert together == pytest.approx([n_of(script, k=Q(each)) for each in factors], rel=1e-6)
    assert np.all(np.diff(together) < 0)


@pytest.mark.parametrize("asked", ["s = solve goodman {}", "check goodman {}; s = solve"])
def test_it_sizes_a_shaft(asked):
    script = f"d = ? mm; {IDLE_AND_PEAK.replace('d=30mm', 'd=d')}; {asked.format('Se=200MPa, between=[a, b], n=2')}"
    expected = 30 * (2 / goodman(200e3 / Z, 75e3 / Z, 0, 100e3 / Z)) ** (1 / 3)
    assert mdsl.run(script)["s"].exact.m_as("mm") == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("rest", "quoted", "mend"),
    [
        ("load M=M; check goodman Se=200MPa, between=[a]", ["between"], ("[a]", "[a, b]")),
        ("load M=M; check goodman Se=200MPa, between=[a, b, c]", ["between"], ("b, c]", "b]")),
        ("load M=M; check goodman Se=200MPa, rotating=no", ["rotating=no"], ("=no", "=no, between=[a, b]")),
        (f"cycle Ma=M; {CHECK}", ["between"], (", between=[a, b]", "")),
        ("cycle Ma=M; check goodman Se=200MPa, rotating=yes", ["rotating=yes"], (", rotating=yes", "")),
        ("load M=M; check goodman Se=M/(50mm^3), between=[a, b]", ["Se", "a", "b"], ("M/(", "5Nm/(")),
    ],
)
def test_what_has_no_meaning_is_refused(rest, quoted, mend):
    script = f"case a M=5Nm; case b M=9Nm; case c M=1Nm; {STEEL}; shaft d=30mm; {rest}"
    assert_refused(script, Fault("out-of-range", "check goodman ...", *quoted, mend=mend))


def test_the_table_of_places(cli):
    out = cli("-c", f"{IDLE_AND_PEAK}; notch x=100mm, Kf=2.5, Kfs=1.5; {CHECK}").out
    rows = {line.split()[0]: line for line in out.split("Critical places")[1].splitlines() if line}
    assert f"{goodman(250e3 / Z, 112.5e3 / Z, 0, 150e3 / Z):.3f}" in rows["notch"]
    assert "worst" in rows["notch"]
    assert "1.79" in rows["force"]
