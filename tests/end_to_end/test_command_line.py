import codecs
import importlib.util
import math
import os
import subprocess
import sys

import pexpect
import pytest

from expected import assert_fault, quotes
from helpers import ONE_LINER, command, strict_json, words
from mdsl import limits

pytestmark = pytest.mark.slow


def test_the_one_liner():
    done = command("-c", ONE_LINER)
    assert done.returncode == 0
    for expected in ("top", "tau = 40.74 MPa", "von Mises  70.98 MPa", "n = 4.663", "pass"):
        assert expected in done.stdout
    assert "\x1b" not in done.stdout


def test_a_plain_run_imports_nothing_heavy():
    code = f"import sys, mdsl.interfaces.cli; mdsl.interfaces.cli.command_line(['-c', {ONE_LINER!r}]); print(*sys.modules)"
    loaded = set(
        subprocess.run(
            [sys.executable, "-c", code], capture_output=True, text=True, check=True
        ).stdout.split()
    )
    assert "pint" in loaded
    heavy = {
        "matplotlib",
        "polars",
        "jinja2",
        "prompt_toolkit",
        "pygls",
        "typst",
        "scipy.optimize",
        "IPython",
    }
    assert all(map(importlib.util.find_spec, heavy))
    assert not loaded & heavy


@pytest.mark.parametrize(("environment", "coloured"), [({"NO_COLOR": ""}, True), ({"NO_COLOR": "1"}, False)])
def test_colour_on_a_terminal(environment, coloured):
    shown = pexpect.run(
        f"{sys.executable} -m mdsl -c '{ONE_LINER}'", env=os.environ | {"TERM": "xterm"} | environment
    )
    assert b"4.663" in shown
    assert (b"\x1b[" in shown) == coloured


def test_an_ascii_console():
    done = command(
        "run", "-", "--steps", stdin=f'part "Größe σ"; {ONE_LINER}', PYTHONIOENCODING="ascii", LC_ALL="C"
    )
    assert (done.returncode, done.stdout.isascii()) == (0, True)
    assert "1000 N*m" in done.stdout
    assert "1963 mm^2" in done.stdout


def test_a_failing_check_exits_1_and_the_script_goes_on(cli):
    done = cli("-c", 'stress sx=100MPa; check vonmises Sy=199.996MPa, n=2; print "still here"', "--steps")
    assert done.status == 1
    assert "n = 1.99996   required 2   FAIL" in done.out
    assert "= 2\n" not in done.out
    assert done.out.endswith("still here\n")


def test_an_error_quotes_and_underlines(cli, tmp_path):
    (tmp_path / "a.mds").write_text("shaft d=50mm\nload T=15kN\n")
    done = cli("a.mds")
    assert done.status == 2
    assert done.err.splitlines()[1:] == ["  --> a.mds:2:8", " 2 | load T=15kN", "   |        ^^^^"]


@pytest.mark.parametrize(
    ("arguments", "shown"),
    [
        (["10 kW / 1500 rpm"], "63.66 N·m"),
        (["10 N*m/deg"], "573 N·m/rad"),
        (["2 lb * 3 in"], "6 lbf·in"),
        (["2 kN", "--units", "US"], "449.6 lbf"),
        (["units US; 1 MPa"], "145 psi"),
        (['x = 1 in -> mm; print "x is", x'], "x is 25.4 mm"),
        (["d = 1 mm; 2*d", "--set", "d=1/2 in"], "25.4 mm"),
        (["2*d", "--set", "d=4mm"], "8 mm"),
    ],
)
def test_output_units_and_set(cli, arguments, shown):
    assert cli("-c", *arguments).out == shown + "\n"


@pytest.mark.parametrize(
    ("arguments", "code", "marked", "quoted"),
    [
        (["-c", "d = 1 mm; d", "--set", "D=2mm"], "unknown-name", None, ["D", "d"]),
        (["-c", "d = 1 mm; d", "--set", "d=2"], "dimension", "d = 1 mm", ["d"]),
        (["-c", "d = 1 mm; d", "--set", "d=2N"], "dimension", "d = 1 mm", ["d", "force"]),
        (["-c", "1", "--set", "d"], "part", None, ["--set", "NAME=VALUE"]),
        (["-c", "1", "--jsno"], "option", None, ["--jsno", "--json"]),
        (["-c", "1", "--out", "a.csv"], "option", None, ["--out", "--table"]),
        (["-c", "assert 1 > 2", "-c", "1"], "option", None, ["-c"]),
        (["run"], "option", None, []),
        (["missing.mds"], "file", None, ["missing.mds"]),
        (["."], "file", None, ["."]),
        (["help", "vonmisses"], "part", None, ["vonmisses", "vonmises"]),
    ],
)
def test_bad_command_lines(cli, arguments, code, marked, quoted):
    done = cli(*arguments)
    assert done.status == 2
    assert_fault(done.diagnostics.error, code, marked)
    assert quotes(words(done.diagnostics.error), *quoted)
    if arguments[0] != "help":
        assert strict_json(cli(*arguments, "--json").out)["ok"] is False


def test_the_json_layout(cli):
    form = strict_json(
        cli(
            "-c",
            "shaft d=10mm; load T=0; a = check vonmises Sy=1MPa; n = a.n; L = 1 m -> in; assert n > 1",
            "--json",
        ).out
    )
    assert " ".join(form) == "format ok variables cases title results asserts printed diagnostics"
    assert form["variables"] == {
        "n": {"value": "inf", "unit": ""},
        "L": {"value": pytest.approx(1000 / 25.4), "unit": "in"},
    }
    (result,) = form["results"]
    assert (
        " ".join(result)
        == "command criterion name part case line ok required unknown where fields margins tables "
        "assumptions sources steps"
    )
    assert result["steps"][0] == {
        "heading": "Section",
        "symbol": "A",
        "formula": "pi*d^2/4",
        "inputs": {"d": {"value": 10, "unit": "mm"}},
        "numbers": "pi*(10 mm)^2/4",
        "value": pytest.approx(25 * math.pi),
        "unit": "mm^2",
        "note": "area",
    }
    (failure,) = strict_json(cli("-c", "x = 1\ny = z", "--json").out)["diagnostics"]
    assert (failure["severity"], failure["line"], failure["column"]) == ("error", 2, 5)


def test_a_solved_size_is_never_shown_on_the_failing_side(cli):
    assert (
        "t = 28.34 mm (the least that passes)"
        in cli("-c", "t = ? mm; section rect b=t, h=3mm; load P=85N; solve rankine allow=1MPa").out
    )
    assert "1.0625 in" in cli("-c", "shaft d=?; load P=850lb; solve rankine allow=1ksi, round=1/16in").out


CLEAN = 'part "Träger"\nshaft d=50 mm  # 20°\nlänge = 2 mm²\nload T=1 kN·m, P=-15 kN\ncheck vonmises Sy=331 N/mm²\n'


@pytest.mark.parametrize(
    "data",
    [
        *(
            CLEAN.encode(each)
            for each in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
        ),
        codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
        *(CLEAN.replace("\n", each).encode() for each in ("\r\n", "\r", "\u2028")),
        *(CLEAN.replace(" ", each).encode() for each in ("\t", "\u00a0", "\u2009", "\u202f")),
        CLEAN.replace("-", "−")
        .replace("·", "×")
        .replace('"Träger"', "“Träger”")
        .replace("ä", "a\u0308")
        .encode(),
    ],
    ids=lambda data: data[:8].hex(),
)
def test_scripts_as_people_save_them(cli, tmp_path, data):
    (tmp_path / "my part.mds").write_bytes(data)
    form = strict_json(cli("my part.mds", "--json").out)
    assert form["variables"] == {"länge": {"value": pytest.approx(2), "unit": "mm^2"}}
    assert (form["results"][0]["part"], form["results"][0]["fields"]["n"]["value"]) == (
        "Träger",
        pytest.approx(4.66313, rel=1e-5),
    )


def test_empty_and_binary_files(cli, tmp_path):
    (tmp_path / "empty.mds").touch()
    (tmp_path / "binary.mds").write_bytes(bytes(range(256)))
    empty, binary = cli("empty.mds"), cli("binary.mds")
    assert (empty.status, empty.diagnostics.topics) == (0, ["empty-script"])
    assert binary.status == 2
    assert_fault(binary.diagnostics.error, "file", None, "binary.mds")


def test_a_closed_pipe_keeps_the_status():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(
        [sys.executable, "-m", "mdsl", "-c", "assert 1 > 2"],
        stdout=writer,
        stderr=subprocess.PIPE,
        check=False,
    )
    os.close(writer)
    assert (done.returncode, done.stderr) == (1, b"")


@pytest.mark.parametrize(
    "script",
    [
        "#" * (limits.SCRIPT_CHARACTERS + 1),
        "x=1\n" * (limits.STATEMENTS + 1),
        "(" * 5000 + "1" + ")" * 5000,
        "-" * 5000 + "1",
        "2^" * 5000 + "1",
        "a" + ".b" * 5000,
        "(-(2^" * 24 + "-" * 45 + "1" + "))" * 24 + "+" + "(" * 51 + "1" + ")" * 51,
        "".join(f"bearing x={i}m\n" for i in range(limits.SUPPORTS + 1)),
        "force Fx=1N\n" * (limits.ELEMENTS + 1),
    ],
    ids=lambda script: script[:8],
)
def test_past_a_limit(cli, script):
    done = cli(f"-c={script}")
    assert (done.status, done.diagnostics.error.code) == (2, "limit")
    assert len(done.err) < 1000


def test_long_chains_need_no_recursion(cli):
    script = (
        "t = ? mm; u = t\n"
        + "u = u + 0*t\n" * 1500
        + "shaft d=u; load P=1kN; solve vonmises Sy=10MPa, round=1mm; "
        + "+".join(["u"] * 3000)
    )
    assert cli("-c", script).out.endswith("36000 mm\n")


def test_listings(cli):
    assert "tresca" in cli("help").out
    assert "Sy/seq" in cli("help", "MISES").out
    assert "mdsl_sections" in cli("plugins").out
    assert [line.split()[1] for line in cli("materials", "1020").out.splitlines()[1:]] == ["1020"] * 3
