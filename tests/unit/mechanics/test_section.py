"""A sized section's own outline, and its product of area."""

from dataclasses import replace

import numpy as np
import pytest

import mdsl
from expected import Fault, raising
from mdsl.errors import PluginError, ScriptError
from mdsl.plugin import (
    LENGTH,
    NUMBER,
    Material,
    Outline,
    Parameter,
    Part,
    Points,
    Properties,
    Q,
    Resultants,
    SectionType,
    Segment,
    si,
)
from mdsl.testing import check_section


def regular_polygon(size, work):
    """Its corners lie on a circle of radius R, and one is at the top."""
    sides, radius = round(si(size["sides"])), size["R"]
    angle = 2 * np.pi / sides
    area = sides * radius**2 * np.sin(angle) / 2
    inertia = area * radius**2 * (2 + np.cos(angle)) / 12

    def points(size, edge, t):
        corner = size["R"] * (1 - t), size["R"] * t
        y, z = (corner[0] * f(edge * angle) + corner[1] * f((edge + 1) * angle) for f in (np.cos, np.sin))
        return Points(y, z)

    width = radius * np.sin(angle * np.arange(sides)).max()
    return Properties(
        A=area, Iy=inertia, Iz=inertia, J=2 * inertia, cy=radius, cz=width, outline=Outline(points, sides)
    )


POLYGON = SectionType(
    name="regular",
    help="A regular polygon.",
    parameters=(Parameter("sides", NUMBER, "sides"), Parameter("R", LENGTH, "radius")),
    properties=regular_polygon,
)


def sized(sides, radius=20.0, **changes):
    kind = replace(POLYGON, properties=lambda *given: replace(regular_polygon(*given), **changes))
    return kind.sized({"sides": Q(sides), "R": Q(radius, "mm")})


@pytest.mark.parametrize("sides", [3, 4, 7])
def test_the_count_of_edges_follows_the_size(sides):
    section = sized(sides)
    assert (section.edges, section.inner_lines, section.lines) == (sides, 0, sides)
    assert section.kind.edges == sides
    assert section.kind.sized(section.size | {"sides": Q(9)}).edges == 9
    check_section(POLYGON, sides=sides, R="20mm")


@pytest.mark.parametrize("radius", [20.0, np.array([20.0, 30.0])])
def test_a_check_searches_the_sections_own_outline(radius):
    part = Part(
        segments=(Segment(sized(4, radius)),),
        material=Material({"Sy": Q(300, "MPa")}),
        resultants=Resultants(My=Q(100, "N*m")),
    )
    # A square on its corner has I = R^4/3, and c = R.
    assert mdsl.check(part, "vonmises").n.magnitude == pytest.approx(300 / (3 * 100e3 / radius**3))


@pytest.mark.parametrize("outline", [None, Outline(print, 0)])
def test_a_section_with_no_outline_is_refused(outline):
    with raising(PluginError, Fault("plugin", None, "regular")):
        sized(4, outline=outline)
    assert sized(4).outline.edges == 4


def test_a_product_of_area_is_refused_where_it_is_not_worked_out():
    assert si(sized(4).Iyz) == 0
    assert si(sized(4, Iyz=Q(1e-9, "mm^4")).Iyz) == 0
    with raising(ScriptError, Fault("out-of-range", None, "buckling", Iyz="-50 mm^4")) as refused:
        sized(4, np.array([20.0, 30.0]), Iyz=Q([0, -50], "mm^4")).require_principal_axes("buckling")
    assert refused.value.diagnostic.row == 1
    with raising(PluginError, Fault("plugin", None, "regular", "Iyz")):
        sized(4, Iyz=Q(0, "mm"))
