"""Requirements over a load history, where one value of the unknown must serve every instant."""

from functools import cache

import numpy as np

from mdsl.arrays import Numbers
from mdsl.calculation.refusals import Refusal
from mdsl.errors import Code, ScriptError
from mdsl.evaluation.pending import Pending, Resolver, unknowns_in
from mdsl.solve.requirement import Requirement
from mdsl.units.registry import Q, Quantity


def at_every_instant(requirement: Requirement) -> Requirement:
    """The requirement with its least margin over the instants.

    Its arrays are instants, so trials cannot be arrays too: they are worked one at a time.
    """
    unknowns = unknowns_in([requirement.margin])
    if not unknowns:
        return requirement._replace(margin=np.min(requirement.margin))

    @cache
    def least(trial: float) -> float | Refusal:
        try:
            margin = Resolver({unknowns[0]: Q(trial, unknowns[0].units)})(requirement.margin)
        except Refusal as refused:
            return refused.with_traceback(None)
        if requirement.is_equation and np.ndim(margin):
            raise ScriptError(
                "this equation varies over the history, so it has another root at each instant",
                "write >= or <= in place of ==",
                requirement.span,
                code=Code.ARGUMENT,
            )
        return float(np.min(margin))

    def margins(trials: Quantity) -> Numbers:
        values = trials.m_as(unknowns[0].units)
        found = [least(float(each)) for each in np.ravel(values)]
        if first := next((each for each in found if isinstance(each, Refusal)), None):
            alike = [
                isinstance(each, Refusal) and each.diagnostic.kind == first.diagnostic.kind for each in found
            ]
            rows = np.flatnonzero(alike) if np.ndim(values) else None
            fault = first.diagnostic
            raise Refusal(fault.text, fault.advice, rows, fault.span, fault.topic)
        return np.array(found, dtype=float).reshape(np.shape(values))[()]

    # With several unknowns `solve` stops before any trial, and names them.
    return requirement._replace(margin=Pending(margins, tuple(unknowns)))
