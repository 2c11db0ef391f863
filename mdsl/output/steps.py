"""Steps as plain text: formula, numbers put in, result."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np

from mdsl.calculation.formulas import with_values
from mdsl.calculation.worksheet import Step
from mdsl.mechanics.model.answer import SafetyFactor
from mdsl.output.cells import in_unit, safety_factor_text
from mdsl.results.result import Result, details
from mdsl.units.display import format_quantity
from mdsl.units.kinds import System
from mdsl.units.registry import Q, Quantity, unit

_HOUR = Q(1.0, "hr")


def sections_of(result: Result) -> Iterator[tuple[str, list[Step]]]:
    """The steps under their headings."""
    system = details(result).system
    for title, steps in groupby(result.steps, key=lambda step: step.heading.render(system)):
        yield title, list(steps)


def in_a_step(value: Quantity, system: System) -> str:
    """As usual, but a life is in hours and a count of turns is not an angle, as a book would have them."""
    if value.units == unit("rev"):
        return format_quantity(value, system, "rev")
    if value.check("[time]") and np.all(value >= _HOUR):
        return format_quantity(value.to(_HOUR.units), system, "hr")
    return format_quantity(value, system)


def value_of_step(step: Step, result: Result) -> str:
    answer, system, _ = details(result)
    required = answer.requirements.get(step.symbol)
    if required is not None and step.value.dimensionless:
        return safety_factor_text(SafetyFactor(step.value, required))
    if (shown_in := answer.units.get(step.symbol)) and step.value.check(unit(shown_in).dimensionality):
        return format_quantity(in_unit(step.value, shown_in), system, shown_in)
    return in_a_step(step.value, system)


def with_numbers(step: Step, system: System) -> str:
    """The formula with each input's value in its place."""
    if not step.formula:
        return ""
    return with_values(step.formula, {name: in_a_step(each, system) for name, each in step.inputs.items()})


def step_lines(result: Result) -> Iterator[str]:
    """A block that each case of a duty works out alike, such as a section's, is given once."""
    blocks = ((title, *_lines_of(steps, result)) for title, steps in sections_of(result))
    for block in dict.fromkeys(blocks):
        yield from block


def _lines_of(steps: list[Step], result: Result) -> Iterator[str]:
    system = details(result).system
    for step in steps:
        note, value = f"    [{step.note}]" if step.note else "", value_of_step(step, result)
        if not step.inputs:
            yield f"  {step.symbol} = {value}{note}"
            continue
        indent = " " * len(step.symbol)
        yield f"  {step.symbol} = {step.formula}{note}"
        yield f"  {indent} = {with_numbers(step, system)} = {value}"
