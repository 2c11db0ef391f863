"""A part as a column, held as its supports hold it."""

from functools import reduce

import numpy as np

from mdsl.arrays import Floats, Mask, Numbers
from mdsl.calculation.rows import is_zero
from mdsl.mechanics.model.material import Material
from mdsl.mechanics.model.part import Part
from mdsl.mechanics.model.section import Section
from mdsl.units.registry import Q, Quantity, si

# The effective length of a span over its true one, with none, one or both of its ends built in.
_SPAN_FACTORS = np.array([1.0, 0.7, 0.5])
_STEEL_MODULUS = 207e9
# E over G, with Poisson's ratio 0.3.
_MODULUS_RATIO = 2.6
# Stands in for a length of zero in a divisor, in metres.
_NO_LENGTH = 1e-100
# The same for a column's length, where the square of its inverse is multiplied further.
_SHORTEST_COLUMN = 1e-30


def moduli(material: Material) -> tuple[Floats, Floats]:
    """E and G in pascals. With no E, steel's is taken: most other materials buckle sooner."""
    known, known_in_shear = material.get("E"), material.get("G")
    modulus = si(_STEEL_MODULUS if known is None else known)
    return modulus, modulus / _MODULUS_RATIO if known_in_shear is None else si(known_in_shear)


def has_only_resultants(part: Part) -> bool:
    """Whether nothing is placed on the part, so that nothing says how it is held."""
    return not part.is_line


def column_length(part: Part) -> Quantity:
    """The buckling length, with pinned ends where nothing says how the part is held.

    It is a scalar, or has one entry for each row. Raises ScriptError if the part has no length.
    """
    return part.beam.end - part.beam.start if has_only_resultants(part) else buckling_length(part)


def column_inertia(part: Part, name: str) -> Floats:
    """Iy or Iz, in SI, of the even column that buckles as the stepped one does, or sooner.

    By Dunkerley's sum, 1/P is at most that of an even column plus that of each thinner length as a hinge.
    Each segment's section is tried as the even one, and the best of these bounds is taken.
    `name` is "Iy" or "Iz". The result is a scalar, or has one entry for each row. The part needs a section.
    """
    if any(each.section and not is_zero(each.section.Iyz) for each in part.segments):
        # Bending in either plane may then buckle it about its weakest axis.
        name = "I2"
    inertias = [si(getattr(each.section, name)) for each in part.segments]
    if len(inertias) == 1:
        return inertias[0]
    beam, length = part.beam, si(column_length(part))
    weight = _hinge_levers(part, length) * beam.layout.length * np.pi**2 / np.maximum(length, _NO_LENGTH) ** 2
    flexibility = 1 / beam.section_property(name)
    bounds = (1 / even + (weight * np.maximum(flexibility - 1 / even, 0)).sum(axis=0) for even in inertias)
    return beam.plain(1 / reduce(np.minimum, bounds))


def _hinge_levers(part: Part, length: Floats) -> Floats:
    """For each cell, a bound on k/P, where a hinge of stiffness k there buckles a rigid column at P.

    It is the distance to an end that carries no moment, lengthened by the sway of the overhangs.
    """
    layout = part.beam.layout
    middle = layout.x[:-1] + layout.length / 2
    left, right = np.abs(middle - layout.start), np.abs(layout.end - middle)
    if has_only_resultants(part):
        pinned: Floats = left * right / np.maximum(length, _NO_LENGTH)
        return pinned
    x, fixed = _supports_in_order(part)
    overhangs = x[0] - layout.start + layout.end - x[-1]
    sway = 1 + overhangs / np.diff(x, axis=0).min(axis=0, initial=np.inf)
    left = np.where(fixed[0] & (middle > x[0]), np.inf, left)
    right = np.where(fixed[-1] & (middle < x[-1]), np.inf, right)
    levers: Floats = np.minimum(np.minimum(left, right) * sway, length / 2)
    return levers


def _supports_in_order(part: Part) -> tuple[Floats, Mask]:
    """The places of the supports from left to right, and which are built in."""
    beam = part.beam
    places = np.array(np.broadcast_arrays(*(si(each.x) for each in beam.supports), si(beam.start))[:-1])
    order = np.argsort(places, axis=0)
    return np.take_along_axis(places, order, axis=0), beam.fixed[order]


def torsional_stiffness(section: Section, material: Material, wavenumber: Floats) -> Floats:
    """G J, with what warping adds to it in a sine wave of twist."""
    modulus, shear_modulus = moduli(material)
    warping = 0.0 if section.Cw is None else modulus * si(section.Cw) * wavenumber**2
    return shear_modulus * si(section.J) + warping


def polar_radius_squared(section: Section) -> Floats:
    """The square of the radius of gyration about the shear centre."""
    return (si(section.Iy) + si(section.Iz)) / si(section.A) + si(section.ys) ** 2 + si(section.zs) ** 2


def twisting_load(part: Part, length: Quantity) -> Quantity:
    """The load at which a pinned column this long buckles by twisting, or by twisting and bending at once.

    It is a scalar, or has one entry for each row, and is infinite for a round section.
    """
    wavenumber = np.pi / np.maximum(si(length), _SHORTEST_COLUMN)
    modulus, _ = moduli(part.material)
    load: Numbers = np.inf
    for section in (each.section for each in part.segments if each.section and each.section.diameter is None):
        polar = polar_radius_squared(section)
        twist = polar / torsional_stiffness(section, part.material, wavenumber)
        bends, couplings = [], []
        for offset, inertia in _principal_planes(section):
            bends.append(np.where(offset == 0, 0.0, 1 / (modulus * inertia * wavenumber**2)))
            couplings.append(np.sqrt(bends[-1] * twist / polar) * offset)
        load = np.minimum(load, 1 / _coupled_in_both_planes(bends, twist, couplings))
    return Q(load, "N")


def _principal_planes(section: Section) -> list[tuple[Floats, Floats]]:
    """For each principal plane of bending: the shear centre's distance from it, and the second moment."""
    ys, zs, about_y, about_z = map(si, (section.ys, section.zs, section.Iy, section.Iz))
    if is_zero(section.Iyz):
        return [(zs, about_z), (ys, about_y)]
    turn = np.arctan2(2 * si(section.Iyz), about_z - about_y) / 2
    cos, sin = np.cos(turn), np.sin(turn)
    return [(zs * cos - ys * sin, si(section.I1)), (ys * cos + zs * sin, si(section.I2))]


def _coupled_in_both_planes(bends: list[Floats], twist: Floats, couplings: list[Floats]) -> Floats:
    """As `coupled`, where twist may be tied to bending in two planes: the largest root of a cubic."""
    if any(map(is_zero, couplings)):
        return np.maximum(coupled(bends[0], twist, couplings[0]), coupled(bends[1], twist, couplings[1]))
    entries = np.broadcast_arrays(bends[0], 0.0, couplings[0], 0.0, bends[1], couplings[1], *couplings, twist)
    matrix = np.stack(entries, axis=-1).reshape(*entries[0].shape, 3, 3)
    largest: Floats = np.linalg.eigvalsh(matrix)[..., -1]
    return largest


def coupled(bend: Floats, twist: Floats, coupling: Floats) -> Floats:
    """The larger root u of (u - bend)(u - twist) = coupling^2. Each is one over a buckling load."""
    return (bend + twist) / 2 + np.hypot((bend - twist) / 2, coupling)


def buckling_length(part: Part) -> Quantity:
    """The length of the pinned column that buckles as the part does, or a little sooner.

    Each span is a column of its own. An overhang adds twice its length to the span that holds it, or
    is a cantilever if its support is built in.
    The result is a scalar, or has one entry for each row. Raises ScriptError if the part has no length.
    """
    beam = part.beam
    x, fixed = _supports_in_order(part)
    left, right = 2 * (x[0] - si(beam.start)), 2 * (si(beam.end) - x[-1])
    spans = np.diff(x, axis=0) * _SPAN_FACTORS[fixed[:-1].astype(int) + fixed[1:]]
    if len(spans):
        spans[0] += np.where(fixed[0], 0.0, left)
        spans[-1] += np.where(fixed[-1], 0.0, right)
    return Q(np.maximum(spans.max(axis=0, initial=0), np.maximum(left, right)), "m")


def largest_compression(part: Part) -> Quantity:
    """The largest axial compression along the part, or at the peak of its cycle; zero if there is none.

    It is a positive force: a scalar, or one entry for each row.
    """
    if part.cycle is not None:
        amplitude, mean = part.cycle.loads
        return Q(np.maximum(si(amplitude.P) - si(mean.P), 0.0), "N")
    if not part.has_extent:
        return Q(np.maximum(-si(part.resultants.P) if part.resultants else 0.0, 0.0) + 0.0, "N")
    beam = part.beam
    along = np.where(beam.layout.live, -beam.axial - si(beam.everywhere.P), 0.0)
    return Q(beam.plain(np.maximum(along.max(axis=0), 0.0) + 0.0), "N")
