"""Keys, against hand calculations."""

import numpy as np
import pytest

import mdsl
from expected import Fault, Warned, assert_refused, assert_warned
from helpers import last, n_of, warning_on, warnings

STEEL = "material Sut=600MPa, Sy=450MPa, E=207GPa, G=80GPa"
LINE = (
    f"{STEEL}; shaft d=40mm; bearing A x=0; bearing B x=400mm; torque G x=100mm, T=300Nm; "
    "torque x=400mm, T=balance; force Fy=-4kN, x=200mm"
)
STEPPED = (
    f"{STEEL}; shaft d=30mm, length=100mm; step d=40mm, length=300mm; bearing A x=0; bearing B x=400mm; "
    "torque G x=50mm, T=200Nm; torque H x=300mm, T=balance"
)
PLAIN = f"{STEEL}; shaft d=40mm; load T=300Nm"
KEY = "key K x=100mm, length=50mm, Sy=370MPa"
FATIGUE = "check goodman Se=200MPa"


def goodman_on_the_line(Kf, Kfs, x=125):
    """In N and mm: the left reaction is 2 kN."""
    modulus = np.pi * 40**3 / 32
    return 1 / (Kf * 2000 * x / modulus / 200 + np.sqrt(3) * Kfs * 300e3 / (2 * modulus) / 600)


@pytest.mark.parametrize(
    ("d", "b", "flank"),
    [
        ("50mm", 14, 3.5),
        ("50.01mm", 16, 4),
        ("0.022m", 6, 2.5),
        ("260mm", 56, 12),
        ("1.25in", 6.35, 3.175),
        ("2*0.75in", 9.525, 4.7625),
    ],
)
def test_the_size_follows_the_seat(d, b, flank):
    a = last(f"shaft d={d}; load T=100Nm; key length=20mm, Sy=370MPa; check keys")
    force = 2 * 100e3 / a.d.m_as("mm")
    assert a.shear.m_as("MPa") == pytest.approx(force / (b * 20))
    assert a.crushing.m_as("MPa") == pytest.approx(force / (flank * 20))


def test_each_row_has_its_own_size():
    a = last("shaft d=d; load T=100Nm; key length=20mm, Sy=370MPa; check keys", d=["30mm", "31mm", "65mm"])
    assert a.b.m_as("mm") == pytest.approx([8, 10, 18])


@pytest.mark.parametrize(
    ("script", "n"),
    [
        (f"{PLAIN}; key length=50mm, Sy=600MPa", 450 / 100),
        (f"{PLAIN}; key length=50mm, Sy=370MPa, T=-600Nm", 370 / 200),
        (f"{PLAIN}; key length=50mm, Sy=370MPa, b=10mm, h=10mm", 370 / 60),
        (f"{PLAIN}; key length=50mm, Sy=370MPa, b=4mm, h=10mm", 370 / np.sqrt(3) / 75),
        ("material Sut=150MPa, Suc=250MPa; shaft d=40mm; load T=300Nm; key length=50mm, Sy=370MPa", 2.5),
        (f"{STEEL}; shaft d=40mm; cycle Ta=100Nm, Tm=-200Nm; key length=50mm, Sy=370MPa", 3.7),
        (f"{LINE}; {KEY}", 3.7),
        (f"{LINE}; key x=B, length=50mm, Sy=370MPa", 3.7),
        (f"{LINE}; torque x=110mm, T=-300Nm; {KEY}", 3.7),
        (f"{STEEL}; shaft d=40mm; fixed x=100mm; torque x=300mm, T=300Nm; {KEY}", 3.7),
    ],
)
def test_the_factor_of_safety(script, n):
    assert n_of(f"{script}; check keys") == pytest.approx(n)


def test_the_weakest_of_several_governs_in_each_row():
    script = f"{STEPPED}; key P x=G, length=40mm, Sy=370MPa; key Q x=H, length=L, Sy=370MPa; check keys"
    a = last(script, L=["20mm", "60mm"])
    assert a.crushing.m_as("MPa") == pytest.approx([1e4 / 60, 4e5 / 30 / 120])
    assert a.x.m_as("mm") == pytest.approx([300, 50])
    assert a.Q.crushing.m_as("MPa") == pytest.approx([1e4 / 60, 1e4 / 180])


def test_an_idle_case_passes_and_the_other_governs():
    run = mdsl.run(
        f"case idle T=0Nm; case run T=300Nm; {LINE.replace('300Nm', 'T')}; {KEY}; a = check keys; b = a.n.idle; c = a.n.run"
    )
    assert (run["b"].magnitude, run["c"].magnitude) == (np.inf, pytest.approx(3.7))
    assert not run.diagnostics


def test_solve_finds_the_least_stock_size():
    # 35 mm gives n = 3.24, and 40 mm gives 3.7.
    script = f"{LINE.replace('d=40mm', 'd=?')}; {KEY}; r = reactions; check keys n=3.5; solve round=bearing"
    assert last(script).value.m_as("mm") == pytest.approx(40)


def test_solve_does_not_shorten_a_key_until_it_misses_its_gear():
    script = f"{LINE}; key x=110mm, length=?, Sy=370MPa; solve keys"
    assert last(f"{script} n=2").exact.m_as("mm") == pytest.approx(2 * 15e3 / (3 * 370))
    # For n = 1, 13.5 mm would do, but the gear is 10 mm from the centre.
    assert_refused(script, Fault("unsolved", "solve keys", name="length", valid={"low0": "20 mm"}, below=...))


@pytest.mark.parametrize(
    ("notch", "factors"),
    [
        ("", (2.14, 3)),
        ("notch keyseat x=100mm", (2.14, 3)),
        ("notch keyseat x=90mm, Kf=1.6, Kfs=1.3", (1.6, 1.3)),
        ("notch keyway x=125mm, Kt=4, Kts=3.5", (4, 3.5)),
        ("notch keyseat x=20mm, Kf=1.6, Kfs=1.3", (2.14, 3)),
    ],
)
def test_the_keyseat_runs_all_along_the_key_with_the_factors_that_the_script_gives(notch, factors):
    for script in (f"{notch}; {KEY}", f"{KEY}; {notch}"):
        run = mdsl.run(f"{LINE}; {script}; {FATIGUE}")
        assert run.results[-1].n.magnitude == pytest.approx(goodman_on_the_line(*factors))
        assert not run.diagnostics


@pytest.mark.parametrize("factors", [(1.6, 1.3), (4, 3.5)])
def test_a_given_keyseat_counts_for_the_key_only_in_the_rows_where_it_lies_within_it(factors):
    notch = "notch keyseat x=x, Kf={}, Kfs={}".format(*factors)
    n = n_of(f"{LINE}; {KEY}; {notch}; {FATIGUE}", x=["90mm", "20mm"])
    assert n == pytest.approx([goodman_on_the_line(*factors), goodman_on_the_line(2.14, 3)])


def test_on_a_plain_section_the_keyseat_is_everywhere():
    loaded = f"{STEEL}; shaft d=40mm; cycle Ma=250Nm, Tm=300Nm; key length=50mm"
    assert n_of(f"{loaded}; {FATIGUE}") == pytest.approx(goodman_on_the_line(2.14, 3))
    assert n_of(f"{loaded}; notch keyseat Kf=1.6, Kfs=1.3; {FATIGUE}") == pytest.approx(
        goodman_on_the_line(1.6, 1.3)
    )


@pytest.mark.parametrize(
    "question", ["check deflection limit=1mm", "check twist limit=1deg", "check vonmises"]
)
def test_a_key_that_overhangs_a_shaft_with_no_length_changes_no_other_answer(question):
    loaded = f"{LINE}; distributed wy=-20N/mm"
    assert n_of(f"{loaded}; key x=B, length=50mm; {question}") == pytest.approx(n_of(f"{loaded}; {question}"))


def test_remove_takes_the_keyseat_with_it():
    assert n_of(f"{LINE}; {KEY}; remove K; {FATIGUE}") == pytest.approx(goodman_on_the_line(1, 1, x=200))


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        (f"{PLAIN}; key length=60mm, Sy=370MPa; check keys", None),
        (
            f"{PLAIN}; key length=61mm, Sy=370MPa; check keys",
            Warned("long-key", length="61 mm", most="60 mm"),
        ),
        (
            "shaft d=40mm, length=30mm; load T=9Nm; key length=40mm, Sy=370MPa; check keys",
            Warned("longer-than-seat", length="40 mm", room="30 mm"),
        ),
        (f"{PLAIN}; key length=50mm; check keys n=2.9", None),
        (f"{PLAIN}; key length=50mm, Sy=370MPa, b=12mm, h=8mm; check keys n=3", None),
        (f"{LINE}; {KEY}; notch ringgroove x=120mm; {FATIGUE}", Warned("notches-interact")),
    ],
)
def test_warnings(script, expected):
    assert_warned(script, expected)


@pytest.mark.parametrize(
    ("key", "topic", "n"), [("", "soft-key", 3), (", Sy=370MPa, b=12mm, h=8mm", "key-flank", 3.7)]
)
def test_a_key_that_passes_by_an_assumption(key, topic, n):
    warning = warning_on(topic, f"{PLAIN}; key length=50mm{key}; check keys n=4")
    assert warning.values["n"] == pytest.approx(n)


@pytest.mark.parametrize(
    ("part", "key", "quoted", "details"),
    [
        (STEPPED, "key x=10mm, length=40mm", [], {"whole": "400 mm", "start": "-10 mm"}),
        (STEPPED, "key x=390mm, length=40mm", [], {"whole": "400 mm", "end": "410 mm"}),
        (LINE, "key x=900mm, length=40mm", [], {"x": "900 mm", "last": "400 mm"}),
        (STEPPED, "key x=90mm, length=40mm", [], {"step": "100 mm"}),
        (STEPPED, "key length=40mm", ["x"], {"mend": ("key length", "key x=G, length")}),
        (LINE, "key x=200mm, length=40mm", [], {"mend": ("key x=200mm", "key T=1Nm, x=200mm")}),
        (f"{STEEL}; shaft d=40mm; load M=90Nm", "key length=40mm", [], {"mend": ("M=", "T=")}),
        (
            f"{STEEL}; shaft d=300mm; load T=90Nm",
            "key length=40mm",
            ["DIN 6885"],
            {"d": "300 mm", "most": "260 mm"},
        ),
        (
            f"{STEEL}; shaft d=1/4in; load T=1Nm",
            "key length=4mm",
            ["ANSI B17.1"],
            {"d": "0.25 in", "least": "0.3125 in"},
        ),
        (f"{STEEL}; section rect b=9mm, h=9mm; load T=1Nm", "key length=4mm", ["rect"], {}),
        (
            f"{STEEL}; shaft d=40mm, di=30mm; load T=1Nm",
            "key length=40mm",
            [],
            {"depth": "5 mm", "wall": "5 mm"},
        ),
        (PLAIN, "key length=40mm, b=40mm, h=8mm", ["b"], {"size": "40 mm", "d": "40 mm"}),
        ("shaft d=40mm; load T=90Nm", "key length=40mm", ["Sy"], {}),
    ],
)
def test_an_error_is_on_the_line_of_its_key(part, key, quoted, details):
    found = assert_refused(f"{part}\n{key}\ncheck keys", Fault("out-of-range", key, *quoted, **details))
    assert found.line == 2


def test_a_key_may_fill_its_seat():
    script = f"{STEPPED}; key x=G, length=100mm, Sy=370MPa; {FATIGUE}; check keys"
    assert last(script).crushing.m_as("MPa") == pytest.approx(4e5 / 30 / 300)


def test_check_keys_needs_a_key():
    expected = Fault("out-of-range", "check keys", mend=("check", "key length=40mm; check"))
    assert_refused(f"{PLAIN}; check keys", expected)


@pytest.mark.parametrize(
    ("diameter", "size", "depth"),
    [
        ("40mm", ", b=12mm, h=16mm", 8),
        ("40mm", ", b=8mm, h=4mm", 2),
        ("40mm", ", b=12mm, h=8mm", 5),
        ("1in*40/25.4", "", 25.4 * 3 / 16),
    ],
)
def test_the_keyseat_in_a_tube_is_as_deep_as_its_key_needs(diameter, size, depth):
    def script(wall):
        shaft = f"{STEEL}; shaft d={diameter}, di={40 - 2 * wall}mm; load M=50Nm, T=50Nm"
        return f"{shaft}; key length=40mm, Sy=370MPa{size}; {FATIGUE}"

    cut_through = Fault("out-of-range", "key ...", depth=f"{depth} mm", wall=f"{depth - 0.1} mm")
    assert_refused(script(depth - 0.1), cut_through)
    assert_warned(script(depth + 0.1), Warned("notch-deep-in-wall", depth=f"{depth} mm"))


def test_a_keyseat_far_deeper_than_the_standard_is_warned_of():
    script = f"{PLAIN}; key length=40mm, Sy=370MPa, b=12mm, h={{}}mm; check vonmises"
    assert not warnings(script.format(20))
    assert_warned(script.format(22), Warned("deep-keyseat", depth="11 mm", d="40 mm"))
    to_the_axis = Fault("out-of-range", "notch ...", depth="20 mm", mend=("depth=20mm", "depth=19mm"))
    assert_refused(f"{PLAIN}; notch keyseat depth=20mm; check vonmises", to_the_axis)


def test_a_boundary_between_equal_segments_is_no_step():
    split = LINE.replace("d=40mm", "d=40mm, length=100mm; step d=D, length=300mm")
    script = f"D = 40mm; {split}; {KEY}; notch keyseat x=G, Kf=2, Kfs=1.5; check keys; {FATIGUE}"
    assert n_of(script) == pytest.approx(goodman_on_the_line(2, 1.5))
    assert not warnings(script)
    refused = assert_refused(script, Fault("out-of-range", KEY, step="100 mm"), D=mdsl.Q([40, 41], "mm"))
    assert refused.row == 1
