"""`.NAME`: a field of a result, or one load case of a value."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from mdsl.calculation.refusals import pointing_at
from mdsl.calculation.rows import take
from mdsl.errors import Code, ScriptError
from mdsl.evaluation.case_reading import case_value
from mdsl.evaluation.cases import ByCase, Unset
from mdsl.evaluation.lists import ValueList
from mdsl.evaluation.pending import apply
from mdsl.evaluation.scope import ResultRows, located
from mdsl.language import tree
from mdsl.results.result import Result
from mdsl.units.display import describe
from mdsl.units.registry import is_quantity
from mdsl.wording import listing


def path_of(node: tree.Field) -> tuple[tree.Expression, list[tree.Name]]:
    """What `a.B.Fy` starts from, and the names after its dots."""
    root: tree.Expression = node
    names: list[tree.Name] = []
    while isinstance(root, tree.Field):
        names.insert(0, root.name)
        root = root.owner
    return root, names


def followed(value: Any, names: Sequence[tree.Name], case: str | None, root: tree.Expression) -> Any:
    """The value at the end of a path. If the path picks no case, it is that in `case`."""
    for index, name in enumerate(names):
        if names_a_case(value, name.name):
            value = case_value(value, name.name, root)
        elif isinstance(value, ByCase) and any(each.name in value.values for each in names[index:]):
            value = value.mapped(partial(_field_of, name))
        else:
            if isinstance(value, ByCase) and any(map(is_quantity, value.values.values())):
                message = f"there is no case {name.name} in this value"
                raise ScriptError(
                    message, f"it has {listing(value.values)}", name.span, code=Code.UNKNOWN_NAME
                )
            value = _field_of(name, case_value(value, case, root))
    return case_value(value, case, root)


def followed_in_any_case(
    value: Any, names: Sequence[tree.Name], cases: Sequence[str], origins: frozenset[str]
) -> Any:
    """The same for a value that does not differ by case, so that picking one of `cases` changes nothing.

    A value that was taken from some cases, its `origins`, cannot stand for another.
    """

    def follow(owner: Any) -> Any:
        asked_of, may_pick = getattr(_result_in(owner), "case", None), cases
        for name in names:
            with pointing_at(name.span):
                result = _result_in(owner)
                if name.name not in may_pick or (result is not None and name.name in result.fields):
                    owner = _field(name.name, owner)
                elif asked_of and asked_of != name.name:
                    message = (
                        f"this was asked only of case {asked_of}, so it has no value in case {name.name}"
                    )
                    raise ScriptError(message, "leave case= off the question", code=Code.UNKNOWN_NAME)
                elif origins - {name.name}:
                    raise _of_other_cases([each for each in cases if each in origins], name.name)
                else:
                    may_pick = ()
        return owner

    return apply(follow, value)


def _of_other_cases(origins: Sequence[str], wanted: str) -> ScriptError:
    message = (
        f"this value comes from case{'s' * (len(origins) > 1)} {listing(origins)}, "
        f"so it has none of its own in case {wanted}"
    )
    help = f"leave off .{wanted} to use it as it is; or take it from a value or result that has every case"
    return ScriptError(message, help, code=Code.UNKNOWN_NAME)


def _result_in(value: Any) -> Result | None:
    whole = value.result if isinstance(value, ResultRows) else value
    return whole if isinstance(whole, Result) else None


def names_a_case(value: Any, name: str) -> bool:
    """Whether the value differs by case, and has one of this name. A field of that name comes first."""
    if not isinstance(value, ByCase):
        return False
    results = (each.result if isinstance(each, ResultRows) else each for each in value.values.values())
    return name in value.values and not any(
        isinstance(each, Result) and name in each.fields for each in results
    )


def _field_of(name: tree.Name, owner: Any) -> Any:
    return owner if isinstance(owner, Unset) else located(name.span, partial(_field, name.name), owner)


def _field(name: str, owner: Any) -> Any:
    if isinstance(owner, ResultRows):
        value = owner.result.field(name)
        return ResultRows(value, owner.rows) if isinstance(value, Result) else take(value, owner.rows)
    if not isinstance(owner, Result):
        raise ScriptError(
            f"{'a list' if isinstance(owner, ValueList) else describe(owner)} has no field {name}",
            "only a command's result has fields; after any other value, a dot takes the name of a load case",
            code=Code.UNKNOWN_NAME,
            topic="unknown-field",
        )
    return owner.field(name)
