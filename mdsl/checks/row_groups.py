"""Answering two groups of rows apart, where what differs between them picks the whole method."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from mdsl.arrays import Condition, Indices
from mdsl.calculation.rows import scatter
from mdsl.mechanics.model.answer import Answer, Field, Margin, as_quantity, field_value
from mdsl.mechanics.model.part import Part
from mdsl.text import Text
from mdsl.units.registry import Q, Quantity


def split_rows_by(condition: Condition) -> list[Indices | None]:
    """The rows where `condition` is false, and those where it holds. None stands for all, if they agree."""
    if np.all(condition) or not np.any(condition):
        return [None]
    return [np.flatnonzero(np.logical_not(condition)), np.flatnonzero(condition)]


def joined(answers: Sequence[tuple[Indices | None, Answer]], part: Part) -> Answer:
    """One answer for the whole part, from the answer for each group of `split_rows_by`."""
    groups = [(rows, answer) for rows, answer in answers if rows is not None]
    if not groups:
        return answers[0][1]
    return _joined(groups, sum(rows.size for rows, _ in groups))._replace(part=part)


def _joined(groups: Sequence[tuple[Indices, Answer]], count: int) -> Answer:
    """One answer for all rows. Tables, figures and texts with values belong to one group, and are dropped."""
    first, second = (answer for _, answer in groups)

    def gather(read: Callable[[Answer], Quantity]) -> Quantity:
        return scatter([(rows, read(answer)) for rows, answer in groups], count)

    def field(name: str) -> Quantity | Answer:
        values = [(rows, field_value(answer.fields[name])) for rows, answer in groups]
        nested = [(rows, each) for rows, each in values if isinstance(each, Answer)]
        if nested:
            return _joined(nested, count)
        return scatter(
            [(rows, as_quantity(each)) for rows, each in values if not isinstance(each, Answer)], count
        )

    def required(name: str) -> Quantity:
        return gather(lambda answer: answer.requirements.get(name, Q(1.0)))

    def factor(name: str) -> Quantity:
        return gather(lambda answer: answer.quantity(name) if name in answer.requirements else Q(np.inf))

    fields: dict[str, Field] = {}
    for name, entry in first.fields.items():
        if name in second.fields:
            fields[name] = field(name) if isinstance(entry, Answer) else partial(field, name)
    # A margin that only one group has must still decide that group's rows.
    for name in first.requirements.keys() ^ second.requirements.keys():
        fields[name] = partial(factor, name)

    def shared(items: Sequence[str | Text]) -> list[str]:
        return [each for each in items if isinstance(each, str) and each.partition(".")[0] in fields]

    return Answer(
        " or ".join(dict.fromkeys([first.title, second.title])),
        fields,
        shared(first.shown),
        required=None if first.required is None else required("n"),
        margins=[Margin(name, required(name)) for name in first.requirements | second.requirements],
        groups=[each._replace(items=shared(each.items)) for each in first.groups],
        notes=[*first.notes, *second.notes],
        units=first.units,
        absent=first.absent,
        heading=first.heading,
    )
