"""One bearing over a duty: its life by ISO 281, and its static safety by ISO 76."""

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from mdsl.plugin import Condition, Q, Quantity, Working, is_zero, require, si
from mdsl_elements.bearings.mounting import Load
from mdsl_elements.bearings.parameters import A1, RELIABILITIES
from mdsl_elements.bearings.rating import RADIAL_FACTOR, Rating

# Deep-groove ball bearings of normal clearance, by f0 Fa/C0.
_RELATIVE_THRUST = (0.172, 0.345, 0.689, 1.03, 1.38, 2.07, 3.45, 5.17, 6.89)
_E = (0.19, 0.22, 0.26, 0.28, 0.30, 0.34, 0.38, 0.42, 0.44)
_Y = (2.30, 1.99, 1.71, 1.55, 1.45, 1.31, 1.15, 1.04, 1.00)
# A tapered bearing has Y0 = 0.22 cot(alpha) and Y = 0.4 cot(alpha), so Y0 = 0.55 Y.
_STATIC_LOAD = {"ball": "max(Fr, 0.6*Fr + 0.5*Fa)", "roller": "Fr", "tapered": "max(Fr, 0.5*Fr + 0.55*Y*Fa)"}
_ROUNDING = 1e-9
_REVOLUTION = Q(1, "rev")


class Period(NamedTuple):
    """One case of a duty. `speed` has no sign, and `a1` is the factor for the reliability."""

    case: str
    speed: Quantity
    time: Quantity
    a1: Quantity

    @property
    def turns(self) -> Condition:
        return (si(self.speed) > 0) & (si(self.time) > 0)


class Wear(NamedTuple):
    """A bearing in one case: its loads, equivalent loads, and the share of its life that the case uses."""

    Fr: Quantity
    Fa: Quantity
    P: Quantity
    P0: Quantity
    damage: Quantity


class Service(NamedTuple):
    """A bearing over the whole duty. `P0` is the largest of any case, and `s0` is None without C0."""

    rating: Rating
    cases: list[Wear]
    P0: Quantity
    life: Quantity
    n: Quantity
    s0: Quantity | None


def exponent(rating: Rating) -> float:
    return 3 if rating.type == "ball" else 10 / 3


def reliability_factor(reliability: Quantity) -> Quantity:
    return Q(np.interp(si(reliability), RELIABILITIES, A1))


def total_time(duty: Sequence[Period]) -> Quantity:
    return Q(sum(si(each.time) for each in duty), "s").to("hr")


def service_of(
    label: str, rating: Rating, loads: Sequence[Load], duty: Sequence[Period], work: Working
) -> Service:
    """`loads` has one entry for each period. `label` names the bearing, as "bearing A"."""
    title = f"{label[0].upper()}{label[1:]} ({rating.designation})"
    work.heading("{title}", title=title)
    whose = f"{rating.rated_by}'s" if rating.models else "as given"
    work.given("C", rating.C, f"dynamic rating, {whose}")
    if rating.C0 is not None:
        work.given("C0", rating.C0, f"static rating, {whose}")
    p = work.given("p", exponent(rating), f"for a {rating.type} bearing")
    cases = []
    for load, period in zip(loads, duty, strict=True):
        if len(duty) > 1:
            work.heading("{title}, case {case}", title=title, case=period.case)
        scope = work.scope(rating, load, period, p=p, rev=_REVOLUTION)
        in_case = f"in case {period.case}, " if len(duty) > 1 else ""
        dynamic = _equivalent_load(label, in_case, rating, load, period, scope)
        static = scope.step("P0", _STATIC_LOAD[rating.type], "static equivalent load")
        life = scope.step("life", "a1*(C/P)^p*10^6*rev/speed", "rating life at this load").to("hr")
        scope.let(life=life)
        damage = Q(si(period.time) / si(life))
        if len(duty) > 1:
            damage = scope.step("damage", "time/life", "share of the life that this case uses")
        cases.append(Wear(load.Fr, load.Fa, dynamic, static, damage))

    scope = work.scope(rating, p=p, time=total_time(duty), P0=static)
    if len(duty) > 1:
        work.heading("{title}, over the duty", title=title)
        scope.given("damage", sum(si(each.damage) for each in cases), "sum over the cases")
        life = scope.step("life", "time/damage", "rating life").to("hr")
        largest = reduce(np.maximum, (si(each.P0) for each in cases))
        static = scope.given("P0", Q(largest, "N"), "largest of the cases")
    n = scope.step("n", "(life/time)^(1/p)", "factor of safety on life", life=life)
    s0 = None if rating.C0 is None else scope.step("s0", "C0/P0", "static safety")
    return Service(rating, cases, static, life, n, s0)


def _equivalent_load(
    label: str, in_case: str, rating: Rating, load: Load, period: Period, work: Working
) -> Quantity:
    """`in_case` begins a message with the load case, where there are several."""
    if is_zero(load.Fa):
        return work.step("P", "Fr", "equivalent load, with no thrust")
    words = {"label": label, "in_case": in_case, "Fa": load.Fa}
    if rating.type == "roller":
        require(
            si(load.Fa) == 0,
            "{in_case}{label} is a cylindrical roller bearing, and cannot take the thrust of {Fa}",
            "write thrust=yes on a ball bearing, or use a pair with type=tapered",
            **words,
        )
    limit = rating.e
    if limit is None:
        if rating.C0 is None:
            require(si(load.Fa) == 0, "{in_case}{label} takes a thrust of {Fa}, and so needs C0", **words)
        relative = work.step("f_a", "f0*Fa/C0", "relative thrust")
        require(
            np.logical_not(period.turns) | (si(relative) <= _RELATIVE_THRUST[-1] * (1 + _ROUNDING)),
            "{in_case}the thrust of {Fa} on {label} is past the end of the X and Y table: "
            "f0 Fa/C0 is {relative}, and the table ends at {last}",
            "use a larger bearing, or a pair of tapered ones",
            relative=relative,
            last=_RELATIVE_THRUST[-1],
            **words,
        )
        limit = work.given("e", np.interp(si(relative), _RELATIVE_THRUST, _E), "from the X and Y table")
        work.given("Y", np.interp(si(relative), _RELATIVE_THRUST, _Y), "from the X and Y table")
    counts = si(load.Fa) > si(limit) * si(load.Fr)
    note = f"equivalent load, as Fa/Fr is {'above' if np.all(counts) else 'not above'} e"
    return work.either("P", counts, f"max(Fr, {RADIAL_FACTOR[rating.type]}*Fr + Y*Fa)", "Fr", note)
