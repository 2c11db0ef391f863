from dataclasses import replace

import numpy as np
import pytest

from expected import Fault, raising
from mdsl.calculation.rows import take
from mdsl.errors import ScriptError
from mdsl.plugin import Cycle, Part, Q, Resultants, Stress, Working
from mdsl_fatigue.criteria import CRITERIA


def test_a_mapping_becomes_a_typed_cycle_and_still_reads_as_given():
    given = {"Tm": Q(5, "N*m"), "Ma": Q(70, "N*m"), "Pa": Q(0, "N")}
    part = replace(Part(cycle=given), notches=())
    assert (part.cycle.amplitude.Mz, part.cycle.mean.T) == (Q(70, "N*m"), Q(5, "N*m"))
    assert part.cycle == given
    assert list(part.cycle) == list(given)
    assert part.cycle.get("Mm") is None
    assert (part.cycle | {"Mm": Q(1, "N*m")}).mean.Mz == Q(1, "N*m")


def test_a_cycle_holds_all_six_stresses_by_row():
    cycle = Cycle(Stress(tyz=Q(np.array([1.0, 2.0]), "MPa")), Stress(sz=Q(3, "MPa")))
    assert Part(cycle=cycle).rows == 2
    assert dict(take(cycle, 1)) == {"tyz_a": Q(2, "MPa"), "sz_m": Q(3, "MPa")}


def test_an_amplitude_of_zero_counts_as_stated():
    assert Cycle.from_names({"Ma": Q(0, "N*m")}).states_amplitude
    assert not Cycle.from_names({"Mm": Q(1, "N*m")}).states_amplitude


@pytest.mark.parametrize(
    ("build", "expected"),
    [
        (lambda: Part(cycle={"ma": Q(1, "N*m")}), Fault("unknown-name", None, typed="ma", meant=("Ma",))),
        (lambda: Part(cycle={"Ma": Q(1, "N*m"), "sx_a": Q(1, "Pa")}), Fault("argument", None)),
        (lambda: Cycle(Resultants(), Stress()), Fault("argument", None, "Resultants", "Stress")),
    ],
)
def test_a_cycle_that_has_no_meaning_is_refused(build, expected):
    with raising(ScriptError, expected):
        build()


@pytest.mark.parametrize(("name", "units"), [("Vya", "N"), ("Mym", "N*m")])
def test_fatigue_refuses_what_it_would_drop(name, units):
    with raising(ScriptError, Fault("out-of-range", None, name)):
        CRITERIA[0].assess(Part(cycle={name: Q(1, units)}), {}, Working())
