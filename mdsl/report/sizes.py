"""One rounding for each size, wherever the report shows it."""

import math
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from mdsl.calculation.rows import is_one_value
from mdsl.mechanics.model.answer import Cell
from mdsl.mechanics.model.part import Part
from mdsl.mechanics.numerics.tolerances import SAME_SIZE
from mdsl.output import summary
from mdsl.output.cells import safe_side, text_table
from mdsl.results.result import Result, details, field_to_show, tables_of
from mdsl.text import Text
from mdsl.units.display import format_quantity, in_readable_unit
from mdsl.units.kinds import System
from mdsl.units.registry import Quantity, si

# As many as `safe_side` keeps of a value that needs no rounding.
_MOST_FIGURES = 6


class Sizes:
    """Most values show four figures. A size that `solve` found is rounded to its safe side instead.

    A section's size or length that has five or six figures, such as 34.925 mm, keeps them all.
    """

    def __init__(self, results: Iterable[Result]):
        # Each value, and whether it is rounded up. The solved ones come first, so that they prevail.
        self._sizes: list[tuple[Quantity, bool]] = []
        typed: dict[float, Quantity] = {}
        for result in results:
            answer, system, _ = details(result)
            if answer.solved and not answer.solved.is_root:
                up = bool(np.all(answer.solved.at_least))
                self._sizes += [
                    (result[name], up) for name in ("value", "exact") if is_one_value(result[name])
                ]
            sizes = _dimensions(answer.part) if answer.part else ()
            typed |= {float(si(each)): each for each in sizes if _has_a_few_more_figures(each, system)}
        self._sizes += [(each, True) for each in typed.values()]

    def kept(self, value: Any, system: System) -> str | None:
        """Return the text of a solved or finely typed size, or None for any other value."""
        if not (self._sizes and is_one_value(value)):
            return None
        for size, up in self._sizes:
            same_kind = value.dimensionality == size.dimensionality
            if same_kind and math.isclose(si(value), si(size), rel_tol=SAME_SIZE):
                return safe_side(size, up, system)
        return None

    def text(self, value: Quantity, system: System) -> str:
        return self.kept(value, system) or format_quantity(value, system)

    def mend(self, text: str, value: Any, system: System) -> str:
        """Replace the usual `text` of a size by its kept one. A text in the user's own unit stays."""
        kept = self.kept(value, system)
        return kept if kept and text == format_quantity(value, system) else text

    def in_summary(self, usual: summary.Summary, result: Result) -> summary.Summary:
        """The summary of `result`, with its sizes as they are shown everywhere else."""
        answer, system, _ = details(result)
        if not self._sizes:
            return usual
        listed = (*answer.shown, *(item for group in answer.groups for item in group.items))
        mended = {}
        for name in (each for each in listed if not isinstance(each, Text)):
            value = field_to_show(result, name)[0]
            if kept := self.kept(value, system):
                mended[f"{name} = {format_quantity(value, system)}"] = f"{name} = {kept}"

        def cell(value: Cell, column: str, units: Iterable[str]) -> Cell:
            return value if column in units else self.kept(value, system) or value

        tables = []
        for table in tables_of(result):
            rows = [
                [cell(each, column, table.units) for each, column in zip(row, table.columns, strict=True)]
                for row in table.rows
            ]
            tables.append(text_table(table._replace(rows=rows), system))
        lines = [(label, [mended.get(each, each) for each in items]) for label, items in usual.rows]
        return usual._replace(rows=lines, tables=tables)


def _dimensions(part: Part) -> Iterator[Quantity]:
    for segment in part.segments:
        yield from segment.section.size.values() if segment.section else ()
        yield from [] if segment.length is None else [segment.length]


def _has_a_few_more_figures(size: Quantity, system: System) -> bool:
    if not is_one_value(size):
        return False
    number = float(in_readable_unit(size, system)[0])
    usual, most = (float(f"{number:.{figures}g}") for figures in (4, _MOST_FIGURES))
    return usual != most and math.isclose(most, number, rel_tol=SAME_SIZE)
