"""`solve` with several requirements, load cases, lists of sizes and the script's own equations."""

import math
import pickle

import numpy as np
import pytest

import mdsl
from expected import Fault, Warned, assert_refused, assert_warned, holds, quotes
from helpers import last, strict_json
from mdsl import Q

BEAM = """material E=200GPa, Sy=300MPa; d = ? mm
shaft d=d; bearing A x=0; bearing B x=600mm; force Fy=-2kN, x=300mm
"""
# M = F L / 4 against Sy / 2, and the slope F L² / (16 E I) against 0.001.
FOR_STRESS = (32 * 300e3 / (math.pi * 150)) ** (1 / 3)
FOR_SLOPE = (64 * 2000 * 600**2 / (16 * 200e3 * 0.001 * math.pi)) ** (1 / 4)
BOTH = BEAM + "check vonmises n=2\ncheck slope limit=0.001rad\n"
CASES = "case run M=200Nm, need=3\ncase start M=500Nm, need=1.1\nshaft d=?; load M=M\n"


def for_bending(moment, n, strength=300):
    return (32e3 * moment * n / (math.pi * strength)) ** (1 / 3)


def solved(script, **overrides):
    return mdsl.run(script, **overrides)["s"]


def table_of(cli, script):
    results = strict_json(cli("-c", script, "--json").out)["results"]
    (table,) = next(each for each in results if each["unknown"])["tables"]
    return [dict(zip(table["columns"], row, strict=True)) for row in table["rows"]]


def test_the_table_gives_each_limit_and_n(cli):
    stress, slope, bound, free = table_of(cli, BOTH + "assert d <= 60mm\nassert d > 0mm\nsolve round=5mm")
    limits = [each["limit"]["value"] for each in (stress, slope, bound)]
    assert limits == pytest.approx([FOR_STRESS, FOR_SLOPE, 60])
    assert stress["n"]["value"] == pytest.approx(2 * (50 / FOR_STRESS) ** 3)
    assert slope["n"]["value"] == pytest.approx((50 / FOR_SLOPE) ** 4)
    assert [each["needs"] for each in (stress, bound, free)] == ["d at least", "d at most", "no limit"]
    assert [each[""] for each in (stress, slope, bound, free)] == ["", "governs", "", ""]


def test_the_fields():
    run = mdsl.run(BOTH + "assert d <= 60mm; s = solve round=5mm")
    result = pickle.loads(pickle.dumps(run["s"]))
    assert (result.exact.m_as("mm"), result.value.m_as("mm")) == pytest.approx((FOR_SLOPE, 50))
    assert result.n.magnitude == pytest.approx((50 / FOR_SLOPE) ** 4)
    assert result.ok and run.ok and not run.diagnostics


def test_its_own_criterion_gives_the_fields_though_another_governs():
    result = solved(BEAM + "check slope limit=0.001rad; s = solve vonmises n=2, round=5mm")
    assert result.equivalent.m_as("MPa") == pytest.approx(32 * 300e3 / (math.pi * 50**3))


def test_the_case_that_governs_is_named(cli):
    (line,) = table_of(cli, CASES + "solve vonmises Sy=300MPa, n=need")
    assert (line["case"], line["limit"]["value"]) == ("run", pytest.approx(for_bending(200, 3)))


def test_each_row_has_the_fields_of_its_own_governing_case():
    script = "M = 1Nm\ncase run\ncase start M=300Nm\nshaft d=?; load M=M; s = solve vonmises Sy=300MPa, n=2"
    result = solved(script, M=Q(np.array([100.0, 700.0]), "N*m"))
    np.testing.assert_allclose(result.exact.m_as("mm"), [for_bending(300, 2), for_bending(700, 2)])
    np.testing.assert_allclose(result.equivalent.m_as("MPa"), 150)


def test_one_requirement_can_push_the_size_into_a_gap_of_another():
    # Sy drops from 430 to 370 MPa above 40 mm.
    result = solved(
        'material "C45 Q&T"; d = ? mm; shaft d=d; load M=1300Nm; check n=2; assert d >= 40.5mm; s = solve'
    )
    assert result.exact.m_as("mm") == pytest.approx(for_bending(1300, 2, 370))


def test_a_narrow_stretch_between_two_limits_is_found():
    result = solved(BEAM + f"check vonmises n=2; assert (d - {FOR_STRESS + 1e-3}mm)*2 <= 0mm; s = solve")
    assert result.exact.m_as("mm") == pytest.approx(FOR_STRESS)


def test_a_conflict_names_the_two():
    script = BEAM + "assert d > 1mm\ncheck vonmises n=2\nassert d <= 20mm\nsolve"
    found = assert_refused(script, Fault("unsolved", "solve", name="d"))
    stress, room = found.values["allowed"].values.values()
    assert quotes(stress.values["statement"], 4) and holds(stress, stretches={"low0": f"{FOR_STRESS} mm"})
    assert quotes(room.values["statement"], 5) and holds(room, stretches={"high0": "20 mm"})


def test_one_that_cannot_be_met_is_named():
    found = assert_refused(BEAM + "check vonmises n=2\nassert d < 0mm\nsolve", Fault("unsolved", "solve"))
    assert quotes(found.values["statement"], "d < 0mm", 4)
    assert not quotes(found.message, "vonmises")


def test_no_stock_size_between_two_limits():
    expected = Fault("unsolved", "solve round=5mm", exact=f"{FOR_SLOPE} mm")
    found = assert_refused(BOTH + "assert d <= 48mm\nsolve round=5mm", expected)
    *_, room = found.values["allowed"].values.values()
    assert holds(room, stretches={"high0": "48 mm"})


@pytest.mark.parametrize(
    ("sizes", "size"), [("[48, 30, 42, 36] mm", 42), ("[45] mm", 45), ("[2in, 1in]", 50.8)]
)
def test_a_list_of_sizes(sizes, size):
    result = last(f"shaft d=?; load T=1kNm; solve tresca Ss=100MPa, round={sizes}")
    assert result.value.m_as("mm") == pytest.approx(size)


@pytest.mark.parametrize(
    ("sizes", "expected"),
    [
        ("[20] mm", Fault("unsolved", "solve ...", exact=f"{(16e6 / (100 * math.pi)) ** (1 / 3)} mm")),
        ("[40, 50]", Fault("dimension", "solve ...", "round", mend=("50]", "50] mm"))),
    ],
)
def test_a_list_that_will_not_do(sizes, expected):
    assert_refused(f"shaft d=?; load T=1kNm; solve tresca Ss=100MPa, round={sizes}", expected)


@pytest.mark.parametrize(
    ("equation", "root"),
    [
        ("x^2 + 30mm*x == 1000mm^2", 20),
        ("x^2 == 2mm^2", math.sqrt(2)),
        ("x^2 + x*1mm - 1mm^2 == 0", (math.sqrt(5) - 1) / 2),
        ("100mm^2/x == 3mm", 100 / 3),
        ("x^2 + 400mm^2 == 40mm*x", 20),
        ("40mm*x == x^2 + 400mm^2", 20),
        ("1mm^2/(x - 7mm) == 0.5mm", 9),
    ],
)
def test_an_equation_with_one_root(equation, root):
    run = mdsl.run(f"x = ? mm; assert {equation}; solve")
    assert run["x"].m_as("mm") == pytest.approx(root, rel=1e-12)
    assert run.ok and not run.diagnostics


def test_the_least_root_that_meets_the_rest_is_taken():
    cubic = "x = ? mm; assert (x - 10mm)*(x - 11mm)*(x - 50mm) == 0; "
    assert mdsl.run(cubic + "solve")["x"].m_as("mm") == pytest.approx(10)
    roots = {f"{end}{index}": f"{x} mm" for index, x in enumerate((10, 11, 50)) for end in ("low", "high")}
    assert_warned(cubic + "solve", Warned("several-roots", roots=roots))
    bounded = mdsl.run(cubic + "assert x > 11mm; solve")
    assert bounded["x"].m_as("mm") == pytest.approx(50) and not bounded.diagnostics


def test_an_equation_in_rows():
    areas = np.linspace(1, 900, 500)
    run = mdsl.run("A = 1mm^2; x = ? mm; assert x^2 == A; solve", A=Q(areas, "mm^2"))
    np.testing.assert_allclose(run["x"].m_as("mm"), np.sqrt(areas), rtol=1e-14)
    assert run.ok


def test_a_sweep_of_an_equation_asks_for_no_common_root(cli):
    done = cli("-c", "x = ? mm; assert x^2 == A; solve", "--sweep", "A=100mm^2:400mm^2:300mm^2")
    assert (done.status, done.err) == (0, "") and "the largest is x = 20 mm" in done.out


@pytest.mark.parametrize(
    ("ending", "expected"),
    [
        (
            "assert x^2 == 2mm^2; solve round=1mm",
            Fault("argument", "solve round=1mm", mend=(" round=1mm", "")),
        ),
        ("assert x^2 == -2mm^2; solve", Fault("unsolved", "solve", name="x", statement=...)),
        ("assert ceil(x, 5mm) == 12mm; solve", Fault("unsolved", "solve", name="x", statement=...)),
        ("assert x == 2mm; assert x >= 3mm; solve", Fault("unsolved", "solve", name="x", allowed=...)),
    ],
)
def test_an_equation_with_no_answer(ending, expected):
    assert_refused(f"x = ? mm; {ending}", expected)


@pytest.mark.parametrize(("sign", "rounded"), [(">", 21), (">=", 20), ("<", 19), ("<=", 20)])
def test_an_inequality_holds_at_the_answer(sign, rounded):
    for rounding, value in (("", 20), ("round=1mm", rounded)):
        run = mdsl.run(f"x = ? mm; assert x^2 {sign} 400mm^2; solve {rounding}")
        assert run.ok and run["x"].m_as("mm") == pytest.approx(value, rel=1e-9)


@pytest.mark.parametrize("sign", [">", ">=", "<", "<="])
@pytest.mark.parametrize(("unit", "power"), [("degC", 1), ("mm", 1), ("in", 3), ("kN", 0.5)])
def test_an_inequality_has_one_limit_wherever_it_lies(sign, unit, power):
    limits = np.append(np.arange(1.0, 60), np.random.default_rng(4).uniform(0.1, 500, 200))
    sides = f"x {sign} most" if power == 1 else f"x^{power} {sign} most^{power}"
    run = mdsl.run(f"most = 1 {unit}; x = ? {unit}; assert {sides}; solve", most=Q(limits, unit))
    assert run.ok and not run.diagnostics
    np.testing.assert_allclose(run["x"].m_as(unit), limits, rtol=1e-7)


def test_a_limit_is_shown_on_its_safe_side_and_a_root_has_none(cli):
    assert "d at least  46.28 mm" in cli("-c", BOTH + "solve round=5mm").out
    assert "x = 1.414 mm\n" in cli("-c", "x = ? mm; assert x^2 == 2mm^2; solve").out
