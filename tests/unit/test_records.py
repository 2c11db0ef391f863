"""A record against the standard library's frozen dataclass."""

from dataclasses import FrozenInstanceError, dataclass, field, replace

import numpy as np
import pytest

from mdsl.records import record

ROWS = np.arange(3.0)


def behaviour(decorate):
    @decorate
    class Bar:
        size: object
        note: str = field(default="", compare=False)
        rows: object = field(default=None, repr=False)

    @dataclass(frozen=True)
    class Tube(Bar):
        bore: float = 0.0

    bar, looped = Bar(1, "a"), Bar([])
    looped.size.append(looped)
    with pytest.raises(FrozenInstanceError):
        bar.size = 2
    others = [Bar(1, "b"), Bar(2), Bar(1, rows=3), Tube(1), (1, None), replace(bar)]
    return {
        "equal": [(bar == each, bar != each, hash(bar) == hash(each)) for each in others],
        "the same array": Bar(ROWS) == Bar(ROWS),
        "subclass": (Tube(1, bore=2) == Tube(1, bore=2), Tube(1, bore=2) == Tube(1, bore=3)),
        "shown": [repr(each) for each in (bar, looped, Tube(1))],
    }


@pytest.mark.parametrize("eq", [True, False])
def test_a_record_behaves_as_a_frozen_dataclass(eq):
    assert behaviour(record(eq=eq)) == behaviour(dataclass(frozen=True, eq=eq))


def test_a_record_can_take_keywords_only():
    @record(kw_only=True)
    class Bar:
        size: float

    assert Bar(size=1).size == 1
    with pytest.raises(TypeError):
        Bar(1)
