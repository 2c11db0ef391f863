"""The arguments of a static check."""

from dataclasses import dataclass, field

from mdsl.calculation.parameters import Parameter
from mdsl.errors import Code, ScriptError
from mdsl.mechanics.stress.worst_point import SIDES, SURFACES
from mdsl.units import kinds
from mdsl.units.registry import Quantity

REQUIRED = Parameter("n", kinds.NUMBER, "factor of safety required", 1, above=0)


STATIC_PARAMETERS = (
    Parameter("at", kinds.ANGLE, "point of the section; the worst if left out", words=(*SIDES, *SURFACES)),
    Parameter("x", kinds.LENGTH, "section; the worst if left out"),
    Parameter("y", kinds.LENGTH, "level of a point, from the centroid; adds Q and the shear flow q"),
    Parameter("z", kinds.LENGTH, "place of that point across its level; the worst if left out"),
    Parameter(
        "shear",
        None,
        "transverse shear as VQ/(Ib), by Saint-Venant, as V/A, or left out; auto is exact for a polygon, "
        "an angle or a section with r, and otherwise beam",
        "auto",
        words=("beam", "exact", "average", "none", "auto"),
    ),
    Parameter("Cm", kinds.NUMBER, "shock factor on bending moment", least=1),
    Parameter("Ct", kinds.NUMBER, "shock factor on torque", least=1),
    Parameter(
        "notch",
        None,
        "whether Kt counts; by default it does, except on a ductile yield strength",
        words=("apply", "ignore"),
    ),
    Parameter(
        "plane", kinds.ANGLE, "adds sn and tn on the plane whose normal is turned this far from x toward y"
    ),
    Parameter("allow", kinds.STRESS, "permissible normal stress, which stands for every strength", above=0),
)


@dataclass(frozen=True, eq=False, kw_only=True)
class StaticOptions:
    """The options of `check` and `principal`. `extra` holds a theory's own arguments."""

    at: str | Quantity | None = None
    x: Quantity | None = None
    y: Quantity | None = None
    z: Quantity | None = None
    shear: str = "auto"
    Cm: Quantity | None = None
    Ct: Quantity | None = None
    notch: str | None = None
    allow: Quantity | None = None
    plane: Quantity | None = None
    extra: dict[str, Quantity] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.z is not None and self.y is None:
            raise ScriptError(
                "z needs y, to name a point", "add y=0 for the centroid's level", code=Code.ARGUMENT
            )
        if self.y is not None and self.at is not None:
            raise ScriptError("a point is named by at or y, not both", code=Code.ARGUMENT)
