"""Materials, as a part has them and as a library lists them."""

import operator
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from mdsl.arrays import Condition, Indices
from mdsl.calculation.parameters import Parameter, glossary_of, require_kind
from mdsl.calculation.properties_read import PropertyValues, noting_properties
from mdsl.calculation.refusals import require
from mdsl.calculation.worksheet import Working
from mdsl.errors import Code, ScriptError
from mdsl.units import kinds
from mdsl.units.registry import Q, Quantity, coherent_unit, is_quantity, si
from mdsl.wording import suggestion

PROPERTIES = (
    Parameter("Sy", kinds.STRESS, "yield strength", above=0),
    Parameter("Syc", kinds.STRESS, "yield strength in compression; Sy if left out", above=0),
    Parameter("Sut", kinds.STRESS, "ultimate tensile strength", above=0),
    Parameter("Suc", kinds.STRESS, "ultimate compressive strength; Sut if left out", above=0),
    Parameter("Ss", kinds.STRESS, "shear strength", above=0),
    Parameter("E", kinds.STRESS, "modulus of elasticity", above=0),
    Parameter("G", kinds.STRESS, "shear modulus; from E and nu if left out", above=0),
    Parameter("nu", kinds.NUMBER, "Poisson's ratio", above=-1, most=0.5),
    Parameter("density", kinds.DENSITY, "density; 0 for a massless shaft", least=0),
    Parameter("elongation", kinds.PERCENT, "elongation at fracture; under 5 % is brittle", least=0),
)


MATERIAL_GLOSSARY = glossary_of(PROPERTIES)


def meanings(extra: Iterable[Parameter] = ()) -> dict[str, str]:
    """What each property is, in a few words: the built-in ones, and then those in `extra`."""
    return {each.name: each.meaning for each in (*PROPERTIES, *extra)}


MEANING = meanings()
_KINDS = {each.name: each.kinds[0] for each in PROPERTIES}
_BRITTLE_ELONGATION = 0.05
# Values that differ by less than this share are equal, whatever units they were given in.
_SAME_VALUE = 1e-9
# The size that `when_thick` is for, in metres.
_THICK = 0.2


@dataclass(frozen=True, kw_only=True)
class MaterialEntry:
    """A library's material.

    `by_size` lists the largest thickness of each band, rising, with the values that hold in it.
    `flat_sizes` replaces those thicknesses for a section that is not round.
    `family` is "steel" for those that the fatigue estimates suit. `holds_for` names the sizes that
    unbanded values were found for. A `warning` is given on each use.

    Where unbanded strengths hold only up to the size `holds_to`, `when_thick` estimates them at 200 mm.
    They never give the answer: a check warns if it passes and would fail with them.
    """

    name: str
    values: Mapping[str, Quantity]
    basis: Literal["minimum", "typical"]
    source: str
    aliases: tuple[str, ...] = ()
    family: str = ""
    by_size: tuple[tuple[Quantity, Mapping[str, Quantity]], ...] = ()
    flat_sizes: tuple[Quantity, ...] = ()
    holds_for: str = ""
    holds_to: Quantity | None = None
    when_thick: Mapping[str, Quantity] = field(default_factory=dict)
    note: str = ""
    warning: str = ""

    def band_limits(self, flat: bool = False) -> tuple[Quantity, ...]:
        """The largest thickness of each size band."""
        return self.flat_sizes if flat and self.flat_sizes else tuple(limit for limit, _ in self.by_size)

    def estimates_at(self, size: Quantity | None) -> dict[str, Quantity]:
        """The strengths to expect of a part thicker than `holds_to`: they fall with the logarithm of size."""
        if size is None or self.holds_to is None or np.all(si(size) <= si(self.holds_to)):
            return {}
        share = np.clip(np.log(si(size) / si(self.holds_to)) / np.log(_THICK / si(self.holds_to)), 0, 1)
        return {
            name: Q(si(self.values[name]) * (1 - share) + si(low) * share, coherent_unit(low.units)[1])
            for name, low in self.when_thick.items()
        }

    def values_at(self, size: Quantity | None, work: Working, flat: bool = False) -> dict[str, Quantity]:
        """The values for a part this thick; the lowest if that is not known.

        `size` and the values are scalars, or have one entry for each row. `flat` selects `flat_sizes`.
        A size beyond the last band takes that band's values, with a warning on `work`.
        """
        if not self.by_size:
            return dict(self.values)
        limits = np.array([si(limit) for limit in self.band_limits(flat)])
        banded = tuple(self.by_size[0][1])
        if size is None:
            band: int | Indices = len(limits) - 1
            work.assume(
                "{name}: strength depends on size, which is not known, so the lowest is used",
                name=self.name,
                about_properties=banded,
            )
        else:
            band = np.searchsorted(limits, si(size) * (1 - _SAME_VALUE))
            work.warn(
                "{name} is listed only up to {limit}; at {size} it may be weaker than the values used",
                "give the strengths from your supplier's data",
                where=band == len(limits), topic="beyond-listed-size",
                name=self.name, limit=Q(limits[-1], "m"), size=size,
            )  # fmt: skip
            work.assume(
                "{name}: strengths are those for a size of {size}",
                name=self.name,
                size=size,
                about_properties=banded,
            )
        chosen = dict(self.values)
        for name, first in self.by_size[0][1].items():
            column = np.array([values[name].m_as(first.units) for _, values in self.by_size])
            chosen[name] = Q(column.min() if size is None else column.take(band, mode="clip"), first.units)
        return chosen


@dataclass(frozen=True)
class Material:
    """Known properties by name. `stated` names those that the question itself gives.

    `size_breaks` are the thicknesses, in metres, at which a library material's strengths change.
    `at_size` holds lower estimates of those library strengths that were found for a thinner bar.
    `extra` declares the properties that plugins add; `values` may hold those as well as the built-in ones.
    Each value is a scalar, or has one entry for each row. An unknown name, a value of the wrong kind or one
    out of its range raises ScriptError.
    """

    values: dict[str, Quantity] = field(default_factory=dict)
    name: str = ""
    family: str = ""
    stated: frozenset[str] = frozenset()
    known_brittle: bool = False
    size_breaks: tuple[float, ...] = ()
    at_size: dict[str, Quantity] = field(default_factory=dict)
    extra: tuple[Parameter, ...] = field(default=(), repr=False)

    def __post_init__(self) -> None:
        with noting_properties(None):
            check_properties(self.values, self.name or "the material", self.extra)
            object.__setattr__(self, "values", PropertyValues(self.values))

    def get(self, name: str) -> Quantity | None:
        """A property, or what stands in for it: Sy for Syc, Sut for Suc, G or E from the other and nu."""
        values = self.values
        if name in values:
            return values[name]
        if name in ("Syc", "Suc"):
            return values.get("Sy" if name == "Syc" else "Sut")
        if name == "G" and {"E", "nu"} <= values.keys():
            return values["E"] / (2 * (1 + si(values["nu"])))  # type: ignore[no-any-return]
        if name == "E" and {"G", "nu"} <= values.keys():
            return values["G"] * (2 * (1 + si(values["nu"])))  # type: ignore[no-any-return]
        return None

    def need(self, name: str, purpose: str) -> Quantity:
        """A property that `purpose` cannot do without. Raises ScriptError if it is not known."""
        if (value := self.get(name)) is None:
            meaning = meanings(self.extra).get(name)
            wanted = f"{name}, the {meaning}" if meaning else name
            raise ScriptError(f"{purpose} needs {wanted}", f"give {name}= on the material")
        return value

    @property
    def brittle(self) -> Condition:
        """Under 5 % elongation, or Sut with no Sy. An array where the elongation is one."""
        if "Sut" in self.values and "Sy" not in self.values:
            return True
        if "elongation" in self.values:
            return si(self.values["elongation"]) < _BRITTLE_ELONGATION * (1 - _SAME_VALUE)
        return self.known_brittle

    def overridden(self, values: Mapping[str, Quantity], work: Working) -> "Material":
        """This material with the values that a question states. Refuses a stated Sy above a stated Sut."""
        if not values:
            return self
        check_strengths(values)
        with noting_properties(None):
            merged = with_values(self.values, values)
        if {"Sy", "Sut"} <= merged.keys():
            work.warn(
                "Sy = {Sy} is above Sut = {Sut}, so the value given here does not fit the material",
                where=si(merged["Sy"]) > si(merged["Sut"]) * (1 + _SAME_VALUE),
                topic="yield-above-ultimate",
                Sy=merged["Sy"],
                Sut=merged["Sut"],
            )
        known_brittle = self.known_brittle or (bool(self.name) and self.brittle is True)
        at_size = {name: value for name, value in self.at_size.items() if name not in values}
        return replace(
            self, values=merged, stated=frozenset(values), known_brittle=known_brittle, at_size=at_size
        )


def with_values(old: Mapping[str, Quantity], new: Mapping[str, Quantity]) -> dict[str, Quantity]:
    """The old properties with the new ones over them. An old E or G that they imply is dropped."""
    merged = {**old, **new}
    if "G" not in new and new.keys() & {"E", "nu"} and {"E", "nu"} <= merged.keys():
        merged.pop("G", None)
    elif "E" not in new and {"G", "nu"} <= new.keys():
        merged.pop("E", None)
    return merged


def check_properties(values: Mapping[str, Quantity], owner: str, extra: Iterable[Parameter] = ()) -> None:
    """Refuse an unknown property, or a value of the wrong kind or sign. `extra` are those of plugins."""
    declared = {each.name: each for each in extra}
    for name, value in values.items():
        if name in declared:
            _check_declared(declared[name], value, f"{name} of {owner}")
            continue
        if name not in MEANING:
            help = suggestion(name, [*MEANING, *declared])
            raise ScriptError(f"{owner} has no property {name}", help, code=Code.UNKNOWN_NAME)
        require_kind(value, _KINDS[name], f"{name} of {owner}")
        if name != "nu":
            valid = value.magnitude >= 0 if name in ("elongation", "density") else value.magnitude > 0
            require(valid, f"{name} of {owner} must be positive")


def _check_declared(declared: Parameter, value: Quantity, label: str) -> None:
    if not declared.kinds:
        raise ScriptError(f"{label} must be declared with a kind of quantity", code=Code.PLUGIN)
    if not (is_quantity(value) and any(kind.suits(value) for kind in declared.kinds)):
        require_kind(value, declared.kinds[0], label)
    for limit, holds, words in (
        (declared.above, operator.gt, "above"),
        (declared.least, operator.ge, "at least"),
        (declared.most, operator.le, "at most"),
        (declared.below, operator.lt, "below"),
    ):
        if limit is not None:
            require(holds(si(value), si(limit)), f"{label} must be {words} {{limit}}", limit=limit)


def check_strengths(values: Mapping[str, Quantity]) -> None:
    """Refuse the rows in which a yield strength is above its ultimate strength."""
    for low, high in (("Sy", "Sut"), ("Syc", "Suc")):
        if low in values and high in values:
            require(
                si(values[low]) <= si(values[high]) * (1 + _SAME_VALUE),
                f"{low} = {{low}} is above {high} = {{high}}",
                "a material cannot yield after it breaks",
                low=values[low], high=values[high],
            )  # fmt: skip
