"""Fatigue: the mean-stress lines and Miner's sum, for a cycle, load cases or a load history."""

from mdsl.plugin import Criterion, Doubt, hookimpl
from mdsl_fatigue import doubts
from mdsl_fatigue.criteria import CRITERIA
from mdsl_fatigue.history import warnings as of_histories
from mdsl_fatigue.swings import doubts as of_swings


@hookimpl
def mdsl_criteria() -> list[Criterion]:
    return [*CRITERIA]


@hookimpl
def mdsl_doubts() -> list[Doubt]:
    return [*doubts.DOUBTS, *of_swings.DOUBTS, *of_histories.DOUBTS]
