"""Putting the guards round the functions that a plugin declares."""

from dataclasses import replace
from typing import Any

from mdsl.runtime.command import Command, Extension
from mdsl.runtime.guards.placing import guarded_place


def guarded(item: Any) -> Any:
    """A section, notch or theory stays the same object, since its plugin may look for it by identity."""
    if isinstance(item, Extension):
        return replace(item, place=guarded_place(f"the extension of {item.name}", "item", item.place))
    if isinstance(item, Command):
        plugin = f"command {item.name}"
        return replace(item, place=item.place and guarded_place(plugin, item.role, item.place))
    return item
