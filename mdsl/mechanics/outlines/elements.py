"""Boundary elements: where they lie, and Cauchy's integral over them."""

import numpy as np

from mdsl.arrays import Floats, Indices, Mask, Vectors
from mdsl.mechanics.outlines.arcs import NODES, ORDER, WEIGHTS, Arcs, even_parts
from mdsl.mechanics.outlines.figure import SMOOTH_TURN, WIDEST_SWEEP, Figure

# From the values at the Gauss points to the coefficients of 1, x, x² and so on.
TO_POWERS = np.linalg.inv(np.vander(NODES, increasing=True))
# The same to the coefficient of the highest Legendre polynomial.
TO_HIGHEST_TERM = np.linalg.inv(np.polynomial.legendre.legvander(NODES, ORDER - 1))[-1]
# An element is at most this many times as long as its distance from a corner, plus that corner's own size.
# The figures are not round, so that no common shape sits where rounding would decide a split.
_GRADING = 3.03
_AT_A_CORNER = 0.353
_CLEAR_CORNER = np.radians(71)
# Stress changes fastest at a corner, so an element there is cut at this share of its length.
_TOWARD_A_CORNER = 0.25
# Within this many half lengths of an element, Gauss's rule gives way to the closed form.
_NEAR = 4.03


class Elements:
    """Parts of a figure's arcs, in order: each lies on the arc `owner`, from the share `low` to `high`."""

    def __init__(self, figure: Figure, owner: Indices, low: Floats, high: Floats):
        self.figure, self.owner, self.low, self.high = figure, owner, low, high
        self.arcs = figure.arcs[owner].between(low, high)

    def split(self, chosen: Mask) -> "Elements":
        """Cut each chosen element in two. One at a corner is cut near it, and any other in the middle."""
        share = np.select([self.low == 0, self.high == 1], [_TOWARD_A_CORNER, 1 - _TOWARD_A_CORNER], 0.5)
        cut = (self.low + share * (self.high - self.low))[chosen]
        parent = np.repeat(np.arange(len(chosen)), 1 + chosen)
        low, high = self.low[parent], self.high[parent]
        first = np.searchsorted(parent, np.flatnonzero(chosen))
        high[first] = low[first + 1] = cut
        return Elements(self.figure, self.owner[parent], low, high)

    def corner_shares(self) -> Floats:
        """For an element at a sharp corner, its length over the clearance there. For any other, one."""
        figure, owner = self.figure, self.owner
        size = np.where(np.abs(figure.turn) > SMOOTH_TURN, figure.clearance, 0.0)
        at_start, at_end = size[owner], size[np.argsort(figure.previous)][owner]
        beside = np.maximum(at_start * (self.low == 0), at_end * (self.high == 1))
        shares: Floats = self.arcs.length / np.maximum(beside, self.arcs.length)
        return shares

    def at_outer_corners(self) -> tuple[Mask, Mask]:
        """Which elements start, and which end, at a sharp outer corner."""
        outer = self.figure.turn > _CLEAR_CORNER
        at_end = outer[np.argsort(self.figure.previous)]
        return outer[self.owner] & (self.low == 0), at_end[self.owner] & (self.high == 1)


def graded(figure: Figure) -> Elements:
    """Elements as short as the wall or fillet at each corner, which grow with the distance from it."""
    arcs = figure.arcs
    halves = 1 + (np.abs(arcs.sweep) / (2 * WIDEST_SWEEP)).astype(np.intp)
    elements = Elements(figure, *even_parts(2 * halves))
    size = _AT_A_CORNER * figure.clearance
    while True:
        length = elements.arcs.length
        distance = np.maximum(np.abs(elements.arcs.middle[:, None] - arcs.start) - length[:, None] / 2, 0)
        too_long = length > _GRADING * (distance + size).min(axis=1)
        if not too_long.any():
            return elements
        elements = elements.split(too_long)


def cauchy_weights(
    arcs: Arcs, targets: Vectors, lying_on: Indices | None = None, sensitivity: float = 1.0
) -> Vectors:
    """Weights, (targets, Gauss points), for the integral of f ds/(point - target) from the values of f.

    Near an element the polynomial through its values is integrated exactly, so an element may be far longer
    than the wall is thick. Where a target is `lying_on` an element, the principal value is taken.
    A `sensitivity` above one widens what counts as near, to make Gauss's rule at least that much more exact.
    """
    points, steps = arcs.quadrature
    lengths = np.abs(steps)
    weights: Vectors = points - targets[:, None, None]
    with np.errstate(divide="ignore", invalid="ignore"):
        np.divide(lengths, weights, out=weights)
    local = (targets[:, None] - arcs.middle) / arcs.half
    divisor = 1 + 1j * arcs.bend * local
    near = _NEAR * sensitivity ** (1 / (2 * ORDER - 2))
    target, element = np.nonzero(np.abs(local) < near * np.abs(divisor))
    divisor = divisor[target, element]
    x = local[target, element] / divisor
    # The integrals of t^n/(t - x) from -1 to 1, each from the one before.
    integrals = np.empty((ORDER, len(x)), complex)
    ratio = (x - 1) / (x + 1)
    angle = np.angle(ratio) if lying_on is None else np.angle(ratio) * (lying_on[target] != element)
    integrals[0] = np.log(np.abs(ratio)) + 1j * angle
    for power in range(1, ORDER):
        integrals[power] = x * integrals[power - 1] + 2 * (power % 2) / power
    shape = lengths / WEIGHTS * (1 - 1j * arcs.bend[:, None] * NODES) / arcs.half[:, None]
    weights[target, element] = (integrals / divisor).T @ TO_POWERS * shape[element]
    return weights.reshape(len(targets), -1)
