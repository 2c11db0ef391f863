"""The built-in commands' own kind of declaration, and the parameters that several of them share."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from mdsl.calculation.parameters import Glossary, Parameter
from mdsl.commands.bound_command import Call
from mdsl.mechanics.model.meanings import PART_MEANINGS
from mdsl.plugin_system.catalog import Catalog
from mdsl.plugin_system.command import Command, PositionalArgument
from mdsl.units import kinds

PLACE = Parameter("x", kinds.LENGTH, "place along the part", required=True)
POWER = Parameter("power", kinds.POWER, "power carried; gives the torque, with speed")
SPEED = Parameter("speed", kinds.SPEED, "speed of rotation", above=0)


@dataclass(frozen=True, kw_only=True)
class CoreCommand(Command):
    """A command that may do more than add to the part, as one that replaces or solves does.

    `run(call)` stands in for `place` and `answer`. `takes` is the word after the name, and
    `parameters_by_kind(kind, catalog)` gives the parameters where they depend on what that word names.
    """

    takes: PositionalArgument | None = None
    run: Callable[[Call], Any] | None = None
    parameters_by_kind: Callable[[Any, Catalog], tuple[Parameter, ...]] | None = None
    has_result: bool = False
    # Whether its arguments have any names, which `run` reads from `call.typed`.
    has_free_arguments: bool = False

    @cached_property
    def glossary(self) -> Glossary:
        return {**PART_MEANINGS, **super().glossary}

    @property
    def word(self) -> PositionalArgument | None:
        return self.takes

    @property
    def asks(self) -> bool:
        return self.role == "question"

    @property
    def gives_result(self) -> bool:
        return self.asks or self.has_result

    def parameters_for(self, word: str, catalog: Catalog) -> tuple[Parameter, ...]:
        if self.parameters_by_kind is None:
            return super().parameters_for(word, catalog)
        kind = catalog.registry(self.takes.registry).get(word) if self.takes and word else None
        return self._with_choice_of_cases(self.parameters_by_kind(kind, catalog))

    def word_choices(self, catalog: Catalog) -> list[tuple[str, str]]:
        if self.takes is None:
            return []
        registered = catalog.registry(self.takes.registry).choices() if self.takes.registry else []
        return [*registered, *((each, "") for each in self.takes.choices)]
