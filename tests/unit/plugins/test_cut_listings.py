"""Listings with no end mark that are cut between rows, and whole ones that might be taken for them."""

import pytest

from expected import assert_reported
from result_samples import CHECK, abaqus, ansys, run_on

ONES = "  1.000000E+00" * 6
AXES = ("xx", "yy", "zz", "xy", "xz", "yz")


def dat(sizes, time=1, name="E", result="stresses"):
    """`sizes` has the number of integration points of each element; 0 leaves that element out."""
    columns = ",".join(("s" if result == "stresses" else "e") + each for each in AXES)
    rows = (f"{each:10}{point + 1:4}{ONES}\n" for each, size in enumerate(sizes, 1) for point in range(size))
    return f"\n {result} (elem, integ.pnt.,{columns}) for set {name} and time  {time:.7E}\n\n{''.join(rows)}"


def moves(nodes, time=1):
    rows = "".join(f"{each + 1:10}{ONES[:42]}\n" for each in range(nodes))
    return f"\n displacements (vx,vy,vz) for set N and time  {time:.7E}\n\n{rows}"


def csv(sizes, frame=1, part="ARM-1", variable="S"):
    names = ", ".join(f"{variable}-{variable}{each}" for each in (11, 22, 33, 12, 13, 23))
    rows = (
        f"arm.odb,Pull,Increment {frame}: Step Time = 1.0,{part}, {each}, {point + 1}{', 1.' * 6}\n"
        for each, size in enumerate(sizes, 1)
        for point in range(size)
    )
    return f"ODB Name,Step,Frame,Part Instance Name, Element Label, IntPt, {names}\n{''.join(rows)}"


def presol(sizes, step=1):
    text = f"  ***** POST1 ELEMENT NODAL STRESS LISTING *****\n  LOAD STEP=  {step}  SUBSTEP=  1\n"
    for each, size in enumerate(sizes, 1):
        text += f"\n  ELEMENT=  {each}  SOLID185\n    NODE    SX SY SZ SXY SYZ SXZ\n"
        text += "".join(f"{node + 1:8}{ONES}\n" for node in range(size))
    return text


def displacements(step):
    return ansys([[1, 2, 3]] * 3, step, "UX UY UZ", "NODAL DEGREE OF FREEDOM")


# Each file, the code of what is said of it, and the lines, elements, steps and counts that this names.
CUT = {
    "no element has 3 points": (dat([3]), "caution", [1, 3]),
    "half a brick after a wedge": (dat([2, 8, 4]), "caution", [3, 4]),
    "a title with no rows": (dat([8]) + moves(0), "caution", [13]),
    "a set is missing": (dat([8]) + dat([4], name="F") + dat([8], 2), "caution", [20, "stresses", "F"]),
    "strains are missing": (
        dat([8]) + dat([8], result="strains") + dat([8], 2),
        "caution",
        [24, "strains", "E"],
    ),
    "a step of displacements": (moves(3) + dat([8]) + moves(3, 2), "caution", [19]),
    "two steps at one time": (moves(3) + dat([8]) + moves(3), "caution", [19]),
    "csv, in a later frame": (csv([4, 4]) + csv([4], 2), "caution", [4, 8]),
    "csv, in an element": (csv([4, 3]), "caution", [2, 3]),
    "csv, after a header": (csv([4]) + csv([], 2), "file", [6]),
    "csv, before the stresses": (csv([4]) + csv([4], 2, variable="E"), "caution", ["Pull", 2]),
    "presol, in a later step": (presol([8, 8]) + presol([8], 2), "caution", [8, 16]),
    "presol, in an element": (presol([8, 5]), "caution", [2, 5]),
    "presol, after an element's title": (presol([8]) + "  ELEMENT=  2  SOLID185\n", "file", [14]),
    "prnsol, before the stresses": (ansys() + displacements(2), "caution", [2]),
    "report, between parts": (abaqus() + abaqus(part="PIN-1") + abaqus(frame=2), "caution", [3, 6]),
    "report, before the stresses": (abaqus() + abaqus([("U.U1", [1, 2, 3])], 2), "caution", ["Pull", 2]),
}
WHOLE = {
    "mixed elements": dat([8, 2, 8, 2]),
    "a larger element last": dat([4, 27]),
    "three layers": dat([18]) + dat([24], name="F"),
    "one wedge last in each step": dat([8, 2]) + dat([8, 2], 2),
    "an element is removed": dat([8, 8, 8]) + dat([8, 0, 8], 2),
    "another set in the next step": dat([8]) + dat([4], name="F") + dat([4], 2, "F"),
    "more results in the next step": dat([8]) + dat([8], 2) + moves(3, 2),
    "csv": csv([4, 1]) + csv([4, 1], 2) + csv([4, 1], 2, variable="E"),
    "csv of other elements": csv([4, 4]) + csv([0, 4], 2),
    "presol": presol([8, 4, 4]) + presol([8, 4, 4], 2),
    "prnsol": ansys() + ansys(step=2) + displacements(2),
    "report": abaqus() + abaqus(frame=2) + abaqus([("U.U1", [1, 2, 3])], 2),
}


@pytest.mark.parametrize("name", CUT)
def test_a_cut_that_the_file_reveals(cli, name):
    content, code, quoted = CUT[name]
    assert_reported(run_on(cli, content), code, *quoted)


@pytest.mark.parametrize("name", WHOLE)
def test_a_whole_file_has_no_warning(cli, name):
    found = run_on(cli, WHOLE[name])
    assert (found["status"], found["said"]) == (0, "")


@pytest.mark.parametrize(
    ("content", "line", "places"),
    [
        (dat([8, 8]), "2 elements\n", {"elements": [2]}),
        (dat([8]) + dat([8], 2), "1 element in each step", {"elements": [1, 1]}),
        (
            WHOLE["an element is removed"],
            "2 to 3 elements in a step, and 2 in the last",
            {"elements": [3, 2]},
        ),
        (csv([4, 4]) + csv([4], part="PIN-1"), "3 elements\n", {"elements": [3]}),
        (ansys(), "3 nodes\n", {"nodes": [3]}),
    ],
)
def test_the_run_counts_the_elements_or_nodes(cli, content, line, places):
    assert run_on(cli, content)["table"]["read"]["places"] == places
    assert f"The rows cover {line}" in cli("-c", CHECK, "--table", "results", "--table-unit", "MPa").out
