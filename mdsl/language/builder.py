"""The node of the syntax tree that each rule of the grammar makes."""

from typing import Any

import lark

from mdsl import limits
from mdsl.errors import Code, ScriptError, Span
from mdsl.language import tree
from mdsl.language.lexer import RESERVED, Token
from mdsl.language.scanner import LOWERED


def _depth_checked(node: tree.Negation | tree.Power | tree.Field | tree.Not) -> tree.Expression:
    """Signs, powers and fields nest without brackets, so the lexer cannot count them."""
    inner: tree.Expression = node
    for _ in range(limits.NESTING + 1):
        match inner:
            case tree.Negation(operand=inner) | tree.Power(exponent=inner) | tree.Field(owner=inner):
                continue
            case tree.Not(operand=inner):
                continue
        return node
    message = f"this expression nests too deep: the limit is {limits.NESTING}"
    raise ScriptError(message, span=node.span, code=Code.LIMIT)


class Builder:
    """Makes one typed node for each rule of the grammar. Lark calls each method by its rule's name."""

    def __getattr__(self, rule: str) -> Any:
        """Lark passes one list, in which each of our tokens is wrapped in one of its own."""
        build = object.__getattribute__(self, f"_{rule}")
        return lambda children: build(*[c.value if isinstance(c, lark.Token) else c for c in children])

    def _assignment(
        self, key: Token, value: tree.Shown | tree.Command | tree.Unknown | tree.Definition
    ) -> tree.Assignment:
        if key.value in RESERVED or key.value in tree.PI_NAMES:
            help = "give the variable another name"
            raise ScriptError(f"{key.value} is a reserved word", help, key.span, code=Code.SYNTAX)
        return tree.Assignment(key.span.through(value.span), self._name(key), value)

    def _print(self, word: Token, *items: tree.Shown | tree.String) -> tree.Print:
        return tree.Print(word.span.through(items[-1].span), items)

    def _bare(self, shown: tree.Shown) -> tree.Print:
        return tree.Print(shown.span, (shown,))

    def _definition(self, key: Token, _: Token, *rest: Any) -> tree.Assignment:
        parameters, body = tuple(map(self._name, rest[:-2])), rest[-1]
        seen = set()
        for each in parameters:
            if each.name in seen or each.name in tree.PI_NAMES:
                fault = "is given twice" if each.name in seen else "is a reserved word"
                help = "give the parameter another name"
                raise ScriptError(f"{each.name} {fault}", help, each.span, code=Code.SYNTAX)
            seen.add(each.name)
        definition = tree.Definition(key.span.through(body.span), self._name(key), parameters, body)
        return self._assignment(key, definition)

    def _requirement(self, word: Token, shown: tree.Shown, text: tree.String | None = None) -> tree.Assert:
        span = word.span.through((text or shown).span)
        return tree.Assert(span, shown.expression, shown.target, text.text if text else "")

    def _converted_requirement(
        self,
        word: Token,
        left: tree.Expression,
        target: Token,
        sign: Token,
        right: tree.Expression,
        *rest: Any,
    ) -> tree.Assert:
        """The `->` stands after the left side, as in `assert life -> hr >= 2000 hr`."""
        if isinstance(left, tree.Comparison | tree.Logic | tree.Not):
            raise ScriptError("-> goes at the end of this condition", span=target.span, code=Code.SYNTAX)
        text = next((each.text for each in rest if isinstance(each, tree.String)), "")
        span = word.span.through((right, *rest)[-1].span)
        return tree.Assert(span, self._comparison(left, sign, right), target.value, text)

    def _comparison(self, left: tree.Expression, sign: Token, right: tree.Expression) -> tree.Comparison:
        symbol = {"≤": "<=", "≥": ">=", "≠": "!="}.get(sign.value, sign.value)
        return tree.Comparison(left.span.through(right.span), left, symbol, right)

    def _logic(self, *parts: Any) -> tree.Logic:
        return tree.Logic(parts[0].span.through(parts[-1].span), parts[::2], parts[1].value)

    _expression = _conjunction = _logic

    def _denied(self, word: Token, operand: tree.Expression) -> tree.Expression:
        return _depth_checked(tree.Not(word.span.through(operand.span), operand))

    def _list(self, opening: Token, *rest: Any) -> tree.ListOf:
        items, closing = rest[:-1], rest[-1]
        span, units = opening.span.through(closing.span), closing.value
        if len(items) > limits.LIST_ITEMS:
            message = f"this list is too long: the limit is {limits.LIST_ITEMS:,} items"
            raise ScriptError(message, span=span, code=Code.LIMIT)
        return tree.ListOf(span, items, tree.Literal(units.span, 1.0, units) if units else None)

    def _command(self, word: Token, *rest: tree.Name | tree.String | tree.Argument) -> tree.Command:
        words = tuple(each for each in rest if not isinstance(each, tree.Argument))
        arguments = tuple(each for each in rest if isinstance(each, tree.Argument))
        return tree.Command(word.span.through((word, *rest)[-1].span), self._name(word), words, arguments)

    def _argument(self, key: Token, value: tree.Expression | tree.String | tree.Unknown) -> tree.Argument:
        return tree.Argument(key.span.through(value.span), self._name(key), value)

    def _unknown(self, mark: Token) -> tree.Unknown:
        return tree.Unknown(mark.span, mark.value)

    def _text(self, string: Token) -> tree.String:
        return tree.String(string.span, string.value)

    def _shown(self, expression: tree.Expression, target: Token | None = None) -> tree.Shown:
        span = expression.span.through((target or expression).span)
        return tree.Shown(span, expression, target.value if target else None)

    def _chain(self, *parts: Any) -> tree.Chain:
        span: Span = parts[0].span.through(parts[-1].span)
        return tree.Chain(span, parts[::2], tuple(operator.value for operator in parts[1::2]))

    _sum = _product = _chain

    def _sign(self, sign: Token, operand: tree.Expression) -> tree.Expression:
        span = sign.span.through(operand.span)
        if sign.value == "-":
            return _depth_checked(tree.Negation(span, operand))
        return operand._replace(span=span)

    def _power(self, base: tree.Expression, exponent: tree.Expression) -> tree.Expression:
        return _depth_checked(tree.Power(base.span.through(exponent.span), base, exponent))

    def _superscript(self, base: tree.Expression, raised: Token) -> tree.Expression:
        return self._power(base, tree.Literal(raised.span, float(raised.value.translate(LOWERED)), None))

    def _literal(self, quantity: Token) -> Any:
        return quantity.value

    def _name(self, name: Token) -> tree.Name:
        return tree.Name(name.span, name.value)

    def _field(self, owner: tree.Expression, name: Token) -> tree.Expression:
        return _depth_checked(tree.Field(owner.span.through(name.span), owner, self._name(name)))

    def _call(self, name: Token, _: Token, *rest: Any) -> tree.Call:
        span = name.span.through(rest[-1].span)
        return tree.Call(span, self._name(name), rest[:-1], is_own=name.kind == "OWN_FUNCTION")

    def _brackets(self, opening: Token, inner: tree.Expression, closing: Token) -> tree.Brackets:
        return tree.Brackets(opening.span.through(closing.span), inner)
