import pytest

import mdsl
from expected import assert_fault, quotes, raised
from helpers import error, topics, warning_on, warnings

JUDGED = "shaft d=20mm; load T={}; check Sy=300MPa"


def test_a_rate_that_could_count_turns_or_radians_is_refused():
    assert_fault(error("T = 1kW/w", w=mdsl.Q(1500, "1/min")), "unit", None, "w")
    assert mdsl.run("T = 1kW/w", w=mdsl.Q(1500, "rpm")).ok
    assert raised(mdsl.MdslError, mdsl.Q, mdsl.Q(1500, "1/min"), "rpm").code == "unit"


@pytest.mark.parametrize("header", ["1/min", "min^-1"])
def test_a_column_of_such_rates_is_refused(cli, tmp_path, header):
    (tmp_path / "w.csv").write_text(f"w [{header}]\n1500\n")
    found = cli("-c", "assert 1kW/w < 50Nm", "--table", "w.csv").diagnostics.error
    assert_fault(found, "unit", None, "w")
    assert quotes(found.help, "rpm")


def test_a_value_that_reaches_no_verdict_warns():
    found = warning_on("override-reaches-no-check", "T = 9Nm; print T; " + JUDGED.format("9Nm"), T="5Nm")
    assert quotes(found.message, "T")
    assert not warnings("T = 9Nm; T = 2*T; U = T; " + JUDGED.format("U"), T="5Nm")
    assert not warnings("T = 9Nm; print 2*T", T="5Nm")


def test_a_sweep_that_reaches_no_verdict_warns(cli):
    done = cli("-c", "T = 9Nm; print T; " + JUDGED.format("9Nm"), "--sweep", "T=1Nm:2Nm:1Nm")
    assert done.diagnostics.topics == ["override-reaches-no-check"]


def test_a_text_gets_the_warnings_of_a_script(cli):
    assert "nanometre" in topics("print x", x="100nm")
    assert "nanometre" in cli("-c", "print x", "--set", "x=100nm").diagnostics.topics
    swept = cli("-c", "assert x < y", "--set", "x=100nm", "--sweep", "y=1mm:2mm:1mm")
    assert "nanometre" in swept.diagnostics.topics
