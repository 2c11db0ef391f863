"""Words with places for values, which are filled in last, in the reader's units."""

import re
from typing import Any, NamedTuple

from mdsl.units.display import format_number, format_quantity
from mdsl.units.kinds import System
from mdsl.units.pickling import keep_registry_in_pickles
from mdsl.units.registry import is_quantity

# Every way in imports this module, be it a script's, a plugin's or that of an error being unpickled.
keep_registry_in_pickles()

_PLACE = re.compile(r"\{(\w+)\}")


class Text(NamedTuple):
    """Words with `{name}` places for values, which are shown in the reader's units."""

    template: str
    values: dict[str, Any]

    def render(self, system: System) -> str:
        """The words with their places filled, in "SI" or "US" units. An unknown place stays as written."""

        def fill(place: re.Match[str]) -> str:
            value = self.values.get(place[1], place[0])
            if isinstance(value, Text):
                return value.render(system)
            if is_quantity(value):
                return format_quantity(value, system)
            is_number = hasattr(value, "__float__") and not isinstance(value, str)
            return format_number(float(value)) if is_number else str(value)

        return _PLACE.sub(fill, self.template)

    def __str__(self) -> str:
        return self.render("SI")

    @property
    def has_places(self) -> bool:
        return bool(_PLACE.search(self.template))


def as_text(words: Text | str) -> Text:
    return words if isinstance(words, Text) else Text(str(words), {})
