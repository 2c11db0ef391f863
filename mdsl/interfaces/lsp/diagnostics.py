"""A document's errors, warnings and failed checks in the protocol's form, and their quick fixes."""

import re
from collections.abc import Iterator

from lsprotocol import types

from mdsl.errors import Diagnostic, Span
from mdsl.interfaces.lsp.document import Document
from mdsl.interpreter.error_hints.advice import quick_fix
from mdsl.language.scanner import NAME

_SEVERITIES = {"error": types.DiagnosticSeverity.Error, "warning": types.DiagnosticSeverity.Warning}
_QUOTED = re.compile(r"\"[^\"]*\"|'[^']*'")


def published(document: Document) -> list[types.Diagnostic]:
    shown = [_shown(document, each) for each in _found(document)]
    outcomes = document.evaluation.outcomes.values() if document.evaluation else ()
    for outcome in outcomes:
        if outcome.fails:
            failure = _shown(
                document, Diagnostic("warning", outcome.label, topic="requirement-fails", span=outcome.span)
            )
            failure.severity, failure.code = types.DiagnosticSeverity.Hint, None
            shown.append(failure)
    return shown


def quick_fixes(document: Document, asked: types.Range) -> list[types.CodeAction]:
    """Those of the diagnostics on the lines that are `asked` about."""
    actions = []
    for diagnostic in _found(document):
        if diagnostic.span is None or not document.owns(diagnostic.span):
            continue
        shown = _shown(document, diagnostic)
        if shown.range.end.line < asked.start.line or shown.range.start.line > asked.end.line:
            continue
        for start, end, text in _mendings(document, diagnostic, diagnostic.span):
            new_text = text.replace("\n", document.positions.line_end)
            change = types.TextEdit(document.positions.range(start, end), new_text)
            edit = types.WorkspaceEdit(changes={document.uri: [change]})
            title = f"Write {' '.join(text.split())}"
            actions.append(types.CodeAction(title, types.CodeActionKind.QuickFix, [shown], edit=edit))
    return actions


def _found(document: Document) -> list[Diagnostic]:
    """Those of the lint, and those that only the real run gave."""
    linted = {_identity(each) for each in document.linted}
    of_the_run = document.evaluation.diagnostics if document.evaluation else []
    return [*document.linted, *(each for each in of_the_run if _identity(each) not in linted)]


def _identity(diagnostic: Diagnostic) -> tuple[str, str | None]:
    return diagnostic.message, diagnostic.span.place if diagnostic.span else None


def _shown(document: Document, diagnostic: Diagnostic) -> types.Diagnostic:
    message, span, related = diagnostic.message, diagnostic.span, list(diagnostic.related)
    if span is not None and not document.owns(span):
        # A fault inside a used function is marked at its call, and any other at the `use`.
        message = f"{span.place}: {message}"
        own = next((each for _, each in related if document.owns(each)), None) or document.own_span(span)
        related = [("arises here", span), *(each for each in related if each[1] != own)]
        span = own
    return types.Diagnostic(
        document.positions.range_of(span) if span else document.positions.range(0, 0),
        "\n".join(filter(None, (message, diagnostic.help))),
        severity=_SEVERITIES[diagnostic.severity],
        code=diagnostic.code.value,
        source="mdsl",
        related_information=[
            types.DiagnosticRelatedInformation(document.location(each), words) for words, each in related
        ],
    )


def _mendings(document: Document, diagnostic: Diagnostic, span: Span) -> Iterator[tuple[int, int, str]]:
    """Each way to mend the fault: the characters to replace, and their new text."""
    if statement := document.statement_at(span.start):
        whole, names = statement.span, document.names_before(statement.span.start)
        if mended := quick_fix(diagnostic, whole.text, document.catalog, names):
            yield whole.start, whole.end, mended
    typed, meant = diagnostic.values.get("typed", ""), diagnostic.values.get("meant", ())
    places = (_QUOTED if _QUOTED.fullmatch(typed) else re.compile(NAME)).finditer(
        document.text, span.start, span.end
    )
    if slips := [each for each in places if each[0].strip("\"'") == typed.strip('"')]:
        yield from ((*slips[-1].span(), each) for each in meant)
