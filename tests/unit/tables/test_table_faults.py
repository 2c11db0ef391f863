"""Tables that could be misread in silence, and results that could be lost in writing."""

import datetime
import zipfile

import openpyxl
import polars as pl
import pytest
import xlsxwriter

from expected import assert_fault, quotes
from helpers import strict_json
from mdsl.errors import warning
from mdsl.tables.reading import text_reader
from mdsl.tables.running import job
from mdsl.tables.running.row_warnings import RowWarnings
from mdsl.text import Text

ECHO = "y = T/1Nm"
DAY = datetime.datetime(2024, 3, 5)


@pytest.fixture
def run(cli, tmp_path):
    """Runs on text, on bytes, or on rows for a workbook, where a pair is a value and its format."""

    def run(table, *more, script=ECHO, out="out.csv"):
        path = tmp_path / "in.dat"
        if isinstance(table, list):
            with xlsxwriter.Workbook(path) as book:
                sheet = book.add_worksheet()
                for line, row in enumerate(table):
                    for column, cell in enumerate(row):
                        value, shown = cell if isinstance(cell, tuple) else (cell, "General")
                        if isinstance(value, dict):
                            sheet.write_formula(line, column, value["formula"], None, value["result"])
                        else:
                            sheet.write(line, column, value, book.add_format({"num_format": shown}))
        elif isinstance(table, pl.DataFrame):
            table.write_parquet(path)
        elif table is not None:
            path.write_bytes(table.encode() if isinstance(table, str) else table)
        return cli("-c", script, "--table", "in.dat", "--out", out, *more)

    return run


def echoed(folder, **options):
    return pl.read_csv(folder / "out.csv", **options)["y"].to_list()


def formula(result):
    return {"formula": "=A2*9", "result": result}


@pytest.mark.parametrize(
    ("heading", "cells", "fractions"),
    [
        ("u [%]", [(0.5, "0%"), 20, "30 %"], [0.5, 0.2, 0.3]),
        ("u", [(0.5, "0.0%;[Red]-0.0%"), 0.2], [0.5, 0.2]),
        ("u [%]", [(50, '0"%"'), (20, "0\\%")], [0.5, 0.2]),
    ],
)
def test_percent_cells_mean_what_they_show(run, tmp_path, heading, cells, fractions):
    assert run([[heading], *([each] for each in cells)], script="y = 1 + u").err == ""
    assert echoed(tmp_path) == pytest.approx([1 + each for each in fractions])


@pytest.mark.parametrize(
    ("cell", "quoted"),
    [
        (formula(0), "=A2*9"),
        (formula(""), "=A2*9"),
        (formula("#N/A"), "#N/A"),
        (formula("#DIV/0!"), "#DIV/0!"),
        ((DAY, "d-mmm"), "2024-03-05"),
        (True, "true"),
        ((0.5, "0%"), "50%"),
        ((5, '0.0 "kN*m"'), "kN*m"),
    ],
)
def test_workbook_cells_that_are_no_load(run, cell, quoted):
    done = run([["T [N*m]"], [1], [], [cell], [2]])
    assert done.status == 2
    # The cell is in row 2, on line 4.
    assert_fault(done.diagnostics.error, "file", None, 2, 4, "T [N*m]", quoted)


def test_calculated_formulas_and_errors_in_other_columns_are_fine(run, tmp_path):
    done = run([["T [N*m]", "note"], [(1, '0 "Nm"'), formula("#N/A")], [formula(9), formula(0)]])
    assert (done.err, echoed(tmp_path)) == ("", [1, 9])


def test_a_calculated_zero_is_zero(run, tmp_path):
    run([["T [N*m]"], [0], [formula(0)]])
    with zipfile.ZipFile(tmp_path / "in.dat") as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(tmp_path / "in.dat", "w") as archive:
        for name, data in parts.items():
            archive.writestr(name, data.replace(b' fullCalcOnLoad="1"', b""))
    assert (run(None).err, echoed(tmp_path)) == ("", [0, 0])


@pytest.mark.parametrize("option", [(), ("--decimal", "comma")])
def test_stored_numbers_owe_nothing_to_the_decimal_mark(run, tmp_path, option):
    run([["T [N*m]"], [1.234], ["2,5"]], *option)
    assert echoed(tmp_path, decimal_comma=True, infer_schema=False) == ["1,234", "2,5"]
    run(None, *option, out="out.parquet")
    assert pl.read_parquet(tmp_path / "out.parquet")["T [N*m]"].to_list() == [1.234, 2.5]


@pytest.mark.slow
def test_a_stray_cell_in_the_far_corner(run, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "in.dat") as book:
        sheet = book.add_worksheet()
        sheet.write_column("A1", ["T [N*m]", 5])
        sheet.write("XFD1048576", "x")
    assert quotes(run(None).diagnostics.on("workbook-fault").message, "XFD1048576")
    assert echoed(tmp_path) == [5]


def test_an_open_document_sheet_is_read_and_its_limits_are_said(run, tmp_path):
    cells = ['"string"><text:p>u [%]</text:p', '"percentage" office:value="0.5"><text:p>50%</text:p']
    rows = "".join(
        f"<table:table-row><table:table-cell office:value-type={each}></table:table-cell></table:table-row>"
        for each in cells
    )
    with zipfile.ZipFile(tmp_path / "in.dat", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<a><table:table table:name="s">{rows}</table:table></a>')
    done = run(None, script="y = 1 + u")
    assert done.status == 0 and quotes(done.diagnostics.on("hidden-percent").message, "u")


@pytest.mark.parametrize("chunk", [40, 1 << 20])
@pytest.mark.parametrize(
    ("table", "topic", "numbers"),
    [
        ("id,case,T [Nm],node\n" + "1,a,5,\n" * 9 + "1,300,10\n" * 9, "short-row", [11, 3, 4]),
        ('case,T [Nm],node\n"a,\nb",1,2\n"c,d",3\n', "short-row", [4, 2, 3]),
        ("T [Nm],node,\n1400,5,15\n", "unheaded-number", [2]),
        ('T [Nm],note\n1,"big\n9000,2 inch"\n', "open-quote", [2]),
        *(
            (f"case,T [Nm]\n{label},5\n".encode(page), "code-page", [2])
            for label, page in [("пуск", "cp1251"), ("rozwiązanie", "cp1250"), ("起動", "cp932"), ("Träger", "cp850"), ("Träger", "mac_roman")]
        ),
    ],
)  # fmt: skip
def test_doubtful_text_warns_once(run, monkeypatch, table, topic, numbers, chunk):
    monkeypatch.setattr(text_reader, "_CHUNK_BYTES", chunk)
    done = run(table)
    assert done.status == 0 and quotes(done.diagnostics.on(topic).message, *numbers)


@pytest.mark.parametrize(
    "table",
    [
        "# T [Nm],node\n5,1\n",
        "// T,node\nNm,-\n5,1\n",
        "# T, in newton metres\nT [Nm]\n5\n",
        "#,T [Nm]\n7,5\n",
        "T [Nm],note\n5\n",
        "T [Nm],case\n5,\n",
        'T [Nm],note\n5,"cold,\nwet"\n',
        "case,T [Nm]\nGröße Ø20 à 90° – l’été créée 5 µm ½ N/mm²,5\n".encode("cp1252"),
    ],
)
def test_sound_text_is_read_quietly(run, tmp_path, table):
    assert (run(table).err, echoed(tmp_path)) == ("", [5])


@pytest.mark.parametrize(
    ("table", "line"),
    [('T [Nm],note\n1,"\n9,"\n', 2), ('case;T [Nm]\n";1\n";9\n', 2), ('T [Nm],"\n9,"\n1,a\n', 1)],
)
def test_ditto_marks_are_refused(run, table, line):
    done = run(table)
    assert done.status == 2
    assert_fault(done.diagnostics.error, "file", None, "in.dat", line)
    assert run(table.replace('"', "same")).status == 0


def test_an_unmatched_column_warns_only_while_a_default_stands(run):
    script = "a = 0; b = 0; y = a + b"
    warned = run("node,a,c\n7,1,200\n", script=script).diagnostics.on("unused-column")
    assert warned.values["column"] == "c" and quotes(warned.message, "b")
    assert run("node,a,c\n7,1,200\n", "--set", "b=1", script=script).err == ""
    assert run("node,a,b,c\n7,1,2,200\n", script=script).err == ""
    assert run("Lastfall,a,am,node\n1,1,2024-01-02,70\n2,1,2024-01-03,9\n", script=script).err == ""


def test_every_output_says_where_the_variables_came_from(run, tmp_path):
    table, script = "T [Nm]\n5\n", "d = 50mm; r = d/2; shaft d=2*r; load T=T; check tresca Ss=100MPa"
    said = "From the table: T; from the script: d"
    assert said in run(table, "--report", "r.html", script=script).out.splitlines()
    assert said in (tmp_path / "r.html").read_text("utf-8")
    form = strict_json(run(table, "--json", script=script).out)["table"]
    assert (form["variables"], form["defaults"]) == ({"T": "T [Nm]"}, ["d"])


def test_a_warning_is_neither_lost_nor_doubled_between_blocks():
    blocks = [[("p1", 5), ("gap", 1), ("gap", 2)], [("p1", -1200.5), ("p2", 5), ("gap", 1e-5)]]
    kept = RowWarnings()
    for block in blocks:
        texts = (Text("{name} is at {x}", {"name": name, "x": x}) for name, x in block)
        kept.add([warning("place", each) for each in texts], lambda each: each)
    assert [(each.values["name"], each.values["x"]) for each in kept] == [*blocks[0], ("p2", 5)]


def test_warnings_of_earlier_blocks_outlast_an_error(run, monkeypatch):
    monkeypatch.setattr(job, "_FIRST_ROWS", 1)
    done = run("di [mm],u\n1,1\n60,1\n", script="u = 1; shaft d=50mm, di=di")
    assert (done.status, done.diagnostics.topics.count("override-unused")) == (2, 1)


@pytest.mark.parametrize("out", ["x.xlsm", "x.XLSB", "x.xltx", "x.csv.gz", "x.feather", "x.pdf"])
def test_csv_is_not_written_under_another_format_s_name(run, tmp_path, out):
    assert (run("T [Nm]\n5\n", out=out).status, (tmp_path / out).exists()) == (2, False)


@pytest.mark.parametrize(
    "table",
    [
        "node,date,note,name,T [Nm]\n12,2024-03-05,1.5,007,5\n",
        "node;date;note;name;T [Nm]\n12;2024-03-05;1,5;007;5,0\n",
        [["node", "date", "note", "name", "T [Nm]"], [12, (DAY, "d.m.yy"), 1.5, "007", 5]],
        pl.DataFrame({"node": [12], "date": [DAY.date()], "note": [1.5], "name": ["007"], "T [Nm]": [5]}),
    ],
)
def test_a_workbook_keeps_numbers_dates_and_text(run, tmp_path, table):
    run(table, "--sweep", "k=1:2:1", script="y = k*T/1Nm", out="out.xlsx")
    rows = list(openpyxl.load_workbook(tmp_path / "out.xlsx").active.values)
    assert rows[2] == (12, DAY, 1.5, "007", 5, 2, 10, True)


def test_parquet_keeps_a_workbook_s_types(run, tmp_path):
    run([["node", "date", "note", "T [Nm]"], [12, (DAY, "d.m.yy"), None, 5]], out="out.parquet")
    assert pl.read_parquet(tmp_path / "out.parquet").row(0) == (12, DAY, None, 5, 5, True)


def test_text_stays_text_in_a_workbook(run, tmp_path):
    labels = ["<r><t>a</t></r>", "1E5", "12345678901234567", "=1+1"]
    run("case,T [Nm]\n" + "".join(f"{each},5\n" for each in labels), out="out.xlsx")
    assert [each.value for each in openpyxl.load_workbook(tmp_path / "out.xlsx").active["A"]][1:] == labels


@pytest.mark.slow
def test_what_a_sheet_cannot_hold_is_refused(run):
    done = run("T [Nm],note\n1," + "a" * 40_000, out="o.xlsx")
    assert_fault(done.diagnostics.error, "limit", None, "32,767")
    done = run("T [Nm]" + "".join(f",c{i}" for i in range(16_383)) + "\n1" + ",a" * 16_383, out="o.xlsx")
    assert_fault(done.diagnostics.error, "limit", None, "16,384")
    # The script would stop at its first row, so this shows that no row was worked.
    done = run("di [mm]\n60\n60\n", "--sweep", "k=1:600000:1", script="shaft d=50mm, di=di*k", out="o.xlsx")
    assert_fault(done.diagnostics.error, "limit", None, "1,048,576")


@pytest.mark.parametrize(
    ("label", "shown"),
    [
        ([1, 2], "[1, 2]"),
        ({"a": 1}, "{'a': 1}"),
        (0, "0"),
        ("\x1b[32mu\u0308\x1b[0m", "ü"),
        ("a\x1b\x00b\u202ec", "a b c"),
    ],
)
@pytest.mark.parametrize("out", ["o.csv", "o.xlsx", "o.parquet"])
def test_labels_of_any_type(run, label, shown, out):
    done = run(pl.DataFrame({"case": [label], "T [Nm]": [5]}), "--json", out=out)
    assert strict_json(done.out)["table"]["worst"][0]["label"] == shown


def test_a_list_is_no_load(run):
    done = run(pl.DataFrame({"T [Nm]": [[1, 2]]}))
    assert_fault(done.diagnostics.error, "file", None, "T [Nm]", "[1, 2]")


@pytest.mark.parametrize(
    ("table", "column"),
    [
        ("T [N*m],SF\n1,2\n2,3\n", "SF"),
        ("T [N*m],SF\n1,1\n2,2\n", "SF"),
        ("dia,T [N*m]\n17,1\n18,1\n19,1\n", "dia"),
        ("T [N*m],Mb\n1,-\n2,1500\n", "Mb"),
        ("T [N*m],Mb\n1,n/a\n1,-\n2,1.5 kNm\n", "Mb"),
    ],
)
def test_a_column_of_numbers_is_not_dropped_in_silence(run, table, column):
    done = run(table, script="FoS=1; y = FoS*T/1Nm")
    assert done.diagnostics.on("unused-column").values["column"] == column


@pytest.mark.parametrize(
    "shown", ['0.0 "kNm";-0.0 "kNm"', 'General" kNm"', '[Blue]0.0E+00" kNm"_)', '"kNm "0', "0\\ [$kNm]"]
)
def test_another_unit_in_any_kind_of_format_is_refused(run, shown):
    assert_fault(run([["T [N*m]"], [(2, shown)]]).diagnostics.error, "file", None, "T [N*m]", "kNm")
    assert run([["T [kN*m]"], [(2, shown)]]).status == 0


@pytest.mark.parametrize(("heading", "cell"), [("delta_degC", "degC"), ("degC", "delta_degC")])
def test_a_temperature_and_a_difference_do_not_share_a_column(run, heading, cell):
    done = run(f"dT [{heading}]\n100 {cell}\n", script="y = dT")
    assert_fault(done.diagnostics.error, "file", None, f"dT [{heading}]", f"100 {cell}")
    assert run(f"dT [{heading}]\n100 {heading}\n", script="y = dT").status == 0


def test_a_difference_may_be_shown_in_degrees_of_its_size(run, tmp_path):
    assert run([["dT [delta_degC]"], [(30, '0 "°C"')]], script="y = dT/1K").status == 0
    assert echoed(tmp_path) == [30]
    done = run([["dT [delta_degC]"], [(30, '0 "°F"')]], script="y = dT/1K")
    assert_fault(done.diagnostics.error, "file", None, "dT [delta_degC]", "°F")
