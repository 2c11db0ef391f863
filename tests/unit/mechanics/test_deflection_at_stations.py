"""Deflections at many places, against the cantilever's closed form."""

import numpy as np
import pytest

import mdsl
from mdsl.plugin import Elastic, Material, Part, PointLoad, Q, Segment, si


@pytest.mark.parametrize("shape", [(5,), (5, 1), (40_000, 1)])
def test_every_place_gets_its_own_deflection(shape):
    section = mdsl.section("round", d=Q(20, "mm"))
    part = Part(
        segments=(Segment(section, Q(1, "m")),),
        material=Material({"E": Q(200, "GPa")}),
        point_loads=(PointLoad(Q(1, "m"), Fy=Q(10, "N")),),
    )
    x = np.linspace(0, 1, shape[0]).reshape(shape)
    y, z = Elastic(part).at_stations(Q(x, "m"))
    stiffness = 200e9 * np.pi * 0.02**4 / 64
    np.testing.assert_allclose(si(y), 10 * x**2 * (3 - x) / (6 * stiffness), atol=1e-15, strict=True)
    assert not si(z).any()
