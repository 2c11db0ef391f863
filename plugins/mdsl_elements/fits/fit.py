"""The `fit` command: a hub that is pressed or shrunk on, and the stress raisers at its edges."""

from dataclasses import dataclass
from typing import Any

from mdsl.plugin import (
    SAME_SIZE,
    Arguments,
    Concentration,
    Context,
    Notch,
    NotchType,
    Q,
    Section,
    Working,
    refusal,
    require,
    si,
)
from mdsl_elements.fits.classes import FitClass, fit_class
from mdsl_elements.seats import Seat, seat_for, stretch_of, warn_of_shared_places

# The theoretical factors whose loads each fatigue factor acts on.
_STANDS_FOR = {"Kf": ("Kt", "Kta"), "Kfs": ("Kts",)}


@dataclass(frozen=True)
class Fit:
    """`iso_class` is None where the interference is given."""

    seat: Seat
    given: dict[str, Any]
    iso_class: FitClass | None


def place(given: Arguments, context: Context) -> list[Fit | Notch]:
    iso_class = fit_class(given["class"]) if "class" in given else None
    seat = seat_for(given, context)
    require(
        si(given["D"]) > si(seat.diameter) * (1 + SAME_SIZE),
        "the hub's D = {D} must be larger than its seat's d = {d}",
        "D is the outside diameter of the hub",
        D=given["D"],
        d=seat.diameter,
    )
    if "interference" in given:
        if not 1 <= len(given["interference"]) <= 2:
            raise refusal("interference takes one value, or two: [least, largest]")
        least, largest = given["interference"][0], given["interference"][-1]
        require(si(least) <= si(largest), "the least interference must come first: [least, largest]")
    factors = {name: given[name] for name in _STANDS_FOR if name in given}
    size: dict[str, Any] = {"seat": seat.section, "title": seat.title, "factors": tuple(factors)}
    edges = [Notch(_EDGE, size, factors, x, seat.origin) for x in seat.ends or (None,)]
    if factors:
        warn_of_shared_places(seat, "the edge", map(stretch_of, edges), context.part.notches, context.work)
    return [Fit(seat, dict(given), iso_class), *edges]


def _edge(size: Arguments, section: Section, larger: Section | None, work: Working) -> Concentration:
    """Fretting has no Kt. An edge at a step acts on the fit's own seat, though the other side be slimmer."""
    missing = [name for name in _STANDS_FOR if name not in size["factors"]]
    return Concentration(Kt=Q(1.0), Kts=Q(1.0), Kta=Q(1.0), section=size["seat"]).doubting(
        f"{size['title']} has no {' or '.join(missing)}, so fatigue at its edges takes a factor of 1",
        f"give {', '.join(f'{name}=' for name in missing)} on the fit: its edges raise the stress",
        where=bool(missing),
        topic="factor-missing",
        factors=[each for name in missing for each in _STANDS_FOR[name]],
    )


_EDGE = NotchType(
    name="edge of the fit",
    help="The edge of a hub.",
    concentration=_edge,
    covers_step=False,
    fatigue_only=True,
)
