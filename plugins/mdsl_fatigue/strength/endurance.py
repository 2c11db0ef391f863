"""Shigley's estimates for steel: the endurance limit, notch sensitivity and the S-N line.

Each fit is used in one system of units, so that an answer does not depend on those of the script.
"""

from collections.abc import Callable
from statistics import NormalDist

import numpy as np

from mdsl.plugin import (
    SAME_SIZE,
    Arguments,
    Condition,
    Mask,
    Material,
    Q,
    Quantity,
    Section,
    Working,
    refusal,
    require,
    si,
)

# a and b in ka = a Sut^b with Sut in MPa, for the 9th and the 11th edition. Smoothest first.
SURFACE = {
    "ground": ((1.58, -0.085), (1.38, -0.067)),
    "machined": ((4.51, -0.265), (3.04, -0.217)),
    "hotrolled": ((57.7, -0.718), (38.6, -0.650)),
    "forged": ((272, -0.995), (54.9, -0.758)),
}


FACTOR_MEANINGS = {"ka": "surface", "kb": "size", "kc": "load", "kd": "temperature", "ke": "reliability"}


SOURCE = "Fatigue estimates: Shigley's Mechanical Engineering Design, chapters 6 and 7"
AXIAL_LOAD_FACTOR = 0.85
UNITS = {"MPa": Q(1, "MPa"), "kpsi": Q(1, "ksi"), "mm": Q(1, "mm"), "inch": Q(1, "inch")}

# The root of Neuber's constant, and the largest Sut in kpsi that it holds for.
_NEUBER = {
    "q": ("0.246 - 3.08e-3*S + 1.51e-5*S^2 - 2.67e-8*S^3", 250),
    "qs": ("0.190 - 2.51e-3*S + 1.35e-5*S^2 - 2.67e-8*S^3", 220),
}
_STANDS_FOR = {"ka": "finish", "kd": "temperature", "ke": "reliability"}


def check_options(material: Material, given: Arguments, work: Working) -> None:
    """Refuse what would be dropped or guessed, and say what is assumed."""
    edition = si(given["edition"])
    require((edition == 9) | (edition == 11), "edition must be 9 or 11")
    if "Sut" not in material.values:
        work.warn(
            "with no Sut there is no S-N line, so f is not used",
            "give Sut=",
            where="f" in given,
            topic="f-unused",
        )
    for factor, source in _STANDS_FOR.items():
        if factor in given and source in given:
            raise refusal(f"give {factor} or {source}, not both")
    if "Se" in given:
        if unused := [name for name in ("Se0", *_STANDS_FOR.values(), *FACTOR_MEANINGS) if name in given]:
            raise refusal(
                f"Se is the finished endurance limit, so {unused[0]} would not be used",
                "leave one of them out",
            )
        work.warn(
            "Se is given and no S-N line is estimated, so edition is not used",
            where=_uses_ninth_edition(given)
            & ("f" in given or "slope" in given or "Sut" not in material.values),
            topic="edition-unused",
        )
    if material.family == "aluminium" and ("Se" in given or "Se0" in given) and "slope" not in given:
        work.warn(
            "aluminium has no endurance limit: Se holds only for the life it was measured at",
            topic="no-endurance-limit",
        )
    if "Se" in given:
        return
    if material.family not in ("", "steel") and "Se0" in given:
        work.warn(
            "the surface factor is an estimate for steel",
            "give ka=",
            where="finish" in given,
            topic="surface-factor-for-steel",
        )
    elif material.family not in ("", "steel"):
        why = (
            "has no endurance limit"
            if material.family == "aluminium"
            else "is not covered by the endurance limit estimate"
        )
        raise refusal(
            f"{{name}} ({{family}}) {why}",
            "give Se=, the fatigue strength at your life",
            name=material.name,
            family=material.family,
        )
    if "finish" not in given and "ka" not in given:
        if "Se0" in given:
            help = f"add finish={'|'.join(SURFACE)}, or ka=; or give the part's own limit as Se="
            raise refusal("Se0 needs finish, since it is the limit of a polished test bar", help)
        raise refusal(
            "fatigue needs Se, or a finish to estimate the endurance limit from",
            f"add finish={'|'.join(SURFACE)}",
        )
    if not material.family and assumes_steel(given):
        work.warn(
            "the estimate of Se assumes that the material is steel",
            "give Se=, or take a steel from the library",
            topic="steel-assumed",
        )
    work.cite(SOURCE)


def assumes_steel(given: Arguments) -> bool:
    """Whether the endurance limit rests on a fit to tests of steel."""
    return "Se" not in given and ("Se0" not in given or "finish" in given)


def _uses_ninth_edition(given: Arguments) -> Mask:
    """Which rows use the 9th edition's constants."""
    return np.equal(si(given["edition"]), 9)


def endurance_limit(
    strength: Quantity | None, section: Section | None, axial_only: Condition, given: Arguments, work: Working
) -> dict[str, Quantity]:
    """Se, and the factors that went into it. `strength` is Sut, which only the estimates need."""
    work = work.scope(Sut=strength, **UNITS)
    if "Se" in given:
        return {"Se": work.given("Se", given["Se"], "given")}
    if "Se0" in given:
        work.given("Se0", given["Se0"], "endurance limit of a test bar, given")
    else:
        work.step("Se0", "min(0.5*Sut, 700*MPa)", "endurance limit of a test bar")
    estimates: dict[str, Callable[[], Quantity]] = {
        "ka": lambda: _surface(strength, given, work),
        "kb": lambda: _size(section, axial_only, given, work),
        "kc": lambda: work.given("kc", np.where(axial_only, AXIAL_LOAD_FACTOR, 1.0)[()], "load factor"),
        "kd": lambda: _temperature(given, work),
        "ke": lambda: _reliability(given, work),
    }
    factors = {
        name: work.given(name, given[name], "given") if name in given else find()
        for name, find in estimates.items()
    }
    return factors | {"Se": work.step("Se", "ka*kb*kc*kd*ke*Se0", "endurance limit")}


def _surface(strength: Quantity | None, given: Arguments, work: Working) -> Quantity:
    finish, in_ninth = given["finish"], _uses_ninth_edition(given)

    def fitted(name: str, note: str, sheet: Working) -> Quantity:
        ninth, eleventh = (f"min({a}*(Sut/MPa)^({b}), 1)" for a, b in SURFACE[name])
        return sheet.either("ka", in_ninth, ninth, eleventh, note)

    factor = fitted(finish, f"surface factor, {finish}", work)
    # The fits cross in soft steels, where a rougher finish would otherwise come out better.
    finishes = list(SURFACE)
    for smoother in finishes[: finishes.index(finish)]:
        limit = si(fitted(smoother, "", Working().scope(Sut=strength, **UNITS)))
        if np.any(limit < si(factor)):
            factor = work.given("ka", np.minimum(limit, si(factor)), f"no better than {smoother}")
    return factor


def _size(section: Section | None, axial_only: Condition, given: Arguments, work: Working) -> Quantity:
    if np.all(axial_only):
        return work.given("kb", 1.0, "no size effect under axial load")
    if section is None:
        raise refusal("the size factor of the endurance limit needs a section", "give the shaft, or kb=")
    size = section.diameter
    if size is None and section.solved is not None:
        # An outline may be drawn at any angle, so it is taken as the rectangle with its radii of gyration.
        sizes = {"I1": section.I1, "I2": section.I2, "A": section.A}
        size = work.step("d", "0.808*sqrt(12*sqrt(I1*I2)/A)", "equivalent diameter", **sizes)
    elif size is None:
        if not (section.has("cy") and section.has("cz")):
            raise refusal("the size factor of the endurance limit needs cy and cz", "give them, or kb=")
        size = work.step("d", "0.808*sqrt(4*cy*cz)", "equivalent diameter", cy=section.cy, cz=section.cz)
    mm = np.where(axial_only, 7.62, si(size) * 1000)[()]
    require(
        mm <= 254 * (1 + SAME_SIZE),
        "d = {d} is beyond the range of the size factor, which ends at 254 mm",
        "give kb=",
        d=size,
    )
    least = np.where(_uses_ninth_edition(given), 2.79, 7.62)[()]
    work.warn(
        "d = {d} is below the range of the size factor; its value at 2.79 mm is used",
        where=(mm < least) & _uses_ninth_edition(given),
        topic="below-size-range",
        d=size,
    )
    work.let(d=Q(np.maximum(mm, least), "mm"))
    return work.either(
        "kb", mm <= 51 * (1 + SAME_SIZE), "(d/(7.62*mm))^(-0.107)", "1.51*(d/mm)^(-0.157)", "size factor"
    )


def _temperature(given: Arguments, work: Working) -> Quantity:
    if "temperature" not in given:
        return work.given("kd", 1.0, "room temperature")
    heat = given["temperature"]
    celsius = si(heat) - 273.15
    require(
        celsius <= 540,
        "{T} is beyond the range of the temperature factor, which ends at 540 °C",
        "give kd=",
        T=heat,
    )
    work.warn(
        "{T} is below the range of the temperature factor: 20 °C is used, "
        "and cold brittleness is not checked",
        where=celsius < 15,
        topic="below-temperature-range",
        T=heat,
    )
    work.warn(
        "at {T}, Sy and Sut fall and creep may set in; only Se is corrected",
        where=celsius > 250,
        topic="hot-strengths",
        T=heat,
    )
    celsius = np.maximum(celsius, 20)
    work.let(TF=celsius * 1.8 + 32, TC=celsius)
    if np.any(_uses_ninth_edition(given)):
        work.given("TF", celsius * 1.8 + 32, "temperature in °F")
    else:
        work.given("TC", celsius, "temperature in °C")
    return work.either(
        "kd",
        _uses_ninth_edition(given),
        "0.975 + 0.432e-3*TF - 0.115e-5*TF^2 + 0.104e-8*TF^3 - 0.595e-12*TF^4",
        "0.99 + 5.9e-4*TC - 2.1e-6*TC^2",
        "temperature factor",
    )


def _reliability(given: Arguments, work: Working) -> Quantity:
    if "reliability" not in given:
        work.assume("Se is for 50 % reliability")
        return work.given("ke", 1.0, "50 % reliability")
    levels, where = np.unique(si(given["reliability"]), return_inverse=True)
    quantiles = np.array([NormalDist().inv_cdf(each) for each in levels])
    quantile = quantiles[where].reshape(np.shape(si(given["reliability"])))[()]
    work.given("za", quantile, "normal quantile of the reliability")
    return work.step("ke", "1 - 0.08*za", "reliability factor")


def sensitivity(symbol: str, strength: Quantity | None, radius: Quantity | None, work: Working) -> Quantity:
    """q or qs by Neuber. `strength` is Sut of a steel, or None; with that or the radius unknown, q is 1."""
    if strength is None or radius is None:
        work.assume(
            "notch sensitivity is taken as 1 where the root radius, or that the material is steel, "
            "is not known"
        )
        return work.given(symbol, 1.0, "full notch sensitivity")
    text, most = _NEUBER[symbol]
    work = work.scope(Sut=strength, **UNITS)
    work.given("r", radius, "root radius")
    kpsi = si(work.step("S", "Sut/kpsi"))
    inside = (kpsi >= 49) & (kpsi <= most)
    work.warn(
        f"Sut = {{Sut}} is outside the range of Neuber's fit, so {symbol} = 1 is used",
        where=np.logical_not(inside),
        topic="beyond-neuber-range",
        Sut=strength,
    )
    work.cite(SOURCE)
    work.step("Neuber", text, "root of Neuber's constant, in root inches")
    return work.either(symbol, inside, "1/(1 + Neuber/sqrt(r/inch))", "1", "notch sensitivity")


def line_constants(strength: Quantity, limit: Quantity, given: Arguments, work: Working) -> Quantity:
    """Put a and b of the line Sf = a N^b on `work`, and give the strength at 1000 cycles."""
    short = short_life_strength(strength, limit, given, work)
    work.step("a", "S3^2/Se")
    work.step("b", "-log10(S3/Se)/3")
    return short


def short_life_strength(strength: Quantity, limit: Quantity, given: Arguments, work: Working) -> Quantity:
    """The strength at 1000 cycles, which is put on `work` as S3, with Sut and Se."""
    work.let(Sut=strength, Se=limit, **UNITS)
    if "f" in given:
        work.given("f", given["f"], "given")
    else:
        mpa = si(work.step("S", "min(Sut/MPa, 1400)"))
        ninth = "(S + 345)/S*2000^(-log10(2*(S + 345)/S)/log10(2e6))"
        if np.any(mpa >= 490):
            work.either("ffit", _uses_ninth_edition(given), ninth, "1.06 - 4.1e-4*S + 1.5e-7*S^2")
        work.either("f", mpa < 490, "0.9", "min(ffit, 0.9)")
    return work.step("S3", "f*Sut", "fatigue strength at 1000 cycles")
