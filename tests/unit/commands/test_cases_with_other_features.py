"""Load cases together with plain values, temperatures, lists and unknowns."""

import pytest

import mdsl
from expected import Fault, Warned, assert_refused, assert_warned
from helpers import error, value, warnings

CASES = "case a x=1; case b x=2; "
CHECKED = CASES + "section rect b=10mm, h=10mm; load P=1kN; "


@pytest.mark.parametrize("read", ["r.n.b", "r.b.n", "min(r.n)", "max(r.n)"])
def test_a_result_that_does_not_differ_by_case_is_the_same_in_each(read):
    assert value(f"{CHECKED}r = check vonmises Sy=100MPa; {read}") == pytest.approx(10)


def test_a_pending_value_that_does_not_differ_by_case_is_the_same_in_each():
    assert value(CASES + "d = ? mm; assert min(d) + d.b >= 8mm; solve; d", "mm") == pytest.approx(4)


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        (
            CHECKED + "r = check vonmises Sy=100MPa, case=a; print r.n.b",
            Fault("unknown-name", "b", "a", "b", mend=(", case=a", "")),
        ),
        (
            CHECKED + "r = check vonmises Sy=100MPa, case=[a]; print r.n.b",
            Fault("unknown-name", "b", "b", topic="unknown-field"),
        ),
        (CASES + "print x.a.b", Fault("unknown-name", "b", "b", topic="unknown-field")),
        (CASES + "y = 3; print y.c", Fault("unknown-name", "c", "c", topic="unknown-field")),
        (CASES + "y = 3; print sum(y)", Fault("argument", "sum(y)", advice="2", mend=("y = 3", "y = 3*x"))),
    ],
)
def test_one_case_never_stands_for_another(script, expected):
    assert_refused(script, expected)


def test_a_picked_temperature_is_still_a_temperature():
    script = "case a t=20degC; case b t=80degC; k = t.b -> K; "
    assert value(script + "100degC - k", "K") == pytest.approx(20)
    assert_warned(script + "print 12e-6/K*k", Warned("temperature-as-rise", text="k"))


def test_a_case_keeps_what_is_known_of_a_value_in_kelvin():
    start = "t = 80degC -> K; "
    assert value(start + "case a u=t; case b u=t+5K; y = 100degC - u; y.b", "K") == pytest.approx(15)
    assert not warnings(start + "case a t=20K; case b t=30K; print 12e-6/K*t")


@pytest.mark.parametrize(
    "requirement",
    [
        "L = [1, 2]*d*x; assert sum(L) >= 21mm",
        "L = [1, 2]*d*x; assert if(d > 1mm, sum(L), 0mm) >= 21mm",
        "total(y) = sum(y); assert total([1, 2]*d*x) >= 21mm",
        "both(y) = [1, 2]*y; assert sum(both(d*x)) >= 21mm",
        "assert sum(abs([1, 2]*d*x)) >= 21mm",
    ],
)
def test_a_list_that_waits_is_summed_in_each_case(requirement):
    assert value(f"d = ? mm; {CASES}{requirement}; solve; d", "mm") == pytest.approx(7)


def test_a_sum_of_a_written_list_does_not_reach_into_other_cases():
    assert value(CASES + "f(y) = sum([y, y]); z = if(x > 1, f(1/(x - 1)), 0); z.b") == 2


def test_an_error_names_one_case():
    assert error(CASES + "print if(x > 1, max(1/(x - 1)), 0)").cases == ("a",)


def test_a_long_function_over_a_long_list_is_refused():
    script = f"L = {list(range(1000))}; f(y) = {'+'.join(['y'] * 300)}; print f(L)"
    assert_refused(script, Fault("limit", "f(L)", "1,000"))


def test_solve_names_the_refusals_that_end_the_valid_values():
    valid = {"low0": "10 mm", "high0": "30 mm"}
    expected = Fault("unsolved", "solve", valid=valid, below={"key": "10 mm"}, above={"key": "30 mm"})
    assert_refused("x = ? mm; assert interp(x, [10, 30] mm, [1, 3]) >= 0.5; solve", expected)


def test_a_bare_check_says_that_it_is_by_the_default_theory():
    assert "check by the default theory" in str(mdsl.run("shaft d=?; load P=1kN; check Sy=100MPa; solve"))


def test_a_value_from_outside_must_be_of_the_kind_that_the_cases_give():
    script = CASES + "y = x*1mm; print y"
    assert_refused(script, Fault("dimension", "y = x*1mm", "y"), y=mdsl.Q(2, "kg"))
    assert mdsl.run(script, y=mdsl.Q(2, "m")).ok


# 100 mm² under 1 kN in case a, and 2 kN in case b.
VARIED = CASES + "section rect b=10mm, h=10mm; load P=x*1kN; every = check Sy=100MPa; "
OF_A = VARIED + "r = check Sy=100MPa, case=a; "
WAITING = CASES + "d = ? mm; shaft d=d; load P=x*1kN; r = check Sy=100MPa, case=a; "


@pytest.mark.parametrize(
    "script",
    [
        OF_A + "n = r.n; print n.b",
        OF_A + "n = r.n; twice = 2*n; print twice.b",
        OF_A + "print (r.n + 1).b",
        OF_A + "of_b(v) = v.b; print of_b(r.n)",
        OF_A + "scaled(k) = k*r.n; n = scaled(2); print n.b",
        OF_A + "n = if(x.a > 0, r.n, 1); print n.b",
        VARIED + "n = every.n.a; print n.b",
        VARIED + "n = every.a.n; print n.b",
        VARIED + 'r = check all Sy=100MPa, case="a"; t = r.tresca; print t.n.b',
        WAITING + "n = r.n; solve; print n.b",
        WAITING + "n = r.n; assert n.b > 2; solve",
    ],
)
def test_a_value_from_one_case_is_not_that_of_another(script):
    found = assert_refused(script, Fault("unknown-name", "b", "a", "b", mend=(".b", ".a")))
    assert found.topic != "unknown-field"


@pytest.mark.parametrize(
    ("rest", "expected"),
    [
        ("n = r.n; n.a", 10),
        ("n = r.n; y = x*n; y.b", 20),
        ("n = r.n; n = 3; n.b", 3),
        ("n = min(every.n); n.a", 5),
        ("n = r.n; of_b(n) = n.b; of_b(4)", 4),
    ],
)
def test_a_value_from_one_case_can_still_be_used(rest, expected):
    assert value(OF_A + rest) == pytest.approx(expected)
