"""A duty: several load cases that a criterion judges together, and that must share one part."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from mdsl.calculation.parameters import Declared
from mdsl.checks.arguments import Rule
from mdsl.checks.case_inputs import CaseInputs
from mdsl.errors import ScriptError, Span
from mdsl.evaluation.parameter_values import CASES
from mdsl.mechanics.model.criterion import Criterion, LoadCase
from mdsl.plugin_system.catalog import Catalog
from mdsl.units.registry import is_quantity

# Of an item such as a key, these say where it is. Its other arguments may be loads.
_PLACE_OF_AN_ITEM = ("x", "length")


def cases_of_duty(rule: Rule | None, arguments: Mapping[str, Any]) -> tuple[str, ...] | None:
    """The cases that the rule judges together: none named means all. None if it judges each by itself."""
    if not isinstance(rule, Criterion) or rule.assess_duty is None:
        return None
    naming = [each.name for each in rule.parameters if each.kind == CASES]
    named = tuple(case for name in naming for case in arguments.get(name, ()))
    return None if naming and not named and rule.assess else named


def require_one_part(catalog: Catalog, criterion: Criterion, cases: Sequence[CaseInputs]) -> None:
    """Only the loads, and the criterion's own arguments, may differ between the cases."""
    first, *others = cases
    own = {each.name for each in criterion.parameters}
    shared = [name for name in ("n", *(each.name for each in catalog.properties)) if name not in own]
    for other in others:
        pairs: list[tuple[Any, Any, Any, Span | None]] = [(first.arguments, other.arguments, shared, None)]
        for group in ("sections", "material", "supports", "notches", "items"):
            for one, twin in zip(getattr(first.part, group), getattr(other.part, group), strict=True):
                names = _PLACE_OF_AN_ITEM if group == "items" else one.arguments
                pairs.append((one.arguments, twin.arguments, names, one.span))
        for in_first, in_other, names, span in pairs:
            if differing := [name for name in names if not _same(in_first.get(name), in_other.get(name))]:
                raise _two_parts(criterion, differing[0], first.case, other.case, span)


def require_same_notches(criterion: Declared, cases: Sequence[LoadCase]) -> None:
    """An item such as a fit brings notches of its own, and the first case's stand for all."""
    first, *others = cases
    for other in others:
        for notch, counterpart in zip(first.part.notches, other.part.notches, strict=False):
            for name, factor in notch.given.items():
                if not _same(factor, counterpart.given.get(name)):
                    raise _two_parts(criterion, name, first.name, other.name, notch.origin)


def _two_parts(criterion: Declared, name: str, one: str, other: str, span: Span | None) -> ScriptError:
    return ScriptError(
        f"{name} differs between cases {one} and {other}, "
        f"but {criterion.name} gives one verdict for one part",
        "only the loads may differ between the cases of a duty",
        span,
    )


def laid_together(cases: Sequence[LoadCase]) -> Sequence[LoadCase]:
    """The cases with parts that have the same cells, each with its own loads and items."""
    if len(cases) == 1:
        return cases
    laid = cases[0].part.under_each(each.part.loading for each in cases)
    return [
        case._replace(part=replace(part, items=case.part.items))
        for case, part in zip(cases, laid, strict=True)
    ]


def _same(one: Any, other: Any) -> bool:
    if is_quantity(one) and is_quantity(other):
        return bool(np.all(one == other))
    return one is other or (isinstance(one, str) and one == other)
