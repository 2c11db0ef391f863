"""The stress at points of a loaded section, and the search for the worst of them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from mdsl.errors import ScriptError
from mdsl.mechanics.loads import Pressure, Resultants
from mdsl.mechanics.notch import Factors
from mdsl.mechanics.search import TIE, best_of, find_peaks, largest_on_circle
from mdsl.mechanics.section import Points, Section
from mdsl.mechanics.stress import Stress
from mdsl.units.registry import Numbers, Q, Quantity, si
from mdsl.working.refusal import among, pointing_at, require
from mdsl.working.rows import CACHE_BLOCK, blocks, count_rows, is_zero, take
from mdsl.working.sheet import Working

SIDES = {"top": 0.0, "front": 0.25, "bottom": 0.5, "back": 0.75}
SURFACES = {"outside": 0, "bore": 1}
# With some fifty samples to a row, this many rows fill the cache.
_SEARCH_BLOCK = 512

# The equivalent stress, in SI, from a stress and the strengths of its rows.
Rating = Callable[[Stress, Any], Numbers]


@dataclass(frozen=True)
class Loaded:
    """A section with all that acts on it. `factors` multiply the nominal stresses."""

    section: Section
    loads: Resultants
    factors: Factors
    shear: str = "beam"
    pressure: Pressure | None = None
    hole_edge: bool = False

    @property
    def pieces(self) -> int:
        """Each line of the section is one piece, or two at a hole: its most tensile and compressive edge."""
        return self.section.lines * (1 + self.hole_edge)

    def nominal(self, points: Points) -> tuple[Numbers, Numbers, Numbers]:
        """The normal stress, and the y and z parts of the shear stress."""
        section, loads, k = self.section, self.loads, self.factors
        sx = k.axial * si(loads.P) / si(section.A) + 0 * si(points.y)
        if not is_zero(loads.Mz):
            sx = sx - (k.bending_z * si(loads.Mz) / si(section.Iz)) * si(points.y)
        if not is_zero(loads.My):
            sx = sx + (k.bending_y * si(loads.My) / si(section.Iy)) * si(points.z)
        ty: Numbers = 0.0
        tz: Numbers = 0.0
        for load, (along_y, along_z) in self.shear_terms(points).values():
            ty, tz = ty + load * along_y, tz + load * along_z
        return sx, ty, tz

    def shear_terms(self, points: Points) -> dict[str, tuple[Numbers, tuple[Numbers, Numbers]]]:
        """For each load that shears: its factored size, and the stress that one unit of it gives."""
        terms = {}
        for name, given in (("T", points.torsion), ("Vy", points.shear_y), ("Vz", points.shear_z)):
            load = getattr(self.loads, name)
            if is_zero(load) or (name != "T" and self.shear == "none"):
                continue
            if name != "T" and self.shear == "average":
                unit = (1 / si(self.section.A), 0.0) if name == "Vy" else (0.0, 1 / si(self.section.A))
            elif given is None:
                what, help = (
                    ("torsion", "") if name == "T" else ("beam shear", "use shear=average or shear=none")
                )
                raise ScriptError(f"section {self.section.kind.name} gives no stress for {what}", help)
            else:
                unit = (si(given[0]), si(given[1]))
            terms[name] = (si(load) * (self.factors.torsion if name == "T" else self.factors.shear), unit)
        return terms

    def stress(self, piece: int, t: Numbers) -> Stress:
        side, edge = divmod(piece, self.section.lines)
        points = self.section.points(edge, t)
        sx, ty, tz = self.nominal(points)
        if self.pressure is None and not self.hole_edge:
            return Stress(sx=Q(sx, "Pa"), txy=Q(np.sqrt(ty * ty + tz * tz), "Pa"))
        return self.finished(Q(sx, "Pa"), *self.split_shear(points, ty, tz), edge, side, Working())

    def split_shear(self, points: Points, ty: Numbers, tz: Numbers) -> tuple[Quantity, Quantity]:
        """The shear along the wall and across it. Only under pressure do the two differ in effect."""
        if self.pressure is None or self.shear != "average":
            return Q(np.hypot(ty, tz), "Pa"), Q(0, "Pa")
        y, z = si(points.y), si(points.z)
        return Q(np.abs(tz * y - ty * z) / np.hypot(y, z), "Pa"), Q((ty * y + tz * z) / np.hypot(y, z), "Pa")

    def finished(
        self, sx: Quantity, tau: Quantity, across: Quantity, edge: int, side: int, work: Working
    ) -> Stress:
        """The stress once pressure and the edge of a hole are allowed for."""
        work.let(sx=sx, tau=tau)
        if self.pressure is not None:
            axial, hoop, radial = lame(self.section, self.pressure, edge == 1, work)
            if self.pressure.closed:
                sx = work.step("sx", "sload + sends", "with the pressure on the ends", sload=sx, sends=axial)
            return Stress(sx=sx, sy=hoop, sz=radial, txy=tau, tzx=across, work=work)
        if self.hole_edge:
            text = f"speak/3 {'-' if side else '+'} 2*sqrt((speak/3)^2 + tau^2)"
            return Stress(
                sx=work.step("sx", text, "along the edge of the hole (Kirsch)", speak=sx), work=work
            )
        return Stress(sx=sx, txy=tau, work=work)


def lame(
    section: Section, pressure: Pressure, at_bore: bool, work: Working
) -> tuple[Quantity, Quantity, Quantity]:
    """The axial stress from closed ends, and the hoop and radial stress, at the bore or the outside."""
    with pointing_at(pressure.origin):
        require(_has_bore(section), "pressure needs a round tube", "give the shaft a bore, with di=")
    work = work.scope(d=section.diameter, di=section.bore, pin=pressure.inside, pout=pressure.outside)
    axial = work.step("sends", "(pin*di^2 - pout*d^2)/(d^2 - di^2)", "Lamé: mean of hoop and radial stress")
    hoop = work.step("hoop", f"sends + (pin - pout)*{'d' if at_bore else 'di'}^2/(d^2 - di^2)", "hoop stress")
    return axial, hoop, work.step("radial", "-pin" if at_bore else "-pout", "radial stress")


def _has_bore(section: Section) -> Numbers:
    return section.bore is not None and si(section.bore) > 0


class Spot(NamedTuple):
    """A point for each row. `rating` is nudged up in tension, which settles ties between sections."""

    piece: Numbers
    t: Numbers
    rating: Numbers = None

    @property
    def note(self) -> Numbers:
        """The piece and the place on it, in one number."""
        return 2 * self.piece + np.maximum(self.t, 0)

    @staticmethod
    def from_note(note: Numbers) -> "Spot":
        piece, t = np.divmod(np.atleast_1d(note), 2)
        return Spot(piece.astype(int), t)


def worst_point(
    loaded: Loaded, rate: Rating, strengths: Any, shear_weight: Numbers | None, at: str | Quantity | None
) -> Spot:
    """The point of each row's section where `rate` is largest, among those that `at` allows."""
    count = count_rows((loaded, strengths, at)) or 1
    exact = shear_weight is not None and at is None and _is_plain_circle(loaded)
    spots = []
    for rows in blocks(count, CACHE_BLOCK if exact else _SEARCH_BLOCK):
        some = rows if count > rows.stop - rows.start else None
        mine, theirs, weight, place = take((loaded, strengths, shear_weight, at), some)
        with among(some):
            size = rows.stop - rows.start
            spots.append(
                _on_circle(mine, weight, size) if exact else _searched(mine, rate, theirs, place, size)
            )
    return spots[0] if len(spots) == 1 else Spot(*(np.concatenate(each) for each in zip(*spots, strict=True)))


def _is_plain_circle(loaded: Loaded) -> bool:
    sheared = loaded.shear == "average" and not is_zero(loaded.loads.V)
    return loaded.section.diameter is not None and not (sheared or loaded.pressure or loaded.hole_edge)


def _nudged(rating: Numbers, sx: Numbers) -> Numbers:
    return rating + 3 * TIE * np.abs(rating) * (sx > 0)


def _on_circle(loaded: Loaded, weight: Numbers, count: int) -> Spot:
    """Both stresses are first harmonics round a circle, so three points fix them and no search is needed."""
    best = None
    for edge in range(loaded.section.kind.edges):
        sx, ty, tz = loaded.nominal(loaded.section.points(edge, np.array([[0.0], [0.25], [0.5]])))
        sx, ty, tz = (np.broadcast_to(each, (3, count)) for each in (sx, ty, tz))
        a = _harmonics(*sx)
        b = _harmonics(weight * tz[0], weight * (ty[1] if edge else -ty[1]), -weight * tz[2])
        angle = np.arctan2(*largest_on_circle(a, b)[::-1])
        cos, sin = np.cos(angle), np.sin(angle)
        normal, shear = (h[0] + h[1] * cos + h[2] * sin for h in (a, b))
        rating = _nudged(np.sqrt(normal * normal + shear * shear), normal)
        t = angle / (2 * np.pi)
        spot = Spot(np.full(count, edge), t + (t < -1e-12), rating)
        better = best is not None and spot.rating > best.rating * (1 + TIE)
        best = (
            spot
            if best is None
            else Spot(*(np.where(better, *pair) for pair in zip(spot, best, strict=True)))
        )
    assert best is not None
    return best


def _harmonics(start: Numbers, quarter: Numbers, half: Numbers) -> tuple[Numbers, Numbers, Numbers]:
    mean = (start + half) / 2
    return mean, start - mean, quarter - mean


def _searched(loaded: Loaded, rate: Rating, strengths: Any, at: str | Quantity | None, count: int) -> Spot:
    def rated(piece: int, t: Numbers, owners: Numbers) -> tuple[Numbers, Numbers]:
        mine, theirs = take((loaded, strengths), owners)
        with among(owners):
            stress = mine.stress(piece, t)
            shape = np.broadcast_shapes(t.shape, owners.shape)
            return np.broadcast_to(rate(stress, theirs), shape), si(stress.sx)

    if at is None or (isinstance(at, str) and at in SURFACES):
        first, step = (0, 1) if at is None else (_surface(loaded.section, at), loaded.section.lines)
        samples = 48 if loaded.section.kind.edges < 3 else 24
        peaks = find_peaks(lambda *place: rated(*place)[0], range(first, loaded.pieces, step), count, samples)
        owner, piece, t, _ = peaks
        if loaded.section.kind.edges > 2:
            # Where a whole face ties, its middle is the point to name.
            owner, piece, t = np.tile(owner, 2), np.tile(piece, 2), np.concatenate([t, np.full(t.size, 0.5)])
    else:
        owner, piece, t = _named_points(loaded, at, count)
    rating = np.empty(len(owner))
    for each in np.unique(piece):
        mine = piece == each
        rating[mine] = _nudged(*rated(int(each), t[mine], owner[mine]))
    chosen = best_of(owner, rating, piece + t - 1000 * (t == 0.5) * (loaded.section.kind.edges > 2), count)
    return Spot(piece[chosen], t[chosen], rating[chosen])


def _surface(section: Section, at: str) -> int:
    if section.diameter is None or (at == "bore" and not np.all(_has_bore(section))):
        raise ScriptError(f"at={at} needs a round tube", "give the shaft a bore, with di=")
    return SURFACES[at]


def _named_points(loaded: Loaded, at: str | Quantity, count: int) -> tuple[Numbers, Numbers, Numbers]:
    """All the points that a side or an angle can mean: both walls under pressure, both tips of an I."""
    section = loaded.section
    if section.diameter is not None:
        turns = SIDES[at] if isinstance(at, str) else si(at) / (2 * np.pi) % 1
        walls = [turns, 1 - turns][: 2 if loaded.pressure else 1]
        owner, edge = np.tile(np.arange(count), len(walls)), np.repeat(np.arange(len(walls)), count)
        t = np.concatenate([np.broadcast_to(each, count) for each in walls])
    elif not isinstance(at, str):
        raise ScriptError("an angle for at= needs a round section", "use top, bottom, front or back")
    else:
        owner, edge, t = _outermost(section, SIDES[at], count)
    sides = range(1 + loaded.hole_edge)
    return (
        np.tile(owner, len(sides)),
        np.concatenate([edge + s * section.lines for s in sides]),
        np.tile(t, len(sides)),
    )


def _outermost(section: Section, turns: float, count: int) -> tuple[Numbers, Numbers, Numbers]:
    cos, sin = round(np.cos(2 * np.pi * turns)), round(np.sin(2 * np.pi * turns))

    def reach(edge: int, t: Numbers, owners: Numbers) -> Numbers:
        mine = take(section, owners)
        points = mine.points(edge, t)
        y, z = si(points.y) / si(mine.cy), si(points.z) / si(mine.cz)
        # The small second term picks the middle of a flat face.
        return 2 + cos * y + sin * z - 1e-3 * (sin * y + cos * z) ** 2 + np.zeros(owners.shape)

    owner, edge, t, value = find_peaks(reach, range(section.kind.edges), count)
    farthest = value >= value[best_of(owner, value, t, count)][owner] - 1e-9
    return owner[farthest], edge[farthest], t[farthest]


def torsion_modulus(section: Section) -> Quantity:
    """The torque per unit of the largest torsional shear stress."""
    if section.diameter is not None:
        return Q(si(section.J) / si(section.cy), "m^3")
    twisted = Loaded(section, Resultants(T=Q(1, "N*m")), Factors())
    largest = worst_point(twisted, lambda stress, _: si(stress.txy), None, None, None).rating
    return Q(1 / (largest if count_rows(section) else largest[0]), "m^3")
