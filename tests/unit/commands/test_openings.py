import numpy as np
import pytest

import mdsl
from expected import Warned, assert_warned
from helpers import error, value, warnings

BAR = "section polygon y=[0, 0, 40, 40] mm, z=[0, 60, 60, 0] mm"
SLOT = "opening y=[10, 10, 30, 30] mm, z=[35, 50, 50, 35] mm"


def test_an_angle_gives_its_centroid_fibres_and_principal_moments():
    s = mdsl.run("s = section angle b=60mm, h=100mm, t=10mm")["s"]
    low, high = np.linalg.eigvalsh([[1_512_500, -450_000], [-450_000, 412_500]])
    lengths = [s.field(name).m_as("mm") for name in ("yc", "zc", "top", "bottom")]
    assert lengths == pytest.approx([35, 15, 65, 35])
    assert [s.field(name).m_as("mm^4") for name in ("Iyz", "I1", "I2")] == pytest.approx(
        [-450_000, high, low]
    )


def test_a_tee_gives_its_fibres():
    assert value("s = section tee b=40mm, h=50mm, tf=10mm, tw=10mm; s.top", "mm") == pytest.approx(17.5)


def test_openings_add_up_until_the_next_section():
    two = f"{BAR}; opening d=10mm, y=20mm, z=15mm; s = {SLOT}"
    assert value(f"{two}; s.A", "mm^2") == pytest.approx(2100 - 25 * np.pi)
    assert value(f"{two}; {BAR}; s = {SLOT}; s.A", "mm^2") == pytest.approx(2100)
    assert warnings(f"{two}; load P=1kN; principal") == ""


def test_an_opening_may_differ_by_row_or_case_or_be_unknown():
    holed = f"{BAR}; opening d=d, y=20mm, z=30mm; load P=200kN"
    stresses = [200e3 / (2400 - np.pi * d**2 / 4) for d in (10, 20)]
    assert mdsl.run(f"{holed}; a = principal", d=["10mm", "20mm"])["a"].sx.m_as("MPa") == pytest.approx(
        stresses
    )
    cases = mdsl.run(f"case small d=10mm; case large d=20mm; {holed}; principal").results
    assert [each.sx.m_as("MPa") for each in cases[-2:]] == pytest.approx(stresses)
    largest = value(f"d = ? mm; {holed}; s = solve Sy=100MPa; s.exact", "mm")
    assert largest == pytest.approx(np.sqrt(1600 / np.pi), rel=1e-4)


@pytest.mark.parametrize(
    ("script", "line"),
    [
        (f"{BAR}\nopening d=20mm, y=35mm, z=20mm", 2),
        (f"{BAR}\n{SLOT}\nopening d=10mm, y=20mm, z=35mm", 3),
        (f"{BAR}\nopening y=20mm, z=20mm", 2),
        ("shaft d=50mm\nopening d=5mm, y=0, z=0", 2),
        ("opening d=5mm, y=0, z=0", 1),
    ],
)
def test_an_error_points_at_the_opening(script, line):
    assert error(script).span.line == line


def test_an_opening_that_kept_an_earlier_value_gets_a_warning():
    script = f"d = 10mm\n{BAR}\nopening d=d, y=20mm, z=20mm\nload P=1kN\nd = 20mm\nprincipal"
    assert_warned(script, Warned("stale-value", "d", 3))
