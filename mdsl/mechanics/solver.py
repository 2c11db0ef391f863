"""Finding the value of an unknown that just meets a requirement, in every row at once.

The margin (n over the n required) may have steps, turn back, and be undefined in places. So the whole
range is scanned first, and only then is the edge of the passing stretch closed in on.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from mdsl.units.registry import Numbers

# margin(values, rows): at least 1 where the value passes in that row, and NaN where it is not valid.
Margin = Callable[[Numbers, Numbers], Numbers]

_TOLERANCE = 1e-12
# Over a stretch this short with no step in it, the margin is a straight line.
_STRAIGHT = 1e-7
_EVEN = np.linspace(0, 1, 13)[1:-1, None]
_ROUND_A_GUESS = np.array([-8e-2, -1e-2, -1e-3, -2e-5, -1e-7, 0, 1e-7, 2e-5, 1e-3, 1e-2, 8e-2])[:, None]
_CLOSER_LOOK = np.linspace(-1, 1, 17)[:, None]
_DENSER = 24


class Solution(NamedTuple):
    """For each row. `exact` is NaN where there is no answer, and `best` then says how near it came.

    `at_least` says that larger values are the safe ones. `on_edge` says that the answer is where values
    stop being valid, and not where the margin is one. `other` is where failing starts again, or NaN.
    """

    exact: Numbers
    at_least: Numbers
    on_edge: Numbers
    other: Numbers
    best: Numbers
    best_at: Numbers


def solve(
    margin: Margin, count: int, low: float, high: float, per_decade: int, prefer_least: bool
) -> Solution:
    """`prefer_least` picks the lower end of a passing stretch that has two, as suits a size."""

    measure = partial(_measure, margin)
    samples = round(np.log10(high / low) * per_decade) + 1
    everyone = np.arange(count)
    logs = np.broadcast_to(np.linspace(np.log(low), np.log(high), samples)[:, None], (samples, count)).copy()
    margins = measure(logs, everyone)
    _look_closer(measure, logs, margins)

    passing, failing = margins >= 1, margins < 1
    index = np.arange(samples)[:, None]
    first = passing.argmax(axis=0)
    last = np.where(~passing & (index > first), index, samples).min(axis=0) - 1
    fails_below, fails_above = (failing & (index < first)).any(axis=0), (failing & (index > last)).any(axis=0)
    ends = []
    for inside, outside, fails, fails_opposite in (
        (first, first - 1, fails_below, fails_above),
        (last, last + 1, fails_above, fails_below),
    ):
        # Next to invalid values a failing stretch may hide, so look there if nothing fails elsewhere.
        rows = np.flatnonzero(
            passing.any(axis=0) & (outside >= 0) & (outside < samples) & (fails | ~fails_opposite)
        )
        edge, crossed = np.full(count, np.nan), np.zeros(count, dtype=bool)
        if rows.size:
            pair = (np.stack([inside[rows], outside[rows]]), rows)
            edge[rows], crossed[rows] = _close_in(measure, logs[pair], margins[pair], rows)
        ends.append((np.where(crossed | fails, np.exp(edge), np.nan), crossed))
    (lower, lower_crossed), (upper, upper_crossed) = ends
    at_least = ~np.isnan(lower) & (np.isnan(upper) | prefer_least)
    best = np.where(np.isnan(margins), -np.inf, margins).argmax(axis=0)
    return Solution(
        np.where(at_least, lower, upper),
        at_least,
        ~np.where(at_least, lower_crossed, upper_crossed),
        np.where(at_least, upper, lower),
        margins[best, everyone],
        np.exp(logs[best, everyone]),
    )


def crossing_beside(margin: Margin, passing: Numbers, rows: Numbers, at_least: Numbers) -> Numbers:
    """Where failing starts, within a factor of two of values that pass; NaN if it does not."""
    measure = partial(_measure, margin)
    logs = np.log([passing, passing * np.where(at_least, 0.5, 2)])
    margins, crossing = measure(logs, rows), np.full(rows.size, np.nan)
    if (found := (margins[0] >= 1) & (margins[1] < 1)).any():
        crossing[found] = np.exp(_close_in(measure, logs[:, found], margins[:, found], rows[found])[0])
    return crossing


def _measure(margin: Margin, logs: Numbers, rows: Numbers) -> Numbers:
    logs = np.broadcast_to(logs, (len(logs), rows.size))
    return margin(np.exp(logs).ravel(), np.tile(rows, len(logs))).reshape(logs.shape)


def _look_closer(measure: Margin, logs: Numbers, margins: Numbers) -> None:
    """Where no sample passes, seek a narrow stretch that does, and move the nearest sample into it."""
    spacing = logs[1, 0] - logs[0, 0]
    rows = np.flatnonzero(np.isnan(margins).all(axis=0))
    for shift in np.arange(1, _DENSER) * spacing / _DENSER:
        if not rows.size:
            break
        shifted = measure(logs[:, rows] + shift, rows)
        valid = ~np.isnan(shifted).all(axis=0)
        logs[:, rows[valid]] += shift
        margins[:, rows[valid]], rows = shifted[:, valid], rows[~valid]

    low, high = logs[0].copy(), logs[-1].copy()
    for zoom in range(7):
        rows = np.flatnonzero(~(margins >= 1).any(axis=0) & ~np.isnan(margins).all(axis=0))
        if not rows.size:
            return
        best, columns = np.nanargmax(margins[:, rows], axis=0), np.arange(rows.size)
        trials = np.clip(logs[best, rows] + _CLOSER_LOOK * 0.99 * spacing / 8**zoom, low[rows], high[rows])
        found = measure(trials, rows)
        better = np.nanargmax(found, axis=0)
        logs[best, rows], margins[best, rows] = trials[better, columns], found[better, columns]


def _close_in(measure: Margin, logs: Numbers, margins: Numbers, rows: Numbers) -> tuple[Numbers, Numbers]:
    """From a passing and a not passing value: the last that passes, and whether the next one fails."""
    smooth = np.ones(rows.size, dtype=bool)
    while True:
        width = logs[1] - logs[0]
        straight = (np.abs(width) < _STRAIGHT) & (margins[0] - margins[1] < 10 * _STRAIGHT)
        active = np.flatnonzero((np.abs(width) > _TOLERANCE) & ~straight)
        if not active.size:
            share = (margins[0] - 1 - _TOLERANCE / 10) / (margins[0] - margins[1])
            return logs[0] + width * np.where(straight, np.maximum(share, 0), 0), margins[1] < 1
        with np.errstate(all="ignore"):
            # Stress follows a power of most unknowns, so on logarithms a secant lands close.
            inside, outside = np.log(margins[:, active])
            guess = inside / (inside - outside)
        trusted = smooth[active] & np.isfinite(guess) & np.isfinite(outside)
        shares = np.where(trusted, np.clip(guess + _ROUND_A_GUESS, 1e-13, 1 - 1e-13), _EVEN)
        trials = logs[0, active] + shares * width[active]
        found = measure(trials, rows[active])
        trials = np.concatenate([logs[:1, active], trials, logs[1:, active]])
        found = np.concatenate([margins[:1, active], found, margins[1:, active]])
        stop = (found >= 1).argmin(axis=0)
        pair = (np.stack([stop - 1, stop]), np.arange(active.size))
        logs[:, active], margins[:, active] = trials[pair], found[pair]
        smooth[active] = ~trusted | (np.abs(logs[1, active] - logs[0, active]) < np.abs(width[active]) / 12)
