import pytest

from fuzzing import exercise

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("batch", range(4))
def test_random_scripts_end_in_an_answer_or_a_clear_error(batch):
    finished = sum(exercise(seed) for seed in range(150 * batch, 150 * batch + 150))
    assert 20 < finished < 140
