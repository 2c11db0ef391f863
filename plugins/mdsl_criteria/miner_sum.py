"""Miner's sum at one place: its fields, its working, and each case's share."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mdsl.plugin import (
    SAME_SIZE,
    Arguments,
    Floats,
    Numbers,
    Q,
    Quantity,
    Table,
    Working,
    require,
    si,
)
from mdsl_criteria import damage, endurance, fatigue_charts, fatigue_check
from mdsl_criteria.damage import SNLine, Spectrum
from mdsl_criteria.fatigue_lines import Values
from mdsl_criteria.fatigue_tables import SHORTEST_LIFE

_ESTIMATED_KNEE = 1e6
# Damage is ranked within these bounds, so that a search along the shaft meets only finite numbers.
_LEAST_RANKED, _MOST_RANKED = 1e-100, 1e100


class _Blocks(NamedTuple):
    """The swings at one place as a spectrum, with the line that it is summed against."""

    spectrum: Spectrum
    line: SNLine
    ultimate: Numbers

    @property
    def stresses(self) -> Floats:
        return self.spectrum.reversed_stress(self.ultimate)


def cycles_of(given: Arguments, work: Working) -> Quantity:
    """One case's cycles in one duty."""
    if "cycles" in given:
        return work.given("cycles", given["cycles"], "given")
    return work.step("cycles", "speed*time/(2*pi)", "one to a turn", speed=given["speed"], time=given["time"])


def _slope(values: Values, given: Arguments, work: Working) -> Quantity:
    """The exponent of the S-N line, which is put on `work` as k, with the knee."""
    if "slope" in given:
        work.given("knee", given["knee"], "given")
        return work.given("k", given["slope"], "given")
    short = endurance.short_life_strength(values["Sut"], values["Se"], given, work)
    require(si(short) > si(values["Se"]), "Se is above the strength at 1000 cycles, so there is no S-N line")
    work.given("knee", _ESTIMATED_KNEE, "cycles at Se")
    return work.step("k", "3/log10(S3/Se)", "exponent of the S-N line")


def line_at(values: Values, given: Arguments, work: Working) -> SNLine:
    """The S-N line for the Se and Sut of one place."""
    slope, knee = si(_slope(values, given, work)), si(given.get("knee", _ESTIMATED_KNEE))
    return SNLine(
        si(values["Se"]), knee, slope, given["rule"], None if "slope" in given else si(values["Sut"])
    )


def rank(total: Numbers, stresses: Floats, line: SNLine) -> Floats:
    """Largest at the place with the most damage; among those with none, where a block is nearest to Se."""
    nearness = np.minimum((stresses / line.limit).max(axis=0), 1)
    ranked = np.minimum(total, _MOST_RANKED) + _LEAST_RANKED * nearness
    like_a_stress: Floats = ranked ** (1 / np.min(np.atleast_1d(line.slope), axis=0))
    return like_a_stress


def _blocks(swings: Sequence[Values], arguments: Sequence[Arguments], with_changes: bool = False) -> _Blocks:
    """`with_changes` says that the last swing is that from case to case, which comes once in each duty."""
    given, slopes = arguments[0], [si(_slope(swings[0], arguments[0], Working()))]
    for before, values in pairwise(swings):
        slopes.append(slopes[-1] if values["Se"] is before["Se"] else si(_slope(values, given, Working())))
    counts: list[Numbers] = [si(cycles_of(each, Working())) for each in arguments]
    if with_changes:
        # Where no case's own amplitude is exceeded, the change is one of its cycles and is counted already.
        widest = si(fatigue_check.largest(swings[:-1], "alternating"))
        counts[-1] = np.where(si(swings[-1]["alternating"]) > widest * (1 + SAME_SIZE), 1.0, 0.0)
    columns = [[si(each[name]) for each in swings] for name in ("alternating", "mean", "Se")]
    columns += [[count * si(given["repeats"]) for count in counts], slopes]
    ultimate, knee = si(swings[0]["Sut"]), si(given.get("knee", _ESTIMATED_KNEE))
    everything = (ultimate, knee, si(given["limit"]), *(value for column in columns for value in column))
    shape = np.broadcast_shapes(*map(np.shape, everything))
    amplitude, mean, limit, count, slope = (
        np.array([np.broadcast_to(value, shape) for value in column], dtype=float) for column in columns
    )
    line = SNLine(limit, knee, slope, given["rule"], None if "slope" in given else ultimate)
    return _Blocks(Spectrum(amplitude, mean, count), line, ultimate)


def _summary(swings: Sequence[Values], blocks: _Blocks) -> Values:
    """The largest stresses and the lowest Se of any case, and the damage that they do together."""
    stresses = {name: fatigue_check.largest(swings, name) for name in ("alternating", "mean", "peak")}
    total = damage.damages(*blocks).sum(axis=0)
    return swings[0] | stresses | {"Se": Q(np.min(blocks.line.limit, axis=0), "Pa"), "damage": Q(total)}


def safety_fields(
    swings: Sequence[Values], arguments: Sequence[Arguments], work: Working, with_changes: bool = False
) -> Values:
    """With n, and Sf: the reversed stress that would last all the cycles."""
    blocks, allowed = _blocks(swings, arguments, with_changes), si(arguments[0]["limit"])
    work.heading("Factor of safety, where it is least")
    n = work.given(
        "n", damage.load_factor(*blocks, allowed)[()], "factor on the loads at which damage = limit"
    )
    strength = blocks.line.strength(blocks.spectrum.count.sum(axis=0) / allowed).min(axis=0)
    return _summary(swings, blocks) | {"n": n, "Sf": Q(strength, "Pa")}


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
        mean=Q(highest_mean, "Pa"),
        Sut=Q(ultimate, "Pa"),
    )
    is_short = line.life(spectrum.reversed_stress(ultimate)) < SHORTEST_LIFE
    work.warn(
        f"a {block} has a life of under 1000 cycles, where the S-N line is only a rough guide",
        "lower that stress, or check it by a strain-life method",
        where=(is_short & counted & (spectrum.mean < ultimate)).any(axis=0),
    )


def damage_fields(
    names: Sequence[str], swings: Sequence[Values], arguments: Sequence[Arguments], work: Working
) -> Values:
    """With the life in duties, and a `rank` that is largest at the worst place. Each swing has a name."""
    blocks = _blocks(swings, arguments)
    fields = _summary(swings, blocks)
    warn_of_short_lives("case", *blocks, work)
    if work.recording:
        _show_sum(names, swings, arguments, blocks, work)
    sheet = work.scope(**arguments[0], damage=fields["damage"])
    life = sheet.step("life", "repeats*limit/damage", "duties")
    return fields | {"life": life, "rank": Q(rank(si(fields["damage"]), blocks.stresses, blocks.line))}


def _show_sum(
    names: Sequence[str],
    swings: Sequence[Values],
    arguments: Sequence[Arguments],
    blocks: _Blocks,
    work: Working,
) -> None:
    line, lives, terms = blocks.line, blocks.line.life(blocks.stresses), list[str]()
    sheet = work.scope(repeats=arguments[0]["repeats"])
    for index, (name, values, given) in enumerate(zip(names, swings, arguments, strict=True)):
        sheet.let(**values)
        if index == 0 or si(values["Se"]) != si(swings[index - 1]["Se"]):
            work.heading("S-N line")
            _slope(values, given, sheet)
        work.heading("Damage in case {case}" if name else "Damage", case=name)
        cycles_of(given, sheet)
        stress, life = blocks.stresses[index], lives[index]
        if np.isfinite(stress):
            sheet.step("Srev", "alternating/(1 - mean/Sut)", "equivalent reversed stress, by Goodman")
        if not np.isfinite(stress) or np.isinf(life):
            sheet.given("N", life, "no damage is done" if life else "the mean stress reaches Sut")
        elif life < SHORTEST_LIFE and line.ultimate is not None:
            sheet.given("N", life, "on the line from Sut at one cycle to S3 at 1000")
        elif stress < si(values["Se"]) and line.rule == "haibach":
            sheet.step("N", "knee*(Se/Srev)^(2*k - 1)", "cycles to failure, by Haibach's line below Se")
        else:
            sheet.step("N", "knee*(Se/Srev)^k", "cycles to failure")
        if blocks.spectrum.count[index] > 0 and np.isfinite(life):
            terms.append(f"D{index + 1}")
            sheet.step(terms[-1], "repeats*cycles/N", "damage")
    work.heading("Miner's sum")
    sheet.step("damage", " + ".join(terms) or "0")
    work.chart(fatigue_charts.spectrum(line, blocks.stresses, blocks.spectrum.count))


def shares_table(names: Sequence[str], swings: Sequence[Values], arguments: Sequence[Arguments]) -> Table:
    blocks = _blocks(swings, arguments)
    parts, lives = damage.damages(*blocks), blocks.line.life(blocks.stresses)
    # Cases that break the part at once share the whole of the damage.
    weights = np.isinf(parts) if np.isinf(parts).any() else parts
    rows = [
        [
            name,
            Q(blocks.spectrum.count[index]),
            values["alternating"],
            values["mean"],
            Q(lives[index]),
            Q(parts[index]),
            Q(round(100 * weights[index] / weights.sum(), 2), "percent") if weights.any() else None,
        ]
        for index, (name, values) in enumerate(zip(names, swings, strict=True))
    ]
    columns = ["case", "cycles", "alternating", "mean", "N", "damage", "share"]
    return Table(columns, rows, "Damage by case", int(parts.argmax()) if parts.any() else None)
