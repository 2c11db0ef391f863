"""Whether a size was typed in inches or in metric units, which arithmetic on it does not keep."""

from collections.abc import Iterator, Mapping
from functools import cache

from mdsl.evaluation.cases import each_value
from mdsl.evaluation.pending import Unknown
from mdsl.evaluation.scope import Variable
from mdsl.language import tree
from mdsl.units.kinds import LENGTH, System, kind_of, system_of
from mdsl.units.registry import Unit, is_quantity, unit


def system_of_lengths(node: object, variables: Mapping[str, Variable]) -> System | None:
    """The system of the first length that goes into an expression; None if no length does."""
    return next(filter(None, _systems(node, variables)), None)


def _systems(node: object, variables: Mapping[str, Variable]) -> Iterator[System | None]:
    for part in tree.parts_of(node):
        if isinstance(part, tree.Literal | tree.Unknown) and part.units:
            yield _system_of_length(part.units.unit)
        elif isinstance(part, tree.Name) and part.name in variables:
            variable = variables[part.name]
            for value in each_value(variable.value):
                # A value that was computed is in metres, whatever went into it.
                if (is_quantity(value) or isinstance(value, Unknown)) and value.units != unit("m"):
                    yield _system_of_length(value.units)
            yield variable.lengths_in


@cache
def _system_of_length(units: Unit) -> System | None:
    return system_of(units) if kind_of(units) == LENGTH else None
