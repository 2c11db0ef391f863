"""Whether a part's own weight, which the script leaves out, is worth an estimate."""

import numpy as np

from mdsl.arrays import Floats, Mask, Numbers
from mdsl.mechanics.beams.beam import Beam
from mdsl.mechanics.beams.layout import at_nodes
from mdsl.mechanics.model.loads import GRAVITY
from mdsl.mechanics.model.material import Material
from mdsl.mechanics.model.part import Part
from mdsl.units.registry import si

_STEEL_DENSITY = 7850.0
# A material with no name is taken as steel if its E lies between these, in pascals.
_STEEL_MODULI = (190e9, 215e9)
# A distributed load within this share of the part's weight stands for that weight.
_SAME_WEIGHT = 0.1
# Under this share of the bending from the loads, weight cannot cost a check 2 %, even at a notch.
_NEGLIGIBLE = 0.004


def weight_left_out(part: Part) -> Numbers:
    """The density to estimate it with, in kg/m³: one value, or one for each row. Zero needs no estimate."""
    density = _evident_density(part.material)
    if not np.any(density):
        return 0.0
    beam = part.beam
    per_length = density * si(GRAVITY) * beam.section_property("A")
    weight = (per_length * beam.layout.length).sum(axis=0)
    counts = ~_is_a_strut(beam) & ~_is_given(part, weight) & _may_bend_notably(beam, per_length)
    return beam.plain(np.where(counts, density, 0.0))


def _evident_density(material: Material) -> Numbers:
    if (density := material.get("density")) is not None:
        return si(density)
    if material.family:
        return _STEEL_DENSITY * (material.family == "steel")
    modulus = si(material.values.get("E", 0.0))
    return np.where((modulus >= _STEEL_MODULI[0]) & (modulus <= _STEEL_MODULI[1]), _STEEL_DENSITY, 0.0)


def _is_a_strut(beam: Beam) -> Mask:
    """A part with nothing but axial load is most likely upright."""
    across = np.abs(beam.y.shear) + np.abs(beam.z.shear) + np.abs(beam.y.moment) + np.abs(beam.z.moment)
    loaded = (across + np.abs(beam.torque.right) > 0) | beam.y.spread.is_loaded | beam.z.spread.is_loaded
    strut: Mask = ~loaded.any(axis=0)
    return strut


def _is_given(part: Part, weight: Floats) -> Mask:
    """Whether one distributed load, or all of them together, come to the weight."""
    totals = []
    for each in part.distributed_loads:
        start, end = each.reach(part.beam.start, part.beam.end)
        totals.append(-sum(each.at_ends("y")) * (end - start) / 2)
    given = np.zeros(1, dtype=bool)
    for total in (*totals, sum(totals)):
        given = given | (np.abs(total - weight) <= _SAME_WEIGHT * weight)
    return given


def _may_bend_notably(beam: Beam, per_length: Floats) -> Mask:
    """Compares a bound on the bending stress from weight with the largest from the loads, at the nodes."""
    layout = beam.layout
    supports = np.sort(at_nodes(layout.x, layout.support_nodes), axis=0)
    span = np.diff(supports, axis=0).max(axis=0, initial=0)
    overhang = np.maximum(supports[0] - layout.start, layout.end - supports[-1])
    if beam.has_springs:
        span = layout.end - layout.start
    moment = per_length.max(axis=0) * np.maximum(span**2 / 8, overhang**2 / 2)
    per_moment = beam.section_property("cy") / beam.section_property("Iz")
    from_loads = (np.hypot(beam.y.moment, beam.z.moment) * per_moment).max(axis=0)
    notable: Mask = moment * per_moment.max(axis=0) > _NEGLIGIBLE * from_loads
    return notable
