"""Reports do not depend on the process around them, or change it, whatever text they are given."""

import os
import subprocess
import sys
import unicodedata
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from xml.etree import ElementTree

import matplotlib
import pytest

import mdsl
from helpers import ONE_LINER, command
from mdsl.report.canvas import SMALL, picture

pytestmark = pytest.mark.slow

CONTROLS = "a\x01\x08\x1b[2J\x7f\x9b\u202e\uffffz"


@pytest.mark.parametrize("backend", ["module://not_installed.backend_inline", "not_installed"])
def test_a_backend_that_is_not_installed(tmp_path, backend):
    assert command("-c", ONE_LINER, "--report", tmp_path / "r.html", MPLBACKEND=backend).returncode == 0
    assert "<svg" in (tmp_path / "r.html").read_text()


def test_the_host_keeps_the_backend_that_it_asked_for():
    code = "import os, mdsl.report, matplotlib; print(matplotlib.get_backend(), os.environ['MPLBACKEND'])"
    printed = subprocess.check_output([sys.executable, "-c", code], env=os.environ | {"MPLBACKEND": "pdf"})
    assert printed.split() == [b"pdf", b"pdf"]


def test_threads_draw_the_same_and_leave_the_host_as_it_was():
    result = mdsl.run(ONE_LINER).results[0]
    alone = result._repr_html_()
    with matplotlib.rc_context({"font.size": 31}), ThreadPoolExecutor(3) as pool:
        before = dict(matplotlib.rcParams.copy()), list(warnings.filters)
        pages = [pool.submit(result._repr_html_) for _ in range(3)]
        assert all(each.result() == alone for each in pages)
        assert (dict(matplotlib.rcParams.copy()), list(warnings.filters)) == before


def test_only_the_figures_own_warnings_are_hidden():
    def draw(figure):
        figure.text(0, 0, "軸")
        warnings.warn("the host's", stacklevel=1)

    with warnings.catch_warnings(record=True) as seen:
        warnings.simplefilter("always")
        picture("", SMALL, draw)
    assert [str(each.message) for each in seen] == ["the host's"]


def unprintable(text):
    found = {each for each in text if unicodedata.category(each) in ("Cc", "Cs", "Cn")}
    return (found | set(text) & {"\u202e"}) - {"\n", "\t"}


@pytest.mark.parametrize("name", ["r.html", "r.md"])
def test_control_characters_reach_no_report(cli, name):
    table, script = f"t{CONTROLS}.csv", f"s{CONTROLS}.mds"
    Path(table).write_text(f"name,T (N*m)\n{CONTROLS},100\n")
    Path(script).write_text(f"T = 1 Nm; shaft d=50mm; load T=T; check Sy=300MPa # {CONTROLS[-4:]}")
    done = cli(script, "--table", table, "--report", name)
    assert (done.status, unprintable(done.out + done.err)) == (0, set())
    text = Path(name).read_text()
    assert ("2J???z" in text, unprintable(text)) == (True, set())


def test_nor_a_figure_or_a_notebook():
    svg = picture("\udcff", SMALL, lambda figure: figure.text(0, 0, CONTROLS + "\udcff")).svg
    assert "a???[2J???z?" in "".join(ElementTree.fromstring(svg).itertext())
    assert not unprintable(mdsl.run(f'part "{CONTROLS}"; {ONE_LINER}')._repr_html_())
