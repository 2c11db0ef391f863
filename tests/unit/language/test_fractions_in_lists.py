"""An item of a list reads as it would with the list's unit after it."""

import pytest

import mdsl
from helpers import fault


@pytest.mark.parametrize(
    ("typed", "inches"),
    [
        ("[2-7/16, 2-15/16] in", [2.4375, 2.9375]),
        ('[2 7/16, 7/16, -2-7/16]"', [2.4375, 0.4375, -2.4375]),
        ("[2½, ¾, 1-¼]in", [2.5, 0.75, 1.25]),
        ("[1-1/2, # not ] yet\n 2-1/2\n] in", [1.5, 2.5]),
        ("[2 - 7/16, (2-7/16), 2 7/16 + 1/16] in", [1.5625, 1.5625, 2.5]),
        ("[2-7/16 in, 1 in]", [2.4375, 1]),
    ],
)
def test_fractions_take_the_unit_of_their_list(cli, typed, inches):
    expected = ", ".join(f"{each} in" for each in inches)
    out = cli("-c", f"print ({typed})*16").out
    assert out == cli("-c", f"print [{expected}]*16").out
    assert f"{inches[0] * 16:g}" in out


@pytest.mark.parametrize(
    ("typed", "marked", "sound"),
    [("[2-7/16+1/8] in", "2-7/16", "[2 7/16+1/8] in"), ("[2-17/16] in", "2-17/16", "[2-15/16] in")],
)
def test_a_doubtful_item_is_refused(typed, marked, sound):
    assert fault(f"x = {typed}") == ("syntax", marked)
    assert mdsl.run(f"x = {sound}").ok
