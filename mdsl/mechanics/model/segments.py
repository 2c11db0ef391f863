"""Choosing among the sections of a stepped part, row by row."""

from collections.abc import Sequence
from dataclasses import fields, replace

import numpy as np

from mdsl.arrays import Condition, Floats, Indices, Mask
from mdsl.calculation.refusals import require
from mdsl.mechanics.model.section import Properties, Section
from mdsl.mechanics.numerics.tolerances import SAME_SIZE
from mdsl.units.registry import Quantity, is_quantity, like, si, unit_key

_PROPERTIES = [each.name for each in fields(Properties)]


def slimmer(sections: Sequence[Section], left: Indices, right: Indices) -> Indices:
    """Of two indices into `sections`, that of the shallower section, or else of the one with less area."""
    if np.array_equal(left, right):
        return np.asarray(left)

    def below(name: str, one: Indices, other: Indices) -> Mask:
        values = [getattr(each, name) for each in sections]
        return si(_by_row(values, one)) < si(_by_row(values, other)) * (1 - SAME_SIZE)

    right_is_slimmer = below("cy", right, left) | (~below("cy", left, right) & below("A", right, left))
    return np.where(right_is_slimmer, right, left)


def is_step(left: Section, right: Section) -> Condition:
    """The rows in which two neighbouring sections differ. Elsewhere their segments are one plain stretch."""
    if not _alike(left, right):
        return np.True_
    differs: Condition = np.False_
    for name, value in left.size.items():
        if is_quantity(value):
            one, other = si(value), si(right.size[name])
            differs = differs | (np.abs(one - other) > SAME_SIZE * np.abs(other))
    return differs


def section_by_row(sections: Sequence[Section], chosen: Indices) -> Section:
    """One section that is `sections[chosen[row]]` in each row. Refuses rows that differ in kind."""
    used, position = np.unique(chosen, return_inverse=True)
    candidates = [sections[index] for index in map(int, used)]
    if len(candidates) == 1:
        return candidates[0]
    first = sections[int(chosen[0])]
    require(
        np.array([_alike(each, first) for each in candidates])[position],
        "this place lies on different kinds of section in different rows",
        "run the rows for each kind of section apart",
    )
    properties = {
        name: _by_row([getattr(section, name) for section in candidates], position)
        for name in _PROPERTIES
        if is_quantity(getattr(first, name))
    }
    size = first.size | {
        name: _by_row([each.size[name] for each in candidates], position)
        for name, value in first.size.items()
        if not isinstance(value, str)
    }
    return replace(first, size=size, **properties)  # type: ignore[arg-type]


def _alike(one: Section, other: Section) -> bool:
    """Whether two sections differ only in their numbers."""

    def form(section: Section) -> tuple[object, ...]:
        words = {name: value for name, value in section.size.items() if isinstance(value, str)}
        absent = [getattr(section, name) is None for name in _PROPERTIES]
        return section.kind.name, section.outline, section.through, section.size.keys(), words, absent

    return form(one) == form(other)


def _by_row(values: Sequence[Quantity], chosen: Indices) -> Quantity:
    """`values[chosen[row]]` in each row."""
    matches = [chosen == index for index in range(len(values))]
    return like(values[0], np.select(matches, [_numbers_in(each, values[0]) for each in values]))


def _numbers_in(value: Quantity, model: Quantity) -> Floats:
    """Converting is slow, and most often the units are the same."""
    numbers: Floats = value.magnitude if unit_key(value) == unit_key(model) else value.m_as(model.units)
    return numbers
