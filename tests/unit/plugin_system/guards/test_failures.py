"""What a plugin's author is told of a slip."""

import pytest

import mdsl
from expected import assert_fault, quotes


def test_an_exception_points_at_the_plugins_line(plugins):
    plugins.add(
        "def larger(a):\n    return a if a > MIDDLE else MIDDLE", functions="function(evaluate=larger)"
    )
    line = plugins.paths[0].read_text().splitlines().index("def larger(a):") + 2
    found = plugins.diagnostic("mine(a)", a=mdsl.Q([1, 2], "m"))
    assert_fault(found, "plugin", "mine(a)", "mine", "ValueError")
    assert quotes(found.help, line, plugins.paths[0], "np.where")


def test_a_warning_may_show_any_value(plugins):
    warn = 'work.warn("{a} or {b}", a=None, b=[1, 2])'
    run = plugins.add(criteria=f"criterion(assess=lambda part, given, work: {warn} or Verdict(2))").run(
        "check mine"
    )
    (warning,) = run.diagnostics
    assert warning.values == {"a": None, "b": [1, 2]} and quotes(warning.message, "None", "[1, 2]")


def test_a_hook_with_no_mark_is_reported(plugins):
    run = plugins.add("def mdsl_materials():\n    return []", functions="function(evaluate=abs)").run("1")
    (warning,) = run.diagnostics
    assert warning.topic == "hook-not-marked" and quotes(warning.message, "mdsl_materials", "trial0")


@pytest.mark.parametrize("strength", ["[300, 400]", "np.inf"])
def test_a_materials_property_is_one_finite_value(plugins, strength):
    values = f'{{"Sy": Q({strength}, "MPa")}}'
    plugins.add(materials=f'MaterialEntry(name="ours", values={values}, basis="typical", source="a trial")')
    assert_fault(plugins.diagnostic('material "ours"'), "plugin", 'material "ours"', "trial0", "Sy", "ours")


def test_help_and_the_list_of_plugins_show_what_was_added(plugins, cli):
    flow = 'Parameter("oil", Kind("flow", "m^3/s", "ft^3/s"), "supply")'
    plugins.add(commands=f"extension(parameters=({flow},), place=print)", functions="function(evaluate=abs)")

    def words(*arguments):
        return " ".join(cli(*arguments, "--plugin", *plugins.paths).out.split())

    assert "oil flow supply" in words("help", "bearing")
    assert "mine(...)" in words("help", "mine")
    assert "extension bearing trial0" in words("plugins")
