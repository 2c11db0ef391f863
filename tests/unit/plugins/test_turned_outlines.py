"""What must not depend on the angle at which an outline is drawn, and what warns where it does."""

import numpy as np
import pytest

from helpers import n_of, topics


def polygon(corners, degrees):
    turned = np.array([complex(*each) for each in corners]) * np.exp(1j * np.radians(degrees))
    return f"section polygon y={turned.real.round(9).tolist()} mm, z={turned.imag.round(9).tolist()} mm"


@pytest.mark.parametrize("degrees", [0, 30, 45])
def test_the_size_factor_is_that_of_the_rectangle_at_any_angle(degrees):
    check = "cycle Ta=100Nm; check goodman Sut=600MPa, finish=machined"
    drawn = polygon([(0, 0), (40, 0), (40, 20), (0, 20)], degrees)
    assert n_of(f"{drawn}; {check}") == pytest.approx(n_of(f"section rect b=20mm, h=40mm; {check}"), rel=5e-3)


@pytest.mark.parametrize(("thickness", "warns"), [(4, True), (60, False)])
def test_shear_deflection_of_a_thin_sloping_wall_warns(thickness, warns):
    drawn = polygon([(0, 0), (60, 0), (60, thickness), (0, thickness)], 45)
    script = f"material E=200GPa; {drawn}; bending timoshenko; force Fy=-100N, x=100mm; deflection"
    assert ("rough-shear-coefficient" in topics(script)) is warns


@pytest.mark.parametrize(("third", "warns"), [("100MPa", True), ("20MPa", False)])
def test_a_cycle_that_von_mises_does_not_see_warns(third, warns):
    script = f"cycle sx_a=100MPa, sy_a=100MPa, sz_a={third}; check goodman Sut=600MPa, Se=200MPa"
    assert ("hydrostatic-cycle" in topics(script)) is warns
