"""Finding the hint that fits an error."""

import re
from collections.abc import Collection

from mdsl.errors import Code, Diagnostic, Source
from mdsl.interpreter.error_hints.hint import Hint, Mistake
from mdsl.interpreter.error_hints.table import HINTS
from mdsl.language import tree
from mdsl.language.parser import parse, resolve
from mdsl.plugin_system.catalog import Catalog
from mdsl.text import Text

# Nobody types a longer statement out of habit, and the patterns would be slow on it.
_LONGEST_STATEMENT = 400
_MOST_EDITS = 4


def advised(
    diagnostic: Diagnostic, statement_text: str, catalog: Catalog, variables: Collection[str]
) -> Diagnostic:
    """The diagnostic, with help that says what to write if the statement fits a hint."""
    mistake = Mistake(diagnostic, statement_text, catalog, variables)
    if (recognised := _recognised(mistake)) is None:
        return diagnostic
    hint, help = recognised
    if mended := _mended(mistake):
        help += f"; write {mended}"
    elif hint.example:
        help += f", as in {hint.example}"
    return diagnostic.amended(help=Text("{hint}", {**diagnostic.advice.values, "hint": help}))


def quick_fix(
    diagnostic: Diagnostic, statement_text: str, catalog: Catalog, variables: Collection[str]
) -> str | None:
    """The text to put in the statement's place, if its hint has an edit."""
    return _mended(Mistake(diagnostic, statement_text, catalog, variables))


def _recognised(mistake: Mistake) -> tuple[Hint, str] | None:
    """The first hint that fits, and its advice."""
    if mistake.diagnostic.severity != "error" or len(mistake.text) > _LONGEST_STATEMENT:
        return None
    for hint in HINTS:
        for match in _matches(hint, mistake):
            if advice := hint.advice if isinstance(hint.advice, str) else hint.advice(match, mistake):
                return hint, advice
    return None


def _matches(hint: Hint, mistake: Mistake) -> list[re.Match[str]]:
    """The matches of the hint's pattern in the statement; none if the hint is for another error."""
    diagnostic = mistake.diagnostic
    if diagnostic.code not in hint.codes or (hint.topics and diagnostic.topic not in hint.topics):
        return []
    if hint.blames and not re.fullmatch(hint.blames, mistake.blamed):
        return []
    if hint.takes and hint.takes not in mistake.parameters:
        return []
    matches = [
        match
        for match in re.finditer(hint.pattern, _masked(mistake.text))
        if not ("word" in match.re.groupindex and mistake.knows(match["word"]))
    ]
    # Where one name is at fault, the rest of the statement was understood.
    if diagnostic.code == Code.UNKNOWN_NAME or hint.takes:
        is_blamed = any(mistake.blamed in re.findall(r"\w+", match[0]) for match in matches)
        return matches if is_blamed else []
    return matches


def _mended(mistake: Mistake) -> str | None:
    """The statement after as many edits as it needs to be read, or None if edits are not enough."""
    for _edit in range(_MOST_EDITS):
        hint, _ = _recognised(mistake) or (None, "")
        if hint is None or hint.edit is None:
            return None
        text = mistake.text
        for match in reversed(_matches(hint, mistake)):
            text = text[: match.start()] + _filled(hint.edit, match, mistake.text) + text[match.end() :]
        statements = resolve(parse(Source("", text)), mistake.variables).statements
        broken = next((each for each in statements if isinstance(each, tree.Broken)), None)
        if broken is None:
            return text
        mistake = mistake._replace(diagnostic=broken.diagnostic, text=text)
    return None


def _masked(text: str) -> str:
    """The text at its own length, with what is in quotes blanked out. A quote after a digit is an inch."""
    return re.sub(
        r"""(?<!\d)(["'])(.*?)\1""", lambda quoted: quoted[1] + "_" * len(quoted[2]) + quoted[1], text
    )


def _filled(edit: str, match: re.Match[str], text: str) -> str:
    """The edit with each group as it was typed, not as it was masked."""
    return re.sub(r"\\(\d)", lambda group: text[slice(*match.span(int(group[1])))], edit)
