"""The finishes, rules and lines that a fatigue check can name, for its declaration and its code alike."""

from typing import NamedTuple

# a and b in ka = a Sut^b with Sut in MPa, for the 9th and the 11th edition. Smoothest first.
SURFACE = {
    "ground": ((1.58, -0.085), (1.38, -0.067)),
    "machined": ((4.51, -0.265), (3.04, -0.217)),
    "hotrolled": ((57.7, -0.718), (38.6, -0.650)),
    "forged": ((272, -0.995), (54.9, -0.758)),
}
FACTOR_MEANINGS = {"ka": "surface", "kb": "size", "kc": "load", "kd": "temperature", "ke": "reliability"}
# How the S-N line may go on below the endurance limit.
RULES = ("haibach", "original", "elementary")
# The S-N line holds from this many cycles on.
SHORTEST_LIFE = 1e3


class Line(NamedTuple):
    """`usage` is 1/n. `room` is the share of the fatigue strength that the mean stress leaves."""

    title: str
    against: str
    usage: str
    room: str


LINES = {
    "goodman": Line("Goodman", "Sut", "alternating/Sf + mean/Sut", "1 - mean/Sut"),
    "gerber": Line(
        "Gerber", "Sut", "(alternating/Sf + sqrt((alternating/Sf)^2 + (2*mean/Sut)^2))/2", "1 - (mean/Sut)^2"
    ),
    "asme": Line(
        "ASME elliptic", "Sy", "sqrt((alternating/Sf)^2 + (mean/Sy)^2)", "sqrt(max(1 - (mean/Sy)^2, 0))"
    ),
    "soderberg": Line("Soderberg", "Sy", "alternating/Sf + mean/Sy", "1 - mean/Sy"),
}
