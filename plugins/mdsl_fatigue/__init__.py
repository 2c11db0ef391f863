"""Fatigue: the mean-stress lines and Miner's sum, for a cycle, load cases or a load history."""

from mdsl.plugin import Criterion, hookimpl
from mdsl_fatigue.criteria import CRITERIA


@hookimpl
def mdsl_criteria() -> list[Criterion]:
    return [*CRITERIA]
