"""`check fits`: slip at the least interference, and yield of hub and shaft at the largest."""

from collections.abc import Iterator
from functools import partial, reduce
from itertools import combinations
from typing import NamedTuple

import numpy as np

from mdsl.plugin import (
    SAME_SIZE,
    Arguments,
    Assessment,
    Doubt,
    Estimate,
    Group,
    Margin,
    Material,
    Numbers,
    Part,
    Q,
    Quantity,
    Resultants,
    SafetyFactor,
    Table,
    Text,
    Verdict,
    Working,
    pointing_at,
    refusal,
    require,
    si,
    turns_to_fail,
)
from mdsl_elements.fits import classes
from mdsl_elements.fits.fit import Fit
from mdsl_elements.joints import Joint, fields_of_weakest, weakest, with_named
from mdsl_elements.seats import (
    Seat,
    is_driven,
    is_occupied,
    section_loads,
    sideways_on,
    thrust_on,
    torque_on,
    warn_of_overhang,
)

_OF_SLIP = ("n", "n_slip", "pmin", "capacity", "axial_capacity", "least", "T", "Fa", "d", "x")
_OF_YIELD = ("n_yield", "pmax", "hoop", "largest")


class _CheckedFits(NamedTuple):
    joints: list[Joint]


def assess(part: Part, given: Arguments, work: Working) -> Verdict:
    fits = part.items_of(Fit)
    if not fits:
        help = 'add fit x=, length=, D=, mu=, class="H7/s6"'
        raise refusal("check fits needs a fit, and the part has no fit", help)
    joints = []
    for fit in fits:
        with pointing_at(fit.seat.origin):
            joints.append(_checked(fit, part, given["n"], work.about(span=fit.seat.origin)))
    _warn_of_overlaps([each.seat for each in fits], work)
    work.cite("Pressure and stresses of a fit: Lamé's thick cylinders")
    work.assume("hub and shaft are elastic cylinders of one length, with an even pressure between them")
    work.assume("the smoothing of the surfaces, temperature, spin and bending are left out of the fits' grip")
    with_yield = [each for each in joints if "n_yield" in each.fields]
    fields = fields_of_weakest(joints, "n", _OF_SLIP)
    fields |= fields_of_weakest(with_yield or joints, "n_yield" if with_yield else "n", _OF_YIELD)
    is_single = part.rows is None
    return Verdict(
        fields["n"],
        with_named(fields, joints),
        where=_where(joints, with_yield) if is_single else None,
        groups=[Group("slip", ["pmin", "capacity", "T", "Fa"]), Group("stress", ["pmax", "hoop"])],
        margins=[Margin("n_yield", 1)] if with_yield else [],
        tables=[partial(_table, joints, given["n"])] if is_single and len(joints) > 1 else [],
        absent={} if with_yield else {"n_yield": "neither the hub nor the shaft has an Sy"},
        details=_CheckedFits(joints),
    )


def _where(joints: list[Joint], with_yield: list[Joint]) -> Text:
    slips = joints[int(weakest(joints, "n"))]
    yields = with_yield[int(weakest(with_yield, "n_yield"))] if with_yield else slips
    if yields is slips:
        return slips.where
    return Text("in slip, {slips}; in yield, {yields}", {"slips": slips.where, "yields": yields.where})


def _checked(fit: Fit, part: Part, required: Quantity, work: Working) -> Joint:
    seat, given = fit.seat, fit.given
    work.heading("Fit {name}" if seat.name else "Fit", name=seat.name)
    work.let(D=given["D"], L=given["length"], mu=given["mu"])
    fields = {"d": work.given("d", seat.diameter, "diameter of the seat")}
    fields |= _interference(fit, work)
    fields |= _pressures(fit, fields, part.material, work)
    fields |= _slip(fit, part, work)
    fields |= _yield(fit, part.material, work)
    if seat.x is not None:
        fields["x"] = seat.x
    warn_of_overhang(seat, given["length"], work)
    _warn_of_lifting(fit, part, fields, required, work)
    size = "{largest}" if len(given.get("interference", ())) == 1 else "{least} to {largest}"
    iso_class = f"{fit.iso_class}, " if fit.iso_class else ""
    return Joint(seat, fields, Text(f"{iso_class}interference {size}", dict(fields)))


def _interference(fit: Fit, work: Working) -> dict[str, Quantity]:
    if fit.iso_class is None:
        typed = fit.given["interference"]
        least = work.given("delta_min", typed[0], "least interference, on the diameter")
        largest = work.given("delta_max", typed[-1], "largest interference")
        require(si(largest) < si(fit.seat.diameter), "the interference must be smaller than the seat")
        return {"least": least, "largest": largest}
    work.cite(classes.SOURCE)
    deviations = fit.iso_class.deviations(fit.seat.diameter)
    work.given("ES", deviations.ES, f"upper deviation of the hole, for {fit.iso_class}")
    work.given("ei", deviations.ei, "lower deviation of the shaft")
    least = work.step("delta_min", "ei - ES", "least interference, on the diameter")
    largest = work.given("delta_max", deviations.es, "largest interference: the shaft's upper deviation")
    work.warn(
        f"{fit.iso_class} can give clearance at d = {{d}}: its least interference is {{least}}, "
        "so it may grip with no pressure",
        "choose a tighter class, such as H7/s6, or carry the torque with a key",
        where=si(least) <= 0,
        topic="fit-may-have-clearance",
        d=fit.seat.diameter,
        least=least,
    )
    return {"least": least, "largest": largest}


def _pressures(
    fit: Fit, interference: dict[str, Quantity], material: Material, work: Working
) -> dict[str, Quantity]:
    given, bore = fit.given, fit.seat.section.bore
    work.let(E=material.need("E", fit.seat.title), di=bore)
    work.step("Ko", "(D^2 + d^2)/(D^2 - d^2)", "hoop stress in the hub over the pressure")
    if bore is None:
        work.given("Ki", 1.0, "the same for a solid shaft")
    else:
        work.step("Ki", "(d^2 + di^2)/(d^2 - di^2)", "the same for the hollow shaft")
    if "E" in given or "nu" in given:
        nu = material.need("nu", "a hub of another material")
        work.let(nu=nu, Eo=given.get("E", material.get("E")), nu_o=given.get("nu", nu))
        compliance = "d*((Ko + nu_o)/Eo + (Ki - nu)/E)"
    else:
        # Between like materials, Poisson's ratio cancels.
        compliance = "d*(Ko + Ki)/E"
    work.let(none=Q(0.0, "Pa"))
    return {
        name: work.either(
            name, si(interference[end]) > 0, f"{delta}/({compliance})", "none", f"{end} pressure"
        )
        for name, delta, end in (("pmin", "delta_min", "least"), ("pmax", "delta_max", "largest"))
    }


def _slip(fit: Fit, part: Part, work: Working) -> dict[str, Quantity]:
    fields = {
        "axial_capacity": work.step("Fc", "mu*pmin*pi*d*L", "force that friction can hold"),
        "capacity": work.step("Tc", "Fc*d/2", "torque that it can hold"),
        "T": torque_on(fit.seat, part, fit.given, work),
        "Fa": thrust_on(fit.seat, part, fit.given, work),
    }
    force = work.step("F", "sqrt(Fa^2 + (2*T/d)^2)", "force that friction must hold")
    is_loaded = si(force) > 0
    if not {"T", "Fa"} & fit.given.keys():
        _flag_an_idle_fit(fit.seat, part, np.logical_not(is_loaded), work)
    work.let(unlimited=np.inf)
    n = work.either("n_slip", is_loaded, "Fc/F", "unlimited", "factor of safety against slip")
    return fields | {"n_slip": n, "n": n}


def _flag_an_idle_fit(seat: Seat, part: Part, unloaded: Numbers, work: Working) -> None:
    """A fit that misses its gear must not pass. One under a disc or a bearing may rightly carry nothing."""
    idle = np.logical_and(unloaded, np.logical_not(is_driven(seat, part)))
    message = f"{seat.title} carries no torque or thrust"
    if part.is_line:
        require(
            np.logical_not(idle) | is_occupied(seat, part),
            f"{message}: no gear, pulley or other load lies within its length",
            "x is its centre: move it to its gear, or give what it carries as T=, Fa= on the fit",
        )
    help = "give what it carries as T=, Fa= on the fit; write T=0 if that is nothing"
    work.warn(f"{message}, so slip is not checked", help, where=idle, topic="slip-unchecked")


def _yield(fit: Fit, material: Material, work: Working) -> dict[str, Quantity]:
    title, bore = fit.seat.title, fit.seat.section.bore
    fields = {"hoop": work.step("hoop", "pmax*Ko", "hoop stress at the bore of the hub")}
    work.step("s_hub", "sqrt(hoop^2 + hoop*pmax + pmax^2)", "von Mises stress there")
    is_hollow = bore is not None and si(bore) > 0
    work.either(
        "s_shaft", is_hollow, "2*pmax*d^2/(d^2 - di^2)", "pmax", "largest von Mises stress in the shaft"
    )
    shaft = material.get("Sy")
    hub = fit.given.get("Sy", shaft)
    if hub is None:
        work.warn(
            f"with no Sy, yield at {title} is not checked",
            "give Sy= on the material",
            topic="fit-yield-unchecked",
        )
        return fields
    if "E" in fit.given and "Sy" not in fit.given:
        work.assume(f"the hub of {title} has no Sy, so it is taken to be as strong as the shaft")
    work.let(Sy=shaft, Sy_hub=hub)
    if shaft is None:
        work.warn(
            f"with no Sy, yield of the shaft at {title} is not checked",
            "give Sy= on the material",
            topic="shaft-yield-unchecked",
        )
    formula = "Sy_hub/s_hub" if shaft is None else "min(Sy_hub/s_hub, Sy/s_shaft)"
    return fields | {"n_yield": work.step("n_yield", formula, "factor of safety against yield")}


def _warn_of_lifting(
    fit: Fit, part: Part, fields: dict[str, Quantity], required: Quantity, work: Working
) -> None:
    """Estimate the pressure that the hub's sideways load takes off one edge.

    The change is a cosine round the seat, and linear along it. It costs no grip until the joint opens.
    """
    force, moment = sideways_on(fit.seat, part)
    diameter, length, least = si(fit.seat.diameter), si(fit.given["length"]), si(fields["pmin"])
    relief = (2 * force + 12 * moment / length) / (np.pi * diameter * length)
    work.warn_of_omission(
        f"{fit.seat.title} may open at an edge and work loose: the force and moment across it "
        "take about {relief} off its least pressure of {pmin}",
        "use a longer hub or more interference",
        where=turns_to_fail(si(fields["n_slip"]) / si(required), 0.0) & (relief > least) & (least > 0),
        topic="fit-may-open",
        relief=Q(relief, "Pa"),
        pmin=fields["pmin"],
    )


def _with_working_stresses(check: Assessment) -> Iterator[Estimate]:
    """The shaft's yield with the stresses of its loads added to those of the pressure."""
    part, strength = check.part, check.part.material.get("Sy")
    if strength is None:
        return
    for seat, fields, _ in check.details.joints:
        loads = [section_loads(part)]
        if part.is_line and seat.x is not None:
            places = [*seat.ends, Q(np.clip(si(seat.x), seat.start, seat.end), "m")]
            loads += [part.loads_at(x, side) for x in places for side in ("left", "right")]
        stress = reduce(np.maximum, [_von_mises_in_shaft(seat, si(fields["pmax"]), each) for each in loads])
        n = np.where(si(fields["pmax"]) > 0, si(strength) / stress, np.inf)
        yield Estimate(n, f": it yields under {seat.title}", seat.origin, si(fields["n_yield"]), required=1.0)


DOUBTS = (
    Doubt(
        name="loads-under-fit",
        what="the shaft's own loads, which n_yield leaves out",
        help="use less interference, or a larger or stronger shaft",
        estimate=_with_working_stresses,
        about=_CheckedFits,
    ),
)


def _von_mises_in_shaft(seat: Seat, pressure: Numbers, loads: Resultants) -> Numbers:
    """The larger of those at the surface and at the bore. Axial stress is worst in tension."""
    section, outer = seat.section, si(seat.diameter) / 2
    inner = 0.0 if section.bore is None else si(section.bore) / 2
    mean = -pressure * outer**2 / (outer**2 - inner**2)
    largest: Numbers = 0.0
    for radius in (outer, np.where(inner > SAME_SIZE * outer, inner, outer)):
        hoop, radial = mean * (1 + (inner / radius) ** 2), mean * (1 - (inner / radius) ** 2)
        axial = np.abs(si(loads.P)) / si(section.A) + si(loads.M) * radius / si(section.Iz)
        shear = si(loads.T) * radius / si(section.J)
        normal = ((axial - hoop) ** 2 + (hoop - radial) ** 2 + (radial - axial) ** 2) / 2
        largest = np.maximum(largest, np.sqrt(normal + 3 * shear**2))
    return largest


def _warn_of_overlaps(seats: list[Seat], work: Working) -> None:
    for one, other in combinations(seats, 2):
        if one.start is None or one.end is None or other.start is None or other.end is None:
            continue
        shared = np.minimum(one.end, other.end) - np.maximum(one.start, other.start)
        work.about(span=other.origin).warn(
            f"{other.title} at x = {{x}} overlaps {one.title} at x = {{other_x}} by {{shared}}",
            "each is counted over its whole length, which it cannot have; move one, or shorten it",
            where=shared > SAME_SIZE * (one.end - one.start),
            topic="fits-overlap",
            x=other.x,
            other_x=one.x,
            shared=Q(shared, "m"),
        )


def _table(joints: list[Joint], required: Quantity) -> Table:
    columns = ("x", "d", "pmin", "pmax", "T", "Fa", "capacity")
    rows = [
        [
            each.seat.label,
            *map(each.fields.get, columns),
            SafetyFactor(each.fields["n_yield"], 1.0) if "n_yield" in each.fields else None,
            SafetyFactor(each.fields["n"], required),
        ]
        for each in joints
    ]
    return Table(["fit", *columns, "n_yield", "n"], rows, "Fits", int(weakest(joints, "n")))
