import pytest

import mdsl
from helpers import command, error, warnings, words

JUDGED = "shaft d=20mm; load T={}; check Sy=300MPa"


def test_a_rate_that_could_count_turns_or_radians_is_refused():
    assert "turns or radians" in words(error("T = 1kW/w", w=mdsl.Q(1500, "1/min")))
    with pytest.raises(mdsl.MdslError, match="turns or radians"):
        mdsl.Q(mdsl.Q(1500, "1/min"), "rpm")


@pytest.mark.parametrize("header", ["1/min", "min^-1"])
def test_a_column_of_such_rates_is_refused(tmp_path, header):
    (tmp_path / "w.csv").write_text(f"w [{header}]\n1500\n")
    done = command("-c", "assert 1kW/w < 50Nm", "--table", tmp_path / "w.csv")
    assert "turns or radians" in done.stderr


def test_a_value_that_reaches_no_verdict_warns():
    assert "reaches no check" in warnings("T = 9Nm; print T; " + JUDGED.format("9Nm"), T="5Nm")
    assert not warnings("T = 9Nm; T = 2*T; U = T; " + JUDGED.format("U"), T="5Nm")
    assert not warnings("T = 9Nm; print 2*T", T="5Nm")


def test_a_sweep_that_reaches_no_verdict_warns():
    done = command("-c", "T = 9Nm; print T; " + JUDGED.format("9Nm"), "--sweep", "T=1Nm:2Nm:1Nm")
    assert "reaches no check" in done.stderr


def test_a_text_gets_the_warnings_of_a_script():
    assert "nanometre" in warnings("print x", x="100nm")
    assert "nanometre" in command("-c", "print x", "--set", "x=100nm").stderr
    swept = command("-c", "assert x < y", "--set", "x=100nm", "--sweep", "y=1mm:2mm:1mm")
    assert "nanometre" in swept.stderr
