"""An answer with nothing left to compute, which can be pickled."""

from functools import partial
from typing import NoReturn

import numpy as np

from mdsl.calculation.worksheet import Chart
from mdsl.errors import MdslError
from mdsl.mechanics.model.answer import Answer, Field, field_value, value_of


def computed(answer: Answer, has_rows: bool) -> Answer:
    """The part and the theories hold functions, so they are left behind, with every figure but charts."""
    with np.errstate(all="ignore"):
        tables = [value_of(each) for each in answer.tables]
        figures = [] if has_rows else [value_of(each) for each in answer.figures]
        return answer._replace(
            fields={name: _computed_field(each, has_rows) for name, each in answer.fields.items()},
            tables=[each._replace(units=dict(each.units)) for each in tables],
            figures=[each for each in figures if isinstance(each, Chart)],
            units=dict(answer.units),
            absent=dict(answer.absent),
            part=None,
        )


def _computed_field(field: Field, has_rows: bool) -> Field:
    try:
        value = field_value(field)
        return computed(value, has_rows) if isinstance(value, Answer) else value
    except MdslError as error:
        # A field that is refused must not cost the caller the others.
        return partial(_raise, error)


def _raise(error: MdslError) -> NoReturn:
    raise error
