import pytest

from trial_plugins import Plugins


@pytest.fixture
def plugins(tmp_path):
    return Plugins(tmp_path)
