"""The lints together: what the executor tells them, and when each gives its warnings."""

from collections.abc import Iterable

from mdsl.errors import Code, Diagnostic
from mdsl.interpreter.lints.replacements import left_by_earlier_run, lost_declarations
from mdsl.interpreter.lints.reversed_gears import ReversedGears
from mdsl.interpreter.lints.stale_values import StaleValues
from mdsl.interpreter.lints.unread_variables import unjudged_overrides, unread_case_values, unread_settings
from mdsl.interpreter.variables import cases_asked
from mdsl.language import tree
from mdsl.parts.description import PartDescription
from mdsl.plugin_system.command import Command
from mdsl.state.environment import Environment


class Lints:
    def __init__(self) -> None:
        self._history, self._gears = StaleValues(), ReversedGears()

    def copy(self) -> "Lints":
        twin = Lints()
        twin._history, twin._gears = self._history.copy(), self._gears
        return twin

    def command_ran(
        self, node: tree.Command, command: Command, before: PartDescription, environment: Environment
    ) -> None:
        part = environment.part
        if command.role == "question":
            _warn(environment, Code.STALE_VALUE, self._history.asked(node, part, environment.variables))
            _warn(environment, Code.STALE_VALUE, left_by_earlier_run(part, environment.scripts))
        else:
            self._history.declared(node, part)
            _warn(environment, Code.REPLACED, lost_declarations(before, part, environment.unexamined))
        if command.asks:
            self._gears, reversals = self._gears.after_asking(cases_asked(node, environment), environment)
            _warn(environment, Code.CAUTION, reversals)
        elif command.name == "clear":
            self._gears = self._gears.after_clearing(before, environment)
        elif command.name == "part":
            self._gears = self._gears._replace(cleared=())

    def assigning(self, statement: tree.Assignment, asks: bool, environment: Environment) -> None:
        """Called while the variable still has its earlier value. `asks` says that it is given an answer."""
        replaced = environment.variables.get(statement.name.name)
        self._history.assigned(statement, replaced, environment.part if asks else None)

    def asserted(self, statement: tree.Assert, environment: Environment) -> None:
        _warn(environment, Code.STALE_VALUE, self._history.asserted(statement, environment.variables))

    def script_ended(self, environment: Environment) -> None:
        _warn(environment, Code.UNUSED, unread_settings(environment.entries))
        _warn(environment, Code.UNUSED, unread_case_values(environment.entries))
        _warn(environment, Code.UNUSED, unjudged_overrides(environment.entries, environment.overrides))


def _warn(environment: Environment, code: Code, warnings: Iterable[Diagnostic]) -> None:
    for each in warnings:
        environment.warn(each._replace(code=code))
