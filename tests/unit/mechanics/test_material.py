import pytest

from expected import Fault, quotes, raising
from mdsl.errors import ScriptError
from mdsl.plugin import STRESS, Material, MaterialEntry, Parameter, Q, Working

EXTRA = (Parameter("Yt", STRESS, "transverse tensile strength; across the fibres", above=0),)


def test_a_declared_property_is_needed_and_overridden_like_any_other():
    bare = Material(extra=EXTRA)
    with raising(ScriptError, Fault("part", None, "ply", "Yt", "transverse", advice="Yt=")) as caught:
        bare.need("Yt", "the ply")
    # Only the first clause of the property's help is its meaning.
    assert not quotes(str(caught.value), "fibres")
    assert bare.overridden({"Yt": Q(40, "MPa")}, Working()).need("Yt", "the ply") == Q(40, "MPa")


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ({"Yt": Q(40, "N")}, Fault("part", None, "Yt")),
        ({"Yt": Q(-40, "MPa")}, Fault("out-of-range", None, "Yt", limit=0)),
        ({"yt": Q(40, "MPa")}, Fault("unknown-name", None, typed="yt", meant=("Yt",))),
    ],
)
def test_a_declared_property_is_checked(values, expected):
    with raising(ScriptError, expected):
        Material(values, extra=EXTRA)


def test_a_library_passes_declared_properties_through():
    bands = ((Q(10, "mm"), {"Yt": Q(50, "MPa")}), (Q(40, "mm"), {"Yt": Q(40, "MPa")}))
    entry = MaterialEntry(name="ply", values={}, basis="typical", source="a test", by_size=bands)
    assert entry.values_at(Q(20, "mm"), Working()) == {"Yt": Q(40, "MPa")}
