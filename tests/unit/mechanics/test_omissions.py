"""What a check leaves out is estimated, with a warning only where it would turn a pass into a fail."""

import numpy as np
import pytest

import mdsl
from helpers import topics, warning_on, warnings

STEEL = "material E=207GPa, G=79.3GPa, Sy=530MPa, Sut=630MPa"


def estimate(script, topic):
    """The n that the warning on this topic gives, for a script that passes."""
    assert mdsl.run(script).ok
    return warning_on(topic, script).values["n"]


def euler(diameter, length):
    return np.pi**2 * 207e3 * np.pi * diameter**4 / 64 / length**2


@pytest.mark.parametrize(
    ("supports", "ends", "factor"),
    [
        # From tan(k a) (1 - k l/tan(k l)) = k l, for a span l with an overhang a.
        ("bearing x=0; bearing x=150mm", "ends=pinned", 0.7832),
        ("bearing x=0; bearing x=900mm", "ends=fixed, n=3", euler(20, 900) / 8000),
        ("fixed x=0", "C=1", euler(20, 1800) / 8000),
        ("bearing x=0; bearing x=900mm", "ends=pinned, length=300mm, n=3", euler(20, 900) / 8000),
    ],
)
def test_ends_that_the_supports_contradict(supports, ends, factor):
    script = f"{STEEL}; shaft d=20mm, length=900mm; {supports}; force Fx=-8kN, x=900mm; check buckling {ends}"
    assert 0.93 * factor < estimate(script, "column-as-supported") <= factor * 1.001


@pytest.mark.parametrize(
    ("supports", "ends"),
    [
        ("bearing x=0; bearing x=2m", "pinned"),
        ("fixed x=0; bearing x=2m", "fixedpinned"),
        ("fixed x=0; fixed x=2m", "fixed"),
        ("fixed x=0", "cantilever"),
    ],
)
def test_ends_that_the_supports_agree_with(supports, ends):
    script = f"{STEEL}; shaft d=?, length=2m; {supports}; force Fx=-8kN, x=1.99m; solve buckling ends={ends}"
    assert warnings(script) == ""


def test_compression_amplifies_bending():
    script = f"{STEEL}; shaft d=25mm, length=1m; bearing x=0; bearing x=1m; force Fx=-12kN, x=1m; force Fy=-1kN, x=0.5m; check n=2"
    # At twice the loads, the exact moment under a central load is F L/4 tan(u)/u.
    u = np.pi / 2 * (24e3 / euler(25, 1000)) ** 0.5
    exact = 530 / (12e3 / (np.pi * 25**2 / 4) + 250e3 * np.tan(u) / u / (np.pi * 25**3 / 32))
    assert 0.88 * exact < estimate(script, "bending-by-compression") < exact < 2


@pytest.mark.parametrize(
    "asked", ["check deflection limit=7mm", "check slope limit=0.02rad", "check goodman Se=200MPa"]
)
def test_every_criterion_feels_the_compression(asked):
    script = f"{STEEL}; shaft d=25mm, length=1m; bearing x=0; bearing x=1m; force Fx=P, x=1m; force Fy=-1kN, x=0.5m; {asked}"
    assert "bending-by-compression" in topics(script, P="-12kN")
    assert warnings(script, P="-1kN") == warnings(script, P="12kN") == ""


def test_the_warning_names_the_first_row_that_turns():
    script = f"{STEEL}; shaft d=25mm, length=1m; bearing x=0; bearing x=1m; force Fx=P, x=1m; force Fy=-1kN, x=0.5m; check n=2"
    (warning,) = mdsl.run(script, P=mdsl.Q([-1, 5, -12, -13], "kN")).diagnostics
    assert warning.row == 2


@pytest.mark.parametrize(
    ("material", "size", "strength"),
    [("4140 Q&T 425C", 200, 417), ("1045 CD", 80, (530 + 310) / 2), ("1045 HR", 300, 279)],
)
def test_a_thick_bar_is_weaker_than_the_librarys(material, size, strength):
    load = 1.05 * strength * np.pi * size**2 / 4
    script = f'material "{material}"; shaft d={size}mm; load P={load}N; check'
    assert estimate(script, "weaker-when-thick") == pytest.approx(1 / 1.05, rel=1e-3)
    assert warnings(f"{script} n=0.9") == warnings(f"{script} Sy={1.1 * strength}MPa") == ""


def test_a_bar_of_the_listed_size_is_quiet():
    assert warnings('material "1045 CD"; shaft d=?; load T=1kNm; solve') == ""


def test_shear_peaks_at_the_bore_of_a_thick_tube():
    script = "shaft d=50mm, di=30mm; load V=10kN; check Sy=30MPa"
    # Finite elements (sectionproperties, nu = 0.3) give a von Mises stress of 32.556 MPa.
    assert estimate(script, "shear-at-bore") == pytest.approx(30 / 32.556, rel=1e-3)
    assert warnings(f"{script}, shear=average") == warnings(script.replace("30MPa", "33MPa")) == ""


def test_the_chart_is_low_for_a_sharp_shoulder():
    script = "shaft d=50mm; notch shoulder D=60mm, r=2.5mm{}; load P={}kN; check rankine Sut=300MPa"
    assert estimate(script.format("", 278), "sharper-notches") == pytest.approx(
        300 / (2.31 * 278e3 / 1963.5), rel=0.01
    )
    assert warnings(script.format("", 100)) == warnings(script.format(", Kta=2", 278)) == ""


def test_a_channel_twists_if_it_is_loaded_at_its_centroid():
    script = "material Sy=150MPa; section channel b=80mm, h=120mm, tf=10mm, tw=6mm{}; force Fy=-5kN, x=500mm; check n=2"
    stated = mdsl.run(script.format(", through=centroid")).results[0].n.magnitude
    assert estimate(script.format(""), "forces-at-centroid") == pytest.approx(stated, rel=1e-3)
    assert (
        warnings(script.format(", through=shearcentre"))
        == warnings(script.format("").replace("Fy", "Fz").replace("n=2", "n=1"))
        == ""
    )


def test_two_estimates_may_fail_a_part_together():
    script = 'material "1045 HR"; shaft d=50mm; notch shoulder D=60mm, r=2.5mm; load P=100kN; check rankine notch=apply, n=2.6'
    assert topics(script) == ["sharper-notches+weaker-when-thick"]


@pytest.mark.parametrize(
    ("loading", "coefficient"),
    [
        # Timoshenko and Gere, Theory of Elastic Stability: the critical load times L^2/sqrt(E I G J).
        ("force Fy=-2kN, x=1m", 4.013),
        ("distributed wy=-2N/mm, to=1m", 12.85),
        ("bearing x=0; bearing x=1m; force Fy=-2kN, x=0.5m", 16.94),
        ("bearing x=0; bearing x=1m; distributed wy=-2N/mm", 28.3),
        ("bearing x=0; bearing x=1m; moment Mz=2kNm, x=0; moment Mz=-2kNm, x=1m", np.pi),
    ],
)
@pytest.mark.parametrize("turned", [False, True])
def test_a_deep_blade_buckles_sideways(loading, coefficient, turned):
    size = "b=150mm, h=2mm" if turned else "b=2mm, h=150mm"
    loading = loading.replace("y=", "z=").replace("Mz", "My") if turned else loading
    stiffness = (207e3 * 150 * 2**3 / 12 * 79.3e3 * (150 - 0.63 * 2) * 2**3 / 3) ** 0.5
    found = estimate(
        f"{STEEL}; section rect {size}, through=shearcentre; {loading}; check", "lateral-buckling"
    )
    assert found == pytest.approx(coefficient * stiffness / 1000**2 / 2000, rel=0.01)


@pytest.mark.parametrize(
    "part",
    [
        "section rect b=20mm, h=60mm; force Fy=-2kN, x=0.5m",
        "section rect b=150mm, h=4mm; force Fy=-20N, x=1m",
        "section box b=40mm, h=40mm, t=2mm; force Fy=-200N, x=3m",
        "section ibeam b=100mm, h=200mm, tf=8.5mm, tw=5.6mm; bearing x=0; bearing x=1.5m; force Fy=-100kN, x=0.75m",
    ],
)
def test_other_beams_do_not(part):
    run = mdsl.run(f"{STEEL}; {part}; check n=2")
    assert run.ok and not run.diagnostics


EL = "material E=207GPa, Sy=350MPa"
BLADE = f"{EL}; section rect b=10mm, h=100mm, through=shearcentre; bearing x=0; bearing x=2m"
JOIST = f"{EL}; section ibeam b=100mm, h=200mm, tf=8.5mm, tw=5.6mm{{}}; bearing x=0; bearing x=4m"
# What sag before buckling adds, 1/sqrt(1 - Iy/Iz), which the finite-element model leaves out.
CAMBER = (1 - 1.419 / 18.456) ** -0.5
PLATE = np.pi**2 * 207e3 / (12 * 0.91)


@pytest.mark.parametrize(
    ("script", "factor"),
    [
        # From a finite-element model of a thin-walled beam.
        (f"{BLADE}; force Fy=-5.4kN, x=1m; force Fx=-2kN, x=2m; check n=1.5", 1.14),
        (f"{JOIST.format('')}; distributed wy=-12kN/m; check n=1.5", 1.19),
        (f"{JOIST.format(', through=shearcentre')}; distributed wy=-12kN/m; check n=1.7", 1.53 * CAMBER),
        (f"{JOIST.format(', through=shearcentre')}; force Fy=-28kN, x=2m, y=100mm; check n=1.5", 1.15),
        # 16.94 sqrt(E I G J)/L^2 is 8771 N.
        (f"{BLADE}; force Fy=-4kN, x=1m; check n=1.4, Cm=2", 8771 / 8000),
    ],
)
def test_what_brings_lateral_buckling_on_sooner(script, factor):
    assert estimate(script, "lateral-buckling") == pytest.approx(factor, rel=0.025)


def test_shock_raises_the_compression_that_amplifies_bending():
    script = f"{STEEL}; shaft d=25mm, length=1m; load P=-10kN, M=200Nm; check n=1.5, Cm=1.5"
    bending = 1.5 * 200e3 / (np.pi * 25**3 / 32) / (1 - 1.5 * 1.5 * 10e3 / euler(25, 1000))
    assert estimate(script, "bending-by-compression") == pytest.approx(
        530 / (10e3 / 490.87 + bending), rel=2e-3
    )


@pytest.mark.parametrize("asked", ["buckling ends=pinned, n=1.5", "n=1.5"])
def test_a_channel_column_twists(asked):
    script = f"{EL}; section channel b=80mm, h=80mm, tf=3mm, tw=3mm, length=2m; load P=-100kN; check {asked}"
    # The lower root of Timoshenko and Gere's quadratic for a section with one axis of symmetry.
    assert estimate(script, "torsional-buckling") == pytest.approx(0.69, rel=0.015)


@pytest.mark.parametrize(
    ("part", "factor"),
    [
        ("section box b=200mm, h=200mm, t=1.5mm, length=1m; load P=-200kN", 4 * PLATE * (1.5 / 198.5) ** 2 * 1191 / 200e3),
        ("section box b=200mm, h=200mm, t=1mm; load T=4kNm", 5.34 * PLATE / 199**2 * 2 * 199**2 / 4e6),
        ("section ibeam b=200mm, h=100mm, tf=2mm, tw=4mm; load P=-80kN", 0.425 * PLATE * (2 / 100) ** 2 * 1184 / 80e3),
        ("section ibeam b=100mm, h=610mm, tf=10mm, tw=2mm; load M=100kNm", 23.9 * PLATE * (2 / 600) ** 2 * 2.1425e8 / 300 / 100e6),
        # At r/t = 400 the classical stress, 0.605 E t/r, is cut to 0.357 of itself, or to 0.478 in bending.
        ("shaft d=801mm, di=799mm; load P=-500kN", 0.357 * 0.605 * 207e3 * 2 * np.pi / 500e3),
        ("shaft d=801mm, di=799mm; load M=100kNm", 0.478 * 0.605 * 207e3 * np.pi * 400 / 100e6),
        ("material E=70GPa, Sy=275MPa; shaft d=100mm, di=98mm, length=1.5m; load T=1.5kNm", 0.74),
    ],
)  # fmt: skip
def test_thin_walls_buckle(part, factor):
    assert estimate(f"{EL}; {part}; check", "local-buckling") == pytest.approx(factor, rel=0.02)


def test_only_the_row_in_compression_buckles_locally():
    script = f"{EL}; section box b=200mm, h=200mm, t=1.5mm, length=1m; load P=F; check"
    (warning,) = mdsl.run(script, F=mdsl.Q([200, -20, -200], "kN")).diagnostics
    assert warning.row == 2


def test_a_part_with_only_load_is_taken_as_pinned():
    script = f"{STEEL}; shaft d=20mm, length=1m; load P=-10kN; check"
    assert warnings(f"{script} n=1.5") == ""
    assert estimate(f"{script} n=2", "column-buckles-first") == pytest.approx(
        euler(20, 1000) / 10e3, rel=1e-3
    )


def test_short_thin_journals_do_not_make_a_slender_column():
    steps = "shaft d=12mm, length=20mm; step d=40mm, length=1m; step d=12mm, length=20mm"
    loads = "bearing x=10mm; bearing x=1030mm; force Fx=-3kN, x=1040mm; force Fy=-1kN, x=500mm"
    assert warnings(f"{STEEL}; {steps}; {loads}; check n=2") == ""


def test_a_stepped_column_is_estimated_on_the_safe_side():
    steps = "shaft d=20mm, length=400mm; step d=25.15mm, length=1200mm; step d=20mm, length=400mm"
    # Timoshenko and Gere: P = 8.51 E I2/L^2 for I1/I2 = 0.4 and a middle part of 0.6 L.
    exact = 8.51 / np.pi**2 * euler(25.15, 2000) / 10e3
    assert 0.7 * exact < estimate(f"{STEEL}; {steps}; load P=-10kN; check", "column-buckles-first") < exact
