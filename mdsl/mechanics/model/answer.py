"""The outcome of a calculation, which says by itself how it is to be shown.

Every quantity in it is a scalar, or a 1-D array with one entry for each row. A field, a table
or a figure may be given as a function of no arguments, which is called only when it is needed.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from types import MappingProxyType
from typing import NamedTuple, TypeAlias, TypeVar, cast

import numpy as np

from mdsl.arrays import Condition, Numbers
from mdsl.mechanics.model.figures import Figure
from mdsl.mechanics.model.part import Part
from mdsl.mechanics.numerics.stock import Stock
from mdsl.mechanics.numerics.stretches import Stretches
from mdsl.text import Text
from mdsl.units.registry import Q, Quantity, is_quantity, si

T = TypeVar("T")

Lazy: TypeAlias = T | Callable[[], T]
FieldValue: TypeAlias = "Quantity | Numbers | Answer"
Field: TypeAlias = "Lazy[FieldValue]"


class Group(NamedTuple):
    """One labelled line of the summary.

    Each item is a field's name, shown as `name = value`, or a `Text`. With `hide_zeros`, a field
    that is zero in every row is left out. A group with nothing in it is not shown.
    """

    label: str
    items: Sequence[str | Text]
    hide_zeros: bool = False


class Margin(NamedTuple):
    """A field, a plain number, that must reach `required`; by default, the n that is required."""

    field: str
    required: Quantity | Numbers | None = None


class SafetyFactor(NamedTuple):
    """A cell of a table that is never rounded so as to seem to reach a `required` that it misses."""

    n: Quantity | Numbers
    required: Quantity | Numbers


class Bound(NamedTuple):
    """A cell of a table that holds a least or greatest value, and is never rounded past it."""

    value: Quantity
    at_least: bool


# A bool, or an array of them, shows as pass or FAIL. None leaves the cell empty.
Cell: TypeAlias = str | Text | SafetyFactor | Bound | Quantity | Numbers | Condition | None


class Table(NamedTuple):
    """Rows of cells, each row as long as `columns`.

    A cell is a text, a quantity, a number, a `SafetyFactor`, a bool for pass or FAIL, or None.
    `worst` is the index of the row to mark. `units` gives the unit to show a column in, by its heading.
    """

    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    title: str = ""
    worst: int | None = None
    units: Mapping[str, str] = MappingProxyType({})
    # Whether it lists the critical places along a part, which a report gathers in one section.
    of_places: bool = False


class Solved(NamedTuple):
    """The unknown of a `solve`: its name, and whether larger values are the safe ones.

    `in_part` says that values fail on the safe side too, so "at least" or "at most" would mislead.
    `passing` holds each row's stretches that pass, in SI, and `stock` the sizes that were rounded to.
    `other_end` is that of the one stretch that passes, if it has two ends and there are no rows.
    `factor` is the field of a check, such as n_yield, that the solve's n stands for.
    """

    name: str
    at_least: Condition
    in_part: bool
    passing: Stretches
    stock: Stock | None
    other_end: Quantity | None = None
    factor: str = "n"
    # Whether the solve names a criterion, and so is a requirement of its own.
    has_criterion: bool = True

    @property
    def is_root(self) -> bool:
        """Whether only single values pass, as for an equation, so that there is no safe side."""
        return np.array_equal(self.passing.low, self.passing.high)


class Answer(NamedTuple):
    """The result of a command. The terminal, JSON, tables of rows and the report all show it.

    `fields` are what a script reads: quantities, plain numbers, or further answers, as in `a.A.life`.
    Wherever a field is named below, such a path (`"A.life"`) may stand for it.

    It passes or fails if it has `required`, `margins` or `ok`, and passes only if it meets them all.
    A nested answer's verdict does not count unless a margin names one of its fields.
    """

    title: str
    fields: Mapping[str, Field]
    # The fields that the summary lists as its values, after the groups.
    shown: Sequence[str] = ()
    # The place that governs, where there are no rows.
    where: Text | str | None = None
    # What the field `n` must reach.
    required: Quantity | Numbers | None = None
    margins: Sequence[Margin] = ()
    ok: Condition | None = None
    groups: Sequence[Group] = ()
    tables: Sequence[Lazy[Table]] = ()
    notes: Sequence[Text | str] = ()
    figures: Sequence[Lazy[Figure]] = ()
    # The unit to give a field in, such as {"life": "hr"}, in SI and US runs alike.
    units: Mapping[str, str] = MappingProxyType({})
    # Why a field that might be expected is not there, for the error that a script gets.
    absent: Mapping[str, str] = MappingProxyType({})
    # The summary's first line, in which {title} and {command} are filled in.
    heading: str = "{title}"
    # The part that was examined, if there is one.
    part: Part | None = None
    # Set by `solve` alone.
    solved: Solved | None = None

    @property
    def requirements(self) -> dict[str, Quantity]:
        """What each margin's field must reach, with n first."""
        usual = 1.0 if self.required is None else self.required
        wanted = {} if self.required is None else {"n": usual}
        for name, required in self.margins:
            least = usual if required is None else required
            # A field that is named twice must meet both.
            wanted[name] = np.maximum(_bare(wanted[name]), _bare(least)) if name in wanted else least
        return {name: as_quantity(each) for name, each in wanted.items()}

    @property
    def margin(self) -> Numbers:
        """The least ratio of a margin's field to what it must reach; infinite if there is no margin."""
        ratios = []
        for name, required in self.requirements.items():
            actual = si(self.quantity(name))
            ratios.append(actual if np.all(si(required) == 1) else actual / si(required))
        return reduce(np.minimum, ratios) if ratios else np.inf

    def quantity(self, path: str) -> Quantity:
        """The value of a field, or of a nested one such as `"A.life"`. Raises KeyError if it has none."""
        name, _, rest = (path, "", "") if path in self.fields else path.partition(".")
        value = field_value(self.fields[name])
        if isinstance(value, Answer):
            return value.quantity(rest)
        if rest:
            raise KeyError(path)
        return as_quantity(value)


def value_of(entry: Lazy[T]) -> T:
    """The value itself, or what the function that stands for it returns."""
    return entry() if callable(entry) else entry


def field_value(field: Field) -> FieldValue:
    return field() if callable(field) else field


def as_quantity(value: Quantity | Numbers) -> Quantity:
    return cast(Quantity, value) if is_quantity(value) else Q(value)


def _bare(value: Quantity | Numbers) -> Numbers:
    return si(as_quantity(value))
