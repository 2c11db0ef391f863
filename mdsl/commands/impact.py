"""`impact`."""

from mdsl.calculation.parameters import Arguments, Parameter
from mdsl.commands.bound_command import Call
from mdsl.commands.core import PLACE, CoreCommand
from mdsl.mechanics.beams.impact import struck
from mdsl.mechanics.model.drive_elements import own_weight
from mdsl.mechanics.model.loads import Impact
from mdsl.plugin_system.command import NAME, Context, one_of
from mdsl.units import kinds


def _impact(given: Arguments, context: Context) -> Impact:
    impact = Impact(
        given["x"],
        falling=own_weight(given, context.work)["weight"],
        height=given["height"],
        along=given["along"],
        label=context.label,
        origin=context.origin,
        weighed=True,
    )
    return struck(context.part, impact, context.work)


def _add_impact(call: Call) -> None:
    declaration = call.declaration(_impact)._replace(reads_part=True)
    call.environment.part = call.environment.part.added("placed", declaration)


COMMANDS = (
    CoreCommand(
        name="impact",
        role="load",
        takes=NAME,
        parameters=(
            Parameter("weight", kinds.FORCE, "weight that falls", above=0),
            Parameter("mass", kinds.MASS, "mass, in place of weight", above=0),
            Parameter(
                "height", kinds.LENGTH, "how far it falls; 0 for a sudden load", required=True, least=0
            ),
            PLACE,
            Parameter("along", None, "it strikes in -y, or in +x", "y", words=("y", "x")),
        ),
        forms=(one_of("weight", "mass"),),
        meanings={"mass": "mass", "h": "height of the drop", "W": "falling weight"},
        run=_add_impact,
        help="A falling weight. Its peak force is W (1 + sqrt(1 + 2 h/delta)), with delta as at rest.",
        example="material E=207GPa; shaft d=40mm; impact weight=50N, height=20mm, x=400mm",
    ),
)
