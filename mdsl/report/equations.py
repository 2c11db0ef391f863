"""A script's own assignments as equations: the formula, the numbers put in, and the value."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import reduce
from itertools import groupby

from mdsl.errors import MdslError, Span
from mdsl.evaluation.cases import ByCase, by_case, each_value
from mdsl.evaluation.expressions import Variable
from mdsl.evaluation.lists import ValueList
from mdsl.evaluation.pending import is_known
from mdsl.evaluation.scope import FunctionCall
from mdsl.interpreter.variables import spelling
from mdsl.language import tree
from mdsl.output.summary import value_text
from mdsl.report import typeset
from mdsl.report.blocks import Equation
from mdsl.report.sizes import Sizes
from mdsl.results.result import Result
from mdsl.state.run import Asserted, Entry, Run, record
from mdsl.units.kinds import System
from mdsl.units.registry import is_quantity

# For one value. Functions that call others can make thousands of calls.
MOST_CALLS_SHOWN = 20
_MOST_TERMS = 3


def without_repeats(sides: list[list[str]]) -> list[list[str]]:
    return [side for side, _ in groupby(sides)]


def solved_variables(run: Run) -> dict[str, Variable]:
    """The last values of the variables that only one statement sets. Those that waited have theirs now."""
    statements = {each.span: each.statement for each in record(run).entries}.values()
    times_set = Counter(name for each in statements for name in tree.variables_set(each))
    variables = record(run).variables.items()
    return {name: each for name, each in variables if times_set[name] == 1 and _is_known(each)}


def as_solved(entry: Entry, solved: Mapping[str, Variable]) -> Entry:
    """An entry that was made before `solve`, with the values that were found later."""
    inputs = {
        name: each if _is_known(each) else solved.get(name, each) for name, each in entry.inputs.items()
    }
    outcome = entry.outcome
    waited = outcome is None or (isinstance(outcome, Variable) and not _is_known(outcome))
    statement = entry.statement
    if waited and isinstance(statement, tree.Assignment) and isinstance(statement.value, tree.Shown):
        outcome = solved.get(statement.name.name, outcome)
    return entry._replace(inputs=inputs, outcome=outcome)


def _is_known(variable: Variable) -> bool:
    return all(map(is_known, each_value(variable.value)))


def asserted_equations(entry: Entry, sizes: Sizes) -> Iterator[Equation]:
    """Each side of an assert's comparison that is a formula, with its numbers put in."""
    assert isinstance(entry.statement, tree.Assert) and isinstance(entry.outcome, Asserted)
    condition, asserted = tree.without_brackets(entry.statement.condition), entry.outcome
    if not isinstance(condition, tree.Comparison):
        return
    values = (Variable(asserted.left, asserted.left_in), Variable(asserted.right, asserted.right_in))
    for node, value in zip((condition.left, condition.right), values, strict=True):
        texts = _numbers_in(node, entry.inputs, entry.case, entry.system, sizes)
        formula = typeset.formula(node)
        # A long formula cannot stand where a symbol does, and the assert is shown as typed anyway.
        if texts and len(formula) <= _MOST_TERMS and not isinstance(node, tree.Name | tree.Field):
            sides = [typeset.formula(node, texts), _value(value, entry.system, sizes)]
            yield Equation("".join(formula), without_repeats(sides))


def own_equations(entry: Entry, comment: str, sizes: Sizes) -> list[Equation]:
    """A function's formula, or a value's in each load case; nothing if the statement is no formula."""
    statement, variable = entry.statement, entry.outcome
    if not (isinstance(statement, tree.Assignment) and isinstance(variable, Variable)):
        return []
    if isinstance(statement.value, tree.Definition):
        return [_defined(statement.value, comment)]
    if not all(map(_is_numeric, each_value(variable.value))):
        return []
    equations: list[Equation] = []
    for index, (case, value) in enumerate(by_case(variable.value).items()):
        note = _notes("" if index else comment, f"case {case}" if case else "")
        calls = [each for each in variable.calls if not case or each.case in (None, case)]
        equations += [each for each in _called(calls, entry.system, sizes) if each not in equations]
        equations.append(_assigned(entry, statement, variable._replace(value=value), case, note, sizes))
    return equations


def _is_numeric(value: object) -> bool:
    return is_quantity(value) or isinstance(value, ValueList)


def _notes(*notes: str) -> str:
    return "; ".join(filter(None, notes))


def _text(variable: Variable, system: System, sizes: Sizes) -> str:
    return sizes.mend(value_text(variable, system), variable.value, system)


def _value(variable: Variable, system: System, sizes: Sizes) -> list[str]:
    if isinstance(variable.value, ValueList):
        items = (variable._replace(value=each) for each in variable.value.items)
        return typeset.listed([typeset.quantity(value_text(each, system)) for each in items])
    return [typeset.quantity(_text(variable, system, sizes))]


def _defined(definition: tree.Definition, note: str) -> Equation:
    heading = typeset.call(
        definition.name.name, (typeset.symbol(each.name) for each in definition.parameters)
    )
    return Equation(heading, [typeset.formula(definition.body.expression)], note)


def _called(calls: Sequence[FunctionCall], system: System, sizes: Sizes) -> Iterator[Equation]:
    """The last calls of the script's functions, which are the outermost, with their numbers put in."""
    for call in calls[-MOST_CALLS_SHOWN:]:
        if not _is_numeric(call.value):
            continue
        definition = call.definition
        arguments = (
            typeset.quantity(_text(Variable(value), system, sizes))
            if is_quantity(value)
            else typeset.symbol(parameter.name)
            for parameter, value in zip(definition.parameters, call.arguments, strict=True)
        )
        node = definition.body.expression
        sides = [
            typeset.formula(node, _numbers_in(node, call.inputs, call.case or "", system, sizes)),
            _value(Variable(call.value, spelling(definition.body.target)), system, sizes),
        ]
        yield Equation(typeset.call(definition.name.name, arguments), without_repeats(sides))


def _assigned(
    entry: Entry, statement: tree.Assignment, variable: Variable, case: str, note: str, sizes: Sizes
) -> Equation:
    name, value = typeset.symbol(statement.name.name), _value(variable, entry.system, sizes)
    if entry.overridden or not isinstance(statement.value, tree.Shown):
        return Equation(name, [value], _notes(note, "set from outside the script"))
    node = statement.value.expression
    items = node.items if isinstance(node, tree.ListOf) else (node,)
    if all(isinstance(each, tree.Literal) for each in items) and statement.value.target is None:
        return Equation(name, [typeset.formula(node)], note)
    texts = _numbers_in(node, entry.inputs, case, entry.system, sizes)
    return Equation(name, without_repeats([typeset.formula(node), typeset.formula(node, texts), value]), note)


def _numbers_in(
    node: tree.Expression, inputs: Mapping[str, Variable], case: str, system: System, sizes: Sizes
) -> dict[str, str]:
    """The value in one case of each variable and field that an expression reads, where that is a number.

    A variable that is also read across its cases, as T is in `T/max(T)`, keeps its name.
    """
    calls = (each for each in tree.parts_of(node) if isinstance(each, tree.Call))
    in_all_cases = {path for each in calls if _looks_across_cases(each, inputs) for path in _paths(each)}
    texts = {}
    for path in _paths(node):
        name, *fields = path.split(".")
        variable = reduce(_field_of, fields, inputs.get(name, Variable(None)))
        if isinstance(variable.value, ByCase) and path not in in_all_cases:
            variable = variable._replace(value=variable.value.values.get(case))
        if is_quantity(variable.value):
            texts[path] = _text(variable, system, sizes)
    return texts


def _looks_across_cases(call: tree.Call, inputs: Mapping[str, Variable]) -> bool:
    signature = inputs.get(call.function.name, Variable(None)).signature if call.is_own else None
    if signature:
        return signature.looks_across_cases
    return call.function.name in ("min", "max", "sum") and len(call.arguments) == 1


def _paths(node: object) -> Iterator[str]:
    """Each variable and field that is read, such as `a.n`."""
    if isinstance(node, tree.Name | tree.Field):
        yield tree.dotted_name(node)
    elif isinstance(node, tree.Call):
        yield from _paths(node.arguments)
    elif isinstance(node, tuple) and not isinstance(node, tree.Literal | Span):
        for child in node:
            yield from _paths(child)


def _field_of(owner: Variable, name: str) -> Variable:
    match owner.value:
        case ByCase(values=values) if name in values:
            return owner._replace(value=values[name])
        case ByCase() as by_case:
            return Variable(by_case.mapped(lambda each: _field_of(Variable(each), name).value))
        case Result() as result:
            # The branch of an `if` that is not taken may name a field that has no value.
            with suppress(MdslError):
                return Variable(result.field(name))
    return Variable(None)
