"""Parameters, declared once: argument checks, errors, help and completion all come from here."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar, TypeAlias

import numpy as np

from mdsl.errors import PluginError, ScriptError
from mdsl.units.display import describe
from mdsl.units.kinds import NUMBER, Kind
from mdsl.units.registry import Q, Quantity, is_quantity

# Checked arguments by name: quantities, or words. One that was left out and has no default is absent.
Arguments: TypeAlias = Mapping[str, Any]


@dataclass(frozen=True)
class Parameter:
    """An argument of a command. It takes a quantity of `kind`, or one of `words`.

    `above` and `below` are open limits, `least` and `most` closed ones.
    With `many`, it takes a list or one value, and the command gets a tuple of quantities.
    """

    name: str
    kind: Kind | tuple[Kind, ...] | None
    help: str
    default: Quantity | float | str | None = None
    required: bool = False
    words: tuple[str, ...] = ()
    above: Quantity | float | None = None
    least: Quantity | float | None = None
    most: Quantity | float | None = None
    below: Quantity | float | None = None
    many: bool = False

    @property
    def kinds(self) -> tuple[Kind, ...]:
        return (self.kind,) if isinstance(self.kind, Kind) else self.kind or ()

    @property
    def meaning(self) -> str:
        """The help, without what follows a semicolon."""
        return self.help.partition(";")[0]


# By symbol. A parameter gives its help, but only to a value of its own kind.
Glossary: TypeAlias = Mapping[str, str | Parameter]


def glossary_of(parameters: Iterable[Parameter]) -> Glossary:
    return {each.name: each for each in parameters}


@dataclass(frozen=True, kw_only=True)
class Declared:
    """What every command, theory, section, notch and criterion says about itself."""

    name: str
    help: str
    # How prose names it, such as "von Mises".
    title: str = ""
    aliases: tuple[str, ...] = ()
    parameters: tuple[Parameter, ...] = ()
    formula: str = ""
    example: str = ""
    # How a report typesets the symbols of its steps: see `Working.write_as`.
    symbols: Mapping[str, str] = field(default_factory=dict, compare=False)
    # What the symbols of its steps stand for, other than its parameters.
    meanings: Mapping[str, str] = field(default_factory=dict, compare=False)

    @cached_property
    def glossary(self) -> Glossary:
        """What a report says of each symbol in this declaration's steps."""
        return {**glossary_of(self.parameters), **self.meanings}


def require_kind(value: Any, kind: Kind, name: str) -> None:
    """For the values that a Python caller builds a part from."""
    if not is_quantity(value):
        raise ScriptError(f"{name} needs {kind.name}, as a quantity made with mdsl.Q")
    if not kind.suits(value):
        raise ScriptError(f"{name} needs {kind.name}; this is {describe(value)}")


class Dimensioned:
    """A dataclass whose fields named in `_KINDS` are checked as it is made. They may be None."""

    _KINDS: ClassVar[Mapping[str, Kind]] = {}

    def __post_init__(self) -> None:
        for name, kind in self._KINDS.items():
            if (value := getattr(self, name)) is not None and not (is_quantity(value) and kind.suits(value)):
                require_kind(value, kind, f"{name} of {type(self).__name__}")


def kinds_of(*groups: tuple[Kind, str]) -> Mapping[str, Kind]:
    return {name: kind for kind, names in groups for name in names.split()}


def checked(value: Any, kind: Kind, plugin: str, name: str, *, infinite: bool = False) -> Quantity:
    """A value that a plugin returned, once it is known to be of `kind` and a real number."""
    if kind == NUMBER and isinstance(value, int | float | np.ndarray):
        value = Q(value)
    if not is_quantity(value):
        raise PluginError(f"{plugin} must give {kind.name} for {name}, not a bare {type(value).__name__}")
    if not kind.suits(value):
        raise PluginError(f"{plugin} must give {kind.name} for {name}, but gave {describe(value)}")
    numbers = np.asarray(value.magnitude)
    if numbers.dtype.kind not in "fiub":
        raise PluginError(f"{plugin} gave a value for {name} that is not a real number")
    if np.count_nonzero(np.isnan(numbers) if infinite else ~np.isfinite(numbers)):
        raise PluginError(f"{plugin} gave {'NaN' if np.isnan(numbers).any() else 'infinity'} for {name}")
    quantity: Quantity = value
    return quantity
