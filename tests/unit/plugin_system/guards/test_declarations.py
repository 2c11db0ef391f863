"""A mistake in a declaration is named when the plugin is loaded."""

import pytest

from expected import assert_fault, quotes
from mdsl.interpreter.loading import installed
from mdsl.plugin_system.guards.declarations import faults_of, faults_of_property


def with_parameter(arguments, more=""):
    return f"command(place=print, parameters=(Parameter({arguments}),), {more})"


@pytest.mark.parametrize(
    ("declaration", "slip", "mend", "quoted"),
    [
        (with_parameter('"gap", LENGTH, "", %s'), "5", "MIDDLE", ["gap"]),
        (with_parameter('"gap", ANGLE, "", %s'), "20", 'Q(20, "deg")', ["gap"]),
        (with_parameter('"gap", LENGTH, "", %s'), 'Q(5, "N")', "MIDDLE", ["gap"]),
        (with_parameter('"gap", LENGTH, "", %s'), '"5 mm"', "MIDDLE", ["gap", "5 mm"]),
        (with_parameter('"gap", NUMBER, "", %s, above=0'), "-1", "1", ["gap", -1]),
        (with_parameter('"gap", LENGTH, "", most=%s'), "10", "MIDDLE", ["gap", "most"]),
        (with_parameter('"gap", LENGTH, "", least=%s'), 'Q(1, "N")', "MIDDLE", ["gap", "least"]),
        (with_parameter('"gap", %s, ""'), '"mm"', "LENGTH", ["gap"]),
        (with_parameter('"gap", Kind("a flow", "m^3/s", "%s"), ""'), "ft/s", "ft^3/s", ["gap"]),
        (with_parameter('"gap", Kind("a flow", %s), ""'), '"zork", "zork"', '"m^3/s", "m^3/s"', ["gap"]),
        (with_parameter('"gap", %s, ""'), "None", "LENGTH", ["gap"]),
        (with_parameter('"gap", None, "", words=%s'), '("yes")', '("yes",)', ["gap", "words"]),
        (with_parameter('"%s", LENGTH, ""'), "a b", "a_b", ["a", "b"]),
        (with_parameter('"gap", LENGTH, ""', "forms=%s"), 'one_of("gap")', '(one_of("gap"),)', ["forms"]),
        (with_parameter('"gap", LENGTH, ""', "forms=(one_of(%s),)"), '"gap", "b"', '"gap"', ["b"]),
        (with_parameter('"gap", NUMBER, "", %s', 'forms=(any_of("gap"),)'), "1", "", ["gap"]),
        ("command(place=print, parameters=SIZE * %s)", "2", "1", []),
        ("command(place=print, help=%s)", "None", '""', ["help"]),
    ],
)
def test_a_faulty_command(plugins, mended, declaration, slip, mend, quoted):
    found = plugins.add(commands=declaration % slip).diagnostic("1")
    assert_fault(found, "plugin", None, "trial0", "mine", *quoted)
    assert not mended.add(commands=declaration % mend).run("1").diagnostics


def test_an_extension_cannot_require_an_argument(plugins, mended):
    declaration = 'extension(place=print, parameters=(Parameter("gap", LENGTH, "", required=%s),))'
    found = plugins.add(commands=declaration % True).diagnostic("1")
    assert_fault(found, "plugin", None, "trial0", "bearing", "gap")
    assert not mended.add(commands=declaration % False).run("1").diagnostics


@pytest.mark.parametrize(
    ("hook", "declaration", "slip", "mend", "quoted"),
    [
        ("functions", "function(evaluate=max, %s)", "fewest=2", "fewest=2, most=2", ["mine", "fewest"]),
        (
            "functions",
            'function(evaluate=abs, parameters=(Parameter("gap", %s, ""),))',
            "TEXT",
            "LENGTH",
            ["mine", "gap"],
        ),
        ("properties", 'Parameter("%s", NUMBER, "hardening exponent")', "n", "n_hard", ["n"]),
        ("properties", 'Parameter("%s", STRESS, "")', "St", "S_ours", ["St"]),
        ("properties", 'Parameter("grade", %s, "")', "TEXT", "NUMBER", ["grade"]),
    ],
)
def test_a_faulty_function_or_property(plugins, mended, hook, declaration, slip, mend, quoted):
    found = plugins.add(**{hook: declaration % slip}).diagnostic("1")
    assert_fault(found, "plugin", None, "trial0", *quoted)
    assert not mended.add(**{hook: declaration % mend}).run("1").diagnostics


@pytest.mark.parametrize(
    ("arguments", "name"),
    [
        ('parameters=(Parameter("tilt", ANGLE, "", 20),)', "tilt"),
        ('parameters=(Parameter("round", LENGTH, ""),)', "round"),
        ('parameters=(Parameter("E", LENGTH, ""),)', "E"),
        ('covers="fatigue"', "covers"),
    ],
)
def test_a_criterion_still_runs_as_in_release_1_with_a_warning(plugins, arguments, name):
    run = plugins.add(criteria=f"criterion(assess=lambda *_: Verdict(2), {arguments})").run("check mine")
    (warning,) = run.diagnostics
    assert run.ok and warning.topic == "faulty-parameter" and quotes(warning.message, "mine", name)


def test_the_built_in_declarations_have_no_fault():
    catalog = installed()
    extensions = catalog.extensions_of(catalog.commands.find("bearing"))
    commands = [each for each in catalog.commands if each.place]
    items = [*catalog.rules, *catalog.sections, *catalog.notches, *catalog.functions, *commands, *extensions]
    assert [fault for each in items for fault in faults_of(each)] == []
    assert [fault for each in catalog.added_properties for fault in faults_of_property(each)] == []
