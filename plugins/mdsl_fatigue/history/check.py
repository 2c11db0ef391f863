"""Fatigue over a history: Miner's sum of its rainflow cycles, or a line's verdict on its largest cycle."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial

import numpy as np

from mdsl.plugin import (
    Arguments,
    Chart,
    Instants,
    LoadCase,
    Part,
    PartDiagram,
    Q,
    Quantity,
    SafetyFactor,
    Table,
    Text,
    Verdict,
    Working,
    is_trial,
    is_zero,
    refusal,
    si,
    take,
)
from mdsl_fatigue.charts import spectrum as spectrum_chart
from mdsl_fatigue.doubts import LeftOut
from mdsl_fatigue.history import figures, warnings
from mdsl_fatigue.history.points import PointHistory
from mdsl_fatigue.history.search import HistorySearch, Rating, Worst, worst_of
from mdsl_fatigue.strength import damage, mean_stress, miner_line
from mdsl_fatigue.strength.damage import SNLine, Spectrum
from mdsl_fatigue.strength.material import first_cycle_yield, state_scope, warn_of_life
from mdsl_fatigue.strength.mean_stress import LINES, Values

_SHOWN = ("P", "M", "T", "y", "z", "alternating", "mean", "Se", "Sf", "Kf", "Kfs", "Kfa")
_SIGNED = "the von Mises stress has the sign of the largest principal stress; a compressive mean is zero"


class _Check:
    """One criterion's search. `rate` gives a point's "usage", which is 1/n, and may give other measures."""

    def __init__(self, search: HistorySearch, rate: Rating, work: Working):
        self.search, self._work = search, work
        if not is_trial(work):
            warnings.require_no_rotation(search, work)
        self._rate = lambda point: {**rate(point), "peak": float(si(point.largest_cycle["peak"]))}
        self._sections = search.at_each_section(self._rate)
        self.worst = worst_of(self._sections)

    def point(self, measure: str) -> PointHistory:
        """The history where this measure is worst, with its working and warnings."""
        point = self.search.history_at(self.worst[measure].spot, self._work)
        for name in ("y", "z"):
            if name in point.values:
                self._work.given(name, point.values[name], "the worst point")
        if not is_trial(self._work):
            spots = {each.spot for each in self.worst.values()} - {self.worst[measure].spot}
            others = [self.search.history_at(each, Working()) for each in spots]
            warnings.warn_of_turning([point, *others], self._work)
        for name, note in (("alternating", "half the largest range"), ("mean", "of the largest cycle")):
            self._work.given(name, point.largest_cycle[name], note)
        return point

    def verdict(
        self,
        measure: str,
        point: PointHistory,
        fields: Values,
        more: Mapping[str, Callable[[], Quantity]],
        shown: Sequence[str],
        tables: Sequence[Callable[[], Table]],
        charts: Sequence[Callable[[], Chart]],
    ) -> Verdict:
        """The verdict, with yield. It names the place where `measure` is worst."""
        search, work = self.search, self._work
        where, notes = search.place(self.worst[measure].spot), []
        fields = fields | {"peak": Q(self.worst["peak"].severity, "Pa")}
        if "Sy" in search.strengths.values:
            strength = search.strengths.values["Sy"]
            fields["n_yield"] = first_cycle_yield(strength, fields["peak"], "von Mises, at any instant", work)
        governing = "peak" if si(fields.get("n_yield", Q(np.inf))) < si(fields["n"]) else "usage"
        other = search.place(self.worst[governing].spot)
        if where and other and where.render("SI") != other.render("SI"):
            least = "n_yield" if governing == "peak" else "n"
            notes.append(Text(f"{least} is least at {{x}}", {"x": other}))
        details = warnings.HistoryDetails(fields["n"], search, self._least_n_with)
        if not is_trial(work) and details.bears("V"):
            work.assume("transverse shear is left out of the fatigue stresses")
        instants = search.instants
        work.assume(
            "the {count} instants of {source} repeat from their start",
            count=f"{instants.length:,}",
            source=instants.source,
        )
        work.assume(_SIGNED)
        state_scope(work)
        idle = {name: is_zero(fields.get(name, Q(0))) for name in ("P", "M", "T")}
        idle |= {"Kfa": idle["P"], "y": idle["M"], "z": idle["M"], "Sf": "life" not in search.given}
        return Verdict(
            fields["n"],
            {**fields, **more},
            tuple(name for name in (*_SHOWN, *shown) if not idle.get(name)),
            where,
            ("n_yield",) if "n_yield" in fields else (),
            tables=[*tables, *([self._places] if search.part.supports and "x" not in search.given else [])],
            notes=notes,
            figures=[*self._diagram(point), *charts],
            details=details,
        )

    def _diagram(self, point: PointHistory) -> list[PartDiagram]:
        """The part at the instant when the stress at `point` is largest."""
        if "x" not in point.values:
            return []
        instant = int(np.abs(point.signed.values).argmax())
        return [PartDiagram(take(self.search.part, instant), point.values["x"])]

    def _least_n_with(self, left_out: LeftOut) -> float:
        worst = self.search.worst(self._rate, left_out)
        yielding = worst["peak"].severity / float(si(self.search.strengths.values.get("Sy", Q(np.inf))))
        return _inverse(max(worst["usage"].severity, yielding))

    def _places(self) -> Table:
        """The worst point at each place that has a name, and the worst of all."""
        by_name: dict[str, tuple[Text, Worst]] = {}
        for point in sorted((each["usage"] for each in self._sections), key=lambda each: each.severity):
            place = self.search.place(point.spot)
            assert place is not None
            if point is self.worst["usage"] or (place.values["names"] and point.severity):
                by_name[Text("{x}", place.values).render("SI")] = place, point
        listed = sorted(by_name.values(), key=lambda each: each[1].spot.x)
        required = self.search.given["n"]
        rows = [
            [place.values["names"], place.values["x"], SafetyFactor(_inverse(point.severity), required)]
            for place, point in listed
        ]
        worst = int(np.argmax([point.severity for _, point in listed]))
        return Table(["place", "x", "n"], rows, "Critical places", worst, of_places=True)


def _inverse(usage: float) -> float:
    return 1 / usage if usage else np.inf


def by_largest_cycle(name: str, part: Part, given: Arguments, instants: Instants, work: Working) -> Verdict:
    line = LINES[name]

    def finished(finish: Callable[..., Values], point: PointHistory, work: Working) -> Values:
        values = point.values | point.largest_cycle
        return values | finish(line, values, given, work.scope(**values))

    def usage(point: PointHistory) -> dict[str, float]:
        return {"usage": _inverse(float(si(finished(mean_stress.safety, point, Working())["n"])))}

    def wear(point: PointHistory) -> dict[str, float]:
        return {"wear": float(si(finished(mean_stress.life, point, Working())["wear"]))}

    @cache
    def life() -> Quantity:
        spot = search.worst(wear)["wear"].spot
        return finished(mean_stress.life, search.history_at(spot, Working()), work)["life"]

    search = HistorySearch(name, line.against, part, given, instants, work)
    check = _Check(search, usage, work)
    point = check.point("usage")
    fields = finished(mean_stress.safety, point, work)
    has_life = "Sut" in search.strengths.values
    if has_life:
        if work.recording:
            life()
        warn_of_life(line, LoadCase("", part, given), fields, work)
    work.assume("only the history's largest cycle is judged, and life counts that cycle; miner sums them all")
    charts = [partial(figures.history, point.signed.values, instants)]
    return check.verdict("usage", point, fields, {"life": life} if has_life else {}, ("life",), [], charts)


def _spectrum(point: PointHistory, given: Arguments, work: Working) -> tuple[Spectrum, SNLine, float]:
    """The counted cycles of all repeats, the S-N line, and Sut."""
    amplitudes, means = point.counted
    counts = np.broadcast_to(si(given["repeats"]), len(amplitudes))
    line = miner_line.line_at(point.values, given, work)
    return Spectrum(amplitudes, means, counts), line, float(si(point.values["Sut"]))


def _damage_and_usage(given: Arguments, point: PointHistory) -> dict[str, float]:
    spectrum, line, ultimate = _spectrum(point, given, Working())
    total = damage.damages(spectrum, line, ultimate).sum()
    return {
        "usage": _inverse(float(damage.load_factor(spectrum, line, ultimate, si(given["limit"])))),
        "damage": float(miner_line.rank(total, spectrum.reversed_stress(ultimate), line)),
    }


def by_miner(part: Part, given: Arguments, instants: Instants, work: Working) -> Verdict:
    if counted := [name for name in ("cycles", "speed", "time") if name in given]:
        raise refusal(
            f"the cycles are counted in the history, so {counted[0]} would not be used",
            "leave it out; repeats= says how often the history must be borne",
        )
    miner_line.require_one_line(given)
    search = HistorySearch("miner", "Sut", part, given, instants, work)
    check = _Check(search, partial(_damage_and_usage, given), work)
    point = check.point("damage")
    work.heading("S-N line")
    spectrum, line, ultimate = _spectrum(point, given, work.scope(**point.values))
    stresses, damages = spectrum.reversed_stress(ultimate), damage.damages(spectrum, line, ultimate)
    work.heading("Miner's sum")
    sheet = work.scope(**given)
    cycles = sheet.given(
        "cycles", float(np.count_nonzero(spectrum.amplitude)), "closed by rainflow, in one repeat"
    )
    sheet.given("D1", damages.sum() / si(given["repeats"]), "sum of 1/N over those cycles")
    fields = point.values | point.largest_cycle | {"cycles": cycles}
    fields["damage"] = sheet.step("damage", "repeats*D1")
    fields["life"] = sheet.step("life", "limit/D1", "repeats of the history")
    work.heading("Factor of safety, where it is least")
    note = "factor on the loads at which damage = limit"
    fields["n"] = work.given("n", _inverse(check.worst["usage"].severity), note)
    miner_line.warn_of_short_lives("cycle", spectrum, line, ultimate, work)
    miner_line.state_rule(part.material, given, "repeats", work)
    work.cite("Rainflow counting: ASTM E1049, for a repeating history")

    def against_line() -> Chart:
        levels, counts = figures.steps_of_spectrum(stresses)
        return spectrum_chart(line, levels, counts * si(given["repeats"]))

    classes = cache(partial(figures.Classes.of, 2 * spectrum.amplitude, damages))
    charts: list[Callable[[], Chart]] = [partial(figures.history, point.signed.values, instants)]
    tables = []
    if si(cycles):
        charts += [against_line, lambda: classes().chart()]
        tables.append(lambda: classes().table())
    return check.verdict("damage", point, fields, {}, ("cycles", "damage", "life"), tables, charts)
