"""Which steps of a result's working bear on its answer."""

from collections.abc import Sequence

import numpy as np

from mdsl.calculation.worksheet import Step
from mdsl.units.registry import Quantity, si

TitledSteps = tuple[str, list[Step]]


def what_governs(stages: Sequence[TitledSteps]) -> list[TitledSteps]:
    """Without the working of places that do not govern, nor of factors that no later formula applies.

    The headings' marks are described at `Working.heading`. What has no mark is always kept.
    """
    governing = [mark for _, steps in stages for mark in steps[0].stage.governs]
    unmarked = [step for _, steps in stages if steps[0].stage.only_for is None for step in steps]
    read = [each for step in unmarked for each in step.inputs.items()]
    applies_factors = not any(step.stage.is_nominal for step in unmarked)
    kept = []
    for title, steps in stages:
        place = steps[0].stage.only_for
        if place is not None and governing and place not in governing:
            continue
        needed = steps if place is None or applies_factors else _leading_to(read, steps)
        if needed:
            kept.append((title, needed))
    return kept


def gives(step: Step, name: str, value: Quantity) -> bool:
    """Whether a step found this input of a later one."""
    return step.symbol == name and bool(np.allclose(si(step.value), si(value), rtol=1e-12, atol=0))


def _leading_to(read: Sequence[tuple[str, Quantity]], steps: Sequence[Step]) -> list[Step]:
    """The steps that find any of the values that are `read`, and those that they rest on."""
    wanted, needed = list(read), []
    for step in reversed(steps):
        if any(gives(step, name, value) for name, value in wanted):
            needed.append(step)
            wanted += step.inputs.items()
    return needed[::-1]
