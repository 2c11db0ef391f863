"""Notches in thin walls, and when the range of a fit is worth a warning."""

import numpy as np
import pytest

from expected import Fault, Warned, assert_refused, assert_warned
from helpers import last, topics
from mdsl.units.registry import Q

SHARP = "shaft d=30mm; notch shoulder D=40mm, r=1mm"
GOODMAN = "check goodman Sut=500MPa, Sy=400MPa, Se=200MPa"


@pytest.mark.parametrize(("bore", "notch", "depth"), [(36, "keyseat", "5 mm"), (38, "ringgroove", "1.2 mm")])
def test_a_cut_through_the_wall_is_refused(bore, notch, depth):
    expected = Fault("out-of-range", f"notch {notch}", depth=depth, wall=f"{(40 - bore) / 2} mm")
    assert_refused(f"shaft d=40mm, di={bore}mm; notch {notch}", expected)


@pytest.mark.parametrize(
    ("bore", "notch", "expected"),
    [
        (28, "keyseat", Warned("notch-deep-in-wall", depth="5 mm", wall="6 mm")),
        (30, "ringgroove", Warned("notch-in-wall", wall="5 mm")),
    ],
)
def test_a_thin_wall_gets_a_warning_and_a_thick_one_none(bore, notch, expected):
    script = f"di=1mm; shaft d=40mm, di=di; notch {notch}; load M=10Nm; {GOODMAN}"
    assert_warned(script, expected, di=Q(bore, "mm"))
    assert not topics(script, di=Q(15, "mm"))


@pytest.mark.parametrize(
    ("rest", "warns"),
    [
        ("; load M=100Nm; check Sy=300MPa", False),
        ("; load T=100Nm; check Sy=300MPa", False),
        ("; load M=100Nm; check rankine Sut=300MPa", False),
        ("; load T=100Nm; check rankine Sut=300MPa", True),
        (", Kts=2; load T=100Nm; check rankine Sut=300MPa", False),
        (f"; load M=100Nm; {GOODMAN}", False),
        (f"; load T=100Nm; {GOODMAN}", True),
        (f"; cycle Ta=100Nm; {GOODMAN}", True),
        (f", Kfs=2; cycle Ta=100Nm; {GOODMAN}", False),
    ],
)
def test_a_check_warns_of_a_fit_only_if_it_uses_it(rest, warns):
    assert ("beyond-torsion-fit" in topics(SHARP + rest)) == warns


def test_only_the_rows_that_use_a_fit_count():
    script = (
        "r=1mm; T=1Nm; shaft d=30mm; notch shoulder D=40mm, r=r; load M=9Nm, T=T; check rankine Sut=300MPa"
    )
    radii = Q(np.array([1.0, 3]), "mm")
    assert not last(script, r=radii, T=Q(np.array([0.0, 5]), "N*m")).warnings
    assert_warned(script, Warned("beyond-torsion-fit", y=5), r=radii, T=Q(np.array([5.0, 0]), "N*m"))


def test_a_kept_notch_warns_of_every_fit():
    assert "beyond-torsion-fit" in topics("shaft d=30mm; k = notch shoulder D=40mm, r=1mm")
