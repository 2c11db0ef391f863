"""What a command is: all that its author declares, and the context that it is given when it runs."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from mdsl.calculation.parameters import Arguments, Declared, Parameter
from mdsl.calculation.refusals import blaming
from mdsl.calculation.worksheet import Working
from mdsl.errors import Code, ScriptError, Span
from mdsl.evaluation.parameter_values import CASES
from mdsl.mechanics.model.answer import Answer
from mdsl.mechanics.model.material import MATERIAL_GLOSSARY
from mdsl.mechanics.model.notch import NotchType
from mdsl.mechanics.model.part import Part
from mdsl.units.kinds import System
from mdsl.wording import listing

if TYPE_CHECKING:
    from mdsl.plugin_system.catalog import Catalog

# The first four are for plugins. The rest are the parts of a description that only the core fills.
Role = Literal[
    "item", "load", "support", "question", "section", "material", "notch", "resultant", "state", "setting"
]


class Form(NamedTuple):
    """A rule on which arguments go together. Make one with `one_of` or `any_of`."""

    ways: tuple[str, ...]
    exclusive: bool
    required: bool

    def enforce(self, given: Collection[str], title: str) -> None:
        """Raise a `ScriptError` that names the command as `title` if the `given` names break the rule."""
        ways = [way.split() for way in self.ways]
        used = [way for way in ways if any(name in given for name in way)]
        firsts = [next(name for name in way if name in given) for way in used]
        fault = ""
        if not used and self.required:
            choices = ", or ".join(map(listing, ways)) if self.exclusive else listing(self.ways, "or")
            fault = f"needs {choices}"
        elif self.exclusive and len(used) > 1:
            fault = f"takes {firsts[0]} or {firsts[1]}, not both"
        elif self.exclusive and used and (missing := [name for name in used[0] if name not in given]):
            fault = f"needs {listing(missing)} with {firsts[0]}"
        if fault:
            raise ScriptError(f"{title} {fault}", code=Code.ARGUMENT)


def one_of(*ways: str, required: bool = True) -> Form:
    """Exactly one of several ways to say a thing, and all of that way: `one_of("T", "power speed")`.

    With `required=False`, none of them will do as well.
    """
    return Form(ways, exclusive=True, required=required)


def any_of(*names: str) -> Form:
    """At least one of these arguments."""
    return Form(names, exclusive=False, required=True)


class PositionalArgument(NamedTuple):
    """The word that may follow a command's name. `label` is how help shows it.

    It is one of `choices`, or a name in the catalog's `registry`, or else any text. With `names_it`, it is
    the name of what the command places, and must be new on the part. `help` goes with a wrong choice.
    """

    label: str
    choices: tuple[str, ...] = ()
    registry: str = ""
    required: bool = False
    names_it: bool = False
    help: str = ""


NAME = PositionalArgument("[NAME]", names_it=True)
WHICH_CASES = Parameter("case", CASES, "the load cases to ask; all if left out")


class Context:
    """What a command's function may know, beside its arguments.

    `work` is the worksheet, on which the arguments are known by name. `name` is the name that the script
    gave, or that an unnamed support was given, and `label` is the command and that name, as "pin P1".
    `origin` is the statement's place in the script. `system` is "SI" or "US", as the script was typed.
    `balances` says that the argument `T` was the word balance, and now holds the torque that is left.
    """

    def __init__(
        self,
        command: str,
        name: str,
        origin: Span | None,
        work: Working,
        system: System,
        build_part: Callable[[], Part],
        balances: bool = False,
        *,
        notch_kinds: Callable[[str], NotchType],
    ):
        self.name, self.label, self.origin = name, f"{command} {name}".strip(), origin
        self.work, self.system, self.balances = work, system, balances
        self._build_part, self._notch_kinds = build_part, notch_kinds

    def notch_kind(self, name: str) -> NotchType:
        """The shape that `notch NAME` has, for a `Notch` of the command's own; a built-in one comes first.

        That notch's `size` must hold each of the shape's parameters that is required or has a default.
        Raises ScriptError if there is no such shape.
        """
        return self._notch_kinds(name)

    @cached_property
    def part(self) -> Part:
        """For `answer`, the whole part. For `place`, the part as far as it is built.

        That is in the order of sections, material, supports, loads, notches and items, whatever the order
        of the statements. So an item sees all loads, and a load sees the supports.
        """
        return self._build_part()


PlaceFunction = Callable[[Arguments, Context], Any]


@dataclass(frozen=True, kw_only=True)
class Command(Declared):
    """A statement of the language: `name [NAME] argument=value, ...`.

    `place(arguments, context)` gives what the command puts on the part: one thing, or a list of them. A
    `Notch`, `PointLoad`, `DistributedLoad` or `Support` acts as the built-in ones do. Anything else must be
    a frozen dataclass, and a criterion finds it by `part.items_of`. It is called each time that the part is
    built, with arguments that may be arrays, and refuses values with `require`.

    `answer(arguments, context)` gives an `Answer`, which is shown as a check's is, and may pass or fail.

    `role` says what the command is. An "item" stays until the part ends, and cannot be a load or support.
    A "load" goes with `clear loads`. A "support" is named A, B, C... if the script does not name it. A
    "question" places nothing and takes no name. `forms` says which arguments go together.
    """

    role: Role = "item"
    place: PlaceFunction | None = None
    answer: Callable[[Arguments, Context], Answer] | None = None
    forms: tuple[Form, ...] = ()

    @property
    def word(self) -> PositionalArgument | None:
        """What may follow the command's name."""
        return None if self.role == "question" else NAME

    @property
    def usage(self) -> str:
        return f"{self.name} {self.word.label}" if self.word else self.name

    @property
    def asks(self) -> bool:
        """Whether the command's result is one of the script's answers, shown without being asked for."""
        return self.answer is not None

    @property
    def gives_result(self) -> bool:
        return self.asks

    def parameters_for(self, word: str, catalog: "Catalog") -> tuple[Parameter, ...]:
        """All that the command takes after this `word`, with what plugins add to it."""
        added = (each for extension in catalog.extensions_of(self) for each in extension.parameters)
        return self._with_choice_of_cases((*self.parameters, *added))

    def _with_choice_of_cases(self, own: tuple[Parameter, ...]) -> tuple[Parameter, ...]:
        is_free = all(each.name != WHICH_CASES.name for each in own)
        return (*own, WHICH_CASES) if self.role == "question" and is_free else own

    def word_choices(self, catalog: "Catalog") -> list[tuple[str, str]]:
        """Each word that may follow the name, as it is typed, with a few words about it."""
        return []


@dataclass(frozen=True, kw_only=True)
class Extension(Declared):
    """More arguments for the command called `name`, which must be a support, a load or an item.

    Where a statement gives any of them, `place(arguments, context)` is called with all of the statement's
    arguments, as an item's is. Give the parameters no defaults: apply those in `place`.
    """

    place: PlaceFunction
    forms: tuple[Form, ...] = ()

    def blamed(self) -> "Extension":
        """The same, with whatever `place` raises turned into an error that names it."""
        return replace(self, place=blamed(self, self.place))


def blamed(command: Declared, place: PlaceFunction) -> PlaceFunction:
    def guarded(given: Arguments, context: Context) -> Any:
        context.work = context.work.defining(MATERIAL_GLOSSARY).owned_by(command)
        with blaming(f"command {command.name}"):
            return place(given, context)

    return guarded
