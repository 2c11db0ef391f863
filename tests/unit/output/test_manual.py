"""`mdsl help` and `mdsl plugins` show all that is declared."""

from mdsl.interpreter.loading import installed

A_READER = """
from mdsl.plugin import Reader, hookimpl

@hookimpl
def mdsl_readers():
    return [Reader("a rosette log", lambda headings: {})]
"""


def test_every_declaration_is_listed_and_has_a_page(cli):
    catalog = installed()
    listed = cli("help").out.split()
    for registry in (catalog.commands, catalog.rules, catalog.sections, catalog.notches):
        for declared in registry:
            assert declared.name in listed
            assert " ".join(declared.help.split()[:3]) in cli("help", declared.name).out


def test_a_command_is_listed_once(cli):
    commands = cli("help").out.partition("Commands:")[2].partition("\n\n")[0].split()
    assert "use" in commands
    assert len(commands) == len(set(commands))


def test_help_on_an_option_points_to_the_options(cli):
    assert "mdsl --help" in cli("help", "history").err


def test_plugins_lists_the_readers(cli, tmp_path):
    (tmp_path / "mine.py").write_text(A_READER, "utf-8")
    readers = [
        line for line in cli("plugins", "--plugin", "mine.py").out.splitlines() if line.startswith("reader")
    ]
    assert "a rosette log" in readers[0] and "mine.py" in readers[0]
    assert any("CalculiX .frd" in line and "mdsl_readers" in line for line in readers)
