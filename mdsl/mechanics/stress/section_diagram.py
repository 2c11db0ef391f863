"""What the figure of a checked section shows. The stresses are worked out only if it is drawn."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from mdsl.arrays import Floats
from mdsl.mechanics.model.figures import SectionDiagram
from mdsl.mechanics.model.loads import Resultants
from mdsl.mechanics.model.section import Points
from mdsl.mechanics.stress.point_stress import Loaded
from mdsl.mechanics.stress.station import Station
from mdsl.mechanics.stress.theory import Theory
from mdsl.units.registry import Q, Quantity, si


def section_diagram(
    station: Station,
    point: Points,
    load: Callable[[Station], Loaded],
    theory: Theory | None,
    strengths: Mapping[str, Quantity],
) -> SectionDiagram:
    """`load` gives the station with its factors. With no theory, the colour is that of the largest shear."""

    def stress_along(samples: int) -> list[tuple[Points, Quantity]]:
        # The whole outline is coloured, even where one point was named.
        loaded, t = replace(load(station), named=None), np.linspace(0, 1, samples)

        def rated(piece: int) -> Floats:
            stress = loaded.stress(piece, t)
            return si(theory.evaluate(stress, strengths) if theory else (stress.s1 - stress.s3) / 2) + 0 * t

        def worst_on(edge: int) -> Quantity:
            # At a cross hole each edge has two pieces, and the worse is shown.
            return Q(np.max([rated(each) for each in range(edge, loaded.pieces, loaded.lines)], axis=0), "Pa")

        return [(loaded.points(edge, t), worst_on(edge)) for edge in range(loaded.section.edges)]

    def normal_stress(points: Points) -> Quantity:
        loaded = load(station)
        unsheared = Resultants(P=loaded.loads.P, My=loaded.loads.My, Mz=loaded.loads.Mz)
        stress = replace(loaded, loads=unsheared).nominal(points)[0]
        if loaded.curve is not None:
            # The formula changes sign at the centre of curvature too, which is no neutral axis.
            stress = stress * np.sign(loaded.curve.rc - si(points.y))
        return Q(stress, "Pa")

    stress_name = "equivalent stress" if theory else "largest shear stress"
    return SectionDiagram(station.section, point, stress_along, stress_name, normal_stress)
