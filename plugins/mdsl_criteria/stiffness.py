"""Limits on deflection, slope and twist."""

from dataclasses import replace

import numpy as np

from mdsl.plugin import (
    ANGLE,
    LENGTH,
    TWIST_RATE,
    Arguments,
    Criterion,
    CriticalSectionSearch,
    Elastic,
    Parameter,
    Part,
    Q,
    Quantity,
    Text,
    Verdict,
    Working,
    merge_fields,
    show_line,
    si,
)

# Slopes that differ by less than this share are tied, and the first bearing is named.
_SAME_SLOPE = 1e-9
_PLACE = Parameter("x", LENGTH, "place along the part")


def _verdict(
    name: str, actual: Quantity, given: Arguments, where: Text | None, work: Working, **fields: Quantity
) -> Verdict:
    n = work.step("n", f"limit/{name}", "margin", **{name: actual})
    return Verdict(n, {name: actual, "limit": given["limit"], **fields}, (name, "limit"), where)


def _bent(name: str, elastic: Elastic, x: Quantity, given: Arguments, work: Working) -> Verdict:
    part, bending = elastic.part, elastic.bending(x)
    show_line(part, work)
    work.heading("Deflection")
    elastic.show(x, work)
    where = None
    if part.rows is None:
        at = [each.label for each in part.supports if si(each.x) == si(x)]
        where = Text("x = {x}" + (" ({at})" if at else ""), {"x": x, "at": "".join(at)})
    return replace(_verdict(name, bending.pop(name), given, where, work, x=x, **bending), details=elastic)


def _deflection(part: Part, given: Arguments, work: Working) -> Verdict:
    elastic = Elastic(part)
    return _bent("total", elastic, given["x"] if "x" in given else elastic.largest(), given, work)


def _slope(part: Part, given: Arguments, work: Working) -> Verdict:
    elastic = Elastic(part, "slope")
    places = [given["x"]] if "x" in given else [each.x for each in part.supports if not each.fixed]
    places = places or [elastic.largest(slope=True)]
    slopes = np.array(np.broadcast_arrays(*(si(elastic.bending(each)["slope"]) for each in places)))
    first_steepest = np.argmax(slopes >= slopes.max(axis=0) * (1 - _SAME_SLOPE), axis=0)
    x = sum(si(each) * (first_steepest == index) for index, each in enumerate(places))
    return _bent("slope", elastic, Q(x, "m"), given, work)


def _twist(part: Part, given: Arguments, work: Working) -> Verdict:
    part.need_section("twist")
    part.need_loads("twist")
    part.state_assumptions(work)
    work.heading("Twist")
    if TWIST_RATE.suits(given["limit"]):
        return _twist_rate(part.without_notches(), given, work)
    elastic = Elastic(part, "twist")
    angle = abs(elastic.twist(given["x"])) if "x" in given else elastic.largest_twist()
    reach = "from the left end to x = {x}" if "x" in given else "between the two sections that twist most"
    work.given("twist", angle, "the sum of T L/(G J)")
    return _verdict("twist", angle, given, Text(reach, dict(given)), work)


def _twist_rate(part: Part, given: Arguments, work: Working) -> Verdict:
    search = CriticalSectionSearch(part, work, given.get("x"))
    modulus = part.material.need("G", "twist")
    pieces = []
    for station in search.worst(lambda each: np.abs(si(each.loads.T)) / si(each.section.J), convex=True):
        scope = work.scope(station.loads, station.section, G=station.pick(modulus), rad=Q(1, "rad"))
        rate = scope.step("twist", "abs(T)/(G*J)*rad", "per length")
        pieces.append((station.rows, {"twist": rate, "x": station.x}))
    merged = merge_fields(pieces, part.rows)
    fields = {name: value() if callable(value) else value for name, value in merged.items()}
    where = None if part.rows else search.place(station)
    return _verdict("twist", fields["twist"], given, where, work, x=fields["x"])


_SHAFT = "material E=207GPa, G=79GPa; shaft d=30mm; bearing x=0; bearing x=400mm; force Fy=-1kN, x=150mm"
CRITERIA = (
    Criterion(
        name="deflection",
        covers=("stiffness",),
        assess=_deflection,
        of_stiffness=True,
        formula="n = limit/total",
        help="The largest deflection, or that at x, against a limit. Fields: x y z total slope.",
        parameters=(Parameter("limit", LENGTH, "largest deflection allowed", required=True, above=0), _PLACE),
        example=f"{_SHAFT}; check deflection limit=0.2mm",
    ),
    Criterion(
        name="slope",
        covers=("stiffness",),
        assess=_slope,
        of_stiffness=True,
        formula="n = limit/slope",
        help="The slope at the bearings, or at x, against a limit; with no bearings, the largest slope.",
        parameters=(Parameter("limit", ANGLE, "largest slope allowed", required=True, above=0), _PLACE),
        example=f"{_SHAFT}; check slope limit=0.002rad",
    ),
    Criterion(
        name="twist",
        covers=("stiffness",),
        assess=_twist,
        formula="n = limit/twist",
        help=(
            "The largest twist between two sections (or from the left end to x), or per length, "
            "against a limit."
        ),
        parameters=(
            Parameter("limit", (ANGLE, TWIST_RATE), "largest twist allowed", required=True, above=0),
            _PLACE,
        ),
        example="material G=78GPa; shaft d=60mm; load T=1200Nm; check twist limit=0.75deg/m",
    ),
)
