"""One row of the table of hints, and the failed statement that it is matched against."""

import re
from collections.abc import Callable, Collection
from typing import NamedTuple

from mdsl.calculation.parameters import Declared, Parameter
from mdsl.errors import Code, Diagnostic
from mdsl.plugin_system.catalog import Catalog
from mdsl.plugin_system.command import Command

# The errors of a statement that was not understood. Any other has a cause of its own, which it names.
NOT_UNDERSTOOD = (Code.SYNTAX, Code.UNIT, Code.UNKNOWN_NAME)


class Mistake(NamedTuple):
    """A statement that failed, with the names that it could have used."""

    diagnostic: Diagnostic
    text: str
    catalog: Catalog
    variables: Collection[str]

    @property
    def blamed(self) -> str:
        return self.diagnostic.span.text if self.diagnostic.span else ""

    @property
    def command(self) -> Command | None:
        return self.catalog.commands.get(self._first_words[0])

    @property
    def parameters(self) -> dict[str, Parameter]:
        """What the statement's command takes, with what its criterion, section or notch adds."""
        if (command := self.command) is None:
            return {}
        if command.word and command.word.registry and self._kind is None:
            return {each.name: each for each in command.parameters}
        return {each.name: each for each in command.parameters_for(self._first_words[1], self.catalog)}

    @property
    def example(self) -> str:
        """The catalog's example of the statement's command, or of its criterion, section or notch."""
        declared = self._kind if isinstance(self._kind, Declared) else self.command
        return declared.example if declared else ""

    @property
    def _kind(self) -> object:
        """What the word after the command names in the catalog, if anything."""
        word = self.command.word if self.command else None
        return (
            self.catalog.registry(word.registry).get(self._first_words[1]) if word and word.registry else None
        )

    @property
    def _first_words(self) -> tuple[str, ...]:
        match = re.match(r"(?:\w+\s*=\s*)?(\w*)\s*(\w*)", self.text)
        return match.groups() if match else ("", "")

    def knows(self, word: str) -> bool:
        return word in self.variables or any(
            registry.get(word) for registry in (self.catalog.commands, self.catalog.functions)
        )


class Hint(NamedTuple):
    """Something that people type, and what to write in mdsl.

    It fits if `pattern` is in the statement and the error has one of `codes`. If they are given, the error
    must also have one of `topics`, and point at text that matches the pattern `blames`.
    A group called `word` must be no variable, command or function, and the command must have the
    argument `takes`.

    `advice` is followed by the statement with `edit` in place of each match, or else by `example`.
    An edit may name groups, as in `re.sub`, and is given only where it keeps the writer's meaning.
    Advice that is a function gives nothing if it has nothing to add.
    """

    pattern: str
    advice: str | Callable[[re.Match[str], Mistake], str]
    example: str = ""
    edit: str | None = None
    topics: tuple[str, ...] = ()
    codes: tuple[Code, ...] = NOT_UNDERSTOOD
    takes: str = ""
    blames: str = ""


def first_word(words: str) -> str:
    """A pattern for a statement that begins with one of these words, and does not assign to it."""
    return rf"(?i)^(?P<word>{'|'.join(words.split())})\b(?!\s*=)"


def call_of(names: str) -> str:
    """A pattern for the name in a call of one of these functions."""
    return rf"(?i)\b(?P<word>{'|'.join(names.split())})(?=\s*\()"
