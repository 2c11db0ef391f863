"""The formulas for a distorting curved section, against numerical solutions of the shell's equations."""

import numpy as np
import pytest
from numpy.polynomial import Chebyshev

import mdsl
from mdsl.mechanics.stress.curved_beam import Winkler
from mdsl.mechanics.stress.curved_estimates import cross_bending, distortion_factor, working_share


def flange(slenderness):
    """The share of the width that works, and the cross bending at the root, for this b²/(r t).

    With u the share of the stress that curling sheds, a strip across the flange has
    u'''' = 12 (b²/(r t))² (1 - u). It is built in at the web, and free at the tip.
    """
    terms = [Chebyshev.basis(order, domain=[0, 1]) for order in range(24)]
    x, stiffness = (1 - np.cos(np.linspace(0, np.pi, 20))) / 2, 12 * slenderness**2
    equations = [
        [u(0), u.deriv()(0), u.deriv(2)(1), u.deriv(3)(1), *(u.deriv(4)(x) + stiffness * u(x))] for u in terms
    ]
    u = Chebyshev(np.linalg.solve(np.transpose(equations), [0] * 4 + [stiffness] * x.size), domain=[0, 1])
    return 1 - u.integ(lbnd=0)(1), u.deriv(2)(0) / (2 * slenderness)


@pytest.mark.parametrize("slenderness", [0.05, 0.2, 0.5, 1, 2, 5, 30])
def test_bleich(slenderness):
    decay = 3**0.25 * np.sqrt(slenderness)
    assert (working_share(decay), cross_bending(decay)) == pytest.approx(flange(slenderness), rel=1e-4)


def karman(bend, terms=30, nu=0.3):
    """The peak bending of a curved tube's wall over M/Z, from the ovalling that stores the least energy."""
    angle, order = np.linspace(0, 2 * np.pi, 720, endpoint=False)[:, None], 2 * np.arange(1, terms + 1)
    along, outward = np.sin(order * angle), -order * np.cos(order * angle)
    stretch, curl = along * np.cos(angle) + outward * np.sin(angle), (1 - order**2) * outward
    straight = np.sin(angle[:, 0])
    stiffness = stretch.T @ stretch + bend**2 / (12 * (1 - nu**2)) * curl.T @ curl
    amounts = np.linalg.solve(stiffness, -stretch.T @ straight)
    moment = 2 * np.mean((straight + stretch @ amounts) * straight)
    return bend / (2 * (1 - nu**2)) * np.abs(curl @ amounts).max() / moment


@pytest.mark.parametrize("bend", [0.02, 0.05, 0.1, 0.3])
def test_clark_and_reissner(bend):
    tube = mdsl.section("tube", d="201 mm", di="199 mm")
    factor = distortion_factor(tube, Winkler(bend * 0.1**2 / 0.001, 0, 0, 0))
    assert factor == pytest.approx(karman(bend), rel=0.06)


@pytest.mark.parametrize(
    "section", ["ibeam b=80mm, h=100mm, tf=12mm, tw=20mm", "stack b=[80, 20, 80] mm, h=[12, 76, 12] mm"]
)
def test_a_flange_that_bends_across_its_width_is_warned_of(section):
    # Winkler on the section that Bleich's widths leave, at the inside fibre and the middle of that flange.
    (inner, across), (outer, _) = flange(30**2 / (86 * 12)), flange(30**2 / (174 * 12))
    widths, radii = np.array([20 + 60 * inner, 20, 20 + 60 * outer]), np.array([80, 92, 168, 180])
    area = widths @ np.diff(radii)
    rc, rn = widths @ np.diff(radii**2) / 2 / area, area / (widths @ np.diff(np.log(radii)))
    face, middle = (1e6 * (rn - r) / (area * (rc - rn) * r) for r in (80, 86))
    sz = -across * middle
    sx = face + 0.3 * sz
    mises = np.sqrt(sx**2 - sx * sz + sz**2)

    def is_warned(share):
        run = mdsl.run(
            f"section {section}; curved ri=80mm; load M=1kNm; check vonmises Sy={share * mises}MPa"
        )
        assert run.ok
        return any(each.topic == "curved-distortion" for each in run.diagnostics)

    assert is_warned(0.9)
    assert not is_warned(1.1)


def test_a_stubby_flange_is_not_warned_of():
    script = "section ibeam b=80mm, h=120mm, tf=20mm, tw=66mm; curved ri=80mm; load M=1kNm; a = principal"
    run = mdsl.run(f"{script}; check vonmises Sy=1.03*a.s1")
    assert run.ok and not any(each.topic == "curved-distortion" for each in run.diagnostics)
