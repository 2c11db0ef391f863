"""Criteria other than static strength: stiffness, buckling, critical speed and fatigue."""

from dataclasses import replace

from mdsl.plugin import PART_MEANINGS, Criterion, Doubt, hookimpl
from mdsl_criteria import buckling, fatigue_criteria, stiffness, whirl
from mdsl_criteria.symbols import SYMBOLS


@hookimpl
def mdsl_criteria() -> list[Criterion]:
    criteria = [*stiffness.CRITERIA, buckling.BUCKLING, whirl.CRITICAL, *fatigue_criteria.CRITERIA]
    return [replace(each, symbols=SYMBOLS, meanings={**PART_MEANINGS, **each.meanings}) for each in criteria]


@hookimpl
def mdsl_doubts() -> list[Doubt]:
    return [*buckling.DOUBTS, *whirl.DOUBTS]
