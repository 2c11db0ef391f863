"""`round=`: reading the stock sizes that it names."""

from typing import TypeAlias

import numpy as np

from mdsl.arrays import Floats
from mdsl.calculation.refusals import require
from mdsl.calculation.rows import count_rows
from mdsl.errors import Code, ScriptError
from mdsl.evaluation.arithmetic import is_bare
from mdsl.evaluation.cases import ByCase
from mdsl.evaluation.pending import Pending, Unknown
from mdsl.evaluation.temperatures import as_rise
from mdsl.mechanics.numerics import stock_sizes as sizes
from mdsl.mechanics.numerics.stock import Stock
from mdsl.units import kinds
from mdsl.units.display import describe, standard_unit
from mdsl.units.registry import Q, Quantity, Unit, coherent_unit, has_offset, is_difference, si, unit

# The value of `round=`: a step, a list of sizes, or the name of a series.
Rounding: TypeAlias = Quantity | Pending | tuple[Quantity | Pending, ...] | str | None


def stock_for(rounding: Rounding, unknown: Unknown, typed_units: kinds.System) -> Stock | None:
    """The sizes that the value of `round=` names, if there is one."""
    if rounding is None:
        return None
    if isinstance(rounding, tuple):
        return _listed_sizes([_checked(each, unknown) for each in rounding])
    one_unit = Q(1.0, coherent_unit(unknown.units)[1])
    if isinstance(rounding, str):
        if rounding in sizes.RENARD and has_offset(unknown.units):
            return Stock(series=_temperatures(sizes.series(rounding), unknown.units))
        if rounding in sizes.RENARD:
            factor = coherent_unit(unit(standard_unit(one_unit.units, typed_units)))[0]
            return Stock(series=sizes.series(rounding) * factor)
        if not kinds.LENGTH.suits(one_unit):
            raise ScriptError(
                f"the {rounding} series holds lengths, and {unknown.name} is {describe(one_unit)}",
                code=Code.DIMENSION,
            )
        return Stock(series=sizes.series(rounding))
    rounding, scale = _checked(rounding, unknown), unknown.units
    if has_offset(rounding.units):
        scale = scale if is_difference(scale) else rounding.units
        rounding = as_rise(rounding)
        require(rounding.magnitude > 0, "round must be a positive number of degrees")
    return Stock(step=si(rounding), zero=float(si(Q(0.0, scale))))


def _checked(size: Quantity | Pending | ByCase, unknown: Unknown) -> Quantity:
    """A step or a listed size, which must be known, and of the unknown's kind."""
    if isinstance(size, Pending):
        raise ScriptError("round cannot depend on the unknown", code=Code.ARGUMENT)
    if isinstance(size, ByCase):
        raise ScriptError("round cannot differ between load cases, which share one size", code=Code.ARGUMENT)
    one_unit = Q(1.0, coherent_unit(unknown.units)[1])
    if size.dimensionality != one_unit.dimensionality or is_bare(size) != is_bare(one_unit):
        raise ScriptError(
            f"round needs {describe(one_unit)}, as {unknown.name} is; this is {describe(size)}",
            "give the step a unit" if is_bare(size) else "",
            code=Code.DIMENSION,
        )
    return size


def _listed_sizes(listed: list[Quantity]) -> Stock:
    if not listed:
        raise ScriptError("round needs at least one size in its list", code=Code.ARGUMENT)
    if count_rows(tuple(listed)) is not None:
        raise ScriptError("a list of sizes for round must be the same in every row", code=Code.ARGUMENT)
    return Stock(series=np.unique([float(si(each)) for each in listed]))


def _temperatures(series: Floats, scale: Unit) -> Floats:
    """In kelvin, the numbers of a series on both sides of the zero of a scale."""
    kelvin = si(Q(np.concatenate([-series[::-1], series]), scale))
    return np.unique(kelvin[kelvin > 0])
