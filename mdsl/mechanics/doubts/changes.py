"""Worse readings that are a change to the part or to the arguments. Each gives None where it has none."""

from dataclasses import replace

import numpy as np

from mdsl.arrays import Floats
from mdsl.calculation.rows import T, is_zero
from mdsl.calculation.worksheet import Working
from mdsl.mechanics.beams.columns import column_inertia, column_length, largest_compression, moduli
from mdsl.mechanics.beams.impact import struck
from mdsl.mechanics.beams.own_weight import weight_left_out
from mdsl.mechanics.doubts.doubt import Assessment
from mdsl.mechanics.model.criterion import Criterion, LoadCase
from mdsl.mechanics.model.loads import Impact
from mdsl.units.registry import Q, si

# The largest share of the Euler load that is used, which keeps the growth of bending finite.
_JUST_SHORT_OF_BUCKLING = 0.999


def sharper_notches(case: LoadCase, check: Assessment) -> LoadCase | None:
    notches = case.part.notches
    if case.part.stress is not None or not any(each.kind and each.kind.offers_closer for each in notches):
        return None
    return case._replace(
        part=replace(case.part, notches=tuple(replace(each, closer=True) for each in notches))
    )


def weaker_when_thick(case: LoadCase, check: Assessment) -> LoadCase | None:
    material = case.part.material
    if not material.at_size:
        return None
    weaker = replace(material, values=material.values | material.at_size)
    return case._replace(part=replace(case.part, material=weaker))


def forces_at_centroid(case: LoadCase, check: Assessment) -> LoadCase | None:
    segments = tuple(
        replace(each, section=replace(section, through="centroid"))
        if (section := each.section)
        and section.through is None
        and not is_zero(np.hypot(si(section.ys), si(section.zs)))
        else each
        for each in case.part.segments
    )
    if all(new is old for new, old in zip(segments, case.part.segments, strict=True)):
        return None
    return case._replace(part=replace(case.part, segments=segments))


def shear_at_bore(case: LoadCase, check: Assessment) -> LoadCase | None:
    part = case.part
    hollow = any(each.section and each.section.bore is not None for each in part.segments)
    sheared = part.has_placed_loads or (part.resultants and not is_zero(part.resultants.V))
    if not (hollow and sheared and case.arguments.get("shear") in ("auto", "beam")):
        return None
    return case._replace(arguments={**case.arguments, "shear": "exact"})


def bent_by_compression(case: LoadCase, check: Assessment) -> LoadCase | None:
    """Each bending load grows by 1/(1 - P/Pe), with P the compression times Cm and the n required."""
    part = case.part
    if not (part.has_extent and part.segments) or is_zero(load := si(largest_compression(part))):
        return None
    modulus, _ = moduli(part.material)
    demand = si(case.arguments["n"]) * load * si(column_length(part)) ** 2 / (np.pi**2 * modulus)

    def growth(inertia: str) -> Floats:
        share = demand / column_inertia(part, inertia)
        shocked = np.minimum(share * si(case.arguments.get("Cm", 1.0)), _JUST_SHORT_OF_BUCKLING)
        # Past the Euler load, another warning says that the part buckles, so nothing is added here.
        factor: Floats = 1 / (1 - np.where(share < 1, shocked, 0.0))
        return factor

    factors = dict.fromkeys(("Fy", "Mz", "wy", "wy_end", "Vy"), growth("Iz"))
    factors |= dict.fromkeys(("Fz", "My", "wz", "wz_end", "Vz"), growth("Iy"))

    def grown(loads: T) -> T:
        given = {name: value for name, value in vars(loads).items() if name in factors and value is not None}
        changes = {name: value * factors[name] for name, value in given.items()}
        return replace(loads, **changes)  # type: ignore[type-var]

    cycle = part.cycle
    if cycle is not None:
        cycle = replace(cycle, amplitude=grown(cycle.amplitude), mean=grown(cycle.mean))
    bent = replace(
        part,
        point_loads=tuple(map(grown, part.point_loads)),
        distributed_loads=tuple(map(grown, part.distributed_loads)),
        resultants=part.resultants and grown(part.resultants),
        cycle=cycle,
        weighing_density=None if part.beam.density is None else part.beam.density * factors["wy"],
    )
    return case._replace(part=bent)


def sheared(case: LoadCase, check: Assessment) -> LoadCase | None:
    """Shear deflection bears only on redundant reactions, and on a check of stiffness."""
    part = case.part
    if part.shear_deflection or not (part.segments and part.is_line):
        return None
    of_stiffness = isinstance(check.rule, Criterion) and check.rule.of_stiffness
    if not (part.beam.redundant or of_stiffness):
        return None
    part = replace(part, shear_deflection=True)
    loads = tuple(
        struck(part, each, Working()) if isinstance(each, Impact) else each for each in part.point_loads
    )
    return case._replace(part=replace(part, point_loads=loads))


def weighed(case: LoadCase, check: Assessment) -> LoadCase | None:
    part = case.part
    if part.own_weight or part.cycle or part.stress or not (part.segments and part.is_line):
        return None
    density = weight_left_out(part)
    if is_zero(density):
        return None
    return case._replace(part=replace(part, own_weight=True, weighing_density=Q(density, "kg/m^3")))
