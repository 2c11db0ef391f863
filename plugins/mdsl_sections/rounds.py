"""Round bars, tubes and ellipses."""

import numpy as np

from mdsl.plugin import (
    LENGTH,
    SAME_SIZE,
    Arguments,
    Floats,
    Parameter,
    Points,
    Properties,
    Q,
    SectionType,
    Working,
    require,
    si,
)
from mdsl_sections import cowper
from mdsl_sections.outline import FREE_WARPING, HEIGHT, WIDTH, points, size

_DIAMETER = size("d", "outside diameter")


def _circular(given: Arguments, work: Working, area: str, inertia: str) -> Properties:
    A, second_moment = work.step("A", area, "area"), work.step("Iz", inertia, "second moment of area")
    radius = Q(given["d"].magnitude / 2, given["d"].units)
    return Properties(
        A=A,
        Iy=second_moment,
        Iz=second_moment,
        J=work.step("J", "2*Iz", "polar moment"),
        cy=radius,
        cz=radius,
        thickness=given["d"],
        diameter=given["d"],
        bore=given.get("di"),
    )


def _round(given: Arguments, work: Working) -> Properties:
    return _circular(given, work, "pi*d^2/4", "pi*d^4/64")


def _tube(given: Arguments, work: Working) -> Properties:
    fits = si(given["di"]) < si(given["d"]) * (1 - SAME_SIZE)
    require(fits, "the bore di = {di} must be smaller than d = {d}", di=given["di"], d=given["d"])
    return _circular(given, work, "pi*(d^2 - di^2)/4", "pi*(d^4 - di^4)/64")


def _circle_points(given: Arguments, edge: int, t: Floats) -> Points:
    outer, inner = si(given["d"]) / 2, si(given.get("di", 0.0)) / 2
    # A tube with no bore has no second edge, so the outside stands in for it.
    radius = np.where(inner > 0, inner, outer) if edge else outer
    angle = (-2 if edge else 2) * np.pi * t
    cos, sin = np.cos(angle), np.sin(angle)
    twist, beam = radius / si(given["J"]), (outer * (outer + inner) + inner * inner) / (3 * si(given["Iz"]))
    skew = beam * (-sin * cos)
    shear_y, shear_z = (beam * sin**2, skew), (skew, beam * cos**2)
    return points((radius * cos, radius * sin), (twist * -sin, twist * cos), shear_y, shear_z)


def _ellipse(given: Arguments, work: Working) -> Properties:
    return Properties(
        A=work.step("A", "pi*b*h/4", "area"),
        Iz=work.step("Iz", "pi*b*h^3/64", "second moment of area"),
        Iy=work.step("Iy", "pi*h*b^3/64", "second moment of area"),
        J=work.step("J", "pi*b^3*h^3/(16*(b^2 + h^2))", "torsion constant"),
        cy=given["h"] / 2,
        cz=given["b"] / 2,
        thickness=Working().step("t", "min(b, h)", **given),
    )


def _ellipse_points(given: Arguments, _: int, t: Floats) -> Points:
    a, c, area = si(given["cy"]), si(given["cz"]), si(given["A"])
    cos, sin = np.cos(2 * np.pi * t), np.sin(2 * np.pi * t)
    # VQ/(Ib) gives the part along V; the part across it keeps the stress along the boundary.
    beam = 4 / (3 * area)
    shear_y, shear_z = (beam * sin**2, -beam * sin * cos * c / a), (-beam * sin * cos * a / c, beam * cos**2)
    return points((a * cos, c * sin), (-2 * sin / (area * c), 2 * cos / (area * a)), shear_y, shear_z)


ROUND = SectionType(
    name="round", help="A solid round bar.", parameters=(_DIAMETER,), example="section round d=50mm",
    properties=_round, points=_circle_points, edges=1,
)  # fmt: skip
TUBE = SectionType(
    name="tube", help="A round tube.", example="section tube d=40mm, di=25mm",
    parameters=(_DIAMETER, Parameter("di", LENGTH, "bore", required=True, least=0)),
    properties=_tube, points=_circle_points, edges=2,
)  # fmt: skip
ELLIPSE = SectionType(
    name="ellipse", help="A solid ellipse with axes b and h.", parameters=(WIDTH, HEIGHT),
    example="section ellipse b=30mm, h=50mm", properties=_ellipse, points=_ellipse_points, edges=1,
    shear_coefficient=cowper.ellipse, shear_source=cowper.SOURCE,
    assumptions=(FREE_WARPING,),
)  # fmt: skip
