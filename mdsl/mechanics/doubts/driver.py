"""Warning where something that a check leaves out would turn its pass into a fail."""

from collections.abc import Callable, Sequence
from contextlib import suppress

import numpy as np

from mdsl.arrays import Condition, Numbers
from mdsl.calculation.properties_read import noting_properties
from mdsl.calculation.refusals import Refusal
from mdsl.calculation.rows import take
from mdsl.calculation.worksheet import Working
from mdsl.mechanics.beams.lateral_buckling import lateral_buckling_factor
from mdsl.mechanics.beams.local_buckling import local_buckling_factor
from mdsl.mechanics.doubts.changes import OMISSIONS, Check, Omission
from mdsl.mechanics.model.criterion import turns_to_fail
from mdsl.mechanics.model.not_given import unless_missing
from mdsl.units.registry import si
from mdsl.wording import listing


# The answer does not rest on what an estimate reads.
@noting_properties(None)
def warn_of_omissions(
    checks: Sequence[Check], margin: Numbers, margin_of: Callable[[Sequence[Check]], Numbers], work: Working
) -> None:
    """`margin` is n over the n required as checked, and `margin_of` gives the same for changed checks.

    There are several checks where one verdict rests on several load cases.
    """
    if all(each.part.stress is not None and not each.part.material.at_size for each in checks):
        # A stress given directly has no part around it to leave anything out of.
        return
    passing = turns_to_fail(margin, 0.0)
    if not np.any(passing):
        return
    for check in checks:
        _warn_of_buckling(check, margin, work)

    def estimate(omissions: Sequence[Omission]) -> Numbers:
        """The margin with these put in, in the rows that pass. The others cannot turn, and keep theirs."""
        rows = None if np.all(passing) else np.flatnonzero(passing)
        changed = [each._replace(part=take(each.part, rows), given=take(each.given, rows)) for each in checks]
        for each in omissions:
            changed = [each.include(check) or check for check in changed]
        if rows is None:
            return margin_of(changed)
        found = np.array(margin, dtype=float)
        found[rows] = margin_of(changed)
        return found

    shapeless = any(not each.section.has_shape for each in checks[0].part.segments if each.section)
    present = []
    for each in OMISSIONS:
        with unless_missing(each.what, work):
            if any(each.include(check) is not None for check in checks):
                if shapeless:
                    # One estimate that the section cannot give must not cost the others.
                    with suppress(Refusal):
                        estimate([each])
                present.append(each)

    def warn(omissions: Sequence[Omission], found: Numbers, where: Condition) -> None:
        work.warn_of_omission(
            "this passes, but would fail at about n = {n} with {what}",
            "; or ".join(each.help for each in omissions),
            where=where,
            what="; and ".join(each.what for each in omissions),
            n=found * si(checks[0].given["n"]),
        )

    try:
        # Most checks still pass with every omission included, so that is tried first.
        together = estimate(present) if present else margin
        unexplained = turns_to_fail(margin, together)
        if not np.any(unexplained):
            return
        alone = [estimate([each]) for each in present] if len(present) > 1 else [together]
    except Refusal as refused:
        what = listing(each.what for each in present)
        work.warn_of_omission("there is no answer with {what}: {why}", what=what, why=refused.diagnostic.text)
        return
    for each, found in zip(present, alone, strict=True):
        warn([each], found, turns_to_fail(margin, found))
        unexplained = np.logical_and(unexplained, np.logical_not(turns_to_fail(margin, found)))
    lowering = [
        each
        for each, found in zip(present, alone, strict=True)
        if np.any(unexplained & (found < margin * 0.999))
    ]
    warn(lowering or present, together, unexplained)


def _warn_of_buckling(check: Check, margin: Numbers, work: Working) -> None:
    even = ", even in steel" if check.part.material.get("E") is None else ""

    def warn(what: str, mode: str, help: str, factor: Numbers) -> None:
        work.warn_of_omission(
            f"this passes, but {what} at about n = {{n}}{even} ({mode} buckling)",
            help,
            where=turns_to_fail(margin, factor / si(check.given["n"])),
            n=factor,
        )

    with unless_missing("lateral buckling", work):
        warn(
            "the beam would buckle sideways",
            "lateral",
            "widen the section or brace it against twist; a load is taken on top unless through= is given",
            lateral_buckling_factor(check.part) / check.shock("Cm"),
        )
    warn(
        "a thin wall would buckle",
        "local",
        "use a thicker wall, or stiffen it",
        local_buckling_factor(check.part, check.shock("Cm"), check.shock("Ct")),
    )
