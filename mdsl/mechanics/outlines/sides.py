"""Integrals over an outline, and cuts across it, from its sides alone."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mdsl.arrays import Floats, Mask, Numbers, Vectors
from mdsl.mechanics.outlines.arcs import Arcs, even_parts
from mdsl.mechanics.outlines.figure import WIDEST_SWEEP

# The nodes and weights of Gauss's rule.
_GAUSS_FOR_A_CUT = np.polynomial.legendre.leggauss(7)
_GAUSS_FOR_A_CURVE = np.polynomial.legendre.leggauss(32)
_ROUNDING = 1e-9


class Crossings(NamedTuple):
    """The stretches of material along a cut, on the last axis: where each starts and ends, and dz/dy there.

    Rows with fewer stretches than others are filled up with NaN. On a curved side of an outline that is not
    convex the slope is given as zero, since a fillet's grows without limit as it meets a flange.
    """

    start: Floats
    end: Floats
    start_slope: Floats
    end_slope: Floats

    @property
    def width(self) -> Floats:
        total: Floats = np.nansum(self.end - self.start, axis=-1)
        return total


@dataclass(frozen=True)
class Sides:
    """Closed loops of arcs with the material on their left, in metres from the centroid.

    `middle`, `half` and `bend` are as in `Arcs`, with the shape (sides,) or (rows, sides).
    """

    middle: Vectors
    half: Vectors
    bend: Floats

    @staticmethod
    def between(start: Vectors, end: Vectors, sweep: Floats) -> "Sides":
        """Wide arcs are divided, which keeps Gauss's rule exact on each part."""
        widest = np.abs(sweep).reshape(-1, sweep.shape[-1]).max(axis=0)
        owner, low, high = even_parts(1 + (widest / WIDEST_SWEEP).astype(np.intp))
        arcs = Arcs(start[..., owner], end[..., owner], sweep[..., owner]).between(low, high)
        return Sides(arcs.middle, arcs.half, arcs.bend)

    def turned(self) -> "Sides":
        """A quarter turn that brings +z to +y, and +y to -z."""
        return Sides(-1j * self.middle, -1j * self.half, self.bend)

    def _at(self, x: Numbers) -> tuple[Vectors, Vectors]:
        """The point at x, from -1 to 1, on each side, and its rate of change with x."""
        divisor = 1 - 1j * self.bend * x
        return self.middle + self.half * x / divisor, self.half / divisor**2

    def _is_convex(self) -> Mask:
        """Each side is compared with the next two, since a sharp corner may be a side of no length."""
        turns = [(np.roll(self.half, -step, axis=-1) * self.half.conj()).imag for step in (1, 2)]
        least = -_ROUNDING * np.abs(self.half).max(axis=-1, keepdims=True) ** 2
        bulges = self.bend * np.abs(self.half) ** 2
        return np.asarray(np.all([each >= least for each in (*turns, bulges)], axis=(0, -1)))

    def _meetings(self, level: Numbers) -> Floats:
        """The two x at which each side may meet y = `level`, or NaN."""
        above = self.middle.real - np.asarray(level)[..., None]
        square, linear = above * self.bend**2 - self.bend * self.half.imag, self.half.real
        with np.errstate(all="ignore"):
            root = -(linear + np.copysign(np.sqrt(linear**2 - 4 * square * above), linear)) / 2
            x = np.array([root / square, above / root])
        return np.where(np.abs(x) < 1, x, np.nan)

    def crossings(self, level: Numbers) -> Crossings:
        """Where y = `level` runs through material. The level must not pass through the end of a side."""
        with np.errstate(all="ignore"):
            points, rates = (np.concatenate(list(each), axis=-1) for each in self._at(self._meetings(level)))
            follows = (np.abs(self.bend) < _ROUNDING) | self._is_convex()[..., None]
            slopes = np.where(np.concatenate([follows, follows], axis=-1), rates.imag / rates.real, 0.0)
        most = max(1, int(np.isfinite(points).sum(axis=-1).max()) // 2)
        order = np.argsort(points.imag, axis=-1)[..., : 2 * most]
        z, slope = (np.take_along_axis(each, order, axis=-1) for each in (points.imag, slopes))
        return Crossings(z[..., ::2], z[..., 1::2], slope[..., ::2], slope[..., 1::2])

    def first_moments(self, level: Numbers) -> tuple[Floats, Floats]:
        """The integrals of y dA and of z dA over all that lies above y = `level`."""
        first, second = np.sort(np.nan_to_num(self._meetings(level), nan=1.0), axis=0)
        cut, total = np.asarray(level)[..., None], np.zeros((2, *first.shape))
        for low, high in ((-1.0, first), (first, second), (second, 1.0)):
            for node, weight in zip(*_GAUSS_FOR_A_CUT, strict=True):
                point, rate = self._at((low + high + node * (high - low)) / 2)
                # Green's theorem in dy, to which the cut itself adds nothing.
                strip = -point.imag * rate.real * weight * (high - low) / 2 * (point.real > cut)
                total += [strip * point.real, strip * point.imag / 2]
        about_z, about_y = total.sum(axis=-1)
        return about_z, about_y

    def curved_moments(self, radius: Numbers) -> tuple[Floats, Floats, Floats]:
        """The integrals of z², y² and y z, each over 1 - y/`radius`."""
        centre = np.asarray(radius)[..., None]
        total = np.zeros((3, *np.broadcast_shapes(self.middle.shape, centre.shape)))
        for node, weight in zip(*_GAUSS_FOR_A_CURVE, strict=True):
            # The sine crowds the nodes at the ends, one of which may be close to the centre of curvature.
            point, rate = self._at(np.sin(np.pi / 2 * node))
            y, z = point.real, point.imag
            strip = -z * rate.real * weight * np.pi / 2 * np.cos(np.pi / 2 * node) / (1 - y / centre)
            total += [strip * z * z / 3, strip * y * y, strip * y * z / 2]
        about_y, about_z, product = total.sum(axis=-1)
        return about_y, about_z, product
