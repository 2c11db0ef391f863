"""Finding a variable that changed too late for the question that follows.

A command keeps the values that it was given. So where a question rests on a variable's earlier value, by
whatever path, the script has either moved on to use the name for something else or left a stale value behind.
"""

import copy
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from mdsl.errors import Diagnostic, Span, warning
from mdsl.evaluation.expressions import Variable
from mdsl.language import tree
from mdsl.parts.description import PartDescription
from mdsl.units.registry import is_quantity, si


@dataclass(frozen=True, eq=False)
class Version:
    """One value that a variable has had. `span` is None for a value set from outside the script."""

    name: str
    span: Span | None
    statement_number: int
    sources: tuple["Version", ...] = ()
    is_result: bool = False


class Role(NamedTuple):
    """What a value was used for: a group of the part's declarations, and an argument."""

    group: str
    argument: str


class Use(NamedTuple):
    """The variables that one argument of a command read."""

    role: Role
    line: int
    statement_number: int
    versions: tuple[Version, ...]


_ASKED = "question"
_LOAD = "load"


class StaleValues:
    """The history of a script's variables. The dicts hold only frozen values, so a shallow copy is enough."""

    def __init__(self) -> None:
        self._statement_number = 0
        self._current: dict[str, Version] = {}
        self._replaced_values: dict[Version, Any] = {}
        self._roles: dict[Version, frozenset[Role]] = {}
        self._formulas: dict[Version, frozenset[Hashable]] = {}
        self._uses: dict[Span, tuple[Use, ...]] = {}

    def copy(self) -> "StaleValues":
        twin = StaleValues()
        vars(twin).update({name: copy.copy(value) for name, value in vars(self).items()})
        return twin

    def declared(self, command: tree.Command, part: PartDescription) -> None:
        """Record the variables that a command other than a question read. `part` is its outcome."""
        if any(tree.variables_read(command)):
            groups = (
                name for name, group in part.groups() if any(each.span == command.span for each in group)
            )
            word = command.name.name.lower()
            self._uses[command.span] = self._take(command, word if word == _LOAD else next(groups, word))

    def asked(
        self, command: tree.Command, part: PartDescription, variables: Mapping[str, Variable]
    ) -> list[Diagnostic]:
        """Record the variables that a question read, and return a warning for each stale value."""
        own = self._take(command, _ASKED)
        if not self._replaced_values:
            return []
        held = [(use, set(_behind(use.versions))) for use in (*self._uses_in(part), *own)]
        roles_held: dict[Version, set[Role]] = {}
        for use, _ in held:
            for version in _behind(use.versions, through_results=False):
                roles_held.setdefault(version, set()).add(use.role)
        # One warning for each change of a variable, however many commands keep its old value.
        warnings: dict[Span | None, Diagnostic] = {}
        for use, behind in held:
            for old in self._replaced(behind):
                # A result records an earlier state of the part, which later commands may rightly change.
                revised = old in roles_held and self._was_revised(old, roles_held[old])
                is_meant_to_follow = revised or not self._is_used_again(old, use, variables)
                if is_meant_to_follow and self._differs(old, variables):
                    stale = self._warning(old, use, "the part" if use not in own else "the question")
                    warnings.setdefault(stale.span, stale)
        return list(warnings.values())

    def asserted(self, statement: tree.Assert, variables: Mapping[str, Variable]) -> list[Diagnostic]:
        """A warning for each stale value behind an assert. It may rightly compare an old value with a new."""
        if not self._replaced_values:
            return []
        use = Use(Role(_ASKED, ""), statement.span.line, self._next_number(), self._read(statement))
        behind = set(_behind(use.versions))
        return [
            self._warning(old, use, "the assert")
            for old in self._replaced(behind)
            if self._current[old.name] not in behind
            and not self._is_used_again(old, use, variables)
            and self._differs(old, variables)
        ]

    def assigned(
        self, statement: tree.Assignment, replaced: Variable | None, asked_of: PartDescription | None
    ) -> None:
        """Note a variable's new value. `replaced` is the variable as it stood before.

        `asked_of` is the part, if the value is the answer to a question on it.
        """
        name, sources = statement.name.name, self._read(statement.value)
        is_result = isinstance(statement.value, tree.Command)
        if not is_result:
            for source in sources:
                form = _form(statement.value, source.name)
                self._formulas[source] = self._formulas.get(source, frozenset()) | {form}
        elif asked_of is not None:
            sources += tuple(version for use in self._uses_in(asked_of) for version in use.versions)
        if replaced is not None:
            old = self._version(name)
            self._replaced_values[old] = replaced.value
            if old in sources:
                # F = 2*F rests on what the earlier F rested on. Skipping that F keeps long chains short.
                sources = (*(each for each in sources if each is not old), *old.sources)
        sources = tuple(dict.fromkeys(sources))
        self._current[name] = Version(name, statement.span, self._next_number(), sources, is_result)

    def _next_number(self) -> int:
        self._statement_number += 1
        return self._statement_number

    def _version(self, name: str) -> Version:
        if name not in self._current:
            self._current[name] = Version(name, None, 0)
        return self._current[name]

    def _read(self, node: object) -> tuple[Version, ...]:
        return tuple(map(self._version, dict.fromkeys(tree.variables_read(node))))

    def _take(self, command: tree.Command, group: str) -> tuple[Use, ...]:
        number = self._next_number()
        uses = [
            Use(Role(group, each.name.name), command.span.line, number, self._read(each))
            for each in command.arguments
        ]
        for use in uses:
            waiting = list(use.versions)
            while waiting:
                version = waiting.pop()
                roles = self._roles.get(version, frozenset())
                if use.role not in roles:
                    self._roles[version] = roles | {use.role}
                    waiting += () if version.is_result else version.sources
        return tuple(use for use in uses if use.versions)

    def _uses_in(self, part: PartDescription) -> Iterator[Use]:
        for declaration in part.declarations():
            for span in declaration.amendments:
                yield from self._uses.get(span, ())
            for use in self._uses.get(declaration.span, ()):
                # A later `load` replaces only the resultants that it names.
                if declaration.command != "load" or use.role.argument in declaration.arguments:
                    yield use

    def _replaced(self, versions: Iterable[Version]) -> list[Version]:
        replaced = (each for each in versions if each in self._replaced_values)
        return sorted(replaced, key=lambda each: (each.statement_number, each.name))

    def _differs(self, old: Version, variables: Mapping[str, Variable]) -> bool:
        return not _same_value(self._replaced_values[old], variables[old.name].value)

    def _is_used_again(self, old: Version, use: Use, variables: Mapping[str, Variable]) -> bool:
        """Whether the name has moved on to the next of a series, such as a force, or to a new kind."""
        new = self._current[old.name]
        new_formulas, new_roles = self._formulas.get(new, frozenset()), self._roles.get(new, frozenset())
        if _differ_in_kind(self._replaced_values[old], variables[old.name].value):
            return bool(new_formulas or new_roles)
        # In T1 = P/w; P = ...; T2 = P/w, a command that then takes T1 has chosen between the two.
        repeated = not new_formulas.isdisjoint(self._formulas.get(old, ()))
        if repeated and use.statement_number > new.statement_number:
            return True
        old_roles = self._roles.get(old, frozenset())
        if {role.argument for role in old_roles} & {role.argument for role in new_roles}:
            return True
        shared_groups = {role.group for role in old_roles} & {role.group for role in new_roles}
        if old not in use.versions:
            # Resultants act together, so M = F*L and V = F must rest on the same F.
            shared_groups.discard(_LOAD)
        return bool(shared_groups)

    def _was_revised(self, old: Version, still_held: set[Role]) -> bool:
        """Whether the new value took the old one's place somewhere, which shows that it is a change."""
        shared = self._roles[old] & self._roles.get(self._current[old.name], frozenset())
        return any(role.group != _ASKED for role in shared - still_held)

    def _warning(self, old: Version, use: Use, keeper: str) -> Diagnostic:
        if old in use.versions:
            what, help = "the value that it took", "give that command again after the change"
        else:
            via = next(each.name for each in use.versions if old in _behind([each]))
            what = f"the value of {via}, worked out from the earlier {old.name}, that it took"
            help = f"move the change above the line that sets {via}, or repeat the lines that depend on it"
        message = f"{old.name} changes here, but {keeper} keeps {what} on line {use.line}"
        return warning("stale-value", message, help, self._current[old.name].span)


def _behind(versions: Iterable[Version], through_results: bool = True) -> Iterator[Version]:
    """These versions, and all that they were worked out from."""
    seen, waiting = set(), list(versions)
    while waiting:
        version = waiting.pop()
        if version not in seen:
            seen.add(version)
            yield version
            if through_results or not version.is_result:
                waiting += version.sources


def _form(node: object, name: str) -> Hashable:
    """The form of a formula in the variable `name`. P/w1 and P/w2 have one form, and 0.02*P has another."""
    match node:
        case tree.Name():
            return name if node.name == name else "a value"
        case tree.Literal():
            return "a value" if node.units else node.number
        case tree.Shown(expression=inner) | tree.Brackets(inner=inner):
            return _form(inner, name)
        case Span():
            return None
        case tuple():
            return tuple(_form(each, name) for each in node)
    return str(node)


def _differ_in_kind(old: Any, new: Any) -> bool:
    return is_quantity(old) and is_quantity(new) and old.dimensionality != new.dimensionality


def _same_value(old: Any, new: Any) -> bool:
    if not (is_quantity(old) and is_quantity(new)):
        return old is new
    return old.dimensionality == new.dimensionality and np.allclose(si(old), si(new), rtol=1e-12, atol=0)
