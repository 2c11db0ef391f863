"""The built-in commands."""

from mdsl.commands import (
    cases,
    clearing,
    curved,
    cycle,
    geometry,
    impact,
    notches,
    questions,
    section_loads,
    settings,
    shaft_line,
    strain,
    title,
)

BUILT_IN_COMMANDS = tuple(
    command
    for family in (
        geometry,
        curved,
        notches,
        section_loads,
        strain,
        cycle,
        shaft_line,
        impact,
        questions,
        cases,
        clearing,
        settings,
        title,
    )
    for command in family.COMMANDS
)
