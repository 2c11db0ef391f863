"""The tokens of a worksheet's formula, which has no units, no commands and no reserved words.

A plugin passes a formula's inputs as keyword arguments, so names and numbers are spelled as in Python.
"""

import re
import unicodedata

from mdsl.errors import Code, ScriptError, Source, Span
from mdsl.language.lexer import TOKEN, Token
from mdsl.language.scanner import DECIMAL
from mdsl.language.tree import Literal

_SKIPPED = re.compile(r"(?:\s|\\\r?\n|#.*)+")
_OTHER_BASE = re.compile(r"0(?:x(?:_?[0-9a-f])+|o(?:_?[0-7])+|b(?:_?[01])+)", re.IGNORECASE)
_DECIMAL = re.compile(rf"{DECIMAL.pattern}(?:_[0-9]+)*")
_TRUTH_VALUES = {"True": 1.0, "False": 0.0}
_SIGNS = ("PLUS", "MINUS", "TIMES", "OVER", "_POWER", "OPEN", "CLOSE", "_COMMA")


def formula_tokens(text: str) -> list[Token]:
    source = Source("formula", text)
    tokens: list[Token] = []
    position = 0
    while position < len(text):
        if skipped := _SKIPPED.match(text, position):
            position = skipped.end()
            continue
        token = _token(source, position)
        if token.kind == "CLOSE" and tokens and tokens[-1].kind == "_COMMA":
            # A call may end with a comma.
            tokens.pop()
        tokens.append(token)
        position = token.span.end
    return tokens


def _token(source: Source, start: int) -> Token:
    text = source.text
    if whole := _OTHER_BASE.match(text, start):
        return _number(Span(source, start, whole.end(), 1), float(int(whole[0], 0)))
    if decimal := _DECIMAL.match(text, start):
        return _number(Span(source, start, decimal.end(), 1), float(decimal[0]))
    if text[start].isidentifier():
        end = start + 1
        while end < len(text) and text[start : end + 1].isidentifier():
            end += 1
        span, name = Span(source, start, end, 1), unicodedata.normalize("NFKC", text[start:end])
        return _number(span, _TRUTH_VALUES[name]) if name in _TRUTH_VALUES else Token("NAME", span, name)
    sign = TOKEN.match(text, start)
    if sign is None or sign.lastgroup not in _SIGNS:
        raise ScriptError(
            f"unexpected {text[start]}", span=Span(source, start, start + 1, 1), code=Code.SYNTAX
        )
    return Token(sign.lastgroup, Span(source, start, sign.end(), 1), sign[0])


def _number(span: Span, number: float) -> Token:
    return Token("QUANTITY", span, Literal(span, number, None))
