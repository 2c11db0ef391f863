"""A label with a space in it must not hide a missing cell, in text parted by spaces."""

import pytest

from expected import quotes
from result_samples import run_on

SCRIPT = "shaft d=50mm; load T=T; check vonmises Sy=250MPa"


def said(cli, *lines):
    found = run_on(cli, "\n".join(lines) + "\n", script=SCRIPT, unit="Nm")
    assert found["status"] == 0, found["said"]
    return found["said"]


@pytest.mark.parametrize(
    ("lines", "line", "label"),
    [
        (["case    T     id", "run 1   100   7", "run 2         8"], 3, "run 2"),
        (["case    T     id", "run 2   100", "start   250   8"], 2, "run 2"),
        (["case    T     id", "run 1   100", "run 2   200"], 2, "run 1"),
        (["case  T  id", "start  250  7", "", "run 2  100"], 4, "run 2"),
        (["# case T id", "start      250   7", "run 2      100"], 3, "run 2"),
        (["    case       T   id", "   start     250    7", "   run 2     100"], 3, "run 2"),
        (["case   T    id", "run 1  100  7", "run 2 1000"], 3, "run 2"),
        (["case    T", "start   250", "run 2"], 3, "run 2"),
        (["id   case     T     x", "1    start    250   7", "2    run 2    100"], 3, "run 2"),
        (["case         x   T     id", "idle         1   250   7", "cold start   2   100"], 3, "cold start"),
        (["T     id    case", "250   7     start", "8           run 2"], 3, "run 2"),
        (["case    T     id", *["start   250   7"] * 500, "run 2   100"], 502, "run 2"),
    ],
)
def test_a_label_that_hides_a_missing_cell(cli, printed, lines, line, label):
    said(cli, *lines)
    message = printed.on("split-label").message
    # The label may hold the same number as its line.
    assert quotes(message, *label.split()) and quotes(message.replace(label, ""), line)


@pytest.mark.parametrize(
    "lines",
    [
        ["case    T     id", "run 1   100   7", "run 2   200   8"],
        ["case T id", "start 250 7", "run 2 8"],
        ["case  T  id", "start 250 7", "run 2 8"],
        ["case  T", "start 250", "run 2"],
        ["case     T     id", "run 1    100   7", "overload 250   8"],
        ["case       T   id", "run      100    7", "overload 250    8"],
        ["# case T id", "run      100    7", "overload 250    8"],
        ["case T id", "A1 100    7", "A2 250    8"],
        ["case  T  id", "start  250  7", "reverse -100  8"],
        ["case    T     id", '"run" 2   8', "start   250   7"],
        ["id    T case", " 1  250 start", " 2    5 run"],
        ["case   T   note", "- Nm  -", "start   250   hot"],
    ],
)
def test_whole_rows_get_no_warning(cli, lines):
    assert not said(cli, *lines)
