"""Plain x-y figures: the charts that criteria describe, and n over a sweep."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.figure import Figure

from mdsl.arrays import Floats
from mdsl.calculation.worksheet import Chart
from mdsl.report.canvas import COLOURS, DASHES, INK, RED, SMALL, Picture, Scale, picture
from mdsl.units.display import format_number, pretty_unit
from mdsl.units.kinds import System
from mdsl.units.registry import si

if TYPE_CHECKING:
    from mdsl.tables.running.batch import Batch
    from mdsl.tables.running.sweep import Sweep

_MOST_CURVES = 8


def chart_figure(chart: Chart, system: System) -> Picture:
    across, up = Scale(chart.curves[0].x, system), Scale(chart.curves[0].y, system)

    def draw(figure: Figure) -> None:
        axes = figure.add_subplot(xlabel=across.label(chart.x_label), ylabel=up.label(chart.y_label))
        for index, curve in enumerate(chart.curves):
            style = {"line": "-", "dashed": DASHES[1 + index % 3], "point": "o"}[curve.style]
            colour = RED if curve.style == "point" else COLOURS[index % len(COLOURS)]
            x, y = across(curve.x), up(curve.y)
            axes.plot(x, y, style, color=colour, label=curve.label, markersize=5, clip_on=False)
        axes.grid(True, which="both" if chart.logarithmic else "major", axis="y")
        axes.grid(True, axis="x")
        if chart.logarithmic:
            axes.set(xscale="log", yscale="log")
            low, high = axes.get_ylim()
            axes.xaxis.set_major_formatter(lambda value, _: f"1e{round(np.log10(value))}")
            axes.yaxis.set_major_formatter(lambda value, _: f"{value:g}")
            axes.yaxis.set_minor_formatter(
                lambda v, _: f"{v:g}" if high < 8 * low or f"{v:e}"[0] in "25" else ""
            )
        elif all(np.all(si(each.x) >= 0) and np.all(si(each.y) >= 0) for each in chart.curves):
            axes.set_xlim(left=0)
            axes.set_ylim(bottom=0)

    return picture(chart.title, SMALL, draw)


def sweep_figures(batch: "Batch") -> Iterator[Picture]:
    shape = [len(each.values.magnitude) for each in batch.sweeps]
    for name, (required, lowest) in zip(batch.factor_names, batch.curves, strict=False):
        for axis, sweep in enumerate(batch.sweeps):
            grid = np.moveaxis(lowest.reshape(shape), axis, 0).reshape(shape[axis], -1)
            others = [each for each in batch.sweeps if each is not sweep]
            if len(others) == 1 and grid.shape[1] <= _MOST_CURVES:
                other, unit = others[0], pretty_unit(others[0].unit_text)
                labels = [f"{other.name} = {format_number(each)} {unit}" for each in other.values.magnitude]
            else:
                grid = grid.min(axis=1, keepdims=True)
                labels = ["lowest n" if batch.rows > shape[axis] else "n"]
            yield _sweep_figure(name, required, sweep, grid, labels)


def _sweep_figure(name: str, required: float, sweep: "Sweep", grid: Floats, labels: list[str]) -> Picture:
    def draw(figure: Figure) -> None:
        unit = f" ({pretty_unit(sweep.unit_text)})" if sweep.unit_text else ""
        axes = figure.add_subplot(xlabel=sweep.name + unit, ylabel="factor of safety")
        style = ".-" if len(grid) <= 40 else "-"
        for index, label in enumerate(labels):
            axes.plot(sweep.values.magnitude, grid[:, index], style, color=COLOURS[index], label=label)
        axes.axhline(required, color=INK, linestyle=":", label="required")
        axes.set_ylim(bottom=0)
        axes.grid(True)

    return picture(f"{name} against {sweep.name}", SMALL, draw)
