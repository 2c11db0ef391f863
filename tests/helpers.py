"""What the tests share."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import mdsl

ROOT = Path(__file__).parent.parent
EXAMPLES = sorted((ROOT / "examples").glob("*/*.mds"))
KIT = [ROOT / "examples/plugin_kit/mdsl_kit" / name for name in ("theory.py", "hexagon.py", "material.py")]
EXPECTED = re.compile(r"^(\w+) = .*# expect (\S+)(?: within ([\d.]+) %)?$", re.MULTILINE)
ONE_LINER = "shaft d=50mm; load T=1kN*m, P=15kN; check vonmises Sy=331MPa"
THEORIES = ["rankine", "tresca", "saintvenant", "haigh", "vonmises", "coulombmohr", "modifiedmohr", "mohr"]


def value(text, unit=""):
    """The value of an expression, after any statements before it."""
    *before, expression = text.rsplit(";", 1)
    return mdsl.run(";".join([*before, f"answer_ = {expression}"]))["answer_"].m_as(unit)


def check_expectations(script, run):
    """Compare a run with the script's `# expect` comments, and give how many there are."""
    expected = EXPECTED.findall(script)
    for name, answer, percent in expected:
        assert run[name].magnitude == pytest.approx(
            float(answer), rel=float(percent or 0.05) / 100, abs=1e-9
        ), name
    return len(expected)


def last(script, **overrides):
    return mdsl.run(script, **overrides).results[-1]


def n_of(script, **overrides):
    return last(script, **overrides).n.magnitude


def error(script, **overrides):
    with pytest.raises(mdsl.MdslError) as caught:
        mdsl.run(script, **overrides)
    return caught.value.diagnostic


def words(diagnostic):
    return f"{diagnostic.message} {diagnostic.help}"


def warnings(script, **overrides):
    return " | ".join(map(words, mdsl.run(script, **overrides).diagnostics))


def command(*arguments, stdin="", cwd=None, **environment):
    """The real command, as a process."""
    done = subprocess.run(
        [sys.executable, "-m", "mdsl", *map(str, arguments)],
        input=stdin.encode() if isinstance(stdin, str) else stdin,
        capture_output=True,
        cwd=cwd,
        env=os.environ | environment,
        timeout=120,
    )
    done.stdout, done.stderr = (each.decode(errors="replace") for each in (done.stdout, done.stderr))
    assert not re.search("Traceback|internal error|RuntimeWarning", done.stdout + done.stderr), done.stderr
    return done


def strict_json(text):
    return json.loads(text, parse_constant=lambda name: pytest.fail(f"{name} is not JSON"))


def topics(script, **overrides):
    """The topic of each warning."""
    return [each.topic for each in mdsl.run(script, **overrides).diagnostics]


def warning_on(topic, script, **overrides):
    """The one warning on this topic."""
    (found,) = (each for each in mdsl.run(script, **overrides).diagnostics if each.topic == topic)
    return found


def fault(script, **overrides):
    """The code of the script's error, and the text that it points at."""
    diagnostic = error(script, **overrides)
    return diagnostic.code, diagnostic.span and diagnostic.span.text
