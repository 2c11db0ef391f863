"""Open sections of flanges and a web: I, channel and tee.

The outline runs along both faces of the web right up to each flange, so the junction is searched too.
Torsion constants follow Roark: each rectangle with its end loss, and a gain at each junction that goes
with D, the largest circle that fits there.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from mdsl.plugin import (
    SAME_SIZE,
    Arguments,
    Boundary,
    Floats,
    Numbers,
    Points,
    Properties,
    Quantity,
    SectionType,
    Wall,
    Working,
    outline_properties,
    require,
    si,
)
from mdsl_sections import cowper
from mdsl_sections.outline import (
    FREE_WARPING,
    HEIGHT,
    ROOT_RADIUS,
    THIN_WALLED,
    WIDTH,
    Pair,
    along,
    fading,
    flanged_size,
    points,
    size,
)

_PARAMETERS = (WIDTH, HEIGHT, size("tf", "flange thickness"), size("tw", "web thickness"), ROOT_RADIUS)
_FLANGE_J = "b*tf^3*(1/3 - 0.21*tf/b)"
_RATIO = "min(tf, tw)/max(tf, tw)"
# The shear at the middle of a thin strip's end, over that on its long face. It falls to 0 at the corners.
_AT_TIP = 0.742
_T_CIRCLE = "min(tf + tw^2/(4*tf), max(2*tf, tw))"
_L_CIRCLE = "max(2*(tf + tw - sqrt(2*tf*tw)), tf, tw)"


class _Shape(NamedTuple):
    """The corners of an outline, and what each edge is.

    `faces` has a letter for each edge: f and o are the inside and outside of a flange, and F is its tip;
    w is a side of the web, b the back of a channel's web, and W the tip of a tee's.
    """

    corners: Sequence[Pair]
    faces: str
    # Where the web's middle is, and the levels of the flanges' middles.
    web_z: Numbers
    top_y: Numbers
    # Beam shear times the second moment: (in the flange, in the web) for Vy, then for Vz.
    flows: Callable[[Numbers, Numbers], tuple[Pair, Pair]]
    # The formula of the largest circle at a junction.
    circle: str


def _require_room(given: Arguments, flanges: int) -> None:
    b, h, tf, tw = flanged_size(given)
    require(
        flanges * tf < h * (1 - SAME_SIZE),
        "there is no room for the web: tf = {tf} is too thick for h = {h}",
        **given,
    )
    require(tw < b * (1 - SAME_SIZE), "the web, tw = {tw}, must be thinner than b = {b}", **given)
    require(
        (tf <= b * (1 + SAME_SIZE)) & (tw <= (h - flanges * tf) * (1 + SAME_SIZE)),
        "a flange or web cannot be thicker than it is long",
        "use rect",
    )


def _begin(given: Arguments, work: Working, flanges: int, circle: str) -> None:
    _require_room(given, flanges)
    b, h, tf, tw = flanged_size(given)
    work.assume(THIN_WALLED)
    work.assume(FREE_WARPING)
    stocky = (3 * tf > b) | (3 * tw > h - flanges * tf) | (3 * tw > b) | (tw > 2 * tf)
    work.warn(
        "these proportions are beyond the thin-walled formulas, so J and the shear stresses are rough",
        where=stocky,
        topic="thick-walls",
    )
    work.step("hw", "h - 2*tf" if flanges == 2 else "h - tf", "height of the web")
    work.step("D", circle, "largest circle at the junction")


def _finish(
    given: Arguments,
    work: Working,
    area: Quantity,
    formulas: tuple[str, str, str],
    cy: str,
    cz: str,
    warping: str | None = None,
) -> Properties:
    return Properties(
        A=area,
        Iz=work.step("Iz", formulas[0], "second moment of area"),
        Iy=work.step("Iy", formulas[1], "second moment of area"),
        J=work.step("J", formulas[2], "torsion constant"),
        cy=work.step("cy", cy, "to the farthest fibre"),
        cz=work.step("cz", cz, "to the farthest fibre"),
        thickness=Working().step("t", "max(tf, tw)", **given),
        Cw=Working().step("Cw", warping, **given) if warping else None,
    )


_TWO_FLANGE_IZ = "(b*h^3 - (b - tw)*hw^3)/12"
_IBEAM_WARPING = "tf*b^3*(h - tf)^2/24"
# Thin-walled formulas, on the middle lines of the web and flanges.
_CHANNEL_WARPING = (
    "tf*(b - tw/2)^3*(h - tf)^2/12*(3*(b - tw/2)*tf + 2*(h - tf)*tw)/(6*(b - tw/2)*tf + (h - tf)*tw)"
)
_CHANNEL_SHEAR_CENTRE = "tw/2 - e - 3*tf*(b - tw/2)^2/(6*(b - tw/2)*tf + (h - tf)*tw)"
# Flange and web share a shear along z as they share Iy.
_TEE_SHEAR_CENTRE = "e - (tf^2*b^3 + (h + tf)*hw*tw^3)/(24*Iy)"
_CHANNEL_CENTROID = "(tf*b^2 + (h - 2*tf)*tw^2/2)/A"
_TEE_CENTROID = "(b*tf^2 + tw*(h^2 - tf^2))/(2*A)"


def _ibeam(given: Arguments, work: Working) -> Properties:
    _begin(given, work, 2, _T_CIRCLE)
    area = work.step("A", "2*b*tf + hw*tw", "area")
    formulas = _TWO_FLANGE_IZ, "(2*tf*b^3 + hw*tw^3)/12", f"2*{_FLANGE_J} + hw*tw^3/3 + 0.3*D^4*{_RATIO}"
    return _finish(given, work, area, formulas, "h/2", "b/2", _IBEAM_WARPING)


def _channel(given: Arguments, work: Working) -> Properties:
    _begin(given, work, 2, _L_CIRCLE)
    area = work.step("A", "2*b*tf + hw*tw", "area")
    work.step("e", _CHANNEL_CENTROID, "from the back of the web to the centroid")
    # At a corner it is the thicker leg that has the end loss.
    torsion = (
        "2*tf^3*(b/3 - 0.105*tf) + hw*tw^3/3 - 0.21*max(tf, tw)^4"
        " + 2*max(tw^4 - tw*tf^3, 0)*tf/(3*tw)"
        f" + 0.14*D^4*{_RATIO}"
    )
    formulas = _TWO_FLANGE_IZ, "(2*tf*b^3 + hw*tw^3)/3 - A*e^2", torsion
    properties = _finish(given, work, area, formulas, "h/2", "b - e", _CHANNEL_WARPING)
    return replace(properties, zs=work.step("zs", _CHANNEL_SHEAR_CENTRE, "shear centre, from the centroid"))


def _tee(given: Arguments, work: Working) -> Properties:
    _begin(given, work, 1, _T_CIRCLE)
    area = work.step("A", "b*tf + hw*tw", "area")
    work.step("e", _TEE_CENTROID, "from the top to the centroid")
    torsion = f"{_FLANGE_J} + tw^3*(hw/3 - 0.105*tw) + 0.15*D^4*{_RATIO}"
    formulas = "((b - tw)*tf^3 + tw*h^3)/3 - A*e^2", "(tf*b^3 + hw*tw^3)/12", torsion
    properties = _finish(given, work, area, formulas, "h - e", "b/2")
    return replace(properties, ys=work.step("ys", _TEE_SHEAR_CENTRE, "shear centre, from the centroid"))


def _web_of_two_flanges(y: Numbers, b: Numbers, h: Numbers, tf: Numbers, tw: Numbers) -> Numbers:
    inner = h / 2 - tf
    flow = b * tf * (h - tf) / (2 * tw) + np.maximum(inner**2 - y * y, 0) / 2
    return flow * fading(h / 2 - np.abs(y), tf)


def _outstand(z: Numbers, b: Numbers, tw: Numbers) -> Numbers:
    """The length of flange beyond a point, signed by the side of the web that it is on."""
    return (b / 2 - np.maximum(np.abs(z), tw / 2)) * fading(z, tw / 2)


def _ibeam_shape(given: Arguments, b: Numbers, h: Numbers, tf: Numbers, tw: Numbers) -> _Shape:
    def flows(y: Numbers, z: Numbers) -> tuple[Pair, Pair]:
        flange = np.sign(y) * _outstand(z, b, tw) * (h - tf) / 2
        return (flange, _web_of_two_flanges(y, b, h, tf, tw)), ((b * b / 4 - z * z) / 2, 0.0)

    inner = h / 2 - tf
    half = [
        (h / 2, -b / 2),
        (h / 2, b / 2),
        (inner, b / 2),
        (inner, tw / 2),
        (-inner, tw / 2),
        (-inner, b / 2),
    ]
    return _Shape([*half, *((-y, -z) for y, z in half)], "oFfwfF" * 2, 0.0, (h - tf) / 2, flows, _T_CIRCLE)


def _channel_shape(given: Arguments, b: Numbers, h: Numbers, tf: Numbers, tw: Numbers) -> _Shape:
    tip, inner = si(given["cz"]), h / 2 - tf
    back = tip - b

    def flows(y: Numbers, z: Numbers) -> tuple[Pair, Pair]:
        out, fade = np.maximum(z, back + tw), fading(z - back, tw)
        along_y = np.sign(y) * (tip - out) * (h - tf) / 2 * fade, _web_of_two_flanges(y, b, h, tf, tw)
        web = -np.clip(y, -inner, inner) * (back + tw / 2) * fading(h / 2 - np.abs(y), tf)
        return along_y, ((tip * tip - out * out) / 2 * fade, web)

    half = [(h / 2, back), (h / 2, tip), (inner, tip), (inner, back + tw)]
    corners = [*half, *((-y, z) for y, z in reversed(half))]
    return _Shape(corners, "oFfwfFob", back + tw / 2, (h - tf) / 2, flows, _L_CIRCLE)


def _tee_shape(given: Arguments, b: Numbers, h: Numbers, tf: Numbers, tw: Numbers) -> _Shape:
    bottom = -si(given["cy"])
    top = bottom + h

    def flows(y: Numbers, z: Numbers) -> tuple[Pair, Pair]:
        return (_outstand(z, b, tw) * (top - tf / 2), (bottom**2 - y * y) / 2), ((b * b / 4 - z * z) / 2, 0.0)

    half = [(top, b / 2), (top - tf, b / 2), (top - tf, tw / 2), (bottom, tw / 2)]
    corners = [(top, -b / 2), *half, *((y, -z) for y, z in half[:0:-1])]
    return _Shape(corners, "oFfwWwfF", 0.0, top - tf / 2, flows, _T_CIRCLE)


def _points(outline: Callable[..., _Shape], given: Arguments, edge: int, t: Floats) -> Points:
    b, h, tf, tw = flanged_size(given)
    shape = outline(given, b, h, tf, tw)
    (y, z), (dy, dz) = along(shape.corners, edge, t)
    face = shape.faces[edge]
    thickness = (tw if face in "wWb" else tf) * (_AT_TIP * (4 * t * (1 - t)) ** 0.68 if face in "FW" else 1)
    if face in "ob":
        # Across from a junction the wall is in effect thicker, and the stress rises with it.
        widest = si(Working().step("D", shape.circle, **given))
        away = z - shape.web_z if face == "o" else np.abs(y) - shape.top_y
        thickness = thickness + (widest - thickness) * np.exp(-((away / widest) ** 2))
    twist = thickness / si(given["J"])
    shears = []
    for (flange, web), inertia in zip(shape.flows(y, z), ("Iz", "Iy"), strict=True):
        shears.append(
            (web / si(given[inertia]), 0.0) if face in "wWb" else (0.0, flange / si(given[inertia]))
        )
    return points((y, z), (twist * dy, twist * dz), *shears)


def _walls(outline: Callable[..., _Shape], given: Arguments) -> list[Wall]:
    b, h, tf, tw = flanged_size(given)
    shape = outline(given, b, h, tf, tw)
    top, z = shape.top_y, shape.web_z
    stem = "W" in shape.faces
    flats = [Wall((top, z), (-si(given["cy"]) if stem else -top, z), tw, outstand=stem)]
    for face, (y, tip) in zip(shape.faces, shape.corners, strict=True):
        if face == "F":
            level = top if stem else np.sign(y) * top
            flats.append(Wall((level, z), (level, tip), tf, outstand=True))
    return flats


def _with_root_radius(given: Arguments, work: Working, outline: Callable[..., _Shape]) -> Properties:
    b, h, tf, tw = flanged_size(given)
    # Only the corners are read, so any centroid will do.
    shape = outline({"cy": given["h"] / 2, "cz": given["b"] / 2}, b, h, tf, tw)
    _require_room(given, 1 if "W" in shape.faces else 2)
    meeting = [shape.faces[index - 1] + face for index, face in enumerate(shape.faces)]
    radii = [given["r"] if faces in ("fw", "wf") else 0.0 for faces in meeting]
    y, z = zip(*shape.corners, strict=True)
    properties = outline_properties(Boundary(y, z, radii), work)
    work.assume("local buckling is left out")
    return replace(properties, thickness=Working().step("t", "max(tf, tw)", **given))


def _flanged(
    name: str,
    help: str,
    properties: Callable[..., Properties],
    outline: Callable[..., _Shape],
    edges: int,
    shear_coefficient: Callable[[Arguments, str, Numbers], Numbers | None],
) -> SectionType:
    def sharp_or_filleted(given: Arguments, work: Working) -> Properties:
        return _with_root_radius(given, work, outline) if "r" in given else properties(given, work)

    return SectionType(
        name=name,
        help=help,
        parameters=_PARAMETERS,
        example=f"section {name} b=80mm, h=120mm, tf=10mm, tw=6mm",
        properties=sharp_or_filleted,
        points=partial(_points, outline),
        edges=edges,
        walls=partial(_walls, outline),
        shear_coefficient=shear_coefficient,
        shear_source=cowper.SOURCE,
    )


IBEAM = _flanged(
    "ibeam", "An I with equal flanges, and its web along y.", _ibeam, _ibeam_shape, 12, cowper.ibeam
)
CHANNEL = _flanged(
    "channel",
    "A channel with its web along y and flanges toward +z.",
    _channel,
    _channel_shape,
    8,
    cowper.channel,
)
TEE = _flanged("tee", "A tee with its flange on top.", _tee, _tee_shape, 8, cowper.tee)
