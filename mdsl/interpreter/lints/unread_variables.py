"""Finding a variable that looks like a setting, such as `FoS = 2`, but that has no effect."""

import re
from collections.abc import Collection, Iterator, Sequence

from mdsl.errors import Diagnostic, warning
from mdsl.evaluation.expressions import Variable
from mdsl.language import tree
from mdsl.state.run import Entry
from mdsl.units import kinds
from mdsl.units.registry import Unit, is_quantity, unit

# Names for the factor of safety, in lower case and without underscores.
_SAFETY_FACTOR = re.compile(
    r"(n|fos|fs|sf|safety|safetyfactor|factorofsafety|designfactor)(d|s|f|y|min|req|required)?"
)
# The command that takes each argument, and the argument's kind.
_SETTINGS = {
    name: (command, kind)
    for command, kind, names in (
        ("notch", kinds.NUMBER, "Kt Kts Kta Kf Kfs Kfa q qs"),
        ("material", kinds.STRESS, "Sy Sut Suc Ss E G"),
        ("check", kinds.STRESS, "Se allow"),
        ("check", kinds.NUMBER, "Cm Ct ka kb kc kd ke reliability"),
        ("check", kinds.TEMPERATURE, "temperature"),
        ("load", kinds.MOMENT, "T M My Mz"),
        ("load", kinds.FORCE, "P V Vy Vz"),
    )
    for name in names.split()
}
_BY_LOWER_CASE = {name.lower(): name for name in _SETTINGS if len(name) > 1}


def unread_settings(entries: Sequence[Entry]) -> Iterator[Diagnostic]:
    """A warning for each unread variable that is named like a setting, if the script checks a part."""
    if not any(each.asks and _gives_a_verdict(each) for each in entries):
        return
    commands = filter(None, (tree.command_in(each.statement) for each in entries))
    typed_arguments = {
        (argument.name.name, argument.value.number, _unit_of(argument.value))
        for command in commands
        for argument in command.arguments
        if isinstance(argument.value, tree.Literal)
    }
    for entry in _unread_inputs(entries):
        assert entry.name is not None and isinstance(entry.outcome, Variable)
        value = entry.outcome.value
        if not is_quantity(value) or not (meant := _meant_for(entry.name)):
            continue
        argument, command, kind = meant
        if kind.suits(value) and (argument, float(value.magnitude), value.units) not in typed_arguments:
            message = f"{entry.name} is set here, but nothing reads it, so it changes no result"
            help = f"a variable acts only where a command is given it: {command} ... {argument}={entry.name}"
            yield warning("variable-unread", message, help, entry.span)


def unread_case_values(entries: Sequence[Entry]) -> Iterator[Diagnostic]:
    """A warning for each variable whose values in the load cases reach nothing."""
    waiting: dict[str, tree.Argument] = {}
    for entry in entries:
        statement = entry.statement
        if isinstance(statement, tree.Command) and tree.variables_set(statement):
            waiting = {each.name.name: each for each in statement.arguments} | waiting
            continue
        for name in entry.inputs:
            waiting.pop(name, None)
        if entry.name in waiting:
            del waiting[entry.name]
            message = f"this replaces the values that the cases gave {entry.name}, before anything reads them"
            yield warning("case-values-replaced", message, "set a default before the first case", entry.span)
    for name, argument in waiting.items():
        message = f"{name} is set in a case, but nothing reads it, so it changes no result"
        help = f"a case sets variables, which act where a command is given them, as in load T={name}"
        yield warning("case-value-unread", message, help, argument.span)


def unjudged_overrides(entries: Sequence[Entry], overrides: Collection[str]) -> Iterator[Diagnostic]:
    """A warning for each value from outside that is read, but that no command or assert rests on."""
    if not overrides or not any(map(_gives_a_verdict, entries)):
        return
    needed, reached = set[str](), set[str]()
    for entry in reversed(entries):
        statement = entry.statement
        matters = entry.name in needed or tree.command_in(statement) or isinstance(statement, tree.Assert)
        if entry.name is not None:
            needed.discard(entry.name)
            if matters and entry.overridden:
                reached.add(entry.name)
        if matters and not entry.overridden:
            needed.update(entry.inputs)
    read = {name for entry in entries for name in entry.inputs}
    for name in overrides:
        if name in read and name not in needed | reached:
            message = f"{name} is set from outside, but reaches no check or assert, so it changes no verdict"
            help = f"use the variable in a command, such as load T={name}"
            yield warning("override-reaches-no-check", message, help)


def _gives_a_verdict(entry: Entry) -> bool:
    """An entry that has no outcome, as in `mdsl lint`, is judged by its statement."""
    if entry.outcome is not None:
        return entry.ok is not None
    if command := tree.command_in(entry.statement):
        return command.name.name.lower() in ("check", "solve")
    return isinstance(entry.statement, tree.Assert)


def _meant_for(name: str) -> tuple[str, str, kinds.Kind] | None:
    """The argument that a variable of this name would be for, with its command and kind."""
    folded = name.lower().replace("_", "")
    if _SAFETY_FACTOR.fullmatch(folded):
        return "n", "check", kinds.NUMBER
    argument = _BY_LOWER_CASE.get(folded, name)
    return (argument, *_SETTINGS[argument]) if argument in _SETTINGS else None


def _unit_of(literal: tree.Literal) -> Unit:
    return literal.units.unit if literal.units else unit("")


def _unread_inputs(entries: Sequence[Entry]) -> list[Entry]:
    """Assignments of typed values that nothing reads. One worked out from variables may be an answer."""
    unread, read_later = [], set[str]()
    for entry in reversed(entries):
        if entry.name is not None:
            is_typed = isinstance(entry.outcome, Variable) and not entry.inputs and not entry.overridden
            if is_typed and entry.name not in read_later:
                unread.append(entry)
            read_later.discard(entry.name)
        read_later.update(_names_used(entry))
    return unread[::-1]


def _names_used(entry: Entry) -> Iterator[str]:
    """The variables that a statement uses. Merely printing a variable does not count."""
    if not isinstance(entry.statement, tree.Print):
        return iter(entry.inputs)
    shown = (each.expression for each in entry.statement.items if isinstance(each, tree.Shown))
    return tree.variables_read(tuple(each for each in shown if not isinstance(each, tree.Name)))
