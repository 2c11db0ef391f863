"""What a check of bearings rests on and leaves out, and its warnings."""

from collections.abc import Sequence
from functools import reduce
from itertools import combinations

import numpy as np

from mdsl.plugin import SAME_SIZE, Arguments, Condition, Part, Q, Quantity, Working, is_trial, require, si
from mdsl_elements.bearings.life import Period, Service, total_time
from mdsl_elements.bearings.rating import Rating, usual_e
from mdsl_elements.seats import room_at

# A low estimate of C0/C, for a bearing whose static rating is not given.
_LEAST_STATIC_SHARE = {"ball": 0.3, "roller": 0.6, "tapered": 0.6}
# Catalogues round e and Y to two figures, which keeps e well within this ratio of the one that Y implies.
_MOST_E_RATIO = 1.15
# Above this share of C, the life formula is outside its usual range.
_HEAVY_LOAD = 0.5


def about_bearing(
    label: str, service: Service, duty: Sequence[Period], required_s0: Quantity, work: Working
) -> None:
    rating = service.rating
    for each in rating.models:
        work.cite(each.source or f"{each.maker}'s catalogue")
    if rating.C0 is None:
        require(_ever_turns(duty), "{label} stands still, so it needs C0, its static rating", label=label)
        work.assume("{label} has no C0, so its static safety is not checked", label=label)
        with np.errstate(divide="ignore"):
            estimate = _LEAST_STATIC_SHARE[rating.type] * si(rating.C) / si(service.P0)
        work.warn_of_omission(
            "{label} has no C0, and its static safety may be as low as {s0}",
            "give C0, the static rating",
            where=estimate < si(required_s0),
            topic="no-static-rating",
            label=label,
            s0=estimate,
        )
    if rating.Y is not None and rating.e is not None:
        usual = usual_e(rating.type, rating.Y)
        ignored = [
            (si(each.Fa) > _MOST_E_RATIO * si(usual) * si(each.Fr))
            & (si(each.Fa) <= si(rating.e) * si(each.Fr))
            for each in service.cases
        ]
        work.warn(
            "e = {e} leaves out the thrust on {label}, but Y = {Y} goes with an e of about {usual}",
            "check e and Y in the catalogue",
            where=reduce(np.logical_or, ignored),
            topic="thrust-left-out",
            label=label,
            e=rating.e,
            Y=rating.Y,
            usual=usual,
        )
    periods = zip(service.cases, duty, strict=True)
    if any(np.any(period.turns & (si(wear.P) > _HEAVY_LOAD * si(rating.C))) for wear, period in periods):
        work.assume("{label} runs at over half its C, where the maker should confirm the life", label=label)


def about_supports(part: Part, ratings: dict[str, Rating], work: Working) -> None:
    for support in part.supports:
        sheet, rating = work.about(span=support.origin), ratings.get(support.name)
        if support.fixed:
            sheet.warn(
                "{label} is not checked, nor the moment that it takes",
                "a rolling bearing takes no moment: put two rated bearings in its place",
                topic="fixed-support-unchecked",
                label=support.label,
            )
        elif rating is None:
            sheet.warn(
                "{label} has no rating, so it is not checked",
                "add series=, model=, or type= and C=",
                topic="bearing-unrated",
                label=support.label,
            )
        elif rating.type == "ball" and rating.Y is not None:
            sheet.warn(
                "with Y below 1, {label} has angular contact, and the thrust that it induces is left out",
                "work out its Fa by hand, and check it alone with Fr= and Fa=",
                where=si(rating.Y) < 1,
                topic="induced-thrust-left-out",
                label=support.label,
            )
    if not is_trial(work):
        _warn_of_room(part, ratings, work)
    if any(each.type == "tapered" for each in ratings.values()):
        work.assume("each tapered bearing has no preload, and its x is its load centre")


def _warn_of_room(part: Part, ratings: dict[str, Rating], work: Working) -> None:
    """Only a catalogue bearing has a width. A script often puts x at its seat's end, so that may overhang."""
    widths = {name: each.sizes["B"] for name, each in ratings.items() if each.sizes}
    for name, width in widths.items() if part.segments else ():
        support = part.support(name)
        room = room_at(part, support.x)
        work.about(span=support.origin).warn(
            "{label} is {width} wide, but its seat is only {room} long",
            "lengthen the seat, or choose a narrower bearing",
            where=si(width) > room * (1 + SAME_SIZE),
            topic="bearing-wider-than-seat",
            label=support.label,
            width=width,
            room=Q(room, "m"),
        )
    for one, other in combinations(widths, 2):
        apart = abs(part.support(one).x - part.support(other).x)
        needed = (widths[one] + widths[other]) / 2
        work.about(span=part.support(other).origin).warn(
            "bearings {one} and {other} are {apart} apart, but their widths need {needed}",
            "move them apart, or choose narrower bearings",
            where=si(needed) > si(apart) * (1 + SAME_SIZE),
            topic="bearings-overlap",
            one=one,
            other=other,
            apart=apart,
            needed=needed,
        )


def about_given_loads(rating: Rating, work: Working) -> None:
    work.assume("only the bearing given here is checked, and none of a shaft line")
    if rating.type == "tapered":
        work.assume("Fa includes the thrust that the tapered bearing's partner induces")


def about_duty(duty: Sequence[Period], given: Arguments, required_s0: Quantity, work: Working) -> None:
    work.cite("ISO 281 and ISO 76, as quoted in the catalogues of NSK, NTN and SKF")
    work.assume(
        "lubrication, contamination, minimum load and limiting speed are left out of the bearings' life"
    )
    if np.ndim(si(given["reliability"])) == 0:
        percent = Q(100 * si(given["reliability"]), "%")
        work.assume("each bearing reaches its life with a reliability of {percent}", percent=percent)
    if len(duty) > 1 and np.ndim(si(total_time(duty))) == 0:
        work.assume("the time required is the sum of the cases' times")
    standing = np.logical_not(_ever_turns(duty))
    if np.any(standing):
        work.assume("a bearing that stands still is checked only for static safety")
    work.warn(
        "n = {n} is asked of the life, but the shaft stands still, so only s0 = {s0} is required",
        "ask for the static safety with s0=",
        where=standing & (si(given["n"]) > np.maximum(si(required_s0), 1)),
        topic="bearing-stands-still",
        n=given["n"],
        s0=required_s0,
    )


def _ever_turns(duty: Sequence[Period]) -> Condition:
    return reduce(np.logical_or, (each.turns for each in duty))
