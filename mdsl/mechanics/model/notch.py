"""Stress raisers: what a notch plugin provides, and a notch placed on a part."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from mdsl.arrays import Condition, Numbers
from mdsl.calculation.parameters import Arguments, Declared, Dimensioned, Parameter, checked, kinds_of
from mdsl.calculation.refusals import blaming, require
from mdsl.calculation.rows import count_rows
from mdsl.calculation.worksheet import Working
from mdsl.errors import PluginError, Span
from mdsl.mechanics.model.meanings import PART_MEANINGS
from mdsl.mechanics.model.section import Section
from mdsl.units import kinds
from mdsl.units.registry import Q, Quantity, si

FACTORS = ("Kt", "Kts", "Kta")
# The factors that a script, or a plugin's command, may give on a notch.
FACTOR_PARAMETERS = (
    Parameter("Kt", kinds.NUMBER, "stress concentration factor for bending", least=1),
    Parameter("Kts", kinds.NUMBER, "factor for torsion", least=1),
    Parameter("Kta", kinds.NUMBER, "factor for axial load; Kt if left out", least=1),
    Parameter("Kf", kinds.NUMBER, "fatigue factor for bending and axial load", least=1),
    Parameter("Kfs", kinds.NUMBER, "fatigue factor for torsion", least=1),
    Parameter("q", kinds.NUMBER, "notch sensitivity for bending and axial load", least=0, most=1),
    Parameter("qs", kinds.NUMBER, "notch sensitivity for torsion", least=0, most=1),
)


@dataclass(frozen=True)
class Factors:
    """What each nominal stress is multiplied by, as one bare number or (rows,). `bending_y` is for My."""

    axial: Numbers = 1.0
    bending_z: Numbers = 1.0
    bending_y: Numbers = 1.0
    torsion: Numbers = 1.0
    shear: Numbers = 1.0

    def combined(
        self, other: "Factors", how: Callable[[Numbers, Numbers], Numbers] = np.multiply
    ) -> "Factors":
        """Each factor joined with the same one of `other`, by `how`."""
        return Factors(**{name: how(value, getattr(other, name)) for name, value in vars(self).items()})


@dataclass(frozen=True)
class RangeWarning:
    """A warning that matters only where one of these `factors` is used, such as one about a fit's range."""

    factors: tuple[str, ...]
    message: str
    help: str
    where: Condition
    values: dict[str, Any]
    topic: str = ""


@dataclass(frozen=True, kw_only=True)
class Concentration:
    """A notch's factors for bending, torsion and axial load; None where none is known.

    Each is a plain number as a quantity, at least 1: one value or (rows,). `radius` is the root radius.

    Nominal stress is taken on `section` (default: the bar's own). Where the notch cuts that section
    further, as a hole does, `net` is the net stress over the nominal one, and `on_gross` says that the
    factors already allow for it. At a `hole_edge`, torsion gives a normal stress of 2 Kts tau.
    `in_plane_only` says that Kt was found for Mz alone.

    `closer_Kt`, `closer_Kts` and `closer_Kta` are closer estimates, where the published factors are known
    to be low. They never give the answer: a check warns if it passes and would fail with them.

    Notch sensitivity falls with the radius, so a factor that stops rising would make a sharper notch seem
    better in fatigue. Two fields prevent that. `held_radius` gives, by a factor's name, the radius that
    it was found for where that is not `radius`. `blunter` holds the same notch at larger radii, and no
    fatigue factor is less than theirs. Neither acts on a factor that the user gives.
    """

    Kt: Quantity | None = None
    Kts: Quantity | None = None
    Kta: Quantity | None = None
    radius: Quantity | None = None
    section: Section | None = None
    net: Factors = field(default_factory=Factors)
    on_gross: bool = False
    hole_edge: bool = False
    in_plane_only: bool = False
    closer_Kt: Quantity | None = None
    closer_Kts: Quantity | None = None
    closer_Kta: Quantity | None = None
    held_radius: dict[str, Quantity] = field(default_factory=dict)
    blunter: tuple["Concentration", ...] = ()
    doubts: tuple[RangeWarning, ...] = ()

    def doubting(
        self,
        message: str,
        help: str = "",
        /,
        *,
        where: Condition,
        factors: Iterable[str] = FACTORS,
        topic: Any = "",
        **values: Any,
    ) -> "Concentration":
        """A copy with one more warning, for the rows that `where` marks.

        It is given only if a check uses one of `factors`. `{name}` in the texts shows that one of `values`.
        """
        if not np.any(where):
            return self
        return replace(
            self, doubts=(*self.doubts, RangeWarning(tuple(factors), message, help, where, values, topic))
        )

    def warn_of_doubts(self, used: Mapping[str, Condition], work: Working) -> None:
        """Put the doubts on `work`. `used` marks, by a factor's name, the rows in which a check uses it."""
        for doubt in self.doubts:
            counts: Condition = False
            for name in doubt.factors:
                if getattr(self, name) is not None:
                    counts = counts | used.get(name, False)
            work.warn(
                doubt.message, doubt.help, where=doubt.where & counts, topic=doubt.topic, **doubt.values
            )

    def factors(self, bending: Quantity | None, torsion: Quantity | None, axial: Quantity | None) -> Factors:
        """The multipliers of nominal stress for these factors, with the net section. None counts as 1."""
        bend, twist, pull = (1.0 if each is None else si(each) for each in (bending, torsion, axial))
        return Factors(pull, bend, bend, twist).combined(
            self.net, np.maximum if self.on_gross else np.multiply
        )


@dataclass(frozen=True, kw_only=True)
class NotchType(Declared):
    """A shape of notch: `concentration(size, section, larger, work)` gives its `Concentration`.

    `size` holds the arguments, each one value or (rows,). Refuse those that do not fit with `require`.
    `section` is the bar at the notch. At a step that is the smaller one, and `larger` the other;
    elsewhere `larger` is None.
    `offers_closer` says that the concentration may hold closer estimates, such as `closer_Kt`.
    `covers_step` says that, at a step, this notch accounts for the step's own stress concentration.
    `fatigue_only` says that a static check passes over the notch, as it does the edge of a press fit.
    """

    concentration: Callable[[Arguments, Section, Section | None, Working], Concentration]
    offers_closer: bool = False
    covers_step: bool = True
    fatigue_only: bool = False


@dataclass(frozen=True)
class Notch(Dimensioned):
    """A notch by shape, or by `given` factors, which override a shape's. With no `x` it is everywhere.

    With `end` too, it runs from `x` to there, as a keyseat does, and cannot cross a step.
    With `closer`, each factor that is not given is the larger of the shape's and its closer estimate.
    A given Kt stands for Kta unless that is given too; the shape's own Kta is then a closer estimate.
    """

    _KINDS = kinds_of((kinds.LENGTH, "x end"))

    kind: NotchType | None = None
    size: dict[str, Quantity] = field(default_factory=dict)
    given: dict[str, Quantity] = field(default_factory=dict)
    x: Quantity | None = None
    origin: Span | None = None
    closer: bool = False
    end: Quantity | None = None

    @property
    def label(self) -> str:
        """What messages call it."""
        return self.kind.name if self.kind else "notch"

    def on(
        self, section: Section | None, larger: Section | None, work: Working, *, hold_doubts: bool = False
    ) -> Concentration:
        """The notch's factors on `section`, where `larger` is the other side of a step, or None.

        Doubts go on `work` as warnings. With `hold_doubts` they stay in the result, for the caller to give
        once it knows which factors are used. Raises ScriptError if the notch does not fit, and PluginError
        if its plugin fails.
        """
        concentration = Concentration(radius=self.size.get("r"))
        factors: dict[str, Any] = {}
        if self.kind and section:
            plugin = f"notch {self.kind.name}"
            sheet = work.scope(**self.size).defining(PART_MEANINGS).owned_by(self.kind)
            with blaming(plugin):
                concentration = self.kind.concentration(self.size, section, larger, sheet)
                if concentration.radius is not None:
                    require(si(concentration.radius) >= 0, f"{plugin} gave a negative radius")
                for name in FACTORS:
                    value = getattr(concentration, name)
                    if value is not None:
                        value = checked(value, kinds.NUMBER, plugin, name)
                        require(si(value) >= 1, f"{plugin} gave a value for {name} below 1")
                        _require_one_for_each_row(value, (self, section, larger), plugin, name)
                        factors[name] = value
                    estimate = getattr(concentration, f"closer_{name}")
                    if self.closer and estimate is not None:
                        estimate = checked(estimate, kinds.NUMBER, plugin, f"closer_{name}")
                        factors[name] = Q(np.maximum(si(estimate), si(factors.get(name, 1.0))))
        given = {name: work.given(name, self.given[name], "given") for name in FACTORS if name in self.given}
        if "Kt" in given and "Kta" not in given:
            shape_kta = factors.get("Kta") if self.closer else None
            given["Kta"] = given["Kt"] if shape_kta is None else Q(np.maximum(si(shape_kta), si(given["Kt"])))
            if concentration.Kta is not None:
                work.given("Kta", given["Kta"], "the given Kt stands for it")
        factors |= given
        doubts = tuple(
            replace(each, factors=tuple(name for name in each.factors if name not in given))
            for each in concentration.doubts
        )
        unset: dict[str, Any] = dict.fromkeys(given)
        concentration = replace(
            concentration,
            doubts=doubts,
            held_radius={name: each for name, each in concentration.held_radius.items() if name not in given},
            blunter=tuple(replace(each, **unset) for each in concentration.blunter),
            **factors,
        )
        if hold_doubts:
            return concentration
        concentration.warn_of_doubts(dict.fromkeys(FACTORS, True), work)
        return replace(concentration, doubts=())


def _require_one_for_each_row(value: Quantity, inputs: object, plugin: str, name: str) -> None:
    if np.size(value.magnitude) != 1 and np.shape(value.magnitude) != (count_rows(inputs),):
        raise PluginError(f"{plugin} must give one value for {name}, or one for each row")
