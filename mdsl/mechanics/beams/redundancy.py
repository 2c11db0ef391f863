"""Redundant reactions where bearings give, the part shears, or its two planes bend together.

The reactions of rigid supports are in equilibrium already. To them are added those self-balanced moments,
linear in each span, that make the complementary energy least.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mdsl.arrays import Floats, Indices, Mask
from mdsl.calculation.rows import blocks, take
from mdsl.mechanics.beams.layout import Layout, at_nodes
from mdsl.mechanics.beams.reactions import GAUSS_POINTS, Bending

# The most matrix entries to hold in memory at a time.
_ENTRIES_AT_ONCE = 1_000_000


class Flexibility(NamedTuple):
    """How a part gives, times E. The planes are numbered 0 for y and 1 for z.

    `bending[p][q]` is the curvature in plane p from a unit moment in plane q, and `shear[p]` the shear
    strain from a unit force; both are (cells, rows). `supports` is the movement of each from a unit force.
    """

    bending: tuple[tuple[Floats, Floats], tuple[Floats, Floats]]
    shear: tuple[Floats, Floats]
    supports: Floats

    def curvature(self, plane: int, moments: Sequence[Floats]) -> Floats:
        """In one plane, from the moments in both."""
        from_y, from_z = self.bending[plane]
        return from_y * moments[0] + from_z * moments[1]


def redistribution(
    layout: Layout, planes: Sequence[Bending], forces: Sequence[Floats], fixed: Mask, gives: Flexibility
) -> tuple[Floats, Floats]:
    """What to add to the forces and the couples of the supports, each as (planes, supports, rows).

    `planes` and `forces` are the internal loads and the supports' forces of any solution in equilibrium.
    """
    by_x = np.argsort(layout.support_nodes, axis=0)
    nodes = np.take_along_axis(layout.support_nodes, by_x, axis=0)
    spans = len(fixed) - 1
    structure = (*gives.bending[0], *gives.bending[1], *gives.shear, gives.supports, layout.x)
    # Where rows differ only in their loads, one matrix serves them all.
    designs = max(each.shape[1] for each in structure)
    rows = max(designs, *(each.shape[1] for each in (*forces, *(plane.moment for plane in planes))))

    def by_row(values: Floats, count: int) -> Floats:
        return np.broadcast_to(values, (len(values), count)).T

    flexibility, rotation = np.zeros((designs, spans, 2, 2, 2, 2)), np.zeros((rows, spans, 2, 2))
    for span in range(spans):
        _add_span(layout, nodes[span : span + 2], planes, gives, flexibility[:, span], rotation[:, span])
    length = by_row(np.diff(at_nodes(layout.x, nodes), axis=0), designs)
    springs = by_row(at_nodes(gives.supports, by_x), designs)
    built_in = np.broadcast_to(fixed[by_x].T, (designs, spans + 1))
    held = np.stack([by_row(at_nodes(each, by_x), rows) for each in forces], axis=-1)
    at_once = rows if designs == 1 else max(1, _ENTRIES_AT_ONCE // (4 * spans) ** 2)
    arrays = (flexibility, rotation, length, springs, held, built_in)
    by_block = [_end_moments(*take(arrays, block)) for block in blocks(rows, at_once)]
    left, right = np.concatenate(by_block).transpose(2, 3, 1, 0)
    before, after = ((0, 0), (1, 0), (0, 0)), ((0, 0), (0, 1), (0, 0))
    shear = (left - right) / length.T
    added_forces = np.pad(shear, before) - np.pad(shear, after)
    added_couples = (np.pad(right, before) - np.pad(left, after)) * built_in.T
    as_given = np.broadcast_to(np.argsort(by_x, axis=0), added_forces.shape)
    return np.take_along_axis(added_forces, as_given, 1), np.take_along_axis(added_couples, as_given, 1)


def _add_span(
    layout: Layout,
    nodes: Indices,
    planes: Sequence[Bending],
    gives: Flexibility,
    flexibility: Floats,
    rotation: Floats,
) -> None:
    """Add up a span's end rotations, as (rows, end, plane): from unit end moments, and from the loads."""
    start, end = at_nodes(layout.x, nodes)
    inside = layout.cells_between(*nodes) * layout.length
    unit_shear = (1 / (end - start), -1 / (end - start))
    for share, weight in GAUSS_POINTS:
        back, dx = share * layout.length, weight * inside
        along = (layout.x[1:] - start - back) / (end - start)
        unit_moment, moments = (1 - along, along), [each.moment_at(back) for each in planes]
        for side, plane in np.ndindex(2, 2):
            bent, sheared = dx * unit_moment[side], dx * unit_shear[side] * gives.shear[plane]
            turned = bent * gives.curvature(plane, moments) + sheared * planes[plane].shear_at(back)
            rotation[:, side, plane] += turned.sum(axis=0)
            for other_side, other in np.ndindex(2, 2):
                turned = bent * gives.bending[plane][other] * unit_moment[other_side]
                if other == plane:
                    turned = turned + sheared * unit_shear[other_side]
                flexibility[:, side, plane, other_side, other] += turned.sum(axis=0)


def _in_both_planes(matrices: Floats) -> Floats:
    return np.asarray(np.kron(matrices, np.eye(2)), dtype=float)


def _end_moments(
    flexibility: Floats, rotation: Floats, length: Floats, springs: Floats, held: Floats, built_in: Mask
) -> Floats:
    """The moments to add, as (rows, spans, end, plane). Each argument has its rows, or one for all, first."""
    rows, spans = length.shape
    size, span = 4 * spans, np.arange(spans)
    # The force on each support from a unit moment at each end of each span.
    levers = np.zeros((rows, spans + 1, spans, 2))
    levers[:, span + 1, span] = np.array([1, -1]) / length[:, :, None]
    levers[:, span, span] = -levers[:, span + 1, span]
    levers = _in_both_planes(levers.reshape(rows, spans + 1, -1))
    movement = levers.transpose(0, 2, 1) * np.repeat(springs, 2, axis=1)[:, None]
    matrix = movement @ levers
    for each in span:
        own = slice(4 * each, 4 * each + 4)
        matrix[:, own, own] += flexibility[:, each].reshape(rows, 4, 4)
    gap = rotation.reshape(-1, size, 1) + movement @ held.reshape(len(held), -1, 1)

    # Each side of a fixed support has its own unknown. An inner bearing has one for both, an outer one none.
    is_unknown = np.stack([built_in[:, :-1] | (span > 0), built_in[:, 1:]], axis=-1).reshape(rows, -1)
    ties = is_unknown[:, None] * np.eye(2 * spans)
    ties[:, 2 * span[1:] - 1, 2 * span[1:]] = ~built_in[:, 1:-1]
    ties = _in_both_planes(ties)
    unused = np.repeat(~is_unknown, 2, axis=1)[:, None] * np.eye(size)
    gathered = ties.transpose(0, 2, 1)
    loads = -gathered @ gap
    # A single matrix takes the loads of all rows as its columns.
    loads = loads.T if rows == 1 else loads
    unknowns = ties @ np.linalg.solve(gathered @ matrix @ ties + unused, loads)
    moments: Floats = (unknowns.T if rows == 1 else unknowns).reshape(-1, spans, 2, 2)
    return moments
