import subprocess
import sys

import pytest
from pypdf import PdfReader

import mdsl
from expected import assert_fault, quotes
from helpers import ONE_LINER, ROOT

pytestmark = pytest.mark.slow

HOSTILE = "#panic() $x$ *b* _i_ <l> @r `c` // [ \\ = --"


def pages_of(run, folder, detail="normal"):
    run.report(folder / "r.pdf", detail=detail)
    return [page.extract_text() for page in PdfReader(folder / "r.pdf").pages]


def squeezed(text):
    return "".join(text.split())


@pytest.mark.parametrize(("name", "most"), [("gearbox_shaft", 8), ("reducer", 12)])
def test_a_real_job_is_short_enough_to_sign(tmp_path, name, most):
    pages = pages_of(mdsl.run_file(ROOT / f"examples/shafts/{name}.mds"), tmp_path)
    assert len(pages) <= most
    assert all(each in pages[0] for each in ("PASS", "check goodman", "Ø35 mm"))
    assert pages[1].startswith("Inputs")
    assert all(f"Page {number} of {len(pages)}" in page for number, page in enumerate(pages, 1))


def test_a_summary_is_page_1(tmp_path):
    (page,) = pages_of(mdsl.run(f'title "Pin", revision="C"; {ONE_LINER}'), tmp_path, "summary")
    assert all(each in page for each in ("Pin", "4.663", "Revision C · script"))


def test_a_users_text_stays_text(tmp_path):
    script = (
        f'title "1{HOSTILE}", project="2{HOSTILE}", revision="3{HOSTILE}"\n# 4{HOSTILE}\n'
        f'read = 2  # 5{HOSTILE}\nassert read > 1, "6{HOSTILE}"\nprint "7{HOSTILE}"'
    )
    before_the_listing = squeezed("".join(pages_of(mdsl.run(script), tmp_path)).partition("\nScript\n")[0])
    assert all(squeezed(f"{number}{HOSTILE}") in before_the_listing for number in range(1, 8))


def test_a_users_text_stays_text_in_the_title_block_and_footer_of_a_page(tmp_path):
    attack = "</style><script>alert(1)</script>"
    run = mdsl.run(f'title "{attack}", author="{attack}", revision="{attack}"; assert 2 > 1, "{attack}"')
    for name in ("r.html", "r.md"):
        run.report(tmp_path / name, detail="summary")
        assert "<script" not in (tmp_path / name).read_text("utf-8")


def test_every_kind_of_formula_is_typeset(tmp_path):
    script = """
    a = 2 mm; θ = 30 deg; _x_y_z = 5 %; frac = 1e-7 m^2; lambda = -3; sizes = [1, 2] mm
    f(x) = if(x > 1 mm and not x >= 5 mm or x != a, sqrt(x*a), if(x <= a, abs(-x), x))
    b = f(a)*sin(θ)^2/lambda; hot = 20 degC; c = max(sizes)*_x_y_z
    """
    text = squeezed("".join(pages_of(mdsl.run(script), tmp_path)).partition("\nScript\n")[0])
    assert all(each in text for each in ("otherwise", "≥", "≠", "_x_y_z", "5%", "0.1667mm"))
    assert "\\" not in text


def test_without_typst_the_error_says_how_to_get_it(cli, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "typst", None)
    done = cli("-c", ONE_LINER, "--report", "r.pdf")
    assert done.status == 2
    assert_fault(done.diagnostics.error, "file", None, "typst")
    assert quotes(done.diagnostics.error.help, "mdsl[pdf]")
    assert not list(tmp_path.iterdir())


def test_the_command_line_takes_a_detail(cli, tmp_path):
    assert cli("-c", ONE_LINER, "--report", "r.pdf", "--detail", "summary").status == 0
    assert len(PdfReader(tmp_path / "r.pdf").pages) == 1
    done = cli("-c", ONE_LINER, "--detail", "full")
    assert_fault(done.diagnostics.error, "option", None, "--detail", "--report")


def test_the_repl_takes_a_detail(tmp_path):
    typed = f'{ONE_LINER}\n:report "my report.pdf" summary\n'
    subprocess.run([sys.executable, "-m", "mdsl", "-i"], input=typed, text=True, cwd=tmp_path, check=True)
    assert len(PdfReader(tmp_path / "my report.pdf").pages) == 1
