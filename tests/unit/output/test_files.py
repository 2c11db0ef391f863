"""A file is written whole or not at all, and a failure is called what it is."""

import errno
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from expected import assert_fault, quotes
from helpers import ONE_LINER
from mdsl.errors import diagnosis

resource = pytest.importorskip("resource")

SCRIPT = "shaft d=d; load T=1kNm; check vonmises Sy=300MPa"
OUTPUTS = [("--out", "o.csv"), ("--out", "o.xlsx"), ("--out", "o.parquet"), ("--report", "o.md")]


def folder(path):
    return {each.name: each.read_text() for each in Path(path).iterdir()}


@pytest.mark.parametrize(("flag", "name"), [*OUTPUTS, ("--report", "o.html")])
def test_a_write_protected_file_is_kept(cli, flag, name):
    Path(name).write_text("signed off")
    Path(name).chmod(0o444)
    done = cli("-c", SCRIPT, "--sweep", "d=40mm:50mm:5mm", flag, name)
    assert done.status == 2
    assert_fault(done.diagnostics.error, "file", None, name)
    assert folder(".") == {name: "signed off"}
    Path(name).chmod(0o644)
    assert cli("-c", SCRIPT, "--sweep", "d=40mm:50mm:5mm", flag, name).status == 0


@pytest.mark.slow
@pytest.mark.parametrize(("flag", "name"), OUTPUTS)
def test_running_out_of_room_is_no_fault_of_ours(tmp_path, flag, name):
    """A limit on the size of files fails a write part of the way through, as a full disk does."""
    (tmp_path / name).write_text("earlier")
    done = subprocess.run(
        [sys.executable, "-B", "-m", "mdsl", "-c", SCRIPT, "--sweep", "d=40mm:50mm:0.01mm", flag, name],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)),
    )
    (line,) = done.stderr.splitlines()
    assert done.returncode == 2 and quotes(line, name, os.strerror(errno.EFBIG))
    assert folder(tmp_path) == {name: "earlier"}


def test_a_disk_that_turns_out_full_at_the_end(cli, monkeypatch):
    full = OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    def fail(_):
        raise full

    monkeypatch.setattr(os, "fsync", fail)
    done = cli("-c", ONE_LINER, "--report", "r.md")
    assert (done.status, folder(".")) == (2, {})
    for found in (done.diagnostics.error, diagnosis(full)):
        assert_fault(found, "file", None, *full.strerror.split())


@pytest.mark.slow
@pytest.mark.parametrize(("stop", "name"), [("SIGTERM", "o.parquet"), ("SIGHUP", "o.csv")])
def test_a_signal_leaves_no_draft(tmp_path, stop, name):
    (tmp_path / name).write_text("earlier")
    number = getattr(signal, stop)
    with subprocess.Popen(
        [sys.executable, "-m", "mdsl", "-c", SCRIPT, "--sweep", "d=40mm:50mm:0.000002mm", "--out", name],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
    ) as process:
        while process.poll() is None and not list(tmp_path.glob(".*.part")):
            time.sleep(0.01)
        process.send_signal(number)
        assert (process.stderr.read(), process.wait()) == (b"", -number)
    assert folder(tmp_path) == {name: "earlier"}
