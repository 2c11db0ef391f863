"""A file's own von Mises stress, which shows whether its components were read rightly."""

from collections.abc import Callable, Mapping

import numpy as np
import polars as pl

from mdsl.arrays import Floats, Mask
from mdsl.errors import FileError
from mdsl.tables.reading.cell_units import unit_or_none
from mdsl.tables.reading.cells import trimmed
from mdsl.tables.reading.headings import name_and_unit
from mdsl.tables.reading.matching import Matched
from mdsl.tables.reading.tensor import COMPONENTS, MISES
from mdsl.tables.stored import is_from_sheet
from mdsl.units.registry import Quantity

_AGREEMENT = 0.01
# Files round their numbers, which counts for much where the von Mises stress is small beside the components.
_ROUNDING = 1e-3


class MisesComparison:
    """`column` is that of the file's von Mises stress, if the script uses all the components beside it."""

    def __init__(self, matched: Matched):
        variable_in = {index: name for name, index in matched.used.items()}
        columns = {name: index for name, index in matched.tensor.items() if name in COMPONENTS}
        self._variables = {
            name: variable_in[index] for name, index in columns.items() if index in variable_in
        }
        is_all_used = bool(columns) and len(self._variables) == len(columns)
        self.column = matched.tensor.get(MISES) if is_all_used else None
        self.is_done = False

    def compare(
        self,
        cells: pl.DataFrame,
        headings: list[str],
        values: Mapping[str, Quantity],
        decimal: str | None,
        place: Callable[[int], str],
    ) -> None:
        """Raises if a row disagrees. A column that states no unit is compared in that of the components."""
        if self.column is None:
            return
        name, unit_text = name_and_unit(headings[self.column])
        components = {component: values[variable] for component, variable in self._variables.items()}
        units = unit_or_none(unit_text) or next(iter(components.values())).units
        if any(each.dimensionality != units.dimensionality for each in components.values()):
            return
        stated = numbers_in(cells[:, self.column], decimal)
        self.is_done |= bool(np.isfinite(stated).any())
        own, differs = _compared({key: each.m_as(units) for key, each in components.items()}, stated)
        if differs.any():
            index = int(differs.argmax())
            raise FileError(
                f"{place(index)}: the file's von Mises stress, {name}, is {stated[index]:.6g}, "
                f"but its components give {own[index]:.6g}",
                "a component may be missing, misnamed or in another unit; if the program averaged "
                "the von Mises stress at nodes, export it unaveraged, or leave that column out",
            )


def numbers_in(column: pl.Series, decimal: str | None) -> Floats:
    """NaN stands for a cell that is not a number, since the script does not use this column."""
    if is_from_sheet(column):
        column = column.struct.field("number")
    elif not column.dtype.is_numeric():
        column = trimmed(column)
        if decimal == ",":
            column = column.str.replace_all(r"\.(\d{3})(,|$)", "${1}${2}").str.replace(",", ".", literal=True)
    return column.cast(pl.Float64, strict=False).to_numpy()


def _compared(components: Mapping[str, Floats], stated: Floats) -> tuple[Floats, Mask]:
    """The components' von Mises stress, and the rows where `stated` differs from it; NaN never differs."""
    sx, sy, sz, txy, tyz, tzx = (components.get(name, np.zeros(len(stated))) for name in COMPONENTS)
    with np.errstate(all="ignore"):
        normal = (sx - sy) ** 2 + (sy - sz) ** 2 + (sz - sx) ** 2
        own = np.sqrt(normal / 2 + 3 * (txy**2 + tyz**2 + tzx**2))
        largest = np.max(np.abs(list(components.values())), axis=0)
        differs = np.abs(own - stated) > _AGREEMENT * own + _ROUNDING * (largest + own.max())
    return own, differs
