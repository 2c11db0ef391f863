"""Text to tokens, one statement at a time. Text that cannot be read becomes an ERROR token."""

import re
from collections.abc import Container, Iterator
from typing import Any, NamedTuple

from mdsl import limits
from mdsl.errors import Code, ScriptError, Source, Span
from mdsl.language.plain_text import PlainText
from mdsl.language.scanner import DECIMAL, NAME, SUPERSCRIPT, VULGAR, Lead, Scanner
from mdsl.language.tree import Reading

RESERVED = frozenset({
    "print", "assert", "units", "part", "clear",
    "shaft", "section", "material", "notch", "principal", "check", "solve", "reactions", "deflection",
})  # fmt: skip
ENDS_A_VALUE = ("QUANTITY", "NAME", "CLOSE", "CLOSE_LIST", "SUPERSCRIPT")

# Each group is named for a terminal of the grammar. Those in lower case make no token.
TOKEN = re.compile(
    rf"""(?P<comment>\#[^\n]*)|(?P<newline>\n)|(?P<semicolon>;)
    |(?P<QUANTITY>\.?[0-9]|[{VULGAR}])|(?P<KEY>(?>{NAME})\ *=(?!=))|(?P<NAME>{NAME})
    |(?P<STRING>"[^"\n]*"|'[^'\n]*')|(?P<TARGET>->|→)|(?P<UNKNOWN>\?)|(?P<SUPERSCRIPT>{SUPERSCRIPT})
    |(?P<COMPARISON><=?|>=?|[=!]=|[≤≥≠])|(?P<_POWER>\^|\*\*)|(?P<PLUS>\+)|(?P<MINUS>-)|(?P<TIMES>\*)|(?P<OVER>/)
    |(?P<OPEN>\()|(?P<CLOSE>\))|(?P<_DOT>\.)|(?P<_COMMA>,)
    |(?P<OPEN_LIST>\[)|(?P<CLOSE_LIST>\])""",
    re.VERBOSE,
)
# `and`, `or` and `not` are operators only where a value follows, so they may still be names.
_VALUE_NEXT = rf" *(?:[-+(\[.0-9{VULGAR}]|(?>{NAME})(?! *=(?!=)))"
_WORD_NEXT = re.compile(rf"(?! +(?:and|or)\b{_VALUE_NEXT}) +(?:{NAME}|[\"'])")
_DENIED_NEXT = re.compile(rf"(?! *(?:and|or)\b){_VALUE_NEXT}")
_BRACKET_NEXT = re.compile(r" *\(")
_SIGN_NEXT = re.compile(" *[-+]")
_PARAMETERS = re.compile(rf" *\((?P<names> *(?>{NAME}) *(?:, *(?>{NAME}) *)*+)\) *=(?!=)")
_NEXT_LINE = re.compile(rf"(?:[ \n]++|#.*+)*+(?P<word>(?>{NAME}))(?P<equals> *=(?!=))?")
_UNCLOSED_TEXT = re.compile(r'".*')
_COMMA_DIGITS = re.compile(r",[0-9]+")
_OPENS_A_STATEMENT = ("", "PRINT", "ASSERT")
_IN_A_CONDITION = ("COMPARISON", "AND", "OR", "NOT")
_BEFORE_A_VALUE = (*_OPENS_A_STATEMENT, *_IN_A_CONDITION, "KEY", "_EQUALS", "_COMMA", "OPEN", "OPEN_LIST")
_CHARACTER_HELP = {
    '"': "close the text with a second quote on the same line",
    "=": "compare with ==, <, <=, > or >=; only a name can be given a value",
    "!": "write != for unequal, and not for the opposite of a condition",
    "&": "join conditions with the word and",
    "|": "join conditions with the word or",
    "{": "use round brackets",
    "%": "a unit needs a number before it",
    "°": "a unit needs a number before it",
}


class Unfinished(ScriptError):
    """The text ends where a statement must go on: inside brackets, or after a comma."""

    _CODE = Code.SYNTAX


class Token(NamedTuple):
    """`kind` is a terminal of the grammar, COMMENT or ERROR.

    `value` is a `Literal` for a QUANTITY, `Units` or None for a TARGET, an UNKNOWN or a CLOSE_LIST,
    a `Diagnostic` for an ERROR, and text for the rest. The span of a KEY leaves out its equals sign.
    """

    kind: str
    span: Span
    value: Any


class Line(NamedTuple):
    """The tokens of one statement, which may run over several lines of text.

    `unclosed` is the last bracket left open. `is_last` says that only the end of the text ended it.
    """

    tokens: list[Token]
    comments: list[Token]
    unclosed: Span | None
    is_last: bool
    reading: Reading

    @property
    def names_set(self) -> list[str]:
        """The variable or function that the statement sets, or the variables of a `case`."""
        match self.tokens:
            case [Token(kind="KEY" | "DEFINED", value=name), *_]:
                return [name]
            case [Token(kind="COMMAND", value=word), *rest] if word.lower() == "case":
                return [each.value for each in rest if each.kind == "KEY"]
        return []


class _Bracket(NamedTuple):
    span: Span
    takes_commas: bool
    has_unit: bool


def lines(text: PlainText, variables: Container[str] = ()) -> Iterator[Line]:
    """Every statement of a text, even an empty one, so that the last tells what is being typed."""
    position, line_number = 0, 1
    while True:
        lexer = Lexer(text, position, line_number, variables)
        line = lexer.statement()
        yield line
        if line.is_last:
            return
        position, line_number = lexer.position, lexer.line


def tokens(source: Source, variables: Container[str] = ()) -> list[Token]:
    """All tokens and comments of any text, in order. A name in `variables` is not taken for a unit."""
    unsorted = (each for line in lines(PlainText(source), variables) for each in line.tokens + line.comments)
    return sorted(unsorted, key=lambda token: token.span.start)


class Lexer(Scanner):
    """Reads the one statement that starts at `position`."""

    def __init__(self, text: PlainText, position: int, line: int, variables: Container[str] = ()):
        super().__init__(text, position, line, variables)
        self._tokens: list[Token] = []
        self._comments: list[Token] = []
        self._brackets: list[_Bracket] = []
        # Where the equals sign of a function's definition stands.
        self._equals_at: int | None = None

    def statement(self) -> Line:
        start, first_line = self.position, self.line
        is_last = self._read_tokens()
        reading = Reading(start, first_line, self.assumed, self.warnings, self.yielding_units)
        unclosed = self._brackets[-1].span if self._brackets else None
        return Line(self._tokens, self._comments, unclosed, is_last, reading)

    def _read_tokens(self) -> bool:
        """Read to the end of the statement, and say whether the text ran out first."""
        while self.position < len(self.text):
            start = self.position
            if self.text[start] == " ":
                self.position += 1
                continue
            if start == self._equals_at:
                self.position += 1
                self._tokens.append(Token("_EQUALS", self.span(start, self.position), "="))
                continue
            lexeme = TOKEN.match(self.text, start)
            if lexeme is None:
                self._tokens.append(self._unexpected_character())
                continue
            self.position = lexeme.end()
            match lexeme.lastgroup:
                case "semicolon":
                    return False
                case "newline":
                    self.line += 1
                    if not self._goes_on():
                        return False
                case "comment":
                    span = self.span(start, self.position)
                    self._comments.append(Token("COMMENT", span, span.text[1:].strip()))
                case kind:
                    self._tokens.append(self._token_or_error(str(kind), lexeme))
        return True

    def _goes_on(self) -> bool:
        """Whether the statement goes on after a newline: it does in brackets and after a comma.

        A line that can only be a new statement ends it even so, and one slip then spoils one statement.
        """
        last = self._kind_back(1)
        if not self._brackets and last != "_COMMA":
            return False
        has_looked_ahead = self._tokens[-1].span.line < self.line - 1
        if has_looked_ahead or not (ahead := _NEXT_LINE.match(self.text, self.position)):
            return True
        if ahead["equals"]:
            return last == "_COMMA"
        if _PARAMETERS.match(self.text, ahead.end()):
            return False
        if ahead["word"] in ("and", "or", "not"):
            return True
        is_command = ahead["word"] in RESERVED and last in ENDS_A_VALUE
        return not (is_command or _WORD_NEXT.match(self.text, ahead.end()))

    def _kind_back(self, steps: int) -> str:
        return self._tokens[-steps].kind if len(self._tokens) >= steps else ""

    def _unexpected_character(self) -> Token:
        start, character = self.position, self.typed(self.position, self.position + 1)
        shown = character if character.isprintable() else f"U+{ord(character):04X}"
        help = _CHARACTER_HELP.get(self.text[start], "")
        error = self.error(start, start + 1, f"unexpected character {shown}", help, Code.SYNTAX, "unexpected")
        unclosed = _UNCLOSED_TEXT.match(self.text, start)
        self.position = unclosed.end() if unclosed else start + 1
        return Token("ERROR", self.span(start, self.position), error.diagnostic)

    def _token_or_error(self, kind: str, lexeme: re.Match[str]) -> Token:
        try:
            return self._token(kind, lexeme)
        except ScriptError as error:
            # Only the number is passed over, so that any brackets in its unit are still counted.
            number = DECIMAL.match(self.text, lexeme.start())
            self.position = number.end() if number else lexeme.end()
            if number and self.text.startswith('"', self.position):
                self.position += 1
            return Token("ERROR", self.span(lexeme.start(), self.position), error.diagnostic)

    def _token(self, kind: str, lexeme: re.Match[str]) -> Token:
        start, end = lexeme.span()
        match kind:
            case "QUANTITY":
                return self._quantity(start)
            case "KEY":
                name = lexeme[0].rstrip("= ")
                return Token(kind, self.span(start, start + len(name)), name)
            case "NAME":
                kind = self._kind_of_operator(lexeme[0]) or self._kind_of_function(lexeme[0])
                kind = kind or self._kind_of_word(lexeme[0])
            case "STRING":
                return Token(kind, self.span(start, end), self.typed(start + 1, end - 1))
            case "TARGET" | "UNKNOWN":
                units = self.units_here(of_a_value=kind == "UNKNOWN")
                if kind == "TARGET" and units is None:
                    raise self.error(start, end, "-> needs a unit after it", "for example -> MPa")
                return Token(kind, self.span(start, self.position), units)
            case "CLOSE_LIST":
                del self._brackets[-1:]
                units = self.units_here(of_a_value=True)
                return Token(kind, self.span(start, self.position), units)
            case "OPEN" | "OPEN_LIST":
                takes_commas = kind == "OPEN_LIST" or self._kind_back(1) in ("NAME", "OWN_FUNCTION")
                has_unit = kind == "OPEN_LIST" and self.list_has_unit()
                self._brackets.append(_Bracket(self.span(start, end), takes_commas, has_unit))
                if len(self._brackets) > limits.NESTING:
                    message = f"brackets nest too deep: the limit is {limits.NESTING}"
                    raise self.error(start, end, message, code=Code.LIMIT)
            case "CLOSE" if self._brackets:
                self._brackets.pop()
        return Token(kind, self.span(start, end), lexeme[0])

    def _kind_of_operator(self, word: str) -> str:
        """AND, OR or NOT, where the word can only be that operator."""
        before = self._kind_back(1)
        if before in ENDS_A_VALUE:
            return word.upper() if word in ("and", "or") else ""
        if word != "not" or before in ("_DOT", "COMMAND") or not _DENIED_NEXT.match(self.text, self.position):
            return ""
        return "" if _SIGN_NEXT.match(self.text, self.position) and self.is_variable(word) else "NOT"

    def _kind_of_function(self, name: str) -> str:
        """DEFINED at the head of a definition, and OWN_FUNCTION in a call of a name that is set."""
        if not self._tokens and (head := _PARAMETERS.match(self.text, self.position)):
            self.parameters = {each.strip() for each in head["names"].split(",")}
            self._equals_at = head.end() - 1
            return "DEFINED"
        is_call = _BRACKET_NEXT.match(self.text, self.position) and self._kind_back(1) != "_DOT"
        return "OWN_FUNCTION" if is_call and self.is_variable(name) else ""

    def _kind_of_word(self, name: str) -> str:
        """A first word is a command if it is reserved, or if another word follows it."""
        if self._tokens and (len(self._tokens) > 1 or self._kind_back(1) != "KEY"):
            return "NAME"
        folded = name.lower()
        if folded in ("print", "assert") and not self.is_variable(name):
            return folded.upper()
        if _WORD_NEXT.match(self.text, self.position) or (folded in RESERVED and not self.is_variable(name)):
            return "COMMAND"
        return "NAME"

    def _lead(self, start: int) -> Lead | None:
        """The slash or power sign before the number at `start`, looking past the number's signs."""
        end = self._whole.typed_offset(start)
        for token in reversed(self._tokens):
            if token.kind == "_POWER":
                return Lead.POWER
            if token.kind == "OVER":
                return Lead.SLASH if token.span.end == end else Lead.SPACED_SLASH
            if token.kind not in ("MINUS", "PLUS"):
                break
            end = token.span.start
        return None

    def _quantity(self, start: int) -> Token:
        self.position = start
        signed = self._kind_back(1) in ("MINUS", "PLUS")
        starts_value = self._kind_back(1 + signed) in _BEFORE_A_VALUE
        takes_unit = bool(self._brackets) and self._brackets[-1].has_unit
        listed = self.listed_fraction(starts_value) if takes_unit else None
        literal = listed or self.literal(starts_value, self._lead(start))
        comma = _COMMA_DIGITS.match(self.text, self.position)
        in_call = bool(self._brackets) and self._brackets[-1].takes_commas
        # No second argument starts 00, so that is a thousands comma even inside a call.
        if comma and literal.units is None and (not in_call or re.match(",0[0-9]", comma[0])):
            help = (
                "write 10000 or 10_000 for thousands and 1.5 for decimals; put a space after a list's comma"
            )
            raise self.error(
                start, comma.end(), "a comma between digits is ambiguous", help, Code.SYNTAX, "ambiguous"
            )
        return Token("QUANTITY", literal.span, literal)
