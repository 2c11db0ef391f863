"""Rainflow counting of a history that repeats, by ASTM E1049."""

from typing import NamedTuple

import numpy as np

from mdsl.plugin import Floats, Indices

# Once a pass over the array closes less than this share of the reversals, a stack is quicker.
_WORTH_A_PASS = 0.02


class Cycles(NamedTuple):
    """Closed cycles. For each, the indices of the two instants at which it turns."""

    one: Indices
    other: Indices

    def amplitudes(self, values: Floats) -> Floats:
        return np.abs(values[self.one] - values[self.other]) / 2

    def means(self, values: Floats) -> Floats:
        return (values[self.one] + values[self.other]) / 2


def reversals(values: Floats) -> Indices:
    """The instants at which one repeat turns, from the highest peak round to that peak again."""
    start = int(values.argmax())
    steps = np.diff(np.concatenate([values[start:], values[: start + 1]]))
    moving = np.flatnonzero(steps)
    if not moving.size:
        return np.array([start])
    rising = steps[moving] > 0
    turns = moving[1:][rising[1:] != rising[:-1]]
    instants: Indices = (np.concatenate([[0], turns, [0]]) + start) % len(values)
    return instants


def closed_cycles(values: Floats) -> Cycles:
    """The cycles of one repeat. Counted from the highest peak, all of them close, and no halves are left."""
    instants = reversals(values)
    closed = []
    while len(instants) > 3:
        first = _enclosed(np.abs(np.diff(values[instants])))
        if len(first) < _WORTH_A_PASS * len(instants):
            break
        closed.append(Cycles(instants[first], instants[first + 1]))
        remains = np.ones(len(instants), dtype=bool)
        remains[first] = remains[first + 1] = False
        instants = instants[remains]
    closed.append(_by_stack(values, instants))
    return Cycles(*map(np.concatenate, zip(*closed, strict=True)))


def _enclosed(ranges: Floats) -> Indices:
    """The ranges that neither neighbour is smaller than, and of which no two share a reversal."""
    inner = ranges[1:-1]
    enclosed: Indices = np.flatnonzero((inner <= ranges[:-2]) & (inner <= ranges[2:])) + 1
    follows = np.diff(enclosed, prepend=-1) == 1
    if not follows.any():
        return enclosed
    # Of a run of equal ranges, every other one closes.
    start_of_run = np.maximum.accumulate(np.where(follows, 0, enclosed))
    every_other: Indices = enclosed[(enclosed - start_of_run) % 2 == 0]
    return every_other


def _by_stack(values: Floats, instants: Indices) -> Cycles:
    levels: list[float] = values[instants].tolist()
    stack: list[int] = []
    pairs: list[int] = []
    for newest, level in enumerate(levels):
        while len(stack) > 1 and abs(level - levels[stack[-1]]) >= abs(levels[stack[-1]] - levels[stack[-2]]):
            pairs += (stack.pop(), stack.pop())
        stack.append(newest)
    closed = instants[np.array(pairs, dtype=np.intp)]
    return Cycles(closed[::2], closed[1::2])
