"""The state of stress at a point."""

from dataclasses import dataclass, field
from functools import cached_property

from mdsl.calculation.parameters import Dimensioned, kinds_of
from mdsl.calculation.rows import is_zero, take
from mdsl.calculation.worksheet import Working
from mdsl.mechanics.stress.principal_values import principal_values
from mdsl.units.kinds import STRESS
from mdsl.units.registry import Q, Quantity

NO_STRESS = Q(0, "Pa")
COMPONENTS = ("sx", "sy", "sz", "txy", "tyz", "tzx")


@dataclass(frozen=True)
class Stress(Dimensioned):
    """A stress tensor. Derived values are computed on first use, and written on `work` then.

    Each component is a stress: one value, or an array whose last axis is the rows. They broadcast together.
    Raises ScriptError for a component that is not a stress.
    """

    _KINDS = kinds_of((STRESS, " ".join(COMPONENTS)))

    sx: Quantity = NO_STRESS
    sy: Quantity = NO_STRESS
    sz: Quantity = NO_STRESS
    txy: Quantity = NO_STRESS
    tyz: Quantity = NO_STRESS
    tzx: Quantity = NO_STRESS
    work: Working = field(default_factory=Working, repr=False, compare=False)

    def _absent(self, *names: str) -> bool:
        values = [getattr(self, name) for name in names]
        # The first row settles it for most large arrays, without a pass over them.
        if any(getattr(v.magnitude, "size", 1) > 1 and v.magnitude.flat[0] for v in values):
            return False
        return all(map(is_zero, values))

    @cached_property
    def is_plane(self) -> bool:
        """Whether all stress lies in the x-y plane."""
        return self._absent("sz", "tyz", "tzx")

    @cached_property
    def is_bar(self) -> bool:
        """Whether there is one normal stress `sx` and one shear `tau`, as on a shaft's surface."""
        return self.is_plane and self._absent("sy")

    def _step(self, symbol: str, text: str, note: str = "") -> Quantity:
        return self.work.scope(self).step(symbol, text, note)

    def _in_plane(self, symbol: str, sign: str) -> Quantity:
        bar = f"sx/2 {sign} sqrt((sx/2)^2 + tau^2)"
        plane = f"(sx + sy)/2 {sign} sqrt(((sx - sy)/2)^2 + txy^2)"
        return self._step(symbol, bar if self.is_bar else plane, "principal stress")

    @cached_property
    def tau(self) -> Quantity:
        """The resultant shear stress on the x face."""
        return Working().scope(self).step("tau", "abs(txy)" if self.is_plane else "hypot(txy, tzx)")

    @cached_property
    def sA(self) -> Quantity:
        """The larger principal stress in the x-y plane."""
        return self.s1 if self.is_bar else self._in_plane("sA", "+")

    @cached_property
    def sB(self) -> Quantity:
        """The smaller principal stress in the x-y plane."""
        return self.s3 if self.is_bar else self._in_plane("sB", "-")

    @cached_property
    def s1(self) -> Quantity:
        """The largest principal stress."""
        return self._in_plane("s1", "+") if self.is_bar else self._principal(0, "max(sA, {z})")

    @cached_property
    def s2(self) -> Quantity:
        """The middle principal stress."""
        return self.sx * 0.0 + NO_STRESS if self.is_bar else self._principal(1, "max(sB, min(sA, {z}))")

    @cached_property
    def s3(self) -> Quantity:
        """The smallest principal stress."""
        return self._in_plane("s3", "-") if self.is_bar else self._principal(2, "min(sB, {z})")

    def _principal(self, index: int, with_z_principal: str) -> Quantity:
        symbol = f"s{index + 1}"
        if self._absent("tyz", "tzx"):
            return self._step(symbol, with_z_principal.format(z="0" if self.is_plane else "sz"))
        return self.work.scope().given(
            symbol, take(self._eigenvalues, index), "eigenvalue of the stress tensor"
        )

    @cached_property
    def _eigenvalues(self) -> Quantity:
        units = self.sx.units
        return Q(principal_values([getattr(self, name).m_as(units) for name in COMPONENTS]), units)

    @cached_property
    def mises(self) -> Quantity:
        """The von Mises stress."""
        return Working().scope(self).step("mises", self.mises_formula)

    @property
    def mises_formula(self) -> str:
        """The von Mises stress from the components, which is faster than from the principal stresses."""
        if self.is_bar:
            return "sqrt(sx^2 + 3*tau^2)"
        if self.is_plane:
            return "sqrt(sx^2 - sx*sy + sy^2 + 3*txy^2)"
        return "sqrt(((sx - sy)^2 + (sy - sz)^2 + (sz - sx)^2)/2 + 3*(txy^2 + tyz^2 + tzx^2))"
