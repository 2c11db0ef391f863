"""Stress concentration factors by shape."""

from dataclasses import replace

from mdsl.plugin import NotchType, hookimpl
from mdsl_notches.estimates import KEYSEAT, RING_GROOVE
from mdsl_notches.fillets import GROOVE, SHOULDER
from mdsl_notches.holes import HOLE
from mdsl_notches.symbols import MEANINGS, SYMBOLS


@hookimpl
def mdsl_notches() -> list[NotchType]:
    notches = [SHOULDER, GROOVE, HOLE, KEYSEAT, RING_GROOVE]
    return [replace(each, symbols=SYMBOLS, meanings=MEANINGS) for each in notches]
