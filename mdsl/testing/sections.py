"""What every section must do."""

from typing import Any

import numpy as np

from mdsl.arrays import Floats, Indices
from mdsl.calculation.rows import take
from mdsl.evaluation.outside_values import all_from_python
from mdsl.evaluation.parameter_values import completed
from mdsl.mechanics.model.section import Section, SectionType
from mdsl.testing.comparing import expect
from mdsl.units.registry import is_quantity, si

_SAMPLES = 2000


def check_section(kind: SectionType, /, *, tolerance: float = 0.12, **size: Any) -> None:
    """The stresses on the outline integrate back to the loads, and arrays agree with scalars.

    Normal stress must do so to 0.1 %, and shear stress, whose formulas are often approximate, to `tolerance`.
    `size` gives the arguments, each one text such as "50 mm", number or quantity. Raises AssertionError for
    the first rule that is broken, and ScriptError if the size is refused.
    """
    given = completed(all_from_python(size), kind.parameters, kind.name)
    section, name = kind.sized(given), f"section {kind.name}"
    outline = _Outline(section)
    y, z, dy, dz = outline.y, outline.z, outline.dy, outline.dz
    area, depth = si(section.A), si(section.cy) + si(section.cz)
    expect([dy.sum(), dz.sum()], 0, 1e-6, f"{name}: the outline does not close", depth)
    # Green's theorem turns each integral over the area into one round the outline.
    expect(np.sum(y * dz) / area, 1, 1e-3, f"{name}: the stress from P = 1 integrates to another force")
    first_moments = [np.sum(y * y * dz), np.sum(z * z * dy)]
    expect(first_moments, 0, 1e-3, f"{name}: the origin is not the centroid", area * depth)
    product_error, product_scale = np.sum(y * y * z * dz) / 2 - si(section.Iyz), area * depth**2 / 20
    expect(product_error, 0, 1e-3, f"{name}: y and z are not principal axes, or Iyz is wrong", product_scale)
    Mz = np.sum(y**3 * dz) / 3 / si(section.Iz)
    expect(Mz, 1, 1e-3, f"{name}: the stress from Mz = 1 integrates to another moment")
    My = -np.sum(z**3 * dy) / 3 / si(section.Iy)
    expect(My, 1, 1e-3, f"{name}: the stress from My = 1 integrates to another moment")
    farthest = [np.abs(y).max(), np.abs(z).max()]
    expect([si(section.cy), si(section.cz)], farthest, 2e-3, f"{name}: cy or cz misses the farthest fibre")
    _check_torsion(outline, tolerance, name)
    # A solved outline's shear varies across a cut, so its two ends do not give the flow.
    if section.solved is None or section.solved.beam_shear:
        _check_shear(outline, tolerance, name)

    scaled = {key: _in_two_sizes(each) for key, each in given.items()}
    both, t = kind.sized(scaled), np.array([[0.0], [0.3], [0.8]])
    expect(si(take(both, 1).J), si(section.J), 1e-9, f"{name}: J differs between scalars and arrays")
    complaint = f"{name}: a point differs between scalars and arrays"
    for edge in range(section.lines):
        for many, one in zip(_columns(both, edge, t), _columns(section, edge, t), strict=True):
            expect(many[:, -1], one[:, 0], 1e-9, complaint, np.abs(one).max())


def _in_two_sizes(argument: Any) -> Any:
    if isinstance(argument, tuple):
        return tuple(map(_in_two_sizes, argument))
    return argument * np.array([2.0, 1.0]) if is_quantity(argument) and argument.check("m") else argument


def _columns(section: Section, edge: int, t: Floats) -> list[Floats]:
    """y, z, and the two parts of each shear stress; zeros for one that is not given."""
    y, z, *shears = section.points(edge, t)
    components = [si(part) for each in shears for part in each or (0.0, 0.0)]
    return list(np.broadcast_arrays(t, si(y), si(z), *components)[1:])


class _Outline:
    """Short straight pieces of the outline, with the values at their middles."""

    def __init__(self, section: Section):
        self.section, ends = section, np.linspace(0, 1, _SAMPLES + 1)
        edges = range(section.edges)
        steps = [np.diff(_columns(section, edge, ends)[:2]) for edge in edges]
        middles = [_columns(section, edge, (ends[1:] + ends[:-1]) / 2) for edge in edges]
        self.dy, self.dz = np.concatenate(steps, axis=1)
        self.y, self.z, *shears = np.concatenate(middles, axis=1)
        self.torsion, self.shear_y, self.shear_z = np.reshape(shears, (3, 2, -1))
        length = np.hypot(self.dy, self.dz)
        self._joined = np.hypot(np.diff(self.y), np.diff(self.z)) <= length[1:] + length[:-1]
        self.outer_pieces = 1 + np.append(self._joined, False).argmin()

    @property
    def has_inner_corner(self) -> bool:
        """Whether the outline turns the wrong way where two edges meet."""
        dy, dz, length = self.dy, self.dz, np.hypot(self.dy, self.dz)
        turn = dy[:-1] * dz[1:] - dz[:-1] * dy[1:]
        return bool(np.any(self._joined & (turn < -0.1 * length[1:] * length[:-1])))


def _check_torsion(outline: _Outline, tolerance: float, name: str) -> None:
    (ty, tz), dy, dz, constant = outline.torsion, outline.dy, outline.dz, si(outline.section.J)
    if not outline.torsion.any():
        return
    crossing = np.abs(ty * dz - tz * dy).sum() / (np.hypot(ty, tz) * np.hypot(dy, dz)).sum()
    expect(crossing, 0, 0.01, f"{name}: torsional shear does not run along the outline", 1)
    outer = slice(outline.outer_pieces)
    circulation = np.sum((ty * dy + tz * dz)[outer]) * constant / (2 * np.sum((outline.y * dz)[outer]))
    expect(circulation, 1, tolerance, f"{name}: torsional shear does not agree with J (Bredt's circulation)")
    # Rellich's identity gives the torque from the outline alone, but not past a corner of infinite stress.
    if not outline.has_inner_corner:
        torque = np.sum((ty**2 + tz**2) * (outline.y * dz - outline.z * dy)) * constant / 4
        expect(torque, 1, tolerance, f"{name}: the stress from T = 1 integrates to another torque")


def _check_shear(outline: _Outline, tolerance: float, name: str) -> None:
    """The flow across a cut must be V Q/I. The narrower of two cuts is taken."""
    section = outline.section
    for load, stress, along, across, step, inertia, other, sideways in (
        ("Vy", outline.shear_y[0], outline.y, outline.z, outline.dy, section.Iz, section.Iy, outline.z),
        ("Vz", outline.shear_z[1], outline.z, -outline.y, outline.dz, section.Iy, section.Iz, outline.y),
    ):
        skew = si(section.Iyz) / si(other)
        if not stress.any():
            continue
        cuts = []
        for level in (0.2013 * along.max(), 0.2013 * along.min()):
            crossed: Indices = np.flatnonzero(np.abs(along - level) < np.abs(step) / 2)
            crossed = crossed[np.argsort(across[crossed])].reshape(-1, 2)
            widths = np.diff(across[crossed], axis=1)[:, 0]
            first_moment = -np.sum(((along - skew * sideways / 2) * across * step)[along > level])
            first_moment /= 1 - skew * si(section.Iyz) / si(inertia)
            flow = np.sum(widths * stress[crossed].mean(axis=1))
            cuts.append((widths.sum(), flow * si(inertia) / first_moment))
        expect(min(cuts)[1], 1, tolerance, f"{name}: the stress from {load} = 1 does not carry V Q/I")
