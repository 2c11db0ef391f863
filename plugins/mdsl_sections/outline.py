"""What the sections share: their size parameters, straight edges, and the way from SI arrays to points."""

from collections.abc import Sequence

import numpy as np

from mdsl.plugin import LENGTH, Arguments, Floats, Note, Numbers, Parameter, Points, Q, Quantity, Text, si

Pair = tuple[Numbers, Numbers]

FREE_WARPING = Note(Text("torsion is Saint-Venant's: warping is free", {}), topic="torsion")
THIN_WALLED = "thin-walled section: stress concentration at corners and local buckling are left out"


def size(name: str, help: str) -> Parameter:
    return Parameter(name, LENGTH, help, required=True, above=0)


WIDTH, HEIGHT = size("b", "width, along z"), size("h", "height, along y")
ROOT_RADIUS = Parameter("r", LENGTH, "root radius; with it, J and the shear stresses are exact", least=0)


def flanged_size(given: Arguments) -> list[Numbers]:
    return [si(given[name]) for name in ("b", "h", "tf", "tw")]


def along(corners: Sequence[Pair], edge: int, t: Floats) -> tuple[Pair, Pair]:
    """The point at `t` on an edge of a polygon, and the edge's direction."""
    (y0, z0), (y1, z1) = corners[edge], corners[(edge + 1) % len(corners)]
    return (y0 + t * (y1 - y0), z0 + t * (z1 - z0)), (np.sign(y1 - y0), np.sign(z1 - z0))


def rectangle(half_height: Numbers, half_width: Numbers) -> list[Pair]:
    """Corners, so that the edges are the top, front, bottom and back."""
    return [
        (half_height, -half_width),
        (half_height, half_width),
        (-half_height, half_width),
        (-half_height, -half_width),
    ]


def fading(distance: Numbers, over: Numbers) -> Numbers:
    """Shear flow dies away where a face ends or two flows meet: 0 there, and 1 from `over` on."""
    return np.clip(distance / over, -1, 1)


def points(place: Pair, torsion: Pair, shear_y: Pair, shear_z: Pair) -> Points:
    def pair(values: Pair, units: str) -> tuple[Quantity, Quantity]:
        return Q(values[0], units), Q(values[1], units)

    return Points(*pair(place, "m"), pair(torsion, "1/m^3"), pair(shear_y, "1/m^2"), pair(shear_z, "1/m^2"))
