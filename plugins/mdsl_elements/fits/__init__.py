"""Interference fits."""

from mdsl.plugin import (
    FORCE,
    LENGTH,
    MOMENT,
    NUMBER,
    PART_MEANINGS,
    STRESS,
    TEXT,
    Command,
    Criterion,
    Parameter,
    one_of,
)
from mdsl_elements.fits.check import DOUBTS as DOUBTS
from mdsl_elements.fits.check import assess
from mdsl_elements.fits.fit import place

FIT = Command(
    name="fit",
    place=place,
    parameters=(
        Parameter("x", LENGTH, "place of its centre; not needed on a plain section"),
        Parameter("length", LENGTH, "length of the joint", required=True, above=0),
        Parameter("D", LENGTH, "outside diameter of the hub", required=True, above=0),
        Parameter("mu", NUMBER, "coefficient of friction", required=True, above=0, most=1),
        Parameter(
            "interference", LENGTH, "on the diameter; one value, or [least, largest]", least=0, many=True
        ),
        Parameter("class", TEXT, 'hole-basis fit of ISO 286, such as "H7/s6"'),
        Parameter("E", STRESS, "modulus of the hub; the shaft's if left out", above=0),
        Parameter("nu", NUMBER, "Poisson's ratio of the hub; the shaft's if left out", above=-1, most=0.5),
        Parameter("Sy", STRESS, "yield strength of the hub; the shaft's if left out", above=0),
        Parameter("Kf", NUMBER, "fatigue factor at both edges, for bending and axial load", least=1),
        Parameter("Kfs", NUMBER, "fatigue factor at both edges, for torsion", least=1),
        Parameter("T", MOMENT, "torque that it carries; that put on the shaft within its length if left out"),
        Parameter("Fa", FORCE, "thrust that it carries; that put on the shaft within its length if left out"),
    ),
    forms=(one_of("interference", "class"),),
    help="A hub that is pressed or shrunk onto the shaft.",
    example=(
        "material E=207GPa, nu=0.3, Sy=600MPa; shaft d=40mm; load T=100Nm; "
        'fit length=40mm, D=80mm, class="H7/s6", mu=0.12; check fits'
    ),
)
FITS = Criterion(
    name="fits",
    assess=assess,
    formula="n = mu*pmin*pi*d*length/sqrt(Fa^2 + (2*T/d)^2)",
    help=(
        "Slip of each fit at its least interference, and yield at its largest; n_yield must reach 1. "
        "Fields, of the weakest fit and by a fit's name: "
        "n n_slip n_yield pmin pmax capacity axial_capacity hoop least largest T Fa d x."
    ),
    example=FIT.example,
    meanings={
        **PART_MEANINGS,
        "D": "outside diameter of the hub",
        "L": "length of the fit",
        "mu": "coefficient of friction",
        "Sy_hub": "yield strength of the hub",
    },
    symbols={"hoop": "sigma_t", "s_hub": "sigma'_hub", "s_shaft": "sigma'_shaft"},
)
