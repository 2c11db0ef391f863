"""An argument that an extension adds has one owner."""


def adding(name, kind):
    return f'extension(parameters=(Parameter("{name}", {kind}, ""),), place=lambda given, _: Thing(given["{name}"]))'


def test_an_outside_argument_outranks_a_built_in_extensions(plugins):
    count = 'question(answer=lambda _, context: Answer("mine", {"items": len(context.part.items)}))'
    plugins.add(commands=f"{adding('model', 'TEXT')}, {count}")
    run = plugins.run('bearing x=0, model="X-1"; r = mine')
    assert run["r"].items.magnitude == 1
    assert ["not the built-in one" in each.message for each in run.diagnostics] == [True]
    assert "goes with series" in plugins.error('bearing x=0, model="X-1", series=62')


def test_two_plugins_that_add_one_argument_are_refused_where_it_is_used(plugins):
    plugins.add(commands=adding("gap", "LENGTH")).add(commands=adding("gap", "ANGLE"))
    assert plugins.run("bearing x=0").ok
    assert "two plugins add gap to bearing" in plugins.error("bearing x=0, gap=1deg")


def test_the_commands_own_argument_cannot_be_taken(plugins):
    assert "has it already" in plugins.add(commands=adding("k", "NUMBER")).error("bearing x=0, k=2")
