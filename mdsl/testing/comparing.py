"""Comparing values, with a complaint that says which differ."""

import numpy as np

from mdsl.units.registry import Numbers


def expect(found: Numbers, expected: Numbers, tolerance: float, complaint: str, scale: Numbers = 0) -> None:
    if not np.allclose(found, expected, rtol=tolerance, atol=tolerance * scale):
        found, expected = np.broadcast_arrays(found, expected)
        worst = np.argmax(~np.isclose(found, expected, rtol=tolerance, atol=tolerance * scale))
        raise AssertionError(
            f"{complaint}: {found.flat[worst]:.6g} where {expected.flat[worst]:.6g} is expected"
        )
