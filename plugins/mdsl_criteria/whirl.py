"""The first bending critical speed.

The shaft's mass is gathered at Gauss points between its supports and steps. Their influence
coefficients come from the exact beam solution, so the only error is that of the quadrature.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import reduce
from typing import NamedTuple

import numpy as np

from mdsl.plugin import (
    SPEED,
    Arguments,
    Assessment,
    Criterion,
    Doubt,
    Elastic,
    Estimate,
    Floats,
    Mask,
    Parameter,
    Part,
    PointLoad,
    Q,
    Quantity,
    Text,
    Verdict,
    Working,
    among,
    buckling_length,
    count_rows,
    is_zero,
    largest_compression,
    refusal,
    require,
    si,
    take,
)

# In metres per second squared.
_GRAVITY = 9.80665
_POINTS_IN_A_STRETCH = 12
_MOST_MASSES = 1500
# The most influence coefficients to hold in memory at a time.
_ENTRIES_AT_ONCE = 500_000
# A wheel of unknown mass is estimated as a steel disc, this share of its diameter thick.
_WHEEL_WIDTH, _STEEL_DENSITY = 1 / 6, 7850.0
_LUMPS_IN_A_SPREAD_LOAD = 6
# Places closer than this share of the length are one place.
_SAME_PLACE = 1e-9
# A check still passes if n is short by this share.
_PASS_TOLERANCE = 1e-8


def _masses(part: Part, count: int) -> tuple[Floats, Floats]:
    """Places and masses, as (points, rows)."""

    def table(values: list[Floats]) -> Floats:
        return np.array([np.broadcast_to(each, count) for each in values]).reshape(-1, count)

    lengths = table([si(each.length) for each in part.segments[:-1] if each.length is not None])
    steps = np.cumsum(lengths, axis=0)
    breaks = table([si(part.beam.start), si(part.beam.end), *(si(each.x) for each in part.supports), *steps])
    breaks = np.sort(breaks, axis=0)
    used = (np.diff(breaks, axis=0) > 0).any(axis=1)
    start, length = breaks[:-1][used, None], np.diff(breaks, axis=0)[used, None]
    nodes, weights = (each[:, None] for each in np.polynomial.legendre.leggauss(_POINTS_IN_A_STRETCH))
    x = (start + length * (nodes + 1) / 2).reshape(-1, count)
    areas = table([si(each.section.A) for each in part.segments if each.section])
    area = np.take_along_axis(areas, (x[:, None] > steps).sum(axis=1), axis=0)
    density = si(part.material.need("density", "critical speed"))
    mass = density * area * (length * weights / 2).reshape(-1, count)
    carried = [each for each in part.point_loads if not is_zero(each.weight)]
    places = table([si(each.x) for each in carried])
    masses = table([si(each.weight) / _GRAVITY for each in carried])
    return np.concatenate([x, places]), np.concatenate([mass, masses])


def _flexibilities(bare: Part, x: Floats) -> list[Floats]:
    """For each plane that differs, the deflection at each place from a unit load at each: (rows, x, x).

    A product of area couples the planes. There is then one matrix, with the places in y and then in z.
    """
    points, count = x.shape
    rows = np.tile(np.arange(count), points)
    probe, push, none = take(bare, rows), Q(1, "N"), Q(0, "N")

    def deflections(along_y: Quantity, along_z: Quantity) -> list[Floats]:
        unit_load = PointLoad(Q(x.ravel(), "m"), Fy=along_y, Fz=along_z)
        with among(rows):
            elastic = Elastic(replace(probe, point_loads=(*probe.point_loads, unit_load)), "critical speed")
            planes = elastic.at_stations(Q(x[:, rows], "m"))
        return [si(plane).reshape(points, points, count).transpose(2, 0, 1) for plane in planes]

    sections = [each.section for each in bare.segments if each.section]
    if not all(is_zero(each.Iyz) for each in sections):
        (yy, zy), (yz, zz) = deflections(push, none), deflections(none, push)
        return [np.block([[yy, yz], [zy, zz]])]
    if all(each.diameter is not None for each in sections):
        return deflections(push, none)[:1]
    return deflections(push, push)


def _lowest(bare: Part, x: Floats, mass: Floats) -> Floats:
    """The lowest natural frequency of each row, in the more flexible plane."""
    points, count = x.shape
    at_once = max(1, _ENTRIES_AT_ONCE // points**2)
    largest = np.zeros(count)
    for block in np.array_split(np.arange(count), -(-count // at_once)):
        with among(block):
            for flexibility in _flexibilities(take(bare, block), x[:, block]):
                root = np.tile(np.sqrt(mass[:, block].T), flexibility.shape[1] // points)
                weighted = flexibility * root[:, :, None] * root[:, None, :]
                largest[block] = np.maximum(largest[block], np.linalg.eigvalsh(weighted)[:, -1])
    return largest**-0.5


def _same_place(part: Part, one: Floats, other: Floats) -> Mask:
    return np.abs(one - other) <= _SAME_PLACE * si(part.beam.end - part.beam.start)


def _unstated_masses(part: Part, shaft_mass: Floats) -> list[tuple[str, Floats, Floats]]:
    """The name, place and estimated mass of each unweighed wheel, and of each load that may be a weight."""
    estimates = []
    weighed = [each for each in part.point_loads if each.weighed or not is_zero(each.weight)]
    for load in part.point_loads:
        if load.diameter is None:
            mass = np.maximum(-si(load.Fy), 0.0) / _GRAVITY
        else:
            mass = _STEEL_DENSITY * np.pi / 4 * _WHEEL_WIDTH * si(load.diameter) ** 3
        for other in weighed:
            stated = _same_place(part, si(load.x), si(other.x)) & (other.weighed | (si(other.weight) > 0))
            mass = np.where(stated, 0.0, mass)
        estimates.append((load.label, si(load.x), mass))
    left, right = si(part.beam.start), si(part.beam.end)
    nodes, weights = np.polynomial.legendre.leggauss(_LUMPS_IN_A_SPREAD_LOAD)
    for spread in part.distributed_loads:
        (start, end), (first, last) = spread.reach(part.beam.start, part.beam.end), spread.at_ends("y")
        # Without selfweight, the load may stand for the shaft's own weight, which is counted already.
        counted = 0.0 if part.own_weight else shaft_mass / (right - left)
        for share, weight in zip((nodes + 1) / 2, weights / 2, strict=True):
            per_length = np.maximum(-(first + (last - first) * share) / _GRAVITY - counted, 0.0)
            place = start + (end - start) * share
            estimates.append(("distributed load", place, per_length * (end - start) * weight))
    return [each for each in estimates if not is_zero(each[2])]


def _with_masses(
    bare: Part,
    x: Floats,
    mass: Floats,
    added: list[tuple[Floats, Floats]],
    first: Floats,
    needed: Floats,
) -> Floats:
    """The critical speed with `added` places and masses; exact where they could bring it below `needed`.

    Dunkerley's lower bound clears most rows of a table, and saves an eigenvalue for each.
    """
    inverse_square = first**-2.0
    for place, extra in added:
        places = np.broadcast_to(place, max(np.size(place), x.shape[1]))[None]
        softest = np.max([np.linalg.eigvalsh(each)[:, -1] for each in _flexibilities(bare, places)], axis=0)
        inverse_square = inverse_square + extra * softest
    speeds, needed, first = np.broadcast_arrays(inverse_square**-0.5, needed, first)
    speeds = speeds.copy()
    rows = np.flatnonzero((speeds < needed) & (first >= needed))
    if rows.size and len(x) + len(added) <= _MOST_MASSES:
        all_x, all_mass = (
            np.array([np.broadcast_to(each, speeds.size)[rows] for each in (*own, *more)])
            for own, more in zip((x, mass), zip(*added, strict=True), strict=True)
        )
        with among(rows):
            speeds[rows] = _lowest(take(bare, rows), all_x, all_mass)
    return speeds


def _share_left_by_compression(part: Part) -> Floats:
    """sqrt(1 - P/Pcr), with Euler's load for the weakest section."""
    beam, compression, length = part.beam, si(largest_compression(part)), si(buckling_length(part))
    inertia = reduce(np.minimum, (beam.section_property(name).min(axis=0) for name in ("Iy", "Iz")))
    euler = np.pi**2 * si(part.material.need("E", "critical speed")) * inertia / length**2
    share: Floats = np.sqrt(np.maximum(1 - compression / euler, 0.0))
    return share


class _Rotor(NamedTuple):
    """The shaft with no loads, the places and sizes of its masses, and its first critical speed."""

    bare: Part
    x: Floats
    mass: Floats
    first: Floats


def _with_unstated_masses(check: Assessment) -> Iterator[Estimate]:
    part, speed, (bare, x, mass, first) = check.part, si(check.arguments["speed"]), check.details
    carried = sum(si(each.weight) for each in part.point_loads) / _GRAVITY
    if unstated := _unstated_masses(part, mass.sum(axis=0) - carried):
        names = _first_few(list(dict.fromkeys(label for label, _, _ in unstated)))
        check.work.assume("no mass is counted for: {names}", names=names)
        needed = speed * check.required * (1 - _PASS_TOLERANCE)
        lowered = _with_masses(bare, x, mass, [(place, extra) for _, place, extra in unstated], first, needed)
        yield Estimate(lowered / speed, Text(", since no mass is counted for: {names}", {"names": names}))


def _with_compression(check: Assessment) -> Iterator[Estimate]:
    lowered = check.details.first * _share_left_by_compression(check.part)
    yield Estimate(lowered / si(check.arguments["speed"]))


def _first_few(labels: Sequence[str]) -> str:
    return ", ".join(labels[:5]) + (" and more" if len(labels) > 5 else "")


def _state_model(part: Part, work: Working) -> None:
    bearings = "bearings that give" if part.beam.has_springs else "rigid bearings"
    if part.shear_deflection:
        work.assume(f"{bearings}; gyroscopic effects, rotary inertia and axial load are left out")
        part.beam.state_shear_coefficients(work)
    else:
        work.assume(f"{bearings}; gyroscopic effects, shear deflection and axial load are left out")
    if part.cleared_masses:
        work.warn(
            "clear loads took off the mass of {names}, so it is not in the critical speed",
            "put it on again, or ask before clear loads; to take a mass off on purpose, use remove",
            topic="cleared-masses",
            names=_first_few(part.cleared_masses),
        )


def assess(part: Part, given: Arguments, work: Working) -> Verdict:
    part.need_section("critical speed")
    beam = part.beam
    require(si(beam.end) > si(beam.start), "critical speed needs a part with some length")
    part.state_assumptions(work)
    # The loads play no part, so rows that differ only in their loads need one solution.
    marks = [PointLoad(beam.start), PointLoad(beam.end)] if part.segments[0].length is None else []
    weights = tuple(
        PointLoad(each.x, weight=each.weight) for each in part.point_loads if not is_zero(each.weight)
    )
    ends = tuple(take(each, 0) if np.ptp(si(each.x)) == 0 else each for each in marks)
    elastic = {name: part.material.need(name, "critical speed") for name in ("E", "density")}
    if part.shear_deflection and (shear_modulus := part.material.get("G")) is not None:
        elastic["G"] = shear_modulus
    bare = Part(
        segments=part.segments,
        material=replace(part.material, values=elastic),
        supports=part.supports,
        point_loads=(*ends, *weights),
        shear_deflection=part.shear_deflection,
    )
    rows = count_rows(bare)
    x, mass = _masses(bare, rows or 1)
    if len(x) > _MOST_MASSES:
        raise refusal("too many steps, supports and weights for a critical speed: the limit is about 120")
    bare = replace(bare, point_loads=ends)
    rigid = [each for each in beam.supports if each.stiffness is None]
    free = reduce(
        np.logical_and, (~_same_place(part, x, si(each.x)) for each in rigid), np.ones(x.shape, bool)
    )
    require(
        beam.plain((free & (mass > 0)).any(axis=0)),
        "critical speed needs a mass that can whirl, and this shaft has none away from its supports",
        "add disc x=, mass=, or give the material a density",
    )
    speeds = _lowest(bare, x, mass)

    work.heading("Critical speed")
    work.given("mass", Q(mass.sum(axis=0) if rows else mass.sum(), "kg"), "the shaft and its weights")
    first = work.given(
        "first", Q(speeds if rows else speeds[0], "rad/s"), "lowest eigenvalue, from influence coefficients"
    )
    _state_model(part, work)
    n = work.step("n", "first/speed", "margin")
    fields, rotor = {"first": first, "speed": given["speed"]}, _Rotor(bare, x, mass, speeds)
    return Verdict(n, fields, ("first", "speed"), "first bending mode", details=rotor)


CRITICAL = Criterion(
    name="critical",
    title="critical speed",
    assess=assess,
    unread_loads=("T", "power", "Fx", "Fy", "Fz", "My", "Mz", "wx", "wy", "wz"),
    of_stiffness=True,
    formula="n = first/speed",
    help="The first bending critical speed, with the mass of the shaft, discs and wheels. Field: first.",
    parameters=(Parameter("speed", SPEED, "running speed", required=True, above=0),),
    example=(
        "material E=207GPa, density=7800kg/m^3; shaft d=25mm; bearing x=0; bearing x=1m; "
        "check critical speed=1500rpm"
    ),
)


DOUBTS = (
    Doubt(
        name="unstated-mass",
        what="an estimate of the weight of its wheels and loads",
        help="give mass= on each wheel, and write a weight as disc x=, mass=; "
        "a disc of mass=0 at a force says that it is no weight",
        estimate=_with_unstated_masses,
        about=_Rotor,
    ),
    Doubt(
        name="whirl-under-compression",
        what="the axial compression, which lowers the critical speed",
        help="stiffen the shaft, or lessen its compression",
        estimate=_with_compression,
        about=_Rotor,
    ),
)
