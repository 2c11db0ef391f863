"""What a fatigue check's load cases do to a section or a point: one swing, or one for each case."""

from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass, replace
from typing import Literal, TypeVar

from mdsl.plugin import (
    Arguments,
    Cycle,
    LoadCase,
    Part,
    Pressure,
    Q,
    Quantity,
    Resultants,
    Station,
    Stress,
    Working,
    is_zero,
    refusal,
    require,
    si,
)
from mdsl_fatigue.strength.at_site import Alternation
from mdsl_fatigue.stress.components import NORMAL, SHEAR, largest_of
from mdsl_fatigue.stress.sites import require_stress_alone

_LOADS = ("P", "Vy", "Vz", "T", "My", "Mz")
_PRESSURES = ("inside", "outside")

Swung = TypeVar("Swung", Resultants, Stress, Pressure)


@dataclass(frozen=True)
class Swing:
    """A cycle of loads or stresses, with the amplitude and mean of any pressure.

    `kind` says how its parts add. In a `rotating` one, the amplitude of Mz is the bending that turning
    reverses. In that and a `stated` one, all parts add by their sizes. In a `signed` one their signs count.
    """

    cycle: Cycle
    kind: Literal["rotating", "stated", "signed"]
    pressure_amplitude: Pressure | None = None
    pressure_mean: Pressure | None = None

    @property
    def alternation(self) -> Alternation:
        if self.cycle.of_stresses:
            return Alternation.of_stresses(self.cycle.stresses[0])
        pressure = self.pressure_amplitude
        across_wall = si(pressure.inside - pressure.outside) if pressure else 0.0
        return Alternation.of_loads(self.cycle.loads[0], across_wall)

    def without_bending(self) -> "Swing":
        amplitude, mean = (Resultants(each.P, each.Vy, each.Vz, each.T) for each in self.cycle.loads)
        return replace(self, cycle=Cycle(amplitude, mean))


@dataclass(frozen=True)
class Duty:
    """The cases of one check. With `between` two of them make one swing; otherwise each has its own.

    `with_changes` adds a last swing, over the whole range of the others.
    """

    cases: Sequence[LoadCase]
    between: bool
    rotating: bool
    with_changes: bool = False

    @staticmethod
    def of(criterion: str, cases: Sequence[LoadCase], work: Working) -> "Duty":
        """The duty, once its loads are known to be ones that fatigue can take."""
        given = cases[0].arguments
        duty = Duty(cases, "between" in given, given.get("rotating") != "no")
        if duty.between and len({each.name for each in cases}) != 2:
            raise refusal("between needs two different cases", "write between=[A, B]")
        for each in cases:
            duty._require_loads(criterion, each.part, given)
        if duty.stated:
            return duty
        if not duty.between:
            work.assume("the shaft rotates: bending is fully reversed, and the other loads are steady")
        elif duty.rotating and not duty.of_stresses:
            work.assume(
                "the shaft rotates: the larger bending moment is fully reversed, and the other loads swing"
            )
        return duty

    def _require_loads(self, criterion: str, part: Part, given: Arguments) -> None:
        if part.cycle is not None:
            _require_cycle_alone(criterion, part, part.cycle, given)
        elif part.stress is not None and not self.between:
            help = "write cycle sx_a=, sx_m=; or name two cases of the stress, with between=[A, B]"
            raise refusal(f"{criterion} needs a cycle, not a steady stress", help)
        elif part.stress is not None:
            require_stress_alone(part, given)
        elif not (self.rotating or self.between):
            help = "name the two cases that the loads swing between, with between=[A, B]; or give a cycle"
            raise refusal("with rotating=no, nothing makes these loads vary", help)
        else:
            part.need_section(criterion)
            part.need_loads(criterion)

    @property
    def stated(self) -> bool:
        """Whether the script gives the cycle itself."""
        return self.cases[0].part.cycle is not None

    @property
    def of_stresses(self) -> bool:
        """Whether the stresses at one point are given, and not the loads on a part."""
        part = self.cases[0].part
        return part.stress is not None or (part.cycle is not None and part.cycle.of_stresses)

    @property
    def arguments(self) -> list[Arguments]:
        """The arguments that go with each swing."""
        each = [case.arguments for case in self.cases[: 1 if self.between else None]]
        return [*each, each[0]] if self.with_changes else each

    @property
    def names(self) -> list[str]:
        return [each.name for each in self.cases]

    def loaded_parts(self) -> list[Part]:
        """Each case's part. The peak loads of a stated cycle stand in for it."""
        parts = [each.part for each in self.cases]
        if self.of_stresses:
            return parts
        return [
            part if part.cycle is None else replace(part, cycle=None, resultants=_peak_loads(part.cycle))
            for part in parts
        ]

    def at_point(self, work: Working) -> list[Swing]:
        """The swings of stresses that are given directly."""
        if not self.between:
            return self._completed(
                [Swing(c.part.cycle, "stated") for c in self.cases if c.part.cycle is not None]
            )
        first, second = (each.part.stress or Stress() for each in self.cases)
        self._heading(work)
        return [Swing(Cycle(*_halves(first, second, NORMAL + SHEAR, work, "_")), "signed")]

    def at_station(self, station: Station, work: Working) -> list[Swing]:
        """The swings of the loads on a section."""
        if self.stated:
            cycles = [station.pick(each.part.cycle) for each in self.cases]
            return self._completed([Swing(each, "stated") for each in cycles if each is not None])
        loads = (station.loads, *station.also)
        pressures = [station.pick(each.part.pressure) for each in self.cases]
        if self.between:
            return [self._between(loads, pressures, work)]
        return self._completed([*map(_rotating, loads, pressures)])

    def _heading(self, work: Working) -> None:
        first, second = (each.name for each in self.cases)
        work.heading("The swing between {first} (1) and {second} (2)", first=first, second=second)

    def _between(
        self, loads: Sequence[Resultants], pressures: Sequence[Pressure | None], work: Working
    ) -> Swing:
        self._heading(work)
        first, second = loads
        swung = ("P", "T") if self.rotating else ("P", "T", "My", "Mz")
        amplitude, mean = _halves(first, second, swung, work)
        if self.rotating:
            sheet = work.scope()
            sheet.given("M1", first.M)
            sheet.given("M2", second.M)
            moment = sheet.step("Ma", "max(M1, M2)", "the larger moment, reversed")
            amplitude = Resultants(amplitude.P, largest_of([first.V, second.V]), T=amplitude.T, Mz=moment)
            mean = Resultants(P=mean.P, T=mean.T)
        else:
            shear_a, shear_m = _halves(first, second, ("Vy", "Vz"), Working())
            amplitude = replace(amplitude, Vy=shear_a.Vy, Vz=shear_a.Vz)
            mean = replace(mean, Vy=shear_m.Vy, Vz=shear_m.Vz)
        swing = Swing(Cycle(amplitude, mean), "rotating" if self.rotating else "signed")
        if pressures[0] is None or pressures[1] is None:
            return swing
        varying, steady = _halves(pressures[0], pressures[1], _PRESSURES, work, "_")
        is_steady = is_zero(varying.inside) and is_zero(varying.outside)
        return replace(swing, pressure_amplitude=None if is_steady else varying, pressure_mean=steady)

    def _completed(self, swings: list[Swing]) -> list[Swing]:
        return [*swings, _whole_range(swings)] if self.with_changes else swings


def require_alike(cases: Sequence[LoadCase], may_differ: Container[str], help: str) -> None:
    """Refuse an argument that differs between the cases, unless it `may_differ`."""
    first, *others = cases
    for name, value in first.arguments.items():
        if name in may_differ or isinstance(value, str | tuple):
            continue
        for other in others:
            require(
                si(value) == si(other.arguments[name]),
                f"{name} must be the same in each case, but differs between {{one}} and {{other}}",
                help,
                one=first.name,
                other=other.name,
            )


def _require_cycle_alone(criterion: str, part: Part, cycle: Cycle, given: Arguments) -> None:
    if part.has_section_loads or part.stress is not None:
        raise refusal(
            "the part has a cycle and other loads too, and these would be dropped",
            "put all of them in the cycle, or write clear loads first",
        )
    if unread := cycle.names_beyond("P", "T", "Mz", *NORMAL, *SHEAR):
        raise refusal(
            f"{criterion} cannot take {unread[0]} in a cycle",
            "it takes axial load, torque and bending about z, or stresses",
        )
    if "between" in given or given.get("rotating") == "yes":
        unused = "between" if "between" in given else "rotating=yes"
        raise refusal(f"the cycle says how the loads vary, so {unused} would not be used", "leave one out")
    if not cycle.of_stresses:
        part.need_section(criterion)


def _peak_loads(cycle: Cycle) -> Resultants:
    amplitude, mean = cycle.loads
    return Resultants(
        P=Q(abs(si(amplitude.P)) + abs(si(mean.P)), "N"),
        T=Q(abs(si(amplitude.T)) + abs(si(mean.T)), "N*m"),
        Mz=Q(abs(si(amplitude.Mz)) + abs(si(mean.Mz)), "N*m"),
    )


def _rotating(loads: Resultants, pressure: Pressure | None) -> Swing:
    cycle = Cycle(Resultants(Vy=loads.V, Mz=loads.M), Resultants(P=loads.P, T=loads.T))
    return Swing(cycle, "rotating", pressure_mean=pressure)


def _halves(
    first: Swung, second: Swung, names: Sequence[str], work: Working, joint: str = ""
) -> tuple[Swung, Swung]:
    """The amplitude and mean of the named components. Any others are those of `first`."""
    amplitudes, means = {}, {}
    for name in names:
        one, other = getattr(first, name), getattr(second, name)
        if is_zero(one) and is_zero(other):
            continue
        sheet, stem = work.scope(), name + joint
        sheet.given(f"{stem}1", one)
        sheet.given(f"{stem}2", other)
        amplitudes[name] = sheet.step(f"{stem}a", f"({stem}2 - {stem}1)/2", "amplitude")
        means[name] = sheet.step(f"{stem}m", f"({stem}2 + {stem}1)/2", "mean")
    return _with(first, amplitudes), _with(first, means)


def _with(holder: Swung, values: dict[str, Quantity]) -> Swung:
    changed: Callable[..., Swung] = replace
    return changed(holder, **values)


def _whole_range(swings: Sequence[Swing]) -> Swing:
    """The swing from the least to the greatest value that each component has in any of `swings`."""

    def spanning(pairs: Sequence[tuple[Swung, Swung]], names: Sequence[str]) -> tuple[Swung, Swung]:
        def extreme(name: str, sign: int) -> Quantity:
            reach = largest_of([sign * getattr(m, name) + abs(getattr(a, name)) for a, m in pairs])
            return Q(sign * reach.magnitude, reach.units)

        low, high = (_with(pairs[0][1], {name: extreme(name, sign) for name in names}) for sign in (-1, 1))
        return _halves(low, high, names, Working())

    first = swings[0]
    if first.cycle.of_stresses:
        return Swing(Cycle(*spanning([each.cycle.stresses for each in swings], NORMAL + SHEAR)), first.kind)
    swing = Swing(Cycle(*spanning([each.cycle.loads for each in swings], _LOADS)), first.kind)
    steady = [(Pressure(), each.pressure_mean) for each in swings if each.pressure_mean]
    return Swing(swing.cycle, first.kind, *spanning(steady, _PRESSURES)) if steady else swing
