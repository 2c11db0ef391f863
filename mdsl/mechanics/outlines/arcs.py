"""Circular arcs and straight lines, many at once."""

from functools import cached_property

import numpy as np

from mdsl.arrays import Floats, Indices, Mask, Numbers, Vectors

# Gauss's rule on each arc.
ORDER = 5
NODES, WEIGHTS = np.polynomial.legendre.leggauss(ORDER)
# Stands in for the sweep of a straight line in a divisor.
_NEARLY_STRAIGHT = 1e-30
_ROUNDING = 1e-9


class Arcs:
    """Arcs from `start` to `end`, whose heading turns by `sweep` radians. With no sweep, an arc is straight.

    Each is the curve `middle + half x/(1 - i bend x)` for x from -1 to 1. That map has a simple inverse,
    so crossings and Cauchy's integral have one closed form for arcs and lines alike.
    """

    def __init__(self, start: Vectors, end: Vectors, sweep: Floats):
        self.start, self.end, self.sweep = start, end, sweep
        self.bend = np.tan(sweep / 4)
        self.half = (end - start) * (1 + self.bend**2) / 2
        self.middle = (start + end) / 2 - 0.5j * self.bend * (end - start)

    def __len__(self) -> int:
        return len(self.start)

    def __getitem__(self, chosen: Indices | Mask | slice) -> "Arcs":
        return Arcs(self.start[chosen], self.end[chosen], self.sweep[chosen])

    @staticmethod
    def joined(groups: "list[Arcs]") -> "Arcs":
        starts, ends, sweeps = zip(*((each.start, each.end, each.sweep) for each in groups), strict=True)
        return Arcs(np.concatenate(starts), np.concatenate(ends), np.concatenate(sweeps))

    @cached_property
    def length(self) -> Floats:
        return np.abs(self.end - self.start) / _chord_over_arc(self.sweep)

    def at(self, share: Numbers) -> Vectors:
        """The point at this share of each arc's length."""
        stretch = share * _chord_over_arc(self.sweep * share) / _chord_over_arc(self.sweep)
        turn = np.exp(0.5j * self.sweep * (share - 1))
        point: Vectors = self.start + (self.end - self.start) * stretch * turn
        return point

    def heading(self, share: Numbers) -> Vectors:
        unit: Vectors = self.half / np.abs(self.half) * np.exp(1j * self.sweep * (share - 0.5))
        return unit

    def between(self, low: Floats, high: Floats) -> "Arcs":
        """The part of each arc between two shares of its length."""
        return Arcs(self.at(low), self.at(high), self.sweep * (high - low))

    @cached_property
    def quadrature(self) -> tuple[Vectors, Vectors]:
        """The Gauss points, and the step along the arc that each stands for. Both are (arcs, ORDER)."""
        divisor = 1 - 1j * self.bend[:, None] * NODES
        half = self.half[:, None]
        return self.middle[:, None] + half * NODES / divisor, WEIGHTS * half / divisor**2

    def nearest(self, points: Vectors) -> tuple[Floats, Floats]:
        """How far along each arc its nearest place to each point is, and the distance: (points, arcs)."""
        local = (points[:, None] - self.middle) / self.half
        sweep = np.where(self.sweep == 0, _NEARLY_STRAIGHT, self.sweep)
        share = np.clip(0.5 + np.angle(1 + 2j * np.tan(sweep / 4) * local) / sweep, 0, 1)
        return share, np.abs(self.at(share) - points[:, None])

    def encloses(self, points: Vectors) -> Mask:
        """Whether the closed loops of these arcs wind round each point."""
        local = (points[:, None] - self.middle) / self.half
        divisor = 1 + 1j * self.bend * local
        angles = np.angle((local - divisor) * np.conj(local + divisor)) + self.sweep / 2
        inside: Mask = np.abs(angles.sum(axis=1)) > np.pi
        return inside

    def meetings(self, other: "Arcs") -> Floats:
        """The x on each arc where each of `other` crosses or touches it, or NaN: (2, arcs, other)."""
        half, bend = self.half[:, None], 1j * self.bend[:, None]
        # The point t of the other arc has x = (a + b t)/(c + d t), which is real where they meet.
        a = (other.middle - self.middle[:, None]) / half
        b = other.half / half - 1j * other.bend * a
        c, d = 1 + bend * a, bend * b - 1j * other.bend
        square, constant = (b * d.conj()).imag, (a * c.conj()).imag
        linear = (a * d.conj() + b * c.conj()).imag
        discriminant = linear**2 - 4 * square * constant
        root = -(linear + np.copysign(np.sqrt(np.maximum(discriminant, 0)), linear)) / 2
        with np.errstate(all="ignore"):
            t = np.array([root / square, constant / root])
            x = (a + b * t) / (c + d * t)
            meet = (
                (np.abs(t) < 1 + _ROUNDING) & (np.abs(x.real) < 1 + _ROUNDING) & (np.abs(x.imag) < _ROUNDING)
            )
        return np.where(meet, x.real, np.nan)

    def reach(self, directions: Vectors) -> Floats:
        """How far the arcs extend in each of these unit directions."""
        sweep = np.where(self.sweep == 0, _NEARLY_STRAIGHT, self.sweep)
        across = 1j * np.sign(sweep) * directions[:, None]
        crest = self.at(np.clip(0.5 + np.angle(across / self.half) / sweep, 0, 1))
        ends = np.broadcast_to(self.start, crest.shape)
        farthest: Floats = (np.hstack([crest, ends]) * directions[:, None].conj()).real.max(axis=1)
        return farthest


def _chord_over_arc(sweep: Floats) -> Floats:
    half = np.where(sweep == 0, _NEARLY_STRAIGHT, sweep / 2)
    return np.sin(half) / half


def even_parts(counts: Indices) -> tuple[Indices, Floats, Floats]:
    """Cut arcs into this many equal parts each: every part's arc, and its shares at start and end."""
    owner = np.repeat(np.arange(len(counts)), counts)
    place = np.arange(len(owner)) - np.searchsorted(owner, owner)
    return owner, place / counts[owner], (place + 1) / counts[owner]
