"""The syntax tree. Every node carries the span of text that it came from."""

from collections.abc import Container, Iterator, Mapping, Sequence, Set
from types import MappingProxyType
from typing import NamedTuple, TypeAlias, TypeGuard

from mdsl.errors import Diagnostic, Source, Span
from mdsl.units.registry import Unit

PI_NAMES = frozenset({"pi", "π"})


class Units(NamedTuple):
    """A unit as it was typed."""

    span: Span
    unit: Unit


class Literal(NamedTuple):
    span: Span
    number: float
    units: Units | None


class Name(NamedTuple):
    span: Span
    name: str


class String(NamedTuple):
    span: Span
    text: str


class Unknown(NamedTuple):
    span: Span
    units: Units | None


class Field(NamedTuple):
    span: Span
    owner: "Expression"
    name: Name


class Call(NamedTuple):
    """`is_own` says that the script has set this name, as it has for one of its own functions."""

    span: Span
    function: Name
    arguments: tuple["Expression", ...]
    is_own: bool = False


class Negation(NamedTuple):
    span: Span
    operand: "Expression"


class Power(NamedTuple):
    span: Span
    base: "Expression"
    exponent: "Expression"


class Chain(NamedTuple):
    """A sum (`+`, `-`) or a product (`*`, `/`), kept flat so that a long one needs no deep recursion."""

    span: Span
    operands: tuple["Expression", ...]
    operators: tuple[str, ...]


class Brackets(NamedTuple):
    span: Span
    inner: "Expression"


class Comparison(NamedTuple):
    """`symbol` is one of < <= > >= == !=."""

    span: Span
    left: "Expression"
    symbol: str
    right: "Expression"


class Logic(NamedTuple):
    """Conditions joined by one `word`, which is "and" or "or"."""

    span: Span
    operands: tuple["Expression", ...]
    word: str


class Not(NamedTuple):
    span: Span
    operand: "Expression"


class ListOf(NamedTuple):
    """`each_in` is the unit after the closing bracket, as one of that unit."""

    span: Span
    items: tuple["Expression", ...]
    each_in: Literal | None


Expression: TypeAlias = (
    Literal | Name | Field | Call | Negation | Power | Chain | Brackets | Comparison | Logic | Not | ListOf
)


class Shown(NamedTuple):
    """An expression, and the unit after its `->`."""

    span: Span
    expression: Expression
    target: Units | None


class Argument(NamedTuple):
    span: Span
    name: Name
    value: Expression | String | Unknown


class Command(NamedTuple):
    span: Span
    name: Name
    words: tuple[Name | String, ...]
    arguments: tuple[Argument, ...]


class Definition(NamedTuple):
    """`area(d) = pi/4*d^2`. It is the value of an `Assignment` to the function's name."""

    span: Span
    name: Name
    parameters: tuple[Name, ...]
    body: Shown


class Assignment(NamedTuple):
    span: Span
    name: Name
    value: Shown | Command | Unknown | Definition


class Print(NamedTuple):
    span: Span
    items: tuple[Shown | String, ...]


class Assert(NamedTuple):
    """`target` is the unit after `->`, and `text` is the name that the script gave the assert."""

    span: Span
    condition: Expression
    target: Units | None = None
    text: str = ""

    @property
    def comparison(self) -> str:
        """The sign, if the condition is one comparison."""
        condition = without_brackets(self.condition)
        return condition.symbol if isinstance(condition, Comparison) else ""


class Broken(NamedTuple):
    """A statement that cannot be read.

    `assigns` is the variable that it would set and `command` its command word in lower case, where known.
    It is `unfinished` if more text could complete it.
    """

    span: Span
    diagnostic: Diagnostic
    assigns: str | None = None
    command: str | None = None
    unfinished: bool = False


Statement: TypeAlias = Assignment | Command | Print | Assert | Broken


class Reading(NamedTuple):
    """How a statement was read. The lexer starts at `position` and `line` to read it again.

    `assumed` holds each name that could change the reading, and whether it was taken for a variable.
    """

    position: int
    line: int
    assumed: Mapping[str, bool]
    warnings: Sequence[Diagnostic]
    yielding_units: Set[str]

    def holds_for(self, variables: Container[str]) -> bool:
        return all((name in variables) == is_variable for name, is_variable in self.assumed.items())


class Script(NamedTuple):
    """`yielding_units` were read as units, but would be variables if a table or a sweep set them.

    `readings` are those that assumed a name or gave a warning, by the span of their statement.
    `used` are the files that `use` brought in, and `used_at` the place of the `use` for each.
    """

    source: Source
    statements: tuple[Statement, ...]
    comments: tuple[String, ...]
    warnings: tuple[Diagnostic, ...] = ()
    yielding_units: frozenset[str] = frozenset()
    readings: Mapping[Span, Reading] = MappingProxyType({})
    used: tuple[Source, ...] = ()
    used_at: tuple[Span, ...] = ()


def variable_set(statement: Statement) -> str | None:
    """The variable that a statement sets, or would set if it could be read."""
    if isinstance(statement, Assignment):
        return statement.name.name
    return statement.assigns if isinstance(statement, Broken) else None


def command_in(statement: Statement) -> Command | None:
    """The statement's command, whether it stands alone or its result is assigned."""
    node = statement.value if isinstance(statement, Assignment) else statement
    return node if isinstance(node, Command) else None


def is_case(statement: Statement) -> TypeGuard[Command]:
    return isinstance(statement, Command) and statement.name.name.lower() == "case"


def variables_set(statement: Statement) -> list[str]:
    """The variable of an assignment, or those to which a `case` gives values."""
    if is_case(statement):
        return [each.name.name for each in statement.arguments]
    name = variable_set(statement)
    return [name] if name else []


def without_brackets(node: Expression) -> Expression:
    while isinstance(node, Brackets):
        node = node.inner
    return node


def names_in(node: object) -> tuple[Name, ...] | None:
    """The names in `A` or `[A, B]`. Anything else gives None."""
    items = node.items if isinstance(node, ListOf) and node.each_in is None else (node,)
    names = tuple(each for each in items if isinstance(each, Name))
    return names if len(names) == len(items) else None


def parts_of(node: object) -> Iterator[Expression]:
    """Every expression in a node, or in a tuple of nodes, with those inside it."""
    waiting = [node]
    while waiting:
        part = waiting.pop()
        if isinstance(part, Expression):
            yield part
        if isinstance(part, tuple) and not isinstance(part, Span | Literal | Name | Broken):
            waiting += reversed(part)


def dotted_name(node: Name | Field) -> str:
    """A variable or field as it was typed, without spaces or a leading plus."""
    return "".join(node.span.text.split()).lstrip("+")


def variables_read(node: object) -> Iterator[str]:
    """The names that a node, or a tuple of nodes, reads as variables or calls as the script's functions."""
    match node:
        case Name():
            yield node.name
        case Field():
            yield from variables_read(node.owner)
        case Definition():
            parameters = {each.name for each in node.parameters}
            yield from (name for name in variables_read(node.body) if name not in parameters)
        case Call(is_own=True):
            yield node.function.name
            yield from variables_read(node.arguments)
        case Call() | Command():
            yield from variables_read(node.arguments)
        case Argument() | Assignment():
            yield from variables_read(node.value)
        case Span() | Literal() | Broken():
            return
        case tuple():
            for child in node:
                yield from variables_read(child)


def cases_named(command: Command, cases: tuple[str, ...], argument: str = "case") -> frozenset[str]:
    """Those of the script's `cases` that an argument of the command names."""
    named = [each.value for each in command.arguments if each.name.name == argument]
    items = named[0].items if named and isinstance(named[0], ListOf) else named
    return frozenset(each.span.text.strip("\"'") for each in items).intersection(cases)
