"""What an `assert` finds: whether it holds, its two sides as they are to be shown, and its margin."""

from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from mdsl.arrays import Condition, Floats, Mask
from mdsl.calculation.refusals import Refusal, pointing_at
from mdsl.calculation.stepwise import EQUAL
from mdsl.errors import Code, ScriptError
from mdsl.evaluation import arithmetic, conditions, temperature_reading
from mdsl.evaluation.scope import Scope, located
from mdsl.language import tree
from mdsl.language.scanner import plain_unit_text
from mdsl.units.registry import Q, Quantity, has_offset, is_angular, is_difference, si

if TYPE_CHECKING:
    from mdsl.evaluation.expressions import Evaluator

# The margin of `a < b` where the two are equal: short of 1 by more than any tolerance of `solve`.
_JUST_FAILS = 1 - 1e-6


class Asserted(NamedTuple):
    """`left` and `right` are in the units `left_in` and `right_in`; None leaves the unit to the output.

    `comparison` is the sign between them. Any other condition has none, and its sides are its value and 1.
    `margin` is from 0 to 2, and at least 1 just where the condition holds. For an equation it passes
    through 1 where the sides are equal.
    """

    left: Quantity
    right: Quantity
    ok: Condition
    left_in: str | None = None
    right_in: str | None = None
    text: str = ""
    margin: Floats | float = 1.0
    is_equation: bool = False
    comparison: str = ""


class _Verdict(NamedTuple):
    holds: Mask
    margin: Floats


def is_equation(statement: tree.Assert) -> bool:
    return statement.comparison == "=="


def asserted(statement: tree.Assert, evaluator: "Evaluator") -> Any:
    node = tree.without_brackets(statement.condition)
    if isinstance(node, tree.Comparison):
        radians_meant, *sides = _sides(node, evaluator)
        units = [statement.target or _unit_given(each, evaluator) for each in (node.left, node.right)]
        compare = partial(_compared, statement, node.symbol, radians_meant, units)
        terms = (evaluator.here(each).value for each in _terms_beside_zero(node))
        return located(statement.span, compare, *sides, *terms)
    if statement.target:
        message = "-> needs an assert with one comparison"
        raise ScriptError(
            message, "give each comparison its own assert", statement.target.span, code=Code.SYNTAX
        )

    def judged(scope: Scope) -> Asserted:
        holds, margin = _verdict(node, evaluator.within(scope))
        return Asserted(
            conditions.as_number(holds), Q(1.0), _plain(holds), text=statement.text, margin=margin[()]
        )

    return evaluator.later(node, judged)


def _sides(node: tree.Comparison, evaluator: "Evaluator") -> tuple[bool, Any, Any]:
    """Whether a bare number may be an angle here, and the two values."""
    left, right = evaluator.here(node.left), evaluator.here(node.right)
    temperature_reading.check_comparison(left, right, evaluator.warn)
    return left.origin.from_pi or right.origin.from_pi, left.value, right.value


def _terms_beside_zero(node: tree.Comparison) -> tuple[tree.Expression, ...]:
    """The terms of a sum that is compared with 0. They say how near to 0 is near, which 0 cannot."""
    for side, other in ((node.left, node.right), (node.right, node.left)):
        side = tree.without_brackets(side)
        is_zero = isinstance(other, tree.Literal) and other.number == 0
        if is_zero and isinstance(side, tree.Chain) and side.operators[0] in "+-":
            return side.operands
    return ()


def _compared(
    statement: tree.Assert,
    symbol: str,
    radians_meant: bool,
    units: list[tree.Units | str | None],
    *values: Any,
) -> Asserted:
    left, right, *terms = values
    holds, margin = _comparison_verdict(symbol, radians_meant, left, right)
    a, b = arithmetic.comparable([left, right], radians_meant)
    lead = _lead(a, b, sum(np.abs(si(each)) for each in terms))
    if symbol == "==":
        holds, margin = holds | (np.abs(lead) <= EQUAL), 1 + lead
    elif terms:
        margin = _agreeing(holds, _margin(symbol, lead)).margin
    if statement.target:
        with pointing_at(statement.target.span):
            left, right = (arithmetic.convert(statement.target.unit, each) for each in (left, right))
    (left, left_in), (right, right_in) = _in_units_given([left, right], units)
    return Asserted(
        left,
        right,
        _plain(holds),
        left_in,
        right_in,
        statement.text,
        margin[()],
        is_equation(statement),
        symbol,
    )


def _unit_given(node: tree.Expression, evaluator: "Evaluator") -> tree.Units | str | None:
    """The unit that a side was typed in, or that its variable or function was converted to."""
    match node:
        case tree.Literal():
            return node.units
        case tree.Brackets(inner=inner) | tree.Negation(operand=inner):
            return _unit_given(inner, evaluator)
        case tree.Name(name=name) | tree.Call(function=tree.Name(name=name), is_own=True):
            variable = evaluator.variable(name)
            if variable and isinstance(node, tree.Call) == bool(variable.signature):
                return variable.shown_in
    return None


def _in_units_given(
    sides: list[Quantity], units: list[tree.Units | str | None]
) -> list[tuple[Quantity, str | None]]:
    """Each side with the spelling of its unit. A side that was given in none takes that of the other."""
    names = [plain_unit_text(each.span.text) if isinstance(each, tree.Units) else each for each in units]
    shown = list(zip(sides, names, strict=True))
    for index, (side, name) in enumerate(shown):
        other, other_name = shown[1 - index]
        same_sort = all(
            test(side.units) == test(other.units) for test in (has_offset, is_angular, is_difference)
        )
        if name is None and other_name and same_sort and side.dimensionality == other.dimensionality:
            shown[index] = side.to(other.units), other_name
    return shown


def _plain(holds: Mask) -> Condition:
    return holds if np.ndim(holds) else bool(holds)


def _lead(a: Floats, b: Floats, least_size: Floats | float = 0.0) -> Floats:
    """How far a is above b, from -1 to 1."""
    with np.errstate(all="ignore"):
        lead = np.subtract(a, b) / np.maximum(np.abs(a) + np.abs(b), least_size)
    return np.where(np.isfinite(lead), lead, 1.0 * np.greater(a, b) - np.less(a, b))


def _margin(symbol: str, lead: Floats) -> Floats:
    if symbol in ("==", "!="):
        return 1 - np.abs(lead) if symbol == "==" else 1 + np.abs(lead)
    return 1 + lead if symbol[0] == ">" else 1 - lead


def _agreeing(holds: Condition, margin: Floats) -> _Verdict:
    """At the very limit, the verdict decides on which side of 1 the margin lies."""
    failing = np.where(margin < 1 - EQUAL, margin, _JUST_FAILS)
    return _Verdict(np.asarray(holds), np.where(holds, np.maximum(margin, 1), failing))


def _comparison_verdict(symbol: str, radians_meant: bool, left: Any, right: Any) -> _Verdict:
    lead = _lead(*arithmetic.comparable([left, right], radians_meant))
    return _agreeing(arithmetic.compare(symbol, radians_meant, left, right), _margin(symbol, lead))


def _verdict(node: tree.Expression, evaluator: "Evaluator") -> _Verdict:
    node = tree.without_brackets(node)
    with pointing_at(node.span):
        match node:
            case tree.Comparison():
                return _comparison_verdict(node.symbol, *_sides(node, evaluator))
            case tree.Not():
                holds, margin = _verdict(node.operand, evaluator)
                return _agreeing(~holds, 2 - margin)
            case tree.Logic():
                verdict = _verdict(node.operands[0], evaluator)
                for operand in node.operands[1:]:
                    verdict = _joined(verdict, node.word, operand, evaluator)
                return verdict
        holds = conditions.truth(evaluator.here(node).value)
        return _Verdict(holds, np.where(holds, 2.0, 0.0))


def _joined(so_far: _Verdict, word: str, operand: tree.Expression, evaluator: "Evaluator") -> _Verdict:
    try:
        margin = _verdict(operand, evaluator).margin
    except Refusal:
        # The conditions before this one may guard it, so only the rows that they leave open count.
        undecided = np.asarray(so_far.holds != (word == "or"))
        if undecided.all():
            raise
        margin = np.array(so_far.margin)
        if undecided.any():
            scope = evaluator.scope_of(operand)
            margin[undecided] = conditions.for_rows(
                evaluator, scope, undecided, partial(_verdict, operand)
            ).margin
    margin = np.asarray((np.maximum if word == "or" else np.minimum)(so_far.margin, margin))
    return _Verdict(np.asarray(margin >= 1), margin)
