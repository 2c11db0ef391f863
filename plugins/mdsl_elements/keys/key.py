"""The `key` command: a parallel key, and the keyseat that it cuts in the shaft."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from mdsl.plugin import (
    Arguments,
    Concentration,
    Condition,
    Context,
    Notch,
    Q,
    Quantity,
    Section,
    Working,
    require,
    si,
)
from mdsl_elements.keys.sizes import ANSI, DIN
from mdsl_elements.seats import Seat, meet, seat_for, stretch_of, warn_of_shared_places

_FACTORS = ("Kt", "Kts", "Kta", "Kf", "Kfs")


@dataclass(frozen=True)
class Key:
    seat: Seat
    given: dict[str, Quantity]


def place(given: Arguments, context: Context) -> list[Key | Notch]:
    seat = seat_for(given, context)
    for name in ("b", "h") if "b" in given else ():
        require(
            si(given[name]) < si(seat.diameter),
            f"{seat.title} does not fit: its {name} = {{size}} must be smaller than its seat's d = {{d}}",
            size=given[name],
            d=seat.diameter,
        )
    others = [each for each in context.part.notches if each.label != "keyseat"]
    warn_of_shared_places(seat, "the keyseat", [(seat.start, seat.end)], others, context.work)
    return [Key(seat, dict(given)), *_keyseats(seat, _depth(seat, given), context)]


def _depth(seat: Seat, given: Arguments) -> Quantity:
    """A key of given size lies half in the shaft, unless it is DIN's own, whose keyseat is deeper."""
    if "b" not in given:
        depths = np.where(seat.in_inches, ANSI.depth_for(seat.diameter), DIN.depth_for(seat.diameter))
        return Q(depths[()], "m")
    b, h, t1 = DIN.key_for(seat.diameter)
    is_din = np.isclose(si(given["b"]), b) & np.isclose(si(given["h"]), h)
    return Q(np.where(is_din, t1, si(given["h"]) / 2)[()], "m")


def _keyseats(seat: Seat, depth: Quantity, context: Context) -> list[Notch]:
    """A `notch keyseat` within the key's length describes the key's own, and so holds all along it."""
    start, end = seat.ends or (None, None)
    notches = []
    undescribed: Condition = np.True_
    for notch in context.part.notches:
        # One with an end is that of another key.
        if notch.label != "keyseat" or notch.end is not None:
            continue
        within = meet((seat.start, seat.end), stretch_of(notch))
        undescribed = undescribed & np.logical_not(within)
        if notch.x is not None:
            notches += _only_in(within, replace(notch, size={"depth": depth} | notch.size, x=start, end=end))
    size: dict[str, Any] = {"cutter": "endmill", "depth": depth}
    usual = Notch(context.notch_kind("keyseat"), size, x=start, end=end, origin=seat.origin)
    return [*notches, *_only_in(undescribed, usual)]


def _only_in(rows: Condition, notch: Notch) -> list[Notch]:
    """The notch, with factors of 1 in the other rows; nothing if there is no row for it."""
    if np.all(rows):
        return [notch]
    if not np.any(rows):
        return []
    assert notch.kind is not None
    kind = replace(notch.kind, concentration=partial(_where_it_counts, notch.kind.concentration))
    given = notch.given | _or_one(rows, notch.given)
    return [replace(notch, kind=kind, size=notch.size | {"counts": Q(1.0 * np.asarray(rows))}, given=given)]


def _where_it_counts(
    concentration: Callable[..., Concentration],
    size: Arguments,
    section: Section,
    larger: Section | None,
    work: Working,
) -> Concentration:
    factors = concentration(size, section, larger, work)
    return replace(factors, **_or_one(si(size["counts"]) > 0, vars(factors)))


def _or_one(rows: Condition, values: Arguments) -> dict[str, Any]:
    factors = [name for name in _FACTORS if values.get(name) is not None]
    return {name: Q(np.where(rows, si(values[name]), 1.0)) for name in factors}
