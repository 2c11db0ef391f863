import math

import pytest
from mdsl_kit.hexagon import HEXAGON
from mdsl_kit.theory import DRUCKER_PRAGER

import mdsl
from mdsl.testing import check_section, check_theory


def test_the_plugins_conform():
    check_theory(DRUCKER_PRAGER)
    check_section(HEXAGON, flats="30 mm", tolerance=0.02)


@pytest.mark.parametrize(
    ("stress", "n"),
    [("sx=30MPa", 60 / 30), ("sx=-20MPa", 80 / 20), ("txy=10MPa", 2 * 60 * 80 / (140 * math.sqrt(3)) / 10)],
)
def test_the_cone_passes_through_both_strengths(stress, n):
    run = mdsl.run(f'material "Kit polymer"; stress {stress}; a = check druckerprager')
    assert run["a"].n.magnitude == pytest.approx(n)


def test_a_hexagon_in_tension():
    run = mdsl.run("section hexagon flats=20mm; load P=1kN; a = principal")
    assert run["a"].s1.m_as("MPa") == pytest.approx(1000 / (math.sqrt(3) / 2 * 20**2))
