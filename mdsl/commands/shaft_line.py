"""What is placed along a part: supports, forces, and the elements that drive a shaft."""

from collections.abc import Collection
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from mdsl.calculation.parameters import Arguments, Parameter
from mdsl.calculation.refusals import require
from mdsl.calculation.worksheet import Working
from mdsl.commands.bound_command import Call
from mdsl.commands.core import PLACE, POWER, SPEED, CoreCommand
from mdsl.errors import Code, ScriptError
from mdsl.mechanics.model import drive_elements as elements
from mdsl.mechanics.model.loads import DistributedLoad, PointLoad, Resultants, Support
from mdsl.parts.building import build_alone
from mdsl.parts.description import PartDescription
from mdsl.plugin_system.command import NAME, Context, Form, PlaceFunction, any_of, one_of
from mdsl.units import kinds
from mdsl.units.registry import Q, si

_THRUST = Parameter(
    "thrust",
    None,
    "whether it takes the axial load, or only that which pushes the shaft left or right; "
    "if none says so, the first bearing with no thrust= takes it",
    words=("yes", "no", "left", "right"),
)
_STIFFNESS = Parameter("k", kinds.LINE_LOAD, "radial stiffness; rigid if left out", above=0)
_TORQUE = (
    Parameter(
        "T", kinds.MOMENT, "torque on the shaft; balance takes what balances the rest", words=("balance",)
    ),
    POWER,
    SPEED,
)
_MASS = (
    Parameter("weight", kinds.FORCE, "weight, which acts in -y", least=0),
    Parameter("mass", kinds.MASS, "mass, in place of weight", least=0),
)
_WHEEL = (
    PLACE,
    Parameter("d", kinds.LENGTH, "pitch diameter", required=True, above=0),
    *_TORQUE,
    Parameter(
        "angle", kinds.ANGLE, "direction of the pull, or of the mesh, from +y toward +z", required=True
    ),
    *_MASS,
)
_BELT = (
    Parameter("F1", kinds.FORCE, "belt tension that turns the shaft about +x", least=0),
    Parameter("F2", kinds.FORCE, "belt tension on the other side", least=0),
    Parameter(
        "ratio",
        kinds.NUMBER,
        "tight over slack tension; with a torque, or with F1 as tight or F2 as slack",
        above=1,
    ),
)
_TEETH = (
    Parameter("pressure", kinds.ANGLE, "normal pressure angle", Q(20, "deg"), least=0, most=Q(45, "deg")),
    Parameter(
        "helix",
        kinds.ANGLE,
        "helix angle; with no hand, positive thrusts toward +x",
        Q(0, "deg"),
        least=Q(-60, "deg"),
        most=Q(60, "deg"),
    ),
    Parameter(
        "hand", None, "hand of the helix, which makes the thrust follow the torque", words=("left", "right")
    ),
)
_FORCE = (
    *(Parameter(f"F{axis}", kinds.FORCE, f"force along {axis}") for axis in "xyz"),
    Parameter("F", kinds.FORCE, "force in the x-y plane, with incline"),
    Parameter("incline", kinds.ANGLE, "direction of F, from +x toward +y"),
    replace(PLACE, required=False, help="place along the part; only an axial force can do without"),
    *(Parameter(axis, kinds.LENGTH, f"offset from the axis along {axis}") for axis in "yz"),
)
_MOMENT = (PLACE, *(Parameter(f"M{axis}", kinds.MOMENT, f"moment about {axis}") for axis in "yz"))
_DISTRIBUTED = (
    *(
        Parameter(
            f"w{axis}", kinds.LINE_LOAD, f"load per length along {axis}, or [at start, at end]", many=True
        )
        for axis in "xyz"
    ),
    Parameter("from", kinds.LENGTH, "where it starts; the left end if left out"),
    Parameter("to", kinds.LENGTH, "where it ends; the right end if left out"),
)
_NEEDS_X = "on a shaft line, every force needs x, its place"


_ONE_MASS = one_of("mass", "weight", required=False)
_ONE_TORQUE = one_of("T", "power speed")


class _DirectedForce(Form):
    """Components, or else a size with its direction."""

    def enforce(self, given: Collection[str], title: str) -> None:
        if "F" in given and not any(name in given for name in ("incline", "Fx", "Fy")):
            help = "for a force across the part write Fy=, which is negative downward; along it, Fx="
            raise ScriptError(f"{title} needs incline with F", help, code=Code.ARGUMENT)
        super().enforce(given, title)


class _BeltPull(Form):
    """Both tensions, or else `ratio` with one tension or with the torque."""

    def enforce(self, given: Collection[str], title: str) -> None:
        tensions = [name for name in ("F1", "F2") if name in given]
        if "ratio" in given and len(tensions) < 2:
            one_of("F1", "F2", "T", "power speed").enforce(given, title)
        elif len(tensions) == 1 and "T" not in given and "power" not in given:
            other = "F2" if "F1" in given else "F1"
            raise ScriptError(
                f"{title} needs {other} with {tensions[0]}", "or give ratio", code=Code.ARGUMENT
            )
        else:
            one_of("F1 F2", "T", "power speed").enforce(given, title)
            one_of("F1 F2", "ratio").enforce(given, title)


_BELT_PULL = _BeltPull(
    ("F1 F2", "F1 ratio", "F2 ratio", "T ratio", "power speed ratio"), exclusive=True, required=True
)


def require_room_for_supports(part: PartDescription) -> None:
    """Refuse a support on a part that has a load with no place."""
    if part.loads:
        help = f"replace the load on line {part.loads[0].span.line} with force, moment or torque"
        raise ScriptError("a part with supports cannot have a load, which holds at every section", help)
    for each in part.placed:
        if each.place is _force and "x" not in each.arguments:
            raise ScriptError(_NEEDS_X, span=each.span)


def _add_support(place: PlaceFunction, call: Call) -> None:
    require_room_for_supports(call.environment.part)
    call.environment.part = call.environment.part.added("supports", call.declaration(place))


def _bearing(given: Arguments, context: Context) -> Support:
    thrust = given.get("thrust")
    return Support(
        context.name,
        given["x"],
        thrust=thrust == "yes",
        origin=context.origin,
        floating=thrust == "no",
        pushed=thrust if thrust in ("left", "right") else None,
        stiffness=given.get("k"),
    )


def _fixed(given: Arguments, context: Context) -> Support:
    return Support(context.name, given["x"], fixed=True, origin=context.origin)


def _force(given: Arguments, context: Context) -> PointLoad | Resultants:
    parts: dict[str, Any] = elements.force(given, context.work)
    if "y" in given or "z" in given:
        sections = [each.section for each in context.part.segments if each.section]
        elements.warn_of_idle_offsets(given, parts, sections, context.work)
    if "x" in given:
        return PointLoad(given["x"], **parts, label=context.label, origin=context.origin)
    across = sum(np.abs(si(parts[name])) for name in ("Fy", "Fz") if name in parts)
    require(
        across == 0,
        "a force across the part needs x, its place along it",
        "add x=; for shear alone, write load V=",
    )
    # An axial force with no x acts at every section, as `load` does.
    resultants = {"Fx": "P", "My": "My", "Mz": "Mz"}
    return Resultants(**{name: parts[source] for source, name in resultants.items() if source in parts})


def _disc(given: Arguments, context: Context) -> PointLoad:
    parts: dict[str, Any] = elements.disc(given, context.work)
    return PointLoad(given["x"], **parts, label=context.label, origin=context.origin, weighed=True)


def _moment(given: Arguments, context: Context) -> PointLoad:
    moments = {name: given[name] for name in ("My", "Mz") if name in given}
    return PointLoad(given["x"], **moments, label=context.label, origin=context.origin)


def _distributed(given: Arguments, context: Context) -> DistributedLoad:
    loads: dict[str, Any] = {}
    for name in (name for name in ("wx", "wy", "wz") if name in given):
        if not 1 <= len(given[name]) <= 2:
            raise ScriptError(
                f"{name} takes one value, or two for the start and the end, not {len(given[name])}",
                "write a distributed load for each straight piece, with from= and to=",
                code=Code.ARGUMENT,
            )
        loads |= dict(zip((name, f"{name}_end"), given[name], strict=False))
    return DistributedLoad(**loads, start=given.get("from"), end=given.get("to"), origin=context.origin)


def _driven(pull: elements.Pull | None, given: Arguments, context: Context) -> PointLoad:
    torque = given["T"] if context.balances else elements.own_torque(given, context.work)
    parts: dict[str, Any] = pull(given, context.work) if pull else {}
    return PointLoad(
        given["x"],
        T=torque,
        **parts,
        label=context.label,
        origin=context.origin,
        diameter=given.get("d"),
        weighed="weight" in parts,
        drives=True,
    )


def _add_load(place: PlaceFunction, call: Call) -> None:
    part, declaration = call.environment.part, call.declaration(place)
    if part.supports and place is _force and "x" not in call.arguments:
        raise ScriptError(_NEEDS_X)
    if declaration.balances:
        if other := next((each for each in part.placed if each.balances), None):
            raise ScriptError(
                f"only one torque can balance the rest, and that on line {other.span.line} already does"
            )
    elif declaration.is_known:
        # A fault in the values shows on its own line, and not at the next question.
        build_alone(declaration, Working())
    call.environment.part = part.added("placed", declaration)


def _load(
    name: str,
    parameters: tuple[Parameter, ...],
    forms: tuple[Form, ...],
    place: PlaceFunction,
    help: str,
    example: str,
) -> CoreCommand:
    return CoreCommand(
        name=name,
        role="load",
        takes=NAME,
        parameters=parameters,
        forms=forms,
        meanings={"mass": "mass", "weight": "weight", "F": "size of the force"},
        run=partial(_add_load, place),
        help=help,
        example=example,
    )


COMMANDS = (
    CoreCommand(
        name="bearing",
        role="support",
        takes=NAME,
        parameters=(PLACE, _THRUST, _STIFFNESS),
        run=partial(_add_support, _bearing),
        help="A simple support. With supports, a part is a shaft line.",
        example="bearing A x=0; bearing B x=400mm",
    ),
    CoreCommand(
        name="fixed",
        role="support",
        takes=NAME,
        parameters=(PLACE,),
        run=partial(_add_support, _fixed),
        help="A built-in support.",
        example="fixed wall x=0",
    ),
    _load(
        "force",
        _FORCE,
        (
            _DirectedForce(*any_of("Fx", "Fy", "Fz", "F")),
            *(one_of(name, "F incline", required=False) for name in ("Fx", "Fy")),
        ),
        _force,
        "A force at a point, off the axis if need be.",
        "force Fy=-15kN, x=120mm, z=140mm",
    ),
    _load(
        "moment",
        _MOMENT,
        (any_of("My", "Mz"),),
        _moment,
        "A bending moment at a point.",
        "moment x=200mm, Mz=50Nm",
    ),
    _load(
        "distributed",
        _DISTRIBUTED,
        (any_of("wx", "wy", "wz"),),
        _distributed,
        "A load per length: even, or linear from its start to its end.",
        "distributed wy=-2N/mm, from=0, to=300mm",
    ),
    _load(
        "disc",
        (PLACE, *_MASS),
        (one_of("mass", "weight"),),
        _disc,
        "A mass on the shaft. Its weight acts in -y, and it counts in the critical speed.",
        "disc flywheel x=400mm, mass=25kg",
    ),
    _load(
        "torque",
        (PLACE, *_TORQUE),
        (_ONE_TORQUE,),
        partial(_driven, None),
        "A torque at a point.",
        "torque x=0, power=5kW, speed=1450rpm",
    ),
    _load(
        "pulley",
        (*_WHEEL, *_BELT),
        (_ONE_MASS, _BELT_PULL),
        partial(_driven, elements.pulley),
        "A belt pulley: it pulls with F1 + F2 toward angle, and its torque is (F1 - F2) d/2.",
        "pulley B x=8in, d=8in, F1=300lb, F2=50lb, angle=180deg",
    ),
    _load(
        "sprocket",
        _WHEEL,
        (_ONE_MASS, _ONE_TORQUE),
        partial(_driven, elements.sprocket),
        "A chain sprocket: it pulls with 2 |T|/d toward angle.",
        "sprocket x=6in, d=8in, power=20hp, speed=500rpm, angle=180deg",
    ),
    _load(
        "gear",
        (*_WHEEL, *_TEETH),
        (_ONE_MASS, _ONE_TORQUE),
        partial(_driven, elements.gear),
        "A spur or helical gear that meshes at angle; its radial force points at the axis.",
        "gear G x=120mm, d=200mm, T=150Nm, angle=0, helix=15deg, hand=right",
    ),
)
