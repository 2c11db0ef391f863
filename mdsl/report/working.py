"""A result's steps as equations, each stage once, with every symbol defined before it is used."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from mdsl.calculation.worksheet import Step
from mdsl.output.steps import in_a_step, sections_of, value_of_step
from mdsl.report import typeset
from mdsl.report.blocks import Block, Equation, Heading, Prose, Symbols
from mdsl.report.equations import without_repeats
from mdsl.report.relevance import gives, what_governs
from mdsl.report.sizes import Sizes
from mdsl.results.result import Result, details, symbols_of
from mdsl.units.registry import Quantity

# Formulas name these units as they do variables.
_UNITS = ("MPa", "mm", "rad", "rev")


def brought_in(steps: Sequence[Step], earlier: Sequence[Step]) -> dict[str, Quantity]:
    """The inputs of these steps that no step before them has found."""
    before, inputs = list(earlier), dict[str, Quantity]()
    for step in steps:
        for name, value in step.inputs.items():
            if name not in _UNITS and not any(gives(each, name, value) for each in reversed(before)):
                inputs.setdefault(name, value)
        before.append(step)
    return inputs


class WorkingWriter:
    """It remembers what the report has shown. With `everything`, steps that do not govern are kept too."""

    def __init__(self, sizes: Sizes, *, everything: bool):
        self._sizes, self._everything = sizes, everything
        # For each stage that has been shown: the question that it stands under.
        self._shown_under: dict[str, str] = {}
        self._meanings: dict[str, str] = {}

    def blocks(self, result: Result, question: str) -> Iterator[Block]:
        """`question` is how later ones refer to this one."""
        stages = list(sections_of(result))
        symbols = {**typeset.CORE_SYMBOLS, **symbols_of(result)}
        earlier: list[Step] = []
        repeated: list[tuple[str, str]] = []
        # The title of each stage here, by its equations alone.
        titles: dict[str, str] = {}
        stages = stages if self._everything else what_governs(stages)
        for stage in stages:
            title, steps = stage
            equations = [self._equation(step, result, symbols) for step in steps]
            content, is_long = repr(equations), len(steps) > 1
            # A last short stage is the answer itself.
            if title + content in self._shown_under and (is_long or stage is not stages[-1]):
                repeated.append((self._shown_under[title + content], title))
            else:
                yield from _references(repeated, question)
                repeated = []
                yield from [Heading(4, title)] if title else []
                if is_long and titles.get(content):
                    yield Prose(f"The same as {titles[content]}.", "minor")
                else:
                    yield from self._definitions(steps, earlier, result, symbols)
                    yield from equations
                self._shown_under[title + content] = question
                titles.setdefault(content, title)
            earlier += steps
        yield from _references(repeated, question)

    def _equation(self, step: Step, result: Result, symbols: Mapping[str, str]) -> Equation:
        system = details(result).system
        sides = [[typeset.quantity(self._sizes.mend(value_of_step(step, result), step.value, system))]]
        if step.inputs:
            values = {
                name: self._sizes.kept(value, system) or in_a_step(value, system)
                for name, value in step.inputs.items()
            }
            sides = [*(typeset.step_formula(step.formula, each, symbols) for each in (None, values)), *sides]
        note = step.note or step.meanings[step.symbol]
        return Equation(typeset.symbol(step.symbol, symbols), without_repeats(sides), note)

    def _definitions(
        self, steps: Sequence[Step], earlier: Sequence[Step], result: Result, symbols: Mapping[str, str]
    ) -> Iterator[Symbols]:
        """A symbol is defined again only if its meaning changes. One of unknown meaning gets its value."""
        meanings, declared = [], {name: each for step in steps[::-1] for name, each in step.meanings.items()}
        for name, value in brought_in(steps, earlier).items():
            symbol, meaning = typeset.symbol(name, symbols), declared[name]
            meaning = meaning or f"given as {self._sizes.text(value, details(result).system)}"
            if meaning not in (name, self._meanings.get(symbol)):
                meanings.append((symbol, meaning))
            self._meanings[symbol] = meaning
        for step in steps:
            self._meanings[typeset.symbol(step.symbol, symbols)] = step.meanings[step.symbol]
        if meanings:
            yield Symbols(meanings)


def _references(repeated: Sequence[tuple[str, str]], question: str) -> Iterator[Prose]:
    """`repeated` has the question and the title of each stage that is not shown again."""
    titles: dict[str, dict[str, None]] = defaultdict(dict)
    for under, title in repeated:
        titles[f", under {under}" if under and under != question else ""][title] = None
    if titles:
        sentences = (f"As worked above{source}: {'; '.join(each)}." for source, each in titles.items())
        yield Prose(" ".join(sentences), "minor")
