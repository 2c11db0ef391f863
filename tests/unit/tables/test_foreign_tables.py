"""Loggers' tables, the options that say how to read one, and a file's tensor as the script's stress."""

from pathlib import Path

import meshio
import numpy as np
import openpyxl
import pytest

from expected import assert_fault, quotes
from result_samples import CHECK, SAMPLES, TENSORS, mises, run_on, vtu

# 100 mm² of section, so n = 25 kN / F.
BAR = "section rect b=10mm, h=10mm; load P=F; a = check vonmises Sy=250MPa"


def factors(found):
    assert found["status"] < 2, found["said"]
    return [each["n"]["a.n"] for each in found["table"]["worst"]]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("# rig 1\n  case  F[kN]\n  a  5.0\n  b  -1.25e+01\n", []),
        ("# note\n" * 300 + "# time F [kN]\n0 5\n# paused at 12:00\n1 12.5\n", []),
        ("% time   F\n%  (s)  (kN)\n0 5\n1 0.125D+02", []),
        ("Load case    Axial force (kN)\n---------    ----------------\nstart up     5\nfull load    12.5\n", ["--column", "F=Axial force"]),
        ("time  F[kN]\n2026-01-05 10:00:00  5\n2026-01-05 10:00:01  12.5\n", []),
        ("    time   F[kN]\n 0.0E+00 5.0E+00\n 1.0E+00-1.25E+01\n", []),
        ("time F\n0 5,0\n1 12,5\n", ["--table-unit", "kN"]),
        ("Time,F (Channel 1)\n(s),(kN)\n0,5\n1,12.5\n", []),
        ("id,F (Channel 1)\n0,5\n1,12.5\n", ["--table-unit", "F=kN"]),
        ("id,Pull (left) (N),Pull (right) (kN)\n0,1,5\n1,1,12.5\n", ["--column", "F=Pull (right) (kN)"]),
        ("id,F [N],Ten-1\n0,1,5\n1,1,12.5\n", ["--column", "F=Ten-1", "--table-unit", "Ten-1=kN"]),
        ("LabVIEW Measurement\t\n***End_of_Header***\n\nY_Unit_Label\tNewtons\t\n***End_of_Header***\nX_Value\tF\tComment\n\t5000,0\n\t12500,0\n", []),
    ],
)  # fmt: skip
def test_loggers_tables(cli, text, options):
    found = run_on(cli, text, *options, script=BAR, unit=None)
    assert factors(found) == pytest.approx([2, 5])
    assert found["said"] == ""


@pytest.mark.parametrize(
    ("text", "options", "code", "quoted"),
    [
        ("t F[kN] G\n0 5 1\n1 2\n", [], "file", [3, 2]),
        ("t F[kN]\n0 5\n1 2 3\n", [], "file", [3, 2]),
        ("t F[kN]\n0 5\nt F[kN]\n0 6\n", [], "file", [3, "F[kN]"]),
        ("t,F [kN]\n0,5\n", ["--table-unit", "F=N"], "unit", ["F [kN]", "--table-unit", "N"]),
        ("t,F\n0,5\n", ["--table-unit", "G=N"], "option", ["--table-unit", "G"]),
        ("t,F\n0,5\n", ["--table-unit", "N", "--table-unit", "kN"], "option", ["--table-unit"]),
        ("t,F\n0,5\n", ["--table-unit", "furlongz"], "unit", ["--table-unit", "furlongz"]),
        ("A [N],A [kN]\n0,5\n", ["--column", "F=A"], "file", [2, "A"]),
        ("t,F [N]\n0,5\n", ["--column", "G=t"], "unknown-name", ["--column", "G"]),
        ("t,F [N]\n0,5\n", ["--column", "F"], "option", ["--column", "F"]),
        ("t,F [N]\n0,5\n", ["--sheet", "Loads"], "option", ["--sheet"]),
        ("t,F [N]\n0,5\n", ["--out", "out.vtu"], "file", [".vtu"]),
    ],
)
def test_refusals(cli, printed, text, options, code, quoted):
    assert run_on(cli, text, *options, script=BAR, unit=None)["status"] == 2
    assert_fault(printed.error, code, None, *quoted)


def test_a_column_with_no_unit_is_refused_where_it_is_used(cli, printed):
    assert run_on(cli, "t,F\n0,5\n", script=BAR, unit=None)["status"] == 2
    assert_fault(printed.error, "dimension", "F")
    assert quotes(printed.error.help, "F", "--table-unit")


def test_a_misspelt_heading_is_refused_with_the_near_one(cli, printed):
    assert run_on(cli, "t,Force [N]\n0,5\n", "--column", "F=Forse", script=BAR, unit=None)["status"] == 2
    assert_fault(printed.error, "file", None, "Forse")
    assert printed.error.values["meant"] == ("Force",)


def test_forty_columns_that_match_nothing_are_refused_with_the_first_twelve(cli, printed):
    text = " ".join(f"c{each}" for each in range(40)) + "\n" + "1 " * 40
    assert run_on(cli, text, script=BAR, unit=None)["status"] == 2
    assert_fault(printed.error, "file", None, "results")
    assert quotes(printed.error.help, "c11", 28) and not quotes(printed.error.help, "c12")


def test_a_unit_for_all_does_not_replace_a_stated_or_misspelt_one_in_silence(cli, printed):
    stated = run_on(cli, "id,F [kN]\n0,5\n", script=BAR, unit="N")
    assert factors(stated) == pytest.approx([5])
    assert quotes(printed.on("table-unit").message, "--table-unit", "N")
    run_on(cli, "id,F [kNN]\n0,5\n", script=BAR, unit="N")
    assert quotes(printed.on("table-unit").message, "kNN", "N")


def test_forty_unused_channels_get_one_line(cli, printed):
    text = " ".join(["F[kN]", *(f"ch{each}[m]" for each in range(39))]) + "\n" + "5 " * 40
    run_on(cli, text, script=BAR, unit=None)
    (warning,) = printed
    assert warning.topic == "unused-column" and quotes(warning.message, 39, 33)


def test_choosing_a_sheet(cli, printed):
    book = openpyxl.Workbook()
    for name, force in (("Idle", 5), ("Peak", 12.5)):
        sheet = book.create_sheet(name)
        sheet.append(["F [kN]"])
        sheet.append([force])
    book.save("loads.xlsx")
    content = Path("loads.xlsx").read_bytes()
    found = run_on(cli, content, "--sheet", "Peak", script=BAR, unit=None)
    assert (factors(found), found["said"]) == (pytest.approx([2]), "")
    run_on(cli, content, "--sheet", "Top", script=BAR, unit=None)
    assert_fault(printed.error, "file", None, "Top")
    assert quotes(printed.error.help, "Idle", "Peak")


def test_what_was_read_is_said_in_the_terminal_and_the_report(cli):
    Path("arm.rpt").write_text(SAMPLES["abaqus"])
    out = cli("-c", CHECK, "--table", "arm.rpt", "--table-unit", "ksi", "--report", "arm.md", "--steps").out
    for text in (out, Path("arm.md").read_text().replace("\\", "")):
        assert "Read as an Abaqus report: 3 rows in 1 step (Pull, increment 1)" in text
        assert (
            "Columns in ksi: S.S11 as sx, S.S22 as sy, S.S33 as sz, S.S12 as txy, S.S23 as tyz, S.S13 as tzx"
            in text
        )
        assert "S.Mises agrees" in text


def test_units_from_a_row_are_said(cli):
    Path("rig.out").write_text("Time\tF\n(s)\t(kN)\n0\t5\n")
    assert "Columns in kN: F" in cli("-c", BAR, "--table", "rig.out").out


def test_a_heading_feeds_the_variable_of_its_own_name_first(cli, printed):
    found = run_on(cli, SAMPLES["abaqus names"], script=f"sx = 1MPa; stress sx=S11 + 5*sx; {CHECK}")
    assert found["table"]["variables"] == {"S11": "S11"}
    assert factors(found)[0] == pytest.approx(2)
    run_on(cli, SAMPLES["abaqus names"], script=f"stress sx=sx; {CHECK}")
    assert quotes(printed.on("partial-stress").message, "S22")


def test_a_shear_under_an_unknown_name_is_not_left_out_in_silence(cli, printed):
    run_on(cli, "node,sx,sy,shear\n1,10,20,300\n")
    assert quotes(printed.on("partial-stress").message, "sx", "sy", "shear")
    assert run_on(cli, "node,sx,sy\n1,10,20\n")["said"] == ""


def test_a_yield_strength_is_no_component(cli, printed):
    found = run_on(cli, "sx,txy,Sy\n30,0,60\n", script="a = check vonmises Sy=Sy")
    assert factors(found) == pytest.approx([2])
    run_on(cli, "Sx,Sy,Sxy\n30,9,60\n", script="Sy = 9MPa; a = check vonmises Sy=Sy")
    assert_fault(printed.error, "file", None, "Sy", "sy")
    assert run_on(cli, SAMPLES["ansys"], script="Sy = 250MPa; a = check vonmises Sy=Sy")["said"] == ""


def test_a_second_table_of_stresses_is_not_taken_for_the_only_one(cli, printed):
    text = "id,S11,S22,S12\n1,900,0,0\n" + SAMPLES["abaqus names"]
    run_on(cli, text)
    assert_fault(printed.error, "file", None, "results")
    for alone in (text.removesuffix(SAMPLES["abaqus names"]), SAMPLES["abaqus names"]):
        assert run_on(cli, alone)["status"] < 2


def test_a_von_mises_column_is_compared_in_its_own_unit(cli, printed):
    text = "node;SX (MPa);SY (MPa);SXY (MPa);von Mises (kPa)\n1;50,0;0;0;{}\n"
    assert run_on(cli, text.format("50.000,0"), unit=None)["table"]["read"]["compared_with"] == "von Mises"
    run_on(cli, text.format("50,0"), unit=None)
    assert_fault(printed.error, "file", None, 50, 50000)


def test_the_tensor_with_solve_and_a_sweep(cli):
    peak = mises(TENSORS).max()
    solved = run_on(cli, SAMPLES["frd"], script="S = ? MPa; solve vonmises Sy=S, n=2")
    assert solved["table"]["governing"][0]["value"] == pytest.approx(2 * peak, rel=1e-3)
    swept = run_on(cli, SAMPLES["frd"], "--sweep", "S=200MPa:300MPa:50MPa", script="a = check vonmises Sy=S")
    assert swept["table"]["worst"][0]["label"] == "node 13, step 1, S = 200 MPa"


def test_a_mesh_has_each_of_several_checks(cli):
    run_on(cli, vtu(), "--out", "out.vtu", script=f"{CHECK}; b = check vonmises Sy=200MPa")
    data = meshio.read("out.vtu").point_data
    assert np.array([data["a.n"], data["n"]]) == pytest.approx(np.outer([250, 200], 1 / mises(TENSORS)))
    assert data["b.equivalent [MPa]"] == pytest.approx(mises(TENSORS))
    assert list(data["ok"]) == [1, 1, 0]


PLUGIN = """
import numpy as np
from mdsl.plugin import Reader, ResultBlock, Results, hookimpl

@hookimpl
def mdsl_readers():
    read = lambda file: Results([ResultBlock({{"A (MPa)": np.array([{}])}}, {{"gauge": np.array([7])}})])
    return [Reader("a rig's log", lambda _: {{"sx": "A"}}, lambda start: "1C" in start, read)]
"""


def test_an_outside_reader_comes_first_and_is_named_if_it_fails(cli, printed):
    options = {"script": f"stress sx=sx; {CHECK}", "unit": None}
    Path("rig.py").write_text(PLUGIN.format("125"))
    found = run_on(cli, SAMPLES["frd"], "--plugin", "rig.py", **options)
    assert (factors(found), found["table"]["worst"][0]["label"]) == ([2], "gauge 7")
    Path("bad.py").write_text(PLUGIN.format("1/0"))
    run_on(cli, SAMPLES["frd"], "--plugin", "bad.py", **options)
    assert_fault(printed.error, "plugin", None, "rig's", "ZeroDivisionError")


def test_a_column_with_a_unit_of_its_own_is_refused(cli, printed):
    plugin = PLUGIN.replace("np.array([{}])", "Q([{}], 'GPa')").replace("import Reader", "import Q, Reader")
    Path("rig.py").write_text(plugin.format("4"))
    run_on(cli, SAMPLES["frd"], "--plugin", "rig.py", script=f"stress sx=sx; {CHECK}", unit=None)
    assert_fault(printed.error, "plugin", None, "rig's", "A (MPa)")
