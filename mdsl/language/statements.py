"""One statement's tokens to its tree, by the LALR grammar, or to the reason why it has none."""

import os
import sys
from collections.abc import Iterator, Sequence
from functools import cache
from importlib.util import cache_from_source
from pathlib import Path
from typing import Any

import lark

from mdsl.errors import Code, Diagnostic, ScriptError, Span
from mdsl.language import tree
from mdsl.language.builder import Builder
from mdsl.language.lexer import ENDS_A_VALUE, Line, Token
from mdsl.language.scanner import CONVERTING_WORDS, HOW_TO_CONVERT

NAME_THE_ARGUMENTS = "arguments are written name=value"

# After a first word, these show that it was meant as a command and not as a variable.
_NO_OPERATOR = ("QUANTITY", "UNKNOWN", "ERROR", "_COMMA")


def statement_of(line: Line) -> tree.Statement:
    """The statement that a line of at least one token makes. It is `Broken` if they make none."""
    try:
        return tree_of(line.tokens)
    except ScriptError as error:
        return _broken(line, error.diagnostic)
    except lark.UnexpectedToken as error:
        if isinstance(error.token.value, Token):
            return _broken(line, _unexpected(line, error.token.value))
        goes_on = line.unclosed is not None or line.tokens[-1].kind == "_COMMA"
        return _broken(line, _ends_early(line), unfinished=goes_on and line.is_last)


def tree_of(tokens: Sequence[Token]) -> tree.Statement:
    statement: tree.Statement = _grammar().parse(tokens)  # type: ignore[assignment]
    return statement


class _ReadyTokens(lark.lexer.Lexer):
    """Hands Lark the tokens of our lexer. Lark's own cannot look a unit up in the vocabulary."""

    def __init__(self, _: object):
        pass

    def lex(self, tokens: Any) -> Iterator[lark.Token]:  # type: ignore[override]
        for token in tokens:
            wrapped = lark.Token(token.kind, "")
            wrapped.value = token
            yield wrapped


@cache
def _grammar() -> lark.Lark:
    text = Path(__file__).with_name("grammar.lark").read_text("utf-8")
    options = {"start": "statement", "parser": "lalr", "lexer": _ReadyTokens, "transformer": Builder()}
    return lark.Lark(text, cache=_table_cache(), **options)


def _table_cache() -> str | bool:
    """Lark pickles its tables, so they go only beside our bytecode, which is as well guarded as the code."""
    folder = Path(cache_from_source(__file__)).parent
    return os.access(folder, os.W_OK) and str(folder / f"grammar.{sys.implementation.cache_tag}.lark")


def _broken(line: Line, diagnostic: Diagnostic, unfinished: bool = False) -> tree.Broken:
    first, last = line.tokens[0], line.tokens[-1]
    assigns = first.value if first.kind in ("KEY", "DEFINED") else None
    return tree.Broken(first.span.through(last.span), diagnostic, assigns, _command(line), unfinished)


def _command(line: Line) -> str | None:
    match line.tokens[1:] if line.tokens[0].kind == "KEY" else line.tokens:
        case [Token(kind="COMMAND", value=str(word)), *_]:
            return word.lower()
        case [Token(kind="NAME", value=str(word)), following, *_] if following.kind in _NO_OPERATOR:
            return word.lower()
    return None


def _syntax_error(message: str, span: Span, help: str = "", topic: str = "") -> Diagnostic:
    return Diagnostic("error", message, help, span, code=Code.SYNTAX, topic=topic)


def _ends_early(line: Line) -> Diagnostic:
    first, last = line.tokens[0], line.tokens[-1]
    if line.unclosed:
        return _syntax_error("this bracket is never closed", line.unclosed, topic="unclosed-bracket")
    if last.kind == "_COMMA":
        return _syntax_error("nothing follows this comma", last.span)
    if first.kind == "ASSERT" and len(line.tokens) == 1:
        return _syntax_error("assert needs a comparison", last.span, "for example assert a.n >= 2")
    after = f"{last.span.text}=" if last.kind == "KEY" else last.span.text
    return _syntax_error(f"a value is missing after {after}", last.span, topic="missing-value")


def _unexpected(line: Line, token: Token) -> Diagnostic:
    if token.kind == "ERROR":
        diagnostic: Diagnostic = token.value
        return diagnostic
    if line.unclosed and token.span.line > line.unclosed.line:
        return _syntax_error("this bracket is never closed", line.unclosed, topic="unclosed-bracket")
    so_far = [each for each in line.tokens if each.span.start <= token.span.start]
    help = _mend_for_last(so_far)
    topic = "unnamed-argument" if help is NAME_THE_ARGUMENTS else "unexpected"
    return _syntax_error(f"unexpected {token.span.text[:40]}", token.span, help, topic)


def _mend_for_last(tokens: Sequence[Token]) -> str:
    """Advice on the last of these tokens, which the grammar has no place for."""
    token = tokens[-1]
    before = tokens[-2].kind if len(tokens) > 1 else ""
    command = next((each.value.lower() for each in tokens[:2] if each.kind == "COMMAND"), "")
    if "UNKNOWN" in (before, token.kind):
        return "? stands alone, as an argument (d=?) or as a variable with its unit (t = ? mm)"
    if token.kind == "KEY" and (tokens[0].kind == "ASSERT" or before in ("OPEN", "AND", "OR", "NOT")):
        return "compare with ==; a single = gives a name its value"
    if token.kind == "CLOSE_LIST" and before == "OPEN_LIST":
        return "a list needs at least one item"
    if token.kind == "OPEN_LIST" and before in ENDS_A_VALUE:
        return "a list has no index; pick an item with lookup(x, keys, values)"
    if token.kind == "KEY":
        return "start a new statement with ; or a new line"
    if token.kind == "NAME" and token.value in CONVERTING_WORDS:
        return HOW_TO_CONVERT
    if command and all(each.kind != "KEY" for each in tokens[1:]):
        named = command in ("material", "part")
        return f'put the name in quotes: {command} "..."' if named else NAME_THE_ARGUMENTS
    if before == token.kind == "QUANTITY" and any(each.kind == "OPEN_LIST" for each in tokens):
        return "put commas between the items of a list: [20, 25, 30] mm"
    if before == token.kind == "QUANTITY":
        return "put an operator between two values; for thousands write 10000 or 10_000"
    if before in ENDS_A_VALUE and token.kind in ("QUANTITY", "NAME", "OPEN", "OWN_FUNCTION"):
        return "multiplication is always written, with *; a unit can only follow a number"
    return "join two comparisons with and: a < x and x < b" if token.kind == "COMPARISON" else ""
