"""Every snippet in the README and the manual runs, and says what is so.

A script whose first line is a comment such as `# axle.mds` is that file, for all the snippets of its page.
In a command's output, a line `...` stands for lines that are left out.
"""

import os
import re
import runpy
import shlex
import shutil
import subprocess
import sysconfig
from typing import NamedTuple

import pytest

import mdsl
from helpers import ROOT, check_expectations
from mdsl import limits


class Snippet(NamedTuple):
    page: str
    index: int
    language: str
    code: str

    @property
    def file_name(self):
        named = re.match(r"# (\S+\.mds)\n", self.code)
        return named and named[1]


DOCS = ROOT / "docs"
PAGES = {
    "README.md": ROOT / "README.md",
    **{path.relative_to(DOCS).as_posix(): path for path in sorted(DOCS.rglob("*.md"))},
}
FENCED = re.compile(r"^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
SNIPPETS = [
    Snippet(name, index, language, code)
    for name, path in PAGES.items()
    for index, (language, code) in enumerate(FENCED.findall(path.read_text("utf-8")))
]
# CI runs the tests by the second of these.
SET_UP = [each for each in SNIPPETS if (each.page, each.language) == ("README.md", "sh")]


def snippets(language):
    chosen = [each for each in SNIPPETS if each.language == language and each not in SET_UP]
    return pytest.mark.parametrize("snippet", chosen, ids=lambda each: f"{each.page}-{each.index}")


@pytest.fixture
def folder(snippet, tmp_path, monkeypatch):
    """The current folder, with the examples and the scripts that the snippet's page names."""
    if "examples/" in snippet.code:
        shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for each in SNIPPETS:
        if each.page == snippet.page and each.file_name and not (ROOT / each.file_name).exists():
            (tmp_path / each.file_name).write_text(each.code, "utf-8")
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_no_snippet_escapes():
    assert {each.language for each in SNIPPETS} == {"mdsl", "python", "console", "sh"}
    assert len(SET_UP) == 2


@snippets("mdsl")
def test_scripts(snippet, folder):
    if snippet.file_name:
        script = folder / snippet.file_name
        assert snippet.code.partition("\n")[2] in script.read_text("utf-8")
        run = mdsl.run_file(script)
        assert not run.diagnostics
    else:
        run = mdsl.run(snippet.code)
    check_expectations(snippet.code, run)
    assert run.ok


@snippets("python")
def test_python(snippet, folder):
    (folder / "snippet.py").write_text(snippet.code, "utf-8")
    runpy.run_path(str(folder / "snippet.py"), run_name="__main__")
    for name in re.findall(r'(?:Theory|Criterion)\(name="(\w+)"', snippet.code):
        script = f'material "1020 HR"; shaft d=?; bearing x=0; bearing x=1m; force Fy=1kN, x=0.4m; solve {name} n=2'
        assert mdsl.run(script, plugins=[folder / "snippet.py"]).results[0].n.magnitude == pytest.approx(2)


@pytest.mark.slow
@snippets("console")
def test_commands(snippet, folder, cli):
    typed, _, shown = snippet.code.partition("\n")
    done = cli(*shlex.split(typed.removeprefix("$ mdsl")))
    pattern = "".join(
        r"(?:.*\n)*" if line == "..." else re.escape(line) + "\n" for line in shown.splitlines()
    )
    assert re.match(pattern, done.out + done.err), done.out + done.err
    assert (done.status == 2) == shown.startswith("error")
    if "--strict" in typed:
        assert done.status == 0


@pytest.mark.slow
@pytest.mark.skipif(os.name == "nt", reason="needs a POSIX shell")
@snippets("sh")
def test_shell_scripts_pass_until_a_check_fails(snippet, folder, monkeypatch):
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"), prepend=os.pathsep)
    assert subprocess.run(["sh", "-c", snippet.code]).returncode == 0
    (folder / "a_weak_part.mds").write_text("stress sx=2MPa; check Sy=1MPa", "utf-8")
    assert subprocess.run(["sh", "-c", snippet.code]).returncode == 1
    assert (folder / "reports/a_weak_part.html").exists()


def test_the_reference_is_current():
    assert runpy.run_path(ROOT / "docs/make_reference.py")["text"]() == PAGES["reference.md"].read_text(
        "utf-8"
    )


@pytest.mark.slow
def test_the_validation_table_is_current():
    rows = re.findall(
        r"\((\.\./examples/\w+/\w+\.mds)\) \| `(\w+)` \| [^|]+ \| (\S+) \|",
        PAGES["validation.md"].read_text("utf-8"),
    )
    assert len(rows) >= 30
    for script, name, ours in rows:
        assert mdsl.run_file(ROOT / "docs" / script)[name].magnitude == pytest.approx(
            float(ours), rel=1e-4
        ), script


def test_the_limits_are_stated():
    text = PAGES["language.md"].read_text("utf-8")
    assert all(f" {value:,} " in text for value in vars(limits).values() if type(value) is int)


def test_the_readme_lists_every_page():
    text = PAGES["README.md"].read_text("utf-8")
    assert [name for name in PAGES if f"(docs/{name})" not in text] == ["README.md"]


def anchors(path):
    headings = re.findall(r"^#+ (.+)", FENCED.sub("", path.read_text("utf-8")), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", PAGES[page].read_text("utf-8")):
        target = PAGES[page].parent / file if file else PAGES[page]
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"


def test_the_files_that_the_architecture_names_are_there():
    text = (ROOT / "docs/architecture.md").read_text()
    paths = set(re.findall(r"`([\w/]+/(?:\w+\.py)?)`", text))
    folders = (ROOT, ROOT / "mdsl", ROOT / "plugins/mdsl_elements", ROOT / "plugins/mdsl_fatigue")
    assert len(paths) > 30
    assert [each for each in paths if not any((folder / each).exists() for folder in folders)] == []
