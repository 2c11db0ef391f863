"""The fields that a state of stress offers. Each is computed only when it is asked for."""

from collections.abc import Callable
from functools import partial

import numpy as np

from mdsl.calculation.properties_read import noting_properties
from mdsl.calculation.worksheet import Working
from mdsl.mechanics.model.material import Material
from mdsl.mechanics.stress.tensor import Stress
from mdsl.units.registry import Q, Quantity, si

# The share of the stresses that is left by a sine or cosine that should be zero.
_ROUNDING = 1e-14
_ANY = {
    "tmax": ("(s1 - s3)/2", "largest shear stress"),
    "smean": ("(sx + sy + sz)/3", "mean stress"),
    "toct": ("sqrt(2)/3*mises", "octahedral shear stress"),
}
_PLANE = {
    "theta": ("atan2(2*txy, sx - sy)/2", "angle from x to sA"),
    "tplane": ("(sA - sB)/2", "largest shear stress in the plane"),
}
_ELASTIC = {
    "e1": ("(s1 - nu*(s2 + s3))/E", "principal strain"),
    "e2": ("(s2 - nu*(s3 + s1))/E", "principal strain"),
    "e3": ("(s3 - nu*(s1 + s2))/E", "principal strain"),
    "u": ("(s1^2 + s2^2 + s3^2 - 2*nu*(s1*s2 + s2*s3 + s3*s1))/(2*E)", "strain energy per volume"),
    "uv": ("(1 - 2*nu)*(sx + sy + sz)^2/(6*E)", "energy of volume change"),
    "ud": ("(1 + nu)*mises^2/(3*E)", "energy of distortion"),
}
_OBLIQUE = {
    "sn": ("(sx + sy)/2 + (sx - sy)/2*cos(2*phi) + txy*sin(2*phi)", "normal stress on the plane"),
    "tn": ("txy*cos(2*phi) - (sx - sy)/2*sin(2*phi)", "shear stress on the plane"),
}

_NEEDS = (
    dict.fromkeys(("sA", "sB", *_PLANE), "plane stress, in every row")
    | dict.fromkeys(_ELASTIC, "E and nu")
    | dict.fromkeys(_OBLIQUE, "plane= on principal")
    | dict.fromkeys(("Q", "q"), "a level, named with y=")
    | dict.fromkeys(("rc", "rn", "en"), "a curved beam")
    | dict.fromkeys(("hoop", "radial"), "a pressure")
    | dict.fromkeys(("x", "y", "z", "P", "V", "M", "T"), "loads on a section")
)
# Why a field may be missing, for the error that says so.
ABSENT = {name: f"{name} needs {what}" for name, what in _NEEDS.items()}


def stress_fields(
    stress: Stress, material: Material, plane: Quantity | None, work: Working, *, on_section: bool
) -> dict[str, Callable[[], Quantity]]:
    """A function for each field that this stress and material allow.

    With `on_section`, the shear is taken as positive, so angles run from x toward the shear.
    """
    # Only the strains need these, and the verdict does not rest on them.
    with noting_properties(None):
        modulus, poisson = material.get("E"), material.get("nu")
    scope = work.scope(stress, E=modulus, nu=poisson, phi=plane)
    if on_section:
        scope.let(txy=abs(stress.txy))
    formulas = _ANY | (_PLANE if stress.is_plane else {})
    formulas |= _ELASTIC if modulus is not None and poisson is not None else {}
    formulas |= _OBLIQUE if plane is not None else {}
    own = ("sx", "tau", "s1", "s2", "s3", *(("sA", "sB") if stress.is_plane else ()))
    fields: dict[str, Callable[[], Quantity]] = {name: partial(getattr, stress, name) for name in own}
    fields |= {name: partial(scope.step, name, *formula) for name, formula in formulas.items()}
    if plane is not None and not stress.is_plane:
        fields["tn"] = partial(_whole_shear, scope)
    if plane is not None:
        fields |= {name: partial(_without_rounding, fields[name], stress) for name in _OBLIQUE}
    return fields


def _without_rounding(on_plane: Callable[[], Quantity], stress: Stress) -> Quantity:
    value, size = si(on_plane()), np.maximum(np.abs(si(stress.s1)), np.abs(si(stress.s3)))
    return Q(np.where(np.abs(value) <= _ROUNDING * size, 0.0, value)[()], "Pa")


def _whole_shear(work: Working) -> Quantity:
    """Out of plane stress, the plane also carries shear along z. The sign is that of the part in x-y."""
    inside = work.step("tnxy", _OBLIQUE["tn"][0], "shear on the plane, in x-y")
    whole = "sqrt(tnxy^2 + (tzx*cos(phi) + tyz*sin(phi))^2)"
    return Q(si(work.either("tn", np.asarray(si(inside)) >= 0, whole, f"-{whole}", _OBLIQUE["tn"][1])), "Pa")
