"""The stress on a section for a unit of each load, and the notch factor on the stresses from pressure."""

from dataclasses import replace

import numpy as np

from mdsl.plugin import Factors, Floats, Numbers, Points, Pressure, Section, is_zero, refusal, si


def per_moment(section: Section) -> tuple[str, str]:
    """The formulas of the normal stress at (y, z) for a unit of My, and for a unit of -Mz."""
    if is_zero(section.Iyz):
        return "z/Iy", "y/Iz"
    return "(Iz*z - Iyz*y)/(Iy*Iz - Iyz^2)", "(Iy*y - Iyz*z)/(Iy*Iz - Iyz^2)"


def per_torque(section: Section, point: Points) -> Numbers:
    """The size of the shear stress at a point."""
    if point.torsion is None:
        raise refusal(f"section {section.kind.name} gives no stress for torsion")
    stress: Numbers = np.hypot(*map(si, point.torsion))
    return stress


def per_shear_force(section: Section, k: Factors) -> Numbers:
    """The peak of transverse shear on the section, with a notch's factors."""
    # At the surface it acts on a notch as torsional shear does.
    at_notch = np.maximum(k.torsion, k.shear)
    if section.diameter is None:
        on_lines: Floats = at_notch * _peak_on_lines(section)
        return on_lines
    outer, inner = si(section.diameter) / 2, 0.0 if section.bore is None else si(section.bore) / 2
    outside = (outer**2 + outer * inner + inner**2) / 3
    # The theory of elasticity, with Poisson's ratio 0.3, gives more at a bore than VQ/(Ib) does.
    at_bore = np.where(inner > 0, (7.2 * outer**2 + 3.2 * inner**2) / 10.4, 0.0)
    largest: Floats = np.maximum(at_notch * outside, k.shear * at_bore) / si(section.Iz)
    return largest


def _peak_on_lines(section: Section) -> Numbers:
    """The largest on the section's lines, for a force along either axis; 2/A if the section gives none."""
    largest: Numbers = 0.0
    for line in range(section.lines):
        for t in np.linspace(0, 1, 5):
            points = section.points(line, t + np.zeros(np.shape(si(section.A))))
            for shear in (points.shear_y, points.shear_z):
                stress = 2 / si(section.A) if shear is None else np.hypot(si(shear[0]), si(shear[1]))
                largest = np.maximum(largest, stress)
    return largest


def raised_by_notch(pressure: Pressure | None, k: Factors) -> Pressure | None:
    """The pressure times the notch's largest factor, which is on the safe side."""
    factor = np.maximum(np.maximum(k.axial, k.bending_z), k.torsion)
    return pressure and replace(pressure, inside=pressure.inside * factor, outside=pressure.outside * factor)
