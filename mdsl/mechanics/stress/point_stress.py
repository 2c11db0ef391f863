"""The stress at points of a loaded section."""

from dataclasses import dataclass

import numpy as np

from mdsl.arrays import Condition, Numbers, Vectors
from mdsl.calculation.refusals import pointing_at, require
from mdsl.calculation.rows import is_zero
from mdsl.calculation.worksheet import Working
from mdsl.errors import Code, ScriptError
from mdsl.mechanics.model.loads import Pressure, Resultants
from mdsl.mechanics.model.meanings import PART_MEANINGS
from mdsl.mechanics.model.notch import Factors
from mdsl.mechanics.model.outline_section import points_at, with_exact_shear
from mdsl.mechanics.model.section import Points, Section, points_from
from mdsl.mechanics.outlines.saint_venant import POISSON
from mdsl.mechanics.stress.curved_beam import Winkler
from mdsl.mechanics.stress.named_point import NamedPoint, beam_shear, shears_in_a_circle
from mdsl.mechanics.stress.tensor import Stress
from mdsl.units.registry import Q, Quantity, si


@dataclass(frozen=True, eq=False)
class Loaded:
    """A section with all that acts on it. `factors` multiply the nominal stresses.

    `shear` is "beam" for the section's own transverse shear, "exact" for Saint-Venant's with Poisson's ratio
    `nu`, "average" or "none". A solved outline's own is Saint-Venant's, unless it asks for beam shear.
    At a `named` point, "beam" is always VQ/(Ib). `curve` makes it a curved beam. `through_centre` adds a line
    to a round section: the diameter across the shear force, on which Saint-Venant's shear has its peak.
    """

    section: Section
    loads: Resultants
    factors: Factors
    shear: str = "beam"
    pressure: Pressure | None = None
    hole_edge: bool = False
    nu: Numbers = POISSON
    named: NamedPoint | None = None
    curve: Winkler | None = None
    through_centre: bool = False

    def __post_init__(self) -> None:
        twisted_inside = self.named is not None and not is_zero(self.loads.T)
        if (self.shear == "exact" or twisted_inside) and self.section.diameter is None:
            object.__setattr__(self, "section", with_exact_shear(self.section))
        object.__setattr__(self, "section", self.section.carrying(self.loads))

    def points(self, edge: int, t: Numbers) -> Points:
        section = self.section
        if self.named is not None:
            return self._anywhere(self.named.place(section, edge, t))
        if edge == section.lines:
            across = 1j * np.exp(1j * np.arctan2(si(self.loads.Vz), si(self.loads.Vy)))
            # A tube has its peak on a wall, so a point of the outside stands in for the line.
            return self._anywhere(across * si(section.cy) * np.where(has_bore(section), 1.0, 2 * t - 1))
        points = section.points(edge, t, self.nu)
        if self.shear == "exact" and section.diameter is not None:
            return self._anywhere(si(points.y) + 1j * si(points.z))
        return points

    def _anywhere(self, point: Vectors) -> Points:
        section, loads, exact = self.section, self.loads, self.shear == "exact"
        if section.diameter is not None:
            return points_from(point, shears_in_a_circle(section, point, self.nu, exact=exact))
        unloaded = 0 * point
        along_y, along_z = (
            beam_shear(section, point, axis) if self.shear == "beam" and not is_zero(force) else unloaded
            for axis, force in enumerate((loads.Vy, loads.Vz))
        )
        points = points_from(point, (unloaded, along_y, along_z))
        if exact or not is_zero(loads.T):
            solved = points_at(section, points.y, points.z, self.nu)
            return solved if exact else points._replace(torsion=solved.torsion)
        return points

    @property
    def lines(self) -> int:
        """How many lines `points` can be asked for."""
        return self.section.lines + self.through_centre if self.named is None else self.named.lines

    @property
    def pieces(self) -> int:
        """How many smooth pieces there are to search: one for each line of the section.

        With a cross hole each line comes twice, for the most tensile and most compressive side of the hole.
        """
        return self.lines * (1 + self.hole_edge)

    def nominal(self, points: Points) -> tuple[Numbers, Numbers, Numbers]:
        """The normal stress, and the y and z parts of the shear stress."""
        section, loads, k = self.section, self.loads, self.factors
        axial = 0 * si(loads.P) if is_zero(loads.P) else k.axial * si(loads.P) / si(section.A)
        sx = axial + 0 * si(points.y)
        if self.curve is not None:
            My, Mz = k.bending_y * si(loads.My), k.bending_z * si(loads.Mz)
            sx = sx + self.curve.bending_stress(si(section.A), My, Mz, si(points.y), si(points.z))
        elif is_zero(section.Iyz):
            if not is_zero(loads.Mz):
                sx = sx - (k.bending_z * si(loads.Mz) / si(section.Iz)) * si(points.y)
            if not is_zero(loads.My):
                sx = sx + (k.bending_y * si(loads.My) / si(section.Iy)) * si(points.z)
        else:
            My, Mz = k.bending_y * si(loads.My), k.bending_z * si(loads.Mz)
            Iy, Iz, Iyz = si(section.Iy), si(section.Iz), si(section.Iyz)
            bending = (My * Iz + Mz * Iyz) * si(points.z) - (Mz * Iy + My * Iyz) * si(points.y)
            sx = sx + bending / (Iy * Iz - Iyz**2)
        ty: Numbers = 0.0
        tz: Numbers = 0.0
        for load, (along_y, along_z) in self.shear_terms(points).values():
            ty, tz = ty + load * along_y, tz + load * along_z
        return sx, ty, tz

    def shear_terms(self, points: Points) -> dict[str, tuple[Numbers, tuple[Numbers, Numbers]]]:
        """For each load that shears: its factored size, and the stress that one unit of it gives."""
        terms: dict[str, tuple[Numbers, tuple[Numbers, Numbers]]] = {}
        unit: tuple[Numbers, Numbers]
        for name, given in (("T", points.torsion), ("Vy", points.shear_y), ("Vz", points.shear_z)):
            load = getattr(self.loads, name)
            if is_zero(load) or (name != "T" and self.shear == "none"):
                continue
            if name != "T" and self.shear == "average":
                unit = (1 / si(self.section.A), 0.0) if name == "Vy" else (0.0, 1 / si(self.section.A))
            elif given is None:
                what = "torsion" if name == "T" else "beam shear"
                help = "" if name == "T" else "use shear=average or shear=none"
                message = f"section {self.section.kind.name} gives no stress for {what}"
                raise ScriptError(message, help, code=Code.OUT_OF_RANGE)
            else:
                unit = (si(given[0]), si(given[1]))
            terms[name] = (si(load) * (self.factors.torsion if name == "T" else self.factors.shear), unit)
        return terms

    def stress(self, piece: int, t: Numbers) -> Stress:
        side, edge = divmod(piece, self.lines)
        return self.stress_at(self.points(edge, t), edge, side)

    def stress_at(self, points: Points, edge: int = 0, side: int = 0) -> Stress:
        """`edge` matters only under pressure, and `side` only at a cross hole."""
        sx, ty, tz = self.nominal(points)
        along, across = self.split_shear(points, ty, tz)
        if self.pressure is None and not self.hole_edge:
            return Stress(sx=Q(sx, "Pa"), txy=along)
        return self.finished(Q(sx, "Pa"), along, across, points, edge, side, Working())

    def split_shear(self, points: Points, ty: Numbers, tz: Numbers) -> tuple[Quantity, Quantity]:
        """The shear along the wall, positive as from a positive torque, and the shear into the wall.

        Only under pressure do the two differ in effect. Otherwise the whole shear counts as along the wall.
        """
        y, z = si(points.y), si(points.z)
        if self.pressure is not None and (self.shear == "average" or self.named is not None):
            radius = np.hypot(y, z)
            return Q((tz * y - ty * z) / radius, "Pa"), Q(-(ty * y + tz * z) / radius, "Pa")
        sense = tz * y - ty * z
        if points.torsion is not None and self.section.diameter is None:
            with_torque = ty * si(points.torsion[0]) + tz * si(points.torsion[1])
            sense = np.where(with_torque != 0, with_torque, sense)
        return Q(np.copysign(np.sqrt(ty * ty + tz * tz), sense + 0.0), "Pa"), Q(0, "Pa")

    def finished(
        self,
        sx: Quantity,
        tau: Quantity,
        across: Quantity,
        points: Points,
        edge: int,
        side: int,
        work: Working,
    ) -> Stress:
        """The stress once pressure and the edge of a hole are allowed for. `tau` has its sign."""
        work.let(sx=sx, tau=abs(tau))
        if self.pressure is not None:
            if self.named is None:
                axial, hoop, radial = lame(self.section, self.pressure, edge == 1, work)
            else:
                axial, hoop, radial = _lame_in_the_wall(self.section, self.pressure, points, work)
            if self.pressure.closed:
                sx = work.step("sx", "sload + sends", "with the pressure on the ends", sload=sx, sends=axial)
            return Stress(sx=sx, sy=hoop, sz=radial, txy=tau, tzx=across, work=work)
        if self.hole_edge:
            text = f"speak/3 {'-' if side else '+'} 2*sqrt((speak/3)^2 + tau^2)"
            at_edge = work.step("sx", text, "along the edge of the hole (Kirsch)", speak=sx)
            return Stress(sx=at_edge, work=work)
        return Stress(sx=sx, txy=tau, work=work)


def lame(
    section: Section, pressure: Pressure, at_bore: bool, work: Working
) -> tuple[Quantity, Quantity, Quantity]:
    """The axial stress from closed ends, and the hoop and radial stress, at the bore or the outside.

    Each is one value or (rows,), and its formula goes on `work`. Raises ScriptError unless the section is a
    round tube.
    """
    work = work.scope().defining(PART_MEANINGS)
    axial = _stress_from_ends(section, pressure, work)
    hoop = work.step("hoop", f"sends + (pin - pout)*{'d' if at_bore else 'di'}^2/(d^2 - di^2)", "hoop stress")
    return axial, hoop, work.step("radial", "-pin" if at_bore else "-pout", "radial stress")


def _stress_from_ends(section: Section, pressure: Pressure, work: Working) -> Quantity:
    with pointing_at(pressure.origin):
        require(has_bore(section), "pressure needs a round tube", "give the shaft a bore, with di=")
    work.let(d=section.diameter, di=section.bore, pin=pressure.inside, pout=pressure.outside)
    return work.step("sends", "(pin*di^2 - pout*d^2)/(d^2 - di^2)", "Lamé: mean of hoop and radial stress")


def _lame_in_the_wall(
    section: Section, pressure: Pressure, points: Points, work: Working
) -> tuple[Quantity, Quantity, Quantity]:
    work = work.scope(y=points.y, z=points.z)
    axial = _stress_from_ends(section, pressure, work)
    work.step("r", "sqrt(y^2 + z^2)", "radius of the point")
    change = "(pin - pout)*d^2*di^2/(4*r^2*(d^2 - di^2))"
    hoop = work.step("hoop", f"sends + {change}", "hoop stress")
    return axial, hoop, work.step("radial", f"sends - {change}", "radial stress")


def has_bore(section: Section) -> Condition:
    return section.bore is not None and si(section.bore) > 0
