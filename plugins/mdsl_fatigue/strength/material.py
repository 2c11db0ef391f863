"""What a fatigue check needs of its material, and its warnings about that."""

from collections.abc import Sequence

import numpy as np

from mdsl.plugin import Arguments, Condition, LoadCase, Material, Quantity, Working, require, si
from mdsl_fatigue.strength import endurance, mean_stress
from mdsl_fatigue.strength.at_site import Strengths
from mdsl_fatigue.strength.mean_stress import Line, Values

# The estimate of f ends at this Sut, in pascals.
_STRONGEST_FOR_F = 1.4e9
# An allowed shear within 1 % of Ss is taken as Ss, rounded.
_NOTABLY_MORE = 1.01


def checked_material(
    criterion: str, against: str, material: Material, arguments: Sequence[Arguments], work: Working
) -> Strengths:
    """The strengths of a material that suits `criterion` in each case."""
    given = arguments[0]
    endurance.check_options(material, given, work)
    material.need(against, criterion)
    if "finish" in given or not ("Se" in given or "Se0" in given):
        material.need("Sut", "the endurance limit")
    if "life" in given:
        material.need("Sut", "a finite life")
    strengths: Values = {each: material.values[each] for each in ("Sut", "Sy") if each in material.values}
    for name in ("Se", "Se0"):
        for case in arguments if name in given and "Sut" in strengths else ():
            limit = case[name]
            require(si(limit) < si(strengths["Sut"]), f"{name} = {{limit}} must be below Sut", limit=limit)
    if "Sy" not in strengths:
        work.warn("with no Sy, yield on the first cycle is not checked", "give Sy=", topic="yield-unchecked")
    work.warn(
        f"{criterion} is meant for ductile materials",
        where=material.brittle if "Sy" in strengths or material.name else False,
        topic="brittle-in-fatigue",
    )
    warn_of_strengths(criterion, material, work)
    is_steel = material.family == "steel" or (not material.family and endurance.assumes_steel(given))
    return Strengths(strengths, is_steel)


def warn_of_estimated_line(material: Material, given: Arguments, used: Condition, work: Working) -> None:
    """Say where the estimate of the S-N line is doubtful, in the rows that have `used` it."""
    if "f" in given:
        return
    work.warn(
        "the S-N line is an estimate for steel",
        "give f=",
        where=used & (material.family not in ("", "steel")),
        topic="line-for-steel",
    )
    work.warn(
        "f is not known above Sut = 1400 MPa; its value there is used",
        "give f=",
        where=used & (si(material.values["Sut"]) > _STRONGEST_FOR_F),
        topic="beyond-f-range",
    )
    if not material.family:
        work.assume("the S-N line is that of a steel")


def first_cycle_yield(strength: Quantity, peak: Quantity, note: str, work: Working) -> Quantity:
    """The factor of safety against yield. `note` says what the `peak` stress is."""
    work.heading("Yield on the first cycle, where the peak stress is largest")
    sheet = work.scope(Sy=strength)
    sheet.given("peak", peak, note)
    return sheet.step("n_yield", "Sy/peak", "factor of safety against yield")


def state_scope(work: Working) -> None:
    work.assume(
        "fatigue and first-cycle yield only: buckling and stiffness need their own checks",
        unchecked=("buckling", "stiffness"),
    )


def warn_of_strengths(criterion: str, material: Material, work: Working) -> None:
    """Fatigue works from the tensile strengths, so a lower strength of another kind is passed over."""
    values = material.values
    for compressive, tensile in (("Syc", "Sy"), ("Suc", "Sut")):
        if compressive in values and tensile in values:
            work.warn(
                f"{criterion} takes no account of {compressive}, which is below {tensile}",
                "check the peak loads by a static theory that does",
                where=si(values[compressive]) < si(values[tensile]),
                topic="compressive-strength-unused",
            )
    tensile = "Sy" if "Sy" in values else "Sut"
    if "Ss" in values and tensile in values:
        allowed = values[tensile] / 3**0.5
        work.warn(
            f"{criterion} does not use Ss = {{Ss}}, and allows a shear of {{allowed}}",
            "check the peak loads against Ss, by tresca",
            where=si(allowed) > _NOTABLY_MORE * si(values["Ss"]),
            topic="shear-strength-unused",
            Ss=values["Ss"],
            allowed=allowed,
        )


def warn_of_life(line: Line, case: LoadCase, fields: Values, work: Working) -> None:
    limited = (si(fields["n"]) < 1) | ("life" in case.arguments)
    if not np.any(limited):
        return
    life = si(mean_stress.life(line, fields, case.arguments, Working().scope(**fields))["life"])
    work.warn(
        "the life is under 1000 cycles, outside the range of the S-N line; it is given as 0",
        where=limited & (life == 0),
        topic="short-life",
    )
    warn_of_estimated_line(case.part.material, case.arguments, limited, work)
