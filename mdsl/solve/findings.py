"""Running the search over all of a script's rows, and picking the answer in each."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdsl.arrays import Floats, Mask
from mdsl.calculation.rows import blocks
from mdsl.mechanics.numerics.stock import Stock
from mdsl.mechanics.numerics.stock_sizes import ON_A_SIZE
from mdsl.mechanics.numerics.stretches import Limit, Stretches
from mdsl.solve.joint_search import FINER_FOR_ROOTS, Alone, JointSearch
from mdsl.solve.search_space import SearchSpace
from mdsl.solve.statements import Statement, sole_criterion

_ROWS_AT_ONCE = 4096
# The shares by which a limit is moved to its safe side, in turn, until every assert holds there.
_NUDGES = np.append(0, 1e-13 * 4.0 ** np.arange(13))


class Findings(NamedTuple):
    """In SI. `stretches` meet every statement, and `alone` has an entry for each statement.

    For each row, `value` is the rounded answer, or NaN, and `unsettled` says that the search ended before
    it had found every stretch that passes. `margins` are each statement's at `value`, as (cases, rows);
    a solve that has only its own criterion, in one case, needs none.
    """

    stretches: Stretches
    limit: Limit
    value: Floats
    unsettled: Mask
    alone: list[Alone]
    margins: list[Floats]


def find(statements: Sequence[Statement], space: SearchSpace, stock: Stock | None) -> Findings:
    effort = len(statements) * (FINER_FOR_ROOTS if any(each.is_equation for each in statements) else 1)
    row_blocks = list(blocks(space.rows or 1, max(1, _ROWS_AT_ONCE // effort)))
    by_block = [_find_in(block, statements, space, stock and stock.in_rows(block)) for block in row_blocks]
    alone = [
        Alone(
            _joined_stretches([each.stretches for each in in_blocks], row_blocks),
            np.concatenate([each.best for each in in_blocks]),
            np.concatenate([each.best_at for each in in_blocks]),
            {kind: refusal for each in in_blocks for kind, refusal in each.refusals.items()},
        )
        for in_blocks in zip(*(each.alone for each in by_block), strict=True)
    ]
    return Findings(
        _joined_stretches([each.stretches for each in by_block], row_blocks),
        Limit(*_joined([each.limit for each in by_block])),
        np.concatenate([each.value for each in by_block]),
        np.concatenate([each.unsettled for each in by_block]),
        alone,
        [np.hstack(in_blocks) for in_blocks in zip(*(each.margins for each in by_block), strict=True)],
    )


def _find_in(
    block: slice, statements: Sequence[Statement], space: SearchSpace, stock: Stock | None
) -> Findings:
    search, count = JointSearch(statements, space, block, stock), block.stop - block.start
    prefer_least = space.prefers_least or any(each.is_equation for each in statements)
    limit = search.stretches().limit(count, prefer_least)
    if stock is None and any(each.is_assert for each in statements):
        limit = limit._replace(exact=_where_asserts_hold(search, limit))
    value = limit.exact
    while stock:
        # Trying a size can uncover a gap that moves the limit, and then it is rounded again.
        value, rounded_from = stock.nearest_passing(search, limit), limit.exact
        limit = search.stretches().limit(count, prefer_least)
        if np.allclose(limit.exact, rounded_from, rtol=ON_A_SIZE, atol=0, equal_nan=True):
            break
    margins = [] if sole_criterion(statements) else search.margins_at(value)
    return Findings(search.stretches(), limit, value, search.unsettled, search.alone(), margins)


def _where_asserts_hold(search: JointSearch, limit: Limit) -> Floats:
    """Each row's limit, or the nearest value on its safe side at which no assert fails by a hair."""
    rows = np.flatnonzero(~np.isnan(limit.exact))
    toward_safety = np.where(limit.at_least[rows], 1, -1)
    values = limit.exact[rows, None] * (1 + toward_safety[:, None] * _NUDGES)
    holds = search.asserts_hold(values.ravel(), np.repeat(rows, _NUDGES.size)).reshape(values.shape)
    exact = limit.exact.copy()
    # Where they hold at none, this is the limit itself, and the answer says that it fails.
    exact[rows] = values[np.arange(rows.size), holds.argmax(axis=1)]
    return exact


def _joined(pieces: Sequence[tuple[NDArray[Any], ...]]) -> list[NDArray[Any]]:
    """Join the tuples of several blocks of rows, field by field."""
    return [np.concatenate(column) for column in zip(*pieces, strict=True)]


def _joined_stretches(pieces: Sequence[Stretches], row_blocks: Sequence[slice]) -> Stretches:
    renumbered = [
        each._replace(row=each.row + block.start) for each, block in zip(pieces, row_blocks, strict=True)
    ]
    return Stretches(*_joined(renumbered))
