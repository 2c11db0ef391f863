"""The first bending critical speed.

The shaft's mass is gathered at Gauss points between its supports and steps. Their influence
coefficients come from the exact beam solution, so the only error is that of the quadrature.
"""

from dataclasses import replace

import numpy as np

from mdsl.plugin import (
    SPEED,
    Arguments,
    Criterion,
    Elastic,
    Numbers,
    Parameter,
    Part,
    PointLoad,
    Q,
    Text,
    Verdict,
    Working,
    among,
    count_rows,
    is_zero,
    refusal,
    require,
    si,
    take,
)

_GRAVITY = 9.80665
_POINTS_IN_A_STRETCH = 12
_MOST_MASSES = 1500
_ENTRIES_AT_ONCE = 500_000


def _masses(part: Part, count: int) -> tuple[Numbers, Numbers]:
    """Places and masses, as (points, rows)."""

    def table(values: list[Numbers]) -> Numbers:
        return np.array([np.broadcast_to(each, count) for each in values]).reshape(-1, count)

    steps = np.cumsum(table([si(each.length) for each in part.segments[:-1]]), axis=0)
    breaks = table([si(part.beam.start), si(part.beam.end), *(si(each.x) for each in part.supports), *steps])
    breaks = np.sort(breaks, axis=0)
    used = (np.diff(breaks, axis=0) > 0).any(axis=1)
    start, length = breaks[:-1][used, None], np.diff(breaks, axis=0)[used, None]
    nodes, weights = (each[:, None] for each in np.polynomial.legendre.leggauss(_POINTS_IN_A_STRETCH))
    x = (start + length * (nodes + 1) / 2).reshape(-1, count)
    areas = table([si(each.section.A) for each in part.segments if each.section])
    area = np.take_along_axis(areas, (x[:, None] > steps).sum(axis=1), axis=0)
    mass = (
        si(part.material.need("density", "critical speed")) * area * (length * weights / 2).reshape(-1, count)
    )
    carried = [each for each in part.point_loads if not is_zero(each.weight)]
    places, masses = (
        table([si(each.x) for each in carried]),
        table([si(each.weight) / _GRAVITY for each in carried]),
    )
    return np.concatenate([x, places]), np.concatenate([mass, masses])


def _lowest(bare: Part, x: Numbers, mass: Numbers) -> Numbers:
    """The lowest natural frequency of each row, in the more flexible plane."""
    points, count = x.shape
    rows = np.tile(np.arange(count), points)
    probe, push = take(bare, rows), Q(1, "N")
    unit_load = PointLoad(Q(x.ravel(), "m"), Fy=push, Fz=push)
    with among(rows):
        elastic = Elastic(replace(probe, point_loads=(*probe.point_loads, unit_load)), "critical speed")
        planes = elastic.at_stations(Q(x[:, rows], "m"))
    round_shaft = all(each.section and each.section.diameter is not None for each in bare.segments)
    root, largest = np.sqrt(mass.T), np.zeros(count)
    for plane in planes[: 1 if round_shaft else 2]:
        flexibility = si(plane).reshape(points, points, count).transpose(2, 0, 1)
        largest = np.maximum(
            largest, np.linalg.eigvalsh(root[:, :, None] * flexibility * root[:, None, :])[:, -1]
        )
    return largest**-0.5


def _assess(part: Part, given: Arguments, work: Working) -> Verdict:
    part.need_section("critical speed")
    beam = part.beam
    require(si(beam.end) > si(beam.start), "critical speed needs a part with some length")
    # The loads play no part, so a table of load cases needs one solution only.
    marks = [PointLoad(beam.start), PointLoad(beam.end)] if part.segments[0].length is None else []
    weights = tuple(
        PointLoad(each.x, weight=each.weight) for each in part.point_loads if not is_zero(each.weight)
    )
    ends = tuple(take(each, 0) if np.ptp(si(each.x)) == 0 else each for each in marks)
    material = replace(
        part.material, values={name: part.material.need(name, "critical speed") for name in ("E", "density")}
    )
    bare = Part(
        segments=part.segments, material=material, supports=part.supports, point_loads=(*ends, *weights)
    )
    rows = count_rows(bare)
    x, mass = _masses(bare, rows or 1)
    if len(x) > _MOST_MASSES:
        raise refusal("too many steps, supports and weights for a critical speed: the limit is about 120")
    bare = replace(bare, point_loads=ends)
    at_once = max(1, _ENTRIES_AT_ONCE // len(x) ** 2)
    speeds = np.empty(rows or 1)
    for some in np.array_split(np.arange(speeds.size), -(-speeds.size // at_once)):
        with among(some):
            speeds[some] = _lowest(take(bare, some), x[:, some], mass[:, some])

    work.heading("Critical speed")
    work.given("mass", Q(mass.sum(axis=0) if rows else mass.sum(), "kg"), "the shaft and its weights")
    first = work.given(
        "first", Q(speeds if rows else speeds[0], "rad/s"), "lowest eigenvalue, from influence coefficients"
    )
    work.assume("rigid bearings; gyroscopic effects, shear deflection and axial load are left out")
    n = work.step("n", "first/speed", "margin")
    return Verdict(
        n, {"first": first, "speed": given["speed"]}, ("first", "speed"), Text("first bending mode", {})
    )


CRITICAL = Criterion(
    name="critical",
    title="critical speed",
    assess=_assess,
    formula="n = first/speed",
    help="The first bending critical speed, with the shaft's mass and each weight. Field: first.",
    parameters=(Parameter("speed", SPEED, "running speed", required=True, above=0),),
    example=(
        "material E=207GPa, density=7800kg/m^3; shaft d=25mm; bearing x=0; bearing x=1m; "
        "check critical speed=1500rpm"
    ),
)
