import math
from dataclasses import replace

import numpy as np
import pytest

import mdsl
from expected import Fault, Warned, assert_refused, assert_warned
from helpers import last, n_of, warnings
from mdsl import Q
from mdsl.plugin import Notch, Working
from mdsl_notches.fillets import GROOVE, SHOULDER
from mdsl_sections import mdsl_sections

# D/d and r/d, and the handbook's check values for them.
SHAPES = [(1.05, 0.026), (1.1, 0.1), (1.2, 0.04), (1.5, 0.1), (1.5, 0.02), (2, 0.3)]
ROUND_SHOULDER, ROUND_GROOVE = (
    "shaft d=1m; k = notch shoulder D=D, r=r",
    "shaft d=D; k = notch groove d=1m, r=r",
)
FLAT_SHOULDER = "section rect b=1mm, h=1m; k = notch shoulder D=D, r=r"
FLAT_GROOVE = "section rect b=1mm, h=D; k = notch groove d=1m, r=r"


@pytest.mark.parametrize(
    ("script", "factor", "expected"),
    [
        (ROUND_SHOULDER, "Kta", [1.872, 1.557, 2.144, 1.860, 3.006, 1.473]),
        (ROUND_SHOULDER, "Kt", [1.892, 1.574, 2.089, 1.743, 2.961, 1.333]),
        # The fifth is beyond the fit, and is Norton's value.
        (ROUND_SHOULDER, "Kts", [1.518, 1.296, 1.642, 1.413, 2.125, 1.170]),
        (ROUND_GROOVE, "Kta", [2.699, 2.015, 3.077, 2.314, 4.582, 1.581]),
        (ROUND_GROOVE, "Kt", [2.668, 1.975, 2.697, 1.914, 3.680, 1.405]),
        (ROUND_GROOVE, "Kts", [1.824, 1.487, 1.923, 1.520, 2.451, 1.224]),
        (FLAT_SHOULDER, "Kta", [1.932, 1.658, 2.398, 2.227, 3.718, 1.765]),
        (FLAT_SHOULDER, "Kt", [1.878, 1.560, 2.194, 1.862, 3.086, 1.392]),
        (FLAT_GROOVE, "Kta", [2.796, 2.125, 3.354, 2.657, 5.283, 1.810]),
        (FLAT_GROOVE, "Kt", [2.738, 2.073, 2.984, 2.214, 4.161, 1.604]),
    ],
)
def test_fits(script, factor, expected):
    D, r = np.transpose(SHAPES)
    np.testing.assert_allclose(
        mdsl.run(script, D=Q(D, "m"), r=Q(r, "m"))["k"][factor].magnitude, expected, rtol=2e-3
    )


def test_holes():
    a = Q(np.array([0.1, 0.2, 0.3]), "m")
    shaft, plate = (
        mdsl.run(f"{bar}; k = notch hole a=a", a=a)["k"] for bar in ("shaft d=1m", "section rect b=1mm, h=1m")
    )
    found = [each.magnitude for each in (plate.Kta, shaft.Kta, shaft.Kt, 2 * shaft.Kts)]
    np.testing.assert_allclose(
        found,
        [[2.722, 2.508, 2.349], [3.156, 3.540, 4.150], [2.740, 3.030, 3.600], [3.684, 3.793, 4.097]],
        atol=1e-3,
    )
    tube = mdsl.run("shaft d=1m, di=0.8m; k = notch hole a=0.1m")["k"]
    assert [each.magnitude for each in (tube.Kta, tube.Kt, 2 * tube.Kts)] == pytest.approx(
        [3.162, 2.851, 3.755], abs=1e-3
    )


@pytest.mark.parametrize(
    "theory",
    ["rankine Sut=400MPa, Suc=1GPa", "vonmises Sy=400MPa, notch=apply", "tresca Sy=400MPa, notch=apply"],
)
def test_the_edge_of_a_cross_hole_is_in_plain_tension_for_every_theory(theory):
    peak = 3.684 * 16e5 / (math.pi * 20**3)
    assert n_of(f"shaft d=20mm; load T=100Nm; notch hole a=2mm; check {theory}") == pytest.approx(
        400 / peak, rel=1e-3
    )


def test_the_net_section_counts_even_where_kt_does_not():
    check = "load P=10kN; check vonmises Sy=300MPa"
    assert n_of(f"shaft d=20mm; notch groove d=16mm, r=1mm; {check}") == pytest.approx(
        300 * math.pi * 64 / 1e4
    )
    assert n_of(f"section rect b=5mm, h=60mm; notch hole a=12mm; {check}") == pytest.approx(
        300 * 5 * 48 / 1e4
    )
    segment = 100 * (math.acos(0.25) - 0.25 * math.sqrt(1 - 0.25**2))
    assert n_of(f"shaft d=20mm; notch hole a=5mm; {check}") == pytest.approx(300 * 2 * segment / 1e4)
    assert n_of(
        "section rect b=5mm, h=60mm; notch hole a=12mm; load P=10kN; check rankine allow=300MPa"
    ) == pytest.approx(7.2 / 2.508, rel=1e-3)


def test_a_sharper_shoulder_never_has_a_lower_kts():
    factors = mdsl.run(
        "shaft d=1m; k = notch shoulder D=1.09m, r=r", r=Q(np.geomspace(0.1, 0.0025, 50), "m")
    )["k"].Kts.magnitude
    assert np.all(np.diff(factors) >= 0)


def test_a_shoulder_takes_its_sizes_from_the_steps():
    script = (
        "shaft d=60mm, length=0.1m; step d=40mm, length=0.1m; force Fy=1kN, x=0.2m; "
        "notch shoulder x=0.1m, r=4mm; check rankine Sut=200MPa, shear=none"
    )
    result = last(script)
    assert result.sx.m_as("MPa") == pytest.approx(1.743 * 32e5 / (math.pi * 40**3), rel=1e-3)
    assert "shoulder" in result.where
    assert not warnings(script)


def test_a_notch_at_the_same_place_replaces_the_old_one():
    assert n_of(
        "shaft d=20mm; load P=1kN; notch Kt=5; notch Kt=2; check rankine Sut=100MPa"
    ) == pytest.approx(5 * math.pi)


@pytest.mark.parametrize("shape", ["shoulder D=60mm, r=2mm,", "keyseat", "ringgroove", "hole a=5mm,"])
def test_a_given_kt_stands_for_kta_on_any_shape(shape):
    script = f"shaft d=50mm; load P=100kN; notch {shape} Kt=6{{}}; check rankine Sut=600MPa"
    nominal = 100e3 / (math.pi * 25**2)
    assert n_of(script.format("")) == pytest.approx(100 / nominal)
    assert n_of(script.format(", Kta=3")) == pytest.approx(200 / nominal)


@pytest.mark.parametrize(
    ("notch", "expected"),
    [
        ("keyseat r=2mm", [2.14, 3]),
        ("keyseat r=1mm", [2.14, 3]),
        # Pilkey's fits at u = 10 and 20.
        ("keyseat r=0.5mm", [2.879, 3.177]),
        ("keyseat r=0.25mm", [3.952, 3.981]),
        ("ringgroove d=46mm, r=0.4mm", [5, 3]),
        ("ringgroove d=46mm, r=0.1mm", [9, 5]),
    ],
)
def test_a_radius_under_the_typical_one_raises_a_first_estimate(notch, expected):
    found = mdsl.run(f"shaft d=50mm; k = notch {notch}")["k"]
    assert [found.Kt.m, found.Kts.m] == pytest.approx(expected)


def round_bar(d):
    return next(each for each in mdsl_sections() if each.name == "round").sized({"d": Q(d, "m")})


@pytest.mark.parametrize(("D", "r"), [(1.15, 0.015), (1.3, 0.03), (1.07, 0.007), (1.7, 0.025)])
def test_a_shoulders_closer_kt_agrees_with_tiptons_fit(D, r):
    notch = Notch(SHOULDER, {"D": Q(D, "m"), "r": Q(r, "m")}, closer=True)
    root = math.sqrt((-0.14 - 0.363 * D**2 + 0.503 * D**4) / (1 - 2.39 * D**2 + 3.368 * D**4) / r)
    assert notch.on(round_bar(1), None, Working()).Kt.m == pytest.approx(
        0.632 + 0.377 * D**-4.4 + root, rel=0.025
    )


def test_closer_estimates_count_only_when_asked_for_and_not_given():
    notch = Notch(GROOVE, {"d": Q(1, "m"), "r": Q(0.02, "m")})

    def factors(**changes):
        found = replace(notch, **changes).on(round_bar(1.5), None, Working())
        return [found.Kt.m, found.Kta.m]

    assert factors() == pytest.approx([3.680, 4.582], abs=2e-3)
    assert factors(closer=True) == pytest.approx([4.07, 5.15])
    assert factors(closer=True, given={"Kta": Q(2)}) == pytest.approx([4.07, 2])
    assert factors(closer=True, given={"Kt": Q(2)}) == pytest.approx([2, 5.15])


STEPPED = "shaft d=60mm, length=0.1m; step d=40mm, length=0.1m; force Fy=1kN, x=0.2m"


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        (f"{STEPPED}; check rankine Sut=200MPa", Warned("bare-step", x="0.1 m")),
        (f"{STEPPED}; check goodman Sut=500MPa, Sy=400MPa, Se=200MPa", Warned("bare-step", x="0.1 m")),
        ("shaft d=20mm; load T=10Nm; notch Kt=2; check rankine Sut=400MPa", Warned("factor-missing", "Kts")),
        (
            "shaft d=20mm; load T=10Nm; notch keyseat cutter=sledrunner; check rankine Sut=400MPa",
            Warned("factor-missing", "Kts"),
        ),
        ("shaft d=20mm; k = notch shoulder D=30mm, r=0.4mm", Warned("beyond-torsion-fit", y=5 / 0.4)),
        ("shaft d=20mm; k = notch shoulder D=20.2mm, r=4mm", Warned("below-fit-range", y=0.1 / 4)),
        (
            f"{STEPPED}; notch shoulder x=0.1m, D=42mm, r=1mm; check Sy=200MPa",
            Warned("shoulder-differs-from-step", D="42 mm", step="60 mm"),
        ),
        ("shaft d=50mm; k = notch keyseat r=0.2mm", Warned("sharp-keyseat", r="0.2 mm")),
        ('material "1020 CD"', Warned("library-material", "AISI 1020 CD supplier")),
        ('shaft d=300mm; material "S355"', Warned("beyond-listed-size", name="S355", size="300 mm")),
    ],
)
def test_warnings(script, expected):
    assert_warned(script, expected)


def test_a_bare_step_is_quiet_where_kt_would_not_count():
    assert not warnings(f"{STEPPED}; check vonmises Sy=200MPa")


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("shaft d=20mm; notch shoulder D=30mm, r=0.1mm", Fault("out-of-range", "notch ...", y=50, most=20)),
        (
            "shaft d=20mm; notch shoulder D=18mm, r=1mm",
            Fault("out-of-range", "notch ...", D="18 mm", d="20 mm"),
        ),
        (
            "shaft d=20mm; notch shoulder r=1mm",
            Fault("out-of-range", "notch ...", "D", mend=("r=1mm", "D=24mm, r=1mm")),
        ),
        (
            "shaft d=20mm, di=15mm; notch groove d=14mm, r=1mm",
            Fault("out-of-range", "notch ...", d="14 mm", mend=(", di=15mm", "")),
        ),
        ("shaft d=20mm; notch hole a=8mm", Fault("out-of-range", "notch ...", u=8 / 20, most=0.3)),
        (
            "section ellipse b=1m, h=2m; notch hole a=8mm",
            Fault("out-of-range", "notch ...", mend=("ellipse", "rect")),
        ),
        ("notch Kt=0.5", Fault("out-of-range", "0.5", limit=1, value=0.5)),
    ],
)
def test_refusals(script, expected):
    assert_refused(script, expected)


@pytest.mark.parametrize(
    ("typed", "meant"), [('"AISI 1021 HR"', '"AISI 1020 HR"'), ('"1020"', '"AISI 1020 CD"')]
)
def test_an_unknown_material_is_told_those_that_are_near(typed, meant):
    found = assert_refused(f"material {typed}", Fault("unknown-name", typed, topic="unknown-material"))
    assert meant in found.values["meant"]


@pytest.mark.parametrize(
    ("names", "field", "mpa"),
    [
        (["AISI 1020 HR", "1020 HR", "sae1020hr", "1020 hot-rolled"], "Sy", 210),
        (["ASTM 25", "ASTM G25", "astm a48 class 25", "Grey iron 25"], "Suc", 97 * 6.894757),
        (["4140 Q&T 425C", "AISI 4140 Q&T 800 F"], "Sut", 1248),
        (["A36"], "E", 200e3),
        (["6061-T6", "6061 t6"], "Sy", 240),
        (["304", "304 stainless"], "Sy", 205),
        (["Ti-6Al-4V"], "Sy", 827),
        (["S355", "s355 j2"], "Sy", 275),
    ],
)
def test_the_library(names, field, mpa):
    for name in names:
        assert mdsl.run(f'a = material "{name}"')["a"][field].m_as("MPa") == pytest.approx(mpa)


def test_strength_follows_the_size_and_the_output_says_so():
    script = 'material "S355"; shaft d=d; load P=1kN; check'
    result = last(script, d=Q(np.array([16.0, 17, 120]), "mm"))
    assert (result.n * result.equivalent).m_as("MPa") == pytest.approx([355, 345, 295])
    alone = last(script, d="17mm")
    assert "minimum values: Sy = 345 MPa" in " ".join(alone.assumptions)
    assert "EN 10025" in alone.sources[0]
