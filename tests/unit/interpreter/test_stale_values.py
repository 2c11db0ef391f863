import pytest

import mdsl
from helpers import warnings
from mdsl.errors import Source
from mdsl.interpreter.loading import installed
from mdsl.interpreter.session import Session

STEEL = "material Sy=300MPa; "
BAR = "shaft d=40mm; "
LINE = BAR + "bearing A x=0; bearing B x=1m; "


def warned_of(topic, script, **overrides):
    """The variables whose assignments get a warning on this topic."""
    found = mdsl.run(script, **overrides).diagnostics
    return [each.span.text.partition(" = ")[0] for each in found if each.topic == topic]


@pytest.mark.parametrize(
    ("name", "script"),
    [
        ("P", BAR + "P = 15kW; T = P/1460rpm; load T=T; P = 45kW; check"),
        ("P", BAR + "P = 15kW; T = P/1460rpm; P = 45kW; load T=T; check"),
        ("P", BAR + "P = 15kW; T = P/1460rpm; load T=T; P = 45kW; T = P/1460rpm; check vonmises"),
        ("P", BAR + "P = 15kW; T = P/1460rpm; T = 2*T; load T=T; P = 45kW; load T=T; check"),
        ("d", "d = 40mm; shaft d=d; clear loads; d = 20mm; load T=9Nm; check"),
        ("d", "d = 40mm; shaft d=d; load T=9Nm; d = 20mm; print d; A = d^2; assert d > 1mm; check"),
        ("d", "d = 40mm; shaft d=d; load T=1kN*d; d = 50mm; shaft d=d; check"),
        ("d", "d = 40mm; shaft d=d; load T=1kN*d; clear loads; d = 20mm; load T=1kN*d; check"),
        ("d", "d = 40mm; shaft d=d; load T=9Nm; a = check; d = 20mm; assert a.n > 2"),
        ("d", "d = ? mm; shaft d=d; load T=900Nm; solve; d = 20mm; check"),
        ("P", BAR + "P = 10kW; w = 1000rpm; T = P/w; P = 100kW; loss = 0.02*P; load T=T; check"),
        ("F", BAR + "F = 1kN; L = 200mm; M = F*L; F = 5kN; load M=M, V=F; check"),
        ("F", BAR + "F = 1kN; M = F*200mm; load M=M; F = 5kN; load V=F; check"),
        ("d", "d = 50mm; shaft d=d; load T=1kNm; d = 25mm; notch keyseat r=0.02*d; check"),
        ("T", "T = 9Nm; shaft d=?; load T=T; T = 2*T; solve"),
        ("a", BAR + "load T=9Nm; a = 2; b = 1.5*a; a = 3; check n=b"),
        (
            "F",
            LINE
            + "F = 1kN; force Fy=F, x=0.5m; r = reactions; F = 2kN; part; stress sx=r.A.F/1cm2; principal",
        ),
    ],
)
def test_a_change_that_misses_the_answer_warns(name, script):
    assert name in warned_of("stale-value", STEEL + script)


@pytest.mark.parametrize(
    "script",
    [
        BAR + "F = 1kN; force Fy=F, x=0.1m; F = 2kN; force Fz=F, x=0.2m; check",
        BAR + "x = 0; bearing x=x; x = x + 1m; bearing x=x; x = x/2; force Fy=1kN, x=x; check",
        BAR
        + "m = 1kg; F = m*9.8 N/kg; force Fy=F, x=1 metre; m = 2kg; F = m*9.8 N/kg; force Fy=F, x=1ft; check",
        BAR + "P = 1kW; a = P/99rpm; P = 2kW; b = P/99rpm; load T=a; check; load T=b; check",
        BAR + "P = 1kW; T = P/99rpm; P = 2kN; load T=T, P=P; check",
        BAR + "x = 0; bearing x=x; x = 1m; bearing x=x; x = 0.4m; force Fy=1kN, x=x; check",
        BAR + "a = 1Nm; load T=a, M=2Nm; a = 5Nm; load T=3Nm; check",
        BAR + "a = 1Nm; load T=a; a = 5Nm; clear loads; load M=3Nm; check",
        "d = 40mm; shaft d=d; load T=9Nm; d = 20mm; d = 4cm; check",
        "d = 40mm; shaft d=d; load T=9Nm; a = check; d = 20mm; shaft d=d; b = check; assert a.n > b.n",
        "d = ? mm; shaft d=d; load T=900Nm; s = solve; d = s.value; check",
        "d = ? mm; shaft d=d; load T=900Nm; s = solve; d = s.value + 2mm; shaft d=d; check",
        "d = 40mm; shaft d=d; part; d = 1mm; stress sx=1MPa; principal",
    ],
)
def test_a_variable_rightly_used_again_is_quiet(script):
    assert not warnings(STEEL + script)


def test_a_value_from_outside_is_followed():
    script = STEEL + "d = 1mm; shaft d=d; load T=9Nm; d = d/2; check"
    assert warned_of("stale-value", script, d="40 mm") == ["d"]


def test_a_copy_of_a_session_has_its_own_history():
    def run(session, text):
        session.run(session.parse(Source("cell", text)))
        return session

    first = run(Session(installed()), STEEL + "d = 40mm; shaft d=d; load T=9Nm")
    assert run(first.copy(), "d = 20mm; check").outcome().diagnostics
    assert not run(first, "check").outcome().diagnostics


@pytest.mark.parametrize(
    "setting",
    [
        "FoS = 2",
        "n = 2",
        "SF = 1.5",
        "safety_factor = 2",
        "n_d = 2",
        "Kt = 2.5",
        "Sy = 200MPa",
        "M = 1kNm",
        "FoS = 2; print FoS",
        "n = 2; check n=n; n = 3",
    ],
)
def test_a_setting_that_nothing_reads_warns(setting):
    script = f"{STEEL}{BAR}load T=9Nm; {setting}; check"
    assert warned_of("variable-unread", script) == [setting.split()[0]]


@pytest.mark.parametrize(
    "script",
    [
        "FoS = 2; check n=FoS",
        "n = 2; check n=2",
        "a = check; n = a.n",
        "n = 1500rpm; check",
        "n = 2; principal",
        "n = 2; a = check; assert a.n > n",
    ],
)
def test_a_setting_that_is_read_or_is_none_is_quiet(script):
    assert not warnings(f"{STEEL}{BAR}load T=9Nm; {script}")
