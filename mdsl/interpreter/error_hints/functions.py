"""What other programs call mdsl's functions and constants."""

from mdsl.errors import Code
from mdsl.interpreter.error_hints.hint import Hint, call_of

_TABLE = "(25 mm, [20, 30] mm, [1.5, 1.7])"


def _renamed(name: str, other_names: str, example: str) -> Hint:
    """A function that takes the same arguments here, under another name."""
    return Hint(call_of(other_names), f"the function is called {name}", example, name)


def _in_lower_case(names: str) -> list[Hint]:
    return [
        Hint(rf"\b(?P<word>{name.upper()}|{name.title()})(?=\s*\()", "this name is in lower case", edit=name)
        for name in names.split()
    ]


HINTS = (
    Hint(r"(?i)\bpi\s*\(\s*\)", "pi needs no brackets", "pi*d", "pi"),
    Hint(r"\b(?P<word>PI|Pi)\b", "this name is in lower case", "pi*d", "pi", blames="(?i)pi"),
    Hint(r"\b(?P<word>math|np|numpy|scipy|Math)\.(?=\w)", "pi and functions need no prefix", "sqrt(pi)", ""),
    Hint(r"\be\s*(\^|\*\*)", "a power of e is written with exp", "exp(2)", blames="e"),
    Hint(
        r"\w\([^()]*$",
        "close the bracket, and put commas between arguments, since ; ends a statement",
        "max(1, 2)",
        topics=("unclosed-bracket",),
    ),
    Hint(
        r"\b(sqrt|a?sin|a?cos|a?tan|ln|log10|exp|abs)\s+[\w.]",
        "a function's argument goes in brackets",
        "sin(30 deg)",
    ),
    # Excel's ATAN2 takes x first, and its ROUND takes digits, so neither is merely in another case.
    Hint(r"\bATAN2(?=\s*\()", "write atan2, which takes y first", "atan2(3 mm, 4 mm)"),
    Hint(
        call_of("round roundup rounddown mround ceiling"),
        "round, ceil and floor take a step, not a number of digits",
        "ceil(d, 5 mm)",
    ),
    *_in_lower_case("sqrt abs min max sum exp ln log10 if"),
    _renamed("asin", "arcsin", "asin(0.5)"),
    _renamed("acos", "arccos", "acos(0.5)"),
    _renamed("atan", "arctan", "atan(0.5)"),
    _renamed("atan2", "arctan2", "atan2(3 mm, 4 mm)"),
    _renamed("abs", "fabs", "abs(-2)"),
    _renamed("if", "iif where ifelse", "if(d > 40 mm, 1, 2)"),
    Hint(call_of("pow power"), "a power is written with ^", "d^2"),
    Hint(call_of("cbrt nthroot"), "a root is written as a power", "8^(1/3)"),
    Hint(call_of("sind cosd tand radians deg2rad"), "an angle carries its unit", "sin(30 deg)"),
    Hint(call_of("degrees rad2deg asind acosd atand"), "convert with ->", "atan(0.5) -> deg"),
    Hint(
        call_of("vlookup hlookup xlookup index match"),
        "use lookup, which takes the first key not below x",
        f"lookup{_TABLE}",
    ),
    Hint(call_of("interp1 linterp forecast"), "use interp(x, keys, values)", f"interp{_TABLE}"),
    Hint(call_of("average mean avg"), "divide a sum by the count", "sum([1, 2, 6])/3"),
    Hint(call_of("mod rem fmod"), "a remainder is written with floor", "7 - 2*floor(7/2)"),
    Hint(call_of("int trunc fix"), "round down with floor, or up with ceil", "floor(7/2)"),
    Hint(call_of("norm sumsq"), "the length of a vector is given by hypot", "hypot(3 kN, 4 kN)"),
    Hint(call_of("array"), "a list needs only its square brackets", "[20, 25, 30] mm"),
    Hint(r"\b(AND|OR)\s*\(", "and and or go between their conditions", "d > 1 mm and d < 1 m"),
    Hint(
        r"(?i)\b(?P<word>true|false)\b", "true is 1 and false is 0", "keyed = 1", topics=("unknown-variable",)
    ),
    Hint(call_of("zeros ones eye inv det transpose"), "there are lists but no matrices", "[0, 0, 0] mm"),
    Hint(r"[\d)]!(?!=)", "there is no factorial, so write the product", "4*3*2"),
    Hint(
        r"\.(value|magnitude|m)\b",
        "for the bare number, divide by the unit",
        "d/(1 mm)",
        topics=("unknown-field",),
        codes=tuple(Code),
    ),
)
