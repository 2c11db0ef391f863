"""Reactions and internal loads, worked as a person would.

Where statics alone gives a value, it is shown as a sum over the loads and checked against the solver.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from mdsl.calculation.rows import is_zero
from mdsl.calculation.worksheet import Working
from mdsl.mechanics.beams.beam import Beam
from mdsl.mechanics.model.loads import GRAVITY, RESULTANT_NAMES, DistributedLoad, PointLoad, subscripts
from mdsl.mechanics.model.meanings import PART_MEANINGS, meanings_at
from mdsl.mechanics.model.part import Part
from mdsl.mechanics.stress.station import Station
from mdsl.text import Text
from mdsl.units.registry import Q, Quantity, si

# A sum of more loads than this is no longer something to follow by eye.
_MOST_TERMS = 8
# A sum is shown only if it gives the solver's value to this share.
_AGREEMENT = 1e-9
# In each plane: its force, its couple, and the sign of the moment of a force further along x.
_PLANES = (("Fy", "Mz", "+"), ("Fz", "My", "-"))

Tagged = Sequence[tuple[str, PointLoad]]


def show_line(part: Part, work: Working) -> None:
    """Write on `work` how the part is held, and its reactions. Raises what `Part.beam` does."""
    part.state_assumptions(work)
    if part.own_weight and work.recording:
        work.heading("Own weight")
        _own_weights(part.beam, work.defining(PART_MEANINGS))
    if not part.supports:
        return
    beam = part.beam
    if beam.redundant and beam.shear_deflection:
        beam.state_shear_coefficients(work)
    if not is_zero(beam.torque_gap):
        work.assume(
            "the torques miss balance by {gap}; the lesser is raised to match",
            gap=Q(np.abs(beam.torque_gap), "N*m"),
        )
    if not work.recording:
        return
    work = _with_meanings(part, work)
    work.heading("Reactions")
    loads, places = _applied(beam, None), {f"x_{each.label}": each.x for each in beam.reactions}
    simple = len(beam.supports) == 2 and not beam.fixed.any()
    for index, reaction in enumerate(beam.reactions):
        support = beam.supports[index]
        for force, couple, sign in _PLANES:
            text, values = "", dict[str, Quantity]()
            if simple:
                other = beam.reactions[1 - index].label
                moments, values = _moment_sum(loads, force, couple, sign, f"x_{other}")
                arm = f"x_{other} - x_{reaction.label}" if sign == "+" else f"x_{reaction.label} - x_{other}"
                text = moments and f"({moments})/({arm})"
            note = f"moments about {other}" if simple else f"{support.label}, {_method(beam)}"
            _show(work, f"{force}_{reaction.label}", getattr(reaction, force), text, note, values | places)
        for name in ("Fx", "T", "My", "Mz"):
            _show(work, f"{name}_{reaction.label}", getattr(reaction, name), "", support.label, {})


def _with_meanings(part: Part, work: Working) -> Working:
    tags = []
    if part.has_extent:
        tags = [*(tag for tag, _ in _applied(part.beam, None)), *(each.label for each in part.beam.reactions)]
    return work.defining({**PART_MEANINGS, "x": "place of the section", **meanings_at(tags)})


def _method(beam: Beam) -> str:
    counted = ["the bearings' stiffness"] * beam.has_springs + ["shear deflection"] * beam.shear_deflection
    if beam.redundant and counted:
        return f"by least work, with {' and '.join(counted)}"
    return "by the stiffness method"


def show_loads(part: Part, station: Station, place: Text, work: Working) -> None:
    """Write the loads at `station` on `work`, under a heading that names the `place`.

    The part must have a single row, as it has whenever `work.recording` is true.
    """
    work.heading("Loads on the section, {place}" if place.template else "Loads on the section", place=place)
    work = _with_meanings(part, work)
    sums: dict[str, tuple[str, dict[str, Quantity]]] = {}
    if part.has_extent and part.resultants is None:
        sums = _sums_to_the_right(part.beam, station)
    for name in RESULTANT_NAMES:
        text, values = sums.get(name, ("", {}))
        note = "of the loads to the right" if text else ""
        _show(work, name, getattr(station.loads, name), text, note, values)
    if not is_zero(station.loads.My) and not is_zero(station.loads.Mz):
        work.scope(station.loads).step("M", "sqrt(My^2 + Mz^2)", "resultant bending moment")


def _sums_to_the_right(beam: Beam, station: Station) -> dict[str, tuple[str, dict[str, Quantity]]]:
    x, slack = float(si(station.x)), float(np.max(beam.layout.tolerance))
    loads = [*_applied(beam, x), *((each.label, each) for each in beam.reactions if not beam.built_in)]
    sums: dict[str, tuple[str, dict[str, Quantity]]] = {}
    # The loads right at x count or not, by which side of them the station is on.
    for cut in (x + slack, x - slack):
        right = [(tag, load) for tag, load in loads if si(load.x) > cut]
        tried = {
            name: _plain_sum(right, force)
            for name, force in (("P", "Fx"), ("Vy", "Fy"), ("Vz", "Fz"), ("T", "T"))
        }
        for force, couple, sign in _PLANES:
            text, values = _moment_sum(right, force, couple, sign, "x")
            tried[couple] = text, values | {"x": station.x}
        agreeing = {name: each for name, each in tried.items() if _gives(getattr(station.loads, name), *each)}
        sums = agreeing | sums
    return sums


def _applied(beam: Beam, beyond: float | None) -> Tagged:
    """The loads, each with a tag for its symbols. A distributed load stands as its resultants."""
    pieces = [piece for each in (*beam.spread, *_own_weights(beam)) for piece in _pieces(beam, each, beyond)]
    names = [each.name for each in beam.point_loads] + [""] * len(pieces)
    tags = subscripts(names, (each.name for each in beam.supports))
    return [(tag, each) for tag, each in zip(tags, (*beam.point_loads, *pieces), strict=True) if each]


def _pieces(beam: Beam, spread: DistributedLoad, beyond: float | None) -> list[PointLoad | None]:
    """The resultants of a load's rectangle and of any triangle. None where the load ends before `beyond`."""
    start, end = spread.reach(beam.start, beam.end)
    cut = start if beyond is None else np.maximum(start, beyond)
    rectangle: dict[str, Any] = {}
    triangle: dict[str, Any] = {}
    for axis in "xyz":
        first, last = spread.at_ends(axis)
        at_cut = first + (last - first) * (cut - start) / (end - start)
        rectangle[f"F{axis}"] = Q(at_cut * (end - cut), "N")
        if last != first:
            triangle[f"F{axis}"] = Q((last - at_cut) * (end - cut) / 2, "N")
    pieces = [PointLoad(Q((cut + end) / 2, "m"), **rectangle)]
    if triangle:
        pieces.append(PointLoad(Q((cut + 2 * end) / 3, "m"), **triangle))
    return [each if end > cut else None for each in pieces]


def _own_weights(beam: Beam, work: Working | None = None) -> list[DistributedLoad]:
    """The weight of each segment, if that is a load."""
    if beam.density is None:
        return []
    work, weights = work or Working(), []
    ends = [Q(np.squeeze(each), "m") for each in beam.layout.boundaries]
    for number, segment in enumerate(beam.segments, 1):
        scope = work.scope(segment.section, density=beam.density, g=GRAVITY)
        note = "weight per length" + (f" of section {number}" if len(beam.segments) > 1 else "")
        per_length = scope.step("wy", "-density*g*A", note)
        weights.append(DistributedLoad(per_length, start=ends[number - 1], end=ends[number]))
    return weights


def _plain_sum(loads: Tagged, name: str) -> tuple[str, dict[str, Quantity]]:
    values = {f"{name}_{tag}": getattr(load, name) for tag, load in loads if not is_zero(getattr(load, name))}
    return " + ".join(values) if len(values) <= _MOST_TERMS else "", values


def _moment_sum(
    loads: Tagged, force: str, couple: str, sign: str, about: str
) -> tuple[str, dict[str, Quantity]]:
    terms: list[str] = []
    values: dict[str, Quantity] = {}
    for tag, load in loads:
        if not is_zero(getattr(load, force)):
            arm = f"x_{tag} - {about}" if sign == "+" else f"{about} - x_{tag}"
            terms.append(f"{force}_{tag}*({arm})")
            values |= {f"{force}_{tag}": getattr(load, force), f"x_{tag}": load.x}
        if not is_zero(getattr(load, couple)):
            terms.append(f"{couple}_{tag}")
            values[f"{couple}_{tag}"] = getattr(load, couple)
    return " + ".join(terms) if len(terms) <= _MOST_TERMS else "", values


def _gives(value: Quantity, text: str, values: dict[str, Quantity]) -> bool:
    """Whether the formula `text` comes to `value`."""
    if not text or not all(name.isascii() for name in values):
        return False
    return bool(np.isclose(si(Working().step("", text, **values)), si(value), rtol=_AGREEMENT, atol=0))


def _show(
    work: Working, symbol: str, value: Quantity, text: str, note: str, values: dict[str, Quantity]
) -> None:
    if is_zero(value):
        return
    if _gives(value, text, values):
        work.scope().step(symbol, text, note, **values)
    else:
        work.scope().given(symbol, value, note)
