"""Diagnostics, and the exception family that carries them."""

import errno
import os
from enum import StrEnum
from typing import Any, ClassVar, Literal, NamedTuple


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

    `related` are other places that bear on it, each after a few words such as "called here".
    """

    severity: Literal["error", "warning"]
    message: str
    help: str = ""
    span: Span | None = None
    row: int | None = None
    code: Code = Code.CAUTION
    related: tuple[tuple[str, Span], ...] = ()

    @property
    def line(self) -> int | None:
        return self.span.line if self.span else None

    @property
    def column(self) -> int | None:
        return self.span.column if self.span else None

    def __str__(self) -> str:
        place = f"{self.span.place}: " if self.span else ""
        row = f" (at index {self.row})" if self.row is not None else ""
        related = "".join(f" ({words}: {span.place})" for words, span in self.related)
        return f"{place}{self.message}{row}{related}" + (f"; {self.help}" if self.help else "")


class MdslError(Exception):
    """Base of every error that mdsl raises. `diagnostic` says what and where."""

    _CODE: ClassVar[Code] = Code.PART

    def __init__(
        self,
        message: str,
        help: str = "",
        span: Span | None = None,
        row: int | None = None,
        *,
        code: Code | None = None,
    ):
        super().__init__(message)
        self.diagnostic = Diagnostic("error", message, help, span, row, code or self._CODE)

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
