"""The fields and tables of a check of bearings."""

from collections.abc import Sequence
from functools import partial, reduce
from typing import Any

import numpy as np

from mdsl.plugin import Answer, Margin, Numbers, Q, Quantity, SafetyFactor, Table, Text, Verdict, si
from mdsl_elements.bearings.life import Period, Service, exponent, total_time

OWN_FIELDS = frozenset(("n", "life", "s0", "time", "ok"))

_IN_HOURS = {"life": "hr", "time": "hr"}
_NO_STATIC_RATING = dict.fromkeys(("s0", "C0"), "the bearing was given no C0")


def verdict_of(
    services: dict[str, Service], duty: Sequence[Period], required_n: Quantity, required_s0: Quantity
) -> Verdict:
    """`services` is by the bearing's name. One that is checked alone has none, and its fields are on top."""
    fields: dict[str, Any] = {
        "life": Q(_least([each.life for each in services.values()]), "s"),
        "time": total_time(duty),
    }
    if safeties := [each.s0 for each in services.values() if each.s0 is not None]:
        fields["s0"] = Q(_least(safeties))
    for name, service in services.items():
        if name:
            fields[name] = partial(_bearing_answer, name, service, duty)
        else:
            fields |= _fields(service, duty)

    margins = [_margin(each, required_n, required_s0) for each in services.values()]
    worst = int(np.argmin([np.min(each) for each in margins]))
    name, service = list(services.items())[worst]
    where = None
    if name and not any(np.ndim(each) for each in margins):
        where = Text("bearing {name} ({model})", {"name": name, "model": service.rating.designation})
    tables = [partial(_table_of_bearings, services, duty, required_n, required_s0, worst)]
    if len(duty) > 1:
        tables.append(partial(_table_of_cases, services, duty))
    return Verdict(
        Q(_least([each.n for each in services.values()])),
        fields,
        shown=("life", "time"),
        where=where,
        margins=[Margin("s0", required_s0)] if safeties else [],
        tables=tables,
        units=_IN_HOURS,
        absent={} if safeties else _NO_STATIC_RATING,
    )


def _least(values: Sequence[Quantity]) -> Numbers:
    return reduce(np.minimum, map(si, values))


def _margin(service: Service, required_n: Quantity, required_s0: Quantity) -> Numbers:
    static = np.inf if service.s0 is None else si(service.s0) / si(required_s0)
    return np.minimum(si(service.n) / si(required_n), static)


def _share(part: Numbers, whole: Numbers) -> Numbers:
    """Zero where the whole is."""
    return part / np.where(np.greater(whole, 0), whole, np.inf)


def _mean_load(service: Service, duty: Sequence[Period]) -> Quantity:
    """The steady load that gives the same life. It is zero for a bearing that never turns."""
    p, turns = exponent(service.rating), [si(each.speed) * si(each.time) for each in duty]
    weighted = sum(si(wear.P) ** p * count for wear, count in zip(service.cases, turns, strict=True))
    return Q(_share(weighted, sum(turns)) ** (1 / p), "N")


def _in_heaviest_case(service: Service, load: str) -> Quantity:
    """Fr or Fa in the case with the largest equivalent load, row by row."""
    heaviest: Numbers = -1.0
    value: Numbers = 0.0
    for wear in service.cases:
        value = np.where(si(wear.P) > heaviest, si(getattr(wear, load)), value)[()]
        heaviest = np.maximum(heaviest, si(wear.P))
    return Q(value, "N")


def _fields(service: Service, duty: Sequence[Period]) -> dict[str, Quantity]:
    rating = service.rating
    fields = {
        "Fr": _in_heaviest_case(service, "Fr"),
        "Fa": _in_heaviest_case(service, "Fa"),
        "P": _mean_load(service, duty),
        "P0": service.P0,
        "C": rating.C,
        "C0": rating.C0,
        "life": service.life,
        "n": service.n,
        "s0": service.s0,
        **rating.sizes,
    }
    return {name: value for name, value in fields.items() if value is not None}


def _bearing_answer(name: str, service: Service, duty: Sequence[Period]) -> Answer:
    return Answer(
        f"bearing {name} ({service.rating.designation})",
        _fields(service, duty),
        shown=("Fr", "Fa", "P", "C", "life", "n", "s0"),
        units={"life": "hr"},
        absent=_NO_STATIC_RATING if service.s0 is None else {},
    )


def _table_of_bearings(
    services: dict[str, Service],
    duty: Sequence[Period],
    required_n: Quantity,
    required_s0: Quantity,
    worst: int,
) -> Table:
    # With several cases, the other table has their loads.
    values = ("Fr", "Fa", "P", "C", "life") if len(duty) == 1 else ("P", "C", "life")
    rows: list[list[Any]] = []
    for name, each in services.items():
        fields = _fields(each, duty)
        label = f"{name} {each.rating.designation}".strip()
        n = SafetyFactor(each.n, required_n)
        s0 = None if each.s0 is None else SafetyFactor(each.s0, required_s0)
        rows.append([label, each.rating.rated_by, *(fields[value] for value in values), n, s0])
    columns = ["bearing", "ratings", *values, "n", "s0"]
    return Table(columns, rows, "Bearings", worst if len(rows) > 1 else None, _IN_HOURS)


def _table_of_cases(services: dict[str, Service], duty: Sequence[Period]) -> Table:
    rows: list[list[Any]] = []
    for name, service in services.items():
        damage = sum(si(each.damage) for each in service.cases)
        for wear, period in zip(service.cases, duty, strict=True):
            share = Q(100 * _share(si(wear.damage), damage), "%")
            label = name or service.rating.designation
            rows.append([label, period.case, period.speed, period.time, wear.Fr, wear.Fa, wear.P, share])
    columns = ["bearing", "case", "speed", "time", "Fr", "Fa", "P", "damage"]
    return Table(columns, rows, "Duty", units=_IN_HOURS)
