"""Hexagon bar, with a corner at the top."""

import numpy as np

from mdsl.plugin import (
    LENGTH,
    Arguments,
    Numbers,
    Parameter,
    Points,
    Properties,
    Q,
    SectionType,
    Working,
    hookimpl,
    si,
)


def properties(size: Arguments, work: Working) -> Properties:
    side = work.step("a", "flats/sqrt(3)", "side")
    area = work.step("A", "3*sqrt(3)/2*a^2", "area")
    inertia = work.step("I", "5*sqrt(3)/16*a^4", "second moment of area")
    torsion = work.step("J", "1.0355*a^4", "torsion constant")
    return Properties(
        A=area, Iy=inertia, Iz=inertia, J=torsion, cy=side, cz=size["flats"] / 2, thickness=size["flats"]
    )


def points(size: Arguments, edge: int, t: Numbers) -> Points:
    a, c, inertia = si(size["cy"]), si(size["cz"]), si(size["Iz"])
    corner, heading = edge * np.pi / 3, (edge + 2) * np.pi / 3
    dy, dz = np.cos(heading), np.sin(heading)
    y, z = a * (np.cos(corner) + t * dy), a * (np.sin(corner) + t * dz)
    # A fit to a finite-element solution: largest mid-face, and zero at the corners.
    twist = 1.025 * (4 * t * (1 - t)) ** 0.41 / a**3
    # V Q/(I b) is the part along V; the stress itself runs along the face.
    tip = a - np.abs(y)
    across_y = np.where(tip < a / 2, tip * (a / 2 - tip / 3), 7 * a**2 / 24 - y**2 / 2) / inertia
    across_z = (a * (c**2 - z**2) - a * (c**3 - np.abs(z) ** 3) / (3 * c)) / (
        a * (2 - np.abs(z) / c) * inertia
    )
    slant = 0 if edge % 3 == 1 else dy / dz
    return Points(
        Q(y, "m"),
        Q(z, "m"),
        torsion=(Q(twist * dy, "1/m^3"), Q(twist * dz, "1/m^3")),
        shear_y=(Q(across_y, "1/m^2"), Q(across_y * dz / dy, "1/m^2")),
        shear_z=(Q(across_z * slant, "1/m^2"), Q(across_z, "1/m^2")),
    )


HEXAGON = SectionType(
    name="hexagon",
    help="A hexagon bar.",
    parameters=(Parameter("flats", LENGTH, "size across flats", required=True, above=0),),
    properties=properties,
    points=points,
    edges=6,
)


@hookimpl
def mdsl_sections() -> list[SectionType]:
    return [HEXAGON]
