"""`curved`."""

from mdsl.calculation.parameters import Arguments, Parameter
from mdsl.commands.bound_command import Call
from mdsl.commands.core import CoreCommand
from mdsl.errors import ScriptError
from mdsl.mechanics.stress.curved_beam import STRAIGHT_AGAIN, Curvature
from mdsl.parts.description import PartDescription
from mdsl.plugin_system.command import Context
from mdsl.units import kinds


def _curvature(given: Arguments, context: Context) -> Curvature:
    return Curvature(given["ri"], context.origin)


def _set_curvature(call: Call) -> None:
    part = call.environment.part
    others = (each for each in part.items if each.place is not _curvature)
    call.environment.part = part.with_group("items", *others, call.declaration(_curvature))


def require_straight(part: PartDescription, question: str) -> None:
    """Refuse a question that takes the part for a straight one."""
    if any(each.place is _curvature for each in part.items):
        raise ScriptError(f"{question} is for a straight part, and this one is curved", STRAIGHT_AGAIN)


COMMANDS = (
    CoreCommand(
        name="curved",
        role="item",
        parameters=(Parameter("ri", kinds.LENGTH, "radius of the inside fibre", required=True, above=0),),
        run=_set_curvature,
        help=(
            "A curved beam (Winkler) in the x-y plane, with its top on the inside, so a positive M opens "
            "it. Give P and M about the centroid. It adds the fields rc rn en to a check."
        ),
        example="section rect b=20mm, h=60mm; curved ri=50mm; load P=10kN, M=800Nm; principal",
    ),
)
