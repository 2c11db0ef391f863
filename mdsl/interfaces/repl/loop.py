"""The read-run loop, at a terminal or on piped input."""

import sys

from mdsl import __version__
from mdsl.errors import Source
from mdsl.interfaces.repl.console import Console, Streams, bare_command
from mdsl.interpreter.session import Session
from mdsl.interpreter.strict import STRICT_FAILURE
from mdsl.language.decoding import read_standard_input
from mdsl.output.terminal import Terminal
from mdsl.state.run import is_strict


def start(session: Session, first: Source | None, *, steps: bool) -> int:
    """Run `first`, if there is one, and then the user's lines. Gives the exit status."""
    out, errors = Terminal(sys.stdout), Terminal(sys.stderr)
    if sys.stdin is None or not sys.stdin.isatty():
        return _piped(Console(session, Streams(out, errors, None), steps), first, out, errors)

    from mdsl.interfaces.repl.prompt import confirm, line_reader

    console = Console(session, Streams(out, errors, confirm), steps)
    read = line_reader(console)
    out.line(f"mdsl {__version__}. Tab completes, :help helps, Ctrl-D leaves.", "dim")
    while not console.finished:
        try:
            text = None if first else read()
        except KeyboardInterrupt:
            continue
        except EOFError:
            break
        out.start_afresh()
        try:
            source, first = first, None
            console.run(source) if source else console.enter(text or "")
        except KeyboardInterrupt:
            errors.line("interrupted; nothing has changed", "yellow")
    return 0


def _piped(console: Console, first: Source | None, out: Terminal, errors: Terminal) -> int:
    """As in a script, an error stops the run: what follows would rest on a line that did nothing."""
    if first:
        console.run(first)
    text = read_standard_input().text
    lines, start = text.splitlines(), 0
    # Statements between :commands run as one script, unless an :undo has to tell them apart.
    singly = any(line.strip().lower() == ":undo" for line in lines)
    for end in range(1, len(lines) + 1):
        if console.had_error or console.finished:
            break
        beside_command = any(
            each.lstrip().startswith(":") or bare_command(each) for each in lines[end - 1 : end + 1]
        )
        if (
            end == len(lines)
            or beside_command
            or (singly and not console.is_unfinished("\n".join(lines[start:end])))
        ):
            console.enter("\n".join(lines[start:end]), start + 1)
            start = end
    if console.had_error:
        return 2
    before = len(console.session.environment.diagnostics)
    run = console.session.finish()
    out.closing(run)
    errors.diagnostics(run.diagnostics[before:])
    # A warning counts even if :undo or :reset took its line back.
    if is_strict(run) and errors.has_warned:
        errors.line(STRICT_FAILURE, "red")
        return 1
    if not all(each.outcome().ok for each in console.before_resets):
        errors.line("FAIL: a requirement before a :reset was not met", "red")
        return 1
    return 0 if run.ok else 1
