"""The sites of a part in each of its rows, and joining those that are alike so that one call serves all."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mdsl.arrays import Floats, Indices, Mask
from mdsl.calculation.rows import UnlikeValues, join_rows
from mdsl.mechanics.model.notch import Concentration, Notch
from mdsl.mechanics.model.section import Section


class SiteInRows(NamedTuple):
    """A segment, or a notch in it, in those `rows` of the part where it exists. A row may come many times.

    A cell is a stretch of the shaft between two loads, steps or supports. `cells` is (cells, rows), and marks
    those that belong to the site. `x` is None where the whole of each cell is to be searched.
    `larger` is the section across the step that a notch is at.
    """

    rows: Indices
    cells: Mask
    x: Floats | None
    section: Section
    notch: Notch | None = None
    larger: Section | None = None
    concentration: Concentration | None = None


def joined_sites(sites: Iterable[SiteInRows]) -> Iterator[SiteInRows]:
    """Join the sites that differ only in their numbers, as the steps or the shoulders of a shaft do."""
    alike: dict[object, list[SiteInRows]] = {}
    for each in sites:
        of_notch = each.notch and (id(each.notch.kind), *each.notch.size, *each.notch.given)
        # An outline that is solved has its own store of shapes, which cannot be joined with another's.
        of_section = id(each.section.solved or each.section.kind)
        alike.setdefault((of_section, of_notch, each.x is None, each.larger is None), []).append(each)
    for group in alike.values():
        try:
            yield _joined(group) if len(group) > 1 else group[0]
        except UnlikeValues:
            yield from group


def _joined(sites: Sequence[SiteInRows]) -> SiteInRows:
    origin = sites[0].notch.origin if sites[0].notch else None
    numbers = [
        (each.rows, each.x, each.section, each.notch and replace(each.notch, origin=origin), each.larger)
        for each in sites
    ]
    rows, x, section, notch, larger = join_rows(numbers, [each.rows.size for each in sites])
    return SiteInRows(rows, np.hstack([each.cells for each in sites]), x, section, notch, larger)
