"""A bearing's ratings, from a model, from a series and its seat, or as the script gives them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mdsl.plugin import Arguments, Indices, Q, Quantity, Working, listing, refusal, require, si
from mdsl_elements.bearings.catalogue import Bearing, Series, fault_in_factors

# The factor on the radial load, where thrust counts.
RADIAL_FACTOR = {"ball": 0.56, "tapered": 0.4}

# With this f0, the X and Y table is the textbooks' one in Fa/C0.
_USUAL_F0 = 12.3
# A seat fits from this share under the bore, which allows for a metric size typed in inches,
# to this share over it, which allows for an interference.
_UNDER_BORE, _OVER_BORE = 1e-5, 1e-3


@dataclass(frozen=True, kw_only=True)
class Rating:
    """What a bearing's life rests on. Each quantity is a scalar, or has one entry for each row.

    A ball bearing with no `Y` takes it, and `e`, from the table. `models` are the catalogue bearings that the
    rows use, and `sizes` their d, D and B; both are empty for one that is rated by hand.
    """

    type: str
    C: Quantity
    C0: Quantity | None
    f0: Quantity
    Y: Quantity | None
    e: Quantity | None
    models: tuple[Bearing, ...]
    sizes: dict[str, Quantity]

    @property
    def designation(self) -> str:
        if len(self.models) > 1:
            return f"{self.models[0].name} to {self.models[-1].name}"
        return self.models[0].name if self.models else self.type

    @property
    def rated_by(self) -> str:
        return listing(dict.fromkeys(each.maker for each in self.models)) or "given"


def rated_by_hand(given: Arguments) -> Rating:
    kind = given["type"]
    if fault := fault_in_factors(kind, [name for name in ("f0", "Y", "e") if name in given]):
        help = "type=roller is cylindrical, and takes no thrust; for a tapered one, write type=tapered"
        raise refusal(fault, help if kind == "roller" else "")
    factor = given.get("Y")
    return Rating(
        type=kind,
        C=given["C"],
        C0=given.get("C0"),
        f0=given.get("f0", Q(_USUAL_F0)),
        Y=factor,
        e=None if factor is None else given.get("e", usual_e(kind, factor)),
        models=(),
        sizes={},
    )


def usual_e(type: str, factor: Quantity) -> Quantity:
    """The Fa/Fr at which X Fr + Y Fa equals Fr."""
    return Q((1 - RADIAL_FACTOR[type]) / si(factor))


def rated_as(model: Bearing) -> Rating:
    return _from_catalogue([model], np.zeros((), dtype=np.intp))


def require_fit(model: Bearing, seat: Quantity) -> None:
    excess = si(seat) / si(model.d) - 1
    require(
        (excess >= -_UNDER_BORE) & (excess <= _OVER_BORE),
        "the {name} has a bore of {bore}, and does not fit its seat of {seat}",
        "a model fixes its seat at {bore}; to let the seat vary, write series=, which picks the bearing",
        name=model.name,
        bore=model.d,
        seat=seat,
    )


def rated_from_series(series: Series, seat: Quantity, work: Working) -> Rating:
    """In each row, the bearing with the largest bore that is not above the seat."""
    bores = np.array([si(each.d) for each in series.bearings])
    chosen = np.searchsorted(bores * (1 - _UNDER_BORE), si(seat), side="right") - 1
    require(
        chosen >= 0,
        "the seat of {seat} is below the least bore of series {series}, {least}",
        "use a larger seat, or give the ratings with type=, C= and C0=",
        seat=seat,
        series=series.name,
        least=series.bearings[0].d,
    )
    rating = _from_catalogue(series.bearings, chosen)
    work.warn(
        "series {series} has no bore for the seat of {seat}, so the ratings are those of the {bore} bore",
        "make the seat a bore of the series, as solve round=bearing does; or give type=, C= and C0=",
        where=si(seat) > bores[chosen] * (1 + _OVER_BORE),
        topic="no-bore-for-seat",
        series=series.name,
        seat=seat,
        bore=rating.sizes["d"],
    )
    return rating


def _from_catalogue(bearings: Sequence[Bearing], chosen: Indices) -> Rating:
    """`chosen` is the index of each row's bearing."""

    def column(name: str, units: str) -> Quantity:
        return Q(np.array([si(getattr(each, name)) for each in bearings])[chosen], units)

    kind, factor, limit = bearings[0].type, None, None
    if bearings[0].Y is not None:
        factor = Q(np.array([each.Y for each in bearings], dtype=float)[chosen])
        listed = np.array([each.e or 0.0 for each in bearings])[chosen]
        limit = Q(np.where(listed > 0, listed, si(usual_e(kind, factor)))[()])
    return Rating(
        type=kind,
        C=column("C", "N"),
        C0=column("C0", "N"),
        f0=Q(np.array([each.f0 or _USUAL_F0 for each in bearings])[chosen]),
        Y=factor,
        e=limit,
        models=tuple(bearings[int(index)] for index in np.flatnonzero(np.bincount(np.ravel(chosen)))),
        sizes={name: column(name, "m") for name in ("d", "D", "B")},
    )
