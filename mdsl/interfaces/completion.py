"""What can come next in a script, from its tokens and the declarations that check it."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import takewhile
from typing import NamedTuple

from mdsl.calculation.parameters import Parameter
from mdsl.errors import Source
from mdsl.evaluation.cases import ByCase
from mdsl.evaluation.expressions import Variable
from mdsl.evaluation.parameter_values import ANY, CASES
from mdsl.language.lexer import Line, Token, lines
from mdsl.language.plain_text import PlainText
from mdsl.language.scanner import NAME
from mdsl.language.vocabulary import COMMON_NAMES, UNIT_NAMES, find_unit
from mdsl.plugin_system.catalog import Catalog
from mdsl.plugin_system.command import Command
from mdsl.results.result import Result
from mdsl.units.kinds import kind_of

_WORD_AT_END = re.compile(rf"{NAME}\Z")
_LONGEST_WORD = 200
_BEFORE_A_VALUE = ("KEY", "PLUS", "MINUS", "TIMES", "OVER", "_POWER", "OPEN", "COMPARISON", "AND", "OR")


class Choice(NamedTuple):
    text: str
    help: str = ""


class Known(NamedTuple):
    """What was set before a text: each name and whether it is a function, and what may follow `a.b.`."""

    names: Mapping[str, bool]
    fields: Callable[[Sequence[str]], list[Choice]] = lambda path: []
    cases: Sequence[str] = ()


def complete(
    catalog: Catalog, variables: Mapping[str, Variable], before: str, cases: Sequence[str] = ()
) -> tuple[int, list[Choice]]:
    """How many characters of the text `before` the cursor to replace, and what with.

    `variables` and `cases` are those that were set before the text. Those that it sets are offered too.
    """
    names = {name: each.signature is not None for name, each in variables.items()}
    return complete_from(catalog, Known(names, partial(_fields, variables), cases), before)


def complete_from(catalog: Catalog, known: Known, before: str) -> tuple[int, list[Choice]]:
    """As `complete`, for a caller that does not hold the variables' values."""
    whole = Cursor(catalog, known, before)
    if whole.line.comments and whole.line.comments[-1].span.end == len(before):
        return 0, []
    if opened := whole.unclosed_text():
        wanted = opened[1:].casefold()
        quoted = [each for each in whole.words() if each.text.startswith('"')]
        return len(opened), [each for each in quoted if wanted in each.text.casefold()]
    word = _WORD_AT_END.search(before[-_LONGEST_WORD:])
    typed = word[0] if word else ""
    choices = Cursor(catalog, known, before.removesuffix(typed)).choices()
    exact = [each for each in choices if each.text.startswith(typed)]
    return len(typed), exact or [
        each for each in choices if each.text.lstrip('"').casefold().startswith(typed.casefold())
    ]


class Cursor:
    """The end of a text. `body` is the tokens of its last statement, without any leading `name =`."""

    def __init__(self, catalog: Catalog, known: Known, text: str):
        self._catalog, self._fields, self._end = catalog, known.fields, len(text)
        self._names, self._cases = dict(known.names), list(known.cases)
        self.line = self._last_line(text)
        self._assigns = bool(self.line.tokens) and self.line.tokens[0].kind == "KEY"
        self.body = self.line.tokens[1:] if self._assigns else self.line.tokens
        self._given = [each.value for each in self.body if each.kind == "KEY"]
        self.command = self._find_command()

    def _last_line(self, text: str) -> Line:
        for line in lines(PlainText(Source("", text)), self._names):
            defines = bool(line.tokens) and line.tokens[0].kind == "DEFINED"
            if not line.is_last:
                self._names.update(dict.fromkeys(line.names_set, defines))
                self._cases += _case_declared(line)
            elif defines:
                heading = takewhile(lambda token: token.kind != "CLOSE", line.tokens)
                self._names.update({each.value: False for each in heading if each.kind == "NAME"})
        return line

    def _find_command(self) -> Command | None:
        match self.body:
            case [Token(kind="COMMAND", value=word), *_]:
                return self._catalog.commands.get(word)
            case [Token(kind="NAME", value=word), *_] if word not in self._names:
                return self._catalog.commands.get(word)
        return None

    def unclosed_text(self) -> str:
        """A quote and what follows it, if the text ends before its second quote."""
        last = self.body[-1] if self.body else None
        if last and last.kind == "ERROR" and last.span.end == self._end and last.span.text.startswith('"'):
            return last.span.source.text[last.span.start :]
        return ""

    def words(self) -> list[Choice]:
        """What may follow the command's name, unless a word or an argument already does."""
        if self.command is None or self.word() or self._given:
            return []
        return [Choice(*each) for each in self.command.word_choices(self._catalog)]

    def choices(self) -> list[Choice]:
        if not self.body:
            return self._first_words() + self._values()
        last = self.body[-1]
        if last.kind == "_DOT":
            return self._fields(_names_before_dots(self.body))
        current = self.parameter()
        if _in_a_target(self.body) or self._wants_unit(last, current):
            return _units(current)
        if self.command is None:
            return self._values()
        if last.kind in _BEFORE_A_VALUE or self.line.unclosed:
            if current and current.kind == CASES:
                return [Choice(name, "load case") for name in self._cases]
            words = [Choice(each) for each in current.words] if current and last.kind == "KEY" else []
            return words + (self._values() if current is None or current.kinds else [])
        words = self.words()
        if words and self.command.word and self.command.word.required:
            return words
        unused = [each for each in self.parameters() if each.name not in self._given]
        return words + [Choice(f"{each.name}=", each.help) for each in unused]

    def parameters(self) -> tuple[Parameter, ...]:
        return self.command.parameters_for(self.word(), self._catalog) if self.command else ()

    def parameter(self) -> Parameter | None:
        """Return the parameter of the last argument so far."""
        return next((each for each in self.parameters() if [each.name] == self._given[-1:]), None)

    def word(self) -> str:
        match self.body:
            case [_, Token(kind="NAME" | "STRING", value=str(word)), *_]:
                return word
        return ""

    def _wants_unit(self, last: Token, parameter: Parameter | None) -> bool:
        if last.kind in ("UNKNOWN", "CLOSE_LIST"):
            return last.value is None
        if last.kind != "QUANTITY" or last.value.units:
            return False
        # After a plain number such as n=2 and a space, the next argument is more likely than a unit.
        is_plain = parameter is not None and not (parameter.kinds and parameter.kinds[0].si)
        return not (is_plain and last.span.end < self._end)

    def _first_words(self) -> list[Choice]:
        commands = self._catalog.commands
        with_result = {each.name for each in commands if each.gives_result}
        choices = [Choice(*each) for each in commands.choices()]
        if self._assigns:
            return [each for each in choices if each.text in with_result]
        return [*choices, Choice("print"), Choice("assert")]

    def _values(self) -> list[Choice]:
        return [
            *(Choice(name, "variable") for name, is_function in self._names.items() if not is_function),
            *(Choice(f"{name}(", "function") for name, is_function in self._names.items() if is_function),
            Choice("pi"),
            *(Choice(f"{name}(", help) for name, help in self._catalog.functions.choices()),
        ]


def _fields(variables: Mapping[str, Variable], path: Sequence[str]) -> list[Choice]:
    value = variables[path[0]].value if path and path[0] in variables else None
    cases: list[str] = []
    if isinstance(value, ByCase):
        cases, value = list(value.values), next(iter(value.values.values()))
    for name in path[1:]:
        if isinstance(value, Result) and name in value.fields:
            value = value.field(name)
        elif name in cases:
            cases = []
        else:
            return []
    fields = value.fields if isinstance(value, Result) else []
    return [*map(Choice, fields), *(Choice(name, "load case") for name in cases)]


def _case_declared(line: Line) -> list[str]:
    match line.tokens:
        case [Token(kind="COMMAND", value=word), Token(kind="NAME", value=name), *_]:
            return [name] if word.lower() == "case" else []
    return []


def _names_before_dots(tokens: Sequence[Token]) -> list[str]:
    """The names of a path that ends these tokens: a and left, for `2*a.left.`."""
    match tokens:
        case [*earlier, Token(kind="NAME", value=name), Token(kind="_DOT")]:
            return [*_names_before_dots(earlier), name]
    return []


def _in_a_target(tokens: Sequence[Token]) -> bool:
    """Whether the tokens end with `->`, or with a part of the unit after it, as in `-> N/`."""
    if len(tokens) > 1 and tokens[-2].kind == "TARGET":
        return tokens[-1].kind in ("TIMES", "OVER")
    return tokens[-1].span.text in ("->", "→")


def _units(parameter: Parameter | None) -> list[Choice]:
    """Return the units that suit the parameter, the common ones first."""
    names = dict.fromkeys([*COMMON_NAMES, *UNIT_NAMES])
    kinds = {name: kind_of(find_unit(name)) for name in names if name.isidentifier()}
    return [
        Choice(name, kind.name if kind else "")
        for name, kind in kinds.items()
        if parameter is None or kind in parameter.kinds or ANY in parameter.kinds
    ]
