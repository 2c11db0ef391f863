"""Each program's layout, and what a damaged file gets."""

import random
import re
import zlib
from pathlib import Path

import meshio
import numpy as np
import pytest

from expected import assert_reported, quotes
from helpers import command
from mdsl.tables.reading import text_reader
from result_samples import (
    CALCULIX,
    CHECK,
    SAMPLES,
    TENSORS,
    abaqus,
    ansys,
    comsol,
    frd,
    lines_of,
    mises,
    run_on,
    tensors_read,
    vtu,
)


def unit_for(name):
    return None if name.startswith(("comsol", "mechanical")) else "MPa"


def lowest_n(found):
    return found["table"]["worst"][0]["n"]["a.n"]


@pytest.mark.parametrize("name", SAMPLES)
def test_each_component_comes_from_its_own_column(cli, name):
    tensors, found = tensors_read(cli, SAMPLES[name], unit=unit_for(name))
    assert tensors == pytest.approx(TENSORS)
    assert lowest_n(found) == pytest.approx(250 / mises(TENSORS).max())
    assert found["said"] == ""


@pytest.mark.parametrize("name", [each for each in SAMPLES if not each.startswith("vtu")])
def test_windows_text_in_small_pieces_reads_alike(cli, monkeypatch, name):
    monkeypatch.setattr(text_reader, "_CHUNK_BYTES", 400)
    content = SAMPLES[name].replace("\n", "\r\n").encode("utf-16")
    assert tensors_read(cli, content, unit=unit_for(name))[0] == pytest.approx(TENSORS)


@pytest.mark.parametrize("name", [each for each in SAMPLES if unit_for(each)])
def test_a_unit_is_never_guessed(cli, name):
    found = run_on(cli, SAMPLES[name], unit=None)
    assert "--table-unit" in assert_reported(found, "unit")["help"]


@pytest.mark.parametrize(
    ("content", "label", "rows"),
    [
        (ansys() + ansys(TENSORS * 9, 1, "EPELX EPELY EPELZ EPELXY EPELYZ EPELXZ", "NODAL STRAIN") + ansys(TENSORS * 2, 2), "node 13, load step 2", 6),
        (abaqus([("U.U1", [900, 900, 900])]) + abaqus([(f"S.S{each}", TENSORS[:, index] * 2) for index, each in enumerate((11, 22, 33, 12, 23, 13))], 4) + abaqus(), "part ARM-1, node 13, Pull, increment 4", 6),
        (comsol(",", [" @ t=0", " @ t=0.5, F=2"]), "point 3, t=0.5, F=2", 6),
        (comsol(" ", [" @ F=1 N", " @ F=2 N"]), "point 3, F=2 N", 6),
    ],
    ids=["ansys", "abaqus", "comsol csv", "comsol text"],
)  # fmt: skip
def test_every_step_is_checked_and_other_results_are_not(cli, content, label, rows):
    found = run_on(cli, content, unit=None if "COMSOL" in content else "MPa")
    assert (found["table"]["rows"], found["table"]["worst"][0]["label"], found["said"]) == (rows, label, "")
    assert lowest_n(found) == pytest.approx(125 / mises(TENSORS).max())
    assert len(found["table"]["read"]["steps"]) == 2


def test_fortran_exponents(cli):
    text = ansys().replace("-4.00000E-02", "-0.40000-101").replace(" 9.00000E+01", " 0.9000D+002")
    assert tensors_read(cli, text)[0][:2, [0, 2]] == pytest.approx(np.array([[90, 5], [-64.5, 0]]))


def test_an_element_listing_names_the_element(cli):
    row, header = "{:8}" + "{:12.5E}" * 6, "    NODE    SX  SY  SZ  SXY  SYZ  SXZ\n"
    text = " PRINT S    ELEMENT SOLUTION PER ELEMENT\n 00203 VERSION=LINUX x64   10:12:01  CP=  0.5\n"
    text += "".join(
        f"\n  ELEMENT=   {number}   SHELL181\n{header}{lines_of(row, TENSORS * number)}"
        for number in (1, 3, 2)
    )
    found = run_on(cli, text)
    assert (found["table"]["worst"][0]["label"], found["table"]["rows"], found["said"]) == (
        "element 3, node 13",
        9,
        "",
    )


def test_principal_stresses_serve_where_there_are_no_components(cli):
    principals = [[100, 0, -50, 150, 132.29]] * 3
    listing = ansys(principals, headings="S1 S2 S3 SINT SEQV")
    assert lowest_n(run_on(cli, listing, script="a = check tresca Sy=300MPa")) == pytest.approx(2)
    beside = run_on(cli, listing + ansys())
    assert (beside["table"]["rows"], beside["said"]) == (3, "")
    assert_reported(run_on(cli, listing + ansys(step=2)), "left-out", 3, "S1", "SEQV")


def test_both_faces_of_a_shell_beside_a_solid(cli):
    faces = [
        (f"S.S{axes}", [value * scale] * 3)
        for axes, value in ((11, 100), (22, 0), (12, 50))
        for scale in (1, -3)
    ]
    found = run_on(cli, abaqus() + abaqus(faces, part="SKIN-1", locations=[1, 2] * 3))
    assert found["table"]["rows"] == 9 and "location 2" in found["table"]["worst"][0]["label"]
    assert lowest_n(found) == pytest.approx(250 / np.sqrt(300**2 + 3 * 150**2))
    assert found["table"]["read"]["taken_as_zero"] == ["sz", "tyz", "tzx"]


def test_a_part_of_a_tensor_needs_the_file_to_vouch_for_it(cli):
    axial = ("S.S11", [50, -125, 10])
    assert_reported(run_on(cli, abaqus([axial])), "file", "sy", "sz", "txy", "tyz", "tzx")
    assert_reported(run_on(cli, abaqus() + abaqus([axial], 2)), "file", "S.S22")
    assert lowest_n(run_on(cli, abaqus([axial, ("S.Mises", [50, 125, 10])]))) == pytest.approx(2)
    found = run_on(cli, abaqus([axial, ("S.Mises", [50, 140, 10])]))
    assert_reported(found, "file", 17, "S.Mises", 140, 125)


def test_the_absolute_principal_stress_is_no_second_largest_one(cli):
    columns = [
        (f"S.{name}", [value] * 3)
        for name, value in (("Max. Prin", 0), ("Max. Prin(a)", -125), ("Mid. Prin", 0), ("Min. Prin", -125))
    ]
    assert lowest_n(run_on(cli, abaqus(columns))) == pytest.approx(2)


def test_probed_values(cli):
    text = "Probe Values Report, written on Mon\n\n   Step: Pull\n\n"
    text += f"  Part Instance     Node ID           X\n{'-' * 60}\n" + lines_of(
        "       PART-1-1{:12}{:12}", [[0.5]] * 3
    )
    text += f"\n  Part Instance     Node ID   Attached elements   S, S11   S, S22   S, S12\n{'-' * 60}\n"
    found = run_on(
        cli,
        text + lines_of("       PART-1-1{:12}   7{:12}{:12}{:12}", [[0.0, 0.0, 10.0], [-125.0, 0.0, 0.0]]),
    )
    assert (lowest_n(found), found["table"]["worst"][0]["label"]) == (
        2,
        "part PART-1-1, node 12, element 7, Pull",
    )


@pytest.mark.parametrize(
    "form", [{"binary": False}, {"compression": None}, {"compression": "zlib"}, {"compression": "lzma"}]
)
def test_each_form_of_vtu_with_stresses_in_cells(cli, form):
    cells = [("triangle", [[0, 1, 2]]), ("line", [[0, 1], [1, 2]])]
    meshio.vtu.write(
        "in.vtu",
        meshio.Mesh(np.eye(3), cells, cell_data={"stress [MPa]": [TENSORS[:1], TENSORS[1:]]}),
        **form,
    )
    found = run_on(cli, Path("in.vtu").read_bytes(), "--out", "out.vtu", unit=None)
    assert found["table"]["worst"][0]["label"] == "cell 2"
    assert np.concatenate(meshio.read("out.vtu").cell_data["n"]) == pytest.approx(250 / mises(TENSORS))


@pytest.mark.parametrize("pack", [None, zlib.compress])
def test_raw_arrays_keep_their_names(cli, pack):
    """These sizes put the fourth array in base64 where the fifth is in the raw data."""
    names, tags, raw = ("sxx", "syy", "szz", "sxy", "syz", "szx"), [], b""
    for name, column in zip(names, TENSORS.T, strict=True):
        tags.append(f'<DataArray type="Float32" Name="{name}" format="appended" offset="{len(raw)}"/>')
        data = column[2:].astype("<f4").tobytes()
        sizes, data = ([1, 4, 4, len(pack(data))], pack(data)) if pack else ([4], data)
        raw += np.array(sizes, "<u8").tobytes() + data
    compressor = ' compressor="vtkZLibDataCompressor"' if pack else ""
    text = f'<VTKFile type="UnstructuredGrid" header_type="UInt64" byte_order="LittleEndian"{compressor}><UnstructuredGrid>'
    text += f'<Piece NumberOfPoints="1" NumberOfCells="0"><PointData>{"".join(tags)}</PointData><Points>'
    text += '<DataArray type="Float32" NumberOfComponents="3">0 0 0</DataArray></Points></Piece></UnstructuredGrid>'
    content = f'{text}<AppendedData encoding="raw">\n_'.encode() + raw + b"\n</AppendedData></VTKFile>"
    assert tensors_read(cli, content)[0] == pytest.approx(TENSORS[2:])


def line_of(text, part):
    return text[: text.index(part)].count("\n") + 1


@pytest.mark.parametrize("name", [each for each in SAMPLES if not each.startswith("vtu")])
@pytest.mark.parametrize("damage", ["************", "1.2.3", "NaN", ""])
def test_a_bad_value_names_its_line(cli, name, damage):
    text = SAMPLES[name]
    value = re.search(r"-64[.,]?50*(\.0)?|-6\.450+E\+0+1", text)[0]
    found = run_on(cli, text.replace(value, damage, 1), unit=unit_for(name))
    assert_reported(found, "file", line_of(text, value))


@pytest.mark.parametrize(
    ("text", "label"),
    [(ansys(), "      12-"), (abaqus(), "   12   "), (SAMPLES["dat"], "   12   "), (frd(), " -1        12")],
)
def test_a_row_whose_label_is_spoilt_is_not_taken_for_a_title(cli, text, label):
    found = run_on(cli, text.replace(label, label.replace("1", "*"), 1))
    assert_reported(found, "file", line_of(text, label))


@pytest.mark.slow
@pytest.mark.parametrize("name", ["ansys", "abaqus", "frd", "comsol csv", "vtu"])
def test_no_cut_loses_a_row_in_silence(cli, name):
    text = SAMPLES[name]
    for end in range(len(text) - 3, len(text) // 2, -11):
        found = run_on(cli, text[:end], unit=unit_for(name))
        if found["status"] < 2 and "caution" not in [each["code"] for each in found["diagnostics"]]:
            assert found["table"]["rows"] == 3
            assert lowest_n(found) == pytest.approx(250 / mises(TENSORS).max())


def test_rows_that_have_lost_their_header(cli):
    assert_reported(run_on(cli, ansys()[ansys().index("      11 ") :]), "caution", 1)
    unruled = abaqus().replace("-" * 80, "")
    first_row = abaqus().count("\n") + line_of(unruled, "   11   ")
    assert_reported(run_on(cli, abaqus() + unruled), "file", first_row)
    assert_reported(run_on(cli, SAMPLES["abaqus csv"].partition("\n")[2]), "doubtful-text")


def test_a_cut_dat_file(cli):
    text = (CALCULIX / "cube.dat").read_text()
    text = text[: text.rindex(" strains")].rstrip()
    assert_reported(run_on(cli, text[:-3]), "file", text.count("\n") + 1)
    # The brick has lost the last of its 8 rows.
    assert_reported(run_on(cli, text[: text.rindex("\n") + 1]), "file", 7, 8)


@pytest.mark.parametrize(
    ("content", "quoted", "advised"),
    [
        (frd().replace("STRESS  ", "TOSTRAIN"), [16], ["*EL FILE"]),
        (frd().replace("           3 ", "           4 "), [4, 3], []),
        (ansys(headings="UX UY UZ ROTX ROTY ROTZ"), [], ["PRNSOL,S,COMP"]),
        (abaqus([("LE.LE11", [1, 2, 3])]), [], ["S"]),
        (vtu({"Strain": TENSORS}), [], ["Strain:0", "--column"]),
        (vtu({"stress_top": TENSORS, "stress_bottom": TENSORS}), [], ["stress_top:0", "stress_bottom:0"]),
        ("1    ARM      MAY  5, 2026  MSC Nastran   PAGE     1\n", ["Nastran", ".f06"], ["CSV"]),
        ("$TITLE   = ARM\n$SUBTITLE= \n", ["Nastran", "punch"], []),
        (vtu().replace('version="2.2"', 'compressor="vtkLZ4DataCompressor"'), ["LZ4"], []),
        ("# vtk DataFile Version 3.0\n", ["legacy", "VTK"], []),
        (frd().replace("    1           1\n -4", "    1           2\n -4"), ["binary", "CalculiX"], []),
        ((CALCULIX / "cube.inp").read_text(), ["deck", "Abaqus", "CalculiX"], []),
    ],
    ids=lambda each: each[-20:] if isinstance(each, str) else "",
)
def test_refusals(cli, content, quoted, advised):
    assert quotes(assert_reported(run_on(cli, content), "file", *quoted)["help"], *advised)


def test_mode_shapes_get_a_warning(cli):
    assert not run_on(cli, frd())["diagnostics"]
    assert_reported(run_on(cli, frd().replace("     0    1 ", "     2    1 ")), "caution")


def mutated(data, rng):
    lines = data.split(b"\n")
    for _ in range(rng.randint(1, 3)):
        index = rng.randrange(len(lines))
        line = lines[index]
        at = rng.randint(0, len(line))
        junk = rng.choice(
            [b"*", b"-", b'"', b",", b" ", b"\x00", b"\xff", b"9" * 25, b"E+999", b"(", b"\n", "²".encode()]
        )
        choices = [
            b"",
            line[:at],
            line[at:],
            rng.choice(lines),
            line[:at] + junk + line[at:],
            line[:at] + junk + line[at + 1 :],
        ]
        lines[index] = rng.choice(choices)
    return b"\n".join(lines)


@pytest.mark.slow
@pytest.mark.parametrize("name", [*SAMPLES, "cube20.frd", "strip.dat"])
def test_fuzz(cli, name, rounds=20):
    rng, data = random.Random(name), (SAMPLES.get(name) or (CALCULIX / name).read_text()).encode()
    out = "out.vtu" if name.startswith(("vtu", "cube")) else "out.csv"
    for _ in range(rounds):
        found = run_on(cli, mutated(data, rng), "--out", out)
        assert not {"plugin", "internal"} & {each["code"] for each in found["diagnostics"]}, found["said"]


def test_a_run_with_no_table_loads_no_reader():
    loaded = command("-c", f"stress sx=1MPa; {CHECK}", PYTHONVERBOSE="1").stderr
    assert "import 'mdsl_readers'" in loaded
    assert not re.search(r"import '(mdsl_readers\.|polars|meshio)", loaded)
