"""The look that all figures share, and their way to SVG."""

import io
import re
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

import matplotlib
import numpy as np
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.text import Text

from mdsl.arrays import Floats, Numbers
from mdsl.output.terminal import printable
from mdsl.units.display import in_readable_unit, pretty_unit
from mdsl.units.kinds import System
from mdsl.units.registry import Q, Quantity, si

INK, BLUE, ORANGE, RED, GREY, FILL = "#1a1a1a", "#1f5fa8", "#d97a00", "#c0272d", "#777777", "#dde4ec"
COLOURS = (BLUE, ORANGE, "#2a8a4a", "#7b4fa6", "#8c564b", "#d2589c", "#17a2b8", "#8a8a1e")
DASHES = ("-", "--", "-.", ":")
SMALL, WIDE = (3.4, 3.6), 6.9

_SVG_DPI = 72
_STYLE: Any = {
    "font.size": 8.5,
    "axes.linewidth": 0.6,
    "axes.formatter.useoffset": False,
    "lines.linewidth": 1.3,
    "grid.color": "#e6e6e6",
    "grid.linewidth": 0.5,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "svg.fonttype": "none",
    # A user's $ must stay a dollar sign.
    "text.parse_math": False,
}
# matplotlib's settings belong to the whole process, so figures are drawn one at a time.
_DRAWING = threading.RLock()
# A viewer's fonts draw the text, so a glyph that matplotlib's own lacks does not matter.
_IGNORE_OUR_FIGURES = ("ignore", None, Warning, re.compile(r"mdsl\.report\."), 0)


class Picture(NamedTuple):
    caption: str
    svg: str
    wide: bool = False


class Scale:
    """The unit that one axis is drawn in, picked to suit `sample`."""

    def __init__(self, sample: Quantity, system: System):
        numbers = np.abs(np.ravel(sample.magnitude))
        largest = Q(numbers[np.isfinite(numbers)].max(initial=0) or 1.0, sample.units)
        shown, name = in_readable_unit(largest, system)
        self._factor, self._name = shown / si(largest), pretty_unit(name)

    def __call__(self, value: Quantity | Numbers) -> Floats:
        return si(value) * self._factor

    def one(self, value: Quantity | Numbers) -> float:
        return float(self(value))

    def label(self, words: str) -> str:
        return f"{words} ({self._name})" if self._name else words


@contextmanager
def _our_settings(caption: str) -> Iterator[None]:
    """Apply our style, then restore the host's. Only the warnings of our own figures are hidden."""
    with _DRAWING, matplotlib.rc_context(), np.errstate(all="ignore"):
        filters: Any = warnings.filters
        filters.insert(0, _IGNORE_OUR_FIGURES)
        try:
            matplotlib.rcdefaults()
            matplotlib.rcParams.update(_STYLE | {"svg.hashsalt": caption})
            yield
        finally:
            with suppress(ValueError):
                filters.remove(_IGNORE_OUR_FIGURES)


def _lay_out(figure: Figure) -> None:
    """Apply the layout now. Left to `savefig`, it would cost a second drawing of the whole figure."""
    if engine := figure.get_layout_engine():
        FigureCanvasSVG(figure)
        figure.set_dpi(_SVG_DPI)
        engine.execute(figure)
        figure.set_layout_engine(None)


def picture(caption: str, size: tuple[float, float], draw: Callable[[Figure], None]) -> Picture:
    """A small figure gets a legend below it and is laid out here. A wide one places its own parts."""
    wide = size[0] >= WIDE
    with _our_settings(printable(caption)):
        figure = Figure(size, layout=None if wide else "constrained")
        draw(figure)
        if not wide:
            figure.legend(loc="outside lower center", ncols=2, columnspacing=1.2, handlelength=2.2)
        for text in figure.findobj(Text):
            text.set_text(printable(text.get_text()))
        _lay_out(figure)
        out = io.StringIO()
        figure.savefig(out, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    svg = out.getvalue()
    # The style rule would reach the whole page once the figure is inlined.
    svg = re.sub(r"<style.*?</style>", "", svg[svg.index("<svg") :], count=1, flags=re.DOTALL)
    return Picture(caption, svg.replace("<svg ", '<svg stroke-linejoin="round" ', 1), wide)
