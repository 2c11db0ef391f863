"""Files that can be read, but in which a stress, a row or a unit could be lost."""

import re

import pytest

from expected import assert_fault, quotes
from result_samples import abaqus, ansys, comsol, run_on

SIX = "node,SXX,SYY,SZZ,SXY,SYZ,SZX\n"
TORQUE = "shaft d=20mm; load T=T; a = check vonmises Sy=250MPa"


def numbered(name, count):
    return ",".join(f"{name}:{index}" for index in range(count))


def lowest_n(found):
    return found["table"]["worst"][0]["n"]["a.n"]


@pytest.mark.parametrize(
    ("content", "quoted"),
    [
        ("node,SXX,SYY,SXY,S_hoop\n1,100,0,0,900\n", ["sz", "tyz", "tzx", "S_hoop"]),
        ("node,SX,SY,SXY,Tau yz top\n1,100,0,0,900\n", ["Tau", "yz", "top"]),
        (SIX.strip() + ",SXX.1\n1,1,0,0,0,0,0,900\n", ["SXX.1"]),
        (f"{numbered('Stress', 4)},{numbered('Cauchy', 4)}\n1,0,0,0,900,0,0,0\n", ["Cauchy:0"]),
        ("Node,S.S11,S.S22,S.S12,S.Max. Principal\n1,100,0,0,900\n", ["S.Max. Principal"]),
        (numbered("Stress", 4) + "\n100,140,140,100\n", ["Stress"]),
        (numbered("Stress", 9) + "\n100,0,0,500,0,0,0,0,0\n", ["Stress"]),
    ],
)
def test_a_stress_that_may_be_left_out_is_named(cli, printed, content, quoted):
    run_on(cli, content)
    assert quotes(printed.on("doubtful-tensor").message, *quoted)


@pytest.mark.parametrize(
    "content",
    [
        "node,x,y,SXX,SYY,SXY,UX,EXX,temperature\n1,0,0,100,0,0,1,2,3\n",
        "Node,S.S11,S.S22,S.S12,S.Max. Principal,S.Min. Principal\n1,100,100,50,150,0\n",
        f"{numbered('Stress', 4)},{numbered('Strain', 4)},{numbered('PrincipalStress', 3)}\n"
        + "9,0," * 5
        + "1\n",
        numbered("Stress", 4) + "\n100,140,130,100\n",
        numbered("Stress", 9) + "\n100,5,6,5,0,7,6,7,0\n",
    ],
)
def test_other_results_beside_a_stress_need_no_warning(cli, content):
    assert run_on(cli, content)["said"] == ""


@pytest.mark.parametrize("shears", ["S21,S32,S31", "S12,tau_23,tau_13", "S12,SZY,SZX"])
def test_a_shear_is_known_by_either_order_of_its_axes(cli, shears):
    found = run_on(cli, f"node,S11,S22,S33,{shears}\n1,0,0,0,20,30,60\n")
    assert (lowest_n(found), found["said"]) == (pytest.approx(250 / 70 / 3**0.5), "")


def test_a_footer_is_no_node(cli, printed):
    found = run_on(
        cli, SIX + "1,100,0,0,0,0,0\n2,200,0,0,0,0,0\nTotal,300,0,0,0,0,0\nMinimum,100,0,0,0,0,0\n"
    )
    assert (found["table"]["rows"], lowest_n(found)) == (2, pytest.approx(1.25))
    assert quotes(printed.on("footer").message, "Total", "Minimum")


def test_a_named_place_is_no_footer(cli):
    assert lowest_n(run_on(cli, SIX + "root,100,0,0,0,0,0\nmax,500,0,0,0,0,0\n")) == pytest.approx(0.5)


def test_a_chosen_column_does_not_stay_another_component(cli, printed):
    found = run_on(cli, SIX + "1,500,0,0,0,0,0\n", "--column", "sx=SYY")
    assert found["status"] == 2
    assert_fault(printed.error, "file", None, "SYY", "sx", "sy")


def test_one_column_may_feed_two_variables(cli):
    script = "stress sx=p, sy=-q; a = check tresca Sy=250MPa"
    found = run_on(cli, "id,S\n1,100\n", "--column", "p=S", "--column", "q=S", script=script)
    assert lowest_n(found) == pytest.approx(1.25)


def test_results_that_give_only_a_coordinate_are_not_checked(cli, printed):
    script = "shaft d=50mm; load T=10Nm; check vonmises Sy=250MPa; assert x < 1000*x + 1m"
    run_on(cli, comsol(), script=script, unit=None)
    assert quotes(printed.on("stresses-unchecked").message, "x")


@pytest.mark.parametrize(
    ("heading", "hint"),
    [
        ("Torque in kNm", "kNm"),
        ("T [kNm] (ch 1)", "kNm"),
        ("T (kN m peak)", "kN*m"),
        ("T (10^3 Nm)", "10^3"),
        ("Torque in Nm", None),
        ("Torque (Channel 1)", None),
    ],
)
def test_a_heading_that_tells_of_another_unit(cli, printed, heading, hint):
    run_on(cli, f"id,{heading}\n1,0.9\n", "--column", f"T={heading}", script=TORQUE, unit="Nm")
    assert [each.topic for each in printed] == (["table-unit"] if hint else [])
    if hint:
        # The heading is quoted too, and may hold the hint.
        assert printed[0].message.count(hint) == heading.count(hint) + 1


@pytest.mark.parametrize("separator", ", ")
@pytest.mark.parametrize(
    ("last", "is_cut"), [("9.0", True), ("9.0E+0", True), ("9.0E+01", False), ("9.0\n", False)]
)
def test_a_table_that_is_cut_within_its_last_number(cli, printed, separator, last, is_cut):
    content = f"id,T[Nm]\n1,1.0E+01\n2,2.0E+01\n3,{last}".replace(",", separator)
    run_on(cli, content, script=TORQUE, unit=None)
    assert [each.topic for each in printed] == ["cut-short"] * is_cut


@pytest.mark.parametrize(
    ("listing", "opening", "header"), [(ansys(), "NODE", "SXZ"), (abaqus(), "***", "Frame")]
)
def test_a_listing_that_is_cut_before_the_rows_of_a_later_step(cli, printed, listing, opening, header):
    start = listing[: listing.index("\n", listing.index(header)) + 1]
    assert run_on(cli, listing + start)["status"] == 2
    line = (listing + start[: start.index(opening)]).count("\n") + 1
    assert_fault(printed.error, "file", None, "results", line)


@pytest.mark.parametrize(("listing", "footer"), [(ansys(), " NODE  {}\n"), (abaqus(), "   At Node  {}\n")])
def test_a_footer_shows_a_missing_row(cli, printed, listing, footer):
    assert run_on(cli, listing + footer.format(13))["said"] == ""
    run_on(cli, listing + footer.format(77))
    assert quotes(printed.on("from-reader").message, 77)


def test_a_row_of_stars_and_nan_is_not_passed_over(cli):
    assert run_on(cli, re.sub(r"(?m)^ +13\b.*", " *******" + " NaN" * 6, ansys(), count=1))["status"] == 2


def block(name, letter, elements):
    columns = ",".join(letter + each for each in ("xx", "yy", "zz", "xy", "xz", "yz"))
    rows = "".join(f"{each:10}   1" + "  1.000000E+00" * 6 + "\n" for each in range(1, elements + 1))
    return f"\n {name} (elem, integ.pnt.,{columns}) for set E and time  0.1000000E+01\n\n{rows}"


@pytest.mark.parametrize(
    ("content", "kind", "counts"),
    [
        (block("stresses", "s", 3) + "\n    S T E P       2\n", ("warning", "caution", "from-reader"), []),
        (block("stresses", "s", 3) + block("strains", "e", 2), ("warning", "caution", "from-reader"), []),
        (block("strains", "e", 3) + block("stresses", "s", 2), ("error", "file", ""), [2, 3]),
    ],
)
def test_a_dat_file_that_is_cut_between_steps_or_elements(cli, printed, content, kind, counts):
    run_on(cli, content)
    (found,) = printed
    # What is cut starts on line 8, after the first block and a blank line.
    assert (found.severity, found.code, found.topic) == kind and quotes(found.message, 8, *counts)
