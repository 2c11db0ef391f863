"""`strain`: the components, or the readings of a rosette."""

from functools import partial

import numpy as np

from mdsl.calculation.parameters import Arguments, Parameter
from mdsl.calculation.refusals import require
from mdsl.commands.core import CoreCommand
from mdsl.commands.section_loads import replace_state
from mdsl.errors import Code, ScriptError
from mdsl.mechanics.stress.strain import Strained
from mdsl.mechanics.stress.tensor import Stress
from mdsl.plugin_system.command import Context, any_of
from mdsl.units import kinds
from mdsl.units.registry import Q, si
from mdsl.wording import listing

# A strain this large is a reading in microstrain that has lost its unit.
_BEYOND_ELASTIC = 0.2
_COMPONENTS = {
    "ex": "normal strain along x",
    "ey": "normal strain along y",
    "gxy": "engineering shear strain in x-y",
}
_GAUGES = {f"e{angle}": f"reading of the gauge at {angle}° from x" for angle in (0, 45, 60, 90, 120)}
_MEANINGS = _COMPONENTS | _GAUGES
# Each rosette's gauges, and its formulas for ex, ey and gxy.
_ROSETTES = {
    ("e0", "e45", "e90"): ("e0", "e90", "2*e45 - e0 - e90"),
    ("e0", "e60", "e120"): ("e0", "(2*(e60 + e120) - e0)/3", "2*(e60 - e120)/sqrt(3)"),
}
_SYMBOLS = {name: f"{'gamma' if name[0] == 'g' else 'epsilon'}_{name[1:]}" for name in _MEANINGS}


def _rosette(given: Arguments) -> tuple[str, ...]:
    for gauges, formulas in _ROSETTES.items():
        if given.keys() == set(gauges):
            return formulas
    raise ScriptError(
        f"a rosette is e0, e45 and e90, or e0, e60 and e120; this has {listing(given)}",
        "give all three gauges of one rosette, or else ex, ey and gxy",
        code=Code.ARGUMENT,
    )


def _strain(given: Arguments, context: Context) -> Stress:
    work = context.work
    work.heading("Strains")
    work.write_as(_SYMBOLS)
    for name, value in given.items():
        require(
            np.abs(si(value)) < _BEYOND_ELASTIC,
            f"{name} = {{value}} is far beyond an elastic strain",
            "write the unit, as in 720 microstrain",
            value=value,
        )
        work.given(name, Q(si(value)), _MEANINGS[name])
    if given.keys() <= _COMPONENTS.keys():
        if len(normal := given.keys() & {"ex", "ey"}) == 1:
            (absent,) = {"ex", "ey"} - normal
            work.warn(
                f"{absent} is taken as 0, as if the surface were held that way",
                f"give {absent}=0 if it is; in simple tension it is -nu times the other strain",
                topic="strain-taken-as-zero",
            )
        ex, ey, gxy = (Q(si(given.get(name, 0.0))) for name in _COMPONENTS)
    else:
        formulas = zip(_COMPONENTS.items(), _rosette(given), strict=True)
        ex, ey, gxy = (work.step(name, text, meaning) for (name, meaning), text in formulas)
    return Strained.of(ex, ey, gxy, context.part.material)


COMMANDS = (
    CoreCommand(
        name="strain",
        role="state",
        parameters=tuple(Parameter(name, kinds.NUMBER, meaning) for name, meaning in _MEANINGS.items()),
        forms=(any_of(*_MEANINGS),),
        run=partial(replace_state, _strain),
        help="Plane stress from strains, or a 45° or 60° rosette. It replaces the last stress or strain.",
        example="material E=200GPa, nu=0.3; strain e0=500 microstrain, e45=365 microstrain, e90=-150e-6",
    ),
)
