"""Which parts of a script are commands, numbers, units, texts and comments, by the lexer's own tokens."""

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from mdsl.errors import Source
from mdsl.interpreter.loading import installed
from mdsl.language.lexer import Token, lines
from mdsl.language.plain_text import PlainText
from mdsl.plugin_system.catalog import Catalog

Style = Literal["command", "number", "unit", "string", "comment"]


class Highlight(NamedTuple):
    """The characters `start` to `end` of the text, all on one line."""

    start: int
    end: int
    style: Style


def highlights(catalog: Catalog, variables: Iterable[str], text: str) -> list[Highlight]:
    """Return the highlights of any text, in order. `variables` were set before the text."""
    names, marked = set(variables), []
    for line in lines(PlainText(Source("", text)), names):
        assigns = bool(line.tokens) and line.tokens[0].kind == "KEY"
        body = line.tokens[1:] if assigns else line.tokens
        if body and _is_command(body[0], catalog, names):
            marked.append(Highlight(body[0].span.start, body[0].span.end, "command"))
        for token in (*body, *line.comments):
            marked += _parts(token)
        names.update(line.names_set)
    return sorted(marked)


def pieces(text: str, marked: list[Highlight] | None = None) -> list[tuple[str, Style | None]]:
    """The whole text in pieces, each with its style or None. By default the installed catalog marks them."""
    styled: list[tuple[str, Style | None]] = []
    done = 0
    for start, end, style in highlights(installed(), (), text) if marked is None else marked:
        styled += [(text[done:start], None), (text[start:end], style)]
        done = end
    return [each for each in (*styled, (text[done:], None)) if each[0]]


def _is_command(first: Token, catalog: Catalog, variables: set[str]) -> bool:
    if first.kind == "COMMAND" and first.value == "use":
        return True
    if first.kind == "COMMAND" or (first.kind == "NAME" and first.value not in variables):
        return catalog.commands.get(first.value) is not None
    return first.kind in ("PRINT", "ASSERT")


def _parts(token: Token) -> Iterator[Highlight]:
    start, end = token.span.start, token.span.end
    match token.kind:
        case "COMMENT":
            yield Highlight(start, end, "comment")
        case "AND" | "OR" | "NOT":
            yield Highlight(start, end, "command")
        case "STRING":
            yield Highlight(start, end, "string")
        case "ERROR" if token.span.text.startswith('"'):
            yield Highlight(start, end, "string")
        case "ERROR" if token.span.text[0].isdigit():
            yield Highlight(start, end, "number")
        case "QUANTITY" if token.value.units:
            yield Highlight(start, token.value.units.span.start, "number")
            yield Highlight(token.value.units.span.start, end, "unit")
        case "QUANTITY":
            yield Highlight(start, end, "number")
        case "TARGET" | "UNKNOWN" | "CLOSE_LIST" if token.value:
            yield Highlight(token.value.span.start, end, "unit")
