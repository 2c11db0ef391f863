"""An argument that an extension adds has one owner."""

from expected import assert_fault, quotes


def adding(name, kind):
    return f'extension(parameters=(Parameter("{name}", {kind}, ""),), place=lambda given, _: Thing(given["{name}"]))'


def test_an_outside_argument_outranks_a_built_in_extensions(plugins):
    count = 'question(answer=lambda _, context: Answer("mine", {"items": len(context.part.items)}))'
    plugins.add(commands=f"{adding('model', 'TEXT')}, {count}")
    run = plugins.run('bearing x=0, model="X-1"; r = mine')
    assert run["r"].items.magnitude == 1
    (warning,) = run.diagnostics
    assert warning.topic == "built-in-outranked" and quotes(warning.message, "model", "trial0")
    both = 'bearing x=0, model="X-1", series=62'
    assert_fault(plugins.diagnostic(both), "plugin", both, "model", "series")


def test_two_plugins_that_add_one_argument_are_refused_where_it_is_used(plugins):
    plugins.add(commands=adding("gap", "LENGTH")).add(commands=adding("gap", "ANGLE"))
    assert plugins.run("bearing x=0").ok
    script = "bearing x=0, gap=1deg"
    assert_fault(plugins.diagnostic(script), "plugin", script, "gap", "trial0", "trial1")


def test_the_commands_own_argument_cannot_be_taken(plugins):
    found = plugins.add(commands=adding("k", "NUMBER")).diagnostic("bearing x=0, k=2")
    assert_fault(found, "plugin", "bearing x=0, k=2", "trial0", "k", "bearing")
