"""The part with its dimensions, for page 1."""

from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from mdsl.mechanics.model.part import Part
from mdsl.mechanics.model.section import Section
from mdsl.report.canvas import GREY, INK, WIDE, Picture, Scale, picture
from mdsl.report.shaft_sketch import Sketch
from mdsl.report.sizes import Sizes
from mdsl.units.display import format_number
from mdsl.units.kinds import System
from mdsl.units.registry import Q

# Inches for one unit of the sketch's height, and the heights in those units of a line of text and a gap.
_UNIT, _LINE, _GAP = 0.15, 0.85, 0.5
_CHARACTERS_ACROSS = 76
# With more than these, the figures would hide the part. The tables of inputs have them all.
_MOST_DIMENSIONS = 24
_ARROWS = {"arrowstyle": "<|-|>", "color": INK, "lw": 0.5, "shrinkA": 0, "shrinkB": 0, "mutation_scale": 6}


def part_drawing(part: Part, sizes: Sizes, system: System) -> Picture:
    """A side view over each segment's size and length, and the x of all that stands on the part."""
    scale = Scale(Q(np.array([part.beam.start.m_as("m"), part.beam.end.m_as("m")]), "m"), system)
    sketch = Sketch(part, scale, system)
    edges, start, end, span = sketch.edges, sketch.start, sketch.end, sketch.span
    lengths = np.diff([np.squeeze(each) for each in part.beam.layout.boundaries])
    segments = [
        ((left + right) / 2, f"{_size(each.section, sizes, system)} × {sizes.text(Q(length, 'm'), system)}")
        for (left, right), length, each in zip(pairwise(edges), lengths, part.segments, strict=False)
        if each.section
    ]
    placed = [each.x for each in part.notches] + [each.end for each in part.notches]
    placed += [each.x for each in part.supports] + [each.x for each in part.point_loads]
    placed += [each.end for each in part.distributed_loads]
    placed += [each.start for each in part.distributed_loads]
    places = sorted({round(x, 9) for x in (*edges, *(scale.one(x) for x in placed if x is not None))})
    ordinates = [(x, format_number(x)) for x in places]
    size_labels, place_labels = (_in_tiers(each, span) for each in (segments, ordinates))
    size_line = sketch.bottom - _GAP
    place_line = size_line - _depth(size_labels) - 2 * _GAP
    bottom = place_line - _depth(place_labels) - _GAP

    def draw(figure: Figure) -> None:
        axes = figure.add_axes((0.02, 0, 0.96, 1))
        sketch.draw(axes)
        for left, right in pairwise(edges):
            axes.annotate("", (left, size_line), (right, size_line), arrowprops=_ARROWS)
        axes.vlines(edges, size_line - 0.3, -1, color=GREY, linewidth=0.4, zorder=0)
        axes.plot(places, [place_line] * len(places), "|-", color=INK, linewidth=0.5, mew=0.6)
        _write(axes, size_labels, size_line)
        _write(axes, place_labels, place_line)
        axes.text(start - 0.03 * span, place_line, scale.label("x"), ha="right", va="center", size=7.5)
        axes.set(xlim=(start - 0.12 * span, end + 0.08 * span), ylim=(bottom, sketch.top))

    caption = "The part, with the size × length of each segment. Heights are not to scale"
    return picture(caption, (WIDE, (sketch.top - bottom) * _UNIT), draw)


def _size(section: Section, sizes: Sizes, system: System) -> str:
    if section.diameter is None:
        return section.kind.name
    bore = "" if section.bore is None else f" / Ø{sizes.text(section.bore, system)}"
    return f"Ø{sizes.text(section.diameter, system)}{bore}"


def _in_tiers(labels: list[tuple[float, str]], span: float) -> list[tuple[float, int, str]]:
    """Labels in order of x, each with the highest tier in which it touches no other."""
    taken_to: list[float] = []
    tiered = []
    for x, text in labels if len(labels) <= _MOST_DIMENSIONS else []:
        half = (len(text) + 1) * span / _CHARACTERS_ACROSS / 2
        tier = next((index for index, edge in enumerate(taken_to) if edge <= x - half), len(taken_to))
        taken_to[tier : tier + 1] = [x + half]
        tiered.append((x, tier, text))
    return tiered


def _depth(labels: list[tuple[float, int, str]]) -> float:
    return _LINE * (1 + max((tier for _, tier, _ in labels), default=0))


def _write(axes: Any, labels: list[tuple[float, int, str]], line: float) -> None:
    for x, tier, text in labels:
        axes.text(x, line - 0.35 - tier * _LINE, text, ha="center", va="top", size=7.5)
