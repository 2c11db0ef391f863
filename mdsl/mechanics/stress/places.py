"""The table of a shaft line's critical places."""

from collections.abc import Callable, Mapping, Sequence

from mdsl.arrays import Numbers
from mdsl.mechanics.model.answer import Cell, SafetyFactor, Table
from mdsl.mechanics.stress.station import CriticalSection
from mdsl.units.registry import Quantity


def places_table(
    places: Sequence[CriticalSection],
    required: Quantity | Numbers,
    n_of: Callable[[CriticalSection], Quantity | Numbers],
    factors: Callable[[CriticalSection], Mapping[str, Cell]] = lambda _: {},
) -> Table:
    """A row for each of the `places`: what is there, x, d, M, T, the `factors` by heading, and n.

    M and T are the largest of the search's load cases. A column that is empty in every row is left out.
    """
    rows: list[dict[str, Cell]] = []
    for place in places:
        station = place.station
        loads = (station.loads, *station.also)
        rows.append(
            {
                "place": place.name,
                "x": station.x,
                "d": station.section.diameter,
                "M": max(each.M for each in loads),
                "T": max(abs(each.T) for each in loads),
                **factors(place),
            }
        )
    columns = [*dict.fromkeys(name for row in rows for name, cell in row.items() if cell is not None)]
    columns.sort(key=lambda name: name not in ("place", "x", "d"))
    cells = [
        [*map(row.get, columns), SafetyFactor(n_of(place), required)]
        for row, place in zip(rows, places, strict=True)
    ]
    worst = next((index for index, each in enumerate(places) if each.is_worst), None)
    return Table([*columns, "n"], cells, "Critical places", worst, of_places=True)
