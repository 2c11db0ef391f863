"""A script's statements in their order, with the comments before and beside them as prose."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby, zip_longest
from pathlib import Path
from typing import NamedTuple

from mdsl.errors import Source, Span
from mdsl.language import tree
from mdsl.output import summary
from mdsl.output.load_cases import by_statement, worst_case, worst_summary
from mdsl.report.blocks import Block, Prose, Typed
from mdsl.report.equations import as_solved, asserted_equations, own_equations, solved_variables
from mdsl.report.front_page import anchors_of, in_full, used_files, warning_text
from mdsl.report.questions import QuestionWriter
from mdsl.state.run import Asserted, Entry, Printed, Run, record


class Chapter(NamedTuple):
    """One part. `inputs` stand before its first question, and `asked` are the questions that are worked."""

    title: str
    inputs: list[Block]
    working: list[Block]
    asked: list[Entry]


def chapters(
    run: Run,
    questions: QuestionWriter,
    first_entry: int = 0,
    answered: Sequence[Entry] = (),
    *,
    every_case: bool = False,
) -> list[Chapter]:
    """Return a chapter for each part. A check is worked in its worst load case, unless `every_case`.

    `answered` are entries from before the first that have only now got their answers, as in a notebook.
    """
    writer = _Writer(run, questions, every_case)
    written = [(each, list(writer.statement(each, ""))) for each in by_statement(answered)]
    statements = list(by_statement(record(run).entries[first_entry:]))
    for group, following in zip_longest(statements, (each[0] for each in statements[1:])):
        written.append((group, list(writer.blocks(group, following))))
    parts = []
    for _, of_part in groupby(written, key=lambda pair: pair[0][0].part):
        groups, blocks = zip(*of_part, strict=True)
        asks = (index for index, group in enumerate(groups) if group[0].asks or group[0].ok is not None)
        first = next(asks, len(groups))
        placed = [[(group[0].span, each) for each in own] for group, own in zip(groups, blocks, strict=True)]
        inputs, working = (_typed_together(chain(*each)) for each in (placed[:first], placed[first:]))
        worked = (each for group in groups for each in (group if every_case else in_full(group)))
        asked = [each for each in worked if each.answer is not None]
        parts.append(Chapter(groups[0][0].part_name, inputs, working, asked))
    # What comes before the first `part`, such as a title or shared values, is input to that part.
    if len(parts) > 1 and not (parts[0].title or parts[0].working):
        parts[:2] = [parts[1]._replace(inputs=parts[0].inputs + parts[1].inputs)]
    return [each for each in parts if each.inputs or each.working]


def _typed_together(blocks: Iterable[tuple[Span, Block]]) -> list[Block]:
    """Statements that follow one another make one listing, and those of one line stay on one."""
    joined: list[Block] = []
    line = 0
    for span, block in blocks:
        if isinstance(block, Typed) and joined and isinstance(last := joined[-1], Typed):
            joined[-1] = Typed(last.text + ("; " if span.line == line else "\n") + block.text)
        else:
            joined.append(block)
        line = span.line
    return joined


class _Writer:
    def __init__(self, run: Run, questions: QuestionWriter, every_case: bool):
        scripts, entries, *_ = record(run)
        self._questions, self._every_case = questions, every_case
        self._solved = solved_variables(run)
        self._comments: dict[int, list[tree.String]] = defaultdict(list)
        for comment in reversed([each for script in scripts for each in script.comments]):
            self._comments[id(comment.span.source)].append(comment)
        self._used = used_files(run)
        self._source: Source | None = None
        self._last_of_source = {id(each.span.source): each for each in entries}
        self._anchors = anchors_of(entries)
        self._warnings = run.diagnostics

    def _comments_before(self, entry: Entry, line: float) -> Iterator[Prose]:
        waiting, last = self._comments[id(entry.span.source)], -2
        paragraphs: list[list[str]] = []
        while waiting and waiting[-1].span.line < line:
            comment = waiting.pop()
            if comment.span.line != last + 1 or not comment.text:
                paragraphs.append([])
            paragraphs[-1].append(comment.text)
            last = comment.span.line
        return (Prose(" ".join(each).strip()) for each in paragraphs if any(each))

    def _change_of_file(self, source: Source) -> Iterator[Prose]:
        if source is self._source:
            return
        if source in self._used:
            yield Prose(f"From {Path(source.name).name}:", "minor")
        elif self._source in self._used:
            yield Prose("From the script:", "minor")
        self._source = source

    def blocks(self, entries: Sequence[Entry], following: Entry | None) -> Iterator[Block]:
        """One statement, with its comments and warnings."""
        entry, span = entries[0], entries[0].span
        yield from self._change_of_file(span.source)
        yield from self._comments_before(entry, span.line)
        last_line = span.line + span.text.count("\n")
        shares_line = following and following.span.source is span.source and following.span.line == last_line
        # Comments inside a statement that runs over several lines are shown with it, as typed.
        list(self._comments_before(entry, last_line))
        beside = () if shares_line else self._comments_before(entry, last_line + 1)
        yield from self.statement(entries, " ".join(each.text for each in beside))
        for each in self._warnings:
            if each.span and each.span.source is span.source and span.start <= each.span.start < span.end:
                yield Prose(warning_text(each, self._used), "warning")
        if entries[-1] is self._last_of_source[id(span.source)]:
            yield from self._comments_before(entry, float("inf"))

    def statement(self, entries: Sequence[Entry], comment: str) -> Iterator[Block]:
        first = entries[0]
        if equations := own_equations(as_solved(first, self._solved), comment, self._questions.sizes):
            yield from equations
            return
        waits = any(each.waits for each in entries)
        if first.answer is not None and not waits:
            yield from [Prose(comment)] if comment else []
            yield from self._asked(entries)
            return
        statement = first.statement
        is_name = isinstance(statement, tree.Command) and statement.name.name.lower() in ("part", "title")
        if comment or not is_name:
            yield Typed(first.span.text + (f"    # {comment}" if comment else ""))
        if waits:
            yield Prose("This waits for solve.", "output")
        else:
            yield from chain.from_iterable(map(self._output, entries))

    def _asked(self, entries: Sequence[Entry]) -> Iterator[Block]:
        worst = worst_case(entries)
        for entry in entries if self._every_case else in_full(entries):
            assert entry.answer is not None
            is_worst = entry is worst
            shown = worst_summary(entries, entry) if is_worst else summary.summarise(entry.answer, entry.case)
            yield from self._questions.blocks(entry.answer, shown, self._anchors[id(entry)], entry.span.text)

    def _output(self, entry: Entry) -> Iterator[Block]:
        """What an assert or a print shows."""
        if isinstance(entry.outcome, Asserted):
            case = f"case {entry.case}: " if entry.case else ""
            yield from asserted_equations(as_solved(entry, self._solved), self._questions.sizes)
            yield Prose(f"{case}{summary.asserted_text(entry)}: {summary.verdict_text(entry.ok)}", "output")
        elif isinstance(entry.outcome, Printed):
            line, results = summary.printed_parts(entry)
            yield from [Prose(line, "output")] if line else []
            for each in results:
                yield from self._questions.blocks(each, summary.summarise(each, entry.case))
