import html
import os
import re
import shutil
from xml.etree import ElementTree

import pytest
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output

import mdsl
from expected import assert_fault
from helpers import EXAMPLES, ONE_LINER, ROOT
from mdsl.report import typeset

pytestmark = pytest.mark.slow

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
NASTY = 'part "<script>alert(1)</script>"\n# costs $5 | a_b_c & <b>$x$</b>\n' + ONE_LINER


@pytest.mark.parametrize(
    ("formula", "latex"),
    [
        ("a*(b+c)", r"a\left(b+c\right)"),
        ("(a/b)^2", r"\left(\fracab\right)^2"),
        ("a-(-b)", r"a-\left(-b\right)"),
        ("a--b", r"a-\left(-b\right)"),
        ("a-(b-c)", r"a-\left(b-c\right)"),
        ("-a^2", "-a^2"),
        ("(-a)^2", r"\left(-a\right)^2"),
        ("a/b*c", r"\fracab\cdotc"),
        ("a/b/c", r"\fracab\cdot\frac1c"),
        ("a*-b", r"a\left(-b\right)"),
        ("2*3", r"2\cdot3"),
        ("(a^b)^c", r"\left(a^b\right)^c"),
    ],
)
def test_brackets_survive(formula, latex):
    assert re.sub(r"[{} ]|\\,", "", "".join(typeset.step_formula(formula))) == latex


def test_values_put_in_get_the_brackets_they_need():
    latex = "".join(typeset.step_formula("a - b + a^2", {"a": "-3 mm", "b": "-2"}))
    assert re.sub(r"[{} ]|\\,|\\text", "", latex) == r"-3mm-\left(-2\right)+\left(-3mm\right)^2"


def test_a_users_text_stays_text(cli, tmp_path):
    cli("-c", NASTY, "--report", "a.html")
    page = (tmp_path / "a.html").read_text("utf-8")
    assert "<script" not in page
    assert "<b>" not in page
    assert '<p class="prose">costs $5 | a_b_c & <b>$x$</b></p>' in html.unescape(page)
    cli("-c", NASTY, "--report", "my report.md")
    text = (tmp_path / "my report.md").read_text("utf-8")
    assert r"costs \$5 \| a\_b\_c &amp; &lt;b&gt;\$x\$&lt;/b&gt;" in text
    assert text.startswith("# &lt;script&gt;")


def test_markdown_has_maths_and_its_figures_beside_it(cli, tmp_path):
    cli(ROOT / "examples/shafts/countershaft.mds", "--report", "out.md")
    text = (tmp_path / "out.md").read_text("utf-8")
    figures = re.findall(r"^!\[.*\]\((.*)\)$", text, re.MULTILINE)
    assert (len(figures), text.count("$$") > 40) == (5, True)
    assert all(ElementTree.parse(tmp_path / each).getroot().tag.endswith("svg") for each in figures)


def test_a_failed_run_leaves_the_earlier_report(cli, tmp_path):
    cli("-c", ONE_LINER, "--report", "a.html")
    before = (tmp_path / "a.html").read_bytes()
    assert cli("-c", f"{ONE_LINER}; x = y", "--report", "a.html").status == 2
    assert (tmp_path / "a.html").read_bytes() == before
    done = cli("-c", ONE_LINER, "--report", "nowhere/a.html")
    assert_fault(done.diagnostics.error, "file", None, "nowhere/a.html")


@pytest.fixture(scope="module")
def browser():
    if CHROMIUM is None:
        assert not os.environ.get("CI"), "CI must install Chromium"
        pytest.skip("there is no Chromium")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=["--disable-background-networking"])


SIZES = (
    "selector => [...document.querySelectorAll(selector)].map(each => each.getBoundingClientRect().toJSON())"
)
# Texts of one figure whose boxes overlap, or that stick out of it.
CLASHES = """() => [...document.querySelectorAll('svg')].flatMap(svg => {
    const frame = svg.getBoundingClientRect(), texts = [...svg.querySelectorAll('text')].map(t => [t.textContent, t.getBoundingClientRect()]);
    return texts.filter(([_, a], i) => a.left < frame.left - 1 || a.right > frame.right + 1 || texts.slice(0, i).some(([_, b]) =>
        Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3)).map(([text]) => text);
})"""


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_in_a_browser(browser, cli, tmp_path, path):
    assert cli(path, "--report", "a.html").status in (0, 1)
    # The printed width of A4, which is narrower than Letter.
    page, requests = browser.new_page(viewport={"width": 680, "height": 900}), []
    page.on("request", lambda request: requests.append(request.url))
    page.emulate_media(media="print")
    page.goto((tmp_path / "a.html").as_uri())
    assert requests == [(tmp_path / "a.html").as_uri()]
    formulas, figures = (page.evaluate(SIZES, each) for each in ("math", "svg"))
    assert formulas
    assert figures or not any(
        "s1" in each.fields or "Se" in each.fields for each in mdsl.run_file(path).results
    )
    assert all(box["width"] > 2 and box["height"] > 2 for box in formulas)
    assert all(box["width"] > 200 and box["height"] > 50 for box in figures)
    assert page.evaluate("document.documentElement.scrollWidth") <= 680
    assert page.evaluate(CLASHES) == []
    assert "\\" not in page.inner_text("body")
    page.close()


def test_the_cell_magic_keeps_state_and_a_failed_cell_changes_nothing(printed):
    shell = InteractiveShell.instance()
    shell.run_line_magic("load_ext", "mdsl")
    with capture_output() as captured:
        shell.run_cell("%%mdsl\nshaft d=50mm; load T=1kN*m, P=15kN")
        failed = shell.run_cell("%%mdsl\nshaft d=5mm; load T=1kN")
        shell.run_cell("%%mdsl\na = check vonmises Sy=331MPa")
    assert not failed.success
    assert_fault(printed.error, "dimension", "1kN", "T")
    assert printed.error.message in captured.stderr
    assert all(each in captured.outputs[-1].data["text/html"] for each in ("<math", "<svg", "4.663"))
    assert shell.user_ns["_mdsl"]["a"].ok


def test_results_have_a_rich_display():
    run = mdsl.run(ONE_LINER)
    assert all("<math" in each._repr_html_() and "4.663" in repr(each) for each in (run, run.results[0]))
