"""The part as the script has described it so far: a list of its statements, by what each is for."""

from collections.abc import Callable, Container, Hashable, Iterator
from typing import Any, NamedTuple

from mdsl import limits
from mdsl.calculation.parameters import Glossary
from mdsl.errors import Code, ScriptError, Span
from mdsl.evaluation.cases import each_value
from mdsl.evaluation.pending import Pending, is_known
from mdsl.mechanics.model.notch import NotchType
from mdsl.plugin_system.command import Extension, PlaceFunction
from mdsl.units.kinds import System


class Declaration(NamedTuple):
    """One statement about the part. `place(arguments, context)` makes what it puts there.

    `reads_part` says that `place` may look at the sections or the material.
    `notch_kinds` finds a shape of notch by its name. `amendments` are the later statements that added
    to its arguments, as `opening` does.
    """

    command: str
    name: str
    arguments: dict[str, Any]
    span: Span
    place: PlaceFunction
    notch_kinds: Callable[[str], NotchType]
    glossary: Glossary
    extensions: tuple[Extension, ...] = ()
    reads_part: bool = False
    amendments: tuple[Span, ...] = ()

    @property
    def is_pending(self) -> bool:
        """Whether it waits for an unknown, in any load case."""
        return any(
            isinstance(each, Pending) for value in self.arguments.values() for each in each_value(value)
        )

    @property
    def is_known(self) -> bool:
        """Whether each argument has one value, now."""
        return all(map(is_known, self.arguments.values()))

    @property
    def balances(self) -> bool:
        """Whether its torque is the one that balances the rest."""
        torque = self.arguments.get("T")
        return isinstance(torque, str) and torque == "balance"

    def identity(self, unread: Container[str]) -> Hashable:
        values = ((name, id(value)) for name, value in self.arguments.items() if name not in unread)
        return id(self.span), self.name, id(self.place), tuple(map(id, self.extensions)), *values

    def mapped(self, change: Callable[[Any], Any]) -> "Declaration":
        return self._replace(arguments={name: change(value) for name, value in self.arguments.items()})


# In the order in which they are built.
GROUPS = ("sections", "material", "supports", "loads", "placed", "notches", "states", "items")


class PartDescription(NamedTuple):
    """`loads` has one declaration for each resultant that `load` sets, with that resultant as its name."""

    name: str = ""
    sections: tuple[Declaration, ...] = ()
    material: tuple[Declaration, ...] = ()
    supports: tuple[Declaration, ...] = ()
    loads: tuple[Declaration, ...] = ()
    placed: tuple[Declaration, ...] = ()
    notches: tuple[Declaration, ...] = ()
    # At most one each of stress, pressure and cycle.
    states: tuple[Declaration, ...] = ()
    items: tuple[Declaration, ...] = ()
    # The units that the script was typed in, which pick a standard's table of sizes.
    system: System = "SI"
    # The `selfweight` statement, if there is one.
    own_weight: Span | None = None
    shear_deflection: bool = False

    def groups(self) -> Iterator[tuple[str, tuple[Declaration, ...]]]:
        return ((group, getattr(self, group)) for group in GROUPS)

    def declarations(self) -> Iterator[Declaration]:
        return (each for _, group in self.groups() for each in group)

    def named(self) -> Iterator[Declaration]:
        """The supports, loads and items that the script gave a name."""
        return (each for each in (*self.supports, *self.placed, *self.items) if each.name)

    def values(self) -> Iterator[Any]:
        return (value for each in self.declarations() for value in each.arguments.values())

    def identity(self, unread_loads: Container[str] = ()) -> Hashable:
        """A key that is equal for two descriptions which hold the very same statements and values.

        The arguments of built-in loads that are named in `unread_loads` may differ.
        """
        # What a plugin's command makes of its arguments, or of the loads before it, is not known.
        if any(each.reads_part for each in (*self.supports, *self.placed)):
            unread_loads = ()
        statements = (
            each.identity(unread_loads if name in ("loads", "placed") else ())
            for name, group in self.groups()
            for each in group
        )
        return self.system, self.own_weight is None, self.shear_deflection, *statements

    def with_group(self, group: str, *declarations: Declaration) -> "PartDescription":
        changed: dict[str, Any] = {group: declarations}
        return self._replace(**changed)

    def added(self, group: str, declaration: Declaration) -> "PartDescription":
        return self.with_group(group, *getattr(self, group), declaration)

    def mapped(self, change: Callable[[Any], Any]) -> "PartDescription":
        """The same description, with `change` made to each argument's value."""
        changed: dict[str, Any] = {
            name: tuple(each.mapped(change) for each in group) for name, group in self.groups()
        }
        return self._replace(**changed)

    def support_names(self) -> list[str]:
        """Each support's name. Those that the script did not name take the letters that are free."""
        taken = {each.name for each in self.named()}
        letters = (f"{chr(ord('A') + i % 26)}{i // 26 or ''}" for i in range(len(taken) + len(self.supports)))
        free = (name for name in letters if name not in taken)
        return [each.name or next(free) for each in self.supports]

    def by_name(self) -> dict[str, Declaration]:
        """The supports, and the loads and items that have a name."""
        supports = dict(zip(self.support_names(), self.supports, strict=True))
        return supports | {each.name: each for each in self.named()}

    def place_of(self, name: str) -> Any:
        """The x of a support or element; None if there is none of that name, or it has no place."""
        declaration = self.by_name().get(name)
        return declaration and declaration.arguments.get("x")

    def without(self, gone: Declaration) -> "PartDescription":
        """The other supports keep the letters that they had."""
        names = zip(self.supports, self.support_names(), strict=True)
        return self._replace(
            supports=tuple(each._replace(name=name) for each, name in names if each is not gone),
            placed=tuple(each for each in self.placed if each is not gone),
            items=tuple(each for each in self.items if each is not gone),
        )

    def require_within_limits(self) -> None:
        if len(self.supports) > limits.SUPPORTS:
            raise ScriptError(
                f"too many supports on one part: the limit is {limits.SUPPORTS}", code=Code.LIMIT
            )
        if len(self.sections) + len(self.placed) + len(self.notches) + len(self.items) > limits.ELEMENTS:
            message = f"too many steps, loads and notches on one part: the limit is {limits.ELEMENTS:,}"
            raise ScriptError(message, code=Code.LIMIT)
