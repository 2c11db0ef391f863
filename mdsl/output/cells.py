"""The cells of a result's tables, as text."""

import math
from typing import NamedTuple, cast

import numpy as np

from mdsl.mechanics.model.answer import Bound, Cell, SafetyFactor, Table, as_quantity
from mdsl.mechanics.numerics.tolerances import PASS_TOLERANCE
from mdsl.text import Text
from mdsl.units.display import format_factor, format_number, format_quantity, in_readable_unit, with_unit
from mdsl.units.kinds import System
from mdsl.units.registry import Quantity, si, unit


class TextTable(NamedTuple):
    """`lines` has the headings first."""

    title: str
    lines: list[list[str]]
    of_places: bool = False


def without_empty_columns(lines: list[list[str]]) -> list[list[str]]:
    filled = [column for column in zip(*lines, strict=True) if any(column[1:])]
    return [list(line) for line in zip(*filled, strict=True)]


def verdict_text(ok: object) -> str:
    return "pass" if np.all(np.asarray(ok)) else "FAIL"


def safety_factor_text(factor: SafetyFactor) -> str:
    """With arrays, the factor of the row that is nearest to failing."""
    n, required = np.broadcast_arrays(*(si(as_quantity(each)) for each in factor))
    row = np.argmin(n / required)
    lowest, needed = float(n.flat[row]), float(required.flat[row])
    return format_factor(lowest, needed, lowest / needed >= 1 - PASS_TOLERANCE)


def safe_side(value: Quantity, up: bool, system: System) -> str:
    """A solved value for people. It is never rounded toward the side that fails."""
    magnitudes, name = in_readable_unit(value, system)
    magnitude = float(np.max(magnitudes) if up else np.min(magnitudes))
    if math.isclose(float(f"{magnitude:.6g}"), magnitude, rel_tol=1e-9):
        return with_unit(format_number(magnitude, 6), name)
    last_place = 10.0 ** (math.floor(math.log10(abs(magnitude))) - 3)
    return with_unit(
        format_number((math.ceil if up else math.floor)(magnitude / last_place) * last_place), name
    )


def is_verdict(cell: Cell) -> bool:
    return isinstance(cell, bool | np.bool_) or (isinstance(cell, np.ndarray) and cell.dtype == bool)


def in_unit(value: Quantity, shown_in: str | None) -> Quantity:
    converted: Quantity = value if shown_in is None else value.to(unit(shown_in))
    return converted


def cell_quantity(cell: Cell, shown_in: str | None) -> Quantity:
    """A cell that is known to hold a quantity or a number."""
    return in_unit(as_quantity(cast(Quantity, cell)), shown_in)


def cell_text(cell: Cell, system: System, shown_in: str | None = None) -> str:
    if cell is None or isinstance(cell, str):
        return cell or ""
    if isinstance(cell, Text):
        return cell.render(system)
    if isinstance(cell, SafetyFactor):
        return safety_factor_text(cell)
    if isinstance(cell, Bound):
        return safe_side(cell.value, cell.at_least, system)
    if is_verdict(cell):
        return verdict_text(cell)
    return format_quantity(cell_quantity(cell, shown_in), system, shown_in)


def text_table(table: Table, system: System) -> TextTable:
    units = [table.units.get(each) for each in table.columns]
    lines = [list(table.columns)]
    for row in table.rows:
        lines.append([cell_text(cell, system, shown_in) for cell, shown_in in zip(row, units, strict=True)])
    if table.worst is not None:
        for index, line in enumerate(lines):
            line.append("worst" if index == table.worst + 1 else "")
    return TextTable(table.title, lines, table.of_places)
