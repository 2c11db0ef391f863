"""Column buckling by Euler, Johnson or Rankine-Gordon, and a watch for parts that would buckle first."""

from collections.abc import Iterator
from functools import reduce
from typing import NamedTuple

import numpy as np

from mdsl.plugin import (
    LENGTH,
    NUMBER,
    Arguments,
    Assessment,
    Condition,
    Criterion,
    CriticalSectionSearch,
    Doubt,
    Estimate,
    Floats,
    Numbers,
    Parameter,
    Part,
    Q,
    Quantity,
    Station,
    Text,
    Verdict,
    Working,
    column_inertia,
    column_length,
    has_only_resultants,
    is_zero,
    largest_compression,
    refusal,
    si,
    twisting_load,
    unless_missing,
)

_ENDS = {"pinned": 1.0, "cantilever": 0.25, "fixedpinned": 2.046, "fixed": 4.0}
# With no E, the watch takes steel's: what buckles in steel buckles in most other materials.
_STEEL = Q(207, "GPa")
# Johnson's load is always a little under the yield load, which is no cause for a warning.
_CLEARLY_FIRST = 0.9
# Stands in for a compression of zero in a divisor, in newtons.
_NO_LOAD = 1e-100
_EULER = "C*pi^2*E*A/slenderness^2"


class _Column(NamedTuple):
    """A column as it was checked. `constant` is that of its ends."""

    length: Quantity
    constant: Quantity | float
    slenderness: Quantity


def _largest_moment(part: Part) -> Floats:
    def size(station: Station) -> Floats:
        return si(station.loads.M)

    stations = CriticalSectionSearch(part.without_notches(), Working()).worst(size, convex=True)
    if len(stations) == 1:
        return size(stations[0])
    whole = np.empty(part.rows or 1)
    for station in stations:
        whole[station.rows] = size(station)
    return whole


def _effective_length(part: Part) -> Quantity:
    """The longest span as a pinned column, lengthened by twice each overhang: on the safe side."""
    beam = part.beam
    x = np.sort(np.broadcast_arrays(*(si(each.x) for each in beam.supports)), axis=0)
    overhangs = x[0] - si(beam.start) + si(beam.end) - x[-1]
    return Q(np.diff(x, axis=0).max(axis=0, initial=0) + 2 * overhangs, "m")


def _least(part: Part, name: str) -> Floats:
    """The least value that a property has among the sections."""
    return reduce(np.minimum, (si(getattr(each.section, name)) for each in part.segments))


def _inertia(part: Part, axis: str | None, work: Working) -> Quantity:
    if axis is not None:
        return work.given("I", Q(_least(part, f"I{axis}"), "m^4"), f"about the {axis} axis")
    if all(is_zero(each.section.Iyz) for each in part.segments if each.section):
        least = np.minimum(_least(part, "Iy"), _least(part, "Iz"))
    elif len(part.segments) == 1:
        formula = "(Iy + Iz)/2 - sqrt(((Iy - Iz)/2)^2 + Iyz^2)"
        return work.scope(part.segments[0].section).step("I", formula, "about the least principal axis")
    else:
        least = _least(part, "I2")
    return work.given("I", Q(least, "m^4"), "about the weakest axis")


def _slender(part: Part, length: Quantity, constant: Quantity | float, work: Working) -> Quantity:
    """L/k, with I already on `work`."""
    work.given("A", Q(_least(part, "A"), "m^2"), "least area" if len(part.segments) > 1 else "area")
    work.given("L", length, "length of the column")
    work.given("C", constant, "end constant")
    work.step("k", "sqrt(I/A)", "radius of gyration")
    return work.step("slenderness", "L/k")


def _euler_or_johnson(part: Part, modulus: Quantity, slenderness: Quantity, work: Working) -> Quantity:
    work.given("E", modulus, "modulus of elasticity")
    long: Condition = True
    if (strength := part.material.get("Syc")) is not None:
        work.given("Sy", strength, "yield strength in compression")
        transition = work.step("transition", "sqrt(2*pi^2*C*E/Sy)", "Euler above this, Johnson below")
        long = si(slenderness) >= si(transition)
    johnson = "A*(Sy - (Sy*slenderness/(2*pi))^2/(C*E))"
    return work.either("Pcr", long, _EULER, johnson, "Euler" if np.all(long) else "Johnson")


def _gordon(part: Part, given: Arguments, work: Working) -> Quantity:
    material = part.material
    yielding, crushing = material.get("Syc"), material.get("Suc")
    if yielding is not None:
        work.given("Sc", yielding, "yield strength in compression")
    elif crushing is not None:
        work.given("Sc", crushing, "ultimate strength in compression")
    else:
        raise refusal("method=gordon needs the strength in compression", "give Sy=, Syc= or Suc=")
    if "a" in given:
        work.given("a", given["a"], "Rankine's constant, for pinned ends")
    elif (modulus := material.get("E")) is not None:
        work.given("E", modulus, "modulus of elasticity")
        work.step("a", "Sc/(pi^2*E)", "Rankine's constant, from Euler's load")
    else:
        raise refusal(
            "method=gordon needs a, Rankine's constant, or E", "add a=, such as 1/7500 for mild steel"
        )
    return work.step("Pcr", "Sc*A/(1 + a*slenderness^2/C)", "Rankine-Gordon")


def _critical_load(
    part: Part, given: Arguments, length: Quantity, constant: Quantity | float, work: Working
) -> dict[str, Quantity]:
    work = work.scope()
    work.let(I=_inertia(part, given.get("axis"), work))
    slenderness = _slender(part, length, constant, work)
    if given["method"] == "gordon":
        load = _gordon(part, given, work)
    elif "a" in given:
        raise refusal("a is Rankine's constant, which only method=gordon uses", "add method=gordon")
    else:
        load = _euler_or_johnson(part, part.material.need("E", "buckling"), slenderness, work)
    return {"Pcr": load, "slenderness": slenderness}


def _compression(part: Part) -> Floats:
    return np.maximum(si(largest_compression(part)), _NO_LOAD)


def _column(part: Part, given: Arguments, work: Working) -> tuple[Quantity, Quantity | float]:
    """The length and the end constant."""
    if "ends" in given and "C" in given:
        raise refusal("buckling takes ends or C, not both")
    if "ends" in given or "C" in given:
        constant = given["C"] if "C" in given else _ENDS[given["ends"]]
        if "length" not in given and not part.has_extent:
            raise refusal("buckling needs length, the length of the column", "add length=")
        return given["length"] if "length" in given else part.beam.end - part.beam.start, constant
    if "length" in given or not part.supports:
        raise refusal("buckling needs to know how the ends are held", f"add ends={'|'.join(_ENDS)}, or C=")
    work.assume("the column is the longest span, pinned, plus twice each overhang")
    return _effective_length(part), 1.0


def _assess(part: Part, given: Arguments, work: Working) -> Verdict:
    part.need_section("buckling")
    part.need_loads("buckling")
    length, constant = _column(part, given, work)
    work.heading("Buckling")
    fields = _critical_load(part, given, length, constant, work)
    load = work.given("P", largest_compression(part), "largest compression")
    work.assume("a straight column under a central load; local and torsional buckling are left out")
    if len(part.segments) > 1:
        work.assume("the whole column is taken to have its weakest section")
    if part.material.get("Syc") is None and given["method"] != "gordon":
        work.warn(
            "with no Sy, Euler's formula is used, which is unsafe for a short column",
            "give Sy=",
            topic="euler-without-yield",
        )
    work.warn(
        "the part has no axial compression, so it cannot buckle as a column",
        "compression is a negative P",
        where=si(load) == 0,
        topic="no-compression",
    )
    bent = (si(load) > 0) & (_largest_moment(part) > 0)
    work.warn_of_omission(
        "the column also carries bending, which lowers its capacity and is not in this n",
        where=bent,
        topic="column-with-bending",
    )
    where = None if part.rows else Text("a column {length} long, C = {C}", {"length": length, "C": constant})
    notched = any(not (each.kind and each.kind.fatigue_only) for each in part.notches)
    work.warn_of_omission(
        "notches are left out of buckling: check their net section for strength too",
        where=notched,
        topic="notches-in-buckling",
    )
    n = work.step("n", "Pcr/P", "factor of safety", **fields)
    _watch_shell(part, n, given["n"], work)
    if "axis" in given:
        work.assume(f"the column is held so that it can bend only about {given['axis']}")
    column = _Column(length, constant, fields["slenderness"])
    return Verdict(n, {**fields, "P": -load}, ("P", "Pcr", "slenderness"), where, details=column)


def _warn_if_first(
    mode: str,
    factor: Floats,
    help: str,
    part: Part,
    n: Quantity,
    required: Quantity,
    work: Working,
    asks_for_check: str = "",
) -> None:
    first = (factor < _CLEARLY_FIRST * si(n)) | (factor < np.minimum(si(required), si(n)))
    work.warn_of_omission(
        f"this part would buckle first: {mode} buckling gives n = {{n}}{_even_in_steel(part)}",
        help,
        where=first,
        n=factor,
        topic=f"{mode}-buckles-first",
        asks_for_check=asks_for_check,
    )


def _even_in_steel(part: Part) -> str:
    return ", even in steel" if part.material.get("E") is None else ""


def _modulus(part: Part) -> Quantity:
    known = part.material.get("E")
    return _STEEL if known is None else known


def _watch_shell(part: Part, n: Quantity, required: Quantity, work: Working) -> None:
    if part.pressure is None:
        return
    crush = si(part.pressure.outside) - si(part.pressure.inside)
    for section in (each.section for each in part.segments if each.section):
        if section.diameter is None or section.bore is None:
            continue
        outer, bore = si(section.diameter), si(section.bore)
        # A long tube, with Poisson's ratio 0.3.
        collapse = 2.2 * si(_modulus(part)) * ((outer - bore) / (outer + bore)) ** 3
        help = "that is for a long tube; use a pressure vessel code"
        _warn_if_first("shell", np.where(crush > 0, collapse / crush, np.inf), help, part, n, required, work)


def _watch(part: Part, n: Quantity, required: Quantity, work: Working) -> None:
    _watch_shell(part, n, required, work)
    if not (part.has_extent and part.segments) or is_zero(largest_compression(part)):
        return
    factor = _factor_about_either_axis(part, work) + np.zeros(np.shape(si(n)))
    held = "between its supports" if part.supports else "as a cantilever"
    rival = n
    if has_only_resultants(part):
        held = "with pinned ends"
        # The ends are a guess, so a column that has the margin asked for gets no warning.
        rival = Q(np.where(si(required) > 1, np.minimum(si(n), si(required)), si(n)), "")
    help = f"that is {held}; use check buckling"
    _warn_if_first("column", factor, help, part, rival, required, work, asks_for_check="buckling")


def _factor_about_either_axis(part: Part, work: Working) -> Numbers:
    factor: Numbers = np.inf
    for axis in "yz":
        with unless_missing(f"buckling about {axis}", work):
            factor = np.minimum(factor, _factor_as_supported(part, axis))
    return factor


def _factor_as_supported(part: Part, axes: str = "yz") -> Floats:
    load, length = si(largest_compression(part)), column_length(part)
    inertia = reduce(np.minimum, (column_inertia(part, f"I{axis}") for axis in axes))
    work = Working().scope(I=Q(inertia, "m^4"))
    capacity = si(_euler_or_johnson(part, _modulus(part), _slender(part, length, 1.0, work), work))
    return np.where((load > 0) & (si(length) > 0), capacity / load, np.inf)


def _as_supported(check: Assessment) -> Iterator[Estimate]:
    """The ends or length that were given may describe a stiffer column than the supports make."""
    if check.part.supports and check.arguments.keys() & {"ends", "C", "length"}:
        yield Estimate(_factor_as_supported(check.part, check.arguments.get("axis", "yz")))


def _about_weakest_axis(check: Assessment) -> Iterator[Estimate]:
    if "axis" in check.arguments:
        free = {name: value for name, value in check.arguments.items() if name != "axis"}
        length, constant, _ = check.details
        load = _critical_load(check.part, free, length, constant, Working())["Pcr"]
        yield Estimate(si(load) / _compression(check.part), ", at the same length and ends")


def _by_euler(check: Assessment) -> Iterator[Estimate]:
    """Rankine's constant is empirical, and too small a one gives more than the elastic load."""
    part, (_, constant, slenderness) = check.part, check.details
    if check.arguments["method"] == "gordon" and (modulus := part.material.get("E")) is not None:
        area = Q(_least(part, "A"), "m^2")
        euler = Working().step("Pcr", _EULER, C=constant, E=modulus, A=area, slenderness=slenderness)
        yield Estimate(si(euler) / _compression(part))


def _twisting(check: Assessment) -> Iterator[Estimate]:
    """Torsional buckling, which any check may miss. There is no warning where plain buckling comes first."""
    for _, part, _ in check.cases:
        n = check.margin * check.required
        if isinstance(check.details, _Column):
            length = check.details.length / np.sqrt(si(check.details.constant))
        elif part.has_extent and part.segments and not is_zero(largest_compression(part)):
            length, n = column_length(part), np.minimum(n, _factor_about_either_axis(part, Working()))
        else:
            continue
        factor = si(twisting_load(part, length)) / _compression(part)
        yield Estimate(factor, _even_in_steel(part), checked_n=n)


DOUBTS = (
    Doubt(
        name="column-as-supported",
        what="the column as its supports hold it, with any overhang",
        help="leave out ends=, C= and length=, or give the supports as they are (fixed for a built-in end)",
        estimate=_as_supported,
        about=_Column,
    ),
    Doubt(
        name="weakest-axis",
        what="buckling about the weakest axis",
        help="check that axis too, with its own length and ends, or brace the column",
        estimate=_about_weakest_axis,
        about=_Column,
    ),
    Doubt(
        name="euler-load",
        what="Euler's load, which is lower",
        help="check a against the material, or leave it out to take it from E",
        estimate=_by_euler,
        about=_Column,
    ),
    Doubt(
        name="torsional-buckling",
        what="torsional-flexural buckling",
        help="use a closed or thicker section, or brace it against twist",
        estimate=_twisting,
    ),
)


BUCKLING = Criterion(
    symbols={"slenderness": "lambda", "transition": "lambda_1"},
    name="buckling", assess=_assess, watch=_watch, covers=("buckling",),
    meanings={"L": "length of the column", "slenderness": "slenderness ratio"},
    help="Euler or Johnson by slenderness, or Rankine-Gordon, about the weakest axis."
    " Fields: Pcr slenderness P.",
    formula="n = Pcr/P; Euler: Pcr = C*pi^2*E*A/(L/k)^2; Johnson: Pcr = A*(Sy - (Sy*L/(2*pi*k))^2/(C*E))",
    parameters=(
        Parameter("length", LENGTH, "length of the column; the part's if left out", above=0),
        Parameter("ends", None, "how the ends are held: C is 1, 0.25, 2.046 or 4", words=tuple(_ENDS)),
        Parameter("C", NUMBER, "end constant", above=0, most=4),
        Parameter(
            "method", None, "Euler or Johnson, or Rankine-Gordon: Pcr = Sc*A/(1 + a*(L/k)^2/C)", "auto",
            words=("auto", "gordon"),
        ),
        Parameter("a", NUMBER, "Rankine's constant, for pinned ends; else Sc/(pi^2*E)", above=0, below=1),
        Parameter("axis", None, "the axis that it bends about; the weakest if left out", words=("y", "z")),
    ),
    example="material E=207GPa, Sy=300MPa; shaft d=30mm; load P=-10kN; check buckling length=1m, ends=pinned",
)  # fmt: skip
