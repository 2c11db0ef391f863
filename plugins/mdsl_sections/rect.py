"""A solid rectangle, with Saint-Venant's exact torsion.

His series converge slowly near a corner, so their slow parts are summed in closed form.
"""

import numpy as np

from mdsl.plugin import Arguments, Floats, Numbers, Points, Properties, SectionType, Working, si
from mdsl_sections import cowper
from mdsl_sections.outline import HEIGHT, WIDTH, Pair, along, points, rectangle

# Terms that fall by exp(-2 pi) each.
_FAST_TERMS = (1, 3, 5, 7)
_SUM_OF_ODD_FIFTH_POWERS = 1.0045237627951396
# The nodes and weights of Gauss's rule, from 0 to 1.
_GAUSS = [((node + 1) / 2, weight / 2) for node, weight in np.transpose(np.polynomial.legendre.leggauss(7))]


def _properties(given: Arguments, work: Working) -> Properties:
    area = work.step("A", "b*h", "area")
    about_z = work.step("Iz", "b*h^3/12", "second moment of area")
    about_y = work.step("Iy", "h*b^3/12", "second moment of area")
    b, h = si(given["b"]), si(given["h"])
    aspect = np.maximum(b, h) / np.minimum(b, h)
    series = _SUM_OF_ODD_FIFTH_POWERS - sum((1 - np.tanh(n * np.pi * aspect / 2)) / n**5 for n in _FAST_TERMS)
    work.given("beta", (1 - 192 / np.pi**5 * series / aspect) / 3, "from Saint-Venant's series")
    return Properties(
        A=area,
        Iy=about_y,
        Iz=about_z,
        J=work.either("J", h >= b, "beta*h*b^3", "beta*b*h^3", "torsion constant"),
        cy=given["h"] / 2,
        cz=given["b"] / 2,
        thickness=Working().step("t", "min(b, h)", **given),
    )


def _points(given: Arguments, edge: int, t: Floats) -> Points:
    a, c = si(given["cy"]), si(given["cz"])
    y: Numbers
    z: Numbers
    torsion: Pair
    if edge == 4:
        # Shear in both directions at once is largest at the centre.
        (y, z), torsion = (0.0 * t, 0.0 * t), (0.0, 0.0)
    else:
        (y, z), (dy, dz) = along(rectangle(a, c), edge, t)
        shear = _edge_shear(*((a, c) if edge % 2 else (c, a)), 2 * np.minimum(t, 1 - t)) / si(given["J"])
        torsion = (shear * dy, shear * dz)
    peak = 1.5 / si(given["A"])
    return points((y, z), torsion, (peak * (1 - (y / a) ** 2), 0.0), (0.0, peak * (1 - (z / c) ** 2)))


def _edge_shear(half: Numbers, across: Numbers, inward: Numbers) -> Numbers:
    """The shear over G times the rate of twist, `inward` (0 to 1) from a corner to the edge's middle."""
    long = half >= across
    if np.all(long) or not np.any(long):
        return (_on_long_edge if np.all(long) else _on_short_edge)(half, across, inward)
    return np.where(long, _on_long_edge(half, across, inward), _on_short_edge(half, across, inward))


def _on_long_edge(half: Numbers, across: Numbers, inward: Numbers) -> Numbers:
    rate = np.pi * half / (2 * across)
    near, far, whole = np.exp(-rate * inward), np.exp(-rate * (2 - inward)), np.exp(-2 * rate)
    rest = sum((near**n + far**n) * (whole**n / (1 + whole**n) / n**2) for n in _FAST_TERMS)
    return 2 * across * (1 - 8 / np.pi**2 * (_legendre_chi(near) + _legendre_chi(far) - rest))


def _legendre_chi(x: Floats) -> Numbers:
    """The sum of x^n/n² over odd n, by Landen's identity where x is near 1."""
    mirror = (1 - x) / (1 + x)
    small = np.minimum(x, mirror)
    total: Numbers = 0.0
    for n in range(25, 0, -2):
        total = total * small * small + 1 / n**2
    logs = np.log(np.maximum(x, 1e-300)) * np.log(np.maximum(mirror, 1e-300))
    return np.where(x <= mirror, total * small, np.pi**2 / 8 - logs / 2 - total * small)


def _on_short_edge(half: Numbers, across: Numbers, inward: Numbers) -> Numbers:
    angle = np.maximum(np.pi / 2 * inward, 1e-300)
    # The sum of sin(n angle)/n² over odd n is the integral of -ln(tan(x/2))/2; its smooth part is by Gauss.
    smooth = sum(weight * np.log(np.tan(angle * node / 2) / (angle * node / 2)) for node, weight in _GAUSS)
    slow = angle / 2 * (1 - np.log(angle / 2) - smooth)
    rest = sum((1 - np.tanh(n * np.pi * across / (2 * half))) * np.sin(n * angle) / n**2 for n in _FAST_TERMS)
    shear: Floats = 16 * half / np.pi**2 * (slow - rest)
    return shear


RECT = SectionType(
    name="rect", help="A solid rectangle.", parameters=(WIDTH, HEIGHT), example="section rect b=40mm, h=60mm",
    properties=_properties, points=_points, edges=4, inner_lines=1,
    shear_coefficient=cowper.rect, shear_source=cowper.SOURCE,
)  # fmt: skip
