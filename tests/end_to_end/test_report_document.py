"""What a report says, and in which order, whatever its format."""

import hashlib
import math
import re

import pytest

import mdsl
from helpers import EXAMPLES, ONE_LINER, ROOT
from mdsl.output.steps import sections_of
from mdsl.report.working import brought_in

GEARBOX = ROOT / "examples/shafts/gearbox_shaft.mds"
TWO_SHOULDERS = """
shaft d=30mm, length=50mm; step d=40mm, length=100mm; step d=30mm, length=50mm
bearing A x=0mm; bearing B x=200mm; force x=120mm, Fy=-3kN
notch shoulder x=50mm, r=1mm; notch shoulder x=150mm, r=1mm
material Sy=400MPa, Sut=600MPa
"""


@pytest.fixture
def markdown(tmp_path):
    def written(script, detail="normal", **overrides):
        mdsl.run(script, **overrides).report(tmp_path / "r.md", detail=detail)
        return (tmp_path / "r.md").read_text("utf-8")

    return written


@pytest.fixture
def no_figures(monkeypatch):
    monkeypatch.setattr("mdsl.report.questions.pictures_of", lambda *_: [])
    monkeypatch.setattr("mdsl.report.document.line_figures", lambda *_: [])


def chapters(text):
    return re.findall(r"^## (.*)$", text, re.MULTILINE)


@pytest.mark.slow
def test_the_order_is_a_checkers_and_shared_things_stand_once(markdown):
    text = markdown(GEARBOX.read_text("utf-8"))
    assert chapters(text) == [
        "Inputs",
        "Diagrams",
        "Critical places",
        "Working",
        "Assumptions",
        "Sources",
        "Script",
    ]
    front = text.partition("## Inputs")[0]
    assert "**PASS: all 4 requirements are met.**" in front
    assert "![The part, with the size" in front
    assert "fatigue, buckling and stiffness need" not in text
    for once in ("![The part along its length", "#### Reactions", "#### Gear wheel", "Table A-20"):
        assert text.count(once) == 1, once


def test_the_title_block_holds_only_what_was_given(markdown):
    script = f'title "Pin", author="A. N. Other", revision="C"; {ONE_LINER}'
    text = markdown(script, "summary")
    assert text.startswith("# Pin\n\n- Author: A. N. Other\n- Revision: C\n- Program: mdsl")
    assert text.rstrip().endswith(f"Revision C · script {hashlib.sha256(script.encode()).hexdigest()[:8]}")
    assert chapters(text) == []


def test_page_1_names_a_value_that_the_scripts_hash_does_not_cover(markdown):
    text = markdown("d = 50 mm; shaft d=d; load T=1kN*m; check tresca Sy=300MPa", "summary", d="10 mm")
    assert "Set from outside the script: d = 10 mm" in text
    assert "**FAIL: the requirement is not met.**" in text


def test_page_1_has_every_warning_and_counts_them(markdown):
    script = (
        TWO_SHOULDERS.replace("notch shoulder x=150mm, r=1mm", "") + "check goodman finish=machined, n=0.1"
    )
    text, warnings = markdown(script, "summary"), mdsl.run(script).diagnostics
    assert text.count("> **Warning.**") == len(warnings) > 0
    assert re.search(rf"\*\*PASS: .* {len(warnings)} warnings?\.\*\*", text)


def test_one_failing_row_fails_the_verdict(cli, tmp_path):
    script = "d = 50 mm; shaft d=d; load T=1kN*m; check tresca Sy=300MPa"
    (tmp_path / "in.csv").write_text("d [mm]\n50\n10\n")
    cli("-c", script, "--table", "in.csv", "--report", "r.md")
    assert "**FAIL: not every row passes.**" in (tmp_path / "r.md").read_text("utf-8")


@pytest.mark.parametrize(
    ("check", "detail", "places"),
    [
        ("check vonmises", "normal", []),
        ("check vonmises notch=apply", "normal", ["150"]),
        ("check goodman finish=machined", "normal", ["150"]),
        ("check vonmises", "full", ["50", "150"]),
    ],
)
def test_only_the_factors_that_bear_on_the_result_are_worked(markdown, no_figures, check, detail, places):
    # The moment is 90 N m at the right shoulder, and 60 N m at the left one.
    text = markdown(TWO_SHOULDERS + check, detail)
    assert re.findall(r"#### Shoulder at x = (\d+)", text) == places


def test_a_grooves_net_section_is_worked_even_where_its_kt_is_not(markdown, no_figures):
    text = markdown("shaft d=40mm; notch groove d=30mm, r=2mm; load P=10kN; check vonmises Sy=300MPa")
    assert f"{math.pi * 30**2 / 4:.4g}" in text.partition("#### Groove")[2].partition("####")[0]
    assert r"{C}_{\mathrm{1}}" not in text


def test_full_detail_works_every_load_case(markdown, no_figures):
    script = "case a T=1kN*m; case b T=2kN*m; shaft d=50mm; load T=T; check tresca Sy=300MPa"
    assert [markdown(script, each).count("#### Result") for each in ("normal", "full")] == [1, 2]


def test_a_solved_size_has_one_rounding(markdown, no_figures):
    # d = (32 T/(pi Sy))^(1/3) = 32.381 mm, which is 32.39 mm on the safe side.
    text = markdown("d = ? mm; shaft d=d; load T=1kN*m; r = d/2; check tresca Sy=300MPa; solve; e = d")
    assert set(re.findall(r"32\.\d+", text)) == {"32.39"}
    assert r"\frac{32.39\,\text{mm}}{2} = 16.19" in text


def test_a_typed_size_keeps_its_figures(markdown, no_figures):
    text = markdown("d = 34.925 mm; shaft d=d; load T=1kN*m; check tresca Sy=300MPa")
    assert set(re.findall(r"34\.\d+", text)) == {"34.925"}


def test_an_assert_shows_its_numbers(markdown):
    assert r"{a}+{b} = 2\,\text{mm}+3\,\text{mm} = 5" in markdown(
        "a = 2 mm; b = 3 mm; assert a + b < 6 mm"
    ).replace("{}+", "+")


def test_a_symbol_is_defined_before_its_first_formula(markdown, no_figures):
    text = markdown(TWO_SHOULDERS + "check vonmises notch=apply")
    before, _, _ = text.partition(r"{K}_{\mathrm{b}}$: factor on the bending stress")
    assert before != text
    assert r"{K}_{\mathrm{b}}" not in before


@pytest.mark.slow
@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_every_symbol_of_the_examples_has_a_meaning(path):
    undefined = set()
    for result in mdsl.run_file(path).results:
        earlier = []
        for title, steps in sections_of(result):
            known = {each.symbol for each in earlier}
            unexplained = [each.symbol for each in steps if not each.note and each.symbol not in known]
            names = [*brought_in(steps, earlier), *unexplained]
            defined = {name for each in steps for name, meaning in each.meanings.items() if meaning}
            undefined |= {f"{title}: {name}" for name in names if name not in defined}
            earlier += steps
    assert not undefined


def test_an_unknown_detail_is_refused(tmp_path):
    with pytest.raises(ValueError, match="summary, normal or full"):
        mdsl.run(ONE_LINER).report(tmp_path / "r.md", detail="brief")
    assert not list(tmp_path.iterdir())


def test_a_notch_may_hold_more_than_quantities(markdown, no_figures):
    assert "#### Notches" in markdown((ROOT / "examples/shafts/shrink_fit.mds").read_text("utf-8"))
