"""The stress at one chosen point of a section, worked as a textbook does."""

import numpy as np

from mdsl.arrays import Numbers
from mdsl.calculation.rows import is_zero
from mdsl.calculation.worksheet import Working
from mdsl.mechanics.model.section import Points, Shear
from mdsl.mechanics.stress.curved_beam import bending_terms
from mdsl.mechanics.stress.named_point import first_moments, width_at
from mdsl.mechanics.stress.point_stress import Loaded
from mdsl.mechanics.stress.tensor import NO_STRESS, Stress
from mdsl.units.registry import Q, Quantity, si

# Below this share of the whole, a coordinate or a component is only rounding.
_ROUNDING = 1e-12
# By von Mises, a shear stress under this share of a normal stress counts for under a third of it.
_SLIGHT_SHEAR = 1 / (3 * np.sqrt(3))
_SHEAR_NOTES = {"T": "torsional shear", "Vy": "transverse shear from Vy", "Vz": "transverse shear from Vz"}


def work_point(loaded: Loaded, piece: int, t: Numbers, work: Working) -> tuple[Stress, Points]:
    side, edge = divmod(piece, loaded.lines)
    points = _with_clean_zeros(loaded, loaded.points(edge, t))
    _remark_on_shear(loaded, points, work)
    work = work.scope(loaded.loads, loaded.section, y=points.y, z=points.z)
    sx = _normal_stress(loaded, work)
    along, across = loaded.split_shear(points, *loaded.nominal(points)[1:])
    on_a_wall = loaded.named is None and loaded.curve is None and edge < loaded.section.lines
    by_formula = loaded.shear in ("beam", "none") or is_zero(loaded.loads.V)
    if loaded.section.diameter is not None and on_a_wall and by_formula:
        size = _shear_on_circle(loaded, edge, work)
    else:
        size = _shear_anywhere(loaded, points, work)
    if is_zero(across):
        along = Q(np.copysign(si(size), si(along)) + 0.0, "Pa")
    return loaded.finished(sx, along, across, points, edge, side, work), points


def shear_flow(loaded: Loaded, y: Quantity, work: Working) -> dict[str, Quantity]:
    """`Q` of the area above a level, and the size `q` of the force per length of beam that crosses it."""
    section, loads = loaded.section, loaded.loads
    work = work.scope(loads, section)
    about_z, about_y = first_moments(section, y)
    work.given("Q", about_z, "first moment of the area above the level, the integral of y dA")
    if is_zero(section.Iyz) and (is_zero(about_y) or is_zero(loads.Vz)):
        flow = "abs(Vy)*Q/Iz"
    else:
        work.given("Qy", about_y, "the integral of z dA over that area")
        flow = "abs((Vy*Iy - Vz*Iyz)*Q + (Vz*Iz - Vy*Iyz)*Qy)/(Iy*Iz - Iyz^2)"
    return {"Q": about_z, "q": work.step("q", flow, "shear flow across the level")}


def _remark_on_shear(loaded: Loaded, points: Points, work: Working) -> None:
    loads, solved = loaded.loads, loaded.section.solved
    own_is_exact = solved is not None and not solved.beam_shear and loaded.named is None
    exact = loaded.shear == "exact" or (loaded.shear == "beam" and own_is_exact)
    if exact and not is_zero(loads.V):
        work.assume("transverse shear is Saint-Venant's, with nu = {nu}", nu=Q(loaded.nu))
    if loaded.named is not None and loaded.shear == "beam" and not is_zero(loads.V):
        work.assume(
            "transverse shear is VQ/(Ib), an average across the cut; shear=exact gives the stress at the "
            "point itself, with any flow along a flange"
        )
    if loaded.curve is not None and loaded.shear != "none" and not is_zero(loads.V):
        work.assume("transverse shear is spread over the section as in a straight beam")
    if solved is not None:
        twisted = si(loads.T) != 0
        at_corner = loaded.factors.shear * solved.most_shear(si(loads.Vy), si(loads.Vz), loaded.nu)
        # Where shear governs in place of the normal stress, it is not slight.
        slight = np.logical_not(twisted) & (at_corner < _SLIGHT_SHEAR * np.abs(loaded.nominal(points)[0]))
        loaded.section.warn_of_sharp_corners(work, twisted | (exact & (si(loads.V) != 0)), slight)


def _with_clean_zeros(loaded: Loaded, points: Points) -> Points:
    """Set to zero what is only rounding, such as r cos(90°) or the shear at an outer corner."""
    size = loaded.section.scale_along("y")
    least = _ROUNDING * size
    y, z = (Q(np.where(np.abs(si(each)) > least, si(each), 0.0)[()], "m") for each in (points.y, points.z))
    if loaded.section.solved is None:
        return points._replace(y=y, z=z)
    return Points(
        y,
        z,
        _without_rounding(points.torsion, _ROUNDING / size**3),
        _without_rounding(points.shear_y, _ROUNDING / size**2),
        _without_rounding(points.shear_z, _ROUNDING / size**2),
    )


def _without_rounding(shear: Shear | None, least: Numbers) -> Shear | None:
    if shear is None:
        return None
    is_real = np.hypot(*map(si, shear)) > least
    return shear[0] * is_real, shear[1] * is_real


def _factor(work: Working, symbol: str, value: Numbers) -> str:
    """The start of a term: the factor's symbol, unless it is one."""
    if np.all(value == 1):
        return ""
    work.let(**{symbol: value})
    return f"{symbol}*"


def _normal_stress(loaded: Loaded, work: Working) -> Quantity:
    loads, k = loaded.loads, loaded.factors
    same = np.all(k.bending_y == k.bending_z)
    terms = [
        f"+ {_factor(work, 'Ka', k.axial)}P/A" if not is_zero(loads.P) else "",
        f"- {_factor(work, 'Kb', k.bending_z)}Mz*y/Iz" if not is_zero(loads.Mz) else "",
        f"+ {_factor(work, 'Kb' if same else 'Kby', k.bending_y)}My*z/Iy" if not is_zero(loads.My) else "",
    ]
    if not is_zero(loads.M) and (loaded.curve is not None or not is_zero(loaded.section.Iyz)):
        My = f"{_factor(work, 'Kb' if same else 'Kby', k.bending_y)}My"
        Mz = f"{_factor(work, 'Kb', k.bending_z)}Mz"
        if loaded.curve is not None:
            My_if_any = None if is_zero(loads.My) else My
            terms[1:] = [bending_terms(loaded.curve, loaded.section, My_if_any, Mz, work)]
        else:
            terms[1:] = [f"+ (({My}*Iz + {Mz}*Iyz)*z - ({Mz}*Iy + {My}*Iyz)*y)/(Iy*Iz - Iyz^2)"]
    text = " ".join(filter(None, terms)).removeprefix("+ ")
    if loaded.hole_edge:
        symbol = "speak"
    elif loaded.pressure and loaded.pressure.closed:
        symbol = "sload"
    else:
        symbol = "sx"
    if not text:
        return work.given(symbol, NO_STRESS, "no axial load or bending")
    return work.step(symbol, f"-{text[2:]}" if text[0] == "-" else text, "normal stress")


def _shear_on_circle(loaded: Loaded, edge: int, work: Working) -> Quantity:
    section, loads, k = loaded.section, loaded.loads, loaded.factors
    assert section.diameter is not None
    ro: Quantity = section.diameter / 2
    ri: Quantity | None = None if section.bore is None else section.bore / 2
    work.let(r=ri if edge else ro, ro=ro, ri=ri)
    torsion = f"{_factor(work, 'Ks', k.torsion)}T*r/J"
    if loaded.shear == "none" or is_zero(loads.V):
        if is_zero(loads.T):
            return work.given("tau", NO_STRESS, "no shear")
        return work.step(
            "tau", torsion.replace("T", "abs(T)") if np.any(si(loads.T) < 0) else torsion, "torsional shear"
        )
    if is_zero(loads.Vy):
        along = "Vz*y"
    elif is_zero(loads.Vz):
        along = "-Vy*z"
    else:
        along = "(Vz*y - Vy*z)"
    wall = "r/(3*Iz)" if ri is None else "(ro^2 + ro*ri + ri^2)/(3*Iz*r)"
    work.step("tauV", f"{along}*{_factor(work, 'Kv', k.shear)}{wall}", "transverse shear, along the boundary")
    if is_zero(loads.T):
        return work.step("tau", "abs(tauV)", "shear stress")
    work.step("tauT", torsion, "torsional shear")
    return work.step("tau", "abs(tauT + tauV)", "shear stress")


def _book_formula(loaded: Loaded, points: Points, load: str, axis: int, work: Working) -> str:
    """The textbook's formula for one load's shear stress along an axis, where it has one."""
    section = loaded.section
    if load == "T":
        return ("-T*z/J", "T*y/J")[axis] if section.diameter is not None else ""
    across_level = load == "Vy" and axis == 0 and loaded.shear == "beam"
    if not (work.recording and across_level and is_zero(section.Iyz)) or loaded.named is None:
        return ""
    if section.bore is not None and not is_zero(points.y):
        # A tube's shear is averaged across its wall, and only the middle level cuts the wall that way.
        return ""
    first_moment = first_moments(section, loaded.named.y)[0]
    if is_zero(first_moment):
        return ""
    work.let(Q=first_moment)
    work.given("bcut", width_at(section, si(points.y) + 1j * si(points.z)), "width of material at the level")
    return "Vy*Q/(Iz*bcut)"


def _shear_anywhere(loaded: Loaded, points: Points, work: Working) -> Quantity:
    """Each load times the section's own stress for a unit of it, added as vectors."""
    terms, k = loaded.shear_terms(points), loaded.factors
    parts = []
    for axis, symbol in enumerate(("txy", "tzx")):
        sums = []
        for name, (_, unit) in terms.items():
            factor = _factor(work, "Ks", k.torsion) if name == "T" else _factor(work, "Kv", k.shear)
            if np.all(np.abs(unit[axis]) <= _ROUNDING * np.hypot(*unit)):
                continue
            if name != "T" and loaded.shear == "average":
                sums.append(f"{factor}{name}/A")
                continue
            if written := _book_formula(loaded, points, name, axis, work):
                sums.append(written.replace(name, factor + name))
                continue
            coefficient = f"k_{name}{'yz'[axis]}"
            note = f"{_SHEAR_NOTES[name]} along {'yz'[axis]}, per unit load"
            work.given(coefficient, Q(unit[axis], "1/m^3" if name == "T" else "1/m^2"), note)
            sums.append(f"{factor}{name}*{coefficient}")
        if sums:
            work.step(symbol, " + ".join(sums).replace("+ -", "- "), f"shear stress along {'yz'[axis]}")
            parts.append(symbol)
    if not parts:
        return work.given("tau", NO_STRESS, "no shear at this point")
    return work.step("tau", "sqrt(txy^2 + tzx^2)" if len(parts) == 2 else f"abs({parts[0]})", "shear stress")
