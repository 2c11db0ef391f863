import pytest

import mdsl
from expected import Fault, Warned, assert_refused, assert_warned
from helpers import command, n_of, topics, value, warnings
from mdsl.units import registry
from mdsl.units.display import format_quantity

FATIGUE = 'material "AISI 1045 CD"; shaft d=30mm; load M=100Nm; check goodman ka=1, temperature='


@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        ("200GPa*12e-6/degC*(80degC - 30degC)", "MPa", 120),
        ("200GPa*12e-6/K*50 K", "MPa", 120),
        ("200GPa*12*10^-6 / °C*50 Δ°C", "MPa", 120),
        ("29Mpsi*6.5e-6 in/in/degF*(170degF - 70degF)", "psi", 18850),
        ("29Mpsi*6.5e-6 °F⁻¹*100 delta_degF", "psi", 18850),
        ("50 W/(m*degC)*2 m*9 Δ°F", "W", 500),
        ("212degF - 20degC", "K", 80),
        ("212℉ - 20 ℃", "K", 80),
        ("400 K - 20degC", "K", 106.85),
        ("20degC - -10degC", "K", 30),
        ("68degF + 10 K", "degF", 86),
        ("80degC - 18 delta_degF", "degC", 70),
        ("a = 30degC -> K; 80degC - a", "K", 50),
        ("a = 80degC -> K; b = 30degC -> K; (a - b)*1/K", "", 50),
        ("a = 80degC -> K; b = 30degC -> K; (a + b)/2", "degC", 55),
        ("a = 80degC -> K; b = 30degC -> K; a - b -> degF", "delta_degF", 90),
        ("abs(30degC - 80degC)/2 -> degF", "delta_degF", 45),
        ("18850psi/(29Mpsi*6.5e-6/degF) -> degF", "delta_degF", 100),
        ("K = 1.5; 2 MPa*K", "MPa", 3),
        ("K = 1.5; 3/K", "", 2),
        ("K = 1.5; 20degC -> K", "K", 293.15),
    ],
)
def test_arithmetic_is_right_and_quiet(text, unit, expected):
    assert value(text, unit) == pytest.approx(expected)
    assert not warnings(text)


def test_a_difference_is_never_shown_as_a_temperature():
    rise = registry.Q(50, "delta_degC")
    assert [format_quantity(rise, system) for system in ("SI", "US")] == ["50 K", "90 Δ°F"]
    assert format_quantity(rise, "SI", "degC") == "50 Δ°C"
    assert format_quantity(registry.Q(50, "kelvin"), "SI") == "50 K"


@pytest.mark.parametrize(
    "script",
    ["dT = 50degC -> kelvin; b = dT; s = 12e-6/K*(b*1mm)", "dT = 50degC; s = dT*200GPa*12e-6/degC"],
)
def test_a_temperature_used_as_a_rise_warns(script):
    assert topics(script) == ["temperature-as-rise"]


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        (FATIGUE + "400degC - 20degC", Fault("part", "400degC - 20degC", mend=(" - 20degC", ""))),
        (
            "assert 80degC - 10degC < 60degC",
            Fault("dimension", "assert ...", mend=("60degC", "60delta_degC")),
        ),
        ("x = 20degC + 30degC", Fault("dimension", "20degC + 30degC", mend=("30degC", "30delta_degC"))),
        ("x = 20degC -> delta_degF", Fault("dimension", "20degC -> delta_degF", mend=("delta_", ""))),
        ("x = 20degC - 400 K", Fault("out-of-range", "20degC - 400 K", mend=("400", "290"))),
        ("K = 2; x = 50 K", Fault("unit", "50 K", "K", advice="50 kelvin")),
    ],
)
def test_a_mix_up_is_refused(script, expected):
    assert_refused(script, expected)


def test_a_rise_in_kelvin_put_on_a_scale_warns():
    assert topics("rise = 80degC - 30degC; x = rise + 5 K -> degF") == ["rise-as-temperature"]
    assert not warnings("x = 300 K -> degF; y = 5 K -> delta_degF")


def test_a_temperature_argument_takes_kelvin_and_sums():
    for same in ("673.15 K", "20degC + 380 K"):
        assert n_of(FATIGUE + same) == pytest.approx(n_of(FATIGUE + "400degC"))


def test_a_column_outranks_a_later_unit(tmp_path):
    (tmp_path / "k.csv").write_text("K\n1.5\n")
    done = command("-c", "assert 2 MPa*K > 2.9 MPa", "--table", tmp_path / "k.csv")
    assert done.returncode == 0, done.stderr


def test_a_quantity_as_a_magnitude_is_converted():
    assert registry.Q(mdsl.Q(5, "in"), "mm").magnitude == pytest.approx(127)
    assert registry.Q([mdsl.Q(1, "in"), mdsl.Q(1, "m")], "mm").magnitude == pytest.approx([25.4, 1000])
    with pytest.raises(TypeError):
        registry.Q(mdsl.Q(5, "in"), "N")


@pytest.mark.parametrize(
    ("script", "topic"),
    [
        ("Th = 400degC; T0 = 293K; assert Th - T0 < 150degC", "temperature-as-rise"),
        ("print 90degC - 293K", "temperature-as-rise"),
        ("dT = 150kJ/(1kg*500 J/kg/K); print dT -> degC", "rise-as-temperature"),
        ("dT = 80 K; assert dT < 50degC", "rise-as-temperature"),
        ("T1 = 400K; T0 = 300K; assert 50degC > T1 - T0", "rise-as-temperature"),
        ("T1 = 700K; T0 = 300K; dT = abs(T1 - T0); assert dT < 150degC", "rise-as-temperature"),
    ],
)
def test_kelvin_mixed_with_a_scale_warns(script, topic):
    assert topics(script) == [topic]


@pytest.mark.parametrize(
    ("formula", "kelvin"),
    [
        ("2*T1 - T2", 393.15),
        ("T1 - 0.1*T1", 0.9 * 373.15),
        ("T1 - T2 + 300 kelvin", 320),
        ("2*300 kelvin - 290 kelvin", 310),
        ("T1*3bar/2bar", 1.5 * 373.15),
        ("T1^2/T2", 373.15**2 / 353.15),
        ("1bar*1m^3/(1kg*287 J/kg/kelvin)", 1e5 / 287),
    ],
)
def test_a_temperature_worked_out_in_kelvin_stays_one(formula, kelvin):
    script = f"T1 = 100degC -> kelvin; T2 = 80degC -> kelvin; T = {formula}; assert T > 20degC; C = T -> degC"
    assert mdsl.run(script)["C"].m_as("degC") == pytest.approx(kelvin - 273.15)
    assert not warnings(script)


def test_an_override_keeps_temperatures_and_differences_apart():
    assert_refused("dT = 80degC - 30degC -> K; print dT", Fault("dimension", "dT = ...", "dT"), dT="60degC")
    assert_refused("T = 300degC; print T", Fault("dimension", "T = 300degC", "T"), T="200delta_degC")
    assert_warned("dT = 50 K -> K; print dT", Warned("rise-as-temperature", name="dT"), dT="60degC")
    assert mdsl.run("T = 20degC; x = 90degC - T", T="293.15 K")["x"].m_as("K") == pytest.approx(70)


def test_python_is_given_a_difference_as_one():
    rise = mdsl.run("x = 80degC - 30degC")["x"]
    assert rise.m_as("delta_degF") == pytest.approx(90)
    with pytest.raises(TypeError):
        rise.to("degF")
