"""The torque about the shear centre of forces that act through the centroid."""

import numpy as np
import pytest

import mdsl
from expected import Fault, assert_refused
from helpers import last, n_of
from mdsl import Q

STEEL = "material E=200GPa, G=80GPa, Sy=150MPa"
CHANNEL = "section channel b=80mm, h=120mm, tf=10mm, tw=6mm"
TEE = "section tee b=80mm, h=120mm, tf=10mm, tw=6mm"


@pytest.mark.parametrize("section", [CHANNEL, TEE])
def test_it_is_a_force_offset_from_the_shear_centre(section):
    force = "force Fy=-5kN, Fz=2kN, x=0.5m"
    at_centroid = f"{STEEL}; {section}, through=centroid; {force}, y=10mm, z=30mm"
    offset = f"{STEEL}; s = {section}, through=shearcentre; {force}, y=10mm - s.ys, z=30mm - s.zs"
    for question, field in (("check", "n"), ("check", "T"), ("deflection", "twist")):
        found, expected = (last(f"{part}; {question}")[field].magnitude for part in (at_centroid, offset))
        assert found == pytest.approx(expected)


@pytest.mark.parametrize("length", ["", ", length=1m", ", length=1m; step d=200mm, length=1m"])
@pytest.mark.parametrize("question", ["check", "check Sy=100MPa", "principal"])
def test_a_shear_force_from_load_gets_the_torque_once(length, question):
    run = mdsl.run(f"{STEEL}; s = {CHANNEL}, through=centroid{length}; load V=5kN, T=10Nm; a = {question}")
    assert run["a"].T.m_as("N*m") == pytest.approx(10 - 5000 * run["s"].zs.m_as("m"))


def test_a_distributed_load_twists_a_span_most_at_its_middle():
    run = mdsl.run(f"""{STEEL}; s = {CHANNEL}, through=centroid; bearing x=0; bearing x=2m
        distributed wy=-1kN/m; a = check twist limit=1deg; b = deflection x=0.5m; c = principal x=0.5m
        d = check twist limit=1deg/m""")
    torque_per_length, rigidity = abs(1000 * run["s"].zs.m_as("m")), 80e9 * run["s"].J.m_as("m^4")
    assert run["a"].twist.m_as("rad") == pytest.approx(torque_per_length * 2**2 / 8 / rigidity)
    assert abs(run["b"].twist.m_as("rad")) == pytest.approx(torque_per_length * 0.5 * 1.5 / 2 / rigidity)
    assert abs(run["c"].T.m_as("N*m")) == pytest.approx(torque_per_length * 0.5)
    assert run["d"].twist.m_as("rad/m") == pytest.approx(torque_per_length / rigidity)


def test_two_walls_share_the_torque_by_the_lever_rule():
    held = "fixed A x=0; fixed B x=1m; force Fy=-4kN, x=0.25m"
    run = mdsl.run(f"{STEEL}; s = {CHANNEL}, through=centroid; {held}; a = principal x=0.1m")
    assert run["a"].T.m_as("N*m") == pytest.approx(0.75 * -4000 * run["s"].zs.m_as("m"))
    unsized = CHANNEL.replace("80mm", "?")
    assert_refused(f"{unsized}, through=centroid; {held}; reactions", Fault("unsolved", "reactions", "b"))


@pytest.mark.parametrize("loads", ["load V=F", "bearing x=0; bearing x=1m; distributed wy=F/1m, to=0.7m"])
def test_rows_and_solve(loads):
    part = f"{STEEL}; {CHANNEL.replace('80mm', 'b')}, through=centroid; {loads}"
    widths, forces = Q(np.array([60.0, 80.0]), "mm"), Q(np.array([1.0, 3.0]), "kN")
    alone = [n_of(f"{part}; check", b=b, F=force) for b, force in zip(widths, forces, strict=True)]
    np.testing.assert_allclose(n_of(f"{part}; check", b=widths, F=forces), alone)
    assert last(f"F = ? kN; {part}; solve", b=widths[0]).exact.m_as("kN") == pytest.approx(alone[0])
