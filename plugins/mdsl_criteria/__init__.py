"""Criteria other than static strength: stiffness, buckling, critical speed and fatigue."""

from mdsl.plugin import Criterion, hookimpl
from mdsl_criteria import buckling, fatigue, stiffness, whirl


@hookimpl
def mdsl_criteria() -> list[Criterion]:
    return [*stiffness.CRITERIA, buckling.BUCKLING, whirl.CRITICAL, *fatigue.CRITERIA]
