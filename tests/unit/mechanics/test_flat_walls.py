"""The walls that are found in an outline, and the estimate of local buckling that rests on them."""

import numpy as np
import pytest

import mdsl
from mdsl.mechanics.outlines.figure import Loop, draw
from mdsl.mechanics.outlines.flat_walls import flat_walls

STEEL = "material E=200GPa, nu=0.3, Sy=900MPa"
SQUARE = "polygon y=[0, 0, 100, 100] mm, z=[0, 100, 100, 0] mm"
BOX = f"{SQUARE}; opening y=[1, 1, 99, 99] mm, z=[1, 99, 99, 1] mm"
ZED = np.array([-40j, 2j, 98 + 2j, 98 + 40j, 100 + 40j, 100, 2, 2 - 40j])


def walls_of(*loops):
    """The width, the thickness and whether it stands out, for each wall."""
    figure = draw([Loop(np.array(each) / 200, *np.zeros((2, len(each)))) for each in loops]).given
    found = flat_walls(figure)
    return sorted(
        (round(200 * abs(w.end - w.start), 6), round(200 * w.thickness, 6), w.outstand) for w in found
    )


def buckles_at(script, **overrides):
    diagnostics = mdsl.run(f"{STEEL}; {script}", **overrides).diagnostics
    return [each.values["n"] for each in diagnostics if each.topic == "local-buckling"]


@pytest.mark.parametrize(
    "corners", [ZED, ZED[::-1], ZED.conj() * np.exp(0.7j) + 9, np.insert(ZED, 2, 50 + 2j)]
)
def test_the_walls_of_a_z_however_it_is_drawn(corners):
    assert walls_of(corners) == [(39, 2, True), (41, 2, True), (98, 2, False)]


def test_a_bar_has_none_and_the_hollow_of_a_box_is_none():
    assert walls_of([0, 100j, 2 + 100j, 2]) == []
    box = walls_of([0, 100j, 20 + 100j, 20], [1 + 1j, 1 + 99j, 19 + 99j, 19 + 1j])
    assert box == [(19, 1, False)] * 2 + [(99, 1, False)] * 2


def test_a_drawn_box_buckles_as_a_long_plate():
    stress = 4 * np.pi**2 * 200e3 / (12 * 0.91) / 99**2
    assert buckles_at(f"section {BOX}; load P=-60kN; check") == pytest.approx([stress * 396 / 60e3], rel=0.01)


@pytest.mark.parametrize(
    ("drawn", "named", "load"),
    [
        (BOX, "box b=100mm, h=100mm, t=1mm", "T=2.2kNm"),
        ("stack b=[120, 2, 120] mm, h=[2, 116, 2] mm", "ibeam b=120mm, h=120mm, tf=2mm, tw=2mm", "M=5kNm"),
        (
            "polygon y=[0, 0, 2, 2, 100, 100] mm, z=[0, 100, 100, 2, 2, 0] mm",
            "angle b=100mm, h=100mm, t=2mm",
            "P=-60kN",
        ),
    ],
)
def test_a_drawn_section_buckles_as_the_named_one(drawn, named, load):
    (ours,), (theirs,) = (buckles_at(f"section {each}; load {load}; check") for each in (drawn, named))
    assert ours == pytest.approx(theirs, rel=0.01)


def test_rows_may_differ_in_their_walls():
    script = "w = 1mm; section stack b=[w, 2mm, w], h=[2, 116, 2] mm; load P=-60kN, V=1kN; check"
    assert buckles_at(script, w=mdsl.Q([2, 300], "mm")) == buckles_at(script, w="300mm") != []
