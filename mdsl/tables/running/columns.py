"""The columns of results that a run on a block of rows gives."""

from collections.abc import Collection, Hashable, Iterator
from typing import NamedTuple

import numpy as np

from mdsl.arrays import Numbers
from mdsl.evaluation.cases import ByCase
from mdsl.output.summary import with_case
from mdsl.results.result import details, field_to_show
from mdsl.state.run import Entry, Run, record
from mdsl.units.display import in_standard_unit
from mdsl.units.registry import is_quantity, si


class Column(NamedTuple):
    """`required` is set for a margin, such as a factor of safety.

    `key` is the same in every block of rows, though the heading may name another theory.
    """

    key: Hashable
    heading: str
    values: Numbers
    required: Numbers | None = None


def column_heading(name: str, unit_text: str) -> str:
    return f"{name} [{unit_text}]" if unit_text else name


def question_name(entry: Entry, field: str) -> str:
    assert entry.answer is not None
    if entry.name:
        return ".".join(filter(None, [entry.name, field, entry.case]))
    return f"{field} ({with_case(f'{entry.answer.title}, line {entry.span.line}', entry.case)})"


def result_columns(run: Run, inputs: Collection[str]) -> Iterator[Column]:
    """Each numeric variable that is not an input; then what each solve found, and each result's margins.

    What differs by load case has a column for each case.
    """
    _, entries, variables, system, *_ = record(run)
    for name, variable in variables.items():
        if isinstance(variable.value, ByCase):
            values = {f"{name}.{case}": each for case, each in variable.value.values.items()}
        else:
            values = {} if name in inputs else {name: variable.value}
        for label, value in values.items():
            if is_quantity(value):
                magnitude, unit_text = in_standard_unit(value, system, variable.shown_in)
                yield Column(label, column_heading(label, unit_text), magnitude)
    for entry in entries:
        if (result := entry.answer) is None:
            continue
        answer, key = details(result).answer, (entry.span.source.name, entry.span.start, entry.case)
        if answer.solved:
            magnitude, unit_text = in_standard_unit(result.value, system)
            heading = question_name(entry, "value" if entry.name else answer.solved.name)
            yield Column(key, column_heading(heading, unit_text), magnitude)
        for name, required in answer.requirements.items():
            factor = si(field_to_show(result, name)[0])
            yield Column((key, name), question_name(entry, name), factor, si(required))


def in_order_of(first: list[Column], columns: list[Column]) -> list[Column]:
    """A block's columns, lined up under those of the first block.

    A plugin's result may have a margin only in some rows. Where it has none, the margin is infinite.
    """
    by_key = {each.key: each for each in columns}
    return [by_key.get(each.key) or each._replace(values=np.inf, required=1.0) for each in first]


def distinct(headings: list[str]) -> list[str]:
    """Headings that repeat get a number."""
    taken: dict[str, None] = {}
    for heading in headings:
        unique, count = heading, 1
        while unique in taken:
            count += 1
            unique = f"{heading} ({count})"
        taken[unique] = None
    return list(taken)
