"""The `notch` command."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from mdsl.calculation.parameters import Arguments, Parameter
from mdsl.calculation.worksheet import Working
from mdsl.commands.bound_command import Call
from mdsl.commands.core import PLACE, CoreCommand
from mdsl.errors import Code, ScriptError, warning
from mdsl.evaluation.pending import Resolver, is_known
from mdsl.mechanics.model.answer import Answer
from mdsl.mechanics.model.criterion import merge_fields
from mdsl.mechanics.model.notch import FACTOR_PARAMETERS, FACTORS, Notch, NotchType
from mdsl.mechanics.model.part import Part
from mdsl.mechanics.stress.worst_section import CriticalSectionSearch
from mdsl.parts.building import build_alone, build_stock
from mdsl.parts.description import Declaration, PartDescription
from mdsl.plugin_system.catalog import Catalog
from mdsl.plugin_system.command import Context, PositionalArgument, any_of, one_of
from mdsl.state.environment import Environment
from mdsl.units import kinds
from mdsl.units.registry import is_quantity, si

_NOTCH = (
    replace(PLACE, required=False, help="place along the part; needed on a shaft line or stepped shaft"),
    *FACTOR_PARAMETERS,
)
_RADIUS = Parameter("r", kinds.LENGTH, "root radius, for the notch sensitivity", above=0)


def _parameters(kind: NotchType | None, _: Catalog | None = None) -> tuple[Parameter, ...]:
    return (*(kind.parameters if kind else (_RADIUS,)), *_NOTCH)


def _notch_of(kind: NotchType | None, given: Arguments, context: Context) -> Notch:
    common = {each.name for each in _NOTCH}
    size = {name: value for name, value in given.items() if name not in common}
    factors = {name: value for name, value in given.items() if name in common and name != "x"}
    return Notch(kind, size, factors, given.get("x"), context.origin)


def _notch_answer(about: PartDescription, work: Working, *, kept: bool) -> Answer:
    """Unless the script keeps the factors, a check warns of those that it uses."""
    (notch,) = build_alone(about.notches[0], work)
    segments = build_stock(about, Resolver(), Working()).segments
    if len(segments) > 1:
        part = Part(segments=segments, notches=(notch,))
        stations = CriticalSectionSearch(part, work, hold_doubts=not kept).worst(
            lambda station: float(station.notch is not None), convex=True
        )
        concentrations, rows = [(each.rows, each.concentration) for each in stations], part.rows
    elif notch.kind and not segments:
        raise ScriptError(f"the factors of a {notch.label} need a section", "give the shaft or section first")
    else:
        section = segments[0].section if segments else None
        concentrations, rows = [(None, notch.on(section, None, work, hold_doubts=not kept))], None
    pieces = [
        (some, {name: getattr(each, name) for name in FACTORS if getattr(each, name) is not None})
        for some, each in concentrations
    ]
    fields = {**merge_fields(pieces, rows), **notch.given}
    return Answer(notch.label, fields, tuple(fields))


def _notch(call: Call) -> Any:
    kind = call.kind
    if kind is None:
        any_of(*FACTORS, "Kf", "Kfs", "a shape").enforce(call.arguments, "notch")
    declaration = call.declaration(partial(_notch_of, kind), kind.name if kind else "")
    _add_notch(call.environment, declaration)
    sections = call.environment.part.sections if kind else ()
    if call.kept or (kind and _section_is_settled(sections, call.arguments.get("x"))):
        about = PartDescription(sections=sections, notches=(declaration,))
        return call.result(about, partial(_notch_answer, kept=call.kept))
    return None


def _add_notch(environment: Environment, new: Declaration) -> None:
    """A notch replaces one at its place, unless that is of another kind and no question has seen it yet."""
    kept = []
    for old in environment.part.notches:
        if _place_of(old) != _place_of(new):
            kept.append(old)
            continue
        unseen = old.span in environment.unexamined
        named = f"the {old.name or 'notch'} of line {old.span.line}"
        if unseen and old.name != new.name:
            kept.append(old)
            message = f"this notch and {named} share a place: the worse counts, but they interact"
            help = (
                "together they raise the stress more; move one, or give their combined factors on one notch"
            )
            environment.warn(warning("notches-interact", message, help, new.span, code=Code.REPLACED))
        elif unseen or (old.name != new.name and not _is_restated(old, new)):
            message = f"this notch replaces {named}, which is at the same place"
            help = (
                "give all the factors of one notch together"
                if unseen
                else "to keep both, give both before the check"
            )
            environment.warn(warning("notch-replaced", message, help, new.span, code=Code.REPLACED))
    environment.part = environment.part._replace(notches=(*kept, new))


def _is_restated(old: Declaration, new: Declaration) -> bool:
    """Whether factors take the place of a shape that was only looked at, as in `notch Kt=k.Kt, q=0.8`."""
    return bool(old.name) and not new.name and "x" not in old.arguments


def _section_is_settled(sections: tuple[Declaration, ...], x: Any) -> bool:
    """A notch at the end of the shaft so far may be meant for a step that is still to come."""
    if not sections or len(sections) > 20 or not (is_known(x) and all(each.is_known for each in sections)):
        return False
    if x is None or "length" not in sections[0].arguments:
        return True
    return bool(np.all(si(x) < sum(si(each.arguments["length"]) for each in sections) * (1 - 1e-9)))


def _place_of(notch: Declaration) -> object:
    """Equal for notches at one place, to the nanometre."""
    x: Any = notch.arguments.get("x")
    return np.asarray(np.round(si(x), 9) + 0.0).tobytes() if is_quantity(x) else x


COMMANDS = (
    CoreCommand(
        name="notch",
        role="notch",
        takes=PositionalArgument("[KIND]", registry="notches"),
        parameters=_parameters(None),
        parameters_by_kind=_parameters,
        forms=(one_of("Kf", "q", required=False), one_of("Kfs", "qs", required=False)),
        run=_notch,
        has_result=True,
        help="A stress raiser, by its factors or by its shape. Fields: Kt Kts Kta.",
        example="shaft d=40mm; notch shoulder D=60mm, r=4mm",
    ),
)
