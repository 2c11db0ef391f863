"""Miner's sum at one place: its fields, its working, and each case's share."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mdsl.plugin import SAME_SIZE, Arguments, Floats, Numbers, Q, Quantity, Table, Working, si
from mdsl_fatigue import charts
from mdsl_fatigue.strength import damage
from mdsl_fatigue.strength.damage import SHORTEST_LIFE, SNLine, Spectrum
from mdsl_fatigue.strength.mean_stress import Values
from mdsl_fatigue.strength.miner_line import ESTIMATED_KNEE, rank, slope_of, warn_of_short_lives
from mdsl_fatigue.swings.verdict import largest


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


def _blocks(swings: Sequence[Values], arguments: Sequence[Arguments], with_changes: bool = False) -> _Blocks:
    """`with_changes` says that the last swing is that from case to case, which comes once in each duty."""
    given, slopes = arguments[0], [si(slope_of(swings[0], arguments[0], Working()))]
    for before, values in pairwise(swings):
        slopes.append(slopes[-1] if values["Se"] is before["Se"] else si(slope_of(values, given, Working())))
    counts: list[Numbers] = [si(cycles_of(each, Working())) for each in arguments]
    if with_changes:
        # Where no case's own amplitude is exceeded, the change is one of its cycles and is counted already.
        widest = si(largest(swings[:-1], "alternating"))
        counts[-1] = np.where(si(swings[-1]["alternating"]) > widest * (1 + SAME_SIZE), 1.0, 0.0)
    columns = [[si(each[name]) for each in swings] for name in ("alternating", "mean", "Se")]
    columns += [[count * si(given["repeats"]) for count in counts], slopes]
    ultimate, knee = si(swings[0]["Sut"]), si(given.get("knee", ESTIMATED_KNEE))
    everything = (ultimate, knee, si(given["limit"]), *(value for column in columns for value in column))
    shape = np.broadcast_shapes(*map(np.shape, everything))
    amplitude, mean, limit, count, slope = (
        np.array([np.broadcast_to(value, shape) for value in column], dtype=float) for column in columns
    )
    line = SNLine(limit, knee, slope, given["rule"], None if "slope" in given else ultimate)
    return _Blocks(Spectrum(amplitude, mean, count), line, ultimate)


def _summary(swings: Sequence[Values], blocks: _Blocks) -> Values:
    """The largest stresses and the lowest Se of any case, and the damage that they do together."""
    stresses = {name: largest(swings, name) for name in ("alternating", "mean", "peak")}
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
            slope_of(values, given, sheet)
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
    work.chart(charts.spectrum(line, blocks.stresses, blocks.spectrum.count))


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
