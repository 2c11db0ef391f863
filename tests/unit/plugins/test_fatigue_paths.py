"""A history of two instants is the swing between two load cases, and must get the same answer and doubts."""

import numpy as np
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


def estimates(run):
    return {each.topic: each.values.get("n", np.inf) for each in run.diagnostics}


def test_a_tube_is_doubted_at_its_bore():
    # By the theory of elasticity, with nu = 0.3, the shear at the bore is V (7.2 R^2 + 3.2 r^2)/(10.4 I).
    shear = 30e3 * (7.2 * 25**2 + 3.2 * 15**2) / (10.4 * np.pi / 4 * (25**4 - 15**4))
    part = "shaft d=50mm, di=30mm, length=20mm; bearing x=0; bearing x=20mm; force Fy=F, x=10mm"
    for run in both_ways(part, -60.0, 60.0, "check goodman Se=90MPa, rotating=no"):
        assert run.ok
        assert estimates(run) == {"shear-in-fatigue": pytest.approx(90 / (3**0.5 * shear))}


@pytest.mark.parametrize(("low", "high"), [(-40.0, 40.0), (0.0, 70.0)])
@pytest.mark.parametrize(
    "part",
    [
        "shaft d=25mm; load V=F",
        "shaft d=25mm, di=15mm; load V=F, T=F*1mm",
        "shaft d=25mm; notch Kf=2, Kfs=1.5; load V=F, M=F*0.1mm",
        "section rect b=10mm, h=50mm; load V=F, M=F*1mm",
        "section ibeam b=40mm, h=80mm, tf=6mm, tw=4mm; load V=F, M=F*1mm",
        "section given A=500mm^2, Iz=1e5mm^4, cy=25mm; load V=F, M=F*1mm",
    ],
)
def test_the_same_doubts(part, low, high):
    swing, history = map(estimates, both_ways(part, low, high, "check goodman Se=120MPa, rotating=no"))
    assert "shear-in-fatigue" in swing
    assert history == pytest.approx(swing, rel=1e-4)


@pytest.mark.parametrize("stall", ["100Nm", "5kNm"])
def test_an_infinite_n_under_shear_is_doubted_whether_or_not_the_part_yields(stall):
    cases = f"case run F=5kN, T=0Nm, c=1e6; case stall F=0kN, T={stall}, c=0"
    run = mdsl.run(f"{cases}; {STEEL}; shaft d=30mm; load V=F, T=T; check miner Se=150MPa, cycles=c")
    assert "only-sheared" in estimates(run)
