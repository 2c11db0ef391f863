"""Everything placed along a part, sorted by x in each row.

Each item is a node of its own, so every row has the same number of nodes, whatever their order.
Cell i lies between nodes i and i + 1, and has no length where two items share a place.
Arrays are (nodes or cells, rows), with a single column where all rows agree.
"""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from mdsl.arrays import Condition, Floats, Indices, Mask, Numbers
from mdsl.calculation.refusals import pointing_at, require
from mdsl.errors import ScriptError, Span
from mdsl.mechanics.model.loads import DistributedLoad, Segment, Support
from mdsl.units.registry import Q, Quantity, si

# Places closer than this share of the length are one place: 3 in is not quite 76.2 mm in floats.
SAME_PLACE = 1e-11
# From this many rows on, adding cell by cell is quicker than numpy's cumsum, which goes row by row.
_MANY_ROWS = 500

Entry = TypeVar("Entry", bound=np.generic)


def stack(values: Sequence[Numbers]) -> Floats:
    """Scalars and arrays of rows, as one (values, rows) array."""
    stacked = np.empty((len(values), max([getattr(value, "size", 1) for value in values], default=1)))
    for index, value in enumerate(values):
        stacked[index] = value
    return stacked


def at_nodes(values: NDArray[Entry], nodes: Indices) -> NDArray[Entry]:
    """`values[nodes]` in each row."""
    return values[nodes[:, 0]] if nodes.shape[1] == 1 else np.take_along_axis(values, nodes, axis=0)


def in_rows(values: NDArray[Entry], cells: Indices, rows: Indices) -> NDArray[Entry]:
    """Entries of a (cells, rows) array, which has one column if all rows agree."""
    return values[cells, rows] if values.shape[1] > 1 else values[cells, 0]


def sum_from_left(values: Floats) -> Floats:
    """For each node, the sum over the cells to its left."""
    sums = np.zeros((len(values) + 1, *values.shape[1:]))
    if values[:1].size < _MANY_ROWS:
        values.cumsum(axis=0, out=sums[1:])
        return sums
    for index, in_cell in enumerate(values):
        np.add(sums[index], in_cell, out=sums[index + 1])
    return sums


def sum_from_right(values: Floats) -> Floats:
    """For each entry, the sum of those after it."""
    return sum_from_left(values[::-1])[-2::-1]


class Layout:
    """The nodes and cells of a part, in metres.

    Items are numbered: supports, then `places`, the ends of distributed loads, and the ends and steps.
    `order` gives the item at each node, and `node_of` the node of each item. `x` is each node's place.
    `support_nodes` are the nodes of the supports, in the order that the supports were given.
    For each cell, `length` is its length, `segment` its segment, and `live` whether it has any sections.
    """

    def __init__(
        self,
        segments: Sequence[Segment],
        supports: Sequence[Support],
        places: Sequence[tuple[Quantity, Span | None]],
        spread: Sequence[DistributedLoad],
        built_in: bool,
    ):
        placed = [(si(each.x), each.origin) for each in supports] + [(si(x), span) for x, span in places]
        named_ends = [
            (si(x), each.origin) for each in spread for x in (each.start, each.end) if x is not None
        ]
        boundaries = self._boundaries(segments, [*placed, *named_ends], built_in)
        self.start, self.end = boundaries[0], boundaries[-1]
        self.tolerance = SAME_PLACE * np.maximum(np.abs(self.start), np.abs(self.end))
        positions: list[Numbers] = [x for x, _ in placed]
        self._require_all_inside([*placed, *named_ends])
        for each in spread:
            first = self.start if each.start is None else si(each.start)
            last = self.end if each.end is None else si(each.end)
            with pointing_at(each.origin):
                require(last > first + self.tolerance, "a distributed load must end beyond where it starts")
            positions += [first, last]

        items = stack([*positions, *boundaries])
        self.order = np.argsort(items, axis=0, kind="stable")
        x = np.take_along_axis(items, self.order, axis=0)
        new_place = np.diff(x, axis=0, prepend=-np.inf) > self.tolerance
        self.x = np.maximum.accumulate(np.where(new_place, x, -np.inf), axis=0)
        self.node_of = np.argsort(self.order, axis=0)
        self.support_nodes = self.node_of[: len(supports)]
        self.length = self.x[1:] - self.x[:-1]
        self.live = self.length > 0
        # The root of a built-in part, or of one with no length, carries even the loads that act right at it.
        self.live[0] |= built_in | (self.x[0] == self.x[-1])
        steps_passed = np.cumsum(self.order > len(positions), axis=0)[:-1]
        self.segment = np.minimum(steps_passed, len(boundaries) - 2)
        self.boundaries = boundaries
        self.first_spread_item = len(placed)

    @staticmethod
    def _boundaries(
        segments: Sequence[Segment], placed: Sequence[tuple[Floats, Span | None]], built_in: bool
    ) -> list[Numbers]:
        """The two ends of the part, with the steps between them."""
        if len(segments) > 1 or (segments and segments[0].length is not None):
            boundaries: list[Numbers] = [0.0]
            for segment in segments:
                if segment.length is None:
                    raise ScriptError("each segment of a stepped shaft needs a length", span=segment.origin)
                boundaries.append(boundaries[-1] + si(segment.length))
            return boundaries
        positions = stack([x for x, _ in placed])
        return [0.0 if built_in else positions.min(axis=0), positions.max(axis=0)]

    def _require_all_inside(self, places: Sequence[tuple[Floats, Span | None]]) -> None:
        if not np.all(self._holds(stack([x for x, _ in places]))):
            for x, span in places:
                with pointing_at(span):
                    self.require_inside(x)

    def _holds(self, x: Numbers) -> Condition:
        return (x >= self.start - self.tolerance) & (x <= self.end + self.tolerance)

    def require_inside(self, x: Numbers) -> None:
        """Refuse the rows in which `x` is beyond an end of the part."""
        inside = self._holds(x)
        if not np.all(inside):
            require(
                np.squeeze(inside),
                "x = {x} is outside the part, beyond its end: it runs from {start} to {end}",
                "move it, or give the part more length",
                x=Q(np.squeeze(x), "m"),
                start=Q(np.squeeze(self.start), "m"),
                end=Q(np.squeeze(self.end), "m"),
            )

    def in_order(self, values: Floats) -> Floats:
        """Values of the first items (the rest are zero), node by node."""
        padded = np.zeros((len(self.x), values.shape[1]))
        padded[: len(values)] = values
        return at_nodes(padded, self.order)

    def cells_between(self, first: Indices, last: Indices) -> Mask:
        """The cells from node `first` to node `last`."""
        cells = np.arange(len(self.length))[:, None]
        return (cells >= first) & (cells < last)

    def cells_touching(self, x: Numbers) -> Mask:
        """The live cells that `x` lies in or at an end of."""
        return self.live & (self.x[:-1] <= x + self.tolerance) & (self.x[1:] >= x - self.tolerance)
