"""The library's data, and how values given in a script combine with it."""

from itertools import pairwise

import pytest

from expected import Fault, Warned, assert_refused, assert_warned
from helpers import last, value
from mdsl.interpreter.loading import installed
from mdsl.plugin import Material, si

each_entry = pytest.mark.parametrize("entry", list(installed().materials), ids=lambda entry: entry.name)


def test_a_density_may_be_zero_but_not_negative():
    assert value("m = material density=0; m.density", "kg/m^3") == 0
    assert_refused("material density=-1kg/m^3", Fault("out-of-range", "-1kg/m^3", limit=0))


@pytest.mark.parametrize(
    ("section", "strength"),
    [
        ("round d=16mm", 490),
        ("round d=30mm", 430),
        ("rect b=8mm, h=100mm", 490),
        ("rect b=9mm, h=100mm", 430),
        ("rect b=100mm, h=30mm", 370),
    ],
)
def test_flats_have_size_bands_of_their_own(section, strength):
    assert value(f'section {section}; m = material "C45 Q&T"; m.Sy', "MPa") == strength


def test_a_flat_past_the_last_band_warns():
    script = 'material "C45 Q&T"; section rect b=70mm, h=90mm; load P=1kN; check'
    assert_warned(script, Warned("beyond-listed-size", limit="60 mm", size="70 mm"))


@each_entry
def test_each_entry_is_consistent(entry):
    bands = [band for _, band in entry.by_size] or [{}]
    for band in bands:
        material = Material({**entry.values, **band})
        E, G, nu, density, Sut = (si(material.get(name)) for name in ("E", "G", "nu", "density", "Sut"))
        assert 0.2 <= nu <= 0.36
        assert pytest.approx(E / (2 * (1 + nu)), rel=0.035) == G
        # Sound runs at 3 to 5.5 km/s along a bar of any of these metals.
        assert 3000 < (E / density) ** 0.5 < 5500
        assert 1e-3 < Sut / E < 1e-2
        assert si(material.get("Suc")) >= Sut
        assert material.brittle == (entry.family == "gray iron")
        assert material.brittle or 0.35 * Sut < si(material.get("Sy")) < Sut
    for thinner, thicker in pairwise(bands):
        assert thinner.keys() == thicker.keys()
        assert all(thicker[name] <= thinner[name] for name in ("Sy", "Sut"))
    for flat in (False, True):
        assert all(low < high for low, high in pairwise(entry.band_limits(flat)))


@pytest.mark.parametrize(
    ("script", "modulus"),
    [
        ('material "1045 CD", E=70GPa, nu=0.25; {}', 28e3),
        ('material "1045 CD", E=129.2GPa; {}', 50e3),
        ('material "1045 CD"; {}, E=70GPa, nu=0.25', 28e3),
        ("material E=200GPa, G=80GPa; {}, E=70GPa, nu=0.25", 28e3),
        ('material "1045 CD", E=70GPa, G=30GPa; {}', 30e3),
    ],
)
def test_given_moduli_outrank_an_older_shear_modulus(script, modulus):
    asked = "shaft d=20mm, length=1m; load T=10Nm; check twist limit=1deg"
    twist = last(script.format(asked)).twist.m_as("rad")
    assert twist == pytest.approx(10e3 * 1000 / (modulus * 3.14159265 * 20**4 / 32))


def test_given_g_and_nu_outrank_the_librarys_e():
    assert value('m = material "1045 CD", G=28GPa, nu=0.25; m.E', "GPa") == pytest.approx(70)
