"""One question of the script: its working, its result and its figures."""

from collections.abc import Iterator

from mdsl.mechanics.model.figures import PartDiagram
from mdsl.output.summary import Summary
from mdsl.report.blocks import Block, Bullets, Facts, Figures, Grid, Heading, Typed
from mdsl.report.figures import pictures_of
from mdsl.report.sizes import Sizes
from mdsl.report.working import WorkingWriter
from mdsl.results.result import Result, details, figures_of

# Each figure takes a fifth of a second, so a script of hundreds of checks gets them for its first ones.
MOST_ILLUSTRATED = 25


class QuestionWriter:
    """It repeats no working and no figure.

    In a whole report, each question is numbered, and the diagrams along the part, the critical places, the
    assumptions and the sources stand elsewhere. A notebook's question stands `alone`, with all of those.
    """

    def __init__(self, sizes: Sizes, *, everything: bool, alone: bool):
        self.sizes, self._alone = sizes, alone
        self._working = WorkingWriter(sizes, everything=everything)
        self._drawn: set[str] = set()
        # Each result that has been written, with the name that others refer to it by.
        self.written: list[tuple[str, Result]] = []

    def blocks(self, result: Result, found: Summary, anchor: str = "", typed: str = "") -> Iterator[Block]:
        name = "" if self._alone else str(len(self.written) + 1)
        self.written.append((name, result))
        found = self.sizes.in_summary(found, result)
        yield Heading(3, f"{name}. {found.heading}" if name else found.heading, anchor)
        yield from [Typed(typed)] if typed else []
        yield from self._working.blocks(result, name)
        yield Heading(4, "Result")
        yield from [Facts(found.rows)] if found.rows else []
        yield from (
            Grid(each.lines, each.title) for each in found.tables if self._alone or not each.of_places
        )
        yield from [Grid(found.cases.lines, "Each load case")] if found.cases else []
        if len(self.written) <= MOST_ILLUSTRATED:
            yield from self._figures(result)
        for title, items in (("Assumptions", result.assumptions), ("Sources", result.sources)):
            if self._alone and items:
                yield from (Heading(4, title), Bullets(items))

    def _figures(self, result: Result) -> Iterator[Figures]:
        figures = [each for each in figures_of(result) if self._alone or not isinstance(each, PartDiagram)]
        pictures = [
            each for each in pictures_of(figures, details(result).system) if each.svg not in self._drawn
        ]
        self._drawn.update(each.svg for each in pictures)
        if pictures:
            yield Figures(pictures)
