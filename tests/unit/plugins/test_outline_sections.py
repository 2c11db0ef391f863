"""Sections that give only their outline, as a script meets them."""

import numpy as np
import pytest

import mdsl
from expected import Fault, Warned, assert_refused, assert_warned, raising
from helpers import ROOT, last, topics, warnings
from mdsl.interpreter.loading import installed
from mdsl.mechanics.model.outline_section import points_at
from mdsl.mechanics.outlines import saint_venant
from mdsl.mechanics.outlines.shape import shape_of
from mdsl.plugin import Q, si
from mdsl.testing import check_section
from mdsl_sections.polygons import POLYGON

ANGLE = "section angle b=75mm, h=100mm, t=10mm, r=10mm"
SHARP = "section angle b=75mm, h=100mm, t=10mm"
CHECK = "check vonmises Sy=2000MPa"
BAR = {
    "y": tuple(Q(each, "mm") for each in (0, 0, 40, 40)),
    "z": tuple(Q(each, "mm") for each in (0, 60, 60, 0)),
}


def hole(d, y, z):
    return {"d": Q(d, "mm"), "y": Q(y, "mm"), "z": Q(z, "mm")}


# By sectionproperties, on a fine mesh.
@pytest.mark.parametrize(
    ("section", "load", "mises"),
    [
        (ANGLE, "M=1kNm", 54.8251),
        (ANGLE, "T=100Nm", 44.5069),
        (ANGLE, "Vy=10kN", 25.105),
        ("section ibeam b=100mm, h=200mm, tf=8.5mm, tw=5.6mm, r=12mm", "T=100Nm", 35.1825),
        ("section ibeam b=100mm, h=200mm, tf=8.5mm, tw=5.6mm, r=12mm", "Vy=10kN", 17.5604),
    ],
)
def test_stresses(section, load, mises):
    assert last(f"{section}; load {load}; {CHECK}").mises.m_as("MPa") == pytest.approx(mises, rel=0.005)


def test_the_fields_of_a_sharp_angle_are_those_of_two_rectangles():
    angle = mdsl.section("angle", b="60 mm", h="100 mm", t="10 mm")
    lengths = [each.m_as("mm") for each in (angle.yc, angle.zc, angle.top, angle.bottom)]
    assert lengths == pytest.approx([35, 15, 65, 35])
    spread = np.hypot(550e3, 450e3)
    moments = [each.m_as("mm^4") for each in (angle.Iyz, angle.I1, angle.I2)]
    assert moments == pytest.approx([-450e3, 962.5e3 + spread, 962.5e3 - spread])
    tee = mdsl.section("tee", b="100 mm", h="110 mm", tf="10 mm", tw="10 mm")
    assert [tee.top.m_as("mm"), tee.bottom.m_as("mm")] == pytest.approx([32.5, 77.5])


@pytest.mark.parametrize(
    ("section", "tau"),
    [
        ("stack b=[300, 15, 300] mm, h=[20, 200, 20] mm", 80e3 * 735e3 / (155.6e6 * 15)),
        ("stack b=[30, 30] mm, h=[20, 40] mm", 1.5 * 80e3 / 1800),
        ("trapezoid b1=0, b2=40mm, h=60mm", 1.5 * 80e3 / 1200 * np.hypot(1, 1 / 3)),
    ],
)
def test_beam_shear(section, tau):
    script = f"section {section}; load V=80kN; {CHECK}"
    assert abs(last(script).tau.m_as("MPa")) == pytest.approx(tau, rel=1e-5)
    assert not warnings(script)


@pytest.mark.parametrize(
    ("kind", "size"),
    [
        ("angle", {"b": 75, "h": 100, "t": 10, "r": 10}),
        ("trapezoid", {"b1": 80, "b2": 40, "h": 120}),
        *((kind, {"b": 80, "h": 120, "tf": 10, "tw": 6, "r": 8}) for kind in ("ibeam", "channel", "tee")),
    ],
)
def test_conformance(kind, size):
    lengths = {name: f"{each} mm" for name, each in size.items()}
    check_section(installed().sections.find(kind), tolerance=0.01, **lengths)


@pytest.mark.parametrize(
    ("corners", "expected"),
    [
        (
            "y=[0, 10, 0, 10] mm, z=[0, 10, 10, 0] mm",
            Fault("out-of-range", "section ...", y="5 mm", z="5 mm"),
        ),
        (
            "y=[0, 0, 10, 0, 10] mm, z=[0, 10, 10, 5, 0] mm",
            Fault("out-of-range", "section ...", y="0 mm", z="5 mm"),
        ),
        (
            "y=[0, 0, 10, 0] mm, z=[0, 10, 10, 0] mm",
            Fault("out-of-range", "section ...", y="0 mm", z="0 mm", mend=("0] mm, z", "10] mm, z")),
        ),
        ("y=[0, 1, 2] mm, z=[0, 2, 4] mm", Fault("out-of-range", "section ...", mend=("2, 4]", "2, 0]"))),
        ("y=[0, 1] mm, z=[0, 2] mm", Fault("argument", "section ...", 3, 2)),
        (
            "y=[0, 0, 10] mm, z=[0, 10, 10] mm, r=6mm",
            Fault("out-of-range", "section ...", mend=("r=6mm", "r=1mm")),
        ),
        ("y=[0, 0, 10] mm, z=[0, 10, 10, 0] mm", Fault("argument", "section ...", "y", 3, "z", 4)),
        ("y=[0, 0, 10] mm, z=[0, 10, 10] mm, r=[1, 1] mm", Fault("argument", "section ...", "y", 3, "r", 2)),
        ("y=[0, 0, 0.001] mm, z=[0, 10, 10] mm", Fault("out-of-range", "section ...", "1/2000")),
        (f"y={list(range(201))} mm, z={list(range(201))} mm", Fault("limit", "section ...", 200, 201)),
    ],
    ids=range(10),
)
def test_a_bad_outline(corners, expected):
    assert_refused(f"section polygon {corners}", expected)


@pytest.mark.parametrize(
    ("openings", "on_outline", "on_openings"),
    [
        ([(20, 35, 20)], True, [True]),
        ([(20, 30, 20)], True, [True]),
        ([(20, 20, 10)], True, [True]),
        ([(20, 90, 20)], False, [True]),
        ([(20, 20, 20), (20, 22, 35)], False, [True, True]),
        ([(20, 20, 20), (5, 20, 20)], False, [False, True]),
    ],
    ids=["breaks out", "touches the top", "touches a side", "outside", "meets another", "inside another"],
)
def test_a_bad_opening(openings, on_outline, on_openings):
    """The point that the error names lies on the edges that are at fault, and on no other."""
    with raising(mdsl.MdslError, Fault("out-of-range", None)) as caught:
        POLYGON.sized(BAR | {"openings": tuple(hole(*each) for each in openings)})
    y, z = (caught.value.diagnostic.values[each].m_as("mm") for each in "yz")
    assert (min(abs(y), abs(y - 40), abs(z), abs(z - 60)) < 0.01) == on_outline
    assert [abs(np.hypot(y - yc, z - zc) - d / 2) < 0.01 for d, yc, zc in openings] == on_openings


def test_a_point_in_an_opening_is_refused():
    section = POLYGON.sized(BAR | {"openings": (hole(20, 20, 30),)})
    with raising(mdsl.MdslError, Fault("out-of-range", None, y="3 mm", z="0 mm")):
        points_at(section, Q(3, "mm"), Q(0, "mm"), 0.3)


def test_a_sharp_inner_corner_is_reported_only_under_shear():
    assert_warned(f"{SHARP}; load T=100Nm; {CHECK}", Warned("sharp-corner", r="0.5 mm"))
    assert "sharp-corner" in topics(f"{SHARP}; load V=1kN; {CHECK}")
    assert not warnings(f"{SHARP}; load M=100Nm; {CHECK}")
    assert not warnings(f"{ANGLE}; load T=100Nm; {CHECK}")


def test_slight_shear_at_a_sharp_corner_is_only_a_note(cli):
    script = 'material "A36"; section angle b=3in, h=4in, t=0.375in; force Fy=-600lbf, x={}in; check'
    long = cli("-c", script.format(18))
    assert not long.err
    assert "note: the shear stress at a sharp inner corner is infinite; a radius of 0.01875 in" in long.out
    assert last(script.format(18)).tau.magnitude == 0
    assert "sharp-corner" in topics(script.format(2))


def test_a_radius_too_small_to_draw_is_a_sharp_corner():
    script = f"section angle b=75mm, h=100mm, t=10mm, r=1e-5mm; load T=100Nm; {CHECK}"
    assert_warned(script, Warned("sharp-corner", r="0.5 mm"))


def test_one_wall_that_is_too_thin_is_refused_though_the_rest_are_thick():
    y = "[0, 0, 10, 10, 30, 30, 40, 40, 30, 30, 10, 10] mm"
    z = "[-10, 10, 10, 1e-4, 1e-4, 10, 10, -10, -10, 0, 0, -10] mm"
    assert_refused(f"section polygon y={y}, z={z}", Fault("out-of-range", "section ...", "1/2000", y="20 mm"))


def test_an_outline_that_rounding_has_changed_is_refused():
    script = "a = 1e16mm; section polygon y=[a, a, a + 21mm, a + 21mm], z=[0, 20, 20, 0] mm"
    assert_refused(script, Fault("out-of-range", "section ...", mend=("1e16mm", "1e3mm")))


def test_an_outline_whose_error_stays_as_large_as_its_stress_is_refused(monkeypatch):
    monkeypatch.setattr(saint_venant, "_MOST_REFINEMENTS", 0)
    y, z = "[0, 0, 10, 10, 0, 0, 20, 20] mm", "[0, 10, 10, 10.0003, 10.0003, 20, 20, 0] mm"
    assert_refused(f"section polygon y={y}, z={z}", Fault("out-of-range", "section ..."))
    monkeypatch.undo()
    shape_of.cache_clear()
    assert mdsl.run(f"section polygon y={y}, z={z}").ok


def test_an_outline_that_cannot_be_refined_warns(monkeypatch):
    monkeypatch.setattr(saint_venant, "_MOST_REFINEMENTS", 0)
    assert "rough-outline" in topics("section angle b=70mm, h=99mm, t=1.1mm, r=1mm")
    shape_of.cache_clear()


def test_rows_of_one_shape_share_a_solution_and_others_get_their_own():
    script = f"a = 1mm; r = 1mm; section angle b=4*a, h=6*a, t=a, r=r; load T=9Nm, V=1kN, M=50Nm; {CHECK}"
    shape_of.cache_clear()
    sizes, radii = [5, 7, 9, 9], [2.5, 3.5, 4.5, 0]
    together = last(script, a=Q(sizes, "mm"), r=Q(radii, "mm")).n
    assert shape_of.cache_info().currsize == 2
    alone = [si(last(script, a=Q(a, "mm"), r=Q(r, "mm")).n) for a, r in zip(sizes, radii, strict=True)]
    assert si(together) == pytest.approx(alone, rel=1e-9)


def test_sizing_a_triangle():
    script = (
        "a = ? mm; section polygon y=[0, 0, a*sqrt(3)/2], z=[0, a, a/2]; load T=100Nm; solve tresca Sy=200MPa"
    )
    assert last(script).exact.m_as("mm") == pytest.approx((20 * 1e5 / 100) ** (1 / 3), rel=0.001)


def test_the_kit_d_shaft_with_a_deep_flat_is_a_half_round():
    script = "s = section dshaft d=20mm, flat=9.9999mm"
    found = mdsl.run(script, plugins=[ROOT / "examples/plugin_kit/mdsl_kit/dshaft.py"])["s"]
    assert found.J.m_as("mm^4") == pytest.approx((np.pi / 2 - 4 / np.pi) * 1e4, rel=0.003)


def test_every_field_of_a_section_given_by_lists_is_a_number():
    found = mdsl.run("s = section stack b=[30, 10] mm, h=[5, 20] mm")["s"]
    assert all(np.ndim(si(found.field(name))) == 0 for name in found.fields)
    assert found.A.m_as("mm^2") == pytest.approx(350)
