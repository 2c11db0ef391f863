"""A plugin's own catalogue, and a second plugin that adds to it."""

import pytest

import mdsl
from expected import assert_fault, raised

OWNER = """
from dataclasses import dataclass
from mdsl.plugin import *

@dataclass(frozen=True, kw_only=True)
class Coupling(Entry):
    SORT = "coupling"
    rated: float

def find(text, entries):
    if text == "crash":
        raise KeyError(text)
    if (found := entries.use(text)) is None:
        raise refusal("unknown coupling {text}", "choose " + " or ".join(each.name for each in entries), text=text)
    return found

@hookimpl
def mdsl_entries():
    return [Coupling(name="J24", aliases=("jaw",), rated=3)]

@hookimpl
def mdsl_criteria():
    model = Lookup("model", TEXT, "which", required=True, catalogue=Coupling, find=find)
    return [Criterion(name="coupling", help="A rule.", parameters=(model,), assess=lambda part, given, work: Verdict(Q(given["model"].rated)))]
"""
ADDER = """
from mdsl.plugin import hookimpl
from mdsl_plugin_file_owner import Coupling

@hookimpl
def mdsl_entries():
    return [{}]
"""


@pytest.fixture
def run(tmp_path):
    def with_added(entry, script):
        (tmp_path / "owner.py").write_text(OWNER)
        (tmp_path / "adder.py").write_text(ADDER.format(entry))
        return mdsl.run(script, plugins=[tmp_path / "owner.py", tmp_path / "adder.py"])

    return with_added


@pytest.mark.parametrize(("model", "n"), [("J24", 3), ("JAW", 3), ("G7", 5)])
def test_entries_come_from_every_plugin(run, model, n):
    assert run('Coupling(name="G7", rated=5)', f'a = check coupling model="{model}"')["a"].n == n


def test_entries_are_not_read_until_one_is_named(run):
    assert run("1/0", "a = 2")["a"] == 2


@pytest.mark.parametrize(
    ("entry", "model", "code", "quoted"),
    [
        ('Coupling(name="G7", rated=5)', "G8", "out-of-range", ["G8"]),
        ('Coupling(name="J24", rated=5)', "J24", "plugin", ["J24", "owner", "adder"]),
        ("Coupling(name=7, rated=5)", "J24", "plugin", ["adder", 7]),
        ("7", "J24", "plugin", ["mdsl_entries", "adder", "int"]),
        ("", "crash", "plugin", ["model", "KeyError"]),
    ],
)
def test_a_fault_is_an_error_on_the_line(run, entry, model, code, quoted):
    found = raised(mdsl.MdslError, run, entry, f'a = 1\ncheck coupling model="{model}"')
    assert_fault(found, code, f'"{model}"', *quoted)
    assert found.line == 2
