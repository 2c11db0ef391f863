"""Outlines against finite elements and closed forms, and under moving, turning and mirroring."""

import json
import runpy
from pathlib import Path

import numpy as np
import pytest

from mdsl.calculation.worksheet import Working
from mdsl.mechanics.model.loads import Resultants
from mdsl.mechanics.model.notch import Factors
from mdsl.mechanics.model.outline_section import points_at
from mdsl.mechanics.stress.point_stress import Loaded
from mdsl.mechanics.stress.worst_point import worst_point
from mdsl.plugin import Boundary, Q, SectionType, outline_properties, si
from mdsl_sections.polygons import POLYGON
from mdsl_sections.rect import RECT
from mdsl_sections.rounds import ELLIPSE

pytestmark = pytest.mark.slow

HERE = Path(__file__).parent
REFERENCES = json.loads((HERE / "outline_references.json").read_text())


def in_metres(loop):
    return {
        name: tuple(Q(each, "m") for each in value) if isinstance(value, list) else Q(value, "m")
        for name, value in loop.items()
        if name != "openings"
    }


def polygon(openings=(), **outside):
    return POLYGON.sized(in_metres(outside) | {"openings": tuple(map(in_metres, openings))})


def peak(section, *, nu=0.3, of="txy", **loads):
    units = {name: Q(value, "N" if name[0] in "PV" else "N*m") for name, value in loads.items()}
    loaded = Loaded(section, Resultants(**units), Factors(), "exact", nu=nu)
    return worst_point(loaded, lambda stress, _: abs(si(getattr(stress, of))), None, None, None).rating[0]


def compare(size, theirs):
    section = polygon(**size)
    assert si(section.A) == pytest.approx(theirs["A"], rel=1e-3)
    assert si(section.J) == pytest.approx(theirs["J"], rel=0.003)
    assert [si(section.ys), si(section.zs)] == pytest.approx(theirs["centre"], abs=0.001 * np.ptp(size["y"]))
    # Their Cw is about the shear centre for their nu, which is Trefftz's only where the walls are thin.
    if not size["openings"] and si(section.J) < 0.2 * si(section.I1):
        assert si(section.Cw) == pytest.approx(theirs["Cw"], rel=0.02)
    loads = dict(zip(("T", "Vy", "Vz"), 1 / np.array(theirs["peaks"]), strict=True))
    assert [peak(section, **{name: load}) for name, load in loads.items()] == pytest.approx([1] * 3, rel=0.02)
    assert peak(section, **loads) == pytest.approx(theirs["mixture"], rel=0.02)


@pytest.mark.parametrize("seed", range(40))
def test_a_random_outline_against_a_fine_mesh(seed):
    compare(REFERENCES[seed]["size"], REFERENCES[seed])


def test_a_new_outline_against_a_live_mesh():
    script = runpy.run_path(str(HERE / "make_outline_references.py"))
    assert script["outline"](1) == REFERENCES[1]["size"]
    size = script["outline"](40)
    compare(size, script["by_finite_elements"](size, step=0.04, elements=400))


@pytest.mark.parametrize(("b", "h"), [(30, 50), (40, 40), (60, 20)])
@pytest.mark.parametrize("nu", [0, 0.3, 0.5])
def test_the_ellipse(b, h, nu):
    section, a, c = ELLIPSE.sized({"b": Q(b, "m"), "h": Q(h, "m")}), h / 2, b / 2
    assert peak(section, T=1) == pytest.approx(2 / (np.pi * max(a, c) * min(a, c) ** 2), rel=0.003)
    # Saint-Venant's stress at the centre and at the ends of the neutral axis.
    factor = a * a / (2 * si(section.Iz) * (1 + nu) * (3 * a * a + c * c))
    centre, side = factor * (2 * (1 + nu) * a * a + c * c), factor * (2 * (1 + nu) * a * a + 2 * nu * c * c)
    assert si(points_at(section, Q(0, "m"), Q(0, "m"), nu).shear_y[0]) == pytest.approx(centre, rel=0.003)
    assert peak(section, Vy=1, nu=nu) >= max(centre, side) * 0.997
    if b <= h:
        assert peak(section, Vy=1, nu=nu) == pytest.approx(max(centre, side), rel=0.003)


def test_the_equilateral_triangle():
    section = polygon(y=[0, 0, 3**0.5 / 2], z=[0, 1, 0.5])
    assert si(section.J) == pytest.approx(3**0.5 / 80, rel=0.003)
    assert peak(section, T=1) == pytest.approx(20, rel=0.003)
    assert si(section.Cw) == pytest.approx(3**0.5 / 40320, rel=0.003)


@pytest.mark.parametrize("b", [1, 1.5, 4, 30, 1000])
def test_the_rectangle(b):
    section, series = polygon(y=[0, 0, 1, 1], z=[0, b, b, 0]), RECT.sized({"b": Q(b, "m"), "h": Q(1, "m")})
    assert si(section.J) == pytest.approx(si(series.J), rel=0.003)
    assert peak(section, T=1) == pytest.approx(si(series.points(0, 0.5).torsion[1]), rel=0.003)
    assert peak(section, Vy=1, nu=0) == pytest.approx(1.5 / b, rel=0.003)
    inside = points_at(section, Q([0.2, 0.4999, 0.5], "m"), Q(0.1, "m"), 0.0)
    assert si(inside.shear_y[0]) * b == pytest.approx(1.5 - 6 * np.array([0.2, 0.4999, 0.5]) ** 2, abs=0.003)


@pytest.mark.parametrize("bore", [0.2, 0.99])
def test_the_round_tube(bore):
    def properties(size, work):
        return outline_properties(Boundary.circle(1.0), work, [Boundary.circle(bore)])

    section = SectionType(name="ring", help="", properties=properties).sized({}, Working())
    assert si(section.J) == pytest.approx(np.pi * (1 - bore**4) / 32, rel=0.003)
    at_bore = (3.6 * (2 + bore**2) - 0.4 * bore**2) / 4 / (10.4 * np.pi * (1 - bore**4) / 64)
    assert peak(section, Vz=1) == pytest.approx(at_bore, rel=0.003)


@pytest.mark.parametrize(
    ("wall", "gap"), [(0.05, 0.1), (0.05, 1e-3), (0.01, 1), (0.01, 1e-3), (0.003, np.pi)]
)
def test_a_tube_with_a_slit(wall, gap):
    """It twists as a flat strip of its mean length, however narrow the slit is."""
    outer, inner, sweep = 1.0, 1 - wall, np.pi - gap / 2
    corners = np.array([outer] * 3 + [inner] * 3) * np.exp(1j * sweep * np.array([-1, 0, 1, 1, 0, -1]))
    boundary = Boundary(list(corners.real), list(corners.imag), sweep=[sweep, sweep, 0, -sweep, -sweep, 0])
    section = SectionType(name="slit", help="", properties=lambda _, work: outline_properties(boundary, work))
    length = sweep * (outer + inner)
    assert si(section.sized({}, Working()).J) == pytest.approx(wall**3 * (length - 0.63 * wall) / 3, rel=0.01)


def test_the_stress_at_the_root_of_a_narrow_slit():
    """As at a blunt crack, it goes as one over the square root of the root's radius."""

    def scaled_peak(gap):
        y, z = [0, 0, 10, 10, 0, 0, 20, 20], [0, 10, 10, 10 + gap, 10 + gap, 20, 20, 0]
        return peak(polygon(y=y, z=z, r=[0, 0, gap / 2, gap / 2, 0, 0, 0, 0]), T=1) * gap**0.5

    assert scaled_peak(0.001) == pytest.approx(scaled_peak(0.004), rel=0.01)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("mirrored", [False, True])
def test_moving_turning_and_mirroring_change_nothing(seed, mirrored):
    size, turn = REFERENCES[seed]["size"], np.exp(1j * (seed + 0.7))

    def turned(vector):
        return (np.conj(vector) if mirrored else vector) * turn

    def moved(loop):
        points = turned(np.array(loop["y"]) + 1j * np.array(loop["z"])) + 300 - 120j
        return loop | {"y": points.real.tolist(), "z": points.imag.tolist()}

    def mises(section, shear, bending, torque):
        loads = {"Vy": shear.real, "Vz": shear.imag, "Mz": -bending.real, "My": bending.imag}
        return peak(section, of="mises", P=0.5, T=torque, **loads)

    other = moved(size) | {"openings": [moved(each) for each in size["openings"]]}
    expected = mises(polygon(**size), 1 + 2j, 9 - 4j, 5)
    found = mises(polygon(**other), turned(1 + 2j), turned(9 - 4j), -5 if mirrored else 5)
    # A round opening's elements do not turn with it, so the two differ by a small part of their error.
    assert found == pytest.approx(expected, rel=5e-4)
