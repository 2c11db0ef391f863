"""Catalogue bearings: reading them from TOML, and finding a model or a series by name."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise, takewhile
from pathlib import Path
from typing import Any

from mdsl.plugin import FORCE, LENGTH, Entries, Entry, Q, Quantity, listing, refusal, si

BUILT_IN_CATALOGUE = Path(__file__).with_name("deep_groove.toml")
TYPES = ("ball", "roller", "tapered")
# The factors for thrust that each type of bearing can be given.
FACTORS = {"ball": ("f0", "Y", "e"), "roller": (), "tapered": ("Y", "e")}

_SIZES, _RATINGS = ("d", "D", "B"), ("C", "C0")
_MOST_SUGGESTED = 3


@dataclass(frozen=True, kw_only=True)
class Bearing(Entry):
    """A bearing of bore `d`, outside diameter `D` and width `B`, with its `maker`'s ratings.

    The ratings and factors mean what they do in a script. Raises ValueError for one that cannot be right.
    """

    SORT = "bearing"

    maker: str
    type: str
    d: Quantity
    D: Quantity
    B: Quantity
    C: Quantity
    C0: Quantity
    f0: float | None = None
    Y: float | None = None
    e: float | None = None
    series: str = ""
    source: str = ""

    def __post_init__(self) -> None:
        if fault := self._fault():
            raise ValueError(f"bearing {self.name}: {fault}")

    def _fault(self) -> str:
        if self.type not in TYPES:
            return f"type must be {listing(TYPES, 'or')}"
        if not all(isinstance(each, str) for each in (self.name, self.series, self.maker)):
            return "name, series and maker must be in quotes"
        for kind, names in ((LENGTH, _SIZES), (FORCE, _RATINGS)):
            for name in names:
                if not (kind.suits(getattr(self, name)) and 0 < si(getattr(self, name)) < math.inf):
                    return f"{name} must be {kind.name} above zero"
        factors = [name for name in ("f0", "Y", "e") if getattr(self, name) is not None]
        if not all(0 < getattr(self, name) < math.inf for name in factors):
            return f"{listing(factors)} must be above zero"
        return "D must be above d" if si(self.D) <= si(self.d) else fault_in_factors(self.type, factors)


def fault_in_factors(type: str, given: list[str]) -> str:
    """What is wrong with giving a bearing of this type these of f0, Y and e; empty if nothing is."""
    if unused := [name for name in given if name not in FACTORS[type]]:
        return f"a {type} bearing has no {unused[0]}"
    if "Y" not in given and (type == "tapered" or "e" in given):
        return f"this {type} bearing needs Y, the factor on its thrust"
    if "Y" in given and "f0" in given:
        return "a ball bearing takes f0 or Y, not both"
    return ""


def read_bearings(path: str | Path) -> list[Bearing]:
    """The bearings in a TOML file such as deep_groove.toml. A key at the top holds for every bearing.

    Raises OSError if the file cannot be read, and ValueError for a fault in it.
    """
    import tomllib

    shared = tomllib.loads(Path(path).read_text("utf-8-sig"))
    if not (rows := shared.pop("bearings", None)):
        raise ValueError(f"{path} has no list called bearings")
    return [_bearing(shared | row) for row in rows]


def _bearing(row: Mapping[str, Any]) -> Bearing:
    needed = ("name", "maker", "type", "length_unit", "force_unit", *_SIZES, *_RATINGS)
    label = f"bearing {row.get('name', 'with no name')}"
    if missing := [key for key in needed if key not in row]:
        raise ValueError(f"{label}: give {listing(missing)}")
    if unknown := row.keys() - {*needed, "f0", "Y", "e", "series", "source"}:
        raise ValueError(f"{label}: unknown key {listing(sorted(unknown))}")
    for key in (*_SIZES, *_RATINGS, "f0", "Y", "e"):
        if type(row.get(key, 1)) not in (int, float):
            raise ValueError(f"{label}: {key} must be a number")
    values = dict(row)
    for unit_key, names in (("length_unit", _SIZES), ("force_unit", _RATINGS)):
        unit = values.pop(unit_key)
        values |= {name: Q(float(row[name]), unit) for name in names}
    return Bearing(**values)


class Series:
    """Bearings of one type, in order of bore."""

    def __init__(self, name: str, bearings: list[Bearing]):
        self.name = name
        self.bearings = sorted(bearings, key=lambda each: float(si(each.d)))


def find_model(text: str, entries: Entries[Bearing]) -> Bearing:
    if (bearing := entries.use(text)) is not None:
        return bearing
    names = [f'"{name}"' for name in _nearest(text, [each.name for each in entries])]
    raise refusal(
        'unknown bearing "{text}"',
        "the nearest are {names}; or give its ratings with type=, C= and C0=",
        text=text[:40],
        names=listing(names),
    )


def _nearest(text: str, names: list[str]) -> list[str]:
    """The names to suggest, best first. A shared start counts most, as it marks a series."""
    from difflib import SequenceMatcher

    typed = text[:40].casefold()

    def likeness(name: str) -> tuple[int, float]:
        known = name.casefold()
        shared = len([*takewhile(lambda pair: pair[0] == pair[1], zip(typed, known, strict=False))])
        if typed.isdecimal() and known.isdecimal() and len(typed) == len(known):
            if sorted(typed) == sorted(known):
                # Two digits were swapped, which is likelier than any other slip.
                return shared, 1.0
            return shared, 1 / (1 + abs(int(typed) - int(known)))
        return len(known) if known in typed else shared, SequenceMatcher(None, typed, known).ratio()

    return sorted(names, key=likeness, reverse=True)[:_MOST_SUGGESTED]


def find_series(text: str, entries: Entries[Bearing]) -> Series:
    members = [each for each in entries if each.series and each.series.casefold() == text.casefold()]
    if not members:
        known = listing(sorted({each.series for each in entries if each.series}), "or")
        help = "choose {known}; for one bearing, write model="
        raise refusal("unknown bearing series {text}", help, text=text[:40], known=known)
    series = Series(members[0].series, [find_model(each.name, entries) for each in members])
    for first, second in pairwise(series.bearings):
        names = {"series": series.name, "first": first.name, "second": second.name}
        help = "give one of them another series in its catalogue"
        if math.isclose(si(first.d), si(second.d)):
            raise refusal("in series {series}, {first} and {second} have the same bore", help, **names)
        if first.type != second.type or (first.Y is None) != (second.Y is None):
            raise refusal("in series {series}, {first} and {second} are of different types", help, **names)
    return series
