"""A result in a few labelled lines, for the terminal and the report alike."""

from itertools import groupby
from typing import NamedTuple

import numpy as np

from mdsl.calculation.rows import is_zero
from mdsl.evaluation.cases import ByCase, Unset
from mdsl.evaluation.expressions import Variable
from mdsl.evaluation.lists import ValueList
from mdsl.evaluation.pending import Pending
from mdsl.language import tree
from mdsl.mechanics.model.answer import Group, SafetyFactor
from mdsl.output.cells import TextTable, safe_side, safety_factor_text, text_table
from mdsl.output.cells import verdict_text as verdict_text
from mdsl.results.result import Result, details, field_to_show, tables_of
from mdsl.state.run import Asserted, Entry, Printed
from mdsl.text import Text
from mdsl.units.display import format_number, format_quantity
from mdsl.units.kinds import System
from mdsl.units.registry import si

_TO_A_LINE = 4


class Summary(NamedTuple):
    """`rows` are a label and the items beside it. `cases` has a line for each load case of a check."""

    heading: str
    rows: list[tuple[str, list[str]]]
    tables: list[TextTable]
    cases: TextTable | None = None


def with_case(text: str, case: str) -> str:
    return f"{text}, case {case}" if case else text


def heading(result: Result) -> str:
    answer, system, _ = details(result)
    return Text(answer.heading, {"title": result.title, "command": result.command}).render(system)


def factor_text(result: Result, name: str = "n") -> str:
    """A margin's value; with arrays, that of the row that is nearest to failing."""
    answer = details(result).answer
    text = safety_factor_text(SafetyFactor(field_to_show(result, name)[0], answer.requirements[name]))
    if answer.solved and answer.solved.factor != "n":
        return f"{text} ({answer.solved.factor})"
    return text


def required_texts(result: Result) -> dict[str, str]:
    """What each margin must reach; with arrays, the highest."""
    requirements = details(result).answer.requirements
    return {name: format_number(float(np.max(si(each))), 15) for name, each in requirements.items()}


def solved_text(result: Result) -> str:
    answer, system, _ = details(result)
    assert answer.solved is not None
    up = bool(np.all(answer.solved.at_least))
    value, exact = (safe_side(result[name], up, system) for name in ("value", "exact"))
    if answer.solved.is_root:
        return f"{answer.solved.name} = {format_quantity(result['value'], system)}"
    if answer.solved.other_end is not None:
        other = safe_side(answer.solved.other_end, not up, system)
        least, most = (exact, other) if up else (other, exact)
        return f"{answer.solved.name} = {value} (at least {least}, and at most {most})"
    if answer.solved.in_part:
        end = "starts" if up else "ends"
        return f"{answer.solved.name} = {value} (a stretch that passes {end} at {exact})"
    if value == exact:
        return f"{answer.solved.name} = {value} (the {'least' if up else 'most'} that passes)"
    return f"{answer.solved.name} = {value} (at {'least' if up else 'most'} {exact})"


def summarise(result: Result, case: str = "") -> Summary:
    answer, system, _ = details(result)
    rows = []
    if answer.solved:
        rows.append(("size" if result.exact.check("[length]") else "answer", [solved_text(result)]))
    if result.where:
        rows.append(("where", [result.where]))
    for group in answer.groups:
        if items := _items(result, group):
            rows.append((group.label, items))
    values = _items(result, Group("values", answer.shown))
    for start in range(0, len(values), _TO_A_LINE):
        rows.append(("" if start else "values", values[start : start + _TO_A_LINE]))
    if result.ok is not None:
        rows.append(("safety" if answer.requirements else "verdict", _verdict_items(result)))
    tables = [text_table(each, system) for each in tables_of(result)]
    return Summary(with_case(heading(result), case), rows, tables)


def _items(result: Result, group: Group) -> list[str]:
    system, items = details(result).system, []
    for item in group.items:
        if isinstance(item, Text):
            items.append(item.render(system))
            continue
        value, shown_in = field_to_show(result, item)
        if not (group.hide_zeros and is_zero(value)):
            items.append(f"{item} = {format_quantity(value, system, shown_in)}")
    return items


def _verdict_items(result: Result) -> list[str]:
    """Neighbouring margins that must reach the same value share one mention of it."""
    required, items = required_texts(result), []
    for value, names in groupby(required, key=required.__getitem__):
        items += [*(f"{name} = {factor_text(result, name)}" for name in names), f"required {value}"]
    return [*items, verdict_text(result.ok)]


def value_text(variable: Variable, system: System) -> str:
    if variable.signature:
        return one_line(variable.signature.definition.body.span.text)
    match variable.value:
        case ValueList() as items:
            return items.formatted(system, variable.shown_in)
        case ByCase(values=values):
            texts = {case: value_text(variable._replace(value=each), system) for case, each in values.items()}
            return ", ".join(f"{text} ({case})" for case, text in texts.items())
        case Unset():
            return "no value"
        case Pending():
            return "?"
        case Result(command=command):
            return f"result of {command}"
        case str(word):
            return word
    return format_quantity(variable.value, system, variable.shown_in)


def assignment_text(name: str, variable: Variable, system: System) -> str:
    return f"{variable.signature.heading if variable.signature else name} = {value_text(variable, system)}"


def printed_parts(entry: Entry) -> tuple[str, list[Result]]:
    """The line that a `print` shows, and the whole results that it asks for."""
    assert isinstance(entry.outcome, Printed)
    values = entry.outcome.items
    results = [each.value for each in values if isinstance(each, Variable) and isinstance(each.value, Result)]
    words = [
        each if isinstance(each, str) else value_text(each, entry.system)
        for each in values
        if isinstance(each, str) or not isinstance(each.value, Result)
    ]
    line = " ".join(words)
    if entry.case and all(isinstance(each, Variable) for each in values) and not results:
        # With no words of the script's own, lines for several cases would be a heap of bare numbers.
        assert isinstance(entry.statement, tree.Print)
        shown = (each.expression for each in entry.statement.items if isinstance(each, tree.Shown))
        line = ", ".join(f"{one_line(of.span.text)} = {word}" for of, word in zip(shown, words, strict=True))
    return f"case {entry.case}: {line}" if entry.case and line else line, results


def assert_name(entry: Entry) -> str:
    """What an assert is called in the output, with its load case."""
    assert isinstance(entry.outcome, Asserted)
    return with_case(one_line(entry.outcome.text or entry.span.text), entry.case)


def asserted_text(entry: Entry) -> str:
    """Both sides in the units that they were given, with as many figures as it takes to tell them apart."""
    asserted, system = entry.outcome, entry.system
    assert isinstance(asserted, Asserted)
    if not asserted.comparison:
        return "true" if np.all(asserted.ok) else "false"
    equal = np.all(np.isclose(si(asserted.left), si(asserted.right), rtol=1e-12, atol=0))
    for figures in range(4, 14):
        left = format_quantity(asserted.left, system, asserted.left_in, figures)
        right = format_quantity(asserted.right, system, asserted.right_in, figures)
        in_one_unit = {
            format_quantity(each, system, figures=figures) for each in (asserted.left, asserted.right)
        }
        if equal or (left != right and len(in_one_unit) == 2):
            break
    return f"{left} {asserted.comparison} {right}"


def one_line(text: str) -> str:
    return " ".join(text.split())
