import csv
import math

import numpy as np
import polars as pl
import pytest
import xlsxwriter

import mdsl
from expected import assert_fault, quotes
from helpers import KIT, strict_json, words
from mdsl import Q, limits
from mdsl.plugin import si
from mdsl.tables.reading import text_reader

SCRIPT = "T = 1 kN*m; P = 15 kN\nshaft d=50mm; load T=T, P=P\na = check vonmises Sy=331MPa, n=2\nn = a.n\nstress = a.equivalent"
CLEAN = "case,T [N*m],P [kN]\nstart,1400.5,15\nrün,1000,-12.25\njam,3000,0\n"
ROWS = [("start", 1400.5, 15), ("rün", 1000, -12.25), ("jam", 3000, 0)]
EXPECTED = [
    331 / math.hypot(P * 4e3 / (math.pi * 50**2), 3**0.5 * T * 16e3 / (math.pi * 50**3)) for _, T, P in ROWS
]
GERMAN = CLEAN.replace(",", ";").replace(".", ",")


@pytest.fixture
def run_table(cli, tmp_path):
    def run(content, *more, script=SCRIPT, name="in.csv", out="out.csv"):
        if content is not None:
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return cli("-c", script, "--table", name, "--out", out, *more)

    return run


def written(path):
    text = path.read_text("utf-8-sig")
    return list(
        csv.DictReader(text.splitlines(keepends=True), delimiter=max(",;\t", key=text.splitlines()[0].count))
    )


def factors(path):
    return [float(row["n"].replace(",", ".")) for row in written(path)]


def test_the_output_and_the_summary(run_table, tmp_path):
    done = run_table(CLEAN)
    rows = written(tmp_path / "out.csv")
    assert list(rows[0]) == ["case", "T [N*m]", "P [kN]", "n", "stress [MPa]", "a.n", "ok"]
    assert [(row["case"], row["T [N*m]"], row["ok"]) for row in rows] == [
        ("start", "1400.5", "true"),
        ("rün", "1000", "true"),
        ("jam", "3000", "false"),
    ]
    assert (done.status, "1 of 3 rows fails" in done.out, "row 3 (jam)" in done.out) == (1, True, True)


FORMS = {
    "clean": CLEAN,
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "decimal commas": GERMAN,
    "decimal commas and tabs": GERMAN.replace(";", "\t"),
    "quoted decimal commas": CLEAN.replace("1400.5", '"1400,5"').replace("-12.25", '"-12,25"'),
    "grouped thousands": GERMAN.replace("1400", "1.400").replace("3000", "3 000"),
    "quoted thousands": CLEAN.replace("1400.5", '"1,400.5"').replace("1000", '"1,000"'),
    **{encoding: CLEAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252")},
    "middle dot": CLEAN.replace("*", "·").encode("cp1252"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "title": "Load cases, rev. 3\n\n" + CLEAN,
    "excel's separator line": "sep=;\n" + GERMAN,
    "empty rows": CLEAN.replace("\n", "\n\n,,\n"),
    "spaces": CLEAN.replace(",", " ,\u00a0 ").replace("\n", " \n"),
    "quotes after spaces": CLEAN.replace("1000", ' "1000" '),
    "inch mark in a label": CLEAN.replace("start", '2" pipe'),
    "label on two lines": CLEAN.replace("start", '"cold,\nstart"'),
    "trailing separators": CLEAN.replace("\n", ",\n"),
    "round brackets": CLEAN.replace("[", "(").replace("]", ")"),
    "row of units": CLEAN.replace("T [N*m],P [kN]", "T,P\n,N*m,[kN]"),
    "units in cells": "case,T,P\nstart,1.4005 kNm,15kN\nrun,1000 N·m,−12250 N\njam,3000Nm,0\n",
    "fractions in cells": CLEAN.replace("-12.25", "-12 1/4 kN"),
}


@pytest.mark.parametrize("form", FORMS)
def test_tables_as_people_save_them(run_table, tmp_path, form):
    done = run_table(FORMS[form])
    assert (done.status, done.err) == (1, "")
    assert factors(tmp_path / "out.csv") == pytest.approx(EXPECTED, rel=1e-12)


@pytest.mark.slow
@pytest.mark.parametrize("form", ["CRLF", "utf-16", "label on two lines", "decimal commas", "empty rows"])
def test_a_file_reads_alike_however_it_is_cut_into_chunks(run_table, tmp_path, monkeypatch, form):
    data = FORMS[form]
    text = data.decode("utf-16") if isinstance(data, bytes) else data
    head, _, body = text.partition("\n")
    for size in (61, 64, 101):
        monkeypatch.setattr(text_reader, "_CHUNK_BYTES", size)
        run_table(f"{head}\n{body * 20}".encode("utf-16" if isinstance(data, bytes) else "utf-8"))
        assert factors(tmp_path / "out.csv") == pytest.approx(EXPECTED * 20, rel=1e-12)


def test_workbooks_and_parquet_in_and_out(run_table, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "in.xlsx") as book:
        book.add_worksheet("notes").write(0, 0, "nothing here")
        hidden = book.add_worksheet("old")
        hidden.write_row(0, 0, ["T [N*m]", "P [kN]"])
        hidden.hide()
        sheet = book.add_worksheet()
        for index, row in enumerate(
            [
                ["Loads"],
                [],
                ["case", "T [N*m]", "P [GN]"],
                *((f"={a}", T, P / 1e6 + 1e-16) for a, T, P in ROWS),
            ]
        ):
            for column, cell in enumerate(row):
                (sheet.write_string if isinstance(cell, str) else sheet.write)(index + 1, column + 1, cell)
    pl.DataFrame(ROWS, ["case", "T [N*m]", "P [kN]"], orient="row").write_parquet(tmp_path / "in.parquet")
    for name in ("in.xlsx", "in.parquet"):
        for out, read in (
            ("out.csv", pl.read_csv),
            ("out.parquet", pl.read_parquet),
            ("out.xlsx", pl.read_excel),
        ):
            assert run_table(None, name=name, out=out).status == 1
            assert read(tmp_path / out)["n"].to_list() == pytest.approx(EXPECTED, rel=1e-11)
    run_table(None, name="in.xlsx", out="out.xlsx")
    assert pl.read_excel(tmp_path / "out.xlsx")["case"][0] == "=start"


@pytest.mark.parametrize(
    ("content", "code", "quoted"),
    [
        (CLEAN.replace(" [N*m]", ""), "dimension", ["T", "--table-unit"]),
        (CLEAN.replace("N*m", "kN"), "dimension", ["T"]),
        (CLEAN.replace("N*m", "Nmeter"), "unit", ["T [Nmeter]"]),
        # The numbers are those of the row and its line.
        (CLEAN.replace("1000", ""), "file", [2, 3, "T [N*m]"]),
        *(
            (CLEAN.replace("1000", cell), "file", [2, 3, "T [N*m]", cell])
            for cell in ("n/a", "NaN", "inf", "1e999", "1.0.0", "5 kN", "1 + 1")
        ),
        (CLEAN.replace("\nrün,1000,-12.25", "\n\n\nrün,1000"), "file", [2, 5, "P [kN]"]),
        (CLEAN.replace("1400.5", "1400,5"), "file", [1, 2]),
        ("case;T [N*m]\na;1,400\n", "file", ["1,400", "--decimal"]),
        ("case;T [N*m]\na;1.400\n", "file", ["1.400", "--decimal"]),
        ('case,T [N*m]\na,"1,400"\nb,2.5\n', "file", ["1,400", "--decimal"]),
        ("case;T [N*m]\na;1,5\nb;2.5\n", "file", ["1,5"]),
        ("case,T\na,5 Nm\nb,7\n", "file", [2, 3, "T", 7]),
        ("case\tT [N*m]\na\t5.400\n", "file", ["5.400", "--decimal"]),
        # CLEAN alone is read, so each fault that quotes only the file is the one that was put into it.
        ("case,T [N*m]\na,9000\n\n" + CLEAN, "file", ["in.csv"]),
        ("a,b\n1,2\n", "file", ["b", "T", "--column"]),
        (CLEAN.replace("T [", "t ["), "file", ["t", "T"]),
        (CLEAN.replace("P [kN]", "T [Nm]"), "file", ["T"]),
        (CLEAN.replace("start", '"start'), "file", ["in.csv"]),
        (CLEAN.splitlines()[0], "file", ["in.csv"]),
        ("", "file", ["in.csv"]),
        (CLEAN.replace("jam", "jäm").encode().replace(b"start", b"st\xe4rt"), "file", ["UTF-8", "1400.5"]),
        (b"PK\x03\x04 broken", "file", ["in.csv", "zip"]),
        (b"PAR1 broken", "file", ["in.csv", "Parquet"]),
        (bytes(range(256)), "file", ["in.csv", "UTF-16"]),
    ],
)
def test_a_bad_table_is_refused_and_the_old_output_stays(run_table, tmp_path, content, code, quoted):
    (tmp_path / "out.csv").write_text("earlier")
    done = run_table(content)
    found = done.diagnostics.error
    # A column of the wrong kind is marked at the script's own value. A fault of the table has no span.
    assert_fault(found, code, "T = 1 kN*m" if code == "dimension" else None)
    assert done.status == 2 and quotes(words(found), *quoted), done.err
    assert sorted(each.name for each in tmp_path.iterdir()) == ["in.csv", "out.csv"]
    assert (tmp_path / "out.csv").read_text() == "earlier"


def test_the_decimal_option_settles_a_doubt(run_table, tmp_path):
    for mark, torque in (("comma", 1400), ("point", 1.4)):
        run_table("case;T [N*m]\na;1.400\n", "--decimal", mark, script="T = 1 Nm; n = T/1 Nm")
        assert factors(tmp_path / "out.csv") == [torque]


def test_columns_that_look_meant_but_change_nothing_warn(run_table):
    for table, column in [
        (CLEAN.replace("T [", "Torque ["), "Torque [N*m]"),
        ("T,axial\nN*m,kN\n100,1500\n", "axial [kN]"),
        ("T [Nm],axial\n100,1500 kN\n", "axial"),
        ("T [Nm],Sy\n100,200\n", "Sy"),
    ]:
        assert run_table(table).diagnostics.on("unused-column").values["column"] == column
    assert quotes(run_table(CLEAN + "Total,5400.5,2.75\n").diagnostics.on("total-row").message, "Total")
    assert quotes(run_table(CLEAN.replace("case", "p")).diagnostics.on("unused-column").message, "p", "P")
    unread = run_table(CLEAN, script=SCRIPT.replace("T=T", "T=1Nm"))
    assert quotes(unread.diagnostics.on("override-unused").message, "T")


def test_labels_stay_text(run_table, tmp_path):
    run_table("=case,T [N*m]\n" + "".join(f"{label},-5\n" for label in ("=1+1", "+A1", "-A1", "@SUM", "a=b")))
    rows = written(tmp_path / "out.csv")
    assert [row["'=case"] for row in rows] == ["'=1+1", "'+A1", "'-A1", "'@SUM", "a=b"]
    assert rows[0]["T [N*m]"] == "-5"


def test_an_input_is_never_written_over(run_table, tmp_path):
    (tmp_path / "link.csv").symlink_to("in.csv")
    for out in ("in.csv", "./in.csv", "link.csv"):
        assert_fault(run_table(CLEAN, out=out).diagnostics.error, "file", None, out)
    assert (tmp_path / "in.csv").read_text("utf-8") == CLEAN


def test_an_error_deep_in_a_table_names_its_row(run_table):
    rows = "".join(f"r{i},{60 if i == 2500 else 10}\n" for i in range(1, 3001))
    found = run_table(f"case,di [mm]\n{rows}", script="shaft d=50mm, di=di").diagnostics.error
    assert_fault(found, "out-of-range", "shaft d=50mm, di=di", 2500, "r2500")
    assert found.values["di"] == Q(60, "mm")


def test_solve_names_the_row_that_governs(run_table, tmp_path):
    done = run_table(
        CLEAN,
        "--report",
        "out.html",
        script="shaft d=?; load T=T, P=P; size = solve tresca Ss=100MPa, round=1mm",
    )
    assert "row 3 (jam) governs, with d = 54 mm" in done.out
    assert [line.split()[1:3] for line in done.out.splitlines()[2:5]] == [
        ["jam", "54"],
        ["start", "42"],
        ["rün", "38"],
    ]
    assert [float(row["size.value [mm]"]) for row in written(tmp_path / "out.csv")] == pytest.approx(
        [42, 38, 54]
    )
    assert "row 3 (jam)" in (tmp_path / "out.html").read_text("utf-8")


def test_sweeps_hold_both_ends_and_make_a_grid(cli, tmp_path):
    script = "shaft d=d; load T=T; a = check tresca Ss=100MPa; n = a.n"
    cli(
        "-c",
        script,
        "--sweep",
        "d=0.1in:0.3in:0.1in",
        "--sweep",
        "T=1Nm:2Nm:0.6Nm",
        "--out",
        "out.csv",
        "--report",
        "out.html",
    )
    grid_points = [(d, T) for d in (0.1, 0.2, 0.3) for T in (1, 1.6, 2)]
    assert [
        (float(row["d [in]"]), float(row["T [Nm]"])) for row in written(tmp_path / "out.csv")
    ] == grid_points
    assert factors(tmp_path / "out.csv") == pytest.approx(
        [100 * math.pi * (25.4 * d) ** 3 / (16e3 * T) for d, T in grid_points]
    )
    assert "a.n against d" in (tmp_path / "out.html").read_text("utf-8")


def test_a_sweep_crosses_a_table(run_table):
    form = strict_json(
        run_table(CLEAN, "--sweep", "d=50mm:60mm:10mm", "--json", script=SCRIPT.replace("50mm", "d")).out
    )
    assert (form["table"]["rows"], form["table"]["failures"], form["table"]["worst"][0]["label"]) == (
        6,
        1,
        "jam, d = 50 mm",
    )


@pytest.mark.parametrize(
    ("sweep", "code", "quoted"),
    [
        ("d=1mm:2mm", "option", "d=1mm:2mm"),
        ("d=1mm:2mm:0", "option", "d"),
        ("d=1mm:2N:1mm", "dimension", "d"),
        ("d=1mm:2mm:1", "dimension", "d"),
        ("d=1mm:2m:1e-9mm", "limit", f"{limits.SWEEP_ROWS:,}"),
        ("e=1:2:1", "unknown-name", "e"),
    ],
)
def test_bad_sweeps(cli, sweep, code, quoted):
    assert_fault(cli("-c", "shaft d=d", "--sweep", sweep).diagnostics.error, code, None, quoted)


LINE = """material "S355"
shaft d=30mm + 20mm*u, length=200mm + 100mm*v; step d=41mm, di=10mm*w, length=300mm
bearing A x=100mm*u; bearing B x=300mm + 200mm*w; bearing C x=250mm*v + 1mm
gear x=450mm*w, d=100mm, T=200Nm*(u - 0.4), angle=360deg*v, helix=20deg*(w - 0.5), weight=50N*u
pulley x=480mm*v, d=200mm, T=balance, ratio=3, angle=90deg
distributed wy=-2N/mm*u, from=100mm*w, to=400mm
notch x=200mm + 100mm*v, Kt=1.5 + u, Kts=1.4; notch groove x=490mm*u, d=27mm, r=2mm
"""
ROW_SCRIPTS = {
    "line": LINE
    + "r = reactions; RA = r.A.F; deflection; principal; check vonmises; check rankine notch=apply, x=400mm*u",
    "line criteria": LINE
    + "check gerber finish=forged, life=1e4 + 1e6*u; check slope limit=1mrad; check twist limit=1deg/m; check twist limit=1deg; check deflection limit=1mm; check critical speed=1e4rpm; check buckling",
    "line solve": (
        "shaft d=?; bearing x=0; bearing x=1m*u + 10mm; force Fy=1kN*v, Fz=1kN, x=1m*w + 3mm; "
        "solve coulombmohr Sut=200MPa, Suc=600MPa, round=R20"
    ),
    "plugins": (
        "section hexagon flats=?; load M=100Nm*u, T=100Nm*v, V=9kN*w; solve druckerprager Sy=60MPa, "
        "Syc=80MPa + 10MPa*w"
    ),
    "sections": (
        "load M=1kNm*u, T=50Nm*v, Vz=9kN*w; material Sy=300MPa; section rect b=20mm + 60mm*u, h=50mm; "
        "check; check at=front; section tee b=80mm, h=90mm, tf=5mm + 4mm*v, tw=6mm; check tresca"
    ),
    "tube": (
        "shaft d=50mm, di=20mm + 20mm*u; pressure inside=50MPa*v; load M=2kNm*w; check all Sy=300MPa; "
        "principal at=90deg*u"
    ),
    "options only": "shaft d=20mm; load M=50Nm; check vonmises Sy=100MPa + 100MPa*u, n=1 + v, Cm=1 + w",
    "stress": (
        "stress sx=100MPa*u, txy=50MPa*v, tyz=10MPa*w; principal plane=90deg*u; check mohr Sut=200MPa, "
        "Suc=600MPa, Ss=150MPa"
    ),
    "cycle": (
        "material Sut=600MPa, Sy=450MPa; shaft d=10mm + 60mm*u; notch hole a=2mm; cycle Ma=90Nm*v, "
        "Pa=20kN*w, Tm=20Nm; check asme finish=ground, reliability=0.5 + 0.49*u"
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", ROW_SCRIPTS)
def test_each_row_equals_the_same_values_run_alone(name):
    columns = dict(zip("uvw", np.random.default_rng(9).uniform(0.02, 0.98, (3, 8)), strict=True))
    columns["v"][0] = columns["w"][1] = 0
    together = mdsl.run(ROW_SCRIPTS[name], plugins=KIT, **columns)
    for row in range(8):
        alone = mdsl.run(
            ROW_SCRIPTS[name], plugins=KIT, **{key: Q(each[row]) for key, each in columns.items()}
        )
        assert np.broadcast_to(together.passed, 8)[row] == alone.ok
        for many, one in zip(together.results, alone.results, strict=True):
            for field in {
                "n",
                "n_yield",
                "life",
                "exact",
                "value",
                "x",
                "s1",
                "tmax",
                "tn",
                "total",
                "twist",
                "first",
                "Pcr",
            } & {*one.fields}:
                assert np.broadcast_to(si(many[field]), 8)[row] == pytest.approx(
                    si(one[field]), rel=1e-6, abs=1e-9
                ), (row, one.title, field)
