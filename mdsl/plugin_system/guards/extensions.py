"""Whose argument it is, where an outside plugin adds one to a command under a name that is in use."""

from collections.abc import Callable, Collection, Sequence

from mdsl.errors import Code, Diagnostic, PluginError, Span, warning
from mdsl.plugin_system.command import Command, Extension
from mdsl.plugin_system.registry import Provider


def without_outranked(
    command: Command,
    used: Sequence[tuple[Extension, Provider]],
    arguments: Collection[str],
    span: Span,
    warn: Callable[[Diagnostic], None],
) -> tuple[Extension, ...]:
    """Those of `used` that are to run. An outside plugin's argument outranks a built-in extension's."""

    def given_to(declared: Command | Extension) -> list[str]:
        return [each.name for each in declared.parameters if each.name in arguments]

    outside = [(each, origin) for each, origin in used if not origin.is_built_in]
    owners: dict[str, Provider] = {}
    for extension, origin in outside:
        for name in given_to(extension):
            if name in given_to(command):
                message = f"plugin {origin} adds {name} to {command.name}, which has it already"
                raise PluginError(message, "rename the plugin's", span)
            if name in owners:
                message = f"two plugins add {name} to {command.name}: {owners[name]} and {origin}"
                raise PluginError(message, "rename or remove one of them", span)
            owners[name] = origin
    kept = []
    for extension in (each for each, origin in used if origin.is_built_in):
        taken = [name for name in given_to(extension) if name in owners]
        if not taken:
            kept.append(extension)
            continue
        message = f"the argument {taken[0]} is that of plugin {owners[taken[0]]}, and not the built-in one"
        help = "rename the plugin's to use both"
        if others := [name for name in given_to(extension) if name not in owners]:
            raise PluginError(f"{message} that goes with {others[0]}", help, span)
        warn(warning("built-in-outranked", message, help, span, code=Code.PLUGIN))
    return (*kept, *(each for each, _ in outside))
