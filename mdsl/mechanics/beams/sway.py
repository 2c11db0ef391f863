"""Bearings that are too soft to hold a compressed shaft in line."""

import numpy as np

from mdsl.calculation.worksheet import Working
from mdsl.mechanics.beams.beam import Beam
from mdsl.mechanics.beams.layout import at_nodes, stack
from mdsl.units.registry import Q, si

# The sway load must be this many times the compression, which covers a column's usual factor of safety.
_CLEAR_OF_SWAY = 4


def warn_of_sway(beam: Beam, work: Working) -> None:
    """Buckling takes the supports as rigid. Rigid links between springs k, a span L apart, sway at k L/4."""
    layout = beam.layout
    places = np.sort(at_nodes(layout.x, layout.support_nodes), axis=0)
    if len(places) < 2:
        return
    span = np.diff(places, axis=0).min(axis=0)
    overhangs = places[0] - layout.start + layout.end - places[-1]
    softest = stack([si(each.stiffness) for each in beam.supports if each.stiffness is not None]).min(axis=0)
    sway = softest * span**2 / (4 * span + 2 * overhangs)
    compression = np.where(layout.live, -beam.axial, 0.0).max(axis=0)
    work.warn_of_omission(
        "the bearings are soft for a compression of {compression}: the shaft may sway on them "
        "from about {sway}, and buckling takes them as rigid",
        "use stiffer bearings, or check the buckling with another program",
        where=beam.plain(_CLEAR_OF_SWAY * compression > sway),
        topic="sway",
        compression=Q(beam.plain(compression), "N"),
        sway=Q(beam.plain(sway), "N"),
    )
