"""The units that cells are typed or formatted in, and bringing a column to one unit."""

from collections.abc import Callable, Iterator
from functools import cache

import numpy as np
import polars as pl

from mdsl.arrays import Floats, Indices
from mdsl.errors import Diagnostic, MdslError
from mdsl.evaluation.outside_values import text_warnings
from mdsl.language import tree
from mdsl.language.parser import parse_expression, parse_units
from mdsl.tables.reading.number_formats import labels_in
from mdsl.units.display import describe
from mdsl.units.registry import Q, Unit, as_difference, has_offset, is_angular, is_difference

# Makes the error for the cell at an index: from the cause, and a help.
Fault = Callable[[int, str, str], MdslError]

# Is told the index of a cell and the unit typed in it, so that a doubtful unit gets a warning.
Doubt = Callable[[int, str], None]

_MOST_PARSED_CELLS = 10_000


def refuse_cells(bad: pl.Series, fault: Fault, cause: str, help: str) -> None:
    if bad.any():
        raise fault(int(bad.fill_null(False).arg_true()[0]), cause, help)


@cache
def unit_warnings(text: str) -> list[Diagnostic]:
    """What a script would be warned of in a value with this unit, such as nm for Nm."""
    try:
        return text_warnings(f"1 {text}", "unit")
    except MdslError:
        # Some units, such as 1/min, can head a column but cannot follow a number.
        return []


@cache
def unit_or_none(text: str) -> Unit | None:
    try:
        return parse_units(text, "unit").unit
    except MdslError:
        return None


def refuse_other_unit_in_format(formats: pl.Series, units: Unit | None, fault: Fault) -> None:
    """A format such as 0.0 "kN" shows a unit that the stored number lacks."""
    for number_format in formats.drop_nulls().unique(maintain_order=True):
        for text in labels_in(number_format):
            if _is_another_unit(unit_or_none(text), Q(1, "" if units is None else units).units):
                cause = f"its format shows it in {text}, which is not the unit of the column"
                refuse_cells(formats == number_format, fault, cause, "put the right unit in the header")


def _is_another_unit(shown: Unit | None, column: Unit) -> bool:
    if shown is None or shown.dimensionality != column.dimensionality:
        return False
    if _mixes_temperature_and_difference(shown, column):
        # A rise is commonly shown in °C, so only the size of the degree counts.
        shown, column = as_difference(shown), as_difference(column)
    return not np.isclose(Q(1, column).m_as(shown), 1)


def _mixes_temperature_and_difference(one: Unit, other: Unit) -> bool:
    return (has_offset(one) and is_difference(other)) or (is_difference(one) and has_offset(other))


def in_one_unit(
    values: Floats, parts: pl.DataFrame, units: Unit | None, fault: Fault, doubt: Doubt
) -> tuple[Floats, Unit | None]:
    """Convert `values` in place to `units`, or if that is None to the unit of the first cell that has one.

    `parts` holds each cell's `unit` and whole `text`.
    """
    groups = parts.with_row_index().group_by(pl.col("unit").fill_null("?"), maintain_order=True).agg("index")
    first_bare, in_header = None, units is not None
    for unit_text, indices in zip(groups["unit"], groups["index"], strict=True):
        rows = indices.to_numpy()
        if unit_text == "":
            nonzero = rows[values[rows] != 0]
            first_bare = int(nonzero[0]) if nonzero.size else None
            continue
        for alike_rows, cell_unit in _units_of_rows(unit_text, rows, values, parts, fault, doubt):
            units = cell_unit if units is None else units
            _refuse_other_kind(cell_unit, units, int(alike_rows[0]), fault)
            values[alike_rows] = Q(values[alike_rows], cell_unit).m_as(units)
    if first_bare is not None and units is not None and not in_header:
        raise fault(first_bare, "it has no unit, though other cells have", "put the unit in the header")
    if not np.isfinite(values).all():
        raise fault(int(np.argmin(np.isfinite(values))), "it is not a number", "")
    return values, units


def _refuse_other_kind(cell: Unit, column: Unit, row: int, fault: Fault) -> None:
    if cell.dimensionality != column.dimensionality or is_angular(cell) != is_angular(column):
        raise fault(row, f"it is {describe(Q(1, cell))}, and the column holds {describe(Q(1, column))}", "")
    if _mixes_temperature_and_difference(cell, column):
        cause = "it is a temperature, and the column holds differences of temperature"
        if is_difference(cell):
            cause = "it is a difference of temperature, and the column holds temperatures"
        raise fault(row, cause, "a temperature is in degC, and a difference in delta_degC")


def _units_of_rows(
    unit_text: str, rows: Indices, values: Floats, parts: pl.DataFrame, fault: Fault, doubt: Doubt
) -> Iterator[tuple[Indices, Unit]]:
    """If the text after the number is no unit, each cell is parsed whole, and its number put in `values`."""
    if (cell_unit := unit_or_none(unit_text)) is not None:
        doubt(int(rows[0]), unit_text)
        yield rows, cell_unit
        return
    for count, row in enumerate(map(int, rows)):
        if count == _MOST_PARSED_CELLS:
            raise fault(row, "it is not a number", "")
        values[row], typed = _parsed_cell(parts["text"][row], row, fault)
        doubt(row, typed.span.text)
        yield np.array([row]), typed.unit


def _parsed_cell(text: str, row: int, fault: Fault) -> tuple[float, tree.Units]:
    """A cell such as 1 1/4 in, which only the language's own parser can read."""
    try:
        node = parse_expression(text, "cell").expression
    except MdslError as error:
        help = error.diagnostic.help if error.diagnostic.topic == "ambiguous" else ""
        raise fault(row, "it is not a number", help) from None
    sign, literal = (-1, node.operand) if isinstance(node, tree.Negation) else (1, node)
    if not isinstance(literal, tree.Literal) or literal.units is None:
        raise fault(row, "it is not a number", "")
    return sign * literal.number, literal.units
