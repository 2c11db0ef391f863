"""Sweeps: evenly spaced values of variables, and the grid that several of them make."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
import polars as pl

from mdsl import limits
from mdsl.calculation.rows import blocks, take
from mdsl.errors import Code, Diagnostic, ScriptError
from mdsl.evaluation.arithmetic import is_bare, is_bare_zero
from mdsl.evaluation.outside_values import from_text, text_warnings
from mdsl.language import tree
from mdsl.language.parser import parse_expression
from mdsl.language.scanner import plain_unit_text
from mdsl.tables.reading.table import Block
from mdsl.tables.running.columns import column_heading
from mdsl.units.display import standard_unit
from mdsl.units.registry import Q, Quantity, has_offset, unit

_ROWS_AT_ONCE = 250_000
# A count of steps this near to a whole number is that number.
_WHOLE_STEPS = 1e-9
# Values are rounded to this many digits, so that three steps of 0.1 give 0.3.
_DIGITS, _MOST_DECIMALS = 12, 300


class Sweep(NamedTuple):
    name: str
    values: Quantity
    unit_text: str
    warnings: list[Diagnostic]

    @property
    def heading(self) -> str:
        return column_heading(self.name, self.unit_text)

    def stated(self, value: Quantity) -> str:
        """One of the values, in the unit that was typed."""
        return f"{self.name} = {value.magnitude:.10g} {self.unit_text}".strip()


def parse_sweeps(texts: Iterable[str]) -> list[Sweep]:
    sweeps = [_parse(text) for text in texts]
    if len({each.name for each in sweeps}) < len(sweeps):
        raise ScriptError("a variable is swept twice", code=Code.OPTION)
    _require_within_limit(grid_size(sweeps))
    return sweeps


def grid_size(sweeps: list[Sweep]) -> int:
    return math.prod(len(each.values.magnitude) for each in sweeps)


def _require_within_limit(rows: float) -> None:
    if rows > limits.SWEEP_ROWS:
        raise ScriptError(
            f"the sweep has too many rows: the limit is {limits.SWEEP_ROWS:,}",
            "take a larger step",
            code=Code.LIMIT,
        )


def _parse(text: str) -> Sweep:
    name, _, rest = (each.strip() for each in text.partition("="))
    parts, title = rest.split(":"), f"--sweep {name}"
    if len(parts) != 3 or not name:
        raise ScriptError(
            f"--sweep needs NAME=FROM:TO:STEP, not {text}",
            "for example --sweep d=30mm:60mm:1mm",
            code=Code.OPTION,
        )
    values = [from_text(each, title) for each in parts]
    first_with_unit = next((index for index, each in enumerate(values) if not is_bare_zero(each)), 0)
    units, unit_text = values[first_with_unit].units, _typed_unit(parts[first_with_unit], title)
    if unit_text is None:
        unit_text = standard_unit(units, "SI")
        units = unit(unit_text)
    for each in values:
        alike = each.dimensionality == units.dimensionality and is_bare(each) == (units == unit(""))
        if not is_bare_zero(each) and (not alike or (has_offset(units) and each.units != units)):
            raise ScriptError(
                f"{title}: FROM, TO and STEP must be of one kind, each with its unit", code=Code.DIMENSION
            )
    start, stop, step = (0.0 if is_bare_zero(each) else float(each.m_as(units)) for each in values)
    if step == 0 or (step < 0 and stop > start):
        raise ScriptError(f"{title}: the step never leads from FROM to TO", code=Code.OPTION)
    _require_within_limit(abs((stop - start) / step))
    # Where the step does not fit, the last one is shorter, so that both ends are in.
    count = math.ceil(abs((stop - start) / step) - _WHOLE_STEPS)
    numbers = start + math.copysign(step, stop - start) * np.arange(count)
    decimals = _DIGITS - math.floor(math.log10(max(abs(start), abs(stop), abs(step))))
    numbers = np.append(np.round(numbers, min(decimals, _MOST_DECIMALS)), stop)
    # FROM, TO and STEP usually share a doubtful unit, and one warning serves for all three.
    warnings = {each.kind: each for each in text_warnings(parts, title)}
    return Sweep(name, Q(numbers, units), unit_text, list(warnings.values()))


def _typed_unit(text: str, title: str) -> str | None:
    node = parse_expression(text, title).expression
    node = node.operand if isinstance(node, tree.Negation) else node
    return plain_unit_text(node.units.span.text) if isinstance(node, tree.Literal) and node.units else None


def crossed(source: Iterable[Block], sweeps: list[Sweep]) -> Iterator[Block]:
    """Each row of the source at each point of the grid. The last sweep changes fastest."""
    shape, done = [len(each.values.magnitude) for each in sweeps], 0.0
    for block in source:
        total = max(block.cells.height, 1) * math.prod(shape)
        for piece in blocks(total, _ROWS_AT_ONCE):
            rows, *indices = np.unravel_index(
                np.arange(piece.start, piece.stop), (max(block.cells.height, 1), *shape)
            )
            swept = {each.name: take(each.values, index) for each, index in zip(sweeps, indices, strict=True)}
            columns = [
                pl.Series(str(block.cells.width + i), each.magnitude) for i, each in enumerate(swept.values())
            ]
            cells = pl.DataFrame([*(column[rows] for column in block.cells), *columns])
            yield Block(
                cells, take(block.values, rows) | swept, done + (block.progress - done) * piece.stop / total
            )
        done = block.progress
