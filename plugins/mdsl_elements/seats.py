"""The stretch of shaft under a key or a hub, and the loads that enter the shaft there."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise

import numpy as np

from mdsl.plugin import (
    SAME_SIZE,
    Arguments,
    Condition,
    Context,
    Notch,
    Numbers,
    Part,
    PointLoad,
    Q,
    Quantity,
    Resultants,
    Section,
    Span,
    Working,
    is_step,
    refusal,
    require,
    si,
)


@dataclass(frozen=True)
class Seat:
    """Where a key or fit sits. Each value is a scalar, or has one entry for each row.

    `label` is the command and its name, as "key K1". `start` and `end` are in metres, and None on a plain
    section. `room` is the length between the steps or ends beside it. It is infinite on a shaft with
    no length, and where `start` and `end` have already been held within them.
    """

    label: str
    name: str
    origin: Span | None
    section: Section
    diameter: Quantity
    in_inches: Condition
    room: Numbers
    x: Quantity | None = None
    start: Numbers | None = None
    end: Numbers | None = None

    @property
    def title(self) -> str:
        """How messages name it: "key K1", or "the key"."""
        return self.label if self.name else f"the {self.label}"

    @property
    def ends(self) -> tuple[Quantity, ...]:
        """The start and the end as lengths; none on a plain section."""
        return tuple(Q(each, "m") for each in (self.start, self.end) if each is not None)

    def holds(self, x: Quantity) -> Condition:
        """The rows in which `x` lies within the seat, or at an end of it."""
        return meet((self.start, self.end), (si(x), si(x)))


Stretch = tuple[Numbers | None, Numbers | None]


def meet(one: Stretch, other: Stretch) -> Condition:
    """The rows in which two stretches overlap or touch. One with no ends is the whole shaft."""
    (start, end), (other_start, other_end) = one, other
    if start is None or end is None or other_start is None or other_end is None:
        return np.True_
    slack = SAME_SIZE * np.maximum(np.abs(start), np.abs(end))
    return np.less_equal(other_start, end + slack) & np.greater_equal(other_end, start - slack)


def stretch_of(notch: Notch) -> Stretch:
    if notch.x is None:
        return None, None
    return si(notch.x), si(notch.x if notch.end is None else notch.end)


def seat_for(given: Arguments, context: Context) -> Seat:
    """The seat of `length` about `x`. Refuses one that is off the shaft, across a step, or not round."""
    part, title = context.part, context.label if context.name else f"the {context.label}"
    part.need_section(title)
    if "x" not in given and (part.is_line or len(part.segments) > 1):
        raise refusal(f"on a shaft line or a stepped shaft, {title} needs x, its centre", "add x=")
    x, start, end = given.get("x"), None, None
    if x is not None and part.segments[0].length is not None:
        start, end = _between_steps(part, x, given["length"], title)
    elif x is not None and part.is_line:
        start, end = _within_reach(part, x, given["length"], title)
    centre = Q(0.0 if start is None or end is None else (start + end) / 2, "m")
    section = part.section_at(centre)
    if section.diameter is None:
        raise refusal(f"{title} needs a round seat, and this section's kind is {section.kind.name}")
    place = None if start is None else x
    return Seat(
        context.label,
        context.name,
        context.origin,
        section,
        section.diameter,
        _is_in_inches(part, centre),
        room_at(part, centre) if start is None else np.inf,
        place,
        start,
        end,
    )


def _is_in_inches(part: Part, x: Quantity) -> Condition:
    by_segment = np.array([each.typed_in == "US" for each in part.segments])
    in_inches: Condition = by_segment[part.segment_at(x) if len(set(by_segment)) > 1 else 0]
    return in_inches


def _steps(part: Part) -> list[Condition]:
    """For each boundary between segments, the rows in which the section changes there."""
    sections = [each.section for each in part.segments]
    return [is_step(left, right) if left and right else np.True_ for left, right in pairwise(sections)]


def room_at(part: Part, x: Quantity) -> Numbers:
    """The length between the steps or ends on each side of `x`; infinite on a shaft with no length.

    At a step, it is that of the slimmer side.
    """
    lengths = [np.inf if each.length is None else si(each.length) for each in part.segments]
    # Segments with no step between them share a number.
    stretches = np.cumsum(np.broadcast_arrays(0, *_steps(part)), axis=0)
    index = part.segment_at(x)
    own = np.select([index == each for each in range(len(stretches))], stretches)
    room: Numbers = sum(
        np.where(each == own, length, 0.0) for each, length in zip(stretches, lengths, strict=True)
    )
    return room


def _between_steps(part: Part, x: Quantity, length: Quantity, title: str) -> tuple[Numbers, Numbers]:
    start, end = si(x) - si(length) / 2, si(x) + si(length) / 2
    lengths = [si(each.length) for each in part.segments if each.length is not None]
    *steps, whole = np.cumsum(np.broadcast_arrays(*lengths), axis=0)
    slack = SAME_SIZE * whole
    runs = f"{title} runs from {{start}} to {{end}}"
    help = "x is its centre; move it, or make it no longer than its seat"
    shown = {"start": Q(start, "m"), "end": Q(end, "m")}
    require(
        (start >= -slack) & (end <= whole + slack),
        f"{runs}, off the shaft: that is outside its length of {{whole}}",
        help,
        whole=Q(whole, "m"),
        **shown,
    )
    for step, changes in zip(steps, _steps(part), strict=True):
        require(
            (end <= step + slack) | (start >= step - slack) | np.logical_not(changes),
            f"{runs}, across the step at {{step}}",
            help,
            step=Q(step, "m"),
            **shown,
        )
    # An end that misses a step or the shaft's end only by rounding is put on it.
    for boundary in (0.0, *steps, whole):
        start, end = (np.where(np.abs(each - boundary) <= slack, boundary, each)[()] for each in (start, end))
    return start, end


def _within_reach(part: Part, x: Quantity, length: Quantity, title: str) -> tuple[Numbers, Numbers]:
    """A shaft with no length ends at its last load or support, and a hub that overhangs adds none."""
    marks = [
        *(each.x for each in part.supports),
        *(each.x for each in part.point_loads),
        *(each.x for each in part.notches),
        *(place for each in part.distributed_loads for place in (each.start, each.end)),
    ]
    places = [si(each) for each in marks if each is not None] + ([] if part.supports else [0.0])
    first, last = reduce(np.minimum, places), reduce(np.maximum, places)
    start, end = np.maximum(si(x) - si(length) / 2, first), np.minimum(si(x) + si(length) / 2, last)
    require(
        end - start > SAME_SIZE * (last - first),
        f"{title} at x = {{x}} is off the shaft: it is outside the loads and supports, "
        "which run from {first} to {last}",
        "move it, or give length= on the shaft",
        x=x,
        first=Q(first, "m"),
        last=Q(last, "m"),
    )
    return start, end


def warn_of_shared_places(
    seat: Seat, what: str, stretches: Iterable[Stretch], others: Iterable[Notch], work: Working
) -> None:
    """Warn where any of the `others` meets one of the `stretches`, at which the seat raises the stress."""
    stretches = list(stretches)
    for other in others:
        # The edge of a fit that has no factors has a warning of its own.
        if other.kind and other.kind.fatigue_only and not other.given:
            continue
        line = f" of line {other.origin.line}" if other.origin else ""
        work.warn(
            f"{what} of {seat.title} and the {other.label}{line} share a place: "
            "the worse counts, but they interact",
            "together they raise the stress more; move one, or give their combined factors on a notch",
            where=reduce(np.logical_or, [meet(each, stretch_of(other)) for each in stretches]),
            topic="notches-interact",
        )


def section_loads(part: Part) -> Resultants:
    """The sizes of the loads that hold at every section; of a cycle, its peaks."""
    if part.stress is not None or (part.cycle is not None and part.cycle.of_stresses):
        raise refusal(
            "a key or fit needs loads, and cannot use stresses", "write clear loads, then give load T="
        )
    terms = [part.resultants or Resultants(), *(part.cycle.loads if part.cycle is not None else ())]
    return Resultants(
        P=Q(sum(np.abs(si(each.P)) for each in terms), "N"),
        T=Q(sum(np.abs(si(each.T)) for each in terms), "N*m"),
        Mz=Q(sum(si(each.M) for each in terms), "N*m"),
    )


def _states(part: Part, load: str) -> bool:
    """Whether `load`, "T" or "P", is given for every section, even as zero."""
    if part.cycle is not None and (f"{load}a" in part.cycle or f"{load}m" in part.cycle):
        return True
    return part.resultants is not None and getattr(part.resultants, load) is not getattr(Resultants(), load)


def _applied(part: Part) -> list[PointLoad]:
    """The point loads and the reactions."""
    return [*part.point_loads, *part.beam.reactions] if part.is_line else []


def _spread_within(seat: Seat, part: Part, axis: str) -> list[Numbers]:
    """The force along `axis` that each distributed load puts on the seat."""
    if seat.start is None or seat.end is None:
        return []
    forces = []
    for each in part.distributed_loads:
        (start, end), (first, last) = each.reach(part.beam.start, part.beam.end), each.at_ends(axis)
        low, high = np.clip(seat.start, start, end), np.clip(seat.end, start, end)
        share = ((low + high) / 2 - start) / (end - start)
        forces.append((first + (last - first) * share) * (high - low))
    return forces


def _entering(seat: Seat, part: Part, load: str) -> Numbers:
    """Opposite loads within one seat bear on separate stretches of it, so they do not cancel."""
    within: list[Numbers] = [si(getattr(each, load)) * seat.holds(each.x) for each in _applied(part)]
    if load == "Fx":
        within += _spread_within(seat, part, "x")
    forward, backward = (sum(np.maximum(sign * each, 0) for each in within) for sign in (1, -1))
    larger: Numbers = np.maximum(forward, backward)
    return larger


def torque_on(seat: Seat, part: Part, given: Arguments, work: Working) -> Quantity:
    """The size of the torque that passes between hub and shaft, kept on `work` as T."""
    if "T" in given:
        return work.given("T", abs(given["T"]), "given")
    torque = si(section_loads(part).T) + _entering(seat, part, "T")
    if part.cycle is not None:
        return work.given("T", Q(torque, "N*m"), "peak torque of the cycle")
    note = "torque put on the shaft within its length" if part.is_line else "torque of the section"
    return work.given("T", Q(torque, "N*m"), note)


def thrust_on(seat: Seat, part: Part, given: Arguments, work: Working) -> Quantity:
    """The size of the axial force that passes between hub and shaft, kept on `work` as Fa."""
    if "Fa" in given:
        return work.given("Fa", abs(given["Fa"]), "given")
    return work.given("Fa", Q(si(section_loads(part).P) + _entering(seat, part, "Fx"), "N"), "thrust")


def sideways_on(seat: Seat, part: Part) -> tuple[Numbers, Numbers]:
    """The sizes of the force across the shaft that enters at the seat, and of its moment about the centre."""
    if seat.x is None:
        return 0.0, 0.0
    forces = {axis: sum(_spread_within(seat, part, axis), np.float64(0)) for axis in "yz"}
    moments: dict[str, Numbers] = {"y": 0.0, "z": 0.0}
    for each in _applied(part):
        within, arm = seat.holds(each.x), si(each.x) - si(seat.x)
        forces["y"] = forces["y"] + within * si(each.Fy)
        forces["z"] = forces["z"] + within * si(each.Fz)
        moments["y"] = moments["y"] + within * (si(each.My) - arm * si(each.Fz))
        moments["z"] = moments["z"] + within * (si(each.Mz) + arm * si(each.Fy))
    return np.hypot(forces["y"], forces["z"]), np.hypot(moments["y"], moments["z"])


def warn_of_overhang(seat: Seat, length: Quantity, work: Working) -> None:
    """With no x, nothing has set the length against the ends of the shaft."""
    work.warn(
        f"{seat.title}, {{length}} long, is longer than its seat of {{room}}",
        "all its length is counted; shorten it, or lengthen the seat",
        where=si(length) > seat.room * (1 + SAME_SIZE),
        topic="longer-than-seat",
        length=length,
        room=Q(seat.room, "m"),
    )


def is_driven(seat: Seat, part: Part) -> Condition:
    """The rows in which something is there to put a torque on the seat, though it may be idle just now."""
    driven: Condition = np.bool_(_states(part, "T"))
    for load in part.point_loads:
        drives = load.diameter is not None or load.drives
        driven = driven | (seat.holds(load.x) & (drives | (si(load.T) != 0)))
    for support in part.supports:
        driven = driven | (seat.holds(support.x) & support.fixed)
    if part.is_line and not part.supports:
        driven = driven | seat.holds(Q(0.0, "m"))
    return driven


def is_occupied(seat: Seat, part: Part) -> Condition:
    """The rows in which any load or support stands on the seat."""
    return np.greater(sum(1 * seat.holds(each.x) for each in _applied(part)), 0)
