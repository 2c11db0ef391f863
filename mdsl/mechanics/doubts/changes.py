"""What the checks leave out, each as a change to the part that puts an estimate of it in.

A check that passes is run again on the changed part. So one estimate serves every criterion, a plugin's too.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from mdsl.arrays import Floats
from mdsl.calculation.rows import T, is_zero
from mdsl.calculation.worksheet import Working
from mdsl.mechanics.beams.columns import column_inertia, column_length, largest_compression, moduli
from mdsl.mechanics.beams.impact import struck
from mdsl.mechanics.beams.own_weight import weight_left_out
from mdsl.mechanics.model.loads import Impact
from mdsl.mechanics.model.part import Part
from mdsl.units.registry import Q, si

# The largest share of the Euler load that is used, which keeps the growth of bending finite.
_JUST_SHORT_OF_BUCKLING = 0.999


class Check(NamedTuple):
    """A part, and the arguments of the check on it. `of_stiffness` is as in `Criterion`."""

    part: Part
    given: dict[str, Any]
    of_stiffness: bool = False

    def shock(self, name: str) -> Floats:
        """Cm or Ct, which is one where it is not given."""
        return si(self.given.get(name, 1.0))


class Omission(NamedTuple):
    """`include` gives the check with the estimate put in, or None where there is nothing to put in."""

    what: str
    help: str
    include: Callable[[Check], Check | None]


def _sharper_notches(check: Check) -> Check | None:
    notches = check.part.notches
    if not any(each.kind and each.kind.offers_closer for each in notches):
        return None
    return check._replace(
        part=replace(check.part, notches=tuple(replace(each, closer=True) for each in notches))
    )


def _weaker_when_thick(check: Check) -> Check | None:
    material = check.part.material
    if not material.at_size:
        return None
    weaker = replace(material, values=material.values | material.at_size)
    return check._replace(part=replace(check.part, material=weaker))


def _forces_at_centroid(check: Check) -> Check | None:
    segments = tuple(
        replace(each, section=replace(section, through="centroid"))
        if (section := each.section)
        and section.through is None
        and not is_zero(np.hypot(si(section.ys), si(section.zs)))
        else each
        for each in check.part.segments
    )
    if all(new is old for new, old in zip(segments, check.part.segments, strict=True)):
        return None
    return check._replace(part=replace(check.part, segments=segments))


def _shear_at_bore(check: Check) -> Check | None:
    part = check.part
    hollow = any(each.section and each.section.bore is not None for each in part.segments)
    placed = part.point_loads or part.distributed_loads or part.own_weight
    sheared = placed or (part.resultants and not is_zero(part.resultants.V))
    if not (hollow and sheared and check.given.get("shear") in ("auto", "beam")):
        return None
    return check._replace(given=check.given | {"shear": "exact"})


def _bent_by_compression(check: Check) -> Check | None:
    """Each bending load grows by 1/(1 - P/Pe), with P the compression times Cm and the n required."""
    part = check.part
    if not (part.has_extent and part.segments) or is_zero(load := si(largest_compression(part))):
        return None
    modulus, _ = moduli(part.material)
    demand = si(check.given["n"]) * load * si(column_length(part)) ** 2 / (np.pi**2 * modulus)

    def growth(inertia: str) -> Floats:
        share = demand / column_inertia(part, inertia)
        shocked = np.minimum(share * check.shock("Cm"), _JUST_SHORT_OF_BUCKLING)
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
    return check._replace(part=bent)


def _sheared(check: Check) -> Check | None:
    """Shear deflection bears only on redundant reactions, and on a check of stiffness."""
    part = check.part
    if part.shear_deflection or not (part.segments and part.is_line):
        return None
    if not (part.beam.redundant or check.of_stiffness):
        return None
    part = replace(part, shear_deflection=True)
    loads = tuple(
        struck(part, each, Working()) if isinstance(each, Impact) else each for each in part.point_loads
    )
    return check._replace(part=replace(part, point_loads=loads))


def _weighed(check: Check) -> Check | None:
    part = check.part
    if part.own_weight or part.cycle or part.stress or not (part.segments and part.is_line):
        return None
    density = weight_left_out(part)
    if is_zero(density):
        return None
    return check._replace(part=replace(part, own_weight=True, weighing_density=Q(density, "kg/m^3")))


OMISSIONS = (
    Omission(
        "the bending that compression adds to a slender column",
        "shorten or stiffen the part, or check it as a beam-column",
        _bent_by_compression,
    ),
    Omission(
        "the notch factors that finite elements give, which are above the chart's",
        "use a larger radius or size, or give the factors on the notch",
        _sharper_notches,
    ),
    Omission(
        "the weaker strengths to expect at this size, as the library's are for a thinner bar",
        "give Sy= and Sut= from your supplier's data for this size",
        _weaker_when_thick,
    ),
    Omission(
        "the torque of forces that act through the centroid and not the shear centre",
        "say where they act: through=centroid or through=shearcentre on the section",
        _forces_at_centroid,
    ),
    Omission(
        "the peak of transverse shear at the bore, which VQ/(Ib) averages away",
        "use a thicker wall",
        _shear_at_bore,
    ),
    Omission(
        "the part's own weight, if that acts in -y",
        "write selfweight to include it, with a density on the material",
        _weighed,
    ),
    Omission("shear deflection", "write bending timoshenko to include it", _sheared),
)
