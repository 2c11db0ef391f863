"""The hole-basis fits of ISO 286. Tolerances are in µm, and a range of sizes includes its upper end."""

import re
from typing import NamedTuple

import numpy as np

from mdsl.plugin import SAME_SIZE, Floats, Q, Quantity, listing, refusal, require, si

SOURCE = "Limits and fits: ISO 286"
# The upper ends of the ranges, in mm. The shafts r, s and u have finer ones.
_UP_TO = (3, 6, 10, 18, 30, 50, 80, 120, 180, 250)
_FINER_UP_TO = (3, 6, 10, 18, 24, 30, 40, 50, 65, 80, 100, 120, 140, 160, 180, 200, 225, 250)
_GRADES = {
    5: (4, 5, 6, 8, 9, 11, 13, 15, 18, 20),
    6: (6, 8, 9, 11, 13, 16, 19, 22, 25, 29),
    7: (10, 12, 15, 18, 21, 25, 30, 35, 40, 46),
    8: (14, 18, 22, 27, 33, 39, 46, 54, 63, 72),
    9: (25, 30, 36, 43, 52, 62, 74, 87, 100, 115),
    10: (40, 48, 58, 70, 84, 100, 120, 140, 160, 185),
    11: (60, 75, 90, 110, 130, 160, 190, 220, 250, 290),
}
# The upper deviation es of the shafts g and h.
_UPPER = {
    "g": (-2, -4, -5, -6, -7, -9, -10, -12, -14, -15),
    "h": (0, 0, 0, 0, 0, 0, 0, 0, 0, 0),
}
# The lower deviation ei of the others.
_LOWER = {
    "k": (0, 1, 1, 1, 2, 2, 2, 3, 3, 4),
    "m": (2, 4, 6, 7, 8, 9, 11, 13, 15, 17),
    "n": (4, 8, 10, 12, 15, 17, 20, 23, 27, 31),
    "p": (6, 12, 15, 18, 22, 26, 32, 37, 43, 50),
    "r": (10, 15, 19, 23, 28, 28, 34, 34, 41, 43, 51, 54, 63, 65, 68, 77, 80, 84),
    "s": (14, 19, 23, 28, 35, 35, 43, 43, 53, 59, 71, 79, 92, 100, 108, 122, 130, 140),
    "u": (18, 23, 28, 33, 41, 48, 60, 70, 87, 102, 124, 144, 170, 190, 210, 236, 258, 284),
}
# In a coarser grade, a shaft k has no lower deviation.
_COARSEST_OFFSET_K = 7


class Deviations(NamedTuple):
    """From the nominal size: the hole's upper one, and the shaft's lower and upper. The hole's lower is 0."""

    ES: Quantity
    ei: Quantity
    es: Quantity


class FitClass(NamedTuple):
    hole_grade: int
    shaft: str
    shaft_grade: int

    def __str__(self) -> str:
        return f"H{self.hole_grade}/{self.shaft}{self.shaft_grade}"

    def deviations(self, diameter: Quantity) -> Deviations:
        """Refuses a diameter beyond the tables."""
        size = si(diameter) * 1000 * (1 - SAME_SIZE)
        require(
            size <= _UP_TO[-1],
            "the seat's d = {d} is outside the tables of ISO 286 that mdsl has, which end at {most}",
            "give interference=[least, largest] in place of class",
            d=diameter,
            most=Q(_UP_TO[-1], "mm"),
        )
        width = _at(size, _GRADES[self.shaft_grade])
        if self.shaft in _UPPER:
            lower = _at(size, _UPPER[self.shaft]) - width
        elif self.shaft == "k" and self.shaft_grade > _COARSEST_OFFSET_K:
            lower = 0 * width
        else:
            lower = _at(size, _LOWER[self.shaft])
        hole = _at(size, _GRADES[self.hole_grade])
        return Deviations(*(Q(each / 1e6, "m") for each in (hole, lower, lower + width)))


def _at(size: Floats, row: tuple[int, ...]) -> Floats:
    up_to = _UP_TO if len(row) == len(_UP_TO) else _FINER_UP_TO
    return np.array(row, float)[np.searchsorted(up_to, size)]


def fit_class(text: str) -> FitClass:
    """The class that a text such as "H7/s6" names. Refuses one that the tables do not have."""
    shafts = [*_UPPER, *_LOWER]
    if match := re.fullmatch(r"\s*H([0-9]{1,2})\s*[/-]?\s*([a-z]+)([0-9]{1,2})\s*", text):
        named = FitClass(int(match[1]), match[2], int(match[3]))
        if named.shaft in shafts and {named.hole_grade, named.shaft_grade} <= _GRADES.keys():
            return named
    raise refusal(
        "unknown class of fit {text}",
        f'write it as "H7/s6": a hole H and a shaft {listing(shafts, "or")}, in grades {min(_GRADES)} to '
        f"{max(_GRADES)}; for another, give interference=[least, largest]",
        text=text[:40],
    )
