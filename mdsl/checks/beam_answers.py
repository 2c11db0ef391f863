"""The answers to `reactions` and `deflection`."""

from collections.abc import Sequence
from functools import partial
from itertools import groupby
from operator import attrgetter
from typing import Any

import numpy as np

from mdsl.calculation.rows import is_zero
from mdsl.calculation.worksheet import Working
from mdsl.errors import ScriptError
from mdsl.mechanics.beams.beam_working import show_line
from mdsl.mechanics.beams.deflection import Elastic
from mdsl.mechanics.model.answer import Answer, Table
from mdsl.mechanics.model.criterion import LoadCase
from mdsl.mechanics.model.figures import PartDiagram
from mdsl.mechanics.model.loads import PointLoad
from mdsl.mechanics.model.meanings import meanings_at
from mdsl.text import Text
from mdsl.units.registry import Q, si
from mdsl.wording import listing


def reactions_answer(cases: Sequence[LoadCase], work: Working) -> Answer:
    part = cases[0].part.without_notches()
    part.need_loads("reactions")
    if part.resultants is not None or not part.has_extent:
        raise ScriptError(
            "reactions needs loads that have a place", "use force, moment and torque with x=, not load"
        )
    show_line(part, work)
    work.heading("Radial loads on the supports")
    work = work.defining(meanings_at(each.label for each in part.beam.reactions))
    supports = {}
    for each in part.beam.reactions:
        fields = {name: getattr(each, name) for name in ("x", "Fx", "Fy", "Fz", "T", "My", "Mz")}
        scope = work.scope(**{f"Fy_{each.label}": each.Fy, f"Fz_{each.label}": each.Fz})
        both = not is_zero(each.Fy) and not is_zero(each.Fz) and each.label.isascii()
        radial = f"sqrt(Fy_{each.label}^2 + Fz_{each.label}^2)"
        fields["F"] = (
            scope.step(f"F_{each.label}", radial, "radial")
            if both
            else Q((si(each.Fy) ** 2 + si(each.Fz) ** 2) ** 0.5, "N")
        )
        supports[each.label] = Answer(each.label, fields, ("x", "Fx", "Fy", "Fz", "F", "T", "My", "Mz"))
    tables = [partial(_table_of_supports, list(supports.values()))]
    named = [each for each in part.point_loads if each.name and each.name not in supports]
    elements = {name: _element(list(loads)) for name, loads in groupby(named, attrgetter("name"))}
    if wheels := [elements[each.name] for each in named if each.radial is not None]:
        tables.append(partial(_table_of_wheels, wheels))
    return Answer(
        "reactions", {**supports, **elements}, tables=tables, figures=[PartDiagram(part)], part=part
    )


def _element(loads: list[PointLoad]) -> Answer:
    """What an element puts on the shaft. A plugin's element may be several loads."""
    first = loads[0]
    y, z, thrust, torque = (
        sum(si(getattr(each, name)) for each in loads) for name in ("Fy", "Fz", "Fx", "T")
    )
    fields = {
        "Ft": Q(0.0 if first.diameter is None else 2 * torque / si(first.diameter), "N"),
        "Fr": Q(np.hypot(y, z), "N") if first.radial is None else first.radial,
        "Fa": Q(thrust, "N"),
        "T": Q(torque, "N*m"),
    }
    return Answer(first.name, fields, tuple(fields))


def _table_of_wheels(wheels: list[Answer]) -> Table:
    columns = wheels[0].shown
    return Table(["element", *columns], [[each.title, *map(each.quantity, columns)] for each in wheels])


def _table_of_supports(supports: list[Answer]) -> Table:
    """A component that no support takes has no column."""
    columns = [
        name
        for name in supports[0].shown
        if name in ("x", "F") or not all(is_zero(each.quantity(name)) for each in supports)
    ]
    return Table(["support", *columns], [[each.title, *map(each.quantity, columns)] for each in supports])


def deflection_answer(cases: Sequence[LoadCase], work: Working) -> Answer:
    part, given = cases[0].part.without_notches(), cases[0].arguments
    elastic = Elastic(part)
    show_line(part, work)
    x = given["x"] if "x" in given else elastic.largest()
    fields: dict[str, Any] = {"x": x, **elastic.bending(x, at_peak="x" not in given)}
    work.heading("Deflection")
    elastic.show(x, work)
    elastic.warn_if_inaccurate(work)
    missing: dict[str, ScriptError] = {}
    reach = "from the left end to x" if "x" in given else "from the left end to the right end"
    for name, find in (("twist", elastic.twist), ("stretch", elastic.stretch)):
        try:
            fields[name] = work.given(name, find(given.get("x", part.beam.end)), reach)
        except ScriptError as error:
            missing[name] = error
    # With nothing to report but what a missing modulus hides, a row of zeros would mislead.
    if missing and all(is_zero(value) for name, value in fields.items() if name != "x"):
        raise next(iter(missing.values()))
    reasons = {name: each.diagnostic.message for name, each in missing.items()}
    for why in reasons.values():
        work.assume("{why}, so it is not given", why=why)
    place = "x = {x}" if "x" in given else "x = {x}, where it is largest"
    at_end = [name for name in ("twist", "stretch") if name in fields and not is_zero(fields[name])]
    if at_end and "x" not in given:
        if part.rows:
            work.assume(f"twist and stretch are {reach}, not to x")
        elif not np.isclose(si(x), si(part.beam.end)):
            place += f"; {listing(at_end)} at the right end, x = {{end}}"
    where = None if part.rows else Text(place, {"x": x, "end": part.beam.end})
    shown = [name for name in fields if name != "x"]
    return Answer(
        "deflection", fields, shown, where, figures=[PartDiagram(part, x)], absent=reasons, part=part
    )
