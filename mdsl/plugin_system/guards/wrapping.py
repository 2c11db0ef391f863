"""Putting the guards round the functions that a plugin declares."""

from dataclasses import replace
from typing import Any

from mdsl.mechanics.model.criterion import Criterion
from mdsl.plugin_system.command import Command, Extension
from mdsl.plugin_system.guards.answers import guarded_assess, guarded_duty, guarded_history
from mdsl.plugin_system.guards.placing import guarded_place
from mdsl.plugin_system.guards.showing import fit_to_show


def guarded(item: Any) -> Any:
    """A section, notch or theory stays the same object, since its plugin may look for it by identity."""
    if isinstance(item, Extension):
        return replace(item, place=guarded_place(f"the extension of {item.name}", "item", item.place))
    if isinstance(item, Command):
        plugin = f"command {item.name}"
        return replace(
            item,
            place=item.place and guarded_place(plugin, item.role, item.place),
            answer=item.answer and fit_to_show(plugin, item.answer),
        )
    if isinstance(item, Criterion):
        plugin = f"criterion {item.name}"
        return replace(
            item,
            assess=item.assess and guarded_assess(plugin, fit_to_show(plugin, item.assess)),
            assess_duty=item.assess_duty and guarded_duty(plugin, fit_to_show(plugin, item.assess_duty)),
            assess_history=item.assess_history
            and guarded_history(plugin, fit_to_show(plugin, item.assess_history)),
        )
    return item
