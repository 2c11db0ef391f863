from types import SimpleNamespace

import pytest

from mdsl.interfaces.cli import command_line
from trial_plugins import Plugins


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """The command, in this process and in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        status = command_line([str(each) for each in arguments])
        out, err = capsys.readouterr()
        assert "internal error" not in out + err
        return SimpleNamespace(status=status, out=out, err=err)

    return run


@pytest.fixture
def plugins(tmp_path):
    return Plugins(tmp_path)
