"""Values that `solve` must try on a part: on both sides of each jump in n, and all along its length."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np

from mdsl.arrays import Floats, Indices
from mdsl.calculation.worksheet import Working
from mdsl.checks.case_inputs import CaseInputs
from mdsl.evaluation.pending import Pending, Resolver
from mdsl.mechanics.beams.layout import stack
from mdsl.mechanics.numerics.breaks import both_sides, in_each_span, meetings
from mdsl.mechanics.numerics.root_search import NO_TRIALS, Range, Trials
from mdsl.parts.building import build_stock
from mdsl.parts.description import PartDescription
from mdsl.solve.trials import TrialRunner
from mdsl.units.registry import is_quantity, si

_PLACE_ARGUMENTS = ("x", "from", "to")
# Shares of the part's length at which anything that moves is tried.
_EVEN_MARKS = (np.arange(32)[:, None] + 0.5) / 32
# With more pairs of places than this, pairs of two loads are left out.
# When one load passes another the moment has a kink but no jump, so they matter least.
_MOST_PAIRS = 1000


def hints_for(checks: Iterable[CaseInputs], runner: TrialRunner, count: int, searched: Range) -> Trials:
    """`count` is the number of rows. Checks that differ only in their loads share their hints."""
    alike = {_geometry_of(each): each for each in checks}
    hints = [NO_TRIALS]
    for each in alike.values():
        hints.append(_along_the_part(each.part, each.arguments, runner, count, searched))
        hints.append(_at_size_bands(each.part, runner, count, searched))
    return Trials.joined(*hints)


def _geometry_of(check: CaseInputs) -> tuple[int, ...]:
    """The identities of all that the hints depend on."""
    part = check.part
    stock = (*part.sections, *part.material)
    placed = (each.arguments for each in (*part.placed, *part.supports, *part.notches))
    sizes = (value for each in stock for value in (each.place, *each.arguments.values()))
    return tuple(map(id, (*sizes, *_places_in(check.arguments, *placed))))


def _places_in(*arguments: dict[str, Any]) -> list[Any]:
    values = (each.get(name) for each in arguments for name in _PLACE_ARGUMENTS)
    return [value for value in values if isinstance(value, Pending) or is_quantity(value)]


def _along_the_part(
    part: PartDescription, given: dict[str, Any], runner: TrialRunner, count: int, searched: Range
) -> Trials:
    """The values at which a place that depends on the unknown meets another place, or an even mark."""
    lengths = [each.arguments["length"] for each in part.sections if "length" in each.arguments]
    loads = _places_in(*(each.arguments for each in part.placed))
    places = [*loads, *_places_in(given, *(each.arguments for each in (*part.supports, *part.notches)))]
    # The list of positions is: loads, other places, x = 0, the end of each segment, and the even marks.
    moves = np.array([isinstance(each, Pending) for each in (*places, None, *lengths)])
    moves[len(places) :] = np.logical_or.accumulate(moves[len(places) :])
    if not moves.any():
        return NO_TRIALS

    def positions(resolve: Resolver, trials: int) -> Floats:
        x = stack([*(si(resolve(each)) for each in places), np.zeros(trials)])
        segment_ends = np.cumsum(stack([np.zeros(trials), *(si(resolve(each)) for each in lengths)]), axis=0)
        x = np.vstack([x[:-1], segment_ends])
        # With no length given, the part reaches over the places that do not depend on the unknown.
        extent = segment_ends if lengths else x[~moves]
        start, end = extent.min(axis=0), extent.max(axis=0)
        return np.vstack([x, start + _EVEN_MARKS * (end - start)])

    measure = partial(runner.run, positions, shape=(moves.size + len(_EVEN_MARKS),))
    pairs = np.stack(np.nonzero(np.triu(moves[:, None] | moves, 1)))
    if pairs.shape[1] > _MOST_PAIRS:
        pairs = pairs[:, pairs[1] >= len(loads)]
    breaks = meetings(measure, pairs, count, searched)
    with_marks = np.meshgrid(np.flatnonzero(moves), moves.size + np.arange(len(_EVEN_MARKS)))
    even = meetings(measure, np.reshape(with_marks, (2, -1))[:, :_MOST_PAIRS], count, searched)
    return Trials.joined(both_sides(breaks), in_each_span(breaks, count), even)


def _at_size_bands(part: PartDescription, runner: TrialRunner, count: int, searched: Range) -> Trials:
    """The values at which the thickest section reaches a size where the material's strength changes."""
    if not (part.material and any(each.is_pending for each in part.sections)):
        return NO_TRIALS
    bands: set[float] = set()

    def ruling_size(resolve: Resolver, trials: int) -> Floats:
        stock = build_stock(part, resolve, Working())
        bands.update(stock.material.size_breaks)
        sizes = [each.section.thickness for each in stock.segments if each.section]
        largest: Floats = stack([np.zeros(trials), *(si(each) for each in sizes if each is not None)]).max(
            axis=0
        )
        return largest

    measure: Callable[[Floats, Indices], Floats] = partial(runner.run, ruling_size)
    scan = searched.scan()
    measure(np.tile(scan, count), np.repeat(np.arange(count), scan.size))
    limits = sorted(bands)
    if not limits:
        return NO_TRIALS
    pairs = np.array([[0] * len(limits), range(1, len(limits) + 1)])
    return both_sides(
        meetings(lambda values, rows: stack([measure(values, rows), *limits]), pairs, count, searched)
    )
