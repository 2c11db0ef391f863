"""Diagnostics, and the exception family that carries them."""

import errno
import os
from collections.abc import Iterable
from enum import StrEnum
from typing import Any, ClassVar, Literal, NamedTuple, Self

from mdsl.text import Text, as_text
from mdsl.units.kinds import System
from mdsl.wording import listing


class Source(NamedTuple):
    """A script's text and the name it goes by in messages."""

    name: str
    text: str


class Span(NamedTuple):
    """The characters `start` to `end` of a source. `line` counts from 1."""

    source: Source
    start: int
    end: int
    line: int

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def column(self) -> int:
        return self.start - self.source.text.rfind("\n", 0, self.start)

    @property
    def line_text(self) -> str:
        end = self.source.text.find("\n", self.start)
        return self.source.text[self.start - self.column + 1 : end if end >= 0 else None]

    @property
    def place(self) -> str:
        return f"{self.source.name}:{self.line}:{self.column}"

    def through(self, last: "Span") -> "Span":
        return Span(self.source, self.start, last.end, self.line)

    def __repr__(self) -> str:
        return f"<{self.place}>"


class Code(StrEnum):
    """The kinds of diagnostic. Programs may rely on these values, which stay when a message is reworded."""

    SYNTAX = "syntax"
    UNIT = "unit"
    UNKNOWN_NAME = "unknown-name"
    ARGUMENT = "argument"
    DIMENSION = "dimension"
    OUT_OF_RANGE = "out-of-range"
    PART = "part"
    UNSOLVED = "unsolved"
    LIMIT = "limit"
    FILE = "file"
    OPTION = "option"
    PLUGIN = "plugin"
    INTERNAL = "internal"
    DOUBTFUL_TEXT = "doubtful-text"
    STALE_VALUE = "stale-value"
    UNUSED = "unused"
    REPLACED = "replaced"
    LEFT_OUT = "left-out"
    CAUTION = "caution"


class Diagnostic(NamedTuple):
    """An error or a warning. With arrays, `row` is the first row it concerns, counted from 0.

    `related` are other places that bear on it, each after a few words such as "called here". `topic` tells
    it from others of its `code`, `cases` are the load cases that it is about, and `values` holds the names
    and numbers in it. `message` and `help` are rendered from those: show them, and never test their words.
    """

    severity: Literal["error", "warning"]
    message: str
    help: str = ""
    span: Span | None = None
    row: int | None = None
    code: Code = Code.CAUTION
    related: tuple[tuple[str, Span], ...] = ()
    topic: str = ""
    cases: tuple[str, ...] = ()
    # The failure mode whose check this warning suggests. A script that has that check does not get it.
    asks_for_check: str = ""
    # The message and help before rendering, if they hold values, and the units that they are rendered in.
    texts: tuple[Text, Text] | None = None
    system: System = "SI"

    @property
    def line(self) -> int | None:
        return self.span.line if self.span else None

    @property
    def column(self) -> int | None:
        return self.span.column if self.span else None

    @property
    def values(self) -> dict[str, Any]:
        message, help = self._texts
        return help.values | message.values

    @property
    def kind(self) -> tuple[str, ...]:
        """A key that is equal for two diagnostics which differ only in their numbers, place and cases."""
        message, _ = self._texts
        return self.topic, message.template, *(each for each in message.values.values() if type(each) is str)

    @property
    def text(self) -> Text:
        """The message before rendering, with its load cases."""
        message, _ = self._texts
        if not self.cases:
            return message
        cases = f"case{'s' * (len(self.cases) > 1)} {listing(self.cases)}"
        return Text("in {cases}, {message}", {"cases": cases, "message": message})

    @property
    def advice(self) -> Text:
        """The help before rendering."""
        return self._texts[1]

    @property
    def _texts(self) -> tuple[Text, Text]:
        return self.texts or (as_text(self.message), as_text(self.help))

    def amended(
        self, message: Text | str | None = None, help: Text | str | None = None, **fields: Any
    ) -> Self:
        """A copy with other texts or fields, rendered again."""
        old_message, old_help = self._texts
        texts = (
            old_message if message is None else as_text(message),
            old_help if help is None else as_text(help),
        )
        new = self._replace(texts=texts, **fields)
        return new._replace(message=new.text.render(new.system), help=new.advice.render(new.system))

    def in_cases(self, cases: Iterable[str]) -> Self:
        """A copy that names these load cases, unless it names some already."""
        return self if self.cases else self.amended(cases=tuple(cases))

    def with_more_help(self, more: str) -> Self:
        joined = Text("{help}; {more}", {**self.advice.values, "help": self.advice, "more": more})
        return self.amended(help=joined if self.help else more)

    def __eq__(self, other: object) -> bool:
        # Two that read alike are equal, though their values may differ in digits that are not shown.
        return isinstance(other, tuple) and self[:_SHOWN_FIELDS] == other[:_SHOWN_FIELDS]

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self[:_SHOWN_FIELDS])

    def __str__(self) -> str:
        place = f"{self.span.place}: " if self.span else ""
        row = f" (at index {self.row})" if self.row is not None else ""
        related = "".join(f" ({words}: {span.place})" for words, span in self.related)
        return f"{place}{self.message}{row}{related}" + (f"; {self.help}" if self.help else "")


_SHOWN_FIELDS = Diagnostic._fields.index("topic")


def warning(
    topic: str,
    message: Text | str,
    help: Text | str = "",
    span: Span | None = None,
    /,
    *,
    code: Code = Code.CAUTION,
    **values: Any,
) -> Diagnostic:
    """A warning on a `topic`, such as "bare-step". `{name}` in the message or help shows that value."""
    texts = (each if isinstance(each, Text) else Text(each, values) for each in (message, help))
    return Diagnostic("warning", "", span=span, code=code, topic=topic).amended(*texts)


class MdslError(Exception):
    """Base of every error that mdsl raises. `diagnostic` says what and where."""

    _CODE: ClassVar[Code] = Code.PART

    def __init__(
        self,
        message: Text | str,
        help: Text | str = "",
        span: Span | None = None,
        row: int | None = None,
        *,
        code: Code | None = None,
        topic: str = "",
    ):
        blank = Diagnostic("error", "", "", span, row, code or self._CODE, topic=topic)
        self.diagnostic = blank.amended(message, help)
        super().__init__(self.diagnostic.message)

    @classmethod
    def of(cls, diagnostic: Diagnostic) -> Self:
        """The error for a fault that was noted earlier, as the parser notes them."""
        return cls(
            diagnostic.text, diagnostic.advice, diagnostic.span, code=diagnostic.code, topic=diagnostic.topic
        )

    def locate(self, span: Span | None) -> None:
        """Point at `span`, unless a more exact place is known."""
        if self.diagnostic.span is None:
            self.diagnostic = self.diagnostic._replace(span=span)

    def __str__(self) -> str:
        return str(self.diagnostic)

    def __reduce__(self) -> tuple[Any, ...]:
        # Python would call the class with `args`, which does not suit a subclass with other parameters.
        return _error_from, (type(self), self.args), vars(self)


def _error_from(kind: type[MdslError], args: tuple[Any, ...]) -> MdslError:
    return kind.__new__(kind, *args)


class ScriptError(MdslError):
    """The script cannot be read, or asks for something that has no meaning."""


class FileError(MdslError):
    """A file cannot be read or written, or does not hold what it should."""

    _CODE = Code.FILE


class PluginError(MdslError):
    """A plugin broke its side of the contract."""

    _CODE = Code.PLUGIN


def lack_of_room(error: BaseException) -> str | None:
    """The system's words, if a full disk or a limit on size lies behind this error.

    The libraries that write tables wrap such an error in one of their own, and keep only its text.
    """
    reasons = map(os.strerror, (errno.ENOSPC, errno.EDQUOT, errno.EFBIG))
    return next((each for each in reasons if each in str(error)), None)


def diagnosis(error: Exception) -> Diagnostic:
    """What to tell the user about any exception: even a fault of ours shows no traceback."""
    if isinstance(error, MdslError):
        return error.diagnostic
    if isinstance(error, MemoryError):
        return Diagnostic("error", "there is not enough memory for this", code=Code.LIMIT)
    if reason := lack_of_room(error):
        return Diagnostic("error", f"cannot write the output: {reason}", code=Code.FILE)
    return Diagnostic(
        "error",
        f"internal error: {type(error).__name__}: {error}",
        "this is a fault in mdsl; please report it",
        code=Code.INTERNAL,
    )
