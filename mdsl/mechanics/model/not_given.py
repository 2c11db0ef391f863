"""A property that a section was not given. Whatever uses it is refused, by that property's name."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn, cast

from mdsl.calculation.worksheet import Working
from mdsl.errors import ScriptError
from mdsl.units.registry import Quantity


class MissingProperty(ScriptError):
    """A question needs something that the section was not given."""


class NotGiven:
    """Stands where a quantity would, so that no formula, built in or a plugin's, can use a guess for it."""

    def __init__(self, message: str, help: str):
        self._message, self._help = message, help

    def refuse(self, *_: object, **__: object) -> NoReturn:
        raise MissingProperty(self._message, self._help)

    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __truediv__ = __rtruediv__ = refuse
    __pow__ = __neg__ = __abs__ = __lt__ = __le__ = __gt__ = __ge__ = __float__ = __array__ = refuse
    to = m_as = refuse
    magnitude = units = dimensionality = property(refuse)


def not_given(message: str, help: str) -> Quantity:
    """A property that a section lacks. Any use of it raises MissingProperty in these words."""
    return cast(Quantity, NotGiven(message, help))


@contextmanager
def unless_missing(what: str, work: Working) -> Iterator[None]:
    """Use in a `with` around the estimate of `what`. If the section lacks a property, `work` says so."""
    try:
        yield
    except MissingProperty as missing:
        work.assume(
            "not estimated, as {why}: {what}", topic="not-estimated", what=what, why=missing.diagnostic.text
        )
