"""Small plugins for tests, each written from the expressions that its hooks return."""

import pytest

import mdsl
from expected import raised

_HEAD = """
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from mdsl.plugin import *

@dataclass(frozen=True)
class Thing:
    value: object = None

command = partial(Command, name="mine", help="A trial.")
question = partial(command, role="question")
criterion = partial(Criterion, name="mine", help="A trial.")
function = partial(Function, name="mine", help="A trial.")
extension = partial(Extension, name="bearing", help="A trial.")
SIZE = (Parameter("a", LENGTH, "size", required=True),)
MIDDLE = Q(0.5, "m")
"""
LINE = "material E=200GPa, Sy=300MPa, Sut=500MPa; shaft d=20mm; bearing A x=0; bearing B x=1m"


class Plugins:
    """`add(commands="question(...)")` writes a plugin file, and `run` runs a script with all of them."""

    def __init__(self, folder):
        self._folder, self.paths = folder, []

    def add(self, definitions="", **hooks):
        functions = (f"@hookimpl\ndef mdsl_{hook}():\n    return [{items}]" for hook, items in hooks.items())
        self.paths.append(self._folder / f"trial{len(self.paths)}.py")
        self.paths[-1].write_text("\n".join([_HEAD, definitions, *functions]))
        return self

    def run(self, script, **values):
        return mdsl.run(script, plugins=self.paths, **values)

    def error(self, script, **values):
        """The text of the PluginError that the script must end in."""
        with pytest.raises(mdsl.PluginError) as caught:
            self.run(script, **values)
        return str(caught.value)

    def diagnostic(self, script, **values):
        """The diagnostic of the PluginError that the script must end in."""
        return raised(mdsl.PluginError, self.run, script, **values)
