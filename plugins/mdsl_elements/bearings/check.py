"""`check bearings`: the rated bearings of a shaft line, or one bearing under given loads."""

from collections.abc import Collection, Sequence
from functools import reduce

import numpy as np

from mdsl.plugin import (
    FORCE,
    NUMBER,
    Arguments,
    LoadCase,
    Part,
    Q,
    Verdict,
    Working,
    any_of,
    pointing_at,
    refusal,
    require,
    si,
)
from mdsl_elements.bearings import warnings
from mdsl_elements.bearings.catalogue import Series
from mdsl_elements.bearings.life import Period, reliability_factor, service_of, total_time
from mdsl_elements.bearings.mounting import Load, choice_in, loads_on, ratings_on, seat_at
from mdsl_elements.bearings.parameters import FORMS, LOADS, RATINGS
from mdsl_elements.bearings.rating import Rating, rated_from_series
from mdsl_elements.bearings.verdict import OWN_FIELDS, verdict_of


def _is_alone(names: Collection[str]) -> bool:
    return any(each.name in names for each in (*LOADS, *RATINGS))


def needs_part(names: Collection[str]) -> bool:
    """A bearing that is checked alone reads the part only to pick from a series by its seat."""
    return not _is_alone(names) or "series" in names


def assess_duty(cases: Sequence[LoadCase], work: Working) -> Verdict:
    given = cases[0].arguments
    duty = _duty(cases, work)
    is_alone = _is_alone(given)
    if is_alone:
        ratings = {"": _same_rating(cases, work)}
        loads = [{"": _given_load(each.arguments)} for each in cases]
    else:
        ratings = _rated_supports(cases[0].part, work)
        loads = [loads_on(each.part, ratings, each.name if len(cases) > 1 else "", work) for each in cases]
    required = Q(reduce(np.maximum, (si(each.arguments["s0"]) for each in cases)))
    services = {}
    for name, rating in ratings.items():
        origin = cases[0].part.support(name).origin if name else None
        label = f"bearing {name}" if name else "the bearing"
        with pointing_at(origin):
            services[name] = service_of(label, rating, [each[name] for each in loads], duty, work)
            warnings.about_bearing(label, services[name], duty, required, work.about(span=origin))
    if is_alone:
        warnings.about_given_loads(ratings[""], work)
    else:
        warnings.about_supports(cases[0].part, ratings, work)
    warnings.about_duty(duty, given, required, work)
    return verdict_of(services, duty, given["n"], required)


def _duty(cases: Sequence[LoadCase], work: Working) -> list[Period]:
    reliability = cases[0].arguments["reliability"]
    for each in cases[1:]:
        same = si(each.arguments["reliability"]) == si(reliability)
        require(same, "reliability is that of the whole duty, and cannot differ between its cases")
    work.heading("Reliability")
    a1 = work.given("a1", reliability_factor(reliability), "factor on life, from ISO 281's table")
    duty = [Period(name, abs(given["speed"]), given["time"], a1) for name, _, given in cases]
    require(si(total_time(duty)) > 0, "the duty has no time", "give the running time, such as time=20000hr")
    return duty


def _same_rating(cases: Sequence[LoadCase], work: Working) -> Rating:
    """The rating of a bearing that is checked alone."""
    first = cases[0].arguments
    for case in cases[1:]:
        for name in (each.name for each in RATINGS if each.kind in (FORCE, NUMBER) and each.name in first):
            require(
                si(case.arguments[name]) == si(first[name]),
                "one bearing serves the whole duty, but its {name} differs in case {case}",
                name=name,
                case=case.name,
            )
    return _given_rating(cases[0], work)


def _rated_supports(part: Part, work: Working) -> dict[str, Rating]:
    if not (ratings := ratings_on(part, work)):
        raise refusal(
            "check bearings needs a rated bearing",
            "add series=, model=, or type= and C= to each bearing; or give them here, with Fr=",
        )
    for name in ratings.keys() & OWN_FIELDS:
        with pointing_at(part.support(name).origin):
            raise refusal("{name} is a field of check bearings, so give the bearing another name", name=name)
    return ratings


def _given_rating(case: LoadCase, work: Working) -> Rating:
    for form in (*FORMS, any_of("Fr", "Fa")):
        form.enforce(case.arguments, "check bearings, for one bearing alone,")
    choice = choice_in(case.arguments)
    if not isinstance(choice, Series):
        return choice
    if len(case.part.segments) != 1:
        raise refusal("a series needs one seat", "give a plain shaft d= first, or write model=")
    return rated_from_series(choice, seat_at(case.part, Q(0.0, "m")), work)


def _given_load(given: Arguments) -> Load:
    return Load(*(Q(np.abs(si(given.get(each.name, 0.0))), "N") for each in LOADS))
