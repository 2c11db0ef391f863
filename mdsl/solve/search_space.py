"""The unknown of a `solve`: the range that is searched, and its values in units and in words."""

from collections.abc import Sequence
from typing import Any, TypeVar

import numpy as np

from mdsl.arrays import Floats, Mask, Numbers
from mdsl.calculation.rows import count_rows, take
from mdsl.errors import Code, ScriptError
from mdsl.evaluation.pending import Unknown, known_parts, unknowns_in
from mdsl.mechanics.numerics.root_search import NO_TRIALS, Range, Trials
from mdsl.mechanics.numerics.stretches import Stretches
from mdsl.text import Text
from mdsl.units import kinds
from mdsl.units.registry import Q, Quantity, coherent_unit, has_offset
from mdsl.wording import listing

# The range that is searched for each kind of unknown, in SI.
_RANGES = {
    kinds.LENGTH: Range(1e-7, 1e3, 5),
    kinds.NUMBER: Range(1e-6, 1e9, 5),
    kinds.ANGLE: Range(1e-7, 2 * np.pi, 10),
}
_ANY_RANGE = Range(1e-9, 1e15, 3)
# An angle is as likely to matter at 350° as at 10°, so it is also tried in even steps.
_EVEN_ANGLES = np.radians(np.arange(5, 360, 5))
_MOST_STRETCHES_LISTED = 8
_DECIMALS_OF_A_DEGREE = 10

_PerRow = TypeVar("_PerRow", Floats, Mask)


class SearchSpace:
    """The one unknown that `values` wait for. `rows` is the length of their arrays, if they have any."""

    def __init__(self, values: Sequence[Any]):
        self.unknown = _only_unknown(values)
        self.name = self.unknown.name
        self._units = coherent_unit(self.unknown.units)[1]
        self._kind = kinds.kind_of(self._units) or kinds.FORCE
        self.range = _RANGES.get(self._kind, _ANY_RANGE)
        self.rows = count_rows(tuple(known_parts(values)))
        self.prefers_least = self._kind == kinds.LENGTH

    def even_steps(self, count: int) -> Trials:
        """What is tried in each of `count` rows besides the scan of the range."""
        if self._kind != kinds.ANGLE:
            return NO_TRIALS
        return Trials.from_table(np.arange(count), np.tile(_EVEN_ANGLES, (count, 1)))

    def per_row(self, values: _PerRow) -> _PerRow:
        """The array if the script has rows, and otherwise its only entry."""
        return take(values, None if self.rows else 0)

    def as_tried(self, values: Numbers) -> Quantity:
        """Values in SI as a trial has them, to the last digit."""
        value: Quantity = Q(values, self._units).to(self.unknown.units)
        return value

    def quantity(self, values: Numbers) -> Quantity:
        """Values in SI, in the unknown's own unit."""
        value = self.as_tried(values)
        if has_offset(value.units):
            # Coming from kelvin leaves noise in the last digits, which would show at 0 °C.
            return Q(np.round(value.magnitude, _DECIMALS_OF_A_DEGREE) + 0.0, value.units)
        return value

    def listed(self, stretches: Stretches) -> Text:
        """The stretches of one row, in words."""
        phrases = []
        ends: dict[str, Quantity] = {}
        for index, (low, high) in enumerate(zip(stretches.low, stretches.high, strict=True)):
            if index == _MOST_STRETCHES_LISTED:
                phrases.append(f"and {stretches.row.size - index} more")
                break
            ends |= {f"low{index}": self.quantity(low), f"high{index}": self.quantity(high)}
            if low == high:
                phrases.append(f"at {{low{index}}}")
            elif low <= self.range.low:
                phrases.append(f"up to {{high{index}}}")
            elif high >= self.range.high and self._kind != kinds.ANGLE:
                phrases.append(f"from {{low{index}}} up")
            else:
                phrases.append(f"from {{low{index}}} to {{high{index}}}")
        return Text(", ".join(phrases), ends)


def _only_unknown(values: Sequence[Any]) -> Unknown:
    unknowns = unknowns_in(values)
    if not unknowns:
        raise ScriptError(
            "solve has no unknown to find", "write ? for one argument, such as shaft d=?", code=Code.UNSOLVED
        )
    if len(unknowns) > 1:
        names = listing(f"{each.name} on line {each.span.line}" for each in unknowns[:5])
        raise ScriptError(
            f"solve finds one unknown, and here there are {len(unknowns)}: {names}", code=Code.UNSOLVED
        )
    return unknowns[0]
