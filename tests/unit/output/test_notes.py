"""A note is shown once for each part, with a result that it bears on."""

import io
import pickle

import numpy as np
import pytest

import mdsl
from mdsl.errors import Source
from mdsl.interfaces.repl.console import Console, Streams
from mdsl.interpreter.loading import installed
from mdsl.interpreter.session import Session
from mdsl.output.terminal import Terminal

SHAFT = """material "AISI 1045 CD"; shaft d=30mm, length=400mm; bearing x=0mm; bearing x=400mm
force Fy=-1kN, x=200mm
"""
STRENGTHS = "note: AISI 1045 CD, minimum values: Sy = 530 MPa, Sut = 630 MPa"
SLOPE, FATIGUE = "check slope limit=1deg\n", "check goodman finish=machined\n"
PLUGIN = """
from mdsl.plugin import Criterion, Verdict, hookimpl

@hookimpl
def mdsl_criteria():
    def assess(part, given, work):
        values = part.material.values
        return Verdict({read}/part.material.get("E")*1000)
    return [Criterion(name="own", help="Own.", assess=assess, covers=("fatigue",))]
"""


def shown(script, **options):
    return repr(mdsl.run(script, **options))


def test_a_note_is_given_once_for_each_part():
    assert shown(SHAFT + "check; check tresca").count(STRENGTHS) == 1
    assert shown(f'{SHAFT}check\npart "other"\n{SHAFT}check').count(STRENGTHS) == 2


@pytest.mark.parametrize("question", [SLOPE, "check critical speed=100rpm", "deflection"])
def test_stiffness_cites_the_modulus_and_no_strength(question):
    text = shown(SHAFT + question)
    assert "library values: E = 207 GPa" in text
    assert "Sy" not in text and "for bars of" not in text


def test_a_strength_is_cited_by_the_first_check_that_reads_it():
    slope, static, *_ = shown(SHAFT + SLOPE + "check").split("\n\n")
    assert STRENGTHS not in slope and STRENGTHS in static and "E =" not in static


def test_a_value_that_the_question_states_is_not_the_librarys():
    assert "AISI" not in shown(SHAFT + "check vonmises Sy=300MPa")


def test_results_keep_every_note():
    for result in mdsl.run(SHAFT + "check\n" + SLOPE).results:
        assert STRENGTHS.removeprefix("note: ") in result.assumptions
        assert not any("library values" in each for each in result.assumptions)


def test_only_what_is_unchecked_is_said_to_need_a_check():
    text = shown(SHAFT + "check\n" + FATIGUE + SLOPE)
    assert [line for line in text.splitlines() if "own check" in line] == [
        "  note: buckling needs its own check"
    ]


def test_a_check_of_one_part_does_not_cover_another():
    text = shown(f'{SHAFT}{FATIGUE}part "other"\n{SHAFT}check')
    assert "fatigue, buckling and stiffness need their own checks" in text


@pytest.mark.parametrize(
    ("read", "cites"),
    [
        ('values["Sy"]', True),
        ('{**values}["Sy"]', True),
        ('dict(values.items())["Sy"]', True),
        ('values["G"]', False),
    ],
)
def test_a_plugin_cites_what_it_reads_and_covers_what_it_says(tmp_path, read, cites):
    (tmp_path / "own.py").write_text(PLUGIN.format(read=read))
    own, static, *_ = shown(SHAFT + "check own; check", plugins=[tmp_path / "own.py"]).split("\n\n")
    assert (STRENGTHS in own) == cites
    assert "note: buckling and stiffness need their own checks" in static


def test_the_repl_does_not_repeat_a_note_until_it_is_taken_back():
    text = io.StringIO()
    console = Console(Session(installed()), Streams(Terminal(text), Terminal(text), None))
    console.run(Source("", SHAFT))
    for line, count in [("check", 1), (":undo", 1), ("check", 2), ("check tresca", 2), (FATIGUE, 2)]:
        console.enter(line)
        assert text.getvalue().count(STRENGTHS) == text.getvalue().count("own check") == count


def test_a_pickled_run_shows_the_same_notes():
    run = mdsl.run(SHAFT + "check vonmises Sy=300MPa\n" + SLOPE)
    assert repr(pickle.loads(pickle.dumps(run))) == repr(run)


def test_a_material_with_rows_is_still_taken_row_by_row():
    script = "material Sy=S*1MPa, Sut=600MPa, elongation=e; shaft d=20mm; load P=pi*10kN; a = check"
    run = mdsl.run(script, S=np.array([200.0, 300.0]), e=mdsl.Q(np.array([20.0, 1.0]), "percent"))
    assert run["a"].n.magnitude == pytest.approx([2, 6])
