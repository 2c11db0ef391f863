"""Going on after a statement has failed, so that one mistake gives one error."""

from mdsl.errors import Code, Diagnostic, Source, Span
from mdsl.evaluation.arithmetic import is_bare
from mdsl.evaluation.expressions import Variable
from mdsl.evaluation.pending import Unknown
from mdsl.language import tree
from mdsl.language.lexer import Token, tokens
from mdsl.state.environment import Environment
from mdsl.units.registry import is_quantity, unit
from mdsl.wording import nearest


class Unknowable(Unknown):
    """Stands for a value that only a real run could give."""

    def __init__(self, span: Span):
        super().__init__("", unit(""), span)


class Recovery:
    """`errors` are those that no earlier one explains."""

    def __init__(self, environment: Environment):
        self._environment = environment
        self.errors: list[Diagnostic] = []
        self._faulty_part: int | None = None
        # What failed statements may have been meant to name, and the variables of a `case` that failed.
        self._lost_names: set[str] = set()
        self._spoiled_by_a_case: set[str] = set()
        self._file_is_missing = False

    @property
    def part_is_incomplete(self) -> bool:
        return self._faulty_part == self._environment.part_number

    def failed(self, statement: tree.Statement, error: Diagnostic) -> None:
        if not self._is_explained(statement, error) and error not in self.errors:
            self.errors.append(error)
        if self._may_be_a_command(statement):
            self._faulty_part = self._environment.part_number
            self._note_names(statement)
        for name in (*tree.variables_set(statement), *self._blamed(statement, error)):
            self._forget(name, statement.span)

    def ran(self, statement: tree.Statement) -> None:
        """A later case cannot make whole a variable that lacks an earlier one."""
        if self._spoiled_by_a_case and tree.is_case(statement):
            for name in self._spoiled_by_a_case.union(tree.variables_set(statement)):
                self._forget(name, statement.span)

    def _may_be_a_command(self, statement: tree.Statement) -> bool:
        if _command(statement) or not isinstance(statement, tree.Broken):
            return bool(_command(statement))
        names = (each.value for each in tokens(Source("", statement.span.text)) if each.kind == "NAME")
        return not statement.assigns or any(map(self._environment.catalog.commands.get, names))

    def _forget(self, name: str, span: Span) -> None:
        self._environment.variables[name] = Variable(Unknowable(span))

    def _is_explained(self, statement: tree.Statement, error: Diagnostic) -> bool:
        if error.code == Code.PART:
            return self.part_is_incomplete
        name = error.span.text if error.span else ""
        if isinstance(statement, tree.Command) and _command(statement) == "remove" and statement.words:
            name = statement.words[0].span.text
            return name in self._lost_names or self._file_is_missing
        if error.code not in (Code.UNKNOWN_NAME, Code.ARGUMENT):
            return False
        is_read = name in tree.variables_read(statement) or any(
            isinstance(each, tree.Call) and each.function.name == name for each in tree.parts_of(statement)
        )
        may_be_in_the_file = self._file_is_missing and name not in self._environment.variables
        return is_read and (name in self._lost_names or may_be_in_the_file)

    def _blamed(self, statement: tree.Statement, error: Diagnostic) -> list[str]:
        """The variables that would give the same error wherever they are read."""
        variables, read = self._environment.variables, set(tree.variables_read(statement))
        name = error.span.text if error.span else ""
        if name not in read:
            return []
        if name not in variables or error.code == Code.UNKNOWN_NAME:
            return [name]
        value = variables[name].value
        return [name] if error.code == Code.DIMENSION and is_quantity(value) and is_bare(value) else []

    def _note_names(self, statement: tree.Statement) -> None:
        """A faulty statement starts with what it was to set, or with a command and what that was to name."""
        command, words = _command(statement), tokens(Source("", statement.span.text))
        is_known = self._environment.catalog.commands.get(command) is not None
        self._file_is_missing |= command == "use"
        first_two = words[1:2] if is_known else words[:2]
        self._lost_names.update(each.value for each in first_two if each.kind in ("NAME", "COMMAND"))
        if command == "case" or (not is_known and nearest(command, ["case"])):
            self._note_case(words, statement.span)

    def _note_case(self, words: list[Token], span: Span) -> None:
        self._spoiled_by_a_case.update(each.value for each in words if each.kind == "KEY")
        for name in self._spoiled_by_a_case:
            self._forget(name, span)


def _command(statement: tree.Statement) -> str:
    """The statement's command word, in lower case; empty if it has none."""
    if isinstance(statement, tree.Broken):
        return statement.command or ""
    command = tree.command_in(statement)
    return command.name.name.lower() if command else ""
