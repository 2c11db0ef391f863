"""Estimates of the stresses that a fatigue check leaves out. They give warnings, and never the answer."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from mdsl.plugin import (
    Arguments,
    Condition,
    Factors,
    Floats,
    Mask,
    MissingProperty,
    Numbers,
    Pressure,
    Q,
    Quantity,
    Section,
    Station,
    Survey,
    Working,
    among,
    is_trial,
    merge_fields,
    si,
    turns_to_fail,
    unless_missing,
)
from mdsl_fatigue.strength.mean_stress import Values
from mdsl_fatigue.strength.notch_factors import NotchEffect
from mdsl_fatigue.stress.components import largest_loads
from mdsl_fatigue.swings.duty import Swing
from mdsl_fatigue.swings.search import Estimate, Measure, Search
from mdsl_fatigue.swings.stresses import BarStresses, with_pressure
from mdsl_fatigue.swings.verdict import FIRST_CYCLE

# An alternating stress under this share of the mean counts as none.
_NEGLIGIBLE = 1e-9


@dataclass(frozen=True)
class Omissions:
    """One fatigue check, whose n is a field of `safety`."""

    search: Search
    safety: Measure
    work: Working

    def warn(self, fields: Values) -> None:
        """Warn in the rows that pass, and would fail with an estimate of something that is left out."""
        if is_trial(self.work):
            return
        margin = least_n(fields) / self._required
        self._warn_if_steady(fields, margin)
        survey, duty = self.search.survey, self.search.duty
        if survey is None or duty.stated:
            return
        if "shear" not in self._given:
            self._warn_if_only_sheared(survey, fields)
            how = "reverses as the shaft turns" if duty.rotating else "swings with the loads"
            with unless_missing("transverse shear", self.work):
                self._warn_if_it_fails(
                    Estimate(_transverse_shear, at_neutral_axis=True),
                    margin,
                    f"fatigue leaves out transverse shear, which {how}",
                    "check the shear separately, then write shear=none",
                )
        if survey.part.pressure and survey.part.notches:
            self.work.assume("Kf is not applied to the stresses from pressure")
            self._warn_if_it_fails(
                Estimate(_pressure_at_notch),
                margin,
                "the notch raises the stresses from pressure too, which is left out",
                "move the notch off the part under pressure, or thicken the wall",
            )

    @property
    def _given(self) -> Arguments:
        return self.search.duty.arguments[0]

    @property
    def _required(self) -> Floats:
        return si(self._given.get("n", 1.0))

    def _warn_if_it_fails(self, estimate: Estimate, margin: Floats, cause: str, help: str) -> None:
        survey = self.search.survey
        assert survey is not None
        if not np.any(turns_to_fail(margin, 0.0)):
            return

        def with_yield(swings: Sequence[Values], arguments: Sequence[Arguments], work: Working) -> Values:
            yielding = FIRST_CYCLE.finish(swings, arguments, work) if "Sy" in swings[0] else {}
            return self.safety.finish(swings, arguments, work) | yielding

        either = Measure(with_yield, lambda fields: 1 / least_n(fields))

        def usage(station: Station) -> Floats:
            return either.severity(self.search.at(station, either, estimate))

        for station in survey.worst(usage, convex=True):
            with among(station.rows):
                n = 1 / usage(station)
            self.work.about(station.rows).warn_of_omission(
                f"{cause}: with it, n is about {{n}}, which fails",
                help,
                where=turns_to_fail(station.pick(margin), n / station.pick(self._required)),
                n=n,
            )

    def _warn_if_only_sheared(self, survey: Survey, fields: Values) -> None:
        unstressed = np.isinf(si(fields["n"]))
        if np.any(unstressed):
            self.work.warn_of_omission(
                "n is infinite only because fatigue leaves out transverse shear",
                "check the shear separately, then write shear=none",
                where=unstressed & np.logical_not(self._is_unbent(survey)),
            )

    def _is_unbent(self, survey: Survey) -> Condition:
        """The rows in which no section has a bending moment or a shear force that turning would reverse."""

        def bending(station: Station) -> Floats:
            loads = largest_loads(station)
            shear = 0.0 if "shear" in self._given else si(loads["V"])
            return si(loads["M"]) + shear * station.section.scale_along("y")

        pieces = [(each.rows, {"most": Q(bending(each))}) for each in survey.worst(bending, convex=True)]
        most = merge_fields(pieces, survey.part.rows)["most"]
        unbent: Mask = si(most() if callable(most) else most) == 0
        return unbent

    def _warn_if_steady(self, fields: Values, margin: Floats) -> None:
        """A steady stress gives a static answer, which misleads if the load is in truth repeated."""
        survey, duty = self.search.survey, self.search.duty
        cycle = duty.cases[0].part.cycle
        if cycle is not None and cycle.states_amplitude:
            return
        steady = si(fields["alternating"]) <= _NEGLIGIBLE * si(fields["mean"])
        if survey and duty.rotating and not duty.stated and np.any(steady):
            steady = steady & self._is_unbent(survey)
        if not np.any(steady):
            return
        self.work.assume("where no stress alternates, n is for a steady load")
        with np.errstate(divide="ignore"):
            n = np.divide(si(fields["Sf"]), si(fields["mean"]))
        self.work.warn_of_omission(
            "nothing alternates, so n is for a steady load: if it reverses, n is about {n}, which fails",
            "give the loads that vary with cycle or between=; for a steady load, use a static check",
            where=steady & turns_to_fail(margin, n / self._required),
            n=n,
        )


def least_n(values: Values) -> Floats:
    return np.minimum(si(values["n"]), si(values.get("n_yield", values["n"])))


def _transverse_shear(
    stresses: BarStresses, swing: Swing, section: Section, effect: NotchEffect
) -> BarStresses:
    """Transverse shear peaks where the bending stress passes zero, and adds to the torsion there."""
    stresses, (amplitude, mean) = stresses.by_size(), swing.cycle.loads
    stresses = stresses._replace(
        ta=Q(si(stresses.ta) + _largest_shear(section, amplitude.V, effect.amplitude.factors), "Pa"),
        tm=Q(si(stresses.tm) + _largest_shear(section, mean.V, effect.mean.factors), "Pa"),
    )
    return with_pressure(stresses, section, swing, Working())


def _largest_shear(section: Section, shear_force: Quantity, k: Factors) -> Numbers:
    force = si(shear_force)
    if not np.any(force):
        return 0.0
    # At the surface it acts on a notch as torsional shear does.
    at_notch = np.maximum(k.torsion, k.shear)
    if section.diameter is None:
        on_lines: Floats = at_notch * force * _shear_per_force(section)
        return on_lines
    outer, inner = si(section.diameter) / 2, 0.0 if section.bore is None else si(section.bore) / 2
    outside = (outer**2 + outer * inner + inner**2) / 3
    # The theory of elasticity, with Poisson's ratio 0.3, gives more at a bore than VQ/(Ib) does.
    at_bore = np.where(inner > 0, (7.2 * outer**2 + 3.2 * inner**2) / 10.4, 0.0)
    largest: Floats = force / si(section.Iz) * np.maximum(at_notch * outside, k.shear * at_bore)
    return largest


def _shear_per_force(section: Section) -> Numbers:
    """The largest on the section's lines, for a force along either axis; 2/A if the section gives none."""
    if not section.has_shape:
        raise MissingProperty("the section was given no outline")
    largest: Numbers = 0.0
    for line in range(section.lines):
        for t in np.linspace(0, 1, 5):
            points = section.points(line, t + np.zeros(np.shape(si(section.A))))
            for shear in (points.shear_y, points.shear_z):
                stress = 2 / si(section.A) if shear is None else np.hypot(si(shear[0]), si(shear[1]))
                largest = np.maximum(largest, stress)
    return largest


def _pressure_at_notch(
    stresses: BarStresses, swing: Swing, section: Section, effect: NotchEffect
) -> BarStresses:
    """A notch lies on the outside, so its largest factor acts on the stresses from pressure there."""

    def raised(pressure: Pressure | None, k: Factors) -> Pressure | None:
        factor = np.maximum(np.maximum(k.axial, k.bending_z), k.torsion)
        return pressure and replace(
            pressure, inside=pressure.inside * factor, outside=pressure.outside * factor
        )

    swing = replace(
        swing,
        pressure_amplitude=raised(swing.pressure_amplitude, effect.amplitude.factors),
        pressure_mean=raised(swing.pressure_mean, effect.mean.factors),
    )
    return with_pressure(stresses, section, swing, Working(), at_bore=False)
