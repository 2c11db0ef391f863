"""`clear loads`."""

from dataclasses import dataclass

from mdsl.calculation.parameters import Arguments
from mdsl.commands.bound_command import Call
from mdsl.commands.core import CoreCommand
from mdsl.mechanics.model.loads import Impact
from mdsl.parts.building import ClearedMass
from mdsl.parts.description import Declaration
from mdsl.plugin_system.command import Context, PositionalArgument


@dataclass(frozen=True)
class _MassesTakenOff:
    """Places a mark for each of these discs and wheels, unless as many have been put on since."""

    masses: tuple[Declaration, ...]

    def __call__(self, _: Arguments, context: Context) -> list[ClearedMass]:
        on = [each for each in context.part.point_loads if each.weighed and not isinstance(each, Impact)]
        if len(on) >= len(self.masses):
            return []
        return [
            ClearedMass(f"{each.command} {each.name or f'on line {each.span.line}'}")
            for each in self.masses
            if not (each.name and any(load.name == each.name for load in on))
        ]


def _clear(call: Call) -> None:
    part = call.environment.part
    weighed = (each for each in part.placed if each.arguments.keys() & {"mass", "weight"})
    masses = tuple(each for each in weighed if each.command != "impact")
    items = []
    for each in part.items:
        if isinstance(each.place, _MassesTakenOff):
            masses = max(masses, each.place.masses, key=len)
        else:
            items.append(each)
    if masses:
        items.append(call.declaration(_MassesTakenOff(masses), name=""))
    call.environment.part = part._replace(loads=(), placed=(), states=(), items=tuple(items))


COMMANDS = (
    CoreCommand(
        role="setting",
        name="clear",
        takes=PositionalArgument(
            "loads", ("loads",), required=True, help='to forget the whole part, write part "name"'
        ),
        run=_clear,
        example="clear loads",
        help=(
            "Forget every load, disc, gear, pulley, sprocket, stress, pressure and cycle; "
            "keep the section, supports, notches, material and selfweight."
        ),
    ),
)
