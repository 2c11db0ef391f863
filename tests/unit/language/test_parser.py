"""The stages: parsing with no variables, resolving, recovery, and offsets."""

import random
import unicodedata

import pytest

from expected import assert_fault, raised
from mdsl.errors import Code, ScriptError, Source
from mdsl.language import tree
from mdsl.language.lexer import Unfinished, tokens
from mdsl.language.parser import parse, read, resolve


def statements(text, *variables):
    return resolve(parse(Source("", text)), variables).statements


def broken(text):
    return [each for each in statements(text) if isinstance(each, tree.Broken)]


def test_only_resolve_knows_the_variables():
    script = parse(Source("", "a = 5 kW / N; N = 300 rpm; b = 5 kW / N"))
    assert type(script.statements[2].value.expression) is tree.Literal
    before, _, after = (each.value.expression for each in resolve(script).statements)
    assert before.units.span.text == "kW / N"
    assert [each.span.text for each in after.operands] == ["5 kW", "N"]


def test_resolve_can_break_a_statement_and_mend_it():
    script = parse(Source("", "x = 5 kW/N"))
    ambiguous = resolve(script, ["N"])
    assert_fault(ambiguous.statements[0].diagnostic, "unit", "N", "N")
    assert resolve(ambiguous).statements == script.statements
    assert type(statements("x = 2 mm / m^n")[0]) is tree.Broken
    assert type(statements("x = 2 mm / m^n", "m")[0]) is tree.Assignment


def test_a_spliced_statement_sets_a_variable_for_another_source():
    used, own = parse(Source("used", "K = 2")), parse(Source("own", "x = 3 MPa*K"))
    joined = own._replace(statements=used.statements + own.statements, readings=used.readings | own.readings)
    assert own.yielding_units == {"K"}
    assert not resolve(joined).yielding_units
    assert list(tree.variables_read(resolve(joined).statements[1])) == ["K"]


@pytest.mark.parametrize(
    ("slip", "assigns", "command", "code"),
    [
        ("x = (1 + 2", "x", None, Code.SYNTAX),
        ("x = (1 +\n 2 3 +\n 4)", "x", None, Code.SYNTAX),
        ("x = max(1\n 2)", "x", None, Code.SYNTAX),
        ("x = 5 kNN $ (2 mmm)", "x", None, Code.UNIT),
        ("x = (5 N/(mm*ton)\n + 1)", "x", None, Code.UNIT),
        ("a = Check vonmises n=2*", "a", "check", Code.SYNTAX),
        ("load T=1 Nmx,\n  P=2 kN", None, "load", Code.UNIT),
        ("load T=(1 Nm,\n  P=2 kN, V=1 N", None, "load", Code.SYNTAX),
        ("bearing 5 mm", None, "bearing", Code.SYNTAX),
        ('material "AISI (1020; HR', None, "material", Code.SYNTAX),
        ("print " + "(" * 60, None, None, Code.LIMIT),
        (")", None, None, Code.SYNTAX),
    ],
)
@pytest.mark.parametrize("following", ["y = 2", "# note\n\nshaft d=5mm", "force Fy=1N"])
def test_a_slip_spoils_one_statement(slip, assigns, command, code, following):
    _, spoilt, last = statements(f"w = 1\n{slip}\n{following}")
    assert (spoilt.span.text, spoilt.assigns, spoilt.command) == (slip, assigns, command)
    assert spoilt.diagnostic.code == code
    assert type(last) is not tree.Broken


def test_a_stray_comma_does_not_swallow_the_next_command():
    first, second = statements("load T=1Nm,\nshaft d=5mm")
    assert (first.diagnostic.span.text, second.name.name) == (",", "shaft")


def test_a_broken_assignment_still_makes_a_variable():
    assert list(tree.variables_read(statements("N = 300 rmp; T = 5 kW / N")[1])) == ["N"]


def test_four_slips_give_four_errors_and_read_raises_the_first():
    text = "a = 5 mmm\nb = (1\nc = 2 2\nd = a*b*c\nshaft d="
    assert [each.diagnostic.line for each in broken(text)] == [1, 2, 3, 5]
    assert_fault(raised(ScriptError, read, Source("", text)), "unit", "mmm")


@pytest.mark.parametrize(
    ("text", "waits"),
    [("x = (1 +\n", True), ("load T=1Nm, # more\n", True), ("x = (1\ny = 2", False), ("x = (1 1", False)],
)
def test_only_text_that_can_be_completed_is_unfinished(text, waits):
    with pytest.raises(ScriptError) as caught:
        read(Source("", text))
    assert isinstance(caught.value, Unfinished) == waits


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\u2028"])
def test_offsets_are_those_of_the_text_as_typed(line_end):
    last = "e\u0301 = 2*e\u0301\u00b2 + 3 kNN"
    text = line_end.join(["# re\u0301sume\u0301", "\u00e9 = 1", last, ""])
    (spoilt,) = broken(text)
    span = spoilt.diagnostic.span
    assert span.source.text == text
    assert (span.start, span.end) == (text.index("kNN"), text.index("kNN") + 3)
    assert (span.line, span.column, span.line_text) == (3, last.index("kNN") + 1, last)
    assert spoilt.assigns == "\u00e9"


def test_any_text_has_tokens_that_point_at_what_was_typed():
    pieces = [
        "e\u0301",
        "\u1112\u1161\u11ab",
        "\u2126",
        "×",
        "²",
        "\r\n",
        " ",
        "5 mm",
        "(",
        '"',
        "#",
        "=",
        "$",
    ]
    rng = random.Random(3)
    for _ in range(500):
        text = "".join(rng.choices(pieces, k=8))
        parse(Source("", text))
        end = 0
        for token in tokens(Source("", text)):
            assert end <= token.span.start < token.span.end <= len(text)
            end = token.span.end
            if token.kind in ("NAME", "KEY", "COMMAND"):
                assert unicodedata.normalize("NFC", text[token.span.start : end]) == token.value
