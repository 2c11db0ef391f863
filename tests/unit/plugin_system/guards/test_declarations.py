"""A mistake in a declaration is named when the plugin is loaded."""

import pytest

from mdsl.interpreter.loading import installed
from mdsl.plugin_system.guards.declarations import faults_of, faults_of_property


def with_parameter(arguments, more=""):
    return f"command(place=print, parameters=(Parameter({arguments}),), {more})"


@pytest.mark.parametrize(
    ("declaration", "message"),
    [
        (with_parameter('"a", LENGTH, "", 5'), "a needs a length, and this number has no unit"),
        (with_parameter('"a", ANGLE, "", 20'), "default that a script could not give"),
        (with_parameter('"a", LENGTH, "", Q(5, "N")'), "this is a force"),
        (with_parameter('"a", LENGTH, "", "5 mm"'), "nor made with Q"),
        (with_parameter('"a", NUMBER, "", -1, above=0'), "must be positive"),
        (with_parameter('"a", LENGTH, "", most=10'), "a length for most"),
        (with_parameter('"a", LENGTH, "", least=Q(1, "N")'), "a length for least"),
        (with_parameter('"a", "mm", ""'), "needs a kind such as LENGTH"),
        (with_parameter('"a", Kind("a flow", "m^3/s", "ft/s"), ""'), "units of one dimension"),
        (with_parameter('"a", Kind("a flow", "zork", "zork"), ""'), "units of one dimension"),
        (with_parameter('"a", None, ""'), "needs a kind or words"),
        (with_parameter('"a", None, "", words=("yes")'), "a tuple as its words"),
        (with_parameter('"a b", LENGTH, ""'), "name that cannot be used"),
        (with_parameter('"a", LENGTH, ""', 'forms=one_of("a")'), "must be a tuple of one_of"),
        (with_parameter('"a", LENGTH, ""', 'forms=(one_of("a", "b"),)'), "names b"),
        (with_parameter('"a", NUMBER, "", 1', 'forms=(any_of("a"),)'), "default would count as given"),
        ("command(place=print, parameters=SIZE * 2)", "two parameters called a"),
        ("command(place=print, help=None)", "must be a text"),
        ("extension(place=print, parameters=SIZE)", "every bearing would then have it"),
    ],
)
def test_a_faulty_command(plugins, declaration, message):
    assert message in plugins.add(commands=declaration).error("1")


@pytest.mark.parametrize(
    ("hook", "declaration", "message"),
    [
        ("functions", "function(evaluate=max, fewest=2)", "below its fewest"),
        ("functions", 'function(evaluate=abs, parameters=(Parameter("a", TEXT, ""),))', "be a quantity"),
        ("properties", 'Parameter("n", NUMBER, "hardening exponent")', "check or solve uses already"),
        ("properties", 'Parameter("St", STRESS, "")', "check or solve uses already"),
        ("properties", 'Parameter("grade", TEXT, "")', "must be one quantity"),
    ],
)
def test_a_faulty_function_or_property(plugins, hook, declaration, message):
    assert message in plugins.add(**{hook: declaration}).error("1")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ('parameters=(Parameter("a", ANGLE, "", 20),)', "default that a script could not give"),
        ('parameters=(Parameter("round", LENGTH, ""),)', "solve keeps for itself"),
        ('parameters=(Parameter("E", LENGTH, ""),)', "a material's property"),
        ('covers="fatigue"', "covers of mine"),
    ],
)
def test_a_criterion_still_runs_as_in_release_1_with_a_warning(plugins, arguments, message):
    run = plugins.add(criteria=f"criterion(assess=lambda *_: Verdict(2), {arguments})").run("check mine")
    assert run.ok and [message in each.message for each in run.diagnostics] == [True]


def test_the_built_in_declarations_have_no_fault():
    catalog = installed()
    extensions = catalog.extensions_of(catalog.commands.find("bearing"))
    commands = [each for each in catalog.commands if each.place]
    items = [*catalog.rules, *catalog.sections, *catalog.notches, *catalog.functions, *commands, *extensions]
    assert [fault for each in items for fault in faults_of(each)] == []
    assert [fault for each in catalog.added_properties for fault in faults_of_property(each)] == []
