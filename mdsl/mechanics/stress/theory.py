"""Static failure theories: what a plugin provides, and the strengths that it is given."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from mdsl.arrays import Floats
from mdsl.calculation.parameters import Arguments, Declared, checked
from mdsl.calculation.refusals import blaming
from mdsl.calculation.rows import take
from mdsl.calculation.worksheet import Working
from mdsl.errors import Code, PluginError, ScriptError
from mdsl.mechanics.model.material import Material, meanings
from mdsl.mechanics.stress.tensor import COMPONENTS, Stress
from mdsl.units import kinds
from mdsl.units.registry import Q, Quantity, like, si

STRENGTHS = ("St", "Sc", "Sy", "Syc", "Sut", "Suc")
_DIRECTIONS = np.linspace(0, 2 * np.pi, 48, endpoint=False)[:, None]


@dataclass(frozen=True, kw_only=True)
class Theory(Declared):
    """A static theory: `equivalent(stress, strengths, work)` is the stress that is set against `needs[0]`.

    It must be in proportion to the loads. `needs` names material fields, or `St` and `Sc`: the strengths
    in tension and compression, at yield for a ductile material and at fracture for a brittle one.
    `strengths` holds those and the theory's own parameters. Formulas on `work` can use all of them, and
    `s1`, `sx`, `tau` and the other attributes of the stress. `brittle_only` asks for a warning where
    the theory passes a ductile part that von Mises would fail. The stress may hold arrays of any shape
    whose last axis is the rows, so work entry by entry.

    At a point of a section, x runs along the part, y along the outline in the sense of a positive torque,
    and z into the section. So a positive torque gives a positive `txy`, and `sy` is the hoop stress.
    """

    needs: tuple[str, ...]
    equivalent: Callable[[Stress, Arguments, Working], Quantity]
    brittle_only: bool = False

    def evaluate(self, stress: Stress, strengths: Arguments, work: Working | None = None) -> Quantity:
        """The equivalent stress, in the shape that the stress and the strengths broadcast to.

        Raises PluginError if `equivalent` fails, or gives anything but a finite stress.
        """
        plugin = f"theory {self.name}"
        with blaming(plugin), np.errstate(all="ignore"):
            value = self.equivalent(
                stress, strengths, (work or Working()).scope(stress, **strengths).owned_by(self)
            )
            return checked(value, kinds.STRESS, plugin, "the equivalent stress")

    def safety_factor(self, stress: Stress, strengths: Arguments) -> Floats:
        """The first strength over the equivalent stress, or infinity where that stress is not positive."""
        with np.errstate(divide="ignore"):
            return si(strengths[self.needs[0]]) / np.maximum(si(self.evaluate(stress, strengths)), 0.0)


class BarShape(NamedTuple):
    """How a theory behaves under one normal stress and one shear, which decides how to search.

    `shear_weight` is k where the equivalent stress is in proportion to sqrt(sx² + (k tau)²).
    """

    convex: bool
    shear_weight: Floats | None


def bar_shape(theory: Theory, strengths: Arguments) -> BarShape:
    cos, sin = np.cos(_DIRECTIONS), np.sin(_DIRECTIONS)
    values = si(theory.evaluate(Stress(sx=Q(cos, "MPa"), txy=Q(sin, "MPa")), strengths))
    values = np.broadcast_to(values, np.broadcast_shapes(np.shape(values), cos.shape))
    slack = 1e-10 * np.abs(values).max(axis=0)
    neighbours = np.roll(values, 1, axis=0) + np.roll(values, -1, axis=0)
    convex = np.all(neighbours >= 2 * cos[1] * values - slack)
    normal, shear = values[0], values[len(values) // 4]
    elliptic = np.all(np.abs(np.hypot(normal * cos, shear * sin) - values) <= slack) and np.all(normal > 0)
    return BarShape(bool(convex), np.squeeze(shear / normal)[()] if elliptic else None)


def at_fracture(material: Material) -> bool:
    """Whether St and Sc are the ultimate strengths, and not the yield strengths.

    Strengths given on the `check` itself decide this first, and then whether the material is brittle.
    The material must be brittle in all rows or in none.
    """
    ultimate, yielding = material.stated & {"Sut", "Suc"}, material.stated & {"Sy", "Syc"}
    if "Sut" not in material.values or (yielding and not ultimate and "Sy" in material.values):
        return False
    return bool(ultimate and not yielding) or bool(np.any(material.brittle))


def field_for(need: str, material: Material) -> str:
    """The material's field that meets a theory's need: St and Sc depend on the material."""
    stands_for = {"St": "Sut", "Sc": "Suc"} if at_fracture(material) else {"St": "Sy", "Sc": "Syc"}
    return stands_for.get(need, need)


def strengths_for(
    theory: Theory, material: Material, allow: Quantity | None, work: Working
) -> dict[str, Quantity]:
    """The values that a theory needs, from the material or from a permissible stress."""
    from_shear = "Ss" in material.values and (
        "Sy" not in material.values or material.stated & {"Ss", "Sy"} == {"Ss"}
    )
    strengths: dict[str, Quantity] = {}
    for name in sorted(theory.needs, key=lambda name: name == "Sy"):
        field = field_for(name, material)
        if allow is not None and name in STRENGTHS:
            strengths[name] = work.given(name, allow, "permissible stress")
        elif name == "Sy" and from_shear and theory.needs[0] == "Sy" and "Ss" not in theory.needs:
            strengths[name] = _yield_from_shear(theory, material.values["Ss"], strengths, work)
        elif (value := material.get(field)) is not None:
            strengths[name] = work.given(name, value, meanings(material.extra)[field])
        else:
            raise _missing(theory, name, material)
    return strengths


def require_failure_in_tension(theory: Theory, strengths: Arguments) -> None:
    """A theory with its sign wrong would pass every part."""
    if not np.all(si(theory.evaluate(Stress(sx=Q(1, "MPa")), strengths)) > 0):
        raise PluginError(f"theory {theory.name} gives no positive equivalent stress in plain tension")


def require_proportion(theory: Theory, strengths: Arguments, stress: Stress) -> None:
    """Refuse a theory whose equivalent stress is not in proportion to the load: its n would be no factor.

    It is tried on a bar's stresses near the strength, and on the first row of `stress`.
    """
    strength, first_row = strengths[theory.needs[0]], take(stress, 0)
    turns = np.linspace(0, 2 * np.pi, 7, endpoint=False)[:, None]
    probes: list[dict[str, Any]] = [
        {"sx": strength * np.cos(turns), "txy": strength * np.sin(turns)},
        {name: getattr(first_row, name) for name in COMPONENTS},
    ]
    for probe in probes:
        whole, part = (si(theory.evaluate(_scaled(probe, share), strengths)) / share for share in (1, 0.4))
        if np.any(np.abs(whole - part) > 1e-6 * (np.abs(whole) + 1e-3 * si(strength))):
            raise PluginError(
                f"theory {theory.name} is not in proportion to the load, so its n is no factor of safety",
                "make it give the strength over the factor on the load at which it fails; "
                "for a quadratic index F, that is strength*sqrt(F)",
            )


def _scaled(components: Mapping[str, Quantity], share: float) -> Stress:
    scaled: dict[str, Any] = {name: like(each, each.magnitude * share) for name, each in components.items()}
    return Stress(**scaled)


def _yield_from_shear(
    theory: Theory, shear: Quantity, others: Mapping[str, Quantity], work: Working
) -> Quantity:
    both_ways = (theory.evaluate(Stress(txy=Q(sense, "Pa")), {**others, "Sy": shear}) for sense in (1, -1))
    ratio = np.maximum(*map(si, both_ways))
    scope = work.scope(Ss=shear, k=ratio)
    return scope.step("Sy", "k*Ss", "the yield strength at which this theory gives Ss in pure shear")


def _missing(theory: Theory, name: str, material: Material) -> ScriptError:
    if name in ("St", "Sc"):
        return ScriptError(
            f"{theory.name} needs a strength",
            "give Sy= for a ductile material, or Sut= for a brittle one",
            code=Code.ARGUMENT,
        )
    help = f"give {name}= here or on the material"
    if name == "Sy" and "Sut" in material.values:
        help = (
            "a material with Sut alone is brittle: leave the theory out to get one that suits it, or give Sy="
        )
    return ScriptError(
        f"{theory.name} needs {name}, the {meanings(material.extra)[name]}", help, code=Code.ARGUMENT
    )
