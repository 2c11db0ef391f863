"""Rolling bearings: their ratings, life and static safety.

A company's plugin adds its own by returning `read_bearings(path)` from the hook `mdsl_entries`.
"""

from mdsl.plugin import PART_MEANINGS, Criterion, Extension
from mdsl_elements.bearings.catalogue import BUILT_IN_CATALOGUE, Bearing, read_bearings
from mdsl_elements.bearings.check import assess_duty, needs_part
from mdsl_elements.bearings.mounting import place
from mdsl_elements.bearings.parameters import DUTY, FORMS, LOADS, RATINGS

__all__ = ["BEARINGS", "BUILT_IN_CATALOGUE", "RATED_BEARING", "Bearing", "read_bearings"]

RATED_BEARING = Extension(
    name="bearing",
    help="A rolling bearing's ratings, for check bearings.",
    parameters=RATINGS,
    forms=FORMS,
    place=place,
    example=(
        "shaft d=40mm; bearing B x=0, series=62; bearing A x=400mm, type=ball, C=29kN, C0=18kN, thrust=yes; "
        "force Fx=1kN, Fy=-4kN, x=150mm; check bearings speed=900rpm, time=5000hr"
    ),
)
BEARINGS = Criterion(
    name="bearings",
    title="rolling bearings",
    help=(
        "The life (ISO 281) and static safety (ISO 76) of each rated bearing, over all cases together. "
        "With Fr or Fa and a rating, one bearing alone. Fields: n life s0 time, "
        "and for each bearing Fr Fa P P0 C C0 life n s0."
    ),
    formula="n = (life/time)^(1/p), life = a1*(C/P)^p million revolutions, s0 = C0/P0",
    parameters=(*DUTY, *LOADS, *RATINGS),
    assess_duty=assess_duty,
    needs_part=needs_part,
    meanings={
        **PART_MEANINGS,
        "Fr": "radial load",
        "Fa": "axial load",
        "Y": "axial load factor",
        "f0": "the bearing's calculation factor",
        "S_other": "thrust that the other bearing induces",
        "Ka": "outside thrust toward this bearing",
    },
    symbols={"a1": "a_1", "s0": "s_0", "f0": "f_0"},
    example="check bearings type=ball, C=29.1kN, C0=17.9kN, Fr=2500N, Fa=1000N, speed=900rpm, time=10000hr",
)
