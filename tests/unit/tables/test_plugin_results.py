"""A table shows the results of commands that it does not know."""

import polars as pl
import pytest

from expected import quotes
from mdsl.tables.running import job

PLUGIN = """
from mdsl.plugin import *

def fits(given, context):
    return Answer("fits", {}, ok=given["F"] < Q(3, "kN"))

def crack(given, context):
    load = given["F"]
    heavy = (load > Q(3, "kN")).any()
    return Answer("crack", {"s": Q(3, "kN") / load}, margins=[Margin("s", 1)] if heavy else [], ok=True)

@hookimpl
def mdsl_commands():
    load = (Parameter("F", FORCE, "load", required=True),)
    return [Command(name=each.__name__, help="", role="question", parameters=load, answer=each) for each in (fits, crack)]
"""


@pytest.fixture
def rows(cli, tmp_path, monkeypatch):
    """Runs a command on these loads in kN, with the first row as a block by itself."""
    monkeypatch.setattr(job, "_FIRST_ROWS", 1)
    (tmp_path / "extra.py").write_text(PLUGIN)

    def run(command, *loads):
        (tmp_path / "in.csv").write_text("\n".join(["F [kN]", *map(str, loads)]))
        done = cli(
            "-c", f"a = {command} F=F", "--plugin", "extra.py", "--table", "in.csv", "--out", "out.csv"
        )
        assert done.status == 1 and "1 of 2 rows fails" in done.out, done.err
        return done, pl.read_csv(tmp_path / "out.csv").drop("F [kN]").to_dict(as_series=False)

    return run


def test_a_result_may_fail_with_no_margin(rows):
    done, columns = rows("fits", 2, 4)
    assert columns == {"ok": [True, False]} and "Shown in full: row 2" in done.out


def test_a_margin_that_later_rows_lack_keeps_its_column(rows):
    assert rows("crack", 4, 2)[1] == {"a.s": [0.75, float("inf")], "ok": [False, True]}


def test_a_margin_that_only_later_rows_have_still_fails_them(rows):
    done, columns = rows("crack", 2, 4)
    assert columns == {"ok": [True, False]}
    assert quotes(done.diagnostics.on("late-columns").message, "a.s")
