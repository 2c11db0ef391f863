"""Putting the answers for several keys, or several fits, together."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from mdsl.plugin import Answer, Indices, Q, Quantity, Text, si
from mdsl_elements.seats import Seat


class Joint(NamedTuple):
    """One key or fit, as checked. `size` says in words what it is, where there are no rows."""

    seat: Seat
    fields: dict[str, Quantity]
    size: Text

    @property
    def where(self) -> Text:
        place = "" if self.seat.x is None else " at x = {x}"
        return Text(
            f"{{label}}{place}: {{size}}", {"label": self.seat.label, "x": self.seat.x, "size": self.size}
        )


def weakest(joints: Sequence[Joint], factor: str) -> Indices:
    """For each row, the index of the joint whose field `factor` is least."""
    index: Indices = np.argmin(np.broadcast_arrays(*(si(each.fields[factor]) for each in joints)), axis=0)
    return index


def fields_of_weakest(joints: Sequence[Joint], factor: str, names: Sequence[str]) -> dict[str, Quantity]:
    """These fields, in each row from the joint whose `factor` is least. Any that one lacks is left out."""
    index = weakest(joints, factor)
    chosen = [index == each for each in range(len(joints))]
    fields = {}
    for name in names:
        if all(name in each.fields for each in joints):
            units = joints[0].fields[name].units
            fields[name] = Q(np.select(chosen, [each.fields[name].m_as(units) for each in joints])[()], units)
    return fields


def with_named(fields: Mapping[str, Quantity], joints: Sequence[Joint]) -> dict[str, Quantity | Answer]:
    """The fields, and each named joint's own under its name, unless the answer needs that name itself."""
    taken = {"", "n", "ok", "x", *fields}
    named = {each.seat.name: Answer(each.seat.label, each.fields) for each in joints}
    return {**fields, **{name: answer for name, answer in named.items() if name not in taken}}
