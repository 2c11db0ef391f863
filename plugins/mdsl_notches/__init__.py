"""Stress concentration factors by shape."""

from dataclasses import replace

from mdsl.plugin import NotchType, hookimpl
from mdsl_notches.estimates import KEYSEAT, RING_GROOVE
from mdsl_notches.fillets import GROOVE, SHOULDER
from mdsl_notches.holes import HOLE

# How a report typesets the symbols in these notches' steps, and what it says they stand for.
_SYMBOLS = {"Kfit": "K_fit", "KNorton": "K_Norton"}
_MEANINGS = {
    "D": "larger size",
    "d": "smaller size",
    "r": "root radius",
    "y": "depth over root radius",
    "x": "relative depth",
    "Kleast": "least value that the factor may take",
    **{f"C{number}": "coefficient of the fit" for number in "1234"},
}


@hookimpl
def mdsl_notches() -> list[NotchType]:
    notches = [SHOULDER, GROOVE, HOLE, KEYSEAT, RING_GROOVE]
    return [replace(each, symbols=_SYMBOLS, meanings=_MEANINGS) for each in notches]
