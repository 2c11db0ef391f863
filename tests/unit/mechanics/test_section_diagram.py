import numpy as np
import pytest

from helpers import last
from mdsl.plugin import Points, Q, SectionDiagram, si
from mdsl.report.section_figure import section_figure
from mdsl.results.result import figures_of


def diagram_of(script):
    return next(each for each in figures_of(last(script)) if isinstance(each, SectionDiagram))


def test_the_colour_round_a_bar_is_its_von_mises_stress():
    ((points, stress),) = diagram_of("shaft d=20mm; load M=50Nm, T=40Nm; check Sy=300MPa").stress_along(13)
    inertia = np.pi * 0.02**4 / 64
    bending, torsion = 50 * si(points.y) / inertia, 40 * 0.01 / (2 * inertia)
    assert si(stress) == pytest.approx(np.sqrt(bending**2 + 3 * torsion**2))


def test_the_neutral_axis_of_an_angle_is_skew():
    diagram = diagram_of("section angle b=60mm, h=100mm, t=10mm; load M=1kNm, V=1kN; principal")
    on_axis = Points(Q(-45.0, "mm"), Q(41.25, "mm"))
    assert diagram.normal_stress(on_axis).m_as("MPa") == pytest.approx(0, abs=1e-6)
    svg = section_figure(diagram, "US").svg
    assert all(each in svg for each in ("neutral axis", "shear centre", "largest shear stress (kpsi)"))


def test_a_diagram_of_only_a_section_and_a_point_is_drawn():
    section, point, *_ = diagram_of("shaft d=20mm, di=9mm; load T=40Nm; principal")
    svg = section_figure(SectionDiagram(section, point), "SI").svg
    assert "point checked" in svg and "stress" not in svg
