"""Running statements, one after another."""

from operator import attrgetter
from typing import Any

import numpy as np

from mdsl.calculation.refusals import Refusal
from mdsl.commands.bound_command import Call
from mdsl.commands.dispatch import bound_call, run_call
from mdsl.errors import MdslError, ScriptError, Span
from mdsl.evaluation.asserts import is_equation
from mdsl.evaluation.cases import ByCase, by_case
from mdsl.evaluation.expressions import Variable
from mdsl.evaluation.pending import Pending, apply, is_known
from mdsl.interpreter.error_hints.advice import advised
from mdsl.interpreter.lints.all_lints import Lints
from mdsl.interpreter.printing import printed
from mdsl.interpreter.variables import assign, value_for
from mdsl.language import tree
from mdsl.language.used_files import with_place_of_use
from mdsl.plugin_system.command import WHICH_CASES
from mdsl.solve.requirement import Requirement
from mdsl.state.environment import Environment
from mdsl.state.run import Entry
from mdsl.wording import suggestion


class Executor:
    """Holds no state of its own: that is in the environment, and what the lints remember."""

    def __init__(self, environment: Environment, lints: Lints):
        self.environment, self._lints = environment, lints

    def execute(self, statement: tree.Statement) -> None:
        """Run one statement, and record it. An error points at the statement, if at nothing more exact."""
        environment = self.environment
        try:
            with np.errstate(all="ignore"):
                self._execute(self._with_bare_command(statement))
        except MdslError as error:
            error.locate(statement.span)
            if isinstance(error, Refusal):
                error.show_in(environment.system, arrays=environment.has_arrays)
            found = advised(error.diagnostic, statement.span.text, environment.catalog, environment.variables)
            error.diagnostic = with_place_of_use(found, environment.scripts)
            raise

    def run_command(self, call: Call) -> Any:
        return run_call(call)

    def note_outcome(self, outcome: Any, span: Span) -> None:
        """Called with what an assert or print gives, which may wait for an unknown."""

    def _execute(self, statement: tree.Statement) -> None:
        environment, variables = self.environment, self.environment.variables
        inputs = {name: variables[name] for name in tree.variables_read(statement) if name in variables}
        overridden = (
            isinstance(statement, tree.Assignment) and statement.name.name in environment.unused_overrides
        )
        outcome: Any = None
        asks = False
        match statement:
            case tree.Broken(diagnostic=found):
                raise ScriptError.of(found)
            case tree.Command():
                outcome, asks = self._command(statement, kept=False)
            case tree.Assignment(value=tree.Command() | tree.Definition()) if overridden:
                what = (
                    "a function"
                    if isinstance(statement.value, tree.Definition)
                    else "the result of a command"
                )
                raise ScriptError(f"{statement.name.name} holds {what}, so it cannot be set from outside")
            case tree.Assignment(value=tree.Command() as command):
                outcome, asks = self._command(command, kept=True)
                self._assign(statement, Variable(_picked(outcome, command)), asks)
            case tree.Assignment():
                outcome = value_for(statement, environment)
                self._assign(statement, outcome, asks)
            case tree.Print():
                outcome = printed(statement, environment)
                self.note_outcome(outcome, statement.span)
            case tree.Assert():
                outcome = self._assert(statement)
        part_number, part_name = environment.part_number, environment.part.name
        self._record(
            Entry(statement, part_number, part_name, environment.system, None, inputs, overridden, asks),
            outcome,
        )

    def _record(self, entry: Entry, outcome: Any) -> None:
        """What is shown has an entry for each load case, and may wait for `solve` to fill it."""
        environment = self.environment
        if not entry.waits:
            environment.entries.append(entry._replace(outcome=outcome if is_known(outcome) else None))
            return
        for case, own in by_case(outcome).items():
            if isinstance(own, Pending):
                environment.waiting[len(environment.entries)] = own
            environment.entries.append(entry._replace(outcome=own if is_known(own) else None, case=case))

    def _with_bare_command(self, statement: tree.Statement) -> tree.Statement:
        """A command with no arguments, such as `reactions`, is parsed as the name of a variable."""
        commands = self.environment.catalog.commands
        match statement:
            case tree.Print(items=(tree.Shown(span, tree.Name() as word, None),)) if span == statement.span:
                if word.name not in self.environment.variables and (
                    commands.get(word.name) or (len(word.name) > 3 and suggestion(word.name, commands.names))
                ):
                    return tree.Command(span, word, (), ())
            case tree.Assignment(value=tree.Shown(span, tree.Name() as word, None)):
                command = None if word.name in self.environment.variables else commands.get(word.name)
                if command is not None and command.gives_result:
                    return statement._replace(value=tree.Command(span, word, (), ()))
        return statement

    def _command(self, node: tree.Command, *, kept: bool) -> tuple[Any, bool]:
        """The command's result, and whether it is a question."""
        environment, before = self.environment, self.environment.part
        call = bound_call(node, environment, kept=kept)
        outcome = self.run_command(call)
        environment.part.require_within_limits()
        self._lints.command_ran(node, call.command, before, environment)
        if call.command.role == "question":
            environment.unexamined = frozenset()
        elif not kept:
            environment.unexamined |= {node.span}
        return outcome, call.command.asks

    def _assign(self, statement: tree.Assignment, variable: Variable, asks: bool) -> None:
        self._lints.assigning(statement, asks, self.environment)
        assign(statement, variable, self.environment)

    def _assert(self, statement: tree.Assert) -> Any:
        environment = self.environment
        outcome = environment.evaluator(statement.span).asserted(statement)
        self.note_outcome(outcome, statement.span)
        self._lints.asserted(statement, environment)
        label = statement.text or statement.span.text
        for case, own in by_case(outcome).items():
            if isinstance(own, Pending):
                margin = apply(attrgetter("margin"), own)
                environment.requirements.append(
                    Requirement.of_value(
                        label, statement.span, case, margin, is_equation=is_equation(statement)
                    )
                )
        return outcome


def _picked(outcome: Any, command: tree.Command) -> Any:
    """With `case=NAME`, and not a list of names, a result is that of the one case."""
    named = next((each.value for each in command.arguments if each.name.name == WHICH_CASES.name), None)
    if (
        isinstance(outcome, ByCase)
        and isinstance(named, tree.Name | tree.String)
        and len(outcome.values) == 1
    ):
        return next(iter(outcome.values.values()))
    return outcome
