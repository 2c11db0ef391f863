"""What every theory must do."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from mdsl.arrays import Floats
from mdsl.evaluation.outside_values import all_from_python
from mdsl.evaluation.parameter_values import completed
from mdsl.mechanics.stress.tensor import COMPONENTS, Stress
from mdsl.mechanics.stress.theory import Theory
from mdsl.testing.comparing import expect
from mdsl.units.registry import Q, Quantity

_STRENGTHS = {"St": 200, "Sc": 700, "Sy": 300, "Syc": 360, "Sut": 400, "Suc": 900, "Ss": 180}
_MATERIAL = {name: Q(mpa, "MPa") for name, mpa in _STRENGTHS.items()} | {
    "E": Q(200, "GPa"),
    "G": Q(77, "GPa"),
    "nu": Q(0.3),
    "density": Q(7800, "kg/m^3"),
    "elongation": Q(20, "%"),
}
_STATES = 60


def _stress(tensors: Floats, units: str = "MPa") -> Stress:
    places = ((0, 0), (1, 1), (2, 2), (0, 1), (1, 2), (2, 0))
    components: dict[str, Any] = {
        name: Q(tensors[..., i, j][()], "MPa").to(units)
        for name, (i, j) in zip(COMPONENTS, places, strict=True)
    }
    return Stress(**components)


def check_theory(theory: Theory, **values: Any) -> None:
    """n is 1 at the tensile strength, goes inversely with the load, and ignores units, axes and array shape.

    `values` replace the sample strengths, and give the theory's own parameters, each as a text such as
    "300 MPa", a number or a quantity. Raises AssertionError for the first rule that is broken, and
    TypeError if they leave out a property that a plugin added and the theory needs.
    """
    if lacking := [name for name in theory.needs if name not in _MATERIAL and name not in values]:
        raise TypeError(f"check_theory has no sample of {lacking[0]}; give one with {lacking[0]}=")
    given = {name: _MATERIAL[name] for name in theory.needs if name in _MATERIAL} | all_from_python(values)
    strengths, name = completed(given, theory.parameters, theory.name), f"theory {theory.name}"
    at_strength = Stress(sx=strengths[theory.needs[0]])
    expect(theory.safety_factor(at_strength, strengths), 1, 1e-9, f"{name}: n at the tensile strength")

    random = np.random.default_rng(0)
    tensors = random.normal(0, 50, (_STATES, 3, 3))
    tensors += tensors.transpose(0, 2, 1)
    # Plane stress and a bar's surface take paths of their own.
    tensors[_STATES // 3 :, 2, :] = tensors[_STATES // 3 :, :, 2] = 0
    tensors[2 * _STATES // 3 :, 1, 1] = 0

    def usage(stress: Stress, using: Mapping[str, Quantity] = strengths) -> Floats:
        return 1 / theory.safety_factor(stress, using)

    def same(usages: Floats | list[Floats], complaint: str) -> None:
        expect(usages, base, 1e-7, f"{name}: 1/n {complaint}", scale=0.01)

    base = usage(_stress(tensors))
    same(usage(_stress(3 * tensors)) / 3, "is not in proportion to the load")
    customary = {
        key: each.to("psi") if getattr(each, "check", lambda _: False)("Pa") else each
        for key, each in strengths.items()
    }
    same(usage(_stress(tensors, "ksi"), customary), "depends on the units")
    turns = np.linalg.qr(random.normal(size=(_STATES, 3, 3)))[0]
    same(usage(_stress(turns @ tensors @ turns.transpose(0, 2, 1))), "depends on the axes")
    same([usage(_stress(each)) for each in tensors], "differs between scalars and arrays")
    same(usage(_stress(tensors.reshape(-1, 6, 3, 3))).ravel(), "differs on a 2-D array")
