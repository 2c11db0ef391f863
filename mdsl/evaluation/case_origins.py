"""The load cases that a plain value was taken from, so that it cannot be read as another case's."""

from typing import TYPE_CHECKING

from mdsl.evaluation import fields
from mdsl.evaluation.cases import ByCase
from mdsl.language import tree

if TYPE_CHECKING:
    from mdsl.evaluation.expressions import Evaluator


def cases_named(command: tree.Command, cases: tuple[str, ...], argument: str = "case") -> frozenset[str]:
    """Those of the script's `cases` that an argument of the command names."""
    named = [each.value for each in command.arguments if each.name.name == argument]
    items = named[0].items if named and isinstance(named[0], tree.ListOf) else named
    return frozenset(each.span.text.strip("\"'") for each in items).intersection(cases)


def origins(node: object, evaluator: "Evaluator") -> frozenset[str]:
    """The cases that an expression picks, or that its values were asked of; pending values included."""
    if not evaluator.cases:
        return frozenset()
    found: set[str] = set()
    for name in tree.variables_read(node):
        variable = evaluator.variable(name)
        if variable and not isinstance(variable.value, ByCase):
            found |= variable.from_cases
    for part in tree.parts_of(node):
        if isinstance(part, tree.Field) and _picks_a_case(part, evaluator):
            found.add(part.name.name)
    return frozenset(found)


def _picks_a_case(node: tree.Field, evaluator: "Evaluator") -> bool:
    root, _ = fields.path_of(node)
    variable = evaluator.variable(root.name) if isinstance(root, tree.Name) else None
    if variable is None:
        # An expression in brackets, or a function's parameter.
        return node.name.name in evaluator.cases
    return isinstance(variable.value, ByCase) and fields.names_a_case(variable.value, node.name.name)
