"""A real run of a script, reduced to the texts that an editor shows."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from mdsl.errors import Diagnostic, MdslError, Source, Span, diagnosis
from mdsl.evaluation.cases import ByCase, each_value
from mdsl.evaluation.expressions import Variable
from mdsl.evaluation.pending import unknowns_in
from mdsl.interfaces.lsp.labels import answer_text, label_of
from mdsl.interpreter.executor import Executor
from mdsl.interpreter.session import Session
from mdsl.language import tree
from mdsl.language.decoding import read_script
from mdsl.language.parser import parse, resolve
from mdsl.language.used_files import with_used_files
from mdsl.output.load_cases import by_statement
from mdsl.output.summary import value_text
from mdsl.output.verdict import passes
from mdsl.plugin_system.catalog import Catalog
from mdsl.results.result import Result, field_to_show
from mdsl.state.run import Entry
from mdsl.units.kinds import System

# The text of a variable and of each field or load case in it, by path: ("a",), ("a", "n") and so on.
Values = dict[tuple[str, ...], str]
# The name of a statement's file, and its offset there.
StatementKey = tuple[str, int]


class Job(NamedTuple):
    """A script to run. `open_texts` has the text of each open file, saved or not, by its real path."""

    source: Source
    folder: Path | None
    units: System | None
    open_texts: dict[str, str]

    def parsed(self, before_reading: Callable[[Path], None] = lambda path: None) -> tree.Script:
        """`before_reading` is told of each used file that is sought on the disk."""

        def read(path: Path) -> Source:
            if (text := self.open_texts.get(os.path.realpath(path))) is not None:
                return Source(str(path), text)
            before_reading(path)
            return read_script(path)

        return resolve(with_used_files(parse(self.source), self.folder, read=read))


class Outcome(NamedTuple):
    """What a statement gave. `label` stands beside it, and `answer` is a question's answer in full."""

    span: Span
    label: str
    answer: str
    fails: bool
    values: Values


class Evaluation(NamedTuple):
    diagnostics: list[Diagnostic]
    outcomes: dict[StatementKey, Outcome]


def key_of(span: Span) -> StatementKey:
    return span.source.name, span.start


def evaluate(catalog: Catalog, job: Job) -> Evaluation:
    """Run as far as the first error. What follows it has no outcome, since it would rest on a guess."""
    session = Session(catalog, job.units)
    assigned: dict[StatementKey, dict[str, Variable]] = {}
    try:
        _run(session, job.parsed(), assigned)
        diagnostics = session.finish().diagnostics
    except Exception as error:
        diagnostics = session.outcome(diagnosis(error)).diagnostics
    outcomes = {}
    for entries in by_statement(session.environment.entries):
        key = key_of(entries[0].span)
        outcomes[key] = _outcome(entries, assigned.get(key, {}))
    return Evaluation(diagnostics, outcomes)


def _run(session: Session, script: tree.Script, assigned: dict[StatementKey, dict[str, Variable]]) -> None:
    """Note in `assigned` the variables that each statement sets, with the values that `solve` gives them."""
    executor = Executor(session.environment, session.lints)
    # For each variable that waits for an unknown, the notes of the statement that set it.
    waiting: dict[str, dict[str, Variable]] = {}
    environment = session.environment
    # The notes of the last case to set each variable, to which a later case adds though it does not name it.
    of_cases: dict[str, dict[str, Variable]] = {}
    for statement in session.begin(script).statements:
        cases_before = environment.cases
        executor.execute(statement)
        own = dict.fromkeys(tree.variables_set(statement), assigned.setdefault(key_of(statement.span), {}))
        if environment.cases != cases_before:
            of_cases |= own
            waiting |= of_cases
        waiting |= own
        for name, notes in list(waiting.items()):
            notes[name] = environment.variables[name]
            if not unknowns_in([notes[name].value]):
                del waiting[name]


def _outcome(entries: Sequence[Entry], variables: dict[str, Variable]) -> Outcome:
    first = entries[0]
    values = {
        path: text for name, each in variables.items() for path, text in _texts((name,), each, first.system)
    }
    fails = not all(map(passes, entries))
    return Outcome(first.span, label_of(entries, variables), answer_text(entries), fails, values)


def _texts(
    path: tuple[str, ...], variable: Variable, system: System
) -> Iterator[tuple[tuple[str, ...], str]]:
    yield path, value_text(variable, system)
    value = variable.value
    results = list(each_value(value))
    if all(isinstance(each, Result) for each in results):
        for name in results[0].fields:
            # A field may have no value for this part, or in one of the cases.
            with suppress(MdslError):
                yield from _texts((*path, name), _field(value, name), system)
    if isinstance(value, ByCase):
        for case, each in value.values.items():
            yield from _texts((*path, case), variable._replace(value=each), system)


def _field(owner: Result | ByCase, name: str) -> Variable:
    first = next(iter(each_value(owner)))
    shown_in = None if isinstance(first.field(name), Result) else field_to_show(first, name)[1]
    if isinstance(owner, ByCase):
        return Variable(owner.mapped(lambda result: result.field(name)), shown_in)
    return Variable(owner.field(name), shown_in)
