"""The way from a command to its criterion."""

import sys

import pytest

import mdsl
from mdsl.commands import questions
from mdsl.mechanics.stress import static_check
from mdsl_criteria import buckling

COLUMN = "material E=207GPa, Sy=300MPa; shaft d=30mm; load P=-10kN; "


@pytest.mark.parametrize(
    ("check", "criterion"),
    [("check vonmises", static_check.assess_static), ("check buckling length=1m, ends=pinned", buckling.BUCKLING.assess)],
)  # fmt: skip
def test_at_most_eight_frames_lie_from_the_command_to_the_criterion(check, criterion):
    command = next(each.run for each in questions.COMMANDS if each.name == "check").__code__
    depths = []

    def note_depth(frame, event, _):
        if event == "call" and frame.f_code is criterion.__code__:
            depth = 0
            while frame.f_code is not command:
                frame, depth = frame.f_back, depth + 1
            depths.append(depth)

    sys.setprofile(note_depth)
    try:
        mdsl.run(COLUMN + check)
    finally:
        sys.setprofile(None)
    assert 0 < depths[0] <= 8
