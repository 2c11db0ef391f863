"""The beam formula VQ/(Ib) on an outline with straight sides."""

import numpy as np

from mdsl.arrays import Floats, Vectors


def moment_over_width(starts: Vectors, ends: Vectors, level: Floats) -> Floats:
    """Q/b across a cut at y = `level`, or zero beyond the section. The sides lie along the last axis."""
    level = level[..., None]
    rise = ends.real - starts.real
    slope = (ends.imag - starts.imag) / np.where(rise == 0, 1.0, rise)
    low, high = np.maximum(starts.real, level), np.maximum(ends.real, level)
    z_at_zero = starts.imag - slope * starts.real
    first_moment = -np.sum(z_at_zero * (high**2 - low**2) / 2 + slope * (high**3 - low**3) / 3, axis=-1)
    sense = (starts.real > level).astype(float) - (ends.real > level)
    width = np.sum(sense * (z_at_zero + slope * level), axis=-1)
    ratio: Floats = first_moment / np.where(width > 0, width, np.inf)
    return ratio
