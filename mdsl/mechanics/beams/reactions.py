"""Reactions and internal loads along a part, on bare SI arrays.

Bending is solved in each plane as a force f and a couple c: (Fy, Mz) and (Fz, -My). Then the shear V
and moment m are those of the loads to the right of a section, m' = -V, and EI v'' = m in both.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mdsl.arrays import Floats, Indices, Mask, Numbers
from mdsl.mechanics.beams.layout import Layout, at_nodes, sum_from_right

# Shares of a cell's length, and their weights. They integrate a polynomial of the fifth degree exactly.
GAUSS_POINTS = ((0.5 - 0.15**0.5, 5 / 18), (0.5, 8 / 18), (0.5 + 0.15**0.5, 5 / 18))


class Spread(NamedTuple):
    """In each cell: the load per length at its right end, and what that gains for each metre to the left."""

    load: Floats
    taper: Floats

    def force(self, back: Numbers) -> Floats:
        """The load on the length `back` from each cell's right end."""
        return back * (self.load + back * self.taper / 2)

    def moment(self, back: Numbers) -> Floats:
        """The moment of that load about its own left end."""
        return back * back * (self.load / 2 + back * self.taper / 6)

    @property
    def is_loaded(self) -> Mask:
        loaded: Mask = (self.load != 0) | (self.taper != 0)
        return loaded


class Bending(NamedTuple):
    """In each cell: the shear and moment at its right end, and the load spread on it."""

    shear: Floats
    moment: Floats
    spread: Spread

    def shear_at(self, back: Numbers) -> Floats:
        """The shear at a distance `back` from each cell's right end."""
        return self.shear + self.spread.force(back)

    def moment_at(self, back: Numbers) -> Floats:
        return self.moment + back * self.shear + self.spread.moment(back)


class Rod(NamedTuple):
    """In each cell: the axial force or torque at its right end, and the load of that kind spread on it."""

    right: Floats
    spread: Spread

    def at(self, back: Numbers) -> Floats:
        """The value at a distance `back` from each cell's right end."""
        return self.right + self.spread.force(back)

    def mean(self, back: Numbers) -> Floats:
        """The mean over the length `back` from each cell's right end."""
        return self.right + back * (self.spread.load / 2 + back * self.spread.taper / 6)


def bend(layout: Layout, forces: Floats, couples: Floats, spread: Spread) -> Bending:
    """Internal loads from forces and couples at the nodes, and loads spread on the cells."""
    length = layout.length
    shear = sum_from_right(forces)[:-1] + sum_from_right(spread.force(length))
    gain = length * shear + spread.moment(length)
    return Bending(shear, sum_from_right(couples)[:-1] + sum_from_right(gain), spread)


def bending_reactions(
    layout: Layout, forces: Floats, couples: Floats, spread: Spread, fixed: Mask, inertia: Floats
) -> tuple[Floats, Floats]:
    """The force and couple that each rigid support puts on the shaft, in the order they were given.

    The stiffness method, with a whole span as one element and the slopes at the supports as unknowns.
    Loads and steps add no unknowns, so the equations stay well conditioned however close they lie.
    """
    applied = bend(layout, forces, couples, spread)
    by_x = np.argsort(layout.support_nodes, axis=0)
    nodes = np.take_along_axis(layout.support_nodes, by_x, axis=0)
    x = at_nodes(layout.x, nodes)
    leftmost = applied.moment_at(layout.length)[:1] + couples[:1]
    free_moment = at_nodes(np.concatenate([leftmost, applied.moment + couples[1:]]), nodes)
    total = forces.sum(axis=0) + spread.force(layout.length).sum(axis=0)

    # What the reactions add to the moment is linear in each span: find it on both sides of each support.
    left_of, right_of = np.zeros((2, *np.broadcast_shapes(free_moment.shape, inertia[:1].shape)))
    left_of[0] = total * (x[0] - layout.x[0]) - leftmost[0]
    if len(fixed) == 2 and not fixed.any():
        right_of[0] = left_of[0]
    elif len(fixed) > 1:
        spans = [
            _span(layout, applied, inertia, nodes[j : j + 2], free_moment[j : j + 2])
            for j in range(len(x) - 1)
        ]
        ends = _end_moments(spans, fixed[by_x], free_moment[0] + left_of[0], free_moment[-1])
        right_of[:-1], left_of[1:] = ends[:, 0] - free_moment[:-1], ends[:, 1] - free_moment[1:]

    edge = np.ones_like(left_of[:1])
    shear = np.concatenate([-total * edge, (right_of[:-1] - left_of[1:]) / np.diff(x, axis=0), 0 * edge])
    as_given = np.argsort(by_x, axis=0)
    couple = np.where(fixed[by_x], left_of - right_of, 0.0)
    return at_nodes(-np.diff(shear, axis=0), as_given), at_nodes(couple, as_given)


def _span(layout: Layout, applied: Bending, inertia: Floats, nodes: Indices, free_moment: Floats) -> Floats:
    """A span's stiffness terms (aa, ab, bb) and its end rotations when simply supported."""
    start, end = at_nodes(layout.x, nodes)
    weight = layout.cells_between(*nodes) * layout.length / inertia
    sums: list[Numbers] = [0.0] * 5
    for share, times in GAUSS_POINTS:
        back = share * layout.length
        b = (layout.x[1:] - start - back) / (end - start)
        a = 1 - b
        moment = applied.moment_at(back) - a * free_moment[0] - b * free_moment[1]
        terms = (a * a, a * b, b * b, moment * a, moment * b)
        sums = [old + times * (weight * term).sum(axis=0) for old, term in zip(sums, terms, strict=True)]
    aa, ab, bb, rotation_a, rotation_b = sums
    determinant = aa * bb - ab * ab
    return np.stack(
        np.broadcast_arrays(bb / determinant, -ab / determinant, aa / determinant, rotation_a, rotation_b)
    )


def _end_moments(spans: list[Floats], fixed: Mask, left: Floats, right: Floats) -> Floats:
    """The moments at both ends of each span, given those of the overhangs: (spans, 2, rows)."""
    aa, ab, bb, rotation_a, rotation_b = np.stack(spans, axis=1)
    held_a, held_b = -aa * rotation_a - ab * rotation_b, -ab * rotation_a - bb * rotation_b
    diagonal, load = np.zeros((2, len(spans) + 1, aa.shape[1]))
    diagonal[:-1] += aa
    diagonal[1:] += bb
    load[:-1] += held_a
    load[1:] -= held_b
    load[0] -= left
    load[-1] += right
    load = np.where(fixed, 0.0, load)
    coupling = np.where(fixed[:-1] | fixed[1:], 0.0, -ab)
    # The system is tridiagonal and positive definite, so it needs no pivoting.
    for j in range(len(spans)):
        ratio = coupling[j] / diagonal[j]
        diagonal[j + 1] -= ratio * coupling[j]
        load[j + 1] -= ratio * load[j]
    slope = load / diagonal
    for j in reversed(range(len(spans))):
        slope[j] -= coupling[j] * slope[j + 1] / diagonal[j]
    a, b = -slope[:-1], slope[1:]
    return np.stack([held_a + aa * a + ab * b, held_b + ab * a + bb * b], axis=1)


def rod_reactions(
    layout: Layout, loads: Floats, holders: list[int], stiffness: Floats, added_in_cells: Numbers
) -> Floats:
    """The reactions to axial loads or torques at the nodes, as (supports, rows). Only `holders` take any.

    `added_in_cells` strains the cells too, but needs no reaction for equilibrium.
    """
    total = loads.sum(axis=0, keepdims=True)
    shares = -total
    if len(holders) > 1:
        by_x = np.argsort(layout.node_of[holders], axis=0)
        nodes = np.take_along_axis(layout.node_of[holders], by_x, axis=0)
        carried = sum_from_right(loads)[:-1] + added_in_cells
        added = [-total[0]]
        for first, last in pairwise(nodes):
            compliance = layout.cells_between(first, last) * layout.length / stiffness
            added.append(-(carried * compliance).sum(axis=0) / compliance.sum(axis=0))
        in_order = -np.diff(np.stack(np.broadcast_arrays(*added, 0.0)), axis=0)
        shares = at_nodes(in_order, np.argsort(by_x, axis=0))
    reactions = np.zeros((len(layout.support_nodes), shares.shape[1]))
    reactions[holders] = shares
    return reactions
