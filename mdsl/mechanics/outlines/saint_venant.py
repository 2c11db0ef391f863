"""The shear stresses of torsion and flexure, by boundary elements.

Each stress field is a polynomial with the right divergence and curl, plus the gradient of a harmonic function
that stops any stress from crossing the outline. The conjugate of that gradient is analytic, so Cauchy's
formula ties its unknown part along the outline to its known part across it.
"""

import numpy as np

from mdsl.arrays import Floats, Vectors
from mdsl.mechanics.outlines.arcs import NODES, ORDER, WEIGHTS
from mdsl.mechanics.outlines.elements import TO_HIGHEST_TERM, TO_POWERS, Elements, cauchy_weights, graded
from mdsl.mechanics.outlines.figure import Figure, Moments, OutlineError

# For a material that gives no nu.
POISSON = 0.3

# The estimated error, as a share of the peak stress, at which refining stops.
TOLERANCE = 0.004
# Past this length of wall over its thickness, errors in torsion count for more.
_SLENDER = 30
# They no longer do once cutting the rough elements changes J and the peak stress by less than these shares.
_SETTLED_J, _SETTLED_PEAK = 5e-4, 1e-3
# From the values at the Gauss points to those at even steps along an element.
_TO_SAMPLES = np.vander(np.linspace(-1, 1, 17), ORDER, increasing=True) @ TO_POWERS
# Scales the estimate for a curved element to the error that it gives in J of a slit tube.
_CURVE_LEAK = 2.0
_MOST_ELEMENTS = 900
_MOST_REFINEMENTS = 8
# The weights for this many points fit the processor's cache.
_TARGETS_AT_ONCE = 64
# An outline whose estimated error stays above this share of the peak stress is refused.
_USELESS_ERROR = 1.0
_TOO_FINE = ("the outline has too much fine detail to solve", "leave out its smallest features")
# From the values at the Gauss points, each times its weight, to the integral up to each point.
_POWERS = np.arange(1, ORDER + 1)
_RUNNING_SUM = (NODES[:, None] ** _POWERS - (-1.0) ** _POWERS) / _POWERS @ TO_POWERS / WEIGHTS


class Solution:
    """Five stress fields: of a unit T; of unit Vy and Vz with nu = 0; and what nu/(1 + nu) adds to those two.

    `on_outline` holds them at the Gauss points, as (elements, ORDER, 5). Vy and Vz act at `shear_centre`,
    which is measured from the centroid. `errors` estimates each element's error as a share of the peak.
    """

    def __init__(self, elements: Elements, moments: Moments, earlier: "Solution | None" = None):
        self.elements, self.moments = elements, moments
        points, steps = (each.ravel() for each in elements.arcs.quadrature)
        self._points, self._steps = points - moments.centroid, steps
        self._gradients = np.array([moments.gradient(1), moments.gradient(1j)])
        # An error leaks shear flow along a wall or across a slit, and counts for more the thinner they are.
        wall_ratio = np.abs(steps).sum() ** 2 / (4 * moments.area)
        self._sensitivity = max(1.0, wall_ratio * elements.figure.slit_ratio / _SLENDER)
        heading = (steps / np.abs(steps))[:, None]
        polynomial = self._polynomial(self._points) * heading.conj()
        # The harmonic part's stress along the outline, plus i times its stress outward.
        self._density = self._along_outline(polynomial.imag) + 1j * polynomial.imag
        along = self._density.real + polynomial.real
        # Rellich's identity gives J from the outline alone.
        self.J = float(np.sum(along[:, 0] ** 2 * (self._points.conj() * steps).imag) / 4)
        self._mixture, self.shear_centre = self._through_shear_centre(along)
        along = along @ self._mixture
        self.on_outline: Vectors = (along * heading).reshape(-1, ORDER, 5)
        usual = np.column_stack([along[:, 0], along[:, 1:3] + POISSON / (1 + POISSON) * along[:, 3:]])
        # The highest term of an element's polynomial is about what the terms after it would add.
        highest = np.abs(TO_HIGHEST_TERM @ usual.reshape(-1, ORDER, 3)) / np.abs(usual).max(axis=0)
        self._torsion_peak = float(np.abs(along[:, 0].reshape(-1, ORDER) @ _TO_SAMPLES.T).max())
        if earlier is None or not self._agrees_with(earlier):
            highest[:, 0] *= self._sensitivity
        # No polynomial fits the stress at a sharp corner, but it is low there, and the error shrinks with it.
        unfitted = highest.max(axis=1) * elements.corner_shares()
        self.errors: Floats = np.maximum(unfitted, self._sensitivity * self._curve_errors())

    def _curve_errors(self) -> Floats:
        """The shear flow that each curved element leaks in torsion, over the peak stress times the mean wall.

        In a thin open wall the two parts of the stress nearly cancel, so a polynomial that follows each part
        round a curve closely can still spoil their sum, and the highest term does not show it.
        """
        arcs, wall = self.elements.arcs, 2 * self.moments.area / np.abs(self._steps).sum()
        harmonic = np.abs(self._density[:, 0]).reshape(-1, ORDER).max(axis=1)
        leaks = _CURVE_LEAK * np.abs(arcs.bend) ** ORDER * harmonic * arcs.length
        errors: Floats = leaks / (abs(self.J) * self._torsion_peak * wall)
        return errors

    def _agrees_with(self, earlier: "Solution") -> bool:
        peak_change = abs(self._torsion_peak / earlier._torsion_peak - 1)
        return abs(self.J / earlier.J - 1) < _SETTLED_J and peak_change < _SETTLED_PEAK

    def _polynomial(self, points: Vectors) -> Vectors:
        """(points, 5). The first field is that of a unit rate of twist times G."""
        y, z = points.real[:, None], points.imag[:, None]
        a, b = self._gradients.real / 2, self._gradients.imag / 2
        return np.hstack([1j * points[:, None], -a * y * y - 1j * b * z * z, a * z * z + 1j * b * y * y])

    def _along_outline(self, outward: Floats) -> Floats:
        points, lengths = self.elements.arcs.quadrature[0].ravel(), np.abs(self._steps)
        count, factor = len(points), self._steps / lengths / (np.pi * 1j)
        element = np.arange(count) // ORDER
        matrix, known = np.eye(count), np.empty_like(outward)
        for first in range(0, count, _TARGETS_AT_ONCE):
            rows = slice(first, first + _TARGETS_AT_ONCE)
            weights = cauchy_weights(self.elements.arcs, points[rows], element[rows], self._sensitivity)
            weights *= factor[rows, None]
            matrix[rows] -= weights.real
            known[rows] = -np.ascontiguousarray(weights.imag) @ outward
        # Warping comes back to its own value round each opening, which fixes the flow round it.
        loop = self.elements.figure.loop[self.elements.owner][element]
        for opening in range(1, loop[-1] + 1):
            own = slice(*np.searchsorted(loop, [opening, opening + 1]))
            matrix[own, own] += lengths[own] / lengths[own].sum()
        return np.linalg.solve(matrix, known).astype(np.float64, copy=False)

    def _through_shear_centre(self, along: Floats) -> tuple[Floats, complex]:
        """The shear centre, and the mixture of the raw fields that puts Vy and Vz there for any nu."""
        points, steps = self._points, self._steps
        square = np.abs(points) ** 2
        # By Stokes, a field's torque is r²/2 times its stress round the outline, less r²/2 times its curl.
        torques = (square / 2 * np.abs(steps)) @ along[:, 1:]
        third_moment = np.sum(square * points * (points.conj() * steps).imag) / 5
        torques[2:] -= (third_moment.conj() * self._gradients).imag / 2
        usual = torques[:2] + POISSON / (1 + POISSON) * torques[2:]
        mixture = np.eye(5)
        mixture[0] = np.concatenate([[1], usual - torques[:2], -torques[2:]]) / self.J
        return mixture, complex(usual[1], -usual[0])

    def inside(self, points: Vectors) -> Vectors:
        """The five fields at points within the material, given from the centroid: (points, 5)."""
        weights = cauchy_weights(self.elements.arcs, points + self.moments.centroid)
        # Dividing by the same integral of 1, rather than by 2 pi i, cancels the error close to the outline.
        analytic = weights @ self._density / (weights @ (self._steps / np.abs(self._steps)))[:, None]
        fields: Vectors = (analytic.conj() + self._polynomial(points)) @ self._mixture
        return fields

    def warping_constant(self) -> float:
        """Cw. With an opening, where it adds little to the stiffness in torsion, it is taken as zero."""
        if self.elements.figure.loop[-1]:
            return 0.0
        points, steps, moments = self._points, self._steps, self.moments

        def running(terms: Vectors) -> Vectors:
            by_element = terms.reshape(-1, ORDER)
            totals = by_element.sum(axis=1, keepdims=True)
            sums: Vectors = by_element @ _RUNNING_SUM.T + np.cumsum(totals, axis=0) - totals
            return sums.ravel()

        def over_area(antiderivative: Vectors) -> float:
            """The real part of an integral over the area, from its antiderivative in the conjugate point."""
            return float(np.sum(antiderivative * steps).imag / 2)

        slope, lengths = self._density[:, 0], np.abs(steps)
        # The warping function is the real part of this analytic one.
        analytic = running((slope - np.average(slope, weights=lengths)) * lengths)
        analytic -= np.average(analytic, weights=lengths)
        mirrored = points.conj()
        square = over_area(analytic * (running(analytic * steps).conj() + analytic * mirrored)) / 2
        mean = over_area(analytic * mirrored)
        first = complex(
            over_area(analytic * mirrored * (points + mirrored / 2) / 2),
            over_area(analytic * mirrored * (points - mirrored / 2) / 2j),
        )
        plane = mean**2 / moments.area + (moments.gradient(first).conjugate() * first).real
        return max(square - plane, 0.0)


def solve(figure: Figure) -> Solution:
    """Cut the elements with too large an error until none is left, or no more can be afforded."""
    elements, moments = graded(figure), figure.moments
    if len(elements.arcs) > _MOST_ELEMENTS:
        raise OutlineError(*_TOO_FINE)
    solution = Solution(elements, moments)
    for _ in range(_MOST_REFINEMENTS):
        rough = solution.errors > TOLERANCE
        if not rough.any() or len(rough) + rough.sum() > _MOST_ELEMENTS:
            break
        solution = Solution(solution.elements.split(rough), moments, solution)
    if solution.J <= 0 or solution.errors.max() > _USELESS_ERROR:
        raise OutlineError(*_TOO_FINE)
    return solution
