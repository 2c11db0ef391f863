"""`mdsl lint`, of several scripts that share the values of `--set`."""

from collections.abc import Callable, Mapping, Sequence

from mdsl.errors import Code, Diagnostic, FileError, ScriptError, Source, warning
from mdsl.interfaces.folders import folder_of
from mdsl.interpreter.dry_run import lint
from mdsl.interpreter.session import Session, no_statements
from mdsl.interpreter.variables import script_variables
from mdsl.language import tree
from mdsl.plugin_system.catalog import Catalog
from mdsl.units.kinds import System
from mdsl.units.registry import Quantity
from mdsl.wording import suggestion


def lint_all(
    readers: Sequence[Callable[[], Source]],
    catalog: Catalog,
    units: System | None,
    settings: Mapping[str, Quantity],
) -> list[Diagnostic]:
    diagnostics: list[Diagnostic] = []
    scripts: list[tree.Script] = []
    for read in readers:
        session = Session(catalog, units, settings)
        try:
            source = read()
            found = lint(session, source, folder_of(source))
        except FileError as error:
            found = [error.diagnostic]
        diagnostics += [each for each in found if each.span or each not in diagnostics]
        scripts += session.environment.scripts
    diagnostics += [no_statements(each.source) for each in scripts if not each.statements]
    # What could not be read may be just what has the variable.
    is_broken = any(isinstance(each, tree.Broken) for script in scripts for each in script.statements)
    if settings and len(scripts) == len(readers) and not is_broken:
        diagnostics += _needless_settings(scripts, settings)
    return diagnostics


def _needless_settings(scripts: Sequence[tree.Script], settings: Mapping[str, Quantity]) -> list[Diagnostic]:
    assigned, read = set[str](), set[str]()
    for own_assigned, own_read in map(script_variables, scripts):
        assigned |= own_assigned
        read |= own_read
    found = []
    for name in settings:
        if name in assigned - read:
            message = f"{name} is set from outside, but no script uses it, so it changes nothing"
            help = f"use the variable in a command, such as load T={name}"
            found.append(warning("override-unused", message, help, code=Code.UNUSED))
        elif name not in read:
            message, near = f"no script has a variable {name} to set", suggestion(name, assigned | read)
            found.append(ScriptError(message, near, code=Code.UNKNOWN_NAME).diagnostic)
    return found
