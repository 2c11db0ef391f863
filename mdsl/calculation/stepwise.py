"""Rounding and tables of keys, on bare numbers. Any of the numbers may be an array of rows."""

from collections.abc import Sequence

import numpy as np

from mdsl.arrays import Floats, Mask

# The relative tolerance of a comparison: 1 in equals 25.4 mm, though their floats differ.
EQUAL = 1e-12


def equal(first: Floats, second: Floats) -> Mask:
    return np.isclose(first, second, rtol=EQUAL, atol=0)


def total(*values: Floats) -> Floats:
    return sum(values[1:], values[0])


def _snapped(count: Floats) -> Floats:
    """A count that misses a whole number only by rounding error is that number."""
    whole = np.round(count)
    return np.where(equal(count, whole), whole, count)


def upward(count: Floats) -> Floats:
    return np.ceil(_snapped(count))[()]


def downward(count: Floats) -> Floats:
    return np.floor(_snapped(count))[()]


def nearest(count: Floats) -> Floats:
    """A half goes away from zero, as it does by hand and in a spreadsheet."""
    whole: Floats = np.sign(count) * downward(np.abs(count) + 0.5)
    return whole


def look_up(x: Floats, keys: Sequence[Floats], values: Sequence[Floats]) -> Floats:
    """The value at the first key that is not below x. The keys rise, and x is not past the last."""
    result = np.asarray(values[-1])
    for key, value in zip(reversed(keys), reversed(values), strict=True):
        result = np.where((x <= key) | equal(x, key), value, result)
    return result[()]


def interpolate(x: Floats, keys: Sequence[Floats], values: Sequence[Floats]) -> Floats:
    """Linear between the keys, which rise and have x among them."""
    result = np.asarray(values[0])
    for start in range(len(keys) - 1):
        share = np.minimum((x - keys[start]) / (keys[start + 1] - keys[start]), 1)
        result = np.where(share > 0, (1 - share) * values[start] + share * values[start + 1], result)
    return result[()]
