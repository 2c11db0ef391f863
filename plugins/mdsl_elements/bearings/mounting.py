"""Rated bearings on a shaft line: their seats, their partners and the loads that they carry."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mdsl.plugin import (
    Arguments,
    Context,
    Part,
    Q,
    Quantity,
    Support,
    Working,
    pointing_at,
    refusal,
    show_line,
    si,
)
from mdsl_elements.bearings.catalogue import Series
from mdsl_elements.bearings.rating import Rating, rated_as, rated_by_hand, rated_from_series, require_fit

# Thrusts that cancel leave less than this share of the radial load behind.
_THRUSTS_CANCEL = 1e-9
_OPPOSITE = {"left": "right", "right": "left"}
_NO_PARTNER = "tapered bearing {name} has no partner to take the thrust that it induces"


@dataclass(frozen=True)
class RatedSupport:
    """The bearing called `name`. A series is left open, so that only a check of the bearings needs a bore."""

    name: str
    choice: Rating | Series


class Load(NamedTuple):
    """The sizes of the radial and axial load on a bearing, in one case."""

    Fr: Quantity
    Fa: Quantity


def choice_in(given: Arguments) -> Rating | Series:
    if "series" in given:
        series: Series = given["series"]
        return series
    return rated_as(given["model"]) if "model" in given else rated_by_hand(given)


def seat_at(part: Part, x: Quantity) -> Quantity:
    """The diameter at `x`; at a step, the smaller one."""
    part.need_section("a bearing series")
    diameter = part.section_at(x).diameter
    if diameter is None:
        raise refusal("a catalogue bearing needs a round seat", "or give its ratings with type=, C= and C0=")
    return diameter


def place(given: Arguments, context: Context) -> RatedSupport:
    part, choice = context.part, choice_in(given)
    if "model" in given and part.segments and all(each.section for each in part.segments):
        require_fit(given["model"], seat_at(part, given["x"]))
    if (choice.bearings[0] if isinstance(choice, Series) else choice).type == "tapered":
        _partner(part, part.support(context.name))
        context.work.assume("the thrust that tapered bearings induce counts only in check bearings")
    return RatedSupport(context.name, choice)


def _partner(part: Part, tapered: Support) -> Support:
    """The one other support that takes thrust, which it must do the other way."""
    holders = [
        each for each in part.supports if each is not tapered and (each.pushed or each.thrust or each.fixed)
    ]
    if tapered.pushed is None or [each.pushed for each in holders] != [_OPPOSITE[tapered.pushed]]:
        help = "write thrust=left on one bearing of the pair and thrust=right on the other, and on no third"
        raise refusal(_NO_PARTNER, help, name=tapered.name)
    return holders[0]


def ratings_on(part: Part, work: Working) -> dict[str, Rating]:
    """The rating of each rated bearing, by its name."""
    ratings = {}
    for each in part.items_of(RatedSupport):
        support, choice = part.support(each.name), each.choice
        if isinstance(choice, Series):
            with pointing_at(support.origin):
                choice = rated_from_series(choice, seat_at(part, support.x), work.about(span=support.origin))
        ratings[each.name] = choice
    return ratings


def loads_on(part: Part, ratings: dict[str, Rating], case: str, work: Working) -> dict[str, Load]:
    """The load on each rated bearing, with the thrust that tapered ones induce."""
    part.need_loads("check bearings")
    if part.resultants is not None:
        help = "use force, moment and torque with x=, not load"
        raise refusal("check bearings needs loads that have a place", help)
    show_line(part, work)
    work.heading("Loads on the bearings" + (", case {case}" if case else ""), case=case)
    loads = {}
    for each in part.beam.reactions:
        if each.label in ratings:
            scope = work.scope(Fy=each.Fy, Fz=each.Fz)
            radial = scope.step("Fr", "sqrt(Fy^2 + Fz^2)", f"radial load on {each.label}")
            thrust = np.abs(si(each.Fx))
            loads[each.label] = Load(radial, Q(thrust * (thrust > _THRUSTS_CANCEL * si(radial)), "N"))
    if tapered := next((name for name, each in ratings.items() if each.type == "tapered"), None):
        support = part.support(tapered)
        partner = _partner(part, support).name
        if partner not in ratings:
            with pointing_at(support.origin):
                raise refusal(_NO_PARTNER, "give {partner} its ratings too", name=tapered, partner=partner)
        loads |= _opposed({name: loads[name] for name in (tapered, partner)}, ratings, work)
    return loads


def _opposed(pair: dict[str, Load], ratings: dict[str, Rating], work: Working) -> dict[str, Load]:
    """The pair's loads, from those with only the external thrust, which presses on one of the two."""
    induced = {}
    for name, load in pair.items():
        induced[name] = Q(0.0, "N")
        if ratings[name].type == "tapered":
            scope = work.scope(Fr=load.Fr, Y=ratings[name].Y)
            induced[name] = scope.step("S", "0.5*Fr/Y", f"thrust that {name} induces")
    loads = {}
    for name, other in zip(pair, reversed(pair), strict=True):
        scope = work.scope(S=induced[name], S_other=induced[other], Ka=pair[name].Fa - pair[other].Fa)
        note = f"thrust on {name}, with Ka the external thrust toward it"
        loads[name] = Load(pair[name].Fr, scope.step("Fa", "max(S, S_other + Ka)", note))
    return loads
