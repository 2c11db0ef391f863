"""Completing and colouring functions, lists, conditions and load cases."""

import pytest

from mdsl import Q
from mdsl.evaluation.cases import ByCase
from mdsl.evaluation.expressions import Variable
from mdsl.interfaces.completion import complete
from mdsl.interpreter.loading import installed
from mdsl.output.highlighting import highlights


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("area(d) = d^2; y = are", "area("),
        ("area(width) = 2*wid", "width"),
        ("case run speed=1rpm; y = spe", "speed"),
        ("y = [1, 2] kgfm", "kgfm"),
        ("y = T.st", "start"),
    ],
)
def test_completion(text, expected):
    variables = {"T": Variable(ByCase({"run": Q(1), "start": Q(2)}))}
    assert [each.text for each in complete(installed(), variables, text)[1]] == [expected]


def test_highlighting():
    text = "f(h) = h > 2 mm*h and max([1] in) > h"
    found = [
        (text[start:end], style)
        for start, end, style in highlights(installed(), [], text)
        if style != "number"
    ]
    assert found == [("mm", "unit"), ("and", "command"), ("in", "unit")]
