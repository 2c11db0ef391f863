"""What a plugin's author is told of a slip."""

import pytest

import mdsl


def test_an_exception_points_at_the_plugins_line(plugins):
    plugins.add(
        "def larger(a):\n    return a if a > MIDDLE else MIDDLE", functions="function(evaluate=larger)"
    )
    line = plugins.paths[0].read_text().splitlines().index("def larger(a):") + 2
    error = plugins.error("mine(a)", a=mdsl.Q([1, 2], "m"))
    assert f"line {line} of {plugins.paths[0]}" in error and "np.where" in error


def test_a_warning_may_show_any_value(plugins):
    warn = 'work.warn("{a} or {b}", a=None, b=[1, 2])'
    run = plugins.add(criteria=f"criterion(assess=lambda part, given, work: {warn} or Verdict(2))").run(
        "check mine"
    )
    assert [each.message for each in run.diagnostics] == ["None or [1, 2]"]


def test_a_hook_with_no_mark_is_reported(plugins):
    run = plugins.add("def mdsl_materials():\n    return []", functions="function(evaluate=abs)").run("1")
    assert ["mdsl_materials of plugin trial0" in each.message for each in run.diagnostics] == [True]


@pytest.mark.parametrize("strength", ["[300, 400]", "np.inf"])
def test_a_materials_property_is_one_finite_value(plugins, strength):
    values = f'{{"Sy": Q({strength}, "MPa")}}'
    plugins.add(materials=f'MaterialEntry(name="ours", values={values}, basis="typical", source="a trial")')
    assert "Sy of ours must be one finite value" in plugins.error('material "ours"')


def test_help_and_the_list_of_plugins_show_what_was_added(plugins, cli):
    flow = 'Parameter("oil", Kind("flow", "m^3/s", "ft^3/s"), "supply")'
    plugins.add(commands=f"extension(parameters=({flow},), place=print)", functions="function(evaluate=abs)")

    def words(*arguments):
        return " ".join(cli(*arguments, "--plugin", *plugins.paths).out.split())

    assert "oil flow supply" in words("help", "bearing")
    assert "mine(...)" in words("help", "mine")
    assert "extension bearing trial0" in words("plugins")
