"""A criterion's verdict, and a command's answer, show themselves in every form of output."""

import csv
import pickle

import pytest

import mdsl
from expected import assert_fault, raised
from helpers import command, strict_json
from mdsl import Q
from mdsl.calculation.worksheet import Log
from mdsl.interfaces.showing import Result
from mdsl.output import json_form
from mdsl.plugin import Answer, Group, Margin, Table
from mdsl.plugin_system.guards.answer_contents import checked_answer
from mdsl.report.writer import write_report

PLUGIN = """
from mdsl.plugin import *

def assess(part, given, work):
    F = given["F"]
    n = work.step("n", "rating/F", rating=Q(6, "kN"))
    s0 = work.step("s0", "static/F", static=given["C0"])
    life = Q(7200, "s") * n
    support = Answer("A", {"life": lambda: life, "s0": s0}, units={"life": "hr"})
    rows = [["<b>A", life, SafetyFactor(n, given["n"]), True], ["B", 2 * life, 0.5, None]]
    table = lambda: Table(["at", "life", "n", ""], rows, "Supports", worst=0, units={"life": "hr"})
    curve = Curve("rated", Q([0, 1], "m"), Q([1, 2], "kN"))
    return Verdict(
        n, {"A": support, "F": F, "none": Q(0, "N")},
        margins=[Margin("A.s0", 1)],
        groups=[Group("duty", ["F", "none", "A.life"], hide_zeros=True)],
        tables=[table], notes=["clean oil"], figures=[Chart("Rating", "x", "C", [curve])],
    )

def uneven(part, given, work):
    if part.material.brittle.all():
        return Verdict(Q(5), {"crack": Q(0.5)}, margins=[Margin("crack", 1)])
    return Verdict(Q(5))

@hookimpl
def mdsl_criteria():
    loads = (Parameter("F", FORCE, "load", required=True),
             Parameter("C0", FORCE, "rating", Q(3, "kN")))
    return [
        Criterion(name="roller", help="", parameters=loads, assess=assess, symbols={"rating": "C_dyn"}),
        Criterion(name="uneven", help="", assess=uneven),
    ]
"""
SCRIPT = "F = 2kN; a = check roller F=F, n=2"


@pytest.fixture(scope="module")
def plugin(tmp_path_factory):
    path = tmp_path_factory.mktemp("plugin") / "roller.py"
    path.write_text(PLUGIN)
    return path


def result_of(answer):
    return Result("pin", checked_answer(answer, "command pin"), Log(False), "SI")


def test_the_terminal_shows_groups_margins_tables_and_notes(plugin):
    result = mdsl.run(SCRIPT, plugins=[plugin])["a"]
    assert [" ".join(line.split()) for line in repr(result).splitlines()] == [
        "check roller",
        "duty F = 2 kN A.life = 6 hr",
        "safety n = 3 required 2 A.s0 = 1.5 required 1 pass",
        "Supports",
        "at life n",
        "<b>A 6 hr 3 pass worst",
        "B 12 hr 0.5",
        "note: clean oil",
    ]
    twin = pickle.loads(pickle.dumps(result))
    assert repr(twin) == repr(result)
    assert [each.title for each in twin.charts] == ["Rating"]


@pytest.mark.parametrize("units", ["SI", "US"])
def test_json_has_tables_margins_and_nested_fields_in_their_units(plugin, units):
    run = mdsl.run(SCRIPT, plugins=[plugin], units=units)
    form, life = json_form.document(run)["results"][0], {"value": pytest.approx(6), "unit": "hr"}
    assert form["fields"]["A"]["life"] == life
    assert form["margins"][1] == {"field": "A.s0", "value": pytest.approx(1.5), "required": 1}
    assert form["tables"][0]["rows"][0] == ["<b>A", life, {"value": pytest.approx(3), "unit": ""}, True]
    assert form["tables"][0]["worst"] == 0
    assert run["a"].A.life.magnitude == pytest.approx(6)


def test_the_report_has_the_table_and_the_figure(plugin, tmp_path):
    write_report(mdsl.run(SCRIPT, plugins=[plugin]), tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text()
    for expected in ("<td>&lt;b&gt;A</td>", "<figcaption>Rating", "2, 1 (A.s0)", "3, 1.5 (A.s0)"):
        assert expected in page


def test_each_margin_has_its_own_required_value(plugin):
    script = "C0 = 1kN; F = 1kN; check roller F=F, C0=C0, n=2"
    run = mdsl.run(script, plugins=[plugin], F=Q([2, 2, 4], "kN"), C0=Q([2.1, 1.9, 9], "kN"))
    assert run.passed.tolist() == [True, False, False]
    for rating, largest in ((2.5, 2.5), (4, 3)):
        solved = mdsl.run(f"solve roller F=?, C0={rating}kN, n=2", plugins=[plugin]).results[0]
        assert solved.exact.m_as("kN") == pytest.approx(largest)


def test_a_table_run_has_a_column_for_each_margin(plugin, tmp_path):
    (tmp_path / "in.csv").write_text("F [kN]\n2\n4\n")
    arguments = ["--plugin", plugin, "--table", "in.csv", "--out", "out.csv", "--json"]
    done = command("-c", SCRIPT, *arguments, cwd=tmp_path)
    assert strict_json(done.stdout)["ok"] is False
    rows = csv.DictReader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines())
    assert [float(row["a.A.s0"]) for row in rows] == pytest.approx([1.5, 0.75])


def test_a_margin_of_the_brittle_rows_alone_still_fails_them(plugin):
    script = "e = 1%; material Sy=200MPa, Sut=300MPa, elongation=e; check uneven"
    assert mdsl.run(script, plugins=[plugin], e=Q([20, 1], "%")).passed.tolist() == [True, False]


@pytest.mark.parametrize(
    ("verdict", "ok", "last_line"),
    [
        ({}, None, "values n = 2"),
        ({"required": 1.5}, True, "safety n = 2 required 1.5 pass"),
        ({"required": 2.5}, False, "safety n = 2 required 2.5 FAIL"),
        (
            {"required": 1.5, "margins": [Margin("n", 1), Margin("n", 3)]},
            False,
            "safety n = 2 required 3 FAIL",
        ),
        ({"required": 1.5, "ok": False}, False, "safety n = 2 required 1.5 FAIL"),
        ({"ok": True}, True, "verdict pass"),
        ({"ok": False}, False, "verdict FAIL"),
    ],
)
def test_an_answer_passes_only_if_it_meets_all_that_it_requires(verdict, ok, last_line):
    result = result_of(Answer("pin", {"n": lambda: 2.0}, ("n",), **verdict))
    assert result.ok is ok
    assert " ".join(repr(result).splitlines()[-1].split()) == last_line


def test_nothing_lazy_is_computed_until_it_is_read():
    result = result_of(Answer("pin", {"a": 1.0, "b": lambda: 1 / 0}, groups=[Group("all", ["a"])]))
    assert "a = 1" in repr(result)
    assert_fault(raised(mdsl.PluginError, lambda: result["b"]), "plugin", None, "pin", "ZeroDivisionError")


@pytest.mark.parametrize(
    ("parts", "sound", "quoted"),
    [
        ({"required": 2}, {}, ["n"]),
        ({"margins": [Margin("F")]}, {"margins": [Margin("s")]}, ["F"]),
        ({"margins": [Margin("s", 0)]}, {"margins": [Margin("s", 1)]}, ["s"]),
        ({"ok": 0.3}, {"ok": True}, ["ok"]),
        ({"units": {"F": "hr"}}, {"units": {"F": "kN"}}, ["F", "hr"]),
        ({"tables": [Table(["a"], [[1, 2]])]}, {"tables": [Table(["a"], [[1]])]}, [2, 1]),
        ({"tables": [Table(["a"], [[1]], worst=1)]}, {"tables": [Table(["a"], [[1]], worst=0)]}, []),
        ({"tables": [Table(["a"], [[float("nan")]])]}, {"tables": [Table(["a"], [[1.0]])]}, ["NaN"]),
        ({"figures": ["sketch"]}, {"figures": []}, ["str"]),
    ],
)
def test_a_faulty_answer_names_its_plugin(parts, sound, quoted):
    def result(parts):
        return result_of(Answer("pin", {"F": Q(1, "N"), "s": 2.0}, **parts))

    assert_fault(raised(mdsl.PluginError, result, parts), "plugin", None, "pin", *quoted)
    assert result(sound)["s"] == 2


def test_an_estimate_has_a_code_of_its_own():
    beam = "section rect b=2mm, h=100mm; force Fy=-300N, x=1m; check vonmises Sy=300MPa"
    assert {each.code for each in mdsl.run(beam).diagnostics} == {"left-out"}
    assert [each.code for each in mdsl.run("stress sx=1MPa; principal allow=2MPa").diagnostics] == ["caution"]


def test_a_criterion_says_how_its_symbols_are_typeset_and_a_script_keeps_its_own(plugin, tmp_path):
    write_report(mdsl.run(f"rating = 1; {SCRIPT}", plugins=[plugin]), tmp_path / "r.md")
    page = (tmp_path / "r.md").read_text()
    assert r"{n} = \frac{{C}_{\mathrm{dyn}}}{{F}}" in page
    assert r"{\mathrm{rating}} = 1" in page
