"""Formulas as text: compiled once, checked for dimensions once, then run on bare SI arrays.

The text comes from mdsl's and its plugins' code, never from a script.
"""

import ast
import operator
from collections.abc import Callable, Sequence
from functools import cache, reduce
from typing import Any

import numpy as np

from mdsl.units.registry import Numbers, Q, Quantity, Unit, coherent_unit, has_offset, is_quantity, unit
from mdsl.working.rows import CACHE_BLOCK, blocks

Kernel = Callable[[Sequence[Numbers]], Numbers]

FUNCTIONS: dict[str, Callable[..., Numbers]] = {
    "sqrt": np.sqrt,
    "abs": np.abs,
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
    "hypot": lambda *values: np.sqrt(reduce(operator.add, map(np.square, values))),
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
    "asin": np.arcsin,
    "acos": np.arccos,
    "atan": np.arctan,
    "atan2": np.arctan2,
    "exp": np.exp,
    "ln": np.log,
    "log10": np.log10,
}
_OPERATORS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}


class Formula:
    def __init__(self, text: str):
        self.text = text
        self.names: list[str] = []
        self._tree = ast.parse(text.replace("^", "**"), mode="eval").body
        self._kernel = self._compile(self._tree)
        self._plans: dict[tuple[Unit, ...], tuple[list[float], Unit]] = {}

    def evaluate(self, inputs: Sequence[Quantity | Numbers]) -> Quantity:
        """The value for `inputs`, given in the order of `names`."""
        quantities = [value if is_quantity(value) else Q(value) for value in inputs]
        factors, result_unit = self._plan(tuple(value.units for value in quantities))
        numbers = [np.asarray(value.magnitude, dtype=float) for value in quantities]

        def run(chosen: Sequence[Numbers]) -> Numbers:
            return self._kernel([x if k == 1 else x * k for x, k in zip(chosen, factors, strict=True)])

        count = max((number.size for number in numbers), default=1)
        with np.errstate(all="ignore"):
            if count <= 2 * CACHE_BLOCK or any(number.ndim > 1 for number in numbers):
                return Q(run(numbers)[()], result_unit)
            result = np.empty(count)
            for rows in blocks(count):
                result[rows] = run([number[rows] if number.size > 1 else number for number in numbers])
            return Q(result, result_unit)

    def _plan(self, units: tuple[Unit, ...]) -> tuple[list[float], Unit]:
        if units not in self._plans:
            if any(map(has_offset, units)):
                raise ValueError(f"{self.text} needs its temperatures in kelvin or as plain numbers")
            roots = [coherent_unit(each) for each in units]
            result = self._unit(self._tree, {n: root for n, (_, root) in zip(self.names, roots, strict=True)})
            self._plans[units] = [factor for factor, _ in roots], coherent_unit(result)[1]
        return self._plans[units]

    def _compile(self, node: ast.expr) -> Kernel:
        match node:
            case ast.Constant(value=int() | float() as value):
                number = np.float64(value)
                return lambda _: number
            case ast.Name(id="pi"):
                return lambda _: np.float64(np.pi)
            case ast.Name(id=name):
                if name not in self.names:
                    self.names.append(name)
                return operator.itemgetter(self.names.index(name))
            case ast.UnaryOp(op=ast.USub()):
                operand = self._compile(node.operand)
                return lambda values: -operand(values)
            case ast.BinOp(op=ast.Pow(), right=ast.Constant(value=2)):
                base = self._compile(node.left)
                return lambda values: np.square(base(values))
            case ast.BinOp() if type(node.op) in _OPERATORS:
                apply = _OPERATORS[type(node.op)]
                left, right = self._compile(node.left), self._compile(node.right)
                return lambda values: apply(left(values), right(values))
            case ast.Call(func=ast.Name(id=name)) if name in FUNCTIONS:
                function, arguments = FUNCTIONS[name], [self._compile(each) for each in node.args]
                return lambda values: function(*(argument(values) for argument in arguments))
        raise ValueError(f"a formula cannot hold {ast.unparse(node)}")

    def _unit(self, node: ast.expr, units: dict[str, Unit]) -> Unit:
        def alike(nodes: Sequence[ast.expr], *also: Unit) -> Unit:
            found = [*also, *(self._unit(each, units) for each in nodes if ast.unparse(each) != "0")]
            if any(each.dimensionality != found[0].dimensionality for each in found):
                raise ValueError(f"the dimensions in {self.text} do not agree")
            return found[0]

        match node:
            case ast.Name(id=name) if name != "pi":
                return units[name]
            case ast.UnaryOp():
                return self._unit(node.operand, units)
            case ast.BinOp(op=ast.Add() | ast.Sub()):
                return alike([node.left, node.right])
            case ast.BinOp(op=ast.Pow()):
                base = self._unit(node.left, units)
                alike([node.right], unit(""))
                return (
                    unit("")
                    if base == unit("")
                    else base ** float(Formula(ast.unparse(node.right))._kernel([]))
                )
            case ast.BinOp():
                left, right = self._unit(node.left, units), self._unit(node.right, units)
                return coherent_unit(_OPERATORS[type(node.op)](left, right))[1]
            case ast.Call(func=ast.Name(id="sqrt")):
                return self._unit(node.args[0], units) ** 0.5
            case ast.Call(func=ast.Name(id="abs" | "min" | "max" | "hypot")):
                return alike(node.args)
            case ast.Call(func=ast.Name(id=name)):
                alike(node.args, *([] if name == "atan2" else [unit("")]))
                return unit("rad" if name in ("asin", "acos", "atan", "atan2") else "")
        return unit("")


formula = cache(Formula)
