"""Which supports take the axial load, row by row."""

from collections.abc import Sequence

import numpy as np

from mdsl.arrays import Floats, Numbers
from mdsl.calculation.refusals import pointing_at, require
from mdsl.calculation.rows import is_zero
from mdsl.calculation.worksheet import Working
from mdsl.mechanics.beams.layout import Layout
from mdsl.mechanics.beams.reactions import rod_reactions
from mdsl.mechanics.model.loads import Support
from mdsl.units.registry import Q
from mdsl.wording import listing

# Thrusts cancel if their sum is under this share of their sizes.
_THRUSTS_CANCEL = 1e-9
_SIGNS = {"left": -1, "right": 1}


def thrust_holders(supports: Sequence[Support], way: str | None = None) -> list[int]:
    """Which supports take a thrust that pushes the shaft this `way`; with None, those that hold both ways."""
    if not any(each.fixed or each.thrust or each.pushed for each in supports):
        return [next((index for index, each in enumerate(supports) if not each.floating), 0)]
    return [
        index
        for index, each in enumerate(supports)
        if each.fixed or each.thrust or (way is not None and each.pushed == way)
    ]


def shares_thrust(supports: Sequence[Support]) -> bool:
    """Whether some thrust would be taken by more than one support."""
    return any(len(thrust_holders(supports, way)) > 1 for way in _SIGNS)


def thrust_reactions(
    layout: Layout, supports: Sequence[Support], loads: Floats, area: Floats, added_in_cells: Numbers
) -> Floats:
    """The axial force of each support, as (supports, rows). The other arguments are `rod_reactions`'s.

    Refuses a thrust that no support takes.
    """

    def held_by(holders: list[int]) -> Floats:
        if not holders:
            return np.zeros((len(supports), 1))
        return rod_reactions(layout, loads, holders, area, added_in_cells)

    forces = held_by(thrust_holders(supports))
    one_way = [each for each in supports if each.pushed]
    if not one_way:
        return forces
    net, slack = loads.sum(axis=0), _THRUSTS_CANCEL * np.abs(loads).sum(axis=0)
    for way, sign in _SIGNS.items():
        pushes, holders = sign * net > slack, thrust_holders(supports, way)
        with pointing_at(one_way[-1].origin):
            require(
                np.squeeze(~pushes | bool(holders)),
                f"no bearing takes the thrust of {{thrust}} that pushes the shaft to the {way}",
                f"write thrust={way} or thrust=yes on the bearing that takes it",
                thrust=Q(np.squeeze(np.abs(net)), "N"),
            )
        forces = np.where(pushes, held_by(holders), forces)
    for support, force in zip(supports, forces, strict=True):
        if support.pushed:
            with pointing_at(support.origin):
                require(
                    np.squeeze(_SIGNS[support.pushed] * force <= slack),
                    "the thrust is shared, and {label} would have to pull on the shaft",
                    "let only one support take the thrust each way",
                    label=support.label,
                )
    return forces


def warn_of_thrust(supports: Sequence[Support], thrusts: Sequence[Numbers], work: Working) -> None:
    """Warn where the supports leave it open which of them takes `thrusts`, the axial loads."""
    net, size = sum(thrusts), sum(np.abs(each) for each in thrusts)
    if is_zero(size):
        return
    loaded = {way: sign * net > _THRUSTS_CANCEL * size for way, sign in _SIGNS.items()}
    ways = loaded if any(each.pushed for each in supports) else {None: size > 0}
    for way, where in ways.items():
        holders = [supports[index] for index in thrust_holders(supports, way)]
        bearings = [each for each in holders if not each.fixed]
        if len(holders) > 1 and bearings:
            work.about(span=bearings[-1].origin).warn(
                "{names} share the thrust as if none had any axial play; with play, one takes it all",
                "write thrust=yes only on the bearing that this load pushes against",
                where=where,
                topic="shared-thrust",
                names=listing(each.name for each in holders),
            )
        elif holders and holders[0].floating:
            work.about(span=holders[0].origin).warn(
                "every bearing has thrust=no, but there is an axial load, so {name} takes it",
                "write thrust=yes on the bearing that locates the shaft",
                where=loaded["left"] | loaded["right"],
                topic="no-thrust-bearing",
                name=holders[0].name,
            )
