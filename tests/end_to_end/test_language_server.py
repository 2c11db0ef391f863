"""The real language server, driven as an editor drives it."""

import os
import sys
import time

import pytest

from editor import Editor, position
from expected import assert_fault, quotes

pytestmark = pytest.mark.slow

PLUGIN = """
import os, pathlib, time
from mdsl.plugin import Function, Theory, hookimpl

print("a plugin that talks")

def slow(stress, strengths, work):
    pathlib.Path(__file__).with_name("pid").write_text(str(os.getpid()))
    time.sleep(600)

@hookimpl
def mdsl_theories():
    return [
        Theory(name="slow", help="Takes its time.", needs=("Sy",), equivalent=slow),
        Theory(name="fatal", help="Ends the process.", needs=("Sy",), equivalent=lambda *_: os._exit(3)),
    ]

@hookimpl
def mdsl_functions():
    return [Function(name="twice", help="Doubles a value.", evaluate=lambda value: print("noise") or 2 * value)]
"""
# tau = 16 T/(pi d^3) = 40.74 MPa for each kN m, so Tresca's n is 3.682 at 1 kN m and 1.473 at 2.5 kN m.
CASES = "case run T=1kNm\ncase start T=2.5kNm\nshaft d=50mm\nload T=T\na = check tresca Sy=300MPa, n=2\n"
BAR = "shaft d=50mm; load T=1kNm; "
ERROR, WARNING, HINT = 1, 2, 4


@pytest.fixture(scope="module")
def plugin(tmp_path_factory):
    path = tmp_path_factory.mktemp("plugin") / "ours.py"
    path.write_text(PLUGIN)
    return path


@pytest.fixture(scope="module")
def editor(tmp_path_factory, plugin):
    with Editor(tmp_path_factory.mktemp("my scripts"), "--plugin", plugin) as editor:
        yield editor


def range_of(word, text, codec="utf-16-le"):
    start = text.rindex(word)
    return {"start": position(text, start, codec), "end": position(text, start + len(word), codec)}


def hover(editor, marked):
    editor.hints(marked.replace("|", ""))
    found = editor.ask("hover", marked)
    return found and found["contents"]["value"].strip("`").removeprefix("text").strip()


def fixed(editor, text):
    """The text after each quick fix that is offered."""
    actions = editor.about_all("codeAction", context={"diagnostics": editor.lint(text)})
    offsets = {tuple(position(text, each).values()): each for each in range(len(text) + 1)}
    results = []
    for action in actions:
        (edit,) = action["edit"]["changes"][editor.uri()]
        start, end = (offsets[each["line"], each["character"]] for each in edit["range"].values())
        results.append(text[:start] + edit["newText"] + text[end:])
    return results


def wait_until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def is_running(pid):
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return False
    return True


def start_slow_run(editor, plugin):
    """Returns the number of the process that is now busy."""
    pid = plugin.with_name("pid")
    pid.write_text("")
    assert editor.lint(BAR + "check slow Sy=300MPa") == []
    wait_until(pid.read_text)
    return int(pid.read_text())


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"], ids=repr)
def test_every_mistake_is_marked_at_its_place(editor, line_end):
    text = line_end.join(["# 🔩\f", "width = 2 mm", 'print "🔩🔩 e\u0301", widht', "shaft d=5 kg"])
    first, second = editor.lint(text)
    assert (first["range"], first["code"]) == (range_of("widht", text), "unknown-name")
    assert first["range"]["start"] == {"line": 2, "character": 17}
    assert (second["range"]["start"]["line"], second["severity"]) == (3, ERROR)
    assert editor.next_diagnostics() == [first, second]


def test_columns_in_utf8_and_a_clean_exit(tmp_path):
    with Editor(tmp_path, capabilities={"general": {"positionEncodings": ["utf-8"]}}) as editor:
        text = 'print "🔩", oops'
        assert editor.lint(text)[0]["range"] == range_of("oops", text, "utf-8")
        editor.request("shutdown", None)
        editor.notify("exit", None)
    assert editor.process.returncode == 0


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        (
            '𝜎1 = 2 MPa\r\nwidth = 2 mm\r\nprint "🔩", 𝜎1, widht',
            '𝜎1 = 2 MPa\r\nwidth = 2 mm\r\nprint "🔩", 𝜎1, width',
        ),
        ("shaft d=5mm, lenght=1m", "shaft d=5mm, length=1m"),
        ("shfat d=5mm", "shaft d=5mm"),
        (BAR + "check vonmisses Sy=3MPa", BAR + "check vonmises Sy=3MPa"),
        ("print sqtr(4)", "print sqrt(4)"),
        ("print 5 newtno", "print 5 newton"),
        ('material "AISI 1054 CD"', 'material "AISI 1045 CD"'),
        ("x = 2 // two of 🔩", "x = 2 # two of 🔩"),
        ("# 🔩\r\nx := max(1,\r\n 2)", "# 🔩\r\nx = max(1,\r\n 2)"),
    ],
)
def test_quick_fixes(editor, typed, meant):
    assert meant in fixed(editor, typed)


def test_each_line_shows_its_value(editor):
    text = 'a = 2 in\r\nprint "🔩"; 𝑏 = a*2 -> mm\r\nf(x) = 3*x\r\nl = f([1, 2] mm) -> mm\r\nassert a > 3 in\r\ntwice(4)'
    assert editor.hints(text) == {1: "= 101.6 mm", 3: "= [3 mm, 6 mm]", 4: "FAIL, 2 in > 3 in", 5: "8"}
    assert editor.about_all("inlayHint")[1]["position"] == range_of("a*2 -> mm", text)["end"]


def test_load_cases_show_the_worst(editor):
    hints = editor.hints(CASES + "half = T/2 -> N*m")
    assert hints == {
        4: "FAIL, n = 1.473 (required 2), worst case start",
        5: "= 500 N·m (run), 1250 N·m (start)",
    }
    (failure,) = editor.run(CASES)
    assert (failure["severity"], failure["message"]) == (HINT, hints[4])
    assert editor.hints("case run T=4*25Nm, F=2kN") == {0: "T = 100 N·m"}


def test_an_unknown_shows_what_solve_found(editor):
    # d^3 = 32 T n/(pi Sy), so d = 40.80 mm, and the next whole size has n = 2.030.
    text = "d = ? mm\nr = d/2\nshaft d=d; load T=1kNm\ncheck tresca Sy=300MPa, n=2\nsolve round=1mm\nd = 2*d"
    hints = editor.hints(text)
    assert [hints[line] for line in (0, 1, 3, 5)] == ["= 41 mm", "= 20.5 mm", "pass, n = 2.03", "= 82 mm"]
    assert "d = 41 mm" in hints[4]
    assert editor.hints(text.partition("solve")[0]) == {3: "waits for solve"}


def test_nothing_after_an_error_has_a_value(editor):
    assert editor.hints(f"a = 1 + 1\nb = oops\n{BAR}check tresca Sy=300MPa") == {0: "= 2"}


def test_the_run_adds_what_lint_cannot_know(editor):
    column = "shaft d=10mm, length=2m; load P=-5kN; check vonmises Sy=300MPa, E=200GPa"
    assert editor.lint(column) == []
    assert any(
        (each["severity"], each.get("code")) == (WARNING, "left-out") and quotes(each["message"], "buckling")
        for each in editor.next_diagnostics()
    )
    assert [each["severity"] for each in editor.run(BAR + "a = check tresca Sy=300MPa; a.nope")] == [ERROR]
    no_step = "shaft d=30mm, length=50mm; step d=40mm, length=50mm; notch shoulder x=20mm, r=1mm"
    assert ERROR in [each["severity"] for each in editor.run(no_step)]


@pytest.mark.parametrize(
    ("marked", "shown"),
    [
        ('x = 1 mm\r\nprint "🔩", |x\r\nx = 2 mm', "x = 1 mm"),
        ("x = 1 mm\nx = 3*|x", "x = 1 mm"),
        ("x = 1 mm\n|x = 3*x", "x = 3 mm"),
        ("x = 5 mm\nx = 6 mm +\nprint |x", "x = 6 mm +"),
        ("T = 1 Nm; case a T=2*T; case b; print |T", "T = 2 N·m (a), 1 N·m (b)"),
        ("T = 1 Nm; case a T=2*T; case b T=3*|T", "T = 1 N·m"),
        (f"top = 1 mm; {BAR}principal at=t|op", "at: "),
        (CASES + "run = 5; check Sy=1GPa, case=r|un", "case: "),
        ("d = 1 mm; area(d) = pi/4*|d^2", "d: a parameter of this function"),
        ("area(d) = pi/4*d^2; ar|ea(2 mm)", "area(d) = pi/4*d^2"),
        ("d = 5 mm; shaft |d=d", "d: "),
        (CASES.replace("T=T", "T=|T"), "T = 1000 N·m (run), 2500 N·m (start)"),
        (CASES + "a.|n", "a.n = 3.682 (run), 1.473 (start)"),
        (CASES + "a.n.st|art", "a.n.start = 1.473"),
        (CASES + "|a.n", "n = 1.473"),
        ("sha|ft d=5mm", "length"),
        ("check sl|ow Sy=", "Takes its time."),
        ("tw|ice(2)", "Doubles a value."),
    ],
)
def test_hover(editor, marked, shown):
    assert shown in hover(editor, marked)


def test_a_comment_has_no_hover(editor):
    assert hover(editor, "shaft d=5mm # sha|ft") is None


def test_completion(editor):
    def offered(marked):
        return [each["textEdit"]["newText"] for each in editor.ask("completion", marked)]

    assert set(offered("check slo|")) == {"slope", "slow"}
    assert offered("shaft d=5mm, len|") == ["length="]
    assert offered("twin = 2\r\nx = twi|") == ["twin", "twice("]
    editor.run(CASES)
    assert {"n", "ok", "start"} <= set(offered(CASES + "x = a.|"))
    assert offered(CASES + "x = a.n.|") == ["run", "start"]
    text = 'print "🔩"; material "1045 C"'
    edit = editor.ask("completion", text[:-1] + '|"')[0]["textEdit"]
    assert edit["range"] == range_of('"1045 C"', text)


@pytest.mark.parametrize(
    ("marked", "opening", "active"),
    [
        ("shaft d=5mm,\r\n  length=|", "shaft", "length="),
        ("check goodman n=2, finish=|", "check goodman", "finish="),
        ("f(a, b) = a*b\nshaft d=f(max(1, 2), [1, 2|", "f(a, b)", "b"),
        ("twice(|", "twice(", "..."),
    ],
)
def test_signature_help(editor, marked, opening, active):
    found = editor.ask("signatureHelp", marked)
    (signature,) = found["signatures"]
    assert signature["label"].startswith(opening)
    assert signature["label"][slice(*signature["parameters"][found["activeParameter"]]["label"])] == active


@pytest.mark.parametrize(
    ("marked", "lines"),
    [
        ("x = 1\nx = 2\ny = |x\nx = 3", [1]),
        ("d = 1\nf(d) = 2*|d", [1]),
        (CASES.replace("T=T", "T=|T"), [0, 1]),
        (CASES + "check tresca case=st|art", [1]),
        ("shaft d=5mm, length=1m\nbearing A x=0\nforce x=|A, Fy=1N", [1]),
        ("d = 1 mm\nshaft |d=d", []),
    ],
)
def test_definition(editor, marked, lines):
    assert [each["range"]["start"]["line"] for each in editor.ask("definition", marked)] == lines


def test_a_used_file(editor):
    shared, library = editor.folder / "shared.mds", '# 🔩\r\nprint "🔩"; margin = 1.5\r\n'
    shared.write_bytes(library.encode())
    marked = '\nuse "shared.mds"\nx = 2*mar|gin'
    assert editor.ask("definition", marked) == [
        {"uri": shared.as_uri(), "range": range_of("margin", library)}
    ]
    assert hover(editor, marked) == "margin = 1.5"
    assert editor.ask("definition", 'use "sha|red.mds"')[0]["uri"] == shared.as_uri()
    assert [each["label"] for each in editor.ask("completion", marked)] == ["margin"]

    editor.run(marked.replace("|", ""))
    shared.write_text("margin = 1 m + 1 kg")
    editor.notify("workspace/didChangeWatchedFiles", {"changes": [{"uri": shared.as_uri(), "type": 2}]})
    (error,) = editor.next_diagnostics()
    assert error["range"] == range_of('use "shared.mds"', marked)
    assert error["relatedInformation"][0]["location"]["uri"] == shared.as_uri()


def test_an_open_used_file_counts_before_it_is_saved(editor):
    (editor.folder / "open.mds").write_text("k = 2")
    assert editor.hints('use "open.mds"; x = 10*k') == {0: "= 20"}
    editor.lint("k = 3", "open.mds")
    assert editor.about_all("inlayHint")[0]["label"] == "= 30"
    editor.notify("textDocument/didClose", {"textDocument": {"uri": editor.uri("open.mds")}})
    assert editor.about_all("inlayHint")[0]["label"] == "= 20"


def test_an_old_version_of_a_used_file_in_a_diff_view_does_not_count(editor):
    (editor.folder / "viewed.mds").write_text("k = 2")
    old = {"uri": editor.uri("viewed.mds").replace("file://", "git:") + "?ref=HEAD"}
    editor.notify(
        "textDocument/didOpen", {"textDocument": old | {"version": 1, "languageId": "mdsl", "text": "k = 1"}}
    )
    assert editor.hints('use "viewed.mds"; x = 10*k') == {0: "= 20"}
    editor.notify("textDocument/didClose", {"textDocument": old})


def test_a_used_file_is_followed_on_disk_without_word_from_the_editor(editor):
    rules = editor.folder / "pulled.mds"
    assert [each["code"] for each in editor.run('use "pulled.mds"\nassert k < 3')] == ["file"]
    rules.write_text("k = 2")
    assert editor.next_diagnostics() == editor.next_diagnostics() == []
    rules.write_text("k = 50")
    assert [each["label"] for each in editor.about_all("inlayHint")] == ["FAIL, 50 < 3"]


def test_colours(editor):
    editor.type('print "🔩", 5 mm\r\n# end')
    legend = editor.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"]
    data = editor.request("textDocument/semanticTokens/full", {"textDocument": {"uri": editor.uri()}})["data"]
    assert [(*data[at : at + 3], legend[data[at + 3]]) for at in range(0, len(data), 5)] == [
        (0, 0, 5, "keyword"),
        (0, 6, 4, "string"),
        (0, 6, 2, "number"),
        (0, 2, 2, "type"),
        (1, 0, 5, "comment"),
    ]


def test_a_script_that_was_never_saved_and_is_closed(editor):
    assert len(editor.lint("x = oops", "untitled:Untitled-1")) == 1
    editor.notify("textDocument/didClose", {"textDocument": {"uri": "untitled:Untitled-1"}})
    editor.wait_for(
        lambda message: message.get("params") == {"uri": "untitled:Untitled-1", "diagnostics": []}
    )


def test_no_file_is_written(editor):
    before = set(editor.folder.rglob("*"))
    assert editor.hints(CASES)
    assert set(editor.folder.rglob("*")) == before


@pytest.mark.skipif(sys.platform == "win32", reason="asks after a process with a signal")
def test_a_slow_run_gives_way_to_typing(editor, plugin):
    busy = start_slow_run(editor, plugin)
    assert len(editor.lint("x = oops")) == 1
    assert editor.hints("x = 1 + 1") == {0: "= 2"}
    assert not is_running(busy)


@pytest.mark.skipif(sys.platform == "win32", reason="asks after a process with a signal")
def test_old_hints_are_cleared_during_a_slow_run_which_ends_with_the_server(tmp_path, plugin):
    capabilities = {"workspace": {"inlayHint": {"refreshSupport": True}}}
    with Editor(tmp_path, "--plugin", plugin, "--units", "US", capabilities=capabilities) as editor:
        editor.type("x = 2*25.4 mm")
        editor.wait_for(lambda message: message.get("method") == "workspace/inlayHint/refresh")
        assert [each["label"] for each in editor.about_all("inlayHint")] == ["= 2 in"]
        busy = start_slow_run(editor, plugin)
        assert editor.about_all("inlayHint") == []
    assert editor.process.returncode == 1
    assert not is_running(busy)


def test_hints_are_withdrawn_at_once_when_a_used_file_changes(tmp_path, plugin):
    capabilities = {"workspace": {"inlayHint": {"refreshSupport": True}}}
    (tmp_path / "rules.mds").write_text("k = 2")
    with Editor(tmp_path, "--plugin", plugin, capabilities=capabilities) as editor:
        editor.type('use "rules.mds"; assert k < 3')
        editor.wait_for(lambda message: message.get("method") == "workspace/inlayHint/refresh")
        editor.type(f"k = 5; {BAR}check slow Sy=300MPa", "rules.mds")
        editor.wait_for(lambda message: message.get("method") == "workspace/inlayHint/refresh")
        assert editor.about_all("inlayHint") == []


def test_a_run_that_dies_is_reported_and_the_next_one_works(editor):
    (warning,) = editor.run(BAR + "check fatal Sy=300MPa")
    assert (warning["severity"], warning["code"]) == (WARNING, "internal")
    assert editor.hints("x = 1 + 1") == {0: "= 2"}


def test_without_pygls_the_error_says_how_to_install_it(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "pygls", None)
    done = cli("lsp")
    assert done.status == 2
    assert_fault(done.diagnostics.error, "option", None, "pygls")
    assert quotes(done.diagnostics.error.help, "mdsl[lsp]")


def test_the_server_takes_no_script(cli):
    assert_fault(cli("lsp", "axle.mds").diagnostics.error, "option", None, "lsp", "--plugin", "--units")
