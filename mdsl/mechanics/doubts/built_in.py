"""The list of the core's doubts. Plugins add theirs through the hook `mdsl_doubts`."""

from collections.abc import Iterator

from mdsl.mechanics.beams.deflection import LARGE_DEFLECTION
from mdsl.mechanics.beams.lateral_buckling import lateral_buckling_factor
from mdsl.mechanics.beams.local_buckling import local_buckling_factor
from mdsl.mechanics.doubts import changes, refined_stresses
from mdsl.mechanics.doubts.doubt import Assessment, Doubt, Estimate
from mdsl.mechanics.model.part import Part
from mdsl.mechanics.stress.static_check import StaticDetails
from mdsl.units.registry import si


def _lateral_buckling(check: Assessment) -> Iterator[Estimate]:
    for _, part, given in check.cases:
        yield Estimate(lateral_buckling_factor(part) / si(given.get("Cm", 1.0)), _even_in_steel(part))


def _local_buckling(check: Assessment) -> Iterator[Estimate]:
    for _, part, given in check.cases:
        factor = local_buckling_factor(part, si(given.get("Cm", 1.0)), si(given.get("Ct", 1.0)))
        yield Estimate(factor, _even_in_steel(part))


def _even_in_steel(part: Part) -> str:
    """What to add to an estimate of buckling that had to assume a modulus."""
    return ", even in steel" if part.material.get("E") is None else ""


DOUBTS = (
    Doubt(
        name="exact-shear",
        what="the peak of transverse shear, which VQ/(Ib) averages across the width",
        help="write shear=exact to include it",
        estimate=refined_stresses.exact_shear,
        about=StaticDetails,
    ),
    Doubt(
        name="curved-distortion",
        what="the distortion of the section, as the curve flattens a tube or curls a flange",
        help="use a thicker wall or a gentler curve",
        estimate=refined_stresses.distortion,
        about=StaticDetails,
    ),
    Doubt(
        name="radial-stress",
        what="the radial stress in a curved beam",
        help="use a thicker web or a gentler curve",
        estimate=refined_stresses.radial_stress,
        about=StaticDetails,
    ),
    LARGE_DEFLECTION,
    Doubt(
        name="lateral-buckling",
        what="lateral buckling",
        help="widen the section or brace it against twist; a load is taken on top unless through= is given",
        estimate=_lateral_buckling,
    ),
    Doubt(
        name="local-buckling",
        what="local buckling of a thin wall",
        help="use a thicker wall, or stiffen it",
        estimate=_local_buckling,
    ),
    Doubt(
        name="bending-by-compression",
        what="the bending that compression adds to a slender column",
        help="shorten or stiffen the part, or check it as a beam-column",
        change=changes.bent_by_compression,
    ),
    Doubt(
        name="sharper-notches",
        what="the notch factors that finite elements give, which are above the chart's",
        help="use a larger radius or size, or give the factors on the notch",
        change=changes.sharper_notches,
    ),
    Doubt(
        name="weaker-when-thick",
        what="the weaker strengths to expect at this size, as the library's are for a thinner bar",
        help="give Sy= and Sut= from your supplier's data for this size",
        change=changes.weaker_when_thick,
    ),
    Doubt(
        name="forces-at-centroid",
        what="the torque of forces that act through the centroid and not the shear centre",
        help="say where they act: through=centroid or through=shearcentre on the section",
        change=changes.forces_at_centroid,
    ),
    Doubt(
        name="shear-at-bore",
        what="the peak of transverse shear at the bore, which VQ/(Ib) averages away",
        help="use a thicker wall",
        change=changes.shear_at_bore,
    ),
    Doubt(
        name="own-weight",
        what="the part's own weight, if that acts in -y",
        help="write selfweight to include it, with a density on the material",
        change=changes.weighed,
    ),
    Doubt(
        name="shear-deflection",
        what="shear deflection",
        help="write bending timoshenko to include it",
        change=changes.sheared,
    ),
)
