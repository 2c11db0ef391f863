"""What the symbols of a part's section, material, loads, notches and stresses stand for."""

from collections.abc import Iterable

PART_MEANINGS = {
    "A": "area of the section",
    "Iy": "second moment of area about y",
    "Iz": "second moment of area about z",
    "Iyz": "product of area",
    "J": "torsion constant",
    "cy": "distance to the outer fibre along y",
    "cz": "distance to the outer fibre along z",
    "d": "outside diameter",
    "di": "bore",
    "E": "Young's modulus",
    "G": "shear modulus",
    "nu": "Poisson's ratio",
    "Sy": "yield strength",
    "Syc": "yield strength in compression",
    "Sut": "tensile strength",
    "Suc": "compressive strength",
    "density": "density of the material",
    "g": "standard gravity",
    "pin": "pressure inside",
    "pout": "pressure outside",
    "P": "axial load",
    "T": "torque",
    "M": "bending moment",
    **{f"V{axis}": f"shear force along {axis}" for axis in "yz"},
    **{f"M{axis}": f"moment about {axis}" for axis in "yz"},
    **{f"F{axis}": f"force along {axis}" for axis in "xyz"},
    **{f"s{axis}": f"normal stress along {axis}" for axis in "xyz"},
    **{f"t{plane}": f"shear stress in the {plane} plane" for plane in ("xy", "yz", "zx")},
    "s1": "largest principal stress",
    "s2": "middle principal stress",
    "s3": "least principal stress",
    "tau": "shear stress",
    "ex": "strain along x",
    "ey": "strain along y",
    "gxy": "shear strain in the xy plane",
    "Kt": "stress concentration factor in bending",
    "Kts": "stress concentration factor in torsion",
    "Kta": "stress concentration factor in tension",
}


def meanings_at(places: Iterable[str]) -> dict[str, str]:
    """The meanings of symbols such as Fy_A, for the loads and supports that have these subscripts."""
    meanings = {}
    for tag in places:
        owner = f"load {tag[1:]}" if tag[0] == "p" and tag[1:].isdigit() else tag
        meanings[f"x_{tag}"] = f"place of {owner}"
        for name in ("Fx", "Fy", "Fz", "T", "My", "Mz"):
            meanings[f"{name}_{tag}"] = f"{PART_MEANINGS[name]} at {owner}"
    return meanings
