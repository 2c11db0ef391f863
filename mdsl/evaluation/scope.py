"""Variables, and sets of them that are kept for later: by a function, or by the branches of an `if`."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from mdsl.arrays import Indices
from mdsl.calculation.refusals import pointing_at
from mdsl.calculation.rows import count_rows
from mdsl.errors import ScriptError, Span
from mdsl.evaluation.cases import ByCase, each_value
from mdsl.evaluation.origin import Origin
from mdsl.evaluation.pending import apply
from mdsl.language import tree
from mdsl.results.result import Result, has_rows


class Signature(NamedTuple):
    """What is known of a script's function, even while a variable that it reads waits for an unknown.

    `steps` and `depth` count the functions that it calls too. `cases` are those between which the
    variables that it reads differ. It `looks_across_cases` if it may pick one case, or go over them all.
    """

    definition: tree.Definition
    steps: int
    depth: int
    cases: tuple[str, ...]
    looks_across_cases: bool
    # The items of the longest list among the variables that it reads, itself or through its calls.
    longest_list: int
    # The variables that it reads, with their origins and no values.
    reads: "Scope"

    @property
    def heading(self) -> str:
        return f"{self.definition.name.name}({', '.join(each.name for each in self.definition.parameters)})"


class FunctionCall(NamedTuple):
    """One call of a script's function. `inputs` are its parameters and the other variables that it read."""

    node: tree.Call
    definition: tree.Definition
    arguments: tuple[Any, ...]
    inputs: Mapping[str, "Variable"]
    value: Any
    case: str | None


class Variable(NamedTuple):
    """A quantity, a list, a result, a pending value or a `ByCase`. `shown_in` is the unit after its `->`.

    A script's function has a `signature`, and its value is the `Scope` that it was defined in.
    `calls` are those that went into the value, where the working is wanted: see `Evaluator.calls_in`.
    """

    value: Any
    shown_in: str | None = None
    origin: Origin = Origin()
    calls: tuple[FunctionCall, ...] = ()
    signature: Signature | None = None


@dataclass(frozen=True, eq=False)
class ResultRows:
    """Some rows of a result. Its fields are computed on demand, so `take` cuts down `rows` in their place."""

    result: Result
    rows: Indices


@dataclass(frozen=True, eq=False)
class Scope:
    """Some variables. Their values stand apart from the `rest`, so that `take` can pick rows of them."""

    values: dict[str, Any]
    rest: dict[str, Variable]

    def variables(self) -> dict[str, Variable]:
        return {name: each._replace(value=self.values[name]) for name, each in self.rest.items()}

    def joined(self, inner: "Scope") -> "Scope":
        return Scope(self.values | inner.values, self.rest | inner.rest)

    def when_known(self, work: Callable[..., Any], *operands: Any) -> Any:
        """`work(scope, *operands)`, which is pending as long as a value here or an operand is."""

        def run(*known: Any) -> Any:
            own = map(_with_rows, known[len(operands) :])
            values = {name: _refilled(value, own) for name, value in self.values.items()}
            return work(Scope(values, self.rest), *known[: len(operands)])

        single = (_with_rows(each) for value in self.values.values() for each in each_value(value))
        return apply(run, *operands, *single)


def _refilled(model: Any, values: Iterator[Any]) -> Any:
    return model.mapped(lambda _: next(values)) if isinstance(model, ByCase) else next(values)


def _with_rows(value: Any) -> Any:
    if isinstance(value, Result) and has_rows(value) and (count := _rows_of(value)):
        return ResultRows(value, np.arange(count))
    return value


def _rows_of(result: Result) -> int | None:
    for name in result.fields:
        with suppress(ScriptError):
            value = result.field(name)
            if count := _rows_of(value) if isinstance(value, Result) else count_rows(value):
                return count
    return None


def located(span: Span, operation: Callable[..., Any], *operands: Any) -> Any:
    """`apply`, with errors pointing at `span` whenever the operation comes to run."""

    def run(*values: Any) -> Any:
        with pointing_at(span):
            return operation(*values)

    return apply(run, *operands)
