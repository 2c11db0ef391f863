"""What a plugin's command or criterion answers must be a verdict for each row, and fit to be shown."""

import pytest

import mdsl

SIZES = mdsl.Q([3, 1, 2], "mm")


def asking(answer):
    return f"question(parameters=SIZE, answer=lambda given, context: {answer})"


@pytest.mark.parametrize("beside", ["", "stress sx=1MPa*a/(1 mm); check Sy=9MPa;"])
def test_solve_meets_a_plain_ok(plugins, beside):
    plugins.add(commands=asking('Answer("mine", {}, ok=given["a"] <= Q(7, "mm"))'))
    run = plugins.run(f"a = ? mm; mine a=a; {beside} s = solve")
    assert run.ok and run["s"].exact.m_as("mm") == pytest.approx(7)
