"""Finding a helical gear with no `hand` whose torque reverses between rows or cases, or once cleared."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from mdsl.arrays import Condition, Mask, Numbers
from mdsl.calculation.rows import is_zero
from mdsl.errors import Diagnostic, MdslError, Span, warning
from mdsl.evaluation.cases import in_case, shared_cases
from mdsl.evaluation.pending import Resolver, is_known, unknowns_in
from mdsl.parts.building import build_placed
from mdsl.parts.description import Declaration, PartDescription
from mdsl.state.environment import Environment
from mdsl.units.registry import si

_GEARS_REMEMBERED = 20


@dataclass(frozen=True)
class _Gear:
    """A gear with no `hand`, in SI. Its thrust keeps the direction of `helix`, whichever way it is driven."""

    name: str
    x: Numbers
    d: Numbers
    helix: Numbers
    torque: Numbers
    span: Span

    def reverses(self, earlier: "_Gear") -> Condition:
        """The rows in which this is the earlier gear, driven the other way with its thrust unchanged."""
        same_name = bool(self.name) and self.name == earlier.name
        same_wheel = np.isclose(self.x, earlier.x) & np.isclose(self.d, earlier.d)
        return (
            (same_name | same_wheel) & (self.torque * earlier.torque < 0) & (self.helix * earlier.helix > 0)
        )

    def reverses_between_rows(self) -> Mask:
        """The rows with a negative torque, where another row has the same thrust from a positive one."""
        torque, lean = np.broadcast_arrays(self.torque, np.sign(self.helix))
        reversed_rows: Mask = (torque < 0) & (lean != 0) & np.isin(lean, lean[torque > 0])
        return reversed_rows


class _Loading(NamedTuple):
    """The part as a question found it, the cases that were asked, and the gears that were cleared before."""

    part: PartDescription
    cases: Collection[str]
    cleared: tuple[_Gear, ...]


class ReversedGears(NamedTuple):
    """`waiting` are the loadings that cannot be looked at until `solve` has found their unknown."""

    cleared: tuple[_Gear, ...] = ()
    waiting: tuple[_Loading, ...] = ()

    def after_clearing(self, part: PartDescription, environment: Environment) -> "ReversedGears":
        """`part` is as it stood with its loads."""
        gears = (gear for _, gears in _gears_by_case(_loads_of(part), (), environment) for gear in gears)
        return self._replace(cleared=(*self.cleared, *gears)[-_GEARS_REMEMBERED:])

    def after_asking(
        self, cases: Collection[str], environment: Environment
    ) -> tuple["ReversedGears", list[Diagnostic]]:
        """With the warnings about this question's loads, and about those that no longer wait."""
        waiting, warnings = [], list[Diagnostic]()
        for each in (*self.waiting, _Loading(_loads_of(environment.part), cases, self.cleared)):
            if environment.solved.keys() >= set(unknowns_in(each.part.values())):
                warnings += _warnings(each, environment)
            else:
                waiting.append(each)
        return self._replace(waiting=tuple(waiting)), warnings


def _loads_of(part: PartDescription) -> PartDescription:
    """As much of the part as its gears' torques can depend on, and nothing if it has no such gear."""
    if not any(map(_is_unhanded, part.placed)):
        return PartDescription()
    return part if any(each.reads_part for each in part.placed) else PartDescription(placed=part.placed)


def _warnings(loading: _Loading, environment: Environment) -> Iterator[Diagnostic]:
    earlier = list(loading.cleared)
    by_case = list(_gears_by_case(loading.part, loading.cases, environment))
    reversals: dict[Span, dict[str, Condition]] = {}
    for case, gears in by_case:
        for gear in gears:
            rows = gear.reverses_between_rows()
            for other in earlier:
                rows = rows | gear.reverses(other)
            if np.any(rows):
                reversals.setdefault(gear.span, {})[case] = rows
        earlier += gears
    for span, rows_by_case in reversals.items():
        first = next(iter(rows_by_case.values()))
        yield warning(
            "reversed-helical-gear",
            "the torque on this helical gear reverses, but with no hand its thrust does not",
            "add hand=left or hand=right, with a positive helix",
            span,
        ).amended(
            row=int(np.argmax(first)) if np.ndim(first) else None,
            cases=tuple(rows_by_case) if len(rows_by_case) < len(by_case) else (),
        )


def _gears_by_case(
    part: PartDescription, cases: Collection[str], environment: Environment
) -> Iterator[tuple[str, list[_Gear]]]:
    """In each of `cases`, or else in all. Loads that cannot be built are left to a question to refuse."""
    resolve = Resolver(environment.solved)
    shared = shared_cases(part.values())
    for case in [each for each in shared if each in cases or not cases] if shared else [""]:
        with suppress(MdslError):
            own = part.mapped(partial(in_case, case=case))
            gears = []
            for each, pieces in zip(own.placed, build_placed(own, resolve), strict=True):
                if _is_unhanded(each):
                    load, helix = pieces[0], si(resolve(each.arguments["helix"]))
                    gears.append(
                        _Gear(each.name, si(load.x), si(load.diameter), helix, si(load.T), each.span)
                    )
            yield case, gears


def _is_unhanded(declaration: Declaration) -> bool:
    """Whether it is a helical gear whose thrust does not follow its torque."""
    helix = declaration.arguments.get("helix")
    if declaration.reads_part or helix is None or "hand" in declaration.arguments:
        return False
    return not is_known(helix) or not is_zero(helix)
