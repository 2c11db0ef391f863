"""Load histories where they meet the other features."""

import re

import numpy as np
import pytest

import mdsl
from expected import assert_fault, quotes, raised
from helpers import KIT, ROOT, strict_json, words
from mdsl import Q

STEEL = "material Sut=600MPa, Sy=450MPa, E=200GPa; "
MINER = "miner Se=100MPa, knee=1e6, slope=5"
ROD = STEEL + "shaft d=20mm; load P=F; "
LINE = STEEL + "shaft d=30mm; bearing A x=0; bearing B x=400mm; force Fy=F, x=200mm; "
CASES = "case a k=1; case b k=2; "
AREA = np.pi * 100
SWING = np.array([40.0, -60, 10, -10])


def over(script, forces=SWING, unit="kN", **options):
    return mdsl.run_history(script, {"F": Q(np.array(forces, dtype=float), unit)}, **options)


def last(*arguments, **options):
    return over(*arguments, **options).results[-1]


def topics_of(run):
    return [each.topic for each in run.diagnostics]


@pytest.fixture
def log(tmp_path):
    def write(text="time [s],F [kN]\n0,40\n1,-60\n2,10\n3,-10\n", name="log.csv"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return write


def test_each_static_check_has_its_own_worst_instant():
    run = over("shaft d=20mm; load P=F; check vonmises Sy=450MPa; check maxnormal Sut=200MPa, Suc=900MPa")
    assert [each.instant.m for each in run.results] == [2, 1]
    assert [each.n.m for each in run.results] == pytest.approx([450 * AREA / 60e3, 200 * AREA / 40e3])


def test_a_static_check_may_have_a_moving_load():
    script = STEEL + "shaft d=30mm, length=1m; bearing x=0; bearing x=1m; force Fy=1kN, x=F; check vonmises"
    result = last(script, [0.1, 0.5, 0.8], "m")
    assert (result.instant.m, result.M.m_as("N*m")) == (2, pytest.approx(250))


def test_goodman_takes_the_largest_cycle_and_no_compressive_mean():
    assert last(ROD + "check goodman Se=200MPa").n.m == pytest.approx(200 * AREA / 50e3)
    assert last(ROD + "check goodman Se=200MPa", -SWING).n.m == pytest.approx(
        AREA / (50e3 / 200 + 10e3 / 600)
    )


def test_an_estimated_limit_has_the_load_factor_of_an_axial_load():
    result = last(ROD + "check goodman ka=1")
    assert result.Se.m_as("MPa") == pytest.approx(0.85 * 300)


@pytest.mark.parametrize(
    ("method", "raised"), [("both", (2, 2)), ("alternating", (2, 1)), ("endurance", (2, 1))]
)
def test_notches(method, raised):
    result = last(ROD + f"notch Kf=2; check goodman Se=200MPa, notch={method}", -SWING)
    assert result.n.m == pytest.approx(AREA / (raised[0] * 50e3 / 200 + raised[1] * 10e3 / 600))


def test_a_shoulder_governs_a_stepped_cantilever():
    script = STEEL + "shaft d=40mm, length=100mm; step d=30mm, length=100mm; notch x=100mm, Kf=1.8"
    result = last(script + "; force Fy=F, x=200mm; check goodman Se=200MPa", [1, -1])
    assert result.alternating.m_as("MPa") == pytest.approx(1.8 * 1e5 / (np.pi * 30**3 / 32))
    assert result.where == "x = 100 mm (notch)"


@pytest.mark.parametrize("steady", ["", ", P=10N", ", P=-10N"])
def test_a_torque_that_reverses_keeps_its_whole_range(steady):
    result = last(STEEL + f"shaft d=20mm; load T=F{steady}; check goodman Se=200MPa", [100, -200], "N*m")
    per_torque = 3**0.5 * 16e3 / (np.pi * 20**3)
    assert result.alternating.m_as("MPa") == pytest.approx(150 * per_torque, rel=1e-4)
    assert result.mean.m_as("MPa") == pytest.approx(50 * per_torque, rel=1e-4)


@pytest.mark.parametrize(
    ("section", "load", "stress"),
    [
        ("given A=100mm^2", "P=F", 10),
        ("given Iz=1000mm^4, cy=5mm", "M=F*1mm", 5),
        ("rect b=10mm, h=20mm", "Mz=F*10mm, My=F*10mm", 15 + 30),
    ],
)
def test_other_sections(section, load, stress):
    result = last(STEEL + f"section {section}; load {load}; check goodman Se=200MPa", [1, -1])
    assert result.alternating.m_as("MPa") == pytest.approx(stress)


def test_an_angle_peaks_where_a_static_check_says():
    run = over(
        STEEL + "section angle b=40mm, h=60mm, t=6mm; load M=F*0.1m; check goodman Se=200MPa; check", [1, -1]
    )
    assert run.results[0].n_yield.m == pytest.approx(run.results[1].n.m)


def test_a_cross_hole_peaks_as_in_a_stated_cycle():
    part = STEEL + "shaft d=20mm; notch hole a=3mm; "
    stated = mdsl.run(part + "cycle Pa=10kN, Ta=30Nm; check goodman Se=200MPa").results[-1]
    counted = last(part + "load P=F, T=F*3mm; check goodman Se=200MPa", [10, -10])
    assert counted.n.m == pytest.approx(stated.n.m)


def test_pressure_is_worst_at_the_bore():
    result = last(STEEL + "shaft d=40mm, di=20mm; pressure inside=F; check goodman Se=200MPa", [0, 60], "MPa")
    assert result.alternating.m_as("MPa") == pytest.approx(30 * 3**0.5 * 4 / 3)


def test_a_warning_where_the_principal_directions_turn():
    script = STEEL + "stress sx=F, txy={}; check " + MINER
    assert "principal-axes-turn" in topics_of(over(script.format("50MPa"), [0, 150], "MPa"))
    assert not topics_of(over(script.format("F/2"), [-100, 150, 20], "MPa"))


def test_a_warning_where_transverse_shear_would_fail_the_part():
    script = STEEL + "shaft d=20mm; force Fy=F, x=1mm; check goodman Se=100MPa"
    assert "shear-in-fatigue" in topics_of(over(script, [20, -20]))
    assert not topics_of(over(script + ", shear=none", [20, -20]))


def test_a_warning_where_a_bent_shaft_may_rotate():
    script = STEEL + "shaft d=20mm; load M=F; check goodman Se=100MPa"
    assert "may-rotate" in topics_of(over(script, [100, 120], "N*m"))
    assert not topics_of(over(script + ", rotating=no", [100, 120], "N*m"))


def test_a_shaft_line_that_is_only_twisted_may_rotate():
    line = STEEL + "shaft d=20mm; bearing x=0; bearing x=1m; torque x=0, T=F; torque x=1m, T=balance; "
    run = over(line.replace(STEEL, 'material "1045 CD"; ') + "check goodman Se=200MPa", [100, -100], "N*m")
    assert not topics_of(run)
    assert run.results[0].n.m == pytest.approx(200 / (3**0.5 * 16e5 / (np.pi * 20**3)))


@pytest.mark.slow
def test_solve_finds_one_size_for_the_whole_history():
    script = STEEL + f"d = ? mm; shaft d=d; load P=F; check vonmises n=2; a = check {MINER}, repeats=1e6; "
    run = over(script + "assert F/d^2 < 500MPa; s = solve", [50, -50])
    assert run["s"].value.m_as("mm") == pytest.approx((4 * 50e3 / 100 / np.pi) ** 0.5)
    assert run["a"].damage.m == pytest.approx(1, rel=1e-5)
    assert over(script + "assert F/d^2 < 50MPa; s = solve round=1mm", [50, -50])["d"].m_as("mm") == 32


def test_solve_passes_over_sizes_that_are_refused():
    result = last(STEEL + "shaft d=?, di=10mm; load P=F; solve vonmises")
    assert result.value.m_as("mm") == pytest.approx((100 + 4 * 60e3 / 450 / np.pi) ** 0.5)


def test_load_cases_each_have_the_history():
    script = "case low k=1; case high k=2; " + ROD.replace("P=F", "P=k*F")
    run = over(script + f"check vonmises; check goodman Se=200MPa; check {MINER}, case=low")
    expected = [450 / 60e3, 450 / 120e3, 200 / 50e3, 200 / 100e3]
    assert [each.n.m / AREA for each in run.results[:4]] == pytest.approx(expected)
    assert run.results[4].damage == last(ROD + f"check {MINER}").damage


def test_an_assert_must_hold_at_every_instant():
    assert over(LINE + "r = reactions; assert r.A.F <= 31kN").ok
    assert not over(LINE + "r = reactions; assert r.A.F <= 29kN").ok


def test_a_plugins_theory_and_a_key_take_the_worst_instant():
    theory = KIT[0].read_text("utf-8").partition('name="')[2].partition('"')[0]
    assert last(ROD + f"check {theory} Suc=900MPa", [1, 9, 3], plugins=KIT[:1]).instant.m == 2
    keyed = STEEL + "shaft d=30mm; load T=F; key length=30mm, Sy=300MPa; check keys"
    assert last(keyed, [10, -90, 30], "N*m").instant.m == 2


@pytest.mark.parametrize(
    ("script", "code", "quoted"),
    [
        (LINE + f"<check {MINER}>", "out-of-range", ["rotating=no"]),
        (LINE + "<check goodman Se=100MPa>", "out-of-range", ["rotating=no"]),
        (
            STEEL + f"shaft d=20mm; load M=F*1mm; <check {MINER}, rotating=yes>",
            "out-of-range",
            ["rotating=no"],
        ),
        (ROD + f"<check {MINER}, cycles=10>", "out-of-range", ["cycles", "repeats="]),
        (ROD + "<check all>", "argument", ["all"]),
        (ROD + "<check vonmises n=abs(F)/1kN>", "argument", ["n"]),
        (STEEL + f"<shaft d=20mm + F*1mm/100kN>; load P=F; check {MINER}", "argument", ["d", "miner"]),
        (ROD + "<check goodman Se=100MPa + F/1m^2>", "argument", ["Se", "goodman"]),
        (
            STEEL + f"shaft d=20mm; <force Fy=1kN, x=abs(F)*1mm/1kN>; check {MINER}",
            "argument",
            ["x", "miner"],
        ),
        (STEEL + "shaft d=20mm; cycle Pa=abs(F); <check goodman Se=100MPa>", "out-of-range", ["cycle"]),
        (CASES + ROD.replace("=F", "=k*F") + f"<check {MINER}>", "argument", ["case=a"]),
        (CASES + ROD + "<check goodman Se=1MPa, between=[a, b]>", "argument", ["between"]),
        ('<check bearings Fr=abs(F), model="6208", speed=100rpm, time=1hr>', "argument", ["bearings"]),
        ("x = ? kN; <assert x == abs(F)>; solve", "argument", ["=="]),
    ],
)
def test_refusals(script, code, quoted):
    """The statement that the error points at stands between < and >."""
    before, marked, after = re.split("[<>]", script)
    found = raised(mdsl.MdslError, over, before + marked + after)
    assert_fault(found, code, marked)
    assert quotes(words(found), *quoted)


@pytest.mark.parametrize(
    "options", [["--table", "log.csv"], ["--sweep", "d=1:2:1"], ["--out", "o.csv"], ["-i"]]
)
def test_options_that_cannot_go_with_a_history(cli, log, options):
    done = cli("-c", ROD + "check vonmises", "--history", log(), *options)
    assert done.status == 2
    assert_fault(done.diagnostics.error, "option", None, options[0], "--history")


@pytest.mark.parametrize(
    ("text", "topic", "quoted"),
    [
        ("time [s],F [kN]\n0,1\n1,NaN\n2,3\n", None, [2, "F [kN]", "NaN"]),
        ("time [s],F [kN]\n0,1\n1,\n2,3\n", None, [2, "F [kN]"]),
        ("F [kN]\n1\n2\n\n3\n", "blank-row", [3]),
        ("time [s],F [kN]\n0,1\n", None, ["log.csv"]),
        ("node,step,F [kN]\n1,1,5\n2,1,6\n1,2,7\n2,2,8\n", None, ["node"]),
        ("time [s],F [kN]\n0,1\n1,2\n0,3\n1,4\n", "time-runs-backwards", [3]),
        ("time [s],F [kN]\n" + "".join(f"{t},1\n" for t in [*range(20), 30]), "gap-in-time", [21, "30 s"]),
    ],
)
def test_faulty_logs(cli, log, text, topic, quoted):
    """A fault with a topic is a warning, and the others are errors."""
    done = cli("-c", ROD + f"check {MINER}", "--history", log(text).name)
    if topic:
        assert done.status == 0 and quotes(done.diagnostics.on(topic).message, *quoted)
    else:
        assert done.status == 2
        assert_fault(done.diagnostics.error, "file", None, *quoted)


def test_a_sound_log_has_no_warning(cli, log):
    path = log("t [s],T [N*m]\n\n0,40\n1,-60\n\n")
    assert not cli("-c", STEEL + f"shaft d=20mm; load T=T; check {MINER}", "--history", path).err


def test_a_plugins_command_with_a_verdict_takes_the_worst_instant(tmp_path):
    (tmp_path / "rated.py").write_text(
        "from mdsl.plugin import *\n"
        "def answer(given, context):\n"
        "    return Answer('rated', {'n': 1e5 / abs(si(given['F']))}, required=1.0)\n"
        "@hookimpl\n"
        "def mdsl_commands():\n"
        "    load = Parameter('F', FORCE, 'load')\n"
        "    return [Command(name='rated', help='', role='question', parameters=(load,), answer=answer)]\n"
    )
    result = last("rated F=F", plugins=[tmp_path / "rated.py"])
    assert (result.instant.m, result.n.m) == (2, pytest.approx(100 / 60))


def test_a_whole_model_is_not_a_history(cli):
    model = ROOT / "examples/finite_elements/cantilever.frd"
    done = cli("-c", STEEL + f"check {MINER}", "--history", model, "--table-unit", "MPa")
    assert done.status == 2
    assert_fault(done.diagnostics.error, "file", None, "cantilever.frd", "node")


def test_the_tensor_of_one_node_is_the_stress(log):
    path = log("node,step,sx,sy,sz,txy,tyz,tzx\n7,1,100,0,0,0,0,50\n7,2,-100,0,0,0,0,-50\n")
    result = mdsl.run_history(STEEL + "check goodman Se=200MPa", path, table_unit="MPa").results[0]
    assert result.alternating.m_as("MPa") == pytest.approx((100**2 + 3 * 50**2) ** 0.5)


def test_an_error_names_its_instant(cli, log):
    found = cli("-c", "x = sqrt(F/1kN)", "--history", log()).diagnostics.error
    assert_fault(found, "out-of-range", "sqrt(F/1kN)", 2, "1 s")


def test_json_steps_and_us_units(cli, log):
    script = (
        LINE + f"reactions; principal; print F; assert F < 45kN; check vonmises; check {MINER}, rotating=no"
    )
    options = ["--history", log("s,Load\n0,40\n1,-60\n"), "--column", "F=Load", "--table-unit", "kN"]
    form = strict_json(cli("-c", script, *options, "--json").out)
    assert form["history"]["instants"] == 2 and form["asserts"][0]["ok"] is True
    assert form["variables"]["F"] == {"value": -60000, "unit": "N", "min": -60000, "max": 40000}
    assert form["results"][-1]["fields"]["cycles"]["value"] == 1
    assert "closed by rainflow" in cli("-c", script, *options, "--steps", "--units", "US").out


def test_the_report_has_the_three_charts(cli, log, tmp_path):
    script = (
        "G = F/20; " + LINE.replace("=F", "=G") + f"reactions; assert G < 3kN; check {MINER}, rotating=no"
    )
    assert cli("-c", script, "--history", log(), "--report", "out.html").status == 0
    page = (tmp_path / "out.html").read_text("utf-8")
    assert all(
        each in page for each in ("History at the worst point", "Spectrum and S-N line", "Damage by range")
    )


@pytest.mark.parametrize("check", ["vonmises", MINER])
def test_a_warning_of_buckling_names_the_worst_instant(check):
    run = over(STEEL + f"shaft d=20mm, length=1m; load P=F; check {check}", [10, -20, -100, -60, 120])
    euler = np.pi**2 * 200e3 * (np.pi * 20**4 / 64) / 1000**2
    (found,) = (each for each in run.diagnostics if each.topic == "column-buckles-first")
    assert found.values["n"] == pytest.approx(euler / 100e3, rel=1e-3) and quotes(found.message, 3)


def test_a_column_may_be_in_tension_at_some_instants():
    column = STEEL + "shaft d=40mm, length=1m; load P=F; check buckling ends=pinned"
    assert not topics_of(over(column))
    assert "no-compression" in topics_of(over(column, [10, 20]))


@pytest.mark.parametrize(("first", "status"), [("Cell Type", 2), ("Time", 0)])
def test_the_points_of_a_model_are_no_history_but_one_point_may_move(cli, log, first, status):
    path = log(f"{first},Stress:0,Stress:1,Stress:2,Stress:3,Points:0\n0,10,0,0,0,0\n1,-10,0,0,0,5\n")
    done = cli("-c", STEEL + "check " + MINER, "--history", str(path), "--table-unit", "MPa")
    assert done.status == status
    if status:
        assert_fault(done.diagnostics.error, "file", None, "log.csv", "point")


def test_the_report_says_what_history_was_read(cli, log, tmp_path):
    report = tmp_path / "report.md"
    cli("-c", ROD + "check " + MINER, "--history", str(log()), "--report", str(report))
    front, body = report.read_text(encoding="utf-8").split("Inputs", 1)
    assert "log.csv: a history of 4 instants" in front and "From the history: F" in front
    assert "Loads on the section, at one instant" in body


def test_a_table_of_times_from_comsol_is_a_history(cli, log):
    path = log("% Version,COMSOL 5.3\n% Table,Table 1\n% Time (s),Reaction force (kN)\n0,40\n1,-60\n")
    done = cli("-c", ROD + "check vonmises", "--history", str(path), "--column", "F=Reaction force")
    assert done.status == 0 and "row 2 (1.0 s)" in done.out and f"n = {450 * AREA / 60e3:.4g}" in done.out


def test_the_report_and_the_terminal_count_the_same_requirements(cli, log, tmp_path):
    script = "case a k=1; case b k=2; " + ROD + "check vonmises; assert k*F < 50kN"
    done = cli("-c", script, "--history", str(log()), "--report", str(tmp_path / "report.md"))
    assert "FAIL (1 of 2 requirements" in done.out
    assert "FAIL: 1 of 2 requirements" in (tmp_path / "report.md").read_text(encoding="utf-8")


def test_solve_gives_the_n_of_a_static_check_and_not_its_margin():
    size = over("shaft d=?; load P=F; check vonmises Sy=450MPa, n=2; s = solve round=1mm")["s"]
    assert (size.n.m, size.required.m) == (pytest.approx(450 * np.pi / 4 * 19**2 / 60e3), 2)
