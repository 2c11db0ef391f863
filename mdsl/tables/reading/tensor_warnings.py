"""Signs that the columns taken as the stress are not all of it, or are in another order."""

import re
from collections.abc import Iterator, Sequence

import numpy as np
import polars as pl

from mdsl.tables.reading.cell_units import unit_or_none
from mdsl.tables.reading.headings import name_and_unit, short_listing
from mdsl.tables.reading.matching import Matched
from mdsl.tables.reading.mises import numbers_in
from mdsl.tables.reading.tensor import COMPONENTS, MISES
from mdsl.units.registry import unit
from mdsl.wording import listing

_STRESS = r"(?:stress|sig(?:ma)?|tau|σ|τ|(?<![a-z])s)"
_COMPONENT = re.compile(rf"{_STRESS}[ ._:-]*(?:[xyz]{{1,2}}|[123]{{2}})(?![a-z\d])", re.IGNORECASE)
_NAMED_AS_STRESS = re.compile(r"stress|sigma|tau|σ|τ|hoop|(?<![a-z])s[_.]", re.IGNORECASE)
_NUMBERED = re.compile(r"(?:stress|sigma|cauchy).*:\d$", re.IGNORECASE)
# These follow from the components, or are no stress of the part.
_DERIVED = re.compile(
    r"princ|prin\b|in-p|out-of|mises|tresca|equiv|inv|intens|press|hydro|mean|max|min|dev|strain|error|yield"
    r"|triax|\.sp\d|\.p$|\.E$|modul|back|initial|piola|pk[12]|rate",
    re.IGNORECASE,
)
# Of nine components row by row, those that mirror each other.
_MIRRORED = ((1, 3), (2, 6), (5, 7))
# Values agree within this share of the largest stress.
_TOLERANCE = 0.01

# A warning's message and help.
Warned = tuple[str, str]


def tensor_warnings(
    matched: Matched, headings: Sequence[str], spare: Sequence[int], cells: pl.DataFrame
) -> Iterator[Warned]:
    """For a table whose tensor is the script's stress. `spare` are the columns outside that tensor."""
    names = [name_and_unit(each)[0] for each in headings]
    own = [names[matched.tensor[each]] for each in matched.stress]
    missing = [each for each in COMPONENTS if each not in matched.tensor]
    # A von Mises stress shows a missing component by itself.
    is_unconfirmed = bool(missing) and MISES not in matched.tensor and not matched.is_principal
    others = [index for index in spare if not _DERIVED.search(names[index])]
    if is_unconfirmed and (suspects := [headings[i] for i in others if _may_be_stress(headings[i])]):
        yield (
            f"{listing(missing)} {'is' if len(missing) == 1 else 'are'} taken as zero, "
            f"and the check leaves out {short_listing(suspects)}",
            "if a column is a component, name it with --column, such as --column tyz=HEADING",
        )
    elif second := [headings[index] for index in others if _is_of_second_set(names[index], own)]:
        yield (
            f"it seems to hold a second set of stresses, which is not checked: {short_listing(second)}",
            "check that too, with --column sx=HEADING and so on",
        )
    elif is_unconfirmed and (name := _principal_beyond(matched, headings, cells)):
        yield (
            f"with {listing(missing)} taken as zero, the components give less than the file's {name}",
            "export all six components",
        )
    if MISES not in matched.tensor:
        yield from _warnings_of_order(own[0], names, cells)


def _may_be_stress(heading: str) -> bool:
    name, unit_text = name_and_unit(heading)
    units = unit_or_none(unit_text) if unit_text else None
    is_stress_unit = units is not None and units.dimensionality == unit("Pa").dimensionality
    return is_stress_unit or bool(_COMPONENT.search(name) or _NAMED_AS_STRESS.search(name))


def _is_of_second_set(name: str, own: Sequence[str]) -> bool:
    """Such as "SX bottom" beside SX, or "Cauchy:0" beside "Stress:0"."""
    is_other_array = bool(_NUMBERED.search(name)) and name[:-1] != own[0][:-1]
    return is_other_array or any(_words(each) < _words(name) for each in own)


def _words(name: str) -> set[str]:
    # What follows a point is a word of its own, so that S11.1 is not S11.
    return set(re.findall(r"\.?[^\W_]+", name))


def _principal_beyond(matched: Matched, headings: Sequence[str], cells: pl.DataFrame) -> str | None:
    """The heading of a principal stress that the components in the file do not reach."""
    tensor = matched.tensor
    stated = [each for each in ("s1", "s3") if each in tensor]
    if not stated or len({name_and_unit(headings[index])[1] for index in tensor.values()}) > 1:
        return None
    values = {name: numbers_in(cells[:, index], None) for name, index in tensor.items()}
    sx, sy, sz, txy, tyz, tzx = (values.get(name, np.zeros(cells.height)) for name in COMPONENTS)
    matrices = np.array([[sx, txy, tzx], [txy, sy, tyz], [tzx, tyz, sz]]).T
    is_read = np.isfinite(matrices).all(axis=(1, 2))
    own = np.linalg.eigvalsh(matrices[is_read])
    for name in stated:
        excess = values[name][is_read] - own[:, 2] if name == "s1" else own[:, 0] - values[name][is_read]
        if np.any(excess > _TOLERANCE * np.abs(own).max(initial=0)):
            return headings[tensor[name]]
    return None


def _warnings_of_order(first: str, names: Sequence[str], cells: pl.DataFrame) -> Iterator[Warned]:
    """Numbered components do not say which is which, but their values can show a wrong guess."""
    if not re.search(r"[:_]0$", first):
        return
    array = first[:-2]
    columns = [names.index(name) for number in range(9) if (name := f"{first[:-1]}{number}") in names]
    values = [numbers_in(cells[:, index], None) for index in columns]
    help = "name the components with --column sx=HEADING and so on"
    if len(values) == 4 and np.any(values[1]) and np.array_equal(values[1], values[2]):
        yield f"{array} is taken as XX, YY, ZZ, XY, but its middle two are equal, as in XX, XY, YX, YY", help
    if len(values) == 9:
        limit = _TOLERANCE * np.abs(np.nan_to_num(values)).max()
        if any(np.any(np.abs(values[upper] - values[lower]) > limit) for upper, lower in _MIRRORED):
            yield f"{array} is not symmetric when read row by row, and only its upper half is checked", help
