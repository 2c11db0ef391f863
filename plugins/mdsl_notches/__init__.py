"""Stress concentration factors by shape."""

from mdsl.plugin import NotchType, hookimpl
from mdsl_notches.estimates import KEYSEAT, RING_GROOVE
from mdsl_notches.fillets import GROOVE, SHOULDER
from mdsl_notches.holes import HOLE


@hookimpl
def mdsl_notches() -> list[NotchType]:
    return [SHOULDER, GROOVE, HOLE, KEYSEAT, RING_GROOVE]
