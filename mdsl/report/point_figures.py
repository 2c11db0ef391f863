"""Figures of one point: Mohr's circles, and the failure envelope."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mdsl.mechanics.model.figures import Envelope, MohrCircles
from mdsl.mechanics.stress.tensor import Stress
from mdsl.report.canvas import BLUE, COLOURS, DASHES, GREY, INK, ORANGE, RED, SMALL, Picture, Scale, picture
from mdsl.units.display import format_number
from mdsl.units.kinds import System
from mdsl.units.registry import Q, si


def _stress_axes(figure: Figure) -> Axes:
    """Axes of equal scale, with a grid and a cross at the origin."""
    axes = figure.add_subplot(aspect="equal", adjustable="datalim", axisbelow=True)
    axes.grid(True)
    axes.axhline(0, color=GREY, linewidth=0.6)
    axes.axvline(0, color=GREY, linewidth=0.6)
    return axes


def mohr_figure(circles: MohrCircles, system: System) -> Picture:
    stress = circles.stress
    values = np.array([si(stress.s1), si(stress.s2), si(stress.s3)])
    scale, turn = Scale(Q(values, "Pa"), system), np.linspace(0, 2 * np.pi, 181)
    s1, s2, s3 = scale(values)

    def draw(figure: Figure) -> None:
        axes = _stress_axes(figure)
        for high, low, colour in ((s1, s3, BLUE), (s1, s2, GREY), (s2, s3, GREY)):
            centre, radius = (high + low) / 2, (high - low) / 2
            axes.plot(centre + radius * np.cos(turn), radius * np.sin(turn), color=colour)
        marks = (("σ₁", s1, "o", RED, 5), ("σ₂", s2, "s", INK, 4.5), ("σ₃", s3, "D", ORANGE, 4))
        for name, value, marker, colour, size in marks:
            axes.plot(
                value, 0, marker, color=colour, markersize=size, label=f"{name} = {format_number(value)}"
            )
        shear = (s1 - s3) / 2
        axes.plot(
            (s1 + s3) / 2, shear, "^", color=BLUE, markersize=5, label=f"τ max = {format_number(shear)}"
        )
        axes.set(xlabel=scale.label("normal stress σ"), ylabel=scale.label("shear stress τ"))
        axes.margins(0.1)

    return picture("Mohr's circles", SMALL, draw)


def envelope_figure(main: Envelope, system: System) -> Picture:
    """Each envelope is traced by asking the theory for n along rays from the origin."""
    stress, theories = main.stress, main.among or [main]
    if stress.is_plane:
        a, b, third = float(si(stress.sA)), float(si(stress.sB)), 0.0
    else:
        a, third, b = (float(si(each)) for each in (stress.s1, stress.s2, stress.s3))
    scale = Scale(next(iter(main.strengths.values())), system)
    turn = np.linspace(0, 2 * np.pi, 1441)
    # Out of plane stress, the slice is the plane through the origin that holds the working point.
    lean = third / (a * a + b * b) if third else 0.0
    cos, sin = np.cos(turn), np.sin(turn)
    rays = Stress(sx=Q(cos, "Pa"), sy=Q(sin, "Pa"), sz=Q(lean * (a * cos + b * sin), "Pa"))

    def draw(figure: Figure) -> None:
        axes = _stress_axes(figure)
        farthest = 8 * max(si(value) for each in theories for value in each.strengths.values())
        for index, (_, theory, strengths, _) in enumerate(theories):
            reach = theory.safety_factor(rays, strengths)
            reach = scale(np.where(reach < farthest, reach, np.nan))
            dash, colour, label = DASHES[index % 4], COLOURS[index % 8], theory.title or theory.name
            axes.plot(reach * cos, reach * sin, dash, color=colour, linewidth=1.1, label=label)
        n = float(main.theory.safety_factor(stress, main.strengths))
        if np.isfinite(n):
            end_a, end_b = scale.one(a) * max(n, 1), scale.one(b) * max(n, 1)
            axes.plot([0, end_a], [0, end_b], "--", color=INK, linewidth=0.8, label="load line")
        axes.plot(scale(a), scale(b), "o", color=RED, markersize=5, label="working point")
        names = ("σA", "σB") if stress.is_plane else ("σ₁", "σ₃")
        axes.set(xlabel=scale.label(names[0]), ylabel=scale.label(names[1]))

    caption = "Failure envelopes" if len(theories) > 1 else "Failure envelope"
    if not stress.is_plane:
        caption += ", on the slice that holds the working point"
    return picture(caption, (SMALL[0], SMALL[1] + 0.09 * (len(theories) - 1)), draw)
