"""The command line."""

import json
import os
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import redirect_stdout, suppress
from functools import partial
from typing import TYPE_CHECKING, TextIO

from mdsl.errors import Diagnostic, FileError, ScriptError, Source, diagnosis
from mdsl.evaluation.outside_values import from_text, text_warnings
from mdsl.interfaces import lsp
from mdsl.interfaces.folders import folder_of
from mdsl.interfaces.linting import lint_all
from mdsl.interfaces.options import LISTINGS, parse_options
from mdsl.interfaces.repl.loop import start
from mdsl.interpreter.loading import catalog_with
from mdsl.interpreter.session import Session, no_statements
from mdsl.interpreter.strict import STRICT_FAILURE, StrictSession
from mdsl.language.decoding import read_script, read_standard_input
from mdsl.output import json_form, manual
from mdsl.output.files import refuse_overwriting, refuse_unwritable
from mdsl.output.terminal import Terminal
from mdsl.plugin_system.catalog import Catalog
from mdsl.state.run import Run, make_strict, record
from mdsl.units.registry import Quantity
from mdsl.wording import suggestion

if TYPE_CHECKING:
    from mdsl.tables.running.batch import Batch
    from mdsl.tables.running.history import History

PASSED, FAILED, ERROR, INTERRUPTED = 0, 1, 2, 130


def command_line(arguments: list[str]) -> int:
    sys.stdout, sys.stderr = (stream or open(os.devnull, "w") for stream in (sys.stdout, sys.stderr))  # noqa: SIM115
    invocation = _Invocation("--json" in arguments, sys.stdout)
    try:
        invocation.perform(arguments)
        invocation.show()
        sys.stdout.flush()
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        return INTERRUPTED
    except OSError as error:
        # Python would try the dead stream again as it exits, and complain.
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            print(f"error: cannot write the output: {error.strerror}", file=sys.stderr)
            return ERROR
    return invocation.status


class _Invocation:
    """The work comes first and the output after, so that a closed pipe cannot change the status."""

    def __init__(self, as_json: bool, stdout: TextIO):
        self.as_json, self.stdout = as_json, stdout
        self.steps = self.strict = False
        self.session: Session | None = None
        self.run: Run | None = None
        self.batch: Batch | None = None
        self.history: History | None = None
        self.listing: list[str] = []
        self.diagnostics: list[Diagnostic] = []
        self.status = PASSED

    def perform(self, arguments: list[str]) -> None:
        try:
            options = parse_options(arguments)
            self.steps, self.strict = options.steps, options.strict
            # A plugin's prints must not spoil the JSON.
            with redirect_stdout(sys.stderr):
                catalog = catalog_with(options.plugin)
                if options.action in LISTINGS:
                    return self._list(options, catalog)
                if options.action == "lint":
                    return self._lint(options, catalog)
                if options.action == "lsp":
                    self.status = lsp.start(catalog, options.plugin, options.units, self.stdout)
                    return
                source = _script(options)
                session_type = StrictSession if self.strict else Session
                self.session = session_type(catalog, options.units, _settings(options.set))
                for warning in _setting_warnings(options.set):
                    self.session.warn(warning)
                if source is not None and not options.interactive:
                    return self._run(options, self.session, source)
            self.status, self.session = start(self.session, source, steps=options.steps), None
        except BrokenPipeError:
            raise
        except Exception as error:
            self._fail(error)

    def _fail(self, error: Exception) -> None:
        self.diagnostics.append(diagnosis(error))
        self.status = ERROR
        if self.run is None and self.session is not None:
            self.run = self.session.outcome()

    def _list(self, options: Namespace, catalog: Catalog) -> None:
        words = " ".join(options.words)
        self.as_json, self.diagnostics = False, [*catalog.problems]
        if self.strict and self.diagnostics:
            self.status = FAILED
        if options.action == "help":
            self.listing = manual.help_lines(catalog, words)
        elif options.action == "plugins":
            self.listing = manual.plugin_lines(catalog)
        else:
            self.listing = manual.material_lines(catalog, words, options.units or "SI")

    def _lint(self, options: Namespace, catalog: Catalog) -> None:
        readers = [partial(_script_at, path) for path in options.words]
        if options.script is not None:
            readers.append(partial(Source, "<command line>", options.script))
        mistakes = lint_all(readers, catalog, options.units, _settings(options.set))
        self.diagnostics = [*_setting_warnings(options.set), *mistakes]
        if any(each.severity == "error" for each in self.diagnostics):
            self.status = ERROR
        elif self.diagnostics and self.strict:
            self.status = FAILED

    def _run(self, options: Namespace, session: Session, source: Source) -> None:
        script = session.parse(source, folder_of(source))
        inputs = [*options.words, *options.plugin, *filter(None, [options.table, options.history])]
        inputs += [each.name for each in script.used]
        for target in filter(None, (options.out, options.report)):
            refuse_overwriting(target, inputs)
            refuse_unwritable(target)
        if options.table is not None or options.sweep:
            from mdsl.tables.running.job import run_rows

            self.batch = run_rows(session, script, options, sys.stderr)
            self.run = self.batch.worst_run
            # Each block of rows runs in a session of its own.
            self.run.diagnostics.extend(_setting_warnings(options.set))
        elif options.history is not None:
            from mdsl.tables.reading.options import table_options
            from mdsl.tables.running.history import run_history

            self.run, self.history = run_history(session, script, options.history, table_options(options))
            self.listing = self.history.lines()
        else:
            session.run(script)
            self.run = session.finish()
        if self.strict:
            make_strict(self.run)
        if not script.statements:
            self.run.diagnostics.append(no_statements(source))
        if options.report is not None:
            from mdsl.report.writer import write_report

            write_report(self.run, options.report, self.batch, options.detail or "normal", self.history)
        self.status = PASSED if self.run.ok and not (self.batch and self.batch.failures) else FAILED

    def show(self) -> None:
        try:
            self._show()
        except OSError:
            raise
        except Exception as error:
            self.run = self.batch = self.session = None
            self._fail(error)
            self._show()

    def _show(self) -> None:
        batch = self.batch if self.status != ERROR else None
        if batch:
            from mdsl.tables.running import summary as table_summary
        with redirect_stdout(sys.stderr):
            if self.as_json:
                form = json_form.document(self.run, self.diagnostics) | {"ok": self.status == PASSED}
                form |= {"table": table_summary.as_json(batch)} if batch else {}
                form |= {"history": self.history.as_json()} if self.history else {}
                self.stdout.write(json.dumps(form, allow_nan=False, indent=1) + "\n")
                return
            out = Terminal(self.stdout)
            try:
                out.lines(self.listing)
                if batch:
                    out.lines(table_summary.lines(batch), verdicts=True)
                out.entries(record(self.run).entries if self.run is not None else (), steps=self.steps)
                if self.run is not None and self.status != ERROR and not batch:
                    out.closing(self.run)
                self.stdout.flush()
            finally:
                errors = Terminal(sys.stderr)
                errors.diagnostics(self.run.diagnostics if self.run is not None else ())
                errors.diagnostics(self.diagnostics)
                if self.strict and errors.has_warned and self.status == FAILED:
                    errors.line(STRICT_FAILURE, "red")


def _script(options: Namespace) -> Source | None:
    if options.script is not None:
        return Source("<command line>", options.script)
    return _script_at(options.words[0]) if options.words else None


def _script_at(path: str) -> Source:
    if path == "-":
        return read_standard_input()
    if not os.path.lexists(path):
        near = suggestion(path, ("run", "lint", "lsp", *LISTINGS))
        help = "to run a script given here, use -c" if "=" in path else near
        raise FileError(f"there is no file {path}", help)
    return read_script(path)


def _setting_warnings(pairs: list[str]) -> Iterator[Diagnostic]:
    for pair in pairs:
        name, _, value = (each.strip() for each in pair.partition("="))
        yield from text_warnings(value, f"--set {name}")


def _settings(pairs: list[str]) -> dict[str, Quantity]:
    settings = {}
    for pair in pairs:
        name, equals, value = (each.strip() for each in pair.partition("="))
        if not equals or not name:
            raise ScriptError(f"--set needs NAME=VALUE, not {pair}", "for example --set d=50mm")
        if name in settings:
            raise ScriptError(f"--set gives {name} twice")
        settings[name] = from_text(value, f"--set {name}")
    return settings
