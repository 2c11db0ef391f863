"""Lists of values, such as `[20, 25, 30] mm`. A list is not rows: each of its items may have rows."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from mdsl.errors import Code, ScriptError
from mdsl.units.display import format_quantity
from mdsl.units.kinds import System
from mdsl.units.registry import Quantity


@dataclass(frozen=True, eq=False)
class ValueList:
    """One or more quantities of one dimension."""

    items: tuple[Quantity, ...]

    def formatted(self, system: System, shown_in: str | None = None) -> str:
        return f"[{', '.join(format_quantity(each, system, shown_in) for each in self.items)}]"


def item_by_item(operation: Callable[..., Any], *operands: Any) -> Any:
    """The operation's value; or a list of its values, if an operand is a list."""
    lengths = sorted({len(each.items) for each in operands if isinstance(each, ValueList)})
    if not lengths:
        return operation(*operands)
    if len(lengths) > 1:
        message = f"these lists differ in length: {lengths[0]} and {lengths[-1]} items"
        raise ScriptError(message, "arithmetic on lists goes item by item", code=Code.DIMENSION)
    columns = [each.items if isinstance(each, ValueList) else (each,) * lengths[0] for each in operands]
    return ValueList(tuple(map(operation, *columns)))
