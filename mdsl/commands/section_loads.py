"""Loads with no place along the part: `load`, `stress` and `pressure`."""

from functools import partial

from mdsl.calculation.parameters import Arguments, Parameter
from mdsl.calculation.worksheet import Working
from mdsl.commands.bound_command import Call
from mdsl.commands.core import POWER, SPEED, CoreCommand
from mdsl.errors import ScriptError
from mdsl.mechanics.model.drive_elements import own_torque
from mdsl.mechanics.model.loads import Pressure, Resultants
from mdsl.mechanics.stress.tensor import COMPONENTS, Stress
from mdsl.parts.building import build_alone
from mdsl.plugin_system.command import Context, Form, PlaceFunction, any_of, one_of
from mdsl.units import kinds
from mdsl.units.registry import Q

_LOAD = (
    Parameter("P", kinds.FORCE, "axial load; tension is positive"),
    Parameter("V", kinds.FORCE, "shear force, acting downward (Vy = -V)"),
    Parameter("M", kinds.MOMENT, "bending moment that puts the top in tension (Mz = -M)"),
    Parameter("T", kinds.MOMENT, "torque"),
    Parameter("Vy", kinds.FORCE, "shear force along y"),
    Parameter("Vz", kinds.FORCE, "shear force along z"),
    Parameter("My", kinds.MOMENT, "bending moment about y"),
    Parameter("Mz", kinds.MOMENT, "bending moment about z"),
    POWER,
    SPEED,
)
# Each resultant, and the ways to give it.
_SETS = {
    "P": ("P",),
    "Vy": ("Vy", "V"),
    "Vz": ("Vz",),
    "T": ("T", "power speed"),
    "My": ("My",),
    "Mz": ("Mz", "M"),
}
_STRESS = tuple(
    Parameter(
        name,
        kinds.STRESS,
        f"normal stress along {name[1]}" if name[0] == "s" else f"shear stress in {name[1]}-{name[2]}",
    )
    for name in COMPONENTS
)
_STRESS_OR_STRAIN = ("stress", "strain")
_PRESSURE = (
    Parameter("inside", kinds.STRESS, "pressure in the bore"),
    Parameter("outside", kinds.STRESS, "pressure on the outside"),
    Parameter(
        "ends", None, "whether the wall carries the pressure on the ends", "closed", words=("closed", "open")
    ),
)


def _resultant(name: str, given: Arguments, context: Context) -> Resultants:
    if name in given:
        return Resultants(**{name: given[name]})
    return Resultants(**{name: own_torque(given, context.work) if name == "T" else -given[name[0]]})


def _load(call: Call) -> None:
    part = call.environment.part
    if part.supports:
        raise ScriptError(
            "load is for a part with no supports",
            "on a shaft line, place loads with force, moment and torque",
        )
    loads = {each.name: each for each in part.loads}
    for name, ways in _SETS.items():
        if own := {word: call.arguments[word] for word in " ".join(ways).split() if word in call.arguments}:
            loads[name] = call._replace(arguments=own).declaration(partial(_resultant, name), name)
    call.environment.part = part.with_group("loads", *loads.values())


def _stress(given: Arguments, _: Context) -> Stress:
    return Stress(**given)


def _pressure(given: Arguments, context: Context) -> Pressure:
    inside, outside = (given.get(name, Q(0, "Pa")) for name in ("inside", "outside"))
    return Pressure(inside, outside, given["ends"] == "closed", context.origin)


def replace_state(place: PlaceFunction, call: Call) -> None:
    declaration, part = call.declaration(place), call.environment.part
    if declaration.is_known:
        # A fault in the values shows on its own line, and not at the next question.
        build_alone(declaration, Working())
    replaced = _STRESS_OR_STRAIN if declaration.command in _STRESS_OR_STRAIN else (declaration.command,)
    others = (each for each in part.states if each.command not in replaced)
    call.environment.part = part.with_group("states", *others, declaration)


def _any_of(parameters: tuple[Parameter, ...]) -> Form:
    return any_of(*(each.name for each in parameters if each.default is None))


COMMANDS = (
    CoreCommand(
        name="load",
        role="resultant",
        parameters=_LOAD,
        forms=(_any_of(_LOAD), *(one_of(*ways, required=False) for ways in _SETS.values())),
        run=_load,
        help="Resultants that hold at every section. It sets those named and keeps the others.",
        example="load T=1kN*m, P=15kN",
    ),
    CoreCommand(
        name="stress",
        role="state",
        parameters=_STRESS,
        forms=(_any_of(_STRESS),),
        run=partial(replace_state, _stress),
        help="A state of stress given directly. It replaces the last one whole.",
        example="stress sx=120MPa, sy=60MPa, txy=40MPa",
    ),
    CoreCommand(
        name="pressure",
        role="state",
        parameters=_PRESSURE,
        forms=(_any_of(_PRESSURE),),
        run=partial(replace_state, _pressure),
        help="Pressure on a tube, by Lamé's equations. It adds to the other loads.",
        example="shaft d=100mm, di=80mm; pressure inside=20MPa",
    ),
)
