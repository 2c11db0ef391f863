"""Stresses and static theories, against closed forms and by their properties."""

import math

import numpy as np
import pytest

import mdsl
from expected import Fault, Warned, assert_refused, assert_warned
from helpers import THEORIES, last, n_of, warnings
from mdsl import Q
from mdsl.mechanics.stress.principal_values import principal_values
from mdsl.plugin import si

STRENGTHS = "Sy=300MPa, Syc=420MPa, Ss=190MPa, nu=0.3"
COMPONENTS = {"sx": (0, 0), "sy": (1, 1), "sz": (2, 2), "txy": (0, 1), "tyz": (1, 2), "tzx": (2, 0)}
LOADS = {"P": "kN", "Vy": "kN", "Vz": "kN", "T": "N*m", "My": "N*m", "Mz": "N*m"}
LOAD = "load " + ", ".join(f"{name}={name}" for name in LOADS)
SECTIONS = [
    "round d=40mm",
    "tube d=40mm, di=30mm",
    "rect b=20mm, h=50mm",
    "ellipse b=50mm, h=25mm",
    "box b=40mm, h=60mm, t=4mm",
    "ibeam b=50mm, h=80mm, tf=8mm, tw=5mm",
    "channel b=40mm, h=80mm, tf=8mm, tw=5mm",
    "tee b=60mm, h=60mm, tf=8mm, tw=6mm",
]
each_theory = pytest.mark.parametrize("theory", THEORIES)


def random_tensors(count, seed):
    tensors = np.random.default_rng(seed).normal(0, 40, (count, 3, 3))
    return tensors + tensors.transpose(0, 2, 1)


def n_of_tensors(theory, tensors):
    given = {name: Q(tensors[:, i, j], "MPa") for name, (i, j) in COMPONENTS.items()}
    return n_of(
        f"stress {', '.join(f'{name}={name}' for name in given)}; check {theory} {STRENGTHS}", **given
    )


def random_loads(count, seed):
    """Of widely different sizes, and often absent, so that each load governs somewhere."""
    random = np.random.default_rng(seed)
    sizes = {
        name: random.normal(0, 20 if unit == "kN" else 200, count) * 10 ** random.uniform(-2, 0, count)
        for name, unit in LOADS.items()
    }
    return {name: Q(sizes[name] * (random.random(count) < 0.75), unit) for name, unit in LOADS.items()}


@each_theory
def test_rotating_a_tensor_changes_no_n(theory):
    tensors = random_tensors(200, 1)
    turns = np.linalg.qr(np.random.default_rng(2).normal(size=tensors.shape))[0]
    np.testing.assert_allclose(
        n_of_tensors(theory, turns @ tensors @ turns.transpose(0, 2, 1)),
        n_of_tensors(theory, tensors),
        rtol=1e-9,
    )


def test_tresca_never_exceeds_von_mises():
    tensors = random_tensors(2000, 3)
    ratio = n_of_tensors("tresca", tensors) / n_of_tensors("vonmises", tensors)
    assert math.sqrt(3) / 2 - 1e-12 <= ratio.min() < ratio.max() <= 1 + 1e-12


@each_theory
def test_units_do_not_matter_and_doubling_the_loads_halves_n(theory):
    loads = random_loads(60, 4)
    base = n_of(f"shaft d=38.1mm; {LOAD}; check {theory} {STRENGTHS}", **loads)
    customary = {name: each.to("lbf" if name[0] in "PV" else "lbf*in") for name, each in loads.items()}
    strengths = ", ".join(
        f"{name}={mpa / 6.894757293168361!r}ksi" for name, mpa in (("Sy", 300), ("Syc", 420), ("Ss", 190))
    )
    np.testing.assert_allclose(
        n_of(f"shaft d=1 1/2 in; {LOAD}; check {theory} {strengths}, nu=0.3", **customary), base, rtol=1e-7
    )
    doubled = {name: 2 * each for name, each in loads.items()}
    np.testing.assert_allclose(
        n_of(f"shaft d=38.1mm; {LOAD}; check {theory} {STRENGTHS}", **doubled), base / 2, rtol=1e-7
    )


# The design's table of 1/n, for one normal and one shear stress.
USAGE = {
    "vonmises": lambda s1, s3: np.sqrt(s1**2 - s1 * s3 + s3**2) / 300,
    "tresca": lambda s1, s3: (s1 - s3) / 300,
    "rankine": lambda s1, s3: np.maximum(s1 / 300, -s3 / 420),
    "coulombmohr": lambda s1, s3: s1 / 300 - s3 / 420,
    "modifiedmohr": lambda s1, s3: np.max([s1 / 300, 120 * s1 / (420 * 300) - s3 / 420, -s3 / 420], axis=0),
    # With so low an Ss the envelope has a dent, and the worst point sits on a kink.
    "mohr Ss=120MPa, Sy=300MPa": lambda s1, s3: np.where(
        s1 >= -s3, (s1 + s3) / 300 - s3 / 120, s1 / 120 - (s1 + s3) / 420
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("theory", USAGE)
@pytest.mark.parametrize("shape", SECTIONS, ids=lambda shape: shape.split()[0])
def test_no_sampled_point_is_worse_than_the_worst_point(shape, theory):
    loads = random_loads(150, 5)
    result = last(f"material Sy=300MPa, Syc=420MPa; section {shape}; {LOAD}; check {theory}", **loads)
    kind, sizes = shape.split(" ", 1)
    section = mdsl.section(kind, **dict(each.split("=") for each in sizes.split(", ")))
    P, Vy, Vz, T, My, Mz = (si(each) for each in loads.values())
    worst = 0
    for edge in range(section.lines):
        y, z, *shears = section.points(edge, np.linspace(0, 1, 2001)[:, None])
        sx = (P / si(section.A) - Mz * si(y) / si(section.Iz) + My * si(z) / si(section.Iy)) / 1e6
        tau = (
            np.hypot(
                *(
                    sum(load * si(unit[axis]) for load, unit in zip((T, Vy, Vz), shears, strict=True))
                    for axis in (0, 1)
                )
            )
            / 1e6
        )
        worst = np.maximum(
            worst, USAGE[theory](sx / 2 + np.hypot(sx / 2, tau), sx / 2 - np.hypot(sx / 2, tau)).max(axis=0)
        )
    found = 1 / result.n.magnitude
    assert np.all(found >= worst * (1 - 2e-5))
    np.testing.assert_allclose(found, worst, rtol=1e-2)


def test_principal_values_stay_accurate_when_they_are_nearly_equal():
    random = np.random.default_rng(6)
    gaps = 10.0 ** random.uniform(-17, 0, 20000) * (random.random(20000) < 0.9)
    values = np.stack([np.ones_like(gaps), 1 + gaps, random.normal(0, 3, gaps.size)], axis=1) + random.choice(
        [0, 1e4], (gaps.size, 1)
    )
    turns = np.linalg.qr(random.normal(size=(gaps.size, 3, 3)))[0]
    tensors = np.concatenate(
        [
            turns * values[:, None, :] @ turns.transpose(0, 2, 1),
            random_tensors(5000, 7),
            np.eye(3)[None],
            np.zeros((1, 3, 3)),
        ]
    )
    tensors = (tensors + tensors.transpose(0, 2, 1)) / 2
    expected = np.linalg.eigvalsh(tensors)[:, ::-1].T
    found = principal_values([tensors[:, i, j] for i, j in COMPONENTS.values()])
    assert np.all(np.abs(found - expected) <= 1e-7 * np.abs(expected - expected.mean(axis=0)).max(axis=0))


def test_signs_and_sides():
    bending = 32e5 / (math.pi * 20**3)
    for loads, at in (
        ("M=100Nm", "top"),
        ("Mz=100Nm", "bottom"),
        ("My=100Nm", "front"),
        ("My=-100Nm", "back"),
    ):
        result = last(f"shaft d=20mm; load {loads}; principal")
        assert (result.where, result.sx.m_as("MPa")) == (at, pytest.approx(bending))
    assert last("shaft d=20mm; load M=100Nm; principal at=60deg").sx.m_as("MPa") == pytest.approx(bending / 2)
    assert last("section rect b=10mm, h=30mm; load M=15Nm; check rankine Sy=1GPa").where.startswith("top")


def test_the_compression_side_is_found():
    result = last("shaft d=20mm; load M=100Nm, P=-10kN; check vonmises Sy=300MPa")
    assert result.where == "bottom"
    assert result.sx.m_as("MPa") == pytest.approx(-32e5 / (math.pi * 20**3) - 1e4 / (math.pi * 100))


@pytest.mark.parametrize(
    ("shape", "options", "times_average"),
    [("round d=20mm", "", 4 / 3), ("round d=20mm", "shear=average", 1), ("round d=20mm", "shear=none", 0),
     ("rect b=10mm, h=30mm", "", 1.5), ("ellipse b=20mm, h=30mm", "at=front", 4 / 3), ("tube d=20mm, di=19.999mm", "", 2)],
)  # fmt: skip
def test_transverse_shear(shape, options, times_average):
    run = mdsl.run(f"s = section {shape}; load V=1kN; a = principal {options}")
    assert (run["a"].tau * run["s"].A).m_as("kN") == pytest.approx(times_average, rel=1e-6)


@pytest.mark.parametrize(
    ("aspect", "k_stress", "k_twist"), [(1, 0.208, 0.1406), (2, 0.246, 0.229), (10, 0.312, 0.312)]
)
def test_rectangles_in_torsion_match_timoshenko_and_goodier(aspect, k_stress, k_twist):
    for b, h in ((10, 10 * aspect), (10 * aspect, 10)):
        run = mdsl.run(f"s = section rect b={b}mm, h={h}mm; load T=1Nm; a = principal")
        assert run["a"].tau.m_as("MPa") == pytest.approx(1 / (k_stress * aspect), rel=2e-3)
        assert run["s"].J.m_as("mm^4") == pytest.approx(k_twist * aspect * 1e4, rel=2e-3)


def test_the_rectangles_edge_shear_is_saint_venants_series():
    section, t, n = (
        mdsl.section("rect", b="2 m", h="3 m"),
        np.linspace(0.01, 0.99, 23),
        np.arange(1, 400_000, 2)[:, None],
    )
    for edge, (half, across) in enumerate(((1, 1.5), (1.5, 1))):
        series = (
            16
            * half
            / np.pi**2
            * np.sum(np.tanh(n * np.pi * across / (2 * half)) * np.sin(n * np.pi * t) / n**2, axis=0)
        )
        np.testing.assert_allclose(
            np.hypot(*map(si, section.points(edge, t).torsion)) * si(section.J), series, rtol=1e-7
        )


def test_shock_factors_and_load_keeps_what_it_does_not_name():
    n = n_of("shaft d=20mm; load M=40Nm, T=1Nm; load T=30Nm; check tresca Ss=50MPa, Cm=1.5, Ct=2")
    assert n == pytest.approx(50 * math.pi * 20**3 / (16 * math.hypot(60e3, 60e3)))


@pytest.mark.parametrize(
    ("script", "n"),
    [
        ("stress txy=50MPa; check vonmises Ss=100MPa", 2),
        ("material Sy=900MPa; stress txy=50MPa; check tresca Ss=100MPa", 2),
        ("material Sy=300MPa, Sut=400MPa; stress sx=100MPa; check rankine", 3),
        ("material Sy=300MPa, Sut=400MPa; stress sx=100MPa; check rankine Sut=500MPa", 5),
        ("material Sut=400MPa; stress sx=100MPa; check rankine Sy=200MPa", 2),
        ("material Sy=190MPa, Sut=200MPa, elongation=1%; stress sx=-50MPa; check", 4),
        ("material Sy=300MPa, Syc=600MPa; stress sx=-100MPa; check coulombmohr", 6),
        ("material Sut=1MPa; stress sx=-20MPa; check allow=60MPa", 3),
        ("stress sx=-5MPa, sy=-5MPa, sz=-5MPa; check coulombmohr Sut=1MPa, Suc=4MPa", math.inf),
        ("shaft d=10mm; load T=0; check vonmises Sy=300MPa", math.inf),
        ("shaft d=10mm; load T=0; check rankine Sy=300MPa", math.inf),
    ],
)
def test_which_strength_is_used(script, n):
    assert n_of(script) == pytest.approx(n)


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        (
            "stress sx=1MPa; check vonmises Sy=190MPa, Sut=200MPa, elongation=1%",
            Warned("yield-theory-for-brittle"),
        ),
        ('material "ASTM 30"; stress sx=1MPa; check tresca Sy=100MPa', Warned("yield-theory-for-brittle")),
        ('material "1020 HR"; stress sx=1MPa; check vonmises Sut=300MPa', Warned("strengths-unused", "Sut")),
        (
            "material Sy=300MPa, Suc=100MPa; stress sx=-150MPa; check",
            Warned("compressive-strength-unused", "Suc"),
        ),
        (
            'material "ASTM 25"; stress txy=19MPa; check Ss=10MPa',
            Warned("shear-strength-unused", Ss="10 MPa"),
        ),
        (
            "material Sy=300MPa, Ss=100MPa; stress txy=150MPa; check",
            Warned("shear-strength-unused", Ss="100 MPa", more=f"{300 / 3**0.5} MPa"),
        ),
        ("stress sx=1MPa; check allow=100MPa, Sy=50MPa", Warned("strengths-unused", "Sy")),
        ("d = 50 mm; shaft d=d; load T=1Nm; d = 10 mm; principal", Warned("stale-value", "d")),
        ("shaft d=30mm; notch groove d=22mm, r=1mm; notch Kf=2", Warned("notches-interact", "groove", 1)),
        ("stress txy=200MPa; check rankine Sy=300MPa", Warned("unsafe-for-ductile", n=1.5 / 3**0.5)),
        ("stress txy=200MPa; check modifiedmohr Sy=300MPa", Warned("unsafe-for-ductile", n=1.5 / 3**0.5)),
        (
            "stress sx=-1MPa; check vonmises Sy=300MPa, Syc=100MPa",
            Warned("compressive-strength-unused", "Syc"),
        ),
        (
            "material Sy=300MPa; stress sx=1MPa; check rankine Sut=500MPa",
            Warned("fracture-check-for-ductile"),
        ),
    ],
)
def test_a_theory_that_does_not_suit_warns(script, expected):
    assert_warned(script, expected)


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("stress sx=1MPa; check vonmises", Fault("argument", "check vonmises", "Sy")),
        ("stress sx=1MPa; check haigh Sy=3MPa", Fault("argument", "check ...", "nu")),
        (
            "material Sy=500MPa, Sut=400MPa",
            Fault("out-of-range", "material ...", low="500 MPa", high="400 MPa"),
        ),
        ("shaft d=20mm, di=25mm", Fault("out-of-range", "shaft ...", di="25 mm", d="20 mm")),
        (
            "load T=1Nm; check vonmises Sy=3MPa",
            Fault("part", "check ...", mend=("load", "shaft d=5mm; load")),
        ),
        (
            "shaft d=5mm; check vonmises Sy=3MPa",
            Fault("part", "check ...", mend=("check", "load T=1Nm; check")),
        ),
        ("shaft d=5mm; force Fy=1kN", Fault("out-of-range", "force Fy=1kN", "x")),
        (
            "shaft d=5mm; load T=1Nm; stress sx=1MPa; principal",
            Fault("part", "principal", mend=("load T=1Nm; ", "")),
        ),
        ("stress sx=1MPa; notch Kt=2; principal", Fault("part", "principal", mend=("notch Kt=2; ", ""))),
        ("stress sx=1MPa; principal at=top", Fault("part", "principal at=top", "at=")),
        ("load M=1Nm, Mz=1Nm", Fault("argument", "load ...", "M", "Mz")),
        ("load power=1kW", Fault("argument", "load power=1kW", "speed")),
        (
            "section rect b=1mm, h=1mm; load T=1Nm; principal at=30deg",
            Fault("argument", "principal at=30deg", mend=("rect b=1mm, h=1mm", "round d=1mm")),
        ),
        (
            "shaft d=20mm; pressure inside=1MPa; principal",
            Fault("out-of-range", "pressure inside=1MPa", mend=("d=20mm", "d=20mm, di=10mm")),
        ),
    ],
)
def test_refusals(script, expected):
    assert_refused(script, expected)


def test_a_variable_used_again_after_a_change_is_quiet():
    assert not warnings("F = 1 kN; shaft d=20mm; force Fy=F, x=1mm; F = 2 kN; force Fy=F, x=2mm; principal")


def test_check_all_goes_by_the_default_theory():
    result = last("stress txy=160MPa; check all Sy=300MPa")
    assert (result.ok, result.tresca.ok) == (True, False)
    assert "haigh" not in result.fields


@pytest.mark.parametrize(("ends", "axial"), [("closed", 100 / 3), ("open", 0)])
def test_a_thick_cylinder_by_lame(ends, axial):
    script = f"shaft d=100mm, di=50mm; pressure inside=100MPa, ends={ends}; principal"
    worst, outside = last(script), last(script + " at=outside")
    assert [worst[name].m_as("MPa") for name in ("hoop", "radial", "sx")] == pytest.approx(
        [500 / 3, -100, axial]
    )
    assert [outside[name].m_as("MPa") for name in ("hoop", "radial")] == pytest.approx([200 / 3, 0])


@pytest.mark.parametrize("moment", [100, 20_000])
def test_pressure_with_bending_and_torque_takes_the_worse_wall(moment):
    inertia, mean = math.pi * (100**4 - 80**4) / 64, 20 * 80**2 / (100**2 - 80**2)
    # With closed ends, the axial stress is the mean of hoop and radial.
    mises = [
        math.sqrt(
            (moment * 1e3 * r / inertia) ** 2
            + 3 * (mean * 50**2 / r**2) ** 2
            + 3 * (5e5 * r / (2 * inertia)) ** 2
        )
        for r in (40, 50)
    ]
    result = last(
        f"shaft d=100mm, di=80mm; pressure inside=20MPa; load M={moment}Nm, T=500Nm; check vonmises Sy=500MPa"
    )
    assert result.equivalent.m_as("MPa") == pytest.approx(max(mises))
    assert ("bore" in result.where) == (mises[0] > mises[1])


@pytest.mark.parametrize("theory", ["vonmises", "coulombmohr"])
def test_a_tube_with_no_bore_is_a_round_bar(theory):
    random = np.random.default_rng(3)
    for vy, mz, torque in [(3, 60, 300), *random.normal(0, [3, 100, 300], (12, 3))]:
        asked = f"load Vy={vy}kN, Mz={mz}Nm, T={torque}Nm; check {theory} Sy=300MPa"
        tube, bar = (
            mdsl.run(f"section {kind}; {asked}").results[0] for kind in ("tube d=40mm, di=0", "round d=40mm")
        )
        assert tube.n.magnitude == pytest.approx(bar.n.magnitude, rel=1e-6)
        assert "bore" not in tube.where


@pytest.mark.parametrize("asked", ["check", "check coulombmohr", "check all"])
def test_a_brittle_row_does_not_change_a_ductile_one(asked):
    script = f"material Sy=300MPa, Sut=400MPa, elongation=e; shaft d=40mm; notch Kt=2; load M=2200Nm; {asked}"
    result = mdsl.run(script, e=mdsl.Q([2, 20, 3], "%")).results[0]
    stress = 32 * 2.2e6 / (np.pi * 40**3)
    assert result.n.magnitude == pytest.approx([200 / stress, 300 / stress, 200 / stress])
    assert "n = 0.5712 required 1 FAIL" in " ".join(repr(result).split())
