"""Whether a tube's wall can take a keyseat or a ring groove."""

import numpy as np

from mdsl.plugin import SAME_SIZE, Concentration, Q, Quantity, Section, Working, require, si

# DIN 6885-1, in mm: the largest diameter of each range, and the depth t1 of its keyseat.
_UP_TO = np.array([8, 10, 12, 17, 22, 30, 38, 44, 50, 58, 65, 75, 85, 95, 110, 130, 150, 170, 200, 230, 260])
_DEPTHS = np.array([1.2, 1.8, 2.5, 3, 3.5, 4, 5, 5, 5.5, 6, 7, 7.5, 9, 9, 10, 11, 12, 13, 15, 17, 20])
_SMALLEST = 6
_SLACK = 1 + SAME_SIZE


def keyseat_depth(diameter: Quantity) -> Quantity:
    """Beyond the ends of the standard, the depth keeps its share of the diameter."""
    size = si(diameter) * 1000
    within = np.clip(size, _SMALLEST, _UP_TO[-1])
    return Q(_DEPTHS[np.searchsorted(_UP_TO, within / _SLACK)] * size / within, "mm")


def in_wall(
    concentration: Concentration, section: Section, notch: str, depth: Quantity, help: str, work: Working
) -> Concentration:
    """Refuses a cut through the wall, and warns where the wall is thin."""
    if section.bore is None or section.diameter is None:
        return concentration
    diameter, bore = si(section.diameter), si(section.bore)
    wall = (diameter - bore) / 2
    shown = {"notch": notch, "depth": depth, "wall": Q(wall, "m")}
    require(
        si(depth) * _SLACK < wall, "the {notch}, {depth} deep, cuts through the wall of {wall}", help, **shown
    )
    # This weakens the tube even in a check that applies no factor.
    deep = (bore > 0) & (2 * si(depth) > wall * _SLACK)
    work.warn(
        "the {notch}, {depth} deep, takes over half of the wall of {wall}; its factors are for a solid bar",
        help,
        where=deep,
        topic="notch-deep-in-wall",
        **shown,
    )
    return concentration.doubting(
        "the factors of the {notch} are for a solid bar; in a wall of {wall} they may be too low",
        where=np.logical_not(deep) & (2 * bore > diameter * _SLACK),
        topic="notch-in-wall",
        notch=notch,
        wall=shown["wall"],
    )
