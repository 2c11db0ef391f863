import io
from pathlib import Path

import pytest

from helpers import ONE_LINER, strict_json

WARNED = f"{ONE_LINER}; unsolved = ? mm"
# Von Mises is warned of for a brittle material.
SWEPT = "shaft d=50mm; load T=1kNm; check vonmises Sut=300MPa, Sy=250MPa, elongation=e"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["-c", ONE_LINER], 0),
        (["-c", WARNED], 1),
        (["-c", "# nothing"], 1),
        (["-c", SWEPT, "--sweep", "e=10%:20%:10%"], 0),
        (["-c", SWEPT, "--sweep", "e=1%:21%:10%"], 1),
    ],
)
def test_a_warning_fails_the_status_the_json_and_the_report(cli, arguments, status):
    assert cli(*arguments).status == 0
    done = cli(*arguments, "--strict")
    assert (done.status, "--strict" in done.err) == (status, bool(status))
    done = cli(*arguments, "--strict", "--json", "--report", "r.md")
    assert (done.status, strict_json(done.out)["ok"]) == (status, not status)
    (line,) = (each for each in Path("r.md").read_text().splitlines() if "--strict" in each)
    assert ("FAIL" if status else "pass") in line


def test_an_error_outranks_a_warning(cli):
    assert cli("-c", f"{WARNED}; x = 1 mm + 1 N", "--strict").status == 2


@pytest.mark.parametrize(
    ("text", "status"), [(ONE_LINER, 0), (WARNED, 1), (f"e = 1%; {SWEPT}\n:reset\n{ONE_LINER}", 1)]
)
def test_piped_input(cli, monkeypatch, text, status):
    for flags, expected in (([], 0), (["--strict"], status)):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
        assert cli(*flags).status == expected


def test_a_report_from_the_repl_is_strict_too(cli, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(f"e = 1%; {SWEPT}\n:report r.md".encode())))
    assert cli("--strict").status == 1
    assert "1 warning | FAIL" in Path("r.md").read_text()
