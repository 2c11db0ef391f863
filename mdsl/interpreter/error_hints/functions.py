"""What other programs call mdsl's functions and constants."""

from mdsl.errors import Code
from mdsl.interpreter.error_hints.habit import Habit, call_of

_TABLE = "(25 mm, [20, 30] mm, [1.5, 1.7])"


def _renamed(name: str, other_names: str, example: str) -> Habit:
    """A function that takes the same arguments here, under another name."""
    return Habit(call_of(other_names), f"the function is called {name}", example, name)


def _in_lower_case(names: str) -> list[Habit]:
    return [
        Habit(rf"\b(?P<word>{name.upper()}|{name.title()})(?=\s*\()", "this name is in lower case", edit=name)
        for name in names.split()
    ]


HABITS = (
    Habit(r"(?i)\bpi\s*\(\s*\)", "pi needs no brackets", "pi*d", "pi"),
    Habit(r"\b(?P<word>PI|Pi)\b", "this name is in lower case", "pi*d", "pi", blames="(?i)pi"),
    Habit(r"\b(?P<word>math|np|numpy|scipy|Math)\.(?=\w)", "pi and functions need no prefix", "sqrt(pi)", ""),
    Habit(r"\be\s*(\^|\*\*)", "a power of e is written with exp", "exp(2)", blames="e"),
    Habit(
        r"\w\([^()]*$",
        "close the bracket, and put commas between arguments, since ; ends a statement",
        "max(1, 2)",
        topics=("unclosed-bracket",),
    ),
    Habit(
        r"\b(sqrt|a?sin|a?cos|a?tan|ln|log10|exp|abs)\s+[\w.]",
        "a function's argument goes in brackets",
        "sin(30 deg)",
    ),
    # Excel's ATAN2 takes x first, and its ROUND takes digits, so neither is merely in another case.
    Habit(r"\bATAN2(?=\s*\()", "write atan2, which takes y first", "atan2(3 mm, 4 mm)"),
    Habit(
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
    Habit(call_of("pow power"), "a power is written with ^", "d^2"),
    Habit(call_of("cbrt nthroot"), "a root is written as a power", "8^(1/3)"),
    Habit(call_of("sind cosd tand radians deg2rad"), "an angle carries its unit", "sin(30 deg)"),
    Habit(call_of("degrees rad2deg asind acosd atand"), "convert with ->", "atan(0.5) -> deg"),
    Habit(
        call_of("vlookup hlookup xlookup index match"),
        "use lookup, which takes the first key not below x",
        f"lookup{_TABLE}",
    ),
    Habit(call_of("interp1 linterp forecast"), "use interp(x, keys, values)", f"interp{_TABLE}"),
    Habit(call_of("average mean avg"), "divide a sum by the count", "sum([1, 2, 6])/3"),
    Habit(call_of("mod rem fmod"), "a remainder is written with floor", "7 - 2*floor(7/2)"),
    Habit(call_of("int trunc fix"), "round down with floor, or up with ceil", "floor(7/2)"),
    Habit(call_of("norm sumsq"), "the length of a vector is given by hypot", "hypot(3 kN, 4 kN)"),
    Habit(call_of("array"), "a list needs only its square brackets", "[20, 25, 30] mm"),
    Habit(r"\b(AND|OR)\s*\(", "and and or go between their conditions", "d > 1 mm and d < 1 m"),
    Habit(
        r"(?i)\b(?P<word>true|false)\b", "true is 1 and false is 0", "keyed = 1", topics=("unknown-variable",)
    ),
    Habit(call_of("zeros ones eye inv det transpose"), "there are lists but no matrices", "[0, 0, 0] mm"),
    Habit(r"[\d)]!(?!=)", "there is no factorial, so write the product", "4*3*2"),
    Habit(
        r"\.(value|magnitude|m)\b",
        "for the bare number, divide by the unit",
        "d/(1 mm)",
        topics=("unknown-field",),
        codes=tuple(Code),
    ),
)
