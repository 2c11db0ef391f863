"""The commands of the language, by name."""

from mdsl.runtime.commands import geometry, loading, questions, settings, shaft_line
from mdsl.runtime.commands.command import Command

COMMANDS: dict[str, Command] = {
    command.name: command
    for family in (geometry, loading, shaft_line, questions, settings)
    for command in family.COMMANDS
}
