"""The `cycle` command: loads or stresses that swing about a mean."""

from functools import reduce

import numpy as np

from mdsl.arrays import Floats
from mdsl.calculation.parameters import Arguments, Parameter
from mdsl.calculation.refusals import require
from mdsl.calculation.worksheet import Working
from mdsl.commands.bound_command import Call
from mdsl.commands.core import CoreCommand
from mdsl.commands.section_loads import replace_state
from mdsl.errors import Code, ScriptError
from mdsl.mechanics.model.cycle import Cycle
from mdsl.plugin_system.command import Context, any_of, one_of
from mdsl.units import kinds
from mdsl.units.registry import si

_CYCLED = {
    "M": (kinds.MOMENT, "bending moment"), "T": (kinds.MOMENT, "torque"), "P": (kinds.FORCE, "axial load"),
    **{f"s{axis}_": (kinds.STRESS, f"normal stress along {axis}") for axis in "xyz"},
    **{f"t{a}{b}_": (kinds.STRESS, f"shear stress in {a}-{b}") for a, b in ("xy", "yz", "zx")},
}  # fmt: skip
_CYCLE = tuple(
    Parameter(stem + end, kind, f"{word} {what}", least=0 if end == "a" else None)
    for stem, (kind, what) in _CYCLED.items()
    for end, word in (("a", "amplitude of the"), ("m", "mean"), ("min", "least"), ("max", "greatest"))
)


def _cycle(given: Arguments, context: Context) -> Cycle:
    work = context.work
    cycle = {name: value for name, value in given.items() if not name.endswith(("min", "max"))}
    for stem in _CYCLED:
        low, high = f"{stem}min", f"{stem}max"
        if low in given:
            require(si(given[low]) <= si(given[high]), f"{low} is above {high}")
            cycle[f"{stem}a"] = work.step(f"{stem}a", f"({high} - {low})/2", "amplitude")
            cycle[f"{stem}m"] = work.step(f"{stem}m", f"({high} + {low})/2", "mean")
    made = Cycle.from_names(cycle)
    if all(f"s{axis}_a" in cycle for axis in "xyz"):
        _warn_if_hydrostatic([si(cycle[f"s{axis}_a"]) for axis in "xyz"], work)
    return made


def _warn_if_hydrostatic(amplitudes: list[Floats], work: Working) -> None:
    work.warn(
        "von Mises does not count what is equal in all three directions, so this n may be far too high",
        "check the largest amplitude alone too",
        where=reduce(np.minimum, amplitudes) > reduce(np.maximum, amplitudes) / 2,
        topic="hydrostatic-cycle",
    )


def _replace_cycle(call: Call) -> None:
    kinds_given = {each.kind == kinds.STRESS for each in _CYCLE if each.name in call.arguments}
    if len(kinds_given) > 1:
        raise ScriptError("cycle takes loads or stresses, not both", code=Code.ARGUMENT)
    replace_state(_cycle, call)


COMMANDS = (
    CoreCommand(
        name="cycle",
        role="state",
        parameters=_CYCLE,
        forms=(
            any_of(*(each.name for each in _CYCLE)),
            *(one_of(stem + end, f"{stem}min {stem}max", required=False) for stem in _CYCLED for end in "am"),
        ),
        run=_replace_cycle,
        help="Fluctuating loads or stresses, in phase, for the fatigue criteria.",
        example="cycle Ma=70Nm, Tmin=10Nm, Tmax=80Nm",
    ),
)
