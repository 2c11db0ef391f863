"""The fatigue notch factors, and what they act on."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from mdsl.plugin import Concentration, Factors, Notch, Numbers, Q, Quantity, Working, si
from mdsl_fatigue.strength.endurance import sensitivity

# For each load: its field of `Factors`, its fatigue factor, and that factor's symbol on the net section.
_LOADS = {
    "bending_z": ("Kf", "Kb"),
    "bending_y": ("Kf", "Kby"),
    "torsion": ("Kfs", "Ks"),
    "axial": ("Kfa", "Ka"),
}


@dataclass(frozen=True)
class Multipliers:
    """What multiplies the nominal amplitudes, or the nominal means. `named` holds Kf, Kfs and Kfa."""

    factors: Factors
    named: Mapping[str, Quantity]
    suffix: str = ""

    def times(self, load: str, work: Working) -> str:
        """The start of a term for this field of `Factors`, such as "Kf*". Its symbol is defined on `work`."""
        value, (name, on_net) = getattr(self.factors, load), _LOADS[load]
        if np.all(value == 1):
            return ""
        if np.array_equal(value, si(self.named[name])):
            work.let(**{name: value})
            return f"{name}*"
        work.given(on_net + self.suffix, value, "the notch factor that acts here, with the net section")
        return f"{on_net}{self.suffix}*"


@dataclass(frozen=True)
class NotchEffect:
    """How a notch enters the stresses. With `on_endurance`, its factors divide Se instead."""

    amplitude: Multipliers
    mean: Multipliers
    on_endurance: Factors | None = None
    hole_edge: bool = False

    def lowered(self, limit: Quantity, amplitudes: Mapping[str, Numbers], work: Working) -> Quantity:
        """Se over the largest factor of the loads that alternate. `amplitudes` is by field of `Factors`."""
        if self.on_endurance is None:
            return limit
        largest: Numbers = 0.0
        for load, amplitude in amplitudes.items():
            largest = np.maximum(largest, getattr(self.on_endurance, load) * np.not_equal(amplitude, 0))
        largest = np.where(largest > 0, largest, self.on_endurance.bending_z)[()]
        work = work.scope(Se=limit)
        work.given("Ke", largest, "the largest notch factor of the loads that alternate")
        return work.step("Se", "Se/Ke", "endurance limit at the notch")


def notch_effect(
    notch: Notch | None,
    concentration: Concentration | None,
    steel: Quantity | None,
    method: str,
    work: Working,
) -> NotchEffect:
    """`method` is a word of the argument `notch`. `steel` is Sut, if the material is one."""
    if notch is None or concentration is None:
        plain = Multipliers(Factors(), dict.fromkeys(("Kf", "Kfs", "Kfa"), Q(1)))
        return NotchEffect(plain, plain)
    named = _fatigue_factors(notch, concentration, steel, work)
    raised = Multipliers(concentration.factors(*named.values()), named)
    nominal = Multipliers(concentration.factors(None, None, None), named, "_net")
    if method == "endurance":
        work.assume("Kf divides Se alone, so the mean and peak stresses are nominal")
        on_endurance = raised.factors.combined(nominal.factors, np.divide)
        return NotchEffect(nominal, nominal, on_endurance, concentration.hole_edge)
    if method == "alternating":
        work.assume("Kf acts on the amplitude alone, so the mean stress is nominal")
    return NotchEffect(raised, raised if method == "both" else nominal, None, concentration.hole_edge)


def _fatigue_factors(
    notch: Notch, concentration: Concentration, steel: Quantity | None, work: Working
) -> dict[str, Quantity]:
    """Kf, Kfs and Kfa."""
    given, work = notch.given, work.scope(concentration)
    factors = {}
    # q and qs as last found, with the radius of each, so that the working shows each once.
    known: dict[str, tuple[Quantity | None, Quantity]] = {}
    for symbol, stated, theoretical, q in (
        ("Kf", "Kf", "Kt", "q"),
        ("Kfs", "Kfs", "Kts", "qs"),
        ("Kfa", "Kf", "Kta", "q"),
    ):
        if stated in given or getattr(concentration, theoretical) is None:
            if stated in given:
                note = "given" if symbol == stated else f"the given {stated} stands for it"
                factors[symbol] = work.given(symbol, given[stated], note)
            else:
                factors[symbol] = Q(1)
            continue
        radius = concentration.held_radius.get(theoretical, concentration.radius)
        if q in given:
            known[q] = radius, (given[q] if q in known else work.given(q, given[q], "given"))
        elif q not in known or not _same_radius(known[q][0], radius):
            known[q] = radius, sensitivity(q, steel, radius, work)
        if theoretical == "Kta" and "Kt" in given and "Kta" not in given and notch.kind is None:
            work.given("Kta", given["Kt"], "the given Kt stands for it")
        factors[symbol] = work.step(
            symbol, f"1 + {q}*({theoretical} - 1)", "fatigue notch factor", **{q: known[q][1]}
        )
        for blunter in () if q in given else concentration.blunter:
            if (its_factor := getattr(blunter, theoretical)) is None:
                continue
            least = 1 + si(sensitivity(q, steel, blunter.radius, Working())) * (si(its_factor) - 1)
            if np.any(least > si(factors[symbol])):
                raised = np.maximum(least, si(factors[symbol]))
                factors[symbol] = work.given(symbol, raised, "no less than with a larger radius")
    return factors


def _same_radius(one: Quantity | None, other: Quantity | None) -> bool:
    return one is other or (one is not None and other is not None and np.array_equal(si(one), si(other)))
