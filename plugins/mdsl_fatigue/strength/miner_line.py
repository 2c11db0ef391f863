"""The S-N line that Miner's rule sums against, whether over load cases or a history."""

import numpy as np

from mdsl.plugin import Arguments, Floats, Material, Numbers, Q, Quantity, Working, refusal, require, si
from mdsl_fatigue.strength import endurance
from mdsl_fatigue.strength.damage import SHORTEST_LIFE, SNLine, Spectrum
from mdsl_fatigue.strength.material import warn_of_estimated_line
from mdsl_fatigue.strength.mean_stress import Values

ESTIMATED_KNEE = 1e6
# Damage is ranked within these bounds, so that a search along the shaft meets only finite numbers.
_LEAST_RANKED, _MOST_RANKED = 1e-100, 1e100
_BELOW_SE = {
    "haibach": "below Se the S-N line's exponent is 2k - 1",
    "original": "no damage is done below Se",
    "elementary": "the S-N line runs straight on below Se",
}


def require_one_line(given: Arguments) -> None:
    """The S-N line is given whole, or else estimated."""
    line = [name for name in ("knee", "slope") if name in given]
    if line and (missing_one := next((each for each in ("Se", "knee", "slope") if each not in given), "")):
        raise refusal(f"{line[0]} needs {missing_one}, to give the S-N line", "give Se=, knee= and slope=")
    if line and "f" in given:
        raise refusal("knee and slope give the S-N line, so f would not be used", "leave f out")


def slope_of(values: Values, given: Arguments, work: Working) -> Quantity:
    """The exponent of the S-N line, which is put on `work` as k, with the knee."""
    if "slope" in given:
        work.given("knee", given["knee"], "given")
        return work.given("k", given["slope"], "given")
    short = endurance.short_life_strength(values["Sut"], values["Se"], given, work)
    require(si(short) > si(values["Se"]), "Se is above the strength at 1000 cycles, so there is no S-N line")
    work.given("knee", ESTIMATED_KNEE, "cycles at Se")
    return work.step("k", "3/log10(S3/Se)", "exponent of the S-N line")


def line_at(values: Values, given: Arguments, work: Working) -> SNLine:
    """The S-N line for the Se and Sut of one place."""
    slope, knee = si(slope_of(values, given, work)), si(given.get("knee", ESTIMATED_KNEE))
    return SNLine(
        si(values["Se"]), knee, slope, given["rule"], None if "slope" in given else si(values["Sut"])
    )


def rank(total: Numbers, stresses: Floats, line: SNLine) -> Floats:
    """Largest at the place with the most damage; among those with none, where a block is nearest to Se."""
    nearness = np.minimum((stresses / line.limit).max(axis=0), 1)
    ranked = np.minimum(total, _MOST_RANKED) + _LEAST_RANKED * nearness
    like_a_stress: Floats = ranked ** (1 / np.min(np.atleast_1d(line.slope), axis=0))
    return like_a_stress


def state_rule(material: Material, given: Arguments, life_in: str, work: Working) -> None:
    """Say what the sum rests on, and that its life counts `life_in`: duties or repeats."""
    if "slope" not in given:
        warn_of_estimated_line(material, given, np.True_, work)
    below = _BELOW_SE[given["rule"]]
    work.assume(f"damage adds by Miner's rule, in any order; {below}; life is in {life_in}")


def warn_of_short_lives(
    block: str, spectrum: Spectrum, line: SNLine, ultimate: Numbers, work: Working
) -> None:
    """`block` is what the spectrum is made of: a case or a cycle."""
    counted = spectrum.count > 0
    highest_mean = np.where(counted, spectrum.mean, 0.0).max(axis=0, initial=0.0)
    work.warn(
        f"a {block} has a mean stress of {{mean}}, which reaches Sut = {{Sut}}, "
        "so its damage is infinite however small its range",
        "lower the steady load or the notch's factors, or use a larger section or a stronger material",
        where=highest_mean >= ultimate,
        topic="mean-reaches-ultimate",
        mean=Q(highest_mean, "Pa"),
        Sut=Q(ultimate, "Pa"),
    )
    is_short = line.life(spectrum.reversed_stress(ultimate)) < SHORTEST_LIFE
    work.warn(
        f"a {block} has a life of under 1000 cycles, where the S-N line is only a rough guide",
        "lower that stress, or check it by a strain-life method",
        where=(is_short & counted & (spectrum.mean < ultimate)).any(axis=0),
        topic="short-life",
    )
