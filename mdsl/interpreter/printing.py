"""What a `print` shows, and in which units."""

from functools import partial
from typing import Any

from mdsl.evaluation.cases import ByCase
from mdsl.evaluation.expressions import Variable
from mdsl.evaluation.pending import apply
from mdsl.language import tree
from mdsl.results.result import Result, field_to_show
from mdsl.state.environment import Environment
from mdsl.state.run import Printed
from mdsl.units.registry import is_quantity, unit


def printed(statement: tree.Print, environment: Environment) -> Any:
    """A `Printed`, or one that is pending, or one for each load case."""
    return apply(lambda *items: Printed(items), *(_item(each, environment) for each in statement.items))


def _item(item: tree.Shown | tree.String, environment: Environment) -> Any:
    if isinstance(item, tree.String):
        return item.text
    evaluator, node = environment.evaluator(item.span), item.expression
    shown_in = evaluator.shown_in(item)
    if isinstance(node, tree.Name) and (variable := environment.variables.get(node.name)):
        if variable.signature and not item.target:
            return variable.signature.definition.span.text
        shown_in = shown_in or variable.shown_in
    value = evaluator.shown(item).value
    if shown_in is None and isinstance(node, tree.Field):
        owner = evaluator.value(node.owner)
        # In `a.n.start` the owner differs by case, but the value does not.
        if isinstance(owner, ByCase) == isinstance(value, ByCase):
            return apply(partial(_in_unit_of_field, node.name.name), value, owner)
    return apply(lambda known: Variable(known, shown_in), value)


def _in_unit_of_field(name: str, value: Any, owner: Any) -> Variable:
    is_field = is_quantity(value) and isinstance(owner, Result) and name in owner.fields
    shown_in = field_to_show(owner, name)[1] if is_field else None
    return Variable(value.to(unit(shown_in)) if shown_in else value, shown_in)
