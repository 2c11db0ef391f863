"""Which of a result's notes a reader is shown. `Result.assumptions` and the JSON keep them all."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from mdsl.calculation.worksheet import Note
from mdsl.results.result import Result, basis_of, details
from mdsl.state.run import Entry
from mdsl.units.display import format_quantity
from mdsl.wording import listing

# Every check reads this one, to tell ductile from brittle, and no number comes from it.
_NEVER_CITED = {"elongation"}


class Notes:
    """Gives each note once for each part, with the first result that it bears on.

    `entries` are those of the whole script, whose checks say which ways of failing each part has covered.
    The notes of the questions in `shown` count as given, as after the earlier lines of a REPL.
    """

    def __init__(self, entries: Iterable[Entry] = (), shown: Iterable[Entry] = ()):
        self._covered: dict[int, set[str]] = defaultdict(set)
        self._said: dict[int, set[str]] = defaultdict(set)
        for entry in entries:
            if entry.answer is not None:
                self._covered[entry.part] |= basis_of(entry.answer).covers
        for entry in shown:
            if entry.answer is not None:
                self.unsaid(entry.answer, entry.part)

    def unsaid(self, result: Result, part: int = 0) -> list[str]:
        """The notes that bear on a result of this part, without those that have been given already."""
        system, basis = details(result).system, basis_of(result)
        read = basis.properties_read
        texts: list[str] = []
        for note in basis.notes:
            if note.other_properties:
                texts += self._library_values(note, read - _NEVER_CITED, result, part)
            if note.unchecked:
                texts += self._still_unchecked(note, result, part)
            elif note.about_properties is None or not read.isdisjoint(note.about_properties):
                texts += self._new([note.text.render(system)], part)
        return texts

    def _new(self, texts: Iterable[str], part: int) -> list[str]:
        new = [each for each in dict.fromkeys(texts) if each not in self._said[part]]
        self._said[part].update(new)
        return new

    def _still_unchecked(self, note: Note, result: Result, part: int) -> Iterator[str]:
        ways, covered = list(note.unchecked), self._covered[part]
        left = self._new((each for each in ways if each not in covered), part)
        if left == ways:
            yield note.text.render(details(result).system)
        elif left:
            yield f"{listing(left)} {'need their own checks' if len(left) > 1 else 'needs its own check'}"

    def _library_values(self, note: Note, read: set[str], result: Result, part: int) -> Iterator[str]:
        """A library material's note lists only its strengths, but a result may rest on its E or density."""
        system = details(result).system
        values = (
            f"{name} = {format_quantity(value, system)}"
            for name, value in (note.other_properties or {}).items()
            if name in read
        )
        if new := self._new(values, part):
            yield f"{note.text.values['name']}, library values: {', '.join(new)}"
