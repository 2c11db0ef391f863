"""Warning where a closer theory of a section's stresses would turn a static pass into a fail."""

from collections.abc import Callable
from typing import Any

import numpy as np

from mdsl.arrays import Floats, Numbers
from mdsl.calculation.rows import blocks, is_zero, take
from mdsl.calculation.worksheet import Working
from mdsl.errors import ScriptError
from mdsl.mechanics.model.answer import Answer
from mdsl.mechanics.model.criterion import turns_to_fail
from mdsl.mechanics.model.part import Part
from mdsl.mechanics.model.section import Section
from mdsl.mechanics.stress.curved_beam import Winkler, winkler_for
from mdsl.mechanics.stress.curved_estimates import distortion_factor, with_curling, with_radial_stress
from mdsl.mechanics.stress.static_check import StaticDetails
from mdsl.mechanics.stress.tensor import Stress
from mdsl.mechanics.stress.theory import Theory
from mdsl.units.registry import Q, si

MarginOf = Callable[[Part, dict[str, Any]], Numbers]

# Saint-Venant's shear in a round bar differs from VQ/(Ib) by no more than this many times V/A.
_ROUND_EXCESS = 0.17
# Each new proportion needs a solution of its own, so only this many of the rows most at risk are tried.
_MOST_ROWS = 24
_ROWS_AT_ONCE = 256


def warn_of_exact_shear(
    part: Part,
    given: dict[str, Any],
    theory: Theory,
    found: StaticDetails,
    answer: Answer,
    margin_of: MarginOf,
    work: Working,
) -> None:
    """VQ/(Ib) is an average across the width, and is well short of the peak in a wide, solid section."""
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
    margin = answer.margin + np.zeros(part.rows or 1)
    least = 1 / (1 / margin + si(given["n"]) / theory.safety_factor(added, found.strengths))
    at_risk = np.flatnonzero(turns_to_fail(margin, least))
    if not at_risk.size:
        return
    rows = np.sort(at_risk[np.argsort(least[at_risk])[:_MOST_ROWS]])
    estimate = margin.copy()
    try:
        estimate[rows] = margin_of(*take((part, given | {"shear": "exact"}), rows if part.rows else None))
    except ScriptError:
        # An outline that cannot be solved has no closer answer to offer.
        return
    what = "the peak of transverse shear, which VQ/(Ib) averages across the width"
    _warn(what, "write shear=exact to include it", part, given, margin, estimate, work)


def _excess(section: Section, given: dict[str, Any], axis: str) -> Numbers:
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
    if not (part.point_loads or part.distributed_loads or part.own_weight):
        return own
    forces = (*part.beam.reactions, *part.point_loads)
    total: Numbers = sum(np.abs(si(getattr(each, f"F{axis}"))) for each in forces)
    return own + total / (1 if part.distributed_loads or part.own_weight else 2)


def warn_of_curved_beam(
    part: Part,
    given: dict[str, Any],
    theory: Theory,
    found: StaticDetails,
    answer: Answer,
    margin_of: MarginOf,
    work: Working,
) -> None:
    """Winkler's theory has no radial stress, and its section keeps its shape."""
    curve = None if part.stress is not None else winkler_for(part, Working())
    if curve is None or not np.any(turns_to_fail(answer.margin, 0.0)):
        return
    section, loads = part.segments[0].section, part.loads_at(Q(0.0, "m"))
    assert section is not None
    margin, shock = answer.margin + np.zeros(part.rows or 1), si(given.get("Cm", 1.0))
    anywhere = "at" not in given and "y" not in given

    def margin_under(stresses: Callable[[Section, Winkler, Numbers, Numbers], Stress]) -> Floats:
        least = np.empty(margin.size)
        for rows in blocks(margin.size, _ROWS_AT_ONCE):
            own_section, own_curve, P, Mz, strengths = take(
                (section, curve, si(loads.P), shock * si(loads.Mz), found.strengths), rows
            )
            n = theory.safety_factor(stresses(own_section, own_curve, P, Mz), strengths)
            least[rows] = np.min(n, axis=0)
        return least / si(given["n"])

    factor = distortion_factor(section, curve)
    if np.any(factor > 1):
        estimate = margin_of(part, given | {"Cm": Q(shock * factor)}) + 0 * margin
        if anywhere and section.walls:
            estimate = np.minimum(estimate, margin_under(with_curling))
        what = "the distortion of the section, as the curve flattens a tube or curls a flange"
        _warn(what, "use a thicker wall or a gentler curve", part, given, margin, estimate, work)
    if not anywhere:
        return
    what = "the radial stress in a curved beam"
    estimate = margin_under(with_radial_stress)
    _warn(what, "use a thicker web or a gentler curve", part, given, margin, estimate, work)


def _warn(
    what: str, help: str, part: Part, given: dict[str, Any], margin: Floats, estimate: Floats, work: Working
) -> None:
    if not part.rows:
        margin, estimate = margin[0], estimate[0]
    work.warn_of_omission(
        "this passes, but would fail at about n = {n} with {what}",
        help,
        where=turns_to_fail(margin, estimate),
        what=what,
        n=estimate * si(given["n"]),
    )
