"""A beam that is curved in the x-y plane with its top on the inside, by Winkler's theory."""

from dataclasses import dataclass

import numpy as np

from mdsl.arrays import Floats, Numbers
from mdsl.calculation.refusals import pointing_at, require
from mdsl.calculation.rows import is_zero
from mdsl.calculation.worksheet import Working
from mdsl.errors import ScriptError, Span
from mdsl.mechanics.model.outline_section import require_shape, sides_of
from mdsl.mechanics.model.part import Part
from mdsl.mechanics.model.section import Section
from mdsl.mechanics.stress.tensor import Stress
from mdsl.units.registry import Q, Quantity, si

# A product of area below this share of the second moments is only rounding.
_NO_PRODUCT = 1e-8
# Where rc - rn is below this share of rc, the subtraction would lose its digits.
_GENTLE = 1e-7
STRAIGHT_AGAIN = 'write part "name" to start a straight one'


@dataclass(frozen=True)
class Curvature:
    """What `curved` puts on a part: the radius `ri` of its top fibre."""

    ri: Quantity
    origin: Span | None = None


@dataclass(frozen=True, eq=False)
class Winkler:
    """A curved section, in SI: the radius of its centroid, and its moments of area weighted by rc/r."""

    rc: Numbers
    Jy: Numbers
    Jz: Numbers
    Jyz: Numbers

    def bending_stress(self, area: Numbers, My: Numbers, Mz: Numbers, y: Numbers, z: Numbers) -> Numbers:
        plane = (My * self.Jz + Mz * self.Jyz) * z - (Mz * self.Jy + My * self.Jyz) * y
        return Mz / (area * self.rc) + plane / (self.Jy * self.Jz - self.Jyz**2) / (1 - y / self.rc)

    def neutral_shift(self, area: Numbers) -> Numbers:
        """rc - rn, in a form that keeps its digits in a gentle curve."""
        return self.rc * self.Jz / (area * self.rc**2 + self.Jz)


def curvature_of(part: Part) -> Curvature | None:
    """The part's curvature, if it has one and its stresses are not given directly."""
    if part.stress is not None or (part.cycle is not None and isinstance(part.cycle.mean, Stress)):
        return None
    return next(iter(part.items_of(Curvature)), None)


def winkler_for(part: Part, work: Working) -> Winkler | None:
    """None for a straight part. Refuses what a curved beam cannot have."""
    curvature = curvature_of(part)
    if curvature is None:
        return None
    with pointing_at(curvature.origin):
        section = _only_section(part)
        require_shape(section, "a curved beam")
        sides = sides_of(section)
    rc: Floats = si(curvature.ri) + si(section.top)
    Jy, Jz, Jyz = sides.curved_moments(rc)
    _drop_notes_on_torsion(part, section, work)
    work.assume(
        "a curved beam by Winkler's theory, with its top on the inside: the section keeps its shape, "
        "and radial stress is left out"
    )
    return Winkler(rc, Jy, Jz, Jyz * (np.abs(Jyz) > _NO_PRODUCT * np.sqrt(Jy * Jz)))


def _drop_notes_on_torsion(part: Part, section: Section, work: Working) -> None:
    """Drop the notes that the section wrote before it was known to be curved: a curved beam takes no torque.

    The note on where the forces act stays if a force could twist the section.
    """
    needless = ("torsion",) if _could_twist(part, section) else ("torsion", "shear-centre")
    work.log.notes = [each for each in work.log.notes if each.topic not in needless]


def _could_twist(part: Part, section: Section) -> bool:
    forces = [(each.Fy, each.Fz) for each in part.point_loads]
    if part.resultants:
        forces.append((part.resultants.Vy, part.resultants.Vz))
    # The same note says from which line an offset is measured.
    has_offset = any(each.offset_y is not None or each.offset_z is not None for each in part.point_loads)
    return has_offset or not all(
        (is_zero(along_y) or is_zero(section.zs)) and (is_zero(along_z) or is_zero(section.ys))
        for along_y, along_z in forces
    )


def _only_section(part: Part) -> Section:
    placed = part.supports or part.distributed_loads or part.own_weight
    has_length = any(each.length is not None for each in part.segments)
    message = "a curved beam is checked at one section, and has no length, supports or loads along it"
    help = f"give that section's loads with load P=, M=; or {STRAIGHT_AGAIN}"
    if placed or has_length:
        raise ScriptError(message, help)
    for each in part.point_loads:
        require(si(each.x) == 0, message, help)
    if part.pressure:
        raise ScriptError("pressure in a curved tube is not worked out", STRAIGHT_AGAIN)
    if shaped := [each for each in part.notches if each.kind is not None]:
        raise ScriptError(
            f"the factors of a {shaped[0].label} are for a straight bar, and this one is curved",
            "give a factor on the curved beam's stress, with notch Kt=",
        )
    section = part.segments[0].section
    assert section is not None
    return section


def show_radii(curvature: Curvature, curve: Winkler, section: Section, work: Working) -> None:
    """Put rc, rn and en in the scope of `work`, for the formula of the stress."""
    shift = curve.neutral_shift(si(section.A))
    work = work.defining({"ri": "radius of the inner fibre"})
    work.heading("Curved beam")
    work.given("top", Q(curve.rc - si(curvature.ri), "m"), "from the centroid to the inside fibre")
    work.step("rc", "ri + top", "radius of the centroid", ri=curvature.ri)
    work.given("Am", Q(si(section.A) / (curve.rc - shift), "m"), "integral of dA/r over the section")
    work.step("rn", "A/Am", "radius of the neutral axis in pure bending", A=section.A)
    if np.all(shift > _GENTLE * curve.rc):
        work.step("en", "rc - rn", "from the centroid to that axis")
    else:
        work.given("en", Q(shift, "m"), "from the centroid to that axis")


def radii(curve: Winkler, section: Section) -> dict[str, Quantity]:
    """The radii of the centroid and of the neutral axis, and the distance between the two."""
    shift = curve.neutral_shift(si(section.A))
    return {"rc": Q(curve.rc, "m"), "rn": Q(curve.rc - shift, "m"), "en": Q(shift, "m")}


def bending_terms(curve: Winkler, section: Section, My: str | None, Mz: str, work: Working) -> str:
    """The formula of the bending stress. `My` and `Mz` are the moments as written, with their factors."""
    work.let(**radii(curve, section))
    work.step("rp", "rc - y", "radius of the point")
    if My is None and is_zero(curve.Jyz):
        return f"- {Mz}*(rn - rp)/(A*en*rp)"
    for symbol, of in (("Jy", "z^2"), ("Jz", "y^2"), ("Jyz", "y z")):
        work.given(symbol, Q(getattr(curve, symbol), "m^4"), f"integral of {of} rc/r dA")
    My = My or "My"
    return f"+ {Mz}/(A*rc) + (({My}*Jz + {Mz}*Jyz)*z - ({Mz}*Jy + {My}*Jyz)*y)/(Jy*Jz - Jyz^2)*rc/rp"
