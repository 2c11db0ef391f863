"""Polynomials along a part, with terms of their own in each cell and row."""

from functools import reduce
from itertools import zip_longest

import numpy as np

from mdsl.arrays import Floats, Indices, Numbers
from mdsl.calculation.rows import is_zero
from mdsl.mechanics.beams.layout import in_rows, sum_from_left
from mdsl.mechanics.beams.reactions import Spread

# In each cell, the terms of a polynomial in the distance from its left end, lowest power first.
Polynomial = tuple[Floats, ...]


def value_at(terms: Polynomial, ahead: Numbers) -> Floats:
    value = np.zeros(())
    for term in reversed(terms):
        value = value * ahead + term
    return value


def derivative(terms: Polynomial) -> Polynomial:
    return tuple(power * term for power, term in enumerate(terms))[1:]


def integral(terms: Polynomial, length: Floats) -> tuple[Floats, Polynomial]:
    """The integral from the part's left end: its value at each node, and its higher terms in each cell."""
    higher = tuple(term / power for power, term in enumerate(terms, 1))
    return sum_from_left(length * value_at(higher, length)), higher


def force_terms(at_right: Floats, spread: Spread, length: Floats) -> Polynomial:
    """A shear, axial force or torque, from its value at each cell's right end."""
    if is_zero(spread.is_loaded):
        return (at_right,)
    return at_right + spread.force(length), -spread.load - spread.taper * length, spread.taper / 2


def added(*polynomials: Polynomial) -> Polynomial:
    return tuple(reduce(np.add, terms) for terms in zip_longest(*polynomials, fillvalue=np.zeros((1, 1))))


def scaled(terms: Polynomial, factor: Floats) -> Polynomial:
    """No terms at all where the factor is zero."""
    return () if is_zero(factor) else tuple(factor * term for term in terms)


def roots(constant: Floats, linear: Floats, square: Floats) -> tuple[Floats, Floats]:
    """Where a quadratic is zero. A root that does not exist gives some other finite place."""
    root = np.sqrt(np.maximum(linear**2 - 4 * square * constant, 0))
    half = -(linear + np.copysign(root, linear)) / 2
    return constant / np.where(half == 0, np.inf, half), half / np.where(square == 0, np.inf, square)


def value_in_rows(terms: Polynomial, cells: Indices, rows: Indices, ahead: Floats) -> Floats:
    return value_at(tuple(in_rows(term, cells, rows) for term in terms), ahead)
