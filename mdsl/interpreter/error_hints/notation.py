"""The signs and punctuation of Excel, Mathcad, MATLAB, Python and handwriting."""

from mdsl.errors import Code
from mdsl.interpreter.error_hints.hint import Hint, first_word

_COMMENT = "a comment starts with #"
_CONVERT = "convert with ->"
_LIST = "a list has commas between its items, and its unit after it"

COMMENTS = (
    Hint(r"^(?://+|%+|--|!|'(?!.*')|(?i:rem)\s)\s*(?=[^\W\d]|$)", _COMMENT, "# a note", "# "),
    Hint(r"/\*\s*(.*?)\s*\*/$", _COMMENT, "# a note", r"# \1"),
    Hint(r'^"(""|[^"]*"$)', _COMMENT, "# a note"),
    Hint(r"//\s*[\d(]", "to divide and round down, use floor", "floor(7/2)"),
    Hint(r"%\s*[\d(]", "% means percent; a remainder is written with floor", "7 - 2*floor(7/2)"),
    # No edit for a single word, which may be a variable to divide by.
    Hint(r"(?://|(?<=\s)%)\s*\w+$", _COMMENT, "d = 50 mm  # a note", codes=(Code.SYNTAX, Code.UNIT)),
    Hint(r"(?://|(?<=\s)%)\s*(?=[^\W\d]\w*\s+\w)", _COMMENT, "d = 50 mm  # a note", "# "),
)

_MISSING_STAR = Hint(
    r"^\w+\s*=\s*(?P<word>[^\W\d]\w*)\s+(?!(?:in|to|as|and|or)\b)[^\W\d][^=]*$",
    "multiplication is always written with *",
    "I = pi*d^4/64",
)


HINTS = (
    Hint(r"\s*(?::=|≔|←|≡)\s*", "a value is given with = alone", "d = 50 mm", " = "),
    Hint(r"^(\w+)\s*(?::|<-)\s*(?=[\d.][^=]*$)", "a value is given with =", "d = 50 mm", r"\1 = "),
    Hint(r"^(\w+)\s*([-+*/])=\s*(.+)", "write the assignment in full", "d = d + 1 mm", r"\1 = \1 \2 (\3)"),
    Hint(r"^(\w+)(\+\+|--)$", "write the assignment in full", "d = d + 1 mm"),
    Hint(r"^\w+(\s*,\s*\w+)+\s*=|^\w+\s*=\s*\w+\s*=\s*\d", "set one name at a time", "a = 1 mm; b = 2 mm"),
    Hint(r"^=\s*", "a formula needs no = before it", "2*50 mm", ""),
    Hint(r"^(?:>>>?|\$)\s*", "leave out the prompt", "d = 50 mm", ""),
    Hint(r"^([^=]+?)\s*=$", "a value is shown with no = after it", "d/2", r"\1"),
    Hint(
        r"^\w+$",
        "put a value after the =, or show the variable with no =",
        "print d",
        topics=("missing-value",),
    ),
    Hint(r"^(\w+\s*=[^=]+?)\s*=$", "to see a value, write its name afterwards", "r = d/2; r"),
    Hint(r"\$[A-Z]+\$?\d|\b[A-Z]\d+:[A-Z]\d+", "there are no cells; give each value a name", "r = d/2"),
    Hint(r"(?i)^convert\s+(.+?)\s+(?:to|into|in)\s+(\S+)$", _CONVERT, "50 mm -> in", r"\1 -> \2"),
    Hint(first_word("convert"), _CONVERT, "50 mm -> in"),
    Hint(r"\.(?:to|ito|m_as)\(\s*['\"]?([^'\")]+)['\"]?\s*\)$", _CONVERT, "d -> in", r" -> \1"),
    Hint(r"\s*=>\s*(?=[^\W\d]\S*$)", _CONVERT, "50 mm -> in"),
    Hint(r"^(\w+)\s+in\s+\w+$", _CONVERT, "d -> in"),
    Hint(r"(?<=[^\d\s])\s*\.([*/^])", "arithmetic goes item by item with no dot", "[1, 2]*3", r"\1"),
    Hint(r"<>|~=", "not equal is written !=", "d != 40 mm", "!="),
    Hint(r"\s*&&\s*", "conditions are joined by and, or and not", "d > 1 mm and d < 1 m", " and "),
    Hint(r"\s*\|\|\s*", "conditions are joined by and, or and not", "d < 1 mm or d > 1 m", " or "),
    Hint(r"\|([^|]+)\|", "an absolute value is written with abs", "abs(-2)", r"abs(\1)"),
    Hint(r"\d\s*'", "feet are written ft", "6 ft + 2 in"),
    Hint(r"\[\s*[-\d.][\w.]*\s+[-\d.]|\{[^}]*,", _LIST, "[20, 25, 30] mm"),
    Hint(r"(\d)\s*\[([^\W\d][^\],]*)\]", "a unit follows its number with no brackets", "50 mm", r"\1 \2"),
    Hint(r"^\w+\s*[\[(]\w+[\])]\s*=\s*[\d.]+$", "a unit follows its number", "d = 50 mm"),
    Hint(r"\w\[\d+\]", "an item is found by its key", "lookup(2, [1, 2, 3], [20, 25, 30] mm)"),
    Hint(r"(?<=\d)\s*[xX]\s*(?=10\s*\^)", "multiplication is written with *", "2*10^5", "*"),
    Hint(r"(?<=\w)\s+[xX]\s+(?=[\w(])", "multiplication is written with *", "20 mm * 40 mm"),
    Hint(r"√\s*([\w.]+)", "a square root is written with sqrt", "sqrt(2)", r"sqrt(\1)"),
    Hint(r"√(?=\()", "a square root is written with sqrt", "sqrt(2)", "sqrt"),
    Hint(r"[Øø⌀∅]\s*\d", "a diameter is given as d=", "shaft d=50mm"),
    Hint(r"±|\+/-", "a value has no tolerance; give its worse limit", "d = 50 mm - 0.1 mm"),
    Hint(r"(\.\.\.|\\)$", "a statement goes on to the next line after a comma, or inside brackets"),
    Hint(
        r"^(?!assert )(?P<word>[^\W\d]\w*)(?: [^\W\d]\w*)+ = ", "a name is one word", "outer_diameter = 50 mm"
    ),
    Hint(r"\s(where|given|with)\s+\w+\s*=", "set each value before its use", "F = 10 kN; M = F*d"),
    Hint(
        r"^(?!print|assert|material|part)[^\W\d]\w*\s+(?:is\s+|equals\s+)?[\d.]+\s*\w*$",
        "a value is given with =",
        "speed = 1450 rpm",
    ),
    _MISSING_STAR._replace(topics=("unexpected", "unnamed-argument")),
    _MISSING_STAR._replace(topics=("unknown-command",), blames=r"\w{1,2}"),
)
