"""Putting the doubts to a check: the run under each worse reading, the rule for a warning, and its words."""

from collections.abc import Iterable, Sequence
from contextlib import suppress

import numpy as np

from mdsl.arrays import Condition, Numbers
from mdsl.calculation.properties_read import noting_properties
from mdsl.calculation.refusals import Refusal, blaming
from mdsl.calculation.worksheet import Working
from mdsl.mechanics.doubts.doubt import Assessment, Doubt, Estimate, turns_to_fail
from mdsl.mechanics.model.criterion import LoadCase
from mdsl.mechanics.model.not_given import unless_missing
from mdsl.text import as_text
from mdsl.wording import listing


# The answer does not rest on what an estimate reads.
@noting_properties(None)
def warn_of_doubts(doubts: Iterable[Doubt], check: Assessment) -> None:
    """Warn on the check's sheet in the rows that pass, and would fail under a doubt's worse reading."""
    changes, passes = [], np.any(check.passes)
    for doubt in doubts:
        if not (isinstance(check.details, doubt.about) if doubt.about else passes):
            continue
        try:
            with unless_missing(doubt.what, check.work), blaming(f"doubt {doubt.name}"):
                for estimate in doubt.estimate(check) if doubt.estimate else ():
                    _warn([doubt], estimate, check)
                if passes and _changes_the_check(doubt, check):
                    changes.append(doubt)
        except Refusal as refused:
            _warn_of_no_answer([doubt], refused, check)
    try:
        _warn_of_changes(changes, check)
    except Refusal as refused:
        _warn_of_no_answer(changes, refused, check)


def _changes_the_check(doubt: Doubt, check: Assessment) -> bool:
    if doubt.change is None or all(doubt.change(each, check) is None for each in check.cases):
        return False
    if any(not each.section.has_shape for each in check.part.segments if each.section):
        # Tried alone first, so that one which needs a property that the section lacks costs no others.
        with suppress(Refusal):
            _n_with([doubt], check)
    return True


def _n_with(doubts: Sequence[Doubt], check: Assessment) -> Numbers:
    def changed(case: LoadCase) -> LoadCase:
        for each in doubts:
            with blaming(f"doubt {each.name}"):
                case = (each.change and each.change(case, check)) or case
        return case

    return check.n_with(changed)


def _warn_of_changes(doubts: Sequence[Doubt], check: Assessment) -> None:
    """Warn of each change that fails the check by itself, and of those that do so only together."""
    if not doubts:
        return
    # Most checks still pass with every change made, so that is tried first.
    together = _n_with(doubts, check)
    unexplained = turns_to_fail(check.margin, together / check.required)
    if not np.any(unexplained):
        return
    alone = [_n_with([each], check) for each in doubts] if len(doubts) > 1 else [together]
    for doubt, n in zip(doubts, alone, strict=True):
        _warn([doubt], Estimate(n), check)
        unexplained = unexplained & np.logical_not(turns_to_fail(check.margin, n / check.required))
    lowering = [
        doubt
        for doubt, n in zip(doubts, alone, strict=True)
        if np.any(unexplained & (n / check.required < check.margin * 0.999))
    ]
    _warn(lowering or doubts, Estimate(np.where(unexplained, together, np.inf)), check)


def _warn(doubts: Sequence[Doubt], estimate: Estimate, check: Assessment) -> None:
    required = check.required if estimate.required is None else estimate.required
    margin = check.margin if estimate.checked_n is None else estimate.checked_n / required
    fails = turns_to_fail(margin, estimate.n / required)
    if check.instants and np.ndim(estimate.n):
        fails = fails & (estimate.n == np.min(estimate.n))
    if check.part.rows is None:
        fails = np.any(fails)
    warn_of_estimate(doubts, estimate, fails, check.work)


def warn_of_estimate(doubts: Sequence[Doubt], estimate: Estimate, where: Condition, work: Working) -> None:
    """The one wording of a doubt's warning. An n of 0 says that there is no telling how low it is."""
    if not np.any(where):
        return
    n, in_rows = np.broadcast_arrays(estimate.n, where)
    outcome = "would fail at about n = {n}" if n[in_rows][0] else "may fail"
    work.about(span=estimate.span).warn_of_omission(
        f"this passes, but {outcome} with {{what}}{{detail}}",
        "; or ".join(each.help for each in doubts),
        where=where,
        topic="+".join(each.name for each in doubts),
        what="; and ".join(each.what for each in doubts),
        detail=as_text(estimate.detail),
        n=n[()],
    )


def _warn_of_no_answer(doubts: Sequence[Doubt], refused: Refusal, check: Assessment) -> None:
    what, why = listing(each.what for each in doubts), refused.diagnostic.text
    check.work.warn_of_omission(
        "there is no answer with {what}: {why}", topic="no-estimate", what=what, why=why
    )
