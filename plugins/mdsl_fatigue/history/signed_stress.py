"""The signed von Mises stress at one point through a history, on bare arrays in SI units."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from mdsl.plugin import Floats, Numbers, Q, Stress, si
from mdsl_fatigue.stress.components import NORMAL, SHEAR

# Each component that is not zero, with one value for each instant.
Tensor = Mapping[str, Floats]

# Principal stresses that cancel to this share of the von Mises stress are a pure shear, which has no sign.
_PURE_SHEAR = 1e-6
# The usual sign has hidden a reversal if the sense of the stress gives a range this many times as large.
_HIDDEN_REVERSAL = 1.25
# Directions count only at instants with this share of the peak stress, and at most this many are examined.
_MATTERS, _MOST_EXAMINED = 0.25, 20_000


class Signed(NamedTuple):
    """`by_sense` says that the sign is the sense of a shear, so that a negative mean is no compression."""

    values: Floats
    by_sense: bool = False


def signed_mises(tensor: Tensor, hole_edge: bool = False) -> Signed:
    """The sign is that of the principal stress that is largest in size.

    That sign is lost in a pure shear, and stays the same where a shear reverses under a small steady tension.
    There the sign says whether the stress acts with that at the peak or against it.
    """
    if tensor.keys() == {"sx"}:
        return Signed(tensor["sx"])
    size = _at_hole(tensor) if hole_edge else np.sqrt(np.maximum(_product(tensor, tensor), 0))
    peak = int(size.argmax())
    lead = _lead_of_tension(tensor)
    along = _product(tensor, {name: each[peak] for name, each in tensor.items()})
    by_sense = np.where(along < 0, -size, size)
    has_sign = np.abs(lead) > _PURE_SHEAR * size
    peak_sign = np.sign(lead[peak]) if has_sign[peak] else 1.0
    usual = np.where(has_sign, np.copysign(size, lead), peak_sign * by_sense)
    if not has_sign.any() or np.ptp(by_sense) > _HIDDEN_REVERSAL * np.ptp(usual):
        return Signed(by_sense, by_sense=True)
    return Signed(usual)


def _product(one: Tensor, other: Mapping[str, Numbers]) -> Floats:
    """The product of two deviators. That of a stress with itself is its von Mises stress squared."""
    normal = [name for name in NORMAL if name in one]
    terms = [(1.5 if name in NORMAL else 3.0) * one[name] * other[name] for name in one]
    traces = sum(one[name] for name in normal) * sum(other[name] for name in normal)
    product: Floats = np.asarray(sum(terms) - traces / 2)
    return product


def _at_hole(tensor: Tensor) -> Floats:
    third, shear = np.abs(tensor.get("sx", 0.0)) / 3, tensor.get("txy", 0.0)
    along_edge: Floats = third + 2 * np.hypot(third, shear)
    return along_edge


def as_stress(components: Mapping[str, Numbers]) -> Stress:
    sx, sy, sz, txy, tyz, tzx = (Q(components.get(name, 0.0), "Pa") for name in NORMAL + SHEAR)
    return Stress(sx, sy, sz, txy, tyz, tzx)


def _lead_of_tension(tensor: Tensor) -> Floats:
    """The sum of the largest and least principal stress, or a number with its sign."""
    if tensor.keys() <= {"sx", "sy", "txy"}:
        return tensor.get("sx", 0.0) + tensor.get("sy", 0.0) + np.zeros_like(next(iter(tensor.values())))
    stress = as_stress(tensor)
    return si(stress.s1) + si(stress.s3)


def turn_of_axes(tensor: Tensor) -> float:
    """How far, in radians, the principal directions turn from those at the peak: from 0 to 45 degrees.

    A stress that only changes its size or its sign has no turn.
    """
    size = np.sqrt(np.maximum(_product(tensor, tensor), 0))
    peak = int(size.argmax())
    if len(tensor) < 2 or size[peak] == 0 or not tensor.keys() & SHEAR:
        return 0.0
    instants = np.flatnonzero(size >= _MATTERS * size[peak])
    instants = np.append(instants[:: 1 + len(instants) // _MOST_EXAMINED], peak)
    sx, sy, sz, txy, tyz, tzx = (
        tensor[name][instants] if name in tensor else np.zeros(len(instants)) for name in NORMAL + SHEAR
    )
    matrices = np.moveaxis(np.array([[sx, txy, tzx], [txy, sy, tyz], [tzx, tyz, sz]]), -1, 0)
    deviators = matrices - np.eye(3) * ((sx + sy + sz) / 3)[:, None, None]
    # Tensors with the same axes commute. Their commutator grows as the sine of twice the turn.
    commutators = deviators @ deviators[-1] - deviators[-1] @ deviators
    principal = np.linalg.eigvalsh(deviators)
    spread = principal[:, 2] - principal[:, 0]
    sines = np.sqrt(2) * np.linalg.norm(commutators, axis=(1, 2)) / (spread * spread[-1])
    return float(np.arcsin(min(sines.max(), 1.0)) / 2)
