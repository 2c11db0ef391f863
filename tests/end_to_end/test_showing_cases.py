"""Load cases and waiting checks, as each kind of output shows them."""

import csv
import io
import math
import pickle
import re
from types import SimpleNamespace

import numpy as np
import pytest

import mdsl
from helpers import strict_json
from mdsl.interfaces.notebook import _Cells
from mdsl.interfaces.repl.console import Console, Streams
from mdsl.interpreter.loading import installed
from mdsl.interpreter.session import Session
from mdsl.output.terminal import Terminal

CASES = """T = 1 kN*m; d = 50 mm
case run
case start T=2.5*T
case idle T=0.1*T
shaft d=d; load T=T
a = check tresca Sy=300MPa, n=2
"""
FACTORS = {"run": 1, "start": 2.5, "idle": 0.1}


def n_at(torque, d=0.05):
    return 150e6 * math.pi * d**3 / (16 * torque)


def test_the_terminal_has_a_line_for_each_case_and_the_worst_in_full(cli):
    done = cli("-c", CASES)
    lines = [" ".join(each.split()) for each in done.out.splitlines()]
    assert done.status == 1
    assert lines[0].endswith("case start (the worst of 3)")
    assert f"safety n = {n_at(2500):.4g} required 2 FAIL" in lines
    for case, verdict in (("run", "pass"), ("start", "FAIL"), ("idle", "pass")):
        assert any(each.startswith(f"{case} {n_at(1e3 * FACTORS[case]):.4g} 2 {verdict}") for each in lines)


def test_the_worst_case_is_the_one_furthest_under_its_own_required_n(cli):
    script = "case a T=1kNm, need=5; case b T=2kNm, need=1; shaft d=50mm; load T=T; check Sy=300MPa, n=need"
    assert "case a (the worst of 2)" in cli("-c", script).out


def test_prints_asserts_and_other_questions_name_each_case(cli):
    out = cli("-c", CASES + "print T -> kNm; assert T < 2 kN*m; principal; check Sy=1GPa, case=idle").out
    assert "case start: T = 2.5 kNm" in out
    assert [each.split()[-1] for each in out.splitlines() if each.startswith("assert")] == [
        "pass",
        "FAIL",
        "pass",
    ]
    assert "assert T < 2 kN*m, case start:" in out
    assert sum("principal" in each.lower() and ", case " in each for each in out.splitlines()) == 3
    assert "check vonmises, case idle" in out


def test_json_has_each_case(cli):
    form = strict_json(cli("-c", CASES + "assert T < 2 kN*m; assert d > 1mm", "--json").out)
    assert list(form["variables"]) == ["d"]
    assert form["cases"]["start"]["variables"]["T"] == {"value": pytest.approx(2500), "unit": "N*m"}
    assert [(each["case"], each["ok"]) for each in form["results"]] == [
        ("run", True),
        ("start", False),
        ("idle", True),
    ]
    assert [each["case"] for each in form["asserts"]] == [*FACTORS, None]


@pytest.mark.parametrize("passed_on", [lambda run: run, lambda run: pickle.loads(pickle.dumps(run))])
def test_python_picks_a_case_before_or_after_a_field(passed_on):
    run = passed_on(mdsl.run(CASES + "b = check tresca Sy=300MPa, case=run"))
    assert run.cases == list(FACTORS)
    assert run["a"].n.start.m == run["a"].start.n.m == run["a"]["n"]["start"].m == pytest.approx(n_at(2500))
    assert run["T"]["start"].m_as("N*m") == pytest.approx(2500)
    assert [each.case for each in run.results] == [*FACTORS, "run"]
    assert (run["a"].idle.case, run["b"].case) == ("idle", "run")
    assert run["a"].ok.run
    assert not run["a"].ok
    assert not run["a"]
    assert pickle.loads(pickle.dumps(run["a"])).start.case == "start"
    with pytest.raises(AttributeError, match="no case jam"):
        _ = run["T"].jam


def test_cases_multiply_with_arrays():
    run = mdsl.run(CASES, T=mdsl.Q(np.array([100, 1000]), "N*m"))
    assert run["a"].n.start.m == pytest.approx([n_at(250), n_at(2500)])
    assert run.passed.tolist() == [True, False]
    assert not run["a"].ok
    assert "case start" in repr(run)


def test_cases_multiply_with_a_table_and_a_sweep(cli, tmp_path):
    (tmp_path / "in.csv").write_text("T [N*m]\n100\n1000\n")
    done = cli("-c", CASES, "--table", "in.csv", "--sweep", "d=50mm:60mm:10mm", "--out", "out.csv")
    assert done.status == 1, done.err
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text().splitlines()))
    assert len(rows) == 4
    for row in rows:
        torque, d = float(row["T [N*m]"]), float(row["d [mm]"]) / 1000
        for case, factor in FACTORS.items():
            assert float(row[f"a.n.{case}"]) == pytest.approx(n_at(torque * factor, d))
            assert float(row[f"T.{case} [N*m]"]) == pytest.approx(torque * factor)


def test_a_column_feeds_a_variable_that_only_a_case_reads(cli, tmp_path):
    (tmp_path / "in.csv").write_text("peak [N*m]\n2000\n")
    script = "case run T=1kNm; case start T=peak; shaft d=50mm; load T=T; a = check tresca Sy=300MPa"
    form = strict_json(cli("-c", script, "--table", "in.csv", "--json").out)
    assert form["table"]["worst"][0]["n"]["a.n.start"] == pytest.approx(n_at(2000))


def test_a_report_names_the_case_of_each_line(cli, tmp_path):
    cli("-c", CASES + "half = T/2; peak = a.n.start", "--report", "r.md")
    text = (tmp_path / "r.md").read_text()
    assert f"| start | 2 | {n_at(2500):.4g} | FAIL" in text
    assert f"| idle | {n_at(100):.4g} | 2 | pass" in text
    assert text.count("#### Result") == 1
    assert r"\frac{2500\," in text


def test_a_column_may_have_the_name_of_a_case(cli, tmp_path):
    (tmp_path / "in.csv").write_text("run,d [mm]\nfirst,50\n")
    done = cli("-c", CASES + "b = check Sy=1GPa, case=run", "--table", "in.csv")
    assert "row 1 (first)" in done.out, done.err


def test_a_report_puts_no_single_case_into_a_maximum_over_all(cli, tmp_path):
    cli("-c", "case a k=1; case b k=4; f(x) = 3*x; s = k/max(k); t = k/k.b; u = f(k)", "--report", "r.md")
    text = (tmp_path / "r.md").read_text()
    assert r"\frac{{k}}{\mathrm{max}\left({k}\right)} = 0.25" in text
    assert r"\frac{1}{4} = 0.25" in text
    assert re.search(r"{u} = .* = {f}\\left\(4\\right\) = 12", text)


class Prompt:
    def __init__(self):
        self._text = io.StringIO()
        streams = Streams(Terminal(self._text), Terminal(self._text), lambda question: True)
        self._console = Console(Session(installed()), streams)

    def __call__(self, line):
        start = self._text.tell()
        self._console.enter(line)
        return self._text.getvalue()[start:].strip()

    @property
    def finished(self):
        return self._console.finished


def test_the_prompt_echoes_assignments():
    prompt = Prompt()
    assert prompt("x = 50.8 mm -> in") == "x = 2 in"
    prompt("case a k=1; case b k=2")
    assert prompt("y = k*x") == "y = 50.8 mm (a), 101.6 mm (b)"
    assert "case b k=2, y=101.6 mm" in prompt(":show")


def test_help_and_exit_need_no_colon_unless_they_are_variables():
    prompt = Prompt()
    assert prompt("help goodman").startswith("check goodman")
    prompt("exit = 3")
    assert (prompt("exit"), prompt.finished) == ("3", False)
    prompt("quit()")
    assert prompt.finished


def test_the_prompt_says_what_waits_and_shows_it_once_solved():
    prompt = Prompt()
    prompt("d = ? mm; shaft d=d; load T=1kNm")
    assert prompt("check tresca Sy=300MPa") == "waits for solve: check tresca Sy=300MPa"
    assert prompt("print d") == "waits for solve: print d"
    assert prompt(":show").count("waits for solve") == 2
    answer = prompt("solve round=5mm")
    assert f"n = {n_at(1000, 0.035):.4g}" in answer
    assert "\n35 mm\n" in answer
    assert "waits" not in answer + prompt(":show")


def test_a_notebook_says_what_waits_and_shows_it_once_solved(monkeypatch):
    shown = []
    monkeypatch.setattr("IPython.display.publish_display_data", shown.append)
    cells = _Cells(SimpleNamespace(user_ns={}))
    cells.run("", "case a T=1kNm; case b T=0.5kNm; shaft d=?; load T=T; check tresca Sy=300MPa")
    cells.run("", "solve round=5mm")
    for form in ("text/plain", "text/html"):
        assert "waits for solve" in shown[0][form]
        assert "case a (the worst of 2)" in shown[1][form]
        assert f"{n_at(500, 0.035):.4g}" in shown[1][form]
