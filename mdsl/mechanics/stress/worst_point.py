"""The search for the worst point of a loaded section."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from mdsl.arrays import Floats, Indices
from mdsl.calculation.refusals import among, require
from mdsl.calculation.rows import CACHE_BLOCK, blocks, count_rows, is_zero, join_rows, take
from mdsl.errors import Code, PluginError, ScriptError
from mdsl.mechanics.model.loads import Resultants
from mdsl.mechanics.model.notch import Factors
from mdsl.mechanics.model.section import Section, points_from
from mdsl.mechanics.numerics.maxima import TIE, Harmonics, best_of, find_peaks, largest_on_circle
from mdsl.mechanics.numerics.tolerances import SAME_SIZE
from mdsl.mechanics.stress.point_stress import Loaded, has_bore
from mdsl.mechanics.stress.tensor import Stress
from mdsl.units.registry import Q, Quantity, si

SIDES = {"top": 0.0, "front": 0.25, "bottom": 0.5, "back": 0.75}
SURFACES = {"outside": 0, "bore": 1}
# With about fifty samples to a row, this many rows fit the processor's cache.
_SEARCH_BLOCK = 512
# A point this share of a turn before the top is the top, and is not named as a full turn.
_AT_THE_TOP = 1e-12
_BEFORE_ALL_PIECES = 1000

# The equivalent stress, in SI, from a stress and the strengths of its rows.
Rating = Callable[[Stress, Any], Floats]


@dataclass(frozen=True, eq=False)
class Spot:
    """One point of the section for each row: its piece (see `Loaded.pieces`), and `t` along that piece.

    `rating` is the equivalent stress there. It is raised a little in tension, so that tension wins a tie.
    """

    piece: Indices
    t: Floats
    rating: Floats

    def as_arrays(self) -> "Spot":
        """The same, with single values as arrays of one entry."""
        return Spot(np.atleast_1d(self.piece), np.atleast_1d(self.t), np.atleast_1d(self.rating))


def worst_point(
    loaded: Loaded, rate: Rating, strengths: Any, shear_weight: Floats | None, at: str | Quantity | None
) -> Spot:
    """The point of each row's section where `rate` is largest, among those that `at` allows."""
    if not loaded.pieces:
        raise PluginError(f"section {loaded.section.kind.name} has no edges to search")
    count = count_rows((loaded, strengths, at)) or 1
    exact = shear_weight is not None and at is None and _is_plain_circle(loaded)
    spots = []
    for rows in blocks(count, CACHE_BLOCK if exact else _SEARCH_BLOCK):
        size = rows.stop - rows.start
        block = rows if size < count else None
        with among(block):
            if exact and shear_weight is not None:
                spots.append(_on_circle(take(loaded, block), take(shear_weight, block), size))
            else:
                spots.append(
                    _searched(take(loaded, block), rate, take(strengths, block), take(at, block), size)
                )
    return _off_missing_bore(join_rows(spots), loaded)


def _off_missing_bore(spot: Spot, loaded: Loaded) -> Spot:
    """In a tube with no bore, the second edge is the outside run backwards. Name the point on the first."""
    section = loaded.section
    if section.bore is None or loaded.named or np.all(has_bore(section)):
        return spot
    moved = (spot.piece % loaded.lines == 1) & ~has_bore(section)
    return Spot(spot.piece - moved, np.where(moved, 1 - spot.t, spot.t), spot.rating)


def _is_plain_circle(loaded: Loaded) -> bool:
    sheared = loaded.shear == "average" and not is_zero(loaded.loads.V)
    searched = loaded.named or loaded.curve or loaded.through_centre
    return loaded.section.diameter is not None and not (
        searched or sheared or loaded.pressure or loaded.hole_edge
    )


def _favouring_tension(rating: Floats, sx: Floats) -> Floats:
    return rating + 3 * TIE * np.abs(rating) * (sx > 0)


def _on_circle(loaded: Loaded, weight: Floats, count: int) -> Spot:
    """Round a circle each stress is a + b cos + c sin, so three points fix it and no search is needed."""
    best = None
    for edge in range(loaded.section.edges):
        sx, ty, tz = loaded.nominal(loaded.points(edge, np.array([[0.0], [0.25], [0.5]])))
        sx, ty, tz = (np.broadcast_to(each, (3, count)) for each in (sx, ty, tz))
        a = _harmonics(*sx)
        b = _harmonics(weight * tz[0], weight * (ty[1] if edge else -ty[1]), -weight * tz[2])
        angle = np.arctan2(*largest_on_circle(a, b)[::-1])
        cos, sin = np.cos(angle), np.sin(angle)
        normal, shear = (h[0] + h[1] * cos + h[2] * sin for h in (a, b))
        rating = _favouring_tension(np.sqrt(normal * normal + shear * shear), normal)
        t = angle / (2 * np.pi)
        t = np.where(t < -_AT_THE_TOP, t + 1, np.maximum(t, 0))
        if best is None:
            best = Spot(np.full(count, edge), t, rating)
        else:
            worse = rating > best.rating * (1 + TIE)
            best = Spot(
                np.where(worse, edge, best.piece),
                np.where(worse, t, best.t),
                np.where(worse, rating, best.rating),
            )
    assert best is not None
    return best


def _harmonics(start: Floats, quarter: Floats, half: Floats) -> Harmonics:
    mean = (start + half) / 2
    return mean, start - mean, quarter - mean


def _searched(loaded: Loaded, rate: Rating, strengths: Any, at: str | Quantity | None, count: int) -> Spot:
    def rated(piece: int, t: Floats, owners: Indices) -> tuple[Floats, Floats]:
        with among(owners):
            stress = take(loaded, owners).stress(piece, t)
            shape = np.broadcast_shapes(t.shape, owners.shape)
            return np.broadcast_to(rate(stress, take(strengths, owners)), shape), si(stress.sx)

    has_faces = loaded.section.edges > 2 or loaded.named is not None
    if loaded.named is not None and loaded.named.z is not None:
        owner, piece, t = np.arange(count), np.zeros(count, np.intp), np.zeros(count)
    elif at is None or (isinstance(at, str) and at in SURFACES):
        first, step = (0, 1) if at is None else (_surface(loaded.section, at), loaded.lines)
        samples = 48 if loaded.section.edges < 3 else 24
        pieces = np.arange(first, loaded.pieces, step)
        if count == 1:
            pieces = _worth_searching(loaded, pieces, samples, lambda stress: rate(stress, strengths))
        owner, place, t, _ = find_peaks(
            lambda index, *where: rated(int(pieces[index]), *where)[0], range(len(pieces)), count, samples
        )
        piece = pieces[place]
        if has_faces:
            # Where a whole face ties, its middle is the point to name.
            owner, piece, t = np.tile(owner, 2), np.tile(piece, 2), np.concatenate([t, np.full(t.size, 0.5)])
    else:
        owner, piece, t = _named_points(loaded, at, count)
    rating = np.empty(len(owner))
    for each in np.unique(piece):
        on_piece = piece == each
        rating[on_piece] = _favouring_tension(*rated(int(each), t[on_piece], owner[on_piece]))
    # A tie goes to the middle of a face, and then to the first point along the outline.
    order = piece + t - _BEFORE_ALL_PIECES * ((t == 0.5) & has_faces)
    chosen = best_of(owner, rating, order, count)
    return Spot(piece[chosen], t[chosen], rating[chosen])


def _worth_searching(
    loaded: Loaded, pieces: Indices, samples: int, rate: Callable[[Stress], Floats]
) -> Indices:
    """The pieces that may hold one row's worst point. All lines of a solved outline are sampled at once."""
    solved = loaded.section.solved
    if solved is None or loaded.named or loaded.pressure or loaded.hole_edge:
        return pieces
    t = np.linspace(0, 1, samples + 1)[:, None]
    stress = loaded.stress_at(points_from(*solved.along(pieces, t, loaded.nu)))
    ratings = np.broadcast_to(rate(stress), (len(t), len(pieces)))
    # Between samples, a rating gains less than its steepest step.
    reach = ratings.max(axis=0) + np.abs(np.diff(ratings, axis=0)).max(axis=0)
    hopeless = reach < ratings.max() - 4 * TIE * np.abs(ratings.max())
    kept: Indices = pieces[~hopeless]
    return kept


def _surface(section: Section, at: str) -> int:
    is_there = has_bore(section) if at == "bore" else section.diameter is not None
    require(is_there, f"at={at} needs a round tube", "give the shaft a bore, with di=")
    return SURFACES[at]


def _named_points(loaded: Loaded, at: str | Quantity, count: int) -> tuple[Indices, Indices, Floats]:
    """All the points that a side or an angle can mean: both walls under pressure, both tips of an I."""
    section = loaded.section
    if section.diameter is not None:
        turns = SIDES[at] if isinstance(at, str) else si(at) / (2 * np.pi) % 1
        walls = [turns, 1 - turns][: 2 if loaded.pressure else 1]
        owner, edge = np.tile(np.arange(count), len(walls)), np.repeat(np.arange(len(walls)), count)
        t = np.concatenate([np.broadcast_to(each, count) for each in walls])
    elif not isinstance(at, str):
        raise ScriptError(
            "an angle for at= needs a round section", "use top, bottom, front or back", code=Code.ARGUMENT
        )
    else:
        owner, edge, t = _outermost(section, SIDES[at], count)
    sides = range(1 + loaded.hole_edge)
    piece = np.concatenate([edge + side * loaded.lines for side in sides])
    return np.tile(owner, len(sides)), piece, np.tile(t, len(sides))


def _outermost(section: Section, turns: float, count: int) -> tuple[Indices, Indices, Floats]:
    cos, sin = round(np.cos(2 * np.pi * turns)), round(np.sin(2 * np.pi * turns))

    def reach(edge: int, t: Floats, owners: Indices) -> Floats:
        sized = take(section, owners)
        points = sized.points(edge, t)
        y, z = si(points.y) / sized.scale_along("y"), si(points.z) / sized.scale_along("z")
        # The small second term picks the middle of a flat face.
        distance: Floats = 2 + cos * y + sin * z - 1e-3 * (sin * y + cos * z) ** 2
        return distance + np.zeros(owners.shape)

    owner, edge, t, value = find_peaks(reach, range(section.edges), count)
    farthest = value >= value[best_of(owner, value, t, count)][owner] - SAME_SIZE
    return owner[farthest], edge[farthest], t[farthest]


def torsion_modulus(section: Section) -> Quantity:
    """The torque per unit of the largest torsional shear stress: a length cubed, one value or (rows,).

    Raises ScriptError if the section gives no stress for torsion.
    """
    if section.diameter is not None:
        return Q(si(section.J) / si(section.cy), "m^3")
    twisted = Loaded(section, Resultants(T=Q(1, "N*m")), Factors())
    largest = worst_point(twisted, lambda stress, _: np.abs(si(stress.txy)), None, None, None).rating
    return Q(1 / (largest if count_rows(section) else largest[0]), "m^3")
