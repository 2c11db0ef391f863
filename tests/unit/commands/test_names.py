"""Names of supports and elements: as places, and in `remove`."""

import pytest

from expected import Fault, assert_refused
from helpers import value

SPAN = "shaft d=30mm; bearing A x=0; bearing B x=600mm; force mid Fy=-2kN, x=200mm"


@pytest.mark.parametrize(
    ("more", "at_b"),
    [
        ("force Fy=-1kN, x=mid", 1000),
        ("force Fy=-1kN, x=mid+100mm", 2000 / 3 + 500),
        ("mid = 600mm; force Fy=-1kN, x=mid", 2000 / 3 + 1000),
        ("distributed wy=-1N/mm, from=A, to=B", 2000 / 3 + 300),
        ("remove B; bearing B x=400mm", 1000),
        ("remove mid; force mid Fy=-2kN, x=300mm", 1000),
    ],
)
def test_a_name_stands_for_its_place_until_it_is_removed(more, at_b):
    assert value(f"{SPAN}; {more}; r = reactions; r.B.Fy", "N") == pytest.approx(at_b)


def test_other_supports_keep_their_letters():
    script = "shaft d=30mm; bearing x=0; bearing x=200mm; bearing x=600mm; force Fy=-3kN, x=500mm; remove A"
    assert value(f"{script}; r = reactions; r.C.Fy", "N") == pytest.approx(2250)


@pytest.mark.parametrize(
    ("more", "expected"),
    [
        ("remove C", Fault("unknown-name", "remove C", "C")),
        ("bearing B x=1m", Fault("part", "B", "B", advice="remove B")),
        ("remove mid; deflection x=mid", Fault("unknown-name", "mid", topic="unknown-variable")),
        ("force Fy=mid, x=0", Fault("unknown-name", "mid", topic="unknown-variable")),
    ],
)
def test_a_wrong_name_is_refused(more, expected):
    assert_refused(f"{SPAN}; {more}", expected)


@pytest.mark.parametrize("belt", ["F1=3kN, ratio=3", "F2=1kN, ratio=3", "F1=3kN, F2=1kN", "T=600Nm, ratio=3"])
def test_a_belt_is_given_by_any_two_of_its_values(belt):
    script = f"shaft d=40mm; bearing A x=0; fixed B x=1m; remove A; pulley x=0, d=600mm, {belt}, angle=180deg"
    assert value(f"{script}; r = reactions; r.B.Fy", "N") == pytest.approx(4000)
    assert value(f"{script}; r = reactions; r.B.T", "N*m") == pytest.approx(-600)
