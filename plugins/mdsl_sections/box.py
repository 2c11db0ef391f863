"""A rectangular tube with square corners."""

import numpy as np

from mdsl.plugin import (
    SAME_SIZE,
    Arguments,
    Floats,
    Numbers,
    Points,
    Properties,
    SectionType,
    Wall,
    Working,
    require,
    si,
)
from mdsl_sections import cowper
from mdsl_sections.outline import (
    FREE_WARPING,
    HEIGHT,
    THIN_WALLED,
    WIDTH,
    along,
    fading,
    points,
    rectangle,
    size,
)

# Shear flow cuts the corners: each of the four counts as 0.559 t of wall, not t.
_PATH = "2*(b + h - 2*t) - 1.764*t"


def _properties(given: Arguments, work: Working) -> Properties:
    wall, side = si(given["t"]), np.minimum(si(given["b"]), si(given["h"]))
    require(
        2 * wall < side * (1 - SAME_SIZE),
        "the walls meet: t = {t} must be less than half of b and of h",
        t=given["t"],
    )
    work.warn(
        "walls thicker than a quarter of the side are beyond the thin-walled formulas for shear",
        where=4 * wall > side,
        topic="thick-walls",
    )
    work.step("bi", "b - 2*t", "inside width")
    work.step("hi", "h - 2*t", "inside height")
    work.step("p", _PATH, "length of the path of the shear flow")
    return Properties(
        A=work.step("A", "b*h - bi*hi", "area"),
        Iz=work.step("Iz", "(b*h^3 - bi*hi^3)/12", "second moment of area"),
        Iy=work.step("Iy", "(h*b^3 - hi*bi^3)/12", "second moment of area"),
        J=work.step("J", "4*t*((b - t)*(h - t))^2/p + p*t^3/3", "torsion constant, by Bredt"),
        cy=given["h"] / 2,
        cz=given["b"] / 2,
        thickness=given["t"],
    )


def _points(given: Arguments, edge: int, t: Floats) -> Points:
    b, h, wall = (si(given[name]) for name in "bht")
    inside = edge >= 4
    corners = rectangle(h / 2 - wall, b / 2 - wall)[::-1] if inside else rectangle(h / 2, b / 2)
    (y, z), (dy, dz) = along(corners, edge % 4, t)
    mean = 2 * (b - wall) * (h - wall) / si(Working().step("p", _PATH, **given))
    to_corner = np.minimum(t, 1 - t) * (h if edge % 2 else b)
    twist = (wall - mean if inside else (wall + mean) * fading(to_corner, wall)) / si(given["J"])

    def flow(u: Numbers, v: Numbers, depth: Numbers, width: Numbers, in_web: bool) -> tuple[Numbers, Numbers]:
        """For shear along u: the parts along u and v, times the second moment."""
        if in_web:
            inner = depth / 2 - wall
            first_moment = width * (depth - wall) / 4 + (inner**2 - np.minimum(u * u, inner**2)) / 2
            return first_moment * fading(depth / 2 - np.abs(u), wall), 0.0
        reach = np.clip(v, wall - width / 2, width / 2 - wall)
        return 0.0, -reach * np.sign(u) * (depth - wall) / 2 * fading(width / 2 - np.abs(v), wall)

    upright, about_z, about_y = bool(edge % 2), si(given["Iz"]), si(given["Iy"])
    (yy, yz), (zz, zy) = flow(y, z, h, b, upright), flow(z, y, b, h, not upright)
    return points(
        (y, z), (twist * dy, twist * dz), (yy / about_z, yz / about_z), (zy / about_y, zz / about_y)
    )


def _walls(given: Arguments) -> list[Wall]:
    b, h, wall = (si(given[name]) for name in "bht")
    corners = rectangle((h - wall) / 2, (b - wall) / 2)
    torsion = 1 / (2 * (b - wall) * (h - wall) * wall)
    return [Wall(corners[side - 1], corners[side], wall, torsion=torsion) for side in range(4)]


BOX = SectionType(
    name="box",
    help="A rectangular tube with square corners.",
    parameters=(WIDTH, HEIGHT, size("t", "wall thickness")),
    example="section box b=60mm, h=100mm, t=4mm",
    properties=_properties,
    points=_points,
    edges=8,
    walls=_walls,
    shear_coefficient=cowper.box,
    shear_source=cowper.SOURCE,
    assumptions=(THIN_WALLED, FREE_WARPING),
)
