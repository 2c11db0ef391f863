"""The work that `solve` and the estimates save changes no answer and no warning."""

import numpy as np
import pytest

from mdsl.calculation.worksheet import trial_sheet
from mdsl.plugin import Working, is_trial
from mdsl.solve.known_margins import KnownMargins


def test_every_scope_of_a_trial_is_a_trial():
    assert is_trial(trial_sheet().scope().about(np.arange(2)))
    assert not is_trial(Working())


@pytest.mark.parametrize(
    ("value", "rows", "margins", "expected"),
    [
        (1.00005, [0, 0], [1.101, 1.1], 1.1),
        (1.05, [0, 0], [2, 3], 2),
        (1.1, [0, 0], [2, 2], np.nan),
        (1.001, [0, 0], [1.4, 1.4], np.nan),
        (1.00005, [0, 0], [1.01, 1.01], np.nan),
        (1.00005, [0, 0], [1.2, 1.3], np.nan),
        (1.00005, [0, 0], [2, np.nan], np.nan),
        (1.00005, [0, 1], [2, 2], np.nan),
        (1.21, [0, 0], [2, 2], np.nan),
    ],
    ids=["close", "clear", "far", "not clear", "nearly fails", "jumps", "refused", "another row", "outside"],
)
def test_only_a_value_near_a_clear_pass_is_taken_to_pass(value, rows, margins, expected):
    known = KnownMargins()
    known.add(np.array([1, 1.2]), np.array(rows), np.array(margins, dtype=float))
    np.testing.assert_equal(known.clear_passes(np.array([value]), np.array([0])), [expected])


@pytest.mark.parametrize(("lowest", "expected"), [(1.0, np.nan), (0.95, np.nan), (0.5, 0.9)])
def test_a_value_that_fails_another_statement_by_more_needs_no_trial(lowest, expected):
    known = KnownMargins()
    known.add(np.array([1.0, 2.0]), np.array([0, 0]), np.array([0.9, 8.0]))
    np.testing.assert_equal(
        known.clear_passes(np.array([1.5]), np.array([0]), np.array([lowest])), [expected]
    )
