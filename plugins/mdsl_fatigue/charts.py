"""The mean-alternating diagram, the S-N line, and a spectrum against that line."""

from collections.abc import Mapping

import numpy as np

from mdsl.plugin import Chart, Curve, Floats, Q, Quantity, Working, si
from mdsl_fatigue.strength.damage import SHORTEST_LIFE, SNLine


def _stresses(*values: Quantity | float) -> Quantity:
    return Q(np.array([si(each) for each in values], dtype=float), "Pa")


def mean_alternating(title: str, usage: str, values: Mapping[str, Quantity]) -> Chart:
    """The envelope is traced from the formula that gave n."""
    angles = np.linspace(0, np.pi / 2, 91)
    rays = {"mean": Q(np.cos(angles), "Pa"), "alternating": Q(np.sin(angles), "Pa")}
    reach = 1 / si(Working().scope(**{**values, **rays}).step("", usage))
    curves = [Curve(title, rays["mean"] * reach, rays["alternating"] * reach)]
    mean, alternating, n = values["mean"], values["alternating"], si(values["n"])
    if "Sy" in values:
        curves.append(
            Curve("mean + alternating = Sy", _stresses(0, values["Sy"]), _stresses(values["Sy"], 0), "dashed")
        )
    if np.isfinite(n):
        reach = np.maximum(n, 1)
        curves.append(
            Curve("load line", _stresses(0, mean * reach), _stresses(0, alternating * reach), "dashed")
        )
    curves.append(Curve("working point", _stresses(mean), _stresses(alternating), "point"))
    return Chart("Mean and alternating stress", "mean stress", "alternating stress", curves)


def stress_life(short: Quantity, limit: Quantity, reversed_stress: Quantity, life: Quantity) -> Chart:
    curves = [Curve("S-N line", Q(np.array([1e3, 1e6, 1e8])), _stresses(short, limit, limit))]
    if 0 < si(reversed_stress) < np.inf:
        level = _stresses(reversed_stress, reversed_stress)
        curves.append(Curve("equivalent reversed stress", Q(np.array([1e3, 1e8])), level, "dashed"))
    if 0 < si(life) < np.inf:
        curves.append(Curve("life", Q(np.array([si(life)])), _stresses(reversed_stress), "point"))
    return Chart("S-N line", "cycles", "stress amplitude", curves, logarithmic=True)


def spectrum(line: SNLine, stresses: Floats, counts: Floats) -> Chart:
    """The blocks as steps, from the highest stress down, against the cycles that they have added up to.

    `line` holds a limit and a slope for each block, and the lowest and highest of these lines are drawn.
    """
    drawn = np.flatnonzero((counts > 0) & (stresses > 0) & np.isfinite(stresses))
    drawn = drawn[np.argsort(-stresses[drawn], kind="stable")]
    totals = np.cumsum(counts[drawn])
    first, last = min([SHORTEST_LIFE, *totals[:1] / 2]), max([100 * float(line.knee), *totals * 2])
    cycles = np.array([first, SHORTEST_LIFE, line.knee, last])
    lines = sorted({*zip(np.ravel(line.limit), np.ravel(line.slope), strict=True)})
    labels = ["S-N line"] if len(lines) == 1 else ["lowest S-N line", "highest S-N line"]
    curves = [
        Curve(label, Q(cycles), Q(line._replace(limit=limit, slope=slope).strength(cycles), "Pa"))
        for label, (limit, slope) in zip(labels, (lines[0], lines[-1]), strict=False)
    ]
    if drawn.size:
        edges = np.repeat(np.append(first, totals), 2)[1:-1]
        curves.append(Curve("spectrum", Q(edges), Q(np.repeat(stresses[drawn], 2), "Pa")))
    return Chart(
        "Spectrum and S-N line", "cycles, summed", "equivalent reversed stress", curves, logarithmic=True
    )
