"""The components of stress, and the largest loads on a section."""

from collections.abc import Iterable, Sequence
from functools import reduce

import numpy as np

from mdsl.plugin import Q, Quantity, Station, refusal, si

NORMAL, SHEAR = ("sx", "sy", "sz"), ("txy", "tyz", "tzx")


def largest_loads(station: Station) -> dict[str, Quantity]:
    """P, V, M and T, each at its largest in any case. P keeps its sign."""
    loads = (station.loads, *station.also)
    thrust = si(station.loads.P)
    for each in station.also:
        thrust = np.where(np.abs(si(each.P)) > np.abs(thrust), si(each.P), thrust)[()]
    return {
        "P": Q(thrust, "N"),
        **{name: largest_of([abs(getattr(each, name)) for each in loads]) for name in ("V", "M", "T")},
    }


def largest_of(values: Sequence[Quantity]) -> Quantity:
    if len(values) == 1:
        return values[0]
    units = values[0].units
    return Q(reduce(np.maximum, (each.m_as(units) for each in values)), units)


def require_bar_stresses(names: Iterable[str]) -> None:
    """At a hole, refuse the components that its factors are not for."""
    if beyond := [name for name in names if name not in ("sx", "txy")]:
        raise refusal(f"the factors of a hole are for sx and txy, and not for {beyond[0]}")
