"""Requirements over a load history, where one value of the unknown must serve every instant."""

from functools import cache

import numpy as np

from mdsl.arrays import Numbers
from mdsl.calculation.refusals import Refusal
from mdsl.errors import Code, ScriptError
from mdsl.evaluation.pending import Resolver, unknowns_in
from mdsl.solve.requirement import Requirement
from mdsl.units.registry import Q


def at_every_instant(requirement: Requirement) -> Requirement:
    """The requirement with its least margin over the instants.

    Its arrays are instants, so trials cannot be arrays too: they are worked one at a time.
    """
    unknowns = unknowns_in(requirement.inputs)
    if not unknowns:
        margin = np.min(requirement.margin(Resolver()))
        return requirement._replace(margin=lambda _: margin, inputs=())

    @cache
    def least(trial: float) -> float | Refusal:
        try:
            margin = requirement.margin(Resolver({unknowns[0]: Q(trial, unknowns[0].units)}))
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

    def margins(resolve: Resolver) -> Numbers:
        values = resolve(unknowns[0]).m_as(unknowns[0].units)
        by_trial = [least(float(each)) for each in np.ravel(values)]
        if first := next((each for each in by_trial if isinstance(each, Refusal)), None):
            alike = [
                isinstance(each, Refusal) and each.diagnostic.kind == first.diagnostic.kind
                for each in by_trial
            ]
            rows = np.flatnonzero(alike) if np.ndim(values) else None
            fault = first.diagnostic
            raise Refusal(fault.text, fault.advice, rows, fault.span, fault.topic)
        return np.array(by_trial, dtype=float).reshape(np.shape(values))[()]

    # With several unknowns `solve` stops before any trial, and names them.
    return requirement._replace(margin=margins, inputs=tuple(unknowns))
