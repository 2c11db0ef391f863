"""Timoshenko's shear coefficients, by Cowper's closed forms (J. Appl. Mech. 33, 1966).

Each takes a section's size, the axis of the shear force and Poisson's ratio, as `SectionType` describes.
"""

from mdsl.plugin import Arguments, Numbers, si
from mdsl_sections.outline import flanged_size

SOURCE = "by Cowper's formula"


def rect(size: Arguments, axis: str, nu: Numbers) -> Numbers:
    return 10 * (1 + nu) / (12 + 11 * nu)


def ellipse(size: Arguments, axis: str, nu: Numbers) -> Numbers:
    across, along = _across_and_along(size, axis)
    r2 = (across / along) ** 2
    return 12 * (1 + nu) * (3 + r2) / (40 + 37 * nu + (16 + 10 * nu) * r2 + nu * r2**2)


def box(size: Arguments, axis: str, nu: Numbers) -> Numbers:
    across, along = _across_and_along(size, axis)
    m = (across - si(size["t"])) / (along - si(size["t"]))
    return _two_flanges(m, nu, 10 * m**2 * ((3 + nu) * m + 3 * m**2))


def ibeam(size: Arguments, axis: str, nu: Numbers) -> Numbers | None:
    if axis == "z":
        return None
    b, h, flange, web = flanged_size(size)
    return _open_flanges(b, b, h - flange, flange, web, nu)


def channel(size: Arguments, axis: str, nu: Numbers) -> Numbers:
    b, h, flange, web = flanged_size(size)
    width, depth = b - web / 2, h - flange
    if axis == "z":
        # Sideways, a channel is a tee whose stem is split in two.
        return _one_flange(depth * web / (2 * width * flange), depth / width, nu)
    # Its flange reaches as far from the web as that of an I twice as wide.
    return _open_flanges(width, 2 * width, depth, flange, web, nu)


def tee(size: Arguments, axis: str, nu: Numbers) -> Numbers | None:
    if axis == "z":
        return None
    b, h, flange, web = flanged_size(size)
    depth = h - flange / 2
    return _one_flange(b * flange / (depth * web), b / depth, nu)


def _across_and_along(size: Arguments, axis: str) -> tuple[Numbers, Numbers]:
    b, h = si(size["b"]), si(size["h"])
    return (b, h) if axis == "y" else (h, b)


def _open_flanges(
    width: Numbers, reach: Numbers, depth: Numbers, flange: Numbers, web: Numbers, nu: Numbers
) -> Numbers:
    m, n = 2 * width * flange / (depth * web), reach / depth
    return _two_flanges(m, nu, n**2 * (30 * (m + m**2) + 5 * nu * (8 * m + 9 * m**2)))


def _two_flanges(m: Numbers, nu: Numbers, shear_in_flanges: Numbers) -> Numbers:
    """`m` is the area of the flanges over that of the webs."""
    in_webs = 12 + 72 * m + 150 * m**2 + 90 * m**3 + nu * (11 + 66 * m + 135 * m**2 + 90 * m**3)
    return 10 * (1 + nu) * (1 + 3 * m) ** 2 / (in_webs + shear_in_flanges)


def _one_flange(m: Numbers, n: Numbers, nu: Numbers) -> Numbers:
    """`m` is the area of the flange over that of the web, and `n` its width over the depth."""
    in_web = 12 + 96 * m + 276 * m**2 + 192 * m**3 + nu * (11 + 88 * m + 248 * m**2 + 216 * m**3)
    in_flange = n**2 * (30 * (m + m**2) + 10 * nu * (4 * m + 5 * m**2 + m**3))
    return 10 * (1 + nu) * (1 + 4 * m) ** 2 / (in_web + in_flange)
