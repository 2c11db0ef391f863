"""Reading a number and its unit: fractions, powers of ten, and products of units."""

import math
import re
import unicodedata
from collections.abc import Container
from enum import Enum, auto

from mdsl.errors import Code, Diagnostic, ScriptError, Source, Span, warning
from mdsl.language.plain_text import PLAIN_CHARACTERS, PlainText
from mdsl.language.tree import PI_NAMES, Literal, Units
from mdsl.language.vocabulary import (
    AMBIGUOUS,
    LATER_UNITS,
    UNIT_NAMES,
    find_unit,
    is_degree,
    is_unit,
    make_a_moment,
    unit_suggestion,
)
from mdsl.text import Text
from mdsl.units.registry import Unit, as_difference, has_offset, unit

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
LOWERED = str.maketrans(_RAISED, "0123456789-")
VULGAR = "¼½¾⅐⅑⅒⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"

NAME = rf"(?!\d)[^\W{_RAISED}{VULGAR}]+"
SUPERSCRIPT = rf"⁻?[{_RAISED[:-1]}]+"
_DIGITS = r"[0-9]+(?:_[0-9]+)*"
DECIMAL = re.compile(rf"(?:{_DIGITS}(?:\.(?:{_DIGITS})?)?|\.{_DIGITS})(?:[eE][-+]?[0-9]+)?")
_FRACTION = re.compile(
    rf"(?:(?P<whole>[0-9]+)(?P<joint> +|-|(?=[{VULGAR}])))?"
    rf"(?:(?P<top>[0-9]+)/(?P<bottom>[0-9]+)(?![0-9.])|(?P<vulgar>[{VULGAR}]))"
)
_POWER_OF_TEN = re.compile(
    rf"10(?: *(?:\^|\*\*) *(?P<plain>[-+]?[0-9]+|\([-+]?[0-9]+\))|(?P<raised>{SUPERSCRIPT}))"
)
_WORD = re.compile(rf"(?>Δ?°[CF]\b|[°%℃℉]|{NAME})(?! *(?:=(?!=)|\())")
_EXPONENT = re.compile(
    rf" *(?:\^|\*\*) *(?:(?P<plain>[-+]?[0-9]+(?:\.[0-9]+)?)"
    rf"|\( *(?P<top>[-+]?[0-9]+(?:\.[0-9]+)?) *(?:/ *(?P<bottom>[1-9][0-9]*) *)?\))|(?P<raised>{SUPERSCRIPT})"
)
_JOINT = re.compile(r"(?P<before> *)(?P<operator>[*/])(?P<after> *)|\.|(?P<dash>-| +- +)| +")
_FIELD_NEXT = re.compile(rf"\.({NAME})")
_IN_BETWEEN = re.compile(r"(?<![ */(]) +(in) +(?![ */^)])")
_ITEM_ENDS = re.compile(r"(?:[ \n]++|#.*+)*+[,\]]")
_LIST_MARK = re.compile(r"#.*|[\[\];]")
_PER = re.compile(" */ *")
_BLANK = re.compile(" *")
_RAISING = re.compile(r" *(?:\^|\*\*)")
_NAME_NEXT = re.compile(rf" *(?!(?:and|or)\b)((?>{NAME}))(?! *=(?!=))")
CONVERTING_WORDS = ("in", "to", "as", "into")
HOW_TO_CONVERT = "convert with ->, as in 50 mm -> inch"
_LARGEST_POWER = 12
_MOST_FACTORS = 20

# A unit, the name it was typed as, and where it ends.
Factor = tuple[Unit, str, int]


class Lead(Enum):
    """An operator before a number that changes how a fraction there is read."""

    SLASH = auto()
    SPACED_SLASH = auto()
    POWER = auto()


class Scanner:
    """A place in a text.

    `variables` is empty at a first reading. Each name that is looked up in it is noted in `assumed`.
    `parameters` are those of the function that is being defined, which are variables in its formula.
    """

    def __init__(self, text: PlainText, position: int = 0, line: int = 1, variables: Container[str] = ()):
        self._whole, self._variables = text, variables
        self.text, self.position, self.line = text.plain, position, line
        self.assumed: dict[str, bool] = {}
        self.warnings: list[Diagnostic] = []
        self.yielding_units: set[str] = set()
        self.parameters: set[str] = set()

    def is_variable(self, name: str) -> bool:
        if name in self.parameters:
            return True
        self.assumed[name] = name in self._variables
        return self.assumed[name]

    def span(self, start: int, end: int) -> Span:
        return self._whole.span(start, end, self.line)

    def typed(self, start: int, end: int) -> str:
        """These characters with the user's own signs, such as · for *."""
        return self._whole.normal[start:end]

    def error(
        self,
        start: int,
        end: int,
        message: str,
        help: Text | str = "",
        code: Code = Code.UNIT,
        topic: str = "",
    ) -> ScriptError:
        return ScriptError(message, help, self.span(start, end), code=code, topic=topic)

    def warn(self, topic: str, span: Span, message: str, help: str) -> None:
        self.warnings.append(warning(topic, message, help, span, code=Code.DOUBTFUL_TEXT))

    def literal(self, starts_value: bool, after: Lead | None) -> Literal:
        """A number, with its unit if one follows. `after` is the slash or power sign before it, if any."""
        start = self.position
        fraction = _FRACTION.match(self.text, start)
        if fraction and (fraction["joint"] != "-" or starts_value):
            units, end = self._units_after(fraction.end())
            if units and self._is_a_fraction(fraction, units, end, after):
                return self._literal(start, end, self._fraction(fraction), units)
        for number, number_end in self._readings(start):
            units, end = self._units_after(number_end)
            if units:
                return self._literal(start, end, number, units)
        plain = DECIMAL.match(self.text, start)
        if plain is None:
            raise self.error(start, start + 1, "a fraction like this needs a unit after it", code=Code.SYNTAX)
        self._refuse_stray_name(start, plain.end())
        return self._literal(start, plain.end(), float(plain[0]), None)

    def listed_fraction(self, starts_item: bool) -> Literal | None:
        """A mixed number, or a sign such as ½, that takes its unit from the end of the list that it is in."""
        start = self.position
        found = _FRACTION.match(self.text, start)
        if not found or not (found["whole"] or found["vulgar"]) or self._units_after(found.end())[0]:
            return None
        if found["joint"] == "-" and not starts_item:
            return None
        number = self._fraction(found)
        if found["joint"] == "-" and not _ITEM_ENDS.match(self.text, found.end()):
            whole, part = found[0].split("-")
            help = f"write {whole} {part} for the mixed number, or {whole} - {part} to subtract"
            message = f"{found[0]} could be a mixed number or a subtraction"
            raise self.error(*found.span(), message, help, Code.SYNTAX)
        return self._literal(start, found.end(), number, None)

    def list_has_unit(self) -> bool:
        """Whether a unit follows the list that has just been opened."""
        depth = 1
        for mark in _LIST_MARK.finditer(self.text, self.position):
            if mark[0] == ";":
                break
            depth += {"[": 1, "]": -1}.get(mark[0], 0)
            if depth == 0:
                try:
                    return self._units_after(mark.end())[0] is not None
                except ScriptError:
                    # The fault in the unit is reported when it is reached.
                    return True
        return False

    def _literal(self, start: int, end: int, number: float, units: Units | None) -> Literal:
        if not math.isfinite(number):
            raise self.error(start, end, "this number is too large", code=Code.OUT_OF_RANGE)
        if units:
            self._refuse_stray_name(start, end)
            if units.span.text.split("/")[0].strip() == "nm":
                help = "write Nm for the newton metre, or nanometre in full"
                self.warn("nanometre", units.span, "nm is the nanometre, a length, and not a moment", help)
        self.position = end
        return Literal(self.span(start, end), number, units)

    def _is_a_fraction(self, found: re.Match[str], units: Units, end: int, after: Lead | None) -> bool:
        """Whether `3/4 in` is one value. After a slash or a power sign it may be a chain of operators."""
        if after is None or found["whole"] or found["vulgar"]:
            return True
        if after is Lead.POWER:
            return False
        top, bottom = found["top"], found["bottom"]
        span = self.span(found.start(), end)
        help = (
            f"write /({span.text}) for the fraction, or / {top} / {bottom} {units.span.text} to divide twice"
        )
        workshop = _is_workshop_fraction(float(top), float(bottom))
        of_an_inch = workshop and units.unit == unit("inch")
        if after is Lead.SLASH and not of_an_inch:
            inch_size = units.unit == unit("inch") and float(bottom) in (2, 4, 8, 16, 32, 64)
            if workshop or inch_size or float(top) == 1:
                self.warn(
                    "two-divisions", span, f"{span.text} is read as two divisions, not as a fraction", help
                )
            return False
        if after is Lead.SLASH or not of_an_inch:
            self.warn(
                "one-fraction", span, f"{span.text} is read as one fraction, not as two divisions", help
            )
        return True

    def _readings(self, start: int) -> list[tuple[float, int]]:
        """The ways to read the number at `start` if a unit follows, longest first, and where each ends."""
        readings = []
        if power := _POWER_OF_TEN.match(self.text, start):
            exponent = (power["plain"] or power["raised"]).strip("()").translate(LOWERED)
            readings.append((float(f"1e{exponent}"), power.end()))
        if plain := DECIMAL.match(self.text, start):
            readings.append((float(plain[0]), plain.end()))
        return readings

    def _fraction(self, found: re.Match[str]) -> float:
        if found["vulgar"]:
            part = unicodedata.numeric(found["vulgar"])
        elif float(found["bottom"]) == 0:
            raise self.error(*found.span(), "division by zero", code=Code.OUT_OF_RANGE)
        else:
            part = float(found["top"]) / float(found["bottom"])
        if found["whole"] and part >= 1:
            raise self.error(
                *found.span(), "the fraction of a mixed number must be less than one", code=Code.SYNTAX
            )
        return float(found["whole"] or 0) + part

    def _refuse_stray_name(self, start: int, end: int) -> None:
        if not (found := _NAME_NEXT.match(self.text, end)):
            return
        name, typed = found[1], self.typed(start, end)
        if name in CONVERTING_WORDS and not self.is_variable(name):
            raise self.error(*found.span(1), f"{name} does not convert", HOW_TO_CONVERT)
        product = f"multiplication is always written: {typed}*{name}"
        if self.is_variable(name) and name in LATER_UNITS:
            help = f"write {typed}*{name} for the variable, or {typed} {LATER_UNITS[name]} for the unit"
            raise self.error(start, found.end(), f"{name} is a variable here, so it is not a unit", help)
        if self.is_variable(name) or name in PI_NAMES or self.text.startswith("(", found.end()):
            raise self.error(start, found.end(), f"{name} is not a unit", product)
        raise self.error(*found.span(1), f"{name} is not a unit", unit_suggestion(name) or product)

    def units_here(self, *, of_a_value: bool) -> Units | None:
        """The unit after `?`, or after `->`, where no name can be a variable."""
        units, end = self._units_after(self.position, of_a_value)
        self.position = end
        if not of_a_value and (joint := _JOINT.match(self.text, end)) and units:
            end = joint.end()
        if stray := _NAME_NEXT.match(self.text, end):
            raise self.error(*stray.span(1), f"{stray[1]} is not a unit", unit_suggestion(stray[1]))
        return units

    def _units_after(self, end: int, of_a_value: bool = True) -> tuple[Units | None, int]:
        """The unit that follows `end`, and where it ends. With no unit, the place stays `end`."""
        start = _BLANK.match(self.text, end).end()  # type: ignore[union-attr]
        if self.text.startswith('"', end if of_a_value else start):
            return Units(self.span(start, start + 1), unit("inch")), start + 1
        first = self._factor(start, of_a_value)
        if first is None and not of_a_value and self.text.startswith("1/", start):
            first = unit(""), "1", start + 1
        if first is None and self._per_degree_follows(start):
            first = unit(""), "", start
        if first is None:
            return None, end
        total, end = self._product(start, first, of_a_value, nested=False)
        if end > first[2]:
            self._refuse_conversion(start, end)
        return Units(self.span(start, end), total), end

    def _refuse_conversion(self, start: int, end: int) -> None:
        """`mm in inch` would be a volume. `lbf in s^2` is a true product, whose two sides differ in kind."""
        for word in _IN_BETWEEN.finditer(self.text, start, end):
            if self._dimension(start, word.start()) == self._dimension(word.end(), end):
                raise self.error(*word.span(1), "in is the inch here, and does not convert", HOW_TO_CONVERT)

    def _dimension(self, start: int, end: int) -> object:
        """The dimension of the unit in a stretch of the text, or None if it holds none."""
        stretch = Scanner(PlainText(Source("", self.text[start:end])))
        first = stretch._factor(0, of_a_value=False)
        return first and stretch._product(0, first, of_a_value=False, nested=False)[0].dimensionality

    def _per_degree_follows(self, start: int) -> bool:
        """As in 12e-6/K, the one unit that may start with a slash."""
        slash = _PER.match(self.text, start)
        word = slash and _WORD.match(self.text, slash.end())
        return bool(word and is_degree(word[0]) and not self.is_variable(word[0]))

    def _product(self, start: int, first: Factor, of_a_value: bool, nested: bool) -> tuple[Unit, int]:
        total, last, end = first
        for _ in range(_MOST_FACTORS):
            if not (joint := _JOINT.match(self.text, end)):
                return total, end
            word = _WORD.match(self.text, joint.end())
            if word and joint["dash"] and not make_a_moment(last, word[0]):
                return total, end
            if word and of_a_value and joint["dash"] and joint[0] != "-":
                # With spaces, as books print N - m, the dash is a minus wherever it can be one.
                if self.is_variable(word[0]):
                    return total, end
                self.yielding_units.add(word[0])
            could_be_arithmetic = of_a_value and (joint["operator"] or joint[0] == "-")
            could_be_unit = word and (is_unit(word[0]) or word[0] in AMBIGUOUS)
            if word and could_be_unit and could_be_arithmetic and self.is_variable(word[0]):
                if not is_unit(word[0]) or word[0] in LATER_UNITS or (joint["before"] and joint["after"]):
                    return total, end
                if (field := _FIELD_NEXT.match(self.text, word.end())) and not is_unit(field[1]):
                    return total, end
                raise self._unit_or_variable(start, joint, word)
            factor = self._factor(joint.end(), of_a_value)
            if factor is None and joint["operator"] and not nested:
                factor = self._group(joint.end(), of_a_value)
            if factor is None:
                return total, end
            total, units = _in_a_product(total), _in_a_product(factor[0])
            total = total / units if joint["operator"] == "/" else total * units
            _, last, end = factor
        raise self.error(start, end, f"a unit may have at most {_MOST_FACTORS} factors", code=Code.LIMIT)

    def _group(self, start: int, of_a_value: bool) -> Factor | None:
        """Units in brackets, as in N/(mm*s)."""
        first = self._factor(start + 1, of_a_value) if self.text.startswith("(", start) else None
        if first is None or (of_a_value and self.is_variable(first[1])):
            return None
        total, end = self._product(start + 1, first, of_a_value, nested=True)
        return self._raised(total, "", start, end + 1) if self.text.startswith(")", end) else None

    def _factor(self, start: int, of_a_value: bool) -> Factor | None:
        if not (word := _WORD.match(self.text, start)):
            return None
        if word[0] in AMBIGUOUS:
            raise self.error(
                *word.span(), f"the unit {word[0]} is ambiguous", AMBIGUOUS[word[0]], topic="ambiguous"
            )
        if of_a_value and word[0] in LATER_UNITS:
            if self.is_variable(word[0]):
                return None
            self.yielding_units.add(word[0])
        found = find_unit(word[0])
        return None if found is None else self._raised(found, word[0], start, word.end())

    def _raised(self, base: Unit, word: str, start: int, end: int) -> Factor:
        if power := _EXPONENT.match(self.text, end):
            exponent = float((power["plain"] or power["top"] or power["raised"]).translate(LOWERED))
            exponent /= float(power["bottom"] or 1)
            if not 0 < abs(exponent) <= _LARGEST_POWER:
                raise self.error(start, power.end(), "this unit cannot be raised to that power")
            base, end = (
                _in_a_product(base) ** (int(exponent) if exponent.is_integer() else exponent),
                power.end(),
            )
        if raising := _RAISING.match(self.text, end):
            help = "to raise the whole quantity, put it in brackets: (3 mm)^n"
            raise self.error(start, raising.end(), "the power of a unit must be one number", help)
        return base, word, end

    def _unit_or_variable(self, start: int, joint: re.Match[str], word: re.Match[str]) -> ScriptError:
        name, head, operator = word[0], self.typed(start, joint.start()), joint["operator"] or "-"
        as_unit = f"{head}/{UNIT_NAMES.get(name, name)}" if operator == "/" else f"{head} {name}"
        help = f"write {head} {operator} {name} for the variable, or {as_unit} for the unit"
        return self.error(*word.span(), f"{name} is both a unit and a variable here", help)


def _is_workshop_fraction(top: float, bottom: float) -> bool:
    """An odd number over a larger power of two, as on a rule."""
    return top % 2 == 1 and bottom > top and math.log2(bottom).is_integer()


def _in_a_product(units: Unit) -> Unit:
    """As part of a larger unit, °C and °F are degrees of difference."""
    return as_difference(units) if has_offset(units) else units


def plain_unit_text(typed: str) -> str:
    """A unit as it was typed, in plain characters: N/mm² is N/mm^2."""
    text = re.sub(
        SUPERSCRIPT, lambda power: f"^{power[0].translate(LOWERED)}", typed.translate(PLAIN_CHARACTERS)
    )
    text = f"1{text}" if text.startswith("/") else text
    return {'"': "in", "°": "deg"}.get(text, text)
