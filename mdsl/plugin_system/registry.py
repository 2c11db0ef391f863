"""The things of one sort that plugins provide, found by name."""

import math
import re
from collections.abc import Callable, Iterable, Iterator
from typing import Generic, NamedTuple, TypeVar

from mdsl.calculation.parameters import Declared
from mdsl.errors import Code, Diagnostic, PluginError, ScriptError, Span, warning
from mdsl.mechanics.model.material import MaterialEntry
from mdsl.plugin_system.lookups import Entry
from mdsl.text import Text
from mdsl.wording import did_you_mean, listing, nearest, suggestion

Item = TypeVar("Item", bound=Declared | MaterialEntry | Entry)

_STANDARD_NAMES = ("aisi", "sae", "astm", "en", "din", "aa")
_STANDARDS = re.compile(rf"^({'|'.join(_STANDARD_NAMES)})(?=.)")
# Words such as "the" and "with" say nothing of what an item is about.
_LONGEST_SMALL_WORD = 4
_MOST_MATERIALS = 7


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text.casefold())


class Provider(NamedTuple):
    """Where a plugin came from: a distribution and its version, or a file."""

    name: str
    source: str

    @property
    def is_built_in(self) -> bool:
        return self.source.partition(" ")[0] == "mdsl"

    def __str__(self) -> str:
        return f"{self.name} ({self.source})"


class Registry(Generic[Item]):
    """Names and aliases are found in any letter case.

    A plugin's name outranks a built-in one, so that a later release cannot take it away. Two plugins
    may define one name, and only a script that uses it is refused.
    """

    def __init__(self, sort: str, provided: Iterable[tuple[Item, Provider]]):
        self.sort, self.provided = sort, list(provided)
        self._claims: dict[str, list[tuple[Item, Provider]]] = {}
        for item, origin in sorted(self.provided, key=lambda entry: entry[1].is_built_in):
            for key in dict.fromkeys(map(self._key, (item.name, *item.aliases))):
                self._claims.setdefault(key, []).append((item, origin))

    def _key(self, name: str) -> str:
        return name.casefold()

    def __iter__(self) -> Iterator[Item]:
        """Each item that its own name leads to."""
        return (item for item, _ in self.provided if self.get(item.name) is item)

    @property
    def names(self) -> list[str]:
        return [name for item in self for name in (item.name, *item.aliases)]

    def choices(self) -> list[tuple[str, str]]:
        """Each name as a script types it, with a few words about it."""
        return [
            (item.name, item.help.split(". ")[0].rstrip(".")) for item in self if isinstance(item, Declared)
        ]

    def get(self, name: str) -> Item | None:
        claims = self._claims.get(self._key(name))
        return claims[0][0] if claims else None

    def built_in(self, name: str) -> Item:
        """The built-in item of this name, even if a plugin outranks it; failing that, the plugin's."""
        claims = self._claims.get(self._key(name), [])
        return next((item for item, origin in claims if origin.is_built_in), None) or self.find(name)

    def is_built_in(self, item: Item) -> bool:
        return any(each is item and origin.is_built_in for each, origin in self._claims[self._key(item.name)])

    def find(
        self, name: str, span: Span | None = None, warn: Callable[[Diagnostic], None] | None = None
    ) -> Item:
        """The item that a script means. `warn` is told where a plugin's stands in place of a built-in one."""
        if (claims := self._claims.get(self._key(name))) is None:
            raise ScriptError(
                *self._unknown(name), span, code=Code.UNKNOWN_NAME, topic=f"unknown-{self.sort}"
            )
        (item, origin), *outranked = claims
        if outranked and outranked[0][1].is_built_in == origin.is_built_in:
            message = f"two plugins define the {self.sort} {name}: {origin} and {outranked[0][1]}"
            raise PluginError(message, "rename or remove one of them", span)
        if outranked and warn:
            message = f"the {self.sort} {name} is that of plugin {origin}, and not the built-in one"
            help = "rename the plugin's to use both"
            warn(warning("built-in-outranked", message, help, span, code=Code.PLUGIN))
        return item

    def _unknown(self, name: str) -> tuple[str, Text | str]:
        """The message and the help for a name that is not in the registry."""
        # A word such as fatigue names no one item, but several say that they are about it.
        about = [each for each, summary in self.choices() if name.casefold() in _words(summary)]
        if len(about) > 1 and len(name) > _LONGEST_SMALL_WORD:
            help: Text | str = f"for {name}, choose from {listing(about, 'or')}"
        else:
            every = listing((each.name for each in self), "or")
            help = suggestion(name, self.names) or f"choose from {every}"
        return f"unknown {self.sort} {name}", help


class ExactRegistry(Registry[Item]):
    """For names whose letter case counts, as a function's does."""

    def _key(self, name: str) -> str:
        return name


class MaterialRegistry(Registry[MaterialEntry]):
    """Names ignore spaces, punctuation and a leading standard too."""

    def _key(self, name: str) -> str:
        return _STANDARDS.sub("", re.sub(r"[\W_]+", "", name.casefold()))

    def choices(self) -> list[tuple[str, str]]:
        return [(f'"{each.name}"', each.basis) for each in self]

    def _unknown(self, name: str) -> tuple[str, Text | str]:
        key = self._key(name)[:80]
        keys = [each for each in self._claims if key and each.startswith(key)]
        names = (
            self._names_of(keys) or self._named_by_a_word(name) or self._names_of(nearest(key, self._claims))
        )
        # An even spread shows the range of a large family better than its first few.
        spread = names[:: math.ceil(len(names) / _MOST_MATERIALS)] if names else []
        listed = "mdsl materials lists them all"
        help = did_you_mean(f'"{name}"', (f'"{each}"' for each in spread), f" {listed}")
        return (
            f'unknown material "{name}"',
            help if names else f"give its values with Sy=, E= and so on; {listed}",
        )

    def _names_of(self, keys: Iterable[str]) -> list[str]:
        return [*dict.fromkeys(self._claims[each][0][0].name for each in keys)]

    def _named_by_a_word(self, name: str) -> list[str]:
        """The materials that share most words with a name such as "1045 steel". Family names count too."""
        typed = [word for word in _words(name[:80]) if word not in _STANDARD_NAMES]
        shared = {}
        for entry in self:
            own = _words(" ".join((entry.name, *entry.aliases)))
            family = _words(entry.family)
            shared[entry.name] = sum(2 * (word in own) or bool(nearest(word, family)) for word in typed)
        most = max(shared.values(), default=0)
        return [each for each, count in shared.items() if count == most > 0]
