"""A history at its worst point, and its counted cycles by range."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mdsl.plugin import Chart, Curve, Floats, Indices, Instants, Q, Table, take

# A long history is drawn by the least and greatest value in each of this many stretches.
_STRETCHES = 600
_CLASSES = 10
# Cycles under this share of the largest would only stretch the logarithmic scale.
_LEAST_DRAWN = 0.05


def history(stress: Floats, instants: Instants) -> Chart:
    drawn = _outline(stress)
    across = Q(drawn + 1.0) if instants.time is None else take(instants.time, drawn)
    curve = Curve("signed von Mises stress", across, Q(stress[drawn], "Pa"))
    return Chart("History at the worst point", "row" if instants.time is None else "time", "stress", [curve])


def _outline(values: Floats) -> Indices:
    """The instants to draw, which keep every peak that the eye could see."""
    if len(values) <= 2 * _STRETCHES:
        return np.arange(len(values))
    edges = np.linspace(0, len(values), _STRETCHES + 1).astype(int)
    stretches = ((start, values[start:end]) for start, end in pairwise(edges))
    return np.unique([(start + each.argmin(), start + each.argmax()) for start, each in stretches])


class Classes(NamedTuple):
    """Cycles in equal classes of range, which `edges` bound, with the damage that each class does."""

    edges: Floats
    cycles: Floats
    damage: Floats

    @staticmethod
    def of(ranges: Floats, damages: Floats) -> "Classes":
        edges = np.linspace(0, ranges.max(), _CLASSES + 1)
        index = np.clip(np.ceil(ranges / edges[1] - 1e-9).astype(int) - 1, 0, _CLASSES - 1)
        cycles, damage = (np.bincount(index, each, _CLASSES) for each in (np.ones(len(ranges)), damages))
        return Classes(edges, cycles.astype(float), damage.astype(float))

    @property
    def shares(self) -> Floats:
        """In percent. Cycles that break the part at once share the whole of the damage."""
        weights = 1.0 * np.isinf(self.damage) if np.isinf(self.damage).any() else self.damage
        shares: Floats = 100 * weights / (weights.sum() or 1)
        return shares

    def table(self) -> Table:
        used = np.flatnonzero(self.cycles)[::-1]
        rows = [
            [
                Q(self.edges[index + 1], "Pa"),
                f"{int(self.cycles[index]):,}",
                Q(self.damage[index]),
                Q(round(self.shares[index], 2), "percent") if self.damage.any() else None,
            ]
            for index in used
        ]
        worst = int(self.damage[used].argmax()) if self.damage.any() else None
        return Table(["range up to", "cycles in a repeat", "damage", "share"], rows, "Damage by range", worst)

    def chart(self) -> Chart:
        across = np.repeat(self.edges, 3)[1:-1]
        up = np.append(np.stack([0 * self.shares, self.shares, self.shares], axis=1), 0)
        curve = Curve("share of the damage", Q(across[: len(up)], "Pa"), Q(up, "percent"))
        return Chart("Damage by range", "stress range", "share of the damage", [curve])


def steps_of_spectrum(stresses: Floats) -> tuple[Floats, Floats]:
    """Few enough blocks to draw, and their counts. Each block has the largest stress of its cycles."""
    largest = stresses[np.isfinite(stresses)].max(initial=0)
    ranked = np.sort(stresses[stresses >= _LEAST_DRAWN * largest])[::-1]
    starts = np.unique(np.geomspace(1, len(ranked), 200).round().astype(int)) - 1
    return ranked[starts], np.diff(starts, append=len(ranked)).astype(float)
