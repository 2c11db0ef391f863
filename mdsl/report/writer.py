"""A report as one HTML or PDF file, or as Markdown with its figures beside it."""

import hashlib
import os
import re
from collections.abc import Sequence
from contextlib import ExitStack
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any
from urllib.parse import quote

import jinja2
from latex2mathml.converter import convert
from markupsafe import Markup

from mdsl.errors import FileError
from mdsl.output.files import replacing, write_text
from mdsl.output.terminal import printable
from mdsl.report import document, pdf
from mdsl.report.blocks import Report
from mdsl.report.canvas import Picture
from mdsl.results.result import Result
from mdsl.state.run import Entry, Run

if TYPE_CHECKING:
    from mdsl.tables.running.batch import Batch
    from mdsl.tables.running.history import History

DETAILS = ("summary", "normal", "full")


@cache
def _mathml(latex: str) -> Markup:
    markup = convert(latex).replace('display="inline"', 'displaystyle="true"')
    markup = markup.replace("<mrow><mo>&#x02212;</mo></mrow>", '<mo lspace="0" rspace="0">&#x02212;</mo>')
    # Browsers space a bracket like an operator unless it is first or last in its row.
    return Markup(re.sub(r"<mo(?=[^>]*>(?:&#x000(?:28|29|5B|5D|7C);))", '<mo lspace="0" rspace="0"', markup))


def _markdown_text(text: object) -> str:
    escaped = re.sub(r"([\\`*_\[\]#|$~!])", r"\\\1", " ".join(printable(str(text)).split()))
    escaped = escaped.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"^(\d*)([-+=.)])(?=\s|$|[-=])", r"\1\\\2", escaped)


def _css_text(text: str) -> str:
    return "".join(f"\\{ord(each):06x}" for each in printable(text))


def _fenced(text: str) -> str:
    text = printable(text)
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{fence}text\n{text.rstrip()}\n{fence}"


@cache
def _templates() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("mdsl.report"),
        autoescape=jinja2.select_autoescape(["html"]),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters.update(
        mathml=_mathml,
        css=_css_text,
        md=_markdown_text,
        fenced=_fenced,
        sort_of=lambda block: type(block).__name__,
    )
    return templates


def _render(template: str, **contents: Any) -> str:
    return printable(_templates().get_template(template).render(contents))


def write_report(
    run: Run,
    path: str | Path,
    batch: "Batch | None" = None,
    detail: str = "normal",
    history: "History | None" = None,
) -> None:
    """The name's ending gives the format. Raises FileError, and ValueError for an unknown `detail`."""
    target = Path(path)
    ending = target.suffix.lower()
    if detail not in DETAILS:
        raise ValueError(f"detail must be summary, normal or full, not {detail!r}")
    if ending not in (".html", ".htm", ".md", ".pdf"):
        raise FileError("the report's name must end in .html, .md or .pdf")
    if ending == ".pdf":
        pdf.require_typst()
    report = document.report_of(run, batch, detail, history)
    if ending == ".pdf":
        content = pdf.pdf_of(report)
        with replacing(target) as draft:
            draft.write_bytes(content)
    elif ending == ".md":
        _write_markdown(report, target)
    else:
        write_text(target, _render("report.html", report=report))


def _write_markdown(report: Report, target: Path) -> None:
    figures: dict[str, str] = {}

    def link(picture: Picture) -> str:
        # Named by content, so that an earlier report's figures stay as they are if this run fails.
        name = f"{target.stem}-{hashlib.sha256(picture.svg.encode()).hexdigest()[:8]}.svg"
        figures[name] = picture.svg
        return quote(os.fsencode(name))

    text = _render("report.md", report=report, link=link)
    with ExitStack() as drafts:
        for name, content in {target.name: text, **figures}.items():
            drafts.enter_context(replacing(target.with_name(name))).write_text(content, encoding="utf-8")


def run_html(run: Run, first_entry: int = 0, answered: Sequence[Entry] = ()) -> str:
    """The working of a run, to stand inside another page such as a notebook."""
    return _render("fragment.html", blocks=document.run_fragment(run, first_entry, answered))


def result_html(result: Result) -> str:
    return _render("fragment.html", blocks=document.result_fragment(result))
