"""The real REPL, through a pseudo-terminal and through a pipe."""

import os
import re
import sys
import time

import pexpect
import pyte
import pytest

from helpers import ONE_LINER, command, strict_json

pytestmark = pytest.mark.slow


class Terminal:
    def __init__(self, folder, *arguments):
        self.screen = pyte.Screen(140, 200)
        self._stream = pyte.Stream(self.screen)
        environment = os.environ | {
            "TERM": "xterm",
            "XDG_STATE_HOME": str(folder),
            "PROMPT_TOOLKIT_NO_CPR": "1",
            "NO_COLOR": "",
        }
        self.child = pexpect.spawn(
            sys.executable,
            ["-m", "mdsl", *arguments],
            cwd=folder,
            env=environment,
            encoding="utf-8",
            dimensions=(200, 140),
        )
        self.until(lambda: self.line == "mdsl>")

    @property
    def line(self):
        return self.screen.display[self.screen.cursor.y].rstrip()

    @property
    def text(self):
        return "\n".join(each.rstrip() for each in self.screen.display).rstrip()

    def until(self, condition):
        deadline = time.monotonic() + 60
        while not condition():
            assert time.monotonic() < deadline, self.text
            try:
                self._stream.feed(self.child.read_nonblocking(65536, 0.1))
            except pexpect.TIMEOUT:
                continue

    def enter(self, keys, prompt="mdsl>", end="\r"):
        """Type, wait for the next prompt, and give what was printed."""
        row = self.screen.cursor.y
        self.child.send(keys + end)
        self.until(lambda: self.screen.cursor.y > row and self.line.endswith(prompt))
        return "\n".join(self.text.splitlines()[row + 1 : self.screen.cursor.y])

    def leave(self):
        self.child.sendeof()
        self.child.expect(pexpect.EOF)
        self.child.close()
        return self.child.exitstatus


def marked(shown):
    """The text that the error on the screen underlines. A terminal does not show the code."""
    assert shown.startswith("error:"), shown
    line, before, marks = re.search(r"(.*)\n( +\| +)(\^+)", shown).groups()
    return line[len(before) :][: len(marks)]


def test_a_session(tmp_path):
    repl = Terminal(tmp_path)
    assert repl.enter("15 kN / (pi/4 * (50 mm)^2) -> psi") == "1108 psi"
    assert repl.screen.buffer[1][6].fg != "default"
    repl.enter("shaft d=50mm")
    repl.enter("load T=1kN*m,", "...")
    repl.enter("P=15kN")
    assert marked(repl.enter("shaft d=5mm; load T=1kN")) == "1kN"
    repl.enter("shaft d=10mm")
    assert "undone: shaft d=10mm" in repl.enter(":undo")
    repl.enter("load T=9kNm", end="\x03")
    repl.child.send("a = check vonm\t")
    repl.until(lambda: repl.line.endswith("check vonmises"))
    assert "n = 4.663" in repl.enter(" Sy=331MPa")
    assert "sqrt(sx^2 + 3*tau^2)" in repl.enter(":steps")
    assert "shaft d=50 mm" in repl.enter(":show")
    repl.enter("n = a.n")
    repl.enter(":save my part.mds")
    form = strict_json(command("my part.mds", "--json", cwd=tmp_path).stdout)
    assert form["variables"]["n"]["value"] == pytest.approx(4.66313, rel=1e-5)

    saved = (tmp_path / "my part.mds").read_text()
    repl.enter(":report out.html")
    assert "4.663" in (tmp_path / "out.html").read_text("utf-8")
    repl.enter(":reset")
    assert marked(repl.enter("n")) == "n"
    repl.enter(":save my part.mds", "[y/N]")
    repl.enter("n")
    assert (tmp_path / "my part.mds").read_text() == saved
    assert "n = 4.663" in repl.enter(":load my part.mds")
    assert repl.enter(":help tresca") == command("help", "tresca").stdout.rstrip()
    assert repl.leave() == 0

    again = Terminal(tmp_path, "-i", "my part.mds")
    again.child.send("\x1b[A")
    again.until(lambda: again.line == "mdsl> :help tresca")
    again.enter("", end="\x03")
    assert again.enter("2*n") == "9.326"
    assert again.leave() == 0


def test_ctrl_c_stops_a_long_calculation_and_changes_nothing(tmp_path):
    (tmp_path / "slow.py").write_text(
        "import time\nfrom mdsl.plugin import *\n@hookimpl\ndef mdsl_criteria():\n"
        "    return [Criterion(name='slow', help='', assess=lambda *_: (print('busy', flush=True), "
        "time.sleep(100)))]"
    )
    repl = Terminal(tmp_path, "--plugin", "slow.py")
    repl.child.send("k = 1; check slow\r")
    repl.until(lambda: "busy" in repl.text)
    assert "interrupted" in repl.enter("", end="\x03") + repl.text
    assert marked(repl.enter("k")) == "k"
    assert repl.leave() == 0


@pytest.mark.parametrize(
    ("lines", "status", "shown"),
    [
        (ONE_LINER, 0, "4.663"),
        (f"{ONE_LINER},\n n=5\n1+1", 1, "FAIL"),
        ("x = 1\n\ny = z\n7*6", 2, ":3:5"),
        ("x = 1\nx = 2\n:undo\nx*41", 0, "41"),
        ("print 6*6\ny = z", 2, "36"),
        ("assert 1 > 2\n:reset\nassert 2 > 1", 1, "before a :reset"),
        ("assert 1 > 2\n:reset\n:undo\n:undo\nassert 2 > 1", 0, "pass"),
    ],
)
def test_piped_input_acts_as_a_script(lines, status, shown):
    done = command(stdin=lines)
    assert (done.returncode, shown in done.stdout + done.stderr) == (status, True)
    assert "mdsl>" not in done.stdout
    assert "42" not in done.stdout


def test_a_saved_script_holds_what_the_command_line_set(tmp_path):
    command(
        "-i",
        "-c",
        "T = 1 Nm -> Nm; x = T*k",
        "--set",
        "T=5Nm",
        "--set",
        "k=3",
        "--units",
        "US",
        stdin=":save a.mds",
        cwd=tmp_path,
    )
    x = strict_json(command("a.mds", "--json", cwd=tmp_path).stdout)["variables"]["x"]
    assert x == {"value": pytest.approx(15 / 0.1129848290276167), "unit": "lbf*in"}
