"""The value that governs a table, rounding a temperature, and the working of arrays."""

import numpy as np
import pytest

from expected import assert_fault, quotes
from helpers import error, last, strict_json, warning_on
from mdsl.tables.running import job
from mdsl.units.registry import Q

BANDED = 'P=1kN; M=1Nm; material "C45 Q&T"; shaft d=?; load P=P, M=M; solve vonmises n=2'
ROWS = "case,P [kN],M [N*m]\npull,267,0\nbend,0,1360\n"
# The limit is 20 °C plus or minus 100 MPa * 100 mm² / (30 N/K), which is 333.3 K.
HEATED = "T=?degC; section rect b=10mm,h=10mm; load P=(T-{start}degC)*30N/1K; solve vonmises Sy=100MPa"


@pytest.mark.parametrize("rows_at_once", [1, 100])
@pytest.mark.parametrize(
    ("rounding", "size"), [("", (8 * 267e3 / np.pi / 370) ** 0.5), (", round=0.2mm", 43)]
)
def test_the_governing_size_suits_every_row(cli, tmp_path, monkeypatch, rows_at_once, rounding, size):
    monkeypatch.setattr(job, "_FIRST_ROWS", rows_at_once)
    (tmp_path / "in.csv").write_text(ROWS)
    arguments = ("-c", BANDED + rounding, "--table", "in.csv")
    done = cli(*arguments)
    assert quotes(done.diagnostics.on("size-unsuited").message, "bend", f"{size:.4g} mm")
    assert "governs" not in done.out
    (governing,) = strict_json(cli(*arguments, "--json").out)["table"]["governing"]
    assert governing["value"] == pytest.approx(size) and governing["suits_all"]


def test_rows_with_no_value_in_common(cli, tmp_path):
    (tmp_path / "in.csv").write_text("F [kN]\n50\n100\n")
    script = "F=1kN; R=?kN; section rect b=10mm,h=10mm; load P=F-R; solve vonmises Sy=100MPa"
    arguments = ("-c", script, "--table", "in.csv")
    # The first row passes from 40 to 60 kN, and the second from 90 to 110 kN.
    assert quotes(cli(*arguments).diagnostics.on("size-unsuited").message, "R", "60 kN")
    (governing,) = strict_json(cli(*arguments, "--json").out)["table"]["governing"]
    assert not governing["suits_all"]


def test_an_unknown_is_no_default(cli, tmp_path):
    (tmp_path / "in.csv").write_text("T [N*m],extra\n100,7\n200,3\n")
    done = cli("-c", "d=?mm; T=1Nm; shaft d=d; load T=T; solve vonmises Sy=300MPa", "--table", "in.csv")
    assert done.err == "" and "from the script" not in done.out and "row 2 (3) governs" in done.out


@pytest.mark.parametrize(
    ("step", "expected"), [("10degC", 350), ("10K", 350), ("4delta_degC", 352), ("R10", 315), ("500K", 0)]
)
def test_a_temperature_is_rounded_on_its_scale(step, expected):
    assert last(f"{HEATED.format(start=20)}, round={step}").value.m_as("degC") == expected


def test_a_limit_below_freezing(cli):
    script = "T=?degC; section rect b=10mm,h=10mm; load P=(T-(-100degC))*300N/1K; solve vonmises Sy=100MPa"
    out = cli("-c", f"{script}, round=10K").out
    assert "T = -70 °C (at least -133.3 °C, and at most -66.67 °C)" in out
    assert_fault(
        error(f"{script}, round=-10degC"), "out-of-range", "solve vonmises Sy=100MPa, round=-10degC", "round"
    )


def test_a_stretch_is_named_from_low_to_high():
    values = warning_on("passes-between-limits", HEATED.format(start=400)).values
    ends = [values[each].m_as("degC") for each in ("low", "high")]
    assert ends == pytest.approx([400 - 1000 / 3, 400 + 1000 / 3])


@pytest.mark.parametrize("criterion", ["goodman Sut=500MPa, Sy=400MPa, Se=200MPa", "vonmises Sy=300MPa"])
def test_arrays_have_no_steps(criterion):
    result = last(f"M=1Nm; shaft d=30mm; load M=M; check {criterion}", M=Q(np.array([50.0, 90]), "N*m"))
    assert result.steps == [] and result.charts == []
