"""Shoulder fillets and U-grooves, on round and flat bars."""

from dataclasses import replace
from typing import Any

import numpy as np

from mdsl.plugin import (
    SAME_SIZE,
    Arguments,
    Concentration,
    Floats,
    Mask,
    NotchType,
    Numbers,
    Q,
    Quantity,
    Section,
    Working,
    refusal,
    require,
    si,
)
from mdsl_notches import coefficients, finite_elements
from mdsl_notches.bars import LOADS, cut_to, depth_of, size

_SOURCE = "Kt of fillets and grooves: Pilkey's fits to Peterson's Stress Concentration Factors"
_SLACK = 1 + SAME_SIZE
# A shoulder's D may differ from its step by this share, as a rounded inch size does.
_MATCHES_STEP = 0.002


def _coefficient(a: float, b: float, c: float) -> str:
    return f"{a} + {b}*sqrt(y) + {c}*y".replace("+ -", "- ")


def _at_end(fit: coefficients.Range, x: Floats) -> Numbers:
    """The factor at the sharp end of one range of a fit."""
    _, y, terms = fit
    factor: Numbers = sum((a + b * y**0.5 + c * y) * x**power for power, (a, b, c) in enumerate(terms))
    return np.maximum(factor, 1)


def _fitted(
    name: str, ranges: tuple[coefficients.Range, ...], ratio: Floats, x: Floats, work: Working
) -> Quantity:
    """A factor from its fit, with h/r held inside the fit's range."""
    work.let(y=np.clip(ratio, ranges[0][0], ranges[-1][1])[()])
    blunt = ratio <= ranges[0][1] * _SLACK
    for index in range(4):
        work.either(
            f"C{index + 1}", blunt, *(_coefficient(*each[2][index]) for each in (ranges[0], ranges[-1]))
        )
    # Where two ranges do not quite meet, the sharper one must not start below the end of the blunter.
    least = np.where(blunt, 1.0, _at_end(ranges[0], x))[()]
    work.let(Kleast=least)
    fit = "C1 + C2*x + C3*x^2 + C4*x^3"
    floor = "1" if np.all(blunt) else "Kleast"
    return work.step(name, f"max({fit}, {floor})", LOADS.get(name, "at the end of the fit"))


def _factors(
    fits: coefficients.Fits, big: Quantity, small: Quantity, section: Section, radius: Quantity, work: Working
) -> Concentration:
    work.cite(_SOURCE)
    depth = work.step("h", "(D - d)/2", "depth", D=big, d=small)
    ratio, spread = si(work.step("y", "h/r")), si(big) / si(small)
    x = si(work.step("x", "2*h/D"))
    most = fits["Kt"][-1][1]
    require(
        ratio <= most * _SLACK,
        "the notch is too sharp for the fit: h/r = {y}, and the fit ends at {most}",
        "use a larger radius r, or give the factors yourself: notch Kt=, Kts=",
        y=ratio, most=most,
    )  # fmt: skip
    factors: dict[str, Any] = {}
    held, blunter = {}, []
    for name, ranges in fits.items():
        beyond = ratio > ranges[-1][1] * _SLACK
        factors[name] = _fitted("Kfit" if np.any(beyond) else name, ranges, ratio, x, work)
        if np.any(beyond):
            factors[name] = _sharp_shoulder_in_torsion(beyond, spread, si(radius) / si(small), work)
        start, end = ranges[0][:2]
        held[name] = Q(np.minimum(si(radius), si(depth) / start), "m")
        at_end: dict[str, Any] = {name: Q(np.where(ratio > end, _at_end(ranges[0], x), 1.0)[()])}
        blunter.append(Concentration(radius=Q(si(depth) / end, "m"), **at_end))
    flat = section.diameter is None
    charted = Concentration(
        radius=radius, held_radius=held, blunter=tuple(blunter), in_plane_only=flat, **factors
    )
    return _with_doubts(charted, fits, ratio, spread, section)


def _with_doubts(
    concentration: Concentration, fits: coefficients.Fits, ratio: Floats, spread: Floats, section: Section
) -> Concentration:
    for least in sorted({ranges[0][0] for ranges in fits.values()}):
        concentration = concentration.doubting(
            "h/r = {y} is below the range of the fit, which starts at {least}; its end value is used, "
            "which is on the safe side",
            where=ratio * _SLACK < least,
            topic="below-fit-range",
            factors=[name for name, ranges in fits.items() if ranges[0][0] == least],
            y=ratio,
            least=least,
        )
    if "Kts" in fits:
        concentration = concentration.doubting(
            "h/r = {y} is beyond the range of the torsion fit, which ends at 4; "
            "Kts is the larger of its end value and Norton's fit",
            where=ratio > fits["Kts"][-1][1] * _SLACK,
            topic="beyond-torsion-fit",
            factors=["Kts"],
            y=ratio,
        )
    concentration = concentration.doubting(
        "D/d = {spread} is beyond the range, up to 2, in which the fit was compared with others",
        where=spread > 2 * _SLACK,
        topic="beyond-compared-range",
        spread=spread,
    )
    return concentration.doubting(
        "the fit is for a solid bar; on a tube it is only an estimate",
        where=section.bore is not None and si(section.bore) > 0,
        topic="fit-for-solid-bar",
    )


def _with_closer(
    charted: Concentration, tables: dict[str, finite_elements.Table], big: Quantity, small: Quantity
) -> Concentration:
    assert charted.radius is not None
    closer: dict[str, Any] = {}
    for name, table in tables.items():
        estimate = finite_elements.factor(table, si(big) / si(small), si(charted.radius) / si(small))
        closer[f"closer_{name}"] = Q(estimate)
    return replace(charted, **closer)


def _sharp_shoulder_in_torsion(beyond: Mask, spread: Floats, sharpness: Floats, work: Working) -> Quantity:
    """Past h/r = 4 the fit runs wild. Norton's alone would make Kts fall as the fillet gets sharper."""
    rows = coefficients.NORTON_SHOULDER_TORSION
    known = [row[0] for row in rows]
    shares = (np.interp(spread, known, np.eye(len(rows))[index]) for index in range(len(rows)))
    norton = sum(share * a * sharpness**b for share, (_, a, b) in zip(shares, rows, strict=True))
    work.given("KNorton", norton, "Norton's fit")
    work.cite("Kts of a sharp shoulder: Norton, Machine Design, power-law fits")
    return work.either("Kts", beyond, "max(Kfit, KNorton)", "Kfit", "torsion")


def _shoulder(given: Arguments, section: Section, larger: Section | None, work: Working) -> Concentration:
    small, flat = depth_of(section, "shoulder"), section.diameter is None
    if "D" not in given and larger is None:
        raise refusal(
            "there is no step here, so the shoulder needs D, the larger size", "give D=, or put x at a step"
        )
    big = given["D"] if "D" in given or larger is None else depth_of(larger, "shoulder")
    require(
        si(big) > si(small) * _SLACK,
        "the shoulder does not fit: D = {D} must be larger than the bar's {d}",
        D=big,
        d=small,
    )
    if "D" in given and larger is not None:
        step = 2 * larger.cy
        work.warn(
            "the shoulder has D = {D}, but the step there is to {step}; the factors are for D",
            "leave D out, and it is taken from the step",
            where=np.abs(si(big) / si(step) - 1) > _MATCHES_STEP,
            topic="shoulder-differs-from-step",
            D=big,
            step=step,
        )
    fits = coefficients.FLAT_SHOULDER if flat else coefficients.ROUND_SHOULDER
    concentration = _factors(fits, big, small, section, given["r"], work)
    return concentration if flat else _with_closer(concentration, finite_elements.SHOULDER, big, small)


def _groove(given: Arguments, section: Section, _: Section | None, work: Working) -> Concentration:
    big, flat = depth_of(section, "groove"), section.diameter is None
    root = cut_to(section, given["d"], work)
    fits = coefficients.FLAT_GROOVE if flat else coefficients.ROUND_GROOVE
    concentration = replace(_factors(fits, big, given["d"], section, given["r"], work), section=root)
    return concentration if flat else _with_closer(concentration, finite_elements.GROOVE, big, given["d"])


_FORM = "K = C1 + C2*x + C3*x^2 + C4*x^3, with x = (D - d)/D and each C a function of (D - d)/(2*r)"
SHOULDER = NotchType(
    name="shoulder",
    aliases=("fillet",),
    concentration=_shoulder,
    offers_closer=True,
    formula=_FORM,
    help="A fillet up to a larger size. On a rect it acts on h.",
    parameters=(
        size("D", "larger size; at a step, that of the step", required=False),
        size("r", "fillet radius"),
    ),
    example="shaft d=40mm; notch shoulder D=60mm, r=4mm",
)
GROOVE = NotchType(
    name="groove", concentration=_groove, offers_closer=True, formula=_FORM,
    help="A U-groove round a bar, or a pair of U-notches in the h of a rect.",
    parameters=(size("d", "size at the root"), size("r", "root radius")),
    example="shaft d=25mm; notch groove d=22mm, r=1mm",
)  # fmt: skip
