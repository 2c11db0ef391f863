"""Checking what a plugin's command puts on the part, so that nothing is dropped or misread."""

from collections.abc import Iterator
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

from mdsl.calculation.parameters import Arguments, Parameter
from mdsl.calculation.rows import count_rows, is_zero
from mdsl.errors import MdslError, PluginError
from mdsl.evaluation.parameter_values import checked_value, completed, parameter_named
from mdsl.mechanics.model.loads import DistributedLoad, PointLoad, Resultants, Support
from mdsl.mechanics.model.notch import FACTOR_PARAMETERS, Notch, NotchType
from mdsl.plugin_system.command import Context, PlaceFunction, Role
from mdsl.units.registry import is_quantity, si

_LOADS = (PointLoad, DistributedLoad, Resultants)
_WHAT_TO_PLACE = (
    "give a Notch, PointLoad, DistributedLoad, Support or frozen dataclass of your own, or a list"
)
# Each moment, with the offsets and forces that give one about that axis.
_LEVERS = {
    "T": (("offset_y", "Fz"), ("offset_z", "Fy")),
    "My": (("offset_z", "Fx"),),
    "Mz": (("offset_y", "Fx"),),
}


def guarded_place(plugin: str, role: Role, place: PlaceFunction) -> PlaceFunction:
    def checked_place(given: Arguments, context: Context) -> list[Any]:
        made = place(given, context)
        if made is None:
            if role != "item":
                raise PluginError(f"{plugin} placed nothing", f"return the {role}, or [] for none")
            return []
        pieces = list(made) if type(made) in (list, tuple) else [made]
        for piece in pieces:
            _check_type(plugin, role, piece)
            _check_rows(plugin, piece, given, context)
            if isinstance(piece, (*_LOADS, Support, Notch)):
                _check_values(plugin, piece)
        _check_names(plugin, [each.name for each in pieces if isinstance(each, Support)], context)
        return pieces

    return checked_place


def _check_type(plugin: str, role: Role, piece: object) -> None:
    sort = type(piece)
    if isinstance(piece, type):
        raise PluginError(f"{plugin} placed the class {piece.__name__}, and not an object of it")
    if isinstance(piece, (*_LOADS, Support)):
        if role == "item":
            message = f"{plugin} is an item, and cannot place a load or a support"
            raise PluginError(message, 'declare it as a Command with role="load" or role="support"')
        if role == "load" and isinstance(piece, Support):
            raise PluginError(f"{plugin} is a load, and cannot place a support", 'use role="support"')
    elif not isinstance(piece, Notch):
        # The part would keep a Loading, a second Material or a second Pressure, and no check would read it.
        is_ours = any(each.__module__.startswith("mdsl.mechanics") for each in sort.__mro__)
        if is_ours or not is_dataclass(piece):
            raise PluginError(f"{plugin} cannot place an object of type {sort.__name__}", _WHAT_TO_PLACE)
        if piece.__dataclass_fields__.keys() != {each.name for each in fields(piece) if each.init}:
            message = f"{plugin} placed a {sort.__name__} that cannot be made again from its fields"
            raise PluginError(message, "use no ClassVar, InitVar or init=False in it")


def _check_rows(plugin: str, piece: Any, given: Arguments, context: Context) -> None:
    """Any array on the part counts as rows, and rows are not picked out of a list."""
    for each in fields(piece):
        name = f"{each.name} of its {type(piece).__name__}"
        for array, in_list in _arrays_in(getattr(piece, each.name)):
            rows = count_rows(dict(given)) or context.part.rows
            if array.shape != (rows,):
                message = f"{plugin} must give one value for each row in {name}, not the shape {array.shape}"
                raise PluginError(message, "keep several values in a tuple")
            if in_list:
                raise PluginError(f"{plugin} holds rows in a list, in {name}", "use a plain tuple")


def _arrays_in(value: Any, in_list: bool = False) -> Iterator[tuple[Any, bool]]:
    numbers = value.magnitude if is_quantity(value) else value
    if isinstance(numbers, np.ndarray) and numbers.ndim:
        yield numbers, in_list
    elif isinstance(value, list | tuple | dict):
        for each in value.values() if isinstance(value, dict) else value:
            yield from _arrays_in(each, in_list or type(value) not in (tuple, dict))


def _check_values(plugin: str, piece: Any) -> None:
    sort = type(piece).__name__
    for each in fields(piece):
        value = getattr(piece, each.name)
        if value is None and each.default is not None:
            raise PluginError(f"{plugin} gave None for {each.name} of its {sort}")
        if is_quantity(value) and not np.isfinite(value.magnitude).all():
            raise PluginError(f"{plugin} gave NaN or infinity for {each.name} of its {sort}")
    if isinstance(piece, PointLoad):
        _check_point_load(plugin, piece)
    elif isinstance(piece, Support):
        _check_support(plugin, piece)
    elif isinstance(piece, Notch):
        _check_notch(plugin, piece)


def _check_point_load(plugin: str, load: PointLoad) -> None:
    """A weight or an offset only describes the load, and adds no force or moment to it."""
    left_out = {each.name for each in fields(load) if getattr(load, each.name) is each.default}
    if np.any(si(load.weight) < 0):
        raise PluginError(f"{plugin} gave a negative weight", "the weight is a size, and Fy has the sign")
    if "Fy" in left_out and not is_zero(load.weight):
        raise PluginError(f"{plugin} gave a weight but no Fy", "Fy must include it, as in Fy=-weight")
    for moment, levers in _LEVERS.items():
        for offset, force in levers:
            arm = getattr(load, offset)
            if moment in left_out and arm is not None and not is_zero(arm * getattr(load, force)):
                help = f"{moment} must include the moment of the force about the axis"
                raise PluginError(f"{plugin} gave {force} with {offset}, but no {moment}", help)


def _check_support(plugin: str, support: Support) -> None:
    if support.stiffness is not None and not np.all(si(support.stiffness) > 0):
        raise PluginError(f"{plugin} gave a stiffness that is not positive")
    if support.pushed not in (None, "left", "right"):
        raise PluginError(f'{plugin} must give "left", "right" or None for pushed')


def _check_notch(plugin: str, notch: Notch) -> None:
    """Its values must be ones that the `notch` command would take."""
    if not isinstance(notch.kind, NotchType | None):
        raise PluginError(f"{plugin} must give a NotchType for a notch's kind", "use context.notch_kind")
    factors = {each.name: each for each in FACTOR_PARAMETERS}
    sizes: tuple[Parameter, ...] = notch.kind.parameters if notch.kind else ()
    try:
        for name in notch.given:
            parameter_named(name, factors, "the notch")
        completed(dict(notch.size), sizes, f"the {notch.label}")
    except MdslError as error:
        message, help = error.diagnostic.message, error.diagnostic.help
        raise PluginError(f"{plugin} placed a faulty notch: {message}", help) from None
    # A value out of range is a refusal, which lets solve pass over the size that gave it.
    for name, value in notch.given.items():
        checked_value(factors[name], True, value)
    for each in sizes:
        if is_quantity(notch.size.get(each.name)):
            checked_value(each, True, notch.size[each.name])


def _check_names(plugin: str, names: list[str], context: Context) -> None:
    """Reactions are kept by name, so of two supports with one name only the last would be shown."""
    if not names:
        return
    taken = [each.name for each in context.part.supports]
    for name in names:
        if name in taken or not name.startswith(context.name):
            help = 'name it context.name, and any more like context.name + "2"'
            raise PluginError(f"{plugin} cannot call a support {name}", help)
        taken.append(name)
