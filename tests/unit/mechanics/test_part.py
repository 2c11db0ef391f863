from dataclasses import dataclass, replace

import numpy as np
import pytest

from expected import Fault, raising
from mdsl.calculation.rows import take
from mdsl.errors import ScriptError
from mdsl.mechanics.model.section import Outline
from mdsl.plugin import DistributedLoad, Loading, Part, PointLoad, Q, Quantity, Resultants, Segment, Support
from mdsl_sections import mdsl_sections


@dataclass(frozen=True)
class Pin:
    d: Quantity


def test_items_are_found_by_type_and_have_rows():
    part = Part(items=("a note", Pin(Q(np.array([4.0, 5.0, 6.0]), "mm"))))
    assert part.rows == 3
    assert take(part, 1).items_of(Pin) == (Pin(Q(5.0, "mm")),)


def test_a_support_is_found_by_name():
    part = Part(supports=(Support("left", Q(0, "m")), Support("right", Q(1, "m"))))
    assert part.support("right").x == Q(1, "m")
    with raising(ScriptError, Fault("unknown-name", None, typed="rigth", meant=("right",))):
        part.support("rigth")


def section(kind, **size):
    (kind,) = (each for each in mdsl_sections() if kind in (each.name, *each.aliases))
    return kind.sized({name: mm(value) for name, value in size.items()})


def mm(value):
    return Q(np.array(value, dtype=float)[()], "mm")


def stepped(*diameters):
    return Part(segments=tuple(Segment(section("round", d=d), mm(100)) for d in diameters))


SPAN = Part(supports=(Support("A", mm(0)), Support("B", mm(1000))))
POINT = Loading(point_loads=(PointLoad(mm(250), Fy=Q(-1000, "N")),))
EVEN = Loading(distributed_loads=(DistributedLoad(wy=Q(-2000, "N/m")),))


def test_a_loading_replaces_all_the_loads():
    assert SPAN.under(POINT).under(EVEN).loading == EVEN


def test_a_loading_leaves_the_torque_of_shear_with_its_section():
    channel = replace(section("channel", b=80, h=120, tf=10, tw=6), through="centroid")
    part = Part(segments=(Segment(channel),), resultants=Resultants(Vy=Q(1000, "N"), T=Q(10, "N*m")))
    assert part.under(part.loading).resultants.T.m_as("N*m") == pytest.approx(10 + channel.zs.m_as("mm"))
    assert stepped(20).under(part.loading).resultants.T.m_as("N*m") == pytest.approx(10)


def test_loadings_share_their_cells_and_keep_their_own_loads():
    point, even, idle = SPAN.under_each([POINT, EVEN, Loading()])
    for other in (even, idle):
        np.testing.assert_array_equal(other.beam.layout.x, point.beam.layout.x)
    moments = [each.loads_at(mm(250)).M.m_as("N*m") for each in (point, even, idle)]
    assert moments == pytest.approx([750 * 0.25, 2000 * 0.25 * 0.75 / 2, 0])
    assert [point.loads_at(mm(250), side).Vy.m_as("N") for side in ("left", "right")] == [-750, 250]


def test_loadings_share_their_rows_and_their_length():
    tips = Loading(point_loads=(PointLoad(mm([500, 2000]), Fy=Q(-1, "N")),))
    tip, even = Part().under_each([tips, EVEN])
    np.testing.assert_allclose(tip.loads_at(mm(0)).M.m_as("N*m"), [0.5, 2])
    np.testing.assert_allclose(even.loads_at(mm(0)).M.m_as("N*m"), [2000 * 0.5**2 / 2, 2000 * 2**2 / 2])
    three = Loading(resultants=Resultants(P=Q(np.ones(3), "N")))
    with raising(ScriptError, Fault("argument", None)):
        Part().under_each([tips, three])


@pytest.mark.parametrize(("x", "d"), [(0, 20), (100, 20), (101, 40), (200, 30), (300, 30)])
def test_the_section_at_a_step_is_the_slimmer(x, d):
    assert stepped(20, 40, 30).section_at(mm(x)).diameter == mm(d)


def test_the_section_is_chosen_row_by_row():
    chosen = stepped([20, 50], 40).section_at(mm(100))
    np.testing.assert_allclose(chosen.size["d"].m_as("mm"), [20, 40])
    np.testing.assert_allclose(chosen.A.m_as("mm^2"), np.pi * np.array([100, 400]))
    np.testing.assert_allclose(stepped(20, 40).section_at(mm([150, 50])).diameter.m_as("mm"), [40, 20])


def test_sections_are_merged_only_if_they_share_their_outline():
    def part(*edges):
        plain = stepped(20, 40).segments
        outlines = (Outline(plain[0].section.kind.points, count) for count in edges)
        sections = (replace(each.section, outline=line) for each, line in zip(plain, outlines, strict=True))
        return Part(segments=tuple(Segment(each, mm(100)) for each in sections))

    np.testing.assert_allclose(part(1, 1).section_at(mm([50, 150])).diameter.m_as("mm"), [20, 40])
    with raising(ScriptError, Fault("out-of-range", None)) as caught:
        part(1, 2).section_at(mm([50, 150]))
    assert caught.value.diagnostic.row == 1


def test_a_place_with_no_one_section_is_refused():
    with raising(ScriptError, Fault("out-of-range", None, x="201 mm", end="200 mm")):
        stepped(20, 40).section_at(mm(201))
    mixed = Part(segments=(*stepped(20).segments, Segment(section("rect", b=20, h=30), mm(100))))
    with raising(ScriptError, Fault("out-of-range", None)) as caught:
        mixed.section_at(mm([50, 150]))
    assert caught.value.diagnostic.row == 1
    assert mixed.section_at(mm([150, 160])).kind.name == "rect"
