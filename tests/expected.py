"""What a test expects of an error or a warning: its code, place and values, and none of its wording."""

import re
from contextlib import contextmanager

import pytest

import mdsl
from helpers import error
from mdsl.text import Text
from mdsl.units.registry import is_quantity


def quotes(text, *tokens):
    """Whether each of these names and numbers stands in the text as a whole word."""
    return all(re.search(rf"(?<![\w.]){re.escape(str(each))}(?!\w|\.\d)", text) for each in tokens)


def holds(diagnostic, /, **values):
    """Whether a diagnostic, or a text within it, has these among its values.

    A quantity is written as "20 mm", the values of an inner text as a dict, and any value at all as `...`.
    Numbers are compared to the four figures that are shown.
    """
    found = diagnostic.values
    return all(name in found and _is(found[name], each) for name, each in values.items())


def _is(found, expected):
    if expected is ...:
        return True
    if isinstance(found, Text):
        return holds(found, **expected)
    if is_quantity(found):
        number, _, unit = str(expected).partition(" ")
        found, expected = found.m_as(unit), float(number)
    return found == (expected if isinstance(expected, str | tuple) else pytest.approx(expected, 5e-4, 1e-9))


class Fault:
    """An error with this code that points at `place`: a text, its start followed by "...", or None.

    `quoted` are names and numbers that the message holds outside its `values`, and `advice` is something
    to write that the help offers. `mend` is a replacement, (old, new), after which the script is accepted:
    it tells the fault from others that have the same code and place.
    """

    def __init__(self, code, place, /, *quoted, topic="", cases=(), advice="", mend=None, **values):
        self.code, self.place, self.quoted, self.values = code, place, quoted, values
        self.topic, self.cases, self.advice, self.mend = topic, cases, advice, mend

    def check(self, found):
        place = found.span and found.span.text
        if place and self.place and self.place.endswith("..."):
            place = place[: len(self.place) - 3] + "..."
        assert (found.code, place) == (self.code, self.place), found
        assert not self.topic or found.topic == self.topic, found
        assert not self.cases or found.cases == self.cases, found
        assert not self.advice or quotes(found.help, self.advice), found
        assert quotes(found.message, *self.quoted) and holds(found, **self.values), found


def assert_refused(script, expected, /, **overrides):
    """Require that the script ends in this `Fault`, and give its diagnostic."""
    found = error(script, **overrides)
    expected.check(found)
    if expected.mend:
        mdsl.run(script.replace(*expected.mend), **overrides)
    return found


@contextmanager
def raising(kind, expected):
    """As `pytest.raises`, for an error that is this `Fault`."""
    with pytest.raises(kind) as caught:
        yield caught
    expected.check(caught.value.diagnostic)


class Warned:
    """A warning on this topic. `quoted` and `values` are as in a `Fault`."""

    def __init__(self, topic, /, *quoted, **values):
        self.topic, self.quoted, self.values = topic, quoted, values

    def matches(self, found):
        return (
            found.topic == self.topic and quotes(found.message, *self.quoted) and holds(found, **self.values)
        )


def assert_warned(script, expected, /, **overrides):
    """Require that the script gets this warning, or with None, that it gets none at all."""
    found = mdsl.run(script, **overrides).diagnostics
    assert any(map(expected.matches, found)) if expected else not found, found


def assert_reported(run, code, *quoted):
    """Require a diagnostic in the JSON of a run on a file, which has no topics or values, and give it."""
    found = [each for each in run["diagnostics"] if each["code"] == code and quotes(each["message"], *quoted)]
    assert found, run["diagnostics"]
    assert (run["status"] == 2) == (code in ("file", "unit")), run["status"]
    return found[0]


def raised(kind, call, /, *arguments, **options):
    """The diagnostic of the error that the call must raise."""
    with pytest.raises(kind) as caught:
        call(*arguments, **options)
    return caught.value.diagnostic


def assert_fault(diagnostic, code, place, *quoted, topic=None):
    """Require that a diagnostic which the test has in hand is an error, and this `Fault`."""
    assert diagnostic.severity == "error", diagnostic
    Fault(code, place, *quoted, topic=topic or "").check(diagnostic)
