"""The arguments that rate a bearing, and those of `check bearings`."""

from mdsl.plugin import FORCE, NUMBER, SPEED, TEXT, TIME, Lookup, Parameter, one_of
from mdsl_elements.bearings.catalogue import TYPES, Bearing, find_model, find_series

# The factor a1 of ISO 281:2007, by reliability.
RELIABILITIES = (0.9, 0.95, 0.96, 0.97, 0.98, 0.99, 0.992, 0.994, 0.996, 0.998, 0.999, 0.9992, 0.9994, 0.9995)
A1 = (1, 0.64, 0.55, 0.47, 0.37, 0.25, 0.22, 0.19, 0.16, 0.12, 0.093, 0.087, 0.080, 0.077)

RATINGS = (
    Lookup("model", TEXT, 'catalogue bearing, such as "6208"', catalogue=Bearing, find=find_model),
    Lookup(
        "series",
        TEXT,
        "catalogue series, such as 60, 62 or 63; the seat picks the bearing",
        catalogue=Bearing,
        find=find_series,
    ),
    Parameter("type", None, "type of a bearing that is rated by hand", words=TYPES),
    Parameter("C", FORCE, "basic dynamic load rating, for a million revolutions", above=0),
    Parameter("C0", FORCE, "basic static load rating", above=0),
    Parameter("f0", NUMBER, "factor for a ball bearing's X and Y table; 12.3 if left out", least=5, most=20),
    Parameter("Y", NUMBER, "factor on thrust: a tapered bearing's, or in place of the ball table", above=0),
    Parameter("e", NUMBER, "Fa/Fr above which thrust counts; from Y if left out", above=0),
)
FORMS = (
    *(one_of("model", "series", name, required=False) for name in ("C0", "f0", "Y", "e")),
    one_of("model", "series", "type C"),
)
LOADS = (
    Parameter("Fr", FORCE, "radial load, to check one bearing with no shaft line"),
    Parameter("Fa", FORCE, "axial load on that bearing"),
)
DUTY = (
    Parameter("speed", SPEED, "speed of the shaft; at 0, only static safety counts", required=True),
    Parameter("time", TIME, "running time required of each case", required=True, least=0),
    Parameter(
        "reliability",
        NUMBER,
        "reliability of each bearing",
        RELIABILITIES[0],
        least=RELIABILITIES[0],
        most=RELIABILITIES[-1] + 1e-12,
    ),
    Parameter("s0", NUMBER, "static safety required", 1, above=0),
)
