"""Keyseats and retaining ring grooves: first estimates for typical proportions."""

from mdsl.plugin import Arguments, Concentration, NotchType, Parameter, Section, Working
from mdsl_notches.bars import cut_to, depth_of, size

_SOURCE = (
    "Kt of keyseats and ring grooves: Shigley's Mechanical Engineering Design, Table 7-1 (first estimates)"
)
_RADIUS = size("r", "root radius, for the notch sensitivity", required=False)


def _keyseat(given: Arguments, section: Section, _: Section | None, work: Working) -> Concentration:
    depth_of(section, "keyseat", flat_too=False)
    work.cite(_SOURCE)
    work.assume(
        "the keyseat's factors are on the full diameter; none is published for axial load, so Kt stands in"
    )
    milled = given["cutter"] == "endmill"
    bending = work.given("Kt", 2.14 if milled else 1.7, "bending")
    torsion = work.given("Kts", 3.0, "torsion") if milled else None
    return Concentration(Kt=bending, Kts=torsion, Kta=bending, radius=given.get("r"))


def _ring_groove(given: Arguments, section: Section, _: Section | None, work: Working) -> Concentration:
    depth_of(section, "ring groove", flat_too=False)
    work.cite(_SOURCE)
    if "d" not in given:
        work.assume("the ring groove has no root diameter d, so its stresses are on the full diameter")
    return Concentration(
        Kt=work.given("Kt", 5.0, "bending"),
        Kts=work.given("Kts", 3.0, "torsion"),
        Kta=work.given("Kta", 5.0, "axial load"),
        radius=given.get("r"),
        section=cut_to(section, given["d"], work) if "d" in given else None,
    )


KEYSEAT = NotchType(
    name="keyseat",
    aliases=("keyway",),
    concentration=_keyseat,
    example="shaft d=40mm; notch keyseat",
    help="A keyseat: end-milled (Kt 2.14, Kts 3.0), or sled-runner (Kt 1.7, and no Kts is known).",
    parameters=(
        Parameter("cutter", None, "how it is cut", "endmill", words=("endmill", "sledrunner")),
        _RADIUS,
    ),
)
RING_GROOVE = NotchType(
    name="ringgroove", concentration=_ring_groove, example="shaft d=40mm; notch ringgroove d=37.5mm",
    help="A retaining ring groove (Kt 5, Kts 3).",
    parameters=(size("d", "root diameter; the shaft's if left out", required=False), _RADIUS),
)  # fmt: skip
