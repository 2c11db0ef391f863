"""What the checks of swings share: the search, yield on the first cycle, and the places shown."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial, reduce

import numpy as np

from mdsl.plugin import (
    Arguments,
    CriticalSection,
    CriticalSectionSearch,
    Floats,
    LoadCase,
    Mask,
    PartDiagram,
    Q,
    Quantity,
    Table,
    Text,
    Working,
    places_table,
    si,
)
from mdsl_fatigue.strength.material import checked_material, first_cycle_yield
from mdsl_fatigue.strength.mean_stress import Values
from mdsl_fatigue.swings.duty import Duty
from mdsl_fatigue.swings.search import Measure, Search, WorstPlace


def search_for(criterion: str, against: str, cases: Sequence[LoadCase], work: Working) -> Search:
    """The search of a part that suits `criterion`. `against` names the strength for the mean stress."""
    duty = Duty.of(criterion, cases, work)
    arguments = [each.arguments for each in cases]
    return Search.of(
        duty, checked_material(criterion, against, cases[0].part.material, arguments, work), work
    )


def _first_cycle(swings: Sequence[Values], _: Sequence[Arguments], work: Working) -> Values:
    peak, note = largest(swings, "peak"), "of any case" if len(swings) > 1 else "von Mises"
    return {"peak": peak, "n_yield": first_cycle_yield(swings[0]["Sy"], peak, note, work)}


FIRST_CYCLE = Measure(_first_cycle, lambda fields: si(fields["peak"]))


def largest(swings: Sequence[Values], stress: str) -> Quantity:
    """The largest that this stress is in any swing."""
    return Q(reduce(np.maximum, (si(each[stress]) for each in swings)), "Pa")


def with_yield(search: Search, worst: WorstPlace, work: Working) -> WorstPlace:
    """Add `n_yield` and `peak`, and name their place too if they govern."""
    if "Sy" not in search.strengths.values:
        return worst
    yielding = search.worst(FIRST_CYCLE, work, brief=True)
    fields = worst.fields | {name: yielding.fields[name] for name in ("n_yield", "peak")}
    where = worst.where
    if lies_elsewhere(yielding, worst) and si(fields["n_yield"]) < si(fields["n"]):
        where = Text(
            "{fatigue} in fatigue; {yielding} in yield", {"fatigue": where, "yielding": yielding.where}
        )
    return WorstPlace(fields, where, worst.swings)


def lies_elsewhere(one: WorstPlace, other: WorstPlace) -> bool:
    """Whether two places of a single row have different names."""
    return bool(one.where and other.where and one.where.render("SI") != other.where.render("SI"))


def critical_places(search: Search, safety: Measure, columns: Sequence[str]) -> list[Callable[[], Table]]:
    """The table of places, if the part is a shaft line. `columns` are fields of `safety` to list in it."""
    section_search, given = search.section_search, search.duty.arguments[0]
    if section_search is None or not section_search.part.supports or section_search.part.rows or "x" in given:
        return []
    return [partial(_table, search, section_search, safety, columns)]


def _table(
    search: Search, section_search: CriticalSectionSearch, safety: Measure, columns: Sequence[str]
) -> Table:
    def cells(place: CriticalSection) -> Mapping[str, Quantity]:
        fields = search.at(place.station, safety)
        return {name: fields[name] for name in (*factors, *columns)}

    factors = ("Kf", "Kfs") if section_search.part.notches else ()
    places = section_search.places(partial(search.severity, safety), convex=safety.convex)
    required = search.duty.arguments[0].get("n", 1.0)
    return places_table(places, required, lambda place: search.at(place.station, safety)["n"], cells)


def diagram(search: Search, safety: Measure, fields: Values) -> list[PartDiagram]:
    """The part under its heaviest case, over n along its length."""
    section_search = search.section_search
    if section_search is None or not section_search.part.has_extent or section_search.part.rows:
        return []

    def profile(samples: int) -> tuple[Quantity, Floats, Mask]:
        return section_search.profile(lambda station: si(search.at(station, safety)["n"]), samples)

    def heaviness(index: int) -> float:
        sides = (parts[index].loads_at(fields["x"], side) for side in ("left", "right"))
        return max(float(np.hypot(si(each.M), si(each.T))) for each in sides)

    parts = search.duty.loaded_parts()
    heaviest = max(range(len(parts)), key=heaviness) if len(parts) > 1 else 0
    return [PartDiagram(parts[heaviest], fields["x"], profile)]
