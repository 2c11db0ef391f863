"""A report in the order that a checker reads it, apart from how any format lays it out."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from copy import deepcopy
from pathlib import Path
from typing import TYPE_CHECKING

from mdsl import __version__
from mdsl.language.plain_text import normalized
from mdsl.mechanics.model.figures import PartDiagram
from mdsl.output import summary
from mdsl.output.notes import Notes
from mdsl.report import front_page
from mdsl.report.blocks import Block, Bullets, Figures, Grid, Heading, Prose, Report, Typed
from mdsl.report.canvas import Picture
from mdsl.report.input_tables import LOAD_TITLES, TITLES, input_tables
from mdsl.report.line_figure import NamedDiagram, line_figures
from mdsl.report.questions import MOST_ILLUSTRATED, QuestionWriter
from mdsl.report.sizes import Sizes
from mdsl.report.statements import Chapter, chapters
from mdsl.results.result import Result, details, figures_of
from mdsl.state.run import Entry, Run, record

if TYPE_CHECKING:
    from mdsl.tables.running.batch import Batch
    from mdsl.tables.running.history import History


def report_of(run: Run, batch: "Batch | None", detail: str, history: "History | None" = None) -> Report:
    """Build the report of a run. `detail` is summary, normal or full."""
    sizes = Sizes(run.results)
    front = list(front_page.front_page(run, batch, history, sizes, linked=detail != "summary"))
    body: list[Block] = []
    if detail != "summary":
        body += _body(run, sizes, everything=detail == "full", varies=history is not None)
    title, fields, footer = front_page.title_of(run), front_page.title_fields(run), front_page.footer_of(run)
    return Report(title, fields, footer, front, body)


def run_fragment(run: Run, first_entry: int, answered: Sequence[Entry]) -> Iterator[Block]:
    """Statements in their own order, each question with all that belongs to it."""
    questions = QuestionWriter(Sizes(run.results), everything=True, alone=True)
    for chapter in chapters(run, questions, first_entry, answered):
        yield from [Heading(2, chapter.title)] if chapter.title else []
        yield from (*chapter.inputs, *chapter.working)


def result_fragment(result: Result) -> Iterator[Block]:
    questions = QuestionWriter(Sizes([result]), everything=True, alone=True)
    return questions.blocks(result, summary.summarise(result, result.case or ""))


def _body(run: Run, sizes: Sizes, *, everything: bool, varies: bool) -> Iterator[Block]:
    questions = QuestionWriter(sizes, everything=everything, alone=False)
    parts = chapters(run, questions, every_case=everything)
    illustrated = {id(result) for _, result in questions.written[:MOST_ILLUSTRATED]}
    if len(questions.written) > MOST_ILLUSTRATED:
        yield Prose(f"Figures are drawn for the first {MOST_ILLUSTRATED} questions only.", "minor")
    for chapter in parts:
        is_named = chapter.title and len(parts) > 1
        contents: dict[str, Sequence[Block]] = {
            "Inputs": [*chapter.inputs, *_tables(chapter, sizes, bool(run.cases), varies)],
            "Diagrams": _diagrams([each for each in chapter.asked if id(each.answer) in illustrated]),
            "Critical places": list(_places(chapter.asked, sizes)),
            "Working": chapter.working,
        }
        for name, blocks in contents.items():
            if blocks:
                yield Heading(2, f"{chapter.title}: {name.lower()}" if is_named else name)
                yield from blocks
    yield from _notes("Assumptions", _assumptions(run, questions.written))
    yield from _notes("Sources", [(name, each.sources) for name, each in questions.written])
    yield from _listing(run)


def _tables(chapter: Chapter, sizes: Sizes, has_cases: bool, varies: bool) -> Iterator[Grid]:
    """Yield each input table once. A table that differs between questions names their lines.

    With `varies`, the loads are those of a history.
    """
    users: dict[str, dict[str, tuple[Grid, list[Entry]]]] = {title: {} for title in TITLES}
    for entry in chapter.asked:
        assert entry.answer is not None
        part = details(entry.answer).answer.part
        for table in input_tables(part, sizes, entry.system) if part and part.rows is None else ():
            users[table.title].setdefault(repr(table), (table, []))[1].append(entry)
    for title, versions in users.items():
        for table, entries in versions.values():
            lines = list(dict.fromkeys(str(each.span.line) for each in entries))
            asked_by = f" (line{'s' * (len(lines) > 1)} {', '.join(lines)})" if len(versions) > 1 else ""
            may_vary = has_cases and (asked_by or title in LOAD_TITLES)
            case = f", in {front_page.case_of(entries)}" if may_vary else ""
            instant = ", at one instant" if varies and title in LOAD_TITLES else ""
            yield table._replace(title=title + case + instant + asked_by)


def _diagrams(asked: Sequence[Entry]) -> list[Block]:
    pictures: list[Picture] = []
    for system in dict.fromkeys(each.system for each in asked):
        named = [
            NamedDiagram(entry.answer.title, entry.case, figure)
            for entry in asked
            if entry.answer is not None and entry.system == system
            for figure in figures_of(entry.answer)
            if isinstance(figure, PartDiagram)
        ]
        pictures += line_figures(named, system)
    return [Figures([each]) for each in pictures]


def _places(asked: Sequence[Entry], sizes: Sizes) -> Iterator[Grid]:
    for entry in asked:
        assert entry.answer is not None
        for table in sizes.in_summary(summary.summarise(entry.answer), entry.answer).tables:
            if table.of_places:
                name = summary.with_case(summary.heading(entry.answer), entry.case)
                yield Grid(table.lines, f"{name} (line {entry.span.line})")


def _assumptions(run: Run, written: Sequence[tuple[str, Result]]) -> list[tuple[str, list[str]]]:
    """Each question's name, with its notes, except those that ask for a check which the script has."""
    entries = record(run).entries
    parts = {id(each.answer): each.part for each in entries}
    none_said = Notes(entries)
    return [(name, deepcopy(none_said).unsaid(each, parts.get(id(each), 0))) for name, each in written]


def _notes(title: str, by_question: Sequence[tuple[str, list[str]]]) -> Iterator[Block]:
    """Each note once, with the numbers of the questions that it belongs to, unless that is all of them."""
    questions: dict[str, list[str]] = defaultdict(list)
    for name, notes in by_question:
        for note in notes:
            questions[note].append(name)
    if not questions:
        return
    yield Heading(2, title)
    items = [
        note if len(names) == len(by_question) else f"{note} [{', '.join(names)}]"
        for note, names in questions.items()
    ]
    if items != list(questions):
        yield Prose("The numbers in brackets are those of the questions under Working.", "minor")
    yield Bullets(items)


def _listing(run: Run) -> Iterator[Block]:
    scripts, plugins = record(run).scripts, record(run).plugins
    yield Heading(2, "Script")
    yield Typed("\n".join(normalized(each.source.text).rstrip("\n") for each in scripts))
    for each in front_page.used_files(run):
        yield Heading(3, f"Used file {Path(each.name).name}")
        yield Typed(normalized(each.text).rstrip("\n"))
    versions = [f"mdsl {__version__}", *(f"{each.name} ({Path(each.source).name})" for each in plugins)]
    yield Prose(" · ".join(versions), "minor")
