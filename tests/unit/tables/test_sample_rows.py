"""A warning that compares rows does not depend on where a block ends."""

import numpy as np
import pytest

from expected import quotes
from mdsl import Q
from mdsl.tables.running import job
from mdsl.tables.running.sample_rows import SampleRows

GEAR = """T = 1 Nm; bearing x=0; bearing x=200mm
    gear x=100mm, d=250mm, angle=0, helix=25deg, T=T; torque x=0, T=balance; reactions"""


@pytest.fixture(autouse=True)
def first_block_of_three_rows(monkeypatch):
    monkeypatch.setattr(job, "_FIRST_ROWS", 3)


@pytest.mark.parametrize(
    ("torques", "warnings"),
    [
        ("1 2 3 -4 -5 -6", 1),
        ("0 2 0 0 -5 0", 1),
        ("1 -2 3 -4 5 6", 1),
        ("1 2 3 0 5 6", 0),
        ("-1 -2 -3 -4", 0),
    ],
)
def test_a_gear_that_reverses_between_blocks_needs_its_hand(cli, tmp_path, torques, warnings):
    (tmp_path / "in.csv").write_text("\n".join(["T [N*m]", *torques.split()]))
    done = cli("-c", GEAR, "--table", "in.csv")
    assert done.status == 0 and done.diagnostics.topics.count("reversed-helical-gear") == warnings


def test_the_warning_names_a_row_of_the_whole_sweep(cli):
    done = cli("-c", GEAR, "--sweep", "T=25Nm:-25Nm:10Nm")
    assert quotes(done.diagnostics.on("reversed-helical-gear").message, 4, "T = -5 Nm")


def test_many_blocks_keep_a_small_sample_with_the_extremes_in_one_unit():
    samples = SampleRows()
    samples.add({"T": Q(np.array([1.0, -7.0, 1.0]), "kN*m")}, lambda index: f"first {index}")
    for _ in range(600):
        samples.add({"T": Q(np.array([5.0, 6.0]), "N*m")}, str)
    (sample,) = samples
    torques = sample.values["T"].m_as("N*m")
    assert len(torques) < 1000
    assert torques.min() == -7000 and sample.row_names[torques.argmin()] == "first 1"
