"""What the part is: `shaft`, `section`, `opening`, `step` and `material`."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from mdsl.calculation.parameters import Arguments, Parameter
from mdsl.calculation.rows import is_zero
from mdsl.calculation.worksheet import Note, Working
from mdsl.commands.bound_command import Call
from mdsl.commands.core import CoreCommand
from mdsl.commands.openings import OPENING, Opening, sized_with_openings
from mdsl.errors import Code, ScriptError
from mdsl.evaluation.origin import of_operands
from mdsl.evaluation.pending import Resolver, is_known
from mdsl.language import tree
from mdsl.mechanics.model.answer import Answer
from mdsl.mechanics.model.loads import Segment
from mdsl.mechanics.model.material import (
    PROPERTIES,
    Material,
    MaterialEntry,
    check_strengths,
    meanings,
    with_values,
)
from mdsl.mechanics.model.not_given import MissingProperty
from mdsl.mechanics.model.section import Section, SectionType
from mdsl.parts.building import build_alone, build_stock
from mdsl.parts.description import Declaration, PartDescription
from mdsl.plugin_system.catalog import Catalog
from mdsl.plugin_system.command import Context, PositionalArgument
from mdsl.text import Text
from mdsl.units import kinds
from mdsl.units.registry import Q, Quantity, si
from mdsl.wording import listing

LENGTH = Parameter("length", kinds.LENGTH, "length of this segment", above=0)
_ROUND = (
    Parameter("d", kinds.LENGTH, "outside diameter", required=True, above=0),
    Parameter("di", kinds.LENGTH, "bore, for a tube", least=0),
)
_THROUGH = Parameter(
    "through",
    None,
    "where a transverse force with no offset acts; the shear centre if left out",
    words=("centroid", "shearcentre", "shearcenter"),
)
_SECTION_FIELDS = ("A", "Iy", "Iz", "J", "Zy", "Zz")
_FURTHER_FIELDS = ("ys", "zs", "Iyz", "I1", "I2", "yc", "zc", "top", "bottom")


@dataclass(frozen=True)
class _SegmentOf:
    """Places a segment of this `kind` of section."""

    kind: SectionType
    typed_in: kinds.System | None
    openings: tuple[Opening, ...] = ()

    def __call__(self, given: Arguments, context: Context) -> Segment:
        work = context.work
        size = {each.name: given[each.name] for each in self.kind.parameters if each.name in given}
        section = sized_with_openings(self.kind, size, self.openings, given, work)
        if "through" in given and "through" not in size:
            section = replace(section, through=given["through"].replace("center", "centre"))
        if not (is_zero(section.ys) and is_zero(section.zs)):
            line = "centroid" if section.through == "centroid" else "shear centre"
            note = f"transverse forces act through the {line}, and their offsets are measured from it"
            work.assume(note, topic="shear-centre")
        return Segment(section, given.get("length"), context.origin, self.typed_in or context.system)


def _unknown_fields(section: Section) -> dict[str, str]:
    """The fields that a section with no shape cannot give, each with the reason."""
    reasons = {}
    for name in (*_SECTION_FIELDS, *_FURTHER_FIELDS):
        try:
            np.asarray(si(getattr(section, name)))
        except MissingProperty as missing:
            reasons[name] = missing.diagnostic.message
    return reasons


def _section_answer(about: PartDescription, work: Working) -> Answer:
    section = build_stock(about, Resolver(), work).segments[0].section
    assert section is not None
    absent = {} if section.has_shape else _unknown_fields(section)
    fields = {name: getattr(section, name) for name in _SECTION_FIELDS if name not in absent}
    further = {name: partial(getattr, section, name) for name in _FURTHER_FIELDS if name not in absent}
    sizes = {name: value for name, value in section.size.items() if not isinstance(value, tuple)}
    shown = list(fields)
    if not is_zero(section.Iyz):
        shown += ["Iyz", "I1", "I2"]
    shown += [name for name in ("yc", "zc", "ys", "zs") if not is_zero(getattr(section, name))]
    return Answer(f"section {section.kind.name}", further | sizes | fields, tuple(shown), absent=absent)


def _section_parameters(kind: SectionType | None, _: Catalog) -> tuple[Parameter, ...]:
    own = kind.parameters if kind else ()
    return (*own, *(each for each in (LENGTH, _THROUGH) if all(each.name != other.name for other in own)))


def _set_sections(call: Call, kind: SectionType, earlier: tuple[Declaration, ...] = ()) -> Any:
    typed = {each.name.name: each.value for each in call.typed}
    sizes = (typed[each.name] for each in kind.parameters if each.name in typed)
    read = call.environment.evaluator().not_worked_out
    typed_in = of_operands(read(each) for each in sizes if isinstance(each, tree.Expression)).lengths_in
    declaration = call.declaration(_SegmentOf(kind, typed_in), kind.name)
    call.environment.part = call.environment.part.with_group("sections", *earlier, declaration)
    return call.result(PartDescription(sections=(declaration,)), _section_answer)


def _round_or_tube(call: Call) -> SectionType:
    bore = call.arguments.get("di")
    hollow = bore is not None and not (is_known(bore) and is_zero(bore))
    return call.environment.catalog.sections.built_in("tube" if hollow else "round")


def _shaft(call: Call) -> Any:
    return _set_sections(call, _round_or_tube(call))


def _section(call: Call) -> Any:
    return _set_sections(call, call.kind)


def _opening(call: Call) -> Any:
    part = call.environment.part
    place = part.sections[-1].place if part.sections else None
    if not (isinstance(place, _SegmentOf) and place.kind.takes_openings):
        has = (
            f"this section is a {place.kind.name}" if isinstance(place, _SegmentOf) else "there is no section"
        )
        raise ScriptError(
            f"opening needs a polygon, and {has}", "give section polygon y=[...], z=[...] first"
        )
    *earlier, section = part.sections
    opening = Opening(len(place.openings) + 1, call.span)
    section = section._replace(
        arguments=section.arguments | {opening.key(name): value for name, value in call.arguments.items()},
        place=replace(place, openings=(*place.openings, opening)),
        amendments=(*section.amendments, call.span),
    )
    call.environment.part = part.with_group("sections", *earlier, section)
    return call.result(PartDescription(sections=(section,)), _section_answer)


def _step(call: Call) -> Any:
    earlier = call.environment.part.sections
    if earlier and "length" not in earlier[-1].arguments:
        raise ScriptError("the segment before a step needs a length", "add length=", earlier[-1].span)
    return _set_sections(call, _round_or_tube(call), earlier)


def _ruling_size(segments: tuple[Segment, ...]) -> Quantity | None:
    """The thickness that picks a library material's size band; None if it is not known."""
    sizes = [each.section.thickness if each.section else None for each in segments]
    if not sizes or any(each is None for each in sizes):
        return None
    return Q(np.max(np.broadcast_arrays(*(si(each) for each in sizes if each is not None)), axis=0), "m")


def _material_of(
    entry: MaterialEntry | None,
    added_properties: tuple[Parameter, ...],
    arguments: Arguments,
    context: Context,
) -> Material:
    given, work = dict(arguments), context.work
    if entry is None:
        check_strengths(given)
        return Material(given, extra=added_properties)
    segments = context.part.segments
    size = _ruling_size(segments)
    flat = any(each.section and each.section.diameter is None for each in segments)
    listed = entry.values_at(size, work, flat)
    check_strengths(listed | given)
    used = {name: value for name, value in listed.items() if name not in given and name[0] == "S"}
    values = ", ".join(f"{name} = {{{name}}}" for name in used)
    changed = f"; {listing(given)} given in the script" if given else ""
    others = {name: value for name, value in listed.items() if name not in given and name not in used}
    template = f"{{name}}, {entry.basis} values{': ' * bool(values)}{values}{changed}"
    text = Text(template, {"name": entry.name, **used})
    work.assume(Note(text, about_properties=tuple(used), other_properties=others))
    work.cite(f"{entry.name}: {entry.source}" + (f". {entry.note}" if entry.note else ""))
    if entry.holds_for and used:
        work.assume(
            "{name}: those values are for {sizes}",
            name=entry.name,
            sizes=entry.holds_for,
            about_properties=tuple(used),
        )
    if entry.warning and used:
        work.warn("{text}", topic="library-material", text=entry.warning)
    return Material(
        with_values(listed, given),
        entry.name,
        entry.family,
        known_brittle=bool(np.any(Material(listed, extra=added_properties).brittle)),
        extra=added_properties,
        size_breaks=tuple(float(si(limit)) for limit in entry.band_limits(flat)),
        at_size={name: value for name, value in entry.estimates_at(size).items() if name not in given},
    )


def _material_answer(about: PartDescription, work: Working) -> Answer:
    # The sections only pick the size band, so their own working is not shown.
    segments = build_stock(about._replace(material=()), Resolver(), Working()).segments
    (material,) = build_alone(about.material[0], work, segments)
    fields = {name: value for name in meanings(material.extra) if (value := material.get(name)) is not None}
    return Answer(f"material {material.name}".strip(), fields, tuple(fields))


def _material(call: Call) -> Any:
    entry, environment = call.kind, call.environment
    if entry is None and not call.arguments:
        help = 'write material "AISI 1020 HR", or material Sy=300MPa'
        raise ScriptError("material needs a name or values", help, code=Code.ARGUMENT)
    declaration = call.declaration(partial(_material_of, entry, environment.catalog.added_properties))
    part = environment.part = environment.part.with_group("material", declaration)
    sized = entry is not None and entry.by_size and not any(each.is_pending for each in part.sections)
    about = PartDescription(sections=part.sections if sized else (), material=(declaration,))
    return call.result(about, _material_answer)


COMMANDS = (
    CoreCommand(
        name="shaft",
        role="section",
        parameters=(*_ROUND, LENGTH),
        run=_shaft,
        has_result=True,
        help="A round section, or a tube with di. It replaces the section, and keeps loads and notches.",
        example="shaft d=40mm, di=25mm",
    ),
    CoreCommand(
        name="section",
        role="section",
        takes=PositionalArgument("KIND", registry="sections", required=True),
        parameters=(LENGTH, _THROUGH),
        parameters_by_kind=_section_parameters,
        run=_section,
        has_result=True,
        help="A section of any kind; h lies along y. Fields: A Iy Iz Iyz I1 I2 J Zy Zz, the centroid yc zc, "
        "and from it the shear centre ys zs and the fibres top bottom.",
        example="section rect b=20mm, h=40mm",
    ),
    CoreCommand(
        name="opening",
        role="section",
        parameters=OPENING,
        run=_opening,
        has_result=True,
        help="A hole in the polygon, in its coordinates: round with d, or by corners. Fields: as section.",
        example="section polygon y=[0, 0, 40, 40] mm, z=[0, 60, 60, 0] mm; opening d=20mm, y=24mm, z=20mm",
    ),
    CoreCommand(
        name="step",
        role="section",
        parameters=(*_ROUND, replace(LENGTH, required=True)),
        run=_step,
        help="The next segment of a stepped shaft.",
        example="shaft d=30mm, length=50mm; step d=40mm, length=200mm",
    ),
    CoreCommand(
        name="material",
        role="material",
        takes=PositionalArgument('["NAME"]', registry="materials"),
        parameters=PROPERTIES,
        parameters_by_kind=lambda _, catalog: catalog.properties,
        run=_material,
        has_result=True,
        help="A material from the library, by value, or both: values override.",
        example='material "AISI 1020 HR", Sy=331MPa',
    ),
)
