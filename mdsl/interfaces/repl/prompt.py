"""The prompt itself, on prompt_toolkit: completion, highlighting, history and continuation lines."""

import os
from collections.abc import Callable, Iterable
from pathlib import Path

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
from prompt_toolkit.document import Document
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.formatted_text.utils import split_lines
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.lexers import Lexer
from prompt_toolkit.styles import Style

from mdsl.interfaces.completion import Choice, complete
from mdsl.interfaces.repl.console import COMMANDS as COLON_COMMANDS
from mdsl.interfaces.repl.console import Console
from mdsl.output.highlighting import Highlight, highlights, pieces
from mdsl.output.manual import topics

_STYLE = {
    "command": "bold ansiblue",
    "number": "ansimagenta",
    "unit": "ansicyan",
    "string": "ansigreen",
    "comment": "ansibrightblack",
}


class _Highlighter(Lexer):
    def __init__(self, console: Console):
        self._console = console

    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        styled = pieces(document.text, self._highlights(document.text))
        fragments = [(f"class:{style}" if style else "", piece) for piece, style in styled]
        return list(split_lines(fragments)).__getitem__

    def _highlights(self, text: str) -> list[Highlight]:
        word, session = text.lstrip().partition(" ")[0], self._console.session
        if not word.startswith(":"):
            return highlights(session.catalog, session.environment.variables, text)
        start = text.index(word)
        return [Highlight(start, start + len(word), "command")] if word in COLON_COMMANDS else []


class _Completer(Completer):
    def __init__(self, console: Console):
        self._console = console

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterable[Completion]:
        before, session = document.text_before_cursor, self._console.session
        word, space, rest = before.lstrip().partition(" ")
        if not word.startswith(":"):
            environment = session.environment
            replaced, choices = complete(session.catalog, environment.variables, before, environment.cases)
        elif not space:
            replaced = len(word)
            choices = [Choice(*pair) for pair in COLON_COMMANDS.items() if pair[0].startswith(word)]
        elif word == ":help":
            names = dict.fromkeys(each.declared.name for each in topics(session.catalog))
            replaced, choices = len(rest), [Choice(name) for name in names if name.startswith(rest)]
        else:
            return PathCompleter(expanduser=True).get_completions(Document(rest), complete_event)
        return [Completion(each.text, -replaced, display_meta=each.help) for each in choices]


def _history() -> History:
    """Keep the history in the user's state folder, or in memory if that cannot be written."""
    try:
        state = (
            os.environ.get("XDG_STATE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".local/state"
        )
        path = Path(state, "mdsl", "history")
        path.parent.mkdir(parents=True, exist_ok=True)
        os.close(os.open(path, os.O_RDWR | os.O_CREAT, 0o600))
    except (OSError, RuntimeError):
        return InMemoryHistory()
    return FileHistory(path)


def line_reader(console: Console) -> Callable[[], str]:
    keys = KeyBindings()

    @keys.add("enter")
    def _(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        # An empty line ends even an unfinished statement, to show what is wrong with it.
        if console.is_unfinished(buffer.text) and buffer.text.rpartition("\n")[2].strip():
            buffer.insert_text("\n")
        else:
            buffer.validate_and_handle()

    session: PromptSession[str] = PromptSession(
        "mdsl> ",
        multiline=True,
        prompt_continuation="  ... ",
        key_bindings=keys,
        lexer=_Highlighter(console),
        style=Style.from_dict(_STYLE),
        completer=_Completer(console),
        complete_while_typing=False,
        history=_history(),
    )
    return session.prompt


def confirm(question: str) -> bool:
    try:
        return PromptSession[str](f"{question} [y/N] ").prompt().strip().lower() in ("y", "yes")
    except EOFError:
        return False
