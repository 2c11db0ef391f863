"""One version of an open script, read and linted. An edit makes a new one."""

import os
from collections.abc import Iterator
from pathlib import Path

from lsprotocol import types
from pygls.uris import to_fs_path

from mdsl.errors import Source, Span, diagnosis
from mdsl.interfaces.lsp.evaluation import Evaluation, Job
from mdsl.interfaces.lsp.positions import Positions
from mdsl.interpreter.dry_run import lint_script
from mdsl.interpreter.session import Session
from mdsl.language import tree
from mdsl.plugin_system.catalog import Catalog


class Document:
    """`evaluation` is None until the background run of this version has ended."""

    def __init__(self, uri: str, version: int | None, job: Job, catalog: Catalog, encoding: str):
        self.uri, self.version, self.job, self.catalog = uri, version, job, catalog
        self.text, self._encoding = job.source.text, encoding
        self.positions = Positions(self.text, encoding)
        self.evaluation: Evaluation | None = None
        self.script = tree.Script(job.source, (), ())
        self._stamps: dict[Path, object] = {}
        session = Session(catalog, job.units)
        try:
            self.script = job.parsed(self._note_stamp)
            self.linted = lint_script(session, self.script, quick=True)
        except Exception as error:
            self.linted = [diagnosis(error)]

    def _note_stamp(self, path: Path) -> None:
        self._stamps[path] = _stamp(path)

    @property
    def reads_the_disk(self) -> bool:
        return bool(self._stamps)

    def is_outdated(self) -> bool:
        """Whether a file that it uses has changed on the disk since it was read."""
        return any(_stamp(path) != stamp for path, stamp in self._stamps.items())

    def owns(self, span: Span) -> bool:
        """Whether a span is in this script, and not in a file that it uses."""
        return span.source.name == self.job.source.name

    def may_use(self, uri: str) -> bool:
        """Whether a change to that file bears on this script. A `use` that failed might now succeed."""
        if any(isinstance(each, tree.Broken) and each.command == "use" for each in self.script.statements):
            return True
        path = to_fs_path(uri)
        used = (os.path.realpath(each.name) for each in self.script.used)
        return path is not None and os.path.realpath(path) in used

    def own_span(self, span: Span) -> Span | None:
        """The span itself, or for one in a used file, the `use` line of this script that led to it."""
        used_at = dict(zip(self.script.used, self.script.used_at, strict=True))
        while not self.owns(span):
            if span.source not in used_at:
                return None
            span = used_at[span.source]
        return span

    def location(self, span: Span) -> types.Location:
        if self.owns(span):
            return types.Location(self.uri, self.positions.range_of(span))
        positions = Positions(span.source.text, self._encoding)
        return types.Location(Path(os.path.abspath(span.source.name)).as_uri(), positions.range_of(span))

    def statement_at(self, offset: int) -> tree.Statement | None:
        own = (each for each in self.script.statements if self.owns(each.span))
        return next((each for each in own if each.span.start <= offset <= each.span.end), None)

    def statements_before(self, offset: int) -> Iterator[tree.Statement]:
        """Those that end before the offset, with the statements of the files that they use."""
        for statement in self.script.statements:
            span = self.own_span(statement.span)
            if span is None or span.end >= offset:
                return
            yield statement

    def names_before(self, offset: int) -> dict[str, bool]:
        """Each name that is set before the offset, and whether it is a function."""
        return {
            name: isinstance(each, tree.Assignment) and isinstance(each.value, tree.Definition)
            for each in self.statements_before(offset)
            for name in tree.variables_set(each)
        }


def _stamp(path: Path) -> tuple[int, int, int] | None:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns


def source_and_folder(uri: str, text: str) -> tuple[Source, Path | None]:
    """A script that was never saved has no folder, and so can use no file."""
    path = to_fs_path(uri)
    return (Source(path, text), Path(path).parent) if path else (Source(uri, text), None)
