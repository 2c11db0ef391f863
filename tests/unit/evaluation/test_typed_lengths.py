"""A segment knows whether its size was typed in inches."""

import pytest

import mdsl

PLUGIN = """
from mdsl.plugin import Answer, Command, hookimpl

def answer(given, context):
    return Answer("inches", {"yes": float(context.part.segments[-1].typed_in == "US")})

@hookimpl
def mdsl_commands():
    return [Command(name="inches", help="Whether the last segment is in inches.", role="question", answer=answer)]
"""


@pytest.mark.parametrize(
    ("script", "overrides", "in_inches"),
    [
        ("F = 1kN; shaft d=1.5in, length=100mm", {}, True),
        ("F = 1lbf; shaft length=4in, d=40mm", {}, False),
        ("F = 1lbf; shaft d=0.04m", {}, False),
        ("F = 1kN; r = 3/4in; d = 2*r; shaft d=1.2*d", {}, True),
        ("F = 1lbf; d = 40mm; shaft d=d - 1/8in", {}, False),
        ("shaft d=40mm, length=1m; step d=2in, length=1m", {}, True),
        ("d = 40mm; shaft d=2*d", {"d": "1 in"}, True),
        ("F = 1kN; d = ? in; e = 2*d; assert d > 1in; solve; shaft d=e", {}, True),
        ("F = 1lbf; shaft d=?; load P=F; solve Sy=50ksi", {}, True),
        ("F = 1kN; shaft d=?; load P=F; solve Sy=50ksi", {}, False),
    ],
)
def test_the_system_follows_the_first_length_in_the_size(tmp_path, script, overrides, in_inches):
    (tmp_path / "inches.py").write_text(PLUGIN)
    run = mdsl.run(f"{script}; a = inches", plugins=[tmp_path / "inches.py"], **overrides)
    assert run["a"].yes.magnitude == in_inches
