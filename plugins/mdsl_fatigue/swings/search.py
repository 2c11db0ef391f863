"""The search of a part for its worst place in fatigue, by whatever measure a criterion gives."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from mdsl.plugin import (
    Arguments,
    Condition,
    CriticalSectionSearch,
    Floats,
    Indices,
    Points,
    Q,
    Quantity,
    Section,
    Site,
    Station,
    Text,
    Working,
    among,
    count_rows,
    merge_fields,
    point_of_largest,
    show_line,
    show_loads,
    si,
    take,
)
from mdsl_fatigue.doubts import LeftOut
from mdsl_fatigue.strength.at_site import SiteStrength, Strengths
from mdsl_fatigue.strength.mean_stress import Values
from mdsl_fatigue.stress.components import largest_loads
from mdsl_fatigue.stress.sites import require_one_point, section_search_of, sites_of_stress
from mdsl_fatigue.stress.unit_loads import raised_by_notch
from mdsl_fatigue.swings.duty import Duty, Swing
from mdsl_fatigue.swings.stresses import (
    at_point,
    from_loads,
    from_stresses,
    von_mises,
    with_pressure,
    with_transverse_shear,
)


class Measure(NamedTuple):
    """What a criterion works out at one place.

    `finish(swings, arguments, work)` gives fields from the strengths and stresses of each swing, and that
    swing's arguments. The worst place has the largest `severity` of those fields, which is `convex` if it is
    so in the loads.
    """

    finish: Callable[[Sequence[Values], Sequence[Arguments], Working], Values]
    severity: Callable[[Values], Floats]
    convex: bool = True


class WorstPlace(NamedTuple):
    """The fields at the worst place. For a single row: that place in words, and the values of each swing."""

    fields: Values
    where: Text | None
    swings: Sequence[Values]


@dataclass(frozen=True)
class Search:
    """A part under its duty. `section_search` is None where the stresses at one point are given.

    `puts_in` is for a doubt, and names a stress to add that fatigue leaves out.
    """

    duty: Duty
    strengths: Strengths
    section_search: CriticalSectionSearch | None
    puts_in: LeftOut | None = None

    @staticmethod
    def of(duty: Duty, strengths: Strengths, work: Working) -> "Search":
        """The search, with the warnings about the part's notches put on `work`."""
        part, *others = duty.loaded_parts()
        given = duty.arguments[0]
        if duty.of_stresses:
            require_one_point(part, given)
            return Search(duty, strengths, None)
        # With several cases, each one's reactions are shown later, beside its loads on the section.
        for each in (part, *others) if not (others and work.recording) else ():
            show_line(each, work)
        section_search = section_search_of([part, *others], given, work, join_sites=True)
        if not duty.stated:
            work.assume("transverse shear is left out of the fatigue stresses")
        return Search(duty, strengths, section_search)

    def worst(self, measure: Measure, work: Working, brief: bool = False) -> WorstPlace:
        """The place where `measure` is most severe. `brief` shows only the working of its `finish`."""
        if self.section_search is None:
            return self._worst_notch(measure, work, brief)
        pieces, rows = [], self.section_search.part.rows
        for station in self.section_search.worst(partial(self.severity, measure), convex=measure.convex):
            here = work.about(station.rows)
            if not brief and work.recording and not self.duty.stated:
                self._show_loads(station, self.section_search.place(station), here)
            with among(station.rows):
                swings = self._swings(station, measure, Working() if brief else here)
                pieces.append((station.rows, self._fields(station, swings, measure, here)))
        merged = merge_fields(pieces, rows)
        fields = {name: value() if callable(value) else value for name, value in merged.items()}
        return (
            WorstPlace(fields, None, ())
            if rows
            else WorstPlace(fields, self.section_search.place(station), swings)
        )

    def at(self, station: Station, measure: Measure) -> Values:
        """The fields at the worst point of a section."""
        return self._fields(station, self._swings(station, measure, Working()), measure, Working())

    def severity(self, measure: Measure, station: Station) -> Floats:
        return measure.severity(self.at(station, measure))

    def _fields(self, station: Station, swings: Sequence[Values], measure: Measure, work: Working) -> Values:
        arguments = station.pick(tuple(self.duty.arguments))
        loads = largest_loads(station)
        del loads["V"]
        return {"x": station.x} | loads | measure.finish(swings, arguments, work)

    def _show_loads(self, station: Station, place: Text, work: Working) -> None:
        for case, loads in zip(self.duty.cases, (station.loads, *station.also), strict=True):
            where = place
            if station.also:
                show_line(case.part, work)
                template = "{place}, in case {case}" if place.template else "in case {case}"
                where = Text(template, {"place": place, "case": case.name})
            show_loads(case.part, replace(station, loads=loads), where, work)

    def _worst_notch(self, measure: Measure, work: Working, brief: bool) -> WorstPlace:
        """Given stresses meet each notch at their place in turn, and the worst counts in each row."""
        by_site, sheet = [], Working() if brief else work
        given = self.duty.at_point(sheet)
        for site in sites_of_stress(self.duty.cases[0].part, [each.cycle for each in given], sheet):
            swings = self._swings_of_stresses(site, given, sheet)
            by_site.append(WorstPlace(measure.finish(swings, self.duty.arguments, work), None, swings))
        fields, _, worst_swings = by_site[0]
        for other in by_site[1:]:
            worse: Condition = measure.severity(other.fields) > measure.severity(fields)
            fields = {name: _picked(worse, other.fields[name], value) for name, value in fields.items()}
            worst_swings = other.swings if np.all(worse) else worst_swings
        return WorstPlace(fields, None, worst_swings)

    def _swings_of_stresses(self, site: Site, swings: Sequence[Swing], work: Working) -> list[Values]:
        alternations = [each.alternation for each in swings]
        strengths = self.strengths.at(site, alternations, self.duty.arguments, work, self.duty.names)
        return [
            strength.values | from_stresses(swing, strength.effect, work)
            for swing, strength in zip(swings, strengths, strict=True)
        ]

    def _swings(self, station: Station, measure: Measure, work: Working) -> list[Values]:
        """The strengths and stresses of each swing, at the point of a section that `measure` finds worst."""
        strengths, arguments = station.pick((self.strengths, tuple(self.duty.arguments)))
        swings = self.duty.at_station(station, work)
        at_site = strengths.at(
            station, [each.alternation for each in swings], arguments, work, self.duty.names
        )
        results = []
        for swing, strength, given in zip(swings, at_site, arguments, strict=True):
            amplitude, mean = swing.cycle.loads
            station.section.warn_of_sharp_corners(work, (si(amplitude.T) != 0) | (si(mean.T) != 0))
            loaded = _Loaded(station.section.carrying(amplitude, mean), swing, strength, given, self.puts_in)
            point = None
            if swing.kind == "signed":
                point = _worst_point(loaded, measure, count_rows(station))
            results.append(loaded.values_at(point, work, self.duty.between))
        return results


@dataclass(frozen=True)
class _Loaded:
    """One swing on a section, with all that its stresses depend on."""

    section: Section
    swing: Swing
    strength: SiteStrength
    given: Arguments
    puts_in: LeftOut | None

    def values_at(self, point: Points | None, work: Working, shown: bool) -> Values:
        """With the stresses at `point`; with None, where bending is largest."""
        section, swing = self.section, self.swing
        effect, axial_factor = self.strength.effect, self.strength.axial_factor
        if self.puts_in is LeftOut.TRANSVERSE_SHEAR:
            # Transverse shear peaks where the bending stress passes zero.
            swing = swing.without_bending()
        if point is None:
            parts = from_loads(section, swing, effect, axial_factor, work, shown)
        else:
            parts = at_point(section, point, swing, effect, axial_factor, work)
        if self.puts_in is LeftOut.TRANSVERSE_SHEAR:
            parts = with_transverse_shear(parts, section, swing, effect)
        elif self.puts_in is LeftOut.PRESSURE_AT_NOTCH:
            swing = replace(
                swing,
                pressure_amplitude=raised_by_notch(swing.pressure_amplitude, effect.amplitude.factors),
                pressure_mean=raised_by_notch(swing.pressure_mean, effect.mean.factors),
            )
        # A notch lies on the outside.
        parts = with_pressure(
            parts, section, swing, work, at_bore=self.puts_in is not LeftOut.PRESSURE_AT_NOTCH
        )
        place = {} if point is None else {"y": point.y, "z": point.z}
        return self.strength.values | place | von_mises(parts, effect.hole_edge, work)


def _worst_point(loaded: _Loaded, measure: Measure, count: int | None) -> Points:
    def severity(points: Points, rows: Indices) -> Floats:
        own = take(loaded, rows)
        values = own.values_at(points, Working(), True)
        return measure.severity(measure.finish([values], [own.given], Working()))

    return point_of_largest(loaded.section, severity, count or count_rows(loaded))


def _picked(condition: Condition, then: Quantity, otherwise: Quantity) -> Quantity:
    instead: Floats = then.m_as(otherwise.units)
    numbers = np.where(condition, instead, np.asarray(otherwise.magnitude))
    return Q(numbers[()], otherwise.units)


def usage_of(fields: Values) -> Floats:
    return 1 / si(fields["n"])
