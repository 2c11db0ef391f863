"""A cross-section at one place along a part, as a criterion sees it."""

from collections.abc import Callable, Container
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from mdsl.arrays import Condition, Indices, Numbers
from mdsl.calculation.rows import T, take
from mdsl.calculation.worksheet import Working
from mdsl.mechanics.model.loads import Resultants
from mdsl.mechanics.model.notch import Concentration, Notch
from mdsl.mechanics.model.section import Section
from mdsl.units.registry import Quantity, si


@dataclass(frozen=True)
class Station:
    """A cross-section at `x`, with its internal loads and any notch there.

    Arrays hold one entry for each place that is examined, and `rows` gives each entry's row of the part.
    A row may come many times. `rows` is None if the part has no arrays, or the entries are just its rows.
    `note` is what the usage gave beside its value, if anything: see `CriticalSectionSearch.worst`.
    `also` holds the loads at the same section in the other load cases of a search that has them.
    """

    x: Quantity
    loads: Resultants
    section: Section
    notch: Notch | None = None
    concentration: Concentration | None = None
    rows: Indices | None = None
    note: Any = None
    also: tuple[Resultants, ...] = ()

    def pick(self, values: T) -> T:
        """Values with an entry for each row of the part, such as a strength, lined up with this station."""
        return take(values, self.rows)

    def warn_of_unset_factors(self, work: Working, excused: Container[str] = ()) -> None:
        """Warn where the notch bears a load whose factor is missing or doubtful. Only for a notched station.

        `excused` names the factors, of Kt, Kts and Kta, that need no warning.
        """
        notch, factors = self.notch, self.concentration
        assert notch is not None and factors is not None
        work = work.about(self.rows, notch.origin)

        def where(load: str) -> Condition:
            size = sum(np.abs(si(getattr(each, load))) for each in (self.loads, *self.also))
            return np.not_equal(size, 0) if self.rows is not None else np.any(size)

        used = {}
        for name, load, words in (
            ("Kt", "M", "bending"),
            ("Kts", "T", "torque"),
            ("Kta", "P", "axial load"),
        ):
            if name in excused:
                continue
            used[name] = where(load)
            if getattr(factors, name) is None:
                message = f"the {notch.label} carries {words} but has no {name}, so 1 is used"
                work.warn(message, f"give {name}= on the notch", where=used[name], topic="factor-missing")
        factors.warn_of_doubts(used, work)
        if factors.in_plane_only and factors.Kt is not None:
            work.warn(
                "Kt of a flat bar is for bending in its plane (Mz); it is used for My too",
                where=where("My"),
                topic="flat-bar-out-of-plane",
            )


@dataclass(frozen=True, eq=False)
class Site:
    """A section with any notch on it, from `start` to `end` in metres, within one `cell` of the part.

    A cell is a stretch between two loads, steps or supports. A part with no length has none.
    """

    section: Section | None
    notch: Notch | None = None
    concentration: Concentration | None = None
    cell: int | None = None
    start: float = 0.0
    end: float = 0.0


class CriticalSection(NamedTuple):
    """The worst section at one x. `name` says what is there, and is empty between the loads."""

    name: str
    station: Station
    usage: float
    is_worst: bool


# How much of its capacity each section uses, alone or with a note. See `CriticalSectionSearch.worst`.
Usage = Callable[[Station], Numbers | tuple[Numbers, Any]]
