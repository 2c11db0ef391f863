from types import SimpleNamespace

import pytest

from mdsl.interfaces.cli import command_line
from mdsl.output import json_form
from mdsl.output.terminal import Terminal
from trial_plugins import Plugins


class Diagnostics(list):
    @property
    def topics(self):
        """The topic of each warning."""
        return [each.topic for each in self if each.severity == "warning"]

    @property
    def error(self):
        """The one error."""
        (found,) = (each for each in self if each.severity == "error")
        return found

    def on(self, topic):
        """The one warning on this topic."""
        (found,) = (each for each in self if (each.severity, each.topic) == ("warning", topic))
        return found


@pytest.fixture
def printed(monkeypatch):
    """The diagnostics that were printed, as text or as JSON. Each run of `cli` empties it first."""
    found, as_text, as_json = Diagnostics(), Terminal.diagnostics, json_form._diagnostic

    def note_text(terminal, diagnostics):
        diagnostics = list(diagnostics)
        found.extend(diagnostics)
        as_text(terminal, diagnostics)

    def note_json(diagnostic):
        found.append(diagnostic)
        return as_json(diagnostic)

    monkeypatch.setattr(Terminal, "diagnostics", note_text)
    monkeypatch.setattr(json_form, "_diagnostic", note_json)
    return found


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch, printed):
    """The command, in this process and in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        printed.clear()
        status = command_line([str(each) for each in arguments])
        out, err = capsys.readouterr()
        assert "internal error" not in out + err
        assert not [each for each in printed if each.code == "internal"], err or out
        return SimpleNamespace(status=status, out=out, err=err, diagnostics=Diagnostics(printed))

    return run


@pytest.fixture
def plugins(tmp_path):
    return Plugins(tmp_path)


@pytest.fixture
def mended(tmp_path):
    """A second set of plugins, to show that a faulty one is accepted once its one mistake is mended."""
    (tmp_path / "mended").mkdir()
    return Plugins(tmp_path / "mended")
