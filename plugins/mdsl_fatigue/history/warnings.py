"""What a fatigue check over a history refuses, and what it warns of."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from mdsl.plugin import Assessment, Condition, Doubt, Estimate, Numbers, Q, Working, is_zero, refusal, si
from mdsl_fatigue.doubts import FatigueDetails, LeftOut
from mdsl_fatigue.history.points import PointHistory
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


def warn_of_turning(points: Iterable[PointHistory], work: Working) -> None:
    help = "check that point by a critical-plane method, or allow a larger n"
    turn = max(turn_of_axes(each.tensor) for each in points)
    if turn > _NOTABLE_TURN:
        work.warn(
            "the principal directions turn by about {turn} at a critical point, so the signed von Mises "
            "stress is a doubtful measure of its cycles",
            help,
            topic="principal-axes-turn",
            turn=Q(round(np.degrees(turn)), "degree"),
        )


@dataclass(frozen=True)
class HistoryDetails(FatigueDetails):
    search: HistorySearch
    least_n: Callable[[LeftOut], float]

    @property
    def has_sections(self) -> bool:
        return self.search.section_search is not None

    def bears(self, load: str) -> Condition:
        return not all(is_zero(getattr(loads, load)) for _, loads in self.search.sections())

    def n_with(self, left_out: LeftOut) -> Numbers:
        return self.least_n(left_out)


def _rotation(check: Assessment) -> Iterator[Estimate]:
    """Without a history a shaft is taken to rotate, so bending that never reverses may be an oversight."""
    search: HistorySearch = check.details.search
    part = search.part
    if "rotating" in search.given or part.is_line:
        return
    least = np.inf
    for site, loads in search.sections():
        moments = [np.ravel(si(each)) for each in (loads.My, loads.Mz)]
        is_one_way = any(each.min() > 0 or each.max() < 0 for each in moments)
        if site.section and site.section.diameter is not None and is_one_way:
            history = search.section_history(site, site.start, Working())
            Kf = history.strength.effect.amplitude.factors.bending_z
            stress = Kf * np.max(si(loads.M)) / si(site.section.Zz)
            least = min(least, float(si(history.strength.values["Se"]) / stress))
    yield Estimate(least)


DOUBTS = (
    Doubt(
        name="may-rotate",
        what="the bending reversed, as it is if the shaft rotates; in this history it never reverses",
        help=_HOW_TO_ROTATE,
        estimate=_rotation,
        about=HistoryDetails,
    ),
)
