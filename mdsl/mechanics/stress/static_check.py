"""The static check: the worst point of the worst section, by a theory or by largest shear."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from mdsl.arrays import Floats, Numbers
from mdsl.calculation.properties_read import noting_properties
from mdsl.calculation.refusals import among, refusal, require
from mdsl.calculation.rows import Rows, take
from mdsl.calculation.worksheet import Working
from mdsl.errors import ScriptError
from mdsl.mechanics.beams.beam_working import show_line, show_loads
from mdsl.mechanics.model.answer import Cell, Group, Table, value_of
from mdsl.mechanics.model.criterion import Fields, Verdict, merge_fields
from mdsl.mechanics.model.figures import Envelope, Figure, MohrCircles, PartDiagram
from mdsl.mechanics.model.meanings import PART_MEANINGS
from mdsl.mechanics.model.notch import Factors
from mdsl.mechanics.model.outline_section import require_shape, with_beam_shear
from mdsl.mechanics.model.part import Part
from mdsl.mechanics.model.section import Points, Section
from mdsl.mechanics.outlines.saint_venant import POISSON
from mdsl.mechanics.stress.curved_beam import curvature_of, radii, show_radii, winkler_for
from mdsl.mechanics.stress.fields import ABSENT, stress_fields
from mdsl.mechanics.stress.named_point import NamedPoint
from mdsl.mechanics.stress.places import places_table
from mdsl.mechanics.stress.point_stress import Loaded, has_bore
from mdsl.mechanics.stress.point_working import shear_flow, work_point
from mdsl.mechanics.stress.section_diagram import section_diagram
from mdsl.mechanics.stress.static_options import StaticOptions
from mdsl.mechanics.stress.station import CriticalSection, Station
from mdsl.mechanics.stress.tensor import Stress
from mdsl.mechanics.stress.theory import (
    Theory,
    at_fracture,
    bar_shape,
    require_failure_in_tension,
    strengths_for,
)
from mdsl.mechanics.stress.worst_point import SIDES, Spot, worst_point
from mdsl.mechanics.stress.worst_section import CriticalSectionSearch
from mdsl.text import Text
from mdsl.units.registry import Q, Quantity, si

_LARGEST_SHEAR = Theory(
    name="largest shear", help="", needs=(), equivalent=lambda stress, _, work: work.step("range", "s1 - s3")
)
_SHEAR_NOTES = {"average": "transverse shear is taken as V/A", "none": "transverse shear is left out"}
_FieldDict = dict[str, Quantity | Callable[[], Quantity]]

_MEANINGS = PART_MEANINGS | {
    "y": "the point's y, from the centroid",
    "z": "the point's z, from the centroid",
    "r": "radius to the point",
    "ro": "outer radius",
    "ri": "inner radius",
    "phi": "angle of the plane that was asked for",
    "Ss": "shear strength",
    "k": "tensile strength over shear strength, by this theory",
    "Ka": "factor on the axial stress",
    "Kb": "factor on the bending stress",
    "Kby": "factor on the bending stress from My",
    "Ks": "factor on the torsional stress",
    "Kv": "factor on the transverse shear stress",
}


class StaticDetails(NamedTuple):
    """The stress that a static check judged, and the strengths that it was held against."""

    stress: Stress
    strengths: dict[str, Quantity]


def assess_static(
    part: Part, theory: Theory | None, options: StaticOptions, work: Working, required: Quantity | float = 1.0
) -> Verdict:
    """The verdict of a theory; with no theory, the stresses at the point of largest shear."""
    notches = tuple(each for each in part.notches if not (each.kind and each.kind.fatigue_only))
    if len(notches) < len(part.notches):
        part = replace(part.without_notches(), notches=notches)
    return _Static(part, theory, options, work.defining(_MEANINGS)).assess(required)


class _Static:
    def __init__(self, part: Part, theory: Theory | None, options: StaticOptions, work: Working):
        self.part, self.theory, self.options, self.work = part, theory, options, work
        self.purpose = theory.name if theory else "principal"
        self._require_one_kind_of_load()
        self.strengths: dict[str, Quantity] = {}
        if theory:
            work.heading("Strength")
            self.strengths = strengths_for(theory, part.material, options.allow, work) | options.extra
            require_failure_in_tension(theory, self.strengths)

    def _require_one_kind_of_load(self) -> None:
        part, options = self.part, self.options
        if part.stress is None or part.cycle is not None:
            if part.cycle is None:
                part.need_section(self.purpose)
            part.need_loads(self.purpose)
        elif part.has_section_loads:
            raise ScriptError(
                "the part has both a stress and loads, and one would be dropped",
                "write clear loads between them",
            )
        elif part.notches and options.notch != "ignore":
            raise ScriptError(
                "a notch cannot act on a stress given directly",
                "multiply the stress by Kt, or write notch=ignore",
            )
        for name in ("at", "x", "y", "Cm", "Ct"):
            if part.stress is not None and getattr(options, name) is not None:
                raise ScriptError(
                    f"{name}= needs loads on a section, and this part has a stress given directly"
                )

    def assess(self, required: Quantity | float) -> Verdict:
        if self.part.stress is not None:
            self.work.heading("Stresses")
            stress = replace(self.part.stress, work=self.work)
            fields = self._judge(stress, None, self.work)
            return self._verdict(fields, None, self._stress_figures(stress), stress)

        self.applies = self._kt_applies()
        self.rated_by = self.theory or _LARGEST_SHEAR
        self.shape = bar_shape(self.rated_by, self.strengths)
        self.curve = winkler_for(self.part, self.work)
        show_line(self.part, self.work)
        section_search = CriticalSectionSearch(
            self.part, self.work, self.options.x, hold_doubts=True, join_sites=True
        )
        self._remark(section_search)
        pieces: list[tuple[Rows, Fields]] = []
        for station in section_search.worst(self._usage, convex=self.shape.convex):
            with among(station.rows):
                spot = self._spot(station) if station.note is None else station.note.as_arrays()
            for piece in range(spot.piece.min(), spot.piece.max() + 1):
                if piece not in spot.piece:
                    continue
                here, t = self._narrowed(station, spot, piece)
                work = self.work.about(here.rows)
                with among(here.rows):
                    stress, point, added = self._work_station(here, piece, t, section_search, work)
                    fields = self._place_fields(here, stress, point) | self._judge(stress, here.rows, work)
                    pieces.append((here.rows, fields | added))
        where = None if self.part.rows else self._where(section_search, here, point, piece)
        profile = partial(section_search.profile, self._safety_factor)
        figures = (
            PartDiagram(self.part, here.x, profile if self.theory and self.part.has_extent else None),
            section_diagram(here, point, self._loaded, self.theory, self.strengths),
            *self._stress_figures(stress),
        )
        verdict = self._verdict(merge_fields(pieces, self.part.rows), where, figures, stress)
        if self.theory and self.part.supports and not self.part.rows and self.options.x is None:
            verdict = replace(verdict, tables=[partial(self._places, section_search, required)])
        return verdict

    def _stress_figures(self, stress: Stress) -> tuple[Figure, ...]:
        if self.theory is None:
            return (MohrCircles(stress),)
        return MohrCircles(stress), Envelope(stress, self.theory, self.strengths)

    def _narrowed(self, station: Station, spot: Spot, piece: int) -> tuple[Station, Numbers]:
        """The rows of a station whose worst point lies on one piece, and where on it."""
        if self.part.rows is None:
            return station, spot.t[0]
        on_piece = np.flatnonzero(spot.piece == piece)
        if on_piece.size == spot.piece.size:
            return station, spot.t if spot.t.size > 1 else spot.t[0]
        rows = on_piece if station.rows is None else station.rows[on_piece]
        return replace(take(station, on_piece), rows=rows), spot.t[on_piece]

    def _kt_applies(self) -> bool:
        material, options = self.part.material, self.options
        if options.notch is not None:
            return options.notch == "apply"
        if options.allow is not None or np.any(material.brittle):
            return True
        if self.theory is None:
            return "Sy" not in material.values
        strength = self.theory.needs[0]
        return strength in ("Sut", "Suc") or (strength in ("St", "Sc") and at_fracture(material))

    def _loaded(self, station: Station) -> Loaded:
        pressure, options = station.pick((self.part.pressure, self.options))
        factors, concentration = Factors(), station.concentration
        if concentration is not None:
            theoretical = concentration.Kt, concentration.Kts, concentration.Kta
            factors = concentration.factors(*theoretical) if self.applies else concentration.net
        if options.Cm is not None or options.Ct is not None:
            bend, twist = (1.0 if each is None else si(each) for each in (options.Cm, options.Ct))
            factors = factors.combined(Factors(1.0, bend, bend, twist))
        at_hole = concentration is not None and concentration.hole_edge
        if at_hole and pressure:
            raise refusal("a tube with a hole through its wall cannot be checked under pressure")
        named = None if options.y is None else NamedPoint(options.y, options.z)
        if named and at_hole:
            raise refusal("a point cannot be named with y= on the section through a cross hole", "use at=")
        if self.curve is not None:
            require(
                si(station.loads.T) == 0,
                "torsion of a curved beam is not worked out",
                "its shear is higher on the inside than a straight bar's, as in a coil spring",
            )
        section, shear = station.section, options.shear
        if named or shear == "exact":
            require_shape(section, "y=" if named else "shear=exact")
        if shear == "auto":
            shear = "exact" if section.solved is not None and not section.solved.beam_shear else "beam"
        elif shear == "beam" and not named:
            section = with_beam_shear(section, si(station.loads.V) != 0)
        # Only exact shear uses nu, and it states the value in a note of its own.
        with noting_properties(None):
            nu, curve = station.pick((self.part.material.get("nu"), self.curve))
        return Loaded(
            section, station.loads, factors, shear, pressure, at_hole and self.applies,
            POISSON if nu is None else si(nu), named, curve, self._searches_centre(section),
        )  # fmt: skip

    def _searches_centre(self, section: Section) -> bool:
        """Saint-Venant's shear peaks inside a solid round bar. The answer holds for all rows of a section."""
        if section.diameter is None or self.options.shear != "exact" or self.options.at is not None:
            return False
        tubes = (
            each.section for each in self.part.segments if each.section and each.section.bore is not None
        )
        return section.bore is None or not all(np.all(has_bore(each)) for each in tubes)

    def _spot(self, station: Station) -> Spot:
        def rate(stress: Stress, strengths: dict[str, Quantity]) -> Floats:
            return si(self.rated_by.evaluate(stress, strengths))

        strengths, weight, at = station.pick((self.strengths, self.shape.shear_weight, self.options.at))
        return worst_point(self._loaded(station), rate, strengths, weight, at)

    def _usage(self, station: Station) -> tuple[Numbers, Spot]:
        spot = self._spot(station)
        return spot.rating, spot

    def _safety_factor(self, station: Station) -> Floats:
        loaded, spot = self._loaded(station), self._spot(station)
        n = np.empty(spot.t.size)
        for piece in np.unique(spot.piece):
            on_piece = np.flatnonzero(spot.piece == piece)
            stress = take(loaded, on_piece).stress(int(piece), spot.t[on_piece])
            n[on_piece] = self.rated_by.safety_factor(stress, self.strengths)
        return n

    def _places(self, section_search: CriticalSectionSearch, required: Quantity | float) -> Table:
        def factors(place: CriticalSection) -> dict[str, Cell]:
            concentration = place.station.concentration
            return (
                {"Kt": concentration.Kt, "Kts": concentration.Kts} if concentration and self.applies else {}
            )

        places = section_search.places(self._usage, convex=self.shape.convex)
        return places_table(places, required, lambda place: self._safety_factor(place.station)[0], factors)

    def _remark(self, section_search: CriticalSectionSearch) -> None:
        work, options = self.work, self.options
        if options.shear in _SHEAR_NOTES:
            work.assume(_SHEAR_NOTES[options.shear])
        if options.y is not None and self.theory:
            named = "level" if options.z is None else "point"
            work.assume(f"only the {named} that is named is checked, and it may not be the worst")
        for name, load in (("Cm", "bending"), ("Ct", "torsional")):
            if (factor := getattr(options, name)) is not None:
                work.assume(f"{load} stress includes the shock factor {name} = {{k}}", k=factor)
        if self.applies:
            section_search.warn_of_bare_steps(work)
        if not self.part.notches:
            return
        if not self.applies:
            why = "as asked" if options.notch else "as a ductile material yields locally under a static load"
            work.assume(f"Kt is not applied, {why}; the net section is used")
            return
        work.assume("Kt is applied to the stresses on the net section")
        if self.part.pressure:
            work.warn("Kt is not applied to the stresses from pressure", topic="pressure-at-notch")
        for station in section_search.notch_stations():
            station.warn_of_unset_factors(work)

    def _work_station(
        self, station: Station, piece: int, t: Numbers, section_search: CriticalSectionSearch, work: Working
    ) -> tuple[Stress, Points, dict[str, Quantity]]:
        """The stress and its point, with the fields that a named level or a curved beam adds."""
        loaded, curvature = self._loaded(station), curvature_of(self.part)
        if work.recording:
            show_loads(self.part, station, section_search.place(station), work)
            if curvature and loaded.curve:
                show_radii(curvature, loaded.curve, station.section, work.scope())
            is_chosen = self.options.at is not None or loaded.named
            is_nominal = all(np.all(each == 1) for each in vars(loaded.factors).values())
            work.heading(
                "Stresses at the point" if is_chosen else "Stresses at the worst point", is_nominal=is_nominal
            )
        added = radii(loaded.curve, station.section) if loaded.curve else {}
        if loaded.named:
            added |= shear_flow(loaded, loaded.named.y, work)
        return *work_point(loaded, piece, t, work), added

    def _place_fields(self, station: Station, stress: Stress, point: Points) -> _FieldDict:
        loads = station.loads
        fields: _FieldDict = {
            "x": station.x, "y": point.y, "z": point.z, "P": loads.P,
            "V": lambda: loads.V, "M": lambda: loads.M, "T": lambda: abs(loads.T),
        }  # fmt: skip
        return fields | ({"hoop": stress.sy, "radial": stress.sz} if self.part.pressure else {})

    def _judge(self, stress: Stress, rows: Rows, work: Working) -> _FieldDict:
        material, plane, strengths = take((self.part.material, self.options.plane, self.strengths), rows)
        on_section = self.part.stress is None
        fields: _FieldDict = dict(stress_fields(stress, material, plane, work, on_section=on_section))
        if work.recording:
            asked = () if self.theory else ("tmax", "theta", "sn", "tn")
            for name in ("s1", "s2", "s3", *(name for name in asked if name in fields)):
                value_of(fields[name])
        if self.theory is None:
            return fields
        work.heading("Factor of safety: {name}", name=self.theory.name)
        written = len(work.log.steps)
        equivalent = self.theory.evaluate(stress, strengths, work)
        scope = work.scope(**strengths, seq=equivalent)
        if work.recording and not any(step.symbol == "seq" for step in work.log.steps[written:]):
            scope.given("seq", equivalent, "equivalent stress")
        # No stress, or a state that the theory never fails, gives an infinite n.
        positive = np.min(equivalent.magnitude) > 0
        n = scope.step(
            "n", f"{self.theory.needs[0]}/{'seq' if positive else 'abs(max(seq, 0))'}", "factor of safety"
        )
        return fields | {"n": n, "equivalent": equivalent, "mises": lambda: stress.mises}

    def _verdict(
        self, fields: Fields, where: Text | None, figures: tuple[Figure, ...], stress: Stress
    ) -> Verdict:
        def present(*names: str) -> tuple[str, ...]:
            return tuple(name for name in names if name in fields)

        groups = [Group("principal", ("s1", "s2", "s3"))]
        if self.part.stress is None:
            loads = Group("loads", ("P", "V", "M", "T"), hide_zeros=True)
            groups = [loads, Group("stresses", present("sx", "tau", "hoop", "radial")), *groups]
            added = (("shear flow", present("Q", "q")), ("curved", present("rc", "rn")))
            groups[1:1] = [Group(title, names) for title, names in added if names]
        if self.theory is None:
            shown = present("tmax", "theta", "sn", "tn")
            return Verdict(Q(np.inf), fields, shown, where, groups=groups, figures=figures, absent=ABSENT)
        equivalent = Text("{value}", {"value": value_of(fields["equivalent"])})
        strengths = [Text(f"{name} = {{value}}", {"value": each}) for name, each in self.strengths.items()]
        groups += [Group(self.theory.title or self.theory.name, [equivalent]), Group("strength", strengths)]
        n, details = value_of(fields["n"]), StaticDetails(stress, self.strengths)
        return Verdict(n, fields, (), where, groups=groups, figures=figures, absent=ABSENT, details=details)

    def _where(
        self, section_search: CriticalSectionSearch, station: Station, point: Points, piece: int
    ) -> Text:
        section, y, z = station.section, si(point.y), si(point.z)
        turns = float(np.arctan2(z, y)) / (2 * np.pi)
        side = next((name for name, at in SIDES.items() if abs((turns - at + 0.5) % 1 - 0.5) < 1e-5), None)
        edge = piece % self._loaded(station).lines
        if self.options.y is not None or (section.diameter is not None and edge == section.lines):
            words = "y = {y}, z = {z}"
        elif section.diameter is not None:
            words = side or f"{{angle}} from the top toward the {'front' if turns > 0 else 'back'}"
            if section.bore is not None:
                words += ", at the bore" if edge else ", outside"
        else:
            words = (f"{side}, " if side and (y or z) else "") + "y = {y}, z = {z}"
        place = section_search.place(station)
        values = {"place": place, "angle": Q(abs(turns) * 360, "deg"), "y": point.y, "z": point.z}
        return Text(f"{{place}}; {words}" if place.template else words, values)
