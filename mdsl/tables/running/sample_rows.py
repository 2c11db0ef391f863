"""A few rows of each block, to be run together for the warnings that compare one row with another.

A helical gear whose torque reverses is one such: no block shows it if the sign changes between two blocks.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from mdsl.calculation.rows import scatter, take
from mdsl.units.registry import Quantity

# A larger sample is thinned, so that it stays quick to run.
_MOST_ROWS = 1000


class Sample(NamedTuple):
    """The variables in some rows, and what each of those rows is called."""

    values: dict[str, Quantity]
    row_names: list[str]


class SampleRows:
    def __init__(self) -> None:
        self._blocks = 0
        # A column may hold bare zeros in one block and have a unit in the next; such blocks stay apart.
        self._by_dimensions: dict[object, Sample] = {}

    def add(self, values: dict[str, Quantity], row_name: Callable[[int], str]) -> None:
        """Take from a block, whose rows `row_name` names by their index."""
        self._blocks += 1
        sample = _extreme_rows(values, row_name)
        dimensions = tuple(each.dimensionality for each in values.values())
        if dimensions in self._by_dimensions:
            sample = _joined(self._by_dimensions[dimensions], sample)
        if len(sample.row_names) > _MOST_ROWS:
            sample = _extreme_rows(sample.values, sample.row_names.__getitem__)
        self._by_dimensions[dimensions] = sample

    def __iter__(self) -> Iterator[Sample]:
        """Nothing if there was only one block, since its rows have been run together already."""
        if self._blocks > 1:
            yield from self._by_dimensions.values()


def _extreme_rows(values: dict[str, Quantity], row_name: Callable[[int], str]) -> Sample:
    """The first and last rows, and those in which a variable is least or greatest."""
    columns = [each.magnitude for each in values.values()]
    rows = np.unique([0, len(columns[0]) - 1, *map(np.argmin, columns), *map(np.argmax, columns)])
    return Sample(take(values, rows), [row_name(int(row)) for row in rows])


def _joined(first: Sample, second: Sample) -> Sample:
    row_names = first.row_names + second.row_names
    head, tail = slice(len(first.row_names)), slice(len(first.row_names), None)
    values = {
        name: scatter([(head, first.values[name]), (tail, second.values[name])], len(row_names))
        for name in first.values
    }
    return Sample(values, row_names)
