"""A history of two instants is the swing between two load cases, and must get the same answer and doubts."""

import pytest

import mdsl
from helpers import n_of

STEEL = "material Sut=600MPa, Sy=450MPa, E=200GPa"
SPAN = "bearing x=0; bearing x=400mm"
CHECK = "check goodman finish=machined, rotating=no"


def both_ways(part, low, high, check=CHECK):
    """The runs of a part whose load F swings from `low` to `high`, in kN."""
    as_cases = f"F = {low}kN; case one; case two F={high}kN; {STEEL}; {part}; {check}, between=[one, two]"
    as_history = mdsl.run_history(f"{STEEL}; {part}; {check}", {"F": mdsl.Q([low, high], "kN")})
    return mdsl.run(as_cases), as_history


@pytest.mark.parametrize(("low", "high"), [(-2.0, 2.0), (0.5, 3.0)])
@pytest.mark.parametrize(
    "part",
    [
        "shaft d=20mm; load P=10*F",
        "shaft d=20mm; load T=F*50mm",
        "shaft d=20mm; notch Kt=2, r=1mm; load M=F*50mm, P=F",
        f"shaft d=30mm; {SPAN}; force Fy=F, x=150mm",
        f"shaft d=30mm, length=100mm; step d=36mm, length=300mm; notch shoulder x=100mm, r=2mm; {SPAN}; force Fy=F, x=150mm",
        f"shaft d=30mm; {SPAN}; distributed wy=F/400mm",
        "section rect b=10mm, h=40mm; load M=F*100mm",
        "section angle b=60mm, h=100mm, t=10mm; load M=F*1m",
        "notch Kf=1.5, Kfs=1.3; stress sx=F/(20mm^2)",
    ],
)
def test_the_same_factors_of_safety(part, low, high):
    check = CHECK.replace("finish=machined", "Se=200MPa") if "stress" in part else CHECK
    (swing,), (history,) = (each.results for each in both_ways(part, low, high, check))
    for name in ("n", "n_yield", "Se"):
        assert history.field(name).m == pytest.approx(swing.field(name).m, rel=1e-4), name


def test_each_row_of_a_swing_has_its_own_endurance_limit():
    script = f"F = 1kN; case one; case two F=3kN; {STEEL}; section rect b=10mm, h=H; load M=F*100mm, P=F; {CHECK}, between=[one, two]"
    together = n_of(script, H=mdsl.Q([20, 40, 90], "mm"))
    assert together == pytest.approx([n_of(script, H=f"{each}mm") for each in (20, 40, 90)])
