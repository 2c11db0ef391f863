"""The scripts that the editor has open. Each edit is linted at once, and run when the typing pauses."""

import asyncio
import os

from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from mdsl.interfaces.lsp.background import Background
from mdsl.interfaces.lsp.diagnostics import published
from mdsl.interfaces.lsp.document import Document, source_and_folder
from mdsl.interfaces.lsp.evaluation import Evaluation, Job
from mdsl.plugin_system.catalog import Catalog
from mdsl.units.kinds import System

# Edits that have queued up behind a lint are all read in this time, so only the last of them is linted.
_GATHERING_SECONDS = 0.003
_TYPING_PAUSE_SECONDS = 0.2
# Many editors watch no files, and the rest only those of the project's folder.
_DISK_CHECK_SECONDS = 1.0


class OpenScripts:
    def __init__(
        self, server: LanguageServer, catalog: Catalog, background: Background, units: System | None
    ):
        self._server, self._catalog, self._background, self._units = server, catalog, background, units
        self._documents: dict[str, Document] = {}
        self._tasks: dict[str, asyncio.Task[None]] = {}
        self.last_runs: dict[str, Evaluation] = {}

    @property
    def can_refresh_hints(self) -> bool:
        workspace = self._server.client_capabilities.workspace
        return bool(workspace and workspace.inlay_hint and workspace.inlay_hint.refresh_support)

    def edited(self, uri: str) -> None:
        self._forget(uri)
        self._tasks[uri] = asyncio.create_task(self._check(uri))

    def file_changed(self, uri: str) -> None:
        """Check again the scripts that use this file."""
        for user in [each.uri for each in self._documents.values() if each.uri != uri and each.may_use(uri)]:
            self._used_file_changed(user)

    def _used_file_changed(self, uri: str) -> None:
        """The script's own text is the same, so the editor would keep its hints until the run has ended."""
        had_hints = self._documents[uri].evaluation is not None
        self.edited(uri)
        if had_hints:
            self._refresh_hints()

    def _refresh_hints(self) -> None:
        if self.can_refresh_hints:
            self._server.workspace_inlay_hint_refresh(None)

    def closed(self, uri: str) -> None:
        self._forget(uri)
        self.last_runs.pop(uri, None)
        self._server.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, []))

    def linted(self, uri: str) -> Document | None:
        """The script as it now stands, or None if it is not open."""
        if uri in self._documents and self._documents[uri].is_outdated():
            self._used_file_changed(uri)
        if uri in self._tasks and uri not in self._documents:
            workspace = self._server.workspace
            text = workspace.get_text_document(uri)
            # A view of another kind, such as an old version from git, may have the path of a real file.
            open_texts = {
                os.path.realpath(path): each.source
                for each in workspace.text_documents.values()
                if (path := to_fs_path(each.uri))
            }
            job = Job(*source_and_folder(uri, text.source), self._units, open_texts)
            encoding = types.PositionEncodingKind(workspace.position_encoding).value
            self._documents[uri] = Document(uri, text.version, job, self._catalog, encoding)
            self._watch_disk(self._documents[uri])
        return self._documents.get(uri)

    def _watch_disk(self, document: Document) -> None:
        """Look again every so often, until an edit or a closing has replaced this version."""

        def look() -> None:
            if self._documents.get(document.uri) is not document:
                return
            if document.is_outdated():
                self._used_file_changed(document.uri)
            else:
                self._watch_disk(document)

        if document.reads_the_disk:
            asyncio.get_running_loop().call_later(_DISK_CHECK_SECONDS, look)

    async def evaluated(self, uri: str, most_seconds: float | None) -> Document | None:
        """The same, once its run has ended, an edit has replaced it, or the time is up."""
        document = self.linted(uri)
        if document is not None:
            await asyncio.wait([self._tasks[uri]], timeout=most_seconds)
        return document

    def _forget(self, uri: str) -> None:
        self._documents.pop(uri, None)
        if task := self._tasks.pop(uri, None):
            task.cancel()

    async def _check(self, uri: str) -> None:
        await asyncio.sleep(_GATHERING_SECONDS)
        document = self.linted(uri)
        assert document is not None
        self._publish(document)
        await asyncio.sleep(_TYPING_PAUSE_SECONDS)
        document.evaluation = self.last_runs[uri] = await self._background.evaluate(document.job)
        self._publish(document)
        self._refresh_hints()

    def _publish(self, document: Document) -> None:
        found = types.PublishDiagnosticsParams(document.uri, published(document), document.version)
        self._server.text_document_publish_diagnostics(found)
