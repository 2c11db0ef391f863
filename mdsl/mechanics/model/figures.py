"""Descriptions of figures. They hold no drawing code: the report draws each by its type.

A figure is drawn only for a result with no rows, so its values are scalars unless it says otherwise.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from mdsl.arrays import Floats, Mask
from mdsl.calculation.worksheet import Chart
from mdsl.mechanics.model.part import Part
from mdsl.mechanics.model.section import Points, Section
from mdsl.mechanics.stress.tensor import Stress
from mdsl.mechanics.stress.theory import Theory
from mdsl.units.registry import Quantity


class PartDiagram(NamedTuple):
    """The part along its length, over its shear, moment, torque and deflection.

    `critical` is a place to mark. `profile(samples)` adds n along the part, with a line at `required`.
    Given a number of samples for each stretch between loads, it returns three arrays of one length:
    x, n there, and whether that n is a notch's. A part with no length or no loads is not drawn.
    """

    part: Part
    critical: Quantity | None = None
    profile: Callable[[int], tuple[Quantity, Floats, Mask]] | None = None
    required: Quantity | None = None


class SectionDiagram(NamedTuple):
    """The outline of a section, with its centroid, shear centre and principal axes, and one point marked.

    `stress_along(samples)` colours the boundary. For each edge, it returns that many points along it and
    the stress called `stress_name` at each. `normal_stress(points)` gives sx at any points of the
    section's plane, and adds the neutral axis.
    """

    section: Section
    point: Points
    stress_along: Callable[[int], Sequence[tuple[Points, Quantity]]] | None = None
    stress_name: str = "equivalent stress"
    normal_stress: Callable[[Points], Quantity] | None = None


class MohrCircles(NamedTuple):
    """The three circles of a state of stress."""

    stress: Stress


class Envelope(NamedTuple):
    """Where `theory` fails with these `strengths`, and the load line through `stress`.

    With `among`, the envelopes of those are drawn in place of its own, for comparison.
    """

    stress: Stress
    theory: Theory
    strengths: Mapping[str, Quantity]
    among: Sequence["Envelope"] = ()


Figure: TypeAlias = Chart | PartDiagram | SectionDiagram | MohrCircles | Envelope
