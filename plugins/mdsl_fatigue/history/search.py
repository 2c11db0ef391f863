"""The search of a part under a history for its worst points: along it, and round each section."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np

from mdsl.plugin import (
    Arguments,
    CriticalSectionSearch,
    Cycle,
    Instants,
    Part,
    Q,
    Quantity,
    Resultants,
    Site,
    Station,
    Stress,
    Text,
    Working,
    refusal,
    si,
    take,
)
from mdsl_fatigue.doubts import LeftOut
from mdsl_fatigue.history.points import (
    PerUnit,
    PointHistory,
    SectionHistory,
    coordinates,
    given_stresses,
    without_zeros,
)
from mdsl_fatigue.history.signed_stress import Tensor, as_stress
from mdsl_fatigue.strength.at_site import AXIAL_NOTE, Alternation
from mdsl_fatigue.strength.material import checked_material
from mdsl_fatigue.stress.components import NORMAL, SHEAR
from mdsl_fatigue.stress.sites import (
    require_one_point,
    require_stress_alone,
    section_search_of,
    sites_of_stress,
)

# How severe a point is by each measure, by name. Each grows about as the stress does.
Rating = Callable[[PointHistory], Mapping[str, float]]

# The steps in which an edge is sampled: a circle bent in one plane or in two, and any other edge.
_ROUND_STEPS, _SKEW_STEPS, _EDGE_STEPS = 4, 24, 4
# The steps along a stretch under a distributed load, and under only an estimate of the part's own weight.
_CURVED_STEPS, _WEIGHED_STEPS = 8, 2
# A sample this near the worst is refined, by halving its step this many times.
_NEARLY_WORST, _HALVINGS = 0.95, 6
# A later point must be worse by this share to be named.
_TIE = 1e-9


class Spot(NamedTuple):
    """The point at `t` along an edge of the section at `x`."""

    site: Site
    x: float = 0.0
    edge: int = 0
    t: float = 0.0


class Worst(NamedTuple):
    spot: Spot
    severity: float


class HistorySearch:
    """A part whose rows are instants. Warnings of missing or unused data go on `work` at once."""

    def __init__(
        self, criterion: str, against: str, part: Part, given: Arguments, instants: Instants, work: Working
    ):
        self.part, self.given, self.instants = part, given, instants
        if part.cycle is not None:
            help = "give the loads at each instant with load, or the stresses with stress"
            raise refusal("the history says how the loads vary, so it cannot go into a cycle", help)
        self.strengths = checked_material(criterion, against, part.material, [given], work)
        self.section_search: CriticalSectionSearch | None = None
        if part.stress is None:
            part.need_section(criterion)
            part.need_loads(criterion)
            # The instants at which a variable is least or greatest show which loads each notch bears.
            extremes = [take(part, int(each)) for each in instants.extremes]
            self.section_search = section_search_of(extremes, given, work, join_sites=False)
            self._sites = [*self.section_search.sites()]
        else:
            require_stress_alone(part, given)
            require_one_point(part, given)
            sizes = as_stress({name: np.abs(each).max() for name, each in self._stresses.items()})
            self._sites = [*sites_of_stress(part, [Cycle(sizes, Stress())], work)]

    @cached_property
    def _stresses(self) -> Tensor:
        components = {name: si(getattr(self.part.stress, name)) for name in NORMAL + SHEAR}
        return without_zeros(components, self.instants.length)

    def steps_along(self, site: Site) -> int:
        """With one step, the loads are linear in x and only the site's ends are examined."""
        part = self.part
        if site.cell is None or not part.beam.curved[site.cell].any():
            return 1
        is_only_weighed = part.weighing_density is not None and not part.distributed_loads
        return _WEIGHED_STEPS if is_only_weighed else _CURVED_STEPS

    def _places(self, site: Site) -> list[float]:
        return [*dict.fromkeys(np.linspace(site.start, site.end, self.steps_along(site) + 1).tolist())]

    def loads_at(self, site: Site, x: float) -> Resultants:
        """The internal loads at every instant."""
        if site.cell is None:
            return self.part.resultants or Resultants()
        return self.part.beam.loads_at(np.array(site.cell), np.arange(self.instants.length), x)

    def sections(self) -> Iterator[tuple[Site, Resultants]]:
        """Each section that is examined, with its loads. A stress that is given has none."""
        for site in self._sites if self.section_search else ():
            yield from ((site, self.loads_at(site, x)) for x in self._places(site))

    def section_history(self, site: Site, x: float, work: Working) -> SectionHistory:
        assert site.section is not None
        loads, pressure = self.loads_at(site, x), self.part.pressure
        site.section.warn_of_sharp_corners(work, np.any(si(loads.T)))
        ranges = Resultants(**{name: _range(getattr(loads, name)) for name in ("P", "T", "My", "Mz")})
        of_pressure = si(_range(pressure.inside) + _range(pressure.outside)) if pressure else 0.0
        (strength,) = self.strengths.at(site, [Alternation.of_loads(ranges, of_pressure)], [self.given], work)
        if strength.axial_factor != 1:
            work.given("kax", strength.axial_factor, AXIAL_NOTE)
        return SectionHistory(site.section.carrying(loads), loads, pressure, self.instants.length, strength)

    def history_at(self, spot: Spot, work: Working) -> PointHistory:
        """The history at one point, with the place and the largest loads among its values."""
        if self.section_search is None:
            ranges = as_stress({name: np.ptp(each) for name, each in self._stresses.items()})
            (strength,) = self.strengths.at(spot.site, [Alternation.of_stresses(ranges)], [self.given], work)
            return given_stresses(self._stresses, strength.effect, strength.values)
        section = self.section_history(spot.site, spot.x, work)
        point, loads = section.section.points(spot.edge, np.float64(spot.t)), section.loads
        thrust = np.ravel(si(loads.P))
        place = {
            "x": Q(spot.x, "m"),
            **coordinates(section.section, point),
            "P": Q(thrust[np.abs(thrust).argmax()], "N"),
            "M": Q(np.max(si(loads.M)), "N*m"),
            "T": Q(np.abs(si(loads.T)).max(), "N*m"),
        }
        history = section.at(section.per_unit(spot.edge, spot.t))
        return replace(history, values=history.values | place)

    def place(self, spot: Spot) -> Text | None:
        site = spot.site
        if self.section_search is None or site.section is None:
            return None
        return self.section_search.place(Station(Q(spot.x, "m"), Resultants(), site.section, site.notch))

    def worst(self, rate: Rating, puts_in: LeftOut | None = None) -> dict[str, Worst]:
        """The worst point by each measure of `rate`."""
        return worst_of(self.at_each_section(rate, puts_in))

    def at_each_section(self, rate: Rating, puts_in: LeftOut | None = None) -> list[dict[str, Worst]]:
        """For each section that is examined, in order of x: its worst point by each measure."""
        if self.section_search is None:
            spots = map(Spot, self._sites)
            return [_named(spot, rate(self.history_at(spot, Working()))) for spot in spots]
        rater = _Rater(self, rate, puts_in)
        places = [(site, x) for site in self._sites for x in self._places(site)]
        places.sort(key=lambda each: each[1])
        sampled = [[*map(rater.rated, rater.samples(site, x))] for site, x in places]
        worst_points = [*map(worst_of, sampled)]
        for name, (_, most) in worst_of(worst_points).items():
            for index, samples in enumerate(sampled):
                # Opposite sides of a section are often nearly as bad, so every peak is refined.
                for peak in _peaks([each[name] for each in samples], _NEARLY_WORST * most):
                    worst_points[index] = worst_of([worst_points[index], {name: rater.refined(name, peak)}])
        return worst_points


def _range(value: Quantity) -> Quantity:
    return Q(np.ptp(value.magnitude), value.units)


def _peaks(samples: Sequence[Worst], least: float) -> Iterator[Worst]:
    """The samples above `least` that are worse than the one before on their edge, and as bad as the next."""
    for _, group in groupby(samples, lambda each: each.spot.edge):
        on_edge = list(group)
        severities = [-np.inf, *(each.severity for each in on_edge), -np.inf]
        for before, sample, after in zip(severities, on_edge, severities[2:], strict=False):
            if sample.severity > max(before, least) and sample.severity >= after:
                yield sample


def worst_of(worst_points: Sequence[Mapping[str, Worst]]) -> dict[str, Worst]:
    """The worst of these points by each measure. A tie goes to the first."""
    worst = dict(worst_points[0])
    for other in worst_points[1:]:
        worst |= {
            name: each for name, each in other.items() if each.severity > worst[name].severity * (1 + _TIE)
        }
    return worst


def _named(spot: Spot, severities: Mapping[str, float]) -> dict[str, Worst]:
    return {name: Worst(spot, severity) for name, severity in severities.items()}


class _Rater:
    """Rates points, each different history once. It holds the loads of only one section at a time."""

    def __init__(self, search: HistorySearch, rate: Rating, puts_in: LeftOut | None):
        self._search, self._rate, self._puts_in = search, rate, puts_in
        self._rated: dict[tuple[Site, float, PerUnit], Mapping[str, float]] = {}
        self._section = lru_cache(maxsize=1)(self._section_at)

    def _section_at(self, site: Site, x: float) -> SectionHistory:
        return replace(self._search.section_history(site, x, Working()), puts_in=self._puts_in)

    def _is_round(self, site: Site) -> bool:
        """Whether t runs round a circle, as the direction of a shear force does on any section."""
        is_circle = site.section is not None and site.section.diameter is not None
        return is_circle or self._puts_in is LeftOut.TRANSVERSE_SHEAR

    def _steps(self, site: Site, x: float) -> int:
        history = self._section(site, x)
        if not self._is_round(site):
            return _EDGE_STEPS if history.section.edges > 2 else _SKEW_STEPS
        return _SKEW_STEPS if history.is_bent_both_ways else _ROUND_STEPS

    def samples(self, site: Site, x: float) -> Iterator[Spot]:
        history, steps = self._section(site, x), self._steps(site, x)
        # Without pressure, the bore of a tube is nowhere worse than its outside.
        for edge in range(1 if self._is_round(site) and not history.pressure else history.section.edges):
            yield from (Spot(site, x, edge, step / steps) for step in range(steps + 1))

    def rated(self, spot: Spot) -> dict[str, Worst]:
        history = self._section(spot.site, spot.x)
        unit = history.per_unit(spot.edge, spot.t)
        key = (spot.site, spot.x, unit)
        if key not in self._rated:
            self._rated[key] = self._rate(history.at(unit))
        return _named(spot, self._rated[key])

    def refined(self, name: str, worst: Worst) -> Worst:
        """The worst point near a sample: round the section, and along a stretch whose loads are curved."""
        site = worst.spot.site
        steps = self._steps(site, worst.spot.x)
        is_circle = self._is_round(site)
        across = 0.0 if is_circle and steps == _ROUND_STEPS else 1 / steps
        steps_along = self._search.steps_along(site)
        along = (site.end - site.start) / steps_along if steps_along > 1 else 0.0
        for halving in range(1, _HALVINGS + 1):
            for dx, dt in ((0, across), (0, -across), (along, 0), (-along, 0)):
                if dx or dt:
                    x, t = worst.spot.x + dx / 2**halving, worst.spot.t + dt / 2**halving
                    spot = worst.spot._replace(
                        x=min(max(x, site.start), site.end), t=t % 1 if is_circle else min(max(t, 0), 1)
                    )
                    worst = worst_of([{name: worst}, {name: self.rated(spot)[name]}])[name]
        return worst
