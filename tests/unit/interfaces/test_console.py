"""Work at the prompt: no answer is stale, and the saved script gives the same ones."""

import io
from copy import copy
from pathlib import Path

import pytest

import mdsl
from expected import assert_fault, quotes
from helpers import EXAMPLES
from mdsl.errors import Source
from mdsl.interfaces.repl.console import Console, Streams
from mdsl.interpreter.loading import installed
from mdsl.interpreter.session import Session
from mdsl.output.terminal import Terminal


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


class Errors(Terminal):
    def diagnostics(self, diagnostics):
        diagnostics = list(diagnostics)
        if internal := [each for each in diagnostics if each.code == "internal"]:
            pytest.fail(str(internal[0]))
        super().diagnostics(diagnostics)


class Prompt:
    """`first` is the script of `mdsl -i`, and `settings` are those of `--set`."""

    def __init__(self, first="", units=None, **settings):
        self._text = io.StringIO()
        streams = Streams(Terminal(self._text), Errors(self._text), lambda question: True)
        overrides = {name: mdsl.Q(*each) for name, each in settings.items()}
        self._console = Console(Session(installed(), units, overrides), streams)
        if first:
            self._console.run(Source("<command line>", first))

    def __call__(self, *lines):
        """What the last of these lines shows."""
        for line in lines:
            start = self._text.tell()
            self._console.enter(line)
        return self._text.getvalue()[start:].strip()

    def saved(self):
        self(":save saved.mds")
        return mdsl.run_file("saved.mds")


@pytest.fixture
def said(printed):
    """The diagnostics that the last of these lines gets at a prompt."""

    def enter(prompt, *lines):
        for line in lines:
            printed.clear()
            prompt(line)
        return copy(printed)

    return enter


def write(**texts):
    for name, text in texts.items():
        Path(f"{name}.mds").write_text(text)


@pytest.mark.parametrize("line", ['use "rules.mds"', 'use "outer.mds"', ":load outer.mds"])
def test_a_used_file_that_has_changed_is_not_passed_over(said, line):
    write(rules="limit = 2", outer='use "rules.mds"', other="k = 7")
    prompt = Prompt()
    assert not said(prompt, line, line)
    write(rules="limit = 3")
    marked = line if line.startswith("use") else 'use "rules.mds"'
    assert_fault(said(prompt, line).error, "file", marked, "rules.mds")
    assert prompt('use "other.mds"') == "k = 7"
    assert prompt(":reset", line, "limit") == "3"


def test_saving_warns_of_a_used_file_that_has_changed(said):
    write(rules="limit = 2")
    prompt = Prompt()
    assert prompt('use "rules.mds"', ":save a.mds") == "saved a.mds"
    write(rules="limit = 3")
    assert quotes(said(prompt, ":save a.mds").on("used-file-changed").message, "rules.mds")


def test_loading_a_file_again_warns_of_what_its_first_run_left(said):
    bar = "shaft d=20mm; force Fy={}kN, x=100mm; check Sy=300MPa"
    write(bar=bar.format(-1))
    prompt = Prompt()
    assert not said(prompt, ":load bar.mds")
    write(bar=bar.format(0.9))
    left = said(prompt, ":load ./bar.mds").on("left-from-earlier-run")
    assert left.span.text == "force Fy=-1kN, x=100mm" and quotes(left.message, "bar.mds")
    assert not said(prompt, ":reset", ":load bar.mds")


@pytest.mark.parametrize("start", ["part", "clear loads"])
def test_a_file_that_starts_afresh_may_be_loaded_again(said, start):
    write(bar=f"{start}; shaft d=20mm; force Fy=-1kN, x=100mm; check Sy=300MPa")
    assert not said(Prompt(), ":load bar.mds", ":load bar.mds")


def test_each_answer_that_rests_on_a_stale_value_says_so(said):
    prompt = Prompt("d = 40mm; shaft d=d; load T=1kNm")
    assert said(prompt, "d = 20mm", "check Sy=300MPa").on("stale-value").span.text == "d = 20mm"
    assert not said(prompt, "x = 1")
    assert said(prompt, "check tresca Sy=300MPa").on("stale-value").span.text == "d = 20mm"
    assert not said(prompt, "shaft d=d", "check Sy=300MPa")
    assert len(prompt.saved().diagnostics) == 1


# R20 has 28 mm, and 1.12 in. The torque needs 26.03 mm.
SIZING = "shaft d=?; load T=T, P=F; s = solve Sy=300MPa, round=R20; size = s.value -> mm"


@pytest.mark.parametrize(
    ("inputs", "settings", "size"),
    [
        ("T = 5000 lbf*in; F = 0", {"T": (600, "N*m")}, 1.12 * 25.4),
        ("T = 600 N*m", {"F": (100, "lbf")}, 28),
    ],
)
def test_a_value_that_was_set_does_not_change_the_stock_sizes_of_the_saved_script(inputs, settings, size):
    prompt = Prompt(f"{inputs}; {SIZING}", **settings)
    assert prompt("size") == f"{size:.4g} mm"
    assert prompt.saved()["size"].m == pytest.approx(size)


@pytest.mark.parametrize(
    ("own", "given", "meant"), [("5 Nm", (0, ""), (0, "N*m")), ("20 degC", (300, "K"), (26.85, "degC"))]
)
def test_a_value_that_was_set_is_saved_as_the_script_took_it(own, given, meant):
    saved = Prompt(f"x = {own}; y = x", x=given).saved()["y"]
    assert (saved.m, saved.units) == (pytest.approx(meant[0]), mdsl.Q(*meant).units)


def test_the_units_of_the_command_line_hold_throughout_the_saved_script():
    assert Prompt("units SI; x = 25.4 mm", units="US").saved()["x"].m == pytest.approx(1)


def test_a_report_and_a_save_give_the_warnings_that_end_a_script(said):
    def report():
        return Path("a.md").read_text("utf-8").replace("\\", "")

    prompt = Prompt("FoS = 3; shaft d=40mm; load T=1kNm; check Sy=300MPa")
    for line in (":save a.mds", ":report a.md summary"):
        warning = said(prompt, line).on("variable-unread")
        assert warning.span.text == "FoS = 3"
    assert warning.message in report()
    assert not said(prompt, "check Sy=300MPa, n=FoS", ":report a.md summary")
    assert warning.message not in report()


def test_saving_says_that_a_check_still_waits(said):
    prompt = Prompt("shaft d=?; load T=1kNm; check Sy=300MPa")
    (found,) = said(prompt, ":save a.mds")
    assert (found.severity, found.code, found.span.text) == ("warning", "unsolved", "check Sy=300MPa")
    assert quotes(found.message, "d")
    assert "d = 35 mm" in Prompt()(":load a.mds", "solve round=5mm")


def test_lines_are_numbered_as_in_the_saved_script(said):
    prompt = Prompt()
    prompt("d = 40mm", "oops", "x = 1", ":undo", "load T=1kNm,\n P=1kN", "shaft d=d", "d = 20mm")
    stale = said(prompt, "check Sy=300MPa").on("stale-value")
    assert stale.span.place == "<input>:5:1" and quotes(stale.message, 4)
    prompt(":report typed.md")
    prompt.saved().report("saved.md")
    typed, saved = (Path(each).read_text("utf-8") for each in ("typed.md", "saved.md"))
    assert typed.partition("## Script")[2] == saved.partition("## Script")[2] != ""


@pytest.mark.parametrize(
    ("first", "line"),
    [("d = 5mm; y = d", ":reset"), ("d = 5mm; y = d", ":undo"), ("d = 5mm; y = d + oops", "")],
)
def test_a_value_that_was_set_waits_for_a_line_that_names_it(first, line):
    prompt = Prompt(first, d=(7, "mm"))
    assert prompt(line, "x = 1") == "x = 1"
    assert prompt("d = 5mm") == "d = 7 mm"
    assert prompt(":reset", "2*d") == "14 mm"


def test_the_first_script_must_have_the_variable_that_is_set():
    assert Prompt("x = 1; y = x", d=(7, "mm"))(":show") == "nothing yet"


def test_show_has_all_that_bears_on_an_answer():
    lines = [
        "section polygon y=[0 mm, 0 mm, 50 mm, 50 mm], z=[0 mm, 50 mm, 50 mm, 0 mm]",
        "opening d=10 mm, y=25 mm, z=25 mm",
        'material "AISI 1045 CD"',
        "selfweight",
        "bending timoshenko",
    ]
    assert Prompt()(*lines, ":show").splitlines() == lines


def test_show_names_a_catalogue_entry_as_it_was_typed():
    assert 'bearing A x=0 mm, model="6208"' in Prompt()('bearing A x=0, model="6208"', ":show")


@pytest.mark.parametrize(
    "example",
    [each for each in EXAMPLES if "solve" not in each.read_text("utf-8")][::4],
    ids=lambda path: path.stem,
)
def test_show_can_describe_an_example(example):
    assert Prompt()(f":load {example}", ":show") != "nothing yet"


def test_pasted_lines_may_hold_commands():
    prompt = Prompt()
    assert prompt("x = 1\n:save\ta.mds\nx = 2\n:show").splitlines() == [
        "x = 1",
        "saved a.mds",
        "x = 2",
        "x = 2",
    ]
    assert Path("a.mds").read_text() == "x = 1\n"
    assert "saved" not in prompt("x = oops\n:save b.mds")
