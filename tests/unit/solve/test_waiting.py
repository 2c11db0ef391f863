"""Questions, asserts and prints that wait for `solve`."""

import random

import numpy as np
import pytest

import mdsl
from expected import Fault, assert_refused
from helpers import error
from mdsl.errors import Source
from mdsl.interpreter.dry_run import lint
from mdsl.interpreter.loading import installed
from mdsl.interpreter.session import Session

BEAM = "material E=200GPa, Sy=300MPa; d = ? mm; shaft d=d; bearing A x=0; bearing B x=600mm; force Fy=-2kN, x=300mm"
FOR_STRENGTH = (32 * 300 * 2 / (np.pi * 300e6)) ** (1 / 3) * 1e3
FOR_SLOPE = (64 * 2e3 * 0.6**2 / (16 * 200e9 * 0.001 * np.pi)) ** (1 / 4) * 1e3


def exact(script):
    return mdsl.run(script)["s"].exact.m_as("mm")


@pytest.mark.parametrize(
    ("asked", "size"),
    [
        ("check n=2; s = solve", FOR_STRENGTH),
        ("check n=2; check slope limit=0.001rad; s = solve", FOR_SLOPE),
        ("check slope limit=0.001rad; s = solve n=2", FOR_SLOPE),
        ("check slope limit=1rad; s = solve n=2", FOR_STRENGTH),
        ("check n=2; assert d >= 30mm; s = solve", 30),
        ("a = check n=1; assert a.n >= 2; s = solve", FOR_STRENGTH),
        ("reactions; deflection; s = solve n=2", FOR_STRENGTH),
    ],
)
def test_solve_meets_all_that_waits(asked, size):
    assert exact(f"{BEAM}; {asked}") == pytest.approx(size, rel=1e-6)


def test_solve_adds_no_criterion_of_its_own_to_those_that_wait():
    script = f"{BEAM.replace('Sy=300MPa', 'Sy=1MPa')}; check slope limit=0.001rad; s = solve round=1mm"
    assert exact(script) == pytest.approx(FOR_SLOPE, rel=1e-6)


def test_what_waited_is_answered_at_the_rounded_value():
    run = mdsl.run(f"{BEAM}; a = check n=2; y = deflection; print d; solve round=10mm")
    assert run["a"].n.magnitude == pytest.approx(2 * (30 / FOR_STRENGTH) ** 3)
    assert run["y"].total.m_as("m") == pytest.approx(2e3 * 0.6**3 / (48 * 200e9 * np.pi * 0.03**4 / 64))


def test_a_list_of_one_size_is_not_a_step():
    expected = Fault("unsolved", "solve round=[20] mm", exact=f"{FOR_STRENGTH} mm")
    assert_refused(f"{BEAM}; check n=2; solve round=[20] mm", expected)


def test_solve_cannot_mend_a_case_that_does_not_depend_on_the_unknown():
    script = "d = ? mm; case a D=d; case b D=5mm; shaft d=D; load T=1kNm; check Sy=300MPa; solve"
    n_of_b = 300 * np.pi * 5**3 / (16 * np.sqrt(3) * 1e6)
    assert_refused(script, Fault("unsolved", "solve", "b", name="d", best=n_of_b))
    assert mdsl.run(script.replace("D=5mm", "D=50mm")).ok


@pytest.mark.parametrize("asked", ["check", "assert d > 1mm", "print d", "deflection"])
def test_what_still_waits_at_the_end_is_an_error(asked):
    assert assert_refused(f"{BEAM}\n{asked}", Fault("unsolved", asked, "d", advice="solve")).line == 2


@pytest.mark.parametrize(("ending", "lines"), [("", [2]), ("\nsolve\ncheck", [])])
def test_lint_finds_a_check_that_no_solve_follows(ending, lines):
    found = lint(Session(installed()), Source("", f"{BEAM}\ncheck{ending}"))
    assert [each.line for each in found] == lines


CHECKS = [
    "check vonmises n=2",
    "check goodman finish=machined, n=1.5, case=run",
    "check slope limit=0.002rad",
    "check critical speed=3000rpm, n=2",
    "assert d >= 22mm",
]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(10))
def test_the_size_is_the_least_stock_size_at_which_the_script_passes(seed):
    chance = random.Random(seed)
    checks, torque = chance.sample(CHECKS, chance.randint(1, 3)), chance.randint(50, 3000)
    material = chance.choice(["AISI 1045 CD", "C45 Q&T"])
    script = f"""T = {torque} Nm; case run; case start T=2*T; d = SIZE mm; material "{material}"
    shaft d=d; bearing A x=0; bearing B x=400mm; notch keyseat x=150mm
    gear x=150mm, d=200mm, T=T, angle=0, mass=8kg; torque x=400mm, T=balance; {"; ".join(checks)}"""
    size = round(mdsl.run(script.replace("SIZE", "?") + "; solve round=4mm")["d"].m_as("mm"))
    assert mdsl.run(script.replace("SIZE", str(size))).ok
    assert not any(mdsl.run(script.replace("SIZE", str(each))).ok for each in range(4, size, 4))


@pytest.mark.parametrize(
    ("ending", "line"),
    [
        ("check Sy=300MPa; solve", "check by the default theory (line 1), case start"),
        ("solve tresca Sy=300MPa", "solve tresca, case start"),
    ],
)
def test_a_solve_names_the_case_of_its_n(ending, line):
    script = f"case run T=1kNm; case start T=2kNm; shaft d=?; load T=T; {ending}"
    assert line in repr(mdsl.run(script).results[-1])


BEARING = "check bearings type=ball, C={}, C0=20kN, Fr=2kN, speed=1000rpm, time=16666.6666667hr"
SHAFT = "shaft d=?; load P=10kN; check Sy=100MPa"
# 1,000 million revolutions need C = 10 Fr, and the shaft needs 100 mm^2.
SHAFT_SIZE = (400 / np.pi) ** 0.5


def test_a_check_that_needs_no_part_does_not_wait_for_its_size():
    run = mdsl.run(f"{SHAFT}; b = {BEARING.format('10kN')}; early = b.n; s = solve")
    assert run["early"].m == pytest.approx(0.5)
    assert run["s"].exact.m_as("mm") == pytest.approx(SHAFT_SIZE)


def test_it_waits_for_its_own_unknown_alone():
    run = mdsl.run(f"shaft d=?; load P=10kN; c = solve {BEARING.format('?')[6:]}; s = solve Sy=100MPa")
    assert run["c"].exact.m_as("kN") == pytest.approx(20)
    assert run["s"].exact.m_as("mm") == pytest.approx(SHAFT_SIZE)


def test_a_bearing_from_a_series_waits_for_its_seat():
    script = 'shaft d=?; check bearings series="62", Fr=2kN, speed=1000rpm, time=1000hr'
    assert error(script).code == error("shaft d=?; load P=1kN; check Sy=1MPa").code


@pytest.mark.parametrize(
    ("length", "waits"), [("given['a']", False), ("context.part.segments[0].section.diameter", True)]
)
def test_a_plugins_question_waits_only_if_it_reads_the_part(plugins, length, waits):
    answer = f"lambda given, context: Answer('mine', {{'n': {length} / Q(20, 'mm')}}, required=1)"
    plugins.add(commands=f"question(parameters=SIZE, answer={answer})")
    run = plugins.run(f"{SHAFT}; mine a=10mm; s = solve")
    assert run["s"].exact.m_as("mm") == pytest.approx(20 if waits else SHAFT_SIZE)
    assert run.ok == waits


WAYS_TO_READ = """
def diameter(context):
    return context.part.segments[0].section.diameter

def guarded(given, context):
    try:
        size = diameter(context)
    except Exception:
        size = Q(1, "m")
    return Answer("mine", {"n": size / Q(20, "mm")}, required=1)

def lazy(given, context):
    return Answer("mine", {"n": Q(2), "d": lambda: diameter(context)}, required=1)

def only_if_small(given, context):
    size = diameter(context) if np.any(si(given["a"]) < 0.1) else given["a"]
    return Answer("mine", {"n": size / Q(20, "mm")}, required=1)
"""


@pytest.mark.parametrize(
    ("answer", "a", "size"), [("guarded", "1mm", 20), ("lazy", "1mm", SHAFT_SIZE), ("only_if_small", "d", 20)]
)
def test_a_plugins_question_waits_however_it_reads_the_part(plugins, answer, a, size):
    plugins.add(WAYS_TO_READ, commands=f"question(parameters=SIZE, answer={answer})")
    run = plugins.run(f"d = ? mm; shaft d=d; load P=10kN; check Sy=100MPa; q = mine a={a}; s = solve")
    assert run["s"].exact.m_as("mm") == pytest.approx(size)
    assert answer != "lazy" or run["q"].d.m_as("mm") == pytest.approx(size)
