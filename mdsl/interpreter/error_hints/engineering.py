"""The words of the textbook and the workshop that mdsl says in another way."""

from mdsl.errors import Code
from mdsl.interpreter.error_hints.hint import NOT_UNDERSTOOD, Hint, first_word

_STRESSES = "principal gives the stresses, and a check gives the factor of safety n"
_CHECK = "check vonmises Sy=331MPa, n=2"


def _one_word(name: str, spelt: str) -> Hint:
    """A criterion whose name is several words in prose."""
    pattern = rf"(?i)\b(check|solve)\s+(?:{spelt.replace(' ', '[-_. ]+')})(?:\s+(?:theory|stress))?\b"
    return Hint(pattern, f"the criterion is called {name}", edit=rf"\1 {name}")


HINTS = (
    _one_word("vonmises", "von misses|von mises|distortion energy"),
    _one_word("tresca", "max(?:imum)? shear"),
    _one_word("rankine", "max(?:imum)? (?:normal|principal)"),
    _one_word("coulombmohr", "coulomb mohr|mohr coulomb"),
    _one_word("modifiedmohr", "mod(?:ified)? mohr"),
    _one_word("saintvenant", "(?:st|saint) venant"),
    _one_word("goodman", "(?:mod|modified|de) goodman|fatigue goodman"),
    _one_word("asme", "asme elliptic"),
    _one_word("critical", "critical speed(?!\\s*=)|whirl(?:ing)?"),
    _one_word("buckling", "euler(?: buckling)?|johnson|column"),
    Hint(
        r"(?i)\b(yield|yielding|static|strength|stress|stresses|bending|torsion|shear|safety|fos|shaft)\b",
        "a static check names a theory, which judges all the stresses together",
        _CHECK,
        topics=("unknown-criterion",),
    ),
    Hint(r"(?i)^check\s+[\w.]+\s*[<>]", "a condition of your own goes after assert", "assert d < 60 mm"),
    Hint(
        r"(?i)\bg\b",
        "g is not built in; write kgf for the weight of a kilogram, gram for the mass, or set it",
        "g = 9.80665 m/s^2",
        blames="g",
    ),
    Hint(
        first_word("beam bar rod column plate"),
        "a part is a shaft or a section, and a beam is one with supports",
        "section rect b=20mm, h=40mm, length=1m; bearing A x=0; bearing B x=1m",
    ),
    Hint(first_word("cantilever clamp clamped wall fix"), "a built-in end is written fixed", "fixed x=0"),
    Hint(
        first_word("support supports pin pinned roller simply"),
        "a simple support is a bearing, and a built-in end is fixed",
        "bearing A x=0; bearing B x=1m",
    ),
    Hint(first_word("udl uniform"), "a load along a length is distributed", "distributed wy=-2N/mm"),
    Hint(first_word("point pointload"), "a load at a place is a force", "force Fy=-1kN, x=300mm"),
    Hint(first_word("pipe hollow"), "a hollow shaft has a bore di", "shaft d=50mm, di=40mm"),
    Hint(
        r"(?i)\b(rectangle|rectangular|square|flat)\b",
        "it is called rect",
        "section rect b=20mm, h=40mm",
        topics=("unknown-section", "unknown-command"),
    ),
    Hint(
        r"(?i)\b(circle|circular|solid)\b",
        "it is called round",
        "section round d=50mm",
        topics=("unknown-section", "unknown-command"),
    ),
    Hint(
        r"(?i)\b(pipe|hollow|chs)\b",
        "it is called tube",
        "section tube d=50mm, di=40mm",
        topics=("unknown-section",),
    ),
    Hint(
        r"(?i)^section\s+(?:i|h|i[- ]beam|(?:ipe|he[ab]|ub|w)\s*\d\w*)\b",
        "give an ibeam by its sizes",
        "section ibeam b=80mm, h=120mm, tf=10mm, tw=6mm",
    ),
    Hint(
        first_word("steel aluminium aluminum"),
        "give a material by name, or by its values; mdsl materials lists the names",
        "material Sy=331MPa, E=207GPa",
    ),
    Hint(first_word("fos sf safety factor calculate calc compute analy[sz]e results?"), _STRESSES, _CHECK),
    Hint(r"(?i)^(what\s+is|max(imum)?\s+stress|von\s+mises|mohr'?s?\s+circle)\b", _STRESSES, _CHECK),
    Hint(
        r"(?i)^units?\s+(metric|imperial|english|mm|in|inch|ips|mks)\b",
        "results are shown in units SI or units US, and one value in any unit with ->",
        "units US",
        codes=(*NOT_UNDERSTOOD, Code.ARGUMENT),
    ),
    Hint(r"(?i)^material\s*=", "material is a command, and takes no =", 'material "AISI 1045 CD"'),
    Hint(
        r"(?i)\d\s*\w+\s+(down|downwards?|up|upwards?|tension|tensile|compression|compressive)\b(?!\s*=)",
        "a sign gives the direction: y is up, and tension is positive",
        "force Fy=-5kN, x=300mm",
    ),
)
