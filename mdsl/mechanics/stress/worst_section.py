"""Finding the worst section of a part: both sides of each load, step and notch, and all between."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, is_dataclass, replace
from functools import reduce
from itertools import chain, pairwise
from operator import or_
from typing import Any

import numpy as np

from mdsl.arrays import Condition, Floats, Indices, Mask, Numbers
from mdsl.calculation.refusals import among, pointing_at, require
from mdsl.calculation.rows import CACHE_BLOCK, blocks, is_zero, join_rows, take
from mdsl.calculation.worksheet import Working, is_trial
from mdsl.errors import MdslError, ScriptError
from mdsl.mechanics.beams.layout import in_rows, stack
from mdsl.mechanics.model.loads import RESULTANT_NAMES, Resultants
from mdsl.mechanics.model.notch import Notch
from mdsl.mechanics.model.part import Part
from mdsl.mechanics.model.segments import is_step
from mdsl.mechanics.numerics.maxima import best_of, find_peaks
from mdsl.mechanics.numerics.tolerances import SAME_SIZE
from mdsl.mechanics.stress.site_groups import SiteInRows, joined_sites
from mdsl.mechanics.stress.station import CriticalSection, Site, Station, Usage
from mdsl.text import Text
from mdsl.units.registry import Q, Quantity, si

# A cell whose usage may come this near the worst is searched, so that ties are settled as usual.
_NEARLY_TIED = 1e-7
# The inner Bezier points of a parabola and of a cubic, as weights on its values at a cell's ends and thirds.
_OF_A_PARABOLA = ((-1.75, 4.5, -2.25, 0.5),)
_OF_A_CUBIC = ((-5 / 6, 3.0, -1.5, 1 / 3), (1 / 3, -1.5, 3.0, -5 / 6))
# A table of more places would hide the ones that matter.
_MOST_PLACES = 30
# With more rows than this, the arithmetic on one site takes longer than the call that starts it.
_MOST_ROWS_JOINED = 1000


@dataclass(frozen=True, eq=False)
class _Rated:
    """What a `Usage` gave, with one entry for each section."""

    usage: Floats
    note: Any

    @staticmethod
    def at(station: Station, usage: Usage, count: int) -> "_Rated":
        given = usage(station)
        used, note = given if isinstance(given, tuple) else (given, 0.0)
        return _Rated(
            np.full(count, used, float), note if is_dataclass(note) else np.full(count, note, float)
        )


@dataclass(frozen=True, eq=False)
class _Candidates:
    """Sections that may be the worst. `row` is the part's row, and `local` its index in the site's `rows`."""

    site: Indices
    local: Indices
    row: Indices
    cell: Indices
    x: Floats
    rated: _Rated


def _rows_by_pair(pairs: Indices) -> Iterator[tuple[int, int, Indices]]:
    """Each pair of segments that `_sides_of` names, with the rows that it is named in."""
    own, neighbour = pairs[:, 0], pairs[:, 1]
    for segment in np.unique(own[own >= 0]):
        for other in np.unique(neighbour[own == segment]):
            is_named = ((own == segment) & (neighbour == other)).any(axis=0)
            yield int(segment), int(other), np.flatnonzero(is_named)


def _reaches(notch: Notch, x: Numbers, tolerance: Numbers) -> Mask:
    """Whether `x` is at a notch's place, or within its length."""
    if notch.x is None:
        return np.array(False)
    end = notch.x if notch.end is None else notch.end
    return np.asarray((x >= si(notch.x) - tolerance) & (x <= si(end) + tolerance))


def _mark_of(notch: Notch | None) -> int | None:
    """The mark by which a report tells whether a notch governs. See `Working.heading`."""
    return notch.origin.start if notch and notch.origin else None


def _most_used(indices: Indices, usage: Floats, worst: int) -> Indices:
    """The worst and the most used of `indices`, as many as a table has room for, in the order given."""
    rank = np.argsort(np.where(indices == worst, -np.inf, -usage[indices]), kind="stable")
    return indices[np.sort(rank[:_MOST_PLACES])]


def _weighted_sum(loads: Sequence[Resultants], weights: Sequence[float]) -> Resultants:
    def total(name: str) -> Quantity:
        terms = [getattr(each, name) for each in loads]
        return Q(
            sum(weight * term.magnitude for weight, term in zip(weights, terms, strict=True)), terms[0].units
        )

    return Resultants(*map(total, RESULTANT_NAMES))


class CriticalSectionSearch:
    """All the sections of a part that need examining, or only those at `x`.

    `x` is one length or (rows,). The notches' factors are worked out on `work`. With `hold_doubts`, warnings
    about them wait for `Station.warn_of_unset_factors`. Raises ScriptError if `x` is off the part, or a notch
    has no place or does not fit.

    `also` are the same structure under other loads, with the same cells, as `Part.under_each` gives them.
    With `join_sites`, a trial takes the segments or notches of one kind as one array, which is faster.
    A station's section and notch then hold arrays, even where the part has none.
    """

    def __init__(
        self,
        part: Part,
        work: Working,
        x: Quantity | None = None,
        *,
        hold_doubts: bool = False,
        also: Sequence[Part] = (),
        join_sites: bool = False,
    ):
        self._hold_doubts, self._parts = hold_doubts, (part, *also)
        self.part, self._x = part, None if x is None else si(x)
        self._count = part.rows or 1
        self._sections = [each.section for each in part.segments if each.section]
        for notch in part.notches:
            if notch.x is None and (part.supports or len(part.segments) > 1):
                message = "on a shaft line or a stepped shaft, a notch needs x, its place"
                raise ScriptError(message, "add x=", notch.origin)
        if part.has_extent and self._x is not None:
            part.beam.layout.require_inside(self._x)
        sites: Iterable[SiteInRows] = chain(*map(self._notch_sites, part.notches), self._plain_sites())
        if join_sites and is_trial(work) and self._count <= _MOST_ROWS_JOINED:
            sites = list(sites)
            # An error must name its own notch, so the sites are then taken one by one.
            with suppress(MdslError):
                self._sites = [self._with_factors(each, work) for each in joined_sites(sites)]
                return
        self._sites = [self._with_factors(each, work) for each in sites]

    def worst(self, usage: Usage, *, convex: bool = False) -> list[Station]:
        """The worst section of each row: one station for each segment or notch that governs in some rows.

        A part with no rows gives one station of single values. `usage(station)` gives a number for each entry
        of the station; the larger, the worse. It may give a pair of that and a note, which is an array or a
        dataclass of arrays of the same length. The worst entry's note comes back as the station's `note`.
        If there is only one section to choose from, `usage` is not called and `note` is None.

        Ties go to the smallest x. Say `convex` if the usage is convex in the loads: it is then worst
        at an end of any stretch with no distributed load, and need not be sought inside it.
        """
        if not self.part.has_extent and len(self._sites) == 1:
            (site,) = self._sites
            x = Q(0.0 if self._x is None else self._x, "m")
            loads, *also = (each.resultants or Resultants() for each in self._parts)
            return [Station(x, loads, site.section, site.notch, site.concentration, also=tuple(also))]
        candidates = self._examine(usage, convex)
        worst_index = best_of(candidates.row, candidates.rated.usage, candidates.x, self._count)
        stations = []
        for index in np.unique(candidates.site[worst_index]):
            at_site = worst_index[candidates.site[worst_index] == index]
            worst = take(candidates, at_site if self.part.rows else at_site[0])
            station = self._station(self._sites[index], worst.local, worst.cell, worst.x)
            stations.append(replace(station, note=worst.rated.note))
        return stations

    def places(self, usage: Usage, *, convex: bool = False) -> list[CriticalSection]:
        """For one row of a part with a length: the worst section at each notch, step, load and support.

        They are in order of x, and the worst of all is among them wherever it lies. See `worst`.
        """
        candidates = self._examine(usage, convex)
        x, used, tolerance = candidates.x, candidates.rated.usage, self.part.beam.layout.tolerance
        by_x = np.argsort(x, kind="stable")
        place_number = np.empty_like(by_x)
        place_number[by_x] = np.cumsum(np.diff(x[by_x], prepend=x[by_x[0]]) > tolerance)
        at_each_place = best_of(place_number, used, x, place_number.max() + 1)
        (worst,) = best_of(candidates.row, used, x, 1)
        at_each_place[place_number[worst]] = worst
        places = []
        for index in _most_used(at_each_place, used, worst):
            one = take(candidates, int(index))
            station = self._station(self._sites[one.site], one.local, one.cell, one.x)
            station = replace(station, note=one.rated.note)
            notches = [each.label for each in self.part.notches if _reaches(each, one.x, tolerance).all()]
            names = [*dict.fromkeys(notches), *self._names_at(one.x, steps=not notches)]
            if names or index == worst:
                name = ", ".join(names[:3])
                places.append(CriticalSection(name, station, float(one.rated.usage), index == worst))
        return places

    def profile(self, usage: Usage, samples: int) -> tuple[Quantity, Floats, Mask]:
        """For drawing a part with no rows: x in rising order, the usage there, and whether a notch is there.

        The three have one length. There are `samples` places between each load, step or support and the next.
        """
        layout, columns = self.part.beam.layout, []
        for site in self._sites:
            cells = np.flatnonzero(site.cells[:, 0])
            t = np.linspace(0, 1, samples if site.x is None else 1)
            x = (layout.x[cells] + layout.length[cells] * t if site.x is None else site.x + 0 * cells).ravel()
            cells = np.repeat(cells, len(t))
            used = self._rate(usage, site, np.zeros_like(cells), cells, x).usage
            is_at_a_notch = site.notch is not None and site.notch.x is not None
            columns.append((x, used, np.full(x.size, is_at_a_notch), cells))
        x, used, notched, cells = (np.concatenate(column) for column in zip(*columns, strict=True))
        order = np.lexsort((x, cells))
        return Q(x[order], "m"), used[order], notched[order]

    def sites(self) -> Iterator[Site]:
        """For a part of one row: each notch and each plain segment, once for every cell that it touches."""
        for site in self._sites:
            section, notch, concentration = take((site.section, site.notch, site.concentration), 0)
            if not self.part.has_extent:
                yield Site(section, notch, concentration)
                continue
            for cell in np.flatnonzero(site.cells[:, 0]).tolist():
                ends = self.part.beam.layout.x[cell : cell + 2, 0] if site.x is None else [site.x] * 2
                yield Site(section, notch, concentration, cell, *np.ravel(ends).tolist())

    def notch_stations(self) -> Iterator[Station]:
        """A station for each notch, with entries for the loads just left and right of it in each row."""
        for site in self._sites:
            if site.notch is not None:
                yield self._station(site, *self._ends(site))

    def warn_of_bare_steps(self, work: Working, where: Condition = True) -> None:
        """Warn on `work` of each loaded step that has no notch, in the rows that `where` marks."""
        if len(self._sections) < 2:
            return
        beam = self.part.beam
        layout, rows = beam.layout, np.arange(self._count)
        covering = (each for each in self.part.notches if each.kind is None or each.kind.covers_step)
        notches = stack([np.inf, *(si(notch.x) for notch in covering if notch.x is not None)])
        for index, x in enumerate(layout.boundaries[1:-1], 1):
            left, right = self._sections[index - 1 : index + 1]
            bare = (np.abs(notches - x) > layout.tolerance).all(axis=0)
            bare = bare & ~np.isclose(si(left.A), si(right.A), rtol=SAME_SIZE, atol=0)
            if self._x is not None:
                bare = bare & (np.abs(self._x - x) <= layout.tolerance)
            loaded: Condition = False
            touching = layout.cells_touching(x)
            sides = touching.argmax(axis=0), len(touching) - 1 - touching[::-1].argmax(axis=0)
            for loads in (each.beam.loads_at(cells, rows, x) for each in self._parts for cells in sides):
                loaded = loaded | (si(loads.M) + np.abs(si(loads.T)) + np.abs(si(loads.P)) > 0)
            work.about(span=self.part.segments[index].origin).warn(
                "the step at x = {x} has no notch for its shoulder, so its stress concentration is left out",
                "add notch shoulder x=, r=",
                where=beam.plain(bare & loaded) & where,
                topic="bare-step",
                x=Q(x, "m"),
            )

    def place(self, station: Station) -> Text:
        """Where a station of single values is, in words."""
        part = self.part
        names = [station.notch.label] if station.notch else []
        mark = {"governs": _mark_of(station.notch)}
        if not part.has_extent:
            return Text("at the {name}" if names else "", {"name": "".join(names), **mark})
        names += self._names_at(si(station.x), steps=not names)
        return Text(
            "x = {x} ({names})" if names else "x = {x}",
            {"x": station.x, "names": ", ".join(names[:3]), **mark},
        )

    def _names_at(self, x: Numbers, *, steps: bool) -> list[str]:
        """The loads and supports at one place, and a step if `steps`."""
        layout = self.part.beam.layout
        things: Sequence[tuple[Numbers, str]] = [
            *((si(each.x), each.label) for part in self._parts for each in part.point_loads),
            *((si(each.x), each.label) for each in self.part.supports),
            *((at, "step") for at in layout.boundaries[1:-1] if steps),
            *([(0.0, "built-in end")] if self.part.beam.built_in else []),
        ]
        return [*dict.fromkeys(name for at, name in things if np.all(np.abs(at - x) <= layout.tolerance))]

    def _cells(self, segment: int, x: Floats | None) -> Mask:
        if not self.part.has_extent:
            return np.ones((1, self._count), dtype=bool)
        layout = self.part.beam.layout
        cells = (layout.live if x is None else layout.cells_touching(x)) & (layout.segment == segment)
        return np.broadcast_to(cells, (len(cells), self._count))

    def _plain_sites(self) -> Iterator[SiteInRows]:
        if any(notch.x is None for notch in self.part.notches):
            return
        for index, section in enumerate(self._sections):
            cells = self._cells(index, self._x)
            if cells.any():
                yield SiteInRows(np.arange(self._count), cells, self._x, section)

    def _sides_of(self, notch: Notch, first: Indices, last: Indices) -> Indices:
        """The segment that a notch acts on and its neighbour, as (choices, 2, rows); -1 where there is none.

        At a step the notch acts on the slimmer segment. Factors that the user gives act on the stouter one
        too, as a second choice, where a bore makes that the weaker.
        """
        count, rows = len(self._sections), np.arange(self._count)

        def below(name: str, one: Indices, other: Indices) -> Mask:
            values: Floats = np.broadcast_to(
                stack([si(getattr(each, name)) for each in self._sections]), (count, rows.size)
            )
            return values[one, rows] < values[other, rows] * (1 - SAME_SIZE)

        if count == 1:
            return np.array([[first, last]])
        swap = below("cy", last, first) | (~below("cy", first, last) & below("A", last, first))
        slim, stout = np.where(swap, last, first), np.where(swap, first, last)
        weaker = (below("A", stout, slim) | below("Zz", stout, slim)) & (notch.kind is None)
        return np.array([[slim, stout], np.where(weaker, [stout, slim], -1)])

    def _cells_along(self, notch: Notch) -> Mask:
        """The cells that a notch with a length runs through."""
        assert notch.x is not None and notch.end is not None
        layout, start, end = self.part.beam.layout, si(notch.x), si(notch.end)
        slack = layout.tolerance
        inside = layout.live & (layout.x[:-1] >= start - slack) & (layout.x[1:] <= end + slack)
        first = np.where(inside, layout.segment, len(self._sections)).min(axis=0)
        last = np.where(inside, layout.segment, -1).max(axis=0)
        is_plain = first <= last
        for index, sides in enumerate(pairwise(self._sections)):
            if np.any(crosses := (first <= index) & (index < last)):
                is_plain = is_plain & ~(crosses & is_step(*sides))
        with pointing_at(notch.origin):
            require(np.squeeze(is_plain), f"the {notch.label} must have a length, and cannot cross a step")
        return inside

    def _notch_sites(self, notch: Notch) -> Iterator[SiteInRows]:
        x = self._x if notch.x is None else si(notch.x)
        cells = self._cells(0, x)
        first = last = np.zeros(self._count, dtype=int)
        if len(self._sections) > 1 or notch.end is not None:
            assert x is not None  # a notch with no place on a stepped shaft was refused
            layout = self.part.beam.layout
            touched = layout.cells_touching(x) if notch.end is None else self._cells_along(notch)
            cells = np.broadcast_to(touched, cells.shape)
            first = np.where(cells, layout.segment, len(self._sections)).min(axis=0)
            last = np.where(cells, layout.segment, -1).max(axis=0)
        pairs = self._sides_of(notch, first, last if notch.end is None else first)
        if self._x is not None and notch.x is not None:
            pairs = np.where(_reaches(notch, self._x, self.part.beam.layout.tolerance), pairs, -1)
        if notch.end is not None:
            x = self._x
            cells = cells if x is None else cells & self.part.beam.layout.cells_touching(x)
        for smaller, larger, rows in _rows_by_pair(pairs):
            site_rows = rows if rows.size < self._count else None
            other = self._sections[larger] if larger != smaller else None
            yield SiteInRows(
                rows, cells[:, rows], *take((x, self._sections[smaller], notch, other), site_rows)
            )

    def _with_factors(self, site: SiteInRows, work: Working) -> SiteInRows:
        notch = site.notch
        if notch is None:
            return site
        work.heading(
            "{name} at x = {x}" if notch.x is not None else "{name}",
            name=notch.label.capitalize(),
            x=notch.x,
            only_for=_mark_of(notch),
        )
        rows = None if np.array_equal(site.rows, np.arange(self._count)) else site.rows
        with among(rows), pointing_at(notch.origin):
            sheet = work.about(rows, notch.origin)
            factors = notch.on(site.section, site.larger, sheet, hold_doubts=self._hold_doubts)
        return site._replace(section=factors.section or site.section, concentration=factors)

    def _station(self, site: SiteInRows, local: Indices, cells: Indices, x: Floats) -> Station:
        rows = site.rows[local]
        loads, *also = self._loads(rows, cells, x)
        section, notch, concentration = take((site.section, site.notch, site.concentration), local)
        own_rows = rows if self.part.rows else None
        return Station(Q(x, "m"), loads, section, notch, concentration, own_rows, also=tuple(also))

    def _loads(self, rows: Indices, cells: Indices, x: Floats) -> list[Resultants]:
        """The internal loads in each load case."""
        if self.part.has_extent:
            return [each.beam.loads_at(cells, rows, x) for each in self._parts]
        return [take(each.resultants or Resultants(), rows) for each in self._parts]

    def _rate(self, usage: Usage, site: SiteInRows, local: Indices, cells: Indices, x: Floats) -> _Rated:
        """The usage and the note of each section."""
        rated = []
        for block in blocks(len(x), CACHE_BLOCK):
            with among(site.rows[local[block]]):
                station = self._station(site, local[block], cells[block], x[block])
                rated.append(_Rated.at(station, usage, len(x[block])))
        return join_rows(rated) if rated else _Rated(np.zeros(0), None)

    def _ends(self, site: SiteInRows) -> tuple[Indices, Indices, Floats]:
        """The ends of the site's cells, or its one place: an index into its rows, the cell, and x."""
        cells, local = np.nonzero(site.cells)
        if site.x is not None or not self.part.has_extent:
            return local, cells, np.broadcast_to(take(0.0 if site.x is None else site.x, local), local.shape)
        layout = self.part.beam.layout
        # Where only a distributed load starts or stops, a cell's end equals the next one's start: skip it.
        has_next = np.concatenate([site.cells[1:], np.zeros_like(site.cells[:1])])[cells, local]
        own_end = ~has_next | (in_rows(layout.order, cells + 1, site.rows[local]) < layout.first_spread_item)
        own_end |= len(self._parts) > 1
        nodes = np.concatenate([cells, cells[own_end] + 1])
        local, cells = (np.concatenate([each, each[own_end]]) for each in (local, cells))
        return local, cells, in_rows(layout.x, nodes, site.rows[local])

    def _examine(self, usage: Usage, convex: bool) -> _Candidates:
        groups = [
            _Candidates(np.full(local.size, index), local, site.rows[local], cells, x, rated)
            for index, site in enumerate(self._sites)
            for local, cells, x, rated in self._examine_site(usage, site, convex)
            if local.size
        ]
        return join_rows(groups)

    def _examine_site(
        self, usage: Usage, site: SiteInRows, convex: bool
    ) -> Iterator[tuple[Indices, Indices, Floats, _Rated]]:
        """The ends of a site's cells, and then the peaks inside them, each with its usage and note."""
        end_rows, end_cells, end_x = self._ends(site)
        at_ends = self._rate(usage, site, end_rows, end_cells, end_x)
        yield end_rows, end_cells, end_x, at_ends
        if site.x is not None or not self.part.has_extent:
            return
        varying = reduce(or_, (each.beam.curved if convex else each.beam.varying for each in self._parts))
        varying = np.broadcast_to(varying, (len(varying), self._count))[:, site.rows]
        cells, local = np.nonzero(site.cells & varying)
        if convex and cells.size:
            worst_end = np.full(site.rows.size, -np.inf)
            np.maximum.at(worst_end, end_rows, at_ends.usage)
            to_beat = worst_end - _NEARLY_TIED * np.abs(worst_end)
            may_govern = self._upper_bound(usage, site, local, cells) >= to_beat[local]
            cells, local = cells[may_govern], local[may_govern]
        if cells.size:
            local, cells, x = self._peaks_inside(usage, site, local, cells)
            yield local, cells, x, self._rate(usage, site, local, cells, x)

    def _extent(self, site: SiteInRows, local: Indices, cells: Indices) -> tuple[Floats, Floats]:
        """Where each cell starts, and its length."""
        layout, rows = self.part.beam.layout, site.rows[local]
        return in_rows(layout.x, cells, rows), in_rows(layout.length, cells, rows)

    def _upper_bound(self, usage: Usage, site: SiteInRows, local: Indices, cells: Indices) -> Floats:
        """The largest usage at the inner Bezier points of each cell's load diagrams.

        The diagrams are parabolas, or cubics under a tapered load. Each lies in the hull of its ends and
        these points, so a convex usage is nowhere in the cell above the largest of them all.
        """
        planes = (plane for each in self._parts for plane in (each.beam.y, each.beam.z))
        inner_points = _OF_A_PARABOLA if all(is_zero(each.spread.taper) for each in planes) else _OF_A_CUBIC
        start, length = self._extent(site, local, cells)
        used = np.full(cells.size, -np.inf)
        for block in blocks(cells.size, CACHE_BLOCK):
            rows, thirds = site.rows[local[block]], [start[block] + length[block] * k / 3 for k in range(4)]
            station = self._station(site, local[block], cells[block], thirds[1])
            by_case = [*zip(*(self._loads(rows, cells[block], x) for x in thirds), strict=True)]
            for weights in inner_points:
                loads, *also = (_weighted_sum(each, weights) for each in by_case)
                with among(rows):
                    rated = _Rated.at(replace(station, loads=loads, also=tuple(also)), usage, rows.size)
                used[block] = np.maximum(used[block], rated.usage)
        return used

    def _peaks_inside(
        self, usage: Usage, site: SiteInRows, local: Indices, cells: Indices
    ) -> tuple[Indices, Indices, Floats]:
        start, length = self._extent(site, local, cells)

        def along(_: int, t: Floats, owners: Indices) -> Floats:
            x = start[owners] + t * length[owners]
            repeated = np.tile(owners, len(x))
            return self._rate(usage, site, local[repeated], cells[repeated], x.ravel()).usage.reshape(x.shape)

        peaks = find_peaks(along, range(1), cells.size, samples=16)
        owner = peaks.owner
        return local[owner], cells[owner], start[owner] + peaks.t * length[owner]
