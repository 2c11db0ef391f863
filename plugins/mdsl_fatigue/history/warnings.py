"""What a fatigue check over a history refuses, and what it warns of."""

from collections.abc import Callable, Iterable

import numpy as np

from mdsl.plugin import Q, Working, is_zero, refusal, si, turns_to_fail
from mdsl_fatigue.history.points import (
    Estimate,
    PointHistory,
    with_pressure_at_notch,
    with_transverse_shear,
)
from mdsl_fatigue.history.search import HistorySearch
from mdsl_fatigue.history.signed_stress import turn_of_axes

_NOTABLE_TURN = np.radians(10)
_NOT_COUNTED = "each turn of a rotating shaft reverses its bending, and a history does not count the turns"
_HOW_TO_ROTATE = (
    "if the part does not turn, write rotating=no; if it does, give its duty as load cases, "
    "with speed= and time="
)


def require_no_rotation(search: HistorySearch, work: Working) -> None:
    """Turning matters only under bending. A round shaft on bearings turns, unless the script says not."""
    part, stated = search.part, search.given.get("rotating")
    if stated == "no" or all(is_zero(loads.M) for _, loads in search.sections()):
        return
    is_round = any(each.section and each.section.diameter is not None for each in part.segments)
    on_bearings = bool(part.supports) and not any(each.fixed for each in part.supports)
    if stated == "yes" or (is_round and on_bearings):
        raise refusal(_NOT_COUNTED, _HOW_TO_ROTATE)
    work.assume("the part does not rotate: the bending is as the history gives it")


def warn_if_it_may_rotate(search: HistorySearch, margin: float, work: Working) -> None:
    """Without a history a shaft is taken to rotate, so bending that never reverses may be an oversight."""
    part = search.part
    if "rotating" in search.given or part.supports or part.point_loads or part.distributed_loads:
        return
    least = np.inf
    for site, loads in search.sections():
        moments = [np.ravel(si(each)) for each in (loads.My, loads.Mz)]
        is_one_way = any(each.min() > 0 or each.max() < 0 for each in moments)
        if site.section and site.section.diameter is not None and is_one_way:
            history = search.section_history(site, site.start, Working())
            stress = (
                history.strength.effect.amplitude.factors.bending_z
                * np.max(si(loads.M))
                / si(site.section.Zz)
            )
            least = min(least, float(si(history.strength.values["Se"]) / stress))
    work.warn_of_omission(
        "the bending never reverses in this history: if the shaft rotates, n is about {n} for unlimited life",
        _HOW_TO_ROTATE,
        where=turns_to_fail(margin, least / si(search.given["n"])),
        n=least,
    )


def warn_of_turning(points: Iterable[PointHistory], work: Working) -> None:
    help = "check that point by a critical-plane method, or allow a larger n"
    turn = max(turn_of_axes(each.tensor) for each in points)
    if turn > _NOTABLE_TURN:
        work.warn(
            "the principal directions turn by about {turn} at a critical point, so the signed von Mises "
            "stress is a doubtful measure of its cycles",
            help,
            turn=Q(round(np.degrees(turn)), "degree"),
        )


def warn_of_omissions(
    search: HistorySearch, least_n: Callable[[Estimate], float], margin: float, work: Working
) -> None:
    """`least_n` gives n with an estimate put in, and `margin` is n over that required without any."""
    part, required = search.part, si(search.given["n"])
    if search.survey is None:
        return

    def warn(estimate: Estimate, cause: str, help: str) -> None:
        if turns_to_fail(margin, 0.0):
            n = least_n(estimate)
            message = f"{cause}: with it, n is about {{n}}, which fails"
            work.warn_of_omission(message, help, where=turns_to_fail(margin, n / required), n=n)

    is_sheared = not all(is_zero(loads.V) for _, loads in search.sections())
    if is_sheared:
        work.assume("transverse shear is left out of the fatigue stresses")
    if is_sheared and "shear" not in search.given:
        warn(
            with_transverse_shear,
            "fatigue leaves out transverse shear, which varies with the loads",
            "check the shear separately, then write shear=none",
        )
    if part.pressure and part.notches:
        work.assume("Kf is not applied to the stresses from pressure")
        warn(
            with_pressure_at_notch,
            "the notch raises the stresses from pressure too, which is left out",
            "move the notch off the part under pressure, or thicken the wall",
        )
