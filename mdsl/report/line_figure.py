"""The part along its length: the sketch over diagrams of shear, moment, torque, deflection and n."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

from mdsl.arrays import Floats, Mask
from mdsl.calculation.rows import is_zero
from mdsl.errors import MdslError
from mdsl.mechanics.beams.deflection import Elastic
from mdsl.mechanics.model.figures import PartDiagram
from mdsl.mechanics.model.part import Part
from mdsl.report.canvas import BLUE, COLOURS, GREY, INK, ORANGE, RED, WIDE, Picture, Scale, picture
from mdsl.report.shaft_sketch import Sketch
from mdsl.units.kinds import System
from mdsl.units.registry import Q, Quantity, si

_SAMPLES = 240
# In inches.
_PANEL, _GAP, _FOOT, _LEGEND_LINE = 0.48, 0.1, 0.4, 0.13
# For one unit of the sketch's height. Its labels need the larger.
_SKETCH_UNIT, _LABELLED_UNIT = 0.1, 0.135


class _Panel(NamedTuple):
    title: str
    curves: Sequence[tuple[str, Quantity]]


class NamedDiagram(NamedTuple):
    """A diagram, with the title and load case of the question that it came from."""

    name: str
    case: str
    diagram: PartDiagram


class _Profile(NamedTuple):
    """A check's n along the part."""

    name: str
    x: Quantity
    n: Floats
    notched: Mask
    required: float | None


class _Loading(NamedTuple):
    """The curves of one part under one set of loads, and the diagrams that have them."""

    x: Quantity
    panels: list[_Panel]
    diagrams: list[NamedDiagram]


def _panels(part: Part) -> tuple[Quantity, list[_Panel]]:
    layout = part.beam.layout
    cells = np.flatnonzero(layout.live[:, 0])
    t = np.linspace(0, 1, max(2, _SAMPLES // len(cells)))
    x, cells = (layout.x[cells] + layout.length[cells] * t).ravel(), np.repeat(cells, len(t))
    loads = part.beam.loads_at(cells, np.zeros_like(cells), x)
    panels = [
        _Panel("axial load", [("P", loads.P)]),
        _Panel("shear", [("Vy", loads.Vy), ("Vz", loads.Vz), ("resultant", loads.V)]),
        _Panel("moment", [("Mz", loads.Mz), ("My", loads.My), ("resultant", loads.M)]),
        _Panel("torque", [("T", loads.T)]),
    ]
    # With no modulus or size there is no deflection to draw.
    with suppress(MdslError):
        bent = Elastic(part).bending(Q(x, "m"))
        panels.append(_Panel("deflection", [("y", bent["y"]), ("z", bent["z"]), ("total", bent["total"])]))
    return Q(x, "m"), [each for each in panels if not is_zero(each.curves[-1][1])]


def line_figure(diagram: PartDiagram, system: System) -> Picture | None:
    """One question's diagram, with its loads written on the sketch."""
    return next(line_figures([NamedDiagram("n", "", diagram)], system, labelled=True), None)


def line_figures(
    diagrams: Iterable[NamedDiagram], system: System, *, labelled: bool = False
) -> Iterator[Picture]:
    """One figure for each set of loads, with the n of every check that was made under them."""
    loadings: list[_Loading] = []
    for named in diagrams:
        part = named.diagram.part
        if not (has_length(part) and part.has_section_loads and part.cycle is None):
            continue
        new = _Loading(*_panels(part), [named])
        same = next((each for each in loadings if _agree(each, new)), None)
        if same is None:
            loadings.append(new)
        else:
            same.panels.extend(new.panels[len(same.panels) :])
            same.diagrams.append(named)
    return (_figure(each, system, labelled) for each in loadings)


def _agree(one: _Loading, other: _Loading) -> bool:
    """Whether the sections and all curves are the same. The deflection may be missing from either."""
    parts = [each.diagrams[0].diagram.part for each in (one, other)]
    sizes = [repr([each.section and each.section.size for each in part.segments]) for part in parts]
    titles = [{panel.title for panel in each.panels} - {"deflection"} for each in (one, other)]
    if sizes[0] != sizes[1] or titles[0] != titles[1] or not np.array_equal(si(one.x), si(other.x)):
        return False
    return all(
        np.array_equal(si(first), si(second))
        for panel, twin in zip(one.panels, other.panels, strict=False)
        for (_, first), (_, second) in zip(panel.curves, twin.curves, strict=True)
    )


def _profiles(diagrams: Sequence[NamedDiagram]) -> Iterator[_Profile]:
    for name, _, diagram in diagrams:
        if diagram.profile:
            x, n, notched = diagram.profile(max(2, _SAMPLES // len(diagram.part.beam.layout.length)))
            if np.isfinite(n).any():
                required = None if diagram.required is None else float(si(diagram.required))
                yield _Profile(name, x, n, notched, required)


def _figure(loading: _Loading, system: System, labelled: bool) -> Picture:
    x, panels, diagrams = loading
    part = max((each.diagram.part for each in diagrams), key=lambda each: len(each.notches))
    scale = Scale(x, system)
    sketch = Sketch(part, scale, system, labelled=labelled)
    profiles = list(_profiles(diagrams))
    critical = sorted(
        {scale.one(each.diagram.critical) for each in diagrams if each.diagram.critical is not None}
    )
    sketch_height = (sketch.top - sketch.bottom) * (_LABELLED_UNIT if labelled else _SKETCH_UNIT)
    safety_height = [_LEGEND_LINE * (len(profiles) + 4)] if profiles else []
    heights = [sketch_height, *[_PANEL] * len(panels), *safety_height]
    total = sum(heights) + _GAP * len(heights) + _FOOT

    def draw(figure: Figure) -> None:
        spacing = {
            "left": 0.165,
            "right": 0.835,
            "top": 1 - _GAP / 2 / total,
            "bottom": _FOOT / total,
            "hspace": _GAP / np.mean(heights),
        }
        top, *rest = figure.subplots(
            len(heights), squeeze=False, sharex=True, height_ratios=heights, gridspec_kw=spacing
        )[:, 0]
        sketch.draw(top)
        for axes, panel in zip(rest, panels, strict=False):
            _draw_panel(axes, scale(x), panel, system)
        if profiles:
            _draw_safety(rest[-1], scale, profiles)
        for axes in rest:
            axes.grid(True)
            axes.set_axisbelow(True)
            axes.tick_params(labelsize=7.5)
            axes.yaxis.label.set(rotation=0, ha="left", va="center", size=7.5)
            axes.yaxis.set_label_coords(-0.24, 0.5)
            for place in critical:
                label = "critical x" if axes is rest[-1] and place == critical[0] else None
                axes.axvline(place, color=RED, linestyle="--", linewidth=0.8, label=label)
            axes.legend(loc="center left", bbox_to_anchor=(1.0, 0.5), fontsize=7, labelspacing=0.2)
        top.set_xlim(sketch.start - 0.05 * sketch.span, sketch.end + 0.05 * sketch.span)
        [top, *rest][-1].set_xlabel(scale.label("x"))

    cases = ", ".join(dict.fromkeys(each.case for each in diagrams if each.case))
    caption = (
        f"The part along its length{f', case {cases}' if cases else ''}. Diameters are not to scale. "
        "A dot is a force toward +z; a cross, toward −z"
    )
    return picture(caption, (WIDE, total), draw)


def _draw_panel(axes: Any, x: Floats, panel: _Panel, system: System) -> None:
    scale = Scale(panel.curves[-1][1], system)
    curves = [(label, value) for label, value in panel.curves if not is_zero(value)]
    # In one plane the resultant would only repeat the curve.
    curves = curves[:1] if len(curves) == 2 else curves
    for (label, value), colour, dash in zip(curves, (BLUE, ORANGE, INK), ("-", "--", "-"), strict=False):
        axes.plot(x, scale(value), dash, color=colour, label=label, linewidth=1.1)
    axes.fill_between(x, scale(curves[-1][1]), color=GREY, alpha=0.12, linewidth=0)
    axes.axhline(0, color=GREY, linewidth=0.6)
    axes.yaxis.set_major_locator(MaxNLocator(3))
    axes.set_ylabel(scale.label(panel.title).replace(" (", "\n("))


def _draw_safety(axes: Any, scale: Scale, profiles: Sequence[_Profile]) -> None:
    least = [each.n.min() for each in profiles]
    required = sorted({each.required for each in profiles if each.required is not None})
    low = min(*least, *required, np.inf) / 1.5
    high = max([max(least) * 12, *(1.5 * each for each in required)])
    for index, (name, x, n, notched, _) in enumerate(profiles):
        colour, x_shown = COLOURS[index % len(COLOURS)], scale(x)
        axes.plot(x_shown[~notched], np.minimum(n[~notched], 10 * high), color=colour, lw=1.1, label=name)
        axes.plot(x_shown[notched], n[notched], "o", color=colour, markersize=3)
    if any(each.notched.any() for each in profiles):
        axes.plot([], [], "o", color=GREY, markersize=3, label="at a notch")
    for each in required:
        axes.axhline(each, color=INK, linestyle=":", lw=1, label="required" if each == required[0] else None)
    axes.set(yscale="log", ylim=(low, high), ylabel="factor of\nsafety")
    axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high / low < 30 else (1,)))
    axes.yaxis.set_major_formatter(lambda value, _: f"{value:g}")
    axes.yaxis.set_minor_formatter(NullFormatter())


def has_length(part: Part) -> bool:
    placed = part.is_line or len(part.segments) > 1
    return bool(placed or part.own_weight) and bool(si(part.beam.end) > si(part.beam.start))
