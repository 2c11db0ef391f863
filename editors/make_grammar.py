"""Write the VS Code extension's TextMate grammar from the declarations: python editors/make_grammar.py"""

import json
import re
from collections.abc import Iterable
from pathlib import Path

from mdsl.interpreter.loading import installed
from mdsl.language.scanner import DECIMAL, SUPERSCRIPT, VULGAR
from mdsl.language.vocabulary import UNIT_NAMES

GRAMMAR = Path(__file__).parent / "vscode/syntaxes/mdsl.tmLanguage.json"

NAME = r"[\p{L}_][\p{L}\p{M}0-9_]*"
WORD_END = r"(?![\p{L}\p{M}0-9_])"
NO_EQUALS_NEXT = r"(?!\s*=(?!=))"
# A command starts a statement, or follows the name that keeps its result.
STATEMENT_START = rf"(?:^|(?<=;))\s*(?:({NAME})\s*(=)\s*)?"


def any_of(words: Iterable[str]) -> str:
    return "|".join(re.escape(each) for each in sorted(set(words), key=lambda word: (-len(word), word)))


def rule(pattern: str, *scopes: str) -> dict[str, object]:
    """Each of the pattern's groups gets the scope at its place."""
    captures = {str(group): {"name": f"{scope}.mdsl"} for group, scope in enumerate(scopes, 1)}
    return {"match": pattern, "captures": captures}


def command_rules() -> list[dict[str, object]]:
    catalog = installed()
    scopes = ("variable.other", "keyword.operator.assignment", "keyword.control")
    rules = []
    for command in catalog.commands:
        if command.word and command.word.registry and command.role != "material":
            names, kinds = (
                any_of((command.name, *command.aliases)),
                catalog.registry(command.word.registry).names,
            )
            pattern = rf"{STATEMENT_START}((?i:{names}))\s+((?i:{any_of(kinds)})){WORD_END}{NO_EQUALS_NEXT}"
            rules.append(rule(pattern, *scopes, "support.type"))
    every = any_of([*catalog.commands.names, "print", "assert", "use"])
    # A variable may have a command's name, and then an operator follows it.
    return [*rules, rule(rf"{STATEMENT_START}((?i:{every})){WORD_END}(?!\s*[=*/^.])", *scopes)]


def value_rules() -> list[dict[str, object]]:
    spellings = any_of(UNIT_NAMES.keys() - {'"'})
    factor = rf"(?:{spellings}){WORD_END}(?!\s*(?:=(?!=)|\())(?:\^-?[0-9]+|{SUPERSCRIPT})?"
    unit = rf"{factor}(?:[-*/·. ]{factor})*"
    # A quote that touches a number is the inch, and opens no text.
    number = rf'((?:{DECIMAL.pattern})|[{VULGAR}])(?:(")|\s*({unit}))?'
    return [
        rule(number, "constant.numeric", "storage.type.unit", "storage.type.unit"),
        rule(rf'(->|→)\s*("|{unit})?', "keyword.operator", "storage.type.unit"),
        rule(rf"(?:(\?)|\])\s*({unit})?", "constant.language", "storage.type.unit"),
    ]


def text() -> str:
    patterns = [
        rule(r"(#.*)", "comment.line.number-sign"),
        rule(r"""("[^"]*"?|'[^']*'|“[^”]*”)""", "string.quoted"),
        *command_rules(),
        *value_rules(),
        rule(rf"({NAME})\s*(=)(?!=)", "variable.parameter", "keyword.operator.assignment"),
        rule(rf"(and|or|not){WORD_END}", "keyword.control"),
        rule(rf"({any_of(installed().functions.names)})(?=\s*\()", "support.function"),
        rule(rf"({NAME})(?=\s*\()", "entity.name.function"),
        rule(rf"(pi|π){WORD_END}", "constant.language"),
        rule(rf"({NAME})", "variable.other"),
        rule(r"([-+*/^<>=!≤≥≠×·−])", "keyword.operator"),
    ]
    grammar = {"name": "mdsl", "scopeName": "source.mdsl", "patterns": patterns}
    return json.dumps(grammar, indent=2, ensure_ascii=False) + "\n"


if __name__ == "__main__":
    GRAMMAR.write_text(text(), "utf-8")
