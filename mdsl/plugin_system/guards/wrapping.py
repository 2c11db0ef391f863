"""Putting the guards round the functions that a plugin declares."""

from dataclasses import replace
from typing import Any

from mdsl.plugin_system.command import Command, Extension
from mdsl.plugin_system.guards.placing import guarded_place
from mdsl.plugin_system.guards.showing import fit_to_show


def guarded(item: Any) -> Any:
    """Only commands are wrapped here. A criterion is guarded as a check calls it."""
    if isinstance(item, Extension):
        return replace(item, place=guarded_place(f"the extension of {item.name}", "item", item.place))
    if isinstance(item, Command):
        plugin = f"command {item.name}"
        return replace(
            item,
            place=item.place and guarded_place(plugin, item.role, item.place),
            answer=item.answer and fit_to_show(plugin, item.answer),
        )
    return item
