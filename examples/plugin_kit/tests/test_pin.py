import math

import pytest

import mdsl


def test_a_pin_is_sized_for_its_torque():
    run = mdsl.run("shaft d=40mm; load T=300Nm; p = pin d=?, Su=shear_of(600MPa); s = solve pin n=1.5")
    assert run["s"].exact.m_as("mm") == pytest.approx(math.sqrt(4 * 450e3 / (math.pi * 402 * 40)))
    assert run["p"].breaks.m_as("N*m") == pytest.approx(450)


@pytest.mark.parametrize(
    ("part", "message"),
    [
        ("shaft d=20mm; torque x=0.1m, T=5kN*m", "loads along the shaft"),
        ("shaft d=40mm, length=1m; step d=10mm, length=1m", "no steps"),
        ("section rect b=20mm, h=9mm", "round shaft"),
        ("shaft d=2mm", "too thick"),
    ],
)
def test_a_part_that_the_formula_does_not_fit_is_refused(part, message):
    with pytest.raises(mdsl.ScriptError, match=message):
        mdsl.run(f"{part}; load T=1Nm; pin d=3mm, Su=300MPa; check pin")
