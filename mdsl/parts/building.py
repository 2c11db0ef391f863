"""Building the mechanical part from its description, for one set of values of the unknown."""

from collections.abc import Iterable
from dataclasses import dataclass, is_dataclass
from functools import partial, reduce
from operator import add
from typing import Any, TypeVar

import numpy as np

from mdsl.calculation.refusals import pointing_at
from mdsl.calculation.rows import is_zero
from mdsl.calculation.worksheet import Working
from mdsl.errors import PluginError, ScriptError
from mdsl.evaluation.pending import Resolver
from mdsl.mechanics.model.cycle import Cycle
from mdsl.mechanics.model.loads import (
    RESULTANT_NAMES,
    DistributedLoad,
    PointLoad,
    Pressure,
    Resultants,
    Segment,
    Support,
    subscripts,
)
from mdsl.mechanics.model.material import Material
from mdsl.mechanics.model.meanings import meanings_at
from mdsl.mechanics.model.notch import Notch
from mdsl.mechanics.model.part import Part
from mdsl.mechanics.stress.tensor import Stress
from mdsl.parts.description import Declaration, PartDescription
from mdsl.plugin_system.command import Context, PlaceFunction
from mdsl.units.registry import Q, Quantity, si

T = TypeVar("T")


@dataclass(frozen=True)
class ClearedMass:
    """A disc or wheel whose mass went with `clear loads`."""

    label: str


_LOADS_AND_SUPPORTS = (Support, PointLoad, DistributedLoad, Resultants, Stress, Pressure, Cycle)
_BUILT_IN_PIECES = (Segment, Material, Notch, ClearedMass, *_LOADS_AND_SUPPORTS)
# A longer sum of torques is not written out in the working.
_MOST_TERMS = 8


def build_part(
    description: PartDescription, resolve: Resolver, work: Working, rows: int | None = None
) -> Part:
    """`rows` is the number of rows, since the question's arguments may have rows where the part has none."""
    builder = _Builder(description, resolve, work)
    builder.add_structure()
    work.heading("Loads")
    for each in description.loads:
        builder.add(each)
    builder.add_placed()
    for each in (*description.notches, *description.states):
        builder.add(each)
    builder.add_items()
    part = _assembled(description, builder.pieces, rows)
    if description.own_weight:
        with pointing_at(description.own_weight):
            _require_weighable(part)
    part.state_assumptions(work)
    return part


def build_stock(description: PartDescription, resolve: Resolver, work: Working) -> Part:
    """Only the sections and the material."""
    builder = _Builder(description, resolve, work)
    builder.add_sections()
    builder.add_material()
    return _assembled(description, builder.pieces)


def build_alone(declaration: Declaration, work: Working, beside: Iterable[Any] = ()) -> list[Any]:
    """What one statement puts on a part that has nothing but the pieces `beside` it."""
    builder = _Builder(PartDescription(), Resolver(), work)
    builder.pieces += beside
    return builder.add(declaration)


def build_placed(description: PartDescription, resolve: Resolver) -> list[list[Any]]:
    """What each load with a place puts on the part."""
    builder = _Builder(description, resolve, Working())
    builder.add_structure()
    return builder.add_placed()


class _Builder:
    def __init__(self, description: PartDescription, resolve: Resolver, work: Working):
        self._description, self._resolve, self._work = description, resolve, work
        self.pieces: list[Any] = []

    def add(
        self, declaration: Declaration, name: str | None = None, torque: Quantity | None = None
    ) -> list[Any]:
        made = self._made(declaration, declaration.place, name, torque)
        self.pieces += made
        return made

    def _made(
        self, declaration: Declaration, place: PlaceFunction, name: str | None, torque: Quantity | None = None
    ) -> list[Any]:
        given = {key: self._resolve(value) for key, value in declaration.arguments.items()}
        if torque is not None:
            given["T"] = torque
        context = Context(
            declaration.command,
            declaration.name if name is None else name,
            declaration.span,
            self._work.about(span=declaration.span).scope(**given).defining(declaration.glossary),
            self._description.system,
            partial(_assembled, self._description, self.pieces),
            balances=torque is not None,
            notch_kinds=declaration.notch_kinds,
        )
        with pointing_at(declaration.span):
            made = place(given, context)
        if made is None:
            return []
        return list(made) if isinstance(made, list | tuple) else [made]

    def _heading(self, declaration: Declaration, name: str) -> None:
        label = f"{declaration.command.capitalize()} {name or f'on line {declaration.span.line}'}"
        self._work.heading("{label}", label=label)

    def add_sections(self) -> None:
        sections = self._description.sections
        for number, each in enumerate(sections, 1):
            self._work.heading(f"Section {number}" if len(sections) > 1 else "Section")
            self.add(each)

    def add_material(self) -> None:
        for each in self._description.material:
            self.add(each)

    def add_structure(self) -> None:
        self.add_sections()
        self.add_material()
        for each, name in zip(self._description.supports, self._description.support_names(), strict=True):
            self.add(each, name)

    def add_placed(self) -> list[list[Any]]:
        """What each placed load gives. One that balances the torques is worked last, in its own place."""
        placed, start = self._description.placed, len(self.pieces)
        tags = subscripts((each.name for each in placed), (each.name for each in self._description.supports))
        made: list[list[Any]] = [[] for _ in placed]
        torques: dict[str, Quantity] = {}
        for index, each in sorted(enumerate(placed), key=lambda pair: pair[1].balances):
            self._heading(each, each.name)
            torque = (
                _balancing_torque(torques, self._work.defining(meanings_at(tags))) if each.balances else None
            )
            made[index] = self.add(each, torque=torque)
            if twisting := [load.T for load in _of(PointLoad, made[index]) if not is_zero(load.T)]:
                torques[f"T_{tags[index]}"] = reduce(add, twisting)
        self.pieces[start:] = [piece for pieces in made for piece in pieces]
        return made

    def add_items(self) -> None:
        description = self._description
        names = [
            *description.support_names(),
            *(each.name for each in (*description.placed, *description.items)),
        ]
        for each, name in zip(
            (*description.supports, *description.placed, *description.items), names, strict=True
        ):
            own = [each.place] if any(each is item for item in description.items) else []
            for place in (*own, *(extension.place for extension in each.extensions)):
                self._heading(each, name)
                made = self._made(each, place, name)
                if any(isinstance(piece, _LOADS_AND_SUPPORTS) for piece in made):
                    message = f"command {each.command} is an item, and cannot place a load or a support"
                    raise PluginError(message, 'declare it with role="load" or role="support"', each.span)
                self.pieces += made


def _of(kind: type[T], pieces: Iterable[Any]) -> tuple[T, ...]:
    return tuple(each for each in pieces if isinstance(each, kind))


def _require_weighable(part: Part) -> None:
    if part.stress is not None or part.cycle is not None:
        raise ScriptError(
            "selfweight cannot be added to a stress or a cycle", 'write part "name" to start without it'
        )
    part.need_section("selfweight")
    part.need_length("selfweight")


def _assembled(description: PartDescription, pieces: list[Any], rows: int | None = None) -> Part:
    items = tuple(each for each in pieces if not isinstance(each, _BUILT_IN_PIECES))
    for each in items:
        if not is_dataclass(each):
            raise PluginError(f"a command must place a frozen dataclass, not a {type(each).__name__}")
    return Part(
        segments=_of(Segment, pieces),
        material=next(iter(_of(Material, pieces)), None) or Material(),
        resultants=_summed(_of(Resultants, pieces)),
        supports=_of(Support, pieces),
        point_loads=_of(PointLoad, pieces),
        distributed_loads=_of(DistributedLoad, pieces),
        notches=_of(Notch, pieces),
        pressure=next(iter(_of(Pressure, pieces)), None),
        stress=next(iter(_of(Stress, pieces)), None),
        cycle=next(iter(_of(Cycle, pieces)), None),
        items=items,
        cases=None if rows is None else np.broadcast_to(0.0, rows),
        own_weight=description.own_weight is not None,
        shear_deflection=description.shear_deflection,
        cleared_masses=tuple(each.label for each in _of(ClearedMass, pieces)),
    )


def _summed(loads: tuple[Resultants, ...]) -> Resultants | None:
    unloaded = Resultants()
    terms = {
        name: [value for each in loads if (value := getattr(each, name)) is not getattr(unloaded, name)]
        for name in RESULTANT_NAMES
    }
    return Resultants(**{name: reduce(add, each) for name, each in terms.items() if each}) if loads else None


def _balancing_torque(torques: dict[str, Quantity], work: Working) -> Quantity:
    note = "balances the other torques"
    if not 0 < len(torques) <= _MOST_TERMS:
        return work.scope().given("T", Q(-sum(map(si, torques.values())) + 0.0, "N*m"), note)
    return work.scope(**torques).step("T", "-" + " - ".join(torques), note)
