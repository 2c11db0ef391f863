"""Completion and signature help, from the declarations."""

from collections.abc import Iterable, Sequence
from functools import partial

from lsprotocol import types

from mdsl.interfaces.completion import Choice, Cursor, Known, complete_from
from mdsl.interfaces.lsp.document import Document
from mdsl.interfaces.lsp.evaluation import Evaluation
from mdsl.interfaces.lsp.hover import parameter_help
from mdsl.language import tree
from mdsl.language.lexer import Token


def completions(document: Document, offset: int, last_run: Evaluation | None) -> list[types.CompletionItem]:
    """The names of fields come from the `last_run` that ended, since this version's may take a while."""
    known = Known(document.names_before(offset), partial(_fields, last_run))
    typed, choices = complete_from(document.catalog, known, document.text[:offset])
    items = []
    for rank, choice in enumerate(choices):
        # An editor may have closed the quote already.
        is_closed = choice.text.endswith('"') and document.text.startswith('"', offset)
        replaced = document.positions.range(offset - typed, offset + is_closed)
        items.append(
            types.CompletionItem(
                choice.text.removesuffix("("),
                kind=_kind(choice),
                detail=choice.help or None,
                sort_text=f"{rank:05}",
                text_edit=types.TextEdit(replaced, choice.text),
            )
        )
    return items


def signature_help(document: Document, offset: int) -> types.SignatureHelp | None:
    """That of the function whose brackets are open, or else of the statement's command."""
    place = Cursor(document.catalog, Known(document.names_before(offset)), document.text[:offset])
    if call := _open_call(place.body):
        return _function_signature(document, offset, *call)
    if place.command is None:
        return None
    parameters, current = place.parameters(), place.parameter()
    # A number past the last parameter marks none of them.
    active = len(parameters)
    if current is not None and (place.body[-1].kind != "_COMMA" or place.line.unclosed):
        active = [each.name for each in parameters].index(current.name)
    heading = f"{place.command.name} {place.word()}" if place.word() else place.command.usage
    described = [(f"{each.name}=", parameter_help(each)) for each in parameters]
    return _signature(f"{heading} ", described, "", place.command.help, active)


def _fields(run: Evaluation | None, path: Sequence[str]) -> list[Choice]:
    outcomes = reversed(run.outcomes.values()) if run else ()
    values = next((each.values for each in outcomes if tuple(path) in each.values), {})
    return [Choice(each[-1], "field or load case") for each in values if each[:-1] == tuple(path)]


def _kind(choice: Choice) -> types.CompletionItemKind:
    kinds = types.CompletionItemKind
    by_ending = {"(": kinds.Function, "=": kinds.Property, '"': kinds.Value}
    by_help = {"variable": kinds.Variable, "field or load case": kinds.Field}
    return by_ending.get(choice.text[-1]) or by_help.get(choice.help, kinds.Keyword)


def _open_call(tokens: Sequence[Token]) -> tuple[str, int] | None:
    """The innermost function whose brackets are open, and how many of its arguments are complete."""
    brackets: list[tuple[str, int]] = []
    name = ""
    for token in tokens:
        if token.kind in ("OPEN", "OPEN_LIST"):
            brackets.append((name if token.kind == "OPEN" else "", 0))
        elif token.kind in ("CLOSE", "CLOSE_LIST"):
            del brackets[-1:]
        elif token.kind == "_COMMA" and brackets:
            function, commas = brackets.pop()
            brackets.append((function, commas + 1))
        name = token.value if token.kind in ("NAME", "OWN_FUNCTION") else ""
    return next((each for each in reversed(brackets) if each[0]), None)


def _function_signature(
    document: Document, offset: int, name: str, active: int
) -> types.SignatureHelp | None:
    for statement in reversed(list(document.statements_before(offset))):
        match statement:
            case tree.Assignment(value=tree.Definition() as own) if own.name.name == name:
                described = [(each.name, "") for each in own.parameters]
                return _signature(f"{name}(", described, ")", statement.span.text, active)
    if (function := document.catalog.functions.get(name)) is None:
        return None
    described = [(each.name, parameter_help(each)) for each in function.parameters]
    return _signature(f"{name}(", described or [("...", "")], ")", function.help, active)


def _signature(
    opening: str, described: Iterable[tuple[str, str]], closing: str, help: str, active: int
) -> types.SignatureHelp:
    label, parameters = opening, []
    for name, meaning in described:
        label += ", " if label != opening else ""
        # Offsets, since the text of one name may be found inside another, as d= is in speed=.
        start = _utf16_length(label)
        label += name
        parameters.append(types.ParameterInformation((start, _utf16_length(label)), meaning or None))
    return types.SignatureHelp([types.SignatureInformation(label + closing, help, parameters)], 0, active)


def _utf16_length(text: str) -> int:
    return len(text.encode("utf-16-le", "surrogatepass")) // 2
