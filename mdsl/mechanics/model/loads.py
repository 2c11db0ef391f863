"""What is placed on a part, and the loads that a section carries.

Each quantity is a scalar, or has one entry for each row. One of the wrong kind raises ScriptError.
`origin` is the statement that errors and warnings point at.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from mdsl.arrays import Floats, Numbers
from mdsl.calculation.parameters import Dimensioned, kinds_of
from mdsl.errors import Span
from mdsl.mechanics.model.section import Section
from mdsl.units.kinds import FORCE, LENGTH, LINE_LOAD, MOMENT, STRESS, System
from mdsl.units.registry import Q, Quantity, si

GRAVITY = Q(9.80665, "m/s^2")
_NO_FORCE, _NO_MOMENT, _NO_LINE_LOAD, _NO_PRESSURE = (Q(0, units) for units in ("N", "N*m", "N/m", "Pa"))


@dataclass(frozen=True)
class Resultants(Dimensioned):
    """What the piece on the +x side puts on a section, by the right-hand rule.

    `P` is axial force, positive in tension; `Vy` and `Vz` are shear forces; `T` is torque; `My` and `Mz` are
    bending moments. Each is a scalar, or has one entry for each row. A wrong kind raises ScriptError.
    """

    _KINDS = kinds_of((FORCE, "P Vy Vz"), (MOMENT, "T My Mz"))

    P: Quantity = _NO_FORCE
    Vy: Quantity = _NO_FORCE
    Vz: Quantity = _NO_FORCE
    T: Quantity = _NO_MOMENT
    My: Quantity = _NO_MOMENT
    Mz: Quantity = _NO_MOMENT

    @property
    def V(self) -> Quantity:
        """The size of the shear force."""
        return Q(np.hypot(si(self.Vy), si(self.Vz)), "N")

    @property
    def M(self) -> Quantity:
        """The size of the bending moment."""
        return Q(np.hypot(si(self.My), si(self.Mz)), "N*m")


@dataclass(frozen=True)
class AboutShearCentre(Resultants):
    """Resultants whose `T` includes `torque_of_shear`, that of a shear force through the centroid."""

    torque_of_shear: Quantity = _NO_MOMENT

    def as_given(self) -> Resultants:
        """Without the added torque, which belongs to one section and not to the loads."""
        return Resultants(self.P, self.Vy, self.Vz, self.T - self.torque_of_shear, self.My, self.Mz)


RESULTANT_NAMES = ("P", "Vy", "Vz", "T", "My", "Mz")


@dataclass(frozen=True)
class Segment(Dimensioned):
    """A length of one section. `section` is None only while a size is still unknown.

    A part's only segment may have no `length`; the part then reaches as far as what is placed on it.
    `typed_in` is "US" if its size was typed in inches, or with no unit in a script that uses US units.
    """

    _KINDS = kinds_of((LENGTH, "length"))

    section: Section | None
    length: Quantity | None = None
    origin: Span | None = None
    typed_in: System = "SI"

    @property
    def loaded_at_centroid(self) -> bool:
        """Whether transverse forces act through the centroid, and not through the shear centre."""
        return self.section is not None and self.section.through == "centroid"

    def torque_arms(self) -> tuple[Numbers, Numbers]:
        """The torque about the shear centre from a unit Vy, and from a unit Vz, in metres."""
        if self.section is None or not self.loaded_at_centroid:
            return 0.0, 0.0
        return si(self.section.zs), -si(self.section.ys)


@dataclass(frozen=True)
class Support(Dimensioned):
    """A bearing at `x`, which holds the part sideways; if `fixed`, it holds slope, twist and thrust too.

    `thrust` says that a bearing takes axial load both ways. One that is `pushed` "left" (toward -x) or
    "right" takes only a thrust that pushes the shaft that way.
    `stiffness` is radial, and None for a rigid support.
    Each quantity is a scalar, or has one entry for each row.
    """

    _KINDS = kinds_of((LENGTH, "x"), (LINE_LOAD, "stiffness"))

    name: str
    x: Quantity
    fixed: bool = False
    thrust: bool = False
    origin: Span | None = None
    # Written with thrust=no. Where no support has `thrust`, the first that is not floating takes it.
    floating: bool = False
    pushed: Literal["left", "right"] | None = None
    stiffness: Quantity | None = None

    @property
    def label(self) -> str:
        """How messages name it, such as "bearing A"."""
        return f"{'fixed support' if self.fixed else 'bearing'} {self.name}"


@dataclass(frozen=True)
class PointLoad(Dimensioned):
    """Forces and moments on the axis at `x`. `Fy` includes the `weight`, which also counts as a mass.

    `diameter` is that of a gear, pulley or sprocket. `weighed` says that the weight was given, even as zero.
    `radial` is the force of a wheel's teeth, belt or chain along its radius, without its weight.
    The offsets, whose moments are already included, say where the force acts for lateral buckling.
    Each quantity is a scalar, or has one entry for each row. A wrong kind raises ScriptError.
    """

    _KINDS = kinds_of(
        (LENGTH, "x diameter offset_y offset_z"), (FORCE, "Fx Fy Fz weight radial"), (MOMENT, "T My Mz")
    )

    x: Quantity
    Fx: Quantity = _NO_FORCE
    Fy: Quantity = _NO_FORCE
    Fz: Quantity = _NO_FORCE
    T: Quantity = _NO_MOMENT
    My: Quantity = _NO_MOMENT
    Mz: Quantity = _NO_MOMENT
    weight: Quantity = _NO_FORCE
    label: str = "load"
    origin: Span | None = None
    diameter: Quantity | None = None
    weighed: bool = False
    offset_y: Quantity | None = None
    offset_z: Quantity | None = None
    radial: Quantity | None = None
    # Whether it is there to put a torque on the shaft, though that may be zero just now.
    drives: bool = False

    @property
    def name(self) -> str:
        """The name that the script gave it, if any."""
        return self.label.partition(" ")[2]


@dataclass(frozen=True, kw_only=True)
class Impact(PointLoad):
    """The peak force of the weight `falling` from `height`, which was worked out with E = `modulus`."""

    falling: Quantity
    height: Quantity
    along: str
    modulus: Quantity | None = None


def subscripts(names: Iterable[str], reserved: Iterable[str] = ()) -> list[str]:
    """A different subscript for each load's symbols: its name if a formula can hold that, else p1, p2..."""
    names, used = list(names), set(reserved)
    chosen = []
    all_names = set(names)
    for number, name in enumerate(names, 1):
        subscript = name
        if not (name.isascii() and name.isidentifier()) or name in used:
            subscript = f"p{number}"
            while subscript in used or subscript in all_names:
                subscript += "a"
        used.add(subscript)
        chosen.append(subscript)
    return chosen


@dataclass(frozen=True)
class DistributedLoad(Dimensioned):
    """A load per length along x, y and z, from `start` to `end`. None is that end of the part.

    It is even, or changes linearly from `wy` at the start to `wy_end`, and likewise along x and z.
    Each quantity is a scalar, or has one entry for each row. A wrong kind raises ScriptError.
    """

    _KINDS = kinds_of((LINE_LOAD, "wx wy wz wx_end wy_end wz_end"), (LENGTH, "start end"))

    wy: Quantity = _NO_LINE_LOAD
    wz: Quantity = _NO_LINE_LOAD
    start: Quantity | None = None
    end: Quantity | None = None
    origin: Span | None = None
    wx: Quantity = _NO_LINE_LOAD
    wx_end: Quantity | None = None
    wy_end: Quantity | None = None
    wz_end: Quantity | None = None

    def at_ends(self, axis: str) -> tuple[Floats, Floats]:
        """The load along "x", "y" or "z" at its start and at its end, in N/m."""
        first, last = getattr(self, f"w{axis}"), getattr(self, f"w{axis}_end")
        return si(first), si(first if last is None else last)

    def reach(self, part_start: Quantity, part_end: Quantity) -> tuple[Floats, Floats]:
        """Where it starts and ends, in metres, on a part with these ends."""
        start = part_start if self.start is None else self.start
        end = part_end if self.end is None else self.end
        return si(start), si(end)


@dataclass(frozen=True)
class Pressure(Dimensioned):
    """Pressure in the bore and on the outside. With `closed` ends, the wall carries their axial load.

    Each is a scalar, or has one entry for each row. A wrong kind raises ScriptError.
    """

    _KINDS = kinds_of((STRESS, "inside outside"))

    inside: Quantity = _NO_PRESSURE
    outside: Quantity = _NO_PRESSURE
    closed: bool = True
    origin: Span | None = None
