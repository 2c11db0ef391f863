"""Warnings of notch factors that a fatigue check lacks, or is given and does not use."""

from collections.abc import Sequence

import numpy as np

from mdsl.plugin import (
    Concentration,
    CriticalSectionSearch,
    Cycle,
    Notch,
    Station,
    Working,
    is_trial,
    refusal,
    si,
)
from mdsl_fatigue.stress.components import NORMAL, SHEAR, largest_loads


def warn_of_notches(section_search: CriticalSectionSearch, work: Working) -> None:
    """Warn of the steps that have no notch, and of the factors that a notch lacks."""
    if is_trial(work) and not section_search.part.pressure:
        return
    section_search.warn_of_bare_steps(work)
    for station in section_search.notch_stations():
        assert station.notch is not None and station.concentration is not None
        if station.concentration.hole_edge and section_search.part.pressure:
            raise refusal("a tube with a hole through its wall cannot be checked under pressure")
        _warn_of_kta(station, work)
        excused = {"Kf": ("Kt", "Kta"), "Kfs": ("Kts",)}
        station.warn_of_unset_factors(
            work, [each for name in station.notch.given for each in excused.get(name, ())]
        )


def _warn_of_kta(station: Station, work: Working) -> None:
    """A given Kf stands for axial load too, which is too low if the Kta given is above that for bending."""
    assert station.notch is not None
    given = station.notch.given
    if "Kf" in given and "Kta" in given:
        passed_over = (si(given["Kta"]) > si(given.get("Kt", given["Kf"]))) & (
            si(largest_loads(station)["P"]) != 0
        )
        work.about(station.rows, station.notch.origin).warn(
            "Kf stands for axial load too, so the larger Kta is not used",
            "give Kt= and q= in place of Kf",
            where=passed_over if station.rows is not None else np.any(passed_over),
            topic="axial-factor-unused",
        )


def warn_of_factors_at_point(
    notch: Notch, concentration: Concentration, cycles: Sequence[Cycle], work: Working
) -> None:
    """A cycle of stresses takes the factors for bending and torsion."""
    used, stresses = {}, [each for cycle in cycles for each in cycle.stresses]
    for fatigue, static, names in (("Kf", "Kt", NORMAL), ("Kfs", "Kts", SHEAR)):
        loaded = sum(np.abs(si(getattr(each, name))) for each in stresses for name in names) > 0
        used[static] = loaded & (fatigue not in notch.given)
        if fatigue not in notch.given and getattr(concentration, static) is None:
            work.warn(
                f"the notch has no {static} or {fatigue}, so 1 is used", where=loaded, topic="factor-missing"
            )
        elif static == "Kt" and "Kta" in notch.given:
            in_bending = notch.given.get("Kf", concentration.Kt)
            assert in_bending is not None
            work.warn(
                "a cycle of stresses is taken as bending, so the larger Kta is not used",
                "give that factor as Kt=, or give the loads with cycle Pa=, Pm=",
                where=loaded & (si(notch.given["Kta"]) > si(in_bending)),
                topic="axial-factor-unused",
            )
    concentration.warn_of_doubts(used, work)
