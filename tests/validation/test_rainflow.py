"""Counting against the rainflow package, and damage against a sum made by hand at many points."""

from collections import Counter

import numpy as np
import pytest
import rainflow

import mdsl
from helpers import ROOT
from mdsl import Q
from mdsl_fatigue.history.rainflow import closed_cycles
from mdsl_fatigue.strength.damage import SNLine, Spectrum, damages, load_factor

STEEL = "material Sut=600MPa, Sy=450MPa; "
LINE = "Se=100MPa, knee=1e6, slope=5"


def their_cycles(values):
    """The count of each (range, mean), for the history from its highest peak round to that peak again."""
    top = int(np.argmax(values))
    counts = Counter()
    for size, mean, count, _, _ in rainflow.extract_cycles([*values[top:], *values[: top + 1]]):
        counts[size, mean] += count * (size > 0)
    return +counts


def our_cycles(values):
    cycles = closed_cycles(values)
    return Counter(zip(2 * cycles.amplitudes(values), cycles.means(values), strict=True))


def damage_of(stress, factor=1.0):
    """In MPa, on LINE by Haibach's rule."""
    total = 0.0
    for (size, mean), count in their_cycles(factor * stress).items():
        ratio = size / 2 / (1 - max(mean, 0) / 600) / 100
        total += count * ratio ** (5 if ratio > 1 else 9) / 1e6
    return total


def miner(script, options="", **history):
    return mdsl.run_history(f"{STEEL}{script}; check miner {LINE}{options}", history).results[-1]


def test_the_standards_example():
    counted = our_cycles(np.array([-2.0, 1, -3, 5, -1, 3, -4, 4, -2]))
    assert sorted(size for size, _ in counted.elements()) == [3, 4, 7, 9]


@pytest.mark.parametrize("levels", [2, 3, 5, 20, 10**6])
def test_counts_with_plateaus_and_ties(levels):
    random = np.random.default_rng(levels)
    for length in [*range(2, 40), 500, 5000]:
        values = np.repeat(random.integers(0, levels, length), random.integers(1, 4, length)).astype(float)
        assert our_cycles(values) == their_cycles(values)


@pytest.mark.parametrize("envelope", [np.ones(2000), np.arange(2000.0), np.abs(np.arange(-1000.0, 1000))])
def test_counts_of_steady_growing_and_dying_swings(envelope):
    values = envelope * (-1.0) ** np.arange(2000)
    assert our_cycles(values) == their_cycles(values)


@pytest.mark.parametrize("rule", ["haibach", "original", "elementary"])
@pytest.mark.parametrize("scale", [1e6, 3e7, 4e8])
def test_the_load_factor_at_one_place_is_that_of_bisection(rule, scale):
    random = np.random.default_rng(1)
    columns = scale * random.random(300), scale * random.random(300), np.full(300, 1e4)
    line = SNLine(1e8, 1e6, 6.0, rule, 6e8)
    n = load_factor(Spectrum(*columns), line, 6e8)
    assert n == pytest.approx(
        load_factor(Spectrum(*(each[:, None] for each in columns)), line, 6e8)[0], rel=1e-9
    )
    assert damages(Spectrum(*columns), line, 6e8, n).sum() <= 1 + 1e-9


def test_the_example():
    folder = ROOT / "examples/histories/tie_rod"
    run = mdsl.run_history((folder / "tie_rod.mds").read_text("utf-8"), folder / "force.csv")
    per_unit = 1e4 / (np.pi * 7.5**2)
    cycles = [(1.5, 0), (2, 1), (3.5, 0.5), (4.5, 0.5)]
    ratios = [amplitude * per_unit / (1 - mean * per_unit / 600) / 150 for amplitude, mean in cycles]
    assert run["fatigue"].damage.m == pytest.approx(
        sum(each ** (6 if each > 1 else 11) for each in ratios) / 100
    )
    assert run["static"].n.m == pytest.approx(450 / (5 * per_unit))
    assert not run.diagnostics


def test_a_shaft_bent_both_ways_and_twisted():
    about_y, about_z, torque, thrust = np.random.default_rng(2).normal([[60], [0], [0], [0]], 60, (4, 60))
    result = miner(
        "shaft d=20mm; load My=A, Mz=B, T=C, P=D", ", rotating=no, repeats=1000",
        A=Q(about_y, "N*m"), B=Q(about_z, "N*m"), C=Q(torque / 10, "N*m"), D=Q(thrust * 50, "N"),
    )  # fmt: skip

    def stress(angle):
        normal = (about_y * np.sin(angle) - about_z * np.cos(angle)) * 4 / np.pi + thrust / (2 * np.pi)
        return np.sign(normal) * np.hypot(normal, 3**0.5 * torque * 0.2 / np.pi)

    angles = np.radians(np.arange(0, 360, 0.5))
    assert result.damage.m == pytest.approx(1000 * max(damage_of(stress(each)) for each in angles), rel=2e-3)
    assert 1000 * max(damage_of(stress(each), result.n.m) for each in angles) == pytest.approx(1, rel=2e-3)


def test_a_beam_is_searched_between_its_loads():
    force, spread = np.random.default_rng(3).normal([[0], [1]], 1, (2, 30))
    result = miner(
        "section rect b=20mm, h=25mm; bearing x=0; bearing x=1m; force Fy=-F, x=0.2m; distributed wy=-w",
        F=Q(force, "kN") / 2, w=Q(spread, "kN/m"),
    )  # fmt: skip
    places = np.linspace(0.2, 1, 401)
    moments = [force / 2 * 0.2 * (1 - x) + spread * x * (1 - x) / 2 for x in places]
    by_place = [max(damage_of(sign * each * 480) for sign in (1, -1)) for each in moments]
    assert result.damage.m == pytest.approx(max(by_place), rel=1e-4)
    assert result.x.m_as("m") == pytest.approx(places[np.argmax(by_place)], abs=0.003)


@pytest.mark.parametrize("block", [7, 64, 10**6])
def test_a_file_gives_the_same_whatever_its_blocks(block, tmp_path, monkeypatch):
    from mdsl.tables.reading.table import Block, Table

    whole = Table.blocks

    def in_pieces(table):
        for cells, values, progress, _ in whole(table):
            for start in range(0, cells.height, block):
                rows = slice(start, start + block)
                yield Block(cells[rows], {name: each[rows] for name, each in values.items()}, progress)

    monkeypatch.setattr(Table, "blocks", in_pieces)
    monkeypatch.setattr("mdsl.checks.history._BLOCK_BUDGET", 6 * block)
    stress = np.repeat(np.random.default_rng(4).integers(-9, 10, 300), 2) * 20.0
    stress[411] = -200
    (tmp_path / "log.csv").write_text("t [s],s [MPa]\n" + "".join(f"{i},{s}\n" for i, s in enumerate(stress)))
    run = mdsl.run_history(f"{STEEL}stress sx=s; check miner {LINE}; check vonmises", tmp_path / "log.csv")
    counted, static = run.results
    assert counted.cycles.m == sum(their_cycles(stress).values())
    assert counted.damage.m == pytest.approx(damage_of(stress))
    assert (static.n.m, static.instant.m, static.where) == (2.25, 412, "in row 412 (411 s)")
    assert not run.diagnostics
