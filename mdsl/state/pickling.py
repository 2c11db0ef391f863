"""What a pickle keeps of a run. Its results see to themselves."""

from collections.abc import Mapping
from typing import Any

from mdsl.evaluation.cases import each_value
from mdsl.evaluation.expressions import Variable
from mdsl.evaluation.pending import Pending
from mdsl.state.run import Run, record


def run_state(run: Run) -> dict[str, Any]:
    whole = record(run)
    entries = [
        each._replace(inputs=_all_settled(each.inputs), outcome=_settled(each.outcome))
        for each in whole.entries
    ]
    return vars(run) | {"_record": whole._replace(entries=entries, variables=_all_settled(whole.variables))}


def _settled(held: Any) -> Any:
    """A variable that still waits for an unknown has no value to keep."""
    if not isinstance(held, Variable):
        return held
    return Variable(None) if any(isinstance(each, Pending) for each in each_value(held.value)) else held


def _all_settled(variables: Mapping[str, Variable]) -> dict[str, Variable]:
    return {name: _settled(each) for name, each in variables.items()}
