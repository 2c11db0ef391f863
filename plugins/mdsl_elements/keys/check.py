"""`check keys`: the shear and crushing of each key."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from mdsl.plugin import (
    SAME_SIZE,
    Arguments,
    Assessment,
    Doubt,
    Estimate,
    Part,
    Q,
    Quantity,
    SafetyFactor,
    Table,
    Text,
    Verdict,
    Working,
    pointing_at,
    refusal,
    require,
    si,
)
from mdsl_elements.joints import Joint, fields_of_weakest, weakest, with_named
from mdsl_elements.keys.key import Key
from mdsl_elements.keys.sizes import ANSI, DIN
from mdsl_elements.seats import Seat, is_driven, torque_on, warn_of_overhang

_FIELDS = ("n", "shear", "crushing", "n_shear", "n_crushing", "T", "b", "h", "length", "d", "x")
# A key longer than this many diameters bears unevenly, because the shaft twists along it.
_LONGEST = 1.5
# About the least yield strength of ordinary key steel.
_SOFT_KEY = Q(300, "MPa")


class _CheckedKeys(NamedTuple):
    keys: tuple[Key, ...]
    joints: list[Joint]


def assess(part: Part, given: Arguments, work: Working) -> Verdict:
    keys = part.items_of(Key)
    if not keys:
        raise refusal("check keys needs a key, and the part has no key", "add key x=, length=, Sy=")
    joints = []
    for key in keys:
        with pointing_at(key.seat.origin):
            joints.append(_checked(key, part, work.about(span=key.seat.origin)))
    work.cite("Shear and crushing of keys: Shigley's Mechanical Engineering Design")
    work.assume("a key bears evenly along all its length; one with round ends bears on its length less b")
    work.assume("the hub's strength, shock and wear from reversing torque are left out of the keys' check")
    fields = fields_of_weakest(joints, "n", _FIELDS)
    is_single = part.rows is None
    return Verdict(
        fields["n"],
        with_named(fields, joints),
        ("T", "shear", "crushing"),
        joints[int(weakest(joints, "n"))].where if is_single else None,
        tables=[partial(_table, joints, part, given["n"])] if is_single and len(joints) > 1 else [],
        details=_CheckedKeys(keys, joints),
    )


def _checked(key: Key, part: Part, work: Working) -> Joint:
    seat, given = key.seat, key.given
    work.heading("Key {name}" if seat.name else "Key", name=seat.name)
    if "T" not in given:
        _require_a_torque(seat, part)
    fields = {"d": work.given("d", seat.diameter, "diameter of the seat")}
    fields["length"] = work.given("L", given["length"], "length of the key")
    fields |= _given_size(given, work) if "b" in given else _standard_size(seat, work)
    _require_a_wall(seat, work)
    fields["T"] = torque_on(seat, part, given, work)
    work.step("F", "2*T/d", "force on the key")
    fields["shear"] = work.step("tau", "F/(b*L)", "shear stress")
    fields["crushing"] = work.step("sigma", "F/(k*L)", "crushing stress")
    _strengths(key, part, work)
    fields["n_shear"] = work.step("n_shear", "Sy/(sqrt(3)*tau)", "factor of safety in shear")
    fields["n_crushing"] = work.step("n_crushing", "Sc/sigma", "factor of safety in crushing")
    fields["n"] = work.step("n", "min(n_shear, n_crushing)", "factor of safety")
    if seat.x is not None:
        fields["x"] = seat.x
    _warn_of_length(key, work)
    standard = ANSI if np.any(seat.in_inches) else DIN
    by = "as given" if "b" in given else standard.name
    return Joint(seat, fields, Text(f"{{b}} wide, {{h}} high and {{length}} long ({by})", dict(fields)))


def _require_a_torque(seat: Seat, part: Part) -> None:
    if part.is_line:
        why = "no gear, pulley or torque lies within its length"
        help = "x is its centre: move it to its gear, or give the torque that it carries as T= on the key"
    else:
        why, help = "the section has none", "give load T=, or T= on the key"
    require(is_driven(seat, part), f"{seat.title} carries no torque: {why}", help)


def _require_a_wall(seat: Seat, work: Working) -> None:
    """The key's height h and flank k are on `work`. What is not in the hub is in the shaft."""
    if seat.section.bore is None:
        return
    depth = work.step("t", "h - k", "depth of the key in the shaft")
    wall = (seat.diameter - seat.section.bore) / 2
    require(
        si(depth) * (1 + SAME_SIZE) < si(wall),
        f"the keyseat of {seat.title}, {{depth}} deep, cuts through the wall of {{wall}}",
        "thicken the wall, or give a lower key: b=, h=",
        depth=depth,
        wall=wall,
    )


def _given_size(given: Arguments, work: Working) -> dict[str, Quantity]:
    size = {name: work.given(name, given[name], "given") for name in ("b", "h")}
    work.step("k", "h/2", "height of the flank that bears")
    return size


def _standard_size(seat: Seat, work: Working) -> dict[str, Quantity]:
    in_metric = np.logical_not(seat.in_inches)
    for standard, rows in ((DIN, in_metric), (ANSI, seat.in_inches)):
        require(
            np.logical_not(rows) | standard.covers(seat.diameter),
            f"the seat's d = {{d}} is outside the table of {standard.name}, "
            "which has keys for diameters over {least} and up to {most}",
            "give the key's size: b=, h=",
            d=seat.diameter,
            **standard.limits,
        )
        if np.any(rows):
            work.cite(standard.source)
    b, h, t1 = (
        Q(np.where(in_metric, metric, inch)[()], "m")
        for metric, inch in zip(DIN.key_for(seat.diameter), ANSI.key_for(seat.diameter), strict=True)
    )
    name = DIN.name if np.all(in_metric) else ANSI.name
    size = {"b": work.given("b", b, f"width, from {name}"), "h": work.given("h", h, "height")}
    if np.any(in_metric):
        work.given("t1", t1, "depth of the keyseat")
    work.either("k", in_metric, "h - t1", "h/2", "height of the flank that bears")
    return size


def _strengths(key: Key, part: Part, work: Working) -> None:
    """Put Sy, the key's strength, and Sc, the strength against crushing, on `work`."""
    title, material = key.seat.title, part.material
    if "Sy" in key.given:
        work.given("Sy", key.given["Sy"], "yield strength of the key")
    elif (own := material.get("Sy")) is not None:
        work.given("Sy", own, "the shaft's")
        work.assume(f"{title} has no Sy, so it is taken to be as strong as the shaft")
    else:
        raise refusal(f"{title} needs Sy, its yield strength", "give Sy= on the key")
    # A brittle shaft has no yield strength, and is crushed at its ultimate one.
    shaft = material.get("Sy" if "Sy" in material.values else "Suc")
    if shaft is None:
        work.step("Sc", "Sy", "strength against crushing")
        work.assume("the shaft has no Sy, so it is taken to be at least as strong as its keys")
    else:
        work.step("Sc", "min(Sy, S_shaft)", "the weaker of key and shaft is crushed", S_shaft=shaft)


def _warn_of_length(key: Key, work: Working) -> None:
    seat, length = key.seat, key.given["length"]
    work.warn(
        f"{seat.title}, {{length}} long, is longer than 1.5 d = {{most}}, so it will not bear evenly",
        "use a larger seat, a stronger key, or two keys",
        where=si(length) > _LONGEST * si(seat.diameter) * (1 + SAME_SIZE),
        topic="long-key",
        length=length,
        most=_LONGEST * seat.diameter,
    )
    warn_of_overhang(seat, length, work)


def _of_soft_steel(check: Assessment) -> Iterator[Estimate]:
    for key, (seat, fields, _) in zip(*check.details, strict=True):
        if "Sy" not in key.given:
            n = si(_SOFT_KEY) / np.maximum(np.sqrt(3) * si(fields["shear"]), si(fields["crushing"]))
            words = " of {Sy}, where {key} is taken to be as strong as the shaft"
            yield Estimate(n, Text(words, {"Sy": _SOFT_KEY, "key": seat.title}), seat.origin, si(fields["n"]))


def _on_standard_flank(check: Assessment) -> Iterator[Estimate]:
    for key, (seat, fields, _) in zip(*check.details, strict=True):
        if "b" in key.given:
            b, h, t1 = DIN.key_for(seat.diameter)
            is_din = np.isclose(si(fields["b"]), b) & np.isclose(si(fields["h"]), h)
            n = np.where(is_din, si(fields["n_crushing"]) * (h - t1) / (h / 2), np.inf)
            yield Estimate(n, f", as {seat.title} has that standard's size", seat.origin, si(fields["n"]))


DOUBTS = (
    Doubt(
        name="soft-key",
        what="a soft key steel",
        help="give Sy= on the key",
        estimate=_of_soft_steel,
        about=_CheckedKeys,
    ),
    Doubt(
        name="key-flank",
        what="the flank in the hub of DIN 6885, which is under h/2",
        help="leave out b and h to check it in the standard's keyseat",
        estimate=_on_standard_flank,
        about=_CheckedKeys,
    ),
)


def _row_name(seat: Seat, part: Part) -> str:
    """The key's own name, if it has one, and the elements that it drives."""
    driven = [
        each.label
        for each in part.point_loads
        if seat.holds(each.x) and (each.diameter is not None or si(each.T) != 0)
    ]
    own = [seat.label] if seat.name or not driven else []
    return ", ".join(dict.fromkeys([*own, *driven]))


def _table(joints: list[Joint], part: Part, required: Quantity) -> Table:
    columns = ("x", "d", "b", "h", "length", "T", "shear", "crushing")
    rows = [
        [_row_name(each.seat, part), *map(each.fields.get, columns), SafetyFactor(each.fields["n"], required)]
        for each in joints
    ]
    return Table(["key", *columns, "n"], rows, "Keys", int(weakest(joints, "n")))
