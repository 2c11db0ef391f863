"""Text for the terminal."""

import re
import shutil
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from typing import TextIO

from mdsl.errors import Diagnostic, Span
from mdsl.evaluation.expressions import Variable
from mdsl.output.cells import verdict_text
from mdsl.output.colour import shows_colour
from mdsl.output.columns import aligned as aligned
from mdsl.output.columns import fitted, labelled, wrapped
from mdsl.output.load_cases import answered_since, by_statement, waiting_lines, worst_case, worst_summary
from mdsl.output.notes import Notes
from mdsl.output.steps import step_lines
from mdsl.output.summary import Summary, assert_name, asserted_text, assignment_text, printed_parts, summarise
from mdsl.output.verdict import closing
from mdsl.results.result import Result
from mdsl.state.run import Asserted, Entry, Printed, Run

_CODES = {"bold": "1", "dim": "2", "red": "1;31", "green": "1;32", "yellow": "1;33"}
_ASCII = {"·": "*", "°": " deg", "∞": "inf", "⁻": "-", "−": "-", "×": "*", "π": "pi", "µ": "u", "μ": "u"}
_RAISED = re.compile("[⁻⁰¹²³⁴-⁹]+")
# Control characters but tab and new line, and the code points that UTF-8 or XML cannot hold.
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
# These reorder the text after them, so a label could turn the digits of a result round.
_DIRECTION = re.compile(r"[\u202a-\u202e\u2066-\u2069]")
_WIDEST_QUOTE = 160
_INDENT = "  "


def printable(text: str) -> str:
    """The text with nothing in it that a terminal or a page would obey, or choke on."""
    return _CONTROL.sub("?", _DIRECTION.sub("", text.replace("\r\n", "\n")))


class Terminal:
    """Writes to a stream: in colour only on a terminal, and in ASCII where the encoding needs it."""

    def __init__(self, stream: TextIO):
        self._stream = stream
        self._colour = shows_colour(stream)
        self._blank_first = self._after_result = False
        self.has_warned = False

    def line(self, text: str = "", style: str = "", *, verdicts: bool = False) -> None:
        text = self._encodable(printable(text))
        if verdicts:
            text = re.sub(
                r"\b(pass|FAIL)\b",
                lambda word: self._styled(word[0], "green" if word[0] == "pass" else "red"),
                text,
            )
        self._stream.write(self._styled(text, style) + "\n")

    def lines(
        self, texts: Iterable[str], indent: str = "", style: str = "", *, verdicts: bool = False
    ) -> None:
        for text in texts:
            self.line(indent + text if text else "", style, verdicts=verdicts)

    def _styled(self, text: str, style: str) -> str:
        return f"\x1b[{_CODES[style]}m{text}\x1b[0m" if self._colour and style else text

    def _encodable(self, text: str) -> str:
        encoding = getattr(self._stream, "encoding", None) or "utf-8"
        try:
            text.encode(encoding)
        except UnicodeEncodeError:
            text = _RAISED.sub(lambda power: "^" + unicodedata.normalize("NFKC", power[0]), text)
            letters = (each for each in unicodedata.normalize("NFD", text) if not unicodedata.combining(each))
            text = "".join(_ASCII.get(each, each) for each in letters)
            text = text.encode(encoding, "replace").decode(encoding)
        return text

    def entries(
        self, entries: Sequence[Entry], *, steps: bool = False, echo: bool = False, notes: Notes | None = None
    ) -> None:
        """Show the statements' output. With `echo`, show assigned values too, as a calculator would.

        `notes` knows what earlier lines have checked and said, where these entries are not the whole script.
        """
        part, notes = None, notes or Notes(entries)
        for group in by_statement(entries):
            if any(each.waits for each in group):
                continue
            shown = [each for each in group if _has_output(each, echo)]
            if shown and shown[0].part != part:
                part = shown[0].part
                if shown[0].part_name and not echo:
                    self._gap()
                    self.line(f"== {shown[0].part_name}", "bold")
            if (worst := worst_case(shown)) and worst.answer is not None:
                self._gap()
                answers = [each.answer for each in (worst, *shown) if each.answer is not None]
                unsaid = [note for each in answers for note in notes.unsaid(each, worst.part)]
                self._result(worst.answer, worst_summary(shown, worst), _prefix(worst), unsaid, steps)
            else:
                for entry in shown:
                    self._entry(entry, notes, steps)
            self._blank_first |= bool(shown)

    def _entry(self, entry: Entry, notes: Notes, steps: bool) -> None:
        results: list[Result] = []
        if self._after_result:
            self._gap()
        match entry.outcome:
            case Asserted():
                verdict = verdict_text(entry.ok)
                self.line(f"{assert_name(entry)}:  {asserted_text(entry)}  {verdict}", verdicts=True)
            case Printed():
                line, results = printed_parts(entry)
                if line or not results:
                    self.line(line)
                    self._blank_first |= bool(results and entry.case)
            case Variable() as variable:
                self.line(assignment_text(entry.name or "", variable, entry.system))
            case Result() as result:
                results = [result]
        for result in results:
            self._gap()
            unsaid = notes.unsaid(result, entry.part)
            self._result(result, summarise(result, entry.case), _prefix(entry), unsaid, steps)
            self._blank_first = True

    def entries_since(
        self, before: Sequence[Entry], after: Sequence[Entry], *, steps: bool = False, echo: bool = False
    ) -> None:
        """Show what a REPL line or a notebook cell has added or answered, and what waits for `solve`."""
        new, notes = after[len(before) :], Notes(after, shown=before)
        self.entries([*answered_since(before, after), *new], steps=steps, echo=echo, notes=notes)
        self.lines(waiting_lines(new), style="dim")

    def start_afresh(self) -> None:
        """Put no blank line before the next output."""
        self._blank_first = False

    def _gap(self) -> None:
        if self._blank_first:
            self.line()
        self._blank_first = self._after_result = False

    def result(self, result: Result) -> None:
        """A result by itself, with every note that bears on it."""
        self._result(result, summarise(result, result.case or ""), "", Notes().unsaid(result), steps=False)

    def _result(self, result: Result, summary: Summary, prefix: str, notes: list[str], steps: bool) -> None:
        heading, rows, tables, cases = summary
        self.line(prefix + heading, "bold")
        self._after_result = True
        if steps and result.steps:
            self.lines(step_lines(result), _INDENT)
            self.line()
        room = self._room()
        self.lines(labelled(rows, room), _INDENT, verdicts=True)
        for index, table in enumerate([*tables, *([cases] if cases else [])]):
            if index:
                self.line()
            self.lines([table.title] if table.title else [], _INDENT, "bold")
            self.lines(fitted(table.lines, room), _INDENT, verdicts=True)
        for label, texts in (("note: ", notes), ("source: ", result.sources if steps else [])):
            for text in texts:
                self.lines(wrapped(label + text, room, " " * len(label)), _INDENT, "dim")

    def _room(self) -> int | None:
        """The width that an indented line may take. A file or a pipe has no limit."""
        return shutil.get_terminal_size().columns - len(_INDENT) if self._stream.isatty() else None

    def closing(self, run: Run) -> None:
        """After several checks, a table of them and one verdict."""
        if (ending := closing(run)) is None:
            return
        self._gap()
        if ending.table:
            self.line(ending.table.title, "bold")
            self.lines(fitted(ending.table.lines, self._room()), _INDENT, verdicts=True)
        self.line(ending.verdict, verdicts=True)

    def diagnostics(self, diagnostics: Iterable[Diagnostic]) -> None:
        for each in diagnostics:
            self.has_warned |= each.severity == "warning"
            self.line(f"{each.severity}: {each.message}", "red" if each.severity == "error" else "yellow")
            self.lines(_quote(each.span) if each.span else ())
            for words, span in each.related:
                self.lines([f"  {words}:", *_quote(span)])
            self.lines([f"  help: {each.help}"] if each.help else [])


def _has_output(entry: Entry, echo: bool) -> bool:
    if isinstance(entry.outcome, Printed | Asserted) or entry.answer is not None:
        return True
    return echo and isinstance(entry.outcome, Result | Variable)


def _prefix(entry: Entry) -> str:
    return f"{entry.name} = " if entry.name else ""


def _quote(span: Span) -> Iterator[str]:
    """The line at fault, with the span underlined."""
    text, start = span.line_text.replace("\t", " "), span.column - 1
    skip = max(0, start - _WIDEST_QUOTE // 2) if len(text) > _WIDEST_QUOTE else 0
    text, start = text[skip : skip + _WIDEST_QUOTE], start - skip
    margin = " " * len(str(span.line))
    yield f"{margin} --> {span.place}"
    yield f" {span.line} | {text}"
    yield f" {margin} | {' ' * start}{'^' * max(1, min(span.end - span.start, len(text) - start))}"
