"""Tables in a narrow terminal."""

import io

import pytest

import mdsl
from helpers import ROOT
from mdsl.output.columns import fitted
from mdsl.output.terminal import Terminal
from mdsl.state.run import record


class Screen(io.StringIO):
    def isatty(self):
        return True


def test_columns_that_do_not_fit_go_underneath_with_the_names_of_their_rows():
    table = [["place", "M", "T"], ["shoulder", "107.6 N·m", "149.2 N·m"]]
    assert fitted(table, 25) == [
        "place     M",
        "shoulder  107.6 N·m",
        "",
        "place     T",
        "shoulder  149.2 N·m",
    ]


def test_a_mark_stays_beside_its_number():
    table = [["place", "M", "n", ""], ["shoulder", "107.6 N·m", "2.5", "worst"]]
    assert fitted(table, 25)[-1] == "shoulder  2.5  worst"


@pytest.mark.parametrize("width", [50, 80])
def test_a_whole_job_fits_and_loses_no_word(monkeypatch, width):
    monkeypatch.setenv("COLUMNS", str(width))
    monkeypatch.setenv("NO_COLOR", "1")
    run, screen = mdsl.run_file(ROOT / "examples/shafts/gearbox_shaft.mds"), Screen()
    Terminal(screen).entries(record(run).entries)
    Terminal(screen).closing(run)
    assert max(map(len, screen.getvalue().splitlines())) <= width
    assert set(screen.getvalue().split()) == set(repr(run).split())
