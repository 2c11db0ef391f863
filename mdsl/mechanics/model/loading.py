"""One load case, apart from the structure that bears it."""

from dataclasses import dataclass

from mdsl.mechanics.model.cycle import Cycle
from mdsl.mechanics.model.loads import DistributedLoad, PointLoad, Pressure, Resultants
from mdsl.mechanics.stress.tensor import Stress


@dataclass(frozen=True, kw_only=True)
class Loading:
    """All that acts on a part at once. `Part.loading` gives it, and `Part.under` puts it on a part.

    `resultants` hold at every section. `stress` is that at one point, in place of loads.
    Each value is a scalar, or has one entry for each row.
    """

    resultants: Resultants | None = None
    point_loads: tuple[PointLoad, ...] = ()
    distributed_loads: tuple[DistributedLoad, ...] = ()
    pressure: Pressure | None = None
    stress: Stress | None = None
    cycle: Cycle | None = None
