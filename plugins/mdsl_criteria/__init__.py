"""Criteria of stiffness and stability: deflection, slope, twist, buckling and critical speed."""

from dataclasses import replace

from mdsl.plugin import PART_MEANINGS, Criterion, Doubt, hookimpl
from mdsl_criteria import buckling, stiffness, whirl


@hookimpl
def mdsl_criteria() -> list[Criterion]:
    criteria = [*stiffness.CRITERIA, buckling.BUCKLING, whirl.CRITICAL]
    return [replace(each, meanings={**PART_MEANINGS, **each.meanings}) for each in criteria]


@hookimpl
def mdsl_doubts() -> list[Doubt]:
    return [*buckling.DOUBTS, *whirl.DOUBTS]
