import re
from pathlib import Path

import pytest

import mdsl
from mdsl.errors import Code, Diagnostic, Source
from mdsl.interpreter.error_hints import advised, quick_fix
from mdsl.interpreter.error_hints.table import HINTS
from mdsl.interpreter.loading import installed
from mdsl.language.parser import parse

SETTING = """d = 50mm
material "AISI 1045 CD"
shaft d=d, length=1m
"""
LOADED = SETTING + "load M=100Nm, T=1kNm, P=-1kN\n"


def setting_for(statement):
    if statement.startswith(("check", "solve")):
        return LOADED
    if statement.startswith("remove"):
        return SETTING + "bearing A x=0\n"
    return "d = 50mm\n" if re.match("shaft|section|stress", statement) else SETTING


def error_of(statement):
    with pytest.raises(mdsl.ScriptError) as raised:
        mdsl.run(setting_for(statement) + statement)
    return raised.value.diagnostic


def fix_for(statement):
    return quick_fix(error_of(statement), statement, installed(), {"d"})


def help_for(statement):
    return error_of(statement).help


@pytest.mark.parametrize("example", sorted({hint.example for hint in HINTS} - {""}))
def test_each_example_runs(example, tmp_path):
    (tmp_path / "a.mds").write_text("n = 2")
    (script := tmp_path / "script.mds").write_text(setting_for(example) + example)
    assert mdsl.run_file(script).ok


@pytest.mark.parametrize(
    ("typed", "mended"),
    [
        ("x := 5mm", "x = 5mm"),
        ("x: 5mm", "x = 5mm"),
        ("x <- 5mm", "x = 5mm"),
        ("A := PI()*d^2/4", "A = pi*d^2/4"),
        ("x = np.sqrt(np.pi)", "x = sqrt(pi)"),
        ("x = PI*d", "x = pi*d"),
        ("x = arctan(1)", "x = atan(1)"),
        ("x = MAX(1, 2)", "x = max(1, 2)"),
        ("d -= 1mm + 2mm", "d = d - (1mm + 2mm)"),
        ("let x = 2", "x = 2"),
        (">>> x = 2", "x = 2"),
        ("d/2 =", "d/2"),
        ("x = 2 // two of them", "x = 2 # two of them"),
        ("x = 2 /* two */", "x = 2 # two"),
        ("x = d.^2", "x = d^2"),
        ("x = |d|", "x = abs(d)"),
        ("x = √2", "x = sqrt(2)"),
        ("x = √(2)", "x = sqrt(2)"),
        ("x = 2 x 10^5", "x = 2*10^5"),
        ("x = 50 [mm]", "x = 50 mm"),
        ("x = d <> 1mm", "x = d != 1mm"),
        ("x = d > 1mm && d < 1m", "x = d > 1mm and d < 1m"),
        ("x = d > 1mm || d < 1m", "x = d > 1mm or d < 1m"),
        ('d.to("inch")', "d -> inch"),
        ("convert 50 mm to in", "50 mm -> in"),
        ("def f(x): return x^2", "f(x) = x^2"),
        ("f = lambda x, y: x*y", "f(x, y) = x*y"),
        ("f = @(x) x.^2", "f(x) = x^2"),
        ("shaft: d=50mm", "shaft d=50mm"),
        ("shaft with d=50mm and length=1m", "shaft d=50mm length=1m"),
        ("shaft OD=50mm", "shaft d=50mm"),
        ("section rect w=20mm, h=40mm", "section rect b=20mm, h=40mm"),
        ("stress sigma_x=1MPa", "stress sx=1MPa"),
        ("force Fy=-1kN at 200mm", "force Fy=-1kN x=200mm"),
        ("check von Mises", "check vonmises"),
        ("check von-mises n=2", "check vonmises n=2"),
        ("check maximum shear stress", "check tresca"),
        ("check modified goodman finish=ground", "check goodman finish=ground"),
        ("check vonmises FoS=2", "check vonmises n=2"),
    ],
)
def test_a_quick_fix_is_advised_and_runs(typed, mended):
    assert fix_for(typed) == mended
    assert help_for(typed).endswith(f"; write {mended}")
    mdsl.run(setting_for(mended) + mended)


@pytest.mark.parametrize(
    ("typed", "advice"),
    [
        ("shaft r=25mm", "twice the radius"),
        ("cycle sx_range=100MPa", "half the range"),
        ("x = ATAN2(1, 2)", "y first"),
        ("x = ROUND(1.25, 1)", "not a number of digits"),
        ("x = VLOOKUP(1, 2, 3)", "first key not below"),
        ("x = 7 // 2", "floor"),
        ("x = 10 kg * g", "9.80665"),
    ],
)
def test_no_quick_fix_where_the_value_would_change(typed, advice):
    assert advice in help_for(typed)
    assert fix_for(typed) is None


@pytest.mark.parametrize(
    ("typed", "advice"),
    [
        ("torque 100 Nm", "T=100 Nm, with x="),
        ("section rect 20x40", "section rect b="),
        ("tube d=50mm, di=40mm", "section tube"),
        ("shaft d=50mm, T=1kNm", "T= goes with load"),
        ("material Sy 331MPa", "Sy=331MPa"),
        ("x = b h", "with *"),
        ("x = [" + "1000 " * 40 + "; 1]", "commas between"),
        ("beam", "section rect"),
        ("solve x^2 = 4", "assert"),
        ("if d > 3mm then y = 1", "if(condition, a, b)"),
    ],
)
def test_advice_names_the_mend(typed, advice):
    assert advice in help_for(typed)


@pytest.mark.parametrize(
    ("typed", "own_help"),
    [
        ('print "a := b // c", 5 kNn', "did you mean"),
        ("x = nothing + math.pi", "set it first: nothing"),
        ("plot(x) = 2*x; plot(nothing)", "set it first: nothing"),
        ("size = 5 kNn", "did you mean"),
        ("shaft d=50mm, lenght=1m", "did you mean length"),
    ],
)
def test_another_error_keeps_its_own_help(typed, own_help):
    assert help_for(typed).startswith(own_help)


def test_a_variable_is_no_foreign_word():
    error = Diagnostic("error", "unexpected )", code=Code.SYNTAX)
    assert "--report" in advised(error, "plot + )", installed(), set()).help
    assert advised(error, "plot + )", installed(), {"plot"}) == error


def test_no_statement_of_the_examples_shows_a_hint():
    """So a slip elsewhere in such a statement keeps its own help."""
    error = Diagnostic("error", "kNn is not a unit", code=Code.UNIT)
    statements = [
        statement.span.text
        for path in (Path(__file__).parents[3] / "examples").rglob("*.mds")
        for statement in parse(Source("", path.read_text("utf-8"))).statements
    ]
    assert len(statements) > 100
    assert [text for text in statements if advised(error, text, installed(), set()) != error] == []
