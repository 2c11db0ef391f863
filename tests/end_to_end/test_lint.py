"""`mdsl lint`: every mistake once, and nothing solved."""

import pytest

from expected import assert_fault, quotes
from helpers import EXAMPLES, strict_json

BAR = "shaft d=40mm; load T=1kNm\n"


@pytest.fixture
def lint(cli):
    def run(script, *options):
        done = cli("lint", "-c", script, "--json", *options)
        return done.status, [(each["line"], each["code"]) for each in strict_json(done.out)["diagnostics"]]

    return run


def test_four_mistakes_give_four_errors(lint):
    script = """d = 50 mm + * 2
    shaft d=d, lenght=1m
    step d=2*d, length=1m
    load T=3kN
    a = check vonmisses Sy=300MPa
    assert a.n > d/1mm; print a.n*2"""
    assert lint(script) == (2, [(1, "syntax"), (2, "argument"), (4, "dimension"), (5, "unknown-name")])


@pytest.mark.parametrize(
    ("script", "found"),
    [
        ("d = ? mm\nshaft d=d*d\nsolve Sy=1MPa", [(2, "dimension")]),
        ("d = ? mm\nx = d + 1kN\ny = x + 1s", [(2, "dimension")]),
        ("d = ? mm\nshaft d=d - 5mm, di=sqrt(d*(d - 9mm))\nsolve Sy=1MPa\nprint d -> in", []),
        ("load T=T\nload M=T\nshaft d=-5mm", [(1, "unknown-name"), (3, "out-of-range")]),
        (
            "shaft d=20mm, length=1\nstep d=9mm, length=1m\npart\nshaft d=9mm\nstep d=5mm, length=1m",
            [(1, "dimension"), (4, "part")],
        ),
        ("x = 5 mPa\ny = x*2\nz = (1", [(1, "unit"), (3, "syntax")]),
    ],
)
def test_mistakes_and_what_follows_them(lint, script, found):
    assert lint(script)[1] == found


@pytest.mark.parametrize(
    "script",
    [
        "d : 40 mm\nshaft d=d",
        "area(d) : pi/4*d^2\nx = area(2 mm)",
        "case idle F=*1kN, T=5Nm\ncase run F=2kN\nshaft d=9mm; load P=F, T=T; check Sy=1GPa, case=idle",
        "casee idle F=1kN\ncase run F=2kN\nshaft d=9mm; load P=F; check Sy=1GPa, case=idle",
        "T = 1 Nm; case idle T=oops\ncase start T=2*T\nload T=T",
        "case a; case b k=2; x = k\ny = k\nz = k",
        "gear G x=1m, d:2m\nnotch keyseat x=G",
        "bering A x=0\nbearing B x=1m\ndeflection x=A\nremove A",
        "bearing A x=0kg\nremove A",
        "s = (section round d=9mm)\nload T=1Nm; principal",
        "case jam T=*2Nm\ncase run T=1Nm\njam = 2; shaft d=9mm; load T=T; check Sy=1GPa, case=jam",
        "shaft d=9mm, length=1m; stepp d=20mm, length=1m\nstep d=9mm, length=1m; notch shoulder x=1m, r=1mm",
        'use "gone.mds"\nx = k*f(2)\nshaft d=9mm; load T=1Nm; check Sy=1GPa, case=run\nsolve round=stock',
        "d = 40; shaft d=d\nsection round d=d\nx = d + 1mm",
    ],
)
def test_one_mistake_gives_one_error(lint, script):
    status, found = lint(f"{script}\nlast = 1 m + 1 kg")
    assert (status, [line for line, _ in found]) == (2, [1, script.count("\n") + 2])


def test_a_name_that_a_faulty_statement_only_mentions_is_still_missed(lint):
    assert lint("force Fy=3kg, x=1m\na = Fy\nb = force")[1] == [
        (1, "dimension"),
        (2, "unknown-name"),
        (3, "unknown-name"),
    ]


def test_nothing_is_solved(lint):
    assert lint("shaft d=?; load T=0; solve Sy=1MPa") == (0, [])


def test_a_warning_fails_only_when_strict(lint):
    script = "d = 40mm; shaft d=d; load T=9Nm\nd = 20mm; check Sy=300MPa"
    assert (lint(script), lint(script, "--strict")[0]) == ((0, [(2, "stale-value")]), 1)


def test_every_file_is_read(cli, tmp_path):
    (tmp_path / "a.mds").write_text("x = y")
    (tmp_path / "b.mds").write_text("\nshaft d=5")
    done = cli("lint", "a.mds", "gone.mds", "b.mds")
    assert done.status == 2
    assert [(each.code, each.span and each.span.place) for each in done.diagnostics] == [
        ("unknown-name", "a.mds:1:5"),
        ("file", None),
        ("dimension", "b.mds:2:9"),
    ]
    assert quotes(done.diagnostics[1].message, "gone.mds")


@pytest.mark.slow
def test_the_examples_are_clean(cli):
    done = cli("lint", *EXAMPLES)
    assert (done.status, done.err) == (0, "")


def test_a_setting_does_not_hide_the_mistakes(lint):
    assert lint("d = 4 mm +* 2\nx = 1 kg + 1 m", "--set", "d=3mm") == (2, [(1, "syntax"), (2, "dimension")])
    assert lint("d = 4 mm\nx = d + 1 kg", "--set", "D=3mm") == (2, [(2, "dimension"), (None, "unknown-name")])


def test_a_setting_need_suit_only_one_of_the_files(cli, tmp_path):
    (tmp_path / "a.mds").write_text("load T=T")
    (tmp_path / "b.mds").write_text("load P=1kN")
    assert cli("lint", "a.mds", "b.mds", "--set", "T=1Nm").status == 0
    done = cli("lint", "a.mds", "b.mds", "--set", "T=1Nm", "--set", "F=1N")
    assert done.status == 2
    assert_fault(done.diagnostics.error, "unknown-name", None, "F")


@pytest.mark.parametrize("arguments", [["-c", "# nothing"], ["-c", "x = 2*T", "--set", "T=100nm"]])
def test_the_warnings_about_the_command_line_are_those_of_a_run(cli, arguments):
    linted, run = cli("lint", "--strict", *arguments), cli("--strict", *arguments)
    assert (linted.status, linted.err) == (run.status, run.err)
    assert linted.status == 1


def test_the_mistakes_of_a_used_file_stand_at_its_use(cli, tmp_path):
    (tmp_path / "rules.mds").write_text("\n\n\n\nk = oops")
    found = strict_json(cli("lint", "-c", 'a = b\nuse "rules.mds"\nc = d', "--json").out)["diagnostics"]
    assert [each["line"] for each in found] == [1, 5, 3]


@pytest.mark.parametrize(
    "script",
    [
        BAR + "a = check Sy=300MPa\nx = a.nn",
        BAR + "a = check Sy=300MPa\nassert a.n > 2 mm",
        BAR + "check vonmises\ncheck tresca",
        "load T=1kNm\na = check Sy=300MPa\nx = a.n",
        "shaft d=20mm, length=1m; force Fy=1N, x=2m\ncheck Sy=1GPa\nreactions",
        "bearing A x=0; bearing B x=1m; force Fy=1N, x=2m; r = reactions\nx = r.C.Fy",
        BAR + "solve Sy=300MPa",
        "shaft d=?; load T=?\nsolve Sy=300MPa",
        "shaft d=?; load T=1kNm\nsolve Sy=300MPa, round=5",
        "shaft d=?; load T=1kNm\nprincipal",
        "d = ? mm; e = ? mm; shaft d=d; load T=1kNm; solve Sy=300MPa\nprint e",
        "shaft d=?; load T=1kNm; solve Sy=300MPa\nsolve Sy=200MPa",
        "d = ? mm; shaft d=d; bearing x=0; bearing x=1m; force Fy=1N, x=2m; reactions",
        "FoS = 2\n" + BAR + "check Sy=300MPa",
        "FoS = 2\nshaft d=?; load T=1kNm; solve Sy=300MPa",
    ],
)
def test_lint_finds_what_a_run_does(cli, script):
    linted, run = cli("lint", "-c", script), cli("-c", script)
    assert (linted.status, linted.err, linted.out) == (run.status, run.err, "")
    assert linted.err


@pytest.mark.parametrize(
    "script",
    [
        "shaft d=5mm; load T=1kNm; a = check Sy=300MPa; assert a.ok",
        "shaft d=10mm, length=2m; load P=-5kN; check vonmises Sy=300MPa, E=200GPa",
        "material Sut=600MPa; shaft d=9mm; load P=1kN; a = check miner Se=150MPa; print a.cycles",
        BAR + "a = check Sy=300MPa; print a.instant",
        "shaft d=?; load T=1kNm; s = solve Sy=300MPa; part; shaft d=s.value; load T=?; solve Sy=200MPa",
        "x = ? mm; y = ? mm; assert x > 1 mm; solve; assert y > x; solve",
    ],
)
def test_verdicts_and_what_a_history_may_supply_are_left_to_the_run(lint, script):
    assert lint(script, "--strict") == (0, [])


def test_an_open_bracket_does_not_swallow_a_function(lint):
    assert lint("k = (2\nf(x) = 2*x\ny = f(1)") == (2, [(1, "syntax")])


def test_a_missing_field_is_an_unknown_name(lint):
    assert lint(f"{BAR}a = check vonmises Sy=300MPa\nprint a.nn") == (2, [(3, "unknown-name")])
