"""The places that a fatigue check examines: along a part, or at the one point whose stress is given."""

from collections.abc import Iterator, Sequence

import numpy as np

from mdsl.plugin import Arguments, CriticalSectionSearch, Cycle, Part, Site, Working, refusal, require, si
from mdsl_fatigue.stress.warnings import warn_of_factors_at_point, warn_of_notches

# Places that differ by less than this share are one place.
_SAME_PLACE = 1e-9


def section_search_of(
    parts: Sequence[Part], given: Arguments, work: Working, *, join_sites: bool
) -> CriticalSectionSearch:
    """The sites of one structure under several loadings, with the warnings about its notches on `work`."""
    section_search = CriticalSectionSearch(
        parts[0], work, given.get("x"), hold_doubts=True, also=parts[1:], join_sites=join_sites
    )
    warn_of_notches(section_search, work)
    return section_search


def require_stress_alone(part: Part, given: Arguments) -> None:
    if part.has_section_loads:
        raise refusal("the part has a stress and loads too, and these would be dropped")
    if given.get("rotating") == "yes":
        raise refusal("a stress is at one point, so rotating=yes would not be used", "leave it out")


def require_one_point(part: Part, given: Arguments) -> None:
    what = "a cycle of stresses" if part.cycle else "a stress"
    message = f"{what} is at one point, so it cannot take x, steps or several notches apart"
    require(len(part.segments) <= 1 and "x" not in given, message)
    places = [si(notch.x) for notch in part.notches if notch.x is not None]
    for place in places[1:]:
        require(np.isclose(place, places[0], rtol=_SAME_PLACE, atol=0), message)


def sites_of_stress(part: Part, cycles: Sequence[Cycle], work: Working) -> Iterator[Site]:
    """Given stresses meet each notch in turn. The `cycles` show which of its factors are used."""
    section = part.segments[0].section if part.segments else None
    for notch in part.notches:
        if notch.kind:
            part.need_section(f"the {notch.label}")
        at_notch = work.about(span=notch.origin)
        concentration = notch.on(section, None, at_notch, hold_doubts=True)
        warn_of_factors_at_point(notch, concentration, cycles, at_notch)
        yield Site(section, notch, concentration)
    if not part.notches:
        yield Site(section)
