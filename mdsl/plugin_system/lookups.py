"""Catalogues of a plugin's own, which other plugins can add to, and the arguments that name their entries."""

from collections.abc import Callable, Iterator
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeVar

from mdsl.calculation.parameters import Parameter
from mdsl.errors import Diagnostic

if TYPE_CHECKING:
    from mdsl.plugin_system.registry import Registry


@dataclass(frozen=True, kw_only=True)
class Entry:
    """One line of a catalogue. A plugin makes a catalogue by subclassing this, with fields of its own.

    Any plugin can then give such entries from `mdsl_entries`. `SORT` is what messages call one.
    """

    SORT: ClassVar[str] = "entry"

    name: str
    aliases: tuple[str, ...] = ()


AnEntry = TypeVar("AnEntry", bound=Entry)


class Entries(Generic[AnEntry]):
    """The entries of one catalogue, from all plugins. Iterating leaves out those that another outranks."""

    def __init__(self, registry: "Registry[AnEntry]"):
        self._registry = registry
        self.warnings: list[Diagnostic] = []

    def __iter__(self) -> Iterator[AnEntry]:
        return iter(self._registry)

    def use(self, name: str) -> AnEntry | None:
        """The entry with this name or alias, in any letter case; None if there is none.

        The script is warned if it stands in place of a built-in entry. Raises PluginError if two outside
        plugins give the name.
        """
        if self._registry.get(name) is None:
            return None
        return self._registry.find(name, warn=self.warnings.append)


@dataclass(frozen=True)
class Lookup(Parameter):
    """A `TEXT` parameter that names something in a catalogue, for a command, criterion, section or notch.

    `catalogue` is a subclass of `Entry`. As the statement is read, `find(text, entries)` is called, and what
    it returns is the argument's value. To reject the text it raises a `refusal`. It can have no default.
    """

    _: KW_ONLY
    catalogue: type[Entry]
    find: Callable[[str, Entries[Any]], object]
