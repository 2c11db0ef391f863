"""`use`: one script in another."""

import pytest

from expected import assert_fault
from mdsl import limits
from mdsl.errors import Diagnostic, Source
from mdsl.language import tree
from mdsl.language.parser import parse, resolve
from mdsl.language.used_files import with_place_of_use, with_used_files


def spliced(text, folder, already_used=()):
    return resolve(with_used_files(parse(Source("main", text)), folder, already_used))


def test_each_file_runs_once_and_paths_start_from_it(tmp_path):
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib/a.mds").write_text('use "b.mds"\na = 1')
    (tmp_path / "lib/b.mds").write_text("K = 2")
    script = spliced('use "lib/a.mds"\nuse "lib/../lib/b.mds"\nc = 2 MPa*K', tmp_path)
    assert list(map(tree.variable_set, script.statements)) == ["K", "a", "c"]
    assert list(tree.variables_read(script.statements[-1])) == ["K"]
    assert [each.text for each in script.used] == ['use "b.mds"\na = 1', "K = 2"]
    assert not spliced('use "lib/b.mds"', tmp_path, script.used).statements
    found = with_place_of_use(Diagnostic("error", "", span=script.statements[0].span), [script])
    assert [span.text for _, span in found.related] == ['use "b.mds"', 'use "lib/a.mds"']


@pytest.mark.parametrize(
    ("text", "code", "marked", "quoted"),
    [
        ('use "loop.mds"', "file", 'use "./loop.mds"', "loop.mds"),
        ('use "none.mds"', "file", 'use "none.mds"', "none.mds"),
        ('use "loads.csv"', "file", 'use "loads.csv"', ".mds"),
        ('use "folder.mds"', "file", 'use "folder.mds"', "folder.mds"),
        ("use company", "syntax", "use company", "use"),
        ('use "0.mds"', "limit", f'use "{limits.USE_DEPTH}.mds"', limits.USE_DEPTH),
    ],
)
def test_a_use_that_fails_is_broken(tmp_path, text, code, marked, quoted):
    (tmp_path / "loop.mds").write_text('use "./loop.mds"')
    (tmp_path / "loads.csv").write_text("a = 1")
    (tmp_path / "folder.mds").mkdir()
    for number in range(limits.USE_DEPTH + 1):
        (tmp_path / f"{number}.mds").write_text(f'use "{number + 1}.mds"')
    (statement,) = spliced(text, tmp_path).statements
    assert_fault(statement.diagnostic, code, marked, quoted)


def test_no_file_is_read_without_a_folder(tmp_path):
    (tmp_path / "a.mds").write_text("a = 1")
    (statement,) = spliced(f'use "{tmp_path / "a.mds"}"', None).statements
    assert_fault(statement.diagnostic, "file", statement.span.text)
    assert "folder=" in statement.diagnostic.help
