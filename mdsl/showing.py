"""How results show themselves in Python. The runtime cannot import the output, so it is attached here."""

import io

import numpy as np

from mdsl.output.terminal import Terminal
from mdsl.runtime.outcome import Run, record
from mdsl.runtime.results import Result, Showable, details


def _has_arrays(shown: Result | Run) -> bool:
    if isinstance(shown, Run):
        return any(np.ndim(each.magnitude) for each in shown.variables.values())
    part = details(shown).answer.part
    return (
        part.rows is not None
        if part
        else any(np.ndim(getattr(shown[name], "magnitude", 0)) for name in shown.fields)
    )


def _text(shown: Result | Run) -> str:
    text = io.StringIO()
    if isinstance(shown, Result):
        Terminal(text).result(shown)
    else:
        Terminal(text).entries(record(shown).entries)
        Terminal(text).diagnostics(shown.diagnostics)
    return text.getvalue().rstrip() or "<mdsl run with no results>"


def _html(shown: Result | Run) -> str | None:
    if _has_arrays(shown):
        return None
    from mdsl.report.writer import result_html, run_html

    return result_html(shown) if isinstance(shown, Result) else run_html(shown)


def attach() -> None:
    Showable._as_text, Showable._as_html = staticmethod(_text), staticmethod(_html)
