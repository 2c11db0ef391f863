"""Infinite damage from a mean stress at Sut is explained, in a history and in a duty."""

import pytest

SHAFT = 'material "1045 CD"; shaft d=30mm; load T=T; notch keyseat; check miner finish=machined'


def mean_and_strength(done):
    values = done.diagnostics.on("mean-reaches-ultimate").values
    return [values[each].m_as("MPa") for each in ("mean", "Sut")]


def test_a_ripple_in_a_history(cli, tmp_path):
    # The ripple's mean is sqrt(3)*3*16*975 N m/(pi*(30 mm)^3).
    (tmp_path / "high.csv").write_text("T [Nm]\n-200\n1000\n950\n1000\n")
    done = cli("-c", SHAFT, "--history", "high.csv")
    assert mean_and_strength(done) == pytest.approx([955.6, 630], rel=1e-4)
    (tmp_path / "low.csv").write_text("T [Nm]\n-20\n100\n95\n100\n")
    assert "mean-reaches-ultimate" not in cli("-c", SHAFT, "--history", "low.csv").diagnostics.topics


def test_a_case_of_a_duty(cli):
    script = (
        "case run m=100MPa; case jam m=700MPa; material Sut=600MPa, Sy=500MPa; cycle sx_a=5MPa, sx_m=m;"
        "check miner Se=200MPa, cycles=10"
    )
    done = cli("-c", script)
    assert mean_and_strength(done) == pytest.approx([700, 600])
    assert "short-life" not in done.diagnostics.topics
