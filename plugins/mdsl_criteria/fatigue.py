"""Stress-life fatigue of a whole part: every section and notch is examined, and the worst is named."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

import numpy as np

from mdsl.plugin import (
    LENGTH,
    NUMBER,
    Arguments,
    Criterion,
    Numbers,
    Parameter,
    Part,
    Q,
    Quantity,
    Resultants,
    Station,
    Survey,
    Text,
    Verdict,
    Working,
    among,
    is_zero,
    merge_fields,
    refusal,
    require,
    show_line,
    show_loads,
    si,
    take,
)
from mdsl_criteria import endurance, fatigue_lines, fatigue_stress
from mdsl_criteria.fatigue_lines import LINES, Values

_PARAMETERS = (
    *endurance.PARAMETERS,
    Parameter("life", NUMBER, "cycles required; unlimited if left out", least=1000),
    Parameter("x", LENGTH, "section; the worst if left out"),
    Parameter("shear", None, "transverse shear is always left out", words=("none",)),
)
_SHOWN = ("M", "T", "alternating", "mean", "Se", "Sf", "Kf", "Kfs", "Kfa", "life")


class _Fatigue:
    def __init__(self, name: str, part: Part, given: Arguments, work: Working):
        self.rule, self.given, self.work, self.cycle = LINES[name], dict(given), work, part.cycle
        material = part.material
        self._require_loads(name, part)
        endurance.check_options(material, given, work)
        material.need(self.rule.against, name)
        if "Se" not in given or "life" in given:
            material.need("Sut", "the endurance limit" if "Se" not in given else "a finite life")
        self.strengths = {each: material.values[each] for each in ("Sut", "Sy") if each in material.values}
        if "Se" in given and "Sut" in self.strengths:
            require(
                si(given["Se"]) < si(self.strengths["Sut"]), "Se = {Se} must be below Sut", Se=given["Se"]
            )
        self.is_steel = material.family == "steel" or (not material.family and "Se" not in given)
        self.family = material.family
        if "Sy" not in self.strengths:
            work.warn("with no Sy, yield on the first cycle is not checked", "give Sy=")
        work.warn(
            f"{name} is meant for ductile materials",
            where=material.brittle if "Sy" in self.strengths or material.name else False,
        )
        self.direct = self.cycle is not None and any("_" in each for each in self.cycle)
        self.part = (
            part
            if self.cycle is None or self.direct
            else replace(part, cycle=None, resultants=self._peak_loads())
        )

    def _require_loads(self, name: str, part: Part) -> None:
        if part.cycle is None:
            if part.stress is not None:
                raise refusal(f"{name} needs a cycle, not a steady stress", "write cycle sx_a=, sx_m=")
            part.need_section(name)
            part.need_loads(name)
            self.work.assume("the shaft rotates: bending is fully reversed, and the other loads are steady")
        elif part.has_section_loads or part.stress is not None:
            raise refusal(
                "the part has a cycle and other loads too, and these would be dropped",
                "put all of them in the cycle, or write clear loads first",
            )
        elif not any("_" in each for each in part.cycle):
            part.need_section(name)
        elif len(part.notches) > 1 or len(part.segments) > 1 or "x" in self.given:
            raise refusal(
                "a cycle of stresses is at one point, so it cannot take x, steps or several notches"
            )

    def _peak_loads(self) -> Resultants:
        cycle = self.cycle or {}
        peaks = {stem: sum(abs(si(cycle.get(stem + end, 0.0))) for end in "am") for stem in "PTM"}
        return Resultants(P=Q(peaks["P"], "N"), T=Q(peaks["T"], "N*m"), Mz=Q(peaks["M"], "N*m"))

    def assess(self) -> Verdict:
        part, work = self.part, self.work
        self.survey = None
        if not self.direct:
            show_line(part, work)
            self.survey = Survey(part, work, self.given.get("x"))
            self._remark(self.survey)
        fields, where = self._at_worst(
            lambda values: 1 / si(values["n"]), partial(fatigue_lines.safety, self.rule), work
        )
        if "Sy" in self.strengths:
            yielding, yields_at = self._at_worst(
                lambda values: si(values["peak"]), fatigue_lines.first_cycle, work, brief=True
            )
            fields |= {name: yielding[name] for name in ("n_yield", "peak")}
            if (
                where
                and yields_at
                and si(fields["n_yield"]) < si(fields["n"])
                and yields_at.render("SI") != where.render("SI")
            ):
                where = Text(
                    "{fatigue} in fatigue; {yielding} in yield", {"fatigue": where, "yielding": yields_at}
                )
        self._warn_of_shear(fields)
        lazy: dict[str, Quantity | Callable[[], Quantity]] = {**fields}
        if "Sut" in self.strengths:
            lazy["life"] = life = cache(partial(self._shortest_life, work))
            if work.recording:
                life()
            self._warn_of_life(fields)
        idle = {"Sf": "life" not in self.given, "Kfa": is_zero(fields.get("P", Q(0)))}
        shown = tuple(name for name in _SHOWN if not idle.get(name))
        work.assume("fatigue and first-cycle yield only: buckling and stiffness need their own checks")
        return Verdict(fields["n"], lazy, shown, where, ("n_yield",) if "n_yield" in fields else ())

    def _remark(self, survey: Survey) -> None:
        survey.warn_of_bare_steps(self.work)
        for station in survey.notch_stations():
            assert station.notch is not None
            excused = {"Kf": ("Kt", "Kta"), "Kfs": ("Kts",)}
            station.warn_of_unset_factors(
                self.work, [each for name in station.notch.given for each in excused.get(name, ())]
            )
        if self.cycle is None:
            self.work.assume("transverse shear is left out of the fatigue stresses")

    def _at_worst(
        self,
        badness: Callable[[Values], Numbers],
        finish: Callable[[Values, Arguments, Working], Values],
        work: Working,
        brief: bool = False,
    ) -> tuple[Values, Text | None]:
        """The values where `badness` is largest. `brief` shows only the working of `finish`."""

        def worked(station: Station | None, sheet: Working, shown: Working) -> Values:
            given = take(self.given, station.rows if station else None)
            values = self._stresses(station, given, sheet)
            return values | finish(values, given, shown.scope(**values))

        if self.survey is None:
            return worked(None, Working() if brief else work, work), None
        pieces = []
        for station in self.survey.worst(
            lambda each: badness(worked(each, Working(), Working())), convex=True
        ):
            here = work.about(station.rows)
            if not brief and work.recording and self.cycle is None:
                show_loads(self.part, station, self.survey.place(station), here)
            with among(station.rows):
                pieces.append((station.rows, worked(station, Working() if brief else here, here)))
        merged = {
            name: value() if callable(value) else value
            for name, value in merge_fields(pieces, self.part.rows).items()
        }
        return merged, None if self.part.rows else self.survey.place(station)

    def _stresses(self, station: Station | None, given: Arguments, work: Working) -> Values:
        strengths, cycle, pressure = take(
            (self.strengths, self.cycle, self.part.pressure), station.rows if station else None
        )
        if station is None:
            section = self.part.segments[0].section if self.part.segments else None
            notch = self.part.notches[0] if self.part.notches else None
            found = notch.on(section, None, work.about(span=notch.origin)) if notch else None
        else:
            section, notch, found = station.section, station.notch, station.concentration
        axial_only = _axial_only(cycle or {})
        work.heading("Endurance limit")
        if "Se" in given:
            values = {"Se": work.scope().given("Se", given["Se"], "given")}
        else:
            values = endurance.endurance_limit(strengths["Sut"], section, axial_only, given, work)
        work.heading("Fatigue stresses")
        factors, named = fatigue_stress.notch_factors(
            notch, found, strengths.get("Sut") if self.is_steel else None, work
        )
        if station is None:
            assert cycle is not None
            for name, factor, stresses in (("Kf", "Kt", "sx"), ("Kfs", "Kts", "txy")):
                unset = notch is not None and name not in notch.given and getattr(found, factor) is None
                work.warn(
                    f"the notch has no {factor} or {name}, so 1 is used",
                    where=unset and any(each.startswith(stresses) for each in cycle),
                )
            parts = fatigue_stress.from_stresses(cycle, factors, work)
        else:
            # Se is estimated for bending, so the axial part of a mixed cycle is raised instead.
            mixed = "Se" not in given and "kc" not in given and np.logical_not(axial_only)
            parts = fatigue_stress.from_loads(
                station, cycle, factors, np.where(mixed, endurance.AXIAL_LOAD_FACTOR, 1.0)[()], work
            )
            parts = (
                fatigue_stress.with_pressure(parts, station.section, pressure, work) if pressure else parts
            )
            values |= {"x": station.x, "P": station.loads.P, "M": station.loads.M, "T": abs(station.loads.T)}
        return (
            strengths
            | values
            | named
            | fatigue_stress.von_mises(parts, bool(found and found.hole_edge), work)
        )

    def _shortest_life(self, work: Working) -> Quantity:
        return self._at_worst(
            lambda values: si(values["wear"]), partial(fatigue_lines.life, self.rule), work, brief=True
        )[0]["life"]

    def _warn_of_life(self, fields: Values) -> None:
        limited = (si(fields["n"]) < 1) | ("life" in self.given)
        if not np.any(limited):
            return
        life = si(fatigue_lines.life(self.rule, fields, self.given, Working().scope(**fields))["life"])
        self.work.warn(
            "the life is under 1000 cycles, outside the range of the S-N line; it is given as 0",
            where=life == 0,
        )
        if "f" not in self.given:
            self.work.warn(
                "the S-N line is an estimate for steel",
                "give f=",
                where=limited & (self.family not in ("", "steel")),
            )
            self.work.warn(
                "f is not known above Sut = 1400 MPa; its value there is used",
                "give f=",
                where=limited & (si(fields["Sut"]) > 1.4e9),
            )
            if not self.family:
                self.work.assume("the S-N line is that of a steel")

    def _warn_of_shear(self, fields: Values) -> None:
        if self.survey is None or self.cycle is not None or "shear" in self.given:
            return
        for station in self.survey.worst(fatigue_stress.transverse_shear, convex=True):
            alternating, mean = station.pick((fields["alternating"], fields["mean"]))
            self.work.about(station.rows).warn(
                "transverse shear, which fatigue leaves out, is larger here than the stresses it counts",
                "check the shear separately, then write shear=none",
                where=fatigue_stress.transverse_shear(station) > si(alternating) + si(mean),
            )


def _axial_only(cycle: Values) -> Numbers:
    others = sum(np.abs(si(value)) for name, value in cycle.items() if name in ("Ma", "Ta"))
    return (others == 0) & (si(cycle["Pa"]) > 0) if "Pa" in cycle and not is_zero(cycle["Pa"]) else False


def _assess(name: str, part: Part, given: Arguments, work: Working) -> Verdict:
    return _Fatigue(name, part, given, work).assess()


CRITERIA = tuple(
    Criterion(
        name=name,
        title=rule.title,
        parameters=_PARAMETERS,
        assess=partial(_assess, name),
        help=(
            f"Fatigue by the {rule.title} line, on von Mises stresses. Fields: "
            "n n_yield Se ka kb kc kd ke Kf Kfs Kfa alternating mean peak life."
        ),
        formula=f"1/n = {rule.usage.replace('Sf', 'Se')}; n_yield = Sy/peak",
        example=f'material "AISI 1045 CD"; shaft d=30mm; load M=150Nm, T=100Nm; check {name} finish=machined',
    )
    for name, rule in LINES.items()
)
