import copy
import math
import multiprocessing
import pickle
import subprocess
import sys

import numpy as np
import pytest

import mdsl
from expected import assert_fault, raised
from helpers import EXAMPLES, KIT, ONE_LINER
from mdsl import Q
from mdsl.language.vocabulary import UNIT_NAMES, find_unit
from mdsl.output import json_form

BEAM = """
    material "AISI 1045 CD"; shaft d=20mm; bearing A x=0mm; bearing B x=1m; force Fy=-F, x=250mm
    r = reactions; a = check all; never = ? mm; later = 2*never
"""


def pickled(value):
    return pickle.loads(pickle.dumps(value))


def test_every_unit_keeps_its_meaning():
    for units in [*map(find_unit, UNIT_NAMES), Q(1, "lbf*in/deg").units, (Q(2, "degC") - Q(1, "degC")).units]:
        value = mdsl.plugin.Q(50, units)
        assert (type(pickled(value)), pickled(value), pickled(units)) == (type(value), value, units)
    assert pickled(Q(50, "Hz")).m_as("rad/s") == pytest.approx(100 * math.pi)


@pytest.mark.parametrize("script", ["shaft d=5mm, di=bore", "x = (bore +", "x = bore + 1 N", "y = 1"])
def test_errors(script):
    with pytest.raises(mdsl.MdslError) as caught:
        mdsl.run(script, bore=Q([1, 9], "mm"))
    error, twin = caught.value, pickled(caught.value)
    assert (type(twin), twin.diagnostic, twin.args) == (type(error), error.diagnostic, error.args)


@pytest.mark.slow
@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_a_run_says_the_same_after_pickling(path):
    run = mdsl.run_file(path)
    twin = pickled(pickled(run))
    assert repr(twin) == repr(run)
    assert json_form.document(twin) == json_form.document(run)


def test_rows_nested_results_and_an_unknown_that_waits():
    run = mdsl.run(BEAM, F=Q([400, 8000], "N"))
    twin = pickled(run)
    assert twin["r"].A.Fy.m_as("N") == pytest.approx([300, 6000])
    assert (twin.passed.tolist(), repr(twin)) == ([True, False], repr(run))
    assert twin["r"]._repr_html_() is None
    with pytest.raises(KeyError, match="never solved"):
        twin["later"]


def test_a_plugin_file_need_not_travel_with_its_result():
    run = mdsl.run("section hexagon flats=30mm; load T=100Nm; check all Sy=300MPa", plugins=KIT)
    assert repr(pickled(run)) == repr(run)


def test_the_working_is_kept_and_a_copy_keeps_the_figures_too():
    result = mdsl.run(ONE_LINER).results[0]
    assert "<math" in pickled(result)._repr_html_()
    assert "<svg" in copy.copy(result)._repr_html_()


def test_a_process_that_has_run_nothing_can_show_a_result():
    code = "import pickle, sys; print(ascii(pickle.load(sys.stdin.buffer)))"
    data = pickle.dumps(mdsl.run(ONE_LINER).results[0])
    assert (
        b"n = 4.663" in subprocess.run([sys.executable, "-c", code], input=data, capture_output=True).stdout
    )


def twisted_tube(bore):
    return mdsl.run("shaft d=50mm, di=bore; load T=1kNm; a = check tresca Sy=300MPa", bore=bore)


def test_a_pool_of_processes():
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        runs = pool.map_async(twisted_tube, [Q(10, "mm"), Q(1, "in")]).get(120)
        found = raised(mdsl.ScriptError, pool.apply_async(twisted_tube, [Q(60, "mm")]).get, 120)
    assert_fault(found, "out-of-range", "shaft d=50mm, di=bore")
    assert found.values["di"] == Q(60, "mm")
    expected = 150 * math.pi * (50**4 - np.array([10, 25.4]) ** 4) / 16 / 50 / 1e6
    assert [run["a"].n.magnitude for run in runs] == pytest.approx(expected)
