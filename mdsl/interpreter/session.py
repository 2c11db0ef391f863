"""A run of one script, or of the lines of a REPL or the cells of a notebook, one after another."""

import copy
from collections.abc import Callable, Iterator, Mapping
from itertools import filterfalse
from pathlib import Path

import numpy as np

from mdsl.errors import Code, Diagnostic, ScriptError, Source, Span, warning
from mdsl.evaluation.pending import Unknown, never_solved, unknowns_in
from mdsl.interpreter.error_hints.advice import advised
from mdsl.interpreter.executor import Executor
from mdsl.interpreter.files_in_use import FilesInUse
from mdsl.interpreter.lints.all_lints import Lints
from mdsl.interpreter.variables import match_overrides, script_variables
from mdsl.language import tree
from mdsl.language.parser import parse, resolve, without_errors
from mdsl.language.used_files import with_place_of_use
from mdsl.plugin_system.catalog import Catalog
from mdsl.state.environment import Environment
from mdsl.state.run import Run
from mdsl.units.kinds import System, system_of
from mdsl.units.registry import Quantity, Unit


class Session:
    """`overrides` replace the first value that the script gives to variables of those names."""

    def __init__(
        self, catalog: Catalog, units: System | None = None, overrides: Mapping[str, Quantity] | None = None
    ):
        outside = dict(overrides or {})
        has_arrays = any(np.ndim(value.magnitude) for value in outside.values())
        self.catalog, self.lints = catalog, Lints()
        self.environment = Environment(
            catalog, units, overrides=outside, unused_overrides=dict(outside), has_arrays=has_arrays
        )
        for problem in catalog.problems:
            self.warn(problem)

    def copy(self) -> "Session":
        """A session that goes on from here without changing this one."""
        twin = copy.copy(self)
        twin.environment, twin.lints = self.environment.copy(), self.lints.copy()
        return twin

    def warn(self, diagnostic: Diagnostic) -> None:
        self.environment.warn(diagnostic)

    def diagnostics_since(self, earlier: "Session") -> list[Diagnostic]:
        """The diagnostics that are new since `earlier`. Plugin problems go with the first script."""
        shown = earlier.environment.diagnostics if earlier.environment.scripts else {}
        return [each for key, each in self.environment.diagnostics.items() if shown.get(key) is not each]

    def parse(self, source: Source, folder: str | Path | None = None) -> tree.Script:
        """The script, with the files that it uses. Their paths start at `folder`; with None, none is read."""
        script = self.parse_leniently(source, folder)
        try:
            return without_errors(script)
        except ScriptError as error:
            broken = next(each for each in script.statements if isinstance(each, tree.Broken))
            names_set = (name for each in script.statements for name in tree.variables_set(each))
            variables = {*self.environment.variables, *names_set}
            diagnostic = advised(error.diagnostic, broken.span.text, self.catalog, variables)
            error.diagnostic = with_place_of_use(diagnostic, [script])
            raise

    def parse_leniently(self, source: Source, folder: str | Path | None) -> tree.Script:
        """As `parse`, but a statement that cannot be read stands in the script as a `Broken`."""
        environment = self.environment
        script = FilesInUse(environment.scripts).spliced_into(parse(source), folder)
        return resolve(script, [*environment.variables, *environment.overrides])

    def begin(self, script: tree.Script, *, has_all_settings: bool = True) -> tree.Script:
        """Record a script's warnings, units and overrides, and return the script ready to run.

        Without `has_all_settings`, an override that the script does not read is kept for a later script.
        """
        environment = self.environment
        if not script.yielding_units.isdisjoint(environment.overrides):
            # A table's columns are known only after the script was first read.
            script = resolve(script, [*environment.variables, *environment.overrides])
        environment.scripts.append(script)
        for each in script.warnings:
            self.warn(each)
        if environment.typed_units is None:
            environment.typed_units = next(
                filter(None, map(system_of, _units_typed(script.statements))), None
            )
            environment.part = environment.part._replace(system=environment.typed_units or "SI")
        unused, left = environment.unused_overrides, {}
        if unused and not has_all_settings:
            _, read = script_variables(script)
            left = {name: unused.pop(name) for name in list(unused) if name not in read}
        match_overrides(script, environment)
        unused.update(left)
        return script

    def run(self, script: tree.Script, *, has_all_settings: bool = True) -> None:
        executor = Executor(self.environment, self.lints)
        for statement in self.begin(script, has_all_settings=has_all_settings).statements:
            executor.execute(statement)

    def finish(self) -> Run:
        """The outcome of a whole script, which should have left nothing unknown."""
        environment = self.environment
        for index, waiting in environment.waiting.items():
            raise never_solved(waiting, environment.entries[index].span)
        self.warn_of_loose_ends()
        return self.outcome()

    def warn_of_loose_ends(self, is_settled: Callable[[Unknown], bool] = lambda _: False) -> None:
        """Warn of each unknown that is left, and of the variables that nothing has read."""
        environment = self.environment
        values = [*environment.part.values(), *(each.value for each in environment.variables.values())]
        for unknown in filterfalse(is_settled, unknowns_in(values)):
            message = f"{unknown.name} is never solved for"
            self.warn(warning("never-solved", message, "add a solve", unknown.span, code=Code.UNSOLVED))
        self.lints.script_ended(environment)

    def outcome(self, *errors: Diagnostic) -> Run:
        environment = self.environment
        return Run(
            environment.scripts,
            environment.entries,
            environment.variables,
            [*environment.diagnostics.values(), *errors],
            environment.system,
            self.catalog.origins,
            environment.cases,
            environment.title,
        )


def no_statements(source: Source) -> Diagnostic:
    return warning("empty-script", f"{source.name} has no statements, so nothing was checked")


def _units_typed(node: object) -> Iterator[Unit]:
    if isinstance(node, tree.Literal | tree.Unknown):
        yield from [node.units.unit] if node.units else []
    elif isinstance(node, tuple) and not isinstance(node, Span):
        for child in node:
            yield from _units_typed(child)
