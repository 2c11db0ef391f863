"""A side view of a part, with its supports and loads."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from mdsl.arrays import Floats
from mdsl.calculation.rows import is_zero
from mdsl.mechanics.model.loads import DistributedLoad, PointLoad
from mdsl.mechanics.model.part import Part
from mdsl.report.canvas import BLUE, FILL, GREY, INK, ORANGE, Scale
from mdsl.units.display import format_quantity
from mdsl.units.kinds import System
from mdsl.units.registry import Q, si

# Heights are in units of the largest radius as drawn.
_ARROW, _LINE, _MOST_LABELS = 2.2, 0.95, 12
_CHARACTERS_ACROSS = 108
_SPREAD_SAMPLES = 41
_BEARING = {"marker": [(0, 0), (-0.6, -1), (0.6, -1), (0, 0)], "markersize": 22, "markerfacecolor": "white"}


class _Label(NamedTuple):
    """A label for the place `x`. Its text is centred on `middle`, and stands `level` further out."""

    x: float
    middle: float
    level: float
    lines: list[str]

    @property
    def reach(self) -> float:
        return self.level + len(self.lines) * _LINE


class Sketch:
    """Labels that would collide go up a tier, so the height is known before drawing.

    Unless it is `labelled`, only the supports are named.
    """

    def __init__(self, part: Part, scale: Scale, system: System, *, labelled: bool = True):
        self._part, self._scale = part, scale
        self.start, self.end = scale.one(part.beam.start), scale.one(part.beam.end)
        self.span = self.end - self.start
        self.edges = [scale.one(np.squeeze(each)) for each in part.beam.layout.boundaries]
        loads = part.point_loads if len(part.point_loads) <= _MOST_LABELS else ()
        above = [(scale.one(each.x), _load_lines(each, system)) for each in loads]
        for each in part.distributed_loads[:_MOST_LABELS]:
            above.append((float(np.mean(self._ends(each))), _spread_lines(each, system)))
        if part.own_weight:
            above.append(((self.start + self.end) / 2, ["own weight"]))
        below = [(scale.one(each.x), [each.name]) for each in part.supports[: _MOST_LABELS * 2]]
        below += [
            (scale.one(each.x), [each.label]) for each in part.notches[:_MOST_LABELS] if each.x is not None
        ]
        if not labelled:
            above, below = [], below[: len(part.supports)]
        self._above, self._below = self._tiers(above), self._tiers(below)
        self.top = 1.4 + _ARROW + max((each.reach for each in self._above), default=0)
        self.bottom = -2.5 - max((each.reach for each in self._below), default=0)

    def _ends(self, spread: DistributedLoad) -> tuple[float, float]:
        return (
            self.start if spread.start is None else self._scale.one(spread.start),
            self.end if spread.end is None else self._scale.one(spread.end),
        )

    def _tiers(self, labels: list[tuple[float, list[str]]]) -> list[_Label]:
        """Put each label at the lowest level where it touches no other."""
        placed: list[_Label] = []
        left, right = self.start - 0.1 * self.span, self.end + 0.05 * self.span

        def half(lines: list[str]) -> float:
            return (max(map(len, lines), default=0) + 2) * self.span / _CHARACTERS_ACROSS / 2

        for x, lines in sorted(labels):
            middle, height = float(np.clip(x, left + half(lines), right - half(lines))), len(lines) * _LINE
            near = [each for each in placed if abs(each.middle - middle) < half(lines) + half(each.lines)]
            taken = [(each.level, each.reach + 0.2) for each in near]
            levels = [0.0, *(top for _, top in taken)]
            free = (low for low in levels if all(low >= top or low + height <= base for base, top in taken))
            placed.append(_Label(x, middle, min(free), lines))
        return placed

    def draw(self, axes: Any) -> None:
        part, scale = self._part, self._scale
        heights = [each.section.scale_along("y") if each.section else 1.0 for each in part.segments]
        radii = np.array(heights or [1.0])
        segments = list(zip(self.edges, self.edges[1:], radii / radii.max(), strict=False))
        for left, right, radius in segments:
            axes.fill_between([left, right], -radius, radius, facecolor=FILL, edgecolor=INK, linewidth=0.8)
        axes.plot([self.start, self.end], [0, 0], "-.", color=GREY, linewidth=0.5)

        def radius_at(x: float) -> float:
            return float(max(radius for left, right, radius in segments if left - 1e-6 <= x <= right + 1e-6))

        for support in part.beam.supports:
            x = scale.one(support.x)
            if support.fixed:
                axes.plot([x, x], [-1.9, 1.9], color=INK, linewidth=4, solid_capstyle="butt")
            else:
                axes.plot(x, -radius_at(x), color=INK, clip_on=False, **_BEARING)
        for notch in part.notches:
            if notch.x is None:
                continue
            x = scale.one(notch.x)
            axes.plot([x, x], [-radius_at(x), radius_at(x)], color=ORANGE, linewidth=1.6)
            if notch.end is not None:
                ends = [x, scale.one(notch.end)]
                radius = radius_at(sum(ends) / 2)
                axes.fill_between(ends, 0.55 * radius, radius, color=ORANGE, alpha=0.6, linewidth=0)
        for each in part.distributed_loads:
            along, size = np.linspace(*self._ends(each), _SPREAD_SAMPLES), _spread_size(each)
            axes.fill_between(
                along, 1.15, 1.15 + 0.75 * size, facecolor="none", edgecolor=BLUE, hatch="|||", linewidth=0.8
            )
        for load in part.point_loads[:200]:
            _draw_load(axes, load, scale.one(load.x), radius_at(scale.one(load.x)), self.span)
        box = {"facecolor": "white", "edgecolor": "none", "pad": 0.5}
        write = partial(axes.text, ha="center", fontsize=7.5, bbox=box)
        for x, middle, level, lines in self._above:
            axes.plot([x, x], [1, 1.2 + _ARROW + level], ":", color=GREY, linewidth=0.6, zorder=0)
            write(middle, 1.3 + _ARROW + level, "\n".join(lines), va="bottom")
        for x, middle, level, lines in self._below:
            axes.plot([x, x], [-1, -2.3 - level], ":", color=GREY, linewidth=0.6, zorder=0)
            write(middle, -2.4 - level, lines[0], va="top")
        axes.set_ylim(self.bottom, self.top)
        axes.axis("off")


def _spread_lines(spread: DistributedLoad, system: System) -> list[str]:
    lines = []
    for axis in "xyz":
        ends = spread.at_ends(axis)
        if any(ends):
            sizes = dict.fromkeys(format_quantity(Q(each, "N/m"), system) for each in ends)
            lines.append(f"w{axis} = {' to '.join(sizes)}")
    return lines


def _spread_size(spread: DistributedLoad) -> Floats:
    """The size of the load from its start to its end, as a share of its largest."""
    size = np.linalg.norm([np.linspace(*spread.at_ends(axis), _SPREAD_SAMPLES) for axis in "xyz"], axis=0)
    share: Floats = size / (size.max() or 1.0)
    return share


def _load_lines(load: PointLoad, system: System) -> list[str]:
    names = [name for name in ("Fx", "Fy", "Fz", "T", "My", "Mz") if not is_zero(getattr(load, name))]
    return [load.label, *(f"{name} = {format_quantity(getattr(load, name), system)}" for name in names)]


def _draw_load(axes: Any, load: PointLoad, x: float, radius: float, span: float) -> None:
    arrow = {"arrowstyle": "-|>", "color": BLUE, "shrinkA": 0, "shrinkB": 0}
    if not is_zero(load.Fy):
        ends = (x, radius), (x, 1 + _ARROW)
        axes.annotate("", *(ends if si(load.Fy) < 0 else ends[::-1]), arrowprops=arrow)
    if not is_zero(load.Fx):
        axes.annotate(
            "", (x + np.sign(si(load.Fx)) * 0.045 * span, 0), (x, 0), arrowprops=arrow, annotation_clip=False
        )
    if not is_zero(load.Fz):
        axes.plot(x, 0, "o", markersize=8, color=BLUE, markerfacecolor="white")
        axes.plot(x, 0, "." if si(load.Fz) > 0 else "x", markersize=5, color=BLUE)
    if not all(map(is_zero, (load.T, load.My, load.Mz))):
        axes.plot([x, x], [-radius - 0.4, radius + 0.4], color=BLUE, linewidth=2.5, zorder=1.5)
