"""Warnings where a static theory does not suit the material, or passes over a strength that was given."""

from collections.abc import Callable

import numpy as np

from mdsl.arrays import Condition, Numbers
from mdsl.calculation.parameters import Arguments
from mdsl.calculation.worksheet import Working
from mdsl.mechanics.model.criterion import LoadCase
from mdsl.mechanics.model.material import Material
from mdsl.mechanics.numerics.tolerances import PASS_TOLERANCE
from mdsl.mechanics.stress.tensor import Stress
from mdsl.mechanics.stress.theory import Theory, at_fracture, field_for
from mdsl.units.registry import si
from mdsl.wording import listing

FOR_DUCTILE, FOR_BRITTLE = "vonmises", "modifiedmohr"


def _is_ductile(material: Material) -> Condition:
    """Known to be ductile, which a material with no strengths is not."""
    return np.logical_not(material.brittle) & ("Sy" in material.values)


def warn_if_unsuited(
    theory: Theory, case: LoadCase, strengths: Arguments, by_von_mises: Callable[[], Numbers], work: Working
) -> None:
    """`by_von_mises` gives the margin of the same check by that theory."""
    material, allowed = case.part.material, "allow" in case.arguments
    name, against, values = theory.name, theory.needs[0], material.values
    if against == "Sy":
        message = f"{name} is a yield theory, and this material is brittle"
        work.warn(
            message,
            "leave the theory out to get one that suits it",
            where=material.brittle,
            topic="yield-theory-for-brittle",
        )
    if allowed:
        unused = sorted(
            each for each in material.stated if each[0] == "S" and each not in ("Ss", *theory.needs[1:])
        )
        work.warn(
            f"allow stands for every strength, so {listing(unused)} is not used",
            where=bool(unused),
            topic="strengths-unused",
        )
    elif against == "Sy" and {"Sy", "Syc"} <= values.keys():
        weaker = si(values["Syc"]) < si(values["Sy"])
        work.warn(
            f"{name} takes no account of Syc, which is below Sy",
            "use a theory that does",
            where=weaker,
            topic="compressive-strength-unused",
        )
    elif against == "St" and at_fracture(material):
        message = "this is a check against fracture, and the material is ductile: it yields first"
        work.warn(message, where=_is_ductile(material), topic="fracture-check-for-ductile")
    if not allowed:
        _warn_of_unused_strengths(theory, material, work)
    if "Ss" in values:
        n = theory.safety_factor(Stress(txy=values["Ss"]), strengths)
        work.warn(
            f"{name} does not use Ss = {{Ss}} here, and allows a shear of {{more}}",
            "to check against Ss, give it alone on a check by tresca, or use mohr",
            where=n > 1.01,
            topic="shear-strength-unused",
            Ss=values["Ss"],
            more=values["Ss"] * n,
        )
    if theory.brittle_only and np.any(_is_ductile(material)):
        margin = by_von_mises()
        work.warn(
            f"{name} is unsafe for a ductile material: von Mises gives n = {{n}}, which fails",
            f"use {FOR_DUCTILE}",
            where=_is_ductile(material) & (margin < 1 - PASS_TOLERANCE),
            topic="unsafe-for-ductile",
            n=margin * si(case.arguments["n"]),
        )
    work.assume(
        "static strength only: fatigue, buckling and stiffness need their own checks",
        unchecked=("fatigue", "buckling", "stiffness"),
    )


def _warn_of_unused_strengths(theory: Theory, material: Material, work: Working) -> None:
    values, used = material.values, {field_for(name, material) for name in theory.needs}
    stated = sorted(material.stated & {"Sy", "Syc", "Sut", "Suc"})
    if stated and not used & material.stated and "Ss" not in material.stated:
        work.warn(
            f"{theory.name} does not use the {listing(stated)} given here: "
            f"it uses the material's {listing(sorted(used))}",
            "leave the theory out to get one that uses it",
            topic="strengths-unused",
        )
    if "Sy" in used and "Syc" not in values and {"Sy", "Suc"} <= values.keys():
        work.warn(
            f"{theory.name} takes the strength in compression as Sy, but Suc is below that",
            "give Syc=, and use coulombmohr",
            where=si(values["Suc"]) < si(values["Sy"]),
            topic="compressive-strength-unused",
        )
