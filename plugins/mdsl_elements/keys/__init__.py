"""Parallel keys."""

from mdsl.plugin import LENGTH, MOMENT, PART_MEANINGS, STRESS, Command, Criterion, Parameter, one_of
from mdsl_elements.keys.check import DOUBTS as DOUBTS
from mdsl_elements.keys.check import assess
from mdsl_elements.keys.key import place

KEY = Command(
    name="key",
    place=place,
    parameters=(
        Parameter("x", LENGTH, "place of its centre; not needed on a plain section"),
        Parameter("length", LENGTH, "length that bears", required=True, above=0),
        Parameter("Sy", STRESS, "yield strength of the key; the shaft's if left out", above=0),
        Parameter("b", LENGTH, "width; the standard's for the seat if left out", above=0),
        Parameter("h", LENGTH, "height, with b", above=0),
        Parameter("T", MOMENT, "torque that it carries; that put on the shaft within its length if left out"),
    ),
    forms=(one_of("b h", required=False),),
    help=(
        "A parallel key, with a keyseat along all its length. Its size is that of DIN 6885, or of ANSI B17.1 "
        "if the seat was typed in inches."
    ),
    example="material Sy=450MPa; shaft d=40mm; load T=300Nm; key length=50mm, Sy=370MPa; check keys",
)
KEYS = Criterion(
    name="keys",
    assess=assess,
    formula="n = min(Sy/(sqrt(3)*shear), min(Sy, Sy_shaft)/crushing)",
    help=(
        "Shear and crushing of each key. Fields, of the weakest key and by a key's name: "
        "n shear crushing n_shear n_crushing T b h length d x."
    ),
    example=KEY.example,
    meanings=PART_MEANINGS | {"S_shaft": "stress at which the shaft is crushed"},
)
