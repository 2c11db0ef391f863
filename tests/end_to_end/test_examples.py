"""Each example gives the answers in its `# expect` comments, and its shown working adds up."""

import math
import re

import numpy as np
import pytest

import mdsl
from helpers import EXAMPLES, ROOT, check_expectations
from mdsl.output.steps import with_numbers
from mdsl.plugin import si
from mdsl.units.display import format_quantity

FAILING = {"overloaded_shaft", "sprocket_shaft", "finite_life"}
PYTHON = vars(math) | {"ln": math.log, "abs": abs, "min": min, "max": max}
each_example = pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)


@each_example
def test_answers(path):
    run = mdsl.run_file(path)
    assert check_expectations(path.read_text("utf-8"), run)
    assert run.ok == (path.stem not in FAILING)


def test_the_index_lists_every_example_and_nothing_that_is_missing():
    folder = ROOT / "examples"
    links = [folder / each for each in re.findall(r"\]\((.+?)\)", (folder / "README.md").read_text("utf-8"))]
    assert sorted(each for each in links if each.suffix == ".mds") == EXAMPLES
    assert [each for each in links if not each.exists()] == []


def in_python(formula, inputs):
    """By Python's own arithmetic, so that mdsl does not mark its own work."""
    with np.errstate(divide="ignore"):
        return eval(
            formula.replace("^", "**"), PYTHON | {name: np.float64(each) for name, each in inputs.items()}
        )


@pytest.mark.slow
@each_example
def test_each_formula_gives_its_shown_result_from_its_shown_inputs(path):
    for result in mdsl.run_file(path).results:
        for step in filter(lambda step: step.inputs, result.steps):
            exact = {name: si(each) for name, each in step.inputs.items()}
            result_si = si(step.value)
            # How far the four figures of the inputs can move the result.
            moves = [in_python(step.formula, exact | {name: x * 1.0005}) for name, x in exact.items()]
            if math.isinf(result_si):
                assert in_python(step.formula, exact) == result_si
                continue
            slack = sum(abs(each - result_si) for each in moves) + 1e-12 * max(map(abs, exact.values()))
            assert in_python(step.formula, exact) == pytest.approx(result_si, rel=1e-9, abs=1e-9 * slack), (
                step
            )
            shown = mdsl.run(f"a = {with_numbers(step, 'US')}\nb = {format_quantity(step.value, 'US')}")
            assert shown["a"].dimensionality == shown["b"].dimensionality, step
            assert si(shown["a"]) == pytest.approx(si(shown["b"]), rel=1e-3, abs=1.1 * slack), step
