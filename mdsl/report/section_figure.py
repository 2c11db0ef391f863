"""The figure of a cross-section: its outline to scale, its axes, and the stress round its boundary."""

from collections.abc import Callable, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import BoundaryNorm, LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from mdsl.arrays import Floats
from mdsl.calculation.rows import is_zero
from mdsl.mechanics.model.figures import SectionDiagram
from mdsl.mechanics.model.section import Points, Section
from mdsl.report.canvas import BLUE, COLOURS, FILL, GREY, INK, RED, SMALL, Picture, Scale, picture
from mdsl.units.kinds import System
from mdsl.units.registry import Q, Quantity, si

# The points round the whole outline, and the fewest on one edge.
_SAMPLES, _FEWEST_SAMPLES = 360, 9
_HEAT = LinearSegmentedColormap.from_list("stress", [BLUE, "#5bb8c9", "#f2cf3a", "#e8801a", "#a50f15"])
_BANDS = 10
# The axes reach past the outline by this share of its size.
_OVERRUN = 0.08
# As a share of the section's size.
_SAME_POINT = 1e-6
_GRID = 21


def section_figure(diagram: SectionDiagram, system: System) -> Picture | None:
    section, point = diagram.section, diagram.point
    if not section.has_shape:
        return None
    scale, samples = Scale(section.cy, system), max(_FEWEST_SAMPLES, _SAMPLES // section.edges)
    loops = _loops(section, samples)
    outline = np.concatenate(loops, axis=1)
    overrun = _OVERRUN * np.ptp(outline, axis=1).max()
    box = np.stack([outline.min(axis=1) - overrun, outline.max(axis=1) + overrun], axis=1)

    def draw(figure: Figure) -> None:
        axes = figure.add_subplot(aspect="equal", adjustable="datalim")
        for index, loop in enumerate(loops):
            axes.fill(*scale(loop), facecolor="white" if index else FILL, edgecolor=INK, linewidth=0.8)
        if diagram.stress_along is not None:
            _colour_boundary(figure, axes, diagram.stress_along(samples), diagram.stress_name, scale, system)
        _principal_axes(axes, section, scale(box))
        if diagram.normal_stress is not None:
            _neutral_axis(axes, diagram.normal_stress, box, scale)
        axes.plot(0, 0, "+", color=INK, markersize=8, label="centroid")
        centre = scale(section.zs), scale(section.ys)
        axes.plot(*centre, "x", color=COLOURS[3], markersize=5.5, label="shear centre")
        place = scale(point.z), scale(point.y)
        axes.plot(*place, "o", color=RED, markerfacecolor="none", markersize=9, label="point checked")
        axes.set(xlabel=scale.label("z, toward the front"), ylabel=scale.label("y"))
        axes.margins(0.04)

    return picture("Cross-section, looking along +x", (SMALL[0], SMALL[1] + 0.3), draw)


def _drawn(points: Points) -> Floats:
    """z and y in metres, as (2, points)."""
    return np.stack(np.broadcast_arrays(si(points.z), si(points.y)))


def _loops(section: Section, samples: int) -> list[Floats]:
    """The outside, and then each hole."""
    loops: list[Floats] = []
    for edge in range(section.edges):
        line = _drawn(section.points(edge, np.linspace(0, 1, samples)))
        if loops and np.allclose(loops[-1][:, -1], line[:, 0], atol=_SAME_POINT * si(section.cy)):
            loops[-1] = np.concatenate([loops[-1], line], axis=1)
        else:
            loops.append(line)
    return loops


def _colour_boundary(
    figure: Figure,
    axes: Axes,
    edges: Sequence[tuple[Points, Quantity]],
    name: str,
    scale: Scale,
    system: System,
) -> None:
    """Colour the boundary by its stress, in bands. Each stretch takes the colour of its worse end."""
    lines = [scale(_drawn(points)).T for points, _ in edges]
    stretches = np.concatenate([np.stack([line[:-1], line[1:]], axis=1) for line in lines])
    values = np.concatenate([np.maximum(si(stress)[:-1], si(stress)[1:]) for _, stress in edges]).clip(0)
    if not values.any():
        return
    in_unit = Scale(Q(values, "Pa"), system)
    bands = BoundaryNorm(MaxNLocator(_BANDS).tick_values(0, in_unit.one(values.max())), _HEAT.N, clip=True)
    order = np.argsort(values)
    colours = _HEAT(bands(in_unit(values[order])))
    axes.add_collection(
        LineCollection(list(stretches[order]), colors=colours, linewidths=2.8, capstyle="round")
    )
    bar = figure.colorbar(
        ScalarMappable(bands, _HEAT), ax=axes, label=in_unit.label(name), aspect=28, pad=0.03
    )
    bar.ax.tick_params(length=2)


def _principal_axes(axes: Axes, section: Section, box: Floats) -> None:
    """`box` holds the least and the greatest z, and then y."""
    turn = 0.0
    if not is_zero(section.Iyz):
        turn = float(np.arctan2(2 * si(section.Iyz), si(section.Iy) - si(section.Iz))) / 2
    for angle, label in ((turn, "principal axes"), (turn + np.pi / 2, None)):
        direction = np.array([np.cos(angle), np.sin(angle)])
        reach = np.sort(box / direction[:, None], axis=1)
        ends = np.outer(direction, [reach[:, 0].max(), reach[:, 1].min()])
        axes.plot(*ends, "-.", color=GREY, linewidth=0.7, label=label)


def _neutral_axis(axes: Axes, normal_stress: Callable[[Points], Quantity], box: Floats, scale: Scale) -> None:
    """Draw the line where the normal stress changes sign, if it does so within the figure."""
    z, y = np.meshgrid(*(np.linspace(low, high, _GRID) for low, high in box))
    stress = si(normal_stress(Points(Q(y.ravel(), "m"), Q(z.ravel(), "m")))).reshape(y.shape)
    if stress.min() < 0 < stress.max():
        axes.contour(scale(z), scale(y), stress, [0], colors=COLOURS[2], linewidths=1.1, linestyles="--")
        axes.plot([], [], "--", color=COLOURS[2], linewidth=1.1, label="neutral axis")
        axes.use_sticky_edges = False
