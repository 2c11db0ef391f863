import re

import pytest

from expected import assert_fault, raised
from mdsl.errors import ScriptError
from mdsl.interpreter.loading import installed


def help_for(registry, name):
    return raised(ScriptError, registry.find, name).help


def test_a_topic_lists_the_criteria_that_are_about_it():
    listed = set(re.findall(r"\w+", help_for(installed().rules, "fatigue")))
    assert {"goodman", "gerber", "asme", "soderberg"} <= listed
    assert not {"vonmises", "buckling"} & listed


@pytest.mark.parametrize(
    ("typed", "offered", "left_out"),
    [
        ("steel", "AISI", "6061"),
        ("aluminum", "6061-T6", "AISI"),
        ("1045 steel", "AISI 1045 CD", "AISI 1020"),
        ("stainless steel", "AISI 304", "AISI 1020"),
        ("cast iron", "ASTM 30", "AISI"),
    ],
)
def test_materials_are_offered_from_the_family_that_was_named(typed, offered, left_out):
    help = help_for(installed().materials, typed)
    assert offered in help
    assert left_out not in help
    assert all(installed().materials.get(name) for name in re.findall(r'"([^"]+)"', help))


def test_no_material_is_offered_for_a_family_that_is_not_listed():
    found = raised(ScriptError, installed().materials.find, "brass")
    assert_fault(found, "unknown-name", None, "brass", topic="unknown-material")
    assert "Sy=" in found.help and "meant" not in found.values
    assert all(installed().materials.get(name) for name in re.findall(r'"([^"]+)"', found.help))
