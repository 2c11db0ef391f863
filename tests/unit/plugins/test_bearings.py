"""Rolling bearings. Expected values are worked here from the formulas of ISO 281 and ISO 76."""

import re

import numpy as np
import pytest

import mdsl
from expected import Fault, Warned, assert_refused, assert_warned, raising
from helpers import error, last, warnings
from mdsl import Q
from mdsl_elements.bearings import BUILT_IN_CATALOGUE, read_bearings

DUTY = "speed=1000rpm, time=1000hr"
CHECK = f"check bearings {DUTY}"
BALL = "type=ball, C=30kN, C0=18kN"
LOAD = "force Fy=-4kN, x=100mm"
AT_A = "bearing A ..."


def line(first="series=62", second="series=62", load=LOAD, check=CHECK, shaft="shaft d=40mm"):
    """A takes 3 kN and B 1 kN. Each statement has its own line: A is on 2, B on 3 and the check on 5."""
    supports = [
        f"bearing {place}, {given}".rstrip(", ") for place, given in (("A x=0", first), ("B x=400mm", second))
    ]
    return "\n".join([shaft, *supports, load, check])


def tapered(way):
    return f"type=tapered, C=40kN, C0=50kN, Y=1.5, e=0.4, thrust={way}"


def hours(C, P, p=3, rpm=1000):
    return (C / P) ** p * 1e6 / (60 * rpm)


def near(value, expected, unit=""):
    return value.m_as(unit) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    ("given", "P", "P0", "p"),
    [
        (f"{BALL}, Fr=3kN", 3, 3, 3),
        (f"{BALL}, Fr=-3kN, Fa=-0.3kN", 3, 3, 3),
        (f"{BALL}, f0=12.42, Fr=3kN, Fa=3kN", 0.56 * 3 + 1.31 * 3, 3.3, 3),
        (f"{BALL}, f0=13.8, Fa=3.6kN", 1.23 * 3.6, 1.8, 3),
        (f"{BALL}, Fa=0.1kN", 0.23, 0.05, 3),
        (f"{BALL}, Y=1.6, Fr=3kN, Fa=1kN", 0.56 * 3 + 1.6, 3, 3),
        ("type=roller, C=30kN, C0=18kN, Fr=3kN", 3, 3, 10 / 3),
        ("type=tapered, C=30kN, C0=18kN, Y=2, Fr=3kN, Fa=2kN", 1.2 + 4, 1.5 + 2.2, 10 / 3),
    ],
)
def test_one_bearing(given, P, P0, p):
    a = last(f"{CHECK}, {given}")
    assert near(a.P, P, "kN") and near(a.life, hours(30, P, p), "hr") and near(a.s0, 18 / P0)
    assert near(a.n, (hours(30, P, p) / 1000) ** (1 / p))


@pytest.mark.parametrize("percent", [95, 97.5, 99, 99.9, 99.95])
def test_reliability_follows_the_weibull_curve(percent):
    a1 = 0.05 + 0.95 * (np.log(percent / 100) / np.log(0.9)) ** (2 / 3)
    life = last(f"{CHECK}, {BALL}, Fr=3kN, reliability={percent}%").life
    assert life.m_as("hr") == pytest.approx(a1 * hours(30, 3), rel=0.01)


def test_a_duty_counts_turns_either_way_and_a_standstill_only_for_static_safety():
    cases = (
        "case a F=2kN, w=1000rpm, t=600hr; case b F=5kN, w=-200rpm, t=300hr; case c F=20kN, w=0rpm, t=100hr"
    )
    script = f"{cases}; check bearings {BALL}, Fr=F, speed=w, time=t"
    a, mean = last(script), ((8 * 6e5 + 125 * 6e4) / 6.6e5) ** (1 / 3)
    assert near(a.P, mean, "kN") and near(a.life, hours(30, mean, rpm=660), "hr") and near(a.s0, 0.9)
    assert a.n > 1 and not a.ok and last(f"{script}, s0=0.8").ok
    assert near(last(f"{script}, case=a").life, hours(30, 2), "hr")


def test_a_bearing_at_rest_may_take_thrust_past_the_table():
    a = last(f"check bearings {BALL}, Fa=12kN, speed=0, time=1hr")
    assert near(a.s0, 3) and np.isinf(a.n.magnitude) and a.ok


@pytest.mark.parametrize(("push", "on_A", "on_B"), [(0, 1, 1), (-2, 7 / 3, 1 / 3), (-0.5, 1, 0.5), (2, 1, 3)])
def test_a_tapered_pair(push, on_A, on_B):
    a = last(line(tapered("left"), tapered("right"), f"{LOAD}, Fx={push}kN"))
    assert near(a.A.Fa, on_A, "kN") and near(a.B.Fa, on_B, "kN")


def test_a_ball_bearing_can_take_what_a_tapered_one_induces():
    assert near(last(line(tapered("left"), "series=62, thrust=right")).B.Fa, 1, "kN")


def test_thrusts_that_cancel_leave_a_roller_bearing_alone():
    load = f"{LOAD}; force Fx=0.1N, x=1mm; force Fx=0.2N, x=2mm; force Fx=-0.3N, x=3mm"
    assert last(line("type=roller, C=30kN, C0=30kN", load=load)).A.Fa.magnitude == 0


def test_a_series_takes_each_rows_bearing_from_its_seat():
    run = mdsl.run(line(shaft="shaft d=d"), d=Q(np.array([35, 44, 40.02, 100]), "mm"))
    assert near(run.results[0].A.C, [25.7, 29.1, 29.1, 122], "kN")
    assert [(each.span.line, each.row) for each in run.diagnostics] == [(2, 1), (3, 1)]


def test_the_seat_at_a_step_is_the_smaller_diameter():
    shaft = "shaft d=50mm, length=400mm; step d=1.5748in, length=20mm"
    a = last(line(second='model="6208"', shaft=shaft))
    assert near(a.A.d, 50, "mm") and near(a.B.d, 40, "mm")


@pytest.mark.parametrize("rounding", ["", "round=bearing", "round=1mm"])
@pytest.mark.parametrize(("time", "bore"), [(4000, 30), (16000, 45), (15000, 40)])
def test_solve_finds_the_least_bore_with_no_warning(rounding, time, bore):
    run = mdsl.run(
        line(shaft="shaft d=?", check=f"check bearings speed=1000rpm, time={time}hr; solve {rounding}")
    )
    assert run.results[-1].value.m_as("mm") == pytest.approx(bore, rel=2e-5) and not run.diagnostics


def test_solve_passes_over_bearings_whose_thrust_is_past_the_table():
    """f0 Fa/C0 is 7.3 for the 6206, and 5.4 for the 6207."""
    check = "check vonmises Sy=900MPa; check bearings speed=9rpm, time=10hr; solve round=bearing"
    assert near(last(line(load=f"{LOAD}, Fx=6kN", check=check, shaft="shaft d=?")).value, 35, "mm")


def test_solve_finds_the_rating_needed():
    found = last(f"solve bearings {DUTY}, type=ball, C=? kN, C0=20kN, Fr=3kN")
    assert found.value.m_as("kN") == pytest.approx(3 * 60 ** (1 / 3))


def test_the_output_names_the_bearing_its_maker_and_what_is_left_out():
    text = str(last(line()))
    assert all(each in text for each in ("A 6208", "NSK", "lubrication", "contamination", "minimum load"))


@pytest.mark.parametrize(
    ("script", "on_line", "expected"),
    [
        (line(shaft=""), 2, Fault("part", AT_A, mend=("bearing A", "shaft d=40mm; bearing A"))),
        (line("series=64"), 2, Fault("out-of-range", "64", text="64")),
        (line('model="6207"'), 2, Fault("out-of-range", AT_A, name="6207", bore="35 mm", seat="40 mm")),
        (line(second='model="6209"'), 3, Fault("out-of-range", "bearing B ...", bore="45 mm", seat="40 mm")),
        (line(shaft="shaft d=8mm"), 2, Fault("out-of-range", AT_A, seat="8 mm", least="10 mm")),
        (
            line(shaft="section rect b=40mm, h=40mm"),
            2,
            Fault("out-of-range", AT_A, mend=("rect b=40mm, h=40mm", "round d=40mm")),
        ),
        (line("series=62, C0=1kN"), 2, Fault("argument", AT_A, "series", "C0")),
        (line("C=1kN"), 2, Fault("argument", AT_A, "type", "C")),
        (line("type=tapered, C=1kN, thrust=left"), 2, Fault("out-of-range", AT_A, "tapered", "Y")),
        (line(f"{BALL}, e=0.3"), 2, Fault("out-of-range", AT_A, "Y", mend=("e=0.3", "e=0.3, Y=2"))),
        (line(f"{BALL}, Y=2, f0=13"), 2, Fault("out-of-range", AT_A, "Y", "f0")),
        (line("type=roller, C=1kN, Y=2"), 2, Fault("out-of-range", AT_A, "Y", mend=(", Y=2", ""))),
        (
            line(tapered("left")),
            2,
            Fault("out-of-range", AT_A, name="A", mend=("series=62", tapered("right"))),
        ),
        (
            line(tapered("yes"), tapered("right")),
            2,
            Fault("out-of-range", AT_A, name="A", mend=("yes", "left")),
        ),
        (
            line(tapered("left"), tapered("left")),
            2,
            Fault("out-of-range", AT_A, name="A", mend=("left\nforce", "right\nforce")),
        ),
        (line(tapered("left"), "thrust=right"), 2, Fault("out-of-range", AT_A, name="A", partner="B")),
        (
            line("type=roller, C=9kN", load=f"{LOAD}, Fx=1kN"),
            2,
            Fault("out-of-range", AT_A, Fa="1 kN", mend=("series=62", "series=62, thrust=yes")),
        ),
        (line("type=ball, C=9kN", load=f"{LOAD}, Fx=1kN"), 2, Fault("out-of-range", AT_A, "C0", Fa="1 kN")),
        (line(load=f"{LOAD}, Fx=9kN"), 2, Fault("out-of-range", AT_A, Fa="9 kN", last=6.89)),
        (line("", ""), 5, Fault("out-of-range", CHECK, mend=("A x=0", "A x=0, series=62"))),
        (line(load=""), 5, Fault("part", CHECK, mend=(CHECK, f"{LOAD}; {CHECK}"))),
        (
            line(check="check bearings speed=1rpm, time=0"),
            5,
            Fault("out-of-range", "check ...", mend=("time=0", "time=1hr")),
        ),
        (line(check="check bearings speed=1rpm"), 5, Fault("argument", "check ...", "time")),
        (line(check=f"{CHECK}, Fr=1kN"), 5, Fault("argument", "check ...", "model", "series", "type")),
        (line(check=f"{CHECK}, {BALL}"), 5, Fault("argument", "check ...", "Fr", "Fa")),
        (line(check=f"{CHECK}, reliability=50%"), 5, Fault("out-of-range", "50%", limit=0.9, value=0.5)),
        (
            line().replace("bearing B", "bearing life"),
            3,
            Fault("out-of-range", "bearing life ...", name="life"),
        ),
        ("fixed x=0, series=62", 1, Fault("argument", "series", topic="unknown-argument")),
        (
            f"{CHECK}, series=62, Fr=1kN",
            1,
            Fault("out-of-range", "check ...", mend=("check", "shaft d=40mm; check")),
        ),
        (
            "check bearings type=ball, C=9kN, Fr=1kN, speed=0, time=1hr",
            1,
            Fault("out-of-range", "check ...", "C0"),
        ),
        (
            f"case a c=1kN; case b c=2kN\n{CHECK}, type=ball, C=c, Fr=1N",
            2,
            Fault("out-of-range", "check ...", name="C", case="b"),
        ),
    ],
)
def test_bad_input_is_an_error_on_its_line(script, on_line, expected):
    assert assert_refused(script, expected).line == on_line


@pytest.mark.parametrize(("typed", "nearest"), [('"6280"', "6208"), ('"6208-2RS"', "6208"), ("6221", "6220")])
def test_an_unknown_model_is_told_the_nearest_first(typed, nearest):
    found = assert_refused(line(f"model={typed}"), Fault("out-of-range", typed, text=typed.strip('"')))
    assert (found.line, re.search(r"\d+", found.values["names"])[0]) == (2, nearest)


def test_an_unknown_series_is_told_those_there_are():
    assert re.findall(r"\d+", error(line("series=64")).values["known"]) == ["60", "62", "63"]


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        (line(second=""), Warned("bearing-unrated", "B")),
        (
            line().replace("bearing B x=400mm, series=62", "fixed B x=400mm"),
            Warned("fixed-support-unchecked", "B"),
        ),
        (line(shaft="shaft d=42mm"), Warned("no-bore-for-seat", seat="42 mm", bore="40 mm")),
        (line(f"{BALL}, Y=0.57, e=1.14"), Warned("induced-thrust-left-out", "A")),
        (
            f"{CHECK}, type=tapered, C=30kN, C0=30kN, Y=2, e=3, Fr=1kN, Fa=2kN",
            Warned("thrust-left-out", e=3, usual=0.3),
        ),
        ("check bearings type=ball, C=9kN, Fr=5kN, speed=1rpm, time=1hr", Warned("no-static-rating")),
        (f"check bearings {BALL}, Fr=15kN, speed=0, time=1hr, n=2", Warned("bearing-stands-still", n=2)),
    ],
)
def test_what_is_not_checked_is_warned_of(script, expected):
    assert_warned(script, expected)


@pytest.mark.parametrize(
    "script",
    [
        line(),
        line(tapered("left"), tapered("right")),
        line(shaft="shaft d=42mm", check="check vonmises Sy=300MPa"),
        line(load="force Fy=1kN, x=0"),
        f"{CHECK}, type=ball, C=30kN, Fr=1kN",
    ],
)
def test_there_is_no_needless_warning(script):
    assert warnings(script) == ""


def test_the_catalogue_follows_the_designations():
    bearings = read_bearings(BUILT_IN_CATALOGUE)
    assert len({each.name for each in bearings}) == 63
    for each in bearings:
        code = int(each.name[2:])
        assert near(each.d, (10, 12, 15, 17)[code] if code < 4 else 5 * code, "mm")
        assert each.series == each.name[:2] and 0.4 < each.C0 / each.C < 0.95


OURS = 'maker = "Acme"\ntype = "ball"\nlength_unit = "mm"\nforce_unit = "kN"\nbearings = [{{ {} }}]'
SIZES = "d = 40, D = 80, B = 18, C = 33, C0 = 19"


@pytest.fixture
def with_ours(tmp_path):
    def run(row, script):
        (tmp_path / "ours.toml").write_text(OURS.format(row))
        (tmp_path / "ours.py").write_text(
            "from mdsl.plugin import hookimpl\nfrom mdsl_elements.bearings import read_bearings\n"
            f"@hookimpl\ndef mdsl_entries(): return read_bearings({str(tmp_path / 'ours.toml')!r})"
        )
        return mdsl.run(script, plugins=[tmp_path / "ours.py"])

    return run


@pytest.mark.parametrize("given", ['model="X40"', 'series="X"'])
def test_a_company_adds_its_own(with_ours, given):
    run = with_ours(f'name = "X40", series = "X", {SIZES}', line(given))
    assert near(run.results[0].A.life, hours(33, 3), "hr") and "Acme" in str(run.results[0])
    assert not run.diagnostics


def test_a_companys_bearing_outranks_the_built_in_one_with_a_warning(with_ours):
    run = with_ours(f'name = "6208", series = "62", {SIZES}', line(second="series=63"))
    assert near(run.results[0].A.C, 33, "kN")
    assert [each.topic for each in run.diagnostics] == ["built-in-outranked"]


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        (f'name = "X", series = "62", {SIZES}', Fault("out-of-range", "62", first="6208", second="X")),
        (f'name = "X", {SIZES}, fo = 14', Fault("plugin", "62", "X", "fo")),
        ('name = "X", d = 40', Fault("plugin", "62", "X", "D", "B", "C", "C0")),
        (f'name = "X", {SIZES}, force_unit = "mm"', Fault("plugin", "62", "X", "C")),
        (f'name = "X", {SIZES}, type = "tapered"', Fault("plugin", "62", "X", "Y")),
        (f'name = "X", {SIZES}, f0 = "14"', Fault("plugin", "62", "X", "f0")),
        (f"name = 7208, {SIZES}", Fault("plugin", "62", "7208", "name")),
    ],
)
def test_a_fault_in_a_companys_catalogue_is_named(with_ours, row, expected):
    with raising(mdsl.MdslError, expected):
        with_ours(row, line())


def test_other_checks_say_that_they_leave_out_the_induced_thrust():
    check = "check vonmises Sy=300MPa"
    assert "tapered bearings induce" in str(
        last(line(tapered("left"), tapered("right"), check=check)).assumptions
    )
    assert "tapered" not in str(last(line(check=check)).assumptions)


@pytest.mark.parametrize(
    ("seat", "expected"),
    [
        ("length=17mm", Warned("bearing-wider-than-seat", "A", width="18 mm", room="17 mm")),
        ("length=18mm", None),
        ("length=9mm; step d=40mm, length=9mm", None),
        (
            "length=9mm; step d=41mm, length=9mm",
            Warned("bearing-wider-than-seat", "A", width="18 mm", room="9 mm"),
        ),
    ],
)
def test_a_seat_must_be_as_long_as_its_bearing_is_wide(seat, expected):
    assert_warned(line(shaft=f"shaft d=40mm, {seat}; step d=50mm, length=400mm"), expected)


def test_two_bearings_need_room_between_them():
    script = f'bearing A x=0, model="6208"; bearing B x=s, model="6308"; {LOAD}; {CHECK}'
    assert_warned(f"s = 20mm; {script}", Warned("bearings-overlap", apart="20 mm", needed="20.5 mm"))
    assert not warnings(f"s = 20.5mm; {script}")
