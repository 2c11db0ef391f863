"""A session written out as a script that leads to it."""

import os
from collections.abc import Iterator
from pathlib import Path

from mdsl.errors import Source, Span
from mdsl.evaluation.expressions import Variable
from mdsl.interfaces.folders import folder_of
from mdsl.interpreter.session import Session
from mdsl.language import tree
from mdsl.language.parser import parse
from mdsl.language.plain_text import normalized
from mdsl.state.environment import Environment
from mdsl.units.display import in_standard_unit
from mdsl.units.kinds import System, system_of
from mdsl.units.registry import Quantity, is_difference

# The name of what is typed at the prompt. Empty lines before its text give it its number.
TYPED = "<input>"


def as_listed(script: tree.Script) -> tree.Script:
    """The script with the text that it has in the saved file."""
    source = script.source
    if source.name != TYPED:
        return script
    return script._replace(source=source._replace(text=source.text.strip("\n") + "\n"))


def lines_so_far(session: Session) -> int:
    count = 0
    for script in reversed(session.environment.scripts):
        text = normalized(script.source.text).rstrip("\n")
        if script.source.name == TYPED:
            return count + text.count("\n") + 1
        count += text.lstrip("\n").count("\n") + 1
    return count


def script_text(session: Session, folder: Path) -> str:
    """A script to be saved in `folder` that gives the session's results, with what the command line set."""
    environment = session.environment
    lines = [f"units {environment.forced_units}"] if environment.forced_units else []
    replaced = {each.name for each in environment.entries if each.overridden}
    lines += [
        f"{name} = {_exactly(each)}" for name, each in environment.overrides.items() if name not in replaced
    ]
    rewriter = _Rewriter(environment, folder)
    lines += [rewriter.text_of(each.source).strip("\n") for each in environment.scripts]
    text = "".join(f"{line}\n" for line in lines)
    typed = environment.typed_units or "SI"
    if environment.overrides and _typed_system(session, text, folder) != typed:
        zero = "0 in" if typed == "US" else "0 mm"
        return f"first_typed = {zero}  # The first unit that is typed picks the stock sizes.\n{text}"
    return text


def _typed_system(session: Session, text: str, folder: Path) -> System:
    """That of the saved script, where a value from outside may be the first that has a unit."""
    fresh = Session(session.catalog)
    fresh.begin(fresh.parse_leniently(Source("<saved>", text), folder))
    return fresh.environment.typed_units or "SI"


class _Rewriter:
    """Writes the values from outside into a script, and makes its `use` lines work from another folder.

    If such a value belongs in a used file, which must stay as it is, each `use` gives way to its file's text.
    """

    def __init__(self, environment: Environment, folder: Path):
        self._folder, self._forced_units = folder, environment.forced_units
        self._values: list[tuple[Span, str]] = []
        for entry in environment.entries:
            if entry.overridden and isinstance(entry.statement, tree.Assignment):
                node = entry.statement.value
                span = node.expression.span if isinstance(node, tree.Shown) else node.span
                assert isinstance(entry.outcome, Variable)
                self._values.append((span, _exactly(entry.outcome.value)))
        self._used = {
            (id(span.source), span.start): file
            for script in environment.scripts
            for file, span in zip(script.used, script.used_at, strict=True)
        }
        self._copies_files = any(span.source in self._used.values() for span, _ in self._values)

    def text_of(self, source: Source) -> str:
        changes = [
            *((span, new) for span, new in self._values if span.source is source),
            *self._commands(source),
        ]
        text = source.text
        for span, new in sorted(changes, key=lambda change: -change[0].start):
            text = text[: span.start] + new + text[span.end :]
        return normalized(text)

    def _commands(self, source: Source) -> Iterator[tuple[Span, str]]:
        for statement in parse(source).statements:
            match statement:
                case tree.Command(span, word) if word.name.lower() == "units" and self._forced_units:
                    yield span, f"units {self._forced_units}"
                case tree.Command(span, word, (tree.String(text=path),)) if word.name.lower() == "use":
                    if not self._copies_files:
                        yield span, f'use "{self._moved(path, folder_of(source))}"'
                    elif file := self._used.get((id(source), span.start)):
                        yield span, f"# from {path}\n{self.text_of(file).rstrip()}\n"
                    else:
                        # An earlier line has used this file already.
                        yield span, ""

    def _moved(self, path: str, start: Path) -> str:
        if os.path.isabs(path):
            return path
        whole = (start / path).parent.resolve() / Path(path).name
        try:
            return Path(os.path.relpath(whole, self._folder.resolve())).as_posix()
        except ValueError:
            # On Windows, no relative path leads to another drive.
            return whole.as_posix()


def _exactly(value: Quantity) -> str:
    magnitude, unit_text = in_standard_unit(value, system_of(value.units) or "SI")
    if unit_text == "K":
        # A variable may be called K, and K does not say that a value is a difference.
        unit_text = "delta_degC" if is_difference(value.units) else "kelvin"
    # Spaces join a unit's factors whatever variables the script has.
    return f"{magnitude:.15g} {unit_text.replace('*', ' ')}".strip()
