"""Nothing that a script gives is dropped by a later statement without a word."""

import pytest

import mdsl
from expected import quotes
from helpers import n_of, topics, warning_on, warnings, words

BAR = "material Sut=400MPa; shaft d=20mm, length=100mm; load M=100Nm"
NOMINAL_N = 400 / 127.324


@pytest.mark.parametrize("place", ["", " x=50mm,"])
@pytest.mark.parametrize("order", [1, -1])
def test_the_worse_of_two_notches_at_one_place_counts(place, order):
    notches = "; ".join([f"notch{place} Kt=3.2", f"notch keyseat{place} cutter=sledrunner"][::order])
    assert n_of(f"{BAR}; {notches}; check") == pytest.approx(NOMINAL_N / 3.2)
    assert "notches-interact" in topics(f"{BAR}; {notches}; check")


def test_a_notch_that_was_checked_or_read_is_replaced():
    run = mdsl.run(
        f"{BAR}; notch Kt=3.2; check; notch keyseat; check; k = notch ringgroove; notch Kt=k.Kt/2; check"
    )
    assert [each.n.magnitude for each in run.results] == pytest.approx(
        [NOMINAL_N / k for k in (3.2, 2.14, 2.5)]
    )
    assert [(each.topic, each.span.text) for each in run.diagnostics] == [
        ("notch-replaced", "notch keyseat"),
        ("notch-replaced", "notch ringgroove"),
    ]
    assert quotes(run.diagnostics[1].message, "keyseat", 1)


@pytest.mark.parametrize(
    "notches", ["notch Kt=3; notch Kts=2, Kt=1", "notch x=5mm, Kt=3; check; notch keyseat x=5mm"]
)
def test_a_notch_that_may_be_lost_by_mistake_warns(notches):
    found = warning_on("notch-replaced", f"{BAR}; {notches}; check")
    assert found.span.text == notches.split("; ")[-1] and quotes(found.message, 1)


@pytest.mark.parametrize(
    ("notch", "warned"), [("keyseat", True), ("hole a=3mm,", True), ("shoulder r=2mm,", False)]
)
def test_a_keyseat_at_a_step_does_not_stand_for_its_shoulder(notch, warned):
    script = f"{BAR}; step d=30mm, length=50mm; notch {notch} x=100mm; check"
    assert ("bare-step" in topics(script)) == warned


@pytest.mark.parametrize(
    ("script", "name"),
    [
        ("stress sx=200MPa; stress txy=10MPa", "sx"),
        ("cycle Ma=70Nm; cycle Tm=10Nm", "Ma"),
        ("pressure inside=20MPa; pressure outside=1MPa", "inside"),
        ('material Sy=200MPa; material "1045 CD"', "Sy"),
        ('material "ASTM 20"; material Sy=200MPa', '"ASTM 20"'),
        ("shaft d=20mm, length=50mm; shaft d=40mm, length=90mm", "step"),
        ("load T=90Nm; load power=1kW, speed=900rpm", "T"),
    ],
)
def test_a_statement_that_drops_an_earlier_one_warns(script, name):
    found = warning_on("statement-replaced", script)
    assert found.span.text == script.split("; ")[-1] and quotes(words(found), name)


@pytest.mark.parametrize(
    "script",
    [
        "stress sx=200MPa; principal; stress txy=10MPa",
        "stress sx=200MPa; stress sx=20MPa, txy=10MPa",
        "stress sx=200MPa; clear loads; stress txy=10MPa",
        'a = material "1045 CD"; material Sy=a.Sy/2',
        "shaft d=20mm; shaft d=40mm; load T=90Nm; load P=1kN; load T=9Nm",
    ],
)
def test_a_correction_or_a_new_case_is_quiet(script):
    assert warnings(script) == ""
