"""`units`, `part`, `bending`, `selfweight`, `remove` and `use`."""

from mdsl.commands.bound_command import Call
from mdsl.commands.core import CoreCommand
from mdsl.errors import Code, ScriptError
from mdsl.parts.description import PartDescription
from mdsl.plugin_system.command import PositionalArgument
from mdsl.wording import listing, suggestion


def _units(call: Call) -> None:
    call.environment.stated_units = "SI" if call.word == "SI" else "US"


def _part(call: Call) -> None:
    environment = call.environment
    environment.parts.append(PartDescription(call.word, system=environment.part.system))


def _bending(call: Call) -> None:
    call.environment.part = call.environment.part._replace(shear_deflection=call.word == "timoshenko")


def _selfweight(call: Call) -> None:
    call.environment.part = call.environment.part._replace(own_weight=call.span)


def _remove(call: Call) -> None:
    part, name = call.environment.part, call.word
    named = part.by_name()
    if name not in named:
        help = f"the names are {listing(named)}" if named else "name what you place, as in force F1 Fy=..."
        message = f"this part has no support or element called {name[:40]}"
        raise ScriptError(message, suggestion(name, named) or help, code=Code.UNKNOWN_NAME)
    call.environment.part = part.without(named[name])


def _use(_: Call) -> None:
    """A `use` that stands alone has given way to its file's statements, before anything runs."""
    raise ScriptError("use must be a statement of its own", 'write use "company.mds"', code=Code.SYNTAX)


COMMANDS = (
    CoreCommand(
        role="setting",
        name="units",
        takes=PositionalArgument("SI|US", choices=("SI", "US"), required=True),
        help="The units of the output from here on.",
        example="units US",
        run=_units,
    ),
    CoreCommand(
        role="setting",
        name="part",
        takes=PositionalArgument('"name"'),
        help="Start a new part. Variables are kept.",
        example='part "Idler shaft"',
        run=_part,
    ),
    CoreCommand(
        role="setting",
        name="bending",
        takes=PositionalArgument("timoshenko|euler", choices=("timoshenko", "euler"), required=True),
        help=(
            "Whether this part's shear deflection counts in its reactions, deflection and critical speed. "
            "With euler, the default, it does not."
        ),
        example="bending timoshenko",
        run=_bending,
    ),
    CoreCommand(
        role="setting",
        name="selfweight",
        help="This part's own weight is a load, in -y. It needs a density, and stays after clear loads.",
        example="material density=7850kg/m^3; shaft d=50mm; bearing x=0; bearing x=2m; selfweight; reactions",
        run=_selfweight,
    ),
    CoreCommand(
        role="setting",
        name="remove",
        takes=PositionalArgument("NAME", required=True, help="for example remove B"),
        run=_remove,
        help="Take a named support or element off the part.",
        example="bearing A x=0; bearing B x=600mm; remove B; bearing B x=400mm",
    ),
    CoreCommand(
        role="setting",
        name="use",
        takes=PositionalArgument('"FILE.mds"', required=True, help='write use "company.mds"'),
        run=_use,
        help="Run another script here, once. Its path starts from the folder of the file that uses it.",
    ),
)
