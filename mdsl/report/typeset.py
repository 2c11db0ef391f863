"""Formulas as LaTeX, from the language's own syntax tree, so that every bracket keeps its meaning.

A formula comes out as pieces, between which a line may break: MathML cannot wrap by itself.
"""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence

from mdsl.calculation import formulas
from mdsl.language import tree
from mdsl.language.scanner import plain_unit_text
from mdsl.language.tree import without_brackets as _bare
from mdsl.units.display import pretty_unit

# In characters of plain text: about what fits on one printed line beside a symbol.
_WIDEST_PIECE = 66
# In braces, a minus is a sign and not a subtraction, so it gets no space.
_MINUS = "{-}"

_GREEK = (
    "alpha",
    "beta",
    "gamma",
    "delta",
    "epsilon",
    "theta",
    "lambda",
    "mu",
    "nu",
    "pi",
    "rho",
    "sigma",
    "tau",
    "phi",
    "psi",
    "omega",
)
# The symbols of the core's own steps, in the form that `Working.write_as` takes.
CORE_SYMBOLS = {
    **{f"s{below}": f"sigma_{below}" for below in "xyz123ABn"},
    **{f"s{below}": f"sigma_{below}" for below in ("eq", "mean", "load", "ends", "peak")},
    **{f"t{below}": f"tau_{below}" for below in ("xy", "yz", "zx", "max", "oct", "plane", "n", "nxy")},
    **{f"e{below}": f"epsilon_{below}" for below in "123"},
    "tauT": "tau_T",
    "tauV": "tau_V",
    "hoop": "sigma_hoop",
    "radial": "sigma_radial",
    "mises": "sigma'",
    "sx_a": "sigma_x,a",
    "sx_m": "sigma_x,m",
    "txy_a": "tau_xy,a",
    "txy_m": "tau_xy,m",
    "pin": "p_i",
    "pout": "p_o",
}
_WORDS = ("MPa", "mm", "rad", "in")
_FUNCTIONS = {"asin": "arcsin", "acos": "arccos", "atan": "arctan"}
_COMPARISONS = {"<=": r"\le ", ">=": r"\ge ", "==": "=", "!=": r"\ne ", "<": "<", ">": ">"}


def _word(text: str) -> str:
    return rf"\;\text{{{text}}}\;"


def _upright(text: str) -> str:
    return rf"\mathrm{{{text.replace('_', chr(92) + '_')}}}"


def symbol(name: str, symbols: Mapping[str, str] | None = None) -> str:
    """Sut is S with ut below it, and tau_max a Greek letter with max; a longer word stands upright.

    A name in `symbols` is written as they say.
    """
    if symbols and name in symbols:
        head, _, below = symbols[name].partition("_")
    else:
        head, _, below = name.partition("_") if re.fullmatch(r"[^_]+_[^_]+", name) else (name, "", "")
        short = re.fullmatch(r"([A-Z][a-z]{1,2}|[a-z][a-z]|[A-Za-z]\d+)", head)
        if short and head not in (*_GREEK, *_WORDS):
            head, below = head[0], ",".join(filter(None, [head[1:], below]))
    letter, prime = head.rstrip("'"), "'" * head.endswith("'")
    if letter in _GREEK:
        base = f"\\{letter}"
    elif len(letter) == 1 and letter != "_":
        base = letter
    else:
        base = _upright(letter)
    return (f"{{{base}}}_{{{_upright(below)}}}" if below else f"{{{base}}}") + (r"^{\prime}" if prime else "")


def quantity(text: str) -> str:
    """A number and unit, as `format_quantity` gives them."""
    number, power, unit = re.fullmatch(r"(-?[\d.]+|-?∞)(?:[eE]\+?(-?\d+))? ?(.*)", text).groups()  # type: ignore[union-attr]
    number = number.replace("∞", r"\infty") + (rf"\times 10^{{{int(power)}}}" if power else "")
    return number.replace("-", _MINUS, number.startswith("-")) + _unit(unit)


def _unit(text: str) -> str:
    if text in ("", "°"):
        return r"\text{°}" if text else ""
    out = []
    for word, power in re.findall(
        r"([^*^]+|\*)(?:\^(-?[\d.]+|\([^)]*\)))?", plain_unit_text(text).replace("**", "^")
    ):
        body = r"{\cdot}" if word == "*" else rf"\text{{{word.strip()}}}".replace("%", r"\%")
        out.append(f"{body}^{{{power}}}" if power else body)
    return r"\," + "".join(out)


def step_formula(
    text: str, values: Mapping[str, str] | None = None, symbols: Mapping[str, str] = CORE_SYMBOLS
) -> list[str]:
    """A step's formula; with `values`, their texts stand in for its symbols."""
    return formula(formulas.formula(text).expression, values, symbols)


def listed(items: Sequence[str]) -> list[str]:
    """A list of typeset items, which may break after any comma."""
    return _between("[", [*(rf"{each},\ " for each in items[:-1]), items[-1]], "]")


def call(name: str, arguments: Iterable[str]) -> str:
    """One of the script's own functions, with typeset arguments."""
    return symbol(name) + _bracketed(r",\ ".join(arguments))


def formula(
    node: tree.Expression, values: Mapping[str, str] | None = None, symbols: Mapping[str, str] | None = None
) -> list[str]:
    pieces = _Typesetter(values or {}, symbols or {}).pieces(node)
    # Without brackets, a condition's signs would run into the = on each side of it.
    return _between("(", pieces, ")") if isinstance(node, tree.Comparison | tree.Logic | tree.Not) else pieces


def _is_sum(node: tree.Expression) -> bool:
    return isinstance(node, tree.Chain) and node.operators[0] in "+-"


def _is_if(node: tree.Expression) -> bool:
    match node:
        case tree.Call(function=tree.Name(name="if"), arguments=(_, _, _), is_own=False):
            return True
    return False


def _bracketed(latex: str) -> str:
    return rf"\left({latex}\right)"


class _Typesetter:
    def __init__(self, values: Mapping[str, str], symbols: Mapping[str, str]):
        self._values, self._symbols = values, symbols

    def _value(self, node: tree.Expression) -> str | None:
        """The text of a node that shows as a number."""
        if isinstance(node, tree.Name | tree.Field):
            return self._values.get(tree.dotted_name(node))
        if isinstance(node, tree.Literal):
            unit = pretty_unit(plain_unit_text(node.units.span.text)) if node.units else ""
            return f"{node.number:.12g} {unit}".strip()
        return None

    def whole(self, node: tree.Expression) -> str:
        if (text := self._value(node)) is not None:
            return quantity(text)
        match node:
            case tree.Name():
                return symbol("pi" if node.name == "π" else node.name, self._symbols)
            case tree.Field(owner=owner) if not isinstance(owner, tree.Name | tree.Field):
                return self.whole(owner) + r"\text{.}" + _upright(node.name.name)
            case tree.Comparison() | tree.Logic() | tree.Not() | tree.ListOf():
                return "".join(self._in_line(node, lambda each: [self.whole(each)]))
            case tree.Field():
                return r"\text{.}".join(map(_upright, tree.dotted_name(node).split(".")))
            case tree.Brackets():
                return _bracketed(self.whole(_bare(node)))
            case tree.Negation(operand=operand):
                text = self.whole(operand)
                return _MINUS + (_bracketed(text) if self._needs_brackets(operand) else text)
            case tree.Power():
                return f"{{{self._base(node.base)}}}^{{{self.whole(_bare(node.exponent))}}}"
            case tree.Call():
                return self._call(node)
            case tree.Chain() if _is_sum(node):
                return "".join(self._terms(node, lambda each: [self.whole(each)]))
        assert isinstance(node, tree.Chain)
        return self._product(node)

    def _needs_brackets(self, node: tree.Expression) -> bool:
        """Whether a node that follows a sign is an `if`, or starts with a minus of its own."""
        if isinstance(node, tree.Chain):
            return "/" not in node.operators and isinstance(node.operands[0], tree.Negation)
        return _is_if(node) or isinstance(node, tree.Negation) or (self._value(node) or "").startswith("-")

    def _base(self, node: tree.Expression) -> str:
        plain = re.fullmatch(r"[\d.]+", self._value(node) or "1") and not isinstance(node, tree.Call)
        return self.whole(node) if plain else _bracketed(self.whole(node))

    def _in_line(
        self,
        node: tree.Comparison | tree.Logic | tree.Not | tree.ListOf,
        typeset: Callable[[tree.Expression], list[str]],
    ) -> list[str]:
        """A condition or a list. `typeset` gives the pieces of each operand."""
        if isinstance(node, tree.ListOf):
            units = node.each_in.units if node.each_in else None
            unit = _unit(pretty_unit(plain_unit_text(units.span.text))) if units else ""
            return _between("", listed([self.whole(each) for each in node.items]), unit)
        if isinstance(node, tree.Not):
            return _between(_word("not"), typeset(node.operand), "")
        if isinstance(node, tree.Comparison):
            return typeset(node.left) + _between("{}" + _COMPARISONS[node.symbol], typeset(node.right), "")
        first, *others = map(typeset, node.operands)
        return first + [piece for each in others for piece in _between(_word(node.word), each, "")]

    def _branches(self, node: tree.Expression) -> str:
        """An `if` as lines behind one brace. An `if` in its last branch adds lines."""
        lines = []
        while isinstance(node, tree.Call) and _is_if(node):
            condition, taken, node = map(_bare, node.arguments)
            lines.append(f"{self.whole(taken)} & {_word('if')}{self.whole(condition)}")
        lines.append(f"{self.whole(node)} & {_word('otherwise')}")
        return r"\begin{cases}" + r" \\ ".join(lines) + r"\end{cases}"

    def _call(self, node: tree.Call) -> str:
        if node.is_own:
            return call(node.function.name, (self.whole(_bare(each)) for each in node.arguments))
        if _is_if(node):
            return self._branches(node)
        name, inner = node.function.name, r",\ ".join(self.whole(_bare(each)) for each in node.arguments)
        if name in ("sqrt", "abs"):
            return rf"\sqrt{{{inner}}}" if name == "sqrt" else rf"\left|{inner}\right|"
        return _upright(_FUNCTIONS.get(name, name)) + _bracketed(inner)

    def _terms(self, node: tree.Chain, typeset: Callable[[tree.Expression], list[str]]) -> list[str]:
        head = node.operands[0]
        out = [_bracketed(self.whole(head))] if _is_if(head) else typeset(head)
        for sign, term in zip(node.operators, node.operands[1:], strict=True):
            first, *rest = [_bracketed(self.whole(term))] if self._needs_brackets(term) else typeset(term)
            out += [f"{{}}{sign}{first}", *rest]
        return out

    def _product(self, node: tree.Chain) -> str:
        """Strictly from the left: a/b*c is a fraction times c."""
        done, factors = "", [node.operands[0]]
        for operator, operand in zip(node.operators, node.operands[1:], strict=True):
            if operator == "*":
                factors.append(operand)
                continue
            above = self.whole(_bare(factors[0])) if len(factors) == 1 else self._side_by_side(factors)
            above = above or "1"
            done += (r"\cdot " if done else "") + rf"\frac{{{above}}}{{{self.whole(_bare(operand))}}}"
            factors = []
        return done + (r"\cdot " if done and factors else "") + self._side_by_side(factors, leading=not done)

    def _side_by_side(self, factors: list[tree.Expression], leading: bool = True) -> str:
        out = ""
        for index, each in enumerate(factors):
            text = self._factor(each, first=leading and not index)
            out += (r"\cdot " if re.match(r"\{*[\d.]", text) else r"\,") * bool(index) + text
        return out

    def _factor(self, node: tree.Expression, first: bool) -> str:
        if isinstance(node, tree.Negation) and first:
            return _MINUS + self._factor(node.operand, False)
        plain = re.fullmatch(r"[\d.]+", self._value(node) or "1") and not isinstance(node, tree.Negation)
        return self.whole(node) if plain and not _is_if(node) else _bracketed(self.whole(node))

    def _width(self, node: tree.Expression) -> int:
        if (text := self._value(node)) is not None:
            return len(text) + 2
        match node:
            case tree.Brackets(inner=inner) | tree.Negation(operand=inner) | tree.Power(base=inner):
                return self._width(inner) + 2
            case tree.Call(arguments=(condition, taken, other)) if _is_if(node):
                return max(self._width(condition) + self._width(taken) + 5, self._width(other))
            case tree.Comparison():
                return self._width(node.left) + self._width(node.right) + 2
            case tree.Logic():
                return sum(self._width(each) + 4 for each in node.operands)
            case tree.Call():
                return 4 + sum(self._width(each) + 1 for each in node.arguments)
            case tree.Chain() if node.operators[-1] == "/" and node.operators.count("/") == 1:
                return max(sum(map(self._width, node.operands[:-1])), self._width(node.operands[-1]))
            case tree.Chain():
                return sum(self._width(each) + 2 * _is_sum(node) for each in node.operands)
        return len(node.span.text)

    def pieces(self, node: tree.Expression) -> list[str]:
        """Typeset a node in breakable pieces. A fraction or root that is too wide is written in line."""
        if isinstance(node, tree.Chain) and _is_sum(node):
            return self._terms(node, self.pieces)
        if self._width(node) <= _WIDEST_PIECE:
            return [self.whole(node)]
        match node:
            case tree.Comparison() | tree.Logic() | tree.Not() | tree.ListOf():
                return self._in_line(node, self.pieces)
            case tree.Brackets():
                return _between("[", self.pieces(_bare(node)), "]")
            case tree.Negation():
                return _between("-[", self.pieces(_bare(node.operand)), "]")
            case tree.Power():
                exponent = self.whole(_bare(node.exponent))
                return _between("[", self.pieces(_bare(node.base)), f"]^{{{exponent}}}")
            case tree.Call():
                *head, last = (self.pieces(_bare(each)) for each in node.arguments)
                inner = [piece for each in head for piece in _between("", each, r",\ ")] + last
                if node.function.name == "sqrt" and not node.is_own:
                    return _between("[", inner, "]^{1/2}")
                return _between(_upright(node.function.name) + "[", inner, "]")
            case tree.Chain():
                out = self._inline_factor(node.operands[0])
                for operator, operand in zip(node.operators, node.operands[1:], strict=True):
                    sign = r"{}\cdot " if operator == "*" else r"\,/\,"
                    out += _between(sign, self._inline_factor(operand), "")
                return out
        return [self.whole(node)]

    def _inline_factor(self, node: tree.Expression) -> list[str]:
        return self.pieces(node) if self._width(node) > _WIDEST_PIECE else [self._factor(node, False)]


def _between(opening: str, pieces: list[str], closing: str) -> list[str]:
    out = [opening + pieces[0], *pieces[1:]]
    return [*out[:-1], out[-1] + closing]
