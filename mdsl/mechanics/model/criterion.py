"""Criteria and their verdicts."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from mdsl.calculation.parameters import Arguments, Declared
from mdsl.calculation.rows import Rows, scatter, take
from mdsl.calculation.worksheet import Working
from mdsl.mechanics.model.answer import Answer, Field, Group, Lazy, Margin, Table, value_of
from mdsl.mechanics.model.figures import Figure
from mdsl.mechanics.model.instants import Instants
from mdsl.mechanics.model.part import Part
from mdsl.text import Text
from mdsl.units.registry import Quantity

# A field is a value, or a function that gives it when it is first asked for.
Fields: TypeAlias = Mapping[str, Quantity | Callable[[], Quantity]]


@dataclass(frozen=True)
class Verdict:
    """The result of a criterion: the factor of safety `n`, with the fields that a script can read.

    `n` is a plain number, or a 1-D array with one for each row. `also` names fields that must
    reach the required factor as well, and `margins` those with a required value of their own.
    The rest mean what they do in an `Answer`. A verdict with a field `x` gets a `PartDiagram`
    marked there, unless it gives its own.
    """

    n: Quantity
    fields: Mapping[str, Field] = field(default_factory=dict)
    shown: tuple[str, ...] = ()
    where: Text | str | None = None
    also: tuple[str, ...] = ()
    _: KW_ONLY
    margins: Sequence[Margin] = ()
    groups: Sequence[Group] = ()
    tables: Sequence[Lazy[Table]] = ()
    notes: Sequence[Text | str] = ()
    figures: Sequence[Lazy[Figure]] = ()
    units: Mapping[str, str] = field(default_factory=dict)
    absent: Mapping[str, str] = field(default_factory=dict)
    # Anything of the criterion's own that its doubts need: see `Doubt.about`.
    details: Any = None

    def as_answer(self, title: str, required: Quantity | None) -> Answer:
        """The verdict against the n `required`. With None, it has no n and neither passes nor fails."""
        return Answer(
            title,
            self.fields if required is None else {**self.fields, "n": self.n},
            self.shown,
            self.where,
            required,
            margins=(*map(Margin, self.also), *self.margins),
            groups=self.groups,
            tables=self.tables,
            notes=self.notes,
            figures=self.figures,
            units=self.units,
            absent=self.absent,
        )


class LoadCase(NamedTuple):
    """The part and a question's arguments, as they are in one of the script's named cases."""

    name: str
    part: Part
    arguments: Arguments


def in_rows(cases: Sequence[LoadCase], rows: Rows) -> list[LoadCase]:
    return [LoadCase(name, take(part, rows), take(given, rows)) for name, part, given in cases]


@dataclass(frozen=True, kw_only=True)
class Criterion(Declared):
    """A rule that `check` and `solve` can use: `assess(part, arguments, work)` gives a `Verdict`.

    The part and the arguments may hold 1-D arrays, with one entry for each row or trial of
    `solve`. Refuse values with `require`. Any exception that is not mdsl's becomes a PluginError.

    `watch(part, n, required, work)`, if given, runs after every other check, to warn where this way
    of failing would come first. `n` is a static check's own, and otherwise the one required.

    `assess_duty(cases, work)` gives one verdict for several load cases, as a sum of damage does. It stands
    in for `assess`, unless the criterion has a parameter of kind `CASES`: then it does so only where that is
    given, and gets those cases. The parts have one structure, and the same rows and cells. A script with no
    cases gives one, whose name is empty.

    `of_stiffness` says that n rests on how far the part bends. A check that passes is then run again with
    shear deflection, and warns if that would fail it.

    `covers` names the ways of failing that it checks, of "fatigue", "buckling" and "stiffness". A part that
    it is asked of is no longer told that those need their own checks.

    `assess_history(part, arguments, instants, work)` gives one verdict, of single values, for a load history.
    The part's rows are its instants, and only the sizes of its loads differ between them. Without this, a
    criterion with `assess_duty` refuses a history, and any other is checked at its worst instant.

    `needs_part(names)` says whether a check with arguments of these names reads the part. One that does not
    is answered without waiting for an unknown in the part. If this is left out, every check reads it.

    `unread_loads` names the arguments of loads, such as "T", that its n does not depend on. Of the load cases
    that differ only in those, `solve` searches one.
    """

    assess: Callable[[Part, Arguments, Working], Verdict] | None = None
    assess_duty: Callable[[Sequence[LoadCase], Working], Verdict] | None = None
    watch: Callable[[Part, Quantity, Quantity, Working], None] | None = None
    covers: tuple[str, ...] = ()
    assess_history: Callable[[Part, Arguments, Instants, Working], Verdict] | None = None
    of_stiffness: bool = False
    needs_part: Callable[[Collection[str]], bool] | None = None
    unread_loads: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.assess is None and self.assess_duty is None:
            raise TypeError(f"the criterion {self.name} needs assess or assess_duty")

    def verdict_on(
        self, cases: Sequence[LoadCase], work: Working, *, together: bool, instants: Instants | None
    ) -> Verdict:
        """Call whichever of the three `assess` functions suits. There is one case, unless `together`."""
        _, part, given = cases[0]
        if instants and self.assess_history:
            return self.assess_history(part, given, instants, work)
        if self.assess and not together:
            return self.assess(part, given, work)
        assert self.assess_duty is not None
        return self.assess_duty(cases, work)


def merge_fields(pieces: Sequence[tuple[Rows, Fields]], count: int | None) -> Fields:
    """One set of fields from those of several stations, each of which holds some of the rows.

    `pieces` pairs the indices of a station's rows with its fields, and together they cover all `count`
    rows; `count` is None for a part with no rows. A field that any station lacks is left out.
    """
    if len(pieces) == 1 or count is None:
        return pieces[0][1]

    def gather(name: str) -> Quantity:
        return scatter([(rows, value_of(fields[name])) for rows, fields in pieces], count)

    return {name: partial(gather, name) for name in pieces[0][1] if all(name in each for _, each in pieces)}
