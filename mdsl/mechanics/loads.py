"""What is placed on a part, and the loads that a section carries."""

from dataclasses import dataclass

import numpy as np

from mdsl.errors import Span
from mdsl.mechanics.section import Section
from mdsl.units.registry import Q, Quantity, si

_NO_FORCE, _NO_MOMENT, _NO_LINE_LOAD, _NO_PRESSURE = (Q(0, units) for units in ("N", "N*m", "N/m", "Pa"))


@dataclass(frozen=True)
class Resultants:
    """What the piece on the +x side puts on a section, by the right-hand rule."""

    P: Quantity = _NO_FORCE
    Vy: Quantity = _NO_FORCE
    Vz: Quantity = _NO_FORCE
    T: Quantity = _NO_MOMENT
    My: Quantity = _NO_MOMENT
    Mz: Quantity = _NO_MOMENT

    @property
    def V(self) -> Quantity:
        return Q(np.hypot(si(self.Vy), si(self.Vz)), "N")

    @property
    def M(self) -> Quantity:
        return Q(np.hypot(si(self.My), si(self.Mz)), "N*m")


RESULTANT_UNITS = {"P": "N", "Vy": "N", "Vz": "N", "T": "N*m", "My": "N*m", "Mz": "N*m"}


@dataclass(frozen=True)
class Segment:
    """A length of one section. `section` is None only while a size is still unknown."""

    section: Section | None
    length: Quantity | None = None
    origin: Span | None = None


@dataclass(frozen=True)
class Support:
    name: str
    x: Quantity
    fixed: bool = False
    thrust: bool = False
    origin: Span | None = None

    @property
    def label(self) -> str:
        return f"{'fixed support' if self.fixed else 'bearing'} {self.name}"


@dataclass(frozen=True)
class PointLoad:
    """Forces and moments on the axis at `x`. `Fy` includes the `weight`, which also counts as a mass."""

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


@dataclass(frozen=True)
class DistributedLoad:
    """An even load per length. An end that is None is the end of the part."""

    wy: Quantity = _NO_LINE_LOAD
    wz: Quantity = _NO_LINE_LOAD
    start: Quantity | None = None
    end: Quantity | None = None
    origin: Span | None = None


@dataclass(frozen=True)
class Pressure:
    inside: Quantity = _NO_PRESSURE
    outside: Quantity = _NO_PRESSURE
    closed: bool = True
    origin: Span | None = None
