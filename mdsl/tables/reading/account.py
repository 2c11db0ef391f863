"""An account of what was read, for the terminal, the report and JSON."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from mdsl.tables.reading.headings import short_listing
from mdsl.wording import listing


class Places(NamedTuple):
    """How many nodes or elements each step has. Not every cut shows in a file, so the user is told these."""

    name: str
    counts: list[int]

    def line(self) -> str:
        least, most, last = min(self.counts), max(self.counts), self.counts[-1]
        if least < most:
            return f"The rows cover {least:,} to {most:,} {self.name}s in a step, and {last:,} in the last"
        each_step = " in each step" if len(self.counts) > 1 else ""
        return f"The rows cover {most:,} {self.name}{'s' * (most != 1)}{each_step}"


class Account(NamedTuple):
    """`headings` and `units` are by variable. `is_plain` is set if each heading is a variable and its unit.

    `zero` are the components of the stress that some or all rows lack. `compared` is the heading of the
    file's von Mises stress, if it was compared.
    """

    format: str
    rows: int
    steps: list[str]
    headings: dict[str, str]
    units: dict[str, str]
    is_plain: bool
    zero: list[str]
    is_principal: bool
    compared: str
    unused: list[str]
    places: Places | None

    def lines(self) -> Iterator[str]:
        steps = ""
        if self.steps:
            count = len(self.steps)
            shown = self.steps if count <= 4 else [*self.steps[:2], "…", self.steps[-1]]
            steps = f" in {count:,} step{'s' * (count != 1)} ({'; '.join(shown)})"
        yield f"Read as {self.format}: {self.rows:,} row{'s' * (self.rows != 1)}{steps}"
        if self.places:
            yield self.places.line()
        by_unit: dict[str, list[str]] = {}
        for name, heading in self.headings.items():
            by_unit.setdefault(self.units[name], []).append(
                name if heading == name else f"{heading} as {name}"
            )
        for unit_text, pairs in by_unit.items():
            yield f"Columns {f'in {unit_text}' if unit_text else 'with no unit'}: {', '.join(pairs)}"
        if self.is_principal:
            yield "The file has only principal stresses, so the axes x, y and z are theirs in each row"
        elif self.zero:
            yield f"Taken as zero where the file has none: {listing(self.zero)}"
        if self.compared:
            yield f"The file's {self.compared} agrees with the von Mises stress of its components"
        if self.unused:
            yield f"Not used: {short_listing(self.unused, 8)}"

    def as_json(self) -> dict[str, Any]:
        return {
            "format": self.format,
            "steps": self.steps,
            "places": {f"{self.places.name}s": self.places.counts} if self.places else {},
            "units": self.units,
            "taken_as_zero": self.zero,
            "compared_with": self.compared or None,
            "unused": self.unused,
        }
