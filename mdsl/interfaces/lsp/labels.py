"""The few words that stand beside a statement: its value, or its factor of safety and verdict."""

import io
from collections.abc import Mapping, Sequence

from mdsl.evaluation.cases import each_value, in_case
from mdsl.evaluation.expressions import Variable
from mdsl.evaluation.pending import unknowns_in
from mdsl.language import tree
from mdsl.output import summary
from mdsl.output.load_cases import worst_case
from mdsl.output.terminal import Terminal
from mdsl.output.verdict import passes
from mdsl.results.result import Result, details
from mdsl.state.run import Asserted, Entry, Printed

_LONGEST_VALUE = 80


def label_of(entries: Sequence[Entry], variables: Mapping[str, Variable]) -> str:
    """`entries` are one statement's, and `variables` those that it set. Empty if there is nothing to add."""
    first = entries[0]
    if any(each.waits for each in entries):
        return "waits for solve"
    if first.answer is not None:
        return _question_label(entries)
    match first.statement, first.outcome:
        case _, Asserted():
            return _assert_label(entries)
        case _, Printed():
            return _shortened("; ".join(filter(None, (summary.printed_parts(each)[0] for each in entries))))
        case tree.Assignment(name=name, value=value), _ if not _is_plain(value):
            variable = variables[name.name]
            if not _has_plain_value(variable):
                return ""
            return _shortened(f"= {summary.value_text(variable, first.system)}")
        case tree.Command() as command, _ if variables:
            return _case_label(command, variables, first)
    return ""


def answer_text(entries: Sequence[Entry]) -> str:
    """A question's answer as the terminal shows it."""
    text = io.StringIO()
    Terminal(text).entries([each for each in entries if each.answer is not None])
    return text.getvalue().strip()


def _question_label(entries: Sequence[Entry]) -> str:
    entry = worst_case(entries) or entries[0]
    result = entry.answer
    assert result is not None
    items = [summary.solved_text(result)] if details(result).answer.solved else []
    if result.ok is not None:
        factors = [
            f"{name} = {summary.factor_text(result, name)}" + ("" if result else f" (required {required})")
            for name, required in summary.required_texts(result).items()
        ]
        # The verdict comes first, since an editor may cut a long hint short.
        items = [summary.verdict_text(result.ok), *items, *factors]
    if items and entry.case:
        items.append(f"{'worst case' if len(entries) > 1 else 'case'} {entry.case}")
    return ", ".join(items)


def _assert_label(entries: Sequence[Entry]) -> str:
    failed = [each for each in entries if not passes(each)]
    sides = (summary.with_case(summary.asserted_text(each), each.case) for each in failed or entries)
    return _shortened(f"{summary.verdict_text(not failed)}, {'; '.join(sides)}")


def _case_label(command: tree.Command, variables: Mapping[str, Variable], entry: Entry) -> str:
    case, items = command.words[0].span.text.strip("\"'"), []
    for argument in command.arguments:
        variable = variables[argument.name.name]
        own = variable._replace(value=in_case(variable.value, case))
        if not _is_plain(argument.value) and _has_plain_value(own):
            items.append(summary.assignment_text(argument.name.name, own, entry.system))
    return _shortened(", ".join(items))


def _is_plain(node: object) -> bool:
    """Whether the value is there to be read, so that a label would only repeat it."""
    match node:
        case tree.Shown(expression=inner, target=None) | tree.Negation(operand=inner):
            return _is_plain(inner)
        case tree.ListOf(items=items):
            return all(map(_is_plain, items))
    return isinstance(node, tree.Literal | tree.Definition)


def _has_plain_value(variable: Variable) -> bool:
    is_result = any(isinstance(each, Result) for each in each_value(variable.value))
    return not is_result and not unknowns_in([variable.value])


def _shortened(text: str) -> str:
    """Cut between items, so that no number loses a digit or its unit."""
    if len(text) <= _LONGEST_VALUE:
        return text
    cut = max(text.rfind(joint, 0, _LONGEST_VALUE) for joint in (", ", "; "))
    return f"{text[:cut]}, …" if cut > 0 else text
