"""A section states its notes on torsion before it is known to be curved. A curved beam takes no torque."""

from mdsl.calculation.rows import is_zero
from mdsl.calculation.worksheet import Working
from mdsl.mechanics.model.part import Part
from mdsl.mechanics.model.section import Section


def drop_notes_on_torsion(part: Part, section: Section, work: Working) -> None:
    """Where the forces act still matters if one of them would otherwise twist the section."""
    needless = ("torsion",) if _could_twist(part, section) else ("torsion", "shear-centre")
    work.log.notes = [each for each in work.log.notes if each.topic not in needless]


def _could_twist(part: Part, section: Section) -> bool:
    forces = [(each.Fy, each.Fz) for each in part.point_loads]
    if part.resultants:
        forces.append((part.resultants.Vy, part.resultants.Vz))
    # The same note says from which line an offset is measured.
    has_offset = any(each.offset_y is not None or each.offset_z is not None for each in part.point_loads)
    return has_offset or not all(
        (is_zero(along_y) or is_zero(section.zs)) and (is_zero(along_z) or is_zero(section.ys))
        for along_y, along_z in forces
    )
