"""A unit that gets a warning in a script gets it in a table and a sweep too."""

import pytest

from expected import quotes


@pytest.mark.parametrize(
    ("table", "place"),
    [
        ("T\n1 mm\n100nm\n200 nm\n", [2, 3, "T"]),
        ("T\n1 mm\n1 1/2 nm\n2 1/2 nm\n", [2, 3, "T"]),
        ("T [nm]\n100\n200 nm\n", ["T [nm]"]),
        ("T\nnm\n100\n", ["T [nm]"]),
    ],
)
def test_in_a_table_it_is_given_once_with_its_place(cli, tmp_path, table, place):
    (tmp_path / "in.csv").write_text(table)
    done = cli("-c", "y = 2*T", "--table", "in.csv")
    assert quotes(done.diagnostics.on("nanometre").message, "in.csv", *place)


def test_in_a_sweep_it_is_given_once(cli):
    assert cli("-c", "y = 2*T", "--sweep", "T=100nm:300nm:100nm").diagnostics.topics == ["nanometre"]


@pytest.mark.parametrize("table", ["T\n100 Nm\n", "T [1/mm]\n100\n", "T [nanometre]\n100\n", "T\n5 %\n"])
def test_other_units_get_none(cli, tmp_path, table):
    (tmp_path / "in.csv").write_text(table)
    done = cli("-c", "y = 2*T", "--table", "in.csv")
    assert (done.status, done.err) == (0, "")
