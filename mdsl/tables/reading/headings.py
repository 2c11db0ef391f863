"""A column's heading: the name of a variable, and its unit."""

import re
import unicodedata
from collections.abc import Iterable

from mdsl.tables.reading.cell_units import unit_or_none
from mdsl.tables.reading.raw_table import COMMENT_MARK
from mdsl.tables.stored import printable
from mdsl.wording import listing

_OPENING = {")": "(", "]": "["}
NO_UNIT = ("", "-", "–", "1")


def name_and_unit(heading: str) -> tuple[str, str]:
    """The unit is what the brackets at the end hold. Earlier brackets, as in (von-Mises), are of the name."""
    text = _tidied(heading)
    if text[-1:] in _OPENING:
        depth = 0
        for index in reversed(range(len(text))):
            depth += (text[index] == text[-1]) - (text[index] == _OPENING[text[-1]])
            if not depth:
                return text[:index].rstrip(), text[index + 1 : -1].strip()
    return text, ""


def _tidied(heading: str) -> str:
    text = " ".join(unicodedata.normalize("NFC", heading).replace("\ufeff", "").replace("\u200b", "").split())
    return COMMENT_MARK.sub("", text)


def is_named(heading: str, wanted: str) -> bool:
    """Whether `wanted` is this heading, with or without its unit."""
    return _tidied(wanted) in (_tidied(heading), name_and_unit(heading)[0])


def short_listing(names: Iterable[str], most: int = 12) -> str:
    """A list that is cut short says so."""
    filled = [printable(each)[:80] for each in names if each]
    more = [f"{len(filled) - most:,} more"] if len(filled) > most else []
    return listing([*filled[:most], *more]) or "none"


def is_row_of_units(texts: list[str], headings_have_units: bool) -> bool:
    """Whether these cells, which stand under the headings in use, hold units and no values."""
    stated = [text for text in texts if text not in NO_UNIT]
    if not stated:
        return "-" in texts
    if any(re.match(r"[-+−.,\d]", text) and not text.startswith("1/") for text in stated):
        return False
    units = map(unit_or_none, stated)
    return all(units) if headings_have_units else any(units)
