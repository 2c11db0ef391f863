"""The alternating, mean and peak von Mises stress of a swing, at a section or as given."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mdsl.plugin import (
    Indices,
    Numbers,
    Points,
    Q,
    Quantity,
    Resultants,
    Section,
    Stress,
    Working,
    count_rows,
    is_zero,
    lame,
    point_of_largest,
    si,
    take,
    torsion_modulus,
)
from mdsl_fatigue.strength.at_site import AXIAL_NOTE
from mdsl_fatigue.strength.notch_factors import Multipliers, NotchEffect
from mdsl_fatigue.stress.components import NORMAL, SHEAR, require_bar_stresses
from mdsl_fatigue.stress.unit_loads import per_moment, per_shear_force, per_torque
from mdsl_fatigue.swings.duty import Swing

NONE = Q(0, "Pa")
_MEANING = {
    "sa": "normal stress amplitude",
    "ta": "shear stress amplitude",
    "sm": "mean normal stress",
    "tm": "mean shear stress",
}
_LOAD_MEANING = {"M": "bending moment", "T": "torque", "P": "axial load"}


class BarStresses(NamedTuple):
    """Normal and shear stress, as amplitude and mean. Unless they are `signed`, none is negative."""

    sa: Quantity
    ta: Quantity
    sm: Quantity
    tm: Quantity
    signed: bool = False

    def by_size(self) -> "BarStresses":
        """With all in phase, and the means tensile."""
        return BarStresses(abs(self.sa), abs(self.ta), abs(self.sm), abs(self.tm)) if self.signed else self


def _sum(symbol: str, terms: list[str], work: Working) -> Quantity:
    if not terms:
        return work.given(symbol, NONE, _MEANING[symbol])
    return work.step(symbol, " + ".join(terms).replace("+ -", "- "), _MEANING[symbol])


def from_stresses(swing: Swing, effect: NotchEffect, work: Working) -> dict[str, Quantity]:
    """The von Mises stresses of a swing of stresses. Kf acts on the normal ones, and Kfs on the shears."""
    work, signed = work.scope(), swing.kind == "signed"
    present = [
        name
        for name in NORMAL + SHEAR
        if not all(is_zero(getattr(each, name)) for each in swing.cycle.stresses)
    ]
    beyond_bar = [name for name in present if name not in ("sx", "txy")]
    if effect.hole_edge:
        require_bar_stresses(present)

    def term(stress: Stress, name: str, end: str, k: Multipliers) -> list[str]:
        value = getattr(stress, name)
        if is_zero(value) and not beyond_bar:
            return []
        # The signs of several normal stresses always count, since von Mises takes their differences.
        if signed:
            work.let(**{f"{name}_{end}": value})
        else:
            work.given(
                f"{name}_{end}", value if beyond_bar and name in NORMAL else abs(value), "of the cycle"
            )
        return [k.times("bending_z" if name in NORMAL else "torsion", work) + f"{name}_{end}"]

    ends = [*zip(swing.cycle.stresses, "am", (effect.amplitude, effect.mean), strict=True)]
    if not beyond_bar:
        sa, ta, sm, tm = (
            _sum(name[0] + end, term(stress, name, end, k), work)
            for stress, end, k in ends
            for name in ("sx", "txy")
        )
        return von_mises(BarStresses(sa, ta, sm, tm, signed), effect.hole_edge, work)
    amplitude, mean = ({name: term(stress, name, end, k)[0] for name in present} for stress, end, k in ends)
    for symbol, sign in (("at_high", "+"), ("at_low", "-")):
        terms = {
            name: f"({mean[name]} {sign if signed or name in NORMAL else '+'} {amplitude[name]})"
            for name in present
        }
        work.step(symbol, _tensor_formula(terms), "von Mises at one end of the swing")
    return {
        "alternating": work.step("alternating", _tensor_formula(amplitude), "von Mises"),
        "mean": work.step("mean", _tensor_formula(mean), "von Mises"),
        "peak": work.step("peak", "max(at_high, at_low)"),
    }


def _tensor_formula(terms: Mapping[str, str]) -> str:
    """The von Mises stress of those components that have a term."""

    def squared(*names: str) -> str:
        """The square of a component, or of the difference of two."""
        present = [terms[name] for name in names if name in terms]
        stands_alone = len(present) == 1 and (present[0].isidentifier() or present[0].startswith("("))
        return f"{present[0]}^2" if stands_alone else f"({' - '.join(present)})^2"

    pairs = (("sx", "sy"), ("sy", "sz"), ("sz", "sx"))
    normal = [squared(*pair) for pair in pairs if terms.keys() & pair]
    shear = [f"3*{squared(name)}" for name in SHEAR if name in terms]
    halved = [f"({' + '.join(normal)})/2"] if normal else []
    return f"sqrt({' + '.join(halved + shear)})"


def from_loads(
    section: Section, swing: Swing, effect: NotchEffect, axial_factor: Numbers, work: Working, shown: bool
) -> BarStresses:
    """The stresses where bending is largest. `shown` says that the working has the swing's loads already."""
    work, rotating = work.scope(section), swing.kind == "rotating"
    amplitude, mean = swing.cycle.loads
    sizes = {
        f"{name[0]}{end}": abs(getattr(loads, name))
        for loads, end in ((amplitude, "a"), (mean, "m"))
        for name in ("Mz", "T", "P")
        if not is_zero(getattr(loads, name))
    }
    for name, size in sizes.items():
        what = "amplitude" if name[1] == "a" else "mean"
        (Working() if shown else work).given(name, size, f"{_LOAD_MEANING[name[0]]}, {what}")
    work.let(**sizes)
    _moduli(section, rotating, {name[0] for name in sizes}, work)

    def stresses(end: str, k: Multipliers) -> tuple[Quantity, Quantity]:
        normal, shear = [], []
        if f"M{end}" in sizes:
            turned = _about_either_axis(k) if rotating else k
            normal.append(f"{turned.times('bending_z', work)}M{end}/Z")
        if f"P{end}" in sizes:
            normal.append(_axial_term(end, k, axial_factor, work))
        if f"T{end}" in sizes:
            shear.append(f"{k.times('torsion', work)}T{end}/Zt")
        return _sum(f"s{end}", normal, work), _sum(f"t{end}", shear, work)

    return BarStresses(*stresses("a", effect.amplitude), *stresses("m", effect.mean))


def _about_either_axis(k: Multipliers) -> Multipliers:
    larger = np.maximum(k.factors.bending_z, k.factors.bending_y)
    return replace(k, factors=replace(k.factors, bending_z=larger))


def _axial_term(end: str, k: Multipliers, axial_factor: Numbers, work: Working) -> str:
    if end == "m" or np.all(axial_factor == 1):
        return f"{k.times('axial', work)}P{end}/A"
    work.given("kax", axial_factor, AXIAL_NOTE)
    return f"{k.times('axial', work)}Pa/(kax*A)"


def at_point(
    section: Section, point: Points, swing: Swing, effect: NotchEffect, axial_factor: Numbers, work: Working
) -> BarStresses:
    """The stresses at one point of a section that does not rotate, with their signs."""
    work = work.scope(section)
    work.given("y", point.y, "the worst point")
    work.given("z", point.z, "the worst point")
    twisted = not all(is_zero(each.T) for each in swing.cycle.loads)
    if twisted:
        with np.errstate(divide="ignore"):
            modulus = 1 / np.asarray(per_torque(section, point))
        work.given("Zt", Q(modulus, "m^3"), "torque for a unit of shear stress at that point")
    about_y, about_z = per_moment(section)

    def stresses(loads: Resultants, end: str, k: Multipliers) -> tuple[Quantity, Quantity]:
        work.let(**{name + end: getattr(loads, name) for name in ("P", "T", "My", "Mz")})
        normal = [] if is_zero(loads.P) else [_axial_term(end, k, 1.0, work)]
        if not is_zero(loads.My):
            normal.append(f"{k.times('bending_y', work)}My{end}*{about_y}")
        if not is_zero(loads.Mz):
            normal.append(f"-{k.times('bending_z', work)}Mz{end}*{about_z}")
        shear = [] if is_zero(loads.T) else [f"{k.times('torsion', work)}T{end}/Zt"]
        return _sum(f"s{end}", normal, work), _sum(f"t{end}", shear, work)

    amplitude, mean = swing.cycle.loads
    sa, ta = stresses(amplitude, "a", effect.amplitude)
    if not (is_zero(amplitude.P) or np.all(axial_factor == 1)):
        # Dividing the axial part itself would lower the amplitude where bending opposes it.
        work.given("kax", axial_factor, AXIAL_NOTE)
        work.given("sense", np.copysign(1.0, si(sa)), "the sign of sa")
        extra = f"sense*{effect.amplitude.times('axial', work)}abs(Pa)/A*(1/kax - 1)"
        sa = work.step("sa", f"sa + {extra}", "with the load factor")
    return BarStresses(sa, ta, *stresses(mean, "m", effect.mean), signed=True)


def _moduli(section: Section, rotating: bool, loads: set[str], work: Working) -> None:
    """The moduli for those of M and T that are among the `loads`."""
    circular, bent, twisted = section.diameter is not None, "M" in loads, "T" in loads
    if bent and is_zero(section.Iyz):
        work.step(
            "Z", "1/sqrt((cy/Iz)^2 + (cz/Iy)^2)" if rotating and not circular else "Iz/cy", "section modulus"
        )
    elif bent:
        work.given("Z", _unsymmetric_modulus(section, rotating), "section modulus, at the worst point")
    if twisted and circular:
        work.step("Zt", "J/cy", "section modulus in torsion")
    elif twisted:
        work.given("Zt", torsion_modulus(section), "section modulus in torsion")
        work.assume(
            "the largest bending and torsional stress are taken at one point, which is on the safe side"
        )


def _unsymmetric_modulus(section: Section, rotating: bool) -> Quantity:
    """The moment for a unit of stress: one about z, or with `rotating`, one about the worst axis."""

    def per_moment(points: Points, rows: Indices | None) -> Numbers:
        Iy, Iz, Iyz = map(si, take((section.Iy, section.Iz, section.Iyz), rows))
        y, z = si(points.y), si(points.z)
        stress: Numbers = np.hypot(Iy * y - Iyz * z, rotating * (Iz * z - Iyz * y)) / (Iy * Iz - Iyz**2)
        return stress

    worst = point_of_largest(section, per_moment, count_rows(section))
    # A row with no product of area keeps the modulus that it has by itself.
    symmetric = np.hypot(si(section.cy) / si(section.Iz), rotating * si(section.cz) / si(section.Iy))
    return Q(1 / np.where(si(section.Iyz) == 0, symmetric, per_moment(worst, None))[()], "m^3")


def with_transverse_shear(
    stresses: BarStresses, section: Section, swing: Swing, effect: NotchEffect
) -> BarStresses:
    """Add the peak of transverse shear to the torsion."""
    stresses = stresses.by_size()
    amplitude, mean = swing.cycle.loads

    def added(torsion: Quantity, force: Quantity, k: Multipliers) -> Quantity:
        return (
            torsion
            if is_zero(force)
            else Q(si(torsion) + si(force) * per_shear_force(section, k.factors), "Pa")
        )

    ta, tm = added(stresses.ta, amplitude.V, effect.amplitude), added(stresses.tm, mean.V, effect.mean)
    return stresses._replace(ta=ta, tm=tm)


def with_pressure(
    stresses: BarStresses, section: Section, swing: Swing, work: Working, *, at_bore: bool
) -> BarStresses:
    """Add the swing's pressure, as the normal and shear stress that give the same von Mises stress."""
    if swing.pressure_mean is None:
        return stresses
    steady = "pressure is steady, and its" if swing.pressure_amplitude is None else "the pressure's"
    work.assume(f"{steady} stress at the bore is added to the bending stress outside")
    sa, ta, sm, tm, _ = stresses.by_size()
    values = {"sa": sa, "ta": ta, "sm": sm, "tm": tm}
    for end, pressure in (("a", swing.pressure_amplitude), ("m", swing.pressure_mean)):
        if pressure is None:
            continue
        ends, hoop, radial = lame(section, pressure, at_bore, work)
        sheet = work.scope(**values, sends=ends, hoop=hoop, radial=radial)
        if not pressure.closed:
            values[f"s{end}"] = sheet.step(f"s{end}", f"s{end} + abs(sends)", "with open ends")
        values[f"t{end}"] = sheet.step(
            f"t{end}", f"sqrt(t{end}^2 + ((hoop - radial)/2)^2)", "with the pressure"
        )
    return BarStresses(values["sa"], values["ta"], values["sm"], values["tm"])


def von_mises(stresses: BarStresses, hole_edge: bool, work: Working) -> dict[str, Quantity]:
    work = work.scope(**stresses._asdict())
    form = "{size}/3 + 2*sqrt(({s}/3)^2 + {t}^2)" if hole_edge else "sqrt({s}^2 + 3*{t}^2)"
    how = "along the edge of the hole" if hole_edge else "von Mises"

    def text(s: str, t: str) -> str:
        return form.format(s=s, t=t, size=f"abs({s})" if stresses.signed else s)

    peak = text("(sa + sm)", "(ta + tm)")
    if stresses.signed:
        peak = f"max({peak}, {text('(sm - sa)', '(tm - ta)')})"
    texts = {"alternating": text("sa", "ta"), "mean": text("sm", "tm"), "peak": peak}
    return {name: work.step(name, each, how) for name, each in texts.items()}
