"""Plane stress from the strains on a free surface."""

from dataclasses import dataclass

import numpy as np

from mdsl.calculation.worksheet import Working
from mdsl.errors import ScriptError
from mdsl.mechanics.model.material import Material
from mdsl.mechanics.model.meanings import PART_MEANINGS
from mdsl.mechanics.stress.tensor import Stress
from mdsl.units.registry import Q, Quantity

_NOT_KNOWN = Q(np.nan, "Pa")


@dataclass(frozen=True, kw_only=True)
class Strained(Stress):
    """A stress that keeps its strains, since a question may state its own E and nu."""

    ex: Quantity
    ey: Quantity
    gxy: Quantity

    @staticmethod
    def of(ex: Quantity, ey: Quantity, gxy: Quantity, material: Material) -> "Strained":
        """Its components are NaN for as long as E or nu is not known."""
        strained = Strained(_NOT_KNOWN, _NOT_KNOWN, txy=_NOT_KNOWN, ex=ex, ey=ey, gxy=gxy)
        if material.get("E") is None or material.get("nu") is None:
            return strained
        stress = strained.in_material(material, Working())
        return Strained(stress.sx, stress.sy, txy=stress.txy, ex=ex, ey=ey, gxy=gxy)

    def in_material(self, material: Material, work: Working) -> Stress:
        """Hooke's law in plane stress. Raises ScriptError if the material has no E or no nu."""
        for name in ("E", "nu"):
            if material.get(name) is None:
                raise ScriptError(f"strain needs {name}", f"give {name}= on the material or the question")
        work = work.defining(PART_MEANINGS)
        work.heading("Stresses from the strains")
        work.assume("the strains are elastic, and are those of a free surface (plane stress)")
        work = work.scope(ex=self.ex, ey=self.ey, gxy=self.gxy)
        work.given("E", material.need("E", "strain"), "modulus of elasticity")
        work.given("nu", material.need("nu", "strain"), "Poisson's ratio")
        return Stress(
            sx=work.step("sx", "E*(ex + nu*ey)/(1 - nu^2)", "Hooke's law"),
            sy=work.step("sy", "E*(ey + nu*ex)/(1 - nu^2)", "Hooke's law"),
            txy=work.step("txy", "E*gxy/(2*(1 + nu))", "Hooke's law"),
        )
