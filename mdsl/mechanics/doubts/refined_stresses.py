"""Estimates of a static check's n by a more exact theory of the section's stresses."""

from collections.abc import Callable, Iterator
from contextlib import suppress

import numpy as np

from mdsl.arrays import Floats, Numbers
from mdsl.calculation.parameters import Arguments
from mdsl.calculation.rows import blocks, is_zero, take
from mdsl.calculation.worksheet import Working
from mdsl.errors import ScriptError
from mdsl.mechanics.doubts.doubt import Assessment, Estimate, turns_to_fail
from mdsl.mechanics.model.part import Part
from mdsl.mechanics.model.section import Section
from mdsl.mechanics.stress.curved_beam import Winkler, winkler_for
from mdsl.mechanics.stress.curved_estimates import distortion_factor, with_curling, with_radial_stress
from mdsl.mechanics.stress.tensor import Stress
from mdsl.mechanics.stress.theory import Theory
from mdsl.units.registry import Q, si

# Saint-Venant's shear in a round bar differs from VQ/(Ib) by no more than this many times V/A.
_ROUND_EXCESS = 0.17
# Each new proportion needs a solution of its own, so only this many of the rows most at risk are tried.
_MOST_ROWS = 24
_ROWS_AT_ONCE = 256


def exact_shear(check: Assessment) -> Iterator[Estimate]:
    """VQ/(Ib) is an average across the width, and is well short of the peak in a wide, solid section."""
    part, given, theory = check.part, check.arguments, check.rule
    assert isinstance(theory, Theory)
    if given["shear"] not in ("auto", "beam") or part.stress is not None:
        return
    sections = [each.section for each in part.segments if each.section]
    shear: Numbers = 0.0
    for axis in "yz":
        excess = np.max(np.broadcast_arrays(*(_excess(each, given, axis) for each in sections)), axis=0)
        if np.any(excess):
            shear = np.hypot(shear, excess * _largest_shear(part, axis))
    if is_zero(shear):
        return
    added = Stress(txy=Q(shear, "Pa"))
    margin = check.margin + np.zeros(part.rows or 1)
    least = 1 / (1 / margin + check.required / theory.safety_factor(added, check.details.strengths))
    at_risk = np.flatnonzero(turns_to_fail(margin, least))
    if not at_risk.size:
        return
    rows = np.sort(at_risk[np.argsort(least[at_risk])[:_MOST_ROWS]])
    # An outline that cannot be solved has no more exact answer to offer.
    with suppress(ScriptError):
        yield Estimate(
            check.n_with(lambda case: case._replace(arguments={**case.arguments, "shear": "exact"}), rows)
        )


def _excess(section: Section, given: Arguments, axis: str) -> Numbers:
    """A bound on what the exact shear stress adds, for a unit shear force along `axis`.

    It is zero where another estimate covers it, or where an inner corner would decide the peak.
    """
    if not section.has_shape:
        return 0.0
    solved, area = section.solved, si(section.A)
    if section.diameter is not None:
        return _ROUND_EXCESS / area if section.bore is None else 0.0
    if solved is not None and not solved.beam_shear and given["shear"] == "auto":
        return 0.0
    has_corners = section.kind.walls or (
        solved and any(len(each.drawing.sharp) for each in solved.shapes.each)
    )
    if has_corners and "z" not in given:
        return 0.0
    width_over_depth = (si(section.cz) / si(section.cy)) ** (1 if axis == "y" else -1)
    bound: Floats = 2 * np.maximum(width_over_depth, 1.0) / area
    return bound


def _largest_shear(part: Part, axis: str) -> Numbers:
    """No less than the shear force anywhere. Each force is balanced by others, so half their sum will do."""
    own = np.abs(si(getattr(part.resultants, f"V{axis}"))) if part.resultants else 0.0
    if not part.has_placed_loads:
        return own
    forces = (*part.beam.reactions, *part.point_loads)
    total: Numbers = sum(np.abs(si(getattr(each, f"F{axis}"))) for each in forces)
    return own + total / (1 if part.distributed_loads or part.own_weight else 2)


def distortion(check: Assessment) -> Iterator[Estimate]:
    """In Winkler's theory the section keeps its shape."""
    if not (curved := _curved(check)) or not np.any((factor := distortion_factor(*curved)) > 1):
        return
    shock = Q(si(check.arguments.get("Cm", 1.0)) * factor)
    shocked = check.cases[0]._replace(arguments={**check.arguments, "Cm": shock})
    n = check.margin_of([shocked]) * check.required
    if _is_anywhere(check) and curved[0].walls:
        n = np.minimum(n, _n_under(with_curling, *curved, check))
    yield Estimate(n)


def radial_stress(check: Assessment) -> Iterator[Estimate]:
    """Winkler's theory has no radial stress."""
    if _is_anywhere(check) and (curved := _curved(check)):
        yield Estimate(_n_under(with_radial_stress, *curved, check))


def _curved(check: Assessment) -> tuple[Section, Winkler] | None:
    """The section and curve of a curved beam that passes."""
    part = check.part
    curve = winkler_for(part, Working()) if part.stress is None and np.any(check.passes) else None
    return (section, curve) if curve and (section := part.segments[0].section) else None


def _is_anywhere(check: Assessment) -> bool:
    return "at" not in check.arguments and "y" not in check.arguments


def _n_under(
    stresses: Callable[[Section, Winkler, Numbers, Numbers], Stress],
    section: Section,
    curve: Winkler,
    check: Assessment,
) -> Floats:
    assert isinstance(check.rule, Theory)
    loads, least = check.part.loads_at(Q(0.0, "m")), np.empty(check.part.rows or 1)
    moment = si(check.arguments.get("Cm", 1.0)) * si(loads.Mz)
    for rows in blocks(least.size, _ROWS_AT_ONCE):
        inputs, strengths = take(((section, curve, si(loads.P), moment), check.details.strengths), rows)
        least[rows] = np.min(check.rule.safety_factor(stresses(*inputs), strengths), axis=0)
    return least
