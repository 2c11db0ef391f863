"""Warning of handbook conversions, such as 9550 or pi/180, that real units make a second time."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from mdsl.errors import Diagnostic, Span, warning
from mdsl.evaluation import arithmetic
from mdsl.evaluation.origin import Evaluated
from mdsl.evaluation.temperature_reading import Warn
from mdsl.units import kinds
from mdsl.units.registry import has_dimension_of, is_quantity
from mdsl.wording import listing

_HANDBOOK_CONSTANTS = (60, 5252, 9549, 9550, 63000, 63025, 9.549, 9.55, 9.549e6, 9.55e6)


def check_product(
    span: Span, known: Sequence[Evaluated], factor_count: int, product: Any, warn: Warn
) -> None:
    """`known` are those of the product's factors that wait for no unknown."""
    present = {kinds.kind_of(each.value.units) for each in known}
    if kinds.SPEED not in present and kinds.ANGLE not in present:
        return
    bare = [each for each in known if arithmetic.is_bare(each.value)]
    numbers = [float(each.value.magnitude) for each in bare if np.ndim(each.value.magnitude) == 0]
    has_pi = any(each.origin.from_pi for each in bare)
    if kinds.SPEED in present:
        causes = ["pi"] * has_pi + [f"{each:g}" for each in numbers if each in _HANDBOOK_CONSTANTS]
        if causes:
            message = (
                f"a speed of rotation carries its own conversion, so {listing(causes)} converts it twice"
            )
            warn(converted_twice(span, message))
        elif len(bare) == factor_count - 1 and is_quantity(product) and has_dimension_of(product, "s"):
            message = (
                "a plain number over a speed of rotation counts radians, "
                "so this time is 2π too short for turns"
            )
            help = "count the turns: 1 rev/speed, or life*1 rev/speed"
            warn(warning("radians-for-turns", message, help, span))
    elif has_pi and 180 in numbers:
        warn(converted_twice(span, "an angle carries its own conversion, so pi/180 converts it twice"))


def converted_twice(span: Span, message: str) -> Diagnostic:
    help = "leave handbook conversions out: torque is power/speed, and rim speed is speed*d/2"
    return warning("converted-twice", message, help, span)
