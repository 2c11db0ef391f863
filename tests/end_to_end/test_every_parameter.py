"""Generated from the declarations, so that a new command, section, notch or criterion falls under it."""

from functools import cache

import numpy as np
import pytest

import mdsl
from declarations import numbers_of, outcome, sections_on_a_line, sites, trial
from helpers import n_of
from mdsl.interpreter.loading import installed

pytestmark = pytest.mark.slow

# A parameter with one word to choose from is an acknowledgement, and has nothing to change to.
SITES = [each for each in sites() if each.parameter.kinds or len(each.parameter.words) > 1]
ON_A_LINE = dict(sections_on_a_line())
# Where n is level, as round a bar in torsion, the place of its least value is not sharp.
COMPARED = ("n", "n_yield", "life", "value", "tmax", "F", "total")


@cache
def dimension_of(text):
    return mdsl.run(f"a = {text}")["a"].dimensionality


def assert_each_row_is_as_if_alone(script, values):
    values = [each for each in values if dimension_of(each) == dimension_of(values[0])]
    for block in (values, values[1::2], values[-1:]):
        run, alone = mdsl.run(script, value_=block), [outcome(script, each) for each in block]
        for name, together in numbers_of(run).items():
            if name.rpartition(".")[2] in COMPARED:
                apart = [each.numbers[name] for each in alone]
                assert np.broadcast_to(together, len(apart)) == pytest.approx(apart, rel=1e-5), (script, name)
        assert bool(run.diagnostics) == any(each.warnings for each in alone), script


@pytest.mark.parametrize("site", SITES, ids=repr)
def test_it_is_used_and_each_row_is_as_if_alone(site):
    found = trial(site)
    assert found is not None, "no script was found in which this parameter changes anything"
    if "WORD" not in found.script:
        assert_each_row_is_as_if_alone(*found)


@pytest.mark.parametrize("section", ON_A_LINE)
def test_each_row_of_a_section_on_a_line_is_as_if_alone(section):
    script, values = ON_A_LINE[section]
    assert "value_" in script
    assert_each_row_is_as_if_alone(script, values)


@pytest.mark.parametrize("notch", list(installed().notches), ids=lambda each: each.name)
@pytest.mark.parametrize(("factor", "load"), [("Kt", "M"), ("Kt", "P"), ("Kta", "P"), ("Kts", "T")])
@pytest.mark.parametrize("asked", ["load {}={}; check rankine", "cycle {}a={}; check goodman Se=100MPa"])
def test_a_given_factor_counts_under_each_load_that_it_is_for(notch, factor, load, asked):
    question = asked.format(load, "5kN" if load == "P" else "50Nm")
    low, high = (n_of(f"material Sut=400MPa; {notch.example}, {factor}={k}; {question}") for k in (6, 9))
    assert low / high == pytest.approx(1.5)
