import math
from itertools import pairwise

import numpy as np
import pytest
from Pynite import FEModel3D

import mdsl
from expected import Fault, assert_refused
from helpers import last, n_of
from mdsl import Q

pytestmark = pytest.mark.slow

MODULUS, SHEAR_MODULUS = 207e3, 79e3
STEEL = "material E=207GPa, G=79GPa, Sy=300MPa"
BAR = f"{STEEL}; shaft d=20mm"
STIFFNESS = MODULUS * math.pi * 20**4 / 64


def random_shaft(seed, springs=False):
    """A script, PyNite's model of it in N and mm, its supports, and places to compare."""
    random = np.random.default_rng(seed)
    ends = np.cumsum([0, *random.integers(5, 30, random.integers(1, 5)) * 10])
    diameters = random.integers(20, 60, len(ends) - 1)
    places = np.arange(0, ends[-1] + 1, 10)
    supports = random.choice(places, random.integers(2, 6), replace=False)
    loaded = random.choice(places, random.integers(1, 6))
    start, stop = sorted(random.choice(places, 2, replace=False))
    nodes = sorted({*ends, *supports, *loaded, start, stop})
    model, lines = FEModel3D(), [STEEL]
    model.add_material("steel", MODULUS, SHEAR_MODULUS, 0.3, 0)
    for index, (d, length) in enumerate(zip(diameters, np.diff(ends), strict=True)):
        bore = d * random.choice([0, 0.5])
        lines.append(f"{'step' if index else 'shaft'} d={d}mm, di={bore}mm, length={length}mm")
        inertia = math.pi * (d**4 - bore**4) / 64
        model.add_section(str(index), math.pi * (d**2 - bore**2) / 4, inertia, inertia, 2 * inertia)
    for x in nodes:
        model.add_node(str(x), float(x), 0, 0)
    spread = {axis: random.normal(0, 3, 2) for axis in "xyz"}
    if seed % 3 == 0:
        spread = {axis: ends[[0, 0]] for axis, ends in spread.items()}
    typed = ", ".join(f"w{axis}=[{first}, {last}] N/mm" for axis, (first, last) in spread.items())
    lines.append(f"distributed {typed}, from={start}mm, to={stop}mm")
    for left, right in pairwise(nodes):
        model.add_member(
            f"m{left}", str(left), str(right), "steel", str(np.searchsorted(ends, left, side="right") - 1)
        )
        for axis, w in spread.items() if start <= left < stop else ():
            model.add_member_dist_load(
                f"m{left}", f"F{axis.upper()}", *np.interp([left, right], [start, stop], w)
            )
    fixed = random.random(len(supports)) < 0.2
    for index, (x, held) in enumerate(zip(supports, fixed.tolist(), strict=True)):
        lines.append(f"{'fixed' if held else 'bearing'} S{index} x={x}mm")
        along = held or (index == 0 and not fixed.any())
        rigid = held or not springs or random.random() < 0.3
        model.def_support(str(x), along, rigid, rigid, along, held, held)
        if not rigid:
            stiffness = 10 ** random.uniform(2, 6)
            lines[-1] += f", k={stiffness}N/mm"
            for direction in ("DY", "DZ"):
                model.def_support_spring(str(x), direction, stiffness)
    for x in loaded:
        fx, fy, fz, my, mz, torque = random.normal(0, [1e3, 1e3, 1e3, 5e4, 5e4, 5e4 * fixed.any()])
        lines += [
            f"force Fx={fx}N, Fy={fy}N, Fz={fz}N, x={x}mm",
            f"moment My={my}Nmm, Mz={mz}Nmm, x={x}mm",
            f"torque T={torque}Nmm, x={x}mm",
        ]
        for direction, size in zip(
            ("FX", "FY", "FZ", "MY", "MZ", "MX"), (fx, fy, fz, my, mz, torque), strict=True
        ):
            model.add_node_load(str(x), direction, size)
    model.analyze_linear(check_stability=False)
    return "\n".join(lines), model, supports, nodes


@pytest.mark.parametrize("batch", range(10))
def test_random_stepped_shafts_agree_with_pynite(batch):
    for seed in range(24 * batch, 24 * batch + 24):
        script, model, supports, nodes = random_shaft(seed, springs=seed % 2)
        held = last(f"{script}\nreactions")
        bent = last(f"{script}\ndeflection x=place", place=Q(np.array(nodes, dtype=float), "mm"))
        for names, theirs, unit in (
            (("Fx", "Fy", "Fz"), ("FX", "FY", "FZ"), "N"),
            (("T", "My", "Mz"), ("MX", "MY", "MZ"), "N*mm"),
        ):
            expected = np.array(
                [[getattr(model.nodes[str(x)], f"Rxn{name}")["Combo 1"] for name in theirs] for x in supports]
            )
            found = [[held[f"S{index}"][name].m_as(unit) for name in names] for index in range(len(supports))]
            np.testing.assert_allclose(
                found, expected, rtol=0, atol=1e-6 * max(np.abs(expected).max(), 1), err_msg=script
            )
        expected = np.array(
            [[getattr(model.nodes[str(x)], name)["Combo 1"] for x in nodes] for name in ("DY", "DZ")]
        )
        np.testing.assert_allclose(
            [bent.y.m_as("mm"), bent.z.m_as("mm")],
            expected,
            rtol=0,
            atol=1e-6 * np.abs(expected).max() + 1e-12,
            err_msg=script,
        )


def test_supports_and_loads_a_micrometre_apart():
    # Two bearings that close act as a wall: a propped cantilever, loaded at midspan.
    run = mdsl.run(f"""{BAR}; bearing A x=0; bearing B x=1µm; bearing C x=1m
        force Fy=-500N, x=500mm; force Fy=-500N, x=500.001mm
        r = reactions; f = deflection x=0.5m; a = principal shear=none""")
    assert run["r"].C.Fy.m_as("N") == pytest.approx(5 / 16 * 1000, rel=1e-5)
    assert (run["r"].A.Fy + run["r"].B.Fy).m_as("N") == pytest.approx(11 / 16 * 1000, rel=1e-5)
    assert run["f"].y.m_as("mm") == pytest.approx(-7 * 1000 * 1000**3 / (768 * STIFFNESS), rel=1e-5)
    assert run["a"].M.m_as("N*m") == pytest.approx(3 / 16 * 1000, rel=1e-5)


def test_an_extreme_between_the_loads_is_found():
    # Half a span loaded: the moment peaks at 3L/8, with 9 w L²/128.
    result = last(f"{BAR}; bearing x=0; bearing x=800mm; distributed wy=-2N/mm, to=400mm; check shear=none")
    assert result.x.m_as("mm") == pytest.approx(300, rel=1e-7)
    assert result.M.m_as("N*mm") == pytest.approx(9 * 2 * 800**2 / 128, rel=1e-11)


@pytest.mark.parametrize("theory", ["vonmises", "coulombmohr Syc=900MPa", "mohr Ss=100MPa"])
def test_no_section_is_worse_than_the_worst(theory):
    for seed in range(6):
        script, _, _, nodes = random_shaft(1000 + seed)
        sampled = n_of(f"{script}\ncheck {theory}, x=place", place=Q(np.arange(nodes[-1] + 1.0), "mm")).min()
        assert sampled * (1 - 1e-3) <= n_of(f"{script}\ncheck {theory}") <= sampled * (1 + 1e-6)


def test_the_worse_side_of_a_jump_and_ties_to_the_left():
    line = f"{BAR}; bearing x=0; bearing x=1m"
    assert last(f"{line}; moment x=0.25m, Mz=100Nm; principal x=0.25m").M.m_as("N*m") == pytest.approx(75)
    assert last(f"{line}; force Fy=1kN, x=0.3m; force Fy=1kN, x=0.7m; check shear=none").x.m_as(
        "m"
    ) == pytest.approx(0.3)


def test_a_place_is_the_same_in_any_unit():
    script = (
        f"{STEEL}; shaft d=1in, length=3in; step d=2in, length=3in; force Fy=1kN, x=152.4mm; "
        "k = notch shoulder x=76.2mm, r=0.2in"
    )
    assert mdsl.run(script)["k"].Kt == mdsl.run("shaft d=1in; k = notch shoulder D=2in, r=0.2in")["k"].Kt


def test_a_helical_gear():
    held = last(
        "bearing A x=0; bearing B x=200mm, thrust=yes; torque x=0, T=balance; gear x=100mm, d=100mm, "
        "T=50Nm, angle=0, helix=30deg; reactions"
    )
    radial, thrust = (
        1000 * math.tan(math.radians(20)) / math.cos(math.radians(30)),
        1000 * math.tan(math.radians(30)),
    )
    assert [held.A.Fx.m_as("N"), held.B.Fx.m_as("N"), held.A.Fz.m_as("N")] == pytest.approx(
        [0, -thrust, -500]
    )
    assert held.B.Fy.m_as("N") == pytest.approx(radial / 2 + thrust * 50 / 200)


def test_a_pulley_by_ratio_with_its_weight():
    held = last(
        "bearing A x=0; bearing B x=1m; pulley x=0.5m, d=0.2m, T=100Nm, ratio=3, angle=90deg, "
        "weight=80N; torque x=1m, T=-100Nm; reactions"
    )
    assert [held.A.Fy.m_as("N"), held.A.Fz.m_as("N")] == pytest.approx([40, -1000])


def test_a_small_gap_in_the_torques_errs_on_the_safe_side():
    for left, right in ((100, -99.5), (99.5, -100)):
        script = (
            f"{BAR}; bearing x=0; bearing x=1m; torque x=0.2m, T={left}Nm; torque x=0.8m, T={right}Nm; "
            "principal"
        )
        assert last(script).T.m_as("N*m") == pytest.approx(100)


def test_reactions_need_no_size_where_statics_decides():
    assert last("shaft d=?; bearing A x=0; bearing B x=1m; force Fy=-1kN, x=0.25m; reactions").B.Fy.m_as(
        "N"
    ) == pytest.approx(250)


def test_a_load_right_at_the_wall_counts():
    assert last("shaft d=20mm; force Fy=1kN, x=0, z=50mm; principal").T.m_as("N*m") == pytest.approx(50)


def test_stiffness_criteria():
    line, load, span = f"{BAR}; bearing x=0; bearing x=600mm; force Fz=300N, x=400mm", 300, 600
    sag = load * 200 * (span**2 - 200**2) ** 1.5 / (9 * math.sqrt(3) * span * STIFFNESS)
    assert n_of(f"{line}; check deflection limit=1mm") == pytest.approx(1 / sag)
    slope = load * 400 * (span**2 - 400**2) / (6 * span * STIFFNESS)
    assert n_of(f"{line}; check slope limit=0.001rad") == pytest.approx(0.001 / slope)
    # Driven in the middle, the ends turn alike, so end to end there is no twist at all.
    driven = f"{line}; torque x=0, T=-10Nm; torque x=300mm, T=20Nm; torque x=600mm, T=-10Nm"
    rate = 1e4 / (SHEAR_MODULUS * math.pi * 20**4 / 32)
    assert n_of(f"{driven}; check twist limit=0.01rad") == pytest.approx(0.01 / (300 * rate))
    assert n_of(f"{driven}; check twist limit=0.01rad/m") == pytest.approx(1e-5 / rate)
    assert last(f"{driven}; check twist limit=1deg/m").twist.magnitude == pytest.approx(
        math.degrees(1e3 * rate)
    )


def test_each_plane_bends_with_its_own_second_moment():
    bent = last(f"{STEEL}; section rect b=10mm, h=20mm; force Fy=-10N, Fz=10N, x=300mm; deflection")
    down = 10 * 300**3 / (3 * MODULUS * 10 * 20**3 / 12)
    assert [bent.y.m_as("mm"), bent.z.m_as("mm")] == pytest.approx([-down, 4 * down])


@pytest.mark.parametrize("name", ["p1", "p2", "p3", "p2a", "T", "x", "root", "é", "pi", "lambda"])
def test_a_name_changes_no_value_and_no_sum_in_the_working(name):
    held = last(
        f"fixed A x=0; torque {name} x=0.1m, T=100Nm; torque x=0.2m, T=200Nm; torque x=0.3m, T=balance; reactions"
    )
    assert held.A.T.magnitude == 0
    for support, load in ((name, ""), ("A", name)) if name.isascii() else (("A", name),):
        held = last(
            f"bearing {support} x=0; bearing B x=1m; force {load} Fy=-100N, x=0.2m; force Fy=-300N, x=0.6m; "
            "distributed wy=-40N/m; reactions"
        )
        (step,) = (each for each in held.steps if each.symbol == "Fy_B")
        assert step.value.m_as("N") == pytest.approx(20 + 180 + 20)
        assert sum(symbol.startswith("Fy_") for symbol in step.inputs) == 3


@pytest.mark.parametrize(
    ("script", "line", "expected"),
    [
        (
            "bearing x=0\nforce Fy=-1kN, x=1m\nreactions",
            1,
            Fault("part", "bearing x=0", mend=("bearing", "fixed")),
        ),
        (
            "bearing x=0; bearing x=1m\ntorque x=0.5m, T=50Nm\nreactions",
            3,
            Fault("out-of-range", "reactions", gap="50 N*m"),
        ),
        (
            "bearing x=1in\nbearing x=25.4mm\nforce Fy=1N, x=1m\nreactions",
            2,
            Fault("out-of-range", "bearing x=25.4mm", x="1 in", mend=("1in", "2in")),
        ),
        (
            "shaft d=9mm, length=1m\nforce Fy=1kN, x=2m\nprincipal",
            2,
            Fault("out-of-range", "force ...", x="2 m", end="1 m"),
        ),
        (
            "shaft d=9mm\nforce Fy=1kN, x=-1m\nprincipal",
            2,
            Fault("out-of-range", "force ...", x="-1 m", start="0 m"),
        ),
        ("bearing x=0\nload T=1Nm", 2, Fault("part", "load T=1Nm", mend=("bearing x=0", ""))),
        ("load T=1Nm\nbearing x=0", 2, Fault("part", "bearing x=0", mend=("load T=1Nm", ""))),
        ("bearing x=0\nforce Fx=1N", 2, Fault("part", "force Fx=1N", "x")),
        ("bearing A x=0\nbearing A x=1m", 2, Fault("part", "A", "A", mend=("A x=1m", "B x=1m"))),
        (
            "torque x=0, T=balance\ntorque x=1m, T=balance",
            2,
            Fault("part", "torque x=1m, T=balance", mend=("x=0, T=balance", "x=0, T=1Nm")),
        ),
        ("pulley x=0, d=1m, T=1Nm, angle=0", 1, Fault("argument", "pulley ...", "ratio")),
        (
            "shaft d=9mm\nstep d=10mm, length=1m",
            1,
            Fault("part", "shaft d=9mm", mend=("9mm", "9mm, length=1m")),
        ),
        (
            "shaft d=9mm; bearing x=0; bearing x=1m; force Fy=1N, x=0.5m\nnotch Kt=2\nprincipal",
            2,
            Fault("part", "notch Kt=2", "x"),
        ),
        ("shaft d=9mm; force Fy=1N, x=1m\ndeflection", 2, Fault("part", "deflection", "E")),
        (
            "material E=1GPa; shaft d=9mm, length=1m; load V=1N\ndeflection",
            2,
            Fault("out-of-range", "deflection", mend=("load V=1N", "force Fy=1N, x=1m")),
        ),
        (
            "shaft d=9mm; bearing x=0; bearing x=1m\ndistributed wy=1N/m, from=0.6m, to=0.2m\nreactions",
            2,
            Fault("out-of-range", "distributed ...", mend=("to=0.2m", "to=0.8m")),
        ),
    ],
)
def test_bad_input_is_an_error_on_its_line(script, line, expected):
    assert assert_refused(script, expected).line == line
