"""Warning of handbook conversions, such as 9550 or pi/180, that real units make a second time."""

from typing import TYPE_CHECKING, Any

import numpy as np

from mdsl.errors import Diagnostic, Span
from mdsl.evaluation import arithmetic
from mdsl.language import tree
from mdsl.units import kinds
from mdsl.units.registry import Quantity, has_dimension_of, is_quantity
from mdsl.wording import listing

if TYPE_CHECKING:
    from mdsl.evaluation.expressions import Evaluator

_HANDBOOK_CONSTANTS = (60, 5252, 9549, 9550, 63000, 63025, 9.549, 9.55, 9.549e6, 9.55e6)


def check_product(
    evaluator: "Evaluator",
    span: Span,
    known: list[tuple[tree.Expression, Quantity]],
    factor_count: int,
    product: Any,
) -> None:
    """`known` are those of the product's factors that wait for no unknown."""
    present = {kinds.kind_of(value.units) for _, value in known}
    if kinds.SPEED not in present and kinds.ANGLE not in present:
        return
    bare = [(node, value) for node, value in known if arithmetic.is_bare(value)]
    numbers = [float(value.magnitude) for _, value in bare if np.ndim(value.magnitude) == 0]
    has_pi = any(evaluator.from_pi(node) for node, _ in bare)
    if kinds.SPEED in present:
        causes = ["pi"] * has_pi + [f"{each:g}" for each in numbers if each in _HANDBOOK_CONSTANTS]
        if causes:
            warn_twice(
                evaluator,
                span,
                f"a speed of rotation carries its own conversion, so {listing(causes)} converts it twice",
            )
        elif len(bare) == factor_count - 1 and is_quantity(product) and has_dimension_of(product, "s"):
            message = (
                "a plain number over a speed of rotation counts radians, "
                "so this time is 2π too short for turns"
            )
            evaluator.warn(
                Diagnostic("warning", message, "count the turns: 1 rev/speed, or life*1 rev/speed", span)
            )
    elif has_pi and 180 in numbers:
        warn_twice(evaluator, span, "an angle carries its own conversion, so pi/180 converts it twice")


def warn_twice(evaluator: "Evaluator", span: Span, message: str) -> None:
    help = "leave handbook conversions out: torque is power/speed, and rim speed is speed*d/2"
    evaluator.warn(Diagnostic("warning", message, help, span))
