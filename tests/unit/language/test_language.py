import math
import random
from pathlib import Path

import lark
import pytest

import mdsl
from expected import assert_fault, quotes
from helpers import error, fault, topics, value, warning_on, warnings, words
from mdsl import language as syntax
from mdsl.errors import Source
from mdsl.language.parser import parse

LBF, INCH = 0.45359237 * 9.80665, 0.0254


@pytest.mark.parametrize(
    ("unit", "expected", "spellings"),
    [
        (
            "N*m",
            5,
            ["5 Nm", "5Nm", "5 N-m", "5 N.m", "5 N m", "5 N·m", "5 N * m", "5 N⋅m", "5e3 N-mm", "0.005 kNm"],
        ),
        ("N*m", 12 * LBF * INCH, ["12 in-lb", "12 lb-in", "12 in·lb", "12 lbf*in", "1 ft-lb", "1 ftlb"]),
        ("N", 1000 * LBF, ["1000 lb", "1_000 lbs", "1 kip", "10^3 lbf", "10³ pounds"]),
        (
            "N",
            3000,
            ["3 kN", "3 KN", "3 kn", "300 daN", "3 kilonewtons", "3\u00a0kN", "3\u2009kN", "3e-6 GN"],
        ),
        (
            "Pa",
            6e7,
            [
                "60 N/mm2",
                "60 N/mm²",
                "60 N/mm^2",
                "60 N/mm**2",
                "60 Mpa",
                "600 bar",
                "6 × 10^1 MPa",
                "6 kN / 100 mm^2",
            ],
        ),
        (
            "Pa",
            1000 * LBF / INCH**2,
            ["1 ksi", "1 kpsi", "1000 PSI", "1000 lb/in^2", "0.001 Mpsi", "1 kip/(in*in)"],
        ),
        (
            "m",
            1.25 * INCH,
            [
                "1 1/4 in",
                "1¼ in",
                "1 ¼ in",
                "1-1/4 in",
                '1.25"',
                "1.25”",
                "5/4 inches",
                "1250 thou",
                "1.5 in - 1/4 in",
            ],
        ),
        ("m", -1.25 * INCH, ["-1-1/4 in", "−1¼ in", "-31750 µm"]),
        ("N*m", 200 / math.pi, ["10 kW / 1500 rpm", "10 kW / 25 Hz", "10 KW / 1500 rev/min"]),
        ("W", 550 * 12 * INCH * LBF, ["1 hp", "1 HP"]),
        ("W", 75 * 9.80665, ["1 PS", "75 kgf * 1 m/s"]),
        ("kelvin", 373.15, ["100 degC", "212 °F"]),
        ("", -4, ["-2^2", "-(2)²", "2**2*-1", "1-5"]),
        ("", 512, ["2^3^2", "1024/2/1", "max(1, 512, 2)", "2*(200 +\n 56)"]),
        (
            "",
            0.5,
            [
                "sin(pi/6)",
                "cos(60°)",
                "sin(30*pi/180)",
                "k = pi/3; cos(k)",
                "50 %",
                "1 in/50.8 mm",
                "sin(20 deg + pi/18)",
            ],
        ),
        ("deg", 45, ["atan2(1 in, 25.4 mm)", "atan(1)"]),
        ("mm", 3, ["sqrt(9 mm^2)", "(27 mm^3)^(1/3)", "3 mm + 0", "max(0, 3 mm)", "1.5 mm * 2 rad"]),
        (
            "N*m",
            750,
            ["L = 250 mm; 3kN*L", "W = 3 kN; L = 250 mm; W*L", "force = 3 kN; torque = force*0.25 m; torque"],
        ),
        ("N*m", 2000 / math.pi, ["N = 300 rpm; 20 kW / N"]),
    ],
)
def test_spellings(unit, expected, spellings):
    for text in spellings:
        assert value(text, unit) == pytest.approx(expected, rel=1e-12), text


@pytest.mark.parametrize(
    ("script", "marked", "kind", "quoted"),
    [
        ("shaft d=50", "50", "dimension", ["d"]),
        ("load T=15kN", "15kN", "dimension", ["T", "N·m", "lbf·in"]),
        ("load P=100kg", "100kg", "dimension", ["kgf"]),
        ("material density=0.28 lb/in^3", "0.28 lb/in^3", "dimension", ["lbm"]),
        ("x = 1 mm + 1 N", "1 mm + 1 N", "dimension", ["length", "force"]),
        ("x = 30 deg + 5", "30 deg + 5", "dimension", ["angle"]),
        ("x = 2*d", "d", "unknown-name unknown-variable", []),
        ("t = 5 mm; b = 2t", "2t", "unit", ["2*t"]),
        ("m = 2 kg; T = 1kN*m", "m", "unit", ["kN * m", "kN m"]),
        ("x = 10,000 lb", "10,000", "syntax ambiguous", []),
        ("x = max(1,000, 2)", "1,000", "syntax ambiguous", []),
        ("x = 10 000 lb", "000 lb", "syntax unexpected", ["10_000"]),
        ("x = 331 mPa", "mPa", "unit ambiguous", ["MPa"]),
        ("x = 2 ton", "ton", "unit ambiguous", ["tonne"]),
        ("x = 1500 min^-1", "1500 min^-1", "unit", ["rpm"]),
        ("x = 5 kNn", "kNn", "unit", ["kN"]),
        ("x = 3 mm^x", "mm^", "unit", []),
        ("x = cos(30)", "cos(30)", "dimension", ["deg"]),
        ("x = 2*20 degC", "2*20 degC", "dimension", ["kelvin"]),
        ("shafft d=50mm", "shafft", "unknown-name unknown-command", ["shaft"]),
        ("stress sx=1MPa; check vonmisses", "vonmisses", "unknown-name unknown-criterion", ["vonmises"]),
        ("load Tq=1Nm", "Tq", "argument unknown-argument", ["T"]),
        ("shaft d=5mm, d=6mm", "d=6mm", "argument", ["d"]),
        ("shaft d=-5mm", "-5mm", "out-of-range", ["d", "-5 mm"]),
        ("shaft 50mm", "50mm", "syntax unnamed-argument", ["d=50mm"]),
        ("material Sy=3MPa, nu=0.7", "0.7", "out-of-range", [0.5]),
        ("material Sy=3MPa, elongation=1", "1", "dimension", ["%"]),
        ("material AISI 1020", "1020", "syntax unexpected", ['"AISI 1020 HR"']),
        ("x = 1 N / 0 mm", "1 N / 0 mm", "out-of-range", []),
        ("x = 9^9^9^9", "9^9^9", "out-of-range", []),
        ("x = sqrt(-4 mm^2)", "sqrt(-4 mm^2)", "out-of-range", []),
        ("x = (1 + 2\ny = 3", "(", "syntax unclosed-bracket", []),
        ("x = 1 mm -> N", "1 mm -> N", "dimension", ["length", "force"]),
        ("check = 3", "check", "syntax", ["check"]),
        ("a = load T=1Nm", "load T=1Nm", "syntax", ["load"]),
        ("stress sx=1MPa; a = principal; x = a.__class__", "__class__", "unknown-name unknown-field", []),
        ("stress sx=1MPa; a = principal; x = a.e1", "e1", "unknown-name unknown-field", ["E", "nu"]),
        ("stress sx=1MPa; a = principal; x = a*2", "a*2", "dimension", []),
        ("assert 1 mm < 2 N", "assert 1 mm < 2 N", "dimension", []),
    ],
)
def test_errors_mark_their_cause(script, marked, kind, quoted):
    """`kind` is the code, and then the topic if there is one."""
    found, (code, _, topic) = error(script), kind.partition(" ")
    assert_fault(found, code, marked, topic=topic or None)
    assert quotes(words(found), *quoted)


def test_errors_give_line_and_column_across_line_ends():
    found = error("a = 1\r\nshaft d=5mm,\r\n  di=3 N")
    assert (found.line, found.column) == (3, 6)


@pytest.mark.parametrize(
    ("script", "topic", "quoted"),
    [
        ("N = 300 rpm; P = 2*pi*N*100 Nm/60", "converted-twice", ["pi", 60]),
        ("N = 300 rpm; k = 2*pi; w = k*N", "converted-twice", ["pi"]),
        ("N = 300 rpm; T = 63025*(5 hp / N)", "converted-twice", [63025]),
        ("N = 1500 rpm; T = 9.55*5 kW / N", "converted-twice", [9.55]),
        ("t = 1/(50 Hz)", "radians-for-turns", []),
        ("a = sin(30 deg*pi/180)", "converted-twice", ["pi/180"]),
        ("f = sqrt(1 kN/m / 2 kg)/(2*pi) -> Hz", "converted-twice", ["pi", "2π"]),
    ],
)
def test_a_conversion_made_twice_warns(script, topic, quoted):
    assert quotes(warning_on(topic, script).message, *quoted)


def test_an_honest_pi_is_quiet():
    assert not warnings("T = 5 kW / 300 rpm; tau = 16*T/(pi*(20 mm)^3)")


def test_case_commas_and_continuation():
    run = mdsl.run(
        "SHAFT d = 50 mm ;;\nLoad T = 1 kN*m   P = 15 kN  # note\na = Check VonMises Sy=331MPa, # more\n\nn=2"
    )
    assert run["a"].required.magnitude == 2
    assert run["a"].tau.m_as("MPa") == pytest.approx(16e6 / (math.pi * 50**3))


def test_argument_words_outrank_variables():
    run = mdsl.run("top = 180 deg; shaft d=10mm; load M=1Nm; a = principal at=top")
    assert run["a"].sx.magnitude > 0


def test_asserts_allow_for_float_noise_and_no_more():
    assert mdsl.run("assert 3 in <= 76.2 mm; assert 3 in >= 76.2 mm").ok
    assert not mdsl.run("assert 3 in < 76.2 mm").ok
    assert not mdsl.run("assert 3.0000001 in <= 76.2 mm").ok


def test_part_and_clear_forget_what_they_should():
    for script, missing in [
        ('k = 2; shaft d=5mm; load T=1Nm; part "next"; j = k', "shaft d=5mm; load T=1Nm"),
        ("shaft d=5mm; load T=1Nm; force Fx=1N; clear loads", "load T=1Nm"),
    ]:
        assert fault(f"{script}; principal") == ("part", "principal")
        assert mdsl.run(f"{script}; {missing}; principal").results
    assert fault('shaft d=5mm; part "next"; load T=1Nm; principal') == ("part", "principal")


def test_the_grammar_has_no_conflicts(caplog):
    text = (Path(syntax.__file__).parent / "grammar.lark").read_text()
    with caplog.at_level("DEBUG", logger="lark"):
        lark.Lark(text + 'X: "x"', start="statement", parser="lalr", debug=True)
        assert "conflict" not in caplog.text.lower()
        lark.Lark('start: start "+" start | "x"', parser="lalr", debug=True)
        assert "conflict" in caplog.text.lower()


def test_every_node_has_its_span():
    (statement,) = parse(Source("", "x = -(a.n + 2 mm)^2 -> mm^2")).statements
    power = statement.value.expression.operand
    texts = [
        node.span.text
        for node in (statement.name, power, power.base, *power.base.inner.operands, statement.value.target)
    ]
    assert texts == ["x", "(a.n + 2 mm)^2", "(a.n + 2 mm)", "a.n", "2 mm", "mm^2"]


def random_arithmetic(rng, depth):
    """An expression as a script and as Python would spell it, in SI numbers, and its power of length."""

    def operand():
        if depth and rng.random() < 0.25:
            script, python, power = random_arithmetic(rng, depth - 1)
            if rng.random() < 0.4:
                sign, term = rng.choice("+-"), rng.choice([3.3, 7.1])
                script += f" {sign} {term}*(1m)^{power}"
                python += f" {sign} {term}"
            script, python = f"({script})", f"({python})"
        else:
            number = rng.choice(["2", "3", "4", "10", "500", "2.5", "1e3"])
            name, size, power = rng.choice(
                [("", 1, 0), ("", 1, 0), ("mm", 1e-3, 1), (" ft", 0.3048, 1), ("cm^2", 1e-4, 2)]
            )
            script, python = number + name, f"({number}*{size})"
            if name:
                return script, python, power
        if rng.random() < 0.3:
            exponent = rng.choice([2, 3, -1])
            return f"{script}{rng.choice(['^', '**'])}{exponent}", f"{python}**{exponent}", power * exponent
        return script, python, power

    # A whole number that starts a product or follows * may start a fraction, as in 1/2 in.
    script, python, power = operand()
    may_start_fraction = script.isdigit()
    for _ in range(rng.randint(1, 4)):
        sign, minus = rng.choice("*//"), rng.choice(["", "", "", "-"])
        next_script, next_python, next_power = operand()
        spaced = rng.random() < 0.2 or (may_start_fraction and sign == "/")
        script += (f" {sign} " if spaced else sign) + minus + next_script
        python += sign + minus + next_python
        power += next_power if sign == "*" else -next_power
        may_start_fraction = next_script.isdigit() and (spaced or sign == "*")
    return script, python, power


def test_random_arithmetic_agrees_with_python():
    rng = random.Random(7)
    for _ in range(600):
        script, python, power = random_arithmetic(rng, depth=1)
        if abs(power) <= 8:
            assert value(script, f"m**{power}" if power else "") == pytest.approx(
                eval(python), rel=1e-9, abs=0
            ), script


@pytest.mark.parametrize(
    ("text", "unit", "expected", "topic"),
    [
        ("100kN/2/500mm^2", "MPa", 100, ""),
        ("100kN/-2/500mm^2", "MPa", -100, ""),
        ("(2in)^3/4in", "in^2", 2, ""),
        ("300 lbf/3/5in", "lbf/in", 20, ""),
        ("100kN / 1/2 in", "kN/in", 200, ""),
        ("300 in-lb/1 1/2in", "lbf", 200, ""),
        ("300 in-lb/¾in", "lbf", 400, ""),
        ("5 lbf in s^2", "lbf*in*s^2", 5, ""),
        ("5 lbf in / s", "lbf*in/s", 5, ""),
        ("100 nanometre", "mm", 1e-4, ""),
        ("300 in-lb/3/4in", "lbf", 400, "one-fraction"),
        ("100kN / 2/500mm^2", "kN/mm^2", 25000, "one-fraction"),
        ("100 lbf/1/2in^2", "psi", 50, "two-divisions"),
        ("8 lbf*ft/1/2ft", "lbf", 4, "two-divisions"),
        ("6 hp/1/3hp", "", 2, "two-divisions"),
        ("72 in-lb/9/8in", "lbf", 1, "two-divisions"),
        ("320 in-lb/10/32in", "lbf", 1, "two-divisions"),
        ("100 nm", "mm", 1e-4, "nanometre"),
    ],
)
def test_text_with_two_readings_warns_only_where_in_doubt(text, unit, expected, topic):
    assert value(text, unit) == pytest.approx(expected)
    assert topics(text) == ([topic] if topic else [])


@pytest.mark.parametrize(
    ("text", "code", "marked"),
    [
        ("50 mm in inch", "unit", "in"),
        ("5 kN in lbf", "unit", "in"),
        ("5 N m in lbf in", "unit", "in"),
        ("2 in in mm", "unit", "in"),
        ("20 degC in degF", "unit", "in"),
        ("5 MPa in psi", "unit", "in"),
        ("50 mm to inch", "unit", "to"),
        ("(5 mm) in inch", "syntax", "in"),
        ("a in mm", "unknown-name", "a"),
    ],
)
def test_only_an_arrow_converts(text, code, marked):
    found = error(f"a = 1 m; x = {text}")
    assert_fault(found, code, marked)
    assert quotes(found.help, "->")


@pytest.mark.parametrize(
    ("script", "code"),
    [
        ("x = 2 +", "syntax"),
        ("x = 2 mmm", "unit"),
        ("x = y", "unknown-name"),
        ("x = root(2)", "unknown-name"),
        ("x = sqrt(1, 2)", "argument"),
        ("x = 1 mm + 1 N", "dimension"),
        ("x = 20 degC + 20 degC", "dimension"),
        ("x = 1 N / 0 mm", "out-of-range"),
    ],
)
def test_errors_have_codes(script, code):
    assert error(script).code == code
