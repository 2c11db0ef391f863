import ast
import dataclasses
import math

import numpy as np
import pytest

import mdsl
from expected import assert_fault, quotes
from helpers import KIT, ROOT, strict_json
from mdsl.interpreter.loading import installed
from mdsl.plugin import Q, Theory
from mdsl.testing import check_section, check_theory

THEORY = """
from mdsl.plugin import *
@hookimpl
def mdsl_theories():
    return [Theory(name={name!r}, help="A trial.", needs=("Sy",), equivalent=lambda stress, strengths, work: {body})]
"""
RULE = """
from mdsl.plugin import *
def assess(part, given, work):
    print("chatter")
    return Verdict({body})
@hookimpl
def mdsl_criteria():
    return [Criterion(name="house", help="A company rule.", assess=assess, parameters=(Parameter("least", AREA, "least area", required=True),))]
"""
STRESS = "stress sx=100MPa; check {} Sy=300MPa"


@pytest.fixture
def with_plugin(cli, tmp_path):
    def run(code, *arguments):
        (tmp_path / "mine.py").write_text(code)
        return cli(*arguments, "--plugin", "mine.py")

    return run


def test_a_theory_in_plain_python_works_everywhere(with_plugin, tmp_path):
    code = THEORY.format(name="twice", body="2 * (stress.s1 - stress.s3)")
    assert "n = 1.5 " in with_plugin(code, "-c", STRESS.format("TWICE")).out
    assert "seq = 200 MPa" in with_plugin(code, "-c", STRESS.format("twice"), "--steps").out
    assert "twice" in with_plugin(code, "-c", STRESS.format("all")).out
    assert "A trial." in with_plugin(code, "help", "twice").out
    assert str(tmp_path / "mine.py") in with_plugin(code, "plugins").out
    assert (
        "d = 20 mm" in with_plugin(code, "-c", f"shaft d=?; load P={100 * math.pi}N; solve twice Sy=2MPa").out
    )


def test_a_company_rule_solves_and_cannot_spoil_the_json(with_plugin):
    code = RULE.format(body='work.step("n", "A/least", A=part.segments[0].section.A), where="all along"')
    form = strict_json(
        with_plugin(code, "-c", "b = ? mm; section rect b=b, h=b; solve house least=49mm^2", "--json").out
    )
    assert form["variables"]["b"]["value"] == pytest.approx(7)


@pytest.mark.parametrize(
    ("body", "quoted"),
    [
        ("1 / 0", ["ZeroDivisionError"]),
        ("exit()", ["SystemExit"]),
        ("stress.s1 ** 2", ["N²·mm⁻⁴"]),
        ("1.0", ["float"]),
        ("stress.s1 * float('nan')", ["NaN"]),
        ("work.step('seq', 's1 + 1')", ["s1 + 1"]),
        ("-stress.mises", []),
    ],
)
def test_a_faulty_plugin_is_named(with_plugin, body, quoted):
    done = with_plugin(THEORY.format(name="bad", body=body), "-c", STRESS.format("bad"))
    assert done.status == 2
    assert_fault(done.diagnostics.error, "plugin", "check bad Sy=300MPa", "bad", *quoted)


def test_a_theory_without_those_faults_is_accepted(with_plugin):
    done = with_plugin(THEORY.format(name="good", body="stress.mises"), "-c", STRESS.format("good"))
    assert (done.status, done.err) == (0, "")


@pytest.mark.parametrize(("body", "quoted"), [("float('nan')", "NaN"), ("given['least']", "area")])
def test_a_faulty_criterion_is_named(with_plugin, body, quoted):
    done = with_plugin(RULE.format(body=body), "-c", "check house least=1mm^2")
    assert done.status == 2
    assert_fault(done.diagnostics.error, "plugin", "check house least=1mm^2", "house", "n", quoted)


@pytest.mark.parametrize(
    "code",
    [
        "import no_such_module",
        "def (",
        "x = 1",
        THEORY.format(name="a", body=0).replace("mdsl_theories", "mdsl_theory"),
    ],
)
def test_a_plugin_that_cannot_load_is_reported_and_skipped(with_plugin, code):
    done = with_plugin(code, "-c", STRESS.format("tresca"))
    assert done.status == 0 and quotes(done.diagnostics.on("plugin-skipped").message, "mine")


def test_the_plugins_import_only_the_public_module():
    imported = {
        name
        for path in [*(ROOT / "plugins").rglob("*.py"), *KIT]
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        for name in (
            [node.module]
            if isinstance(node, ast.ImportFrom)
            else [each.name for each in node.names]
            if isinstance(node, ast.Import)
            else []
        )
    }
    assert {name for name in imported if name.split(".")[0] == "mdsl"} == {"mdsl.plugin"}


@pytest.mark.parametrize("theory", installed().theories, ids=lambda theory: theory.name)
def test_every_theory_conforms(theory):
    check_theory(theory)


def test_a_theory_that_needs_a_plugins_property_is_checked_with_the_value_given():
    theory = Theory(name="across", help="", needs=("Yt",), equivalent=lambda stress, *_: stress.mises)
    check_theory(theory, Yt="40 MPa")
    with pytest.raises(TypeError, match="give one with Yt="):
        check_theory(theory)


@pytest.mark.parametrize(
    ("equivalent", "complaint"),
    [
        (lambda s, _, w: (s.s1 - s.s3) / 2, "tensile strength"),
        (lambda s, k, w: s.mises**2 / k["Sy"], "proportion"),
        (lambda s, _, w: abs(s.sx), "axes"),
        (lambda s, _, w: Q(abs(s.sx.magnitude), "MPa"), "units"),
        (lambda s, _, w: Q(np.max(s.mises.m_as("Pa")), "Pa"), "scalars and arrays"),
    ],
)
def test_a_wrong_theory_fails_conformance(equivalent, complaint):
    with pytest.raises(AssertionError, match=complaint):
        check_theory(Theory(name="wrong", help="", needs=("Sy",), equivalent=equivalent))


@pytest.mark.parametrize(
    ("wrong", "complaint"),
    [
        ("A", "P = 1"),
        ("Iz", "Mz = 1"),
        ("J", "T = 1"),
        ("cy", "farthest"),
        ("torsion", "J"),
        ("shear_y", "V Q/I"),
    ],
)
def test_a_wrong_section_fails_conformance(wrong, complaint):
    right = installed().sections.find("round")

    def properties(size, work):
        made = right.properties(size, work)
        return (
            dataclasses.replace(made, **{wrong: 2 * getattr(made, wrong)}) if hasattr(made, wrong) else made
        )

    def points(size, edge, t):
        made = right.points(size, edge, t)
        return (
            made._replace(**{wrong: tuple(each / 2 for each in getattr(made, wrong))})
            if hasattr(made, wrong)
            else made
        )

    with pytest.raises(AssertionError, match=complaint):
        check_section(dataclasses.replace(right, properties=properties, points=points), d="10 mm")


def test_the_kits_hexagon_against_published_torsion():
    # Timoshenko and Goodier give tau = T/(0.217 A d) for a hexagon d across flats.
    result = mdsl.run("section hexagon flats=20mm; load T=10Nm; principal", plugins=KIT).results[0]
    assert result.tau.m_as("MPa") == pytest.approx(1e4 / (0.217 * math.sqrt(3) / 2 * 20**3), rel=5e-3)
