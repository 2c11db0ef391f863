"""Files that CalculiX 2.20 wrote, against Hooke's law. calculix/make_results.py made them."""

import meshio
import numpy as np
import pytest

from mdsl.plugin import ReadError, ResultFile
from mdsl_readers.calculix_dat import READER
from result_samples import CALCULIX, mises, run_on, tensors_read

E, NU = 210e3, 0.3
SHEAR_MODULUS, LAME = E / (2 * (1 + NU)), E * NU / ((1 + NU) * (1 - 2 * NU))
STRETCHES, SHEARS = np.array([5, -2, 1]) * 1e-4, np.array([1, 2, 3]) * 1e-4
IN_CUBE = np.array([*(LAME * STRETCHES.sum() + 2 * SHEAR_MODULUS * STRETCHES), *(SHEAR_MODULUS * SHEARS)])
IN_STRIP = np.array([1000 / (10 * 2), 0, 0, 0, 0, 0])


@pytest.mark.parametrize(
    ("name", "places", "steps"),
    [
        ("cube.frd", 8, [IN_CUBE, -2 * IN_CUBE]),
        ("cube.dat", 8, [IN_CUBE, -2 * IN_CUBE]),
        ("cube20.frd", 20, [IN_CUBE, -2 * IN_CUBE]),
        ("cube20.dat", 8, [IN_CUBE, -2 * IN_CUBE]),
        ("wedge15.frd", 15, [IN_CUBE, -2 * IN_CUBE]),
        ("wedge15.dat", 9, [IN_CUBE, -2 * IN_CUBE]),
        ("strip.frd", 12, [IN_STRIP, 3 * IN_STRIP]),
        ("strip.dat", 16, [IN_STRIP, 3 * IN_STRIP]),
    ],
)
def test_solids_and_shells_in_two_steps(cli, name, places, steps):
    tensors, found = tensors_read(cli, (CALCULIX / name).read_bytes())
    assert tensors == pytest.approx(np.repeat(steps, places, axis=0), rel=1e-4, abs=1e-3)
    assert found["table"]["worst"][0]["label"].endswith(("step 2", "time 2"))
    assert found["said"] == ""


def test_the_mesh_has_n_for_each_step_and_the_least(cli):
    run_on(cli, (CALCULIX / "cube20.frd").read_bytes(), "--out", "cube.vtu")
    grid, stress = meshio.read("cube.vtu"), mises([IN_CUBE])[0]
    expected = {
        "n": 125 / stress,
        "n (step 1)": 250 / stress,
        "n (step 2)": 125 / stress,
        "equivalent [MPa]": 2 * stress,
        "ok": 1,
    }
    for name, value in expected.items():
        assert grid.point_data[name] == pytest.approx(np.full(20, value), rel=1e-4)
    # VTK lists the middles of the bottom's edges, then of the top's, then of the upright ones.
    edges = [(0, 1), (1, 2), (2, 3), (3, 0), (4, 5), (5, 6), (6, 7), (7, 4), (0, 4), (1, 5), (2, 6), (3, 7)]
    (nodes,) = grid.points[grid.cells_dict["hexahedron20"]]
    assert nodes[8:] == pytest.approx(nodes[np.array(edges)].mean(axis=1))


def test_a_cut_file_looks_whole_only_where_it_could_be_a_smaller_job():
    lines = (CALCULIX / "strip.dat").read_bytes().splitlines(keepends=True)

    def looks_whole(count):
        try:
            return not READER.read(ResultFile(CALCULIX, lambda: iter([b"".join(lines[:count])]))).warnings
        except ReadError:
            return False

    # The first element's points are on lines 13 to 20. Elements of 1, 2, 4, 6 and 8 points exist.
    one_element = [13, 14, 16, 18, 20]
    one_step_without_strains, one_step = [28, 29], [47, 48]
    expected = [*one_element, *one_step_without_strains, *one_step, len(lines)]
    assert list(filter(looks_whole, range(1, len(lines) + 1))) == expected
