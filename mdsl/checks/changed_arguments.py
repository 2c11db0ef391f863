"""Noticing a plugin that changes an array it was given. That array is the script's own variable."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from mdsl.arrays import Floats
from mdsl.checks.case_inputs import CaseInputs
from mdsl.errors import PluginError, Span
from mdsl.units.registry import Quantity, is_quantity, si

# Converting to another unit in place changes nothing but the rounding.
_ROUNDING = 1e-12


class _Argument(NamedTuple):
    name: str
    span: Span | None
    value: Quantity
    before: Floats


@contextmanager
def left_unchanged(cases: Sequence[CaseInputs]) -> Iterator[None]:
    """Raise PluginError if the work inside changes an argument of the part or of the question."""
    arguments = list(_with_rows(cases))
    try:
        yield
    except PluginError:
        # The change is the cause, if there is one.
        _require_unchanged(arguments)
        raise
    _require_unchanged(arguments)


def _with_rows(cases: Sequence[CaseInputs]) -> Iterator[_Argument]:
    for case in cases:
        statements = [(each.arguments, each.span) for each in case.part.declarations()]
        for arguments, span in [*statements, (case.arguments, None)]:
            for name, given in arguments.items():
                for value in given if isinstance(given, tuple) else (given,):
                    if is_quantity(value) and np.ndim(value.magnitude):
                        yield _Argument(name, span, value, np.array(si(value)))


def _require_unchanged(arguments: Sequence[_Argument]) -> None:
    for name, span, value, before in arguments:
        now = si(value)
        if not (np.array_equal(now, before) or np.allclose(now, before, _ROUNDING, 0, equal_nan=True)):
            message = f"a plugin changed the value of {name} that it was given"
            raise PluginError(message, f"it must write {name} = 2*{name}, and not {name} *= 2", span)
