"""Interference fits, against Lamé's equations solved afresh and the limits of ISO 286."""

import numpy as np
import pytest

import mdsl
from expected import Fault, Warned, assert_refused, assert_warned, quotes
from helpers import last, n_of, topics, warning_on, warnings

STEEL = "material E=210GPa, nu=0.3, Sy=350MPa, Sut=600MPa"
PLAIN = f"{STEEL}; shaft d=100mm; load T=3kNm"
HUB = "length=50mm, D=150mm, mu=0.15"
FIT = f"fit {HUB}, interference=0.1mm"
LINE = (
    f"{STEEL}; shaft d=80mm, length=100mm; step d=100mm, length=300mm; bearing A x=0; bearing B x=400mm; "
    "torque G x=125mm, T=3kNm; force Fx=80kN, Fy=-40kN, x=G; torque x=400mm, T=balance"
)
FATIGUE = "check goodman Se=200MPa"
# The force that FIT holds, in newtons, under a pressure of 175/3 MPa.
GRIP = 0.15 * 175 / 3 * np.pi * 100 * 50


def movement(inner, outer, inside, outside, radius, E, nu):
    """The radial displacement in a ring under pressure, from its stresses A ± B/r²."""
    B = (inside - outside) * inner**2 * outer**2 / (outer**2 - inner**2)
    A = -outside + B / outer**2
    return radius * ((A + B / radius**2) - nu * (A - B / radius**2)) / E


@pytest.mark.parametrize("bore", [0, 40, 80])
@pytest.mark.parametrize(("E", "nu"), [(210e3, 0.3), (70e3, 0.33)])
def test_the_pressure_closes_the_interference(bore, E, nu):
    a = last(f"{STEEL}; shaft d=100mm, di={bore}mm; load T=1kNm; {FIT}, E={E}MPa, nu={nu}; check fits")
    p = a.pmax.m_as("MPa")
    opened = movement(50, 75, p, 0, 50, E, nu) - movement(bore / 2, 50, 0, p, 50, 210e3, 0.3)
    assert 2 * opened == pytest.approx(0.1)
    in_shaft = 2 * p / (1 - (bore / 100) ** 2) if bore else p
    assert a.n_yield.magnitude == pytest.approx(350 / max(p * np.sqrt(2.6**2 + 2.6 + 1), in_shaft))


@pytest.mark.parametrize(
    ("d", "name", "least", "largest"),
    [
        (40, "H7/s6", 18, 59),
        (50, "H7/s6", 18, 59),
        (50.1, "H7/s6", 23, 72),
        (25, "H7/u6", 27, 61),
        (25, "H7/p6", 1, 35),
        (60, "H7/k6", -28, 21),
        (60, "H8/k8", -46, 46),
        (34, "H7/g6", -50, -9),
    ],
)
def test_the_limits_of_a_class(d, name, least, largest):
    run = mdsl.run(f'{STEEL}; shaft d={d}mm; load T=10Nm; fit {HUB}, class="{name}"; check fits')
    a = run.results[-1]
    assert (a.least.m_as("um"), a.largest.m_as("um")) == pytest.approx((least, largest))
    assert any(each.topic == "fit-may-have-clearance" for each in run.diagnostics) == (least < 0)
    assert (a.n.magnitude == 0) == (least < 0)


@pytest.mark.parametrize(
    ("script", "force"),
    [
        (f"{PLAIN}; {FIT}", 60e3),
        (f"{PLAIN}; load P=-80kN; {FIT}", 100e3),
        (f"{PLAIN}; {FIT}, T=0, Fa=80kN", 80e3),
        (f"{STEEL}; shaft d=100mm; cycle Ta=1kNm, Tm=2kNm, Pa=80kN; {FIT}", 100e3),
        (f"{LINE}; {FIT}, x=G", 100e3),
        (f"{PLAIN}; fit {HUB}, interference=[0.05, 0.1] mm", 120e3),
    ],
)
def test_friction_holds_torque_and_thrust_together(script, force):
    assert n_of(f"{script}; check fits") == pytest.approx(GRIP / force)


def test_a_hub_that_yields_fails_the_check_but_need_not_reach_n():
    assert last(f"{PLAIN}; {FIT}; check fits n=2.2").ok
    assert not last(f"{PLAIN}; {FIT}, Sy=180MPa; check fits").ok


def test_of_several_fits_slip_and_yield_may_have_different_ones():
    a = last(
        f"{LINE}; fit P x=G, {HUB}, interference=0.1mm; fit Q x=375mm, {HUB}, interference=0.2mm; check fits"
    )
    assert (a.n.magnitude, a.Q.n.magnitude) == pytest.approx((GRIP / 100e3, 2 * GRIP / 60e3))
    assert (a.pmin.m_as("MPa"), a.pmax.m_as("MPa")) == pytest.approx((175 / 3, 350 / 3))
    assert not a.ok


def test_solve_finds_the_least_interference():
    a = last(f"{PLAIN}; fit {HUB}, interference=?; solve fits n=2")
    assert a.exact.m_as("mm") == pytest.approx(0.1 * 2 * 60e3 / GRIP)


def test_the_factors_act_at_both_edges_and_on_the_seat_of_the_fit():
    script = f"{LINE}; fit F x=G, {HUB}, interference=0.1mm, Kf=2, Kfs=1.5"
    # The left reaction is 27.5 kN, and the left edge is at the step, where the other side is 80 mm thick.
    for x, M in ((100, 27.5e3 * 100), (150, 27.5e3 * 150 - 40e3 * 25)):
        a = last(f"{script}; {FATIGUE}, x={x}mm")
        assert a.alternating.m_as("MPa") == pytest.approx(2 * M / (np.pi * 100**3 / 32))
    assert a.Kfs.magnitude == 1.5
    assert last(f"{script}; remove F; {FATIGUE}, x=150mm").Kf.magnitude == 1


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        (f"{STEEL}; shaft d=100mm; load M=1kNm; {FIT}, Kf=2; {FATIGUE}", None),
        (f"{PLAIN}; load M=1kNm; {FIT}; check notch=apply; check fits; check twist limit=1deg/m", None),
        (f"{PLAIN}; load M=1kNm; {FIT}, Kf=2, Kfs=2; check notch=apply; {FATIGUE}", None),
        (f"{STEEL}; shaft d=100mm; {FIT}; check fits", Warned("slip-unchecked")),
        (f"{STEEL}; shaft d=100mm; {FIT}, T=0; check fits", None),
        (f"{LINE}; disc x=300mm, mass=5kg; {FIT}, x=300mm; check fits", Warned("slip-unchecked")),
        (f"material E=210GPa; shaft d=100mm; load T=3kNm; {FIT}; check fits", Warned("fit-yield-unchecked")),
        (
            f"{LINE}; notch shoulder x=100mm, r=3mm; {FIT}, x=G, Kf=2, Kfs=2; {FATIGUE}",
            Warned("notches-interact"),
        ),
    ],
)
def test_warnings(script, expected):
    assert_warned(script, expected)


@pytest.mark.parametrize(
    ("script", "missing"),
    [
        (f"{PLAIN}; load M=1kNm; {FIT}; {FATIGUE}", ["Kf", "Kfs"]),
        (f"{PLAIN}; load M=1kNm; {FIT}, Kf=2; {FATIGUE}", ["Kfs"]),
        (f"{STEEL}; shaft d=100mm; cycle sx_a=50MPa; {FIT}; {FATIGUE}", ["Kf", "Kfs"]),
    ],
)
def test_the_factors_that_a_fit_lacks_are_named(script, missing):
    found = warning_on("factor-missing", script)
    assert [each for each in ("Kf", "Kfs") if quotes(found.message, each)] == missing


def test_the_loads_on_the_shaft_may_yield_it_under_the_fit():
    assert "loads-under-fit" in topics(f"{PLAIN}; load M=32kNm; {FIT}; check fits")


@pytest.mark.parametrize(
    ("part", "fit", "expected"),
    [
        (PLAIN, FIT.replace("150mm", "100mm"), Fault("out-of-range", "fit ...", D="100 mm", d="100 mm")),
        (
            LINE,
            f"{FIT}, x=110mm",
            Fault("out-of-range", "fit ...", step="100 mm", start="85 mm", end="135 mm"),
        ),
        (LINE, f"{FIT}, x=390mm", Fault("out-of-range", "fit ...", whole="400 mm", end="415 mm")),
        (LINE, f"{FIT}, x=250mm", Fault("out-of-range", "fit ...", mend=("x=250mm", "x=250mm, T=1Nm"))),
        (PLAIN, f'fit {HUB}, class="H7/z6"', Fault("out-of-range", "fit ...", text="H7/z6")),
        (PLAIN, f'fit {HUB}, class="S7/h6"', Fault("out-of-range", "fit ...", text="S7/h6")),
        (
            PLAIN,
            f"fit {HUB}, interference=[0.2, 0.1] mm",
            Fault("out-of-range", "fit ...", mend=("0.2, 0.1", "0.1, 0.2")),
        ),
        (
            PLAIN,
            f"fit {HUB}, interference=[0.1, 0.2, 0.3] mm",
            Fault("out-of-range", "fit ...", mend=(", 0.3]", "]")),
        ),
        (
            f"{STEEL}; shaft d=260mm; load T=1kNm",
            'fit length=9mm, D=1m, mu=0.1, class="H7/s6"',
            Fault("out-of-range", "fit ...", d="260 mm", most="250 mm"),
        ),
        ("material Sy=350MPa; shaft d=100mm; load T=1kNm", FIT, Fault("part", FIT, "E")),
    ],
)
def test_an_error_is_on_the_line_of_its_fit(part, fit, expected):
    assert assert_refused(f"{part}\n{fit}\ncheck fits", expected).line == 2


def test_check_fits_needs_a_fit():
    assert_refused(
        f"{PLAIN}; check fits", Fault("out-of-range", "check fits", mend=("check", f"{FIT}; check"))
    )


@pytest.mark.parametrize("check", [f"{FATIGUE}, between=[mild, harsh]", "check miner Se=200MPa, cycles=1e6"])
def test_one_verdict_for_a_duty_takes_one_factor_at_the_edges(check):
    duty = f"case mild q=1; case harsh q=2; {LINE}"
    varied = f"{FIT}, x=G, Kf=1.5*q, Kfs=2"
    assert_refused(f"{duty}; {varied}; {check}", Fault("part", varied, "Kf", "mild", "harsh"))
    assert last(f"{duty}; fit {HUB}, x=G, interference=q*0.05mm, Kf=3, Kfs=2; {check}").Kf == 3


def test_a_hub_longer_than_a_plain_shaft_is_warned_of():
    script = f"{STEEL}; shaft d=100mm, length=L; load T=1kNm; {FIT}; check fits"
    assert not warnings(f"L = 50mm; {script}")
    assert_warned(f"L = 30mm; {script}", Warned("longer-than-seat", length="50 mm", room="30 mm"))


def test_distributed_thrust_within_the_hub_counts():
    """From 100 to 150 mm the load runs from 200 to 300 N/mm."""
    a = last(f"{LINE}; distributed wx=[0, 800] kN/m; {FIT}, x=G; check fits")
    assert a.Fa.m_as("N") == pytest.approx(80e3 + 250 * 50)


@pytest.mark.parametrize(("share", "opens"), [(0.95, False), (1.05, True)])
@pytest.mark.parametrize(
    ("load", "limit"),
    [
        ("moment x=200mm, Mz={}N*mm", np.pi * 100 * 50**2 / 12),
        ("force x=200mm, Fz={}N", np.pi * 100 * 50 / 2),
        ("force x=225mm, Fy={}N", np.pi * 100 * 50 / 8),
    ],
)
def test_a_sideways_load_that_opens_the_joint_is_warned_of(load, limit, share, opens):
    """`limit` is the load for each MPa of pressure at which one edge has none left."""
    line = f"{STEEL}; shaft d=100mm; bearing x=150mm; bearing x=250mm; {load.format(share * limit * 175 / 3)}"
    assert ("fit-may-open" in topics(f"{line}; {FIT}, x=200mm, T=1kNm; check fits")) == opens


def test_hubs_that_overlap_are_warned_of_and_those_that_touch_are_not():
    script = f"{LINE}; fit F x=125mm, {HUB}, interference=0.1mm; fit H x=a, {HUB}, interference=0.1mm, T=1Nm"
    overlap = Warned("fits-overlap", "H", "F", x="155 mm", other_x="125 mm", shared="20 mm")
    assert_warned(f"a = 155 mm; {script}; check fits", overlap)
    for a in (175, 300):
        assert "fits-overlap" not in topics(f"a = {a} mm; {script}; check fits")
