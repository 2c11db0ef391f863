"""A company's own material."""

from mdsl.plugin import MaterialEntry, Q, hookimpl

POLYMER = MaterialEntry(
    name="Kit polymer",
    family="polymer",
    basis="typical",
    source="made-up values that show the form; not for design",
    values={"Sy": Q(60, "MPa"), "Syc": Q(80, "MPa"), "E": Q(3, "GPa"), "nu": Q(0.35)},
)


@hookimpl
def mdsl_materials() -> list[MaterialEntry]:
    return [POLYMER]
