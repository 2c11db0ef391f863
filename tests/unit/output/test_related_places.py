import io

from mdsl.errors import Diagnostic, Source, Span
from mdsl.output import json_form
from mdsl.output.terminal import Terminal

INSIDE = Span(Source("company.mds", "f(x) = x + 1mm"), 7, 14, 1)
CALL = Span(Source("job.mds", "\ny = f(1N)"), 5, 10, 2)
ERROR = Diagnostic("error", "cannot add", span=INSIDE, related=(("called here", CALL),))


def test_the_terminal_quotes_both_places():
    text = io.StringIO()
    Terminal(text).diagnostics([ERROR])
    lines = text.getvalue().splitlines()
    assert lines[1:3] == ["  --> company.mds:1:8", " 1 | f(x) = x + 1mm"]
    assert lines[4:] == ["  called here:", "  --> job.mds:2:5", " 2 | y = f(1N)", "   |     ^^^^^"]


def test_json_and_python_give_both_places():
    (found,) = json_form.document(None, [ERROR])["diagnostics"]
    assert found["related"] == [{"message": "called here", "file": "job.mds", "line": 2, "column": 5}]
    assert str(ERROR) == f"company.mds:1:8: {ERROR.message} (called here: job.mds:2:5)"
