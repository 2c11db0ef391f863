"""Columns that match no variable but look meant for the script, unlike a label or a row number."""

import re
from collections.abc import Collection, Iterable, Iterator

import polars as pl

from mdsl.tables.reading.cell_units import unit_or_none
from mdsl.tables.reading.cells import trimmed
from mdsl.tables.reading.headings import name_and_unit, short_listing
from mdsl.tables.reading.script_names import ScriptNames
from mdsl.tables.stored import cell_text, flattened
from mdsl.wording import listing

# Headings of columns that say which row this is, or where or when, and give no load or size.
_IDENTIFIER = re.compile(
    r"|[xyz]|(.*[\W_])?(id|no|nr|num|number|index|label|name)\.?|unnamed: \d+|__index_level_\d+__"
    r"|(load ?)?(case|step)|lc|row|node|elem(ent)?|point|item|part|test|run|sample|rev|year|date|time"
    r"|notes?|comments?",
    re.IGNORECASE,
)
_NUMBER = re.compile(r"[-+−]?(?=[.,]?\d)\d*([ '’.,]\d{3})*([.,]\d*)?([eE][-+]?\d+)?")
_NUMBER_THEN_UNIT = re.compile(r"[-+−]?[\d.,]+\s*(\D.*)")
_NO_VALUE = re.compile(r"\W*(n/?a|n\.a|nan|none|null|nil|tbd)?\W*", re.IGNORECASE)
_CELLS_JUDGED = 200
# More spare columns than this share one warning.
_MOST_WARNINGS = 3


def unused_column_messages(
    columns: Iterable[tuple[str, pl.Series]], names: ScriptNames, used: Collection[str], expects_spare: bool
) -> Iterator[tuple[str, str]]:
    """Each heading with its warning; one that is about several columns has no heading.

    `columns` are those not in use, by heading, and `used` the variables that a column does match.
    With `expects_spare`, as for another program's results, only a near miss is worth a warning.
    """
    by_folded_name = {name.casefold(): name for name in names.variables}
    defaults = [name for name in names.defaults if name not in used]
    stands = f", while the script's own value stands for {listing(defaults)}"
    spare: dict[str, str] = {}
    for heading, column in columns:
        name, unit_text = name_and_unit(heading)
        filled = flattened(column).drop_nulls()
        sample = _sample(filled)
        with_units = sum(map(has_own_unit, sample))
        numbers = sum(bool(_NUMBER.fullmatch(cell)) for cell in sample)
        # A label may happen to be a number, so a column counts as numeric only if half its cells are.
        is_numeric = bool(sample) and 2 * (numbers + with_units) >= len(sample)
        has_unit = unit_or_none(unit_text) or (is_numeric and with_units)
        first_word = re.split(r"[\W_]+", name.lstrip("%$* "))[0]
        near_miss = name in names.arguments or (first_word in names.variables and first_word not in used)
        is_label = _IDENTIFIER.fullmatch(name) or (is_numeric and column.name == "0" and _counts_rows(filled))
        unmatched = f"column {heading} matches no variable of the script, and is not used"
        if (expects_spare and (is_label or name in used)) or (name.casefold() == "time" and not near_miss):
            continue
        if (variable := by_folded_name.get(name.casefold())) and variable != name:
            yield heading, f"column {heading} differs from {variable} only by letter case, and is not used"
        elif near_miss:
            yield heading, unmatched
        elif has_unit and not expects_spare:
            spare[heading] = unmatched
        elif defaults and is_numeric and not is_label and not expects_spare:
            spare[heading] = unmatched + stands
    if len(spare) <= _MOST_WARNINGS:
        yield from spare.items()
    else:
        unmatched = f"{len(spare)} columns match no variable of the script, and are not used"
        yield "", f"{unmatched} ({short_listing(spare, 6)}){stands if defaults else ''}"


def is_identifier(heading: str) -> bool:
    return bool(_IDENTIFIER.fullmatch(name_and_unit(heading)[0]))


def _counts_rows(column: pl.Series) -> bool:
    numbers = trimmed(column).cast(pl.Int64, strict=False)
    if len(numbers) < 2 or numbers.null_count():
        return False
    return numbers[0] in (0, 1) and bool((numbers.diff().drop_nulls() == 1).all())


def _sample(filled: pl.Series) -> list[str]:
    """The first distinct cells of a column, without those that mark a missing value."""
    cells = filled.unique(maintain_order=True) if filled.dtype == pl.String else filled
    texts = (cell_text(cells, index).strip() for index in range(min(len(cells), _CELLS_JUDGED)))
    return [text for text in texts if not _NO_VALUE.fullmatch(text)]


def has_own_unit(cell: str) -> bool:
    match = _NUMBER_THEN_UNIT.fullmatch(cell)
    return match is not None and unit_or_none(match[1]) is not None
