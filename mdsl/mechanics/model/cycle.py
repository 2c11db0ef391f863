"""Loads or stresses that swing about a mean."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from mdsl.calculation.parameters import require_kind
from mdsl.calculation.rows import is_zero
from mdsl.errors import Code, ScriptError
from mdsl.mechanics.model.loads import RESULTANT_NAMES, Resultants
from mdsl.mechanics.stress.tensor import COMPONENTS, Stress
from mdsl.units.registry import Quantity
from mdsl.wording import suggestion


class _Entry(NamedTuple):
    """Where a cycle keeps the value that a script calls by one name, such as Ma."""

    holder: type[Resultants] | type[Stress]
    role: Literal["amplitude", "mean"]
    component: str


def _entries() -> Iterator[tuple[str, _Entry]]:
    for component in RESULTANT_NAMES:
        stem = "M" if component == "Mz" else component
        yield f"{stem}a", _Entry(Resultants, "amplitude", component)
        yield f"{stem}m", _Entry(Resultants, "mean", component)
    for component in COMPONENTS:
        yield f"{component}_a", _Entry(Stress, "amplitude", component)
        yield f"{component}_m", _Entry(Stress, "mean", component)


_ENTRIES = dict(_entries())


@dataclass(frozen=True, eq=False)
class Cycle(Mapping[str, Quantity]):
    """An `amplitude` about a `mean`: both Resultants, or both Stress. All components swing in phase.

    Each value is a scalar, or has one entry for each row. Raises ScriptError if the two differ in type.

    A cycle also reads as a mapping by a script's names: Ma and Mm (about z), Ta, Pa, sx_a, txy_m and so on.
    The mapping holds the values that are not zero, and those named in `stated`.
    """

    amplitude: Resultants | Stress
    mean: Resultants | Stress
    stated: tuple[str, ...] = field(default=(), repr=False)

    def __post_init__(self) -> None:
        if not any(
            isinstance(self.amplitude, holder) and isinstance(self.mean, holder)
            for holder in (Resultants, Stress)
        ):
            message = "the amplitude and mean of a cycle must both be Resultants, or both be Stress"
            raise ScriptError(message, code=Code.ARGUMENT)

    @classmethod
    def from_names(cls, values: Mapping[str, Quantity]) -> "Cycle":
        """The cycle with these values, such as `{"Ma": ..., "Tm": ...}`. The others are zero.

        Raises ScriptError for an unknown name, a value of the wrong kind, or loads mixed with stresses.
        """
        by_role: dict[str, dict[str, Quantity]] = {"amplitude": {}, "mean": {}}
        for name, value in values.items():
            if name not in _ENTRIES:
                help = suggestion(name, _ENTRIES)
                raise ScriptError(f"a cycle has no value called {name}", help, code=Code.UNKNOWN_NAME)
            entry = _ENTRIES[name]
            require_kind(value, entry.holder._KINDS[entry.component], f"{name} of the cycle")
            by_role[entry.role][entry.component] = value
        holders = {_ENTRIES[name].holder for name in values}
        if len(holders) > 1:
            raise ScriptError("cycle takes loads or stresses, not both", code=Code.ARGUMENT)
        holder: Callable[..., Resultants | Stress] = holders.pop() if holders else Resultants
        return cls(holder(**by_role["amplitude"]), holder(**by_role["mean"]), tuple(values))

    @property
    def of_stresses(self) -> bool:
        """Whether this is a cycle of the stresses at one point, and not of the loads on a section."""
        return isinstance(self.amplitude, Stress)

    @property
    def loads(self) -> tuple[Resultants, Resultants]:
        """The amplitude and mean of the loads, which are zero in a cycle of stresses."""
        if isinstance(self.amplitude, Resultants) and isinstance(self.mean, Resultants):
            return self.amplitude, self.mean
        return Resultants(), Resultants()

    @property
    def stresses(self) -> tuple[Stress, Stress]:
        """The amplitude and mean of the stresses, which are zero in a cycle of loads."""
        if isinstance(self.amplitude, Stress) and isinstance(self.mean, Stress):
            return self.amplitude, self.mean
        return Stress(), Stress()

    @property
    def states_amplitude(self) -> bool:
        """Whether any amplitude is given, even as zero."""
        return any(_ENTRIES[name].role == "amplitude" for name in self)

    def names_beyond(self, *components: str) -> list[str]:
        """The names of the values that are not zero and belong to none of `components`, such as "Mz"."""
        return [
            name for name in self if _ENTRIES[name].component not in components and not is_zero(self[name])
        ]

    def __getitem__(self, name: str) -> Quantity:
        entry = _ENTRIES[name]
        if isinstance(self.amplitude, entry.holder):
            value: Quantity = getattr(getattr(self, entry.role), entry.component)
            if name in self.stated or not is_zero(value):
                return value
        raise KeyError(name)

    def __iter__(self) -> Iterator[str]:
        return (name for name in dict.fromkeys((*self.stated, *_ENTRIES)) if name in self)

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __or__(self, values: Mapping[str, Quantity]) -> "Cycle":
        return Cycle.from_names({**self, **values})
