"""Machine elements that are chosen with a shaft: rolling bearings, keys and interference fits."""

from mdsl.plugin import Command, Criterion, Doubt, Entry, Extension, hookimpl
from mdsl_elements import bearings, fits, keys


@hookimpl
def mdsl_commands() -> list[Command | Extension]:
    return [bearings.RATED_BEARING, keys.KEY, fits.FIT]


@hookimpl
def mdsl_criteria() -> list[Criterion]:
    return [bearings.BEARINGS, keys.KEYS, fits.FITS]


@hookimpl
def mdsl_doubts() -> list[Doubt]:
    return [*keys.DOUBTS, *fits.DOUBTS]


@hookimpl
def mdsl_entries() -> list[Entry]:
    return [*bearings.read_bearings(bearings.BUILT_IN_CATALOGUE)]
