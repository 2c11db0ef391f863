"""Each way of running a script finds its used files, and none writes over them."""

import io

import pytest

import mdsl
from expected import assert_fault
from helpers import fault

COMPANY = "# House rules\r\nneed = 2\r\ntwice = 2*need\r\n"


@pytest.fixture(autouse=True)
def job(tmp_path):
    (tmp_path / "job").mkdir()
    (tmp_path / "saved").mkdir()
    (tmp_path / "job/company.mds").write_bytes(COMPANY.encode())
    (tmp_path / "job/shaft.mds").write_bytes(b'use "company.mds"\r\nprint twice\r\n')
    return tmp_path / "job"


@pytest.fixture
def piped(cli, monkeypatch):
    def run(text, *arguments):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
        return cli(*arguments)

    return run


def test_paths_start_at_the_script_or_the_current_folder(cli, piped):
    typed = 'use "job/company.mds"; print twice'
    for done in (cli("job/shaft.mds"), cli("-c", typed), piped(typed, "-"), piped(typed)):
        assert done.out == "4\n", done.err
    assert cli("lint", "job/shaft.mds").status == 0


def test_python_reads_no_file_without_a_folder(job):
    assert mdsl.run_file(job / "shaft.mds")["twice"].m == 4
    assert mdsl.run('use "company.mds"', folder=job)["twice"].m == 4
    use = f'use "{job.as_posix()}/company.mds"'
    assert fault(use) == ("file", use)
    assert mdsl.run(use, folder=job).ok


def test_a_variable_called_folder_can_still_be_set():
    assert mdsl.run("x = 2*folder", folder=3)["x"].m == 6


def test_a_table_feeds_a_variable_of_a_used_file(cli, tmp_path):
    (tmp_path / "in.csv").write_text("need\n5\n")
    assert cli("job/shaft.mds", "--table", "in.csv").out.endswith("\n10\n")


def test_the_report_has_each_used_file(cli, tmp_path):
    cli("job/shaft.mds", "--report", "r.md")
    text = (tmp_path / "r.md").read_bytes().decode()
    assert "### Used file company.mds\n\n```text\n# House rules\nneed = 2\n" in text
    assert "From company.mds:\n\nHouse rules" in text


def test_no_output_replaces_a_used_file(cli, piped, job):
    (job / "link.md").symlink_to(job / "company.mds")
    done = cli("job/shaft.mds", "--report", "job/link.md")
    assert_fault(done.diagnostics.error, "file", None, "job/link.md")
    done = piped(":load job/shaft.mds\n:save job/company.mds")
    assert_fault(done.diagnostics.error, "file", None, "job/company.mds")
    assert (job / "company.mds").read_bytes() == COMPANY.encode()


def test_a_saved_session_still_finds_its_files(cli, piped, tmp_path):
    piped(':load job/shaft.mds\nuse "job/company.mds"\n:save saved/s.mds')
    used = b'use "../job/company.mds"\n'
    assert (tmp_path / "saved/s.mds").read_bytes() == used + b"print twice\n" + used
    assert cli("saved/s.mds").out == "4\n"


def test_a_saved_session_keeps_a_value_that_was_set_in_a_used_file(cli, piped):
    piped('use "job/company.mds"; print need\n:save saved/s.mds', "-i", "job/shaft.mds", "--set", "need=5")
    assert cli("saved/s.mds").out == "10\n5\n"
