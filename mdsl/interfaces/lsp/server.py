"""The protocol's requests and notifications."""

import sys
from typing import TextIO

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from mdsl import __version__
from mdsl.interfaces.lsp import annotations, typing_help
from mdsl.interfaces.lsp.background import Background
from mdsl.interfaces.lsp.diagnostics import quick_fixes
from mdsl.interfaces.lsp.hover import hover
from mdsl.interfaces.lsp.names import definitions
from mdsl.interfaces.lsp.open_scripts import OpenScripts
from mdsl.plugin_system.catalog import Catalog
from mdsl.units.kinds import System

# How long a request waits for values. After that, hints of an older text are cleared and not left standing.
_PATIENCE_SECONDS = 1.0


def serve(catalog: Catalog, plugin_files: list[str], units: System | None, stdout: TextIO) -> int:
    """Returns 0 if the editor shut the server down before it left, and 1 if not, as the protocol asks."""
    server = LanguageServer("mdsl", __version__, text_document_sync_kind=types.TextDocumentSyncKind.Full)
    background = Background(plugin_files)
    scripts = OpenScripts(server, catalog, background, units)
    _follow_changes(server, scripts)
    _answer_from_the_text(server, scripts)
    _answer_from_the_run(server, scripts)
    status = 1

    @server.feature(types.SHUTDOWN)
    def shutdown(_: None) -> None:
        nonlocal status
        status = 0

    # pygls closes the stream that it is given, and the command line still needs its own.
    with open(stdout.fileno(), "wb", closefd=False) as answers:
        server.start_io(sys.stdin.buffer, answers)
    return status


def _follow_changes(server: LanguageServer, scripts: OpenScripts) -> None:
    @server.feature(types.INITIALIZED)
    def watch_files(_: types.InitializedParams) -> None:
        workspace = server.client_capabilities.workspace
        watching = workspace.did_change_watched_files if workspace else None
        if watching and watching.dynamic_registration:
            files = types.DidChangeWatchedFilesRegistrationOptions([types.FileSystemWatcher("**/*.mds")])
            wanted = types.Registration("scripts", types.WORKSPACE_DID_CHANGE_WATCHED_FILES, files)
            server.client_register_capability(types.RegistrationParams([wanted]))

    @server.feature(types.TEXT_DOCUMENT_DID_OPEN)
    @server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
    def edited(params: types.DidOpenTextDocumentParams | types.DidChangeTextDocumentParams) -> None:
        scripts.edited(params.text_document.uri)
        scripts.file_changed(params.text_document.uri)

    @server.feature(types.TEXT_DOCUMENT_DID_SAVE)
    def saved(params: types.DidSaveTextDocumentParams) -> None:
        scripts.file_changed(params.text_document.uri)

    @server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
    def files_changed(params: types.DidChangeWatchedFilesParams) -> None:
        for change in params.changes:
            scripts.file_changed(change.uri)

    @server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
    def closed(params: types.DidCloseTextDocumentParams) -> None:
        scripts.closed(params.text_document.uri)
        scripts.file_changed(params.text_document.uri)


def _answer_from_the_text(server: LanguageServer, scripts: OpenScripts) -> None:
    @server.feature(
        types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions(trigger_characters=[".", "=", '"'])
    )
    def completion(params: types.CompletionParams) -> list[types.CompletionItem] | None:
        if (document := scripts.linted(params.text_document.uri)) is None:
            return None
        offset = document.positions.offset(params.position)
        return typing_help.completions(document, offset, scripts.last_runs.get(document.uri))

    @server.feature(types.TEXT_DOCUMENT_SIGNATURE_HELP, types.SignatureHelpOptions(["(", ",", "="]))
    def signature(params: types.SignatureHelpParams) -> types.SignatureHelp | None:
        if (document := scripts.linted(params.text_document.uri)) is None:
            return None
        return typing_help.signature_help(document, document.positions.offset(params.position))

    @server.feature(types.TEXT_DOCUMENT_DEFINITION)
    def definition(params: types.DefinitionParams) -> list[types.Location] | None:
        if (document := scripts.linted(params.text_document.uri)) is None:
            return None
        return list(map(document.location, definitions(document, document.positions.offset(params.position))))

    @server.feature(types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions([types.CodeActionKind.QuickFix]))
    def code_actions(params: types.CodeActionParams) -> list[types.CodeAction] | None:
        document = scripts.linted(params.text_document.uri)
        return quick_fixes(document, params.range) if document else None

    @server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, annotations.LEGEND)
    def colours(params: types.SemanticTokensParams) -> types.SemanticTokens | None:
        document = scripts.linted(params.text_document.uri)
        return annotations.semantic_tokens(document) if document else None


def _answer_from_the_run(server: LanguageServer, scripts: OpenScripts) -> None:
    @server.feature(types.TEXT_DOCUMENT_HOVER)
    async def hovered(params: types.HoverParams) -> types.Hover | None:
        document = await scripts.evaluated(params.text_document.uri, _PATIENCE_SECONDS)
        return hover(document, document.positions.offset(params.position)) if document else None

    @server.feature(types.TEXT_DOCUMENT_INLAY_HINT)
    async def hints(params: types.InlayHintParams) -> list[types.InlayHint] | None:
        # An editor that cannot be told to ask again must wait for the run.
        patience = _PATIENCE_SECONDS if scripts.can_refresh_hints else None
        document = await scripts.evaluated(params.text_document.uri, patience)
        return annotations.inlay_hints(document, params.range) if document else None
