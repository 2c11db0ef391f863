"""What Winkler's theory leaves out: radial stress, and the distortion of thin flanges and tubes."""

import numpy as np

from mdsl.arrays import Floats, Numbers
from mdsl.mechanics.model.outline_section import sides_of
from mdsl.mechanics.model.section import Section, Wall
from mdsl.mechanics.outlines.saint_venant import POISSON
from mdsl.mechanics.stress.curved_beam import Winkler
from mdsl.mechanics.stress.tensor import Stress
from mdsl.units.registry import Q, si

_STRIPS = 240
# Bleich's rate of decay across a flange, times the root of its radius and thickness.
_DECAY = 3**0.25
_LONGEST_DECAY = 100.0
# A wall that rises by more than this share of its run is a web.
_STEEPEST_FLANGE = 0.25


def with_radial_stress(section: Section, curve: Winkler, P: Numbers, Mz: Numbers) -> Stress:
    """The stresses along the beam (sx) and along its radius (sy) at even levels, as (levels, rows).

    The force along the beam inside a level turns with the curve, and that level must hold it. The share of
    P is taken as held by shear, as it is in a hook.
    """
    sides, area, top = sides_of(section), si(section.A), si(section.top)
    depth = top + si(section.bottom)
    rows = np.zeros(np.broadcast_shapes(*map(np.shape, (depth, curve.rc, P, Mz)), (1,)))
    y = top + rows - depth * (np.arange(_STRIPS)[:, None] + 0.5) / _STRIPS
    width = sides.crossings(y).width
    bending = curve.bending_stress(area, 0.0, Mz, y, 0.0)
    forces = bending * width * depth / _STRIPS
    inside = np.cumsum(forces, axis=0) - forces / 2
    # Strips do not end just where the flanges do, so what the sum leaves over is spread as the forces are.
    sizes = np.cumsum(np.abs(forces), axis=0) - np.abs(forces) / 2
    inside -= forces.sum(axis=0) * sizes / np.maximum(np.abs(forces).sum(axis=0), np.finfo(float).tiny)
    return Stress(sx=Q(P / area + bending, "Pa"), sy=Q(inside / (width * (curve.rc - y)), "Pa"))


def distortion_factor(section: Section, curve: Winkler) -> Numbers:
    """How much the bending stress rises as a tube flattens, or as flanges curl and shed their load."""
    if section.diameter is not None and section.bore is not None:
        outer, inner = si(section.diameter) / 2, si(section.bore) / 2
        bend = (outer - inner) * curve.rc / ((outer + inner) / 2) ** 2
        # Clark and Reissner's peak, which is a bending of the wall. A thick wall barely flattens.
        return np.where(inner > outer / 2, np.maximum(1.8 / bend ** (2 / 3), 1.0), 1.0)
    lost: Numbers = 0.0
    for wall in section.walls:
        level, width, decay = _as_flange(wall, section, curve)
        lost = lost + (1 - working_share(decay)) * width * wall.thickness * level**2
    return si(section.Iz) / (si(section.Iz) - lost)


def with_curling(section: Section, curve: Winkler, P: Numbers, Mz: Numbers) -> Stress:
    """The stresses along the beam (sx) and across it (sz) at the root of each wall, as (faces, rows).

    The force in a flange turns with the curve, and so bends that flange across its width.
    """
    area, moment = si(section.A), Mz * distortion_factor(section, curve)
    along, across = [], []
    for wall in section.walls:
        level, width, decay = _as_flange(wall, section, curve)
        middle = P / area + curve.bending_stress(area, 0.0, moment, level, wall.start[1])
        for side in (1, -1):
            face = level + side * wall.thickness / 2 * (width > 0)
            straight = P / area + curve.bending_stress(area, 0.0, moment, face, wall.start[1])
            across.append(-side * cross_bending(decay) * middle)
            along.append((straight + POISSON * across[-1]) * (width > 0))
    sx, sz = (np.reshape(np.broadcast_arrays(*each), (len(each), -1)) for each in (along, across))
    return Stress(sx=Q(sx, "Pa"), sz=Q(sz, "Pa"))


def _as_flange(wall: Wall, section: Section, curve: Winkler) -> tuple[Numbers, Floats, Floats]:
    """A wall's level, its width clear of the webs if it is a flange, and Bleich's decay across that."""
    rise, run = (np.abs(wall.end[axis] - wall.start[axis]) for axis in (0, 1))
    level = (wall.start[0] + wall.end[0]) / 2
    webs = sides_of(section).crossings(level - np.sign(level) * wall.thickness)
    low, high = (np.asarray(end(wall.start[1], wall.end[1]))[..., None] for end in (np.minimum, np.maximum))
    held = np.nansum(np.clip(webs.end, low, high) - np.clip(webs.start, low, high), axis=-1)
    width = np.maximum(run - held, 0.0) * (rise <= _STEEPEST_FLANGE * run)
    reach = width if wall.outstand else width / 2
    return level, width, _DECAY * reach / np.sqrt((curve.rc - level) * wall.thickness)


def working_share(decay: Floats) -> Floats:
    """Bleich's share of a flange's width that carries the full stress."""
    twice = np.clip(2 * decay, 1e-6, _LONGEST_DECAY)
    share: Floats = 2 / twice * (np.sinh(twice) + np.sin(twice)) / (2 + np.cosh(twice) + np.cos(twice))
    return share


def cross_bending(decay: Floats) -> Floats:
    """Bleich's bending stress across a flange at its root, over the stress along it."""
    twice = np.minimum(2 * decay, _LONGEST_DECAY)
    ratio: Floats = np.sqrt(3) * (np.cosh(twice) - np.cos(twice)) / (2 + np.cosh(twice) + np.cos(twice))
    return ratio
