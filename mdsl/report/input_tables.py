"""What a part is made of and what acts on it, as tables of the values that the checks used."""

from collections.abc import Iterator, Mapping, Sequence

from mdsl.calculation.rows import is_zero
from mdsl.mechanics.model.loads import RESULTANT_NAMES, Support
from mdsl.mechanics.model.part import Part
from mdsl.mechanics.model.section import Section
from mdsl.report.blocks import Grid
from mdsl.report.sizes import Sizes
from mdsl.units.kinds import System
from mdsl.units.registry import Quantity, is_quantity

Row = Mapping[str, str | Quantity | None]

_LOAD_NAMES = ("Fx", "Fy", "Fz", "T", "My", "Mz")
_SPREAD_NAMES = ("wx", "wx_end", "wy", "wy_end", "wz", "wz_end")
SECTIONS_TITLE = "Sections"
LOAD_TITLES = ("Loads", "Distributed loads", "Loads on the section")
# In the order that a report has them.
TITLES = (SECTIONS_TITLE, "Notches", "Supports", "Material", *LOAD_TITLES)


def input_tables(part: Part, sizes: Sizes, system: System) -> Iterator[Grid]:
    def text(cell: str | Quantity | None) -> str:
        if isinstance(cell, str):
            return cell
        # A notch's size may hold more than quantities, such as the section that a fit sits on.
        return sizes.text(cell, system) if cell is not None and is_quantity(cell) else ""

    for title, rows in zip(TITLES, _rows_of_each_table(part), strict=True):
        texts = [{name: text(cell) for name, cell in row.items()} for row in rows]
        names = dict.fromkeys(name for row in texts for name in row)
        columns = [name for name in names if any(row.get(name) for row in texts)]
        if columns:
            yield Grid([columns, *([row.get(name, "") for name in columns] for row in texts)], title)


def _rows_of_each_table(part: Part) -> list[Sequence[Row]]:
    """In the order of `TITLES`."""
    stepped = len(part.segments) > 1
    sections = [
        {"no.": str(number) * stepped, **_shape(each.section), "length": each.length}
        for number, each in enumerate(part.segments, 1)
        if each.section
    ]
    notches = [
        {"notch": each.label, "x": each.x, "to": each.end, **each.size, **each.given} for each in part.notches
    ]
    supports = [
        {"support": each.label, "x": each.x, "holds": _holds(each), "stiffness": each.stiffness}
        for each in part.supports
    ]
    material: list[Row] = [{"name": part.material.name, **part.material.values}]
    loads = [
        {"no.": str(number), "load": each.label, "x": each.x, **_sizes(each, _LOAD_NAMES)}
        for number, each in enumerate(part.point_loads, 1)
    ]
    distributed = [
        {"from": _or(each.start, "the start"), "to": _or(each.end, "the end"), **_spread(each)}
        for each in part.distributed_loads
    ]
    on_section = [_sizes(part.resultants, RESULTANT_NAMES)] if part.resultants else []
    return [sections, notches, supports, material, loads, distributed, on_section]


def _shape(section: Section) -> Row:
    """An outline of the user's own has no few sizes to name, so its area tells it from another."""
    return {"shape": section.kind.name, **section.size, "area": None if section.solved is None else section.A}


def _holds(support: Support) -> str:
    """What the script asks of it beyond a radial load."""
    if support.fixed:
        return "built in"
    return "thrust" if support.thrust or support.pushed else ""


def _sizes(load: object, names: Sequence[str]) -> Row:
    values = {name: getattr(load, name) for name in names}
    return {name: None if value is None or is_zero(value) else value for name, value in values.items()}


def _spread(load: object) -> Row:
    """A load that falls to nothing at its end shows that zero, or it would seem to be even."""
    ends = {name: getattr(load, name) for name in _SPREAD_NAMES if name.endswith("_end")}
    return {**_sizes(load, _SPREAD_NAMES), **ends}


def _or(place: Quantity | None, words: str) -> Quantity | str:
    return words if place is None else place
