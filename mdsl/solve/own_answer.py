"""The full answer of the criterion that `solve` itself names, in the load case that governs."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from mdsl.arrays import Indices
from mdsl.calculation.worksheet import Working
from mdsl.evaluation.pending import Resolver
from mdsl.mechanics.model.answer import Answer, FieldValue, as_quantity, field_value
from mdsl.solve.statements import Statement
from mdsl.units.registry import Q, Quantity


def own_answer(statement: Statement, governing: Indices, resolve: Resolver, work: Working) -> Answer:
    """`governing` is the index of each row's case. The working is that of the first row's."""
    shown = int(governing[0])
    sheets = [work if index == shown else Working() for index in range(len(statement.cases))]
    answers = [
        case.question.answer(resolve, sheet)
        for case, sheet in zip(statement.cases, sheets, strict=True)
        if case.question
    ]
    # A case that does not govern may still have a warning of its own.
    said = {each.kind for each in work.log.warnings}
    for case, sheet in zip(statement.cases, sheets, strict=True):
        for each in [each for each in sheet.log.warnings if each.kind not in said]:
            said.add(each.kind)
            work.log.warnings.append(each.in_cases([case.case]))
    if np.all(governing == shown):
        return in_case(answers[shown], statement.cases[shown].case)
    return _row_by_row(answers, governing)


def in_case(answer: Answer, case: str) -> Answer:
    """The answer, with its load case in its heading if it has one."""
    return answer._replace(heading=f"{answer.heading}, case {case}") if case else answer


def _row_by_row(answers: Sequence[Answer], governing: Indices) -> Answer:
    """One answer whose fields come, in each row, from that row's case."""
    first = answers[int(governing[0])]
    shared = [name for name in first.fields if all(name in each.fields for each in answers)]
    fields = {name: partial(_field, answers, governing, name) for name in shared}
    if first.required is None:
        return first._replace(fields=fields)
    required = _picked([each.requirements["n"] for each in answers], governing)
    return first._replace(fields=fields, required=required)


def _field(answers: Sequence[Answer], governing: Indices, name: str) -> FieldValue:
    values = [field_value(each.fields[name]) for each in answers]
    if nested := [each for each in values if isinstance(each, Answer)]:
        return _row_by_row(nested, governing)
    return _picked([as_quantity(each) for each in values if not isinstance(each, Answer)], governing)


def _picked(values: Sequence[Quantity], governing: Indices) -> Quantity:
    units = values[0].units
    by_case = np.array([np.broadcast_to(each.m_as(units), governing.size) for each in values])
    return Q(by_case[governing, np.arange(governing.size)], units)
