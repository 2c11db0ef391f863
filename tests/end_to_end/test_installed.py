"""The built wheel and the plugin kit, installed in a clean environment outside the checkout."""

import os
import shutil
import subprocess
import sys
import venv

import pytest

from helpers import ONE_LINER, ROOT, strict_json

pytestmark = pytest.mark.slow

SCRIPT = """T = 20 Nm
material "kit polymer"
section hexagon flats=30mm; load T=T, M=10Nm
a = check druckerprager
section hexagon flats=?
size = solve druckerprager n=2, round=1mm
"""


def test_the_wheel_and_the_kit(tmp_path):
    def run(*command):
        environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        done = subprocess.run(
            command, cwd=tmp_path, capture_output=True, text=True, env=environment, check=False
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    run(sys.executable, "-m", "build", "--wheel", "--outdir", "dist", ROOT)
    shutil.copytree(ROOT / "examples/plugin_kit", tmp_path / "kit")
    venv.create(tmp_path / "clean", with_pip=True)
    python, mdsl = (
        tmp_path / "clean" / ("Scripts" if os.name == "nt" else "bin") / name for name in ("python", "mdsl")
    )
    run(
        python,
        "-m",
        "pip",
        "install",
        "--quiet",
        "--no-compile",
        *tmp_path.glob("dist/*.whl"),
        "./kit",
        "pytest",
    )

    assert "n = 4.663" in run(mdsl, "-c", ONE_LINER)
    assert "mdsl-kit 0.1.0" in run(mdsl, "plugins")
    assert run(python, "-c", "import importlib.util as u; print(u.find_spec('plugins'))") == "None\n"
    assert "passed" in run(python, "-m", "pytest", "-q", "kit/tests")

    (tmp_path / "part.mds").write_text(SCRIPT)
    (tmp_path / "loads.csv").write_text("case,T [Nm]\nlight,5\nheavy,40\n")
    form = strict_json(
        run(mdsl, "part.mds", "--table", "loads.csv", "--out", "out.csv", "--report", "out.html", "--json")
    )
    assert [each["criterion"] for each in form["results"]] == ["druckerprager"] * 2
    assert form["table"]["governing"][0]["label"] == "heavy"
    assert len((tmp_path / "out.csv").read_text().splitlines()) == 3
    report = (tmp_path / "out.html").read_text("utf-8")
    assert all(each in report for each in ("Drucker-Prager</text>", "Cross-section", "mdsl-kit 0.1.0"))
