"""Copies for Python callers. A quantity can be changed in place, by `ito` or `*=`, so none is shared."""

import dataclasses
import operator
from typing import Any, TypeVar, cast

import numpy as np

from mdsl.calculation.parameters import Declared
from mdsl.units.display import in_standard_unit
from mdsl.units.kinds import System
from mdsl.units.registry import Q, Quantity, as_difference, is_difference, is_quantity, like, unit

T = TypeVar("T")


def unshared(value: T) -> T:
    """A copy in which every quantity, array, list and dict is new. Declarations are kept as they are."""
    return cast(T, _unshared(value))


def _unshared(value: Any) -> Any:
    if is_quantity(value):
        return like(value, _unshared(value.magnitude))
    if isinstance(value, np.ndarray):
        return value.copy()
    if isinstance(value, dict):
        return {name: _unshared(each) for name, each in value.items()}
    if isinstance(value, list):
        return [_unshared(each) for each in value]
    if isinstance(value, tuple):
        items = [_unshared(each) for each in value]
        # A tuple with nothing to copy is kept, since a script's Source is compared by identity.
        if all(map(operator.is_, items, value)):
            return value
        return type(value)(*items) if hasattr(value, "_fields") else tuple(items)
    if dataclasses.is_dataclass(value) and not isinstance(value, Declared | type):
        names = [each.name for each in dataclasses.fields(value) if each.init]
        return dataclasses.replace(value, **{name: _unshared(getattr(value, name)) for name in names})
    return value


def unshared_in_standard_unit(value: Quantity, system: System) -> Quantity:
    magnitude, name = in_standard_unit(value, system)
    # A conversion has made a new array already.
    shared = isinstance(magnitude, np.ndarray) and np.may_share_memory(magnitude, value.magnitude)
    if is_difference(value.units):
        # In plain K, pint would convert a difference to °F as if it were a temperature.
        return Q(magnitude.copy() if shared else magnitude, as_difference(unit(name)))
    return Q(magnitude.copy() if shared else magnitude, name)
