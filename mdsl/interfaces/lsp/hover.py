"""What is under the cursor: a variable's value, or the help on a command, an argument or a function."""

import re
from contextlib import suppress

from lsprotocol import types

from mdsl.calculation.parameters import Parameter
from mdsl.errors import ScriptError
from mdsl.interfaces.completion import Cursor, Known
from mdsl.interfaces.lsp.document import Document
from mdsl.interfaces.lsp.evaluation import Outcome, key_of
from mdsl.interfaces.lsp.names import Reference, parameter_of, reference_at, setters
from mdsl.language import tree
from mdsl.language.lexer import Token
from mdsl.output.manual import help_lines, parameter_row

# The rest of a word, and the equals sign that makes it the name of an argument.
_REST_OF_WORD = re.compile(r"\w*(?: *=(?!=))?")


def hover(document: Document, offset: int) -> types.Hover | None:
    reference = reference_at(document, offset)
    text = (_about_variable(document, reference) if reference else "") or _help(document, offset)
    if not text:
        return None
    # A fence keeps the columns, and a longer one than any in the text keeps a user's text as text.
    fence = "`" * max([3, *(len(each) + 1 for each in re.findall("`+", text))])
    return types.Hover(types.MarkupContent(types.MarkupKind.Markdown, f"{fence}text\n{text}\n{fence}"))


def parameter_help(parameter: Parameter) -> str:
    name, takes, meaning = parameter_row(parameter)
    return f"{name}: {meaning} ({takes})"


def _outcome(document: Document, statement: tree.Statement) -> Outcome | None:
    return document.evaluation.outcomes.get(key_of(statement.span)) if document.evaluation else None


def _about_variable(document: Document, reference: Reference) -> str:
    if parameter_of(reference):
        return f"{reference.path[0]}: a parameter of this function"
    if not (found := setters(document, reference)):
        return ""
    statement, _ = found[-1]
    outcome = _outcome(document, statement)
    is_function = isinstance(statement, tree.Assignment) and isinstance(statement.value, tree.Definition)
    if is_function or outcome is None or reference.path not in outcome.values:
        return statement.span.text
    if outcome.answer and len(reference.path) == 1:
        return outcome.answer
    return f"{'.'.join(reference.path)} = {outcome.values[reference.path]}"


def _help(document: Document, offset: int) -> str:
    rest = _REST_OF_WORD.match(document.text, offset)
    assert rest is not None
    catalog, end = document.catalog, rest.end()
    place = Cursor(catalog, Known(document.names_before(offset)), document.text[:end])
    if not place.body or not place.body[-1].span.start <= offset <= place.body[-1].span.end:
        return ""
    last = place.body[-1]
    if _names_a_topic(place, last) or document.text[end:].lstrip(" ").startswith("("):
        with suppress(ScriptError):
            return "\n".join(help_lines(catalog, last.span.text))
    parameter = place.parameter()
    return parameter_help(parameter) if parameter else ""


def _names_a_topic(place: Cursor, last: Token) -> bool:
    """Whether the token is a statement's first word, or the criterion, section or notch after it."""
    if len(place.body) == 1:
        return place.command is not None or last.kind in ("PRINT", "ASSERT") or last.value == "use"
    word = place.command.word if place.command else None
    return len(place.body) == 2 and last.kind == "NAME" and word is not None and not word.names_it
