"""Seeded: a sharper notch, a rougher finish, more load, more reliability or one more notch never raises n."""

import re

import numpy as np
import pytest

from helpers import last
from mdsl import Q

pytestmark = pytest.mark.slow

FATIGUE = [f"{name} finish=machined" for name in ("goodman", "gerber", "asme", "soderberg")]
STATIC = ["vonmises", "tresca notch=apply", "rankine notch=apply"]
CASES, STEPS = 40, 60
STEEL = "material Sut=Sut, Sy=0.7*Sut"
ROUND, FLAT = "shaft d=d", "section rect b=d/2, h=d"


def parts(seed, steps=STEPS):
    """Random parts, each repeated for the steps by which it is made worse."""
    random = np.random.default_rng(seed)

    def drawn(low, high, units=""):
        return Q(np.repeat(np.exp(random.uniform(np.log(low), np.log(high), CASES)), steps), units)

    d = drawn(10, 150, "mm")
    moment = (d**3 * Q(5, "MPa")).to("N*m")
    return {
        "d": d,
        "Sut": drawn(350, 1400, "MPa"),
        "ratio": drawn(1.03, 2),
        "M": moment * drawn(0.01, 1),
        "T": moment * drawn(0.01, 1),
        "P": (moment / d * drawn(0.1, 10)).to("N"),
    }


def worsening(first, final):
    return np.tile(np.geomspace(first, final, STEPS), CASES)


def factors_of_safety(script, values):
    used = {name: value for name, value in values.items() if re.search(rf"\b{name}\b(?!=)", script)}
    result = last(script, **used)
    return result.n.magnitude


def assert_never_rises(n, *, falls=True):
    n = n.reshape(CASES, -1)
    assert np.all(n[:, 1:] <= np.minimum.accumulate(n, axis=1)[:, :-1] * (1 + 1e-9))
    assert not falls or np.all(n[:, -1] < n[:, 0])


@pytest.mark.parametrize("load", ["M=M", "T=T", "P=P"])
@pytest.mark.parametrize("check", [FATIGUE[0], "rankine notch=apply"])
@pytest.mark.parametrize(
    ("notch", "sharpest"),
    [
        (f"{ROUND}; notch shoulder D=ratio*d, r=(ratio - 1)*d/2/y", 19),
        (f"{ROUND}; notch groove d=d/ratio, r=(1 - 1/ratio)*d/2/y", 50),
        (f"{FLAT}; notch shoulder D=ratio*d, r=(ratio - 1)*d/2/y", 10),
        (f"{FLAT}; notch groove d=d/ratio, r=(1 - 1/ratio)*d/2/y", 50),
        (f"{ROUND}; notch keyseat r=0.02*d/y", 10),
        (f"{ROUND}; notch keyseat cutter=sledrunner, r=0.02*d/y", 10),
        (f"{ROUND}; notch ringgroove r=0.01*d/y", 10),
        (f"{ROUND}; notch ringgroove d=0.94*d, r=0.01*d/y", 10),
    ],
)
def test_a_sharper_notch(notch, sharpest, check, load):
    values = parts(1) | {"y": Q(worsening(0.05, sharpest))}
    has_factor = load != "T=T" or not ("rect" in notch or "sledrunner" in notch)
    assert_never_rises(
        factors_of_safety(f"{STEEL}; {notch}; load {load}; check {check}", values), falls=has_factor
    )


@pytest.mark.parametrize("edition", [9, 11])
def test_a_rougher_finish(edition):
    values = parts(2, steps=1) | {"Sut": Q(np.geomspace(200, 1800, CASES), "MPa")}
    script = f"{STEEL}; {ROUND}; load M=M; check goodman edition={edition}, finish="
    n = [factors_of_safety(script + each, values) for each in ("ground", "machined", "hotrolled", "forged")]
    assert_never_rises(np.transpose(n), falls=False)


@pytest.mark.parametrize("check", [*FATIGUE, *STATIC])
@pytest.mark.parametrize("loads", ["M=k*M, T=T, P=P", "M=M, T=k*T, P=P", "M=M, T=T, P=-k*P"])
def test_more_load(loads, check):
    values = parts(3) | {"k": Q(worsening(1, 20) - 1)}
    assert_never_rises(
        factors_of_safety(f"{STEEL}; {ROUND}; notch keyseat; load {loads}; check {check}", values)
    )


@pytest.mark.parametrize("options", ["edition=9", "edition=11, life=1e5"])
@pytest.mark.parametrize("cycle", ["Pa=P, Ma=k*M", "Pa=P, Ta=k*T", "Pa=k*P, Ma=M", "Pa=P, Mm=k*M"])
@pytest.mark.parametrize("section", [ROUND, "shaft d=4mm"])
def test_more_load_in_a_cycle(section, cycle, options):
    values = parts(4) | {"k": Q(worsening(1, 20) - 1)}
    script = f"{STEEL}; {section}; cycle {cycle}; check goodman finish=machined, {options}"
    assert_never_rises(factors_of_safety(script, values))


@pytest.mark.parametrize("check", FATIGUE)
def test_a_higher_reliability(check):
    values = parts(5) | {"R": Q(1 - worsening(0.5, 2e-6))}
    script = f"{STEEL}; {ROUND}; load M=M, T=T; check {check}, reliability=R"
    assert_never_rises(factors_of_safety(script, values))


@pytest.mark.parametrize("check", [FATIGUE[0], *STATIC])
def test_one_more_notch(check):
    script = f"{STEEL}; {ROUND}; bearing x=0; bearing x=10*d; force Fy=M/d, x=5*d"
    script += "; force Fx=P, x=10*d; torque T=T, x=0; torque T=balance, x=10*d"
    notches = [
        "Kt=1.2, Kts=1.1, x=5*d",
        "shoulder D=ratio*d, r=d/20, x=2*d",
        "keyseat x=3*d",
        "hole a=d/10, x=6*d",
        "groove d=0.9*d, r=d/30, x=7*d",
        "ringgroove d=0.95*d, x=4*d",
    ]
    values, n = parts(6, steps=1), []
    for notch in [None, *np.random.default_rng(6).permutation(notches)]:
        script += f"; notch {notch}" if notch else ""
        n.append(factors_of_safety(f"{script}; check {check}", values))
    assert_never_rises(np.transpose(n), falls=check != "vonmises")
