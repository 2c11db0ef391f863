"""What the REPL does with a line: run it, or obey its :command. No terminal is needed for this."""

import os
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from mdsl.errors import Code, Diagnostic, FileError, MdslError, ScriptError, Source, diagnosis, warning
from mdsl.interfaces.folders import folder_of
from mdsl.interfaces.repl.state import state_lines
from mdsl.interfaces.repl.transcript import TYPED, as_listed, lines_so_far, script_text
from mdsl.interpreter.files_in_use import FilesInUse
from mdsl.interpreter.session import Session
from mdsl.language.decoding import read_script
from mdsl.language.lexer import Unfinished
from mdsl.output import manual
from mdsl.output.files import refuse_overwriting, write_text
from mdsl.output.load_cases import by_statement
from mdsl.output.notes import Notes
from mdsl.output.summary import one_line
from mdsl.output.terminal import Terminal, aligned
from mdsl.results.result import Result
from mdsl.wording import suggestion

COMMANDS = {
    ":help": "[TOPIC]  help on a command, theory, section or notch",
    ":show": "the part, the variables, cases and functions, and what waits for solve",
    ":steps": "the working of the last result",
    ":undo": "take back the last line",
    ":reset": "start afresh",
    ":load": "FILE  run a script here",
    ":save": "FILE  write the lines so far as a script",
    ":report": "FILE [summary|full]  write a report, .html, .md or .pdf",
    ":quit": "leave, as Ctrl-D does",
}
_MOST_UNDOS = 1000
_WITH_DETAIL = re.compile(r"(.+?) +(?:--detail[ =]|detail=)?(summary|normal|full)")
_COMMAND_LINE = re.compile(r"^([ \t]*:.*)", re.MULTILINE)
_BARE_COMMAND = re.compile(r"(help(?: +:?\w+)*|exit|quit)(?:\(\))?")


def bare_command(text: str) -> str | None:
    """The command, if the text is one of those that need no colon, such as `help goodman` or `exit()`."""
    match = _BARE_COMMAND.fullmatch(text.strip())
    return match[1] if match else None


class Streams(NamedTuple):
    out: Terminal
    errors: Terminal
    # Asks a yes-or-no question; None where nobody can answer.
    confirm: Callable[[str], bool] | None


class Console:
    def __init__(self, session: Session, streams: Streams, steps: bool = False):
        self.session, self._fresh = session, session
        self._streams, self._steps = streams, steps
        self._earlier: list[Session] = []
        # The work that each :reset put aside.
        self.before_resets: list[Session] = []
        self.had_error = self.finished = False

    def is_unfinished(self, text: str) -> bool:
        try:
            self.session.parse(Source("", text), Path())
        except MdslError as error:
            return isinstance(error, Unfinished)
        return False

    def enter(self, text: str, first_line: int | None = None) -> None:
        """Take one input. Unless `first_line` is given, its lines are numbered on from those that have run.

        Pasted text may hold :commands. It is then taken piece by piece, as far as the first error.
        """
        self.had_error, start = False, 0
        for piece in _COMMAND_LINE.split(text):
            if not (self.had_error or self.finished):
                self._enter(piece, first_line and first_line + text.count("\n", 0, start))
            start += len(piece)

    def _enter(self, text: str, first_line: int | None) -> None:
        """Run one :command or piece of script. If that fails or is interrupted, nothing changes."""
        if text.lstrip().startswith(":"):
            self._guarded(lambda: self._obey(text.strip()))
        elif (bare := bare_command(text)) and bare.split()[0] not in self.session.environment.variables:
            self._guarded(lambda: self._obey(f":{bare}"))
        elif text.strip():
            if first_line is None:
                first_line, text = lines_so_far(self.session) + 1, text.lstrip("\n")
            source = Source(TYPED, "\n" * (first_line - 1) + text)
            self._guarded(lambda: self._run(source, echo=self._streams.confirm is not None))

    def run(self, source: Source) -> None:
        """Run the script that the command line gave, which is the one that `--set` is for."""
        self._guarded(lambda: self._run(source, has_all_settings=True))

    def _guarded(self, action: Callable[[], None]) -> None:
        try:
            action()
        except BrokenPipeError:
            raise
        except Exception as error:
            self.had_error = True
            self._streams.errors.diagnostics([diagnosis(error)])

    def _run(self, source: Source, *, echo: bool = False, has_all_settings: bool = False) -> None:
        before, after = self.session, self.session.copy()
        try:
            after.run(after.parse(source, folder_of(source)), has_all_settings=has_all_settings)
        except MdslError:
            # Piped input ends here, so it shows what came before the error, as a script does.
            if self._streams.confirm is None:
                self._show_change(before, after, echo)
            raise
        self._show_change(before, after, echo)
        self._move_to(after)

    def _show_change(self, before: Session, after: Session, echo: bool) -> None:
        earlier, entries = before.environment.entries, after.environment.entries
        self._streams.out.entries_since(earlier, entries, steps=self._steps, echo=echo)
        self._streams.errors.diagnostics(after.diagnostics_since(before))

    def _move_to(self, session: Session) -> None:
        self._earlier = [*self._earlier[-_MOST_UNDOS:], self.session]
        self.session = session

    def _obey(self, text: str) -> None:
        word, _, argument = text.replace("\t", " ", 1).partition(" ")
        word, argument = word.lower(), argument.strip().strip("\"'")
        if word not in COMMANDS and word not in (":q", ":exit"):
            raise ScriptError(f"unknown command {word}", suggestion(word, COMMANDS) or "see :help")
        with_file = {":load": self._load, ":save": self._save, ":report": self._report}
        plain = {":show": self._show, ":steps": self._show_steps, ":undo": self._undo, ":reset": self._reset}
        if word in with_file:
            if not argument:
                raise ScriptError(f"{word} needs the name of a file")
            with_file[word](os.path.expanduser(argument))
        elif word == ":help":
            self._help(argument)
        elif argument:
            raise ScriptError(f"{word} takes nothing after it")
        elif word in plain:
            plain[word]()
        else:
            self.finished = True

    def _help(self, topic: str) -> None:
        wanted = ":" + topic.lstrip(":")
        own = aligned([row for row in COMMANDS.items() if not topic or row[0] == wanted])
        lines = [] if topic and own else manual.help_lines(self.session.catalog, topic)
        self._streams.out.lines([*lines, *([""] if lines and own else []), *own])

    def _show(self) -> None:
        self._streams.out.lines(list(state_lines(self.session.environment)) or ["nothing yet"])

    def _show_steps(self) -> None:
        entries = [each for each in self.session.environment.entries if isinstance(each.outcome, Result)]
        if not entries:
            raise ScriptError("there is no result to show the working of", "try check or principal first")
        *_, last = by_statement(entries)
        self._streams.out.entries(last, steps=True, echo=True, notes=Notes(entries))

    def _undo(self) -> None:
        if not self._earlier:
            raise ScriptError("there is nothing to undo")
        scripts = self.session.environment.scripts
        self.session = self._earlier.pop()
        if scripts:
            undone = one_line(scripts[-1].source.text)[:70]
        else:
            undone = ":reset"
            self.before_resets.pop()
        self._streams.out.line(f"undone: {undone}", "dim")

    def _reset(self) -> None:
        self.before_resets.append(self.session)
        self._move_to(self._fresh)

    def _load(self, path: str) -> None:
        self._run(read_script(path))

    def _may_write(self, path: str) -> bool:
        if not Path(path).exists():
            return True
        if self._streams.confirm is None:
            raise FileError(f"{path} exists, and with piped input nobody can be asked", "choose another name")
        if self._streams.confirm(f"{path} exists. Overwrite it?"):
            return True
        self._streams.out.line("not written", "dim")
        return False

    def _used_files(self) -> list[str]:
        return [each.name for script in self.session.environment.scripts for each in script.used]

    def _save(self, path: str) -> None:
        refuse_overwriting(path, self._used_files())
        if self._may_write(path):
            write_text(path, script_text(self.session, Path(path).parent))
            self._streams.out.line(f"saved {path}", "dim")
            self._streams.errors.diagnostics(self._changed_files())
            self._warn_as_at_the_end(self._as_if_ended())

    def _as_if_ended(self) -> Session:
        """A copy of the session, with the warnings that a script would get if it ended here."""
        ended = self.session.copy()
        try:
            ended.finish()
        except ScriptError as still_waiting:
            ended.warn(still_waiting.diagnostic._replace(severity="warning", topic="never-solved"))
        return ended

    def _warn_as_at_the_end(self, ended: Session) -> None:
        # Piped input has an end of its own.
        if self._streams.confirm is not None:
            self._streams.errors.diagnostics(ended.diagnostics_since(self.session))

    def _changed_files(self) -> Iterator[Diagnostic]:
        for file in FilesInUse(self.session.environment.scripts).changed:
            message = f"{file.name} has changed since it was used, so the saved script may give other answers"
            yield warning(
                "used-file-changed", message, "run the saved script to see them", code=Code.STALE_VALUE
            )

    def _report(self, argument: str) -> None:
        from mdsl.report.writer import write_report

        given = _WITH_DETAIL.fullmatch(argument)
        path, detail = (given[1].strip("\"'"), given[2]) if given else (argument, "normal")
        loaded = [each.source.name for each in self.session.environment.scripts]
        refuse_overwriting(path, [*loaded, *self._used_files()])
        if self._may_write(path):
            ended = self._as_if_ended()
            ended.environment.scripts = [*map(as_listed, ended.environment.scripts)]
            write_report(ended.outcome(), path, detail=detail)
            self._streams.out.line(f"wrote {path}", "dim")
            self._warn_as_at_the_end(ended)
